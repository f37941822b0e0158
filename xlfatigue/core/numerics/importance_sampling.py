"""Integration over a few parameters by adaptive importance sampling, with no random numbers.

Points come from an additive low-discrepancy sequence, shaped into Student t proposals. Each
proposal is fitted to the weighted points before it, and every point is weighted against the mixture
of all the proposals, so a region that an early one found is never lost (Cornuet, Marin, Mira and
Robert 2012). The effective size of a sample, 1/sum(weights^2), is the number of equally weighted
points that would be as accurate.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal

LogDensity = Callable[[Floats], Floats]
"""The logarithm of a density, up to a constant, at one point a row."""

MOST_POINTS = 16_384
"""This bounds the time taken. Nearly every integral reaches its effective size sooner."""
_BATCH = 256
"""Points are made, and kept for reuse, this many at a time."""
_T_DF = 4
"""A proposal's tails must be heavier than the density's, or a few weights would swamp the rest."""
_LEAST_FITTED = 30
"""At least this many points shape the next proposal: three for each of up to ten dimensions."""
_LEAST_EFFECTIVE = 300
"""Under this, fewer than 15 points would stand for the tail beyond a 95% bound."""
_LEAST_SHARE = 0.1
"""Of the effective size, for a light part of a mixture, which may yet hold the lowest lives."""
_DIFFERENCE = 0.02
"""The step of finite differences, in standard deviations of the density."""
_STEP_SIZES = np.append(2.0 ** np.arange(2, -12, -1), 0)
"""Multiples of Newton's step, all tried in one call."""


@dataclass(frozen=True, eq=False)
class _Proposal:
    centre: Floats
    root: Floats
    """The Cholesky factor of the scale matrix."""
    size: int

    def points(self, used: int) -> Floats:
        """The sequence goes on from the `used` points of earlier proposals."""
        firsts = range(used, used + self.size, _BATCH)
        standard = np.vstack([_batch(self.centre.size, first) for first in firsts])
        return self.centre + standard @ self.root.T

    def log_density(self, points: Floats) -> Floats:
        """Times the proposal's size."""
        standard = (points - self.centre) @ np.linalg.inv(self.root).T
        power = (_T_DF + self.centre.size) / 2
        shape = -power * np.log1p(np.einsum("ij,ij->i", standard, standard) / _T_DF)
        peak = math.lgamma(power) - math.lgamma(_T_DF / 2)
        peak -= self.centre.size / 2 * math.log(_T_DF * math.pi)
        return np.asarray(shape + peak + np.log(self.size) - np.log(np.diag(self.root)).sum())


@cache
def _batch(dimensions: int, first: int) -> Floats:
    """Student t points, from the sequence of steps by powers of the generalised golden ratio."""
    ratio = 2.0
    for _ in range(60):
        ratio = (1 + ratio) ** (1 / (dimensions + 2))
    steps = ratio ** -np.arange(1.0, dimensions + 2)
    even = (0.5 + np.outer(np.arange(first + 1, first + _BATCH + 1), steps)) % 1
    scale = np.sqrt(special.chdtri(_T_DF, even[:, :1]) / _T_DF)
    return np.asarray(special.ndtri(even[:, 1:]) / scale)


class WeightedSample(NamedTuple):
    """Points that stand for a density. The weights add up to 1."""

    points: Floats
    weights: Floats
    log_mass: float
    """The logarithm of the density's integral."""


def weighted_points(
    log_density: LogDensity, start: Floats, widths: Floats, effective: int
) -> tuple[Floats, Floats]:
    """Points and weights that stand for a density as well as `effective` draws from it would.

    `start` and `widths` say roughly where it lies, along each coordinate.
    """
    points, weights, _ = importance_sample(log_density, start, np.diag(widths), effective)
    return points, checked_weights(weights)


