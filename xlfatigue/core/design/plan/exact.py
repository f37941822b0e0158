"""The design lives that a plan may give, where a formula exists.

Each is held as ln(design life / true life), among the campaigns that get a bound at all.
"""

import math

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.curves.parameters import FLATTEST_SLOPE
from xlfatigue.core.design.plan.campaign import Campaign
from xlfatigue.core.errors import Code
from xlfatigue.core.numerics.roots import last_not_negative
from xlfatigue.core.sample.earlier_scatter import LEVEL, EarlierScatter
from xlfatigue.core.sn.data import LN10
from xlfatigue.core.tolerance.factors import exact_factor

_NEGLIGIBLE = 0.005
"""Run-outs or wrong slopes in fewer campaigns than this move no figure by over about 0.3%."""
_NODES = 200
"""Of Gauss-Legendre quadrature over the chance of the tests' own SD."""


class ExactOutcomes:
    """Complete lognormal tests on a line: ln(ratio) = sigma*(z + sqrt(h)*e) - k*s.

    h is the leverage, e is standard normal, and s is the tests' SD, pooled with any earlier one.
    """

    series = None
    error = 0.0
    reason: Code = "contradicted"

    def __init__(
        self,
        campaign: Campaign,
        sigma: float,
        at_stress: float,
        asked: tuple[float, float],
        earlier: EarlierScatter | None,
    ) -> None:
        leverage, df = campaign.leverage(at_stress), campaign.df
        self._sigma, self._df, self._spread = sigma, df, sigma * math.sqrt(leverage)
        self._margin = sigma * float(special.ndtri(asked[0]))
        self.refused = 0.0
        self._pooled: tuple[Floats, Floats] | None = None
        self._k = exact_factor(1 / leverage, df + (earlier.df if earlier else 0), *asked)
        if earlier:
            self._pooled = self._pooled_sds(earlier.scaled(LN10))

    def _pooled_sds(self, earlier: EarlierScatter) -> tuple[Floats, Floats]:
        """Values of s and their weights, over the tests that do not contradict `earlier`."""
        df = self._df
        if not df:
            return np.array([earlier.sd]), np.ones(1)
        if earlier.is_known:
            widest = float(special.chdtri(df, LEVEL))
        else:
            widest = df * float(special.fdtri(df, earlier.df, 1 - LEVEL))
        kept = float(special.chdtr(df, widest * (earlier.sd / self._sigma) ** 2))
        self.refused = 1 - kept
        nodes, weights = special.roots_legendre(_NODES)
        own = self._sigma * np.sqrt(2 * special.gammaincinv(df / 2, kept * (nodes + 1) / 2) / df)
        return np.array([earlier.pooled(sd, df).sd for sd in own.tolist()]), weights / 2

    def share_above(self, log_ratio: float) -> float:
        shift = (self._margin - log_ratio) / self._spread
        if self._pooled:
            sds, weights = self._pooled
            return float(weights @ special.ndtr(shift - self._k * sds / self._spread))
        t = self._k * self._sigma / self._spread
        below = float(special.nctdtr(self._df, shift, t))
        return float(shift > t) if math.isnan(below) else 1 - below  # NaN is deep in a tail

    def quantile(self, share: float) -> float:
        def surplus(log_ratio: float) -> float:
            return self.share_above(log_ratio) - (1 - share)

        start = self._margin - self._k * self._sigma
        return last_not_negative(surplus, start, self._spread, reach=1e9, tolerance=1e-10)


def exact_sigma(campaign: Campaign, at_stress: float) -> float | None:
    """The SD of ln N if `ExactOutcomes` applies to the plan on its curve, else None."""
    if campaign.runouts > _NEGLIGIBLE:
        return None
    stress, deviates = np.append(campaign.stress, at_stress), np.array([-3.0, 0, 1, 3])
    lives = LN10 * np.array([campaign.curve.log10_lives(stress, z) for z in deviates.tolist()])
    if not np.isfinite(lives).all():
        return None
    sigma, offsets, slope = float(lives[2, 0] - lives[1, 0]), np.log(stress / stress[0]), 0.0
    if campaign.stress.size > 1:
        slope = float((lives[1, -2] - lives[1, 0]) / offsets[-2])
        to_flat = (FLATTEST_SLOPE - slope) * math.sqrt(campaign.stress_squares)
        if to_flat < -sigma * special.ndtri(_NEGLIGIBLE):
            return None
    line = lives[1, 0] + slope * offsets + sigma * deviates[:, None]
    return sigma if np.abs(lives - line).max() < 1e-6 * sigma else None
