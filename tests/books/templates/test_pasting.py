"""Other data pasted into the shipped workbooks: fewer rows, many, too many and bad ones."""

import pytest

from tests.support.pasting import FIVE, lives, slow
from tests.support.templates import pasted


@slow
@pytest.mark.parametrize(
    ("name", "column", "capacity"), [("staircase", "stress", 500), ("weld", "left_out", 500)]
)
def test_rows_past_the_capacity_stop_the_answer(name, column, capacity):
    book, _ = pasted(name, **{column: lives(capacity + 1)})
    assert f"down to row {capacity + 1} only" in book.answer
    assert book.errors == []


@slow
@pytest.mark.parametrize(
    ("name", "entries", "reason"),
    [
        ("psn", {"stress": [300] * 4, "life": FIVE[:4], "runout": []}, "one level"),
        ("psn", {"stress": [300, 400], "life": ["12O000", 5e4], "runout": []}, "12O000"),
        ("residual_strength", {"series_3": [40, "lost", 50]}, 'series 3, row 3 of data is "lost"'),
        ("crack_growth", {"initial": 0.02}, "critical"),
        ("variable_amplitude", {"block_cycles": [5, 5, -5, 5, 5]}, "counts"),
    ],
)
def test_bad_input_is_refused_once_with_its_reason(name, entries, reason):
    book, refusals = pasted(name, **entries)
    assert book.answer.startswith("No result")
    assert reason in book.answer
    assert len(refusals) == len(book.errors) == 1


@slow
@pytest.mark.parametrize(
    ("name", "entries", "advice", "result"),
    [
        ("psn", {"model": None}, '"Design by" needs a choice from its list', "design_life"),
        ("staircase", {"sd": "10"}, '"Known SD" needs a number above zero, or', "fatigue_limit"),
        ("tolerance", {"reliability": None}, '"Reliability" needs a share', "lognormal_life"),
    ],
)
def test_a_setting_that_was_cleared_or_is_text_stops_the_answer(name, entries, advice, result):
    book, refusals = pasted(name, **entries)
    assert advice in book.answer
    assert refusals == [f"Result!B6: {book.answer}"]
    assert (book[result], book.errors, book["finding_1"].strip()) == ("–", [], "")
