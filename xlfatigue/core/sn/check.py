"""Whether S-N tests contradict a straight line with one scatter.

A bend and a changing scatter are tested by their likelihood ratios, referred to the F distribution
that is exact for a bend in complete lognormal tests. That calibration, and the test of a limit, are
our own, and are checked by simulation.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import special

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.likelihood import NORMAL, Family
from xlfatigue.core.numerics.regression import Maximum, Regression
from xlfatigue.core.sn import line
from xlfatigue.core.sn.data import Specimens
from xlfatigue.core.sn.polynomial import Polynomials
from xlfatigue.core.sn.score_tests import score_tests

ALARM = 0.02
"""A p under this is a finding. The tests together then raise one false alarm in twenty."""
FEWEST_FAILURES = 5
"""A line and its scatter take three, and a test of it needs two more."""
_MOST_CENSORED_LEVELS = 100
"""Each level is a parameter of the likelihood, so more would be slow."""
_HINT = 0.1
"""With a p under this, a bend or a changing scatter is allowed for in testing the other."""
_WORTH_A_FIT = 4.5
"""A finding needs this sum of the two score statistics too, which spares most tests any more fits.

Under it, a large likelihood ratio comes of a curve that chases two or three tests.
"""
_TOWARD_LOW_STRESS = 0.8
"""The share of the scatter test's false alarms spent on the way that fatigue lives widen."""


@dataclass(frozen=True)
class Evidence:
    """None stands where the tests cannot tell, or where a test was passed over."""

    curvature_p: float | None = None
    scatter_p: float | None = None
    limit_p: float | None = None
    flattens: bool = False
    """Whether the bend gives longer lives than the line at both ends, as a fatigue limit does."""
    scatter_ratio: float | None = None
    """At the lowest stress over that at the highest."""

    @property
    def hints(self) -> tuple[bool, bool]:
        """Whether a bend, and whether a changing scatter, is likely enough to allow for."""
        bent, uneven = (p is not None and p < _HINT for p in (self.curvature_p, self.scatter_p))
        return bent, uneven

    @property
    def findings(self) -> dict[str, float]:
        found = {
            "flattens" if self.flattens else "steepens": self.curvature_p,
            "scatter": self.scatter_p,
            "limit": self.limit_p,
        }
        return {name: p for name, p in found.items() if p is not None and p < ALARM}


def weigh(tests: Specimens, family: Family = NORMAL, *, findings_only: bool = False) -> Evidence:
    """The tests have a falling line, and no certain run-outs.

    With `findings_only`, no curve is fitted unless the score tests leave a finding possible.
    """
    fitted = tests.likeliest_line
    if tests.failures < FEWEST_FAILURES or not fitted.sigma:
        return Evidence()
    scores = score_tests(tests, fitted.at(tests.log_stress), fitted.sigma)
    shortfall = _WORTH_A_FIT - scores.bend - scores.scatter if family is NORMAL else 0.0
    if findings_only and shortfall > 0:
        return Evidence(limit_p=scores.limit_p)

    terms, size = Polynomials.of(tests, family), _size(tests)
    parabola = fitted_curve(terms, True, False) if tests.failure_levels() > 2 else None
    changing = fitted_curve(terms, False, True)
    curvature_p = _curvature_p(parabola, terms.line_height, size, 3)
    scatter_p = _scatter_p(terms, changing, terms.line_height)
    bent, uneven = Evidence(curvature_p, scatter_p).hints
    limit_p = scores.limit_p
    if bent and tests.runouts and parabola and shortfall <= 0:
        limit_p = _limit_p_about_parabola(tests, terms, parabola)
    if (bent or uneven) and parabola and changing and (both := fitted_curve(terms, True, True)):
        heights = parabola.log_likelihood, changing.log_likelihood
        if uneven:
            parabola, curvature_p = both, _curvature_p(both, heights[1], size, 5)
        if bent:
            changing, scatter_p = both, _scatter_p(terms, both, heights[0])
    if shortfall > 0:
        least = ALARM * math.exp(shortfall / 2)
        curvature_p, scatter_p = (
            p if p is None else max(p, least) for p in (curvature_p, scatter_p)
        )
    flattens = parabola is not None and bool(parabola.point[2] > 0)
    ratio = math.exp(-2 * changing.point[-1]) if changing else None
    return Evidence(curvature_p, scatter_p, limit_p, flattens, ratio)


def fitted_curve(terms: Polynomials, bends: bool, changes: bool) -> Maximum | None:
    """None where the scatter runs to 0, as at a lone failure through which the curve can pass."""
    if terms.failures < 3 + bends + 2 * changes:
        return None
    try:
        found = terms.maximum(bends, changes, tolerance=1e-3)
    except Refusal:
        return None
    return None if changes and abs(found.point[-1]) > 5 else found


