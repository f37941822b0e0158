"""Maximum likelihood for y = X*beta + exp(Z*gamma)*e, with right-censoring.

Where the scatter changes the log-likelihood need not be concave, nor have a maximum at all.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.likelihood import NORMAL, Family, normal_hazard

_GRID = np.linspace(-40, 8, 4801)
"""Values of e. Neither family has a share of 1e-15 beyond these."""


@dataclass(frozen=True, eq=False)
class Maximum:
    """`point` is beta, then gamma. `covariance` is the inverse of the observed information."""

    point: Floats
    covariance: Floats
    log_likelihood: float


@dataclass(frozen=True, eq=False)
class Regression:
    """The failures come first in y. `location` is X and `scale` is Z, each with a term a row."""

    y: Floats
    failures: int
    family: Family
    location: Floats
    scale: Floats

    def residuals(self, point: Floats) -> tuple[Floats, Floats]:
        """The values of e, and the logarithms of their scales."""
        split = len(self.location)
        log_sigma = point[split:] @ self.scale
        return (self.y - point[:split] @ self.location) * np.exp(-log_sigma), log_sigma

    def newton(self, point: Floats) -> tuple[float, Floats, float, Floats | None]:
        """The log-likelihood, a step uphill, about twice its gain, and the information's root.

        Where the surface does not curve down there is no root, and the step is Gauss-Newton's.
        """
        from scipy.linalg import lapack  # numpy's solver spends five times as long on its checks

        split, failed = len(self.location), self.scale[:, : self.failures]
        z, log_sigma = self.residuals(point)
        total, first, second = self.family.terms(z, self.failures)
        moves = np.concatenate([self.location * np.exp(-log_sigma), self.scale * z])
        gradient = -(moves @ first)
        gradient[split:] -= failed.sum(axis=1)
        information = (moves * second) @ moves.T
        observed = information.copy()
        observed[:, split:] -= (moves * first) @ self.scale.T
        root, step, indefinite = lapack.dposv(observed, gradient)  # reads the upper triangle
        if indefinite:
            information[split:, split:] += failed @ failed.T
            root, step = None, lapack.dposv(information, gradient)[1]
        return float(total - log_sigma[: self.failures].sum()), step, float(gradient @ step), root

    def maximum(self, start: Floats, tolerance: float = 1e-14) -> Maximum:
        """The one uphill from `start`, by Newton's method with step halving."""
        from scipy.linalg import lapack

        point, step, log_likelihood = start, np.zeros(start.size), -math.inf
        with np.errstate(all="ignore"):
            for _ in range(200):
                found, onward, gain, root = self.newton(point + step)
                if not (
                    math.isfinite(gain)
                    and found >= log_likelihood - 1e-10 * (1 + abs(log_likelihood))
                ):
                    step = step / 2
                    continue
                point, log_likelihood = point + step, found
                if root is not None and gain < tolerance:
                    covariance = lapack.dpotrs(root, np.eye(start.size))[0]
                    return Maximum(point + onward, covariance, log_likelihood + gain / 2)
                step = onward / max(1.0, float(np.abs(onward[len(self.location) :]).max()))
        raise Refusal(
            "the likelihood has no maximum: add failures, or use a simpler curve", code="no_fit"
        )


def expected_information(family: Family, stop: Floats) -> tuple[Floats, Floats, Floats]:
    """Of one test due to stop at e = `stop`: on the location in scales, crossed, and on ln(scale).

    Escobar and Meeker's f11, f12 and f22.
    """
    place = np.interp(stop, (-40, 8), (0, _GRID.size - 1 - 1e-9))
    cell = place.astype(np.intp)
    table, rise = _information_table(family)
    on_location, crossed, on_scale = table.take(cell, 1) + rise.take(cell, 1) * (place - cell)
    return on_location, crossed, on_scale


@cache
def _information_table(family: Family) -> tuple[Floats, Floats]:
    """Integrals of the density times the products of the log hazard's derivatives."""
    z = (_GRID[1:] + _GRID[:-1]) / 2
    if family is NORMAL:
        shares, rate = np.diff(special.ndtr(_GRID)), normal_hazard(z) - z
    else:
        shares, rate = np.diff(-np.expm1(-np.exp(_GRID))), np.ones(z.size)
    rise = shares * np.array([rate**2, rate * (1 + z * rate), (1 + z * rate) ** 2])
    return np.cumsum(rise, axis=1) - rise, rise
