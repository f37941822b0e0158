"""Several series of S-N tests: the line of each, and its gain in strength over the first."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Columns
from xlfatigue.core.sn import line
from xlfatigue.core.sn.basquin import basquin_line, check_line
from xlfatigue.core.sn.certain_runouts import without_certain_runouts
from xlfatigue.core.sn.data import LN10, Specimens, series_of, sn_points
from xlfatigue.core.sn.line import Line
from xlfatigue.core.sn.standards.regression import SIGNIFICANT, LinearFit, f_test_p, regress

MAX_SERIES = 50
Figures = tuple[float | None, ...]


@dataclass(frozen=True, eq=False)
class SNSeries(Columns):
    """One row a series, in the order first named. None stands where its tests cannot tell.

    `log10_a`, `slope` and `log10_sd` are of its own line. The ratios are to the first series,
    between parallel lines. `parallel_p` and `scatter_p` are of all the series together.
    """

    series: tuple[str, ...]
    n: tuple[int, ...]
    failures: tuple[int, ...]
    log10_a: Figures
    slope: Figures
    log10_sd: Figures
    strength_ratio: Figures
    strength_ratio_low: Figures
    strength_ratio_high: Figures
    life_ratio: Figures
    parallel_p: Figures
    scatter_p: Figures
    note: tuple[str, ...]


def sn_series(
    stress: ArrayLike, cycles: ArrayLike, group: Sequence[object], runout: ArrayLike | None = None
) -> SNSeries:
    """Each series' line, and its strength over that of the first, with a 95% interval.

    Args:
        stress: The stress of each test, in any one measure and unit.
        cycles: The life of each test, or the life at which it was stopped.
        group: The name of each test's series. Case does not count.
        runout: True for each test that was stopped unbroken.
    """
    points = sn_points(stress, cycles, runout)
    names, number = series_of(group, points.stress)
    if len(names) > MAX_SERIES:
        raise Refusal(
            f"group names {len(names):,} series: give {MAX_SERIES} at most, and name each test's "
            "series, not the specimen",
            code="too_large",
        )
    given = [
        Specimens.of(points.stress[rows], points.cycles[rows], points.runout[rows])
        for rows in (number == at for at in range(len(names)))
    ]
    series, lines = zip(*map(_own_line, given), strict=True)
    parallel, parallel_p = _parallel([each for each in series if each.failures])
    scatter_p = _scatter_p(series, lines)
    gains = _gains(series, parallel)
    ratio, low, high, life_ratio = zip(*gains, strict=True)
    return SNSeries(
        series=tuple(names),
        n=tuple(each.n for each in given),
        failures=tuple(each.failures for each in given),
        log10_a=tuple(own and (own.location - own.slope * own.centre) / LN10 for own in lines),
        slope=tuple(own and own.slope for own in lines),
        log10_sd=tuple(own and own.sigma / LN10 for own in lines),
        strength_ratio=ratio,
        strength_ratio_low=low,
        strength_ratio_high=high,
        life_ratio=life_ratio,
        parallel_p=(parallel_p,) * len(names),
        scatter_p=(scatter_p,) * len(names),
        note=tuple(
            _note(tests, own, series[0], gain, parallel_p, scatter_p)
            for tests, own, gain in zip(series, lines, gains, strict=True)
        ),
    )


def _own_line(tests: Specimens) -> tuple[Specimens, Line | None]:
    """The tests that count and their line, as `sn_fit` has them."""
    try:
        informative = without_certain_runouts(tests)
        return informative, basquin_line(informative) if tests.failures > 2 else None
    except Refusal:
        return tests, None


def _parallel(series: list[Specimens]) -> tuple[LinearFit, float | None]:
    """A slope, then each later series' shift in ln N; and the test of that one slope."""
    sloped = [at for at, each in enumerate(series) if each.failure_levels() > 1]
    failures = sum(each.failures for each in series)
    if not sloped or failures < len(series) + 2:
        raise Refusal(
            "these tests fix no slope and scatter: give one series 3 failures or more, at 2 "
            "stresses or more",
            code="too_few",
        )
    x = np.concatenate([each.log_stress for each in series])
    y = np.concatenate([each.log_life for each in series])
    stopped = np.concatenate([each.runout for each in series])
    member = np.repeat(np.eye(len(series)), [each.n for each in series], axis=1)
    x -= x.mean()
    parallel = regress(y, stopped, x, *member[1:])
    check_line(float(parallel.coefficients[1]))
    if len(sloped) < 2 or parallel.freedom < len(sloped):
        return parallel, None
    try:
        separate = regress(y, stopped, x, *member[1:], *(member[sloped[1:]] * x))
    except Refusal:
        return parallel, None
    return parallel, f_test_p(parallel, separate)


