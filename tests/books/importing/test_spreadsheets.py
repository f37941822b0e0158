import datetime as dt
import io
import sys
import zipfile

import openpyxl
import pytest
import xlsxwriter

from tests.support.rig_files import LIFE, RUNOUT, STRESS, TESTS

HEADING = ["Stress", "Cycles", "Run-out"]
TABLE = [HEADING, *map(list, zip(STRESS, LIFE, RUNOUT, strict=True))]
DOUBLED = [
    HEADING,
    *([s, f"={n / 2}*2", f"=B{at}>=1E7"] for at, (s, n, _) in enumerate(TABLE[1:], 2)),
]


def workbook(change=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    if change:
        change(book)
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def test_a_table_anywhere_on_a_sheet_whatever_the_file_is_called(rig):
    rows = [["Report", dt.date(2026, 1, 5)], [], *([None, None, *row] for row in TABLE)]
    result = rig("psn", workbook(Data=rows))
    assert result.columns == TESTS
    assert 'stress: column C "Stress"' in result.out
    assert result.data.source == 'rig.csv, sheet "Data"'


def test_the_sheet_with_the_right_headings_is_taken(rig):
    cover = [["Fatigue life tests"], ["Frequency", 30], ["Stress ratio", 0.1]]
    result = rig("psn", workbook(Cover=cover, Empty=[], Results=TABLE))
    assert result.columns == TESTS
    assert 'not read: rig.csv, sheet "Cover"' in result.out + result.err


def test_a_mistake_on_the_right_sheet_does_not_favour_another(rig):
    content = workbook(Other=[[400, 1e4], [300, 1e6]], Results=[*TABLE, [280, "?", False]])
    assert 'sheet "Results": row 8' in rig("psn", content).refusal


def test_two_equally_good_sheets_are_refused_until_one_is_named(rig):
    content = workbook(Steel=TABLE[:4], Iron=TABLE)
    assert "add --sheet Steel or --sheet Iron" in rig("psn", content).refusal
    assert rig("psn", content, "--sheet iron").columns == TESTS
    assert 'only "Steel" and "Iron"' in rig("psn", content, "--sheet Brass").refusal


def test_hidden_sheets_are_read_only_by_name_and_hidden_rows_with_a_warning(rig):
    def hide(book):
        book["Old"].sheet_state = "hidden"
        book["New"].row_dimensions[3].hidden = True

    content = workbook(hide, New=TABLE, Old=TABLE[:4])
    result = rig("psn", content)
    assert result.columns == TESTS
    assert "hidden rows" in result.err
    assert rig("psn", content, "--sheet Old").columns["life"] == LIFE[:3]


def test_formulas_with_no_saved_values_are_calculated(rig):
    result = rig("psn", workbook(Data=DOUBLED))
    assert result.columns == TESTS
    assert "were calculated" in result.out


@pytest.mark.parametrize("saved", [False, True])
def test_saved_values_are_used_unless_they_are_placeholders(rig, saved):
    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer) as book:
        sheet = book.add_worksheet()
        for at, row in enumerate(DOUBLED):
            sheet.write_row(at, 0, row)
            if at and saved:
                sheet.write_formula(at, 1, "=RIG_COUNTER()", None, LIFE[at - 1])
                sheet.write_formula(at, 2, row[2], None, RUNOUT[at - 1])
    assert rig("psn", buffer.getvalue()).columns == TESTS


def test_a_formula_that_cannot_be_calculated_is_refused_by_cell(rig):
    content = workbook(Data=[*TABLE, [280, "=RIG_COUNTER()", False]])
    assert 'row 8, column B "Cycles" is the error' in rig("psn", content).refusal


def test_a_formula_that_sums_up_its_column_is_a_footer(rig):
    footer = [[None, "=10^AVERAGE(B2:B4)*0+5"], [None, "=STDEV($B$2:$B$7)"]]
    result = rig("psn", workbook(Data=TABLE + footer))
    assert result.columns == TESTS
    assert "footer, not read: row 8" in result.out


