"""Confidence bounds on a quantile of one sample that hold when it is small and censored.

The likelihood is integrated with a flat prior on the location and ln(sigma). For complete and
Type II samples that is the exact conditional bound: the noncentral t for normal data, and
Lawless's for Weibull. A sample stopped at a fixed life gets the correction of `_credit`.

Data are standardised by their maximum-likelihood fit. With tau = 1/sigma and g = location/sigma,
the quantile location + sigma*e lies above a limit when g > tau*limit - e. So the work is one sum
over a grid of ln(tau), of the chance of that given tau. Nothing is sampled.

An earlier scatter multiplies the prior by its likelihood, and a known one leaves one value of tau.
"""

import math
from collections.abc import Callable

import numpy as np
from scipy import special

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.interval_likelihood import log_tails
from xlfatigue.core.numerics.likelihood import NORMAL, Family, normal_hazard
from xlfatigue.core.numerics.roots import solve_rising
from xlfatigue.core.sample import hazards
from xlfatigue.core.sample.counted import Counted, fit_counted
from xlfatigue.core.sample.earlier_scatter import EarlierScatter
from xlfatigue.core.sample.pooled_fit import fit_pooled

MAX_RUNOUTS = 2_000
"""The most different run-outs for a normal bound, whose cost grows with their number."""
_LEAST_TAIL = 1e-6
_NEGLIGIBLE = 27.0
"""A drop in log density past which nothing counts."""
_HASTE = 10
"""With an earlier scatter, `_credit` reaches a whole failure this many times as soon. The bound
then rests on a count of failures alone, for which half a failure covered as little as 91%."""

Chance = Callable[[float, float], float]
"""The chance that the quantile at e (second) lies above a standardised limit (first)."""
TauGrid = Callable[[float], tuple[Floats, Floats]]
"""For the longest step in ln(tau) that will do: the nodes, and the log of the prior at each."""


class QuantilePosterior:
    """Bounds on the quantiles of y. The integration is done once, for all of them.

    `spread` is what earlier tests say of sigma. With it, y must be in rising order.
    """

    def __init__(
        self,
        y: Floats,
        runout: Flags,
        family: Family,
        count: Floats | None = None,
        spread: EarlierScatter | None = None,
    ) -> None:
        count = np.ones(y.size) if count is None else count
        failures = int(count @ ~runout)
        self._family, self._spread = family, spread
        # A crowd of early survivors walls off wide scatter, so sd understates the other tail.
        self._reach = 1 + math.log10(count.max()) / 10
        self._df = max(failures - 1, 0) + (spread.df if spread else 0)
        if spread:
            rows = Counted(y, runout, count)
            self._location, self._sigma = (
                fit_pooled(rows, y, family, spread) if failures else (float(y[-1]), spread.sd)
            )
            self._log_tau_sd = (2 * self._df) ** -0.5
        elif failures < 2:
            raise Refusal(
                f"a bound needs at least 2 failures, and these tests have {failures}: "
                "add failures, check the run-out marks, or give an earlier scatter",
                code="too_few",
            )
        else:
            fit = fit_counted(y, runout, count, family)
            self._location, self._sigma = fit.location, fit.sigma
            self._log_tau_sd = math.sqrt(fit.covariance[-1, -1]) / fit.sigma
        z = (y - self._location) / self._sigma
        if failures:
            integrate = _normal_chance if family is NORMAL else _extreme_chance
            credit = _credit(z, runout, count, family, _HASTE if spread else 1)
            self._chance = integrate(z, credit, count, self._tau_grid)
        else:
            self._chance = _survivors_chance(z, count, family, self._tau_grid)

    def lower(self, reliability: float, confidence: float) -> float:
        """The value that the share `reliability` exceeds, at this confidence."""
        return self._limit(self._family.exceeded_by(reliability), confidence)

    def upper(self, reliability: float, confidence: float) -> float:
        """The value that the share `reliability` stays under, at this confidence."""
        return self._limit(self._family.exceeded_by(1 - reliability), 1 - confidence)

    def share_above(self, limit: float, confidence: float) -> float:
        """The reliability whose lower bound is `limit`."""
        _check_confidence(confidence)
        z = (limit - self._location) / self._sigma
        e = solve_rising(lambda e: self._chance(z, e) - confidence, z, 1.0)
        return self._family.share_above(min(e, 40.0))

    def _limit(self, e: float, confidence: float) -> float:
        _check_confidence(confidence)
        z = solve_rising(lambda z: confidence - self._chance(z, e), e, 1.0)
        return self._location + self._sigma * z

    def _tau_grid(self, step: float) -> tuple[Floats, Floats]:
        """Nodes even in ln(tau), on which plain sums converge geometrically, and the log prior."""
        if self._spread and self._spread.is_known:
            return np.ones(1), np.zeros(1)
        sd = self._log_tau_sd
        step = min(step, 0.4 * sd, 0.15)
        low = _NEGLIGIBLE / self._df + 7 * sd
        high = self._reach * math.log1p(10 * sd + 40 * sd**2)
        tau = np.exp(step * np.arange(-math.ceil(low / step), math.ceil(high / step) + 1))
        if self._spread:
            return tau, self._spread.log_likelihood(self._sigma / tau)
        return tau, np.zeros(tau.size)


