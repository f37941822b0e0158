"""Each specimen's own growth constants."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.crack import rates, records
from xlfatigue.core.crack.geometry import Geometry, GeometryLike, as_geometry
from xlfatigue.core.crack.law import Law, log10_effective_size
from xlfatigue.core.crack.records import History
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Columns, Summary

METHODS = (*rates.RATE_METHODS, "life")
_ROUNDING = 1e-10
"""Scatter of a logarithm under this is rounding error."""
_MOST_STEPS = 8
"""Enough long steps to show an exponent, and few enough for each to be long."""
_WHOLE = (0.0, math.inf)

_Points = list[tuple[Floats, Floats]]
"""For each specimen, log10(Y^2 * X) and log10 of the rate there."""


@dataclass(frozen=True, eq=False)
class SpecimenConstants(Columns):
    """Each specimen's own line, and its log10 D refitted at the mean exponent."""

    specimen: tuple[str, ...]
    readings: NDArray[np.intp]
    exponent: Floats
    log10_d: Floats
    log10_d_refit: Floats
    r: tuple[float | None, ...]


class FittedRecords(NamedTuple):
    histories: list[History]
    each: SpecimenConstants
    law: Law


@dataclass(frozen=True)
class Aspect(Summary):
    """The growth in depth for each unit of growth in length: the k of Zhang's (7)."""

    mean: float
    sd: float | None
    specimens: int


def specimen_constants(
    specimen: Iterable[object],
    cycles: ArrayLike,
    size: ArrayLike,
    method: str = "secant",
    geometry: GeometryLike = None,
    width: float | None = None,
    smallest: float | None = None,
    largest: float | None = None,
) -> SpecimenConstants:
    """Each specimen's own exponent and log10 D.

    The parameters are those of `fit_crack`.
    """
    return fitted_records(specimen, cycles, size, method, geometry, width, smallest, largest).each


def fitted_records(
    specimen: Iterable[object],
    cycles: ArrayLike,
    size: ArrayLike,
    method: str,
    geometry: GeometryLike,
    width: float | None,
    smallest: float | None,
    largest: float | None,
) -> FittedRecords:
    """The law is fitted to the sizes from `smallest` to `largest`. The histories stay whole."""
    shape = as_geometry(geometry, width)
    histories = records.histories(specimen, cycles, size, shape)
    low = 0.0 if smallest is None else checks.positive("smallest", smallest)
    high = math.inf if largest is None else checks.positive("largest", largest)
    if low >= high:
        raise Refusal(f"largest is {high:g} and smallest {low:g}: give the smaller size first")
    each = constants(histories, method, shape, (low, high))
    return FittedRecords(histories, each, Law(float(each.exponent.mean()), shape))


def constants(
    histories: Sequence[History],
    method: str,
    geometry: Geometry | None,
    window: tuple[float, float] = _WHOLE,
) -> SpecimenConstants:
    """Regress log rate on log(Y^2 * X) by specimen, and refit each log10 D at the mean slope."""
    method = checks.option("method", method, METHODS)
    if method == "life":
        cropped = [_cropped(history, window) for history in histories]
        points = _long_steps(cropped, geometry)
    else:
        points = [_rate_points(history, method, geometry, window) for history in histories]
    exponent, log10_d, r = zip(*(line(x, y) for x, y in points), strict=True)
    law = Law(float(np.mean(exponent)), geometry)
    if method == "life":
        refit = measured_log10_d(law, cropped)
    else:
        refit = np.array([np.mean(y - law.exponent * x) for x, y in points])
    return SpecimenConstants(
        specimen=tuple(history.name for history in histories),
        readings=np.array([history.size.size + history.merged for history in histories]),
        exponent=np.array(exponent),
        log10_d=np.array(log10_d),
        log10_d_refit=refit,
        r=r,
    )


def measured_log10_d(law: Law, histories: Sequence[History]) -> Floats:
    """The log10 D with which the law takes each record's cycles from its first size to its last."""
    ends = np.array([(h.size[0], h.size[-1], h.cycles[-1] - h.cycles[0]) for h in histories])
    return np.asarray(law.log10_integral(ends[:, 0], ends[:, 1]) - np.log10(ends[:, 2]))


