import datetime as dt
import math

import pytest

from xlfatigue import udfs
from xlfatigue.core.errors import Unreadable
from xlfatigue.sheet.areas import Area
from xlfatigue.sheet.arguments import RUNOUT, Data, Labels
from xlfatigue.sheet.ranges import read_table

ARGUMENTS = {
    "lives": Data("lives", "", lives=True),
    "stress": Data("stress", ""),
    "specimen": Labels("specimen", ""),
    "runout": RUNOUT,
}


def read(**given):
    table = read_table({ARGUMENTS[name]: Area.of(name, cells) for name, cells in given.items()})
    return {name: list(values) for name, values in table.items()}


@pytest.mark.parametrize(
    "cells",
    [
        [120000, 150000, 185000, 12.5],
        [[120000, 150000, 185000, 12.5]],
        [["Batch A", "Batch B"], [120000, 150000], [185000, None], ["", 12.5]],
        [None, "Life", "(cycles)", 120000, "", 150000, " ", 185000, 12.5, None, None],
        ["Cycles (run-out at 1e7)", 120000, 150000, 185000, 12.5],
        ["120000", " 1.5E5 ", "185\u00a0000", "12,5"],
        ["120.000", 150000, "185.000", "12,5"],
        ["120,000", "150,000.0", 185000, 12.5],
    ],
)
def test_ranges_as_people_fill_them(cells):
    assert read(lives=cells)["lives"] == [120000, 150000, 185000, 12.5]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        (["12O000", 1, 2], 'row 1 of lives is "12O000"'),
        (["<1000", 1, 2], "row 1 of lives"),
        ([1, "broke in the grip", 2], "row 2 of lives"),
        ([[1, 2, "x"]], "column 3 of lives"),
        ([[1, 2], [3, "x"]], "row 2, column 2 of lives"),
        (["Life", "#N/A", 2], "row 2 of lives is the error #N/A"),
        (["#VALUE!", 1, 2], "row 1 of lives is the error #VALUE!"),
        ([1, -2146826243, 2], "the error #SPILL!"),
        ([1, float("nan")], "the error #NUM!"),
        ([1, True], "row 2 of lives is TRUE"),
        ([dt.datetime(2026, 5, 1), 1], "a date"),
        (["120,000", "150,000", 185000], "could be 120 or 120000"),
        (["120,000", "1,5", "1.5"], "could be 120 or 120000"),
        (["Run-out", 1, 2], "as in >1e7"),
        (["RO at 1e7", 1, 2], "as in >1e7"),
        (["Life", "did not fail", 1, 2], "as in >1e7"),
        (["Life", "ca. 45000", 1, 2], "row 2 of lives"),
        (["infinite", 1, 2], "never fails"),
    ],
)
def test_anything_else_is_refused_by_position(cells, message):
    with pytest.raises(Unreadable, match=message):
        read(lives=cells)


@pytest.mark.parametrize(
    "given",
    [
        {"lives": [1e5, 2e5, 1e7], "runout": [0, None, 1]},
        {"lives": [1e5, 2e5, 1e7], "runout": [[False, False, True]]},
        {
            "lives": ["N", 1e5, None, 2e5, 1e7],
            "runout": ["Run-out", "Bruch", "", "no", "DURCHLÄUFER"],
        },
        {"lives": [None, 1e5, 2e5, 1e7], "runout": ["Status", "F", "failed", "R O"]},
        {"lives": [1e5, 2e5, 1e7, None, None], "runout": [False, False, True, False, False]},
        {"lives": [1e5, 2e5, 1e7], "runout": 1e7},
        {"lives": [0, 1e5, 2e5, 1e7], "runout": [1, 0, 0, 1]},
        {"lives": [1e5, ">0", 2e5, ">1e7"]},
        {"lives": [1e5, 2e5, 1e7], "runout": ["F", "F", "C"]},
        {"lives": ["N", 1e5, 2e5, 1e7], "runout": ["Run-out", None, None, "x"]},
        {"lives": ["N", 1e5, 2e5, 1e7], "runout": ["status", "fracture", "broken", "survived"]},
        {"lives": ["N", 1e5, 2e5, 1e7], "runout": ["Status (1 = run-out)", 0, 0, 1]},
        {"lives": ["N", "cycles", 1e5, 2e5, 1e7], "runout": ["Run-out", "[-]", 0, 0, 1]},
        {"lives": [1e5, 2e5, ">1e7"], "runout": ["F", "F", None]},
        {"lives": ["N", 1e5, 2e5, 1e7], "runout": ["cens", 0, 0, 1]},
        {"lives": ["N", 1e5, 2e5, 1e7], "runout": ["Aborted?", "no", None, "yes"]},
        {"lives": [1e5, 2e5, 1e7], "runout": "5E6"},
        {"lives": [1e5, 2e5, "> 1e7"]},
        {"lives": [1e5, 2e5, ">1e7"], "runout": 0},
        {"lives": [1e5, 2e5, ">1e7"], "runout": [None, None, None]},
    ],
)
def test_every_way_to_mark_a_run_out(given):
    assert read(**given) == {"lives": [1e5, 2e5, 1e7], "runout": [False, False, True]}


