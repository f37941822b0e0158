"""Signs that a table of stresses and cycles, all above 0, is a load spectrum and not tests.

Tests scatter, take many cycles and last longer at lower stresses. A spectrum is made up by
someone: it is smooth or round, has few cycles at its peak, and reaches down to small stresses.
"""

from collections import Counter
from collections.abc import Sequence

import numpy as np

_FEW_CYCLES = 50
"""Hardly a fatigue test is as short as this."""
_SMOOTH = 0.02
"""An SD of log10 life that no series of tests attains."""
_NARROW = 0.15
"""A span of log10 stress within which scatter can hide the fall of life."""
_WIDE = 4
"""A ratio of the highest stress to the lowest that few series of tests span."""


def has_replicates(stresses: Sequence[float], cycles: Sequence[float]) -> bool:
    """Whether most stresses come with several counts, as they do in tests but not in a block."""
    counts = Counter(stress for stress, _ in set(zip(stresses, cycles, strict=True)))
    return 2 * sum(each > 1 for each in counts.values()) >= len(counts)


def strong_signs(
    stresses: Sequence[float], cycles: Sequence[float], *, in_cycles: bool, has_unit: bool
) -> list[str]:
    """Signs that tests hardly ever show. `in_cycles` if the counts are of single cycles, and
    `has_unit` if the stresses are known to have one."""
    x, y = np.log10(stresses), np.log10(cycles)
    signs = {
        f"one row has only {min(cycles):g} cycles": in_cycles
        and min(cycles) <= _FEW_CYCLES
        and not any(value % 0.5 for value in cycles),
        "the stresses are shares of the highest": max(stresses) == 1 and not has_unit,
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


def weak_signs(stresses: Sequence[float], cycles: Sequence[float]) -> list[str]:
    """Signs that tests show now and then."""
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
