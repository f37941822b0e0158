"""A distribution of life from inspections, which show only between which ages a part failed."""

import math

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding
from xlfatigue.core.numerics.interval_likelihood import fit_intervals
from xlfatigue.core.results import Fit
from xlfatigue.core.sample.counted import NO_FAILURES, read_counts
from xlfatigue.core.sample.distributions import Lognormal, Weibull
from xlfatigue.core.sample.fits import FAMILIES, FEW_FAILURES, Estimate

DISTRIBUTIONS = ("weibull", "lognormal")


def fit_inspections(
    intact_at: ArrayLike, failed_by: ArrayLike, distribution: str, count: ArrayLike | None = None
) -> Fit[Lognormal | Weibull]:
    """Maximum likelihood for parts last seen intact at one age and found failed at another.

    `intact_at` is 0 for a part found failed at the first look. `failed_by` is infinite, NaN or
    None for a survivor, and equal to `intact_at` for a life that is known exactly. Both are in
    one unit, which is that of the model. `count` says how many parts each row stands for.
    """
    distribution = checks.option("distribution", distribution, DISTRIBUTIONS)
    low, high = _read_ages(intact_at, failed_by)
    counts = read_counts(count, intact_at=low)
    order = np.lexsort((counts, high, low))
    order = order[counts[order] > 0]
    low, high, counts = low[order], high[order], counts[order]
    n, survivors = int(counts.sum()), int(counts @ np.isinf(high))
    if n == 0:
        raise Refusal("count adds up to 0: give at least 2 specimens", code="too_few")
    if survivors == n:
        raise Refusal(NO_FAILURES, code="too_few")

    seen = (low > 0) | np.isfinite(high)  # a part that has not yet run says nothing
    with np.errstate(divide="ignore"):
        ends = np.log(low[seen]), np.log(high[seen])
    found = Estimate.of(fit_intervals(*ends, counts[seen], FAMILIES[distribution]))
    intervals = int(counts @ ((low < high) & np.isfinite(high)))
    notes = [
        Finding(
            "best_estimates", "Lives read from this model are best estimates, with no confidence."
        )
    ]
    if 2 * survivors > n:
        sentence = "Most parts are survivors, so the median is extrapolated."
        notes.append(Finding("mostly_runouts", sentence))
    if n - survivors < FEW_FAILURES:
        sentence = "With so few failures the scatter tends to be too small."
        notes.append(Finding("few_failures", sentence))
    if distribution == "weibull":
        return found.weibull("mle", n, survivors, notes, intervals)
    return found.lognormal("mle", n, survivors, notes, intervals)


def _read_ages(intact_at: ArrayLike, failed_by: ArrayLike) -> tuple[Floats, Floats]:
    low = checks.values("intact_at", intact_at)
    given = np.asarray(failed_by, dtype=object)
    survivor = np.equal(given, np.array(None)) | (given != given) | (given == math.inf)
    high = checks.values("failed_by", np.where(survivor, 1.0, given), above_zero=True)
    checks.same_length(intact_at=low, failed_by=high)
    high = np.where(np.ravel(survivor), math.inf, high)
    if low.min() < 0:
        at = int(low.argmin())
        raise Refusal(f"value {at + 1} of intact_at is {low[at]:g}: give 0 or more")
    if (high < low).any():
        at = int((high < low).argmax())
        raise Refusal(
            f"value {at + 1} of failed_by is {high[at]:g}, before the part was intact at "
            f"{low[at]:g}: correct that row, or swap the two ranges"
        )
    return low, high
