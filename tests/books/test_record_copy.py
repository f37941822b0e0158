"""The frozen copy of a template is a record, whichever release made the template."""

import datetime as dt
import io
from functools import cache
from pathlib import Path

import openpyxl
import pytest
from openxml_audit import OpenXmlValidator

from tests.support.books import make, unpack
from xlfatigue import __version__
from xlfatigue.books.calculate import calculate
from xlfatigue.books.freeze import Frozen

ROOT = Path(__file__).parents[2]
QUICK = ["tests/release/8d90d1d/psn.xlsx", "workbooks/staircase.xlsx"]
ALL = [*ROOT.glob("tests/release/*/*.xlsx"), *ROOT.glob("workbooks/*.xlsx")]
OTHERS = sorted({path.relative_to(ROOT).as_posix() for path in ALL} - set(QUICK))
BOOKS = [*QUICK, *(pytest.param(path, marks=pytest.mark.slow) for path in OTHERS)]


@cache
def frozen(path):
    return Frozen((ROOT / path).read_bytes())


def load(content, **options):
    return openpyxl.load_workbook(io.BytesIO(content), **options)


@pytest.mark.parametrize("path", BOOKS)
def test_the_copy_is_a_locked_and_dated_record(path):
    book = load(frozen(path).content)
    for sheet in book:
        assert sheet.protection.sheet
        assert sheet.protection.password is sheet.protection.hashValue is None
        assert not sheet.data_validations.dataValidation
        for cell in sheet._cells.values():
            assert cell.data_type != "f"
            assert cell.protection.locked
            assert "yellow" not in str(cell.value)
    parts = unpack(frozen(path).content)
    assert b"FFF9DB" not in parts["xl/styles.xml"]
    assert not any(b"yellow" in part for name, part in parts.items() if "drawing" in name)
    title = book["Result"]["B1"]
    days = (dt.date.today() - dt.timedelta(days) for days in (0, 1))  # midnight may have passed
    assert any(f"copy of {day}, made by xlfatigue {__version__}" in title.value for day in days)
    assert "xlfatigue.html" in title.value
    assert title.alignment.wrap_text
    again = calculate(frozen(path).content)
    assert again.is_frozen
    assert again.answer == frozen(path).answer != ""


@pytest.mark.slow
@pytest.mark.parametrize("path", ["tests/release/351e004/psn.xlsx", "workbooks/psn.xlsx"])
def test_no_sentence_follows_an_edit(path):
    book = load(frozen(path).content)
    for name, value in {"reliability": 0.9999, "at_stress": 1200}.items():
        sheet, cell = next(book.defined_names[name].destinations)
        book[sheet][cell.replace("$", "")] = value
    book.save(edited := io.BytesIO())
    calculation = calculate(edited.getvalue())
    assert calculation.answer == frozen(path).answer
    assert "frozen copy" in calculation.notes[0]


def test_a_record_frozen_again_keeps_its_one_date():
    copy = frozen(QUICK[0]).content
    assert unpack(Frozen(copy).content) == unpack(copy)


@pytest.mark.slow
@pytest.mark.parametrize("path", QUICK)
def test_records_are_valid_against_the_schema(path, tmp_path):
    (tmp_path / "copy.xlsx").write_bytes(frozen(path).content)
    assert OpenXmlValidator().validate(tmp_path / "copy.xlsx").errors == []


def test_other_workbooks_are_told_that_their_own_formulas_stay_live():
    k = "=XF_TOL_K(10,0.99,0.95)"
    assert "stay live" in Frozen(make({"A1": k, "A2": "=2*A1"})).meaning
    assert "stay live" not in Frozen(make({"A1": k})).meaning