def crack_aspect(specimen: Iterable[object], length: ArrayLike, depth: ArrayLike) -> Aspect:
    """The slope of depth on length for each specimen, summarised.

    Args:
        specimen: The specimen's name or number at each reading.
        length: The crack's length at each reading.
        depth: Its depth at each reading, in the same unit.
    """
    length = checks.values("length", length, least=2, above_zero=True)
    depth = checks.values("depth", depth, least=2, above_zero=True)
    slopes = []
    for name, rows in records.rows_by_specimen(specimen, length=length, depth=depth).items():
        unit = length[rows].max()
        if np.ptp(length[rows]) <= _ROUNDING * unit:
            raise Refusal(
                f"specimen {name[:40]} has one length only: add readings or remove it",
                code="too_few",
            )
        slopes.append(line(length[rows] / unit, depth[rows] / unit)[0])
        if slopes[-1] < -_ROUNDING:
            raise Refusal(
                f"in specimen {name[:40]} depth falls as length rises: check its readings"
            )
    return Aspect(float(np.mean(slopes)), sample_sd(np.array(slopes)), len(slopes))


def line(x: Floats, y: Floats) -> tuple[float, float, float | None]:
    """Least-squares slope and intercept, and the correlation where y varies."""
    dx, dy = x - x.mean(), y - y.mean()
    slope = float(dx @ dy / (dx @ dx))
    r = float(np.clip(slope * math.sqrt(dx @ dx / (dy @ dy)), -1, 1)) if sample_sd(y) else None
    return slope, float(y.mean() - slope * x.mean()), r


def sample_sd(values: Floats) -> float | None:
    if values.size < 2:
        return None
    sd = float(values.std(ddof=1))
    return sd if sd > _ROUNDING else 0.0


def _rate_points(
    history: History, method: str, geometry: Geometry | None, window: tuple[float, float]
) -> tuple[Floats, Floats]:
    _, size, rate = rates.growth_rates(history, method, as_read=geometry is not None)
    kept = _within(history, size, window, 2)
    return log10_effective_size(size[kept], geometry), np.log10(rate[kept])


def _cropped(history: History, window: tuple[float, float]) -> History:
    rates.need_readings(history, "life", 3)
    kept = _within(history, history.size, window, 3)
    return replace(history, cycles=history.cycles[kept], size=history.size[kept])


def _within(
    history: History, size: Floats, window: tuple[float, float], least: int
) -> checks.Flags:
    kept = (size >= window[0]) & (size <= window[1])
    if kept.sum() < least:
        raise Refusal(
            f"specimen {history.name[:40]} has too few readings between smallest and largest: "
            "widen them, or remove that specimen",
            code="too_few",
        )
    return kept


def _long_steps(histories: Sequence[History], geometry: Geometry | None) -> _Points:
    """Rates over a few steps of each record, long enough for reading noise to matter little.

    A long secant is no rate at its middle, so each step gives the D that the law integrates to
    over it, placed at its mean log(Y^2 * X) by cycles. Both depend on the exponent, which is
    therefore found by Newton's method.
    """
    ends = [step_ends(history) for history in histories]
    pairs = list(zip(histories, ends, strict=True))
    start = np.concatenate([history.size[at[:-1]] for history, at in pairs])
    end = np.concatenate([history.size[at[1:]] for history, at in pairs])
    log_cycles = np.log10(np.concatenate([np.diff(history.cycles[at]) for history, at in pairs]))
    counts = np.array([at.size - 1 for at in ends])
    owner = np.repeat(np.arange(counts.size), counts)
    exponent, nudge = 1.0, 1e-3
    for _ in range(50):
        below, here, above = (
            Law(exponent + each, geometry).log10_integral(start, end) for each in (-nudge, 0, nudge)
        )
        x, log10_d = (below - above) / (2 * nudge), here - log_cycles
        dx = x - (np.bincount(owner, x) / counts)[owner]
        change = float(np.mean(np.bincount(owner, dx * log10_d) / np.bincount(owner, dx * dx)))
        if abs(change) < 1e-7:
            cuts = np.cumsum(counts)[:-1]
            return list(zip(np.split(x, cuts), np.split(log10_d + exponent * x, cuts), strict=True))
        exponent += change
    raise Refusal("no one exponent fits these records: check the sizes and cycles", code="no_fit")


def step_ends(history: History) -> NDArray[np.intp]:
    """The readings nearest to equal ratios of size, with at least one between the ends."""
    logs = np.log(history.size)
    steps = records.stretches(history.size[0], history.size[-1], history.noise, _MOST_STEPS)
    targets = np.linspace(logs[0], logs[-1], max(steps, 2) + 1)[1:-1]
    inner = np.interp(targets, logs, np.arange(logs.size)).round().clip(1, logs.size - 2)
    return np.unique(np.concatenate([[0], inner, [logs.size - 1]])).astype(np.intp)
