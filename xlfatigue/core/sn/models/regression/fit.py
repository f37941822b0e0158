"""Maximum likelihood for a line or a parabola with lognormal or Weibull scatter that may change."""

import math
from contextlib import suppress

import numpy as np

from xlfatigue.core.checks import Floats
from xlfatigue.core.curves.regression import RegressionCurve
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding
from xlfatigue.core.numerics.likelihood import NORMAL, SMALLEST_EXTREME
from xlfatigue.core.numerics.regression import Maximum
from xlfatigue.core.results import Fit, Value
from xlfatigue.core.sn.advice import LineInstead
from xlfatigue.core.sn.basquin import check_line, line_before
from xlfatigue.core.sn.certain_runouts import without_certain_runouts
from xlfatigue.core.sn.data import LN10, Specimens
from xlfatigue.core.sn.line import NO_SCATTER
from xlfatigue.core.sn.model import Settings
from xlfatigue.core.sn.polynomial import Polynomials
from xlfatigue.core.sn.report import report, scatter_notes

WIDEST_TILT = math.log(100) / 2
"""Of ln(sigma) in u: the scatter changes a hundredfold over the tests."""


def likeliest(tests: Specimens, shape: type[RegressionCurve]) -> tuple[Polynomials, Maximum]:
    """A changing scatter is climbed from three starts, since few tests can give it two maxima."""
    terms = Polynomials.of(tests, SMALLEST_EXTREME if shape.is_weibull else NORMAL)
    found = []
    for tilt in (0.0, -1.0, 1.0) if shape.scatter_changes else (0.0,):
        with suppress(Refusal):
            found.append(terms.maximum(shape.bends, shape.scatter_changes, tilt))
    best = max(found, key=lambda each: each.log_likelihood, default=None)
    if (
        best is None
        or best.point[2 + shape.bends] < math.log(1e3 * NO_SCATTER)
        or (shape.scatter_changes and abs(best.point[-1]) > WIDEST_TILT)
    ):
        where = " at one end of the tests" if shape.scatter_changes else ""
        raise LineInstead(
            f"the scatter about this curve runs to 0{where}, so {shape.kind} has no fit: "
            "add failures, or use basquin",
            code="no_fit",
        )
    return terms, best


def fit_regression(
    shape: type[RegressionCurve], tests: Specimens, settings: Settings
) -> Fit[RegressionCurve]:
    constants = 2 + shape.bends
    needed = constants + 1 + 2 * shape.scatter_changes
    straight = line_before(tests, shape.kind, levels=constants, failures=needed)
    if not straight.sigma:
        raise Refusal(
            "the lives lie exactly on a line, so they show no scatter: add real tests",
            code="no_scatter",
        )
    informative = without_certain_runouts(tests)
    terms, best = likeliest(informative, shape)
    point, covariance = best.point.copy(), best.covariance
    check_line(point[1] / terms.half_range)
    if settings.method == "least_squares":
        widening = tests.n / (tests.n - constants)
        point[-1] += math.log(widening) / 2
        covariance = covariance * widening

    rows, errors = _rows(shape, terms, point, covariance)
    if shape.bends or shape.scatter_changes:
        rows |= {
            "stress_from": float(informative.stress[0]),
            "stress_to": float(informative.stress[-1]),
        }
    curve = shape(**rows)
    details: dict[str, Value] = {}
    if shape.bends:
        details["slope_from"], details["slope_to"] = curve.end_slopes
    if shape.scatter_changes:
        details["scatter_ratio"] = math.exp(-2 * point[-1])
    details["gain_over_basquin"] = best.log_likelihood - (straight.log_likelihood or 0.0)
    notes = _trend_notes(curve)
    if not curve.turn:  # the note points to a bound, and there is none past a turn
        notes += scatter_notes(1.0, settings.method, tests, constants)
    return report(curve, settings.method, tests, errors, best.log_likelihood, details, notes)


def _rows(
    shape: type[RegressionCurve], terms: Polynomials, point: Floats, covariance: Floats
) -> tuple[dict[str, float], dict[str, float]]:
    """The fitted rows of the curve and their standard errors, from the terms in u."""
    origin, rate = -terms.middle / terms.half_range, LN10 / terms.half_range
    in_log10 = np.array([[1, origin, origin**2], [0, rate, 2 * origin * rate], [0, 0, rate**2]])
    labels = ["log10_a", "linear", "curvature"] if shape.bends else ["log10_a", "slope"]
    split = len(labels)
    scatter = "shape" if shape.is_weibull else "log10_sd"
    labels += [f"{scatter}_from", f"{scatter}_to"] if shape.scatter_changes else [scatter]
    to_rows = np.zeros(covariance.shape)
    to_rows[:split, :split] = in_log10[:split, :split] / LN10
    to_rows[split:, split:] = [[1, -1], [1, 1]] if shape.scatter_changes else 1
    values, errors = to_rows @ point, np.sqrt(np.diag(to_rows @ covariance @ to_rows.T))
    values[split:] = np.exp(-values[split:]) if shape.is_weibull else np.exp(values[split:]) / LN10
    errors[split:] *= values[split:]
    return (
        dict(zip(labels, values.tolist(), strict=True)),
        dict(zip(labels, errors.tolist(), strict=True)),
    )


def _trend_notes(curve: RegressionCurve) -> list[str]:
    low, high = curve.end_slopes
    if turn := curve.turn:
        side = "above" if low < 0 else "below"
        return [
            Finding(
                "turns",
                f"The parabola turns at the stress {turn:.4g}, and gives no life {side} that.",
                stress=turn,
            )
        ]
    if high > (low + high) / 6:
        return [
            Finding(
                "flat_at_top",
                f"The slope is only {high:.2g} at the highest stress, so lives above the tests "
                "are likely to be overstated.",
                slope=high,
            )
        ]
    return []
