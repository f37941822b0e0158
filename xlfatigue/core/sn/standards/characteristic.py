"""The characteristic strength of a welded detail, from tests on a line of fixed slope."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.results import Summary, Value
from xlfatigue.core.sample.earlier_scatter import EarlierScatter, Scatter
from xlfatigue.core.sn import line
from xlfatigue.core.sn.data import LN10, Specimens
from xlfatigue.core.sn.standards.caution import failures_caution
from xlfatigue.core.sn.standards.classes import (
    REFERENCE_CYCLES,
    Class,
    StandardCurve,
    class_at_or_below,
)
from xlfatigue.core.sn.standards.regression import SIGNIFICANT
from xlfatigue.core.tolerance.factors import exact_factor

_LEAST_FAILURES, _FEW_FAILURES = 3, 10
"""EN 1990's table of k starts at 3 tests, and the IIW asks for 10."""
_WIDE_SCATTER = 0.4
"""Of log10 life: about twice what is usual for welds."""
_LATEST_KNEE = math.log(1e7)
"""Of the rules' design curves."""


@dataclass(frozen=True)
class _Rule:
    """`factor` gives k for n failures and an SD on df. `classes` is the standard of the classes."""

    basis: str
    factor: Callable[[int, float], float]
    classes: str


def _student(df: float, share: float) -> float:
    return float(special.ndtri(share) if math.isinf(df) else special.stdtrit(df, share))


def _iiw_long(n: int, df: float) -> float:
    """The mean and the SD each at their own two-sided 75% limit."""
    widening = 1.0 if math.isinf(df) else math.sqrt(df / special.chdtri(df, 0.875))
    return _student(df, 0.875) / math.sqrt(n) + 1.645 * widening


_RULES = {
    "en1990": _Rule(
        "EN 1990 Annex D: 95% prediction bound, SD {known}",
        lambda n, df: _student(df, 0.95) * math.sqrt(1 + 1 / n),
        "en1993",
    ),
    "en1993": _Rule(
        "EN 1993-1-9: 95% survival at 75% confidence",
        lambda n, df: exact_factor(n, df, 0.95, 0.75),
        "en1993",
    ),
    "iiw": _Rule(
        "IIW, short form: 95% survival, k = 1.645(1 + 1/√n)",
        lambda n, df: 1.645 * (1 + 1 / math.sqrt(n)),
        "iiw",
    ),
    "iiw_long": _Rule("IIW, long form: 95% survival, 75% limits on mean and SD", _iiw_long, "iiw"),
    "dnv": _Rule(
        "DNV-RP-C203: 97.7% survival (2 SD) at 75% confidence",
        lambda n, df: exact_factor(n, df, float(special.ndtr(2)), 0.75),
        "dnv_air",
    ),
}
RULES = tuple(_RULES)


@dataclass(frozen=True)
class Characteristic(Summary):
    """Strengths are stress ranges at `at_cycles`. The class is always judged at 2 million."""

    strength: float
    mean_strength: float
    at_cycles: float
    detail_class: Class | None
    class_standard: str
    rule: str
    basis: str
    k: float
    log10_sd: float
    log10_c: float
    log10_c_mean: float
    slope: float
    free_slope: float | None
    slope_p: float | None
    n: int
    failures: int
    runouts: int
    note: str
    own_log10_sd: float | None = None
    """Of these tests alone. `log10_sd` is the one used, on `df` degrees of freedom."""
    df: float | None = None

    def rows(self) -> dict[str, Value]:
        return {label.removeprefix("detail_"): value for label, value in super().rows().items()}


def sn_characteristic(
    stress: ArrayLike,
    cycles: ArrayLike,
    slope: float,
    rule: str,
    runout: ArrayLike | None = None,
    at_cycles: float = REFERENCE_CYCLES,
    scatter: Scatter | None = None,
) -> Characteristic:
    """Each failure gives log C = log N + m*log(stress range), and the rule takes mean - k*s.

    Run-outs are left out, as the rules are for complete samples on the line above the knee.

    Args:
        stress: The stress range of each test. In MPa, for a class.
        cycles: The life of each test, or the life at which it was stopped.
        slope: The m of N = C/S^m, with either sign.
        rule: One of `RULES`.
        runout: True for each test that was stopped unbroken.
        at_cycles: The life at which the strengths are given.
        scatter: An SD of log10 life from earlier tests. It is pooled with these tests' own unless
            it is known, and then one failure is enough.
    """
    tests = Specimens.of(stress, cycles, runout)
    m, rule = _fixed_slope(slope), checks.option("rule", rule, RULES)
    if checks.finite("at_cycles", at_cycles) < 1000:
        raise Refusal(f"at_cycles is {at_cycles:g}: give a life of 1,000 or more, such as 2E6")
    failed, chosen = tests.subset(~tests.runout), _RULES[rule]
    earlier = None if scatter is None else EarlierScatter.of(scatter)
    if failed.n < (1 if earlier else _LEAST_FAILURES):
        least = "a failure" if earlier else f"at least {_LEAST_FAILURES} failures"
        raise Refusal(
            f"the rules need {least}, and these tests have {failed.n}: add failures, or check the "
            "run-out marks",
            code="too_few",
        )
    log10_c = (failed.log_life + m * failed.log_stress) / LN10
    mean = float(log10_c.mean())
    own_sd = math.sqrt(line.sum_of_squares(log10_c - mean) / max(failed.n - 1, 1))
    used = _scatter_used(own_sd, failed.n - 1, earlier)
    sd, k = used.sd, chosen.factor(failed.n, used.df)

    def strength(log10_constant: float, life: float) -> float:
        return checks.power10("strength", (log10_constant - math.log10(life)) / m)

    at_reference = strength(mean - k * sd, REFERENCE_CYCLES)
    found = class_at_or_below(chosen.classes, at_reference)
    free_slope, slope_p = _test_slope(failed, m)
    notes = [
        Finding("rule", f"Stress ranges, by the formula of rule {rule}."),
        *_slope_notes(failed.n, m, free_slope, slope_p),
        *failures_caution(tests, "the rule may be unsafe"),
        *_test_notes(tests, used, at_cycles),
        *_earlier_notes(earlier),
        *_class_notes(found, at_reference, m),
    ]
    return Characteristic(
        strength=strength(mean - k * sd, at_cycles),
        mean_strength=strength(mean, at_cycles),
        at_cycles=float(at_cycles),
        detail_class=found.detail_class if found else None,
        class_standard=chosen.classes,
        rule=rule,
        basis=chosen.basis.format(known="known" if used.is_known else "unknown"),
        k=k,
        log10_sd=sd,
        log10_c=mean - k * sd,
        log10_c_mean=mean,
        slope=-m,
        free_slope=free_slope,
        slope_p=slope_p,
        n=tests.n,
        failures=failed.n,
        runouts=tests.runouts,
        note=Note(notes),
        own_log10_sd=own_sd if failed.n > 1 else None,
        df=used.df,
    )


