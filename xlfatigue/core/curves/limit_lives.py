"""Life under a block when each specimen has a fatigue limit of its own."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.curves import logs
from xlfatigue.core.curves.block import Block
from xlfatigue.core.curves.excess import excess_sum
from xlfatigue.core.curves.lives import FARTHEST, POOL_SIZE, Lives
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics import quadrature
from xlfatigue.core.numerics.roots import solve_rising

_BATCH = 2**14
"""Specimens drawn at a time: few enough that their arrays stay in the processor's cache."""
_SMALLEST = 1e-300
"""A probability near the smallest float, under which shares are not resolved."""


@dataclass(frozen=True)
class LimitLaw:
    """A specimen's curve, from two independent standard normal variables u and v.

    log10 limit = limit_mean + limit_sd * u
    log10 N = log10_a + tied_sd * u + free_sd * v + slope * log10(S^power - limit^power)
    """

    log10_a: float
    tied_sd: float
    free_sd: float
    slope: float
    power: float
    limit_mean: float
    limit_sd: float

    @property
    def has_scatter(self) -> bool:
        return bool(self.tied_sd or self.free_sd or self.limit_sd)

    @property
    def is_ranked(self) -> bool:
        """Whether life rises with u alone, so that a percentile is the life of one specimen."""
        return self.free_sd == 0 and self.tied_sd >= 0

    def log10_limit(self, z: float) -> float:
        return self.limit_mean + self.limit_sd * z

    def above_limit(self, log10_stress: Floats | float, z: float) -> Floats | float:
        """How far a stress is above the limit of percentile z, in logs. At 0 life is infinite.

        A few bits are taken off, since within them rounding would decide the life.
        """
        log10_limit = self.log10_limit(z)
        return log10_stress - log10_limit - 1e-15 * (1 + abs(log10_limit))


class LimitLives(Lives):
    """Given u, log life is normal about m(u), the Miner life of the specimen with v = 0.

    So the probability of failure is one integral over u, up to the u whose limit is the block's
    highest level. Specimens beyond it never fail.
    """

    def __init__(self, law: LimitLaw, block: Block) -> None:
        highest = float(block.stress[-1])
        gaps = logs.shortfall(block.stress, highest, law.power)
        self._law = law
        self._log10_highest = math.log10(highest)
        self._margin = self._log10_highest - law.limit_mean
        self._damage = excess_sum(gaps, block.counts, -law.slope)
        if law.limit_sd:
            self._last = self._margin / law.limit_sd
        elif law.above_limit(self._log10_highest, 0) > 0:
            self._last = math.inf
        else:
            self._last, self._margin = -math.inf, 0.0

    @property
    def has_scatter(self) -> bool:
        return self._law.has_scatter

    def log10_life(self, z: float) -> float:
        law = self._law
        if law.above_limit(self._log10_highest, z) <= 0:
            return math.inf
        earlier, guess = self._median(np.array([z - 1, z])).tolist()
        if law.is_ranked:
            return float(guess)
        # Solve in the smaller of the two tails of those that do fail, where no digits are lost.
        early, late = float(special.ndtr(z)), _normal_share(z, self._last)
        side, share = (1, early) if early <= late else (-1, late)

        def miss(log10_life: float) -> float:
            found = self._share(log10_life, side, negligible=share).value
            return side * (_deviate(found) - _deviate(share))

        spread = min(abs(guess - earlier), 1) + abs(law.tied_sd) + law.free_sd
        return solve_rising(miss, guess, spread + 1e-6)

    def failed_by(self, log10_life: float) -> float:
        failing = float(special.ndtr(self._last))
        early = self._share(log10_life, 1, negligible=_SMALLEST)
        # With correlation -1 there is a shortest life, and just past it the CDF is a cliff.
        if early.error > 1e-4 * early.value + _SMALLEST:
            raise Refusal("this is within rounding of the shortest life: give a longer one")
        if early.value < failing / 2:
            return early.value
        return failing - self._share(log10_life, -1, negligible=1e-6 * failing).value

    def excess_deviate(self, log10_life: float, z: float) -> float:
        """The deviate of the share that has failed by this log life, less z."""
        tail = float(special.ndtr(-abs(z)))
        if z <= 0:
            return _deviate(self._share(log10_life, 1, negligible=tail).value) - z
        never = float(special.ndtr(-self._last))
        return -_deviate(never + self._share(log10_life, -1, negligible=tail).value) - z

    def draw(self, random: np.random.Generator, specimens: int) -> Floats:
        log10_lives = np.empty(specimens)
        for start in range(0, specimens, _BATCH):
            batch = log10_lives[start : start + _BATCH]
            if self._law.free_sd:
                u, v = random.standard_normal((batch.size, 2)).T
                batch[:] = self._median(u) + self._law.free_sd * v
            else:
                batch[:] = self._median(random.standard_normal(batch.size))
        return log10_lives

    def pool(self, random: np.random.Generator) -> Floats:
        """Yan's steps 2 to 4: constants and limits are drawn apart, sorted, and paired by rank.

        That ties them perfectly, so a law with any other correlation draws its pairs directly.
        """
        if not self._law.is_ranked:
            return super().pool(random)
        constants, limits = np.sort(random.standard_normal((2, POOL_SIZE)))
        return np.asarray(self._median(limits) + self._law.tied_sd * (constants - limits))

    def _median(self, u: Floats) -> Floats:
        """m(u): infinite where the limit is at or above every level."""
        law = self._law
        above = np.minimum(law.limit_sd * u - self._margin, 0)
        x = -np.expm1(logs.LN10 * law.power * above)
        never = x <= 0
        x[never] = 1
        at_highest = law.log10_a + law.slope * law.power * self._log10_highest
        median = at_highest + law.tied_sd * u - self._damage.log10(x)
        median[never] = math.inf
        return median

    def _share(self, log10_life: float, side: int, negligible: float) -> quadrature.Integral:
        """The share that fails by this log life (side 1), or later but not never (side -1)."""
        if self._last <= -FARTHEST:
            return quadrature.Integral(0.0, 0.0)

        def density(u: Floats) -> Floats:
            lead = side * (log10_life - self._median(u))
            with np.errstate(over="ignore"):
                given_u = special.ndtr(lead / self._law.free_sd) if self._law.free_sd else lead >= 0
            return np.asarray(given_u * np.exp(-u * u / 2) / math.sqrt(2 * math.pi))

        return quadrature.integrate(density, self._edges, max(negligible, _SMALLEST))

    @cached_property
    def _edges(self) -> Floats:
        """Panels over u, on each of which m only rises or only falls.

        With a negative correlation m can dip more than once, and a dip between two nodes would be
        missed. The panels narrow toward the end, where m runs off to infinity.
        """
        end = min(self._last, FARTHEST)
        edges = np.concatenate([np.arange(-FARTHEST, end), end - 0.25 ** np.arange(12), [end]])
        edges = np.unique(edges)
        if self._law.tied_sd >= 0:
            return edges
        grid = quadrature.nodes_of(edges[:-1], np.diff(edges))[:, :-1].ravel()
        return np.union1d(edges, quadrature.turning_points(self._median, grid))


def _normal_share(low: float, high: float) -> float:
    if low > 0:
        low, high = -high, -low
    return float(special.ndtr(high) - special.ndtr(low))


def _deviate(share: float) -> float:
    """The normal deviate of a share, kept finite for the root search."""
    return min(max(float(special.ndtri(min(share, 1))), -2 * FARTHEST), 2 * FARTHEST)