def test_a_merged_stress_holds_for_each_of_its_rows(rig):
    def merge(book):
        for top in (2, 4, 6):
            book["Data"].merge_cells(f"A{top}:A{top + 1}")

    assert rig("psn", workbook(merge, Data=TABLE)).columns == TESTS


def test_a_number_that_excel_made_a_date_is_refused(rig):
    content = workbook(Data=[*TABLE, [dt.date(2026, 5, 12), 5e6, False]])
    assert 'row 8, column A "Stress" is a date' in rig("psn", content).refusal


def test_each_table_of_a_template_on_its_own_sheet(rig):
    content = workbook(
        Block=[["Stress", "Cycles"], [320, 40000], [380, 2000]],
        Tests=TABLE,
        Rig=[["Life (blocks)"], [7.5], [6]],
    )
    assert rig("variable_amplitude", content).columns == TESTS | {
        "block_stress": [320, 380],
        "block_cycles": [40000, 2000],
        "blocks": [7.5, 6],
    }


def with_entities():
    buffer = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(Data=TABLE))) as old,
        zipfile.ZipFile(buffer, "w") as new,
    ):
        for name in old.namelist():
            doctype = b'<!DOCTYPE x [<!ENTITY a "1">]>' if "sheet1" in name else b""
            new.writestr(name, doctype + old.read(name))
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: workbook(Data=[]), "it is empty"),
        (lambda: workbook(Data=TABLE)[:900], "damaged"),
        (lambda: bytes.fromhex("d0cf11e0a1b11ae1") + bytes(500), "encrypted, damaged"),
        (with_entities, "XML entities"),
        (
            lambda: workbook(lambda book: book["Data"].cell(2, 16384, 1), Data=TABLE),
            "1,000 columns",
        ),
    ],
)
def test_workbooks_that_cannot_be_used(rig, make, cause):
    assert cause in rig("psn", make()).refusal


def test_an_oversized_sheet_does_not_keep_out_the_results(rig):
    content = workbook(lambda book: book["Signal"].cell(1, 2000, 1), Signal=[], Data=TABLE)
    result = rig("psn", content)
    assert result.columns == TESTS
    assert 'sheet "Signal" has more than 1,000 columns' in result.err


def open_document(**sheets):
    """An .ods file. A sheet whose name starts with an underscore is hidden."""
    spaces = " ".join(
        f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
        for name in ("office", "table", "text", "style")
    )
    cell = {
        str: '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>',
        bool: '<table:table-cell office:value-type="boolean" office:boolean-value="{}"/>',
    }
    number = '<table:table-cell office:value-type="float" office:value="{}"/>'
    tables = "".join(
        f'<table:table table:name="{name}" table:style-name="{name[0]}">'
        + "".join(
            "<table:table-row>"
            + "".join(cell.get(type(x), number).format(str(x).lower()) for x in row)
            + "</table:table-row>"
            for row in rows
        )
        + "</table:table>"
        for name, rows in sheets.items()
    )
    hidden = (
        '<style:style style:name="_"><style:table-properties table:display="false"/></style:style>'
    )
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr(
            "content.xml",
            f"<office:document-content {spaces}><office:automatic-styles>{hidden}"
            f"</office:automatic-styles><office:body><office:spreadsheet>{tables}"
            "</office:spreadsheet></office:body></office:document-content>",
        )
    return content.getvalue()


def test_an_ods_file_without_its_hidden_sheet(rig):
    result = rig("psn", open_document(_old=TABLE[:4], Tests=TABLE))
    assert result.columns == TESTS
    assert 'hidden sheet "_old"' in result.out
    assert "damaged" in rig("psn", open_document(Tests=TABLE)[:300]).refusal


def test_where_its_library_is_missing_an_ods_file_is_refused(rig, monkeypatch):
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    assert "save it as .xlsx" in rig("psn", open_document(Tests=TABLE)).refusal
