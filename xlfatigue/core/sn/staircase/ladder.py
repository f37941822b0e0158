"""The even levels of an up-and-down test, found in stresses as a laboratory records them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from xlfatigue.core.checks import Flags, Floats

_LEVEL_TOLERANCE = 0.05
"""How far any level may lie from its even place, in steps, as after a conversion of units."""
_ROUNDING_TOLERANCE = 0.3
"""How far rounding may move it."""
STEP_TOLERANCE = 0.15
"""How far one step may differ from the others, where the rows are in the order tested."""
COARSE = 1.45
"""Pre-tests take a step this many times the ladder's, or more."""
MOST_PRETESTS = 20
"""Far more than any search takes. It bounds the time spent in looking for one."""
_LEAST_AFTER_PRETESTS = 4
"""Fewer tests than this lie on even steps by chance."""


@dataclass(frozen=True, eq=False)
class Ladder:
    """Level i lies at lowest + i*step: in stress, or in ln(stress) if `geometric`."""

    stress: Floats
    runout: Flags
    level: NDArray[np.intp]
    lowest: float
    step: float
    geometric: bool

    @property
    def _moves(self) -> NDArray[np.intp]:
        return np.where(self.runout, 1, -1)

    def scale(self, stress: Floats) -> Floats:
        return np.log(stress) if self.geometric else stress

    def in_order(self) -> bool:
        """Whether the tests, as listed, go down a level after a failure and up after a run-out."""
        return bool((np.diff(self.level) == self._moves[:-1]).all())

    def is_one_sequence(self) -> bool:
        """Whether some order of the tests obeys that rule.

        Each test is a move to the next level, so this asks for an Euler path: no gap between tested
        levels goes uncrossed, and only the first and the last level are left and reached unequally.
        """
        size = int(self.level.max()) + 3
        start = self.level + 1
        end = start + self._moves
        crossings = np.bincount(np.minimum(start, end), minlength=size)
        surplus = np.bincount(start, minlength=size) - np.bincount(end, minlength=size)
        return bool(crossings[1:-2].all() and np.abs(surplus).sum() <= 2)

    def next_stress(self) -> float | None:
        """The level that the last test calls for, as it was last given if it has been tested."""
        if not self.in_order():
            return None
        level = int(self.level[-1] + self._moves[-1])
        if (self.level == level).any():
            return float(self.stress[self.level == level][-1])
        place = self.lowest + level * self.step
        return math.exp(place) if self.geometric else place if place > 0 else None


def find_ladder(stress: Floats, runout: Flags) -> Ladder | None:
    """The ladder of all the tests, or of those that follow a coarse search for the first level."""
    whole = _ladder(stress, runout)
    if whole and whole.is_one_sequence():
        return whole
    if stepwise := _step_by_step(stress, runout):
        return stepwise
    followed = np.sign(np.diff(stress)) == np.where(runout, 1, -1)[:-1]
    most = min(MOST_PRETESTS, stress.size // 2, stress.size - _LEAST_AFTER_PRETESTS)
    for skipped in range(1, most + 1):
        if not followed[skipped - 1]:
            break
        rest = _ladder(stress[skipped:], runout[skipped:])
        if not (rest and rest.in_order()):
            rest = _step_by_step(stress[skipped:], runout[skipped:])
        search = stress[: skipped + 1]
        if rest and np.abs(np.diff(rest.scale(search))).max() >= COARSE * rest.step:
            return rest
    if whole or followed.all():
        return whole
    ladders = (_ladder(stress[rows], runout[rows]) for rows in _without_ends(stress, runout, most))
    return next((each for each in ladders if each and each.is_one_sequence()), None)


def _without_ends(stress: Floats, runout: Flags, most: int) -> Iterator[Flags]:
    """In rows of unknown order, a search from above or below shows as lone tests at that end."""
    levels, counts = np.unique(stress, return_counts=True)
    for dropped in range(1, min(most, levels.size - 2) + 1):
        under, over = stress < levels[-dropped], stress >= levels[dropped]
        if counts[-dropped:].max() == 1 and not runout[~under].any():
            yield under
        if counts[:dropped].max() == 1 and runout[~over].all():
            yield over


def _ladder(stress: Floats, runout: Flags) -> Ladder | None:
    """Exact steps are tried first, then exact ratios, then whichever rounding explains better."""
    distinct = np.unique(stress)
    if runout.all() or not runout.any() or distinct[-1] - distinct[0] <= 1e-9 * distinct[-1]:
        return None
    gaps = np.diff(distinct)
    # One level may be given in two ways, such as 104 on the way down and 105 on the way up.
    for apart in (1e-9 * distinct[1:], _ROUNDING_TOLERANCE * gaps.max()):
        level = distinct[np.append(True, gaps > apart)].searchsorted(stress, side="right") - 1
        fits = [_evenly_spaced(stress, runout, level, geometric) for geometric in (False, True)]
        for ladder, off, _ in fits:
            if off <= _LEVEL_TOLERANCE:
                return ladder
        for ladder, off, error in sorted(fits, key=lambda fit: fit[1]):
            if off <= _ROUNDING_TOLERANCE and error <= _rounded_to(distinct):
                return ladder
    return None


def _step_by_step(stress: Floats, runout: Flags) -> Ladder | None:
    """Levels counted along the tests, for steps coarsely rounded or taken from the last stress."""
    moves = np.where(runout, 1, -1)[:-1]
    if runout.all() or not runout.any() or (np.diff(stress) * moves).min() <= 0:
        return None
    level = np.cumsum(np.append(0, moves))
    level -= level.min()
    found = []
    for geometric in (False, True):
        x = np.log(stress) if geometric else stress
        sizes, centred = np.abs(np.diff(x)), level - level.mean()
        step = float(centred @ x / (centred @ centred))
        lowest = float(x.mean() - step * level.mean())
        spread = np.ptp(sizes) / (sizes.max() + sizes.min())
        if spread <= STEP_TOLERANCE and np.abs(x - lowest - step * level).max() <= step / 2:
            found.append((spread, Ladder(stress, runout, level, lowest, step, geometric)))
    return min(found, key=lambda each: each[0])[1] if found else None


def _evenly_spaced(
    stress: Floats, runout: Flags, level: NDArray[np.intp], geometric: bool
) -> tuple[Ladder, float, float]:
    """The ladder through the end levels, and how far off it a test lies, in steps and in stress."""
    x, top = np.log(stress) if geometric else stress, int(level.max())
    lowest, highest = (float(np.median(x[level == end])) for end in (0, top))
    step = (highest - lowest) / top
    place = lowest + step * level
    error = np.abs((np.exp(place) if geometric else place) - stress).max()
    ladder = Ladder(stress, runout, level, lowest, step, geometric)
    # Whole levels often lie exactly at the tolerance, so this order of operations decides results.
    off = np.abs((x - lowest) / (highest - lowest) * top - level).max()
    return ladder, float(off), float(error)


def _rounded_to(stress: Floats) -> float:
    """The unit that the levels were rounded to: a level and an end may each be half of it off.

    Round tens are taken as meant, and so are fives in steps too small to have been rounded so.
    """
    for unit in (10.0, 5.0, 1.0, 0.5, 0.1, 0.01, 1e-3, 1e-4, 1e-5):
        if np.abs(stress - unit * np.round(stress / unit)).max() <= 1e-9 * stress[0]:
            is_meant = unit == 10 or (unit == 5 and np.diff(stress).min() < 15)
            return (1.0 if is_meant else unit) * (1 + 1e-9)
    return 0.0
