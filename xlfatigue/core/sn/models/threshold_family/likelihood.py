"""The likelihood of a `threshold_family` whose C and threshold are paired in order.

One normal deviate z then fixes a specimen's curve, and Yan's equation (1) rearranges to

    (threshold(z)/S)^p + sqrt(C(z)/N) / S^p = 1.

Each row of `families` holds the mean and SD of ln C, then the mean and SD of ln(threshold).
"""

import math

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sn.data import Specimens


def log_terms(
    families: Floats, power: float, log_stress: Floats | float, log_life: Floats | float, z: Floats
) -> tuple[Floats, Floats]:
    """The logarithms of the two terms. They sum to more than 1 while the specimen is unbroken."""
    c_mean, c_sd, threshold_mean, threshold_sd = families.T[..., None]
    return (
        power * (threshold_mean + threshold_sd * z - log_stress),
        (c_mean + c_sd * z - log_life) / 2 - power * log_stress,
    )


def family_log_likelihood(tests: Specimens, power: float, families: Floats) -> Floats:
    """Of ln(life), for each family. The SD of ln C must be above 0."""
    c_rate, threshold_rate = families[:, [1]] / 2, power * families[:, [3]]
    z = np.zeros((len(families), tests.n))
    # The logarithm of the sum is convex in z, so Newton's method converges from anywhere.
    for _ in range(100):
        first, second = log_terms(families, power, tests.log_stress, tests.log_life, z)
        total = np.logaddexp(first, second)
        rate = threshold_rate * np.exp(first - total) + c_rate * np.exp(second - total)
        # Past these bounds a likelihood is as good as 0 or 1, and z may have no finite value.
        moved = np.clip(z - total / np.maximum(rate, 1e-100), -1e4, 1e4)
        step, z = moved - z, moved
        if np.abs(step).max() < 1e-6:
            break
    else:
        raise Refusal(
            "the likelihood did not converge: check the data for a wrong value or unit",
            code="no_fit",
        )
    failed = ~tests.runout
    log_dz = (second - total)[:, failed] - np.log(2 * np.maximum(rate[:, failed], 1e-100))
    density = log_dz - (z[:, failed] ** 2 + math.log(2 * math.pi)) / 2
    return np.asarray(density.sum(axis=1) + special.log_ndtr(-z[:, tests.runout]).sum(axis=1))