def _scatter_used(own_sd: float, own_df: int, earlier: EarlierScatter | None) -> EarlierScatter:
    if earlier:
        earlier.check(own_sd, own_df)
        return earlier.pooled(own_sd, own_df)
    if not own_sd:
        raise Refusal(
            "the lives lie exactly on a line of this slope: give the measured lives",
            code="no_scatter",
        )
    return EarlierScatter(own_sd, own_df)


def _fixed_slope(slope: float) -> float:
    if not 1 <= abs(checks.finite("slope", slope)) <= 50:
        raise Refusal(
            f"slope is {slope:g}: give the m of N = C/S^m, from 1 to 50 "
            "(for welds 3, or 5 in shear)"
        )
    return abs(float(slope))


def _test_slope(failed: Specimens, m: float) -> tuple[float | None, float | None]:
    """The failures' own slope, and the two-sided t test that it is -m."""
    if failed.failure_levels() < 2:
        return None, None
    if np.ptp(failed.log_stress) > np.ptp(failed.log_life) and np.ptp(failed.log_stress) > 1:
        raise Refusal(
            "the stresses differ more than the lives do: stress and cycles may be swapped, "
            "or a stress is in another unit"
        )
    if failed.n < 3:
        return None, None
    free = line.least_squares(failed.log_stress, failed.log_life, failed.n - 2)
    error = math.sqrt(free.covariance[1, 1])
    t = abs(free.slope + m) / error if error else math.inf
    return free.slope, 2 * float(special.stdtr(failed.n - 2, -t))


def _slope_notes(
    n: int, m: float, free_slope: float | None, slope_p: float | None
) -> list[Finding]:
    if free_slope is None or slope_p is None:
        why = "At one stress" if n > 2 else "With under 3 failures"
        return [Finding("slope_untested", f"{why}, the slope cannot be tested.")]
    if slope_p >= SIGNIFICANT:
        return []
    unsafe = "longer" if -free_slope < m else "shorter"
    return [
        Finding(
            "slope_rejected",
            f"The tests reject slope {m:g}: their own is {-free_slope:.3g}, so the line may be "
            f"unsafe at {unsafe} lives than were tested.",
        )
    ]


def _test_notes(tests: Specimens, used: EarlierScatter, at_cycles: float) -> list[Finding]:
    notes = []
    if tests.runouts:
        notes.append(Finding("runouts_left_out", f"Run-outs ({tests.runouts} here) are left out."))
    if used.df + 1 < _FEW_FAILURES:
        notes.append(
            Finding("few_failures", f"Only {tests.failures} failures: the scatter is uncertain.")
        )
    if used.sd > _WIDE_SCATTER:
        notes.append(
            Finding(
                "wide_scatter",
                "The scatter is wide for one detail: check that no series are mixed.",
            )
        )
    if late := np.count_nonzero(tests.log_life[~tests.runout] > _LATEST_KNEE):
        notes.append(
            Finding(
                "late_failures",
                f"Failures past 1E7 cycles ({late} here) are kept, but may lie under the knee.",
                count=int(late),
            )
        )
    if math.log(at_cycles) > _LATEST_KNEE:
        notes.append(Finding("past_knee", "The line is run on to at_cycles with no knee."))
    return notes


def _earlier_notes(earlier: EarlierScatter | None) -> list[Finding]:
    if earlier is None:
        return []
    how = "taken as known" if earlier.is_known else "pooled with these tests' own"
    words = f"An earlier SD of {earlier.sd:.3g} is {how}: the strength holds only if that SD does."
    return [Finding("earlier_scatter", words, log10_sd=earlier.sd)]


def _class_notes(found: StandardCurve | None, strength: float, m: float) -> list[Finding]:
    notes = []
    if found is None or strength > 1.25 * found.strength:
        where = "far above the highest" if found else "under the lowest"
        notes.append(
            Finding(
                "outside_classes",
                f"Classes are stress ranges in MPa, and this strength is {where}.",
            )
        )
    if found and (own := -found.model.slope) != m:
        notes.append(
            Finding(
                "class_slope",
                f"Classes like this have slope {own:g}, so it is shown at 2E6 cycles only.",
                slope=own,
            )
        )
    return notes
