"""A test of fit that holds with any run-outs and counts: Neyman's smooth test, on total exposure.

The exposure by a life is the fitted cumulative hazard, summed over all specimens as far as each
had run by then. If the distribution is right, failures fall evenly over the total exposure,
however the tests were stopped. The test asks whether they crowd instead, by the scores of the
second and third Legendre polynomials, less what the fitted location and spread account for
(Peña, 1998, J. Am. Stat. Assoc. 93, 673). The first polynomial is left out, as the fit takes it up.
"""

import math

import numpy as np

from xlfatigue.core.checks import Floats
from xlfatigue.core.findings import Finding
from xlfatigue.core.numerics.likelihood import Family
from xlfatigue.core.sample import hazards
from xlfatigue.core.sample.counted import Counted

LEVEL = 0.05
FEWEST_FAILURES = 3
"""Two parameters fit any two failures."""
_POLYNOMIALS = np.array([[1, -6, 6, 0], [-1, 12, -30, 20]], dtype=float)
"""Legendre's second and third on 0 to 1, as coefficients of 1, u, u² and u³."""
_POWERS = np.arange(4.0)[:, None]
# Gauss-Legendre nodes in the square root of exposure, which tames the logarithm of it at 0.
_ROOTS, _WEIGHTS = np.polynomial.legendre.leggauss(32)
_NODES, _WEIGHTS = ((_ROOTS + 1) / 2) ** 2, _WEIGHTS * (_ROOTS + 1) / 2
_AT_NODES = _POLYNOMIALS @ _NODES**_POWERS


def fit_p(sample: Counted, z: Floats, family: Family) -> float | None:
    """The p-value, for rows standardised by their maximum-likelihood fit. None if too few fail."""
    from scipy.linalg import lapack  # numpy's solver spends five times as long on its checks

    failures = sample.failures
    if failures < FEWEST_FAILURES:
        return None
    failed = sample.count * ~sample.runout
    each = np.concatenate([[0.0], hazards.cumulative_hazard(z, family)])
    on_test = sample.count[::-1].cumsum()[::-1]
    exposure = np.concatenate([[0.0], (on_test * (each[1:] - each[:-1])).cumsum()])
    # Tests that end on a failure lack the wait for the next one, which averages 1.
    total = exposure[-1] + math.exp(exposure[failed.nonzero()[0][-1] + 1] - exposure[-1])
    scores = np.zeros(4)
    scores[2:] = _POLYNOMIALS @ ((exposure[1:] / total) ** _POWERS @ failed)

    at_nodes = hazards.at_cumulative_hazard(
        np.interp(_NODES * exposure[-1], exposure, each), family
    )
    slope = hazards.log_hazard_slope(at_nodes, family)
    directions = np.array([slope, 1 + at_nodes * slope, *_AT_NODES])
    _, solved, singular = lapack.dposv((directions * _WEIGHTS) @ directions.T, scores)
    if singular:
        return None
    return math.exp(-float(scores @ solved) / failures / _small_sample_scale(failures) / 2)


def _small_sample_scale(failures: int) -> float:
    """The statistic's 95 and 99% points over those of χ²(2), fitted to simulations.

    They had 4 to 60 failures of both distributions, and from none to 95% run-outs.
    """
    return 1 - 0.2 / (1 + failures / 50)


def misfit(sample: Counted, z: Floats, family: Family, law: str) -> list[Finding]:
    """What a fit's note says if the test rejects it."""
    p = fit_p(sample, z, family)
    if p is None or p >= LEVEL:
        return []
    sentence = (
        f"The values do not follow a {law} distribution (at the {LEVEL:.0%} level): "
        "look at the probability plot for a few weak parts or a second failure mode."
    )
    return [Finding("misfit", sentence, p=p)]
