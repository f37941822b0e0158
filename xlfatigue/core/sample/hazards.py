"""The hazard of a standardised log life z, in which failures and run-outs are treated alike."""

import math

import numpy as np
from scipy import special

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.numerics.likelihood import NORMAL, Family, normal_hazard
from xlfatigue.core.sample.counted import Counted

_LARGEST_EXPONENT = 300.0
"""Far past any life that a fit allows, and its exponential can still be squared."""


def cumulative_hazard(z: Floats, family: Family) -> Floats:
    """H = −ln(1 − F)."""
    return np.asarray(-special.log_ndtr(-z)) if family is NORMAL else hazard(z, family)


def at_cumulative_hazard(total: Floats, family: Family) -> Floats:
    """The z at which H reaches `total`."""
    return np.asarray(-special.ndtri_exp(-total) if family is NORMAL else np.log(total))


def hazard(z: Floats, family: Family) -> Floats:
    """h = f/(1 − F)."""
    return normal_hazard(z) if family is NORMAL else np.exp(np.minimum(z, _LARGEST_EXPONENT))


def log_hazard_slope(z: Floats, family: Family) -> Floats:
    """The slope of ln h in z."""
    return normal_hazard(z) - z if family is NORMAL else np.ones(z.shape)


def pull(z: Floats, runout: Flags, family: Family) -> Floats:
    """Minus the slope in z of each test's log-likelihood: ln h − H, or −H for a run-out."""
    if family is NORMAL:
        return np.where(runout, normal_hazard(z), z)
    return np.asarray(hazard(z, family) - ~runout)


def log_likelihood(
    sample: Counted, y: Floats, family: Family, location: float, sigma: float
) -> float:
    """That of y, which has a value for each row, as location + sigma·e."""
    z = (y - location) / sigma
    total = cumulative_hazard(z, family)
    density = -(z**2 + math.log(2 * math.pi)) / 2 if family is NORMAL else z - total
    return float(sample.count @ np.where(sample.runout, -total, density - math.log(sigma)))
