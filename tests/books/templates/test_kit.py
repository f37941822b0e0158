"""Formulas keep to Excel's limits, and bounds are rounded to the safe side."""

import io
import re
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

import openpyxl
import pytest
import xlsxwriter

from tests.support.pasting import FIVE, sn_tests
from tests.support.templates import Stored, shipped
from xlfatigue.books.calculate import calculate
from xlfatigue.books.templates import TEMPLATES, Data
from xlfatigue.books.templates.kit.formulas import quoted, rounded, sentence
from xlfatigue.books.templates.kit.styles import Styles
from xlfatigue.books.templates.kit.workings import Spill, Workings
from xlfatigue.books.templates.kit.writer import Writer, as_written


def through_the_kit(formulas):
    """The values of `formulas` as the kit writes them."""
    file = io.BytesIO()
    workbook = xlsxwriter.Workbook(file, {"in_memory": True})
    writer, sheet = Writer(workbook), workbook.add_worksheet("Result")
    workings = Workings(workbook, Styles(workbook), writer, "Workings", "")
    for row, formula in enumerate(formulas):
        writer.write(sheet, row, 0, formula, None)
    writer.finish(workings.value)
    workbook.close()
    return [row[0] for row in calculate(file.getvalue()).value(f"Result!A1:B{len(formulas)}")]


def test_a_long_text_is_written_in_pieces_that_excel_takes():
    words = 'A "quoted" word. ' * 40
    pieces = re.findall(r'"((?:[^"]|"")*)"', as_written(quoted(words), "Result"))
    assert max(map(len, pieces)) <= 255
    assert through_the_kit([quoted(words)]) == [words]


def test_a_finding_is_looked_up_by_its_code():
    table = '{"note","Few.";"finding_few","Too few";"finding_few_2","tests.";"finding_few.n",3}'
    fit = Spill("", table, "", "", {})
    formulas = [fit.has("few"), fit.finding("few"), fit.figure("few", "n")]
    assert through_the_kit(formulas) == [True, "Too few tests.", 3]
    assert through_the_kit([fit.has("bent"), fit.finding("bent")]) == [False, " "]


def test_a_formula_that_excel_would_not_take_is_refused():
    with pytest.raises(ValueError, match="name a step"):
        as_written("1" + "+1" * 4096, "Result")


@pytest.mark.parametrize(("side", "way"), [("down", ROUND_FLOOR), ("up", ROUND_CEILING)])
def test_table_and_sentence_round_a_bound_alike(side, way):
    values = ["44919.6", "-44919.6", "0.00123456", "9999.9", "276.96", "44.9", "1000", "0"]
    formulas = [rounded(each, side) for each in values]
    formulas += [sentence(f"{{x:{side}}}", x=each) + '&""' for each in values]
    shown = through_the_kit(formulas)
    expected = [float(Context(4, way).create_decimal(each)) for each in values]
    assert shown[: len(values)] == pytest.approx(expected, rel=1e-12)
    assert [float(each.replace(",", "")) for each in shown[len(values) :]] == expected


def test_a_huge_number_is_spoken_in_four_figures():
    assert through_the_kit([sentence("{x:down} blocks", x="2.0147E+25")]) == ["2.014E+25 blocks"]


def test_a_word_passes_through_rounding():
    assert through_the_kit([rounded('"infinite"', "down")]) == ["infinite"]


@pytest.mark.slow
def test_data_that_inserted_rows_pushed_out_of_reach_is_noticed():
    book = openpyxl.load_workbook(io.BytesIO(shipped("tolerance_standalone")))
    for (cell,) in book["Workings"].iter_rows(min_col=2, max_col=2):
        if isinstance(cell.value, str):  # as Excel stretches the ranges
            cell.value = cell.value.replace("Data!$A$1:$C$1001", "Data!$A$1:$C$1011")
    for name in ("specimen_name", "value", "left_out"):
        book.defined_names[name].value = book.defined_names[name].value.replace("1001", "1011")

    def answer():
        book.save(file := io.BytesIO())
        return calculate(file.getvalue()).answer

    assert "44,910 cycles" in answer()
    book["Data"]["B1005"] = 5e4
    assert "down to row 1001 only" in answer()


@pytest.mark.slow
def test_a_confidence_under_a_half_is_cautioned():
    built = TEMPLATES["tolerance"].build(Data({"life": FIVE}, "rig.csv"), {"confidence": 0.05})
    assert "Did you mean 95%?" in Stored(built.content)["cautions"]


@pytest.mark.slow
def test_a_row_grows_to_show_all_its_words():
    def height(name):
        built = TEMPLATES["tolerance"].build(Data({"life": FIVE}, "rig.csv"), {"name": name})
        return Stored(built.content).book["Result"].row_dimensions[6].height

    assert height("a long name " * 40) > 2 * height("A")


@pytest.mark.slow
def test_a_heading_grows_to_show_a_long_unit():
    data = Data(sn_tests(9), "rig.csv", {"stress": "kgf per square mm"})
    sheet = Stored(TEMPLATES["weld"].build(data).content).book["Details"]
    heading, plain = (
        next(cell for cell in sheet["B"] if cell.value == label)
        for label in ("By the formula of", "EN 1993-1-9")
    )
    assert sheet.row_dimensions[heading.row].height > 1.5 * sheet.row_dimensions[plain.row].height
