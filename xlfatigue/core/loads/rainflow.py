"""Rainflow counting by ASTM E1049, unbinned, with the residue as half cycles or closed.

The standard's stack counts a range as a full cycle when the range before it is larger and the one
after it is no smaller. Removing such a pair of reversals only enlarges its neighbours, so all of
them can go at once, pass after pass. What is left diverges and then converges: the residue.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Columns

RESIDUES = ("half", "repeat")
_POOR_PASS = 64
"""A pass that closes fewer than one reversal in this many hands over to the stack, which costs
about that many times as much for each reversal."""


@dataclass(frozen=True, eq=False)
class Cycles(Columns):
    """In the order in which they start. `range` is peak minus valley: twice the amplitude."""

    range: Floats
    mean: Floats
    count: Floats


def count_cycles(history: ArrayLike, residue: str = "half", gate: float = 0.0) -> Cycles:
    """The cycles of one pass, or with `repeat` of each pass of a history that is repeated.

    A repeated history is counted from its highest peak round to that peak again, so that every
    cycle closes (E1049, 5.4.5). One that never changes gives a single row, with a count of 0.

    Cycles whose range is under `gate`, in the unit of the history, are left out after counting, so
    the others are as without it.
    """
    checks.not_negative("gate", gate)
    repeats = checks.option("residue", residue, RESIDUES) == "repeat"
    points = _reversals(checks.values("history", history))
    if points.size < 2:
        return Cycles(np.zeros(1), points.copy(), np.zeros(1))
    if repeats:
        highest = int(points.argmax())
        points = _reversals(np.concatenate([points[highest:], points[: highest + 1]]))
    # A reversal starts one cycle at most, so each cycle is filed under its first reversal.
    ends = np.full(points.size, np.nan)
    left = _close_cycles(points, ends)
    count = np.ones(points.size)
    if repeats:  # every other reversal that is left is the highest peak
        ends[left[:-1:2]] = points[left[1::2]]
    else:
        ends[left[:-1]] = points[left[1:]]
        count[left] = 0.5
    starts = np.flatnonzero(ends == ends)
    first, second = points.take(starts), ends.take(starts)
    cycles = Cycles(np.abs(first - second), 0.5 * (first + second), count.take(starts))
    return _gated(cycles, gate, float(np.abs(points).max())) if gate else cycles


def _gated(cycles: Cycles, gate: float, largest_load: float) -> Cycles:
    # A range equal to the gate stays, though 0.3 - 0.1 is a little under 0.2 in binary.
    kept = cycles.range >= gate - 4 * np.spacing(largest_load)
    if not kept.any():
        raise Refusal(
            f"gate is {gate:g}, above the largest range of {cycles.range.max():g}, so no cycle is "
            "left: give a smaller one, in the unit of the history"
        )
    return Cycles(cycles.range[kept], cycles.mean[kept], cycles.count[kept])


def _reversals(history: Floats) -> Floats:
    """The peaks and valleys, with the first and last points."""
    changes = history[1:] != history[:-1]
    if not changes.all():
        history = history.take(np.flatnonzero(np.concatenate([[True], changes])))
    if history.size < 2:
        return history
    rising = history[1:] > history[:-1]
    turns = np.concatenate([[True], rising[1:] != rising[:-1], [True]])
    return history.take(np.flatnonzero(turns))


def _close_cycles(points: Floats, ends: Floats) -> NDArray[np.intp]:
    """Record each full cycle's end in `ends`, and give the positions of the residue."""
    left = np.arange(points.size)
    while True:
        ranges = np.diff(points)
        np.abs(ranges, out=ranges)
        shrinks = ranges[:-1] > ranges[1:]
        closes = shrinks[:-1] & ~shrinks[1:]
        closed = np.flatnonzero(closes)
        if closed.size == 0:
            return left
        if closed.size * _POOR_PASS < points.size:
            return _close_on_stack(points, left, ends)
        ends[left[1:].take(closed)] = points[2:].take(closed)
        stays = np.ones(points.size, dtype=np.bool_)
        stays[1:-2] = ~closes
        stays[2:-1] &= ~closes
        kept = np.flatnonzero(stays)
        points, left = points.take(kept), left.take(kept)


def _close_on_stack(points: Floats, left: NDArray[np.intp], ends: Floats) -> NDArray[np.intp]:
    """The same rule one reversal at a time, for cycles nested so deep that passes would be many."""
    values: list[float] = points.tolist()
    stack: list[int] = []
    firsts, seconds = [], []
    for at, value in enumerate(values):
        while len(stack) > 2:
            first, second = values[stack[-2]], values[stack[-1]]
            inner = abs(first - second)
            if inner > abs(second - value) or inner >= abs(values[stack[-3]] - first):
                break
            seconds.append(stack.pop())
            firsts.append(stack.pop())
        stack.append(at)
    ends[left[firsts]] = points[seconds]
    return left[stack]
