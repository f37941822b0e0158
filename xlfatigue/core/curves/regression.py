"""Lines and parabolas of log life on log stress, with lognormal or Weibull scatter that may change.

A curve is a trend with a scatter: log10 N = trend(x) + scale(x)*e at x = log10 S. Past
`stress_from` and `stress_to` the trend runs on along its tangent, with the scatter of that end.
"""

import math
from abc import abstractmethod
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.curves import parameters
from xlfatigue.core.curves.base import Curve
from xlfatigue.core.curves.block import Block
from xlfatigue.core.curves.lives import Lives, LognormalLives, RankedLives, extreme_deviate
from xlfatigue.core.curves.logs import LN10, log10_sum
from xlfatigue.core.errors import NotAvailable, Refusal

_STEPS = np.linspace(0, 1, 513)
"""Four passes of this grid narrow a strength to 1e-11 of the tested range."""


@dataclass(frozen=True)
class RegressionCurve(Curve):
    """A specimen keeps its percentile at every stress.

    A parabola that turns within its range has no life past the turn, where life would rise with
    stress. A Weibull trend is the characteristic life, by which 63.2% have failed.
    """

    unsupported: ClassVar[tuple[str, ...]] = (
        *Curve.unsupported,
        *("slope", "linear", "log10_sd", "shape"),
    )

    @property
    @abstractmethod
    def _trend(self) -> tuple[float, float, float]:
        """The coefficients of 1, x and x^2."""

    @property
    @abstractmethod
    def _scales(self) -> tuple[float, float]:
        """Of log10 life, at the two ends."""

    @property
    def _ends(self) -> tuple[float, float]:
        return 0.0, 1.0  # any two serve a line with one scatter

    @property
    def has_scatter(self) -> bool:
        return self._scales[0] > 0

    @property
    def end_slopes(self) -> tuple[float, float]:
        (_, linear, curvature), (low, high) = self._trend, self._ends
        return linear + 2 * curvature * low, linear + 2 * curvature * high

    @property
    def turn(self) -> float | None:
        """The stress at which the trend is level, if that lies within its range."""
        _, linear, curvature = self._trend
        return None if max(self.end_slopes) < 0 else float(10 ** (-linear / (2 * curvature)))

    def _log10_lives(self, stress: Floats, z: float) -> Floats:
        turn = self.turn
        if turn and (stress > turn if self.end_slopes[0] < 0 else stress < turn).any():
            raise self._past_the_turn()
        return self._percentile(np.log10(stress), z)

    def _stress_at(self, log10_life: float, z: float) -> float:
        """The lowest such stress: where scatter grows fast, a far percentile can fold back."""
        ends, slopes = list(self._ends), self.end_slopes
        if turn := self.turn:
            ends[slopes[0] < 0] = math.log10(turn)
        for _ in range(4):
            x = ends[0] + (ends[1] - ends[0]) * _STEPS
            x[-1] = ends[1]
            margin = self._percentile(x, z) - log10_life
            at = int((margin <= 0).argmax())
            if at == 0:
                end = 0 if margin[0] <= 0 else -1
                if slopes[end] >= 0:
                    raise self._past_the_turn()
                return checks.power10("strength", float(x[end] - margin[end] / slopes[end]))
            ends = [x[at - 1], x[at]]
        share = margin[at - 1] / (margin[at - 1] - margin[at])
        return checks.power10("strength", float(ends[0] + share * (ends[1] - ends[0])))

    def _lives_under(self, block: Block) -> Lives:
        scale = self._scale_at(np.log10(block.stress))
        trend = self._log10_lives(block.stress, 0.0) - scale * self._deviate(0.0)
        if not self.has_scatter:
            return LognormalLives(-log10_sum(np.log10(block.counts) - trend), 0.0)
        return RankedLives(np.log10(block.counts) - trend, scale, self._deviate)

    def _deviate(self, z: float) -> float:
        return extreme_deviate(z) if self.is_weibull else z

    def _percentile(self, x: Floats, z: float) -> Floats:
        constant, linear, curvature = self._trend
        inside = np.clip(x, *self._ends)
        trend = constant + linear * x + curvature * inside * (2 * x - inside)
        return np.asarray(trend + self._scale_at(x) * self._deviate(z))

    def _scale_at(self, x: Floats) -> Floats:
        if not self.scatter_changes:
            return np.full(x.shape, self._scales[0])
        return np.exp(np.interp(x, self._ends, np.log(self._scales)))

    def _past_the_turn(self) -> NotAvailable:
        side = "above" if self.end_slopes[0] < 0 else "below"
        return NotAvailable(
            f"the parabola turns at the stress {self.turn:.4g}, and {side} it life would rise "
            "with stress: use another curve there"
        )


