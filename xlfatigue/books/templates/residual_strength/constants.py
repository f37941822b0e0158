"""The tables of fitted constants, with the printed ones while the example stands."""

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import (
    BLANK,
    DASH,
    quoted,
)
from xlfatigue.books.templates.residual_strength.curves import Curve, fit_series
from xlfatigue.books.templates.residual_strength.printed import PRINTED_CURVES, PRINTED_FITS
from xlfatigue.books.templates.residual_strength.series import SERIES


def _printed(value: float) -> str:
    return f"IF(is_example,{value:.15g},{DASH})"


def show_fits(book: Book) -> None:
    book.details.section(
        "Weibull shape m and scale η of each series (the paper's Table 2)", new_page=True
    )
    rows = [
        [
            quoted("Specimens"),
            *(f"IF(has_{each},{book.inputs.count(f'series_{each}')},{DASH})" for each in SERIES),
        ]
    ]
    for method, printed in PRINTED_FITS.items():
        fits = [fit_series(book, each, quoted(method.lower())) for each in SERIES]
        for symbol, row in (("m", "shape"), ("η", "scale")):
            rows.append([quoted(f"{method} {symbol}"), *(fit[row] for fit in fits)])
            if book.is_example:
                rows.append([quoted("  as printed"), *map(_printed, printed[row])])
    looks = {
        at: ["label", *["aside" if "printed" in row[0] else "number"] * 7]
        for at, row in enumerate(rows)
    }
    book.details.table(["Series", *map(str, SERIES)], rows, looks | {0: ["label", *["count"] * 7]})
    if book.is_example:
        note = (
            "Both printed rows are in effect BLUE. The shape 6.292 of series 4 is a slip, which "
            "the paper carries into its curves at S1. The values of series 6 are lost, so its "
            "printed fit stands in."
        )
        book.details.note(f"IF(is_example,{quoted(note)},{BLANK})", 2)


def show_curves(book: Book, curves: dict[tuple[int, float], Curve]) -> None:
    book.details.section("The constants of each curve, R = S·exp(β·(Nf − N)/2)")
    headings = ["Curve", "Life Nf", "β", "R at N = 0", "Virgin strength"]
    looks = ["label", "lower", "power", "lower", "lower"]
    rows = []
    for (programme, failed), curve in curves.items():
        values = (curve.table[row] for row in ("life", "beta", "curve_start", "virgin_strength"))
        printed = PRINTED_CURVES[programme, failed] if book.is_example else ()
        rows.append([quoted(f"S{programme}, P = {failed}"), *values, *map(_printed, printed)])
    if book.is_example:
        headings, looks = (
            [*headings, "Nf as printed", "β as printed"],
            [*looks, "aside", "aside power"],
        )
    book.details.table(headings, rows, looks)
    book.details.note(
        quoted(
            "P is the probability of failure, so the P = 0.1 curve is that of 90% reliability. "
            "Where R at N = 0 is far from the virgin strength, the curve fits the tests badly."
        ),
        2,
    )
