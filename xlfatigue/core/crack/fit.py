"""The lognormal model pooled from the specimens' constants, and what its records say of it."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.crack import records
from xlfatigue.core.crack.comparison import Comparison, Stretches, compare
from xlfatigue.core.crack.constants import METHODS, fitted_records, line, sample_sd
from xlfatigue.core.crack.geometry import GeometryLike
from xlfatigue.core.crack.growth import CrackGrowth, growth_model
from xlfatigue.core.crack.records import History
from xlfatigue.core.crack.summary_error import with_errors
from xlfatigue.core.findings import Finding
from xlfatigue.core.results import Fit, Value
from xlfatigue.core.sample.goodness import goodness_of_fit


def fit_crack(
    specimen: Iterable[object],
    cycles: ArrayLike,
    size: ArrayLike,
    method: str = "secant",
    geometry: GeometryLike = None,
    width: float | None = None,
    smallest: float | None = None,
    largest: float | None = None,
) -> Fit[CrackGrowth]:
    """Fix n at the mean of the specimens' exponents, and take their refitted log10 D as normal.

    The law is fitted to the sizes from `smallest` to `largest`, and compared with all of them.

    Args:
        specimen: The specimen's name or number at each reading.
        cycles: The cycle count at each reading.
        size: The crack's length or depth at each reading, in any one unit.
        method: secant or polynomial rates, or life to take each D from the measured life.
        geometry: None, the name of a standard specimen, or rows of size and geometry factor.
        width: The width of a named specimen, in the unit of size.
        smallest: The least size that the law is fitted to.
        largest: The greatest size that the law is fitted to.
    """
    method = checks.option("method", method, METHODS)
    histories, each, law = fitted_records(
        specimen, cycles, size, method, geometry, width, smallest, largest
    )
    count, mean = len(histories), float(each.log10_d_refit.mean())
    sd, exponent_sd = sample_sd(each.log10_d_refit), sample_sd(each.exponent)
    model = growth_model(law.exponent, law.geometry, mean, sd, count)
    comparison = compare(histories, law, each.log10_d_refit)
    check = with_errors(comparison.summary, histories, law, each.log10_d_refit).rows()
    stretches, worst = comparison.stretches, comparison.worst

    slope, intercept, r = line(each.exponent, each.log10_d) if exponent_sd else (None,) * 3
    goodness = goodness_of_fit(each.log10_d_refit, "normal") if sd and count > 2 else None
    details: dict[str, Value] = {
        "readings": int(each.readings.sum()),
        "exponent_sd": exponent_sd,
        "free_log10_d_mean": float(each.log10_d.mean()),
        "free_log10_d_sd": sample_sd(each.log10_d),
        "line_intercept": intercept,
        "line_slope": slope,
        "line_r": r,
        "ks_p": goodness.ks_p if goodness else None,
        "shapiro_p": goodness.shapiro_p if goodness else None,
        "life_ratio": comparison.life_ratio,
        "paris_m": 2 * model.exponent,
        "worst_miss": float(stretches.ratio[worst]) - 1,
        "worst_from": float(stretches.initial[worst]),
        "worst_to": float(stretches.final[worst]),
        **check,
    }
    errors = {
        "exponent": exponent_sd and exponent_sd / math.sqrt(count),
        "log10_d_mean": sd and sd / math.sqrt(count),
        "log10_d_sd": sd and sd / math.sqrt(2 * (count - 1)),
    }
    tests = (goodness.ks_p, goodness.shapiro_p) if goodness else ()
    normal_p = min((p for p in tests if p is not None), default=1.0)
    notes = (*_on_records(model, histories), *_on_law(model, method, comparison, normal_p))
    log_likelihood = _log_likelihood(sd, count)
    return Fit(replace(model, **check), method, count, 0, errors, log_likelihood, details, notes)


def compare_crack(
    specimen: Iterable[object],
    cycles: ArrayLike,
    size: ArrayLike,
    method: str = "secant",
    geometry: GeometryLike = None,
    width: float | None = None,
    smallest: float | None = None,
    largest: float | None = None,
) -> Stretches:
    """The cycles that `fit_crack`'s law gives, beside those measured, along the range.

    The parameters are those of `fit_crack`.
    """
    histories, each, law = fitted_records(
        specimen, cycles, size, method, geometry, width, smallest, largest
    )
    return compare(histories, law, each.log10_d_refit).stretches


def _log_likelihood(sd: float | None, count: int) -> float | None:
    """Of the specimens' ln D, at the model's mean and SD."""
    if not sd:
        return None
    return -count * math.log(sd * math.log(10) * math.sqrt(2 * math.pi)) - (count - 1) / 2


def _on_records(model: CrackGrowth, histories: Sequence[History]) -> Iterator[Finding]:
    if merged := [history.name for history in histories if history.merged]:
        count = sum(history.merged for history in histories)
        yield Finding(
            "readings_averaged",
            f"{count} repeated or slightly smaller reading{'s were' if count > 1 else ' was'} "
            f"averaged with the one before, in {records.listed(merged)}. A wait at either end of a "
            "record is left out.",
            readings=count,
        )
    if not model.log10_d_sd:
        cause = "One specimen shows" if model.specimens == 1 else "These specimens show"
        yield Finding(
            "no_scatter", f"{cause} no scatter, so the model predicts at reliability 0.5 only."
        )
    if model.exponent <= 0:
        yield Finding(
            "growth_slows", "Growth does not speed up with size: check the columns and the loading."
        )


def _on_law(
    model: CrackGrowth, method: str, comparison: Comparison, normal_p: float
) -> Iterator[Finding]:
    """The figures of a miss are in the rows `worst_…` and `life_ratio`."""
    advice = " XF_CRACK_DESIGN bounds the measured cycles instead." if model.log10_d_sd else ""
    if comparison.misses:
        stretches, at = comparison.stretches, comparison.worst
        yield Finding(
            "law_misses",
            f"The law does not follow the records: from {stretches.initial[at]:.4g} to "
            f"{stretches.final[at]:.4g} it gives {stretches.ratio[at]:.3g} times the cycles "
            f"measured.{advice}",
        )
    elif comparison.scatters:
        yield Finding(
            "more_scatter", f"Parts of the range scatter more than the law allows.{advice}"
        )
    if comparison.biased and method != "life":
        yield Finding(
            "lives_biased",
            f"The model's lives are {comparison.life_ratio:.3g} times those measured: the readings "
            "are noisy or far apart (use method life), or the power law does not hold.",
        )
    if normal_p < 0.05:
        yield Finding(
            "not_normal",
            "log10 D does not look normal (p under 0.05), so trust far tails less.",
            p=normal_p,
        )
