"""One sample with run-outs, fitted together with an earlier scatter and tested against it."""

import math
from dataclasses import replace

from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.likelihood import NORMAL, Family
from xlfatigue.core.numerics.roots import solve_rising
from xlfatigue.core.sample import hazards
from xlfatigue.core.sample.counted import Counted
from xlfatigue.core.sample.earlier_scatter import EarlierScatter

_EXTREME_SD = math.pi / math.sqrt(6)
"""The SD of the standard smallest extreme value."""
_EXTREME_LOSS = 2.2
"""(Kurtosis − 1)/2: how much more the variance of such values varies than that of normal ones."""


def as_spread(earlier: EarlierScatter, family: Family) -> EarlierScatter:
    """The earlier SD as sigma in y = location + sigma·e, with the df that it is worth."""
    if family is NORMAL:
        return earlier
    return replace(earlier, sd=earlier.sd / _EXTREME_SD, df=max(earlier.df / _EXTREME_LOSS, 1))


def fit_pooled(
    sample: Counted, y: Floats, family: Family, spread: EarlierScatter
) -> tuple[float, float]:
    """The location and sigma that are likeliest for the sample and the earlier tests together."""

    def location_at(sigma: float) -> float:
        def score(location: float) -> float:
            return float(hazards.pull((y - location) / sigma, sample.runout, family) @ sample.count)

        return solve_rising(lambda location: -score(location), float(y[-1]), sigma)

    def falling_score(log_ratio: float) -> float:
        sigma = spread.sd * math.exp(log_ratio)
        z = (y - location_at(sigma)) / sigma
        own = float(z * hazards.pull(z, sample.runout, family) @ sample.count) - sample.failures
        return -own - spread.df * math.expm1(-2 * log_ratio)

    log_ratio = 0.0 if spread.is_known else solve_rising(falling_score, 0.0, 0.1)
    sigma = spread.sd * math.exp(log_ratio)
    return location_at(sigma), sigma


def check_scatter(
    sample: Counted, y: Floats, family: Family, earlier: EarlierScatter, unit: float = 1.0
) -> None:
    """Refuse an earlier SD that the sample contradicts. It is in the unit of y·unit.

    The likelihood ratio is referred to the complete normal sample that has as many specimens
    and the same ratio. For a complete normal sample that is the exact F or χ² test.
    """
    try:
        own = sample.fit(y, family)
    except Refusal as refusal:
        if refusal.code in ("no_scatter", "too_few"):
            return
        raise
    spread = as_spread(earlier.scaled(1 / unit), family)
    if own.sigma <= spread.sd / 2:  # even two specimens would have an SD under the earlier one
        return
    location, sigma = fit_pooled(sample, y, family, spread)
    together = hazards.log_likelihood(sample, y, family, location, sigma)
    if not spread.is_known:
        together += float(spread.log_likelihood(sigma))
    n = max(sample.n_reached, 2)
    ratio = equivalent_ratio(own.log_likelihood - together, own.sigma > spread.sd, n, spread.df)
    p = spread.p_value(spread.sd * math.sqrt(ratio * n / (n - 1)), n - 1)
    own_sd = own.sigma / spread.sd * earlier.sd
    earlier.check(own_sd * math.sqrt(n / (n - 1)), n - 1, p)


def equivalent_ratio(gain: float, is_wider: bool, n: float, other_n: float) -> float:
    """The ratio of two normal samples' likeliest variances at which parting them gains this much.

    `gain` is in log-likelihood. The samples have n and `other_n` values, which may be infinite.
    """

    def gain_at(distance: float) -> float:
        log_ratio = distance if is_wider else -distance
        excess = n * math.expm1(log_ratio)
        if other_n != math.inf:
            excess = (n + other_n) * math.log1p(excess / (n + other_n))
        return (excess - n * log_ratio) / 2

    if gain <= 0:
        return 1.0
    # At a distance of 50 any p-value is 0.
    distance = solve_rising(lambda at: gain_at(at) - gain, 0.0, 0.25) if gain_at(50) > gain else 50
    return math.exp(distance if is_wider else -distance)
