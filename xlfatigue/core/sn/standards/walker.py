"""One S-N line through tests at several stress ratios, by Walker's equivalent stress."""

import math

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.curves import Basquin
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding
from xlfatigue.core.results import Fit
from xlfatigue.core.sn import line
from xlfatigue.core.sn.basquin import basquin_line
from xlfatigue.core.sn.data import LN10, Specimens, sn_points
from xlfatigue.core.sn.standards.caution import line_caution
from xlfatigue.core.sn.standards.regression import SIGNIFICANT, LinearFit, nested_p, regress

_MOST_RATIOS = 20
"""More than these are measured ratios, not series with a line each."""


def sn_walker(
    max_stress: ArrayLike, ratio: ArrayLike, cycles: ArrayLike, runout: ArrayLike | None = None
) -> Fit[Basquin]:
    """log10 N = log10_a + slope*log10(max_stress*(1 - ratio)^exponent), with run-outs censored.

    That is linear in ln(max_stress) and ln(1 - ratio), whose coefficients' ratio is the exponent.

    Args:
        max_stress: The maximum stress of each test, in any one unit.
        ratio: The stress ratio of each test, minimum over maximum.
        cycles: The life of each test, or the life at which it was stopped.
        runout: True for each test that was stopped unbroken.
    """
    points = sn_points(checks.values("max_stress", max_stress, above_zero=True), cycles, runout)
    ratios, stopped = checks.values("ratio", ratio), points.runout > 0
    checks.same_length(max_stress=points.stress, ratio=ratios)
    if ratios.max() >= 1:
        raise Refusal(
            f"value {ratios.argmax() + 1} of ratio is {ratios.max():g}: give minimum over maximum "
            "stress, below 1, and leave out tests wholly in compression"
        )
    tests = Specimens.of(points.stress, points.cycles, stopped)
    tests.require("Walker", levels=2, failures=4)
    x, w, y = np.log(points.stress), np.log1p(-ratios), np.log(points.cycles)
    _check_determined(tests, x[~stopped], w[~stopped])

    fitted = regress(y, stopped, x, w)
    log_a, slope, of_ratio = fitted.coefficients.tolist()
    line.check_falling(slope)
    exponent = of_ratio / slope
    gradient = np.array([0, -exponent, 1]) / slope
    errors = np.sqrt(fitted.covariance.diagonal())
    ratio_p = _ratio_p(fitted, x, w, y, stopped)
    notes = [
        Finding(
            "walker_stress",
            f"Stress here is max_stress*(1-ratio)^{exponent:.4g}. "
            "For amplitudes from XF_MEAN_STRESS, put log10_a_reversed in place of log10_a.",
        )
    ]
    if not 0 < exponent <= 1:
        notes = [
            Finding(
                "exponent_outside",
                "The exponent is outside 0 to 1: check that the stresses are maxima.",
            )
        ]
    if ratio_p is not None and ratio_p < SIGNIFICANT:
        notes.append(
            Finding(
                "ratios_differ", "The ratios do not share one line: fit the one you need alone."
            )
        )
    if 0 < exponent <= 1:
        merged = Specimens.of(np.exp(x + exponent * w), points.cycles, stopped)
        notes += line_caution(merged, "In that stress the tests", "do not design by this line")
    return Fit(
        model=Basquin(log_a / LN10, slope, fitted.sigma / LN10),
        method=fitted.method,
        n=y.size,
        runouts=int(stopped.sum()),
        standard_errors={
            "log10_a": float(errors[0]) / LN10,
            "slope": float(errors[1]),
            "exponent": math.sqrt(gradient @ fitted.covariance @ gradient),
        },
        log_likelihood=fitted.log_likelihood,
        details={
            "exponent": exponent,
            "log10_a_reversed": log_a / LN10 + of_ratio * math.log10(2),
            "ratios": np.unique(w).size,
            "ratio_p": ratio_p,
        },
        notes=tuple(notes),
    )


def _check_determined(tests: Specimens, x: Floats, w: Floats) -> None:
    if np.ptp(w) < 0.01:
        basquin_line(tests)  # or XF_SN_FIT would refuse too
        raise Refusal(
            "the failures are all at one stress ratio: add another, or use XF_SN_FIT",
            code="too_few",
        )
    if abs(np.corrcoef(x, w)[0, 1]) > 1 - 1e-9:
        raise Refusal(
            "stress and ratio change together, so their effects cannot be told apart: "
            "add failures at a second stress for one ratio",
            code="too_few",
        )


def _ratio_p(fitted: LinearFit, x: Floats, w: Floats, y: Floats, stopped: Flags) -> float | None:
    """The one line against a line for each ratio, where each has failures at two stresses."""
    series = np.unique(w)
    if series.size > _MOST_RATIOS or np.count_nonzero(~stopped) <= 2 * series.size:
        return None
    if any(np.unique(x[(w == each) & ~stopped].round(9)).size < 2 for each in series):
        return None
    members = [(w == each).astype(np.float64) for each in series[1:]]
    return nested_p(fitted, regress(y, stopped, x, *members, *(each * x for each in members)))
