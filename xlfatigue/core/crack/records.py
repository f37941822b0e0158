"""Crack records as laboratories keep them, sorted into one rising history for each specimen."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.crack.geometry import Geometry
from xlfatigue.core.crack.law import Law
from xlfatigue.core.errors import Refusal, Unreadable

MAX_SPECIMENS = 10_000
_DIP_OF_SIZE = 0.05
_DIP_OF_GROWTH = 0.02
"""A reading that falls by more than both these shares is a mistake, not measuring noise."""
_DIP_OF_NOISE, _NOISY_DIP_OF_GROWTH, _NOISY_READINGS = 7.0, 0.1, 12
"""A long record that is noisy throughout may fall by that many SDs, up to that share."""


@dataclass(frozen=True, eq=False)
class History:
    """Cycles and sizes that both rise strictly. `merged` readings went into their neighbours.

    `noise` is the SD of a reading, as far as the record shows it. `as_read` has the cycles and
    sizes before any were merged for failing to rise.
    """

    name: str
    cycles: Floats
    size: Floats
    merged: int
    noise: float
    as_read: tuple[Floats, Floats]


def histories(
    specimen: Iterable[object],
    cycles: ArrayLike,
    size: ArrayLike,
    geometry: Geometry | None = None,
) -> list[History]:
    cycles = checks.values("cycles", cycles)
    size = checks.values("size", size, above_zero=True)
    checks.not_negative("the least of cycles", cycles.min())
    rows = rows_by_specimen(specimen, cycles=cycles, size=size)
    if geometry:
        geometry.check("the smallest reading", size.min())
        geometry.check("the largest reading", size.max())
    return [history(name, cycles[at], size[at]) for name, at in rows.items()]


def pooled_noise(histories: Sequence[History]) -> float:
    return float(np.median([each.noise for each in histories]))


def stretches(smallest: float, largest: float, noise: float, most: int) -> int:
    """How many equal ratios a range divides into, each at least eight times the noise.

    The noise at its two ends then moves a stretch's cycles by an SD of under a fifth.
    """
    room = smallest * math.log(largest / smallest)
    return most if room >= 8 * noise * most else max(int(room / (8 * noise)), 1)


def cycles_at(histories: Sequence[History], law: Law, size: Floats) -> Floats:
    """When each record had each size in its row, all within it. Between readings, the law holds."""
    around = np.empty((4, *size.shape))
    for row, history in enumerate(histories):
        after = np.searchsorted(history.size, size[row]).clip(1, history.size.size - 1)
        around[:2, row] = history.size[after - 1], history.size[after]
        around[2:, row] = history.cycles[after - 1], history.cycles[after]
    low, high, before, later = around
    share, moved = np.zeros(size.shape), size > low
    part, whole = law.log10_integral(low[moved], [size[moved], high[moved]])
    share[moved] = 10 ** (part - whole)
    return np.asarray(before + share * (later - before))


def rows_by_specimen(specimen: Iterable[object], **columns: Floats) -> dict[str, NDArray[np.intp]]:
    """Each specimen's row numbers, with the names in natural order: 2 comes before 10."""
    rows: dict[str, list[int]] = {}
    labels = list(specimen)
    checks.same_length(specimen=np.empty(len(labels)), **columns)
    for row, label in enumerate(labels):
        name = f"{label:.15g}" if isinstance(label, float) else str(label).strip()
        if label is None or name in ("", "nan", "<NA>"):
            raise Unreadable(f"row {row + 1} has no specimen: give a name or number in every row")
        rows.setdefault(name, []).append(row)
    if len(rows) > MAX_SPECIMENS:
        raise Refusal(
            f"there are over {MAX_SPECIMENS:,} specimens: check the specimen column",
            code="too_large",
        )
    return {name: np.array(rows[name]) for name in sorted(rows, key=_natural)}


def _natural(name: str) -> tuple[str, str]:
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name.casefold()), name


def history(name: str, cycles: Floats, size: Floats) -> History:
    """Average repeated readings, and those that fail to rise, with their neighbours.

    Dropping them instead would keep only the readings that erred upward. A wait before the first
    growth, or after the last, is not part of the growth.
    """
    order = np.lexsort((-size, cycles))
    cycles, size = cycles[order], size[order]
    counts, at = np.unique(cycles, return_inverse=True)
    read = _means(at, size)
    noise = _noise(counts, read)
    _refuse_deep_dip(name, cycles, size, noise)
    if (np.diff(size) < 0).any():
        from scipy.optimize import isotonic_regression

        level = isotonic_regression(read, weights=np.bincount(at)).x[at]
    else:
        level = read[at]
    at = np.concatenate([[0], np.cumsum(np.diff(level) > 1e-12 * level[1:])])
    when = _means(at, cycles)
    when[0], when[-1] = cycles[at == 0].max(), cycles[at == at[-1]].min()
    return History(name, when, _means(at, size), size.size - 1 - int(at[-1]), noise, (counts, read))


def _means(groups: NDArray[np.intp], values: Floats) -> Floats:
    return np.asarray(np.bincount(groups, values) / np.bincount(groups))


def _noise(cycles: Floats, size: Floats) -> float:
    """From the median fourth divided difference, which smooth growth leaves near zero."""
    if size.size < 7:
        return 0.0
    window = np.arange(size.size - 4)[:, None] + np.arange(5)
    times = cycles[window]
    apart = (times[:, :, None] - times[:, None, :]) / (times[:, 4] - times[:, 0])[:, None, None]
    weights = 1 / (apart + np.eye(5)).prod(axis=2)
    differences = (weights * size[window]).sum(axis=1) / np.hypot.reduce(weights, axis=1)
    return float(np.median(np.abs(differences))) / 0.6745  # the median of |z|


def _refuse_deep_dip(name: str, cycles: Floats, size: Floats, noise: float) -> None:
    peak, growth = np.maximum.accumulate(size), float(np.ptp(size))
    allowed = _DIP_OF_GROWTH * growth
    if size.size >= _NOISY_READINGS:
        allowed = max(allowed, min(_DIP_OF_NOISE * noise, _NOISY_DIP_OF_GROWTH * growth))
    deep = peak - size > np.maximum(_DIP_OF_SIZE * peak, allowed)
    if deep.any():
        at = int(deep.argmax())
        raise Refusal(
            f"specimen {name[:40]} shrinks from {peak[at]:g} to {size[at]:g} at {cycles[at]:.10g} "
            "cycles: correct that reading, or name each crack separately"
        )


def listed(names: Sequence[str]) -> str:
    """A few specimens by name, for a note."""
    more = f" and {len(names) - 4} more" if len(names) > 4 else ""
    return f"specimen{'s' * (len(names) > 1)} {', '.join(name[:20] for name in names[:4])}{more}"
