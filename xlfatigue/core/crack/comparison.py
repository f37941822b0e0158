"""A fitted law beside the cycles that were measured, stretch by stretch along the range."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from xlfatigue.core.checks import Flags, Floats, power10
from xlfatigue.core.crack import records
from xlfatigue.core.crack.constants import measured_log10_d, sample_sd
from xlfatigue.core.crack.law import LN10, Law
from xlfatigue.core.crack.record_summary import MOST_STRETCHES, RecordSummary, combined_sd
from xlfatigue.core.crack.records import History
from xlfatigue.core.results import Columns

_LEAST_MISS = math.log10(1.05)
"""A miss under this is let pass however certain it is: no decision on a life turns on 5%."""
_LEAST_LONG = math.log10(1.03)
"""Whole lives that are too long are unsafe on every stretch, so less of that is let pass."""
_PLAIN_BIAS = math.log10(1.1)
"""Whole lives that are missed by this much need no test of chance."""
_FALSE_ALARMS = 0.01
"""The share of campaigns in which a true law may fail each check."""
_LONE_SD = 0.015
"""What one specimen's log10 cycles may stray by, beside its reading noise: 3.5%."""
_WIDER, _LEAST_EXCESS = 1.3, 0.015
"""Stretches scatter more than the law if their SD is this many times its own, and by this much.
Less than that is within the error of an SD from a few specimens."""


@dataclass(frozen=True, eq=False)
class Stretches(Columns):
    """Median cycles across each stretch, as measured and by the law."""

    initial: Floats
    final: Floats
    specimens: NDArray[np.intp]
    measured: Floats
    predicted: Floats
    ratio: Floats
    log10_sd: tuple[float | None, ...]


@dataclass(frozen=True)
class Comparison:
    """`worst` is the stretch that the law misses by most, of those beyond chance if any are."""

    stretches: Stretches
    summary: RecordSummary
    worst: int
    misses: bool
    scatters: bool
    life_ratio: float
    biased: bool


def compare(histories: Sequence[History], law: Law, log10_d: Floats) -> Comparison:
    """Each specimen is set against the law at its own D, so that those which end early, or are
    fast, do not count as a miss."""
    ends = np.array([(history.size[0], history.size[-1]) for history in histories])
    smallest, largest, noise = float(ends.min()), float(ends.max()), records.pooled_noise(histories)
    most = min(MOST_STRETCHES, int(np.median([history.size.size - 1 for history in histories])))
    edges = np.geomspace(smallest, largest, records.stretches(smallest, largest, noise, most) + 1)
    local, seen = _local_log10_d(histories, law, edges, ends)
    count = seen.sum(axis=0)
    miss, miss_sd = _moments(local - log10_d[:, None], seen)

    # Noise at both ends of a stretch is no scatter of the cracks.
    noise_sd = math.sqrt(2) * noise / np.diff(edges) / LN10
    whole = measured_log10_d(law, histories)
    whole_sd = sample_sd(whole) or 0.0
    raw_sd = np.where(count > 1, _moments(local, seen)[1], whole_sd)
    sd = np.sqrt(np.maximum(raw_sd**2 - noise_sd**2, np.minimum(raw_sd, whole_sd) ** 2))

    significant = (
        np.abs(miss) > np.maximum(_chance_miss(miss_sd, noise_sd, count), _LEAST_MISS)
    ) & (count > 0)
    typical, own = float(np.median(sd)), max(whole_sd, sample_sd(log10_d) or 0.0)
    scatters = typical > _WIDER * own and typical**2 > own**2 + _LEAST_EXCESS**2
    biased = _is_biased(whole - log10_d)
    predicted = 10 ** (law.log10_integral(edges[:-1], edges[1:]) - log10_d.mean())
    ratio = 10**miss
    measured = predicted / ratio
    correlation = _correlation(measured / measured.sum() * sd, whole_sd)
    shown = tuple(float(each) if n > 1 else None for each, n in zip(raw_sd, count, strict=True))
    return Comparison(
        Stretches(edges[:-1], edges[1:], count, measured, predicted, ratio, shown),
        RecordSummary(
            not (significant.any() or scatters or biased), smallest, largest, ratio, sd, correlation
        ),
        int(np.argmax(np.abs(miss) * (significant if significant.any() else 1))),
        bool(significant.any()),
        scatters,
        power10("ratio of lives", float(np.mean(whole - log10_d))),
        biased,
    )


def _local_log10_d(
    histories: Sequence[History], law: Law, edges: Floats, ends: Floats
) -> tuple[Floats, Flags]:
    """The log10 D of each specimen on each stretch, and whether it measured half of that."""
    size = np.clip(edges, ends[:, :1], ends[:, 1:])
    cycles = np.diff(records.cycles_at(histories, law, size))
    seen = (np.diff(size) >= np.diff(edges) / 2) & (cycles > 0)
    local = np.zeros(seen.shape)
    local[seen] = law.log10_integral(size[:, :-1][seen], size[:, 1:][seen]) - np.log10(cycles[seen])
    return local, seen


def _moments(values: Floats, seen: Flags) -> tuple[Floats, Floats]:
    """The mean and SD of each column, over the rows seen; 0 where there are too few."""
    count = seen.sum(axis=0)
    mean = (values * seen).sum(axis=0) / np.maximum(count, 1)
    squares = (((values - mean) * seen) ** 2).sum(axis=0)
    return mean, np.sqrt(squares / np.maximum(count - 1, 1))


def _chance_miss(sd: Floats, noise_sd: Floats, count: NDArray[np.intp]) -> Floats:
    """The miss that a true law would pass on any stretch only by a rare chance: Bonferroni's t."""
    freedom = np.maximum(count - 1, 0)
    level = 1 - _FALSE_ALARMS / (2 * count.size)
    if not freedom.any():
        return np.asarray(special.ndtri(level) * np.hypot(noise_sd, _LONE_SD))
    pooled = math.sqrt(freedom @ sd**2 / freedom.sum())
    widest = np.maximum(np.maximum(sd, pooled), noise_sd)
    return np.asarray(special.stdtrit(freedom.sum(), level) * widest / np.sqrt(count.clip(1)))


def _is_biased(misses: Floats) -> bool:
    """Whether the law misses the whole lives, as rates from noisy or sparse readings make it."""
    miss, sd = abs(float(misses.mean())), sample_sd(misses)
    if sd is None or miss > _PLAIN_BIAS:
        return miss > _PLAIN_BIAS
    t = float(special.stdtrit(misses.size - 1, 1 - _FALSE_ALARMS / 2))
    least = _LEAST_LONG if misses.mean() > 0 else _LEAST_MISS
    return miss > max(least, t * sd / math.sqrt(misses.size))


def _correlation(parts: Floats, whole_sd: float) -> float:
    """The correlation of neighbouring stretches at which they add up to the whole records' SD."""
    low, high = -0.5, 1.0
    for _ in range(16):
        middle = (low + high) / 2
        low, high = (middle, high) if combined_sd(parts, middle) < whole_sd else (low, middle)
    return round(high, 4)
