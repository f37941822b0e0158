"""The self-test workbook, which calls every function, and templates in the stand-ins for Excel."""

import io
import re

import openpyxl
import pytest

from tests.support import libreoffice
from xlfatigue.addin import answers, selftest
from xlfatigue.books.calculate import calculate
from xlfatigue.books.templates import TEMPLATES
from xlfatigue.books.xlsx.package import Package
from xlfatigue.books.xlsx.reader import read_book
from xlfatigue.sheet.cells import CellError
from xlfatigue.sheet.registry import FUNCTIONS

VERDICT = f"{selftest.SHEET}!{selftest.VERDICT_CELL}"
RESULTS = f"{selftest.SHEET}!A7:B{6 + len(answers.CHECKS)}"


@pytest.fixture(scope="module")
def workbook():
    return selftest.build_selftest()


def cached(content):
    book = openpyxl.load_workbook(io.BytesIO(content), data_only=True)
    return {
        sheet.title: {
            cell.coordinate: cell.value for row in sheet for cell in row if cell.value is not None
        }
        for sheet in book
    }


def as_saved(value):
    return value.code if isinstance(value, CellError) else value


def verdict(values):
    return values[selftest.SHEET][selftest.VERDICT_CELL]


def close(value, share=selftest.TOLERANCE):
    is_number = type(value) in (int, float)
    return pytest.approx(value, rel=share, abs=1e-12) if is_number else value


def test_stored_answers_are_current():
    advice = "if the change is meant, run: python -m xlfatigue.addin.answers"
    stored, fresh = answers.stored_answers(), answers.fresh_answers()
    assert list(stored) == list(fresh), advice
    for formula, rows in fresh.items():
        assert rows == [list(map(close, row)) for row in stored[formula]], f"{formula}: {advice}"


def test_no_example_is_stored_as_a_refusal():
    stored = answers.stored_answers()
    for function in FUNCTIONS.values():
        cells = [cell for row in stored[function.example_formula] for cell in row]
        assert not {"#NUM!", "#VALUE!", "#NAME?"} & set(cells), function.name


def test_nothing_passes_before_it_is_calculated(workbook):
    values = cached(workbook)
    assert verdict(values) == selftest.NOT_RUN
    assert not {"PASS", "ok"} & set(values[selftest.SHEET].values())


def test_only_the_verdict_is_volatile_and_vba_can_enter_every_array(workbook):
    volatile = re.compile(r":INDEX\(|\b(OFFSET|INDIRECT|NOW|TODAY|RAND\w*|CELL|INFO)\(")
    formulas = read_book(Package(workbook)).formulas
    assert [str(each.area) for each in formulas if volatile.search(each.text)] == [VERDICT]
    assert max(len(each.text) for each in formulas if each.area.size > 1) < 255


@pytest.mark.slow
def test_passes_through_the_addins_vba_and_call_udf(excel, workbook, tmp_path):
    path = tmp_path / "selftest.xlsx"
    path.write_bytes(workbook)
    excel.open(path)
    excel.calculate_all()
    assert [label for label, result in excel.get(RESULTS) if result != "ok"] == []
    assert excel.get(VERDICT) == "PASS"
    assert {name for name, _ in excel.windows.calls} == set(FUNCTIONS)
    assert excel.model.dialogs == []


@pytest.mark.slow
def test_fails_and_says_why_when_python_cannot_start(excel, workbook, tmp_path):
    path = tmp_path / "selftest.xlsx"
    path.write_bytes(calculate(workbook).content)  # as saved on a PC where it passed
    excel.windows.start_failure = "Access denied"
    excel.open(path)
    excel.calculate_all()  # as Excel does for a volatile formula
    assert excel.get(VERDICT) == "FAIL"
    assert excel.get(f"{selftest.SHEET}!A4").startswith("Python cannot start")


@pytest.mark.parametrize("wrong", [[[3.98113]], [["3.981117845"]], [["#NUM!"]], None])
def test_one_wrong_or_missing_answer_fails(monkeypatch, wrong):
    check = answers.Check("k", "=XF_TOL_K(10,0.99,0.95)")
    monkeypatch.setattr(selftest, "CHECKS", (check,))
    for answer, expected in (([[3.981117845]], "PASS"), (wrong, "FAIL")):
        monkeypatch.setattr(
            selftest, "stored_answers", ({check.formula: answer} if answer else {}).copy
        )
        assert verdict(cached(calculate(selftest.build_selftest()).content)) == expected


@pytest.mark.slow
def test_libreoffice_passes_and_agrees_with_calc(need, workbook):
    theirs = libreoffice.recalculate(workbook, need("soffice"))
    ours = cached(calculate(workbook).content)
    assert (verdict(theirs), verdict(ours)) == ("PASS", "PASS")
    for sheet, cells in ours.items():
        shown = {address: as_saved(value) for address, value in theirs[sheet].items()}
        assert shown == {address: close(value, 1e-12) for address, value in cells.items()}


@pytest.mark.slow
@pytest.mark.parametrize("name", ["tolerance", "residual_strength"])
def test_template_gives_its_saved_values_through_the_addin(excel, tmp_path, name):
    path = tmp_path / f"{name}.xlsx"
    path.write_bytes(TEMPLATES[name].build().content)
    excel.open(path)
    excel.calculate_all()
    assert excel.windows.calls
    assert excel.model.dialogs == []
    for sheet, cells in cached(path.read_bytes()).items():
        shown = {address: as_saved(excel.get(f"{sheet}!{address}")) for address in cells}
        assert shown == {address: close(value, 1e-9) for address, value in cells.items()}
