"""Curves that all specimens share, but for a lognormal factor on life.

The factor is the same at every stress, so it comes out of a Miner sum, and life under any block is
lognormal with the curve's own scatter. A knee or a limit lies at one stress for every reliability.
"""

import math
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.curves import logs, parameters
from xlfatigue.core.curves.base import Curve
from xlfatigue.core.curves.block import Block
from xlfatigue.core.curves.lives import Lives, LognormalLives
from xlfatigue.core.errors import Refusal, Unreadable

_FEWEST_KNEE_CYCLES = 1_000
"""Knees lie at 1e5 cycles or more, and at stresses under this in MPa."""


@dataclass(frozen=True)
class _FixedShape(Curve):
    if TYPE_CHECKING:  # a field here would come first in every subclass's table

        @property
        def log10_sd(self) -> float | None: ...

    @abstractmethod
    def _log10_median(self, stress: Floats) -> Floats: ...

    @abstractmethod
    def _median_strength(self, log10_life: float) -> float: ...

    @property
    def _sd(self) -> float:
        return float(self.log10_sd or 0)

    @property
    def has_scatter(self) -> bool:
        return self._sd > 0

    def _check_limit(self, name: str, stress: float) -> None:
        if 0 < stress < 1e300:
            parameters.limit(name, stress, float(self._log10_median(np.array([2.0 * stress]))[0]))

    def _log10_lives(self, stress: Floats, z: float) -> Floats:
        return self._log10_median(stress) + self._sd * z

    def _stress_at(self, log10_life: float, z: float) -> float:
        return self._median_strength(log10_life - self._sd * z)

    def _lives_under(self, block: Block) -> Lives:
        damage = logs.log10_sum(np.log10(block.counts) - self._log10_median(block.stress))
        return LognormalLives(-damage, self._sd)


@dataclass(frozen=True)
class Basquin(_FixedShape):
    """N = A * S^slope (Sun, section 3.2), down to an optional knee.

    Under `knee_stress`, life is `infinite`, or follows Haibach's exponent 2k - 1 for k = -slope,
    or the slope given. The knee itself belongs to the upper line. Cycles under
    `cutoff_stress` do no damage, and those at it do. `knee_cycles`, the median life at the knee,
    may stand for `knee_stress`, or else must agree with it. In a table, the two together may stand
    for `log10_a`.
    """

    kind = "basquin"
    description = "a straight line with one scatter"
    family = "basquin"
    parameter_count = 3

    log10_a: float
    slope: float
    log10_sd: float | None = None
    knee_stress: float | None = None
    below_knee: float | str | None = None
    cutoff_stress: float | None = None
    knee_cycles: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        parameters.logarithm("log10_a", self.log10_a)
        parameters.line_slope(self.slope)
        parameters.scatter("log10_sd", self._sd)
        if self.knee_cycles:
            self._place_knee(checks.positive("knee_cycles", self.knee_cycles))
        if self.knee_stress is not None:
            checks.not_negative("knee_stress", self.knee_stress)
        elif self.below_knee:
            raise Unreadable('"below_knee" has no "knee_stress": add that row, or clear this one')
        if self.knee_stress and self._lower_slope > self.slope:
            raise Refusal(
                f"below_knee gives the slope {self._lower_slope:g}, so the curve would turn down "
                f"at the knee: give infinite, or a slope of {self.slope:g} or less"
            )
        if self.cutoff_stress is not None:
            checks.not_negative("cutoff_stress", self.cutoff_stress)
        for name in ("knee_stress", "cutoff_stress"):
            if stress := getattr(self, name):
                parameters.endured(name, stress, self.log10_a + self.slope * math.log10(stress))
        if self.knee_stress and (self.cutoff_stress or 0) > self.knee_stress:
            raise Refusal(
                f"cutoff_stress is {self.cutoff_stress:g}, above the knee: "
                f"give {self.knee_stress:g} or less, or swap it with knee_stress"
            )

    @classmethod
    def implied_rows(cls, given: Mapping[str, Any]) -> dict[str, float]:
        stress, cycles = given.get("knee_stress"), given.get("knee_cycles")
        if "log10_a" in given or "slope" not in given or not (stress and cycles):
            return {}
        parameters.line_slope(given["slope"])
        log10_stress = math.log10(checks.positive("knee_stress", stress))
        return {"log10_a": math.log10(_knee_life(cycles)) - given["slope"] * log10_stress}

    def _place_knee(self, cycles: float) -> None:
        stress = checks.power10("knee", (math.log10(cycles) - self.log10_a) / self.slope)
        if not self.knee_stress:
            _knee_life(cycles)
            object.__setattr__(self, "knee_stress", stress)
        elif not abs(self.knee_stress / stress - 1) <= 0.01:
            raise Refusal(
                f"knee_stress is {self.knee_stress:g}, but the line reaches knee_cycles at the "
                f"stress {stress:.4g}: correct one of them, or clear it"
            )

    @property
    def _lower_slope(self) -> float:
        if not self.below_knee:
            raise Unreadable(
                'the knee needs the row "below_knee": give infinite, haibach or a slope'
            )
        if not isinstance(self.below_knee, str):
            parameters.slope("below_knee", self.below_knee)
            return self.below_knee
        rule = checks.option("below_knee", self.below_knee, ("infinite", "haibach"))
        return 2 * self.slope + 1 if rule == "haibach" else -math.inf

    def _log10_median(self, stress: Floats) -> Floats:
        log10_life = self.log10_a + self.slope * np.log10(stress)
        if self.knee_stress:
            below = stress < self.knee_stress
            # A stress one bit under the knee has the knee's logarithm, and 0 * inf is no number.
            drop = np.minimum(np.log10(stress[below]) - math.log10(self.knee_stress), -1e-300)
            log10_life[below] += (self._lower_slope - self.slope) * drop
        if self.cutoff_stress:
            log10_life[stress < self.cutoff_stress] = math.inf
        return log10_life

    def _median_strength(self, log10_life: float) -> float:
        return max(self._uncut_strength(log10_life), float(self.cutoff_stress or 0))

    def _uncut_strength(self, log10_life: float) -> float:
        if self.knee_stress:
            log10_knee = math.log10(self.knee_stress)
            beyond = log10_life - (self.log10_a + self.slope * log10_knee)
            if beyond >= 0 and self._lower_slope == -math.inf:
                return float(self.knee_stress)
            if beyond >= 0:
                return checks.power10("strength", log10_knee + beyond / self._lower_slope)
        return checks.power10("strength", (log10_life - self.log10_a) / self.slope)


