"""For the one who checks: the mean and SD by both methods, and the tests by level."""

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, DASH, first_of, quoted, sentence
from xlfatigue.books.templates.kit.paper import ROWS
from xlfatigue.books.templates.staircase.analysis import AS_LIVES, Analysis, bound

_LEVEL_COLUMNS = {
    "stress": ("{quantity_title} ({stress_unit})", "label"),
    "n": ("Tests", "count"),
    "failures": ("Failures", "count"),
    "runouts": ("Run-outs", "count"),
}
_LEVELS_SHOWN = 20


def show_details(book: Book, analysis: Analysis) -> None:
    page = book.details
    page.section("Fatigue limit")
    page.result("fatigue_limit", "Lower bound", bound("sd"), "has_both", "{stress_unit}")
    with page.only_if("has_both"):
        _estimates(book, analysis)
    headings = (*_LEVEL_COLUMNS, "log10_mean", "log10_sd", "median_life")
    levels = book.workings.table("Levels", f"XF_SN_LEVELS({AS_LIVES})", "is_read", headings, ROWS)
    with page.only_if("is_read"):
        page.section("The tests by level")
        page.excerpt(levels, _LEVEL_COLUMNS, _LEVELS_SHOWN)


def _estimates(book: Book, analysis: Analysis) -> None:
    page, counted, probit = book.details, analysis.counted, analysis.probit
    page.section("Mean and SD of the endurable {quantity}")
    page.table(
        ["In {stress_unit}", "Mean", "SD", "Error of mean", "Error of SD", "Step"],
        [
            [quoted("Dixon and Mood"), counted["mean"], counted["sd"], DASH, DASH, counted["step"]],
            [
                quoted("Probit, by maximum likelihood"),
                *(probit[label] for label in ("mean", "sd", "mean_se", "sd_se")),
                DASH,
            ],
        ],
        ["label", *["number"] * 5],
    )
    for name, fit in (("Dixon and Mood", counted), ("probit", probit)):
        refusal = sentence(f"No result by {name}: {{reason}}.", reason=fit.reason)
        remark = sentence(f"By {name}: {{note}}", note=fit.notes)
        page.note(first_of((fit.refused, refusal), (f"{fit.notes}<>{BLANK}", remark)), 2)
