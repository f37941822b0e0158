"""Design bounds by integrating the likelihood over all of a curve's parameters.

The bound is the life that the curves holding the share `confidence` of the weight all exceed. So an
uncertain limit lowers it, and it is infinite only if the limit is above the stress on all of those.
"""

import math

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.curves import Curve
from xlfatigue.core.curves.block import Block
from xlfatigue.core.design.log_bound import LogBound, check_confidence, check_terms, in_parts
from xlfatigue.core.numerics.importance_sampling import weighted_points, weighted_quantile
from xlfatigue.core.sn.curve_space import CurveSpace
from xlfatigue.core.sn.data import LN10, Specimens

_ENDLESS = 1e6
"""A log life that only a curve with its limit above the stress reaches."""
_PART = 8_000
"""Curves times terms taken at once."""


class IntegratedBound(LogBound):
    """Over the curves of `space`, worth `effective` equal ones, or as many as the space asks.

    Given the `fitted` curve, no bound is above `_ceiling` on it.
    """

    def __init__(
        self,
        tests: Specimens,
        space: CurveSpace,
        model: str,
        effective: int | None = None,
        fitted: Curve | None = None,
    ) -> None:
        self._space, self._model, self._fitted, self._n = space, model, fitted, tests.n
        self._effective = effective or space.effective
        self._longest = float(tests.log_life[~tests.runout].max())
        check_terms(space.terms)
        points, self._weights = weighted_points(
            self._log_density, space.start, space.widths, self._effective
        )
        self._curves = np.concatenate([space.curves(block) for block in self._blocks(points)])

    def _blocks(self, points: Floats) -> list[Floats]:
        return in_parts(points, _PART // self._space.terms)

    def _log_density(self, points: Floats) -> Floats:
        densities, allowed = np.full(len(points), -np.inf), self._space.allows(points)
        if allowed.any():
            blocks = self._blocks(points[allowed])
            densities[allowed] = np.concatenate([self._space.log_density(each) for each in blocks])
        return densities

    def __call__(self, log_stress: float, reliability: float, confidence: float) -> float:
        check_confidence(confidence, self._effective, self._model)
        highest = _ENDLESS
        if self._fitted and confidence >= 0.5:
            z = self._ceiling(reliability, confidence)
            highest = min(LN10 * self._fitted.log10_lives(np.exp([log_stress]), z).item(), highest)
        log_life = self._bisect(log_stress, 1 - reliability, confidence, highest)
        return math.inf if log_life == _ENDLESS else log_life

    def under(self, block: Block, reliability: float, confidence: float) -> float:
        check_confidence(confidence, self._effective, self._model)
        lives = [
            self._space.block_lives(curves, np.log(block.stress), block.counts, 1 - reliability)
            for curves in in_parts(self._curves, _PART // block.stress.size)
        ]
        log_life = weighted_quantile(np.concatenate(lives), self._weights, 1 - confidence)
        if not self._fitted or confidence < 0.5:
            return log_life
        z = self._ceiling(reliability, confidence)
        return min(log_life, LN10 * self._fitted.lives_under(block).log10_life(z))

    def _ceiling(self, reliability: float, confidence: float) -> float:
        """The deviate of the fitted curve's life, less the margin that n like tests would need.

        Ranked sets, or a limit held at 0, can put that curve well under the likeliest one, and a
        bound above it would contradict it.
        """
        z = float(special.ndtri(reliability))
        return -z - float(special.ndtri(confidence)) * math.sqrt((1 + z**2 / 2) / self._n)

    def _bisect(self, log_stress: float, failing: float, needed: float, highest: float) -> float:
        """Each step looks only at the curves whose life is still between the two ends.

        Halving on a sinh scale spans every life, and still reaches the likely ones in a few steps.
        """
        curves, weights = self._curves, self._weights
        origin = min(highest, self._longest)
        low, high, trial = origin - _ENDLESS, highest, highest
        while high - low > 1e-11 * max(1, abs(low)):
            longer = self._space.outlast(curves, log_stress, trial, failing)
            share = float(weights[longer].sum())
            if share >= needed:
                low, doubtful = trial, longer
            else:
                high, doubtful, needed = trial, ~longer, needed - share
            curves, weights = curves[doubtful], weights[doubtful]
            trial = origin + math.sinh((math.asinh(low - origin) + math.asinh(high - origin)) / 2)
        return low
