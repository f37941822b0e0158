"""The first scatter chart in a workbook, as the file has it after calculating."""

from contextlib import suppress
from dataclasses import dataclass

from xlfatigue.books.xlsx.package import Element, Package

_EMU_A_PIXEL = 9525
_PIXELS_A_POINT = 4 / 3
_THEME_COLOUR = "#666666"
"""For a colour that is not spelled out, which no template has."""


@dataclass(frozen=True)
class Stroke:
    colour: str
    width: float
    opacity: float
    is_dashed: bool


@dataclass(frozen=True)
class Marker:
    shape: str
    size: float
    colour: str
    is_filled: bool


@dataclass(frozen=True)
class Label:
    """The series' name, on one `side` (l, r, t or b) of its points."""

    side: str
    colour: str
    points: list[tuple[float, float]]


@dataclass(frozen=True)
class Series:
    name: str
    points: list[tuple[float, float]]
    line: Stroke | None
    marker: Marker | None
    label: Label | None
    is_in_legend: bool


@dataclass(frozen=True)
class Axis:
    """An end that is None follows the data. An axis without ticks is ruled by series."""

    title: str
    low: float | None
    high: float | None
    is_log: bool
    has_ticks: bool
    has_grid: bool
    is_percent: bool


@dataclass(frozen=True)
class Chart:
    title: str
    across: Axis
    up: Axis
    series: list[Series]


def main_chart(package: Package, *sheet_parts: str) -> Chart | None:
    for drawing in (each for sheet in sheet_parts for each in package.related(sheet, "drawing")):
        for part in package.related(drawing, "chart"):
            with suppress(ValueError):  # a chart of another kind, or with text for numbers
                return _chart(_find(package.xml(part), "chart"))
    return None


def _find(element: Element, path: str) -> Element:
    steps = "/".join(f"{{*}}{step}" for step in path.split("/"))
    return None if element is None else element.find(steps)


def _value(element: Element, path: str, default: str = "") -> str:
    found = _find(element, path)
    return default if found is None else str(found.get("val", "1"))


def _is_on(element: Element, path: str) -> bool:
    return _value(element, path) in ("1", "true")


def _words(element: Element) -> str:
    parts = () if element is None else element.iter("{*}v", "{*}t")
    return "".join(each.text or "" for each in parts).strip(" ")


def _chart(chart: Element) -> Chart:
    if (plot := _find(chart, "plotArea/scatterChart")) is None:
        raise ValueError("not a scatter chart")
    across, up = map(_axis, chart.iterfind("{*}plotArea/{*}valAx"))
    legend = _find(chart, "legend")
    entries = () if legend is None else legend.iterfind("{*}legendEntry")
    hidden = {int(_value(each, "idx")) for each in entries if _is_on(each, "delete")}
    series = [
        _series(each, is_in_legend=legend is not None and at not in hidden)
        for at, each in enumerate(plot.iterfind("{*}ser"))
    ]
    return Chart(_words(_find(chart, "title")), across, up, series)


def _axis(axis: Element) -> Axis:
    low, high = (_value(axis, f"scaling/{end}") for end in ("min", "max"))
    style = _find(axis, "numFmt")
    return Axis(
        _words(_find(axis, "title")),
        float(low) if low else None,
        float(high) if high else None,
        is_log=bool(_value(axis, "scaling/logBase")),
        has_ticks=_value(axis, "tickLblPos") != "none" and not _is_on(axis, "delete"),
        has_grid=_find(axis, "majorGridlines") is not None,
        is_percent=style is not None and "%" in style.get("formatCode", ""),
    )


def _numbers(source: Element) -> dict[str, float]:
    found = {}
    for point in () if source is None else source.iter("{*}pt"):
        with suppress(ValueError):
            found[point.get("idx")] = float(_words(point))
    return found


def _series(series: Element, *, is_in_legend: bool) -> Series:
    xs, ys = _numbers(_find(series, "xVal")), _numbers(_find(series, "yVal"))
    points = {at: (xs[at], ys[at]) for at in xs if at in ys}
    return Series(
        _words(_find(series, "tx")),
        list(points.values()),
        _stroke(_find(series, "spPr/ln")),
        _marker(_find(series, "marker")),
        _label(_find(series, "dLbls"), points),
        is_in_legend,
    )


def _colour(element: Element) -> str:
    spelled = _value(element, "solidFill/srgbClr")
    return f"#{int(spelled, 16):06X}" if spelled else _THEME_COLOUR


def _stroke(line: Element) -> Stroke | None:
    if _find(line, "solidFill") is None:
        return None
    return Stroke(
        _colour(line),
        float(line.get("w", _EMU_A_PIXEL)) / _EMU_A_PIXEL,
        float(_value(line, "solidFill/srgbClr/alpha", "1e5")) / 1e5,
        is_dashed=_value(line, "prstDash", "solid") != "solid",
    )


def _marker(marker: Element) -> Marker | None:
    if (shape := _value(marker, "symbol", "none")) == "none":
        return None
    is_filled = _find(marker, "spPr/solidFill") is not None
    colour = _colour(_find(marker, "spPr" if is_filled else "spPr/ln"))
    return Marker(shape, float(_value(marker, "size", "5")) * _PIXELS_A_POINT, colour, is_filled)


def _label(labels: Element, points: dict[str, tuple[float, float]]) -> Label | None:
    if not _is_on(labels, "showSerName"):
        return None
    deleted = {_value(each, "idx") for each in labels.iterfind("{*}dLbl") if _is_on(each, "delete")}
    return Label(
        _value(labels, "dLblPos", "r"),
        _colour(_find(labels, "txPr/p/pPr/defRPr")),
        [point for at, point in points.items() if at not in deleted],
    )