def _check_confidence(confidence: float) -> None:
    if not min(confidence, 1 - confidence) >= 0.999 * _LEAST_TAIL:
        raise Refusal(
            "this bound is computed for a confidence from 0.000001 to 0.999999: use one",
            code="out_of_scope",
        )


def _credit(z: Floats, runout: Flags, count: Floats, family: Family, haste: float) -> Floats:
    """The power to which a row's hazard enters the integral: 1 for each failure, 0 for run-outs.

    A test stopped between failures r and r + 1 tells more than one stopped at failure r, for which
    the flat prior is exact. Ignoring that makes bounds near the stopping life unsafe, and those far
    under it too low. So the prior takes the hazard at the longest run-out, to the power of the
    fitted chance that a failure was due since the last one. That chance averages about a half, as
    in the mid-p rule for counts, and a fixed half would make coverage jump with the sample size.
    """
    credit = np.where(runout, 0.0, count)
    last = z[~runout].max()
    later = z > last
    if later.any():
        log_survival = log_tails(np.append(z[later], last), family)[1]
        expected = count[later] @ (log_survival[-1] - log_survival[:-1])
        credit[z.argmax()] = -math.expm1(-haste * expected)
    return credit


def _weights(log_density: Floats) -> Floats:
    """Normalised weights, with tau on the first axis, checked to have died out at both ends."""
    weights = np.exp(log_density - log_density.max())
    weights /= weights.sum()
    if len(weights) > 1 and max(weights[0].sum(), weights[-1].sum()) > 1e-8:
        raise Refusal(
            "these data leave the scatter too uncertain for a bound: add failures",
            code="too_uncertain",
        )
    return np.asarray(weights)


def _survivors_chance(z: Floats, count: Floats, family: Family, tau_grid: TauGrid) -> Chance:
    """With no failure: the chance that a population with this quantile would have given one."""
    z, which = np.unique(z, return_inverse=True)
    count = np.bincount(which, count).astype(float)
    _check_runouts(z.size)
    tau, log_prior = tau_grid(0.02)
    weights = _weights(log_prior)

    def chance(limit: float, e: float) -> float:
        exposure = hazards.cumulative_hazard(np.outer(tau, z - limit) + e, family) @ count
        return float(weights @ -np.expm1(-exposure))

    return chance


def _check_runouts(different: int) -> None:
    if different > MAX_RUNOUTS:
        raise Refusal(
            f"a bound takes {MAX_RUNOUTS:,} different run-outs at most: round them",
            code="too_large",
        )


