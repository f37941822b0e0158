"""Coordinates and prior for the curves with one scatter, and one limit or none.

Without run-outs the prior is flat in the line and ln(sigma), which gives the exact bound of a
straight line, and is Jeffreys's in the limit. The limit's power may go below 0, where the curve
bends the other way: stopping at 0 would credit every straight S-N line with a limit.

Run-outs fit any curve that passes far above them, so that prior alone would overstate life at low
stress: a 95% bound holds 87% of the time when half of 12 tests are stopped. So each curve is also
weighted by the share of the tests' Fisher information that stopping would leave on it.
"""

import math

import numpy as np
from scipy import special

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.numerics.likelihood import normal_hazard
from xlfatigue.core.sn.curve_space import CurveSpace
from xlfatigue.core.sn.data import LN10, Specimens
from xlfatigue.core.sn.limit_search import LEAST_LOG_GAP, LimitAxis

_INFORMATION_POWER = 0.65
"""Of the determinant. Jeffreys's 0.5 leaves coverage just short of 94% at some stresses."""
_MOST_LOG_GAP = 10.0
"""Past this the curve no longer changes its shape, so the prior needs an end."""


class FixedShapeSpace(CurveSpace):
    """A point is ln(sigma), the level, any free slope and any log gap (see `limit_search`).

    The first three are measured from the least squares of the failures at that gap, which makes
    them nearly independent. Tests with the same stress and stopping life are taken as one group.
    """

    effective = 5_000

    def __init__(
        self,
        tests: Specimens,
        log10_sd: float | None,
        limit: float | None = None,
        power: float = 1.0,
        slope: float | None = None,
    ) -> None:
        """Around a fitted curve. With no `limit` it is straight, and a `slope` given is fixed."""
        self._slope, self._free_slope, self._free_limit = slope, slope is None, limit is not None
        self._axis = LimitAxis(tests, power)
        self._group(tests)
        self._runout_squares = tests.runouts * (LN10 * (log10_sd or 0)) ** 2

        log_gap = math.log1p(-(((limit or 0) / math.exp(self._axis.log_lowest)) ** power))
        used = [True, True, self._free_slope, self._free_limit]
        self.start = np.array([0, 0, 0, log_gap])[used]
        self.widths = np.array([1.5 / math.sqrt(tests.failures), 1.5, 1.5, 0.7])[used]

    def _group(self, tests: Specimens) -> None:
        """A failure is taken to have been due to stop with the first run-out that outlived it."""
        stops = np.append(np.sort(tests.log_life[tests.runout]), np.inf)
        stop = stops[np.searchsorted(stops, tests.log_life)]
        keys = np.column_stack([tests.stress, stop])
        _, first, group = np.unique(keys, axis=0, return_index=True, return_inverse=True)
        group, failed = group.ravel(), ~tests.runout
        self.terms = first.size
        self._rise, self._stop = self._axis.rise[first], stop[first]
        self._tested = np.bincount(group).astype(np.float64)
        self._failed = np.bincount(group, failed)
        self._mean = np.bincount(group, tests.log_life * failed) / np.maximum(self._failed, 1)
        self._within = float(((tests.log_life - self._mean[group])[failed] ** 2).sum())

    def allows(self, points: Floats) -> Flags:
        log_gap = self._log_gap(points)
        return (np.abs(points[:, 0]) < 20) & (log_gap > LEAST_LOG_GAP) & (log_gap < _MOST_LOG_GAP)

    def _log_gap(self, points: Floats) -> Floats:
        return points[:, -1] if self._free_limit else np.zeros(len(points))

    def curves(self, points: Floats) -> Floats:
        """The gap, and the intercept, slope and sigma of ln N on ln(1 + rise/gap)."""
        return self._locate(points)[0]

    def log_density(self, points: Floats) -> Floats:
        curves, log_density, basis = self._locate(points)
        if self._runout_squares:
            z = self._deviates(curves, self._rise, self._stop)
            log_density += special.log_ndtr(-z) @ (self._tested - self._failed)
            log_density += _INFORMATION_POWER * _log_information(basis, z, self._tested)
        return log_density

    def outlast(self, curves: Floats, log_stress: float, log_life: float, failing: float) -> Flags:
        log_ratio = self._axis.power * (log_stress - self._axis.log_lowest)
        if self._free_limit:
            z = self._deviates(curves, np.expm1([min(log_ratio, 600)]), log_life)[:, 0]
        else:
            z = (log_life - curves[:, 1] - curves[:, 2] * log_ratio) / curves[:, 3]
        return np.asarray(z < special.ndtri(failing))

    def log_lives(self, curves: Floats, log_stress: Floats, failing: float) -> Floats:
        gap, intercept, slope, sigma = curves.T[..., None]
        x = self._axis.power * (log_stress - self._axis.log_lowest)
        intercept = intercept + sigma * special.ndtri(failing)
        if not self._free_limit:
            return np.asarray(intercept + slope * x)
        ratio = np.expm1(np.minimum(x, 600)) / gap
        above = ratio > -1
        return np.where(above, intercept + slope * np.log1p(np.where(above, ratio, 0)), np.inf)

    @staticmethod
    def _deviates(curves: Floats, rise: Floats, log_life: Floats | float) -> Floats:
        """-1000 stands for a stress under the limit, and 1000 for a test never due to stop."""
        gap, intercept, slope, sigma = curves.T[..., None]
        above = rise > -gap
        median = intercept + slope * np.log1p(np.where(above, rise / gap, 0))
        return np.where(above, np.clip((log_life - median) / sigma, -1e3, 1e3), -1e3)

    def _locate(self, points: Floats) -> tuple[Floats, Floats, Floats]:
        """The curves, their densities without run-outs, and the ways their medians can move.

        Those ways are orthonormal over the failures, so their information starts from a constant.
        """
        gap, counts = np.exp(self._log_gap(points)), self._failed
        failures = counts.sum()
        # Only run-outs lie under the floor. Without it, a limit just below one has endless weight.
        ratio = np.maximum(self._rise / gap[:, None], -0.5)
        x, level = np.log1p(ratio), self._mean @ counts / failures
        x_mean = x @ counts / failures
        x -= x_mean[:, None]
        basis, slope = [np.full(x.shape, failures**-0.5)], np.full(gap.size, self._slope or 0.0)
        spread = np.sqrt(x**2 @ counts) if self._free_slope else np.ones(gap.size)
        if self._free_slope:
            basis.append(x / spread[:, None])
            slope = x @ ((self._mean - level) * counts) / spread**2

        squares = (self._mean - level - slope[:, None] * x) ** 2 @ counts + self._within
        sigma = np.sqrt((squares + self._runout_squares) / failures) * np.exp(points[:, 0])
        shifts = points[:, 1 : 1 + len(basis)]
        log_density = (len(basis) - failures) * np.log(sigma) - squares / sigma**2 / 2
        log_density -= (shifts**2).sum(axis=1) / 2
        if self._free_slope:
            slope += sigma * shifts[:, 1] / spread
        intercept = level + sigma * shifts[:, 0] / math.sqrt(failures) - slope * x_mean

        if self._free_limit:
            bend = ratio / (1 + ratio)
            for way in basis:
                bend -= way * ((bend * way) @ counts)[:, None]
            size = np.sqrt(bend**2 @ counts) + 1e-100
            basis.append(bend / size[:, None])
            log_density += np.where(slope < 0, np.log(size / spread), -np.inf)
        return np.column_stack([gap, intercept, slope, sigma]), log_density, np.stack(basis, 1)


def _log_information(basis: Floats, z: Floats, tested: Floats) -> Floats:
    """ln det of the expected information of normal tests due to stop at the deviates z."""
    z = np.clip(z, -30, 30)
    share, density = special.ndtr(z), np.exp(-(z**2) / 2) / math.sqrt(2 * math.pi)
    excess = normal_hazard(z) - z
    cross = density * (z * excess - 1)
    ways = basis.shape[1]
    information = np.empty((len(z), ways + 1, ways + 1))
    of_median = tested * (share + density * excess)
    information[:, :-1, :-1] = (basis * of_median[:, None]) @ basis.swapaxes(1, 2)
    information[:, -1, :-1] = information[:, :-1, -1] = (basis * cross[:, None]) @ tested
    information[:, -1, -1] = (2 * share + z * cross) @ tested
    sign, log_determinant = np.linalg.slogdet(information + 1e-12 * np.eye(ways + 1))
    return np.where(sign > 0, log_determinant, -np.inf)
