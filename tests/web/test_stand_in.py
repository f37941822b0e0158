"""The page's formula engine against formualizer, which the rest of the product calculates with."""

import re
from pathlib import Path
from unittest import mock

import formualizer
import pytest

from tests.support import books
from tests.support.stand_in import as_in_the_page, differences, stored
from tests.support.templates import shipped
from xlfatigue.books.calculate import calculate
from xlfatigue.books.engine.binding import has_function
from xlfatigue.books.engine.translator import function_name
from xlfatigue.books.saving.cell_values import Worksheet
from xlfatigue.books.templates import TEMPLATES
from xlfatigue.books.xlsx.addresses import STRING, Area, read_area
from xlfatigue.books.xlsx.package import Package
from xlfatigue.books.xlsx.reader import read_book
from xlfatigue.books.xlsx.references import split_sheet
from xlfatigue.sheet.function import Function
from xlfatigue.web import stand_in
from xlfatigue.web.stand_in.range_functions import OF_RANGES
from xlfatigue.web.stand_in.scalar_functions import SCALAR
from xlfatigue.web.views.shell import needs_data

RELEASED = sorted((Path(__file__).parents[1] / "release").glob("*/*.xlsx"))
CELLS = {
    "A1": [3, 1.5, "text", None, 7, True, "12"],
    "B1": [10, 20, 30, 40, 50, 60, 70],
    "C1": ["Alpha", "beta", "a*c", "abc", "beta", " ", "x"],
    "D1": "=1/0",
}
FORMULAS = r"""
-2^2 | 2^3^2 | 1+2*3-4/8 | 50%*A1 | A7+1 | A3+1 | A4+1 | A6+1 | 1/A4 | (-8)^0.5 | 0^0 | 1E+308*10
A1&A3&A4&A6 | (0.1+0.2)&"" | "a""b"&"A1" | A4="" | A4=0 | A3="TEXT" | A3>1E+9 | A6>A3 | A1<>D1
ABS(-A2) | ASINH(2) | SINH(A2) | EXP(1000) | LN(0) | LN(A1) | LOG10(1000) | SQRT(-1) | SQRT(A7)
INT(-2.5) | MOD(-7,3) | MOD(1,0) | PI() | GAMMALN(4.5) | N(A3) | N(A6) | N(D1) | NA() | NOT(A4)
ROUND(2.5,0) | ROUND(-1234.567,-2) | ROUNDUP(-1.231,2) | ROUNDDOWN(98765.4,-1) | ROUNDUP(A3,1)
FIXED(1234567.891,0) | FIXED(-1234.5,2,TRUE) | FIXED(12.345,1) | CHAR(10) | CHAR(65)
NORMSDIST(-1.5) | NORMSINV(0.99) | NORMSINV(1) | TDIST(2.1,9,2) | TDIST(-1,9,1) | FDIST(3.2,4,11)
BINOMDIST(8,10,0.9,TRUE) | BINOMDIST(8,10,0.9,FALSE) | BINOMDIST(11,10,0.9,TRUE)
LEFT(C1,2) | LEFT(C1) | RIGHT(C1,9) | RIGHT(C1,0) | MID(C1,2,3) | MID(C1,0,1) | LEN(A2) | LOWER(C1)
UPPER(C2) | TRIM("  a   b ") | FIND("a",C1) | FIND("z",C1) | SEARCH("a",C1,2) | SEARCH("l?h",C1)
FALSE() | SUBSTITUTE("a-b-c","-","+") | SUBSTITUTE("a-b-c","-","+",2) | SUBSTITUTE("a-b","-","+",5)
ISBLANK(A4) | ISBLANK(C6) | ISERROR(D1) | ISNUMBER(A7) | ISTEXT(A7) | ISNUMBER(D1) | TRUE()
IF(A4,1,2) | IF(A3,1,2) | IF(A1>5,1) | IF(TRUE,1,D1) | IF(D1,1,2) | IFERROR(D1,"x") | IFERROR(A4,1)
CHOOSE(2,D1,"b") | CHOOSE(3,1,2) | AND(A1:A7) | AND(1,0) | OR(C1:C2) | OR(FALSE,A1) | OR(D1,TRUE)
SUM(A1:A5) | SUM(A1:D1) | SUM(1,"2",TRUE) | AVERAGE(A1:A5) | AVERAGE(C1:C3) | MEDIAN(B1:B4)
MIN(A1:A5,2) | MAX(C1:C3) | MAX(A4,-1) | STDEV(B1:B7) | STDEV(B1) | SMALL(A1:A5,2) | SMALL(A1:A5,4)
COUNT(A1:D5) | COUNT(A3,A1,5) | COUNTA(A1:D7) | ROWS(A1:B7) | COLUMNS(A1:B7) | ROW(B3) | ROW()
COUNTIF(B1:B7,">=30") | COUNTIF(B1:B7,20) | COUNTIF(C1:C7,"BETA") | COUNTIF(C1:C7,"a*")
COUNTIF(C1:C7,"a~*c") | COUNTIF(A1:A5,"<>") | COUNTIF(A1:A5,"") | COUNTIF(C1:C7,"<>beta")
COUNTIFS(B1:B7,"<60",C1:C7,"beta") | COUNTIF(A1:A5,"<"&A5) | COUNTIF(C1:C7,"?*")
SUMPRODUCT(A1:A5,B1:B5) | SUMPRODUCT(--ISNUMBER(A1:A7),ROW(A1:A7)) | SUMPRODUCT(MAX(B1:B7*{1,2}))
SUMPRODUCT((C1:C7="beta")*LN(B1:B7)) | SUMPRODUCT(A1:A2,B1:B3) | SUMPRODUCT(IFERROR(1/A1:A5,0))
INDEX(B1:B7,3) | INDEX(A1:C1,3) | INDEX(A1:C7,2,3) | INDEX(B1:B7,8) | SUM(INDEX(A1:B7,0,2))
SUM(B2:INDEX(B1:B7,4)) | INDEX({1,2;3,-4},2,2) | ROWS(B1:INDEX(B:B,5)) | SUM(OFFSET(B1,1,0,2))
MATCH(30,B1:B7,0) | MATCH(35,B1:B7) | MATCH(5,B1:B7) | MATCH("B*",C1:C7,0) | MATCH(A4,B1:B7,0)
MATCH(3,{9,4,2},-1) | VLOOKUP(20,B1:C7,2,FALSE) | VLOOKUP(25,B1:C7,2) | VLOOKUP(25,B1:C7,2,0)
VLOOKUP(20,B1:C7,3,FALSE) | LET(x,A1*2,x+x) | B1:B7*2 | XF_TOL_K(A1+7,0.99,0.95) | XF_TOL_K(1,2,3)
""".replace("\n", " | ").strip("| ").split(" | ")  # fmt: skip


