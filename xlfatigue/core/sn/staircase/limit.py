"""A lower bound on fatigue strength from pass-or-fail tests, by the integrated probit likelihood.

The likelihood does not die away as the SD grows, so a bound needs an end to it. That end, and the
even weight up to it, are this project's own choice, made by simulating staircases.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial import legendre
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Bound
from xlfatigue.core.sn.staircase import outcomes
from xlfatigue.core.sn.staircase.probit_fit import fit_probit, overlap
from xlfatigue.core.sn.staircase.span import log_span

LEAST_TESTS, MOST_LEVELS, MOST_CONFIDENCE = 6, 1_000, 0.9999
_WIDEST_IN_SPANS, _WIDEST_IN_ESTIMATES = 1.5, 2.0
"""The SD is at most the larger of so many spans of the tested levels, and so many probit SDs."""
_NEGLIGIBLE = 20.0
"""A fall in log-likelihood past which nothing is left to integrate."""
_LEAST_VARIATION = 0.003
"""A known SD under this share of the stress was given as a share or a logarithm."""
_REFUTED = float(special.ndtri(0.995)) ** 2 / 2
"""The fall in log-likelihood that refutes a known SD, one-sided at 0.5%."""
_NODES, _WEIGHTS = legendre.leggauss(40)


@dataclass(frozen=True, eq=False)
class FatigueLimit:
    """The weight of each mean and SD of strength, or of ln(strength) if `lognormal`.

    Row j is for `sd[j]`. Along it, `below` sums the weight over even steps from `low` to `high`.
    """

    sd: Floats
    low: Floats
    high: Floats
    below: Floats
    lognormal: bool
    n: int
    runouts: int

    def bound(self, reliability: float, confidence: float) -> Bound:
        """The stress that this share of parts endures, at this confidence."""
        z = float(special.ndtri(checks.bounding_reliability(reliability)))
        if (
            not 1 - MOST_CONFIDENCE
            <= checks.probability("confidence", confidence)
            <= MOST_CONFIDENCE
        ):
            raise Refusal(
                f"confidence is {confidence:.12g}: give 0.0001 to {MOST_CONFIDENCE}",
                code="out_of_scope",
            )
        low, high = self.low - z * self.sd, self.high - z * self.sd
        least, most = float(low.min()), float(high.max())
        for _ in range(3):
            trials = np.linspace(least, most, 65)
            shares = self._share_under((trials[:, None] - low) / (high - low))
            at = int(np.clip(shares.searchsorted(1 - confidence), 1, trials.size - 1))
            least, most = trials[at - 1], trials[at]
        value = float(np.interp(1 - confidence, shares, trials))
        if self.lognormal:
            value = checks.power10("bound", value / math.log(10))
        elif value <= 0:
            raise Refusal(
                "the bound is not above 0: check sd, or ask for a lower reliability",
                code="out_of_scope",
            )
        model = "lognormal" if self.lognormal else "normal"
        return Bound(
            value, reliability, confidence, "lower", model, "integrated", self.n, self.runouts
        )

    def _share_under(self, along: Floats) -> Floats:
        last = self.below.shape[1] - 1
        place = np.clip(along, 0, 1) * last
        left, rows = np.minimum(place.astype(np.intp), last - 1), np.arange(self.sd.size)
        under, over = self.below[rows, left], self.below[rows, left + 1]
        return np.asarray((under + (place - left) * (over - under)).sum(axis=1))


def fatigue_limit(
    stress: ArrayLike,
    runout: ArrayLike,
    reliability: float,
    confidence: float,
    sd: float | None = None,
) -> Bound:
    """A lower bound on the fatigue strength at the life where the tests were stopped.

    Strength is lognormal, or normal if its `sd` is known.

    Args:
        stress: The nominal stress or load of each test, in any order.
        runout: True for each test that was stopped unbroken.
        reliability: The share of parts that must endure the stress, such as 0.9.
        confidence: One-sided, such as 0.95.
        sd: The SD of fatigue strength in the unit of `stress`, if it is known from other tests.
    """
    return weigh_tests(stress, runout, sd).bound(reliability, confidence)


def weigh_tests(stress: ArrayLike, runout: ArrayLike, sd: float | None = None) -> FatigueLimit:
    stresses, stopped = outcomes.both_outcomes(stress, runout)
    if sd is None or not outcomes.one_stress(stresses):
        outcomes.rising_outcomes(stresses, stopped)
    if np.unique(stresses).size > MOST_LEVELS:
        raise Refusal(
            f"there are over {MOST_LEVELS:,} different stresses: give the nominal levels",
            code="too_large",
        )
    if sd is None:
        tally = _Tally.of(np.log(stresses), stopped)
        sds, weights = tally.likely_sds(_widest_sd(stresses, stopped))
    else:
        _check_known_sd(stresses, stopped, sd)
        tally, sds, weights = _Tally.of(stresses, stopped), np.array([sd]), np.ones(1)
    low, high, _ = tally.likely_means(sds)
    height = tally.log_likelihood(np.linspace(low, high, 129 if sd is None else 2049, axis=1), sds)
    density = np.exp(height - height.max()) * (weights * (high - low))[:, None]
    below = np.cumsum(density, axis=1) - (density + density[:, :1]) / 2
    below /= below[:, -1].sum()
    if sd is not None:
        # Outcomes are coarse: with no margin, a 95% bound covers 92% for some places of the mean.
        low, high = low - sd / stresses.size, high - sd / stresses.size
    return FatigueLimit(sds, low, high, below, sd is None, stresses.size, int(stopped.sum()))


def _widest_sd(stresses: Floats, stopped: Flags) -> float:
    """Of ln(strength). Coarse pre-tests count as tests, but do not widen the span."""
    if stresses.size < LEAST_TESTS:
        raise Refusal(
            f"{stresses.size} tests say nothing of the scatter: give {LEAST_TESTS} or more, "
            "or give sd",
            code="too_few",
        )
    estimate = fit_probit(np.log(stresses), stopped).sd if overlap(stresses, stopped) else 0.0
    return max(_WIDEST_IN_SPANS * log_span(stresses, stopped), _WIDEST_IN_ESTIMATES * estimate)


def _check_known_sd(stresses: Floats, stopped: Flags, sd: float) -> None:
    if checks.positive("sd", sd) < _LEAST_VARIATION * stresses[~stopped].min():
        raise Refusal(
            f"sd is {sd:g}, less than any material's scatter at these stresses: "
            "give it in the unit of stress, not as a share or a logarithm"
        )
    if not overlap(stresses, stopped):
        return
    free = fit_probit(stresses, stopped)
    known = _Tally.of(stresses, stopped).likely_means(np.array([sd]))[2][0]
    if free.sd > sd and free.log_likelihood - known > _REFUTED:
        raise Refusal(
            f"the tests scatter more than sd = {sd:g} allows (their own is {free.sd:.3g}): "
            "give a larger sd",
            code="contradicted",
        )


@dataclass(frozen=True, eq=False)
class _Tally:
    """The count of each kind of test. `sign` is 1 for failures and -1 for run-outs."""

    x: Floats
    sign: Floats
    count: Floats

    @classmethod
    def of(cls, x: Floats, stopped: Flags) -> "_Tally":
        failed, failures = np.unique(x[~stopped], return_counts=True)
        endured, runouts = np.unique(x[stopped], return_counts=True)
        sign = np.repeat([1.0, -1.0], [failed.size, endured.size])
        return cls(np.append(failed, endured), sign, np.append(failures, runouts).astype(float))

    def log_likelihood(self, means: Floats, sds: Floats) -> Floats:
        z = (self.x - means[..., None]) * (self.sign / sds[:, None, None])
        return np.asarray(special.log_ndtr(z) @ self.count)

    def likely_means(self, sds: Floats) -> tuple[Floats, Floats, Floats]:
        """For each SD, the range of means that matters, and about the highest log-likelihood."""
        low, high, rows = self.x.min() - 7 * sds, self.x.max() + 7 * sds, np.arange(sds.size)
        for _ in range(40):
            means = np.linspace(low, high, 25, axis=1)
            height = self.log_likelihood(means, sds)
            first, last = _likely_part(height)
            low, high = means[rows, first], means[rows, last]
            if (last - first).min() >= 12:
                break
        return low, high, height.max(axis=1)

    def likely_sds(self, widest: float) -> tuple[Floats, Floats]:
        """Gauss's nodes and weights over the SDs that matter."""
        least, most = 0.0, widest
        for _ in range(40):
            sds = least + (most - least) * (_NODES + 1) / 2
            height = np.pad(self.likely_means(sds)[2], 1, constant_values=-np.inf)
            first, last = _likely_part(height)
            if last - first >= _NODES.size // 2:
                break
            least, most = np.concatenate([[least], sds, [most]])[[first, last]]
        return sds, _WEIGHTS


def _likely_part(height: Floats) -> tuple[np.ndarray, np.ndarray]:
    """Along the last axis, the places just outside of all that is not negligible."""
    likely, size = height >= height.max(axis=-1, keepdims=True) - _NEGLIGIBLE, height.shape[-1]
    first, last = likely.argmax(axis=-1), size - 1 - likely[..., ::-1].argmax(axis=-1)
    return np.maximum(first - 1, 0), np.minimum(last + 1, size - 1)
