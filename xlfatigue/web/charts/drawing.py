"""A chart as SVG, with its legend."""

from collections.abc import Iterable, Iterator
from xml.etree.ElementTree import Element

from xlfatigue.web.charts.reading import Chart, Marker, Series, Stroke
from xlfatigue.web.charts.scale import Scale
from xlfatigue.web.markup import Content, tag

_WIDTH, _HEIGHT = 760, 400
_LEFT, _RIGHT, _TOP, _BOTTOM = 92, 724, 10, 348
_LINE = 16
_GRID, _MINOR_GRID, _FRAME = "#D9DEE5", "#F0F2F5", "#8A94A3"
_SIDES = {
    "l": (-11, 4, "end"),
    "r": (9, 4, "start"),
    "t": (0, -8, "middle"),
    "b": (0, 18, "middle"),
}
"""Where a label stands from its point, and which part of it stands there."""
_OUTLINES = {
    "triangle": "M0-1L1 1H-1Z",
    "diamond": "M0-1L1 0 0 1-1 0Z",
    "square": "M-1-1H1V1H-1Z",
    "x": "M-1-1L1 1M-1 1L1-1",
    "plus": "M0-1V1M-1 0H1",
    "star": "M0-1V1M-1-1L1 1M-1 1L1-1",
    "dash": "M-1-.1H1V.1H-1Z",
}
_CIRCLE = "M-1 0A1 1 0 0 0 1 0 1 1 0 0 0-1 0Z"

Point = tuple[float, float]


def figure(chart: Chart) -> Element:
    points = [point for series in chart.series for point in series.points]
    x = Scale(chart.across, [point[0] for point in points], (_LEFT, _RIGHT))
    y = Scale(chart.up, [point[1] for point in points], (_BOTTOM, _TOP))
    box = {"x": _LEFT, "y": _TOP, "width": _RIGHT - _LEFT, "height": _BOTTOM - _TOP}
    lines = (_line(_placed(s.points, x, y), s.line) for s in chart.series if s.line)
    picture = tag(
        "svg",
        _grid(x, y),
        # An inner svg clips the lines to the plot.
        tag("svg", lines, viewBox=" ".join(map(str, box.values())), **box),
        tag("rect", fill="none", stroke=_FRAME, **box),
        (_marks(series, x, y) for series in chart.series),
        _text(chart.across.title, (_LEFT + _RIGHT) / 2, _HEIGHT - 8, "middle"),
        tag(
            "g",
            _text(chart.up.title, -(_TOP + _BOTTOM) / 2, 14, "middle"),
            transform="rotate(-90)",
        ),
        viewBox=f"0 0 {_WIDTH} {_HEIGHT}",
        role="img",
        aria_label=f"{chart.up.title} against {chart.across.title}",
    )
    named = [s for s in chart.series if s.is_in_legend and s.name and _visible(s.points, x, y)]
    return tag("figure", tag("figcaption", chart.title), picture, tag("ul", map(_key, named)))


def _placed(points: Iterable[Point], x: Scale, y: Scale) -> list[Point]:
    return [(x.place(a), y.place(b)) for a, b in points if x.can_place(a) and y.can_place(b)]


def _visible(points: Iterable[Point], x: Scale, y: Scale) -> list[Point]:
    """Once each: the templates fill a series' spare rows with copies of one point."""
    return [at for at in dict.fromkeys(_placed(points, x, y)) if x.holds(at[0]) and y.holds(at[1])]


def _grid(x: Scale, y: Scale) -> Iterator[Element]:
    for scale, rule in ((x, f"M{{}} {_TOP}V{_BOTTOM}"), (y, f"M{_LEFT} {{}}H{_RIGHT}")):
        for ticks, colour in ((scale.minor_ticks(), _MINOR_GRID), (scale.ticks(), _GRID)):
            if scale.axis.has_grid:
                path = "".join(rule.format(scale.place(tick)) for tick in ticks)
                yield tag("path", d=path, stroke=colour)
    for tick in x.ticks() if x.axis.has_ticks else ():
        yield _beside(x.label(tick), (x.place(tick), _BOTTOM), "b")
    for tick in y.ticks() if y.axis.has_ticks else ():
        yield _beside(y.label(tick), (_LEFT, y.place(tick)), "l")


def _line(points: list[Point], stroke: Stroke) -> Element:
    return tag(
        "polyline",
        points=" ".join(f"{across},{up}" for across, up in points),
        fill="none",
        stroke=stroke.colour,
        stroke_width=stroke.width,
        stroke_opacity=stroke.opacity,
        stroke_dasharray="6 4" if stroke.is_dashed else None,
        stroke_linejoin="round",
    )


def _marks(series: Series, x: Scale, y: Scale) -> Iterator[Element]:
    if marker := series.marker:
        yield from (_marker(marker, point) for point in _visible(series.points, x, y))
    if (label := series.label) and series.name:
        for point in _visible(label.points, x, y):
            for at, line in enumerate(series.name.splitlines()):
                yield _beside(line, (point[0], point[1] + at * _LINE), label.side, label.colour)


def _marker(marker: Marker, point: Point) -> Element:
    radius = max(marker.size / 2, 1)
    return tag(
        "path",
        d=_OUTLINES.get(marker.shape, _CIRCLE),
        transform=f"translate({point[0]} {point[1]}) scale({radius:.2f})",
        fill=marker.colour if marker.is_filled else "none",
        stroke=marker.colour,
        stroke_width=f"{1.2 / radius:.2f}",
    )


def _beside(words: str, point: Point, side: str, colour: str | None = None) -> Element:
    across, down, anchor = _SIDES.get(side, _SIDES["r"])
    return _text(words, point[0] + across, point[1] + down, anchor, colour)


def _text(words: str, x: float, y: float, anchor: str, colour: str | None = None) -> Element:
    return tag("text", words, x=x, y=y, text_anchor=anchor, fill=colour)


def _key(series: Series) -> Content:
    line = _line([(0, 8), (26, 8)], series.line) if series.line else None
    marker = _marker(series.marker, (18, 8)) if series.marker else None
    return tag("li", tag("svg", line, marker, width=26, height=16, aria_hidden="true"), series.name)
