"""Whether two sets of lives come from one lognormal population, as in section 5 of Yan et al."""

import math
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal, Unreadable
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.numerics.likelihood import NORMAL, LocationScaleFit
from xlfatigue.core.results import Fit, Model, Summary
from xlfatigue.core.sample.counted import Counted
from xlfatigue.core.sample.distributions import Lognormal
from xlfatigue.core.sample.fits import need_scatter
from xlfatigue.core.sample.pooled_fit import equivalent_ratio
from xlfatigue.core.sample.two_groups import Shift, logrank_p

Lives = ArrayLike | Lognormal | Fit[Lognormal]
_LEVEL = 0.05
FEWEST_FAILURES = 5
"""In each group, from which the tests with run-outs keep their level in simulations."""


@dataclass(frozen=True, kw_only=True)
class Comparison(Summary):
    """Two-sided tests on log10 life. Ratios are a over b, and differences a minus b."""

    f_p: float | None = None
    t_p: float | None = None
    welch_p: float | None = None
    f_statistic: float | None = None
    t_statistic: float | None = None
    welch_statistic: float | None = None
    welch_df: float | None = None
    median_ratio: float | None = None
    n_a: int
    log10_mean_a: float | None = None
    log10_sd_a: float | None = None
    n_b: int
    log10_mean_b: float | None = None
    log10_sd_b: float | None = None
    note: str = "none"
    ratio_low: float | None = None
    """With `ratio_high`, the two-sided 95% interval of `median_ratio`, for one scatter."""
    ratio_high: float | None = None
    logrank_p: float | None = None
    failures_a: int
    failures_b: int


def compare(
    a: Lives,
    b: Lives,
    runout_a: ArrayLike | None = None,
    runout_b: ArrayLike | None = None,
    count_a: ArrayLike | None = None,
    count_b: ArrayLike | None = None,
) -> Comparison:
    """The F test of the variances, and the pooled and Welch t tests of the means.

    Each side is lives in one unit, with their run-outs and counts as in `safe_life`. Where neither
    has run-outs, a side may be a lognormal model with its `n` and an SD taken with n − 1.
    """
    first, second = _read("a", a, runout_a, count_a), _read("b", b, runout_b, count_b)
    censored = any(isinstance(each, Counted) and each.runouts for each in (first, second))
    if not (isinstance(first, Counted) and isinstance(second, Counted)):
        if censored:
            raise Refusal(
                "a comparison with run-outs needs the lives of both groups: give them, not a model",
                code="unsupported",
            )
        found = _complete(first, second)
        return replace(found, note=Note(_verdict(found)))
    found = _with_runouts(first, second) if censored else _complete(first, second)
    found = replace(found, logrank_p=logrank_p(first, second))
    notes = [*_verdict(found), *_cautions(first, second, censored)]
    return replace(found, note=Note(notes))


def _read(
    name: str, lives: Lives, runout: ArrayLike | None, count: ArrayLike | None
) -> Counted | Lognormal:
    given = lives.model if isinstance(lives, Fit) else lives
    if not isinstance(given, Model):
        return Counted.read(name, given, runout, count)
    if not isinstance(given, Lognormal):
        raise Unreadable(f"{name} is a {given.kind} model: give lives or a lognormal model")
    if (runout is not None and np.any(runout)) or count is not None:
        raise Refusal(f"{name} is a model, which takes no run-outs or counts: give its lives")
    if given.n is None or given.n < 2:
        raise Refusal(f'{name} needs a row "n" of 2 or more: give the number of specimens')
    if given.runouts or given.intervals:
        censoring = "run-outs" if given.runouts else "inspection intervals"
        raise Refusal(
            f"{name} was fitted with {censoring}, and a table holds too little to compare them: "
            f"give the lives themselves, with runout_{name}",
            code="unsupported",
        )
    checks.positive(f"in {name}, log10_sd", given.log10_sd)
    return given


def _describe(name: str, lives: Counted | Lognormal) -> tuple[int, float, float]:
    """The count, mean and SD of log10 life."""
    if isinstance(lives, Lognormal):
        return lives.n or 0, lives.log10_mean, lives.log10_sd
    logs = np.log10(lives.values)
    need_scatter(f"the values of {name}", logs)
    return lives.n, *lives.moments(logs)


def _complete(a: Counted | Lognormal, b: Counted | Lognormal) -> Comparison:
    (n_a, mean_a, sd_a), (n_b, mean_b, sd_b) = _describe("a", a), _describe("b", b)
    df_a, df_b = n_a - 1, n_b - 1
    f = checks.power10("ratio of the variances", 2 * (math.log10(sd_a) - math.log10(sd_b)))
    # In units of b's SD, the variances are f and 1.
    difference = (mean_a - mean_b) / sd_b
    error = math.sqrt((df_a * f + df_b) / (df_a + df_b) * (1 / n_a + 1 / n_b))
    reach = -float(special.stdtrit(df_a + df_b, _LEVEL / 2)) * error * sd_b
    variance = f / n_a + 1 / n_b
    welch = difference / math.sqrt(variance)
    welch_df = 1 / ((f / n_a / variance) ** 2 / df_a + (1 / n_b / variance) ** 2 / df_b)
    return Comparison(
        f_p=_f_p(f, df_a, df_b),
        t_p=_t_p(difference / error, df_a + df_b),
        welch_p=_t_p(welch, welch_df),
        f_statistic=f,
        t_statistic=difference / error,
        welch_statistic=welch,
        welch_df=welch_df,
        median_ratio=checks.power10("ratio of the medians", mean_a - mean_b),
        n_a=n_a,
        log10_mean_a=mean_a,
        log10_sd_a=sd_a,
        n_b=n_b,
        log10_mean_b=mean_b,
        log10_sd_b=sd_b,
        ratio_low=_ratio(mean_a - mean_b - reach),
        ratio_high=_ratio(mean_a - mean_b + reach),
        failures_a=n_a,
        failures_b=n_b,
    )


