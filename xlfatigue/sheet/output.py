"""Results as cells. Nothing blank, NaN or infinite gets past here."""

import math
import textwrap
from typing import TypeGuard

import numpy as np

from xlfatigue.core.checks import Floats
from xlfatigue.core.results import Bound, Columns, Summary
from xlfatigue.sheet.cells import INFINITE, MAX_TEXT, Cell, CellError, Grid

NOT_APPLICABLE = "n/a"
FINDING = "finding_"
_RELEASED_ROWS = 40
"""The rows in which saved workbooks hold a fitted table."""
OUT_OF_RANGE = CellError(
    "#NUM!", "the numbers are too large or too small to calculate with: check them and their units"
)


class Sound(list[list[Cell]]):
    """A grid that is known to hold no error, so that no host need look through it."""


def to_cells(result: object) -> Cell | Grid:
    """A number as a cell, a summary as label and value, columns under their headings."""
    if isinstance(result, float):
        return float(result) + 0.0 if math.isfinite(result) else _cell(result)
    if isinstance(result, list | CellError):
        return result
    if isinstance(result, Bound):
        return _cell(result.value)
    if isinstance(result, Summary):
        return _summary(result)
    if isinstance(result, Columns):
        columns = result.columns()
        return _table([list(columns)], list(columns.values()))
    if isinstance(result, np.ndarray) and result.ndim == 1:
        return _table([], [result])
    return _cell(result)


def _summary(result: Summary) -> Grid:
    """Its rows, then each finding's sentence, then their figures if the table has room for all."""
    table = [row for label, value in result.rows().items() for row in _rows(label, value)]
    figures: Grid = []
    for code, finding in result.findings.items():
        table += _rows(FINDING + code, finding)
        figures += ([f"{FINDING}{code}.{name}", _cell(v)] for name, v in finding.figures.items())
    return table + figures if len(table) + len(figures) <= _RELEASED_ROWS else table


def is_finding(row: list[Cell]) -> bool:
    return isinstance(row[0], str) and row[0].startswith(FINDING)


def _rows(label: str, value: object) -> Grid:
    """One row, or several for a note longer than Excel takes: note, note_2 and so on."""
    if not isinstance(value, str) or len(value) <= MAX_TEXT:
        return [[label, _cell(value)]]
    parts = textwrap.wrap(value, MAX_TEXT, break_on_hyphens=False)
    return [[f"{label}_{at}" if at > 1 else label, part] for at, part in enumerate(parts, 1)]


def _table(headings: Grid, columns: list[object]) -> Grid:
    if all(_is_floats(column) and np.isfinite(column).all() for column in columns):
        table = Sound(headings)
        table += np.column_stack(columns).tolist()  # type: ignore[arg-type]
        return table
    cells = list(map(_column, columns))
    grid = [*headings, *map(list, zip(*cells, strict=True))]
    return grid if any(CellError in map(type, column) for column in cells) else Sound(grid)


def _is_floats(column: object) -> TypeGuard[Floats]:
    return isinstance(column, np.ndarray) and column.dtype.kind == "f"


def _column(column: object) -> list[Cell]:
    if not _is_floats(column):
        return [_cell(value) for value in column]  # type: ignore[attr-defined]
    cells = column.astype(object)
    cells[~np.isfinite(column)] = OUT_OF_RANGE
    cells[column == math.inf] = INFINITE
    return cells.tolist()  # type: ignore[no-any-return]


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return str(value)[:MAX_TEXT]
    if isinstance(value, (bool, np.bool_)):
        return bool(value)
    if isinstance(value, (float, int, np.number)):
        number = float(value)
        if math.isfinite(number):
            return number + 0.0  # no negative zero
        return INFINITE if number > 0 else OUT_OF_RANGE
    if value is None:
        return NOT_APPLICABLE
    raise TypeError(f"no cell holds a {type(value).__name__}")
