"""The curves that `auto` weighs, and the lives on them.

With t running from 0 at the lowest tested log stress to 1 at the highest,

    ln N = level + slope*t + sag*hollow(t; k) + sigma * ratio^fade(t; v) * e

where e has mean 0 and SD 1, and is normal or, for Weibull lives, a smallest extreme value.
On a curve with a knee, a part fails only once it has also passed its own limit. That limit is
lognormal, and falls slowly with life, which gives the late failures that are seen beside run-outs.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy import special

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.design.auto.laws import LOGNORMAL, Law

Rows = NDArray[np.intp] | slice
_ALL = slice(None)

_KNOTS = np.linspace(0, 1, 25) ** 1.5
"""Lives are read by straight lines between these values of t, which are closest at the knee."""
_TOP = 18
"""The knot at t = 0.65, past which the scatter is not believed to narrow."""
_MOST_RISE = math.log(3)
"""How far a percentile's log life is believed to rise with stress."""
_FAR_ABOVE = 7
"""So many SDs above its median, the limit holds back no part."""
_ERODING_SHARE = 1e-5
"""The share of a block's damage, knee aside, from which a level erodes the limit in full. It is
about one overload in a life of 100,000 cycles, so that any real overload counts."""


def fade(t: Floats | float, sharpness: Floats) -> Floats:
    """From 1 at t = 0 to 0 at t = 1: evenly for a sharpness of 0, and early for a large one."""
    rate = -sharpness - 1e-100
    return np.asarray(1 - np.expm1(rate * t) / np.expm1(rate))


def hollow(t: Floats, sharpness: Floats) -> Floats:
    """0 at both ends and -1 at its deepest: a parabola for a small sharpness, else an elbow."""
    deepest = -np.log(-np.expm1(-sharpness) / sharpness) / sharpness
    return np.asarray((fade(t, sharpness) - 1 + t) / (1 - deepest - fade(deepest, sharpness)))


class FreeCurves(NamedTuple):
    """One value a curve in each field."""

    level: Floats
    slope: Floats
    sag: Floats
    k: Floats
    log_sigma: Floats
    log_ratio: Floats
    v: Floats
    limit: Floats
    """The median, on the scale of t, at the life of the run-outs. Minus infinity for no knee."""
    limit_sd: Floats
    limit_fall: Floats
    """How far the limit falls as ln N rises by 1."""

    def median(self, t: Floats) -> Floats:
        return self.level + self.slope * t + self.sag * hollow(t, self.k)

    def log_sigma_at(self, t: Floats | float) -> Floats:
        return self.log_sigma + self.log_ratio * fade(t, self.v)

    def above_limit(self, t: Floats | float, past_stop: Floats | float) -> Floats:
        """The deviate of the share whose limit is under t, at this ln N past the run-outs'."""
        return (t - self.limit + self.limit_fall * past_stop) / self.limit_sd


