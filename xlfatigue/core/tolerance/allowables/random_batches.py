"""A basis that allows for a random batch effect, whether or not a test shows one."""

import math
from functools import lru_cache

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.roots import solve_rising
from xlfatigue.core.sample.groups import Groups

_NODES, _TAIL_NODES = 57, 449
"""Of the integral. Two batches, or a confidence above 0.95, reach far into its tail and take more.
Either way the limit is good to about 1e-4 of its distance from the mean."""
_MOST_NONCENTRALITY = 1_000
"""Past this the error of the mean is negligible beside that of the SD."""


def random_batches_limit(
    values: Floats, batches: Groups, reliability: float, confidence: float
) -> float:
    """Krishnamoorthy and Mathew's (2004) generalised limit for one-way random effects.

    With r batches of N values in all, the limit is the mean of the batch means less the
    `confidence` quantile of Z·√(A/(r·U)) + z·√(A/U + B/V). A is the sum of squares of the batch
    means, B that within batches times 1 − mean(1/nᵢ), z the normal point of `reliability`, and U
    and V are χ² on r − 1 and N − r. Given U/(U + V) this is noncentral t, which leaves one integral
    in place of their simulation.
    """
    n, r = values.size, len(batches)
    if r < 2:
        raise Refusal(
            "method random_batches needs 2 batches or more: check the batch names, "
            "or leave method out",
            code="too_few",
        )
    means, sd = batches.means(values), float(values.std(ddof=1))
    between = float((((means - means.mean()) / sd) ** 2).sum())
    within = float(((batches.residuals(values) / sd) ** 2).sum() * (1 - np.mean(1 / batches.sizes)))
    nodes = _TAIL_NODES if r == 2 or confidence > 0.95 else _NODES
    weights, share, rest = _shares(r - 1, n - r, nodes)
    error = np.sqrt(between / (r * share) / (n - 1))
    offset = special.ndtri(reliability) * np.sqrt((between / share + within / rest) / (n - 1))
    is_t = offset < _MOST_NONCENTRALITY * error

    def excess(factor: float) -> float:
        below = special.chdtrc(n - 1, (n - 1) * (offset / factor) ** 2) if factor > 0 else 0 * rest
        t = special.nctdtr(n - 1, offset[is_t] / error[is_t], factor / error[is_t])
        below[is_t] = np.nan_to_num(t)  # scipy gives NaN where the chance underflows
        return float(weights @ below) - confidence

    start = float(weights @ np.minimum(offset, np.median(offset))) + 1 / math.sqrt(r)
    return float(means.mean()) - solve_rising(excess, start, start / 2) * sd


@lru_cache(maxsize=64)
def _shares(between_df: int, within_df: int, nodes: int) -> tuple[Floats, Floats, Floats]:
    """Weights, with U/(U + V) and V/(U + V) at evenly spaced normal scores."""
    if not within_df:
        return np.ones(1), np.ones(1), np.ones(1)
    scores = np.linspace(-7, 7, nodes)
    return (
        special.softmax(-(scores**2) / 2),
        special.betaincinv(between_df / 2, within_df / 2, special.ndtr(scores)),
        special.betaincinv(within_df / 2, between_df / 2, special.ndtr(-scores)),
    )
