"""Scatter charts whose series may have any number of points, or none.

Excel plots empty text as zero, and numbers a whole series 1, 2, 3 if one x is text. A series
therefore reads cells that always hold numbers: a row with no point repeats a real point, and a
series with no points lies outside the axes.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from xlfatigue.books.templates.kit.formulas import BLANK, NONE, sentence
from xlfatigue.books.templates.kit.scales import Axis, Scale
from xlfatigue.books.templates.kit.styles import FOUR_FIGURES, GREY, INK, NAVY, RULE
from xlfatigue.books.templates.kit.workings import Column, Workings

Look = Literal[
    "points",
    "triangles",
    "diamonds",
    "squares",
    "crosses",
    "pluses",
    "stars",
    "dots",
    "runouts",
    "line",
    "dashed",
    "bold",
]

_MARKERS = {
    "points": ("circle", 6),
    "triangles": ("triangle", 9),
    "diamonds": ("diamond", 9),
    "squares": ("square", 6),
    "crosses": ("x", 7),
    "pluses": ("plus", 8),
    "stars": ("star", 12),
    "dots": ("circle", 3),
    "runouts": ("circle", 6),
}
_HOLLOW = ("runouts", "crosses", "pluses", "stars")
_COUNTS = 8
"""The places on a chart at which coinciding run-outs are counted."""
_TOGETHER = 1.05
"""Run-outs at one stress coincide if their lives are within this factor."""
_NO_BREAK = "\N{NO-BREAK SPACE}"
_PAST_ARROW = _NO_BREAK * 5
_LINES = {"line": (1.5, "solid"), "dashed": (1.25, "dash"), "bold": (2.25, "solid")}
_FONT = {"size": 9, "color": INK, "bold": False}
_LARGER = _FONT | {"size": 10}


@dataclass(frozen=True)
class Series:
    """`name` is a formula. A row is plotted if both its cells are numbers.

    Markers need a number in y wherever x has one, and a line needs its first row. `only` keeps the
    rows where a column has one value. With `pasted`, the cells are inputs, which are charted as
    they stand because their spare rows are truly empty. An `optional` series is not in the legend:
    a corner of the plot names it while it has points. That takes a ruled axis up the side, and a
    name of about 20 characters at most.
    """

    name: str
    x: Column
    y: Column
    look: Look
    colour: str
    only: tuple[Column, int] | None = None
    pasted: bool = False
    optional: bool = False


class Frame:
    """A pair of axes that fits all of `series`, for one chart or several."""

    def __init__(
        self, workbook: Any, sheet: Workings, across: Scale, up: Scale, series: Sequence[Series]
    ) -> None:
        self._workbook, self._sheet = workbook, sheet
        x = across(sheet, ",".join(dict.fromkeys(str(each.x) for each in series)))
        y = up(sheet, ",".join(dict.fromkeys(str(each.y) for each in series)))
        self._x_axis = self._axis(x)
        self._y_axis = self._axis(y) | {"name_layout": {"x": 0.012, "y": 0.22}}
        self._rules = self._ruled_lines(x, y) if y.ticks else []
        sheet.caption("Points as plotted")
        self._x, self._y = x, y
        self._first_points: dict[Series, str] = {}
        self._series = {each: self._plot(each, x, y) for each in series}
        self._arrows = {each: self._arrowed(each) for each in series if each.look == "runouts"}

    def chart(self, title: str, series: Sequence[Series]) -> Any:
        chart = self._workbook.add_chart({"type": "scatter"})
        keyed = [each for each in series if each.name and each.optional and self._y.is_ruled]
        extras = [extra for each in series for extra in self._arrows.get(each, ())]
        drawn = [*self._rules, *(self._series[each] for each in series), *extras, *self._key(keyed)]
        for options in drawn:
            chart.add_series(options)
        name = self._text("chart", sentence(title))
        chart.set_title({"name": name, "name_font": _FONT | {"size": 11, "bold": True}})
        places = enumerate(series, len(self._rules))
        named = [at for at, each in places if each.name and each not in keyed]
        height = 0.69 if len(named) > 1 else 0.75
        chart.set_x_axis(self._x_axis | {"name_layout": {"x": 0.42, "y": height + 0.16}})
        chart.set_y_axis(self._y_axis)
        plot = {"x": 0.1, "y": 0.1, "width": 0.86, "height": height}
        chart.set_plotarea({"layout": plot})
        chart.set_chartarea({"border": {"none": True}})
        hidden = [at for at in range(len(drawn)) if at not in named]
        legend = {"position": "bottom", "font": _FONT, "delete_series": hidden}
        chart.set_legend(legend if len(named) > 1 else {"none": True})
        chart.show_hidden_data()
        return chart

    def _text(self, label: str, formula: str) -> str:
        return "=" + self._sheet.value(label, f"IFERROR({formula},{BLANK})")

    def _axis(self, axis: Axis) -> dict[str, Any]:
        rule = {"visible": True, "line": {"color": RULE, "width": 0.5}}
        faint = {"visible": "log_base" in axis.options, "line": {"color": "#F0F2F5", "width": 0.5}}
        return {
            "name": self._text("axis title", axis.title),
            "name_font": _LARGER,
            "num_font": _FONT,
            "num_format": FOUR_FIGURES,
            "label_position": "low",
            "crossing": "min",
            "line": {"color": GREY, "width": 0.5},
            "major_gridlines": rule,
            "minor_gridlines": faint,
        } | axis.options

    def _ruled_lines(self, x: Axis, y: Axis) -> list[dict[str, Any]]:
        def pair(heading: str, *values: str) -> Column:
            return self._sheet.column(heading, 2, lambda at: values[at])

        ends, heights = pair("ends", *x.ends), pair("heights", *y.ends)
        rules = [_rule(label, ends, pair("level", at, at), "left") for label, at in y.ticks]
        marks = [_rule(label, pair("place", at, at), heights, "below") for label, at in x.ticks]
        return rules + [each if x.is_ruled else each | {"line": {"none": True}} for each in marks]

    def _plot(self, series: Series, x: Axis, y: Axis) -> dict[str, Any]:
        name = self._text("series", f'{series.name or BLANK}&""')
        across, up = series.x, series.y
        if not series.pasted:
            row = self._sheet.value("its first point", _first_point(series))
            self._first_points[series] = row
            across = self._placed(series, row, "x", across, x)
            up = self._placed(series, row, "y", up, y)
        return {"name": name, "categories": f"={across}", "values": f"={up}"} | _appearance(series)

    def _arrowed(self, series: Series) -> list[dict[str, Any]]:
        """An arrow after each run-out, and their number where several coincide."""
        sheet, first, x, y = self._sheet, self._first_points[series], series.x, series.y
        arrow = self._text("arrow", f'IF({first}>0,"→",{BLANK})')
        extras = [self._series[series] | _labelled(arrow, "right", series.colour)]

        def together(at: int, rows: int) -> str:
            def upper(cells: Column) -> str:
                return (
                    str(cells)
                    if rows == x.rows
                    else f"{cells.fixed()}:{cells[at].partition('!')[2]}"
                )

            near = f"({upper(x)}>{x[at]}/{_TOGETHER})*({upper(x)}<{x[at]}*{_TOGETHER})"
            marked = f"*({upper(series.only[0])}={series.only[1]})" if series.only else ""
            return f"SUMPRODUCT({near}*({upper(y)}={y[at]}){marked})"

        def first_of_several(at: int) -> str:
            several = f"AND({together(at, x.rows)}>1,{together(at, 0)}=1)"
            return f"IF({_is_shown(series, at)},IF({several},{together(at, x.rows)},{NONE}),{NONE})"

        counts = sheet.column("run-outs here", x.rows, first_of_several)
        rows = sheet.upcoming(_COUNTS)

        def next_row(at: int) -> str:
            place = f"(ROW({counts})-{counts.top})"
            wanted = f"ISNUMBER({counts})*({place}>{rows[at - 1] if at else 0})"
            before = f"N({rows[at - 1]})" if at else f"COUNT({counts})"
            return f"IF({before}>0,ROUND(1/SUMPRODUCT(MAX({wanted}/{place})),0),{NONE})"

        sheet.column("row", _COUNTS, next_row)

        def column(heading: str, formula: Callable[[str], str], otherwise: str) -> Column:
            return sheet.column(
                heading, _COUNTS, lambda at: f"IF(N({rows[at]})>0,{formula(rows[at])},{otherwise})"
            )

        words = column("count", lambda row: f'"{_PAST_ARROW}×"&INDEX({counts},{row})', BLANK)
        across = column("at x", lambda row: self._x.place(f"INDEX({x},{row})"), self._x.outside)
        up = column("at y", lambda row: self._y.place(f"INDEX({y},{row})"), self._y.outside)
        return extras + [
            _point(across, up, at) | _labelled(f"={words.fixed(at)}", "right", series.colour)
            for at in range(_COUNTS)
        ]

    def _key(self, series: Sequence[Series]) -> list[dict[str, Any]]:
        """Symbols and names, packed into the top corner that the data leaves free."""
        if not series:
            return []
        sheet, size = self._sheet, len(series)
        share, side = (0.03, "right") if self._y.is_probability else (0.975, "left")
        present = [f"({self._first_points[each]}>0)" for each in series]
        sheet.caption("Key")

        def column(heading: str, formula: Callable[[int], str], otherwise: str) -> Column:
            return sheet.column(
                heading, size, lambda at: f"IF({present[at]},{formula(at)},{otherwise})"
            )

        names = column("name", lambda at: f'SUBSTITUTE({series[at].name}," ","{_NO_BREAK}")', BLANK)
        across = column("at x", lambda at: self._x.along(share), self._x.outside)
        up = column("at y", lambda at: f"1.01-0.065*({'+'.join(present[: at + 1])})", "-1")
        return [
            _point(across, up, at)
            | _labelled(f"={names.fixed(at)}", side, INK)
            | {"marker": _marker(each)}
            for at, each in enumerate(series)
        ]

    def _placed(self, series: Series, row: str, heading: str, source: Column, axis: Axis) -> Column:
        """The first cell is a real point of the series, which rows with none fall back on."""
        own = self._sheet.upcoming(source.rows + 1)

        def cell(at: int) -> str:
            if not at:
                return f"IF({row}>0,{axis.place(f'INDEX({source},{row})')},{axis.outside})"
            shown = _is_shown(series, at - 1)
            spare = own[at - 1] if series.look in _LINES else own.fixed()
            return f"IF({shown},{axis.place(source[at - 1])},{spare})"

        return self._sheet.column(heading, own.rows, cell)


def _is_shown(series: Series, at: int) -> str:
    if series.only:
        return f"{series.only[0][at]}={series.only[1]}"
    return f"COUNT({series.x[at]},{series.y[at]})=2"


def _point(across: Column, up: Column, at: int) -> dict[str, Any]:
    return {"categories": f"={across.fixed(at)}", "values": f"={up.fixed(at)}"}


def _labelled(name: str, side: str, colour: str) -> dict[str, Any]:
    """Nothing but the series' name, beside each of its points."""
    labels = {"series_name": True, "position": side, "font": _FONT | {"color": colour}}
    return {"name": name, "data_labels": labels, "line": {"none": True}, "marker": {"type": "none"}}


