"""The search for a fatigue limit in ln N = intercept + slope*ln(S^power - limit^power).

Given the limit the curve is a straight line, so the search is in one variable. With S0 the lowest
stress of a failure, that is log_gap = ln(1 - (limit/S0)^power): 0 for no limit, and falling without
end as the limit nears S0. A run-out at or under the limit is certain, and drops out.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.numerics.roots import solve_rising
from xlfatigue.core.sn.advice import LineInstead
from xlfatigue.core.sn.data import Specimens

LEAST_LOG_GAP = -20.0
"""The limit then equals the lowest stress with a failure to eight figures."""
_GRID = np.concatenate(
    [
        np.linspace(LEAST_LOG_GAP, -8.5, 12),
        np.linspace(-8, -2, 19),
        np.log(np.linspace(0.18, 1, 18)),
    ]
)
"""Log gaps to scan: about even in the limit, and closer as it nears the lowest failure."""

Profile = Callable[[float], tuple[float, float]]
"""For a log gap: how well the best line fits, and a number with the sign of that merit's slope."""


@dataclass(frozen=True, eq=False)
class Points:
    """The tests above one limit. x is ln((S^power - limit^power) / S0^power), and y is ln N."""

    x: Floats
    x_rate: Floats
    """dx / d(log_gap)."""
    y: Floats
    runout: Flags


@dataclass(frozen=True, eq=False)
class LimitAxis:
    """Tests against the excess of stress over a limit, in units that make S0 equal to 1."""

    tests: Specimens
    power: float

    @cached_property
    def log_lowest(self) -> float:
        """ln S0."""
        return float(self.tests.log_stress[self.tests.runout.argmin()])

    @cached_property
    def rise(self) -> Floats:
        """(S/S0)^power - 1."""
        return np.expm1(self.power * (self.tests.log_stress - self.log_lowest))

    def points(self, log_gap: float) -> Points:
        gap = math.exp(log_gap)
        first = int(np.searchsorted(self.rise, -gap, side="right"))
        excess = self.rise[first:] + gap
        tests = self.tests
        return Points(np.log(excess), gap / excess, tests.log_life[first:], tests.runout[first:])

    def limit(self, log_gap: float) -> float:
        return float(math.exp(self.log_lowest) * abs(math.expm1(log_gap)) ** (1 / self.power))


def search(profile: Profile) -> list[float]:
    """The log gap of every local maximum, the best first. One at 0 is on the boundary."""
    climbing = np.array([profile(log_gap)[1] > 0 for log_gap in _GRID])
    peaks = [
        solve_rising(lambda log_gap: -profile(log_gap)[1], _GRID[at], _GRID[at + 1] - _GRID[at])
        for at in np.flatnonzero(climbing[:-1] & ~climbing[1:])
    ]
    peaks = [0.0 if log_gap > -1e-9 else log_gap for log_gap in peaks]
    if climbing[-1]:
        peaks.append(0.0)
    if not climbing[0]:
        peaks.append(LEAST_LOG_GAP)
    peaks.sort(key=lambda log_gap: -profile(log_gap)[0])
    if peaks[0] == LEAST_LOG_GAP:
        raise LineInstead(
            "the fit has no maximum, since the limit runs up to the lowest stress with a failure: "
            "use basquin, or add tests between the stress levels",
            code="no_fit",
        )
    return [log_gap for log_gap in peaks if log_gap > LEAST_LOG_GAP]
