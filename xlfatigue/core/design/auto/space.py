"""Coordinates, priors and likelihoods for the curves of `auto`, without a knee and with one.

The prior is flat in the level and the slope. Flat in ln(sigma) too, it would give the exact bound
of a straight line. The rest is wide, and was chosen for its coverage in simulation.
docs/methods/design.md has them all in one table.
"""

import math
from typing import NamedTuple

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.design.auto.curves import FreeCurves, fade, hollow
from xlfatigue.core.design.auto.laws import LOG_ROOT_2PI, LOGNORMAL, Law
from xlfatigue.core.numerics.likelihood import normal_hazard
from xlfatigue.core.sample.earlier_scatter import EarlierScatter
from xlfatigue.core.sn.data import Specimens
from xlfatigue.core.sn.line import Line


class _Normal(NamedTuple):
    mean: float
    sd: float

    def at(self, deviate: Floats) -> Floats:
        return self.mean + self.sd * deviate


_LOG_K = _Normal(math.log(2.0), 0.8)
"""Of how sharply the curve bends: from nearly a parabola to an elbow near the lowest stress."""
_V = _Normal(0.0, 1.5)
"""Of where the scatter changes: evenly on average, and toward either end alike."""
SIGMA_POWER = 0.6
"""A tilt toward wide scatter, which makes up for weighting few tests by the scatter they gave."""
_WIDENING_POWER = 0.3
"""An earlier scatter fixes the middle, so the tilt moves to the lowest stress. Without it a 95%
bound there holds 92 to 93% of the time when the scatter triples and tests are stopped."""
_LEAST_SIGMA = 0.1
"""As a share of the straight line's, since a bent curve can pass through every one of few tests."""
_FARTHEST = 10.0
"""The limit of the coordinates that stand in exponents."""

_LIMIT = _Normal(0.0, 0.3)
"""Of the median limit on the scale of t. Testers put their lowest level near it."""
_LOG_LIMIT_SD = _Normal(math.log(0.05), 0.7)
"""Of the SD of ln(limit)."""
_LOG_LIMIT_SLOPE = _Normal(math.log(80), 1.2)
"""Of the fall of ln N on ln S along the limit."""