def importance_sample(
    log_density: LogDensity,
    start: Floats,
    root: Floats,
    effective: int,
    rest: float = -math.inf,
    *,
    has_ridges: bool = False,
    most_points: int = MOST_POINTS,
) -> WeightedSample:
    """As `weighted_points`, for one part of a mixture: check the weights of the whole.

    `root` is the Cholesky factor of a guess at the density's covariance. `rest` is the log mass of
    the other parts: the less this part weighs beside them, the fewer points it is given.
    Where the density `has_ridges` that no one proposal follows, the proposals are many and small,
    two in three go where the squares of the weights are largest, and up to three times
    `most_points` are taken while the sample is far short of `effective`.
    """
    proposal = _Proposal(start, root, _BATCH)
    proposals: list[_Proposal] = []
    points, target, mixture = np.empty((0, start.size)), np.empty(0), np.empty(0)
    while True:
        proposals.append(proposal)
        fresh = proposal.points(len(points))
        mixture = np.append(
            np.logaddexp(mixture, proposal.log_density(points)),
            _log_sum(np.array([each.log_density(fresh) for each in proposals])),
        )
        points, target = np.vstack([points, fresh]), np.append(target, log_density(fresh))
        log_weights = target - mixture
        weights = _normalised(log_weights)
        reached = 1 / float(weights @ weights)
        log_mass = float(_log_sum(log_weights))
        wanted = effective * max(float(special.expit(log_mass - rest)), _LEAST_SHARE)
        most = most_points * (3 if has_ridges and reached < wanted / 3 else 1)
        if reached >= wanted or len(points) >= most:
            break
        size = min(len(points) * min(wanted / reached - 1, 1), most - len(points))
        if has_ridges and len(proposals) > 2:
            size = min(size, len(points) / 3)
            log_weights = log_weights * (2 if len(proposals) % 3 else 1)
        proposal = _fit_proposal(points, log_weights, _BATCH * math.ceil(size / _BATCH))
    kept = weights > 1e-12
    return WeightedSample(points[kept], weights[kept], log_mass)


def find_mode(log_density: LogDensity, start: Floats, widths: Floats) -> tuple[Floats, Floats]:
    """A `start` and `root` for `importance_sample`, by Newton's method on finite differences.

    No direction is taken as wider than `widths`. A poor answer costs only points, not accuracy, so
    it stops once a step gains under 0.2 in log density.
    """
    size, point, root = start.size, start, np.diag(widths)
    axes, (first, second) = np.eye(size), np.triu_indices(size)
    stencil = np.vstack([np.zeros(size), -axes, axes, axes[first] + axes[second]])
    for _ in range(60):
        around = log_density(point + _DIFFERENCE * stencil @ root.T)
        if not np.isfinite(around).all():
            break
        here, behind, ahead, pairs = np.split(around, [1, 1 + size, 1 + 2 * size])
        curvature = np.zeros((size, size))
        curvature[second, first] = (ahead[first] + ahead[second] - pairs - here) / _DIFFERENCE**2
        precision, directions = np.linalg.eigh(curvature)
        directions = root @ directions
        precision = np.maximum(np.abs(precision), ((directions.T / widths) ** 2).sum(axis=1))
        covariance = directions / precision @ directions.T
        gradient = np.linalg.solve(root.T, (ahead - behind) / (2 * _DIFFERENCE))
        trials = point + np.outer(_STEP_SIZES, covariance @ gradient)
        reached = log_density(trials)
        point, root = trials[reached.argmax()], np.linalg.cholesky(covariance)
        if reached.max() < here[0] + 0.2:
            break
    return point, root


def are_enough(weights: Floats) -> bool:
    """Whether weights that add up to 1 are spread over enough points to read a bound from."""
    return float(weights @ weights) * _LEAST_EFFECTIVE <= 1


def checked_weights(weights: Floats) -> Floats:
    """Refuses an integral that rests on too few of its points."""
    if not are_enough(weights):
        raise _too_uncertain()
    return weights


def weighted_quantile(values: Floats, weights: Floats, share: float) -> float:
    """The highest of the values that has at most this share of the weight under it."""
    order = np.argsort(values)
    at = int(np.searchsorted(np.cumsum(weights[order]), share, side="right"))
    return float(values[order[min(at, order.size - 1)]])


def _log_sum(logs: Floats) -> Floats:
    highest = logs.max(axis=0)
    return np.asarray(highest + np.log(np.exp(logs - highest).sum(axis=0)))


def _fit_proposal(points: Floats, log_weights: Floats, size: int) -> _Proposal:
    ceiling = np.sort(log_weights)[-_LEAST_FITTED]
    clipped = _normalised(np.minimum(log_weights, ceiling))
    try:
        root = np.linalg.cholesky(np.cov(points.T, aweights=clipped))
    except np.linalg.LinAlgError as error:
        raise _too_uncertain() from error
    return _Proposal(clipped @ points, np.asarray(root, np.float64), size)


def _normalised(log_weights: Floats) -> Floats:
    if not np.isfinite(log_weights.max()):
        raise _too_uncertain()
    weights = np.exp(log_weights - log_weights.max())
    return np.asarray(weights / weights.sum())


def _too_uncertain() -> Refusal:
    return Refusal(
        "these tests leave this curve too uncertain for a bound: "
        "add failures, or use a simpler one",
        code="too_uncertain",
    )
