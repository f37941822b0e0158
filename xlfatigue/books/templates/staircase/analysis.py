"""The tests in their order, their mean and SD by the method that suits them, and the next level."""

from dataclasses import dataclass

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import NONE, first_of, quoted
from xlfatigue.books.templates.kit.paper import ROWS
from xlfatigue.books.templates.kit.workings import Column, Spill, Workings

TESTS = "kept_stress,kept_runout"
AS_LIVES = "kept_stress,kept_stress,kept_runout"
"""There are no lives, so the levels stand in for them where a function asks."""
_UNITS_OF = {
    "load": ("N", "daN", "kN", "MN", "kg", "kgf", "kp", "t", "lb", "lbf", "kip", "kips"),
    "moment": ("Nm", "N m", "N·m", "N.m", "Nmm", "kNm", "kN m", "kN·m", "lbf ft", "lbf in"),
}


@dataclass(frozen=True)
class Analysis:
    """`counted` is Dixon and Mood's result."""

    levels: Column
    runout: Column
    counted: Spill
    probit: Spill

    def has(self, code: str) -> str:
        """Whether the method in use made this finding."""
        return f"IF(by_counting,{self.counted.has(code)},{self.probit.has(code)})"


def bound(sd: str, reliability: str = "reliability", confidence: str = "confidence") -> str:
    return f"XF_FATIGUE_LIMIT({TESTS},{reliability},{confidence},{sd})"


def analyse(book: Book) -> Analysis:
    _name_quantity(book)
    levels, runout = _tests(book)
    sheet = book.workings
    counted = sheet.model("Dixon and Mood", f"XF_STAIRCASE({TESTS})", "has_both")
    probit = sheet.model("Probit", f'XF_STAIRCASE({TESTS},"probit")', "has_both")
    in_order = f"AND({counted.found},NOT({counted.has('not_up_and_down')}))"
    sheet.let("is_staircase", in_order, "FALSE")
    sheet.let("by_counting", f"OR(is_staircase,NOT({probit.found}))", "FALSE")
    for label in ("mean", "sd"):
        sheet.let(f"{label}_found", f"IF(by_counting,{counted[label]},{probit[label]})")
    _next_level(sheet, levels, runout, counted)
    return Analysis(levels, runout, counted, probit)


def _name_quantity(book: Book) -> None:
    """Name `quantity`, and `quantity_title` with a capital: the user's word, or else the unit's."""
    sheet = book.workings
    bare = 'TRIM(SUBSTITUTE(SUBSTITUTE(LOWER(stress_unit),"amplitude",""),"range",""))'
    unit = sheet.let("bare_unit", f'IF({bare}="",{NONE},{bare})')
    by_unit = [
        (f"OR({','.join(f'{unit}={quoted(each)}' for each in units)})", quoted(word))
        for word, units in _UNITS_OF.items()
    ]
    stated = ('TRIM(measure)<>""', "LOWER(LEFT(TRIM(measure),1))&MID(TRIM(measure),2,99)")
    sheet.let("quantity", first_of(stated, *by_unit, otherwise='"stress"'), '"stress"')
    sheet.let("quantity_title", "UPPER(LEFT(quantity,1))&MID(quantity,2,99)")
    book.inputs.quantities["stress"] = "{quantity}"


def _tests(book: Book) -> tuple[Column, Column]:
    inputs = [
        book.column("stress", "Level tested", "positive", "stress"),
        book.column("runout", "Run-out", "runout"),
    ]
    book.inputs.table("the staircase", inputs, ROWS)
    book.inputs.explain(
        "One test a row, with its stress or load. Mark a test that was stopped unbroken with RO.",
        ordered=True,
    )
    sheet, given = book.workings, book.has("has_tests", "stress")
    headings = ("stress", "cycles", "runout")
    tests = sheet.table("Tests", f"XF_SN_POINTS({AS_LIVES})", given, headings, ROWS)
    levels, runout = tests.columns["stress"], tests.columns["runout"]
    sheet.let("is_read", tests.found, "FALSE")
    sheet.let("n_tests", f"COUNT({levels})")
    sheet.let("n_runouts", f"SUM({runout})")
    # Data that cannot be read goes on to the bound, whose refusal says why.
    alike = f"IF(is_read,OR(n_runouts=0,n_runouts=n_tests),{book.inputs.count('stress')}=1)"
    sheet.let("has_both", f"AND(has_tests,NOT({alike}))", "FALSE")
    return levels, runout


def _next_level(sheet: Workings, levels: Column, runout: Column, counted: Spill) -> None:
    """Until the first reversal, the last step is repeated."""
    last, before = f"INDEX({levels},n_tests)", f"INDEX({levels},n_tests-1)"
    onward = f"{last}+(2*INDEX({runout},n_tests)-1)*ABS({last}-{before})"
    sheet.let("onward", f"IF(n_tests>1,IF({last}={before},{NONE},{onward}),{NONE})")
    sheet.let("next_level", f"IF(has_both,{counted['next_stress']},IF(onward>0,onward,{NONE}))")
