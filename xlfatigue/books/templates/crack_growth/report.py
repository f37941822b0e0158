"""The parts of the page to sign: the ladder, the chart and the design table."""

from dataclasses import replace

from xlfatigue.books.templates.crack_growth.analysis import (
    DESIGN,
    INITIALS,
    MEDIAN,
    POINTS,
    Analysis,
    by_law,
)
from xlfatigue.books.templates.kit import scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Look, Series
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, first_of, quoted, rounded, sentence
from xlfatigue.books.templates.kit.ladder import Rung, objects
from xlfatigue.books.templates.kit.page import Page
from xlfatigue.books.templates.kit.report import by_pairs
from xlfatigue.books.templates.kit.styles import BLUE, GREEN, INK, ORANGE, RED
from xlfatigue.books.templates.kit.workings import Column

_TESTS_DRAWN = 100
_WHY = (
    ("single", "One specimen cannot show scatter. Test at least three for a bound."),
    (
        "law_is_out",
        "The rows differ because the law misses the cycles or the scatter that were measured "
        "between these lengths. More specimens would not mend that, so the answer uses no law.",
    ),
    (
        "TRUE",
        "The first row ignores that the specimens are few: more of them would close that gap. The "
        "last allows for a longer tail of fast cracks, which only many specimens can rule out.",
    ),
)


def ladder(book: Book, analysis: Analysis) -> None:
    sheet, growth = book.workings, analysis.growth
    sheet.caption("Lives as data")
    cycles, runout = (sheet.without_filler(analysis.lives.columns[c]) for c in ("cycles", "runout"))
    sheet.let("has_lives", f"AND(several,{analysis.lives.found})", "FALSE")
    for tail in ("lognormal", "weibull"):
        test = f'VLOOKUP("fit_p",XF_FIT_TEST({cycles},"{tail}",{runout}),2,FALSE)'
        sheet.let(f"{tail}_p", f"IF(has_lives,{test},{NONE})")
    weibull = f'XF_SAFE_LIFE({cycles},reliability,confidence,{runout},"weibull")'
    sheet.let("weibull_life", f"IF(has_lives,{weibull},{NONE})")
    # The law's own bound is shown even where the records contradict it, and is then refused.
    k = f"XF_TOL_K({growth['specimens']},reliability,confidence)"
    sheet.let("law_bound", f"median_life/10^({k}*{growth['log10_d_sd']})")
    sheet.let("law_bound_stands", f"ISNUMBER({by_law('initial_used', 'reliability,confidence')})")
    sheet.let("law_is_far", "ABS(LN(law_ratio))>LN(1.05)", "FALSE")
    sheet.let("law_is_out", "AND(scatters,OR(law_is_far,NOT(law_bound_stands)))", "FALSE")
    against_law = first_of(
        (
            "law_is_far",
            sentence("Yes: its median is {ratio} times theirs", ratio="ROUND(law_ratio,2)"),
        ),
        ("law_is_out", quoted("Yes: they do not bear it out")),
        (f'{growth["check_passed"]}="no"', quoted("Only at other lengths")),
        otherwise=quoted("No"),
    )

    def misfit(tail: str) -> str:
        return objects(f"1*{tail}_p<0.05", "they do not fit it")

    rungs = [
        Rung(
            "A power law, with exact constants (the usual method)",
            [by_law("initial_used", "reliability")],
            against_law,
            when="scatters",
        ),
        Rung(
            "That law, estimated from these specimens", ["law_bound"], against_law, when="scatters"
        ),
        Rung(
            "No law: the measured lives are lognormal",
            ["safe_life"],
            misfit("lognormal"),
            "TRUE",
            "several",
        ),
        Rung(
            "The same, with a Weibull tail",
            ["weibull_life"],
            misfit("weibull"),
            when="ISNUMBER(weibull_life)",
        ),
        Rung(
            "Every crack is like the one measured",
            ["measured_median"],
            quoted("Cannot be tested"),
            "TRUE",
            "single",
        ),
    ]
    why = first_of(*((when, quoted(words)) for when, words in _WHY))
    book.report.ladder(["Life ({life_unit})"], rungs, why)


def chart(book: Book, analysis: Analysis) -> None:
    """Each curve gives the cycles from the initial length to every length up to the critical."""
    sheet, lengths = book.workings, analysis.lengths
    sheet.caption("Growth from the initial length")
    call = f"XF_CRACK_LIFE(growth,initial_used,{lengths},0.5)"
    by_the_law = sheet.broadcast("by the law", POINTS, call, analysis.growth.found)

    def curve(name: str, found: Column, look: Look, colour: str) -> Series:
        end = found.fixed(POINTS - 1)
        cycles = sheet.column(name, POINTS, lambda at: found[at] if at else f"0*{end}")
        shown = f"IF(ISNUMBER({end}),{quoted(name)},{quoted(f'{name} (none)')})"
        return Series(shown, cycles, lengths, look, colour)

    series = [
        curve("Median", analysis.curves[MEDIAN], "line", BLUE),
        curve("The law", by_the_law, "dashed", ORANGE),
        curve("Design", analysis.curves[DESIGN], "bold", RED),
    ]
    sheet.caption("Tests at the critical length")
    cycles, runout = (
        replace(analysis.lives.columns[name], rows=_TESTS_DRAWN) for name in ("cycles", "runout")
    )
    stopped = sheet.column("run-out", _TESTS_DRAWN, lambda at: f"IF({runout[at]},1,0)")
    level = sheet.column("length", _TESTS_DRAWN, lambda at: f"critical_used+0*{cycles[at]}")
    sheet.caption("Requirement")
    required = sheet.column("cycles", 1, lambda at: f"IF(N(required_life)>0,required_life,{NONE})")
    name = f'IF(lives>{_TESTS_DRAWN},"The first {_TESTS_DRAWN} tests","Tests")'
    # The tests take the corner in which optional series are named, so words explain those two.
    name += '&IF(N(runouts)>0," (→ run-out)","")'
    asked = 'IF(required_life="",""," (the star is the requirement)")'
    series += [
        Series(name, cycles, level, "points", INK, (stopped, 0)),
        Series("", cycles, level, "runouts", INK, (stopped, 1)),
        Series("", required, replace(level, rows=1), "stars", GREEN),
    ]
    sheet.let("requirement_words", f"{asked}&{BLANK}", BLANK)
    across = scales.linear("Elapsed since the initial length ({life_unit})", from_zero=True)
    up = scales.linear("Crack length ({size_unit})")
    title = "Growth from {initial_used:#} to {critical_used:#} {size_unit}{requirement_words}"
    book.report.chart(book.plot(title, across, up, series))


def design_table(book: Book, analysis: Analysis) -> None:
    """The median and the usual bounds from each initial length."""

    def lives(pair: tuple[str, str], side: str) -> list[str]:
        return [rounded(f"1*{analysis.table[pair].fixed(at)}", side) for at in range(len(INITIALS))]

    bounds = by_pairs(lambda reliability, confidence: lives((reliability, confidence), "down"))
    medians = ("Median", lives(MEDIAN, "rounded"))
    rows = [[quoted(label), *cells] for label, cells in (medians, *bounds)]
    headings = [
        "Life to {critical_used:#} {size_unit}",
        *(f"From {{{each}:#}} {{size_unit}}" for each in INITIALS),
    ]

    def show(page: Page) -> None:
        with page.only_if("several"):
            page.table(headings, rows, ["label", *["typed"] * len(INITIALS)])

    book.report.add(show)
