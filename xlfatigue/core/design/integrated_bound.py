"""Design bounds by integrating the likelihood over all of a curve's parameters.

The bound is the life that the curves holding the share `confidence` of the weight all exceed. So an
uncertain limit lowers it, and it is infinite only if the limit is above the stress on all of those.
"""

import math

import numpy as np
from scipy import special

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.curves import Curve
from xlfatigue.core.curves.block import Block
from xlfatigue.core.design.log_bound import (
    FARTHEST_STRENGTH,
    LogBound,
    check_confidence,
    check_terms,
    in_parts,
)
from xlfatigue.core.numerics.importance_sampling import weighted_points, weighted_quantile
from xlfatigue.core.numerics.roots import last_held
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
        ceiling = math.inf
        if self._fitted and confidence >= 0.5:
            z = self._ceiling(reliability, confidence)
            ceiling = LN10 * self._fitted.log10_lives(np.exp([log_stress]), z).item()

        def outlast(curves: Floats, log_life: float) -> Flags:
            return self._outlast(curves, log_stress, log_life, reliability) & (log_life <= ceiling)

        start = self._longest if ceiling == math.inf else ceiling
        return last_held(
            outlast, self._curves, self._weights, confidence, start=start, step=0.3, reach=_ENDLESS
        )

    def strength(
        self, log_life: float, reliability: float, confidence: float, tested: tuple[float, float]
    ) -> float:
        """Every curve with a limit falls as stress rises, so each has a strength of its own."""
        if not (self._fitted and self._fitted.has_limit):
            return super().strength(log_life, reliability, confidence, tested)
        check_confidence(confidence, self._effective, self._model)
        log_stress = last_held(
            lambda curves, at: self._outlast(curves, at, log_life, reliability),
            self._curves,
            self._weights,
            confidence,
            start=tested[0],
            step=(tested[1] - tested[0]) / 8,
            reach=FARTHEST_STRENGTH,
        )
        if confidence < 0.5:
            return log_stress
        ceiling = self._fitted.stress_at(log_life / LN10, self._ceiling(reliability, confidence))
        return min(log_stress, math.log(ceiling))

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

    def _outlast(
        self, curves: Floats, log_stress: float, log_life: float, reliability: float
    ) -> Flags:
        parts = in_parts(curves, _PART // self._space.outlast_cost) or [curves]
        failing = 1 - reliability
        return np.concatenate(
            [self._space.outlast(c, log_stress, log_life, failing) for c in parts]
        )

    def _ceiling(self, reliability: float, confidence: float) -> float:
        """The deviate of the fitted curve's life, less the margin that n like tests would need.

        Ranked sets, or a limit held at 0, can put that curve well under the likeliest one, and a
        bound above it would contradict it.
        """
        z = float(special.ndtri(reliability))
        return -z - float(special.ndtri(confidence)) * math.sqrt((1 + z**2 / 2) / self._n)
