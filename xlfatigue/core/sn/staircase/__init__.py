"""Fatigue strength from pass-or-fail tests."""

from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.sn.staircase.limit import fatigue_limit
from xlfatigue.core.sn.staircase.probit_fit import ProbitStrength, probit
from xlfatigue.core.sn.staircase.up_and_down import Staircase, dixon_mood

__all__ = ["ProbitStrength", "Staircase", "dixon_mood", "fatigue_limit", "probit", "staircase"]

METHODS = ("dixon_mood", "probit")


def staircase(
    stress: ArrayLike, runout: ArrayLike, method: str = "dixon_mood"
) -> Staircase | ProbitStrength:
    """The mean and SD of fatigue strength, by either method.

    Args:
        stress: The nominal stress or load of each test, best in the order tested.
        runout: True for each test that was stopped unbroken.
        method: `dixon_mood` for even steps, or `probit` for any levels.
    """
    estimate = probit if checks.option("method", method, METHODS) == "probit" else dixon_mood
    return estimate(stress, runout)
