"""Fitting ln N = ln A + slope*ln(S^power - limit^power), where all specimens share the limit.

The scatter is lognormal, and of one size throughout.
"""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding
from xlfatigue.core.numerics.likelihood import NORMAL, fit_location_scale, normal_hazard
from xlfatigue.core.sn import line
from xlfatigue.core.sn.advice import LineInstead
from xlfatigue.core.sn.certain_runouts import without_certain_runouts
from xlfatigue.core.sn.check import FEWEST_FAILURES
from xlfatigue.core.sn.data import LN10, Specimens
from xlfatigue.core.sn.limit_search import LimitAxis, Points, search
from xlfatigue.core.sn.report import MOST_BOUNDED, scatter_notes

MAX_TESTS = 5_000
"""The search fits a line at each of some fifty limits, so more would hold up a workbook."""


@dataclass(frozen=True, eq=False)
class LineAtLimit:
    """The best y = intercept + slope*x at one limit, and what the search needs to know of it."""

    intercept: float
    slope: float
    sigma: float
    merit: float
    """The log-likelihood, or minus the sum of squares."""
    climb: float
    """Has the sign of the merit's slope in the log gap."""


def _least_squares(points: Points, slope: float | None) -> LineAtLimit:
    """A run-out, which only ranked sets bring here, counts where the curve falls short of it."""
    if slope is None:
        slope = _free_slope(points)
    moved = points.y - slope * points.x
    failed = moved[~points.runout]
    longest_first = np.sort(moved[points.runout])[::-1]
    totals = np.cumsum([failed.sum(), *longest_first])
    intercept = float((totals / (failed.size + np.arange(totals.size))).max())
    residual = np.where(points.runout & (moved < intercept), 0, moved - intercept)
    sigma = math.sqrt(line.sum_of_squares(residual) / failed.size)
    climb = slope * float(residual @ points.x_rate)
    return LineAtLimit(intercept, slope, sigma, -float(residual @ residual), climb)


def _free_slope(points: Points) -> float:
    offset = points.x - points.x.mean()
    return float(offset @ (points.y - points.y.mean()) / (offset @ offset))


def _slope_rule(points: Points, slope: float | None) -> LineAtLimit:
    """Yan's section 3: the threshold is where a regression with a free slope gives -2."""
    fixed = _least_squares(points, slope)
    climb = _free_slope(points) - fixed.slope
    return LineAtLimit(fixed.intercept, fixed.slope, fixed.sigma, fixed.merit, climb)


def _maximum_likelihood(points: Points, slope: float | None) -> LineAtLimit:
    if slope is None:
        fit = fit_location_scale(points.y, points.runout, NORMAL, points.x)
        slope = fit.slope
    else:
        fit = fit_location_scale(points.y - slope * points.x, points.runout, NORMAL)
    intercept = fit.location - slope * fit.centre
    z = (points.y - intercept - slope * points.x) / fit.sigma
    climb = slope * float(_pull(z, points.runout) @ points.x_rate)
    return LineAtLimit(intercept, slope, fit.sigma, fit.log_likelihood, climb)


def _pull(z: Floats, runout: Flags) -> Floats:
    """Minus the slope of each test's log-likelihood in its standardised residual."""
    return np.where(runout, normal_hazard(z), z)


_ESTIMATORS = {"least_squares": _least_squares, "slope": _slope_rule, "mle": _maximum_likelihood}


@dataclass(frozen=True, eq=False)
class LimitFit:
    """ln N = log_a + slope*ln(S^power - limit^power)."""

    axis: LimitAxis
    log_gap: float
    line: LineAtLimit
    other_limits: tuple[float, ...]

    @property
    def limit(self) -> float:
        return self.axis.limit(self.log_gap)

    @property
    def log_unit(self) -> float:
        """ln(S0^power), by which the axis differs from the user's units."""
        return self.axis.power * self.axis.log_lowest

    @property
    def log10_a(self) -> float:
        return (self.line.intercept - self.line.slope * self.log_unit) / LN10


def fit_limit(tests: Specimens, power: float, slope: float | None, method: str) -> LimitFit:
    """The best limit from 0 up to the lowest failure. A `slope` of None is estimated too."""
    axis = LimitAxis(tests, power)
    estimate = partial(_ESTIMATORS[method], slope=slope)

    def profile(log_gap: float) -> tuple[float, float]:
        found = estimate(axis.points(log_gap))
        return found.merit, found.climb

    best, *others = search(profile)
    return LimitFit(axis, best, estimate(axis.points(best)), tuple(map(axis.limit, others)))


