"""Results as text for a terminal."""

from xlfatigue.books.xlsx.values import PADDING, as_text
from xlfatigue.files import printable
from xlfatigue.sheet.cells import Cell, Grid
from xlfatigue.sheet.output import NOT_APPLICABLE

FIGURES = 10
_FILLERS = (PADDING, NOT_APPLICABLE, "")


def show(cell: Cell) -> str:
    text = f"{cell + 0.0:.{FIGURES}g}" if isinstance(cell, float) else as_text(cell)
    return printable(text)


def without_filler(grid: Grid) -> Grid:
    """An array without its spare last rows and columns, which may leave nothing."""
    rows = list(grid)
    while rows and all(cell in _FILLERS for cell in rows[-1]):
        rows.pop()
    used = (at for row in rows for at, cell in enumerate(row, 1) if cell not in _FILLERS)
    width = max(used, default=0)
    return [row[:width] for row in rows]


def table(grid: Grid, most_rows: int | None = None) -> list[str]:
    """Lines with the columns aligned."""
    rows = [list(map(show, row)) for row in grid[:most_rows]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    return lines + [f"... and {len(grid) - len(rows):,} more rows"] * (len(grid) > len(rows))
