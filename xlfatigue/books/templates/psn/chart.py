"""Stress against life: the report's chart, and those on Details that share its axes."""

from collections.abc import Sequence
from dataclasses import replace

from xlfatigue.books.templates.kit import paper, scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Frame, Look, Series
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, first_of, quoted, sentence
from xlfatigue.books.templates.kit.paper import StressLife
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.kit.styles import BLUE, GREY, RED, TREND
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.books.templates.psn.analysis import Analysis
from xlfatigue.books.templates.psn.selection import SHOWN
from xlfatigue.books.templates.psn.series import OneSeries

LIFE_AXIS = scales.decades("Life ({life_unit})")
DRAWN = 60
"""The tests drawn of each series after the first. Every one slows the calculation."""
NEAR_TESTS = "end_of_axis"
"""Where the curves of Details end, so that they do not stretch the axis of the report's chart."""
_SERIES_POINTS = 13


def show_chart(
    book: Book, analysis: Analysis, others: Sequence[Series]
) -> tuple[Frame, list[Series]]:
    """Gives axes that hold the `others` too, and the tests' symbols on them."""
    sheet, tests = book.workings, analysis.tests
    furthest = "MAX(1.5*longest,IF(apart,0,N(median_life)))"
    sheet.let(NEAR_TESTS, f"MIN(furthest_drawn,10^ROUNDUP(LOG10({furthest}),0))")
    symbols = [*map(_symbols, analysis.series.each), tests.points[1]]
    usual = SHOWN.life(tests.levels, quoted("basquin"), Earlier.none)
    is_usual = f'AND({SHOWN.model}="basquin",NOT({Earlier.given}))'
    design = "Design curve, {reliability:%}/{confidence:%}"
    one_curve = [
        curve(
            tests,
            "Median",
            f"XF_SN_LIFE(curve,{tests.levels},0.5)",
            "NOT(apart)",
            "line",
            BLUE,
            NEAR_TESTS,
        ),
        curve(tests, design, SHOWN.life(tests.levels), "NOT(apart)", "bold", RED),
        curve(tests, "The usual method", usual, f"NOT(OR(apart,{is_usual}))", "dashed", GREY),
    ]
    main = [
        *one_curve,
        *(line for one in analysis.series.each for line in _lines(sheet, one)),
        *symbols,
        paper.marks(sheet, "Values quoted", _quoted(analysis), "stars"),
        paper.requirement(sheet, "required_life", "required_stress"),
    ]
    frame = book.frame(LIFE_AXIS, scales.ruled_log("{stress_axis}"), [*main, *others])
    title = first_of(
        ("apart", sentence("Median line (solid) and design curve (dashed) of each series")),
        otherwise=quoted("Tests, median and design curve"),
    )
    book.report.chart(frame.chart(f"{{{sheet.let('chart_title', title, BLANK)}}}", main))
    return frame, symbols


def curve(
    tests: StressLife,
    name: str,
    call: str,
    when: str,
    look: Look,
    colour: str,
    up_to: str = "furthest_drawn",
) -> Series:
    """`call` gives a life at each of the levels. It is drawn and named while `when` holds."""
    sheet = tests.sheet
    sheet.caption("Curve")
    lives = sheet.broadcast("life", tests.levels.rows, call, f"AND(is_read,{when})")
    drawn = sheet.up_to(up_to, lives)
    return Series(sentence(name), drawn, tests.levels, look, colour, optional=True)


def percentiles(tests: StressLife) -> list[Series]:
    return [
        curve(
            tests,
            f"P = {100 * share:g}%",
            f"XF_SN_LIFE(curve,{tests.levels},{share})",
            "TRUE",
            "line",
            colour,
            NEAR_TESTS,
        )
        for share, colour in zip(paper.SURVIVAL, TREND, strict=True)
    ]


def _symbols(one: OneSeries) -> Series:
    """With one series, the first is every failure."""
    stress, life, runout = one.points.columns.values()
    if one.at:
        stress, life = replace(stress, rows=DRAWN), replace(life, rows=DRAWN)
    name = f'IF(has_series,{one.name},"Failures")'
    only = None if one.at else (runout, 0)
    return Series(name, life, stress, *paper.SYMBOLS[one.at], only, optional=True)


def _lines(sheet: Workings, one: OneSeries) -> list[Series]:
    """Its median over the levels tested, and its design curve on to the value quoted."""
    tested, colour = one.points.columns["stress"], paper.SYMBOLS[one.at][1]
    sheet.caption(f"Lines of series {one.at + 1}")
    ends = sheet.column(
        "tested", 2, lambda at: f"IF({one.is_apart},{('MAX', 'MIN')[at]}({tested}),{NONE})"
    )
    line = f"10^{one.line['log10_a']}*{{}}^{one.line['slope']}"
    median = sheet.column("median", 2, lambda at: line.format(ends[at]))
    quoted_at = f"IF(by_strength,IF(ISNUMBER({one.strength}),{one.strength},{{}}),stress_used)"
    reach = sheet.column(
        "drawn",
        2,
        lambda at: f"{('MAX', 'MIN')[at]}(1*{ends[at]},{quoted_at.format(ends[at])})",
    )
    high, low, last = reach.fixed(), reach.fixed(1), _SERIES_POINTS - 1
    shares = sheet.constants("share of the way", [at / last for at in range(last + 1)])
    levels = sheet.column("stress", last + 1, lambda at: f"{high}*({low}/{high})^{shares[at]}")
    lives = sheet.broadcast("design life", levels.rows, one.tests.life(levels), one.is_apart)
    return [
        Series("", median, ends, "line", colour),
        Series("", sheet.up_to("furthest_drawn", lives), levels, "dashed", colour),
    ]


def _quoted(analysis: Analysis) -> list[tuple[str, str]]:
    """The life and the stress of each value in the answer."""

    def of_all(value: str) -> str:
        return f"IF(apart,{NONE},{value})"

    return [
        (of_all("life_quoted"), "stress_quoted"),
        ("cycles_used", of_all("strength_quoted")),
        *(
            (
                f"IF(by_strength,cycles_used,{one.life})",
                f"IF(by_strength,{one.strength},stress_used)",
            )
            for one in analysis.series.each
        ),
    ]
