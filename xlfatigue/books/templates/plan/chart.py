"""What more specimens buy: each plan's design life, were it smaller or larger."""

from collections.abc import Sequence

from xlfatigue.books.templates.kit import paper, scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, quoted
from xlfatigue.books.templates.kit.styles import BLUE, GREEN, GREY, INK, MAGENTA, ORANGE
from xlfatigue.books.templates.kit.workings import Column, Workings
from xlfatigue.books.templates.plan import LEVELS
from xlfatigue.books.templates.plan.analysis import Plan, name_curve, scored, straight_line

_SIZES = (0.5, 0.75, 1, 1.5, 2, 3)
"""Multiples of the specimens at each level, which are then rounded."""
_AS_PLANNED = _SIZES.index(1)


def draw(book: Book, plans: Sequence[Plan]) -> None:
    sheet = book.workings
    # Only the shape of a line is taken from this curve, and that hardly depends on its constants.
    sd = "IF(has_fit,IF(has_earlier,earlier_sd,0.2),guess_sd)"
    name_curve(sheet, "scaling_curve", straight_line("required_stress", "1E6", "20", sd))
    sheet.caption("Levels")
    levels = sheet.column("stress", LEVELS, lambda at: _above_zero("level", at))
    levels = sheet.without_filler(levels)
    lines = [
        Series(quoted(f"Plan {plan.number}"), *_scaled(sheet, plan, levels), "line", colour)
        for plan, colour in zip(plans, (BLUE, ORANGE, MAGENTA), strict=True)
    ]
    sheet.caption("Lines")
    most = f"MAX({','.join(str(each.x) for each in lines)})"
    ends = sheet.column("specimens", 2, lambda at: f"IF(answered,{at}*{most},{NONE})")
    true = sheet.column("true", 2, lambda at: "1*true_life")
    needed = sheet.column("required", 2, lambda at: f"IF(N(required_life)>0,required_life,{NONE})")
    planned = [(f"1*{plan.score['n']}", plan.life) for plan in plans]
    series = [
        Series(quoted("True life"), ends, true, "dashed", GREY),
        Series(quoted("Required"), ends, needed, "line", GREEN, optional=True),
        *lines,
        paper.marks(sheet, "As planned", planned, "diamonds", INK),
    ]
    across = scales.linear("Specimens, shared among the levels as in the plan", from_zero=True)
    up = scales.linear("Design life to expect (cycles)", from_zero=True)
    book.report.chart(book.plot("What more specimens buy", across, up, series))


def _above_zero(column: str, at: int) -> str:
    cell = f"INDEX({column},{at + 2})"
    return f"IF(N({cell})>0,{cell},{NONE})"


def _scaled(sheet: Workings, plan: Plan, levels: Column) -> tuple[Column, Column]:
    """The specimens and the design life at each of `_SIZES`.

    Simulating each would be slow. So the logarithm of the plan's own design ratio is scaled as
    that of the exact one is, for a straight line with no test stopped.
    """
    sheet.caption(f"Plan {plan.number}, smaller and larger")

    def specimens(size: float) -> Column:
        def count(at: int) -> str:
            given = _above_zero(f"plan_{plan.number}", at)
            return f"IFERROR(MAX(1,ROUND({size:g}*{given},0)),{BLANK})"

        return sheet.column(f"× {size:g}", LEVELS, count)

    counts = [specimens(size) for size in _SIZES]

    def exact(at: int) -> str:
        call = scored("scaling_curve", levels, counts[at], "0", quoted("basquin"))
        return f'IF(ISNUMBER({plan.life}),LN(VLOOKUP("design_ratio",{call},2,FALSE)),{NONE})'

    losses = sheet.column("ln of the exact ratio", len(_SIZES), exact)
    own = losses.fixed(_AS_PLANNED)
    ratio = f"({plan.life}/true_life)"
    scales_well = [f"AND(N({losses[at]})<0,N({own})<0,{ratio}<1)" for at in range(len(_SIZES))]
    return (
        sheet.column(
            "specimens",
            len(_SIZES),
            lambda at: f"IF({scales_well[at]},SUM({counts[at]}),1*{plan.score['n']})",
        ),
        sheet.column(
            "design life",
            len(_SIZES),
            lambda at: f"true_life*{ratio}^IF({scales_well[at]},{losses[at]}/{own},1)",
        ),
    )