def _gains(series: Sequence[Specimens], parallel: LinearFit) -> list[Figures]:
    """A series with no failure has no place on the parallel lines."""
    unknown = (None,) * 4
    if not series[0].failures:
        return [unknown] * len(series)
    shifts = iter(range(2, parallel.coefficients.size))
    later = [_gain(parallel, next(shifts)) if each.failures else unknown for each in series[1:]]
    return [(1.0,) * 4, *later]


def _gain(parallel: LinearFit, index: int) -> Figures:
    """The ratio of strengths, the ends of its interval by Fieller's theorem, and that of lives.

    The interval holds each g = ln(ratio) for which a t test passes shift + g*slope = 0.
    """
    shift, slope = parallel.coefficients[[index, 1]].tolist()
    t = float(special.stdtrit(parallel.freedom, 1 - SIGNIFICANT / 2))
    error = t**2 * parallel.widening * parallel.covariance
    a, b = slope**2 - error[1, 1], shift * slope - error[1, index]
    ends: Figures = (None, None)
    if a > 0:
        half = math.sqrt(max(b**2 - a * (shift**2 - error[index, index]), 0))
        if abs(b) + half < a * LN10 * 100:
            ends = math.exp((-b - half) / a), math.exp((-b + half) / a)
    ratio = checks.power10("strength ratio", -shift / slope / LN10)
    return ratio, *ends, checks.power10("life ratio", shift / LN10)


def _scatter_p(series: Sequence[Specimens], lines: Sequence[Line | None]) -> float | None:
    """Bartlett's test of the scatter about each line, on its failures' degrees of freedom."""
    pairs = zip(series, lines, strict=True)
    found = [(tests, own.sigma) for tests, own in pairs if own and own.sigma > line.NO_SCATTER]
    if len(found) < 2:
        return None
    df = np.array([tests.failures - 2 for tests, _ in found])
    divisor = np.array([tests.failures - 2 * (not tests.runouts) for tests, _ in found])
    variance = np.array([sigma for _, sigma in found]) ** 2 * divisor / df
    statistic = df @ np.log(np.average(variance, weights=df) / variance)
    correction = 1 + ((1 / df).sum() - 1 / df.sum()) / (3 * (df.size - 1))
    return float(special.chdtrc(df.size - 1, max(statistic, 0) / correction))


def _note(
    tests: Specimens,
    own: Line | None,
    first: Specimens,
    gain: Figures,
    parallel_p: float | None,
    scatter_p: float | None,
) -> str:
    if not tests.failures:
        return "No test failed, so this series has no line or ratio."
    notes = [] if own else ["Its own line needs 3 failures, with life falling as stress rises."]
    if not first.failures:
        notes.append("No test of the first series failed: name another first.")
    elif tests is not first:
        failed, reference = tests.stress[~tests.runout], first.stress[~first.runout]
        if parallel_p is not None and parallel_p < SIGNIFICANT:
            notes.append("The slopes differ, so no one ratio holds at every life.")
        if scatter_p is not None and scatter_p < SIGNIFICANT:
            notes.append("The scatters differ, so the interval is rough.")
        if gain[1] is None:
            notes.append("The slope is too uncertain for an interval.")
        if failed[0] > reference[-1] or failed[-1] < reference[0]:
            notes.append("It failed at no stress of the first, so life_ratio is extrapolated.")
    return " ".join(notes) or "none"
