"""A measured history as a load block of a few hundred levels, for life in repeats of it."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.curves.block import merged
from xlfatigue.core.loads import mean_stress
from xlfatigue.core.loads.rainflow import count_cycles
from xlfatigue.core.results import Columns

MEASURES = ("range", "amplitude")
CORRECTIONS = ("none", *mean_stress.METHODS)
MOST_LEVELS = 500
"""The rows of a template's load block."""
_STEEPEST = 20
"""Merged cycles do no less damage than before on a line of this slope, or of a smaller one."""


@dataclass(frozen=True, eq=False)
class Levels(Columns):
    """In falling order of stress."""

    stress: Floats
    count: Floats


def history_block(
    history: ArrayLike, measure: str, method: str = "none", parameter: float | None = None
) -> Levels:
    """The rainflow cycles of a repeated history, as ranges or as amplitudes.

    `history` is in time order, and `measure` is `range` or `amplitude`, as the S-N curve is.
    `method` and `parameter` are those of `reversed_amplitude`. Where there are more than
    `MOST_LEVELS` different stresses, those in each of that many equal classes are merged.
    """
    in_ranges = checks.option("measure", measure, MEASURES) == "range"
    method = checks.option("method", method, CORRECTIONS)
    cycles = count_cycles(history, "repeat")
    amplitude = cycles.range / 2
    if method != "none":
        pairs = zip(amplitude.tolist(), cycles.mean.tolist(), strict=True)
        amplitude = np.array(
            [mean_stress.reversed_amplitude(*pair, method, parameter) for pair in pairs]
        )
    stress, count = merged(amplitude * (2 if in_ranges else 1), cycles.count)
    if stress.size > MOST_LEVELS:
        stress, count = _classed(stress, count)
    return Levels(stress[::-1], count[::-1])


def _classed(stress: Floats, count: Floats) -> tuple[Floats, Floats]:
    """Each class at the power mean of its stresses, which errs to second order in its width."""
    share = stress / stress[-1]
    classes = np.minimum(share * MOST_LEVELS, MOST_LEVELS - 1).astype(np.intp)
    total = np.bincount(classes, count)
    moment = np.bincount(classes, count * share**_STEEPEST)
    used = total > 0
    return stress[-1] * (moment[used] / total[used]) ** (1 / _STEEPEST), total[used].astype(float)
