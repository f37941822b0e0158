"""Strength left against cycles: the report's chart with every test, and the paper's charts."""

from dataclasses import replace

from xlfatigue.books.templates.kit import paper, scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Look, Series
from xlfatigue.books.templates.kit.formulas import NONE, sentence
from xlfatigue.books.templates.kit.styles import BLUE, GREEN, INK, ORANGE
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.books.templates.residual_strength.comparison import remark_on_starts
from xlfatigue.books.templates.residual_strength.curves import Curve
from xlfatigue.books.templates.residual_strength.series import PROGRAMMES, VIRGIN

FAILED = {0.9: GREEN, 0.5: BLUE, 0.1: ORANGE}
"""The paper's P, which is the probability of failure."""
_POINTS = 25
_MOST_DRAWN = 30
"""Of the tests in one series. A larger one is drawn at even ranks."""
_FURTHEST = 2
"""Lives are drawn to this many times the end of the longer curve."""


def main_chart(book: Book, chosen: dict[int, Curve]) -> None:
    sheet = book.workings
    counts = ",".join(f"N(cycles_{each})" for _, *cycled in PROGRAMMES.values() for each in cycled)
    sheet.let("furthest", f"MAX({_FURTHEST}*N(life_1),{_FURTHEST}*N(life_2),{counts})")
    series = [_tests(sheet, "Virgin", [VIRGIN], "points", INK)]
    looks: tuple[tuple[Look, str], ...] = (("squares", BLUE), ("triangles", ORANGE))
    for (programme, numbers), (look, colour) in zip(PROGRAMMES.items(), looks, strict=True):
        at = f"{{stress_{programme}:#}} {{stress_unit}}"
        series += [
            _tests(sheet, at, list(numbers), look, colour),
            _line(book, chosen[programme], "Its {reliability:%} curve", colour),
        ]
    quoted_at = [("cycles_used", f"strength_{each}") for each in PROGRAMMES]
    series = [replace(each, optional=True) for each in series]
    series.append(paper.marks(sheet, "Quoted", quoted_at))
    beyond = "+".join(
        f'COUNTIF(kept_series_{lives},">"&furthest)' for lives, *_ in PROGRAMMES.values()
    )
    sheet.let("lives_beyond", beyond, "0")
    more = sentence(". Longer lives not drawn: {lives_beyond}")
    sheet.let("beyond_words", f'IF(lives_beyond>0,{more}," ")')
    across = scales.linear("Fatigue loading ({life_unit}){beyond_words}", from_zero=True)
    up = scales.linear("Strength left ({stress_unit})", from_zero=True)
    title = "Strength left after cycling. A fatigue failure is drawn at its stress"
    book.report.chart(book.plot(title, across, up, series))


def _tests(sheet: Workings, name: str, numbers: list[int], look: Look, colour: str) -> Series:
    stresses = {lives: f"stress_{at}" for at, (lives, *_) in PROGRAMMES.items()}
    rows = _MOST_DRAWN * len(numbers)
    sheet.caption("Tests as drawn")

    def value(at: int) -> str:
        cells, point = f"kept_series_{numbers[at // _MOST_DRAWN]}", at % _MOST_DRAWN
        step = f"MAX(1,(COUNT({cells})-1)/{_MOST_DRAWN - 1})"
        return f"SMALL({cells},ROUND(1+{point}*{step},0))"

    values = sheet.column("value", rows, value)

    def across(at: int) -> str:
        series = numbers[at // _MOST_DRAWN]
        if series in stresses:
            return f"IF(AND(N({stresses[series]})>0,1*{values[at]}<=furthest),{values[at]},{NONE})"
        if series == VIRGIN:
            return f"0*{values[at]}"
        return f"IF(N(cycles_{series})>0,cycles_{series}+0*{values[at]},{NONE})"

    cycles = sheet.column("cycles", rows, across)
    strengths = sheet.column(
        "strength",
        rows,
        lambda at: f"0*{cycles[at]}+{stresses.get(numbers[at // _MOST_DRAWN], values[at])}",
    )
    return Series(sentence(name), cycles, strengths, look, colour)


def papers_charts(book: Book, curves: dict[tuple[int, float], Curve]) -> None:
    lines = {
        key: _line(book, curve, f"P = {key[1]}", FAILED[key[1]]) for key, curve in curves.items()
    }
    across, up = (
        scales.from_zero("Fatigue loading N ({life_unit})"),
        scales.from_zero("Residual strength R ({stress_unit})"),
    )
    book.details.section("Strength left against cycles", new_page=True)
    for programme in PROGRAMMES:
        series = [
            each
            for failed in FAILED
            for each in (lines[programme, failed], curves[programme, failed].points)
        ]
        title = f"Strength left at S{programme}, by probability of failure P (P-R-N curves)"
        book.chart(title, across, up, series)
        remark_on_starts(book, {failed: curves[programme, failed].table for failed in FAILED})
    medians = [
        _line(book, curves[each, 0.5], f"S{each} = {{stress_{each}:#}} {{stress_unit}}", colour)
        for each, colour in zip(PROGRAMMES, (BLUE, ORANGE), strict=True)
    ]
    book.chart("Median strength left at each stress (R-S-N curves)", across, up, medians)


def _line(book: Book, curve: Curve, name: str, colour: str) -> Series:
    sheet, table = book.workings, curve.table
    sheet.caption("Curve")
    cycles = sheet.column("cycles", _POINTS, lambda at: f"{table['life']}*{at / (_POINTS - 1):.6g}")
    strengths = sheet.broadcast(
        "strength", _POINTS, f"XF_RESIDUAL_STRENGTH({table.cells},{cycles})", table.found
    )
    label = f'IF({table.found},{sentence(name)},"no curve")'
    return Series(label, cycles, strengths, "line", colour)
