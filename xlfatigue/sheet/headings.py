"""Telling the headings over a range from its data."""

import re
from collections.abc import Sequence

from xlfatigue.core.checks import squash
from xlfatigue.sheet import marks, numerals
from xlfatigue.sheet.cells import Cell, CellError
from xlfatigue.sheet.vocabulary import ENDLESS, ESTIMATE

# Words that stand for a specimen's result. Skipping one as a heading would drop that specimen.
_RESULT = re.compile(rf"{ENDLESS}|nan")
_ESTIMATE = re.compile(ESTIMATE, re.IGNORECASE)


def is_heading(cell: Cell) -> bool:
    return (
        isinstance(cell, str)
        and not numerals.starts_like_number(cell)
        and not _RESULT.fullmatch(squash(cell))
        and not _ESTIMATE.match(cell)
        and not marks.read_word(cell)
    )


def is_heading_row(cells: Sequence[Cell]) -> bool:
    """Whether cells that should be numbers are headings.

    #VALUE! beside a heading is one too: halving a column of ranges does that to its heading.
    """
    others = [cell for cell in cells if not is_heading(cell)]
    return len(others) < len(cells) and all(
        cell is None or (isinstance(cell, CellError) and cell.code == "#VALUE!") for cell in others
    )
