"""The confidence band for a whole median S-N line, by the formula of ASTM E739."""

import math

from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sn.basquin import basquin_line
from xlfatigue.core.sn.data import LN10, Specimens

SIDES = ("lower", "upper")


def sn_band(
    stress: ArrayLike,
    cycles: ArrayLike,
    at_stress: float,
    confidence: float,
    side: str = "lower",
    runout: ArrayLike | None = None,
) -> float:
    """The line ± sqrt(2*F(confidence; 2, n - 2)) of its standard errors, in log life.

    The two edges together hold the median at every stress at once. It is no design curve.

    Args:
        stress: The stress of each test, in any one measure and unit.
        cycles: The life of each test.
        at_stress: The stress to read the band at.
        confidence: Two-sided, such as 0.95.
        side: `lower` or `upper`.
        runout: Refused if it marks any test, since the band takes no run-outs.
    """
    tests = Specimens.of(stress, cycles, runout)
    x = math.log(checks.positive("at_stress", at_stress))
    checks.probability("confidence", confidence)
    sign = -1 if checks.option("side", side, SIDES) == "lower" else 1
    tests.require("the band", levels=2, failures=3)
    fitted = basquin_line(tests)
    if tests.runouts:
        raise Refusal(
            "E739's band takes no run-outs: for a lower bound on the median life with them, "
            "use XF_SN_DESIGN at a reliability of 0.5",
            code="unsupported",
        )
    spread = math.sqrt(2 * special.fdtri(2, tests.n - 2, confidence) * fitted.variance_at(x))
    median = fitted.location + fitted.slope * (x - fitted.centre)
    return checks.power10("life", (median + sign * spread) / LN10)
