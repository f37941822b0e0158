"""The `residual_strength` template, as shipped and with other data pasted in."""

import numpy as np
import pytest

from tests.support.ling import SERIES
from tests.support.pasting import FIVE, slow
from tests.support.templates import example, pasted
from xlfatigue import udfs
from xlfatigue.books.templates.residual_strength.series import as_series
from xlfatigue.books.templates.spec import Data, LeftOut


def test_residual_strength_reproduces_the_paper():
    book = example("residual_strength")
    shapes = book.row("BLUE m")
    assert [shapes[at] for at in (1, 4, 6)] == pytest.approx([1.226, 3.615, 1.746], abs=6e-4)
    for curve in ("S1, P = 0.5", "S2, P = 0.5", "S2, P = 0.1"):
        life, beta, _, _, printed_life, printed_beta = book.row(curve)
        assert [life, beta] == pytest.approx([printed_life, printed_beta], rel=4e-3)
    assert book["strength_1"] == pytest.approx(26.79 * np.exp(10.47e-6 * 177_801 / 2), rel=4e-3)


def test_the_ladder_bounds_the_life_and_the_series_cycled_longer():
    book = example("residual_strength")
    paper, _, no_curve = book.ladder
    assert paper[1:] == [277_700, 67.73, "Yes: it misses its tests"]
    bounds = [udfs.XF_TOL_LIMIT(SERIES[each], 0.5, 0.95, "weibull") for each in (2, 3)]
    assert no_curve[1:3] == pytest.approx(bounds, rel=1e-3)
    assert no_curve[0].endswith("pulled after 150,000")


def test_names_and_tests_left_out_follow_their_series():
    data = Data(
        {
            "stress": [30, 20],
            "life": [1, 2],
            "strength": [4, 5],
            "cycles": [90, 0],
            "cycled_at": [30, None],
        },
        "rig.csv",
        specimens={"lives": ["A", "B"], "strengths": ["C", "D"]},
        left_out={
            "lives": [LeftOut("E", {"stress": 30, "life": 7}, "grip")],
            "strengths": [LeftOut("F", {"strength": 8, "cycles": 90, "cycled_at": 30}, "slip")],
        },
    )
    sorted_in = as_series(data)
    assert sorted_in.specimens == {
        f"series {n}": [name] for n, name in zip("5261", "ABCD", strict=True)
    }
    assert sorted_in.left_out == {
        "series 5": [LeftOut("E", {"series_5": 7}, "grip")],
        "series 6": [LeftOut("F", {"series_6": 8}, "slip")],
    }


@slow
def test_printed_values_go_with_the_papers_data():
    book, _ = pasted("residual_strength", series_5=FIVE)
    assert book.row("  as printed") == ["–"] * 7
    assert book.row("S2, P = 0.5")[-2:] == ["–", "–"]
    assert book.row("S2: strength after N6") == ["–"] * 5


def test_predictions_that_the_tests_contradict_are_cautioned():
    book = example("residual_strength")
    predicted, _, tests, under, expected = book.row("S1: life")
    assert (tests, under, expected) == (14, sum(life < predicted for life in SERIES[2]), 7)
    assert "(26.79 kgf/mm²), 12 of 14 tests fell short of the predicted life" in book["cautions"]
    assert "the curve's strength after 110,000 cycles is 45.19, where the" in book["cautions"]
    assert "The P = 0.1 curve starts at 34.37, where virgin parts have 100.2." in book.text


@slow
def test_tests_that_follow_the_curve_draw_no_caution():
    shares = (np.arange(10) + 0.5) / 10
    scatter = (np.log(shares) / np.log(0.5)) ** (1 / 8)  # Weibull, with a median of 1
    strengths = {
        f"series_{series}": (26.79 * np.exp(1e-5 * (3e5 - cycles) / 2) * scatter).tolist()
        for series, cycles in {1: 0, 3: 150_000, 4: 220_000}.items()
    }
    book, refusals = pasted(
        "residual_strength",
        series_2=(3e5 * scatter).tolist(),
        series_5=[],
        series_7=[],
        data_source="made up",
        **strengths,
    )
    assert (refusals, book.errors, book["cautions"].strip()) == ([], [], "")
    assert book.row("S1: strength after N3")[2:] == [10, 5, 5]
    assert "S2: virgin strength" not in book.text
