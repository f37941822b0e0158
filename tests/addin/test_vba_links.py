"""Mending of a workbook's links when it opens, and the ribbon's buttons, in a model of Excel."""

import re
import zipfile
from pathlib import Path

import pytest
import xlsxwriter
from pyopenvba.apps.excel import Application, Range, Workbook, Worksheet

from tests.support.excel import Button, fail

COLLEAGUE = r"C:\Users\O'Neil\AppData\Local\xlfatigue\XLFatigue.xlam"
PREFIX = "'" + COLLEAGUE.replace("'", "''") + "'!"
OTHERS = [r"C:\data\loads.xlsx", r"C:\tools\not-xlfatigue.xlam"]
CALL = "XF_TOL_K(10,0.99,0.95)"
ROOT = Path(__file__).parents[2]


@pytest.fixture
def entered(monkeypatch):
    """Each write of a formula, as (address, property)."""
    writes, write = [], Range.vba_set

    def record(cells, name, *arguments, **options):
        if cells.sheet.vba_get("ProtectContents"):
            fail(1004)
        write(cells, name, *arguments, **options)
        writes.append((cells.vba_get("Address", [False, False]), name))

    monkeypatch.setattr(Range, "vba_set", record)
    return writes


@pytest.fixture
def received(excel, tmp_path):
    """Opens a workbook. Each sheet is given as its formulas by address, and its password."""

    def open_with(*sheets, links=()):
        path = tmp_path / "received.xlsx"
        with xlsxwriter.Workbook(path) as book:
            for formulas, password in sheets:
                sheet = book.add_worksheet()
                for address, formula in formulas.items():
                    if ":" in address:
                        sheet.write_array_formula(address, formula)
                    else:
                        sheet.write(address, formula)
                if password is not None:
                    sheet.protect(password, {"sort": True, "format_columns": True, "objects": True})
        excel.links += links
        excel.open(path)

    return open_with


def settings(excel):
    names = ("Calculation", "EnableCancelKey", "EnableEvents", "DisplayAlerts")
    return [excel.application.vba_get(name) for name in names]


def test_only_the_link_to_a_colleagues_copy_is_changed(excel, received, entered):
    before = settings(excel)
    received(({"A1": f"={PREFIX}{CALL}"}, None), links=[OTHERS[0], COLLEAGUE, OTHERS[1]])
    assert excel.links == [OTHERS[0], excel.addin.vba_get("FullName"), OTHERS[1]]
    assert excel.get("A1", "Formula") == f"={CALL}"
    assert (entered, excel.model.dialogs, settings(excel)) == ([], [], before)


def test_bare_names_are_entered_again_and_nothing_else(excel, received, entered):
    formulas = {
        "B2": f"=IFERROR({CALL},0)",
        "B3:B4": "=XF_TOL_K({5;10},0.99,0.95)",
        "C2": "=XF_RATE(1)+MY_XF_TOL_K(2)",
        "C3": f"see {CALL}",
        "C4": "=1/0",
        "C5": f'="see {CALL}"',
    }
    received((formulas, None))
    assert entered == [("B2", "Formula2"), ("B3:B4", "FormulaArray")]
    assert excel.get("B3:B4", "FormulaArray") == formulas["B3:B4"]
    assert excel.get("B4") == pytest.approx(3.981117845)


def test_saved_results_are_left_alone_where_python_cannot_start(excel, received, entered):
    excel.windows.start_failure = "Access denied"
    received(({"A1": f"={CALL}"}, None), links=[COLLEAGUE])
    excel.model.run("OnRecalculate", excel.book)
    assert (entered, excel.links, excel.windows.calls) == ([], [COLLEAGUE], [])
    messages = [text for _, text, _, _ in excel.model.dialogs]
    assert len(messages) == 2
    assert all("left as it was saved" in each and "Access denied" in each for each in messages)


