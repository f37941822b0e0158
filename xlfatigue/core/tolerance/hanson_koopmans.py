"""Hanson and Koopmans' tolerance limit, for samples too small for a limit by rank.

It extrapolates past the smallest value, to x(j)·(x(1)/x(j))^z. That keeps its confidence for any
population in whose logarithms the CDF is log-concave, as for normal, lognormal and Weibull ones.
"""

import math
from functools import lru_cache

import numpy as np
from scipy import special

from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.roots import solve_rising

_B_RANKS = (
    2, 3, 4, 4, 5, 5, 6, 6, 6, 7, 7, 7, 8, 8, 8, 8, 9, 9, 10, 10, 10, 11, 11, 11, 11, 11, 12,
)  # fmt: skip
"""j for n = 2 to 28, from CMH-17-1G Table 8.5.14."""


@lru_cache(maxsize=256)
def rank_and_factor(n: int, reliability: float, confidence: float) -> tuple[int, float]:
    """j and z. Any j that is fixed beforehand is valid: the B-basis table's, or else n.

    With t the share under x(j), which is Beta(j, n − j + 1), and q = 1 − reliability, the limit
    misses with chance E[(1 − (q/t)^(1/z))^(j − 1)] over t > q.
    """
    j = _B_RANKS[n - 2] if reliability <= 0.9 and n - 2 < len(_B_RANKS) else n
    q = 1 - reliability
    # Tanh-sinh nodes in the chance that t is exceeded, which crowd to both ends of its range.
    steps = np.linspace(-3.5, 3.5, 225)
    share = special.expit(math.pi * np.sinh(steps))
    weights = share * share[::-1] * np.cosh(steps)
    above_q = float(special.betaincc(j, n - j + 1, q))
    t = np.maximum(special.betainccinv(j, n - j + 1, above_q * share), q)
    weights *= above_q / weights.sum()

    def surplus(log_z: float) -> float:
        misses = (-np.expm1(np.log(q / t) * math.exp(-log_z))) ** (j - 1)
        return 1 - confidence - float(weights @ misses)

    return j, math.exp(solve_rising(surplus, 0.0, 1.0))


def extrapolate(end: float, inner: float, z: float) -> float:
    """The limit from the logarithms of x(1) and x(j)."""
    if end == inner:
        raise Refusal(
            "the values that Hanson-Koopmans extrapolates from are equal, so it has no scatter to "
            "go by: give them to more digits, or choose a distribution",
            code="no_scatter",
        )
    return inner + z * (end - inner)