def assess(
    found: LimitFit, method: str, name: str, *, free_slope: bool
) -> tuple[float, list[float | None], float | None, list[str]]:
    """log10_sd, the standard errors in the order of the curve's rows, log-likelihood and notes."""
    tests, sigma = found.axis.tests, found.line.sigma
    parameters = 3 if free_slope else 2
    if method == "mle":
        if sigma < 1e3 * line.NO_SCATTER:
            raise Refusal(
                "the failures lie exactly on the curve, so they show no scatter: add more",
                code="no_scatter",
            )
        log_likelihood: float | None = found.line.merit
    else:
        log_likelihood = line.normal_log_likelihood(tests.n * sigma**2, tests.n)
        sigma *= math.sqrt(tests.n / (tests.n - parameters))

    notes = _runout_notes(tests, name) if found.limit else []
    notes += scatter_notes(sigma, method, tests, parameters)
    errors: list[float | None] = [None] * (parameters + 1)
    if found.limit == 0:
        notes.append(
            Finding("no_limit", f"The {name} is on its boundary, 0: these tests show none.")
        )
    else:
        errors[:] = known = _standard_errors(found, sigma, method, free_slope)
        if found.limit < 2 * known[-2]:
            notes.append(
                Finding(
                    "limit_uncertain",
                    f"The {name} is within two standard errors of 0: do not rely on it.",
                )
            )
    if found.other_limits:
        notes.append(
            Finding(
                "other_maximum",
                f"A {name} of {found.other_limits[0]:.4g} is another, poorer, local best fit.",
            )
        )
    return sigma / LN10, errors, log_likelihood, notes


def _runout_notes(tests: Specimens, name: str) -> list[str]:
    informative = without_certain_runouts(tests)
    if not informative.runouts:
        return []
    advice = ""
    if tests.failures >= FEWEST_FAILURES and tests.n <= MOST_BOUNDED:
        advice = ": design there by XF_SN_DESIGN with model auto"
    highest = float(informative.stress[informative.runout][-1])
    return [
        Finding(
            "one_limit",
            f"This curve gives all parts one {name}, but real ones scatter, so it can overstate "
            f"life near the run-outs (stress {highest:.4g} and under){advice}.",
            stress=highest,
        )
    ]


def _standard_errors(found: LimitFit, sigma: float, method: str, free_slope: bool) -> list[float]:
    """By the observed information for maximum likelihood, and sigma^2/(J'J) for least squares."""
    points, slope = found.axis.points(found.log_gap), found.line.slope
    # How the median moves with the intercept, the slope and the log gap.
    jacobian = np.array([np.ones(points.x.size), points.x, slope * points.x_rate])
    information = np.zeros((4, 4))
    if method == "mle":
        z = (points.y - found.line.intercept - slope * points.x) / sigma
        information = _observed_information(points, z, jacobian, slope, sigma)
    else:
        information[:3, :3] = jacobian @ jacobian.T
        information[3, 3] = 2 * (points.x.size - 2 - free_slope)

    log_limit_rate = -1 / (found.axis.power * math.expm1(-found.log_gap))
    to_rows = np.diag([1 / LN10, 1, log_limit_rate, 1 / LN10])
    to_rows[0, 1] = -found.log_unit / LN10
    free = np.ix_(*[[0, 1, 2, 3] if free_slope else [0, 2, 3]] * 2)
    try:
        root = np.linalg.cholesky(information[free])
    except np.linalg.LinAlgError as error:
        raise LineInstead(
            "these tests do not determine the limit: use basquin", code="no_fit"
        ) from error
    errors = sigma * np.linalg.norm(np.linalg.solve(root, to_rows[free].T), axis=0)
    errors[-2] *= found.limit
    return [float(error) for error in errors]


def _observed_information(
    points: Points, z: Floats, jacobian: Floats, slope: float, sigma: float
) -> Floats:
    """Times sigma^2, in the intercept, slope, log gap and sigma, at the maximum."""
    pull = _pull(z, points.runout)
    bend = np.where(points.runout, pull * (pull - z), 1)
    moves = np.vstack([jacobian, z])
    information = (moves * bend) @ moves.T
    information[3, 3] += np.count_nonzero(~points.runout)
    information[2, 2] += sigma * slope * (pull @ points.x_rate**2)
    return np.asarray(information)
