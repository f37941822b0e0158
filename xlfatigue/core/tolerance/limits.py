"""Tolerance limits and safe lives from one sample."""

from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Bound
from xlfatigue.core.sample.counted import Counted
from xlfatigue.core.sample.earlier_scatter import Scatter
from xlfatigue.core.sample.fits import FAMILIES
from xlfatigue.core.tolerance.either import Either
from xlfatigue.core.tolerance.sample import Sample

LIFE_DISTRIBUTIONS = (*FAMILIES, "either", "nonparametric")


def tolerance_limit(
    data: ArrayLike,
    reliability: float,
    confidence: float,
    distribution: str = "normal",
    side: str = "lower",
    method: str = "exact",
    runout: ArrayLike | None = None,
    scatter: Scatter | None = None,
) -> Bound:
    """The limit that the share `reliability` stays above (lower) or under (upper).

    `data` are independent values in any one unit, which is that of the limit. `method` chooses
    the factor k, as in `tolerance_factor`. `runout` and `scatter` are as in `safe_life`, but the
    SD of `normal` values is in their own unit.
    """
    sample = Sample(data, distribution, runout, scatter=scatter)
    return sample.limit(reliability, confidence, side, method)


def demonstrated_reliability(
    data: ArrayLike,
    limit: float,
    confidence: float,
    distribution: str = "normal",
    side: str = "lower",
    runout: ArrayLike | None = None,
    scatter: Scatter | None = None,
) -> float:
    """The reliability whose `tolerance_limit` is `limit`, which is in the unit of `data`."""
    sample = Sample(data, distribution, runout, scatter=scatter)
    return sample.reliability_at(limit, confidence, side)


def safe_life(
    lives: ArrayLike,
    reliability: float,
    confidence: float,
    runout: ArrayLike | None = None,
    distribution: str = "lognormal",
    method: str = "exact",
    count: ArrayLike | None = None,
    scatter: Scatter | None = None,
) -> Bound:
    """The life that the share `reliability` outlasts, at `confidence`, in the unit of `lives`.

    `lives` are from one stress. `runout` flags those that ended unbroken, or is the life at which
    tests were stopped. `count` says how many specimens each row stands for. `scatter` is the SD of
    log10 life in earlier tests: a number if it is known, an `EarlierScatter`, or their fit.
    """
    sample = life_sample(lives, runout, distribution, count, scatter)
    return life_limit(sample, reliability, confidence, method)


def life_sample(
    lives: ArrayLike,
    runout: ArrayLike | None = None,
    distribution: str = "lognormal",
    count: ArrayLike | None = None,
    scatter: Scatter | None = None,
) -> Sample | Either:
    """The lives, ready to be bounded many times."""
    distribution = checks.option("distribution", distribution, LIFE_DISTRIBUTIONS)
    rows = Counted.read("lives", lives, runout, count, least=1)
    if scatter is None and distribution != "nonparametric":
        rows.need_failure()
        if rows.failures < 2:
            raise Refusal(
                "a bound needs at least 2 failures, and these tests have 1: add failures, check "
                "the run-out marks, give an earlier scatter, or assume a Weibull shape with "
                "XF_WEIBAYES",
                code="too_few",
            )
    return (
        Either(rows, scatter)
        if distribution == "either"
        else Sample.of(rows, distribution, scatter)
    )


def life_limit(
    sample: Sample | Either, reliability: float, confidence: float, method: str = "exact"
) -> Bound:
    return sample.limit(reliability, confidence, method=method)


def lowest_limit(samples: list[Sample], reliability: float, confidence: float) -> Bound:
    return min((each.limit(reliability, confidence) for each in samples), key=float)