class SmoothSpace:
    """A point is ln(sigma), the level, the slope and the sag, then the rest in prior deviates.

    The first four are measured from the weighted least squares that the rest imply, which makes
    them nearly independent. Failures at one stress are one group, and so are like run-outs.
    Arrays hold a group a row and a curve a column.
    """

    dimensions = 7
    _sag_share = _Normal(0.17, 0.25)
    """Of the fall in log life over the tested stresses."""
    _log_ratio = _Normal(0.7, 1.6)
    """Scatter is expected to double toward the lowest stress, and may well narrow instead."""
    _runout_weight = 0.5
    """Only to lay the coordinates, a run-out is part of a failure where the line expects it."""

    def __init__(
        self, tests: Specimens, line: Line, law: Law, earlier: EarlierScatter | None
    ) -> None:
        """`earlier` is the scatter of ln N at t = 0.5, on finite degrees of freedom."""
        self._law, self._earlier = law, earlier
        self._span = float(tests.log_stress[-1] - tests.log_stress[0])
        fall = max(-line.slope * self._span, 2 * line.sigma)
        self._sag = _Normal(self._sag_share.mean * fall, self._sag_share.sd * fall)
        self._least_sigma = _LEAST_SIGMA * line.sigma

        keys = np.column_stack([tests.runout, tests.log_life * tests.runout, tests.stress])
        _, first, group = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        group, self._broke = group.ravel(), ~tests.runout[first]
        self._t = (tests.log_stress[first, None] - tests.log_stress[0]) / self._span
        self._counts = np.bincount(group).astype(np.float64)
        self._mean = (np.bincount(group, tests.log_life) / self._counts)[:, None]
        self._within = np.bincount(group, (tests.log_life - self._mean[group, 0]) ** 2)[:, None]

        # Only normal lives are summed up by a group's mean and squares. Others need a row each.
        rows, self._alike = np.unique(
            np.column_stack([group, tests.log_life]), axis=0, return_counts=True
        )
        self._rows, self._lives = rows[:, 0].astype(np.intp), rows[:, [1]]
        self._failed = int(np.count_nonzero(self._broke[self._rows]))
        self.terms = first.size if law is LOGNORMAL else len(rows)

        median = line.at(tests.log_stress[first, None])
        expected = median + line.sigma * normal_hazard((self._mean - median) / line.sigma)
        self._guess = np.where(self._broke[:, None], self._mean, expected)
        self._weight = (self._counts * np.where(self._broke, 1, self._runout_weight))[:, None]
        self.start = np.zeros(self.dimensions)

    def curves(self, points: Floats) -> FreeCurves:
        return self._locate(points)[0]

    def log_density(self, points: Floats) -> Floats:
        """Likelihood times prior, less a constant that is the same with a knee and without."""
        curves, log_density, median, log_sigma = self._locate(points)
        log_density += self._log_likelihood(curves, median, log_sigma)
        middle = curves.log_sigma_at(0.5)
        log_density += SIGMA_POWER * middle
        if self._earlier:
            log_density += self._earlier.log_likelihood(np.exp(middle))
            log_density += _WIDENING_POWER * (curves.log_sigma_at(0.0) - middle)
        log_density -= (self._least_sigma * np.exp(-log_sigma.max(axis=0))) ** 2 / 2
        log_density -= ((curves.sag - self._sag.mean) / self._sag.sd) ** 2 / 2
        log_density -= (points[:, 4:] ** 2 + math.log(2 * math.pi)).sum(axis=1) / 2
        allowed = (curves.slope < 0) & (np.abs(points[:, 0]) < _FARTHEST)
        return np.where(allowed, log_density - math.log(self._sag.sd), -np.inf)

    def _log_likelihood(self, curves: FreeCurves, median: Floats, log_sigma: Floats) -> Floats:
        broke, counts, precision = self._broke, self._counts, np.exp(-log_sigma)
        if self._law is not LOGNORMAL:
            e, e_stopped = self._deviates(median, precision)
            terms = np.vstack([self._law.log_density(e), self._law.log_above(e_stopped)])
            return np.asarray(self._alike @ terms - counts[broke] @ log_sigma[broke])
        z = (self._mean - median) * precision
        failures = counts[broke] @ (log_sigma[broke] + z[broke] ** 2 / 2 + LOG_ROOT_2PI)
        failures += self._within[broke, 0] @ precision[broke] ** 2 / 2
        return np.asarray(counts[~broke] @ special.log_ndtr(-z[~broke]) - failures)

    def _deviates(self, median: Floats, precision: Floats) -> list[Floats]:
        """The value of e in each row of failures, and in each row of run-outs."""
        return np.split((self._lives - median[self._rows]) * precision[self._rows], [self._failed])

    def _limits(self, deviates: Floats) -> tuple[Floats, Floats, Floats]:
        ones = np.ones(deviates.shape[1])
        return -np.inf * ones, ones, ones

    def _locate(self, points: Floats) -> tuple[FreeCurves, Floats, Floats, Floats]:
        """The curves, the log Jacobian, and each group's median and ln(sigma)."""
        bounded = np.clip(points.T, -_FARTHEST, _FARTHEST)
        log_ratio, v = self._log_ratio.at(bounded[4]), _V.at(bounded[6])
        k = np.exp(_LOG_K.at(bounded[5]))
        shape, widening = hollow(self._t, k), log_ratio * fade(self._t, v)
        precision = np.exp(-2 * widening)
        weight = self._weight * precision
        total = weight.sum(axis=0)

        def dot(first: Floats, second: Floats) -> Floats:
            return np.asarray(np.einsum("ij,ij,ij->j", weight, first, second))

        t_mean, shape_mean, mean = (
            (weight * column).sum(axis=0) / total for column in (self._t, shape, self._guess)
        )
        t, bend, y = self._t - t_mean, shape - shape_mean, self._guess - mean
        t_size = dot(t, t)
        shape_slope, slope = dot(t, bend) / t_size, dot(t, y) / t_size
        bend, y = bend - shape_slope * t, y - slope * t
        bend_size, along = dot(bend, bend), dot(bend, y)

        # The sag's prior acts as one more test, so two stresses are enough.
        sag_precision, tested = self._sag.sd**-2, float(self._weight.sum())
        squares = dot(y, y) + self._within[:, 0] @ precision
        squares += self._least_sigma**2 * precision.min(axis=0)
        explained = along**2 / (bend_size + sag_precision * squares / tested)
        variance = np.maximum(squares - explained, 1e-9 * squares) / (tested - 3)
        log_sigma, width = np.log(variance) / 2 + bounded[0], 1.0
        if earlier := self._earlier:
            # Measured from the pooled SD, in steps that shrink with its standard error.
            own = (tested - 3) / (tested - 3 + earlier.df)
            borrowed = earlier.sd**2 * np.exp(-2 * log_ratio * fade(0.5, v))
            width = math.sqrt(own)
            log_sigma = np.log(own * variance + (1 - own) * borrowed) / 2 + width * bounded[0]
        sigma = np.exp(log_sigma)

        sag_size = bend_size / sigma**2 + sag_precision
        sag = (along / sigma**2 + sag_precision * self._sag.mean) / sag_size
        sag += points[:, 3] / np.sqrt(sag_size)
        slope += sigma * points[:, 2] / np.sqrt(t_size) - sag * shape_slope
        level = mean + sigma * points[:, 1] / np.sqrt(total) - slope * t_mean - sag * shape_mean
        limits = self._limits(bounded[7:])
        return (
            FreeCurves(level, slope, sag, k, log_sigma, log_ratio, v, *limits),
            math.log(width) + 2 * log_sigma - np.log(total * t_size * sag_size) / 2,
            level + slope * self._t + sag * shape,
            log_sigma + widening,
        )