def _extreme_chance(z: Floats, failed: Floats, count: Floats, tau_grid: TauGrid) -> Chance:
    """Given tau, exp(-g) * sum(exp(tau*z)) is a gamma variable whose shape is the failure count."""
    failures = float(failed.sum())
    tau, log_prior = tau_grid(1 / (20 * math.sqrt(failures)))
    top = z.max()
    blocks = np.array_split(tau, 1 + tau.size * z.size // 1_000_000)
    sums = np.concatenate([np.exp(np.outer(block, z - top)) @ count for block in blocks])
    log_sum = tau * top + np.log(sums)
    log_density = (failures - 1) * np.log(tau) + tau * (z @ failed) - failures * log_sum
    weights = _weights(log_density + log_prior)

    def chance(limit: float, e: float) -> float:
        threshold = np.exp(np.minimum(log_sum + e - tau * limit, 700))
        return float(weights @ special.gammainc(failures, threshold))

    return chance


class _NormalLikelihood:
    """The log-likelihood in tau and g, where a residual is tau*z - g.

    Failures enter through their sums, and equal run-outs once with their count, so the usual test
    series costs little whatever its size.
    """

    def __init__(self, z: Floats, failed: Floats, count: Floats) -> None:
        self.failures, self._sum, self._squares = failed.sum(), failed @ z, failed @ z**2
        self._stopped, which = np.unique(z[failed < count], return_inverse=True)
        self._counts = np.bincount(which, (count - failed)[failed < count])
        _check_runouts(len(self._counts))

    def log_density(self, tau: Floats, g: Floats) -> Floats:
        """Up to a constant, in ln(tau) and g."""
        squares = tau**2 * self._squares - 2 * tau * g * self._sum + g**2 * self.failures
        total = (self.failures - 1) * np.log(tau) - squares / 2
        for z, count in zip(self._stopped, self._counts, strict=True):
            total += count * special.log_ndtr(g - tau * z)
        return np.asarray(total)

    def modes(self, tau: Floats) -> tuple[Floats, Floats]:
        """For each tau, the most likely g and its standard deviation."""
        g = np.zeros(tau.size)
        for _ in range(100):
            residual = np.outer(tau, self._stopped) - g[:, None]
            hazard = normal_hazard(residual)
            gradient = tau * self._sum - g * self.failures + hazard @ self._counts
            curvature = self.failures + np.clip(hazard * (hazard - residual), 0, 1) @ self._counts
            g += gradient / curvature
            if (gradient**2 / curvature).max() < 1e-6:
                return g, curvature**-0.5
        raise Refusal(
            "the bound did not converge: check the data for a wrong value or unit", code="no_fit"
        )


def _normal_chance(z: Floats, failed: Floats, count: Floats, tau_grid: TauGrid) -> Chance:
    """Given tau, the density of g is tabulated around its mode."""
    likelihood = _NormalLikelihood(z, failed, count)
    tau, log_prior = tau_grid(float(likelihood.modes(np.ones(1))[1][0]) / 6)
    mode, sd = likelihood.modes(tau)
    peaks = likelihood.log_density(tau, mode) + log_prior
    kept = peaks > peaks.max() - _NEGLIGIBLE
    tau, log_prior, mode, sd = tau[kept], log_prior[kept], mode[kept], sd[kept]

    # Run-outs narrow the density on one side only. The other is as wide as the failures make it.
    step, reach = 0.4, min(7 / math.sqrt(likelihood.failures) / sd.min(), 25)
    nodes = step * np.arange(-math.ceil(reach / step), math.ceil(reach / step) + 1)
    g = mode[:, None] + np.outer(sd, nodes)
    weights = _weights(likelihood.log_density(tau[:, None], g) + (np.log(sd) + log_prior)[:, None])
    totals = weights.sum(axis=1)

    def chance(limit: float, e: float) -> float:
        threshold = (tau * limit - e - mode) / sd
        inside = np.abs(threshold) < nodes[-1]
        # The sine integral gives the area of the band-limited curve through the nodes.
        phase = math.pi / step * (nodes - threshold[inside, None])
        partial = weights[inside] * (0.5 + special.sici(phase)[0] / math.pi)
        return float(totals[~inside & (threshold < 0)].sum() + partial.sum())

    return chance
