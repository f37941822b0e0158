"""Whether two series of S-N tests share one scatter, one slope and one line."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.results import Summary
from xlfatigue.core.sn import line
from xlfatigue.core.sn.data import LN10, Specimens, series_of, sn_points
from xlfatigue.core.sn.standards.caution import line_caution
from xlfatigue.core.sn.standards.regression import (
    SIGNIFICANT,
    LinearFit,
    f_test_p,
    nested_p,
    ratio_p,
    regress,
)


@dataclass(frozen=True)
class SeriesComparison(Summary):
    """Series a is the first one named. Ratios are a over b, between parallel lines."""

    scatter_p: float
    slope_p: float
    shift_p: float
    life_ratio: float
    strength_ratio: float
    life_ratio_low: float
    life_ratio_high: float
    scatter_p_adjusted: float
    slope_p_adjusted: float
    shift_p_adjusted: float
    common_slope: float
    series_a: str
    n_a: int
    log10_a_a: float
    slope_a: float
    log10_sd_a: float
    series_b: str
    n_b: int
    log10_a_b: float
    slope_b: float
    log10_sd_b: float
    method: str
    runouts: int
    note: str


def sn_compare(
    stress: ArrayLike, cycles: ArrayLike, group: Sequence[object], runout: ArrayLike | None = None
) -> SeriesComparison:
    """Tests of the two scatters, then of separate against parallel lines, then of one line.

    They are F tests, or likelihood ratios where there are run-outs. With few failures those run
    low, so the verdict is by the adjusted ones: F tests on the failures' degrees of freedom.

    Args:
        stress: The stress of each test, in any one measure and unit.
        cycles: The life of each test, or the life at which it was stopped.
        group: The name of each test's series: two in all. Case does not count.
        runout: True for each test that was stopped unbroken.
    """
    points = sn_points(stress, cycles, runout)
    (name_a, name_b), in_a = _two_series(group, points.stress)
    x, y, stopped = np.log(points.stress), np.log(points.cycles), points.runout > 0
    series = {
        name: Specimens.of(points.stress[rows], points.cycles[rows], stopped[rows])
        for name, rows in ((name_a, in_a), (name_b, ~in_a))
    }
    a, b = (_own_line(name, tests) for name, tests in series.items())
    is_a = in_a.astype(np.float64)
    single, parallel = regress(y, stopped, x), regress(y, stopped, x, is_a)
    separate = regress(y, stopped, x, is_a, is_a * x)
    adjusted = _scatter_p(a, b), f_test_p(parallel, separate), f_test_p(single, parallel)
    gain = a.log_likelihood + b.log_likelihood - separate.log_likelihood

    _, slope, shift = parallel.coefficients.tolist()
    line.check_falling(slope)
    notes = [*_verdict(*adjusted), Finding("ratios", f"Ratios are {name_a:.30} over {name_b:.30}.")]
    for side, (name, tests) in zip("ab", series.items(), strict=True):
        subject, code = f"The tests of {name:.30}", f"contradicted_{side}"
        notes += line_caution(tests, subject, "the comparison is rough", 2, code)
    failed_a, failed_b = x[in_a & ~stopped], x[~in_a & ~stopped]
    if failed_a.min() > failed_b.max() or failed_b.min() > failed_a.max():
        notes.append(
            Finding(
                "no_common_stress",
                "The series failed at no common stress, so the ratios are extrapolated.",
            )
        )
    if stopped.any():
        notes.append(
            Finding(
                "adjusted", "With run-outs, go by the adjusted p-values: the plain ones run low."
            )
        )
    return SeriesComparison(
        scatter_p=ratio_p(gain, 1) if stopped.any() else adjusted[0],
        slope_p=nested_p(parallel, separate),
        shift_p=nested_p(single, parallel),
        life_ratio=checks.power10("life ratio", shift / LN10),
        strength_ratio=checks.power10("strength ratio", -shift / slope / LN10),
        life_ratio_low=checks.power10("life ratio", (shift - parallel.half_width(2)) / LN10),
        life_ratio_high=checks.power10("life ratio", (shift + parallel.half_width(2)) / LN10),
        scatter_p_adjusted=adjusted[0],
        slope_p_adjusted=adjusted[1],
        shift_p_adjusted=adjusted[2],
        common_slope=slope,
        series_a=name_a,
        n_a=int(in_a.sum()),
        log10_a_a=float(a.coefficients[0]) / LN10,
        slope_a=float(a.coefficients[1]),
        log10_sd_a=a.sigma / LN10,
        series_b=name_b,
        n_b=int((~in_a).sum()),
        log10_a_b=float(b.coefficients[0]) / LN10,
        slope_b=float(b.coefficients[1]),
        log10_sd_b=b.sigma / LN10,
        method=parallel.method,
        runouts=int(stopped.sum()),
        note=Note(notes),
    )


def _two_series(group: Sequence[object], stress: Floats) -> tuple[list[str], Flags]:
    """The two names as first written, and which tests bear the first."""
    names, number = series_of(group, stress)
    if len(names) != 2:
        listed = ", ".join(f"{name:.20}" for name in names[:4]) + (", …" if names[4:] else "")
        raise Refusal(
            f"group names {len(names)} series ({listed}): give the tests of exactly two",
            code="too_few" if len(names) < 2 else "unsupported",
        )
    return names, number == 0


def _own_line(name: str, tests: Specimens) -> LinearFit:
    if tests.failures < 3 or tests.failure_levels() < 2:
        raise Refusal(
            f"series {name:.30} has no line of its own: give it 3 failures or more, at 2 stresses "
            "or more",
            code="too_few",
        )
    tests.require("basquin", levels=2, failures=3)
    return regress(tests.log_life, tests.runout, tests.log_stress)


def _scatter_p(a: LinearFit, b: LinearFit) -> float:
    """The two-sided F test of the two lines' variances."""
    f = (a.sigma / b.sigma) ** 2 * a.widening / b.widening
    tails = special.fdtr(a.freedom, b.freedom, f), special.fdtrc(a.freedom, b.freedom, f)
    return min(1.0, 2 * float(min(tails)))


def _verdict(scatter_p: float, slope_p: float, shift_p: float) -> list[Finding]:
    if slope_p < SIGNIFICANT:
        code = "slopes_differ"
        lines = "the slopes differ, so no one ratio holds at every stress: fit each series alone"
    elif shift_p < SIGNIFICANT:
        code, lines = "shifted", "one line lies above the other, so do not pool the series"
    else:
        code = "no_difference"
        lines = "neither slope nor position is shown to differ, which does not prove them alike"
    found = [Finding(code, f"At the {SIGNIFICANT:.0%} level {lines}.")]
    if scatter_p < SIGNIFICANT:
        words = "The scatter differs, so do not pool, and take the other p-values as rough."
        found.append(Finding("scatters_differ", words))
    return found
