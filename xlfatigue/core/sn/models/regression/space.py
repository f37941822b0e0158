"""Coordinates and prior for bounds.

The prior is flat in the terms of the trend and of ln(sigma), which gives the exact bound where the
scatter is constant and no test was stopped. With run-outs, each curve is also weighted by the share
of the tests' Fisher information that stopping would leave on it, as in `fixed_shape_space`.
"""

import math

import numpy as np
from scipy import special

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.curves.regression import RegressionCurve
from xlfatigue.core.numerics.regression import expected_information
from xlfatigue.core.sn.curve_space import CurveSpace
from xlfatigue.core.sn.data import Specimens
from xlfatigue.core.sn.models.regression.fit import WIDEST_TILT, likeliest

_INFORMATION_POWER = 0.65


class RegressionSpace(CurveSpace):
    """A curve is the terms in u of the trend, then of ln(sigma) (see `Polynomials`).

    A point has the same ln(sigma), but measures the trend from the weighted least squares at that
    scatter, in its standard errors, which makes the two nearly independent.
    """

    effective = 5_000

    def __init__(self, tests: Specimens, fitted: RegressionCurve) -> None:
        self.terms, self._is_weibull = tests.n, fitted.is_weibull
        self._terms, best = likeliest(tests, type(fitted))
        self._fit = fit = self._terms.regression(fitted.bends, fitted.scatter_changes)
        self._split = split = len(fit.location)
        self._stop = tests.due_to_stop[tests.runout.argsort(kind="stable")]
        # A run-out stands in by the value and weight that Newton's method gives it at the maximum.
        z, log_sigma = fit.residuals(best.point)
        _, first, second = fit.family.terms(z, fit.failures)
        self._weights, self._stand_ins = np.ones(tests.n), fit.y.copy()
        stopped = slice(fit.failures, None)
        self._weights[stopped] = np.clip(second[stopped], 1e-12, 1)
        beyond = -first[stopped] / self._weights[stopped] - z[stopped]
        self._stand_ins[stopped] += beyond * np.exp(log_sigma[stopped])
        self.start = np.append(np.zeros(split), best.point[split:])
        self.widths = 1.5 * np.append(np.ones(split), np.sqrt(np.diag(best.covariance))[split:])

    def allows(self, points: Floats) -> Flags:
        near = np.abs(points[:, self._split] - self.start[self._split]) < 20
        return np.asarray(near & (np.abs(points[:, self._split + 1 :]) < WIDEST_TILT).all(axis=1))

    def curves(self, points: Floats) -> Floats:
        return self._locate(points)[0]

    def _locate(self, points: Floats) -> tuple[Floats, Floats]:
        """The curves, and the logarithm of the volume of curves in a unit volume of points."""
        location, split = self._fit.location, self._split
        weights = self._weights * np.exp(-2 * points[:, split:] @ self._fit.scale)
        root = np.linalg.cholesky(_products(weights, location, location))
        centre = np.linalg.solve(root, ((weights * self._stand_ins) @ location.T)[..., None])
        trend = np.linalg.solve(root.swapaxes(1, 2), centre + points[:, :split, None])[..., 0]
        volume = -np.log(np.diagonal(root, axis1=1, axis2=2)).sum(axis=1)
        return np.hstack([trend, points[:, split:]]), volume

    def log_density(self, points: Floats) -> Floats:
        fit, (curves, log_density) = self._fit, self._locate(points)
        trend = curves[:, : self._split] @ fit.location
        log_sigma = curves[:, self._split :] @ fit.scale
        precision = np.exp(-log_sigma)
        z = (fit.y - trend) * precision
        failed, stopped = z[:, : fit.failures], z[:, fit.failures :]
        log_density -= log_sigma[:, : fit.failures].sum(axis=1)
        if self._is_weibull:
            z = np.minimum(z, 600)
            log_density += z[:, : fit.failures].sum(axis=1) - np.exp(z).sum(axis=1)
        else:
            log_density += special.log_ndtr(-stopped).sum(axis=1) - (failed**2).sum(axis=1) / 2
        if stopped.size:
            precision /= precision.max(axis=1, keepdims=True)
            left = self._log_information((self._stop - trend) * np.exp(-log_sigma), precision)
            whole = self._log_information(np.full((1, 1), np.inf), precision)
            log_density += _INFORMATION_POWER * (left - whole)
        return np.asarray(log_density)

    def _log_information(self, stop: Floats, precision: Floats) -> Floats:
        fit, split = self._fit, self._split
        on_trend, crossed, on_scale = expected_information(fit.family, stop)
        information = np.empty((len(precision), self.start.size, self.start.size))
        information[:, :split, :split] = _products(on_trend * precision**2, *[fit.location] * 2)
        information[:, :split, split:] = _products(crossed * precision, fit.location, fit.scale)
        information[:, split:, :split] = information[:, :split, split:].swapaxes(1, 2)
        information[:, split:, split:] = _products(
            np.broadcast_to(on_scale, precision.shape), fit.scale, fit.scale
        )
        sign, log_determinant = np.linalg.slogdet(information)
        return np.where(sign > 0, log_determinant, -np.inf)

    def log_lives(self, curves: Floats, log_stress: Floats, failing: float) -> Floats:
        """ln N by which the share `failing` has failed: a row a curve, and a column a stress."""
        u = (log_stress - self._terms.middle) / self._terms.half_range
        inside, split = np.clip(u, -1, 1), self._split
        trend = (
            curves[:, :split] @ np.array([np.ones(u.size), u, inside * (2 * u - inside)])[:split]
        )
        log_sigma = curves[:, split:] @ np.array([np.ones(u.size), inside])[: len(self._fit.scale)]
        e = math.log(-math.log1p(-failing)) if self._is_weibull else special.ndtri(failing)
        return np.asarray(trend + e * np.exp(log_sigma))

    def outlast(self, curves: Floats, log_stress: float, log_life: float, failing: float) -> Flags:
        return self.log_lives(curves, np.array([log_stress]), failing)[:, 0] > log_life


def _products(weights: Floats, rows: Floats, columns: Floats) -> Floats:
    """For each row of weights on the tests, the weighted sums of products of two sets of terms."""
    pairs = (rows[:, None] * columns).reshape(-1, rows.shape[1])
    return (weights @ pairs.T).reshape(-1, len(rows), len(columns))
