"""The curves of `auto` weighed against the tests, and the bound that they give."""

import math
from functools import lru_cache, partial

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.curves.block import Block
from xlfatigue.core.design.auto.curves import FreeCurves, Percentile
from xlfatigue.core.design.auto.laws import LAWS
from xlfatigue.core.design.auto.space import KneeSpace, SmoothSpace
from xlfatigue.core.design.log_bound import LogBound, check_confidence, check_terms, in_parts
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics import importance_sampling
from xlfatigue.core.numerics.importance_sampling import Cover, weighted_quantile
from xlfatigue.core.sn.basquin import basquin_line
from xlfatigue.core.sn.data import Specimens
from xlfatigue.core.sn.line import NO_SCATTER

LEAST_FAILURES = 5
EFFECTIVE = 2_500
"""How many equally weighted curves the integral should be worth."""
_PART = 16_000
"""Curves times terms taken at once."""


class AutoBound(LogBound):
    """The life that the curves holding the share `confidence` of the weight all exceed."""

    def __init__(self, tests: Specimens, effective: int = EFFECTIVE, model: str = "auto") -> None:
        line, law, self._model = basquin_line(tests), LAWS[model], model
        if tests.failures < LEAST_FAILURES:
            instead = ", or assume a straight line with basquin" if tests.failures > 2 else ""
            raise Refusal(
                f"{model} needs {LEAST_FAILURES} failures, and these tests have {tests.failures}: "
                f"add more{instead}",
                code="too_few",
            )
        if line.sigma < NO_SCATTER:
            raise Refusal(
                "the lives lie exactly on a line and show no scatter: add real tests",
                code="no_scatter",
            )
        self._effective, self._lowest = effective, float(tests.log_stress[0])
        self._span = float(tests.log_stress[-1]) - self._lowest

        parts, stop = [_weighed(SmoothSpace(tests, line, law), effective, -math.inf)], 0.0
        if tests.runouts:
            stop = float(np.median(tests.log_life[tests.runout]))
            parts.append(_weighed(KneeSpace(tests, line, law, stop), effective, parts[0].log_mass))
        shares = special.softmax([part.log_mass for part in parts])
        weights = [share * part.weights for share, part in zip(shares, parts, strict=True)]
        self._weights = importance_sampling.checked_weights(np.concatenate(weights))
        curves = FreeCurves(*np.hstack([part.points for part in parts]))
        self._percentile = lru_cache(1)(partial(Percentile, curves, stop, law=law))

    def __call__(self, log_stress: float, reliability: float, confidence: float) -> float:
        lives = self._percentile(1 - reliability).at((log_stress - self._lowest) / self._span)
        return self._bound(lives, confidence)

    def under(self, block: Block, reliability: float, confidence: float) -> float:
        levels = (np.log(block.stress) - self._lowest) / self._span
        lives = self._percentile(1 - reliability).under(levels, block.counts)
        return self._bound(lives, confidence)

    def _bound(self, lives: Floats, confidence: float) -> float:
        check_confidence(confidence, self._effective, self._model)
        return weighted_quantile(lives, self._weights, 1 - confidence)


def _weighed(space: SmoothSpace, effective: int, rest: float) -> Cover:
    """A space's cover, with a column of `FreeCurves` in place of each point."""
    check_terms(space.terms)
    size = _PART // space.terms

    def log_density(points: Floats) -> Floats:
        return np.concatenate([space.log_density(each) for each in in_parts(points, size)])

    start, root = importance_sampling.summit(
        log_density, space.start, np.full(space.dimensions, 1.2)
    )
    found = importance_sampling.cover(log_density, start, root, effective, rest, rugged=True)
    curves = np.hstack([space.curves(each) for each in in_parts(found.points, size)])
    return found._replace(points=curves)
