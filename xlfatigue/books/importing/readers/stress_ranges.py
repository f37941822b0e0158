"""Stress ranges from maxima, by the minima, ratios or means that stand beside them."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import Quantity, in_one_unit, read_quantity
from xlfatigue.books.importing.readers.stress_life import Tests
from xlfatigue.books.importing.tables.column import Column
from xlfatigue.sheet.vocabulary import STRESS_UNITS

_CYCLES: dict[str, Callable[[float, float], float]] = {
    "minimum stresses": lambda peak, minimum: minimum,
    "stress ratios": lambda peak, ratio: peak * ratio,
    "mean stresses": lambda peak, mean: 2 * mean - peak,
}
"""The minimum of a cycle, from its maximum and a column of each kind."""


def beside_maxima(picker: ColumnPicker) -> Column | None:
    kinds = {each.condition: each for each in picker.numeric()}
    return next(filter(None, map(kinds.get, _CYCLES)), None)


def from_maxima(
    picker: ColumnPicker, maxima: Column | None, rows: Sequence[int], why: str
) -> tuple[Quantity, Quantity]:
    """The ranges and the means of the cycles in these rows. `why` says what needs them."""
    if not (maxima and (other := beside_maxima(picker))):
        advice = "add a column with the stress range, the minimum stress or the stress ratio"
        raise picker.refuse("maxima_alone", f"it gives maximum stresses, and {why}: {advice}")
    picker.take(other.condition, [other], "to find the ranges")
    read = [read_quantity(picker, each, rows, STRESS_UNITS) for each in (maxima, other)]
    peaks, others = in_one_unit(picker, read)
    minima = peaks.each(_CYCLES[other.condition], others)
    ranges = peaks.each(lambda high, low: abs(high - low), minima).times(1)
    flat = [at for at, each in zip(rows, ranges.values, strict=True) if not each]
    picker.refuse_or_skip(other, flat, "that leaves no range, so correct it")
    return ranges, peaks.each(lambda high, low: (high + low) / 2, minima).times(1)


def ranges_of_tests(picker: ColumnPicker, tests: Tests, why: str) -> Tests:
    """A column of lives for each replicate shares the stresses of its rows."""
    ranges = from_maxima(picker, tests.column, tests.rows, why)[0]
    ranges = replace(ranges, aside=[*ranges.aside] * len(tests.sources))
    return replace(tests, stress=ranges, measure="range")
