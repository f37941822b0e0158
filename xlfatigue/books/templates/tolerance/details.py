"""For the one who checks: every bound of both groups, the tests behind them, and Ren's factors."""

from collections.abc import Callable, Sequence

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import quoted
from xlfatigue.books.templates.kit.page import COLUMNS
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.kit.workings import Spill
from xlfatigue.books.templates.tolerance.factors import show_factors
from xlfatigue.books.templates.tolerance.group import LAWS, Group
from xlfatigue.books.templates.tolerance.planning import show_plans

_CONFIDENCES = (0.5, 0.75, 0.9, 0.95, 0.975, 0.99)
_SHAPES = (1, 1.5, 2, 3, 4, 6)
Groups = tuple[Group, Group]


def show_details(book: Book, groups: Groups, comparison: Spill) -> None:
    _safe_lives(book, groups)
    _samples(book, groups)
    _sensitivity(book, groups)
    with book.details.only_if("COUNT(best_fit_p,best_fit_p_b)>0"):
        _tests_of_fit(book, groups)
    with book.details.only_if(comparison.found):
        _compared(book, comparison)
    with book.details.only_if(f"AND(has_lives,{Earlier.given})"):
        _borrowed(book, groups)
    show_plans(book, groups[0])
    show_factors(book, groups[0])


def _by_group(
    book: Book,
    groups: Groups,
    headings: Sequence[str],
    values: Callable[[Group], Sequence[str]],
    styles: Sequence[str],
) -> None:
    """A table with a row for each group that has lives."""
    page, (first, second), looks = book.details, groups, ["label", *styles]
    page.table(headings, [[first["name"], *values(first)]], looks, tall="\n" in "".join(headings))
    widths = [COLUMNS // len(headings)] * len(styles)
    with page.only_if(second["has_lives"]):
        page.cells([COLUMNS - sum(widths), *widths], [second["name"], *values(second)], looks)
        page.end_row()


def _safe_lives(book: Book, groups: Groups) -> None:
    page = book.details
    page.section("Safe life at {reliability:%} reliability and {confidence:%} confidence")
    for group in groups:
        given = group["has_lives"]
        with page.only_if(given):
            label = f"{{{group['name']}}}"
            page.result(group["safe_life"], label, group.safe_life(), given, "{life_unit}")
    with page.only_if("COUNT(lognormal_life,lognormal_life_b,rank_life,rank_life_b)>0"):
        _by_group(
            book,
            groups,
            ["From these tests alone", *LAWS.values(), "By rank", "Ruled out"],
            lambda group: [
                group[name] for name in ("lognormal_life", "weibull_life", "rank_life", "ruled_out")
            ],
            ["lower", "lower", "lower", "plain"],
        )


def _samples(book: Book, groups: Groups) -> None:
    book.details.section("The samples")
    _by_group(
        book,
        groups,
        [
            "Group",
            "Specimens",
            "Run-outs",
            "Mean of\nlog10 life",
            "SD of\nlog10 life",
            "Weibull\nshape",
            "Weibull\nscale",
        ],
        lambda group: [
            *(group.tally[label] for label in ("n", "runouts")),
            *(group.fits["lognormal"][label] for label in ("log10_mean", "log10_sd")),
            *(group.fits["weibull"][label] for label in ("shape", "scale")),
        ],
        ["count", "count", "precise", "precise", "fixed", "lower"],
    )


def _tests_of_fit(book: Book, groups: Groups) -> None:
    page = book.details
    page.section("Tests of fit")
    rows = {"fit_p": "smooth test", "ad_p": "A-D test"}
    _by_group(
        book,
        groups,
        ["Group", *(f"{law},\n{test}" for test in rows.values() for law in LAWS.values())],
        lambda group: [f"1*{test[row]}" for row in rows for test in group.tests.values()],
        ["p"] * 4,
    )
    note = (
        "A p-value under 0.05 speaks against the distribution. The report goes by the smooth test, "
        "which needs three failures. Anderson and Darling's (A-D) takes no run-outs."
    )
    page.note(quoted(note), 2)


def _sensitivity(book: Book, groups: Groups) -> None:
    page, sheet = book.details, book.workings

    def lives(group: Group, call: str) -> list[str]:
        column = sheet.broadcast(group["life"], len(_SHAPES), call, group["has_lives"])
        return [f"1*{column[at]}" for at in range(column.rows)]

    page.section("Safe life ({life_unit}) at {reliability:%} reliability, by confidence")
    sheet.caption("By confidence")
    levels = str(sheet.constants("confidence", _CONFIDENCES))
    headings = ["Confidence", *(f"{100 * each:g}%" for each in _CONFIDENCES)]
    _by_group(
        book, groups, headings, lambda g: lives(g, g.life_at("reliability", levels)), ["lower"] * 6
    )

    page.section("Safe life ({life_unit}) if the Weibull shape is known")
    sheet.caption("By shape")
    shapes = str(sheet.constants("shape", _SHAPES))
    headings = ["Shape", *(f"{each:g}" for each in _SHAPES)]
    _by_group(book, groups, headings, lambda g: lives(g, g.weibayes(shape=shapes)), ["lower"] * 6)
    page.note(quoted("A shape must come from earlier tests of the same failure mode."))


def _compared(book: Book, comparison: Spill) -> None:
    page = book.details
    page.section("The groups compared")
    for label, row, remark, style in (
        (
            "Ratio of medians",
            "median_ratio",
            "{name_b} over {name}, if both are lognormal",
            "fixed",
        ),
        (
            "Its lower limit",
            "ratio_low",
            "Of the two-sided 95% interval, with one scatter",
            "lower",
        ),
        ("Its upper limit", "ratio_high", "", "upper"),
        ("t test, p", "t_p", "Under 0.05: the medians differ, if the scatter is the same", "p"),
        ("F test, p", "f_p", "Under 0.05: the scatter differs", "p"),
        ("Welch's t test, p", "welch_p", "For medians where the scatter differs; no run-outs", "p"),
        ("Log-rank test, p", "logrank_p", "Under 0.05: the lives differ, whatever their law", "p"),
    ):
        page.figure(label, f"1*{comparison[row]}", remark, style)


def _borrowed(book: Book, groups: Groups) -> None:
    book.details.section("Safe life ({life_unit}) with the earlier SD of {earlier_sd:#}")
    _by_group(
        book,
        groups,
        ["Group", "Its own SD", *LAWS.values(), "Answer, if\n25% wider"],
        lambda group: [
            group.fits["lognormal"]["log10_sd"],
            *(group[f"{law}_life_borrowed"] for law in LAWS),
            group["wider_life"],
        ],
        ["precise", "lower", "lower", "lower"],
    )
