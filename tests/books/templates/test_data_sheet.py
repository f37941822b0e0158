"""Tests left out, what remains of an example, and the record of an import."""

import datetime as dt
from functools import cache

import pytest

from tests.support.pasting import FIVE, safe_life, slow
from tests.support.templates import Stored, edited, example, pasted
from xlfatigue import udfs
from xlfatigue.books.calculate import calculate
from xlfatigue.books.summary import Summary
from xlfatigue.books.templates import TEMPLATES
from xlfatigue.books.templates.spec import Data, LeftOut, Record, SourceFile, Unused

NAME = "tolerance_standalone"
RECORD = Record(
    files=(SourceFile("rig.csv", "0f" * 32),),
    options=("--skip", "7"),
    read=("value: column B",),
    unused=(Unused("row 9", "Mean, 199000", "a footer"),),
    cautions=("Two lives look alike.",),
)


@cache
def imported():
    table = TEMPLATES[NAME].tables[0].name
    data = Data(
        {"value": FIVE},
        "rig.csv",
        notes=("Two lives look alike: give --skip",),
        specimens={table: ["A1", "A2", "A3", "A4", "A5"]},
        left_out={table: [LeftOut("A6", {"value": 31_000.0}, "=Broke in the grip")]},
        record=RECORD,
    )
    return TEMPLATES[NAME].build(data, {"part": "Bracket"})


def test_an_import_can_be_traced():
    book = Stored(imported().content)
    assert book["limit"] == pytest.approx(safe_life(FIVE))
    assert book["specimen_name"] == ["A1", "A2", "A3", "A4", "A5", "A6"]
    assert book["tests_left_out"].strip() == "A6 (31,000): =Broke in the grip."
    assert (book["part"], book["provenance"]) == ("Bracket", "Data: rig.csv")
    assert "Two lives look alike." in Summary(imported().calculation).cautions
    assert "--" not in book.page
    record = "\n".join(book.values("Record").values())
    for words in ("0f" * 32, "--skip 7", "column B", "row 9", "a footer", "as it was imported"):
        assert words in record


@slow
@pytest.mark.parametrize(
    "edit",
    [
        {"value": [FIVE[1], FIVE[0], *FIVE[2:], 31_000]},
        {"value": [FIVE[0] + 0.01, *FIVE[1:], 31_000]},
        {"left_out": []},
    ],
)
def test_the_cautions_of_an_import_go_once_its_data_is_edited(edit):
    book = Stored(calculate(edited(imported().content, **edit)).content)
    assert "look alike" not in book.page
    assert book["provenance"] == "Data: rig.csv (edited since it was imported)"
    assert "has been edited" in book["data_state"]


@slow
def test_more_tests_left_out_than_the_page_lists_are_counted():
    book, _ = pasted(NAME, value=FIVE * 8, left_out=[None] * 5 + ["odd"] * 35)
    assert book["limit"] == pytest.approx(safe_life(FIVE))
    assert "Tests left out: 35" in book.page
    assert book["tests_left_out"].startswith("Row 7 (120,000): odd; Row 8 (150,000): odd; ")
    assert "Row 36 (310,000): odd; and more, shown on the Data sheet." in book["tests_left_out"]


@slow
@pytest.mark.parametrize(
    ("pasting", "is_left"),
    [
        (lambda own: [*FIVE, 91_000, 92_000, own[-1]], True),
        (lambda own: [*FIVE, *own], True),
        (lambda own: [*FIVE, own[0]], False),
        (lambda own: FIVE, False),
    ],
)
def test_a_row_of_the_example_is_noticed_but_one_equal_value_is_not(pasting, is_left):
    book, _ = pasted(NAME, value=pasting(example(NAME)["value"]))
    assert ("Example data is still in" in book["cautions"]) == is_left


@slow
def test_one_test_of_the_example_is_noticed_in_any_row():
    stress, life = (example("weld")[each][4] for each in ("stress", "life"))
    book, _ = pasted("weld", stress=[stress, 150, 120, 100], life=[life, *FIVE[2:]], runout=[])
    assert "Example data is still in the S-N tests" in book["cautions"]


@slow
@pytest.mark.parametrize(
    ("entry", "words"), [(dt.datetime(2026, 5, 1), "a date"), ("=1/0", "the error #DIV/0!")]
)
def test_a_date_or_an_error_among_the_tests_is_refused(entry, words):
    book, _ = pasted("staircase", stress=[300, entry, 320], runout=["RO", "RO"])
    assert book.answer.startswith(f'No result: row 3 of stress is "{words}')


def test_a_reason_blanks_its_row_but_not_the_heading():
    values, reasons = [["Life"], [5.0], [6.0], [None]], [["Because"], [" "], ["odd"], [None]]
    assert udfs.XF_KEEP(values, reasons) == [["Life"], [5.0], [" "], [" "]]
    assert udfs.XF_KEEP(values, reasons, 2) == [["Life"], [5.0]]
    assert udfs.XF_KEEP(values, reasons, 5)[2:] == [[" "]] * 3
    assert "raise rows" in str(udfs.XF_KEEP(values, reasons, 1))
    assert "same rows" in str(udfs.XF_KEEP(values, reasons[1:]))
