"""Every specimen by condition and batch, beside the B-basis to report."""

from xlfatigue.books.templates.allowables.analysis import CONDITIONS, Analysis
from xlfatigue.books.templates.kit import scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, quoted
from xlfatigue.books.templates.kit.styles import BLUE, MAGENTA, ORANGE
from xlfatigue.books.templates.kit.workings import Column, Workings

_LABELLED = 40
"""With more places than this, the batches go unlabelled."""
_CHARACTERS = 110
"""About as many as fit along the axis."""


def plot(book: Book, analysis: Analysis) -> None:
    sheet, points = book.workings, analysis.points.columns
    names, basis = (analysis.conditions.columns[each] for each in ("condition", "shown_b"))
    position, number, outlier = (
        points[each] for each in ("position", "condition_number", "outlier")
    )
    sheet.let("places", f"MAX({position})+1")
    sheet.caption("Chart")

    def place(at: int, row: str = "") -> str:
        """Of a condition's first specimen, or of the one this many rows on."""
        return f"INDEX({position},MATCH({at + 1},{number},0){row})"

    lasts = sheet.column("last", CONDITIONS, lambda at: place(at, f"+COUNTIF({number},{at + 1})-1"))
    middles = sheet.column("middle", CONDITIONS, lambda at: f"({place(at)}+{lasts[at]})/2")
    beside = sheet.column(
        "its place", CONDITIONS, lambda at: f"IF({basis[at]}={NONE},{NONE},{lasts[at]}+0.5)"
    )
    series = [
        Series(quoted("Specimens"), position, points["value"], "points", BLUE, (outlier, 0)),
        Series(
            quoted("Outliers"),
            position,
            points["value"],
            "triangles",
            MAGENTA,
            (outlier, 1),
            optional=True,
        ),
        Series(quoted("B-basis of the condition"), beside, basis, "diamonds", ORANGE),
    ]
    across = _by_batch(position, points["batch"], middles, names)
    up = scales.linear("{name} ({strength_unit})")
    book.report.chart(book.plot("{name} by batch and condition", across, up, series))


def _by_batch(position: Column, batch: Column, middles: Column, names: Column) -> scales.Scale:
    """Batches are named under their points, and conditions on the line below."""

    def scale(sheet: Workings, values: str) -> scales.Axis:
        room = sheet.value("characters for a batch", f"IFERROR(INT({_CHARACTERS}/places),1)")
        sheet.caption("Batch axis")
        found = sheet.column(
            "batch", _LABELLED, lambda at: f"INDEX({batch},MATCH({at + 1},{position},0))"
        )

        def batch_label(at: int) -> str:
            fitted = f'IF(LEN({found[at]})>{room},"…"&RIGHT({found[at]},{room}-1),{found[at]})'
            return f"IF(OR({found[at]}={NONE},places>{_LABELLED + 1}),{BLANK},{fitted})"

        def condition_label(at: int) -> str:
            return f"IF({names[at]}={NONE},{BLANK},{BLANK}&CHAR(10)&{names[at]})"

        ticks = []
        for rows, label, place in (
            (_LABELLED, batch_label, lambda at: f"MIN(1,{at + 1}/places)"),
            (CONDITIONS, condition_label, lambda at: f"N({middles[at]})/places"),
        ):
            labels, places = sheet.column("label", rows, label), sheet.column("place", rows, place)
            ticks += [(labels.fixed(at), places.fixed(at)) for at in range(rows)]
        return scales.Axis(
            BLANK, scales.BARE, lambda value: f"{value}/places", "0", ("0", "1"), ticks
        )

    return scale