def test_recalculate_marks_sheets_in_manual_mode_and_calculates_once(excel, received):
    received(({"A1": f"={CALL}"}, None), ({}, None), links=[excel.addin.vba_get("FullName")])
    before, modes, passes = settings(excel), [], []
    note_mode = lambda *_: modes.append(settings(excel)[0])  # noqa: E731
    excel.add_member(Worksheet, "EnableCalculation", lambda _: True, note_mode)
    excel.add_member(Application, "Calculate", lambda _: passes.append(len(modes)))
    excel.model.run("OnRecalculate", excel.book)
    assert (modes, passes, settings(excel)) == ([-4135] * 4, [4], before)  # xlCalculationManual


def test_spilled_formula_still_spills(excel, entered):
    excel.set("A1", "=XF_TOL_K({5;10},0.99,0.95)")
    excel.open()
    assert entered == [("A1", "Formula2")] * 2
    assert excel.get("A2") == pytest.approx(3.981117845)


def test_excel_without_spills_enters_a_plain_formula(excel, received, entered):
    excel.add_member(Range, "Formula2", lambda *_: fail(438))
    received(({"A1": f"={CALL}"}, None))
    assert entered == [("A1", "Formula")]


def test_workbook_linked_to_this_copy_is_left_alone(excel, received, entered):
    received(({"A1": f"={CALL}"}, ""), links=[excel.addin.vba_get("FullName").upper()])
    assert entered == []


def test_one_unbound_formula_has_all_entered_again(excel, received, entered):
    formulas = {"A1": f"=Unbound+{CALL}", "A2": f"=IFERROR({CALL},0)"}
    received((formulas, None), links=[excel.addin.vba_get("FullName")])
    excel.calculate_all()
    del entered[:]
    excel.open()
    assert {address for address, _ in entered} == {"A1", "A2"}


def test_workbook_without_our_formulas_is_left_alone(excel, received, entered):
    received(({"A1": "=SUM(1,2)"}, "secret"), links=OTHERS)
    assert (excel.links, entered, excel.model.dialogs) == (OTHERS, [], [])


def test_someone_elses_workbook_is_only_read(excel, received, monkeypatch):
    touched = []
    for owner in (Application, Workbook, Worksheet, Range):
        monkeypatch.setattr(owner, "vba_set", lambda _, name, *__, **___: touched.append(name))
    for owner, names in {
        Range: ("Find", "FindNext", "SpecialCells"),
        Worksheet: ("Unprotect", "Protect", "Calculate"),
        Application: ("OnTime", "Calculate", "CalculateFull"),
    }.items():
        for name in names:
            excel.add_member(owner, name, lambda *_, name=name: touched.append(name))
    cells = {"A1": "=SUM(1,2)", "A2": f'="a {CALL}"', "A3": "=XF_RATE(1)", "A4": f"see {CALL}"}
    received((cells, ""), links=OTHERS)
    excel.model.run("OnRecalculate", excel.book)
    assert (touched, excel.model.dialogs, excel.windows.starts) == ([], [], [])


@pytest.fixture
def asked(monkeypatch):
    """The name of each property that is read from a range."""
    names, read = [], Range.vba_get

    def record(cells, name, *arguments, **options):
        names.append(name)
        return read(cells, name, *arguments, **options)

    monkeypatch.setattr(Range, "vba_get", record)
    return names


def test_a_large_sheet_with_no_link_is_not_read(excel, received, asked, entered):
    received(({"A1": f"={CALL}", "Z9000": 1}, None))
    assert (asked, entered) == (["CountLarge"], [])


def test_every_template_past_and_present_can_be_entered_again():
    arrays = []
    for path in [*ROOT.glob("workbooks/*.xlsx"), *ROOT.glob("tests/release/*/*.xlsx")]:
        with zipfile.ZipFile(path) as package:
            xml = "".join(package.read(n).decode() for n in package.namelist() if ".xml" in n)
        arrays += re.findall(r'<f [^>]*t="array"[^>]*>([^<]*XF_[^<]*)', xml)
    assert max(map(len, arrays)) < 255  # the most that FormulaArray takes


def test_escape_cannot_break_off_while_settings_are_changed(excel, received):
    keys = []
    excel.add_member(Workbook, "ChangeLink", lambda *_: keys.append(settings(excel)[1]))
    received(({"A1": f"={PREFIX}{CALL}"}, None), links=[COLLEAGUE])
    assert (keys, settings(excel)[1]) == ([0], 1)  # xlDisabled, xlInterrupt


