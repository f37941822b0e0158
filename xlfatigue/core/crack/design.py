"""A bound on the cycles between two crack sizes, from those that the specimens took."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import compress

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.crack import records
from xlfatigue.core.crack.gaps import Gaps
from xlfatigue.core.crack.geometry import GeometryLike, as_geometry
from xlfatigue.core.crack.growth import check_sizes
from xlfatigue.core.crack.law import Law
from xlfatigue.core.crack.record_summary import SHORT_STRETCH
from xlfatigue.core.crack.records import History
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Bound, Columns
from xlfatigue.core.tolerance.limits import lowest_limit
from xlfatigue.core.tolerance.sample import Sample

_MOST_BRIDGED = 0.5
"""The share of the life that may come from outside the records, on average. Past half, the bound
would rest more on the law than on the tests."""
_LEAST_READ, _WELL_READ = 0.1, 0.8
"""The stretch's share of the cycles between the readings around it. Under the first it is refused,
and under the second its scatter is widened. They were set by simulating coverage."""
_NOISE_SDS = 4.0
"""A record that misses the critical size by fewer SDs of its reading noise may have reached it."""
_NEAR_MISSES = (np.arange(50) + 0.5) / 50 * 0.01
"""Further shortfalls, as shares of the growth asked for. The bound is averaged over bridging up to
each, so that it does not jump where a record turns from a failure into a run-out."""
_SAME_STOP, _OTHER_STOP = 0.98, 0.97
"""Records were stopped together if each ran this share of the longest, which allows for the cycles
since its last reading. Down to the second share, the bound passes smoothly to the other case."""
_REPEAT = 1e-3
"""A reading this share of the usual step from the last, in cycles and in size, repeats it."""
_KEPT = 256
"""The stretches that a set of records remembers."""


@dataclass(frozen=True, eq=False)
class Lives(Columns):
    """Each specimen's cycles between two sizes. `bridged` is the share that was not measured."""

    specimen: tuple[str, ...]
    cycles: Floats
    runout: Flags
    bridged: Floats


def crack_design(
    specimen: Iterable[object],
    cycles: ArrayLike,
    size: ArrayLike,
    initial: float,
    critical: float,
    reliability: float,
    confidence: float,
    geometry: GeometryLike = None,
    width: float | None = None,
) -> Bound:
    """The cycles from `initial` to `critical` that the share `reliability` outlasts.

    Args:
        specimen: The specimen's name or number at each reading.
        cycles: The cycle count at each reading.
        size: The crack's length or depth at each reading, in any one unit.
        initial: The initial size, in the unit of the records or the model.
        critical: The size at which the part fails, in the same unit.
        reliability: The share that survives, such as 0.99.
        confidence: One-sided confidence, such as 0.95.
        geometry: None, the name of a standard specimen, or rows of size and geometry factor.
        width: The width of a named specimen, in the unit of size.
    """
    found = Records(specimen, cycles, size, geometry, width)
    return found.bound(initial, critical, reliability, confidence)


def crack_lives(
    specimen: Iterable[object],
    cycles: ArrayLike,
    size: ArrayLike,
    initial: float,
    critical: float,
    geometry: GeometryLike = None,
    width: float | None = None,
) -> Lives:
    """The lives that `crack_design` bounds.

    The parameters are those of `crack_design`.
    """
    return Records(specimen, cycles, size, geometry, width).lives(initial, critical)