@pytest.mark.parametrize(
    ("given", "message"),
    [
        ({"lives": [1, 2], "runout": [0, "maybe"]}, "row 2 of runout"),
        ({"lives": [1, 2], "runout": [0, 2]}, "row 2 of runout"),
        ({"lives": [1, 2], "runout": 1}, "a mark for each test"),
        ({"lives": [1, 2], "runout": "#REF!"}, "the error #REF!"),
        ({"lives": [1, 2, 3], "runout": [0, 1]}, "same rows"),
        ({"lives": [9, 9, 1], "runout": ["Run-out", "RO", "RO", None]}, "same rows"),
        ({"lives": ["N", 9, 1], "runout": [1, None, None]}, "beside a heading"),
        ({"lives": [1, 2, None], "runout": [0, 0, 1]}, "row 3 of lives is blank"),
        ({"lives": [None, 1, 2], "runout": ["RO", 0, 0]}, "row 1 of lives is blank"),
        ({"lives": [1, ">2"], "runout": [0, "failed"]}, "marked as a failure too"),
        ({"lives": ["N", 1, 2], "runout": ["Failed", 1, 0]}, "reverse the marks"),
        ({"lives": ["N", 1, 2], "runout": ["status", 1, 0]}, "programs disagree"),
        ({"lives": ["N", 1, 2], "runout": ["cens", True, False]}, "programs disagree"),
        ({"lives": [["A", "B"], [1, 2]], "runout": [["RO", "state"], [0, 1]]}, "column 2 of"),
        ({"lives": [1, 2], "runout": ["x", 0]}, "a cross can mean either"),
        ({"lives": [1, 2], "runout": ["F", None]}, "only failures are marked"),
        ({"lives": [1, 2], "stress": [300, ">200"]}, "cannot take run-outs"),
        ({"lives": [1, None, 3], "stress": [3, 2, 1]}, "row 2 of lives is blank"),
        ({"lives": ["N", 1, 2], "stress": [3, 2, 1]}, 'row 1 of lives is "N"'),
        ({"lives": [[1, 2], [3, 4]], "stress": [4, 3, 2, 1]}, "differ in shape"),
        ({"lives": [1, 2], "specimen": ["A", None]}, "row 2 of specimen is blank"),
    ],
)
def test_paired_ranges_are_refused_when_they_do_not_line_up(given, message):
    with pytest.raises(Unreadable, match=message):
        read(**given)


def test_paired_ranges_stay_aligned():
    found = read(
        specimen=["Name", None, "A", None, 7],
        stress=["#VALUE!", "MPa", 300, None, 200, None],
        lives=["Life", None, 1e5, "", 2e5],
    )
    assert found["specimen"] == ["A", "7"]
    assert (found["stress"], found["lives"]) == ([300, 200], [1e5, 2e5])


def test_a_failure_at_life_zero_is_left_for_the_routine_to_refuse():
    found = read(lives=[0, 0, 5], runout=[0, 1, 0], stress=[1, 2, 3], specimen=["a", "b", "c"])
    assert found == {"lives": [0, 5], "runout": [0, 0], "stress": [1, 3], "specimen": ["a", "c"]}


@pytest.mark.parametrize("heading", ["Flag", "Mark", "flag (0/1)", "Column2", "Y/N"])
def test_a_few_flags_under_a_heading_that_says_nothing_are_run_outs(heading):
    lives = ["N", 3e5, 5e5, 6e5, 9e5]
    assert read(lives=lives, runout=[heading, 0, 1, 0, 0])["runout"] == [False, True, False, False]
    with pytest.raises(Unreadable, match="programs disagree"):
        read(lives=lives, runout=[heading, 1, 1, 1, 0])


