"""The likelihood of Pascual and Meeker's (1999) random fatigue-limit model, normal-normal.

ln N = intercept + slope*ln(S - limit) + sigma*e and ln(limit) = limit_mean + limit_sd*v, with e and
v standard normal. Each row of `curves` holds those five parameters in that order.

The integral over the limit is taken in u = ln(limit / (S - limit)), in which v is smooth near a
limit of 0 and e is smooth near a limit of S. Either scatter can be far the narrower, so each test
gets its own window: the u at which neither e nor v is negligibly far out.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.sn.data import Specimens

_LOG_ROOT_2PI = 0.5 * math.log(2 * math.pi)
_TINY = 1e-300


@dataclass(frozen=True)
class Rule:
    """A Gauss-Legendre rule over `reach` standard deviations each way."""

    nodes: int
    reach: float


PRECISE = Rule(56, 7.0)
QUICK = Rule(20, 4.5)


@cache
def _legendre(nodes: int) -> tuple[Floats, Floats]:
    at, weights = np.polynomial.legendre.leggauss(nodes)
    return (at + 1) / 2, weights / 2


class _Integrand:
    """e and v at the nodes of each curve and test: arrays of shape (curves, tests, nodes)."""

    def __init__(
        self, curves: Floats, log_stress: Floats, log_life: Floats, rule: Rule, *, survival: bool
    ) -> None:
        intercept, self.slope, self.sigma, limit_mean, self.limit_sd = curves.T[..., None, None]
        self.log_stress = log_stress[:, None]
        self._headroom = self.log_stress - limit_mean
        self._surplus = log_life[:, None] - intercept - self.slope * self.log_stress
        low, high = self._window(rule.reach, survival)
        at, weights = _legendre(rule.nodes)
        log_share, e, v = self._deviates(low)
        # As offsets from the window's start, which keep their digits however narrow a scatter is.
        offset = (high - low) * at
        drop = np.log1p(special.expit(low) * np.expm1(offset))
        self.log_share = log_share - drop
        self.e = e + self.slope / self.sigma * drop
        self.v = v + (offset - drop) / self.limit_sd
        self.v_start, self.v_end = v[..., 0], self._deviates(high)[2][..., 0]
        self.weights = (high - low) * weights / self.limit_sd
        """With exp(log_share), the dv of each node."""

    def _deviates(self, u: Floats) -> tuple[Floats, Floats, Floats]:
        """ln(1 - limit/S), e and v."""
        log_share = -np.log1p(np.exp(u))
        e = (self._surplus - self.slope * log_share) / self.sigma
        return log_share, e, (self._headroom + u + log_share) / self.limit_sd

    def _u_at_v(self, v: Floats | float) -> Floats:
        return -_log_expm1(self._headroom - self.limit_sd * v)

    def _u_at_e(self, e: Floats | float) -> Floats:
        return _log_expm1((self.sigma * e - self._surplus) / self.slope)

    def _window(self, reach: float, survival: bool) -> tuple[Floats, Floats]:
        """For an outlier the window widens, to hold the likeliest way for it to happen."""
        at_v, at_e = self._u_at_v(0.0), self._u_at_e(0.0)
        tries = np.concatenate([at_v, at_e, (at_v + at_e) / 2, np.zeros_like(at_v)], axis=-1)
        _, e, v = self._deviates(tries)
        if survival:
            e, v = np.maximum(e, 0), np.maximum(v, 0)
        radius = np.sqrt((e**2 + v**2).min(axis=-1, keepdims=True) + reach**2)
        high = np.minimum(self._u_at_v(radius), self._u_at_e(-radius))
        low = np.maximum(self._u_at_v(-radius), self._u_at_e(radius))
        return np.minimum(low, high), high

    def scores(self, by_e: Floats, by_v: Floats, total: Floats | float) -> Floats:
        """The gradient in the five parameters, from the nodes' pulls on e and on v."""
        sigma, limit_sd = self.sigma[..., 0], self.limit_sd[..., 0]
        on_e = by_e.sum(axis=-1) / sigma
        return np.array(
            [
                on_e,
                on_e * self.log_stress[:, 0] + (by_e * self.log_share).sum(axis=-1) / sigma,
                (by_e * self.e).sum(axis=-1) / sigma,
                by_v.sum(axis=-1) / limit_sd,
                ((by_v * self.v).sum(axis=-1) - total) / limit_sd,
            ]
        )


