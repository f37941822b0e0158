import re

import pytest

from tests.support import books
from xlfatigue.books.calculate import calculate
from xlfatigue.books.xlsx.package import Package
from xlfatigue.web.charts.drawing import figure
from xlfatigue.web.charts.reading import Axis, main_chart
from xlfatigue.web.charts.scale import Scale


def charted(kind):
    def add(book, sheet):
        chart = book.add_chart({"type": kind})
        marker = {"type": "square", "fill": {"color": "#112233"}}
        for name, rows in (("Tests", "1:{0}$4"), ("None of these", "4:{0}$4")):
            across, up = (f"=S!{c}${rows.format(c)}" for c in ("$A", "$B"))
            chart.add_series({"name": name, "categories": across, "values": up, "marker": marker})
        chart.set_x_axis({"log_base": 10, "name": "Life"})
        chart.set_y_axis({"min": 0, "max": 100, "name": "<b>Stress"})
        sheet.insert_chart("D1", chart)

    cells = {"A1": [10, 100, 1000, 10], "B1": [100, "=B1/2", 0, -1]}
    return main_chart(Package(calculate(books.make(cells, extra=add)).content), books.SHEET)


def test_points_stand_where_the_axes_put_them():
    drawn = figure(charted("scatter"))
    frame = drawn.find("svg/rect").attrib
    left, top, width, height = (float(frame[key]) for key in ("x", "y", "width", "height"))
    moves = (each.get("transform") for each in drawn.iterfind("svg/path[@fill='#112233']"))
    places = [map(float, re.findall(r"[\d.]+", move)[:2]) for move in moves]
    shares = [((x - left) / width, (y - top) / height) for x, y in places]
    assert shares == [(0, 0), (0.5, 0.5), (1, 1)]
    assert {"10", "1,000", "20", "Life", "<b>Stress"} <= {each.text for each in drawn.iter("text")}
    assert ["".join(each.itertext()) for each in drawn.iter("li")] == ["Tests"]


def test_a_chart_of_another_kind_is_left_out():
    assert charted("column") is None


@pytest.mark.parametrize(
    ("values", "ends"),
    [([3, 47], (0, 50)), ([512, 547], (510, 550)), ([-3, 2.5], (-3, 3)), ([], (0, 1))],
)
def test_an_automatic_axis_ends_on_round_numbers(values, ends):
    ticks = Scale(Axis("", None, None, False, True, True, False), values, (0, 1)).ticks()
    assert (ticks[0], ticks[-1]) == pytest.approx(ends)
