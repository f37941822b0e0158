"""A measured history of loads: one column that goes up and down, perhaps beside its time."""

from itertools import pairwise

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import Quantity, read_quantity
from xlfatigue.books.importing.headings import Role
from xlfatigue.books.importing.tables.column import Column


def _is_clock(column: Column) -> bool:
    return all(a < b for a, b in pairwise(column.numbers))


def is_history(picker: ColumnPicker) -> bool:
    """Whether a table of loads has nothing that could count the cycles at each of them."""
    if picker.best("block-cycles", Role.BLOCK_CYCLES):
        return False
    numeric = [each for each in picker.table.columns if each.is_numeric]
    signals = [each for each in numeric if not _is_clock(each)]
    if not signals or any(each.role is Role.CYCLES for each in signals):
        return False
    swings = all(min(v) < 0 < max(v) for v in (each.numbers for each in signals))
    timed = any(each.role is Role.OTHER for each in numeric if each not in signals)
    return swings or len(numeric) == 1 or (timed and len(signals) == 1)


def read_history(picker: ColumnPicker) -> Quantity:
    signals = [each for each in picker.numeric() if not _is_clock(each)]
    named = picker.best("block-stress", Role.BLOCK_STRESS, Role.STRESS)
    column = picker.one("block-stress", named or signals)
    picker.take("history", [column])
    filled = picker.rows_with([column])
    rows = range(filled[0], filled[-1] + 1) if filled else range(len(column.cells))
    history = read_quantity(picker, column, rows, headings.STRESS_UNITS)
    if not history.unit and column.heading and column.role is not Role.STRESS:
        picker.warn(
            f"{column} was taken as stresses in the unit of the tests: if it is not, convert it"
        )
    picker.note(f"{len(rows):,} points, which are one block")
    return history
