"""A planned series of tests on a curve that is taken as true."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.curves import Curve
from xlfatigue.core.curves.block import merged
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sn.data import LN10, MAX_TESTS

MOST_LEVELS = 100
_DEVIATES = np.linspace(-6, 6, 49)
"""Lives are interpolated between these normal deviates, which is exact if they are lognormal."""
_FINE = np.linspace(-6, 6, 2401)
"""The trapezoid rule on these gives a mean life to about 1e-5."""
_ENDLESS = 600.0
"""Stands for the ln N of a specimen that never fails."""


@dataclass(frozen=True, eq=False)
class Campaign:
    """`specimens` tests at each of the rising `stress` levels, stopped at `stop` cycles."""

    curve: Curve
    stress: Floats
    specimens: Floats
    stop: float

    @classmethod
    def of(cls, curve: Curve, stress: ArrayLike, specimens: ArrayLike, stop: float | None) -> Self:
        levels = checks.values("stress", stress, above_zero=True)
        counts = checks.values("specimens", specimens)
        checks.same_length(stress=levels, specimens=counts)
        for count in counts.tolist():
            checks.whole("specimens", count, 0, MAX_TESTS)
        checks.whole("the total of specimens", counts.sum(), 1, MAX_TESTS)
        levels, counts = merged(levels[counts > 0], counts[counts > 0])
        if levels.size > MOST_LEVELS:
            raise Refusal(
                f"the plan has {levels.size:,} stress levels: give {MOST_LEVELS} at most",
                code="too_large",
            )
        if not curve.has_scatter:
            raise Refusal("the curve has no scatter: give it a row log10_sd, such as 0.2")
        life = math.inf if stop is None else checks.positive("stop", stop)
        campaign = cls(curve, levels, counts, life)
        if stop is None and (endless := campaign.quantiles[-1] == _ENDLESS).any():
            raise Refusal(
                f"on this curve some specimens never fail at the stress {levels[endless][-1]:g}: "
                "give the life at which tests will be stopped"
            )
        return campaign

    @property
    def n(self) -> int:
        return int(self.specimens.sum())

    @cached_property
    def quantiles(self) -> Floats:
        """ln N, with a row for each of `_DEVIATES` and a column for each level."""
        lives = [self.curve.log10_lives(self.stress, z) for z in _DEVIATES.tolist()]
        return np.asarray(np.minimum(LN10 * np.array(lives), _ENDLESS))

    @cached_property
    def runout_shares(self) -> Floats:
        """The chance that a test is stopped, at each level."""
        if self.stop == math.inf:
            return np.zeros(self.stress.size)
        return np.array([1 - self.curve.cdf(level, self.stop) for level in self.stress.tolist()])

    @property
    def runouts(self) -> float:
        return float(self.runout_shares @ self.specimens)

    @property
    def rig_cycles(self) -> float:
        """The sum over the tests of the mean of min(N, stop)."""
        lives = np.exp([np.interp(_FINE, _DEVIATES, level) for level in self.quantiles.T])
        return float(
            self.specimens @ np.minimum(lives, self.stop) @ special.softmax(-(_FINE**2) / 2)
        )

    @property
    def each_stress(self) -> Floats:
        """The stress of each specimen."""
        return np.repeat(self.stress, self.specimens.astype(np.intp))

    def log_lives(self, deviates: Floats) -> Floats:
        """ln N, before any stopping, for normal deviates with a column for each specimen."""
        levels = np.repeat(self.quantiles.T, self.specimens.astype(np.intp), axis=0)
        return np.column_stack(
            [np.interp(z, _DEVIATES, level) for z, level in zip(deviates.T, levels, strict=True)]
        )

    def leverage(self, at_stress: float) -> float:
        """The variance of the least-squares line's height there, over that of one test."""
        if self.stress.size == 1:
            return 1 / self.n
        return 1 / self.n + (math.log(at_stress) - self.centre) ** 2 / self.stress_squares

    @property
    def centre(self) -> float:
        """The mean ln S."""
        return float(self.specimens @ np.log(self.stress)) / self.n

    @property
    def stress_squares(self) -> float:
        """The sum of squares of ln S about its mean."""
        return float(self.specimens @ (np.log(self.stress) - self.centre) ** 2)

    @property
    def df(self) -> int:
        """Of the scatter about a straight line, or about the mean of one level."""
        return self.n - min(self.stress.size, 2)
