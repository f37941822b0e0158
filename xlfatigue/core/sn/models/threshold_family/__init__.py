"""Yan's family of threshold curves, with lognormal C and threshold."""

from functools import partial

from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.curves import ThresholdFamily
from xlfatigue.core.curves.parameters import stress_power
from xlfatigue.core.sn.certain_runouts import without_certain_runouts
from xlfatigue.core.sn.data import Specimens
from xlfatigue.core.sn.model import METHODS, SNModel
from xlfatigue.core.sn.models.threshold_family.ranked_sets import RankedSets, fit_family, fit_sets
from xlfatigue.core.sn.models.threshold_family.space import FamilySpace

MODEL = SNModel(
    "threshold_family",
    ThresholdFamily,
    ("least_squares", "slope"),
    fit_family,
    FamilySpace,
    allows=("flattens", "scatter", "limit"),
)


def sn_sets(
    stress: ArrayLike,
    cycles: ArrayLike,
    hardening: float,
    runout: ArrayLike | None = None,
    method: str = "auto",
) -> RankedSets:
    """C and the threshold of Yan's equation (3) for each ranked set.

    Args:
        stress: The stress of each test, in any one measure and unit.
        cycles: The life of each test, or the life at which it was stopped.
        hardening: The strain-hardening exponent, such as 0.134.
        runout: True for each test that was stopped unbroken.
        method: `least_squares`, or `slope` for the paper's rule.
    """
    tests = without_certain_runouts(Specimens.of(stress, cycles, runout))
    fit = partial(fit_sets, tests, stress_power(hardening))
    return MODEL.by_method(checks.option("method", method, METHODS), tests, fit)