def _rule(label: str, across: Column, up: Column, side: str) -> dict[str, Any]:
    """A line over the chart, with its label on this side of its first point."""
    labels = {"series_name": True, "position": side, "font": _FONT if side == "left" else _LARGER}
    return {
        "name": f"={label}",
        "categories": f"={across}",
        "values": f"={up}",
        # See-through, since LibreOffice draws the first series over the others.
        "line": {"color": NAVY, "width": 0.5, "transparency": 82},
        "marker": {"type": "none"},
        "data_labels": labels | {"custom": [None, {"delete": True}]},
    }


def _first_point(series: Series) -> str:
    """The row of a point to start from, or 0 if there is none."""
    row = "1" if series.look in _LINES else f"MATCH(MIN({series.x}),{series.x},0)"
    if series.only:
        row = f"MATCH({series.only[1]},{series.only[0]},0)"
    return f"IFERROR(IF(COUNT(INDEX({series.x},{row}),INDEX({series.y},{row}))=2,{row},0),0)"


def _appearance(series: Series) -> dict[str, Any]:
    if series.look in _LINES:
        width, dashes = _LINES[series.look]
        line = {"color": series.colour, "width": width, "dash_type": dashes}
        return {"line": line, "marker": {"type": "none"}}
    return {"line": {"none": True}, "marker": _marker(series)}


def _marker(series: Series) -> dict[str, Any]:
    shape, size = _MARKERS.get(series.look, ("long_dash", 12))
    paint = {"color": series.colour}
    fill = {"none": True} if series.look in _HOLLOW else paint
    return {"type": shape, "size": size, "fill": fill, "border": paint}
