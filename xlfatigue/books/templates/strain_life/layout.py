"""The report on strain-controlled tests: a design life, the constants, and the life at a notch."""

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import (
    BLANK,
    DASH,
    NONE,
    first_of,
    quoted,
    sentence,
    why,
)
from xlfatigue.books.templates.kit.ladder import Rung, objects
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.page import Page
from xlfatigue.books.templates.kit.report import by_pairs
from xlfatigue.books.templates.kit.workings import Spill
from xlfatigue.books.templates.spec import Setting
from xlfatigue.books.templates.strain_life import charts, notch
from xlfatigue.books.templates.strain_life.analysis import (
    CONSTANTS,
    Analysis,
    analyse,
    design_life,
    design_strain,
)
from xlfatigue.books.templates.strain_life.method import METHOD
from xlfatigue.core.design.auto.bound import LEAST_FAILURES

_LIVES = tuple(
    Setting(f"table_life_{at}", "", "positive", life)
    for at, life in enumerate((1e3, 1e4, 1e5, 2e6, 1e7), 1)
)
_DOUBTS = ("even_lives", "plastic_at_long_life", "tied_lives", "misses_test")
_DOUBTS_OF_CONSTANTS = ("unusual_exponents", "incompatible")
_WHY = (
    "The rows differ because a strain-life curve bends, and few tests cannot rule out a wider "
    "scatter or a longer tail. More tests near the strain of your design would close the gap."
)


def lay_out(book: Book) -> None:
    analysis = analyse(book)
    _open(book, analysis)
    book.settings(
        ("Young's modulus ({stress_unit})", ["modulus"], "In the unit of stress, such as 205000"),
        ("Quote the life at a strain of", ["at_strain"], "An amplitude, such as 0.004. Optional"),
        ("Quote the strain at (cycles)", ["at_cycles"], "Optional"),
        ("Least plastic strain fitted", ["least_plastic"], "Smaller ones are mostly error"),
        ("Notch: Kt", ["kt"], "Optional: the elastic stress concentration factor"),
        (
            "Its nominal amplitude, mean",
            ["nominal_amplitude", "nominal_mean"],
            "Stresses. Leave the mean blank unless it is tensile",
        ),
        shared=("reliability", "confidence"),
    )
    _ladder(book, analysis.check)
    charts.design_curve(book, analysis)
    book.report.add(_constants)
    _design_table(book)
    _details(book, analysis)
    book.explain(METHOD)


def _open(book: Book, analysis: Analysis) -> None:
    fit = analysis.fit
    at = "At a strain amplitude of {strain_used:#} ({percent:%}), "
    percent = "ROUND(strain_used,6)"
    bound = "with {confidence:%} confidence, at least {reliability:%} of parts outlast "
    median = (
        "half of all parts fail within {median_life:#} cycles. There is no design life, since "
        f"that takes {LEAST_FAILURES} failures."
    )
    answer = first_of(
        ("can_bound", sentence(at + bound + "{design_life:down} cycles.", percent=percent)),
        otherwise=sentence(at + median, percent=percent),
    )
    estimate = sentence(
        "The median life there is {median_life:#} cycles. Elastic and plastic strain are equal at "
        "{transition:#} cycles.",
        transition=fit["transition_cycles"],
    )
    at_notch, notch_cautions = notch.analyse(book.workings)
    findings = [first_of(("can_bound", estimate)), at_notch]
    no_median = sentence(
        "No result: the quoted {reason}.", reason=why("XF_STRAIN_LIFE(constants,strain_used)")
    )
    book.open_with(
        answer,
        result="design_life",
        prompts=[
            ("NOT(has_tests)", quoted("Paste strains, stresses and lives into the Data sheet.")),
            ("NOT(can_fit)", quoted("Enter Young's modulus under Settings.")),
            (fit.refused, sentence("No result: {reason}.", reason=fit.reason)),
            ("ISERROR(median_life)", no_median),
        ],
        findings=[f"IF(answered,{each},{BLANK})" for each in findings],
        cautions=[
            (f"AND(answered,{when})", words)
            for when, words in (*_cautions(analysis), *notch_cautions)
        ],
    )


