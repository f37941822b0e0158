"""Series that several templates put on probability paper or on S-N axes."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Look, Series
from xlfatigue.books.templates.kit.formulas import NONE, quoted, sentence
from xlfatigue.books.templates.kit.inputs import Input
from xlfatigue.books.templates.kit.styles import (
    BLUE,
    GREEN,
    GREY,
    INK,
    MAGENTA,
    ORANGE,
    PURPLE,
    RED,
)
from xlfatigue.books.templates.kit.workings import Column, Spill, Workings

ROWS = 500
SURVIVAL = (0.5, 0.95, 0.99, 0.999)
_LINE_ENDS = (0.001, 0.999)
"""The probabilities of failure between which a fitted line is drawn."""
_CURVE_POINTS = 25
_LEVELS_SHOWN = 20
_LEVEL_COLUMNS = {
    "stress": ("Stress ({stress_unit})", "label"),
    "n": ("Tests", "count"),
    "failures": ("Failures", "count"),
    "runouts": ("Run-outs", "count"),
    "log10_mean": ("Mean of log10", "precise"),
    "log10_sd": ("SD of log10", "precise"),
    "median_life": ("Median life", "number"),
}
_FURTHEST = 30
"""A curve that nears a fatigue limit is drawn to this many times the longest test."""
TESTS = "kept_stress,kept_life"
"""The first arguments of every S-N function."""
SYMBOLS: tuple[tuple[Look, str], ...] = (
    ("points", INK),
    ("squares", BLUE),
    ("triangles", ORANGE),
    ("diamonds", GREEN),
    ("crosses", PURPLE),
    ("pluses", GREY),
)
"""For up to six series of tests, which must differ on a page printed in grey."""


def ranked(
    sheet: Workings, caption: str, arguments: str, when: str, name: str, look: Look, colour: str
) -> Series:
    """The failures at their mean ranks. `arguments` are those of XF_PROB_PLOT."""
    headings = ("value", "probability", "x", "y", "y_fit")
    plot = sheet.table(caption, f"XF_PROB_PLOT({arguments})", when, headings, ROWS).columns
    return Series(name, plot["value"], plot["probability"], look, colour)


def fitted_line(sheet: Workings, name: str, life: Callable[[str], str], colour: str) -> Series:
    """A distribution on its own paper. `life` takes the cell of a probability of failure."""
    sheet.caption("Fitted line")
    failed = sheet.constants("probability", _LINE_ENDS)
    lives = sheet.column("life", 2, lambda at: life(failed[at]))
    return Series(quoted(name), lives, failed, "line", colour)


def marks(
    sheet: Workings,
    name: str,
    points: Sequence[tuple[str, str]],
    look: Look = "diamonds",
    colour: str = RED,
) -> Series:
    """Single points, such as the values quoted. One is drawn if both its formulas give numbers."""
    sheet.caption("Marks")

    def column(side: int) -> Column:
        def cell(at: int) -> str:
            x, y = points[at]
            return f"IF(AND(ISNUMBER({x}),ISNUMBER({y})),{points[at][side]},{NONE})"

        return sheet.column(("across", "up")[side], len(points), cell)

    return Series(sentence(name), column(0), column(1), look, colour, optional=True)


def requirement(sheet: Workings, across: str, up: str) -> Series:
    """The user's own requirement, such as a life at a stress, if both are given."""
    return marks(sheet, "Requirement", [(across, up)], "stars", GREEN)


@dataclass(frozen=True)
class StressLife:
    """The tests as the functions read them, their markers, and stresses to draw curves at."""

    sheet: Workings
    stress: Column
    runout: Column
    points: tuple[Series, Series]
    levels: Column

    def unmarked_runouts(self) -> tuple[str, str]:
        """The caution for failures that share the longest life, as only stopped tests do."""
        life = self.points[0].x
        self.sheet.let("tied", f"SUMPRODUCT(--({life}=longest),--({self.runout}=0))", "0")
        words = (
            "{tied} tests share the longest life, {longest:#}, and count as failures: if they "
            "were stopped, mark them."
        )
        return "AND(answered,tied>1)", sentence(words)


def stress_life_tests(
    book: Book, heading: str, *more: Input, lives: Sequence[str] = ()
) -> StressLife:
    """Take the columns stress, life and runout. Names has_tests, lowest, highest and longest.

    `heading` is that of the stresses. Curves run on to each of `lives` that is a number.
    """
    inputs = [
        book.column("stress", heading, "positive", "stress"),
        book.column("life", "Life", "life", "life"),
        book.column("runout", "Run-out", "runout"),
    ]
    book.inputs.table("the S-N tests", [*inputs, *more], ROWS)
    sheet, given = book.workings, book.has("has_tests", "stress", "life")
    call, headings = f"XF_SN_POINTS({TESTS},kept_runout)", ("stress", "cycles", "runout")
    stress, life, runout = sheet.table("Tests", call, given, headings, ROWS).columns.values()
    low, high = sheet.let("lowest", f"MIN({stress})"), sheet.let("highest", f"MAX({stress})")
    sheet.let("longest", f"MAX({life})")

    far = [f"{_FURTHEST}*longest", *(f"IFERROR(1.001*N({each}),0)" for each in lives)]
    sheet.let("furthest_drawn", f"MAX({','.join(far)})")
    levels = curve_stresses(sheet, low, high, ())
    label = f'"Run-outs ("&SUM({runout})&")"'
    points = (
        Series(quoted("Failures"), life, stress, "points", INK, (runout, 0)),
        Series(label, life, stress, "runouts", MAGENTA, (runout, 1), optional=True),
    )
    return StressLife(sheet, stress, runout, points, levels)


def curve_stresses(sheet: Workings, low: str, high: str, reach: Sequence[str]) -> Column:
    """Stresses from the highest down, in even ratios and at each of `reach`."""
    sheet.caption("Stresses for the curves")
    if reach:
        quoted_at = sheet.column(
            "quoted", len(reach), lambda at: f"IF(N({reach[at]})>0,{reach[at]},{NONE})"
        )
        low = sheet.let("lowest_drawn", f"MIN({low},{quoted_at})")
        high = sheet.let("highest_drawn", f"MAX({high},{quoted_at})")

    number = sheet.constants("number", range(_CURVE_POINTS + len(reach)))

    def stress(at: int) -> str:
        if at < _CURVE_POINTS:
            return f"{high}*({low}/{high})^({number[at]}/{_CURVE_POINTS - 1})"
        return (
            f"IF(ISNUMBER({quoted_at[at - _CURVE_POINTS]}),{quoted_at[at - _CURVE_POINTS]},1*{low})"
        )

    levels = sheet.column("stress", _CURVE_POINTS + len(reach), stress)
    if not reach:
        return levels
    return sheet.column(
        "in order", levels.rows, lambda at: f"SMALL({levels},{levels.rows}-{number[at]})"
    )


def level_statistics(book: Book) -> Spill:
    call = f"XF_SN_LEVELS({TESTS},kept_runout)"
    return book.workings.table("Levels", call, "has_tests", list(_LEVEL_COLUMNS), ROWS)


def show_levels(book: Book, title: str, levels: Spill) -> None:
    book.details.section(title)
    book.details.excerpt(levels, _LEVEL_COLUMNS, _LEVELS_SHOWN)
