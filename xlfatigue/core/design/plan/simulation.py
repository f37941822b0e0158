"""The design lives that a plan may give, by bounding simulated campaigns.

Each is held as ln(design life / true life), among the campaigns that get a bound at all. A bound is
slow, so few campaigns must do. Many are drawn and ranked by a quick stand-in for the bound, and
those at evenly spaced ranks are bounded. This stratified sampling removes the noise that the bound
shares with its stand-in, and a poor stand-in adds no bias.
"""

import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.design.plan.campaign import Campaign
from xlfatigue.core.errors import Code, Refusal
from xlfatigue.core.numerics.likelihood import normal_hazard
from xlfatigue.core.tolerance.factors import exact_factor

_DRAWN = 8_192
_BATCH, _FEWEST, _MOST = 64, 128, 384
"""Campaigns bounded. The most keeps 15 tests within the times of docs/performance.md."""
_WANTED_ERROR = 0.025
"""The standard error of the median at which to stop, so that it is good to 5%."""
_FEWEST_BOUNDS = 10
"""Fewer give no figure."""
_LOCAL_WIDTH = 0.45
"""As a share of the tested range of ln S. In trials the stand-in then followed `auto` best."""


@dataclass(frozen=True, eq=False)
class SimulatedOutcomes:
    log_ratios: Floats
    """In the order of the stand-in."""
    series: int
    reason: Code | None
    """That of the commonest refusal."""

    @property
    def refused(self) -> float:
        return 1 - self.log_ratios.size / self.series

    @property
    def error(self) -> float:
        """The median's standard error: that of the share under it, over the density there.

        Neighbours in the order of the stand-in are of one stratum, so their differences give it.
        """
        if self.log_ratios.size < _FEWEST_BOUNDS:
            return math.inf
        changes = np.count_nonzero(np.diff(self.log_ratios > self.quantile(0.5)))
        of_share = math.sqrt(changes / 2) / self.log_ratios.size
        return of_share * (self.quantile(0.7) - self.quantile(0.3)) / 0.4

    def share_above(self, log_ratio: float) -> float:
        return float((self.log_ratios >= log_ratio).mean())

    def quantile(self, share: float) -> float:
        return float(np.quantile(self.log_ratios, share, method="hazen"))


def simulated(
    campaign: Campaign,
    at_stress: float,
    asked: tuple[float, float],
    log_ratio: Callable[[Floats, Flags], float],
    *,
    is_local: bool,
) -> SimulatedOutcomes:
    """`log_ratio` bounds one campaign from its lives and run-out flags, or refuses it.

    `asked` is the reliability and the confidence. A bound `is_local` if it rests mostly on the
    tests near `at_stress`.
    """
    deviates = np.random.default_rng(0).standard_normal((_DRAWN, campaign.n))
    ranked = np.argsort(_stand_in(campaign, deviates, at_stress, asked, is_local))
    # Any first few steps by the golden ratio are evenly spread.
    places = (0.5 + np.arange(_MOST) * (math.sqrt(5) - 1) / 2) % 1
    drawn = campaign.log_lives(deviates[ranked[(places * _DRAWN).astype(np.intp)]])

    found: dict[float, float] = {}
    refusals: Counter[Code] = Counter()
    for series, (place, log_lives) in enumerate(zip(places, drawn, strict=True), 1):
        stopped = log_lives >= math.log(campaign.stop)
        try:
            found[place] = log_ratio(np.where(stopped, campaign.stop, np.exp(log_lives)), stopped)
        except Refusal as refusal:
            refusals[refusal.code] += 1
        if series >= _FEWEST and not series % _BATCH:
            reason = refusals.most_common(1)[0][0] if refusals else None
            outcomes = SimulatedOutcomes(
                np.array([found[at] for at in sorted(found)]), series, reason
            )
            if not found or outcomes.error <= _WANTED_ERROR:
                break
    return outcomes


def _stand_in(
    campaign: Campaign,
    deviates: Floats,
    at_stress: float,
    asked: tuple[float, float],
    is_local: bool,
) -> Floats:
    """A least-squares line through each row of deviates, less a multiple of their SD about it.

    A run-out stands at its mean beyond the stopping life, with its variance there.
    """
    shares = np.repeat(campaign.runout_shares, campaign.specimens.astype(np.intp))
    stop = np.clip(-special.ndtri(shares), -8, 8)
    stopped, mean = deviates > stop, normal_hazard(stop)
    z = np.where(stopped, mean, deviates)

    x = np.log(campaign.each_stress)
    x -= np.clip(math.log(at_stress), x[0], x[-1]) if is_local else math.log(at_stress)
    terms = np.array([np.ones(x.size), x])[: campaign.stress.size]
    roots = np.exp(-((x / np.ptp(x) / _LOCAL_WIDTH) ** 2) / 4) if is_local else terms[0]
    line = (z * roots) @ np.linalg.pinv(terms * roots)
    squares = (z - line @ terms) ** 2 + stopped * np.maximum(1 + stop * mean - mean**2, 0)
    k = exact_factor(1 / campaign.leverage(at_stress), max(campaign.df, 1), *asked)
    # Run-outs, and a scatter that may change, make a bound lean on the SD by half as much again.
    return np.asarray(line[:, 0] - 1.5 * k * np.sqrt(np.average(squares, axis=1, weights=roots**2)))
