"""What each curve predicts, beside the series that measured it."""

from collections.abc import Mapping
from dataclasses import dataclass

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import (
    BLANK,
    DASH,
    NONE,
    first_of,
    quoted,
    sentence,
    too_many,
)
from xlfatigue.books.templates.kit.workings import Spill
from xlfatigue.books.templates.residual_strength.series import PROGRAMMES, VIRGIN
from xlfatigue.core.residual import FAIR_MISS


@dataclass(frozen=True)
class Comparison:
    label: str
    cells: tuple[str, ...]
    """The prediction, the series' own fit, its tests, and those found and expected under it."""
    caution: tuple[str, str]


def compare(
    book: Book, fits: Mapping[int, Spill], programme: int, curve: Spill
) -> list[Comparison]:
    """The life at one stress, and then each of its strengths."""
    lives, *cycled = PROGRAMMES[programme]
    found = []
    for series in (lives, VIRGIN, *cycled):
        if series == lives:
            what, predicted = "life", curve["life"]
        elif series == VIRGIN:
            what, predicted = "virgin strength", curve["curve_start"]
        else:
            what = f"strength after N{series}"
            predicted = f"XF_RESIDUAL_STRENGTH({curve.cells},cycles_{series})"
        found.append(_against(book, programme, series, what, predicted, fits[series]))
    return found


def _against(
    book: Book, programme: int, series: int, what: str, prediction: str, fit: Spill
) -> Comparison:
    def let(name: str, formula: str, when: str) -> str:
        return book.workings.let(f"{name}_{programme}_{series}", f"IF({when},{formula},{NONE})")

    both = f"AND(has_{series},has_{PROGRAMMES[programme][0]})"
    predicted = let("predicted", prediction, both)
    own = let("measured", f"XF_QUANTILE({fit.cells},reliability)", both)
    tests = let("tests", fit["n"], both)
    under = let("under", f'COUNTIF(kept_series_{series},"<"&{predicted})', f"ISNUMBER({predicted})")
    expected = let("expected", f"ROUND({tests}*(1-reliability),3)", f"ISNUMBER({predicted})")
    miss = let("miss", f"{predicted}/{own}-1", f"ISNUMBER({predicted})")

    parts = {"predicted": predicted, "own": own, "under": under, "tests": tests}
    contradicted = too_many(under, tests)
    at = f"At S{programme} ({{stress_{programme}:#}} {{stress_unit}})"
    said = what.replace(f"N{series}", f"{{cycles_{series}:#}} {{life_unit}}")
    counted = sentence(
        f"{at}, {{under}} of {{tests}} tests fell short of the predicted {said}, "
        "{predicted:down}: it is too high.",
        **parts,
    )
    missed = sentence(
        f"{at} the curve's {said} is {{predicted:down}}, where the tests give {{own:down}}.",
        **parts,
    )
    size = f"ABS(N({miss}))" if series == VIRGIN else f"N({miss})"
    caution = f"OR({contradicted},{size}>{FAIR_MISS})", f"IF({contradicted},{counted},{missed})"
    return Comparison(f"S{programme}: {what}", (predicted, own, tests, under, expected), caution)


def tabulate(book: Book, programme: int, comparisons: list[Comparison]) -> None:
    book.details.section(
        f"The curve at S{programme} against the tests, at {{reliability:%}} reliability"
    )
    rows = [
        [quoted(each.label), *(f"IF(ISNUMBER({cell}),{cell},{DASH})" for cell in each.cells)]
        for each in comparisons
    ]
    book.details.table(
        ["Quantity", "Predicted", "Tests alone", "Tests", "Tests under it", "Expected"],
        rows,
        ["label", "lower", "lower", "count", "count", "plain"],
    )
    book.details.note(
        quoted(
            "More tests under a prediction than expected mean that it is too high. "
            "A curve predicts no strength past its life."
        )
    )


def remark_on_starts(book: Book, curves: Mapping[float, Spill]) -> None:
    """Under a chart, name each of its curves that starts far from the virgin strength."""
    misses = []
    for failed, curve in curves.items():
        start, virgin = curve["curve_start"], curve["virgin_strength"]
        words = sentence(
            f"The P = {failed} curve starts at {{start:down}}, where virgin parts have "
            "{virgin:down}. ",
            start=start,
            virgin=virgin,
        )
        far = first_of((f"ABS({start}/{virgin}-1)>{FAIR_MISS}", words))
        misses.append(book.workings.value(f"start at P = {failed}", f"IFERROR({far},{BLANK})"))
    book.details.line(f"TRIM({'&'.join(misses)})&{BLANK}", "warning", 38)
