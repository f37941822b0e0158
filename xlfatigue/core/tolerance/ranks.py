"""Distribution-free tolerance limits, from order statistics.

The share of any continuous population above the r-th smallest of n values is Beta(n - r + 1, r).
"""

import bisect
import math

import numpy as np
from scipy import special

from xlfatigue.core.errors import Refusal
from xlfatigue.core.sample.counted import Counted


def suffice(n: int, reliability: float, confidence: float, rank: int = 1) -> bool:
    """Whether the value of this rank is a lower tolerance limit."""
    return bool(special.betainc(rank, n - rank + 1, 1 - reliability) >= confidence * (1 - 1e-14))


def specimens_for_rank(reliability: float, confidence: float) -> int:
    """The fewest values whose smallest is a lower tolerance limit."""
    return math.ceil(math.log1p(-confidence) / math.log(reliability))


def limit_rank(n: int, reliability: float, confidence: float) -> int:
    """The highest rank r for which the r-th smallest value is a lower tolerance limit."""
    rank = bisect.bisect_left(
        range(1, n + 1), True, key=lambda rank: not suffice(n, reliability, confidence, rank)
    )
    if rank == 0:
        needed = specimens_for_rank(reliability, confidence)
        raise Refusal(
            f"a limit by rank needs {needed:,} values at this reliability and confidence, and "
            f"there are {n}: test more, lower one of them, or choose a distribution",
            code="too_few",
        )
    return rank


def tally(rows: Counted, limit: float) -> tuple[int, int]:
    """How many specimens are known to have passed or missed a lower limit, and how many missed it.

    Run-outs short of the limit are left out. That errs on the safe side, since the failures that
    came before their own stop was due are kept.
    """
    short = rows.count * (rows.values < limit)
    return rows.n - int(short @ rows.runout), int(short @ ~rows.runout)


def lower_limit(rows: Counted, reliability: float, confidence: float) -> tuple[float, int]:
    """The highest value that is a lower tolerance limit by `tally`, and its rank."""
    limit_rank(rows.n, reliability, confidence)
    values = np.unique(rows.values)

    def is_too_high(value: float) -> bool:
        n, missed = tally(rows, value)
        return not suffice(n, reliability, confidence, missed + 1)

    limit = float(values[bisect.bisect_left(values, True, key=is_too_high) - 1])
    return limit, limit_rank(tally(rows, limit)[0], reliability, confidence)


def demonstrated_reliability(n: int, beyond: int, confidence: float) -> float:
    """The Clopper-Pearson lower bound on reliability when `beyond` of n values miss the limit."""
    return float(special.betaincinv(n - beyond, beyond + 1, 1 - confidence)) if beyond < n else 0.0
