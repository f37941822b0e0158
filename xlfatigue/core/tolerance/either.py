"""The safe life where it is not known whether lives are lognormal or Weibull, or either.

Each choice between two bounds is passed through gradually, on a logarithmic scale, so that one
more cycle on one specimen cannot move the answer far.
"""

import math
from dataclasses import replace

import numpy as np

from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Bound
from xlfatigue.core.sample import smooth_test
from xlfatigue.core.sample.counted import Counted
from xlfatigue.core.sample.earlier_scatter import Scatter
from xlfatigue.core.sample.fits import FAMILIES
from xlfatigue.core.tolerance.sample import Sample

RULED_OUT = 20
"""A distribution counts in full until its likelihood is this many times under the other's, the
odds of a 5% test."""
DROPPED = 60
"""From these odds on it does not count. Our own choice: wide enough for a gentle passage."""
BY_RANK = 0.01
"""Where both laws have a `fit_p` under this, the bound is by rank. The passage starts at 5%."""
NO_FIT = 0.002
"""Under this, lives too few for a rank get no bound. Sound samples very seldom are."""


class Either:
    """The lower of the two laws' bounds, without one that the lives rule out."""

    def __init__(self, rows: Counted, scatter: Scatter | None = None) -> None:
        self._rows = rows
        heights, self._fit_p = _weigh_laws(rows)
        behind = {law: max(heights.values()) - height for law, height in heights.items()}
        weights = {
            law: _passage(gap, math.log(DROPPED), math.log(RULED_OUT))
            for law, gap in behind.items()
        }
        laws = [law for law, weight in weights.items() if weight > 0]
        # The scatter is an SD of log life, so one check serves: the lognormal's, if it counts.
        self._samples = [
            (Sample.of(rows, law, scatter, is_checked=law != laws[0]), weights[law]) for law in laws
        ]

    def limit(
        self, reliability: float, confidence: float, side: str = "lower", method: str = "exact"
    ) -> Bound:
        share = _passage(math.log(self._fit_p), math.log(smooth_test.LEVEL), math.log(BY_RANK))
        by_rank = self._by_rank(reliability, confidence) if share else None
        if by_rank and share == 1:
            return by_rank
        bounds = [
            (sample.limit(reliability, confidence, side, method), weight)
            for sample, weight in self._samples
        ]
        lower, weight = min(bounds, key=lambda each: each[0].value)
        by_law = _between(max((bound for bound, _ in bounds), key=float), lower, weight)
        return _between(by_law, by_rank, share) if by_rank else by_law

    def _by_rank(self, reliability: float, confidence: float) -> Bound | None:
        try:
            return Sample.of(self._rows, "nonparametric").limit(reliability, confidence)
        except Refusal as refusal:
            if refusal.code != "too_few":
                raise
            if self._fit_p >= NO_FIT:
                return None
            raise Refusal(
                "these lives follow neither a lognormal nor a Weibull distribution, and are too "
                "few for a bound by rank: look for a few weak parts or unmarked run-outs, test "
                "more, or ask for a lower reliability",
                code="contradicted",
            ) from refusal


def _weigh_laws(rows: Counted) -> tuple[dict[str, float], float]:
    """Each law's highest log-likelihood, and the better of their tests of fit."""
    logs = np.log(rows.values)
    heights, best = dict.fromkeys(FAMILIES, 0.0), 1e-300
    for law, family in FAMILIES.items():
        try:
            fit = rows.fit(logs, family)
        except Refusal as refusal:
            if refusal.code not in ("no_scatter", "too_few"):
                raise
            return heights, 1.0  # an earlier scatter may still give a bound
        p = smooth_test.fit_p(rows, (logs - fit.location) / fit.sigma, family)
        heights[law], best = fit.log_likelihood, max(best, 1.0 if p is None else p)
    return heights, best


def _passage(value: float, start: float, end: float) -> float:
    """0 until `start`, 1 from `end` on, and a straight line between them."""
    return min(max((value - start) / (end - start), 0.0), 1.0)


def _between(first: Bound, second: Bound, share: float) -> Bound:
    """This share of the way from the first to the second, in log life."""
    if share == 1 or first is second:
        return second
    value = first.value ** (1 - share) * second.value**share
    return replace(second, value=value, model="either", method=f"{first.model} and {second.model}")
