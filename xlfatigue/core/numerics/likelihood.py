"""Maximum likelihood for y = location + slope*(x - centre) + sigma*e, with right-censoring.

y is a log life, and e is normal (lognormal lives) or smallest extreme value (Weibull lives). In the
parameters 1/sigma and coefficients/sigma the log-likelihood is concave, so a point where the
gradient vanishes is the one maximum, and Newton's method with step halving reaches it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal

_LOG_ROOT_2PI = 0.5 * math.log(2 * math.pi)
_NO_SCATTER = 1e-11
"""Scatter under this share of the size of y is rounding error."""


def normal_hazard(z: Floats) -> Floats:
    """phi(z) / (1 - Phi(z)), accurate in both tails."""
    return np.asarray(math.sqrt(2 / math.pi) / special.erfcx(z * math.sqrt(0.5)))


def _normal_terms(z: Floats, failures: int) -> tuple[float, Floats, Floats]:
    failed, stopped = z[:failures], z[failures:]
    hazard = normal_hazard(stopped)
    total = special.log_ndtr(-stopped).sum() - 0.5 * (failed @ failed) - failures * _LOG_ROOT_2PI
    first, second = -z, np.ones(z.size)
    first[failures:] = -hazard
    second[failures:] = hazard * (hazard - stopped)
    return total, first, second


def _extreme_terms(z: Floats, failures: int) -> tuple[float, Floats, Floats]:
    exp_z = np.exp(z)
    first = -exp_z
    first[:failures] += 1
    return z[:failures].sum() - exp_z.sum(), first, exp_z


@dataclass(frozen=True)
class Family:
    """A standard distribution of e."""

    terms: Callable[[Floats, int], tuple[float, Floats, Floats]]
    """For residuals z with the failures first: log-likelihood, its slopes, minus its curvatures."""
    exceeded_by: Callable[[float], float]
    """The value of e that this share exceeds."""
    share_above: Callable[[float], float]


NORMAL = Family(
    _normal_terms, lambda share: -float(special.ndtri(share)), lambda z: float(special.ndtr(-z))
)
SMALLEST_EXTREME = Family(
    _extreme_terms, lambda share: math.log(-math.log(share)), lambda z: math.exp(-math.exp(z))
)


@dataclass(frozen=True, eq=False)
class LocationScaleFit:
    """`covariance` is of (location, sigma), or of (location, slope, sigma) where there is an x.

    It is the inverse of the observed information. `log_likelihood` is that of y as it was given.
    """

    location: float
    slope: float
    centre: float
    sigma: float
    covariance: Floats
    log_likelihood: float


def fit_location_scale(
    y: Floats, runout: Flags, family: Family, x: Floats | None = None
) -> LocationScaleFit:
    """The maximum, or a refusal where there is no finite one."""
    order = runout.argsort(kind="stable")
    failures = y.size - int(np.count_nonzero(runout))
    if failures == 0:
        raise Refusal(
            "every test is a run-out: add failures, or check the run-out marks", code="too_few"
        )

    # Newton's method works on residuals from the failures' own line, in units of their scatter.
    y = y[order]
    mean = y[:failures].sum() / failures
    residual = y - mean
    basis = np.empty((2 if x is None else 3, y.size))
    basis[0] = -1
    centre = slope = 0.0
    spread = 1.0
    if x is not None:
        centre, spread, u = _standardise(x[order], failures)
        slope = u[:failures] @ residual[:failures] / failures
        residual -= slope * u
        basis[1] = -u
    scale = _starting_scale(residual, failures, float(np.abs(y[:failures]).max()), x is not None)
    basis[-1] = residual / scale

    theta, covariance, log_likelihood = _maximise(basis, failures, family)
    sigma = scale / theta[-1]
    jacobian = np.eye(theta.size) * sigma
    jacobian[:, -1] = -theta * (sigma / theta[-1])
    jacobian[-1, -1] /= theta[-1]
    if x is not None:
        jacobian[1] /= spread
        slope = (slope + theta[1] * sigma) / spread
    return LocationScaleFit(
        location=float(mean + theta[0] * sigma),
        slope=float(slope),
        centre=centre,
        sigma=float(sigma),
        covariance=jacobian @ covariance @ jacobian.T,
        log_likelihood=log_likelihood - failures * math.log(scale),
    )


def _standardise(x: Floats, failures: int) -> tuple[float, float, Floats]:
    centre = float(x[:failures].sum() / failures)
    u = x - centre
    spread = math.sqrt(u[:failures] @ u[:failures] / failures)
    if spread <= _NO_SCATTER * abs(centre):
        raise Refusal(
            "the failures are all at one stress: a curve needs failures at two or more",
            code="too_few",
        )
    return centre, spread, u / spread


def _starting_scale(residual: Floats, failures: int, size: float, line: bool) -> float:
    """Scatter of the failures and of the run-outs beyond them. With none, sigma runs off to 0."""
    scattered = residual.copy()
    np.maximum(residual[failures:], 0, out=scattered[failures:])
    scale = math.sqrt(scattered @ scattered / max(failures, int(np.count_nonzero(scattered))))
    if scale <= _NO_SCATTER * size:
        where = "lie exactly on one line" if line else "are all at one value"
        what = "there is one failure" if failures == 1 else f"the failures {where}"
        raise Refusal(
            f"{what} and no run-out lasted longer, so the scatter cannot be estimated: "
            "add more failures",
            code="no_scatter",
        )
    return scale


def _maximise(basis: Floats, failures: int, family: Family) -> tuple[Floats, Floats, float]:
    """Newton's method on failures*ln(theta[-1]) + terms(theta @ basis).

    It gives the maximum's place, covariance and log-likelihood.
    """
    from scipy.linalg import lapack  # numpy's solver spends five times as long on its checks

    theta = np.zeros(len(basis))
    theta[-1] = min(1.0, 4.0 / max(float(basis[-1].max()), 1.0))  # so that exp(z) starts under 55
    step: Floats = np.zeros(len(basis))
    log_likelihood = -math.inf
    with np.errstate(over="ignore", invalid="ignore"):
        for _ in range(200):
            trial = theta + step
            if trial[-1] > 0:
                total, first, second = family.terms(trial @ basis, failures)
                total += failures * math.log(trial[-1])
            if not (trial[-1] > 0 and total >= log_likelihood - 1e-10 * (1 + abs(log_likelihood))):
                step = step / 2
                continue
            theta, log_likelihood = trial, float(total)
            gradient = basis @ first
            gradient[-1] += failures / theta[-1]
            information = (basis * second) @ basis.T
            information[-1, -1] += failures / theta[-1] ** 2
            root, step, singular = lapack.dposv(information, gradient)
            if singular:
                break
            # This is the squared distance to the maximum, in standard errors.
            if abs(gradient @ step) < 1e-17:
                return theta + step, lapack.dpotrs(root, np.eye(len(basis)))[0], log_likelihood
    raise Refusal(
        "the fit did not converge: check the data for a wrong value or a wrong unit", code="no_fit"
    )
