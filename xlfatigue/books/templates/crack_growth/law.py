"""What the fitted law predicts: Zhang and Wang's distributions and growth constants."""

from xlfatigue.books.templates.crack_growth.analysis import (
    FITTING,
    INITIALS,
    MOST_SPECIMENS,
    Analysis,
    by_law,
)
from xlfatigue.books.templates.kit import scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import BLANK, first_of, quoted, sentence
from xlfatigue.books.templates.kit.styles import BLUE, GREEN, ORANGE
from xlfatigue.books.templates.kit.workings import Spill

_COLOURS = dict(zip(INITIALS, (BLUE, GREEN, ORANGE), strict=True))
_SHARES = (
    0.001,
    0.005,
    0.02,
    0.05,
    *(step / 10 for step in range(1, 10)),
    0.95,
    0.98,
    0.995,
    0.999,
)


def show(book: Book, analysis: Analysis) -> None:
    """A workbook made for one specimen has no distributions to show."""
    with book.details.only_if(analysis.growth.found):
        _specimens(book)
    if len(set(book.data.column("specimen"))) != 1:
        _predictions(book, analysis.growth, analysis.aspect)
    with book.details.only_if("has_depth"):
        _constants(book, analysis.growth, analysis.depth, analysis.aspect)


def _limit_state(cycles: object, initial: str) -> str:
    return f"XF_CRACK_SURFACE_CDF(growth,{cycles},{initial},radius,aspect_mean,aspect_sd)"


def _from(initial: str) -> str:
    return sentence(f"From {{{initial}:#}} {{size_unit}}")


def _predictions(book: Book, growth: Spill, aspect: Spill) -> None:
    book.details.section(
        "By the law alone: life, and length ({size_unit}) after {service_used:#} {life_unit}",
        new_page=True,
    )
    doubt = "The law does not follow the records everywhere, so these may be far out. "
    exact = (
        "The law is taken as exact here. The bound with confidence is on Result. With "
        "depth too, failure is by Zhang's circular limit state: see Method."
    )
    book.details.note(f'IF({growth["check_passed"]}="no",{quoted(doubt)},"")&{quoted(exact)}', 2)
    book.workings.let("no_scatter", f'IF(single," (needs several specimens)",{BLANK})')
    with book.details.only_if("scatters"):
        _by_initial_size(book)
    _life_chart(book, aspect)
    _size_chart(book)


def _life_chart(book: Book, aspect: Spill) -> None:
    sheet = book.workings
    sheet.caption("Distribution of life")
    failed = sheet.constants("probability", _SHARES)
    series = [
        Series(
            _from(initial),
            sheet.broadcast(initial, failed.rows, by_law(initial, f"1-{failed}"), "scatters"),
            failed,
            "line",
            colour,
        )
        for initial, colour in _COLOURS.items()
    ]
    lives = series[0].x
    reached = sheet.broadcast(
        "limit state", failed.rows, _limit_state(lives, "initial_used"), aspect.found
    )
    label = f'IF({aspect.found},"With depth too",{BLANK})'
    series.insert(1, Series(label, lives, reached, "dashed", BLUE))
    across = scales.from_zero("Residual life ({life_unit})")
    up = scales.bounded("Probability of failure", 0, 1, "0%")
    book.chart(
        "Residual life by the law, for three initial lengths{no_scatter}", across, up, series
    )


def _by_initial_size(book: Book) -> None:
    book.workings.let("with_depth", f'IF(has_depth,"Failed, with depth too",{BLANK})')
    book.details.table(
        [
            "Initial length",
            "Median life",
            "{reliability:%} life",
            "Median length",
            "{reliability:%} stay under",
            "Failed\nby then",
            "{with_depth}",
        ],
        [
            [
                f"1*{initial}",
                *(by_law(initial, each) for each in ("0.5", "reliability")),
                *(
                    f"XF_CRACK_SIZE(growth,service_used,{initial},{each})"
                    for each in ("0.5", "reliability")
                ),
                f"XF_CRACK_LIFE_CDF(growth,service_used,{initial},critical_used)",
                f"IF(has_depth,{_limit_state('service_used', initial)},{BLANK})",
            ]
            for initial in INITIALS
        ],
        ["label", *["number"] * 4, "chance", "chance"],
        tall=True,
    )


def _size_chart(book: Book) -> None:
    sheet = book.workings
    sheet.caption("Distribution of size")
    shares = sheet.constants("probability", _SHARES)
    series = []
    for initial, colour in _COLOURS.items():
        call = f"XF_CRACK_SIZE(growth,service_used,{initial},{shares})"
        sizes = sheet.broadcast(initial, shares.rows, call, "scatters")
        series.append(
            Series(_from(initial), sheet.up_to("critical_used", sizes), shares, "line", colour)
        )
    across = scales.free("Crack length ({size_unit})")
    up = scales.bounded("Probability of a shorter crack", 0, 1, "0%")
    book.chart("Crack length after {service_used:#} {life_unit}{no_scatter}", across, up, series)


def _constants(book: Book, length: Spill, depth: Spill, aspect: Spill) -> None:
    page = book.details
    page.section("Growth constants of length and depth (Zhang's Table 1)")
    rows = [
        [
            quoted(label),
            *(
                fit[row]
                for fit in (length, depth)
                for row in (f"free_log10_d_{statistic}", exponent)
            ),
            *(fit[f"log10_d_{statistic}"] for fit in (length, depth)),
            aspect[statistic],
        ]
        for label, statistic, exponent in (
            ("Mean", "mean", "exponent"),
            ("SD", "sd", "exponent_sd"),
        )
    ]
    headings = [
        "",
        "Length\nlog10 D",
        "Length\nexponent n",
        "Depth\nlog10 D",
        "Depth\nexponent n",
        "Length\nlog10 D refit",
        "Depth\nlog10 D refit",
        "Depth over length, k",
    ]
    page.table(headings, rows, ["label", *["precise"] * 7], tall=True)
    page.note(
        quoted(
            "The law uses the mean exponent, and the log10 D that is refitted to each specimen at "
            "that exponent. A geometry applies to length only."
        )
    )
    no_depth = sentence("The depths give no fit: {reason}.", reason=depth.reason)
    page.note(first_of((depth.refused, no_depth)), 3)


def _specimens(book: Book) -> None:
    shown = {
        "specimen": ("Specimen", "label"),
        "readings": ("Readings", "count"),
        "exponent": ("Exponent n", "precise"),
        "log10_d": ("log10 D", "precise"),
        "log10_d_refit": ("log10 D refit", "precise"),
        "r": ("Correlation r", "precise"),
    }
    call = f"XF_CRACK_SPECIMENS({FITTING})"
    table = book.workings.table("Specimens", call, "has_length", list(shown), MOST_SPECIMENS)
    book.details.section("Each specimen's growth in length")
    book.details.excerpt(table, shown, 10)
