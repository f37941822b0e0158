"""Tests of whether a sample follows a distribution whose parameters it also estimates.

With run-outs only `smooth_test` applies. The others are for complete samples.
A fitted distribution lies closer to its own sample than the true one does, so the usual tables
pass almost anything. But on probability paper these are location-scale families, where the
statistics do not depend on the true parameters: one seeded simulation serves each sample size.
"""

import math
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.numerics.interval_likelihood import log_tails
from xlfatigue.core.numerics.likelihood import NORMAL, SMALLEST_EXTREME
from xlfatigue.core.results import Summary
from xlfatigue.core.sample import shapiro, smooth_test
from xlfatigue.core.sample.counted import Counted
from xlfatigue.core.sample.fits import FAMILIES, need_scatter
from xlfatigue.core.sample.probability_paper import DISTRIBUTIONS, probability_plot

SIMULATED_SAMPLES = 20_000
_LARGEST_SIMULATED = 100
"""Larger samples use this size's simulation, by which the scaled statistics have settled."""
_LITTLE_POWER = 20
"""With fewer failures, the tests seldom tell a lognormal from a Weibull."""
MOST_SPELT_OUT = 1_000_000
"""The most specimens, given as counts, that the tests for complete samples go through."""


@dataclass(frozen=True)
class Goodness(Summary):
    """A small p-value is evidence against the distribution. A large one does not prove it."""

    distribution: str
    n: int
    plot_r: float
    shapiro_w: float | None = None
    shapiro_p: float | None = None
    ad_statistic: float | None = None
    ad_p: float | None = None
    ks_statistic: float | None = None
    ks_p: float | None = None
    note: str = "none"
    fit_p: float | None = None
    failures: int | None = None


def goodness_of_fit(
    data: ArrayLike,
    distribution: str,
    runout: ArrayLike | None = None,
    count: ArrayLike | None = None,
) -> Goodness:
    """The correlation on probability paper, `fit_p`, and for a complete sample three more tests.

    `data` are lives or strengths in any one unit. `runout` flags the tests that ended unbroken, or
    is the life at which they were stopped. `count` says how many specimens each row stands for.
    """
    distribution = checks.option("distribution", distribution, DISTRIBUTIONS)
    in_logs, least = distribution != "normal", smooth_test.FEWEST_FAILURES
    rows = Counted.read("data", data, runout, count, least=least, above_zero=in_logs)
    if rows.failures < least:
        raise Refusal(
            f"a test of fit needs {least} failures, and these tests have {rows.failures}: add "
            "failures, or check the run-out marks",
            code="too_few",
        )
    is_spelt_out = rows.n <= max(MOST_SPELT_OUT, rows.values.size)
    each = rows.one_by_one(rows.n, "") if is_spelt_out else rows
    plot = probability_plot(each.values, distribution, each.runout, count=each.count)
    need_scatter("the failures", plot.value)
    found = Goodness(distribution, rows.n, float(np.corrcoef(plot.y_fit, plot.y)[0, 1]))
    if is_spelt_out and not rows.runouts:
        found = _with_complete_tests(found, plot.y_fit)
    y = np.log(rows.values) if in_logs else rows.values / np.abs(rows.values).max()
    family = FAMILIES.get(distribution, NORMAL)
    fit = rows.fit(y, family)
    fit_p = smooth_test.fit_p(rows, (y - fit.location) / fit.sigma, family)
    found = replace(found, fit_p=fit_p, failures=rows.failures)
    return replace(found, note=_note(found, plot.value))


def _with_complete_tests(found: Goodness, z: Floats) -> Goodness:
    """Shapiro-Wilk, Anderson-Darling and Kolmogorov-Smirnov, from the standardised values.

    Shapiro-Wilk tests normality, so a Weibull sample is first mapped through its fit to normal
    scores, and the p-value is then read from the simulation as the other two are.
    """
    n, weibull = z.size, found.distribution == "weibull"
    null = _simulate(min(n, _LARGEST_SIMULATED), weibull)
    log_below, log_above = _log_tails(z, weibull)
    ad, ks = float(_anderson_darling(log_below, log_above)), float(_kolmogorov_smirnov(log_below))
    ad_p, ks_p = _share_beyond(null.ad, ad), _share_beyond(null.ks, float(_scaled_ks(ks, n)))
    w = w_p = None
    if n <= shapiro.MOST_VALUES:
        statistic = shapiro.shapiro_w(_normal_scores(log_above) if weibull else z)
        w, w_p = float(statistic), float(shapiro.shapiro_p(statistic, n))
        if null.shapiro is not None:
            w_p = _share_beyond(null.shapiro, -w_p)
    return Goodness(found.distribution, n, found.plot_r, w, w_p, ad, ad_p, ks, ks_p)


