"""The three-parameter Weibull, by the profile likelihood of its threshold.

The likelihood has no highest point: it grows without end as the threshold nears the first failure
and the shape falls under 1. The estimate is a peak on the way there, which may not exist.
"""

import math
from dataclasses import dataclass

import numpy as np

from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding
from xlfatigue.core.numerics.likelihood import SMALLEST_EXTREME
from xlfatigue.core.numerics.roots import solve_rising
from xlfatigue.core.results import Fit
from xlfatigue.core.sample import smooth_test
from xlfatigue.core.sample.counted import Counted, fit_counted
from xlfatigue.core.sample.distributions import Weibull

METHOD = "three_parameter"
_STEP = 0.1
"""Of the search, in the logarithm of the gap between the threshold and the first failure."""
_NEAREST = 1e-10
"""The smallest gap tried, as a share of the first failure."""
_REGULAR_SHAPE = 2
"""Up to this shape the information on the threshold is infinite, and gives no standard error."""


@dataclass(frozen=True, eq=False)
class _Profile:
    """The best Weibull for one threshold. Run-outs short of the threshold say nothing."""

    model: Weibull
    excess: Floats
    failed: Floats
    hazard: Floats
    """Each row's count times its cumulative hazard."""
    log_likelihood: float

    @classmethod
    def at(cls, sample: Counted, first: float, log_gap: float) -> "_Profile":
        gap = first * math.exp(log_gap)
        kept = sample.values - first + gap > 0
        values, runout, count = sample.values[kept], sample.runout[kept], sample.count[kept]
        excess, failed = values - first + gap, count * ~runout
        fit = fit_counted(np.log(excess), runout, count, SMALLEST_EXTREME)
        return cls(
            Weibull(1 / fit.sigma, math.exp(fit.location), max(first - gap, 0.0)),
            excess,
            failed,
            count * np.exp((np.log(excess) - fit.location) / fit.sigma),
            fit.log_likelihood + float(failed @ np.log(values / excess)),
        )

    @property
    def slope(self) -> float:
        """Of the log-likelihood in the threshold, per unit of the scale."""
        shape = self.model.shape
        return float(
            (shape * self.hazard - (shape - 1) * self.failed) @ (self.model.scale / self.excess)
        )

    def standard_errors(self) -> dict[str, float | None]:
        """From the observed information on shape, ln(scale) and threshold/scale."""
        shape, scale, hazard, failed = self.model.shape, self.model.scale, self.hazard, self.failed
        if shape <= _REGULAR_SHAPE:
            return dict.fromkeys(("shape", "scale", "threshold"))
        ratio = self.excess / scale
        z_slopes = np.array([np.log(ratio), np.full(ratio.size, -shape), -shape / ratio])
        information = (z_slopes * hazard) @ z_slopes.T
        information[0, 0] += failed.sum() / shape**2
        information[[0, 2], [2, 0]] += (failed - hazard) @ (1 / ratio)
        information[2, 2] += (shape * (failed - hazard) - failed) @ ratio**-2
        if np.linalg.eigvalsh(information)[0] <= 0:
            return dict.fromkeys(("shape", "scale", "threshold"))
        errors = np.sqrt(np.linalg.inv(information).diagonal()) * [1, scale, scale]
        return dict(zip(("shape", "scale", "threshold"), errors.tolist(), strict=True))


def fit_threshold(sample: Counted) -> Fit[Weibull]:
    """The highest peak with a threshold between 0 and the first failure."""
    failures = np.unique(sample.values[~sample.runout])
    if failures.size < 3:
        raise Refusal(
            f"{METHOD} needs failures at 3 different values, and has {failures.size}: add failures",
            code="too_few",
        )
    first = float(failures[0])
    start = _Profile.at(sample, first, 0.0)
    peaks = _peaks(sample, first, start)
    if not peaks:
        why = (
            "it only rises as the threshold nears the first failure"
            if start.slope > 0
            else "it falls as the threshold rises from 0"
        )
        raise Refusal(
            f"the likelihood has no peak between a threshold of 0 and the first failure: {why}. "
            "These data give no threshold: use method mle",
            code="no_fit",
        )
    best = max(peaks, key=lambda peak: peak.log_likelihood)
    # Half the chi-squared tail, since a threshold of 0 is the edge of those allowed.
    gain = max(best.log_likelihood - start.log_likelihood, 0.0)
    threshold_p = math.erfc(math.sqrt(gain)) / 2
    notes = [
        Finding(
            "threshold_not_safe",
            "The threshold is not a safe life: it is an estimate that lies under the first failure "
            "by construction, and parts can fail before it. For design use XF_SAFE_LIFE.",
        )
    ]
    if threshold_p > 0.05:
        notes.append(Finding("two_parameters", "Two parameters fit about as well.", p=threshold_p))
    if best.model.shape <= _REGULAR_SHAPE:
        notes.append(Finding("no_standard_errors", "A shape under 2 has no standard errors."))
    # The test takes the threshold as given, which makes it slower to object.
    z = best.model.shape * np.log(best.excess / best.model.scale)
    past = Counted(best.excess, sample.runout[-z.size :], sample.count[-z.size :])
    notes += smooth_test.misfit(past, z, SMALLEST_EXTREME, "three-parameter Weibull")
    return Fit(
        best.model,
        METHOD,
        sample.n,
        sample.runouts,
        standard_errors=best.standard_errors(),
        log_likelihood=best.log_likelihood,
        notes=tuple(notes),
    )


def _peaks(sample: Counted, first: float, start: _Profile) -> list[_Profile]:
    def slope(log_gap: float) -> float:
        return _Profile.at(sample, first, log_gap).slope

    peaks, before = [], start
    for log_gap in np.arange(-_STEP, math.log(_NEAREST), -_STEP).tolist():
        if before.model.shape < 1:  # every term of the slope is then positive
            break
        here = _Profile.at(sample, first, log_gap)
        if before.slope > 0 >= here.slope:
            peaks.append(_Profile.at(sample, first, solve_rising(slope, log_gap, _STEP)))
        before = here
    return peaks
