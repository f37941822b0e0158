"""The wrappers, run from cells in a model of Excel."""

import datetime as dt

import pytest
from pyopenvba.apps.excel import Range

from xlfatigue import __version__, udfs
from xlfatigue.addin.launch import Launch
from xlfatigue.sheet.cells import CellError

NUM, VALUE, NA = CellError("#NUM!"), CellError("#VALUE!"), CellError("#N/A")
K = pytest.approx(3.981117845, rel=1e-9)
CALL = "=XF_TOL_K(10,0.99,0.95)"
LIVES = [41000.0, 56000.0, 63000.0, 88000.0]


def column(values):
    return [[value] for value in values]


def last_shapes(excel):
    arguments = excel.windows.calls[-1][1]
    return [(len(each), len(each[0])) for each in arguments if isinstance(each, tuple)]


def test_scalar_text_and_skipped_arguments(excel):
    assert excel.result(CALL) == K
    assert excel.result("=XF_TOL_K(10,0.99,0.95,)") == K
    assert excel.result("=XF_TOL_K(10,0.99,0.95,A1)") == K
    assert excel.result("=XF_VERSION()") == __version__


def test_refusal_is_a_real_error(excel):
    assert excel.result("=XF_TOL_K(10,99,0.95)") == NUM
    assert excel.result('=XF_TOL_K("ten",0.99,0.95)') == VALUE
    assert excel.result("=IFERROR(XF_TOL_K(10),-1)") == -1


def test_arrays_keep_their_direction_and_hold_real_errors(excel):
    excel.set("A1", "=XF_TOL_K({1;10},{0.9,0.99},0.95)")
    excel.set("A4", "=XF_TOL_K({1,10},0.99,0.95)")
    excel.set("A6", "=XF_TOL_K({1;10},0.99,0.95)")
    assert excel.get("A1:B2") == [[NUM, NUM], [pytest.approx(2.355, abs=5e-4), K]]
    assert excel.get("A4:B4") == [[NUM, K]]
    assert excel.get("A6:A7") == [[NUM], [K]]


def test_text_that_only_starts_with_a_hash_stays_text(excel):
    assert [excel.model.run("AsCellValue", text) for text in ("#3", "#N/Ax", "")] == [
        "#3",
        "#N/Ax",
        "",
    ]


@pytest.mark.parametrize("formula", ["=NA()", "=1/0", "=NoSuchName", "=FILTER(1,FALSE)"])
def test_error_among_the_data_is_not_skipped(excel, formula):
    excel.set("A1:A4", column(LIVES))
    excel.set("A2", formula)
    assert excel.result("=XF_SAFE_LIFE(A1:A4,0.9,0.95)", "C1") == VALUE
    assert f"row 2 of lives is the error {excel.get('A2').code}" in excel.result("=XF_WHY(C1)")


def test_date_among_the_data_is_refused(excel):
    excel.set("A1:A4", column([*LIVES[:3], dt.date(2024, 5, 1)]), "Value")
    assert "row 4 of lives is a date" in excel.result("=XF_WHY(XF_SAFE_LIFE(A1:A4,0.9,0.95))")


def test_number_too_large_for_its_date_format_is_refused(excel):
    excel.set("A1:A4", column([*LIVES[:3], 1e7]))
    excel.set("A4", "yyyy-mm-dd", "NumberFormat")
    assert "formatted as a date" in excel.result("=XF_WHY(XF_SAFE_LIFE(A1:A4,0.9,0.95))")


def test_currency_is_not_rounded(excel):
    excel.set("A1", 0.123456789)
    excel.set("A1", "$#,##0.00", "NumberFormat")
    assert float(excel.get("A1", "Value")) == 0.1235
    assert excel.result("=XF_TOL_K(10,A1,0.95)") == udfs.XF_TOL_K(10, 0.123456789, 0.95)


def test_range_of_several_areas_is_refused(excel):
    excel.set("A1:A4", column(LIVES))
    assert "several areas" in excel.result("=XF_WHY(XF_SAFE_LIFE((A1:A2,A3:A4),0.9,0.95))")


@pytest.mark.parametrize(
    ("lives", "marks", "height"),
    [("A:A", "B:B", 9), ("A3:A1048576", "B3:B1048576", 7), ("A:A", "B1:B20", 20)],
)
def test_whole_columns_are_clipped_and_stay_aligned(excel, lives, marks, height):
    excel.set("A6:A9", column(LIVES))
    excel.set("B8", "RO")
    life = excel.result(f"=XF_SAFE_LIFE({lives},0.9,0.95,{marks})", "D6")
    assert life == udfs.XF_SAFE_LIFE(LIVES, 0.9, 0.95, [0, 0, 1, 0])
    assert last_shapes(excel) == [(height, 1)] * 2


