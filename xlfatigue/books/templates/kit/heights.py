"""Rows made tall enough for the words that a calculation put in them.

Excel fits no row to a merged cell, and would cut off the end of a long caution unseen.
"""

import textwrap
from collections.abc import Mapping
from dataclasses import dataclass

from xlsxwriter.utility import xl_rowcol_to_cell

from xlfatigue.books.xlsx.package import Package

_TYPE = {
    "answer": (11.5, 17.5),
    "text": (14, 15.0),
    **dict.fromkeys(("head", "head left", "head inset"), (15, 12.75)),
    **dict.fromkeys(("finding", "warning", "cautions", "listed"), (16, 13.0)),
    "note": (17.5, 12.0),
    "remark": (17, 12.0),
}
"""By style: the characters that a column surely holds, and the height of a line in points."""
_TALLEST = 409
"""Excel's tallest row, in points."""


@dataclass(frozen=True)
class Words:
    """A merged cell whose words come from a formula. Its sheet's `number` counts from 0."""

    sheet: str
    number: int
    row: int
    rows: int
    column: int
    columns: int
    style: str

    def __str__(self) -> str:
        return f"{self.sheet}!{xl_rowcol_to_cell(self.row, self.column)}"

    def height(self, text: str) -> float:
        width, points = _TYPE[self.style]
        lines = (textwrap.wrap(part, int(width * self.columns)) for part in text.split("\n"))
        return 3 + points * sum(map(len, lines))


def is_wrapped(style: str) -> bool:
    return style in _TYPE


def with_tall_rows(content: bytes, shown: Mapping[Words, str]) -> bytes:
    package = Package(content)
    for number in {place.number for place in shown}:
        part = f"xl/worksheets/sheet{number + 1}.xml"
        root = package.xml(part)
        rows = {int(row.get("r")) - 1: row for row in root.iter("{*}row")}
        for place in (each for each in shown if each.number == number):
            own = [rows[place.row + at] for at in range(place.rows)]
            heights = [float(row.get("ht", 15)) for row in own]
            if (lacking := place.height(shown[place]) - sum(heights)) > 0:
                for row, height in zip(own, heights, strict=True):
                    row.set("ht", f"{min(height + lacking / len(own), _TALLEST):.2f}")
                    row.set("customHeight", "1")
        package.replace(part, root)
    return package.to_bytes()