def _with_runouts(a: Counted, b: Counted) -> Comparison:
    """As much as the failures allow: the shift takes two in one group, and the scatters in both."""
    if not a.failures + b.failures:
        raise Refusal(
            "every test of both groups is a run-out, so they show no difference: test at a higher "
            "stress or for longer, or check the run-out marks",
            code="too_few",
        )
    fit_a, fit_b = _own_fit(a), _own_fit(b)
    found = Comparison(
        n_a=a.n,
        log10_mean_a=fit_a.location if fit_a else None,
        log10_sd_a=_sd(a, fit_a),
        n_b=b.n,
        log10_mean_b=fit_b.location if fit_b else None,
        log10_sd_b=_sd(b, fit_b),
        failures_a=a.failures,
        failures_b=b.failures,
    )
    if not (fit_a or fit_b):
        return found
    if not b.failures:
        shift = Shift(b, a)
        high = _ratio(-shift.limit(_LEVEL / 2))
        return replace(found, t_p=min(1, 2 * shift.p_above(0)), ratio_low=0.0, ratio_high=high)
    shift = Shift(a, b)
    p = shift.p_above(0)
    found = replace(found, ratio_low=_ratio(shift.limit(_LEVEL / 2)))
    if not a.failures:
        return replace(found, t_p=min(1, 2 * p), ratio_high=math.inf)
    found = replace(
        found,
        t_p=_t_p(shift.t(0), shift.df),
        t_statistic=shift.t(0),
        median_ratio=checks.power10("ratio of the medians", shift.likeliest),
        ratio_high=_ratio(shift.limit(1 - _LEVEL / 2)),
    )
    if not (fit_a and fit_b):
        return found
    gain = fit_a.log_likelihood + fit_b.log_likelihood - shift.fit.log_likelihood
    ratio = equivalent_ratio(gain, fit_a.sigma > fit_b.sigma, a.failures, b.failures)
    f = ratio * _unbiasing(a) / _unbiasing(b)
    return replace(found, f_statistic=f, f_p=_f_p(f, a.failures - 1, b.failures - 1))


def _own_fit(group: Counted) -> LocationScaleFit | None:
    """None unless it has two different failures."""
    if np.unique(group.values[~group.runout]).size < 2:
        return None
    return group.fit(np.log10(group.values), NORMAL)


def _sd(group: Counted, fit: LocationScaleFit | None) -> float | None:
    """As `fit_lognormal` gives it."""
    if fit is None:
        return None
    return fit.sigma if group.runouts else fit.sigma * math.sqrt(_unbiasing(group))


def _unbiasing(group: Counted) -> float:
    return group.failures / (group.failures - 1)


def _ratio(log10_ratio: float) -> float:
    return math.inf if log10_ratio > 300 else float(10.0**log10_ratio)


def _t_p(t: float, df: float) -> float:
    return 2 * float(special.stdtr(df, -abs(t)))


def _f_p(f: float, df_a: float, df_b: float) -> float:
    return min(1.0, 2 * float(min(special.fdtr(df_a, df_b, f), special.fdtrc(df_a, df_b, f))))


def _verdict(found: Comparison) -> list[Finding]:
    at = f"At the {_LEVEL:.0%} level"
    if found.t_p is None:
        sentence = "Neither group has two different failures, so there is only logrank_p."
        return [Finding("no_scatter", sentence)]
    differ = found.t_p < _LEVEL
    medians = "differ" if differ else "are not shown to differ"
    if not (found.failures_a and found.failures_b):
        group, row = ("b", "ratio_high") if found.failures_a else ("a", "ratio_low")
        sentence = (
            f"Group {group} has no failure, so the ratio has one limit only, {row}, which takes "
            f"its scatter to be that of the other group. {at} the medians {medians}."
        )
        return [Finding("no_failure", sentence)]
    if found.f_p is None:
        sentence = f"{at} the medians {medians}; one group has too few failures to show a scatter."
        return [Finding("scatter_untested", sentence)]
    if found.f_p < _LEVEL and found.welch_p is None:
        sentence = f"{at} the scatter differs, so t_p and the ratio, which assume one, may mislead."
        return [Finding("scatter_differs", sentence)]
    if found.f_p < _LEVEL and found.welch_p is not None:
        medians = "differ too" if found.welch_p < _LEVEL else "are not shown to differ"
        sentence = f"{at} the scatter differs, so read welch_p: the medians {medians}."
        return [Finding("scatter_differs", sentence)]
    if differ:
        sentence = f"{at} the medians differ; the scatter is not shown to differ."
        return [Finding("medians_differ", sentence)]
    sentence = f"{at} neither the medians nor the scatter are shown to differ."
    return [Finding("no_difference", sentence)]


def _cautions(a: Counted, b: Counted, censored: bool) -> list[Finding]:
    notes = []
    if censored and min(a.failures, b.failures) < FEWEST_FAILURES:
        sentence = f"With under {FEWEST_FAILURES} failures in a group, the p-values are rough."
        notes.append(Finding("few_failures", sentence))
    if a.is_longest_repeated or b.is_longest_repeated:
        sentence = "A group's longest life is repeated: if those tests were stopped, mark them."
        notes.append(Finding("longest_repeated", sentence))
    return notes
