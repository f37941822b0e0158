"""How often a good lot fails limits on its least value and its mean, and the factors for a risk.

A normal lot's mean is independent of its drop, the mean less the least value. So the chance of
failing is an integral over the drop and over the qualification's SD, in units of the true SD.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.numerics.roots import solve_rising

MOST_IN_LOT = 100
_DROPS = np.linspace(0, 8, 16_001)
"""Fine enough for factors good to 1e-4. A drop of 8 SD has a chance under 1e-13."""
_COARSE = 20
"""The recursion needs every point of the grid, and the integral over it only each twentieth."""
_SCORES = np.linspace(-6, 6, 97)


class Lots:
    """Good lots of `n`, judged by a qualification of `qualified` values, or by an exact one."""

    def __init__(self, n: int, qualified: int | None) -> None:
        self._drops, self._drop_weights = _DROPS[::_COARSE], _drop_weights(n)
        self._sd_of_difference = math.sqrt(1 / n + (1 / qualified if qualified else 0))
        self._df = qualified - 1 if qualified else None
        self._sds, self._sd_weights = np.ones(1), np.ones(1)
        if self._df:
            self._sds = np.sqrt(special.chdtri(self._df, special.ndtr(_SCORES)) / self._df)
            self._sd_weights = special.softmax(-(_SCORES**2) / 2)

    def rejected(
        self, k1: float, k2: float, widen: Callable[[Floats], Floats] | None = None
    ) -> float:
        """The share under mean − k1·s or whose mean is under mean − k2·s. `widen` modifies s."""
        s = (widen(self._sds) if widen else self._sds)[:, None]
        margin = np.minimum(k1 * s - self._drops, k2 * s)
        failing = special.ndtr(-margin / self._sd_of_difference)
        return float(self._sd_weights @ failing @ self._drop_weights)

    def matching_k2(self, k1: float) -> float:
        """The factor at which the mean alone rejects as many as the least value does at `k1`."""
        share = min(max(self.rejected(k1, math.inf), 1e-100), 1 - 1e-12)
        point = special.stdtrit(self._df, share) if self._df else special.ndtri(share)
        return -float(point) * self._sd_of_difference


@lru_cache(maxsize=64)
def lot_factors(n: int, alpha: float, qualified: int | None = None) -> tuple[float, float]:
    """k1 and k2 that reject `alpha` of good lots together, and equal shares alone.

    They are Vangel's (2002) without `qualified`, and Kloppenborg's (2023) with it.
    """
    lots = Lots(n, qualified)
    k1 = solve_rising(lambda k: alpha - lots.rejected(k, lots.matching_k2(k)), 2.5, 0.5)
    return k1, lots.matching_k2(k1)


@lru_cache(maxsize=MOST_IN_LOT)
def _drop_weights(n: int) -> Floats:
    """The chance of each drop, by McKay's (1935) recursion from a lot one smaller."""
    below = np.ones(_DROPS.size)
    for size in range(2, n + 1):
        ratio = size / (size - 1)
        density = np.exp(-ratio * _DROPS**2 / 2) * np.interp(ratio * _DROPS, _DROPS, below)
        below = np.concatenate([[0], np.cumsum(density[1:] + density[:-1])])
        below /= below[-1]
    weights: Floats = density[::_COARSE].copy()
    weights[0] /= 2
    weights /= weights.sum()
    return weights