@pytest.mark.parametrize("heading", ["Status", "state", "Result"])
@pytest.mark.parametrize(
    ("last", "cells", "stopped"),
    [
        (9e5, [0, 0, 0, 0], [0, 0, 0, 0]),
        (9e5, ["no", None, "no", "no"], [0, 0, 0, 0]),
        (9e5, ["F", "no", "F", "run-out"], [0, 0, 0, 1]),
        (9e5, [0, "RO", 0, 0], [0, 1, 0, 0]),
        (9e5, ["F", 1, "F", "F"], [0, 1, 0, 0]),
        (1e7, [0, 0, 0, 1], [0, 0, 0, 1]),
        (6e5, [0, 0, 1, 1], [0, 0, 1, 1]),
    ],
)
def test_flags_under_a_status_that_make_no_sense_reversed(heading, last, cells, stopped):
    assert read(lives=["N", 1e5, 2e5, 6e5, last], runout=[heading, *cells])["runout"] == stopped


@pytest.mark.parametrize(
    "cells",
    [
        ["Status", 0, 0, 1, 1],
        ["Status", 1, 1, 1, 0],
        ["Status", 1, 1, 1, 1],
        ["Status", "F", "F", 0, 0],
        ["Status", 1, 1, 1, "RO"],
        ["Runout 0, failure 1", 0, 0, 0, 1],
        ["Runout 0, failure 1", 0, 0, 0, 0],
    ],
)
def test_flags_under_a_status_that_make_sense_reversed_are_refused(cells):
    with pytest.raises(Unreadable, match="programs disagree"):
        read(lives=["N", 1e5, 2e5, 6e5, 9e5], runout=cells)


KILOCYCLES = [52, 140, 480, 900, 2000, 2000, 2000]


def test_a_stopping_life_in_another_unit_is_refused():
    stress = [400, 350, 300, 280, 260, 250, 240]
    for result in (
        udfs.XF_SAFE_LIFE(KILOCYCLES, 0.9, 0.9, 2e6),
        udfs.XF_WEIBULL_FIT(KILOCYCLES[:-1], 2e6),
        udfs.XF_SN_DESIGN(stress, KILOCYCLES, 300, 0.9, 0.9, 2e6),
        udfs.XF_SN_WOEHLER(stress, KILOCYCLES, 2e6),
        udfs.XF_SN_CHARACTERISTIC(stress, KILOCYCLES, 3, "iiw", 2e6),
        udfs.XF_SN_FIT(stress, [*KILOCYCLES[:5], 2000.2, 2000.3], 2e6),
    ):
        assert "If those are run-outs, give 2000," in result
    assert "shortest life" in udfs.XF_SAFE_LIFE([1e3 * n for n in KILOCYCLES], 0.9, 0.9, 200)


@pytest.mark.parametrize(
    "lives",
    [KILOCYCLES[:5], [5e4, 7e4, 9e4, 9e4], [12e3, 15e3, 19e3, 19e3], [800, 950, 1200, 1200, 1200]],
)
def test_a_stopping_life_that_no_test_reached_is_no_slip(lives):
    assert udfs.XF_SAFE_LIFE(lives, 0.9, 0.9, 1e7) == udfs.XF_SAFE_LIFE(lives, 0.9, 0.9) > 0


@pytest.mark.parametrize("at", [0, 4095, 4096, 9999])
@pytest.mark.parametrize(
    "odd", [True, "x1", math.nan, -math.inf, -2146826246, -2146826246.0, 10**400, dt.date.min]
)
def test_one_odd_cell_is_found_anywhere_in_a_long_range(at, odd):
    cells = [[1.0]] + [[float(n)] for n in range(10_000)]
    cells[at + 1] = [odd]
    with pytest.raises(Unreadable, match=f"row {at + 2} of stress"):
        read(stress=cells)


def test_a_long_range_with_a_heading_text_and_blanks():
    cells = ["load", *range(5000), *[None] * 9000, "7,5", *[-3e9] * 5000, *[None] * 9000]
    assert read(stress=cells)["stress"] == [*range(5000), 7.5, *[-3e9] * 5000]
