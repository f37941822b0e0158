"""Maximum likelihood for y = location + sigma*e, where each y is known to lie in an interval.

A row adds count*ln(F(high) - F(low)), or count*ln f where its ends are equal. Both families have
log-concave densities, so the sum is concave in location/sigma and 1/sigma, and a
point where its gradient vanishes is the one maximum.
"""

import math

import numpy as np
from scipy import special

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.likelihood import NORMAL, Family, LocationScaleFit

_NARROW = 1e-7
"""Across less than this, F(high) - F(low) is lost to rounding, and density times width is not."""


def log_tails(z: Floats, family: Family) -> tuple[Floats, Floats]:
    """ln F and ln(1 - F) at standardised values."""
    if family is NORMAL:
        return special.log_ndtr(z), special.log_ndtr(-z)
    hazard = np.maximum(np.exp(z), 1e-300)
    return z + np.log(special.exprel(-hazard)), -hazard


def _log_density(z: Floats, family: Family) -> tuple[Floats, Floats, Floats]:
    """ln f, its slope, and minus its curvature."""
    if family is NORMAL:
        return -0.5 * (z**2 + math.log(2 * math.pi)), -z, np.ones(z.shape)
    hazard = np.exp(z)
    return z - hazard, 1 - hazard, hazard


def fit_intervals(low: Floats, high: Floats, count: Floats, family: Family) -> LocationScaleFit:
    """The maximum, or a refusal where there is no finite one. An open end is infinite."""
    _need_maximum(low, high, count)
    ends = np.array([low, high])
    known = ends[np.isfinite(ends)]
    # Within half a unit of 0 no row is far out in a tail, so every term starts finite.
    centre, scale = float(known.max() + known.min()) / 2, float(np.ptp(known))
    likelihood = _Likelihood((ends - centre) / scale, high - low < _NARROW, count, family)
    theta, covariance, log_likelihood = _maximise(likelihood)

    sigma = scale / theta[1]
    jacobian = sigma * np.array([[1, -theta[0] / theta[1]], [0, -1 / theta[1]]])
    widths = (high - low)[likelihood.exact]
    in_units = np.log(np.where(widths > 0, widths, 1) / scale) @ count[likelihood.exact]
    return LocationScaleFit(
        location=float(centre + theta[0] * sigma),
        slope=0.0,
        centre=0.0,
        sigma=float(sigma),
        covariance=jacobian @ covariance @ jacobian.T,
        log_likelihood=log_likelihood + float(in_units),
    )


def _need_maximum(low: Floats, high: Floats, count: Floats) -> None:
    """Sigma runs off to 0 if one value suits every row, and to infinity if age has no effect."""
    if not low.max() - high.min() > 1e-11 * min(abs(low.max()), abs(high.min())):
        raise Refusal(
            "no part is known to have outlasted the first failure, so the scatter cannot be "
            "estimated: add failures, or later inspections",
            code="no_scatter",
        )
    failed, intact = np.isinf(low), np.isinf(high)
    if (failed | intact).all():
        later = np.average(high[failed], weights=count[failed])
        if later <= np.average(low[intact], weights=count[intact]) + 1e-11:
            raise Refusal(
                "the share found failed does not rise with age, so no distribution fits: "
                "check the two columns, or add inspections",
                code="no_fit",
            )


class _Likelihood:
    """In theta = (g, tau), where a standardised end is tau*y - g."""

    def __init__(self, ends: Floats, exact: Flags, count: Floats, family: Family) -> None:
        self.exact, self._family = exact, family
        self._points, self._point_count = _basis(ends[:, exact].mean(axis=0)), count[exact]
        self._open, self._count = np.isinf(ends[:, ~exact]), count[~exact]
        self._ends = _basis(np.where(self._open, 0, ends[:, ~exact]))

    def __call__(self, theta: Floats) -> tuple[float, Floats, Floats]:
        """The log-likelihood, its gradient and the information."""
        points, intervals = self._at_points(theta), self._in_intervals(theta)
        return points[0] + intervals[0], points[1] + intervals[1], points[2] + intervals[2]

    def _at_points(self, theta: Floats) -> tuple[float, Floats, Floats]:
        count, points, tau = self._point_count, self._points, theta[1]
        log_f, slope, curvature = _log_density(points @ theta, self._family)
        gradient = (count * slope) @ points + [0, count.sum() / tau]
        information = (points.T * count * curvature) @ points + np.diag([0, count.sum() / tau**2])
        return count @ (log_f + np.log(tau)), gradient, information

    def _in_intervals(self, theta: Floats) -> tuple[float, Floats, Floats]:
        count, ends = self._count, self._ends
        z = np.minimum(ends @ theta, math.inf if self._family is NORMAL else 300)
        below, above = log_tails(z, self._family)
        below = np.where(self._open, [[-math.inf], [0.0]], below)
        above = np.where(self._open, [[0.0], [-math.inf]], above)
        # The difference is taken in the tail that the interval lies in.
        larger, smaller = np.where(below[1] < above[0], below[::-1], above)
        log_share = larger + np.log1p(-np.exp(smaller - larger))

        log_f, slope, _ = _log_density(z, self._family)
        end_scores = np.where(self._open, 0, np.exp(log_f - log_share)) * [[-1], [1]]
        scores = np.einsum("er,erp->rp", end_scores, ends)
        bend = np.einsum("er,erp,erq->pq", count * end_scores * slope, ends, ends)
        return count @ log_share, count @ scores, (scores.T * count) @ scores - bend


def _basis(y: Floats) -> Floats:
    return np.stack([np.full(y.shape, -1.0), y], axis=-1)


def _maximise(likelihood: _Likelihood) -> tuple[Floats, Floats, float]:
    """Newton's method with step halving: the maximum's place, covariance and log-likelihood."""
    theta, step = np.array([0.0, 1.0]), np.zeros(2)
    log_likelihood, close = -math.inf, False
    with np.errstate(all="ignore"):
        for _ in range(400):
            total, gradient, information = likelihood(theta + step)
            if not (
                theta[1] + step[1] > 0
                and total >= log_likelihood - 1e-10 * (1 + abs(log_likelihood))
            ):
                step = step / 2
                continue
            theta, log_likelihood = theta + step, total
            if not (information[0, 0] > 0 and np.linalg.det(information) > 0):
                break
            covariance = np.asarray(np.linalg.inv(information), dtype=np.float64)
            if close:
                return theta, covariance, log_likelihood
            step = covariance @ gradient
            # This is the squared distance to the maximum, in standard errors.
            close = float(gradient @ step) < 1e-13 * (1 + abs(log_likelihood))
    raise Refusal(
        "the fit did not converge: check the data for a wrong value or a wrong unit", code="no_fit"
    )
