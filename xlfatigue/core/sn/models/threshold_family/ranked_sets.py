"""Yan's ranked sets: set j takes the j-th shortest life of every level, and has its own curve.

The paper has equal counts and no run-outs. Beyond that:

- There are as many sets as the smallest level with a failure has tests. A larger level is read at
  the sets' own normal scores (Blom's), between its ranked log lives, so all its tests count.
- A run-out ranks at its stopping life. That entry, and any ranked after it, is only a least life,
  and counts in a set's sum of squares where the set's curve falls short of it.
- A run-out stopped before the first failure of its level, or far under the curve, says nothing
  of rank, and is not ranked.
"""

import math
from dataclasses import dataclass

import numpy as np
from scipy import special

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.curves import ThresholdFamily
from xlfatigue.core.curves.parameters import stress_power
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding
from xlfatigue.core.results import Columns, Fit
from xlfatigue.core.sn.advice import LineInstead
from xlfatigue.core.sn.basquin import line_before
from xlfatigue.core.sn.data import LN10, Specimens
from xlfatigue.core.sn.fixed_limit import MAX_TESTS, fit_limit
from xlfatigue.core.sn.line import NO_SCATTER
from xlfatigue.core.sn.model import Settings, needed_hardening
from xlfatigue.core.sn.models.threshold import YAN_SLOPE
from xlfatigue.core.sn.models.threshold_family.likelihood import family_log_likelihood
from xlfatigue.core.sn.report import report

MAX_SETS = 500


@dataclass(frozen=True, eq=False)
class RankedSets(Columns):
    """One row a set, the shortest lives first. A threshold of 0 has no logarithm."""

    set: tuple[int, ...]
    log10_c: tuple[float, ...]
    threshold: tuple[float, ...]
    log10_threshold: tuple[float | None, ...]


def fit_sets(tests: Specimens, power: float, method: str) -> RankedSets:
    line_before(tests, "threshold_family", levels=2, failures=4, most=MAX_TESTS)
    fits = [fit_limit(each, power, YAN_SLOPE, method) for each in _rank(tests)]
    return RankedSets(
        set=tuple(range(1, len(fits) + 1)),
        log10_c=tuple(fit.log10_a for fit in fits),
        threshold=tuple(fit.limit for fit in fits),
        log10_threshold=tuple(math.log10(fit.limit) if fit.limit else None for fit in fits),
    )


def _ranked_levels(tests: Specimens) -> list[Specimens]:
    return [
        level.subset(level.log_life >= level.log_life[~level.runout].min())
        if level.failures
        else level
        for level in tests.levels()
    ]


def _rank(tests: Specimens) -> list[Specimens]:
    levels = _ranked_levels(tests)
    smallest = min((level for level in levels if level.failures), key=lambda level: level.n)
    if smallest.n < 2:
        raise LineInstead(
            f"stress {smallest.stress[0]:g} has one life, and ranked sets need two or more at "
            "every level: give the tests of a level one stress, or use basquin",
            code="too_few",
        )
    if smallest.n > MAX_SETS:
        raise Refusal(
            f"there would be {smallest.n:,} ranked sets: give {MAX_SETS} at most", code="too_large"
        )
    lives, least = zip(*(_entries(level, smallest.n) for level in levels), strict=True)
    stress = np.array([level.stress[0] for level in levels])
    sets = [
        Specimens(stress, np.log(stress), log_life, runout)
        for log_life, runout in zip(np.transpose(lives), np.transpose(least), strict=True)
    ]
    if sets[-1].failures < 2:
        raise LineInstead(
            "ranked sets need two stress levels at which every specimen failed: use basquin",
            code="too_few",
        )
    return sets


def _entries(level: Specimens, sets: int) -> tuple[Floats, Flags]:
    """The level's log life in each set, and whether that is only a least life."""
    order = np.lexsort((level.runout, level.log_life))
    wanted, scores = _normal_scores(sets), _normal_scores(level.n)
    least = np.maximum.accumulate(level.runout[order]).astype(np.float64)
    return np.interp(wanted, scores, level.log_life[order]), np.interp(wanted, scores, least) > 1e-9


def _normal_scores(n: int) -> Floats:
    return np.asarray(special.ndtri((np.arange(1, n + 1) - 0.375) / (n + 0.25)))


def fit_family(tests: Specimens, settings: Settings) -> Fit[ThresholdFamily]:
    """Lognormal C and threshold from the sets' values, with SDs by n - 1 (Yan, section 3).

    The sets are not independent samples, so they give no standard errors.
    """
    method, hardening = settings.method, needed_hardening("threshold_family", settings)
    power = stress_power(hardening)
    sets = fit_sets(tests, power, method)
    if 0 in sets.threshold:
        raise LineInstead(
            f"ranked set {sets.threshold.index(0) + 1} has no threshold above 0, so thresholds "
            "cannot be lognormal: see XF_SN_SETS, and use basquin",
            code="no_fit",
        )
    log10_c, log10_threshold = np.array(sets.log10_c), np.log10(sets.threshold)
    c_sd, threshold_sd = (
        sd if (sd := float(logs.std(ddof=1))) > NO_SCATTER else 0.0
        for logs in (log10_c, log10_threshold)
    )
    curve = ThresholdFamily(
        float(log10_c.mean()), c_sd, float(log10_threshold.mean()), threshold_sd, hardening
    )
    count = len(sets.set)
    observed = None
    if count > 2 and c_sd and threshold_sd:
        observed = float(np.corrcoef(log10_c, log10_threshold)[0, 1])
    log_likelihood = None
    if c_sd:
        logs = [curve.log10_c_mean, c_sd, curve.log10_threshold_mean, threshold_sd]
        log_likelihood = float(family_log_likelihood(tests, power, LN10 * np.array([logs]))[0])
    errors = dict.fromkeys(
        ("log10_c_mean", "log10_c_sd", "log10_threshold_mean", "log10_threshold_sd")
    )
    details = {"sets": count, "observed_correlation": observed}
    notes = _notes(tests, count, observed)
    return report(curve, method, tests, errors, log_likelihood, details, notes)


def _notes(tests: Specimens, sets: int, correlation: float | None) -> list[str]:
    notes: list[str] = []
    if sets < 5:
        notes.append(
            Finding(
                "few_sets", f"Only {sets} ranked sets: the standard deviations are very uncertain."
            )
        )
    if any(level.n != sets for level in _ranked_levels(tests) if level.failures):
        notes.append(
            Finding(
                "unequal_counts",
                f"Levels have unequal counts, so the larger were read at {sets} even ranks.",
            )
        )
    if tests.runouts:
        notes.append(
            Finding(
                "least_lives", "Run-outs count as least lives, which understates the longest sets."
            )
        )
    if correlation is not None and correlation < 0.5:
        notes.append(
            Finding(
                "weak_correlation",
                f"The sets show a correlation of {correlation:.2f}, so pairing C and threshold "
                "in order (correlation 1) overstates the scatter.",
            )
        )
    return notes
