"""The strength left after fatigue, from Ling and Li's seven series, and its charts."""

from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.book import Book, positive
from xlfatigue.books.templates.kit.formulas import (
    BLANK,
    first_of,
    quoted,
    sentence,
    two_figures,
)
from xlfatigue.books.templates.kit.styles import BLUE
from xlfatigue.books.templates.kit.workings import Spill
from xlfatigue.books.templates.residual_strength.charts import FAILED, main_chart, papers_charts
from xlfatigue.books.templates.residual_strength.comparison import (
    Comparison,
    compare,
    tabulate,
)
from xlfatigue.books.templates.residual_strength.constants import show_curves, show_fits
from xlfatigue.books.templates.residual_strength.curves import Curve, fit_curve, fit_series
from xlfatigue.books.templates.residual_strength.design import (
    CONFIDENCE,
    show_design_table,
    show_ladder,
)
from xlfatigue.books.templates.residual_strength.method import METHOD
from xlfatigue.books.templates.residual_strength.series import PROGRAMMES, SERIES, VIRGIN, as_series

_HEADINGS = (
    ("virgin strength", "stress"),
    ("life at S1", "life"),
    ("strength after N3 at S1", "stress"),
    ("strength after N4 at S1", "stress"),
    ("life at S2", "life"),
    ("strength after N6 at S2", "stress"),
    ("strength after N7 at S2", "stress"),
)
"""For each series: what it holds, and the key of its unit."""


def lay_out(book: Book) -> None:
    book.data = as_series(book.data)
    for number, (heading, unit) in zip(SERIES, _HEADINGS, strict=True):
        column = book.column(f"series_{number}", f"Series {number}: {heading}", "positive", unit)
        book.inputs.table(f"series {number}", [column], paper.ROWS)
        book.has(f"has_{number}", column.name)
    book.inputs.explain(
        "Enter the stresses S1 and S2 and the cycles N3 to N7 on the Result sheet. For one stress, "
        "clear series 5 to 7. Any series of strengths that you do not have may stay empty."
    )
    fits = {number: fit_series(book, number, "method_code") for number in SERIES}
    chosen = {each: fit_curve(book, fits, each, "reliability", BLUE) for each in PROGRAMMES}
    curves = {
        (each, failed): fit_curve(book, fits, each, f"{1 - failed:.1f}", colour)
        for each in PROGRAMMES
        for failed, colour in FAILED.items()
    }
    comparisons = {at: compare(book, fits, at, curve.table) for at, curve in chosen.items()}
    _open(book, fits, chosen, [each for found in comparisons.values() for each in found])
    _settings(book)
    bounded = fit_curve(book, fits, 1, "reliability", BLUE, CONFIDENCE)
    show_ladder(book, bounded, comparisons[1])
    main_chart(book, chosen)
    show_design_table(book, curves)
    book.details.section("Strength left{after}")
    for each in PROGRAMMES:
        _result(book, fits, each, chosen[each].table)
    for each, (lives, *_) in PROGRAMMES.items():
        with book.details.only_if(f"has_{lives}"):
            tabulate(book, each, comparisons[each])
    papers_charts(book, curves)
    show_fits(book)
    show_curves(book, curves)
    book.explain(METHOD)


def _open(
    book: Book, fits: dict[int, Spill], chosen: dict[int, Curve], comparisons: list[Comparison]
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
        ("NOT(has_5)", BLANK),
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


def _gaps(fits: dict[int, Spill], programme: int) -> list[tuple[str, str]]:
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


def _statement(programme: int, curve: Spill) -> str:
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
            "Quote after ({life_unit})",
            ["at_cycles"],
            "If blank, about half the shorter life",
        ),
        ("Weibull estimator", ["method"], "The paper's is the best linear unbiased one"),
        ("Stresses S1, S2 ({stress_unit})", positive("stress_1", "stress_2"), "Of the cycling"),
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


def _result(book: Book, fits: dict[int, Spill], programme: int, curve: Spill) -> None:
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
    book.details.result(f"strength_{programme}", f"At S{programme}", call, when, remark)