def fresh(calculation):
    changes = calculation.solution.changes
    return {(sheet, at): value for sheet, cells in changes.items() for at, value in cells.items()}


def assert_same_in_both(content):
    """An XF_ call that both engines make alike is calculated once, as only they are on trial."""
    known, call = {}, Function.__call__

    def once(function, *arguments):
        key = repr((function.name, arguments))
        return known[key] if key in known else known.setdefault(key, call(function, *arguments))

    with mock.patch.object(Function, "__call__", once):
        theirs = calculate(content)
        with as_in_the_page():
            ours = calculate(content)
    assert books.lines(ours.failures) == books.lines(theirs.failures) == []
    assert books.lines(ours.refusals) == books.lines(theirs.refusals)
    assert differences(fresh(ours), fresh(theirs), 1e-9) == []
    return ours


def test_each_function_on_numbers_text_blanks_and_errors():
    content = books.make(CELLS | {"F1": [f"={each}" for each in FORMULAS]})

    def results():
        calculation = calculate(content)
        assert not calculation.failures
        column = calculation.value(f"F1:F{len(FORMULAS)}")
        return {formula: cell for formula, (cell,) in zip(FORMULAS, column, strict=True)}

    theirs = results()
    with as_in_the_page():
        assert differences(results(), theirs, 1e-9) == []
    untried = {*SCALAR, *OF_RANGES} - set(re.findall(r"[\w.]+(?=\()", " ".join(FORMULAS)))
    assert untried == {"SEQUENCE"}  # the translator spells ROW of a range with it


