"""Lognormal and Weibull fits to one sample, with run-outs.

Log-likelihoods are those of ln(value), so they do not depend on units and the two can be compared.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding
from xlfatigue.core.numerics.likelihood import NORMAL, SMALLEST_EXTREME, LocationScaleFit
from xlfatigue.core.results import Fit
from xlfatigue.core.sample import linear_weights, smooth_test, threshold
from xlfatigue.core.sample.counted import Counted
from xlfatigue.core.sample.distributions import Lognormal, Weibull
from xlfatigue.core.sample.plotting_positions import plotting_positions

FAMILIES = {"lognormal": NORMAL, "weibull": SMALLEST_EXTREME}
"""The distribution of ln(value)."""
WEIBULL_METHODS = ("mle", "blue", "blie", "rank")
"""Those for two parameters."""
ALL_WEIBULL_METHODS = (*WEIBULL_METHODS, threshold.METHOD)
FEW_FAILURES = 10
"""With fewer, the estimated scatter has a standard error of more than a fifth of itself."""
MOST_RANKED = 1_000_000
"""The most specimens that method `rank` takes as counts."""
_LN10 = math.log(10)


@dataclass(frozen=True)
class Estimate:
    """The location and spread of ln(value), each with its standard error."""

    location: float
    spread: float
    location_se: float | None
    spread_se: float | None
    log_likelihood: float | None

    @classmethod
    def of(cls, fit: LocationScaleFit) -> "Estimate":
        location_se, spread_se = np.sqrt(fit.covariance.diagonal()).tolist()
        return cls(fit.location, fit.sigma, location_se, spread_se, fit.log_likelihood)

    def lognormal(
        self, method: str, n: int, runouts: int, notes: Sequence[str], intervals: int | None = None
    ) -> Fit[Lognormal]:
        model = Lognormal(self.location / _LN10, self.spread / _LN10, n, runouts, intervals)
        errors = {
            "log10_mean": _times(self.location_se, 1 / _LN10),
            "log10_sd": _times(self.spread_se, 1 / _LN10),
        }
        return Fit(model, method, n, runouts, errors, self.log_likelihood, notes=tuple(notes))

    def weibull(
        self, method: str, n: int, runouts: int, notes: Sequence[str], intervals: int | None = None
    ) -> Fit[Weibull]:
        model = Weibull(1 / self.spread, checks.power10("scale", self.location / _LN10))
        errors = {
            "shape": _times(self.spread_se, model.shape**2),
            "scale": _times(self.location_se, model.scale),
        }
        details = {} if intervals is None else {"intervals": intervals}
        return Fit(model, method, n, runouts, errors, self.log_likelihood, details, tuple(notes))


def fit_lognormal(
    data: ArrayLike, runout: ArrayLike | None = None, count: ArrayLike | None = None
) -> Fit[Lognormal]:
    """The mean and SD (n − 1) of log10(data), or their maximum-likelihood values with run-outs.

    `data` are lives or strengths in any one unit. `runout` flags the tests that ended unbroken, or
    is the life at which they were stopped. `count` says how many specimens each row stands for.
    """
    sample = Counted.read("data", data, runout, count)
    sample.need_failure()
    logs = np.log(sample.values)
    method = "mle" if sample.runouts else "moments"
    found = Estimate.of(sample.fit(logs, NORMAL)) if sample.runouts else _by_moments(sample, logs)
    likeliest = found.spread if sample.runouts else found.spread * math.sqrt(1 - 1 / sample.n)
    misfit = smooth_test.misfit(sample, (logs - found.location) / likeliest, NORMAL, "lognormal")
    return found.lognormal(method, sample.n, sample.runouts, [*misfit, *_notes(sample, method)])


def fit_weibull(
    data: ArrayLike,
    runout: ArrayLike | None = None,
    method: str = "mle",
    count: ArrayLike | None = None,
) -> Fit[Weibull]:
    """A Weibull, through ln(data) as equation (8) of Ling and Li.

    `mle`, `rank` and `three_parameter` take any run-outs. `blue` and `blie` take complete samples,
    and those whose remaining tests were all stopped at the last failure (Type II). `data`, `runout`
    and `count` are as in `fit_lognormal`, and the scale is in the unit of `data`.
    """
    method = checks.option("method", method, ALL_WEIBULL_METHODS)
    sample = Counted.read("data", data, runout, count)
    sample.need_failure()
    if method == threshold.METHOD:
        return threshold.fit_threshold(sample)
    logs = np.log(sample.values)
    if method == "mle":
        found = Estimate.of(sample.fit(logs, SMALLEST_EXTREME))
    elif method == "rank":
        each = sample.one_by_one(max(MOST_RANKED, sample.values.size), method)
        found = _by_ranks(np.log(each.values), each.runout)
    else:
        each = sample.one_by_one(linear_weights.MOST_SPECIMENS, method)
        found = _by_weights(np.log(each.values), each.runout, method)
    likeliest = found if method == "mle" else Estimate.of(sample.fit(logs, SMALLEST_EXTREME))
    z = (logs - likeliest.location) / likeliest.spread
    misfit = smooth_test.misfit(sample, z, SMALLEST_EXTREME, "Weibull")
    return found.weibull(method, sample.n, sample.runouts, [*misfit, *_notes(sample, method)])


def need_scatter(name: str, ordered: Floats) -> None:
    """Refuse sorted numbers that differ by rounding error at most."""
    low, high = float(ordered[0]), float(ordered[-1])
    if high - low <= 1e-11 * max(abs(low), abs(high)):
        raise Refusal(
            f"{name} are all equal, so there is no scatter: give values that differ",
            code="no_scatter",
        )


def _by_moments(sample: Counted, logs: Floats) -> Estimate:
    need_scatter("the values", logs)
    n, (mean, sd) = sample.n, sample.moments(logs)
    highest = -0.5 * n * (math.log(2 * math.pi * sd**2 * (n - 1) / n) + 1)
    return Estimate(mean, sd, sd / math.sqrt(n), sd / math.sqrt(2 * n - 2), highest)


def _by_ranks(logs: Floats, stopped: Flags) -> Estimate:
    """Least squares of ln(value) on the score of its median rank, since the value has the error."""
    failed, share = plotting_positions(logs, stopped, "median")
    _need_two_failures(failed, "rank")
    score = np.log(-np.log1p(-share))
    centred = score - score.mean()
    spread = float(centred @ (failed - failed.mean()) / (centred @ centred))
    location = float(failed.mean() - spread * score.mean())
    return Estimate(location, spread, None, None, _log_likelihood(logs, stopped, location, spread))


def _by_weights(logs: Floats, stopped: Flags, method: str) -> Estimate:
    failed = logs[~stopped]
    _need_two_failures(failed, method)
    if (np.abs(logs[stopped] - failed[-1]) > 1e-12).any():
        raise Refusal(
            f"{method} takes run-outs only if all were stopped at the life of the last failure "
            "(Type II): use method mle",
            code="unsupported",
        )
    best = linear_weights.best_unbiased if method == "blue" else linear_weights.best_invariant
    weights = best(logs.size, failed.size)
    above_first = failed - failed[0]
    location = float(failed[0] + weights.location @ above_first)
    spread = float(weights.spread @ above_first)
    return Estimate(
        location,
        spread,
        spread * math.sqrt(weights.location_error),
        spread * math.sqrt(weights.spread_error),
        _log_likelihood(logs, stopped, location, spread),
    )


def _need_two_failures(failed: Floats, method: str) -> None:
    if failed.size < 2:
        raise Refusal(
            f"{method} needs 2 failures or more, and has {failed.size}: add failures",
            code="too_few",
        )
    need_scatter("the failures", failed)


def _log_likelihood(logs: Floats, stopped: Flags, location: float, spread: float) -> float | None:
    """At a Weibull that is not the maximum. None where a far run-out is impossible under it."""
    z = (logs - location) / spread
    if z.max() > 600:
        return None
    return float((z[~stopped] - math.log(spread)).sum() - np.exp(z).sum())


def _times(error: float | None, factor: float) -> float | None:
    return None if error is None else error * factor


def _notes(sample: Counted, method: str) -> list[Finding]:
    failures, runouts = sample.failures, sample.runouts
    notes = []
    if sample.is_longest_repeated:
        sentence = "The largest value is repeated: if those tests were stopped, mark them."
        notes.append(Finding("longest_repeated", sentence))
    if runouts > failures:
        sentence = "Most tests are run-outs, so the median is extrapolated."
        notes.append(Finding("mostly_runouts", sentence))
    if failures < FEW_FAILURES:
        count = "1 failure" if failures == 1 else f"{failures} failures"
        bound = "XF_WEIBAYES" if failures == 1 else "XF_SAFE_LIFE"
        flaw = "tends to be too small" if method in ("mle", "blie") else "is uncertain"
        sentence = f"With {count} the scatter {flaw}: for design use {bound}."
        notes.append(Finding("few_failures", sentence))
    return notes
