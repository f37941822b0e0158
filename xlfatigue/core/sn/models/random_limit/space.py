"""Coordinates and prior for bounds.

The prior is flat in the two scatters, not in the logarithms, since tests may allow either to be 0.
"""

import math

import numpy as np
from scipy import special

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.curves import RandomLimit
from xlfatigue.core.sn.curve_space import WIDEST_LIMIT_SD, CurveSpace
from xlfatigue.core.sn.data import LN10, Specimens
from xlfatigue.core.sn.models.random_limit.likelihood import (
    QUICK,
    RandomLimitLikelihood,
    failure_share,
)

_MANY = 100
"""With fewer curves, a second call costs more than the quick rule saves."""
_CELLS = (1 - np.linspace(1, 1e-3, 49) ** 2)[:, None]
"""Edges of cells of the limit's deviate, which narrow toward the limit that stops all damage."""


class RandomLimitSpace(CurveSpace):
    """`random_limit`: flat in two median log lives, the median limit and the two scatters.

    With the highest failure's stress as the unit, a point is the median ln N at 1, its rise from
    there to the failures' mean stress, the median limit, sigma, and the scatter of ln N that the
    limit causes at that mean stress. The tests fix each of these nearly on its own.
    """

    effective = 1_000
    outlast_cost = 8

    def __init__(self, tests: Specimens, fitted: RandomLimit) -> None:
        self.terms = tests.n
        self._likelihood = RandomLimitLikelihood(tests)
        log_unit = self._likelihood.log_unit
        self._middle = math.exp(tests.log_stress[~tests.runout].mean() - log_unit)
        limit = math.exp(LN10 * fitted.log10_limit_mean - log_unit)
        share = float(self._excess_share(np.array(limit)))
        level = LN10 * fitted.log10_a + fitted.slope * (log_unit + math.log1p(-limit))
        from_limit = -fitted.slope * LN10 * fitted.log10_limit_sd * limit / (share * (1 - limit))
        sigma = LN10 * fitted.log10_sd
        self.start = np.array([level, fitted.slope * math.log(share), limit, sigma, from_limit])
        scatter = math.hypot(sigma, from_limit)
        self.widths = np.array([scatter, scatter, (1 - limit) / 2, scatter, scatter])
        self.widths *= 2 / math.sqrt(tests.failures)

    def _excess_share(self, limit: Floats) -> Floats:
        """(middle - limit)/(1 - limit), bent to stay above 0 if the limit passes the middle."""
        share = (self._middle - limit) / (1 - limit)
        return np.asarray((share + np.hypot(share, 0.2 * (1 - self._middle))) / 2)

    def allows(self, points: Floats) -> Flags:
        allowed = np.asarray((points[:, 1:] > 1e-6).all(axis=1) & (points[:, 2] < 0.995))
        allowed[allowed] = self.curves(points[allowed])[:, 4] < WIDEST_LIMIT_SD
        return allowed

    def curves(self, points: Floats) -> Floats:
        level, rise, limit, sigma, from_limit = points.T
        share = self._excess_share(limit)
        slope = rise / np.log(share)
        limit_sd = from_limit * share * (1 - limit) / (-slope * limit)
        intercept = level - slope * np.log1p(-limit)
        return np.column_stack([intercept, slope, sigma, np.log(limit), limit_sd])

    def log_density(self, points: Floats) -> Floats:
        return self._likelihood(self.curves(points), QUICK)

    def outlast(self, curves: Floats, log_stress: float, log_life: float, failing: float) -> Flags:
        """Of many curves, the quick rule settles all but those that are near the share."""
        at = log_stress - self._likelihood.log_unit, log_life
        if len(curves) < _MANY:
            return failure_share(curves, *at) < failing
        shares = failure_share(curves, *at, QUICK)
        near = np.abs(shares - failing) < 0.05 * failing + 1e-4
        shares[near] = failure_share(curves[near], *at)
        return shares < failing

    def log_lives(self, curves: Floats, log_stress: Floats, failing: float) -> Floats:
        levels = log_stress[:, None]
        return np.column_stack([self.block_lives(curves, at, np.ones(1), failing) for at in levels])

    def block_lives(
        self, curves: Floats, log_stress: Floats, counts: Floats, failing: float
    ) -> Floats:
        """Given its limit, a specimen's log life is normal about its Miner life."""
        intercept, slope, sigma, limit_mean, limit_sd = curves.T
        top = log_stress[-1] - self._likelihood.log_unit
        z = float(special.ndtri(failing))
        last = (top - limit_mean) / limit_sd
        deviates = z - 3 + _CELLS * (np.clip(last, z, 4.5) - z + 3)
        limits = np.exp(np.minimum(limit_mean + limit_sd * deviates - top, -1e-12))
        excess = (np.exp(log_stress - log_stress[-1]) - limits[..., None]) / (1 - limits[..., None])
        damage = np.power(excess, -slope[:, None], where=excess > 0, out=np.zeros(excess.shape))
        medians = slope * (top + np.log1p(-limits)) - np.log(damage @ counts)
        lives = intercept + sigma * _blurred_quantile(medians / sigma, deviates, failing)
        return np.where(last > z, lives, np.inf)


def _blurred_quantile(medians: Floats, deviates: Floats, failing: float) -> Floats:
    """Of m(u) + e, for standard normal u and e. Each column has m at rising deviates of u.

    Across each cell m is taken as evenly spread, which has a closed form.
    """
    medians = medians + 1e-4 * np.arange(len(medians))[:, None]
    under = special.ndtr(deviates)
    densities = np.diff(under[1:], axis=0, prepend=0) / np.diff(medians, axis=0)
    # Moving all of the parts on either side of an edge to it brackets the answer.
    low = (medians + special.ndtri(np.maximum(failing - under, 0) / (1 - under))).max(axis=0)
    high = (medians + special.ndtri(np.minimum(failing / under, 1))).min(axis=0)
    high = np.minimum(high, medians[-1] + 8)
    low, high = low - 0.1, high + 0.1
    for _ in range(9):
        middle = (low + high) / 2
        failed = -(densities * np.diff(_normal_area(middle - medians), axis=0)).sum(axis=0)
        low, high = (
            np.where(failed < failing, middle, low),
            np.where(failed < failing, high, middle),
        )
    return np.asarray((low + high) / 2)


def _normal_area(z: Floats) -> Floats:
    """The integral of the normal distribution function up to z."""
    return np.asarray(z * special.ndtr(z) + np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi))
