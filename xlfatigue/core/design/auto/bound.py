"""The curves of `auto` weighed against the tests, and the bound that they give."""

import math
from functools import lru_cache, partial

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.curves.block import Block
from xlfatigue.core.design.auto.curves import FreeCurves, Percentile
from xlfatigue.core.design.auto.laws import LAWS, Law
from xlfatigue.core.design.auto.space import SIGMA_POWER, KneeSpace, SmoothSpace
from xlfatigue.core.design.earlier import integrable, likeliest_line, own_scatter
from xlfatigue.core.design.log_bound import (
    FARTHEST_STRENGTH,
    LogBound,
    check_confidence,
    check_terms,
    in_parts,
)
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.importance_sampling import (
    MOST_POINTS,
    WeightedSample,
    are_enough,
    checked_weights,
    find_mode,
    importance_sample,
    weighted_quantile,
)
from xlfatigue.core.numerics.roots import last_held
from xlfatigue.core.sample.earlier_scatter import LEVEL, EarlierScatter
from xlfatigue.core.sn.basquin import basquin_line
from xlfatigue.core.sn.data import LN10, Specimens
from xlfatigue.core.sn.line import NO_SCATTER, Line

LEAST_FAILURES = 5
"""One more than the level, slope, sag and scatter that the failures must fix."""
EFFECTIVE = 2_500
"""How many equally weighted curves the integral should be worth: about 2% in the life."""
_PART = 16_000
"""Curves times terms taken at once."""
_WIDEST = 1.2
"""A little wider than the priors, which have an SD of 1 in the coordinates of a space."""
_RETRY = 8
"""One integral in a thousand meets a narrow ridge late, and needs this many times the points."""


class AutoBound(LogBound):
    """The life that the curves holding the share `confidence` of the weight all exceed.

    `model` is a key of `LAWS`. `earlier` is the scatter at the middle of the tested stresses.
    """

    def __init__(
        self,
        tests: Specimens,
        effective: int = EFFECTIVE,
        model: str = "auto",
        earlier: EarlierScatter | None = None,
    ) -> None:
        line, law = _checked_line(tests, model), LAWS[model]
        self._model, self._effective, self._lowest = model, effective, float(tests.log_stress[0])
        self._span = float(tests.log_stress[-1]) - self._lowest
        if earlier:
            _check_earlier(tests, line, law, earlier, effective)
            earlier = integrable(earlier, law.kurtosis)
        curves, self._weights = _weighted_curves(tests, line, law, earlier, effective)
        self._has_knees = tests.runouts > 0
        self._percentile = lru_cache(1)(partial(Percentile, curves, _stop(tests), law=law))

    def __call__(self, log_stress: float, reliability: float, confidence: float) -> float:
        percentile, t = self._percentile(1 - reliability), (log_stress - self._lowest) / self._span
        at_most = self._bound(percentile.longest(t), confidence)
        return self._bound(percentile.at(t, at_most), confidence) if self._has_knees else at_most

    def under(self, block: Block, reliability: float, confidence: float) -> float:
        levels = (np.log(block.stress) - self._lowest) / self._span
        lives = self._percentile(1 - reliability).under(levels, block.counts)
        return self._bound(lives, confidence)

    def strength(
        self, log_life: float, reliability: float, confidence: float, tested: tuple[float, float]
    ) -> float:
        check_confidence(confidence, self._effective, self._model)
        outlast = partial(self._percentile(1 - reliability).outlast, log_life=log_life)
        rows, reach = np.arange(self._weights.size), FARTHEST_STRENGTH / self._span
        t = last_held(outlast, rows, self._weights, confidence, start=0, step=1 / 8, reach=reach)
        return self._lowest + t * self._span

    def _bound(self, lives: Floats, confidence: float) -> float:
        check_confidence(confidence, self._effective, self._model)
        return weighted_quantile(lives, self._weights, 1 - confidence)


def _checked_line(tests: Specimens, model: str) -> Line:
    line = basquin_line(tests)
    if tests.failures < LEAST_FAILURES:
        instead = ", or assume a straight line with basquin" if tests.failures > 2 else ""
        raise Refusal(
            f"{model} needs {LEAST_FAILURES} failures, and these tests have {tests.failures}: "
            f"add more{instead}",
            code="too_few",
        )
    if line.sigma < NO_SCATTER:
        raise Refusal(
            "the lives lie exactly on a line and show no scatter: add real tests", code="no_scatter"
        )
    return line


def _check_earlier(
    tests: Specimens, line: Line, law: Law, earlier: EarlierScatter, effective: int
) -> None:
    """Refuse it if the tests scatter more than it allows, about the line and about these curves.

    A bend or a wide end adds to the scatter about the line, and not to that at the middle.
    """
    if earlier.p_value(*own_scatter(tests, likeliest_line(tests))) >= LEVEL:
        return
    curves, weights = _weighted_curves(tests, line, law, None, effective)
    log_sigma, given = curves.log_sigma_at(0.5), integrable(earlier, law.kurtosis)
    weights = weights * np.exp(-SIGMA_POWER * log_sigma)
    weights /= weights.sum()
    as_wide = special.chdtr(given.df, given.df * (given.sd * np.exp(-log_sigma)) ** 2)
    own_sd = math.exp(weighted_quantile(log_sigma, weights, 0.5)) / LN10
    earlier.check(own_sd, tests.failures, p=float(weights @ as_wide))


def _stop(tests: Specimens) -> float:
    """The median ln N of the run-outs, up to which a knee is believed."""
    return float(np.median(tests.log_life[tests.runout])) if tests.runouts else 0.0


def _weighted_curves(
    tests: Specimens, line: Line, law: Law, earlier: EarlierScatter | None, effective: int
) -> tuple[FreeCurves, Floats]:
    """The smooth curves and, if there are run-outs, those with a knee, at even prior odds."""
    spaces = [SmoothSpace(tests, line, law, earlier)]
    if tests.runouts:
        spaces.append(KneeSpace(tests, line, law, earlier, _stop(tests)))
    for most_points in (MOST_POINTS, _RETRY * MOST_POINTS):
        parts: list[WeightedSample] = []
        for space in spaces:
            rest = parts[0].log_mass if parts else -math.inf
            parts.append(_sampled(space, effective, rest, most_points))
        shares = special.softmax([part.log_mass for part in parts])
        weights = np.concatenate([a * part.weights for a, part in zip(shares, parts, strict=True)])
        if are_enough(weights):
            break
    return FreeCurves(*np.hstack([part.points for part in parts])), checked_weights(weights)


def _sampled(space: SmoothSpace, effective: int, rest: float, most_points: int) -> WeightedSample:
    """With a column of `FreeCurves` in place of each point."""
    check_terms(space.terms)
    size = _PART // space.terms

    def log_density(points: Floats) -> Floats:
        return np.concatenate([space.log_density(each) for each in in_parts(points, size)])

    start, root = find_mode(log_density, space.start, np.full(space.dimensions, _WIDEST))
    found = importance_sample(
        log_density, start, root, effective, rest, has_ridges=True, most_points=most_points
    )
    curves = np.hstack([space.curves(each) for each in in_parts(found.points, size)])
    return found._replace(points=curves)
