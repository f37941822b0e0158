"""The distribution of life under a repeated block, by Miner's rule for each specimen.

Percentiles are named by their normal deviate z: the share Phi(z) has failed.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.curves.logs import antilog_lives, log10_sum
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics import quadrature
from xlfatigue.core.numerics.roots import solve_rising

METHODS = ("direct", "pool")
MOST_SPECIMENS = 2**20
"""The rows of a worksheet."""
POOL_SIZE = 10_000
"""Yan's, in section 4."""
FARTHEST = 38.0
"""The deviate past which a normal probability is too small for a float."""


def deviate(reliability: float, has_scatter: bool) -> float:
    if checks.probability("reliability", reliability) != 0.5 and not has_scatter:
        raise Refusal(
            "the curve has no scatter, so it predicts at reliability 0.5 only: "
            "give it a standard deviation above 0, such as the row log10_sd",
            code="unsupported",
        )
    return -float(special.ndtri(reliability))


def extreme_deviate(z: float) -> float:
    """The smallest extreme value with the share Phi(z) under it: ln(life/scale) times the shape."""
    return float(special.log_ndtr(z)) if z < -9 else math.log(-special.log_ndtr(-z))


def specimen_count(specimens: float) -> int:
    return checks.whole("specimens", specimens, 1, MOST_SPECIMENS)


class Lives(ABC):
    """Lives in blocks. Specimens that never fail are part of it, with an infinite life."""

    @property
    def has_scatter(self) -> bool:
        return True

    @abstractmethod
    def log10_life(self, z: float) -> float:
        """The log life by which the share Phi(z) has failed."""

    @abstractmethod
    def failed_by(self, log10_life: float) -> float:
        """The share whose log life is at most this."""

    @abstractmethod
    def draw(self, random: np.random.Generator, specimens: int) -> Floats:
        """The log lives of specimens drawn independently."""

    def pool(self, random: np.random.Generator) -> Floats:
        """The log lives of the parent population that method `pool` samples from."""
        return self.draw(random, POOL_SIZE)

    def life(self, reliability: float, damage: float = 1.0) -> float:
        """The life that this share outlasts, if failure comes at the Miner sum `damage`."""
        allowed = math.log10(checks.positive("damage", damage))
        z = deviate(reliability, self.has_scatter)
        return checks.power10("life", self.log10_life(z) + allowed)

    def cdf(self, blocks: float, damage: float = 1.0) -> float:
        """The probability of failure within this many blocks."""
        allowed = math.log10(checks.positive("damage", damage))
        self._need_scatter("probability of failure")
        if checks.not_negative("blocks", blocks) == 0:
            return 0.0
        return self.failed_by(math.log10(blocks) - allowed)

    def simulate(self, specimens: float, seed: float = 0, method: str = "direct") -> Floats:
        """Monte Carlo lives, a pure function of the arguments.

        `pool` samples with replacement from a parent population of 10,000 (Yan, section 4, step 5).
        """
        count = specimen_count(specimens)
        random = np.random.default_rng(checks.whole("seed", seed, 0, 10**15))
        self._need_scatter("lives to simulate")
        if checks.option("method", method, METHODS) == "pool":
            return antilog_lives(random.choice(self.pool(random), count))
        return antilog_lives(self.draw(random, count))

    def _need_scatter(self, wanted: str) -> None:
        if not self.has_scatter:
            raise Refusal(
                f"the curve has no scatter, so it has no {wanted}: "
                "give it a standard deviation above 0, such as the row log10_sd",
                code="unsupported",
            )


@dataclass(frozen=True)
class LognormalLives(Lives):
    """The median is infinite where no level does damage."""

    log10_median: float
    log10_sd: float

    @property
    def has_scatter(self) -> bool:
        return self.log10_sd > 0

    def log10_life(self, z: float) -> float:
        return self.log10_median + self.log10_sd * z

    def failed_by(self, log10_life: float) -> float:
        return float(special.ndtr((log10_life - self.log10_median) / self.log10_sd))

    def draw(self, random: np.random.Generator, specimens: int) -> Floats:
        return self.log10_median + self.log10_sd * random.standard_normal(specimens)


@dataclass(frozen=True, eq=False)
class RankedLives(Lives):
    """A specimen keeps its percentile at every level, so its life under a block rises with z.

    At each level, its log10 damage is `log10_damage` less `scale` times `deviate(z)`.
    """

    log10_damage: Floats
    scale: Floats
    deviate: Callable[[float], float] = float

    def log10_life(self, z: float) -> float:
        return -log10_sum(self.log10_damage - self.scale * self.deviate(z))

    def failed_by(self, log10_life: float) -> float:
        if log10_life <= self.log10_life(-FARTHEST):
            return 0.0
        if log10_life >= self.log10_life(FARTHEST):
            return 1.0
        return float(special.ndtr(solve_rising(lambda z: self.log10_life(z) - log10_life, 0, 1)))

    def draw(self, random: np.random.Generator, specimens: int) -> Floats:
        if self.scale.size == 0:
            return np.full(specimens, math.inf)
        return quadrature.map_smooth(self.log10_life, random.standard_normal(specimens))