def _limit_p_about_parabola(tests: Specimens, terms: Polynomials, fit: Maximum) -> float | None:
    """Run-outs that a bend explains are no sign of a scattered limit."""
    if terms.family is not NORMAL:
        terms = Polynomials.of(tests)
        fit = fitted_curve(terms, True, False) or fit
    u = (tests.log_stress - terms.middle) / terms.half_range
    median = fit.point[0] + u * (fit.point[1] + u * fit.point[2])
    return score_tests(tests, median, math.exp(fit.point[3]), bends=True).limit_p


def _curvature_p(fit: Maximum | None, without: float, size: float, spent: float) -> float | None:
    """`without` is the height with no bend, and `spent` the degrees of freedom taken as used."""
    return None if fit is None else _ratio_p(fit.log_likelihood - without, size, 1, size - spent)


def _scatter_p(terms: Polynomials, fit: Maximum | None, without: float) -> float | None:
    """By the restricted likelihood of the failures, since a curve can chase a few at one end."""
    if fit is None:
        return None
    tilt, constants = float(fit.point[-1]), fit.point.size - 2
    powers = terms.powers[:constants, : terms.failures]
    weights = np.exp(-2 * np.outer([0, tilt], powers[1] - powers[1].mean()))
    before, after = np.linalg.slogdet((powers * weights[:, None]) @ powers.T)[1]
    gain = (fit.log_likelihood - without) * (1 - constants / terms.failures) - (after - before) / 2
    low = float(special.ndtr(math.copysign(math.sqrt(2 * max(gain, 0)), tilt)))
    return min(low / _TOWARD_LOW_STRESS, (1 - low) / (1 - _TOWARD_LOW_STRESS))


def _size(tests: Specimens) -> float:
    """The failures, and each run-out by the chance that it would have failed."""
    fitted = tests.likeliest_line
    z = (tests.log_life - fitted.at(tests.log_stress))[tests.runout] / fitted.sigma
    return tests.failures + float(special.ndtr(z).sum())


def _ratio_p(gain: float, size: float, added: int, freedom: float) -> float:
    """In complete normal tests, exp(-2*gain/size) is the ratio of two sums of squares."""
    return float(special.betainc(freedom / 2, added / 2, math.exp(-2 * max(gain, 0) / size)))


def linearity_p(x: Floats, y: Floats, runout: Flags, level: NDArray[np.intp]) -> float | None:
    """ASTM E739's F test of the line against the levels' own means. `level` counts from 0.

    With run-outs it is the likelihood ratio, over the levels that have a failure.
    """
    if runout.any():
        kept = np.bincount(level, ~runout)[level] > 0
        x, y, runout = x[kept], y[kept], runout[kept]
        level = np.unique(level[kept], return_inverse=True)[1]
    counts = np.bincount(level)
    x_mean, y_mean = np.bincount(level, x) / counts, np.bincount(level, y) / counts
    misfit, replicates = counts.size - 2, int(np.count_nonzero(~runout)) - counts.size
    within = line.sum_of_squares(y - y_mean[level])
    if misfit < 1 or replicates < 1 or not within or np.ptp(x_mean) <= line.NO_SCATTER:
        return None
    if runout.any():
        return _censored_linearity_p(x_mean[level], y, runout, level)
    between = counts @ (y_mean - line.least_squares(x, y, y.size).at(x_mean)) ** 2
    return float(special.fdtrc(misfit, replicates, between / misfit / (within / replicates)))


def _censored_linearity_p(
    x: Floats, y: Floats, runout: Flags, level: NDArray[np.intp]
) -> float | None:
    levels, failures = int(level.max()) + 1, int(np.count_nonzero(~runout))
    if levels > _MOST_CENSORED_LEVELS:
        return None
    order = runout.argsort(kind="stable")
    members = (level[order] == np.arange(levels)[:, None]).astype(np.float64)
    try:
        straight = line.maximum_likelihood(x, y, runout)
        start = np.append(np.zeros(levels), math.log(straight.sigma))
        residual = (y - straight.at(x))[order]
        free = Regression(residual, failures, NORMAL, members, np.ones((1, y.size))).maximum(start)
    except Refusal:
        return None
    size = failures + float(special.ndtr(residual[failures:] / straight.sigma).sum())
    gain = free.log_likelihood - (straight.log_likelihood or 0.0)
    return _ratio_p(gain, size, levels - 2, size - levels)