def test_columns_on_two_sheets_get_one_height(excel):
    excel.book.vba_get("Worksheets").vba_get("Add", named={"After": excel.book.sheets_[0]})
    excel.set("A1:A4", column(LIVES))
    excel.set("Sheet2!A1", "RO")
    life = excel.result("=XF_SAFE_LIFE(A:A,0.9,0.95,Sheet2!A:A)")
    assert life == udfs.XF_SAFE_LIFE(LIVES, 0.9, 0.95, [1, 0, 0, 0])
    assert last_shapes(excel) == [(4, 1)] * 2


def test_whole_row_is_clipped(excel):
    excel.set("C2:F2", [LIVES])
    assert excel.result("=XF_SAFE_LIFE(2:2,0.9,0.95)", "A3") == udfs.XF_SAFE_LIFE(LIVES, 0.9, 0.95)
    assert last_shapes(excel) == [(1, 6)]


def test_columns_below_the_used_range_are_empty(excel):
    assert isinstance(excel.result("=XF_SAFE_LIFE(A50:A9000,0.9,0.95)"), CellError)
    assert last_shapes(excel) == [(2, 1)]


def test_nothing_is_calculated_in_the_function_wizard(excel):
    excel.windows.show("XLMAIN")
    wizard = excel.windows.show("bosa_sdm_XL9", ["EDTBX", "ScrollBar"])
    excel.windows.show("Panel", ["EDTBX"] * 4, owner=wizard)
    assert excel.result(CALL) == NA
    assert excel.windows.starts == []


@pytest.mark.parametrize(
    ("kind", "boxes", "bars"),
    [("bosa_sdm_XL9", 2, 1), ("bosa_sdm_XL9", 6, 1), ("bosa_sdm_XL9", 5, 2), ("#32770", 5, 1)],
)
def test_cells_are_calculated_under_any_other_dialog(excel, kind, boxes, bars):
    excel.windows.show(kind, ["EDTBX"] * boxes + ["ScrollBar"] * bars)
    assert excel.result(CALL) == K


@pytest.mark.parametrize("state", [{"thread": 2}, {"visible": False}])
def test_another_excels_wizard_or_a_closed_one_stops_nothing(excel, state):
    excel.windows.show("bosa_sdm_XL9", ["EDTBX"] * 5 + ["ScrollBar"], **state)
    assert excel.result(CALL) == K


@pytest.mark.parametrize("pending", ["A1", "A4"])
def test_a_range_whose_first_or_last_cell_is_not_calculated_yet_is_not_read(excel, pending):
    excel.set("A1:A4", column(LIVES))
    excel.range(pending).vba_get("ClearContents")
    excel.add_member(
        Range, "HasFormula", lambda cell: cell.vba_get("Address", [False, False]) == pending
    )
    assert excel.result("=XF_SAFE_LIFE(A1:A4,0.9,0.95)") == NA
    assert excel.windows.calls == []


def test_python_starts_once_from_its_own_folder(excel, interpreter):
    launch = Launch.of(interpreter)
    assert [excel.result(CALL, cell) for cell in ("A1", "A2")] == [K, K]
    assert excel.windows.loaded == [launch.dll64]
    assert excel.windows.starts == [(launch.folder, launch.command)]
    assert excel.windows.directory == excel.windows.first_directory


def test_python_that_was_ended_starts_again(excel):
    excel.result(CALL)
    excel.windows.running = False
    assert excel.result(CALL) == K
    assert len(excel.windows.starts) == 2


def test_failed_start_is_explained_and_retried_only_on_request(excel):
    excel.windows.start_failure = "Could not create Python process.\nAccess denied\nCommand: x"
    assert [excel.result(CALL, cell) for cell in ("A1", "A2", "A3")] == [VALUE] * 3
    reason = excel.result("=XF_WHY(A2)")
    assert reason.startswith("Python cannot start: run xlfatigue doctor")
    assert reason.endswith("(Could not create Python process. Access denied)")
    assert len(excel.windows.starts) == 1
    assert excel.windows.directory == excel.windows.first_directory

    excel.windows.start_failure = ""
    excel.model.run("OnRecalculate", excel.book)
    assert excel.get("A1:A3") == [[K]] * 3


@pytest.mark.parametrize("lost", ["dll64", "folder"])
def test_missing_files_are_named_and_nothing_else_is_started(excel, interpreter, lost):
    path = getattr(Launch.of(interpreter), lost)
    excel.windows.missing.add(path)
    assert path in excel.result(f"=XF_WHY({CALL[1:]})")
    assert (len(excel.windows.loaded), excel.windows.starts) == (1, [])