class Percentile:
    """The log life by which the share `failing` has failed. On every curve it falls with stress.

    Widening scatter can make it rise instead, which no material does. A small rise is levelled
    down to be safe. A large one means that the scatter is skewed, and only part of it is kept.
    """

    def __init__(
        self, curves: FreeCurves, stop: float, failing: float, law: Law = LOGNORMAL
    ) -> None:
        self._curves, self._stop, self._failing, self._law = curves, stop, failing, law
        self._z, self._e = float(special.ndtri(failing)), law.quantile(failing)
        self._limit = curves.limit + self._z * curves.limit_sd
        medians = curves.median(_KNOTS[:, None])
        medians = np.clip(medians, medians[-1], medians[0])
        self._tangents = [
            (medians[at + 1] - medians[at]) / (_KNOTS[at + 1] - _KNOTS[at]) for at in (0, -2)
        ]
        sigmas = np.exp(curves.log_sigma_at(_KNOTS[:, None]))
        # Scatter that widens at a knee levels off above it sooner than `fade` does.
        sigmas[_TOP:] = np.maximum(sigmas[_TOP:], sigmas[_TOP])
        self._sigma = np.minimum(sigmas[0], sigmas[-1])
        lives = medians + self._e * sigmas
        floor = np.maximum.accumulate(lives[::-1])[::-1] - _MOST_RISE
        self._lives = np.minimum.accumulate(np.maximum(lives, floor))

    def without_knee(self, t: float, rows: Rows = _ALL) -> Floats:
        """Past the tests a curve runs on along its tangent or its chord, whichever is safer."""
        lives, chord = self._lives, self._curves.slope[rows]
        if t <= 0:
            slope = np.clip(self._tangents[0][rows], chord, chord / 2)
            return np.asarray(lives[0, rows] + t * slope)
        if t >= 1:
            slope = np.minimum(self._tangents[1][rows], chord)
            return np.asarray(lives[-1, rows] + (t - 1) * slope)
        at = int(np.searchsorted(_KNOTS, t))
        share = (_KNOTS[at] - t) / (_KNOTS[at] - _KNOTS[at - 1])
        return np.asarray(lives[at, rows] + share * (lives[at - 1, rows] - lives[at, rows]))

    def longest(self, t: float, rows: Rows = _ALL) -> Floats:
        """No less than `at`, and quick.

        A knee is believed only up to the life of the run-outs. From there the chord runs on.
        """
        believed = self._stop + self._curves.slope[rows] * (t - self._limit[rows])
        return np.maximum(self.without_knee(t, rows), believed)

    def outlast(self, rows: Rows, t: float, log_life: float) -> Flags:
        """Whether `at` reaches this ln N on each of these curves, found without solving for it."""
        short_by, curves = log_life - self.without_knee(t, rows), self._curves
        worn = self._law.below(self._e + short_by / self._sigma[rows])
        over_limit = t - curves.limit[rows] + curves.limit_fall[rows] * (log_life - self._stop)
        held_back = worn * special.ndtr(over_limit / curves.limit_sd[rows]) <= self._failing
        return np.asarray((short_by <= 0) | held_back & (self.longest(t, rows) >= log_life))

    def at(self, t: float, up_to: float = math.inf) -> Floats:
        """With the knee. A life above `up_to` may be given too low, though still above it."""
        curves, lives, shown = self._curves, self.without_knee(t), self.longest(t)
        above = curves.above_limit(t, lives - self._stop)
        near = np.flatnonzero((shown > lives) & (above < _FAR_ABOVE) & (lives <= up_to))
        sigma = self._sigma[near]
        delay = self._delay(above[near], sigma * curves.limit_fall[near] / curves.limit_sd[near])
        lives[near] = np.minimum(lives[near] + sigma * delay, shown[near])
        return lives

    def under(self, levels: Floats, counts: Floats) -> Floats:
        """Log life in blocks, by Miner's rule over rising values of t.

        Cycles above a limit erode it, so a knee lengthens life at every level only as it does at
        the highest. Levels that do next to no damage erode it in proportion to that damage.
        """
        downward = list(zip(levels[::-1].tolist(), counts[::-1].tolist(), strict=True))
        shortest = self.without_knee(downward[0][0])
        total = sum(count * np.exp(shortest - self.without_knee(t)) for t, count in downward)
        eroded, inherited, damage = np.zeros((3, shortest.size))
        for t, count in downward:
            lives = self.without_knee(t)
            done, intact = count * np.exp(shortest - lives), 1 - eroded
            own = self.at(t) - lives if intact.any() else 0.0
            damage += done * np.exp(-inherited - intact * own)
            erodes = np.minimum(done / total / _ERODING_SHARE, intact)
            inherited += erodes * own
            eroded = np.where(erodes < intact, eroded + erodes, 1)
        return np.asarray(shortest - np.log(damage))

    def _delay(self, above: Floats, rate: Floats) -> Floats:
        """The d at which F(e + d)*Phi(above + rate*d) is the share failing, with F the law's.

        The logarithm of that product is concave, so Newton's method climbs to it from below, and
        an unfinished climb is on the safe side.
        """
        delay, rows = np.maximum((self._z - above) / rate, 0), np.arange(above.size)
        for _ in range(60):
            e, z = self._e + delay[rows], above[rows] + rate[rows] * delay[rows]
            worn, over_limit = self._law.below(e), special.ndtr(z)
            steepness = np.exp(self._law.log_density(e)) / worn
            steepness += rate[rows] * np.exp(LOGNORMAL.log_density(z)) / over_limit
            step = np.log(self._failing / (worn * over_limit)) / steepness
            delay[rows] += step
            rows = rows[step > 1e-6]
            if not rows.size:
                break
        return delay
