"""The Weibull fit of a series, and a curve of strength through such fits."""

from dataclasses import dataclass

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import (
    BLANK,
    NONE,
    quoted,
)
from xlfatigue.books.templates.kit.workings import Spill
from xlfatigue.books.templates.residual_strength.printed import LOST, PRINTED_FITS
from xlfatigue.books.templates.residual_strength.series import PROGRAMMES, VIRGIN


@dataclass(frozen=True)
class Curve:
    table: Spill
    points: Series


def fit_series(book: Book, series: int, method: str) -> Spill:
    call = f"XF_WEIBULL_FIT(kept_series_{series},0,{method})"
    return book.workings.model(f"Series {series}, {method}", call, f"has_{series}")


def lower_bound(series: int, reliability: str, confidence: float) -> str:
    return f'XF_TOL_LIMIT(kept_series_{series},{reliability},{confidence},"weibull")'


def fit_curve(
    book: Book,
    fits: dict[int, Spill],
    programme: int,
    reliability: str,
    colour: str,
    confidence: float | None = None,
) -> Curve:
    """The curve through the life and the strengths that the share `reliability` exceeds.

    With a `confidence` it goes through their lower bounds, though it is no bound itself.
    """
    sheet = book.workings
    lives, *cycled = PROGRAMMES[programme]
    pulled = (VIRGIN, *cycled)

    def exceeded(series: int) -> str:
        if confidence:
            return lower_bound(series, reliability, confidence)
        return f"XF_QUANTILE({fits[series].cells},{reliability})"

    def strength(at: int) -> str:
        series, absent = pulled[at], BLANK
        if book.is_example and series == LOST and not confidence:
            shape, scale = (PRINTED_FITS["BLIE"][row][LOST - 1] for row in ("shape", "scale"))
            absent = f"IF(is_example,{scale}*(-LN({reliability}))^(1/{shape}),{BLANK})"
        return f"IF(AND(has_{lives},has_{series}),{exceeded(series)},{absent})"

    sheet.caption(f"Points at S{programme}, {reliability}")
    strengths = sheet.column("strength", len(pulled), strength)
    counts = ["0", *(f"IF(N(cycles_{each})>0,cycles_{each},{NONE})" for each in cycled)]
    cycles = sheet.column(
        "cycles", len(pulled), lambda at: f"IF({strengths[at]}={BLANK},{BLANK},{counts[at]})"
    )
    call = f"XF_RESIDUAL_CURVE(stress_{programme},{exceeded(lives)},{cycles},{strengths})"
    table = sheet.model(f"Curve at S{programme}, {reliability}", call, f"has_{lives}")
    return Curve(table, Series(quoted("tests alone"), cycles, strengths, "points", colour))
