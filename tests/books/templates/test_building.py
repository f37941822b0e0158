"""Templates built from a user's data."""

import pytest

from tests.support.templates import Stored
from xlfatigue.books.templates import TEMPLATES, Data
from xlfatigue.books.templates.residual_strength.series import as_series
from xlfatigue.files import CommandError

FIVE = [120_000.0, 150_000.0, 185_000.0, 230_000.0, 310_000.0]
TESTS = {"stress": [400, 400, 350, 350, 300, 300], "life": [5e4, 8e4, 14e4, 23e4, 48e4, 9e5]}


def test_text_stays_text_and_nothing_of_the_example_is_left():
    data = Data({"life": FIVE}, "=1+1", {"life": "{=A1}"}, notes=("<r>a & b</r>",))
    built = TEMPLATES["tolerance"].build(
        data, {"name": "=HYPERLINK(1)", "distribution": "lognormal"}
    )
    book = Stored(built.content)
    assert built.headlines[0].startswith("=HYPERLINK(1): with 95% confidence")
    assert "22,690 {=A1}" in built.headlines[0]
    assert (book["data_source"], book["life_b"], book["required_life"]) == ("=1+1", [], None)
    assert "<r>a & b</r>" in book.text
    assert "Example" not in book.text


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "columns", "opening"),
    [
        ("psn", TESTS, "At 350 stress units"),
        ("variable_amplitude", TESTS, "Paste a load block"),
        ("residual_strength", {"stress": [300] * 5, "life": FIVE}, "Paste strengths"),
    ],
)
def test_what_the_data_leaves_open_is_derived_or_asked_for(name, columns, opening):
    built = TEMPLATES[name].build(Data(columns, "rig.csv"))
    assert built.headlines[0].startswith(opening)
    assert built.refusals == ()
    assert "as printed" not in Stored(built.content).text


@pytest.mark.parametrize(
    ("columns", "settings", "message"),
    [
        ({"life": [1.0] * 501}, {}, "holds 500 rows of lives and the data has 501"),
        ({"life": FIVE, "stress": FIVE}, {}, "takes no stress"),
        ({"life": FIVE}, {"seed": 1}, "takes no seed"),
    ],
)
def test_data_that_does_not_fit_is_refused(columns, settings, message):
    with pytest.raises(CommandError, match=message):
        TEMPLATES["tolerance"].build(Data(columns, "rig.csv"), settings)


def test_a_refusal_by_native_formulas_is_reported():
    built = TEMPLATES["tolerance_standalone"].build(Data({"value": [5.0, -1.0]}, "rig.csv"))
    assert built.refusals == (
        "Result!B6: No result: row 3 of the Data sheet is not a number above zero.",
    )


def test_strengths_are_sorted_into_series():
    lives = {"stress": [30, 20, 30], "life": [1, 2, 3]}
    strengths = {
        "strength": [4, 5, 6, 7],
        "cycles": [90, 0, 50, 70],
        "cycled_at": [20, None, 20, 30],
    }
    data = as_series(Data(lives | strengths, "rig.csv"))
    series = {1: [5], 2: [2], 3: [6], 4: [4], 5: [1, 3], 6: [7]}
    assert data.columns == {f"series_{number}": values for number, values in series.items()}
    assert data.settings == {
        "stress_1": 20,
        "stress_2": 30,
        "cycles_3": 50,
        "cycles_4": 90,
        "cycles_6": 70,
    }


@pytest.mark.parametrize(
    ("stresses", "cycles", "cycled_at", "message"),
    [
        ([1, 2, 3], [], [], "2 stresses, not 3"),
        ([1, 2], [5], [None], "give each strength the stress"),
        ([1], [5], [2], "no lives at that stress"),
        ([1], [5, 6, 7], [], "2 counts of cycles"),
        ([1], [None], [], "every strength its cycles"),
    ],
)
def test_series_that_the_table_cannot_hold_are_refused(stresses, cycles, cycled_at, message):
    columns = {"stress": stresses, "life": stresses, "strength": cycles, "cycles": cycles}
    with pytest.raises(CommandError, match=message):
        as_series(Data(columns | {"cycled_at": cycled_at}, "rig.csv"))