def test_a_long_array_is_visited_once(excel, received, asked):
    received(({"A1:B200": f"={CALL}"}, None), links=[excel.addin.vba_get("FullName")])
    assert (asked.count("Formula"), asked.count("HasArray")) == (1, 1)


def test_formulas_are_found_once_across_the_blocks_that_are_read(excel, received, entered):
    excel.model.interpreter.module("Finding").constants["cells_at_once"] = 12  # six rows
    received(({"A5:A8": f"={CALL}", "B7": f"={CALL}", "A1": 1}, None))
    assert entered == [("A5:A8", "FormulaArray"), ("B7", "Formula2")]


def test_leaving_protected_view_waits_for_an_activation_that_works(excel, entered):
    excel.set("A1", f"={CALL}")
    del entered[:]
    excel.add_member(Workbook, "LinkSources", lambda *_: fail(1004))
    excel.open()
    assert (entered, excel.model.dialogs) == ([], [])
    excel.add_member(Workbook, "LinkSources", excel.link_sources)
    excel.event("ExcelEvents_WorkbookOpen", excel.model.add_workbook())
    assert entered == []
    for _ in range(2):
        excel.event("ExcelEvents_WorkbookActivate", excel.book)
    assert entered == [("A1", "Formula2")]


def test_protection_without_a_password_is_put_back_as_it_was(excel, received):
    received(({"A1": f"={PREFIX}{CALL}"}, ""), links=[COLLEAGUE])
    assert excel.get("A1", "Formula") == f"={CALL}"
    sheet = excel.book.sheets_[0]
    allowed = ("AllowSorting", "AllowFormattingColumns", "AllowDeletingRows")
    assert [sheet.vba_get("Protection").vba_get(each) for each in allowed] == [True, True, False]
    locked = ("ProtectContents", "ProtectDrawingObjects", "ProtectScenarios")
    assert [sheet.vba_get(each) for each in locked] == [True, False, True]


def test_sheet_with_a_password_does_not_stop_the_others(excel, received, entered):
    before = settings(excel)
    quoted = f'={PREFIX}{CALL}&"{PREFIX}"'
    block = f"={PREFIX}XF_TOL_K({{5;10}},0.99,0.95)"
    received(
        ({"A1": f"={PREFIX}{CALL}"}, "secret"),
        ({"A1": quoted, "B1:B2": block}, ""),
        links=[COLLEAGUE],
    )
    assert excel.get("Sheet2!A1", "Formula") == f'={CALL}&"{PREFIX}"'
    assert excel.get("Sheet2!B2") == pytest.approx(3.981117845)
    assert all(sheet.vba_get("ProtectContents") for sheet in excel.book.sheets_)
    ((_, message, _, _),) = excel.model.dialogs
    assert "Sheet1!A1" in message
    assert sorted(entered) == [("A1", "Formula2"), ("B1:B2", "FormulaArray")]
    assert settings(excel) == before


def test_workbooks_open_before_the_addin_are_mended(excel, entered):
    excel.set("A1", f"={CALL}")
    excel.event("Workbook_Open")
    assert entered == [("A1", "Formula2")] * 2


def test_buttons_open_files_beside_the_addin(excel, addin):
    added = []

    def add(_, path):
        added.append(path)
        return excel.book

    excel.add_member(type(excel.application.workbooks_), "Add", add)
    excel.model.run("OnNewWorkbook", Button(r"templates\psn.xlsx"))
    excel.model.run("OnHelp", Button("help.html"))
    assert added == [rf"{addin.parent}\templates\psn.xlsx"]
    assert excel.followed == [rf"{addin.parent}\help.html"]
    assert excel.model.dialogs == []


def test_missing_template_is_reported(excel):
    excel.add_member(type(excel.application.workbooks_), "Add", lambda *_: fail(1004))
    excel.model.run("OnNewWorkbook", Button("selftest.xlsx"))
    assert "selftest.xlsx. If it is missing, install" in excel.model.dialogs[0][1]
    assert excel.model.dialogs[0][1].endswith("object-defined error")
