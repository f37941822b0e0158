"""Straight lines of log life, by least squares or, with run-outs, by maximum likelihood."""

import math
from dataclasses import dataclass

import numpy as np

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.likelihood import NORMAL, fit_location_scale

NO_SCATTER = 1e-9
"""A scatter of ln(life) under this is rounding error."""
_SHALLOWEST, _STEEPEST = -0.001, -1000.0
"""Slopes of ln N on ln S. Materials lie from about -2 to -50, so these catch only mistakes."""


@dataclass(frozen=True, eq=False)
class Line:
    """y = location + slope*(x - centre) + sigma*e, with e standard normal.

    `covariance` is of (location, slope, sigma). `log_likelihood` is the maximum, and is None where
    the points lie exactly on the line.
    """

    location: float
    slope: float
    centre: float
    sigma: float
    covariance: Floats
    log_likelihood: float | None

    def at(self, x: Floats) -> Floats:
        return self.location + self.slope * (x - self.centre)

    def variance_at(self, x: float) -> float:
        """The variance of the line's height."""
        offset, covariance = x - self.centre, self.covariance
        return float(covariance[0, 0] + offset * (2 * covariance[0, 1] + offset * covariance[1, 1]))


def least_squares(x: Floats, y: Floats, sd_freedom: int) -> Line:
    """Sigma has the divisor `sd_freedom`. The line's own errors always rest on n - 2."""
    centre, location = float(x.mean()), float(y.mean())
    offset = x - centre
    spread = float(offset @ offset)
    slope = float(offset @ (y - location)) / spread
    squares = sum_of_squares(y - location - slope * offset)
    variance, sigma = squares / (y.size - 2), math.sqrt(squares / sd_freedom)
    covariance = np.diag([variance / y.size, variance / spread, sigma**2 / (2 * (y.size - 2))])
    return Line(location, slope, centre, sigma, covariance, normal_log_likelihood(squares, y.size))


def maximum_likelihood(x: Floats, y: Floats, runout: Flags) -> Line:
    fit = fit_location_scale(y, runout, NORMAL, x)
    return Line(fit.location, fit.slope, fit.centre, fit.sigma, fit.covariance, fit.log_likelihood)


def sum_of_squares(residual: Floats) -> float:
    """Exactly 0 where the residuals are rounding error."""
    squares = float(residual @ residual)
    return squares if squares > residual.size * NO_SCATTER**2 else 0.0


def normal_log_likelihood(squares: float, n: int) -> float | None:
    """The maximum over sigma, for n residuals with this sum of squares."""
    return -n / 2 * (math.log(2 * math.pi * squares / n) + 1) if squares else None


def check_falling(slope: float) -> None:
    if slope > _SHALLOWEST:
        raise Refusal(
            f"life does not fall as stress rises in these tests (slope {slope:+.3g}): check that "
            "stress and cycles are paired row by row, or test over a wider range of stress",
            code="no_fit",
        )
    if slope < _STEEPEST:
        raise Refusal(
            f"the slope would be {slope:.3g}, since the stresses hardly differ: "
            "test over a wider range of stress, or use XF_SAFE_LIFE for one stress",
            code="no_fit",
        )
