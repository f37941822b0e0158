"""Cycles where nothing was read: between two readings, and past either end of a record.

The law is fitted to the records. Its exponent is changed to the one that they show near the gap,
and then moved further, to whichever side gives fewer cycles. These rules are this project's own.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.crack import records
from xlfatigue.core.crack.constants import constants, sample_sd, step_ends
from xlfatigue.core.crack.geometry import Geometry
from xlfatigue.core.crack.law import Law
from xlfatigue.core.crack.records import History

_BELOW, _BETWEEN, _ABOVE = 0.5, 0.15, 1.0
"""The share of itself by which the local exponent may be off: below the sizes at which it was
measured, between them, and above them. They were set by simulating coverage."""
_MOST_CHANGE = 30.0
"""Noise can give a local exponent of any size, so its change from the law's is capped."""
_ENDLESS = 100.0
"""Decades of life at which a bridge is cut off, so that it is refused and does not overflow."""


@dataclass(frozen=True)
class _LocalLaws:
    """The law near one size, and the gentlest and steepest that might hold there."""

    likely: Law
    gentle: Law
    steep: Law


class Gaps:
    """`histories` have three readings or more."""

    def __init__(self, histories: Sequence[History], geometry: Geometry | None) -> None:
        self._law = Law(float(constants(histories, "life", geometry).exponent.mean()), geometry)
        self._changes = [self._exponent_changes(history) for history in histories]

    def between(self, histories: Sequence[History], sizes: Floats) -> Floats:
        """The fewest cycles that each record may have taken between the two sizes in its row."""
        low, high = (self._local_laws(each) for each in np.median(sizes, axis=0))
        late = records.cycles_at(histories, low.steep, sizes)
        early = records.cycles_at(histories, high.gentle, sizes)
        # Within one step between readings, both ends move with the same law.
        steps = [
            np.searchsorted(h.size, row)[1] - np.searchsorted(h.size, row, "right")[0]
            for h, row in zip(histories, sizes, strict=True)
        ]
        together = np.minimum(np.diff(late), np.diff(early))[:, 0]
        return np.where(np.array(steps) > 0, early[:, 1] - late[:, 0], together)

    def beyond(self, histories: Sequence[History], size: float, *, upward: bool) -> Floats:
        """Rows of the fewest and the likely cycles from each record's end out to `size`, if any.

        They are scaled from the nearest part of that record, which is as long as the gap in ratio
        of size, and at least a quarter of the record.
        """
        order = -1 if upward else 1
        ends = np.array([history.size[::order][0] for history in histories])
        cycles, gaps = np.zeros((2, ends.size)), np.flatnonzero(order * (ends - size) > 0)
        if not gaps.size:
            return cycles
        parts = np.empty((gaps.size, 3))
        for row, at in enumerate(gaps.tolist()):
            sizes, times = histories[at].size[::order], histories[at].cycles[::order]
            inward = np.abs(np.log(sizes / sizes[0]))
            reach = max(abs(math.log(size) - math.log(sizes[0])), inward[-1] / 4)
            far = min(int(np.searchsorted(inward, reach)), sizes.size - 1)
            parts[row] = *sorted([sizes[0], sizes[far]]), abs(times[far] - times[0])
        near = self._local_laws(size, outside=True)
        start, end = np.minimum(ends[gaps], size), np.maximum(ends[gaps], size)
        for row, law in enumerate((near.steep if upward else near.gentle, near.likely)):
            gap = law.log10_integral(start, end)
            longer = np.minimum(gap - law.log10_integral(*parts.T[:2]), _ENDLESS)
            cycles[row, gaps] = parts[:, 2] * 10**longer
        return cycles

    def run_on(
        self,
        histories: Sequence[History],
        whole: Sequence[History],
        initial: float,
        critical: float,
    ) -> Floats:
        """The cycles that each record had still to run between two sizes, going by `whole` ones.

        It keeps its pace relative to their mean. NaN where it had more to run than it had shown.
        """
        start = max(each.size[0] for each in whole)
        grid = np.geomspace(start, critical, 200).clip(start, critical)
        times = records.cycles_at(whole, self._law, np.tile(grid, (len(whole), 1)))
        mean = (times - times[:, :1]).mean(axis=0)
        ends = np.array([(min(max(h.size[0], start), h.size[-1]), h.size[-1]) for h in histories])
        ran = np.diff(records.cycles_at(histories, self._law, ends))[:, 0]
        first, last = np.interp(ends.T, grid, mean)
        ahead = mean[-1] - np.maximum(last, np.interp(initial, grid, mean))
        known = last - first >= mean[-1] - last
        unknown = np.full(ran.size, np.nan)
        return np.asarray(np.divide(ran * ahead, last - first, unknown, where=known))

    def _exponent_changes(self, history: History) -> tuple[Floats, Floats]:
        """The sizes at which a record's long steps meet, and its exponent there less the law's."""
        at = step_ends(history)
        size, cycles = history.size[at], np.diff(history.cycles[at])
        log10_d = self._law.log10_integral(size[:-1], size[1:]) - np.log10(cycles)
        return size[1:-1], np.diff(log10_d) / (np.log10(size[2:] / size[:-2]) / 2)

    def _local_laws(self, size: float, *, outside: bool = False) -> _LocalLaws:
        """From the exponents on both sides of `size`, each with its error at 95% confidence."""
        sides, first, last = np.empty((len(self._changes), 2)), outside, outside
        for row, (joints, changes) in enumerate(self._changes):
            after = int(np.searchsorted(joints, size))
            sides[row] = changes[max(after - 1, 0)], changes[min(after, changes.size - 1)]
            first, last = first or after == 0, last or after == changes.size
        count, change = len(sides), sides.mean(axis=0)
        t = float(special.stdtrit(max(count - 1, 1), 0.95))
        error = np.array([t * (sample_sd(side) or 0) / math.sqrt(count) for side in sides.T])
        local = max(abs(self._law.exponent + change.mean()), 1)
        gentle = (change - error).min() - local * (_BELOW if first else _BETWEEN)
        steep = (change + error).max() + local * (_ABOVE if last else _BETWEEN)
        found = np.clip([change.mean(), gentle, steep], -_MOST_CHANGE, _MOST_CHANGE).tolist()
        return _LocalLaws(*(replace(self._law, extra_power=each) for each in found))
