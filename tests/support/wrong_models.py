"""S-N populations that are not a straight line with one scatter, and series of tests from them."""

from dataclasses import dataclass
from itertools import cycle, islice

import numpy as np
from scipy import special


@dataclass(frozen=True)
class Design:
    lowest: float
    highest: float
    levels: int | None
    """Evenly spaced in stress. None gives each specimen a stress of its own."""
    slope: float
    log10_sd: float

    def stresses(self, n):
        return np.resize(np.linspace(self.lowest, self.highest, self.levels or n), n)

    @property
    def places(self):
        return np.array([self.lowest, (self.lowest + self.highest) / 2, self.highest])


def drawn_designs(count, rng):
    """Stresses span a factor of 1.3 to 2.4, and median lives 1.2 to 2.5 decades."""
    for levels in islice(cycle([3, 4, 5, 6, None]), count):
        decades, log10_sd, log10_span = rng.uniform([1.2, 0.08, 0.11], [2.5, 0.22, 0.38])
        yield Design(300, 300 * 10**log10_span, levels, -decades / log10_span, log10_sd)


COUNTS = np.array([100.0, 10, 1])
"""A block's cycles at a design's three places."""
LIMIT_SD = 0.04


@dataclass(frozen=True)
class Truth:
    widening: float = 1
    """The scatter at the lowest stress over that at the highest."""
    bent: bool = False
    """A Stromeyer curve with its limit at 0.8 of the lowest stress, through the line's ends."""
    knee: str | None = None
    """Each part has its own. Under it, life is `endless` or has `haibach`'s slope."""
    weibull: bool = False
    """Lives at one stress are Weibull, with the same mean and SD of log life."""

    def log_lives(self, design, stress, e, u):
        """ln N of the specimens whose life and knee have the normal deviates e and u."""
        if self.weibull:
            e = (np.log(-special.log_ndtr(-e)) + np.euler_gamma) * np.sqrt(6) / np.pi
        span = np.log(design.highest / design.lowest)
        depth = np.log(design.highest / stress) / span
        spread = np.log(10) * design.log10_sd * self.widening**depth
        if self.bent:
            limit = 0.8 * design.lowest
            excess = (design.highest - limit) / (np.append(stress, design.lowest) - limit)
            depth = np.log(excess[:-1]) / np.log(excess[-1])
        log_life = 11 - design.slope * span * depth + spread * e
        under = np.log(design.lowest / stress) + LIMIT_SD * u
        if self.knee == "haibach":
            return log_life - (design.slope + 1) * np.maximum(under + span / 4, 0)
        return np.where(under > 0, np.inf, log_life) if self.knee else log_life

    def stop(self, design, n, stopped):
        """The log life that the share `stopped` reaches, or 20 times a knee's life."""
        if self.knee == "endless":
            return 14 - design.slope * np.log(design.highest / design.lowest)
        stress = np.tile(design.stresses(n), 1_000)
        lives = self.log_lives(
            design, stress, *np.random.default_rng(0).normal(size=(2, stress.size))
        )
        return np.quantile(lives, 1 - stopped) if stopped else np.inf

    def draw(self, design, n, stop, rng):
        stress = design.stresses(n)
        lives = self.log_lives(design, stress, *rng.normal(size=(2, n)))
        return stress, np.exp(np.minimum(lives, stop)), lives >= stop

    def percentiles(self, design, reliability):
        """The true life at each of the design's places, where there is no knee."""
        return np.exp(self.log_lives(design, design.places, -special.ndtri(reliability), 0))

    def lives(self, design, reliability):
        """The true life at each of the design's places, and then in blocks."""
        deviates = np.random.default_rng(0).normal(size=(2, 300_000, 1))
        lives = np.exp(self.log_lives(design, design.places, *deviates))
        blocks = 1 / (COUNTS / lives).sum(axis=1)
        return np.quantile(np.column_stack([lives, blocks]), 1 - reliability, 0, method="lower")