def observed_significance(data: Floats, distribution: str) -> float | None:
    """CMH-17's OSL: the Anderson-Darling p-value by a formula for its tail. None under 4 values.

    1/OSL = 1 + exp(c0 + c1·ln A* + c2·A*), where A* is A² adjusted for the sample's size.
    """
    n, weibull = data.size, distribution == "weibull"
    if n < 4:
        return None
    a2 = float(_anderson_darling(*_log_tails(probability_plot(data, distribution).y_fit, weibull)))
    adjusted = a2 * (1 + 0.2 / math.sqrt(n) if weibull else 1 + 4 / n - 25 / n**2)
    c0, c1, c2 = (-0.10, 1.24, 4.48) if weibull else (-0.48, 0.78, 4.58)
    return float(special.expit(-(c0 + c1 * math.log(adjusted) + c2 * adjusted)))


def _log_tails(z: Floats, weibull: bool) -> tuple[Floats, Floats]:
    return log_tails(z, SMALLEST_EXTREME if weibull else NORMAL)


def _normal_scores(log_above: Floats) -> Floats:
    return np.asarray(-special.ndtri_exp(log_above))


def _anderson_darling(log_below: Floats, log_above: Floats) -> Floats:
    """A² = −n − Σ (2i − 1)·(ln F(i) + ln(1 − F(n + 1 − i))) / n."""
    n = log_below.shape[-1]
    odd = np.arange(1, 2 * n, 2) / n
    return np.asarray(-n - (log_below + log_above[..., ::-1]) @ odd)


def _kolmogorov_smirnov(log_below: Floats) -> Floats:
    """D, the widest gap between the sample's staircase and the fitted distribution."""
    n = log_below.shape[-1]
    from_midstep = np.abs(np.exp(log_below) - (np.arange(n) + 0.5) / n)
    return np.asarray(from_midstep.max(axis=-1) + 0.5 / n)


def _scaled_ks(d: Floats | float, n: int) -> Floats | float:
    """√n·D, without the leading term in its dependence on n."""
    return math.sqrt(n) * d + 1 / (6 * math.sqrt(n))


@dataclass(frozen=True, eq=False)
class _Null:
    """Statistics of samples that do follow the distribution, sorted with the worst fits last."""

    ad: Floats
    ks: Floats
    shapiro: Floats | None


@lru_cache(maxsize=64)
def _simulate(n: int, weibull: bool) -> _Null:
    # Only uniform draws: their stream is the one least likely to change between numpy versions.
    share = np.sort(np.random.default_rng(n).random((SIMULATED_SAMPLES, n)))
    y = np.log(-np.log1p(-share)) if weibull else special.ndtri(share)
    z = (y - y.mean(axis=1, keepdims=True)) / y.std(axis=1, ddof=1, keepdims=True)
    log_below, log_above = _log_tails(_refit_weibull(z) if weibull else z, weibull)
    nominal = None
    if weibull:
        nominal = np.sort(-shapiro.shapiro_p(shapiro.shapiro_w(_normal_scores(log_above)), n))
    return _Null(
        np.sort(_anderson_darling(log_below, log_above)),
        np.sort(_scaled_ks(_kolmogorov_smirnov(log_below), n)),
        nominal,
    )


def _refit_weibull(y: Floats) -> Floats:
    """Residuals from each row's own maximum-likelihood fit, for many rows of mean 0 and SD 1.

    The shape k solves Σ y·exp(k·y) / Σ exp(k·y) = 1/k, here by Newton's method.
    """
    shape = np.full((len(y), 1), math.pi / math.sqrt(6))
    for _ in range(50):
        weight = np.exp(shape * y)
        total = weight.sum(axis=1, keepdims=True)
        weight *= y
        mean = weight.sum(axis=1, keepdims=True) / total
        variance = (weight * y).sum(axis=1, keepdims=True) / total - mean**2
        step = (1 / shape - mean) / (variance + shape**-2)
        if np.abs(step).max() < 1e-7:
            return np.asarray(shape * y - np.log(total / y.shape[1]))
        shape += step
    raise ArithmeticError("the simulated Weibull fits did not converge")


def _share_beyond(null: Floats, statistic: float) -> float:
    """The sample counts among the simulated ones, so that no p-value is 0."""
    return (null.size - int(null.searchsorted(statistic)) + 1) / (null.size + 1)


def _note(found: Goodness, failed: Floats) -> Note:
    tests = {
        "Shapiro-Wilk": found.shapiro_p,
        "Anderson-Darling": found.ad_p,
        "Kolmogorov-Smirnov": found.ks_p,
        "the smooth test (fit_p)": found.fit_p,
    }
    level = f"{smooth_test.LEVEL:.0%} level"
    against = [name for name, p in tests.items() if p is not None and p < smooth_test.LEVEL]
    if against:
        notes = [Finding("rejected", f"Rejected at the {level} by {', '.join(against)}.")]
        if np.count_nonzero(failed[1:] == failed[:-1]) >= failed.size / 5:
            sentence = "Many values are tied: rounding or unmarked run-outs can cause this."
            notes.append(Finding("tied", sentence))
        return Note(notes)
    notes = [Finding("not_rejected", f"No test rejects it at the {level}.")]
    if found.failures and found.failures < _LITTLE_POWER:
        what = "values" if found.failures == found.n else "failures"
        sentence = f"With {found.failures} {what}, only a gross misfit would show."
        notes.append(Finding("little_power", sentence))
    return Note(notes)
