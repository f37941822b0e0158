"""The straight line through S-N tests, which every other curve is checked against."""

import math

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.curves.parameters import FLATTEST_SLOPE
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sn import line
from xlfatigue.core.sn.data import MAX_TESTS, Specimens
from xlfatigue.core.sn.line import Line


def basquin_line(tests: Specimens, method: str = "auto") -> Line:
    """ln N on ln S. Sun's slope, which minimises his equation (3), is that of least squares."""
    tests.require("basquin", levels=2, failures=2 if tests.runouts else 3)
    if tests.runouts:
        fitted = tests.likeliest_line
    elif method == "mle":
        fitted = line.maximum_likelihood(tests.log_stress, tests.log_life, tests.runout)
    else:
        sd_freedom = tests.n - (1 if method == "transfer" else 2)
        fitted = line.least_squares(tests.log_stress, tests.log_life, sd_freedom)
    check_line(fitted.slope)
    return fitted


def line_before(
    tests: Specimens, model: str, *, levels: int, failures: int, most: int = MAX_TESTS
) -> Line:
    """Refuse tests that cannot determine a model. Past this, a refusal may point to basquin."""
    if tests.failure_levels() >= levels or tests.failures < 3:
        tests.require(model, levels=2, failures=failures)
    fitted = basquin_line(tests)
    tests.require(model, levels=levels, failures=failures, most=most)
    return fitted


def check_line(slope: float) -> None:
    line.check_falling(slope)
    if slope > FLATTEST_SLOPE:
        raise Refusal(
            f"the slope of log life on log stress would be {slope:.3g}, flatter than any "
            "material's: stress and cycles may be swapped, or the stresses are too close together",
            code="no_fit",
        )


def sn_transfer(
    stress: ArrayLike, cycles: ArrayLike, to_stress: float, runout: ArrayLike | None = None
) -> Floats:
    """Each life moved along the fitted line, N' = N*(S'/S)^slope: Sun's equation (2).

    The order is that of the input. A run-out's stopping life moves too, and is a run-out still.

    Args:
        stress: The stress of each test, in any one measure and unit.
        cycles: The life of each test, or the life at which it was stopped.
        to_stress: The stress to move the lives to, in the unit of `stress`.
        runout: True for each test that was stopped unbroken.
    """
    log_target = math.log10(checks.positive("to_stress", to_stress))
    slope = basquin_line(Specimens.of(stress, cycles, runout)).slope
    log_stress = np.log10(checks.values("stress", stress))
    moved = np.log10(checks.values("cycles", cycles)) + slope * (log_target - log_stress)
    checks.power10("life", moved[np.abs(moved).argmax()])
    return 10.0**moved
