"""A measured history of loads: one column that goes up and down, or maxima beside minima."""

from itertools import pairwise

from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import Quantity, in_one_unit, read_quantity
from xlfatigue.books.importing.problems import listing
from xlfatigue.books.importing.tables.column import Column
from xlfatigue.sheet.vocabulary import STRESS_UNITS, Role


def _is_clock(column: Column) -> bool:
    return all(a < b for a, b in pairwise(column.numbers))


def _turning_points(picker: ColumnPicker) -> list[Column]:
    """The maxima and the minima, if the table has both."""
    named = picker.named("block-stress")
    maxima = [each for each in named or picker.free() if each.measure == "maximum"]
    minima = [each for each in picker.free() if each.condition == "minimum stresses"]
    if len(named) == 2:
        return named
    if len(maxima) > 1:  # such as those of a load and of a displacement
        maxima = [each for each in maxima if each.role is Role.STRESS]
    return maxima + minima if len(maxima) == len(minima) == 1 else []


def is_history(picker: ColumnPicker) -> bool:
    """Whether a table of loads has nothing that could count the cycles at each of them."""
    if picker.best("block-cycles", Role.BLOCK_CYCLES):
        return False
    if _turning_points(picker):
        return all(each.counts_rows and _is_clock(each) for each in picker.numeric(Role.CYCLES))
    numeric = [each for each in picker.table.columns if each.is_numeric]
    signals = [each for each in numeric if not _is_clock(each)]
    if not signals or any(each.role is Role.CYCLES for each in signals):
        return False
    swings = all(min(v) < 0 < max(v) for v in (each.numbers for each in signals))
    timed = any(each.role is Role.OTHER for each in numeric if each not in signals)
    return swings or len(numeric) == 1 or (timed and len(signals) == 1)


def read_history(picker: ColumnPicker) -> Quantity:
    columns = _turning_points(picker) or [_signal(picker)]
    picker.take("history", columns, "each in turn" * (len(columns) > 1))
    filled = picker.rows_with(columns)
    rows = range(filled[0], filled[-1] + 1) if filled else range(len(picker.table.rows))
    parts = in_one_unit(picker, [read_quantity(picker, c, rows, STRESS_UNITS) for c in columns])
    points = [value for row in zip(*(each.values for each in parts), strict=True) for value in row]
    column, is_scaled = columns[0], picker.options.scale is not None
    if not (parts[0].unit or is_scaled) and column.heading and column.role is not Role.STRESS:
        reason = f"{column} was taken as stresses in the unit of the curve"
        picker.warn("no_unit", reason, advice="if it is not, convert it", hint="give --scale")
    for clock in (each for each in picker.numeric(Role.CYCLES) if len(columns) > 1):
        if clock.numbers[-1] - clock.numbers[0] > 1.5 * len(rows):
            picker.warn(
                "gaps", f"{clock} shows that only some cycles were logged, and only those count"
            )
    if len(columns) == 1 and column.measure == "maximum" and min(points) >= 0:
        picker.warn("maxima_alone", f"{column} was counted as a history, but may lack the minima")
    picker.note(f"{len(points):,} points, which are one block")
    return Quantity(points, parts[0].unit)


def _signal(picker: ColumnPicker) -> Column:
    signals = [each for each in picker.numeric() if not _is_clock(each)]
    named = picker.best("block-stress", Role.BLOCK_STRESS, Role.STRESS)
    column = picker.one("block-stress", named or signals)
    if column.measure == "maximum" or column.condition == "minimum stresses":
        others = [c for c in signals if c.condition == "minimum stresses" and c is not column]
        if others and not picker.is_given("block-stress"):
            pairs = [picker.naming("block-stress", column, each) for each in others]
            reason = f"{column} needs its minima, which could be {listing(others)}"
            raise picker.ask("which_column", reason, "Which are the turning points?", pairs)
    return column
