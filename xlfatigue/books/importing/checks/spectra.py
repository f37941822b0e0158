"""Telling tests from a load spectrum, which is a table of stresses and cycles too.

Tests scatter, take many cycles and last longer at lower stresses. A spectrum is made up by
someone: it is smooth or round, has few cycles at its peak, and reaches down to small stresses.
"""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import Quantity
from xlfatigue.books.importing.files.grid import Grid, listing
from xlfatigue.books.importing.problems import ImportRefusal, choice

_NAME = re.compile(r"block|spectrum|kollektiv|spektrum|histogram|rainflow")
_FEW_CYCLES = 50
_SMOOTH = 0.02
"""An SD of log10 life that no series of tests attains."""
_NARROW = 0.15
"""A span of log10 stress within which scatter can hide the fall of life."""
_WIDE = 4
"""A ratio of the highest stress to the lowest that few series of tests span."""


class LooksLikeSpectrum(ImportRefusal):
    """A sheet that is refused so is no rival to another."""


def is_named_as_spectrum(grid: Grid) -> bool:
    return _NAME.search(headings.words(grid.sheet or grid.file)) is not None


def question_spectrum(
    picker: ColumnPicker, stress: Quantity, life: Quantity, *, says_tests: bool
) -> None:
    """Refuse on a strong sign with any other, and warn on less. `says_tests` if headings do."""
    if picker.options.as_tests or len(set(stress.values)) < 3 or len(set(life.values)) < 2:
        return
    says_tests |= _has_replicates(stress.values, life.values)
    strong, weak = _strong_signs(stress, life), _weak_signs(stress.values, life.values)
    if is_named_as_spectrum(picker.table.grid) and (strong or weak):
        (weak if strong else strong).append("it is named like one")
    reason = f"the table looks like a load spectrum, not tests ({listing([*strong, *weak], 6)})"
    confirm = choice("they are tests", as_tests="")
    if strong and len(strong + weak) > 1 and not says_tests:
        advice = "give the results of the tests"
        refusal = picker.ask(reason, "Is each row a test?", [confirm], advice)
        raise LooksLikeSpectrum(*refusal.problems)
    if len(weak) + 2 * len(strong) > 1 + says_tests:
        picker.warn(f"{reason}: if each row is a test, {confirm} confirms it")


def _has_replicates(stresses: Sequence[float], cycles: Sequence[float]) -> bool:
    """Whether most stresses come with several counts, as they do in tests but not in a block."""
    counts = Counter(stress for stress, _ in set(zip(stresses, cycles, strict=True)))
    return 2 * sum(each > 1 for each in counts.values()) >= len(counts)


def _strong_signs(stress: Quantity, life: Quantity) -> list[str]:
    x, y = np.log10(stress.values), np.log10(life.values)
    signs = {
        f"one row has only {min(life.values):g} cycles": life.label == "cycles"
        and min(life.values) <= _FEW_CYCLES
        and not any(value % 0.5 for value in life.values),
        "the stresses are shares of the highest": max(stress.values) == 1 and not stress.unit,
        "the cycles do not fall as the stress rises": len(x) > 4
        and np.ptp(x) > _NARROW
        and _rises_somewhere(x, y),
    }
    return [sign for sign, holds in signs.items() if holds]


def _rises_somewhere(x: Sequence[float] | np.ndarray, y: np.ndarray) -> bool:
    """Over the whole table, or steadily up to a hump, as counts of cycles in classes do."""
    ordered = y[np.argsort(x)]
    peak, steps = int(ordered.argmax()), np.diff(ordered)
    humped = peak > 1 and (steps[:peak] > 0).all() and (steps[peak:] <= 0).all()
    return bool(np.corrcoef(x, y)[0, 1] > 0 or (humped and len(set(x)) == len(x)))


def _weak_signs(stresses: Sequence[float], cycles: Sequence[float]) -> list[str]:
    levels, y = np.unique(stresses), np.log10(cycles)
    steps = np.diff(levels)
    unrepeated = len(levels) == len(set(zip(stresses, cycles, strict=True)))
    signs = {
        "the stresses reach far down": levels[-1] >= _WIDE * levels[0],
        "each stress comes once, in equal steps": unrepeated
        and len(levels) > 3
        and np.ptp(steps) < 0.02 * steps.mean(),
        "the highest stress has only hundreds of cycles": unrepeated
        and _FEW_CYCLES < min(cycles) < min(1e3, max(cycles) / 100),
        "the cycles are all round": unrepeated
        and len(levels) > 3
        and all(value == float(f"{value:.2g}") for value in cycles)
        and sum(value == float(f"{value:.1g}") for value in cycles) >= 0.75 * len(cycles),
        "the cycles show no scatter": unrepeated and len(levels) > 5 and _is_smooth(stresses, y),
    }
    return [sign for sign, holds in signs.items() if holds]


def _is_smooth(stresses: Sequence[float], y: np.ndarray) -> bool:
    powers = np.vander(np.array(stresses) / max(stresses), 4)
    residuals = y - powers @ np.linalg.lstsq(powers, y, rcond=None)[0]
    return bool(residuals @ residuals < _SMOOTH**2 * (len(y) - 4))