def _log_expm1(x: Floats) -> Floats:
    """ln(exp(x) - 1), held to the range of u that matters."""
    return np.asarray(np.log(np.expm1(np.clip(x, 1e-26, 60))))


def _log_density(
    curves: Floats, log_stress: Floats, log_life: Floats, rule: Rule, gradient: bool
) -> tuple[Floats, Floats | None]:
    nodes = _Integrand(curves, log_stress, log_life, rule, survival=False)
    exponent = nodes.log_share - (nodes.e**2 + nodes.v**2) / 2
    peak = exponent.max(axis=-1, keepdims=True)
    terms = nodes.weights * np.exp(exponent - peak)
    total = terms.sum(axis=-1, keepdims=True) + _TINY
    log_density = (np.log(total / nodes.sigma) + peak)[..., 0] - 2 * _LOG_ROOT_2PI
    if not gradient:
        return log_density, None
    terms /= total
    scores = nodes.scores(terms * nodes.e, terms * nodes.v, 1.0)
    scores[2] -= 1 / nodes.sigma[..., 0]
    return log_density, scores


def _log_survival(
    curves: Floats, log_stress: Floats, log_life: Floats, rule: Rule, gradient: bool
) -> tuple[Floats, Floats | None]:
    """A limit above the window means survival, and one below it means failure."""
    nodes = _Integrand(curves, log_stress, log_life, rule, survival=True)
    chance = nodes.weights * np.exp(nodes.log_share - nodes.v**2 / 2 - _LOG_ROOT_2PI)
    terms = chance * special.ndtr(-nodes.e)
    inside = terms.sum(axis=-1)
    survival = inside + special.ndtr(-nodes.v_end) + _TINY
    if not gradient:
        return np.log(survival), None
    scores = nodes.scores(chance * _normal_density(nodes.e), terms * nodes.v, inside)
    at_end = _normal_density(nodes.v_end) / nodes.limit_sd[..., 0]
    scores[3:] += at_end, at_end * nodes.v_end
    return np.log(survival), scores / survival


def _normal_density(z: Floats) -> Floats:
    return np.exp(-(z**2) / 2 - _LOG_ROOT_2PI)


def failure_share(
    curves: Floats, log_stress: float, log_life: float, rule: Rule = PRECISE
) -> Floats:
    """The share of each curve's specimens that has failed by this life."""
    nodes = _Integrand(curves, np.array([log_stress]), np.array([log_life]), rule, survival=False)
    chance = nodes.weights * np.exp(nodes.log_share) * _normal_density(nodes.v)
    inside = (chance * special.ndtr(nodes.e)).sum(axis=-1)
    return np.asarray(inside + special.ndtr(nodes.v_start))[:, 0]


class RandomLimitLikelihood:
    """Of ln(life), with the highest stress of a failure as the unit of stress."""

    def __init__(self, tests: Specimens) -> None:
        self.log_unit = float(tests.log_stress[~tests.runout][-1])
        rows = np.column_stack([tests.log_stress - self.log_unit, tests.log_life])
        self._kinds = [
            (terms, *np.unique(rows[chosen], axis=0, return_counts=True))
            for terms, chosen in ((_log_density, ~tests.runout), (_log_survival, tests.runout))
            if chosen.any()
        ]

    def __call__(self, curves: Floats, rule: Rule = PRECISE) -> Floats:
        return self._sum(curves, rule, gradient=False)[0]

    def with_gradient(self, curves: Floats) -> tuple[Floats, Floats]:
        return self._sum(curves, PRECISE, gradient=True)

    def _sum(self, curves: Floats, rule: Rule, *, gradient: bool) -> tuple[Floats, Floats]:
        heights, slopes = np.zeros(len(curves)), np.zeros(curves.shape)
        for terms, rows, counts in self._kinds:
            logs, scores = terms(curves, rows[:, 0], rows[:, 1], rule, gradient)
            heights += logs @ counts
            if scores is not None:
                slopes += (scores @ counts).T
        return heights, slopes
