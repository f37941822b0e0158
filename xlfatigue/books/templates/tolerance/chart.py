"""The probability plot: each group's tests, its fitted line, and its bound down to the answer."""

from xlfatigue.books.templates.kit import paper, scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Look, Series
from xlfatigue.books.templates.kit.formulas import NONE, quoted, sentence
from xlfatigue.books.templates.kit.styles import BLUE, ORANGE
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.books.templates.tolerance.group import Group

_BOUND_POINTS = 8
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
        name, is_second = group["name"], bool(group.suffix)
        points = _failures(sheet, group, look, colour)
        fitted = paper.fitted_line(
            sheet,
            "",
            lambda p, group=group: group.quantile(f"1-{p}", "law"),
            colour,  # type: ignore[misc]
        )
        call = group.life_at(str(survive), "confidence")
        is_fitted = f"AND(ISNUMBER({group['safe_life']}),NOT({group['by_passes']}))"
        when = sheet.let(group["has_curve"], is_fitted, "FALSE")
        bound = sheet.broadcast("bound", _BOUND_POINTS, call, when)
        series += [
            Series(name, points.x, points.y, look, colour, optional=is_second),
            Series(f'{name}&", fitted"', fitted.x, fitted.y, "dashed", colour, optional=True),
            Series(f'{name}&", bound"', bound, failed, "bold", colour, optional=True),
            _runouts(sheet, group, points, colour),
        ]
    series += [
        paper.marks(sheet, "Safe life", [(each["safe_life"], "risk_drawn") for each in groups]),
        paper.requirement(sheet, "required_life", "risk_drawn"),
    ]
    up = scales.probability('law="Weibull"')
    title = "Lives on {law} paper, with the bound at {confidence:%} confidence"
    book.report.chart(book.plot(title, scales.decades("Life ({life_unit})"), up, series))


def _failures(sheet: Workings, group: Group, look: Look, colour: str) -> Series:
    life, runout, count = (group[f"kept_{each}"] for each in ("life", "runout", "count"))
    arguments = f'{life},law,{runout},"mean","mle",{count}'
    points = paper.ranked(sheet, f"Plot, {life}", arguments, group["has_lives"], "", look, colour)
    sheet.let(group["sooner"], f"SUMPRODUCT(--({points.x}<1*{group['safe_life']}))", "0")
    return points


def _runouts(sheet: Workings, group: Group, points: Series, colour: str) -> Series:
    """The first and the last to be stopped. Each stands level with the last failure before it."""
    tally = group.tally
    sheet.caption("Run-outs")
    ends = ("longest_runout", "shortest_runout")
    lives = sheet.column("life", 2, lambda at: f"1*{tally[ends[at]]}")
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
    name = sentence(
        "{name}, {n} unbroken{ends}",
        name=group["name"],
        n=tally["runouts"],
        ends=f'IF({lives.fixed()}={lives.fixed(1)},"",{quoted(" (first and last)")})',
    )
    return Series(name, lives, level, "runouts", colour, optional=True)
