"""The probability of failure when the load, too, differs from part to part.

Each part sees the whole block times a factor of its own, whose log10 is normal about 0. The factor
is independent of the part's strength, so the probability is the curve's own, averaged over it.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.curves import parameters
from xlfatigue.core.curves.base import Curve
from xlfatigue.core.curves.block import Block
from xlfatigue.core.curves.lives import FARTHEST, Lives
from xlfatigue.core.numerics import quadrature
from xlfatigue.core.numerics.roots import last_not_negative

_WIDEST = 0.5
"""At this SD one part in forty sees ten times the load. A larger one was meant as a percentage."""
_LIGHTEST = -8.0
"""The deviate of the lightest load counted. Lighter ones add under 1e-15 of the probability."""
_LOOSENING = 1e6
"""Takes the quadrature's 1e-11 a panel to 1e-5, or each level's step at a knee would be chased."""


class ScatteredLoad:
    """A curve under a block. `load_sd` is the SD of log10 of the factor on the load, or 0."""

    def __init__(self, curve: Curve, block: Block, load_sd: float = 0.0) -> None:
        parameters.between("load_sd", load_sd, 0, _WIDEST, "the SD of log10 load, such as 0.04")
        self._curve, self._block, self._sd = curve, block, load_sd
        self._nominal = curve.lives_under(block)

    def cdf(self, blocks: float, damage: float = 1.0) -> float:
        """The probability of failure within this many blocks, at the Miner sum `damage`."""
        if not self._sd:
            return self._nominal.cdf(blocks, damage)
        allowed = math.log10(checks.positive("damage", damage))
        if checks.not_negative("blocks", blocks) == 0:
            return 0.0
        log10_life = math.log10(blocks) - allowed
        if self._nominal.has_scatter:
            return _normal_average(cache(lambda u: self._lives(u).failed_by(log10_life)))
        heaviest_survived = last_not_negative(
            lambda u: self._lives(u).log10_life(0) - log10_life,
            start=0,
            step=1,
            reach=FARTHEST,
            tolerance=1e-12,
        )
        return float(special.ndtr(-heaviest_survived))

    def _lives(self, deviate: float) -> Lives:
        return self._curve.lives_under(self._block.times(10 ** (self._sd * deviate)))


def _normal_average(failed: Callable[[float], float]) -> float:
    """The mean of a probability that rises with a standard normal variable."""
    edges, at_least = [_LIGHTEST], 0.0
    while edges[-1] < FARTHEST and special.ndtr(-edges[-1]) > 1e-10 * at_least:
        edges.append(edges[-1] + 2)
        at_least = max(at_least, failed(edges[-1]) * float(special.ndtr(-edges[-1])))

    def density(u: Floats) -> Floats:
        given_load = np.array([failed(each) for each in u.tolist()])
        return np.asarray(given_load * np.exp(-u * u / 2) / math.sqrt(2 * math.pi))

    negligible = _LOOSENING * max(at_least, 1e-290)
    return min(quadrature.integrate(density, np.array(edges), negligible).value, 1.0)