@dataclass(frozen=True)
class _Line(RegressionCurve):
    family = "basquin"

    log10_a: float
    slope: float

    def __post_init__(self) -> None:
        parameters.logarithm("log10_a", self.log10_a)
        parameters.line_slope(self.slope)
        super().__post_init__()

    @property
    def _trend(self) -> tuple[float, float, float]:
        return self.log10_a, self.slope, 0.0


@dataclass(frozen=True)
class _Ranged(RegressionCurve):
    stress_from: float
    stress_to: float

    def __post_init__(self) -> None:
        lowest = checks.positive("stress_from", self.stress_from)
        if not checks.finite("stress_to", self.stress_to) > lowest * (1 + 1e-9):
            raise Refusal(
                f"stress_to is {self.stress_to:g}: give the highest tested stress, "
                f"above stress_from ({lowest:g})"
            )
        super().__post_init__()

    @property
    def _ends(self) -> tuple[float, float]:
        return math.log10(self.stress_from), math.log10(self.stress_to)


@dataclass(frozen=True)
class _Parabola(RegressionCurve):
    """log10_a + linear*x + curvature*x^2."""

    family = "quadratic"
    bends = True

    log10_a: float
    linear: float
    curvature: float

    def __post_init__(self) -> None:
        for name in ("log10_a", "linear", "curvature"):
            parameters.between(name, getattr(self, name), -1e6, 1e6, "a term of log10 life")
        if sum(self.end_slopes) >= 0:
            raise Refusal(
                "life does not fall from stress_from to stress_to: check linear and curvature, "
                "which multiply log10 S and its square, and the unit of stress"
            )
        super().__post_init__()

    @property
    def _trend(self) -> tuple[float, float, float]:
        return self.log10_a, self.linear, self.curvature


@dataclass(frozen=True)
class _Weibull(RegressionCurve):
    is_weibull = True

    shape: float

    def __post_init__(self) -> None:
        parameters.weibull_shape("shape", self.shape)
        super().__post_init__()

    @property
    def _scales(self) -> tuple[float, float]:
        return 1 / (LN10 * self.shape), 1 / (LN10 * self.shape)


@dataclass(frozen=True)
class _Changing(_Ranged):
    """The logarithm of the scatter is straight in log stress."""

    scatter_changes = True

    log10_sd_from: float
    log10_sd_to: float

    def __post_init__(self) -> None:
        for name, sd in zip(("log10_sd_from", "log10_sd_to"), self._scales, strict=True):
            parameters.scatter(name, checks.positive(name, sd))
        super().__post_init__()

    @property
    def _scales(self) -> tuple[float, float]:
        return self.log10_sd_from, self.log10_sd_to


@dataclass(frozen=True)
class _ChangingWeibull(_Ranged):
    scatter_changes = is_weibull = True

    shape_from: float
    shape_to: float

    def __post_init__(self) -> None:
        parameters.weibull_shape("shape_from", self.shape_from)
        parameters.weibull_shape("shape_to", self.shape_to)
        super().__post_init__()

    @property
    def _scales(self) -> tuple[float, float]:
        return 1 / (LN10 * self.shape_from), 1 / (LN10 * self.shape_to)


@dataclass(frozen=True)
class BasquinWeibull(_Weibull, _Line):
    kind = "basquin+weibull"
    description = "a straight line with a Weibull tail"
    parameter_count = 3


@dataclass(frozen=True)
class BasquinChanging(_Changing, _Line):
    kind = "basquin+changing"
    description = "a straight line with scatter that changes"
    parameter_count = 4


@dataclass(frozen=True)
class BasquinWeibullChanging(_ChangingWeibull, _Line):
    kind = "basquin+weibull+changing"
    description = "a straight line with a Weibull tail and scatter that changes"
    parameter_count = 4


@dataclass(frozen=True)
class Quadratic(_Ranged, _Parabola):
    kind = "quadratic"
    description = "a parabola with one scatter"
    parameter_count = 4

    log10_sd: float | None = None

    def __post_init__(self) -> None:
        parameters.scatter("log10_sd", self._scales[0])
        super().__post_init__()

    @property
    def _scales(self) -> tuple[float, float]:
        return self.log10_sd or 0.0, self.log10_sd or 0.0


@dataclass(frozen=True)
class QuadraticWeibull(_Weibull, _Ranged, _Parabola):
    kind = "quadratic+weibull"
    description = "a parabola with a Weibull tail"
    parameter_count = 4


@dataclass(frozen=True)
class QuadraticChanging(_Changing, _Parabola):
    kind = "quadratic+changing"
    description = "a parabola with scatter that changes"
    parameter_count = 5


@dataclass(frozen=True)
class QuadraticWeibullChanging(_ChangingWeibull, _Parabola):
    kind = "quadratic+weibull+changing"
    description = "a parabola with a Weibull tail and scatter that changes"
    parameter_count = 5
