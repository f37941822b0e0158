"""How far a summary of the records can err, found by trying it between every two sizes read."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from xlfatigue.core.checks import Floats
from xlfatigue.core.crack import records
from xlfatigue.core.crack.law import Law
from xlfatigue.core.crack.record_summary import LENGTH_CLASSES, RecordSummary
from xlfatigue.core.crack.records import History

_MOST_SIZES, _MOST_LIVES = 200, 2_000_000
"""Stretches run between every two of so many sizes, or of fewer if they would give more lives."""
_NOISE_SDS = 5.0
"""Reading noise passes this many SDs on any of 20,000 stretches in under 1% of campaigns."""


def with_errors(
    summary: RecordSummary, histories: Sequence[History], law: Law, log10_d: Floats
) -> RecordSummary:
    """The summary with its worst errors on the unsafe side, for each class of length.

    It gives two figures between any two sizes: how far the law overstates the median cycles, and
    their SD. Both are also measured directly, and an error is the amount by which the summary's
    figure is the smaller. Short stretches take on the errors of longer ones too.
    """
    initial, critical, measured = _stretches(histories, law, log10_d)
    understated = measured - np.transpose(summary.estimate(law, initial, critical))
    if summary.passed:
        # Over a few readings, noise alone makes a true law look wrong and the cycles scatter.
        noise = math.sqrt(2) * records.pooled_noise(histories) / (critical - initial)
        with np.errstate(divide="ignore"):
            understated[:, 0] += np.log10(np.maximum(1 - _NOISE_SDS * noise, 0))
        understated[:, 1] = 0
    errors = np.zeros((LENGTH_CLASSES, 2))
    np.maximum.at(errors, summary.length_class(initial, critical), understated)
    return replace(summary, errors=np.maximum.accumulate(errors).round(4))


def _stretches(
    histories: Sequence[History], law: Law, log10_d: Floats
) -> tuple[Floats, Floats, Floats]:
    """The ends of each stretch that at least half of the records span, and a row of two figures:
    log10 of the law's median cycles over the measured, and the SD of log10 of the measured."""
    sizes = _sizes(histories)
    start, end = np.array([(history.size[0], history.size[-1]) for history in histories]).T
    times = records.cycles_at(histories, law, np.clip(sizes, start[:, None], end[:, None])).T
    first, last = np.triu_indices(sizes.size, 1)
    cycles, spans = times[last] - times[first], (start <= sizes[:, None]) & (sizes[:, None] <= end)
    seen = spans[first] & spans[last] & (cycles > 0)
    kept = 2 * seen.sum(axis=1) >= len(histories)
    initial, critical, seen = sizes[first[kept]], sizes[last[kept]], seen[kept]
    logs, count = np.log10(np.where(seen, cycles[kept], 1)), seen.sum(axis=1)
    mean = logs.sum(axis=1) / count
    squares = np.maximum(np.einsum("ij,ij->i", logs, logs) - count * mean**2, 0)
    overstated = law.log10_integral(initial, critical) - seen @ log10_d / count - mean
    sd = np.sqrt(squares / np.maximum(count - 1, 1))
    return initial, critical, np.column_stack([overstated, sd])


def _sizes(histories: Sequence[History]) -> Floats:
    """The sizes that were read, thinned to two for each reading of the longest record."""
    sizes = np.unique(np.concatenate([history.size for history in histories]))
    affordable = math.isqrt(2 * _MOST_LIVES // len(histories))
    most = min(2 * max(history.size.size for history in histories), _MOST_SIZES, affordable)
    return sizes[np.linspace(0, sizes.size - 1, min(most, sizes.size)).round().astype(np.intp)]
