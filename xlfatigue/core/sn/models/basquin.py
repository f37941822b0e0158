"""The straight S-N line, log10 N = log10_a + slope*log10 S, with lognormal scatter."""

import math

from xlfatigue.core.curves import (
    Basquin,
)
from xlfatigue.core.findings import Finding
from xlfatigue.core.results import Fit, Value
from xlfatigue.core.sn import line
from xlfatigue.core.sn.basquin import basquin_line
from xlfatigue.core.sn.check import linearity_p
from xlfatigue.core.sn.data import LN10, Specimens
from xlfatigue.core.sn.fixed_shape_space import FixedShapeSpace
from xlfatigue.core.sn.model import Settings, SNModel
from xlfatigue.core.sn.report import report, scatter_notes


def _fit(tests: Specimens, settings: Settings) -> Fit[Basquin]:
    method = settings.method
    fitted = basquin_line(tests, method)
    log_a = fitted.location - fitted.slope * fitted.centre
    errors = {
        "log10_a": math.sqrt(fitted.variance_at(0.0)) / LN10,
        "slope": math.sqrt(fitted.covariance[1, 1]),
        "log10_sd": math.sqrt(fitted.covariance[2, 2]) / LN10,
    }
    notes = scatter_notes(fitted.sigma, method, tests, 2)
    if -fitted.slope < 2 * errors["slope"]:
        notes.append(
            Finding(
                "slope_uncertain",
                "The slope is within two standard errors of 0: test a wider range of stress.",
            )
        )
    details: dict[str, Value] = {"r_squared": None, "linearity_p": None}
    if not tests.runouts:
        squares = line.sum_of_squares(tests.log_life - fitted.at(tests.log_stress))
        details["r_squared"] = 1 - squares / (tests.n * float(tests.log_life.var()))
        details["linearity_p"] = linearity_p(
            tests.log_stress, tests.log_life, tests.runout, tests.level_numbers()
        )
    curve = Basquin(log_a / LN10, fitted.slope, fitted.sigma / LN10)
    return report(curve, method, tests, errors, fitted.log_likelihood, details, notes)


def _space(tests: Specimens, fitted: Basquin) -> FixedShapeSpace:
    return FixedShapeSpace(tests, fitted.log10_sd)


MODEL = SNModel("basquin", Basquin, ("least_squares", "mle", "transfer"), _fit, _space)
