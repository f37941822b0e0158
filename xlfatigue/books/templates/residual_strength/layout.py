"""The strength left after fatigue, from Ling and Li's seven series, and its charts."""

from xlfatigue.books.templates.kit import paper, scales
from xlfatigue.books.templates.kit.book import Book, positive
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import (
    first_of,
    quoted,
    sentence,
    two_figures,
)
from xlfatigue.books.templates.kit.styles import BLUE, GREEN, ORANGE
from xlfatigue.books.templates.kit.workings import Table
from xlfatigue.books.templates.residual_strength.comparison import (
    Comparison,
    compare,
    remark_on_starts,
    tabulate,
)
from xlfatigue.books.templates.residual_strength.constants import show_curves, show_fits
from xlfatigue.books.templates.residual_strength.curves import Curve, fit_curve, fit_series
from xlfatigue.books.templates.residual_strength.method import METHOD
from xlfatigue.books.templates.residual_strength.series import PROGRAMMES, SERIES, VIRGIN, as_series

_HEADINGS = (
    "virgin strength ({stress_unit})",
    "life at S1 ({life_unit})",
    "strength after N3 at S1 ({stress_unit})",
    "strength after N4 at S1 ({stress_unit})",
    "life at S2 ({life_unit})",
    "strength after N6 at S2 ({stress_unit})",
    "strength after N7 at S2 ({stress_unit})",
)
_FAILED = {0.9: GREEN, 0.5: BLUE, 0.1: ORANGE}
"""The paper's P, which is the probability of failure."""
_POINTS = 25


def lay_out(book: Book) -> None:
    book.data = as_series(book.data)
    for number, heading in zip(SERIES, _HEADINGS, strict=True):
        column = book.column(f"series_{number}", f"Series {number}: {heading}", "positive")
        book.inputs.table(f"series {number}", [column], paper.ROWS)
        book.has(f"has_{number}", column.name)
    book.inputs.explain(
        "Enter the stresses S1 and S2 and the cycles N3 to N7 on the Result sheet. For one stress, "
        "clear series 5 to 7. Any series of strengths that you do not have may stay empty."
    )
    fits = {number: fit_series(book, number, "method") for number in SERIES}
    chosen = {each: fit_curve(book, fits, each, "reliability", BLUE) for each in PROGRAMMES}
    curves = {
        (each, failed): fit_curve(book, fits, each, f"{1 - failed:.1f}", colour)
        for each in PROGRAMMES
        for failed, colour in _FAILED.items()
    }
    comparisons = [
        each for at, curve in chosen.items() for each in compare(book, fits, at, curve.table)
    ]
    _open(book, fits, chosen, comparisons)
    _settings(book)
    book.page.section("Strength left{after}")
    for each in PROGRAMMES:
        _result(book, fits, each, chosen[each].table)
    tabulate(book, comparisons)
    _charts(book, curves)
    show_fits(book)
    show_curves(book, curves)
    book.explain(METHOD)


def _open(
    book: Book, fits: dict[int, Table], chosen: dict[int, Curve], comparisons: list[Comparison]
) -> None:
    sheet = book.workings
    lives = [sheet.let(f"life_{each}", curve.table["life"]) for each, curve in chosen.items()]
    sheet.let("half_life", f"MIN({','.join(lives)})/2")
    sheet.let("cycles_used", f'IF(at_cycles="",{two_figures("half_life")},at_cycles)')
    sheet.let(
        "after", first_of(("ISNUMBER(cycles_used)", sentence(" after {cycles_used:#} {life_unit}")))
    )
    gaps = {each: _gaps(fits, each) for each in PROGRAMMES}
    second = first_of(
        ("NOT(has_5)", quoted("Series 5 is empty, so there is no curve at a second stress.")),
        *gaps[2],
        ("ISERROR(strength_2)", sentence("No result at S2: {strength_2_remark}.")),
        otherwise=_statement(2, chosen[2].table),
    )
    book.open_with(
        _statement(1, chosen[1].table),
        result="strength_1",
        prompts=[
            (
                "NOT(has_2)",
                quoted("Paste the lives at the first stress into series 2 on the Data sheet."),
            ),
            *gaps[1],
        ],
        findings=[second],
        cautions=[each.caution for each in comparisons],
    )


def _any_strength(programme: int) -> str:
    return "OR(" + ",".join(f"has_{each}" for each in (VIRGIN, *PROGRAMMES[programme][1:])) + ")"