class Records:
    """Crack records, ready to be bounded many times."""

    def __init__(
        self,
        specimen: Iterable[object],
        cycles: ArrayLike,
        size: ArrayLike,
        geometry: GeometryLike = None,
        width: float | None = None,
    ) -> None:
        self._geometry = as_geometry(geometry, width)
        read = records.histories(specimen, cycles, size, self._geometry)
        self._histories = [_without_repeats(each) for each in read]
        self._last = np.sort([each.size[-1] for each in self._histories])
        self._noise = _NOISE_SDS * records.pooled_noise(self._histories)
        self._stretch = lru_cache(_KEPT)(self._measure)

    def bound(
        self, initial: float, critical: float, reliability: float, confidence: float
    ) -> Bound:
        checks.bounding_reliability(reliability)
        checks.probability("confidence", confidence)
        if len(self._histories) < 2:
            raise Refusal(
                "one specimen shows no scatter, so it gives no bound: test more", code="too_few"
            )
        check_sizes(initial, critical)
        shortfalls = self._noise + (critical - initial) * _NEAR_MISSES * bool(self._gaps)
        early = np.searchsorted(self._last, critical - shortfalls)
        _, first, weights = np.unique(early, return_index=True, return_counts=True)
        bounds = [
            self._stretch(initial, critical, shortfall).bound(reliability, confidence)
            for shortfall in shortfalls[first]
        ]
        ratios = np.array([each.value / bounds[-1].value for each in bounds])
        mean_ratio = float(np.prod(ratios ** (weights / weights.sum())))
        return replace(bounds[-1], value=bounds[-1].value * mean_ratio)

    def lives(self, initial: float, critical: float) -> Lives:
        check_sizes(initial, critical)
        return self._stretch(initial, critical, self._noise).lives

    def _measure(self, initial: float, critical: float, shortfall: float) -> "_Stretch":
        Law(1, self._geometry).check(initial=initial, critical=critical)
        return _Stretch(self._histories, self._gaps, initial, critical, shortfall)

    @cached_property
    def _gaps(self) -> Gaps | None:
        """None if no record has the three readings that show an exponent."""
        usable = [each for each in self._histories if each.size.size > 2]
        return Gaps(usable, self._geometry) if usable else None


class _Stretch:
    """What the records measured between two sizes, with their gaps bridged or left as run-outs.

    A record that ends within `shortfall` of the critical size is always bridged.
    """

    def __init__(
        self,
        histories: Sequence[History],
        gaps: Gaps | None,
        initial: float,
        critical: float,
        shortfall: float,
    ) -> None:
        self._unstarted = [h for h in histories if h.size.size > 1 and h.size[-1] <= initial]
        self._histories = histories = _reaching(histories, initial, critical)
        self._gaps, self._initial, self._critical = gaps, initial, critical
        first, last = np.array([(each.size[0], each.size[-1]) for each in histories]).T
        self._short = last < critical * (1 - 1e-12)
        self._runout = self._runouts(self._short & (last < critical - shortfall))
        inside = np.column_stack([np.maximum(first, initial), np.minimum(last, critical)])
        if gaps:
            self._measured = gaps.between(histories, inside)
            before = gaps.beyond(histories, initial, upward=False)
            after = gaps.beyond(histories, critical, upward=True)
        elif np.allclose(first, initial, 1e-12, 0) and np.allclose(
            last, np.where(self._runout, last, critical), 1e-12, 0
        ):
            self._measured = np.array([np.ptp(each.cycles) for each in histories])
            before = after = np.zeros((2, first.size))
        else:
            raise Refusal(
                "no specimen has three readings, so the records show nothing between their "
                "ends: add readings, or give those ends as initial and critical",
                code="too_few",
            )
        self._read = self._share_read(inside)
        outside = before[1] + after[1] * ~self._runout
        self._refuse_long_bridge(float(np.mean(outside / (outside + self._measured))))
        bridged = before[0] + after[0] * ~self._runout
        self._likely = self._measured + outside
        cycles = self._measured + bridged
        names = tuple(each.name for each in histories)
        self.lives = Lives(names, cycles, self._runout, bridged / cycles)

    def bound(self, reliability: float, confidence: float) -> Bound:
        """The lowest from the lives, and from other ways to read the records.

        A run-out counts as a test stopped at random. That flatters one that ended because its
        crack was nearly there, and hides slow cracks that reached the initial size late or never.
        So unless the run-outs are simply the longest lives, those records are also tried finished.
        """
        bound = lowest_limit(self._samples, reliability, confidence)
        lives = self.lives.cycles
        shortest = 0 if self._unstarted else np.min(lives[self._runout] / lives.max(), initial=1)
        weight = float(np.interp(shortest, [_OTHER_STOP, _SAME_STOP], [1, 0]))
        if weight and self._gaps and not self._short.all():
            finished = self._finished.limit(reliability, confidence)
            if finished.value < bound.value:
                value = finished.value * (bound.value / finished.value) ** (1 - weight)
                return replace(finished, value=value)
        return bound

    @cached_property
    def _samples(self) -> list[Sample]:
        """Shortening the bridges of slow cracks hides scatter, so likely bridges are tried too."""
        if self.lives.cycles.size < 2:
            raise Refusal(
                f"only one record grows past {self._initial:g}, and one shows no scatter: give a "
                "smaller initial size",
                code="too_few",
            )
        found = [self._sample(self.lives.cycles, self._runout)]
        if self.lives.bridged.any():
            found.append(self._sample(self._likely, self._runout))
        return found

    @cached_property
    def _finished(self) -> Sample:
        """The lives, with those records run on that had gone at least halfway."""
        assert self._gaps
        whole = list(compress(self._histories, ~self._short))
        ended = [*compress(self._histories, self._runout), *self._unstarted]
        ahead = self._gaps.run_on(ended, whole, self._initial, self._critical)
        so_far = np.append(self._likely[self._runout], np.zeros(len(self._unstarted)))
        lives = np.append(self._likely[~self._runout], so_far + np.nan_to_num(ahead))
        runout = np.append(np.zeros(lives.size - ahead.size, np.bool_), np.isnan(ahead))
        return self._sample(lives[lives > 0], runout[lives > 0])

    def _sample(self, lives: Floats, runout: Flags) -> Sample:
        """Readings that are far apart average out some of the scatter, which is put back."""
        if self._read < _WELL_READ:
            centre = np.exp(np.log(lives).mean())
            lives = centre * (lives / centre) ** ((_WELL_READ / self._read) ** SHORT_STRETCH)
        return Sample(lives, "lognormal", runout)

    @cached_property
    def _stopped_together(self) -> bool:
        """Whether the records that end early are those that had run longest."""
        ends = np.array([each.cycles[-1] for each in self._histories])
        return bool((ends[self._short] >= _SAME_STOP * ends.max()).all())

    def _runouts(self, early: Flags) -> Flags:
        """Records that end early, unless the critical size lies beyond where most were stopped."""
        by_size = early.mean() > 0.5 and not self._stopped_together
        return np.asarray(early & (not by_size and np.count_nonzero(~early) >= 2))

    def _share_read(self, inside: Floats) -> float:
        spans = []
        for history, (low, high) in zip(self._histories, inside, strict=True):
            before = np.searchsorted(history.size, low, "right") - 1
            spans.append(
                history.cycles[np.searchsorted(history.size, high)] - history.cycles[before]
            )
        share = float(np.median(self._measured / spans))
        if share < _LEAST_READ or self._measured.min() <= 0:
            raise Refusal(
                f"the readings lie too far apart to show the cycles from {self._initial:g} to "
                f"{self._critical:g}: give sizes further apart, or add readings",
                code="too_few",
            )
        return share

    def _refuse_long_bridge(self, share: float) -> None:
        if share > _MOST_BRIDGED:
            first, last = np.median([(h.size[0], h.size[-1]) for h in self._histories], axis=0)
            raise Refusal(
                f"{share:.0%} of the life from {self._initial:g} to {self._critical:g} lies "
                f"outside the records, which mostly run from {first:.4g} to {last:.4g}, and the "
                "law can bridge half at most: give sizes nearer to those",
                code="out_of_scope",
            )


