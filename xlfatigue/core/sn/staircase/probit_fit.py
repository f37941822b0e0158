"""The probit likelihood of pass-or-fail tests: a test at x fails with chance Phi((x - mean)/sd)."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.numerics.interval_likelihood import fit_intervals
from xlfatigue.core.numerics.likelihood import NORMAL, normal_hazard
from xlfatigue.core.results import Summary
from xlfatigue.core.sn.staircase.outcomes import FEW_TESTS, REVERSED, rising_outcomes


@dataclass(frozen=True)
class Probit:
    mean: float
    sd: float
    log_likelihood: float


@dataclass(frozen=True)
class ProbitStrength(Summary):
    """The fatigue strength at the life where tests were stopped. `valid`: the tests fix `sd`."""

    mean: float
    sd: float
    valid: bool
    mean_se: float
    sd_se: float
    log_likelihood: float
    n: int
    failures: int
    runouts: int
    note: str


def probit(stress: ArrayLike, runout: ArrayLike) -> ProbitStrength:
    """The mean and SD of a normal fatigue strength by maximum likelihood, from any levels."""
    stresses, stopped = rising_outcomes(stress, runout)
    if not overlap(stresses, stopped):
        raise Refusal(
            "no run-out lies above a failure, so the likelihood puts the scatter at 0: "
            "add tests at the levels where the outcome changes",
            code="no_fit",
        )
    fit = fit_probit(stresses, stopped)
    mean_se, sd_se = _standard_errors(stresses, fit)
    faults = []
    if not stresses.min() <= fit.mean <= stresses.max():
        faults.append(
            Finding(
                "mean_outside", "The mean lies outside the tested stresses: add tests nearer to it."
            )
        )
    if fit.sd > np.ptp(stresses):
        faults.append(
            Finding(
                "sd_too_wide", "sd is wider than all the tested stresses, so they hardly fix it."
            )
        )
    notes = [*faults]
    if stresses.size < 2 * FEW_TESTS:
        notes.append(
            Finding(
                "few_tests",
                f"With {stresses.size} tests, sd is only a rough guide, and tends to be low.",
            )
        )
    return ProbitStrength(
        mean=fit.mean,
        sd=fit.sd,
        valid=not faults,
        mean_se=mean_se,
        sd_se=sd_se,
        log_likelihood=fit.log_likelihood,
        n=stresses.size,
        failures=int(np.count_nonzero(~stopped)),
        runouts=int(np.count_nonzero(stopped)),
        note=Note(notes),
    )


def overlap(x: Floats, runout: Flags) -> bool:
    """Whether a run-out lies above a failure. If none does, the likelihood is highest at sd = 0."""
    return bool(x[runout].max() - x[~runout].min() > 1e-9 * np.abs(x).max())


def _standard_errors(x: Floats, fit: Probit) -> list[float]:
    """Of the mean and the SD, from the expected information, as in R's glm."""
    z = (x - fit.mean) / fit.sd
    slopes = np.array([np.ones(x.size), z])
    information = (slopes * normal_hazard(z) * normal_hazard(-z)) @ slopes.T
    return [fit.sd * math.sqrt(each) for each in np.linalg.inv(information).diagonal()]


def fit_probit(x: Floats, runout: Flags, sd: float | None = None) -> Probit:
    """The maximum, over the mean alone if `sd` is given. Otherwise the outcomes must overlap."""
    sign = np.where(runout, -1.0, 1.0)
    if sd is not None:
        mean = _mean_given(sd, x, sign)
    elif x[~runout].mean() <= x[runout].mean() + 1e-10:
        raise Refusal(REVERSED)
    else:
        # A test shows only whether the specimen's strength lies under x or over it.
        low, high = np.where(runout, x, -np.inf), np.where(runout, np.inf, x)
        fit = fit_intervals(low, high, np.ones(x.size), NORMAL)
        mean, sd = fit.location, fit.sigma
    return Probit(mean, sd, float(special.log_ndtr(sign * (x - mean) / sd).sum()))


def _mean_given(sd: float, x: Floats, sign: Floats) -> float:
    """By halving: the likelihood's slope in the mean only falls."""
    low, high = float(x.min()) - 8 * sd, float(x.max()) + 8 * sd
    for _ in range(60):
        mean = (low + high) / 2
        low, high = (
            (low, mean) if sign @ normal_hazard(sign * (mean - x) / sd) > 0 else (mean, high)
        )
    return mean
