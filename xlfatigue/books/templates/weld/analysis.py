"""The line of each rule, the curve of the class, and each test set against them."""

from dataclasses import dataclass

from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, quoted
from xlfatigue.books.templates.kit.paper import TESTS, StressLife
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.kit.workings import Column, Spill, Workings
from xlfatigue.books.templates.weld import RULES, TEMPLATE

BASES = {
    "en1993": (0.95, "75% confidence"),
    "en1990": (0.95, "prediction bound"),
    "iiw": (0.95, "75% confidence"),
    "iiw_long": (0.95, "75% on mean and SD"),
    "dnv": (0.977, "75% confidence"),
}
"""The survival and the confidence that each rule names."""
_MPA = ("MPa", "MPa range", "N/mm2", "N/mm²", "N/mm^2", "MN/m2", "MN/m²")
_SHEAR = 5
TESTS_SHOWN = 40


@dataclass(frozen=True)
class Analysis:
    """`chosen` is the answer's fit, and `alone` the same rule with no earlier scatter."""

    tests: StressLife
    earlier: Earlier
    by_rule: dict[str, Spill]
    chosen: Spill
    alone: Spill
    wider: Spill
    curve: Spill
    rows: Spill


def analyse(book: Book) -> Analysis:
    tests = paper.stress_life_tests(book, "Stress range")
    book.inputs.explain(
        "One test a row. Give the stress RANGE: double an amplitude. Mark a test that was stopped "
        "unbroken with RO."
    )
    sheet, earlier = book.workings, Earlier(book)

    def fit(caption: str, rule: str, scatter: str, when: str = "has_tests") -> Spill:
        call = f"XF_SN_CHARACTERISTIC({TESTS},slope,{rule},kept_runout,2000000,{scatter})"
        return sheet.model(caption, call, when)

    by_rule = {rule: fit(name, quoted(rule), earlier.argument) for rule, name in RULES.items()}
    chosen = sheet.named("report", fit("Chosen rule", "rule_code", earlier.argument))
    alone = fit("With no earlier scatter", "rule_code", earlier.none)
    wider = fit("With more scatter", "rule_code", earlier.wider, f"AND(has_tests,{earlier.given})")
    sheet.let("fixed_slope", "ABS(slope)")
    curve = _class_curve(sheet, chosen)
    rows = _test_rows(sheet, tests, curve)
    return Analysis(tests, earlier, by_rule, chosen, alone, wider, curve, rows)


def range_at(fit: Spill, life: str, line: str = "log10_c") -> str:
    return f"(10^{fit[line]}/{life})^(1/fixed_slope)"


def life_at(fit: Spill, stress: str) -> str:
    return f"10^{fit['log10_c']}/{stress}^fixed_slope"


def _class_curve(sheet: Workings, chosen: Spill) -> Spill:
    """Classes are of normal stress in MPa, so other data gets none."""
    unstated = f'OR(stress_unit="",stress_unit="{TEMPLATE.units["stress"]}")'
    sheet.let("unit_unstated", unstated, "TRUE")
    spellings = ",".join(f"TRIM(stress_unit)={quoted(each)}" for each in _MPA)
    sheet.let("in_mpa", f"OR(unit_unstated,{spellings})", "FALSE")
    sheet.let("classed", f"AND(in_mpa,fixed_slope<{_SHEAR})", "FALSE")
    sheet.let("class_found", f"IF(classed,{chosen['class']},{NONE})")
    sheet.let("class_standard", chosen["class_standard"])
    sheet.let("class_drawn", 'IF(detail_class="",class_found,detail_class)')
    drawn = sheet.let("has_class", f"AND(answered,in_mpa,class_drawn<>{NONE})", "FALSE")
    call = "XF_SN_STANDARD(class_standard,class_drawn)"
    return sheet.named("curve", sheet.model("Curve of the class", call, drawn))


def _test_rows(sheet: Workings, tests: StressLife, curve: Spill) -> Spill:
    stress, life, runout = tests.stress, tests.points[0].x, tests.runout
    sheet.caption("Test by test")

    def column(heading: str, pattern: str, **more: Column) -> Column:
        """`pattern` names the cells of one row."""
        known = {"stress": stress, "life": life, "runout": runout, **more}
        return sheet.column(
            heading,
            paper.ROWS,
            lambda at: pattern.format(**{name: each[at] for name, each in known.items()}),
        )

    call = f"XF_SN_LIFE(curve,{stress},0.5)"
    allowed = sheet.broadcast("life of the class", paper.ROWS, call, curve.found)
    columns = {
        "outcome": sheet.column(
            "outcome", TESTS_SHOWN, lambda at: f'CHOOSE({runout[at]}+1,"Failure","Run-out")'
        ),
        "stress": stress,
        "life": life,
        "strength": column(
            "range at 2 million",
            f"IF({{runout}}=0,{{stress}}*({{life}}/2000000)^(1/fixed_slope),{NONE})",
        ),
        "ratio": column("over the class's", "{life}/{allowed}", allowed=allowed),
    }
    sheet.let("under_class", f'COUNTIFS({columns["ratio"]},"<1",{runout},0)', "0")
    return Spill("", "", "has_tests", BLANK, columns)
