"""What tests with few failures or none show, if the Weibull shape is taken as known."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Bound
from xlfatigue.core.sample.counted import Counted
from xlfatigue.core.sample.distributions import MOST_COUNTED

MOST_FAILURES = 1_000_000
_TOO_EARLY = 0.01
"""A first failure with less chance than this of coming so early speaks against the shape."""


def weibayes(
    lives: ArrayLike,
    shape: float,
    reliability: float,
    confidence: float,
    runout: ArrayLike | None = None,
    count: ArrayLike | None = None,
) -> Bound:
    """The life that the share `reliability` outlasts, at `confidence`, for this Weibull shape.

    life^shape is exponential, so with r failures the scale is at least
    (Σ t^shape / (χ²(confidence; 2r + 2)/2))^(1/shape), summed over failures and run-outs alike.
    `lives`, `runout` and `count` are as in `safe_life`.
    """
    rows = Counted.read("lives", lives, runout, count, least=1)
    if rows.failures == rows.n > 1 and rows.values[0] == rows.values[-1]:
        raise Refusal(
            f"all {rows.n:,} lives are equal and would count as failures: if the tests were "
            "stopped unbroken, give that life as runout too; if not, give the lives to more digits",
            code="ambiguous",
        )
    checks.positive("shape", shape)
    checks.bounding_reliability(reliability)
    checks.probability("confidence", confidence)
    longest = float(rows.values[-1])
    exposure = float(rows.count @ (rows.values / longest) ** shape)
    failures = float(special.gammaincinv(rows.failures + 1, confidence))
    ratio = math.log10(exposure * -math.log(reliability)) - math.log10(failures)
    life = checks.power10("safe life", math.log10(longest) + ratio / shape)
    if rows.failures:
        _check_first_failure(rows, shape, life)
    return Bound(
        life, reliability, confidence, "lower", "weibull", "weibayes", rows.n, rows.runouts
    )


def _check_first_failure(rows: Counted, shape: float, life: float) -> None:
    """If the shape is right, the r failures fall evenly over the exposure Σ t^shape."""
    first, longest = float(rows.values[~rows.runout][0]), rows.values[-1]
    by_then, in_all = (
        float(rows.count @ (np.minimum(rows.values, end) / longest) ** shape)
        for end in (first, longest)
    )
    if first < life and 1 - (1 - by_then / in_all) ** rows.failures < _TOO_EARLY:
        raise Refusal(
            f"the failure at {first:g} is under the safe life, and far too early for a shape of "
            f"{shape:g}: look for its cause, or assume a lower shape",
            code="contradicted",
        )


def success_run(
    reliability: float,
    confidence: float,
    lives: float = 1.0,
    shape: float | None = None,
    failures: float = 0,
) -> int:
    """The fewest specimens that show `reliability` if at most `failures` of them fail.

    Each is tested for `lives` times the required life, which a part of just that reliability
    survives with chance reliability^(lives^shape). With no failures allowed,
    n = ln(1 − confidence)/(lives^shape·ln reliability); otherwise n comes from the binomial.
    """
    checks.bounding_reliability(reliability)
    checks.probability("confidence", confidence)
    allowed = checks.whole("failures", failures, 0, MOST_FAILURES)
    if checks.positive("lives", lives) != 1 and shape is None:
        raise Refusal(
            f"a test of {lives:g} lives needs the Weibull shape, to say how much harder it is "
            "than one life: give shape"
        )
    log_severity = 0.0 if shape is None else checks.positive("shape", shape) * math.log(lives)
    fails = -math.expm1(math.log(reliability) * math.exp(min(log_severity, 100.0)))

    def enough(n: int) -> bool:
        passes = float(special.betaincc(allowed + 1, n - allowed, fails))
        return passes <= (1 - confidence) * (1 + 1e-14)

    if not enough(MOST_COUNTED):
        raise Refusal(
            f"this would take more than {MOST_COUNTED:,} specimens: test for more lives, or ask "
            "for a lower reliability",
            code="too_large",
        )
    # Not by `bisect`, whose indices have 32 bits in a browser.
    too_few, fewest = allowed, MOST_COUNTED
    while fewest - too_few > 1:
        middle = (too_few + fewest) // 2
        too_few, fewest = (too_few, middle) if enough(middle) else (middle, fewest)
    return fewest