class KneeSpace(SmoothSpace):
    """The share failed is that on the smooth curve, times the share that is above its limit.

    The smooth curve's prior is narrower, since the knee itself bends it and widens its scatter.
    """

    dimensions = 10
    _sag_share = _Normal(0.03, 0.1)
    _log_ratio = _Normal(0.0, 0.6)
    _runout_weight = 0.01

    def __init__(
        self, tests: Specimens, line: Line, law: Law, earlier: EarlierScatter | None, stop: float
    ) -> None:
        super().__init__(tests, line, law, earlier)
        self._stop, self._shortest = stop, float(tests.log_life[~tests.runout].min())
        self.terms, self._widest = self._rows.size, 2 * line.sigma
        self.start[7] = (self._t[self._broke].min() - _LIMIT.mean) / _LIMIT.sd

    def _limits(self, deviates: Floats) -> tuple[Floats, Floats, Floats]:
        return (
            _LIMIT.at(deviates[0]),
            np.exp(_LOG_LIMIT_SD.at(deviates[1])) / self._span,
            np.exp(-_LOG_LIMIT_SLOPE.at(deviates[2])) / self._span,
        )

    def _log_likelihood(self, curves: FreeCurves, median: Floats, log_sigma: Floats) -> Floats:
        rows, failed, law, precision = self._rows, self._failed, self._law, np.exp(-log_sigma)
        e, e_stopped = self._deviates(median, precision)
        above = curves.above_limit(self._t[rows], self._lives - self._stop)
        above, above_stopped = np.split(above, [failed])
        passing_limit = np.exp(LOGNORMAL.log_density(above)) * (curves.limit_fall / curves.limit_sd)
        density = np.exp(law.log_density(e)) * precision[rows[:failed]] * special.ndtr(above)
        density += passing_limit * law.below(e)
        lasting = law.above(e_stopped)
        lasting += (1 - lasting) * special.ndtr(-above_stopped)
        log_likelihood = self._alike @ np.log(np.vstack([density, lasting]) + 1e-300)

        # It is a knee only if it holds some parts at the lowest stress and few at the highest,
        # where the smooth curve must pass near the failures. Else that curve could be anywhere.
        top = rows[failed - 1]
        margins = [
            1 - curves.above_limit(0.0, 0.0),
            curves.above_limit(1.0, self._shortest - self._stop) - 1,
            (median[top] - self._mean[top]) / self._widest + 1,
            2 * (1 - np.exp(log_sigma[top]) / self._widest),
        ]
        log_prior = -2 * (np.minimum(margins, 0) ** 2).sum(axis=0)
        return np.asarray(log_likelihood + log_prior)