def _cautions(analysis: Analysis) -> list[Case]:
    outside = sentence(
        "The strain quoted lies outside the tests, which run from {lowest:#} to {highest:#}."
    )
    tail = "The tests favour a Weibull tail, whose values are the last row of the table above."
    return [
        *map(analysis.fit.caution, (*_DOUBTS, *_DOUBTS_OF_CONSTANTS)),
        ("OR(strain_used<lowest,strain_used>highest)", outside),
        ("can_bound,favours_weibull", quoted(tail)),
    ]


def _ladder(book: Book, check: Spill) -> None:
    sheet = book.workings
    sheet.let("favours_weibull", check.has("weibull_tail"), "FALSE")
    bound = f"IF(can_bound,{design_strain('cycles_used')},{DASH})"
    sheet.let("design_strain", bound, DASH)

    def rung(assuming: str, model: str, objection: str) -> Rung:
        name = model.replace("+", "_")
        calls = {
            "life": design_life("strain_used", model),
            "strain": design_strain("cycles_used", model),
        }
        values = [
            sheet.let(f"{name}_{kind}", f"IF(AND(answered,can_bound),{call},{NONE})")
            for kind, call in calls.items()
        ]
        return Rung(assuming, values, objection, when=f"COUNT({','.join(values)})>0")

    bends = objects(check.has("contradicted"), "it bends, or its scatter changes")
    tail = objects("favours_weibull", "they favour a Weibull tail")
    smooth = "Any smooth curve, and scatter that changes"
    rungs = [
        rung("A straight line with one scatter (the usual method)", "basquin", bends),
        Rung(smooth, ["design_life", "design_strain"], tail, "TRUE", "can_bound"),
        rung("The same, with a Weibull tail", "auto+weibull", quoted("No")),
    ]
    more = quoted(f"Test until {LEAST_FAILURES} specimens have failed, or better 12 or more.")
    headings = ["Life at {strain_used:#}", "Strain at {cycles_used:#}"]
    book.report.ladder(headings, rungs, f"IF(can_bound,{quoted(_WHY)},{more})")


def _constants(page: Page) -> None:
    symbols, _, styles = zip(*CONSTANTS.values(), strict=True)
    page.table(
        ["Median constants", *symbols],
        [[sentence("In {stress_unit} and reversals"), *(f"fit_{row}" for row in CONSTANTS)]],
        ["label", *styles],
    )


def _design_table(book: Book) -> None:
    rows = by_pairs(
        lambda reliability, confidence: [
            f"IF(can_bound,{design_strain(life.name, shares=f'{reliability},{confidence}')},NA())"
            for life in _LIVES
        ]
    )
    note = sentence(
        "The tests lasted from {shortest:#} to {longest:#} cycles. Outside that, these values are "
        "extrapolated."
    )
    book.report.design_table("Strain amplitude at these cycles", _LIVES, rows, note=note)


def _details(book: Book, analysis: Analysis) -> None:
    page, fit = book.details, analysis.fit
    page.section("At {reliability:%} reliability and {confidence:%} confidence")
    remark = "In cycles, at a strain amplitude of {strain_used:#}"
    when = "AND(can_bound,ISNUMBER(median_life))"
    page.result("design_life", "Design life", design_life("strain_used"), when, remark)
    with page.only_if("answered"):
        remark = "The amplitude, at {cycles_used:#} cycles"
        page.figure("Design strain", "design_strain", remark, "lower", "design_strain")
        page.figure("Median life", "median_life", "By the constants", "number", "median_life")
    with page.only_if("has_fit"):
        page.section("Constants for a finite-element program: medians, in reversals")
        page.figure("E", "modulus", "Young's modulus, in {stress_unit}")
        for row, (symbol, meaning, style) in CONSTANTS.items():
            page.figure(symbol, f"fit_{row}", meaning, style, f"fit_{row}")
        for label, row, remark, style in (
            ("Compatible K′", "compatible_k", "σf′/εf′^n′, if a program derives it", "number"),
            ("Compatible n′", "compatible_n", "b/c, likewise", "precise"),
            ("Cyclic yield strength", "cyclic_yield", "At 0.2% plastic strain", "number"),
            ("Transition life", "transition", "In reversals", "number"),
            ("SD about the elastic line", "elastic_log10_sd", "Of log10 life", "fixed"),
            ("SD about the plastic line", "plastic_log10_sd", "Of log10 life", "fixed"),
        ):
            page.figure(label, fit[row], remark, style)
        page.note(fit.finding("elastic_only"))
    charts.life_lines(book, analysis)
    charts.cyclic_curve(book, analysis)
    notch.show(book)
