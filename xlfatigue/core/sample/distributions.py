"""The distributions of one sample of lives or strengths, and what they predict."""

import math
from dataclasses import dataclass
from typing import ClassVar

from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal, Unreadable
from xlfatigue.core.results import Fit, Model

MOST_COUNTED = 10**12


@dataclass(frozen=True)
class Lognormal(Model):
    """log10 of the value is normal. The other fields describe its sample, for comparisons."""

    kind: ClassVar[str] = "lognormal"
    log10_mean: float
    log10_sd: float
    n: int | None = None
    runouts: int | None = None
    intervals: int | None = None
    """Failures known only to lie between two inspections."""

    def __post_init__(self) -> None:
        checks.finite("log10_mean", self.log10_mean)
        checks.not_negative("log10_sd", self.log10_sd)
        if self.n is not None:
            checks.whole("n", self.n, 1, MOST_COUNTED)
        if self.runouts is not None:
            checks.whole("runouts", self.runouts, 0, self.n or MOST_COUNTED)

    def log10_quantile(self, reliability: float) -> float:
        if reliability != 0.5:
            self._need_scatter()
        return self.log10_mean - float(special.ndtri(reliability)) * self.log10_sd

    def share_below(self, value: float) -> float:
        self._need_scatter()
        return float(special.ndtr((math.log10(value) - self.log10_mean) / self.log10_sd))

    def _need_scatter(self) -> None:
        if self.log10_sd == 0:
            raise Refusal(
                "log10_sd is 0, so the model predicts at reliability 0.5 only: give its scatter",
                code="no_scatter",
            )


@dataclass(frozen=True)
class Weibull(Model):
    """F(t) = 1 − exp(−((t − threshold)/scale)^shape); with no threshold, Ling and Li's (7)."""

    kind: ClassVar[str] = "weibull"
    unsupported = ("location", "gamma")
    shape: float
    scale: float
    threshold: float | None = None

    def __post_init__(self) -> None:
        checks.positive("shape", self.shape)
        checks.positive("scale", self.scale)
        checks.not_negative("threshold", self.threshold or 0)

    def log10_quantile(self, reliability: float) -> float:
        excess = math.log10(self.scale) + math.log10(-math.log(reliability)) / self.shape
        if not self.threshold:
            return excess
        low, high = sorted((excess, math.log10(self.threshold)))
        return high + math.log10(1 + 10 ** (low - high))

    def share_below(self, value: float) -> float:
        excess = value - (self.threshold or 0)
        if excess <= 0:
            return 0.0
        log_hazard = self.shape * (math.log(excess) - math.log(self.scale))
        return -math.expm1(-math.exp(min(log_hazard, 50.0)))  # already 1, and exp cannot overflow


Distribution = Lognormal | Weibull


def quantile(model: Distribution | Fit[Distribution], reliability: float) -> float:
    """The value that the share `reliability` exceeds: a best estimate, with no confidence.

    It is in the unit of the data that `model` was fitted to.
    """
    exponent = _distribution(model).log10_quantile(checks.probability("reliability", reliability))
    if exponent == math.inf:
        raise Refusal("the model's scatter is too large to calculate with: check its rows")
    return checks.power10("quantile", exponent)


def cdf(model: Distribution | Fit[Distribution], value: float) -> float:
    """The probability of a life or strength of at most `value`, in the unit of the model."""
    distribution = _distribution(model)
    return distribution.share_below(value) if checks.not_negative("value", value) else 0.0


def _distribution(model: Distribution | Fit[Distribution]) -> Distribution:
    found = model.model if isinstance(model, Fit) else model
    if not isinstance(found, Distribution):
        raise Unreadable("model must be a lognormal or Weibull model, or the fit of one")
    return found