def _gaps(fits: dict[int, Table], programme: int) -> list[tuple[str, str]]:
    """What keeps the curve at one stress from being drawn."""
    lives, *cycled = PROGRAMMES[programme]
    return [
        (f'stress_{programme}=""', quoted(f"Enter the stress S{programme} under Settings.")),
        (
            f"NOT({_any_strength(programme)})",
            quoted(
                f"Paste strengths into series {VIRGIN}, {cycled[0]} or {cycled[1]} on the Data "
                "sheet."
            ),
        ),
        *(
            (
                f'AND(has_{each},cycles_{each}="")',
                quoted(f"Enter the cycles N{each} under Settings."),
            )
            for each in cycled
        ),
        *(
            (
                fits[each].refused,
                sentence(f"No result: in series {each}, {{reason}}.", reason=fits[each].reason),
            )
            for each in (VIRGIN, lives, *cycled)
        ),
    ]


def _statement(programme: int, curve: Table) -> str:
    parts = {
        "stress": f"stress_{programme}",
        "strength": f"strength_{programme}",
        "life": curve["life"],
    }
    kept = sentence(
        "After {cycles_used:#} {life_unit} at {stress:#} {stress_unit}, {reliability:%} of parts "
        "keep a strength of {strength:down} {stress_unit} or more. That share outlasts "
        "{life:down} {life_unit} (best estimates).",
        **parts,
    )
    spent = sentence(
        "At {stress:#} {stress_unit}, {reliability:%} of parts outlast only {life:down} "
        "{life_unit}, so that share has no strength left after {cycles_used:#}.",
        **parts,
    )
    return f"IF(ISNUMBER(strength_{programme}),{kept},{spent})"


def _settings(book: Book) -> None:
    book.settings(
        (
            "Quote the strength after",
            ["at_cycles"],
            "In {life_unit}. If blank, about half the shorter life",
        ),
        ("Weibull estimator", ["method"], "blue reproduces the paper; blie; or mle"),
        ("Cyclic stresses S1, S2", positive("stress_1", "stress_2"), "In {stress_unit}"),
        (
            "Cycles N3, N4 at S1",
            positive("cycles_3", "cycles_4"),
            "In {life_unit}, before the tensile test",
        ),
        (
            "Cycles N6, N7 at S2",
            positive("cycles_6", "cycles_7"),
            "In {life_unit}, before the tensile test",
        ),
        shared=("reliability",),
    )


def _result(book: Book, fits: dict[int, Table], programme: int, curve: Table) -> None:
    lives, *cycled = PROGRAMMES[programme]
    strength = f"XF_RESIDUAL_STRENGTH({curve.cells},cycles_used)"
    left = f'IF(N(cycles_used)>life_{programme},"failed",{strength})'
    used = [fits[each] for each in (VIRGIN, lives, *cycled)]
    refused = book.workings.let(
        f"refused_{programme}",
        first_of(*((fit.refused, str(at)) for at, fit in enumerate(used, 1)), otherwise="0"),
    )
    refusal = f"INDEX(CHOOSE({refused},{','.join(fit.call for fit in used)}),1,1)"
    call = f"IF({refused}>0,{refusal},{curve.feeding(left)})"
    entered = ",".join(f'OR(NOT(has_{each}),cycles_{each}<>"")' for each in cycled)
    ready = f'AND(has_{lives},stress_{programme}<>"",{_any_strength(programme)},{entered})'
    when = book.workings.let(f"ready_{programme}", ready, "FALSE")
    remark = "{stress_unit}"
    book.page.result(f"strength_{programme}", f"At S{programme}", call, when, remark)


def _charts(book: Book, curves: dict[tuple[int, float], Curve]) -> None:
    lines = {
        key: _line(book, curve, f"P = {key[1]}", _FAILED[key[1]]) for key, curve in curves.items()
    }
    across, up = (
        scales.from_zero("Fatigue loading N ({life_unit})"),
        scales.from_zero("Residual strength R ({stress_unit})"),
    )
    book.page.section("Strength left against cycles", new_page=True)
    for programme in PROGRAMMES:
        series = [
            each
            for failed in _FAILED
            for each in (lines[programme, failed], curves[programme, failed].points)
        ]
        title = f"Strength left at S{programme}, by probability of failure P (P-R-N curves)"
        book.chart(title, across, up, series)
        remark_on_starts(book, {failed: curves[programme, failed].table for failed in _FAILED})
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
