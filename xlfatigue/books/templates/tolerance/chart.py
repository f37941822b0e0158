"""The probability plot: each group's tests, its fitted line, and its bound down to the answer."""

from dataclasses import replace

from xlfatigue.books.templates.kit import paper, scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Look, Series
from xlfatigue.books.templates.kit.formulas import NONE, quoted, sentence
from xlfatigue.books.templates.kit.styles import BLUE, ORANGE
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.books.templates.tolerance.group import BY_RANK_WORDS, Group

_BOUND_POINTS = 8
_APART = 0.9
"""Run-outs closer than this ratio would be drawn over each other."""
_LOWEST = scales.PAPER_EDGES[0]


def show_chart(book: Book, groups: tuple[Group, Group]) -> None:
    sheet = book.workings
    sheet.let("least_drawn", f"MAX(1-reliability,{_LOWEST})")
    sheet.let("risk_drawn", f"IF(1-reliability<{_LOWEST},{NONE},1-reliability)")
    sheet.caption("Reliabilities of the bound")
    failed = sheet.column(
        "failed", _BOUND_POINTS, lambda at: f"0.5*(2*least_drawn)^({at}/{_BOUND_POINTS - 1})"
    )
    survive = sheet.column("survive", _BOUND_POINTS, lambda at: f"1-{failed[at]}")
    series = []
    looks: tuple[tuple[Look, str], ...] = (("points", BLUE), ("squares", ORANGE))
    for group, (look, colour) in zip(groups, looks, strict=True):
        is_second, points = bool(group.suffix), _failures(sheet, group, look, colour)
        is_fitted = f"AND(ISNUMBER({group['safe_life']}),{group['basis']}<>{BY_RANK_WORDS})"
        when = sheet.let(group["has_curve"], is_fitted, "FALSE")
        call = group.life_at(str(survive), "confidence")
        bound = sheet.broadcast("bound", _BOUND_POINTS, call, when)
        name = sentence("Bound at {confidence:%} confidence")
        alone = (
            f"IF({group.tally['n']}*{group.tally['failures']}=1,{group.tally['shortest']},{NONE})"
        )
        series += [
            _fitted(sheet, group, points, "" if is_second else quoted("Best estimate")),
            Series("" if is_second else name, bound, failed, "bold", colour),
            points,
            paper.marks(sheet, f"{{{group['name']}}}", [(alone, "0.5")], look, colour),
            _runouts(sheet, group, points),
        ]
    series += [
        paper.marks(sheet, "Safe life", [(each["safe_life"], "risk_drawn") for each in groups]),
        paper.requirement(sheet, "required_life", "risk_drawn"),
    ]
    up = scales.probability('law="Weibull"')
    title = "Lives on {law} probability paper"
    book.report.chart(book.plot(title, scales.decades("Life ({life_unit})"), up, series))


def _failures(sheet: Workings, group: Group, look: Look, colour: str) -> Series:
    life, runout, count = (group[f"kept_{each}"] for each in ("life", "runout", "count"))
    arguments = f'{life},law,{runout},"mean","mle",{count}'
    points = paper.ranked(sheet, f"Plot, {life}", arguments, group["has_lives"], "", look, colour)
    sheet.let(group["sooner"], f"SUMPRODUCT(--({points.x}<1*{group['safe_life']}))", "0")
    return replace(points, name=group["name"], optional=True)


def _fitted(sheet: Workings, group: Group, points: Series, name: str) -> Series:
    """From the reliability asked for, up to the last failure."""
    sheet.caption("Fitted line")
    ends = f"MAX(MIN(least_drawn,{points.y}),{_LOWEST})", f"MAX(least_drawn,{points.y})"
    failed = sheet.column("failed", 2, lambda at: ends[at])
    lives = sheet.column("life", 2, lambda at: group.quantile(f"1-{failed[at]}", "law"))
    return Series(name, lives, failed, "dashed", points.colour)


def _runouts(sheet: Workings, group: Group, points: Series) -> Series:
    """The first and the last to be stopped. Each stands level with the last failure before it."""
    tally = group.tally
    sheet.caption("Run-outs")
    first, last = (f"1*{tally[label]}" for label in ("shortest_runout", "longest_runout"))
    ends = last, f"IF({first}<{_APART}*{last},{first},{NONE})"
    lives = sheet.column("life", 2, lambda at: ends[at])
    before = sheet.column(
        "failed before", 2, lambda at: f"SUMPRODUCT(--({points.x}<=1*{lives[at]}))"
    )
    level = sheet.column(
        "level",
        2,
        lambda at: (
            f"MAX(IF({before[at]}>0,INDEX({points.y},{before[at]}),1/({tally['n']}+1)),{_LOWEST})"
        ),
    )
    name = sentence("{n} unbroken", n=tally["runouts"])
    return Series(name, lives, level, "runouts", points.colour, optional=True)