@dataclass(frozen=True)
class Threshold(_FixedShape):
    """N = C * (S^p - threshold^p)^-2 with p = 2/(1 + hardening): Yan's equation (1)."""

    kind = "threshold"
    description = "a curve that flattens to one threshold (Yan)"
    family = "threshold"
    parameter_count = 3
    bends = has_limit = needs_hardening = True

    log10_c: float
    threshold: float
    hardening: float
    log10_sd: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        parameters.logarithm("log10_c", self.log10_c)
        checks.not_negative("threshold", self.threshold)
        parameters.stress_power(self.hardening)
        parameters.scatter("log10_sd", self._sd)
        self._check_limit("threshold", self.threshold)

    def _log10_median(self, stress: Floats) -> Floats:
        power = parameters.stress_power(self.hardening)
        return self.log10_c - 2 * _log10_excess(stress, self.threshold, power)

    def _median_strength(self, log10_life: float) -> float:
        power = parameters.stress_power(self.hardening)
        return _stress_above(self.threshold, (self.log10_c - log10_life) / 2, power)


@dataclass(frozen=True)
class Stromeyer(_FixedShape):
    """N = A * (S - fatigue_limit)^slope."""

    kind = "stromeyer"
    description = "a curve that flattens to one fatigue limit (Stromeyer)"
    family = "stromeyer"
    parameter_count = 4
    bends = has_limit = True

    log10_a: float
    slope: float
    fatigue_limit: float
    log10_sd: float | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        parameters.logarithm("log10_a", self.log10_a)
        parameters.slope("slope", self.slope)
        checks.not_negative("fatigue_limit", self.fatigue_limit)
        parameters.scatter("log10_sd", self._sd)
        self._check_limit("fatigue_limit", self.fatigue_limit)

    def _log10_median(self, stress: Floats) -> Floats:
        return self.log10_a + self.slope * _log10_excess(stress, self.fatigue_limit, 1)

    def _median_strength(self, log10_life: float) -> float:
        return _stress_above(self.fatigue_limit, (log10_life - self.log10_a) / self.slope, 1)


def _knee_life(cycles: float) -> float:
    if checks.positive("knee_cycles", cycles) < _FEWEST_KNEE_CYCLES:
        raise Refusal(
            f"knee_cycles is {cycles:g}, which looks like a stress: "
            "give the life at the knee in cycles, or its stress as knee_stress"
        )
    return cycles


def _log10_excess(stress: Floats, limit: float, power: float) -> Floats:
    """log10(S^power - limit^power): minus infinity at or below the limit."""
    with np.errstate(divide="ignore"):
        return power * np.log10(stress) + np.log10(logs.shortfall(limit, stress, power))


def _stress_above(limit: float, log10_excess: float, power: float) -> float:
    log10_limit = math.log10(limit) if limit else -math.inf
    stress = checks.power10("strength", logs.stress_above(log10_limit, log10_excess, power))
    return max(stress, float(limit))  # rounding must not take it under the limit