def _without_repeats(history: History) -> History:
    """The rate between a reading and its repeat is all noise, and would set a local exponent."""
    cycles, size = history.as_read
    if cycles.size < 3:
        return history
    steps = np.abs(np.diff([cycles, size]))
    repeats = (steps < _REPEAT * np.median(steps, axis=1, keepdims=True)).all(axis=0)
    kept = np.append(True, ~repeats)
    return history if kept.all() else records.history(history.name, cycles[kept], size[kept])


def _reaching(histories: Sequence[History], initial: float, critical: float) -> list[History]:
    """The records that grew past `initial`."""
    found = [each for each in histories if each.size[-1] > initial]
    late = [each for each in found if each.size[0] >= critical or each.size.size < 2]
    if len(late) == len(found):
        smallest = min(each.size[0] for each in histories)
        largest = max(each.size[-1] for each in histories)
        raise Refusal(
            f"no record grows between {initial:g} and {critical:g}: give sizes from "
            f"{smallest:g} to {largest:g}, in the unit of the records",
            code="out_of_scope",
        )
    if late:
        raise Refusal(
            f"specimen {late[0].name[:40]} shows no growth between {initial:g} and {critical:g}, "
            f"as its record starts at {late[0].size[0]:g}: add its earlier readings. Leaving out "
            "a crack because it was fast would flatter the rest",
            code="out_of_scope",
        )
    return found