@pytest.mark.parametrize(
    "formula",
    [
        """=IF(A1>=-2%,"a""b",{1,-2;3,4})& 'a b'!$A$1:B2 +x.y(1,,2)*(3)^-1""",
        "=A1:INDEX(B:B,2)+SUM((A1,B2),T[[#All],[a]],A1#,@A1:A3,[1]S!A1,#N/A,S!#REF!,1E+5,TRUE)",
        "='xlfatigue.xlam'!XF_TOL_K(true_n,$2:$3,[1]!XF_WHY(größe))",
    ],
)
def test_tokens_are_those_of_formualizer(formula):
    def tokens(engine):
        return [(t.value, str(t.token_type), str(t.subtype)) for t in engine.Tokenizer(formula)]

    assert tokens(stand_in) == tokens(formualizer)


@pytest.mark.parametrize(
    "formula",
    [
        "=IFERROR(TAN(1),0)",
        "=IFERROR(LEFT(),0)",
        "=SUM(A1:A3 A2:B2)",
        "=1+",
        "=F1+1",
        '=TEXT(1,"0")',
    ],
)
def test_any_other_formula_is_not_calculated_and_nor_are_its_readers(formula):
    with as_in_the_page():
        calculation = calculate(books.make({"F1": [formula, "=IFERROR(F1,0)", "=2+2"]}))
    assert [each.area.address for each in calculation.failures] == ["F1", "F2"]
    assert calculation.value("F3") == 4


def test_a_long_chain_is_calculated_from_its_far_end():
    chain = [f"=A{row + 1}+1" for row in range(1, 1500)]
    with as_in_the_page():
        assert calculate(books.make({"A1": [*chain, 1]})).value("A1") == 1500


def test_a_branch_that_is_not_taken_closes_no_circle():
    with as_in_the_page():
        assert calculate(books.make({"A1": ["=IF(TRUE,5,A2)", "=A1+1"]})).value("A2") == 6


def lacking(content):
    """The Excel functions in a workbook that the stand-in does not have."""
    book = read_book(Package(content))
    text = re.sub(
        STRING, "", " ".join([*{each.text for each in book.formulas}, *book.names.values()])
    )
    called = set(map(function_name, set(re.findall(r"([\w.]+)\(", text))))
    with as_in_the_page():
        return sorted(name for name in called if name[:3] != "XF_" and not has_function(name))


def test_a_missing_function_is_named():
    assert lacking(books.make({"A1": '=SUM(TAN(1),XF_TOL_BETA(5))&"COS("'})) == ["TAN"]


@pytest.mark.slow
@pytest.mark.parametrize("path", RELEASED, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_no_function_of_a_released_workbook_is_missing(path):
    assert lacking(path.read_bytes()) == []


def edited(name, *, refused):
    """As typed in Excel: other settings and a test left out, or else words among the numbers."""
    template, package = TEMPLATES[name], Package(shipped(name))
    book = read_book(package)
    cells = {key: text for (_, key), text in book.names.items()}
    entries, has_tests = {}, needs_data(template)

    def enter(key, value, down=0):
        if key in cells:
            entries[read_area(*split_sheet(cells[key])).cell(down)] = value

    for setting in template.settings:
        if setting.kind == "probability":
            enter(setting.name, 7.0 if refused and not has_tests else 0.9)
        elif setting.choices and not refused:
            enter(setting.name, setting.choices[1])
    if not refused:
        enter("left_out", "a flaw", down=2)
    elif has_tests:
        values = book.sheet("Data").values
        numbers = [at for at in values if at[0] == 4 and type(values[at]) is float]
        entries |= {Area("Data", *at, *at): "broke in the grip" for at in numbers}
    for title in {cell.sheet for cell in entries}:
        worksheet = Worksheet(package.xml(book.sheet(title).part))
        for cell in (each for each in entries if each.sheet == title):
            worksheet.set_value((cell.top, cell.left), entries[cell], constant=True)
        package.replace(book.sheet(title).part, worksheet.root)
    return package.to_bytes()


@pytest.mark.slow
@pytest.mark.parametrize("name", TEMPLATES)
def test_a_template_with_edited_and_refused_inputs(name):
    assert lacking(shipped(name)) == []
    other, refused = (assert_same_in_both(edited(name, refused=each)) for each in (False, True))
    assert other.answer not in stored(shipped(name)).values()
    assert refused.answer.startswith("No result")
