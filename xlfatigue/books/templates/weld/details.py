"""For the one who checks: the rules side by side, the line, the scatter and each test."""

from xlfatigue.books.templates.kit import paper, scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, DASH, NONE, quoted
from xlfatigue.books.templates.kit.page import Content, Page
from xlfatigue.books.templates.kit.styles import BLUE, INK
from xlfatigue.books.templates.kit.workings import Spill
from xlfatigue.books.templates.weld import RULES
from xlfatigue.books.templates.weld.analysis import BASES, TESTS_SHOWN, Analysis

_TEST_COLUMNS = {
    "outcome": ("Outcome", "label"),
    "stress": ("Range ({stress_unit})", "typed"),
    "life": ("Life ({life_unit})", "typed"),
    "strength": ("Range at 2E6", "number"),
    "ratio": ("Life / class life", "fixed"),
}


def show_details(book: Book, analysis: Analysis) -> None:
    page, chosen = book.details, analysis.chosen
    page.section("Characteristic stress range at 2 million cycles")
    strength, when = chosen.feeding(chosen["strength"]), "AND(has_tests,in_right_units)"
    page.result("strength", "By {rule_words}", strength, when, "{stress_unit}, as a range")
    with page.only_if("answered"):
        _by_rule(page, analysis.by_rule)
        _line(page, chosen)
    _scatter(book, analysis)
    with page.only_if("answered"):
        page.section(
            "The tests, moved to 2 million cycles and set against the class", new_page=True
        )
        page.excerpt(analysis.rows, _TEST_COLUMNS, TESTS_SHOWN)


def _by_rule(page: Page, fits: dict[str, Spill]) -> None:
    page.section("The rules side by side")
    rows: list[list[Content]] = [
        [
            quoted(RULES[rule]),
            BASES[rule][0],
            quoted(BASES[rule][1]),
            fit["k"],
            fit["strength"],
            f"IF(AND(classed,{fit['class']}<>{NONE}),{fit['class']},{DASH})",
        ]
        for rule, fit in fits.items()
    ]
    page.table(
        ["By the formula of", "Survival", "Bound", "k", "Range ({stress_unit})", "Class"],
        rows,
        ["label", "share", "plain", "fixed", "lower", "plain"],
    )
    page.note(quoted("A report should name its rule, since they differ in k."))


def _line(page: Page, chosen: Spill) -> None:
    page.section("The line log10 N = log10 C − m·log10 Δσ")
    page.figure("Mean log10 C", chosen["log10_c_mean"], "For ranges in {stress_unit}", "precise")
    page.figure("SD of log10 C", chosen["log10_sd"], "Also that of log10 N", "precise")
    lower = f"INT(10000*{chosen['log10_c']})/10000"
    page.figure("Characteristic log10 C", lower, "The mean less k SD, rounded down", "precise")
    page.figure("The tests' own slope", f"-{chosen['free_slope']}", "By least squares", "fixed")
    remark = "Under 0.05, the tests reject the fixed slope"
    page.figure("p of the fixed slope", f"1*{chosen['slope_p']}", remark, "p")


def _scatter(book: Book, analysis: Analysis) -> None:
    sheet, chosen = book.workings, analysis.chosen
    sheet.caption("Lives at the mean strength")
    strengths = analysis.rows.columns["strength"]
    sheet.let("mean_strength", chosen["mean_strength"])
    moved = sheet.column(
        "life",
        paper.ROWS,
        lambda at: f"IFERROR(2000000*({strengths[at]}/mean_strength)^fixed_slope,{BLANK})",
    )
    arguments = f'{moved},"lognormal"'
    points = paper.ranked(sheet, "Plot", arguments, chosen.found, quoted("Failures"), "points", INK)
    fitted = paper.fitted_line(
        sheet, "Lognormal fit", lambda p: f"2000000*10^(NORMSINV({p})*{chosen['log10_sd']})", BLUE
    )
    book.chart(
        "Are the lives lognormal? All moved along the slope to {mean_strength:#} {stress_unit}",
        scales.decades("Life ({life_unit})"),
        scales.probability(),
        [points, fitted],
    )
