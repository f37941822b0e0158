"""Crack size and life where log10 D is normal and the exponent is fixed. Each crack keeps its D."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.crack.geometry import (
    SPECIMENS,
    Geometry,
    GeometryLike,
    Specimen,
    Tabulated,
    as_geometry,
    constant_factor,
)
from xlfatigue.core.crack.law import LN10, MAX_EXPONENT, Law
from xlfatigue.core.crack.record_summary import RecordSummary
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Fit, Model, Value
from xlfatigue.core.tolerance import factors


@dataclass(frozen=True)
class CrackGrowth(Model):
    """`specimens` is the number behind the mean and SD, which a life with confidence needs.

    `geometry` names a specimen of this `width`. Anything else there, with no width, is a remark:
    D already holds a constant factor. The `check_` fields are a fit's `RecordSummary`.
    """

    kind: ClassVar[str] = "crack"
    unsupported: ClassVar[tuple[str, ...]] = ("size_1", "factor_1")

    exponent: float
    log10_d_mean: float
    log10_d_sd: float | None = None
    specimens: int | None = None
    geometry: str | float | None = None
    width: float | None = None
    check_passed: str | None = field(default=None, compare=False, repr=False)
    check_sizes: str | None = field(default=None, compare=False, repr=False)
    check_ratios: str | None = field(default=None, compare=False, repr=False)
    check_sds: str | None = field(default=None, compare=False, repr=False)
    check_correlation: float | None = field(default=None, compare=False, repr=False)
    check_slack: str | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        self.law  # noqa: B018 (it refuses a senseless exponent or geometry)
        checks.finite("log10_d_mean", self.log10_d_mean)
        if self.log10_d_sd is not None:
            checks.not_negative("log10_d_sd", self.log10_d_sd)
        if self.specimens is not None:
            checks.whole("specimens", self.specimens, 1, factors.MAX_N)

    def rows(self) -> dict[str, Value]:
        """The parameters. A fit lists the check further down."""
        return {k: v for k, v in super().rows().items() if k not in RecordSummary.LABELS}

    @cached_property
    def law(self) -> Law:
        named = checks.squash(str(self.geometry)) in SPECIMENS or self.width is not None
        return Law(self.exponent, as_geometry(self.geometry, self.width) if named else None)

    @cached_property
    def summary(self) -> RecordSummary | None:
        return RecordSummary.from_rows(
            {label: getattr(self, label) for label in RecordSummary.LABELS}
        )

    @property
    def scatter(self) -> float:
        if not self.log10_d_sd:
            raise Refusal(
                "the model has no scatter, so it predicts at reliability 0.5 only: give log10_d_sd",
                code="no_scatter",
            )
        return self.log10_d_sd

    def deviations(self, reliability: float, confidence: float | None = None) -> float:
        """How many SDs above its mean lies the log10 D that the share `reliability` stays under."""
        checks.probability("reliability", reliability)
        if confidence is None:
            return float(special.ndtri(reliability))
        if self.specimens is None or self.specimens < 2:
            raise Refusal(
                'a confidence needs the row "specimens", 2 or more, in the model', code="too_few"
            )
        return factors.tolerance_factor(self.specimens, reliability, confidence)

    def log10_d(self, reliability: float, confidence: float | None = None) -> float:
        """The growth constant that the share `reliability` stays under."""
        k = self.deviations(reliability, confidence)
        if k == 0 and confidence is None:
            return self.log10_d_mean
        return self.log10_d_mean + k * self.scatter

    def deviate(self, cycles: float, initial: float, size: ArrayLike) -> Floats:
        """The standard score of the D that grows `initial` to `size` in exactly `cycles`."""
        log10_d = self.law.log10_integral(initial, size) - math.log10(cycles)
        return (log10_d - self.log10_d_mean) / self.scatter

    def log_growth(self, cycles: float, initial: float, log10_d: ArrayLike) -> Floats:
        """ln(size / initial) after these cycles; inf if run away."""
        return self.law.log_growth(initial, np.asarray(log10_d) + math.log10(cycles))


@dataclass(frozen=True, kw_only=True)
class TabulatedGrowth(CrackGrowth):
    """Growth under a geometry factor that is listed by size."""

    kind: ClassVar[str] = "crack_table"
    unsupported: ClassVar[tuple[str, ...]] = ()

    size: tuple[float, ...]
    factor: tuple[float, ...]

    @cached_property
    def law(self) -> Law:
        if as_geometry(self.geometry, self.width):
            raise Refusal(f"the model {self.kind} lists its own factors: clear geometry and width")
        return Law(self.exponent, Tabulated(self.size, self.factor))


CrackModel = CrackGrowth | Fit[CrackGrowth]


def as_growth(model: CrackModel) -> CrackGrowth:
    return model.model if isinstance(model, Fit) else model


def growth_model(
    exponent: float,
    geometry: Geometry | None,
    mean: float,
    sd: float | None,
    specimens: int | None = None,
) -> CrackGrowth:
    """The kind of model that holds this geometry."""
    if isinstance(geometry, Tabulated):
        return TabulatedGrowth(
            exponent, mean, sd, specimens, size=geometry.sizes, factor=geometry.factors
        )
    if geometry:
        return CrackGrowth(exponent, mean, sd, specimens, geometry.name, geometry.width)
    return CrackGrowth(exponent, mean, sd, specimens)


def from_paris(
    c: float,
    m: float,
    stress_range: float,
    geometry: GeometryLike,
    log10_c_sd: float | None = None,
    width: float | None = None,
) -> CrackGrowth:
    """n = m/2 and D = C * (stress_range * sqrt(pi))^m. A constant factor goes into D as well.

    Args:
        c: The median Paris coefficient, for growth in the unit of size and K in stress *
            sqrt(size).
        m: The Paris exponent.
        stress_range: Maximum minus minimum stress.
        geometry: A constant factor, the name of a standard specimen, or rows of size and factor.
        log10_c_sd: The SD of log10 C. Without it the model gives medians only.
        width: The width of a named specimen, in the unit of size.
    """
    varying = as_geometry(geometry, width)
    log10_intensity = (
        math.log10(constant_factor(geometry))
        + math.log10(checks.positive("stress_range", stress_range))
        + math.log10(math.pi) / 2
    )
    check_paris(c, m)
    if log10_c_sd is not None:
        checks.not_negative("log10_c_sd", log10_c_sd)
    log10_d = math.log10(c) + m * log10_intensity
    return growth_model(m / 2, varying, log10_d, log10_c_sd)


def crack_life(
    model: CrackModel,
    initial: float,
    critical: float,
    reliability: float,
    confidence: float | None = None,
) -> float:
    """The cycles from `initial` to `critical` that the share `reliability` outlasts.

    With a confidence, a fitted model refuses a bound that its own records contradict.

    Args:
        model: From `fit_crack` or `from_paris`.
        initial: The initial size, in the unit of the records or the model.
        critical: The size at which the part fails, in the same unit.
        reliability: The share that survives, such as 0.99.
        confidence: One-sided confidence. Without it the model is taken as exact.
    """
    growth = as_growth(model)
    check_sizes(initial, critical)
    growth.law.check(initial=initial, critical=critical)
    integral = float(growth.law.log10_integral(initial, critical))
    life = checks.power10("life", integral - growth.log10_d(reliability, confidence))
    if confidence is not None and growth.summary:
        z, k = growth.deviations(reliability), growth.deviations(reliability, confidence)
        assert growth.specimens
        growth.summary.check_bound(
            growth.law, initial, critical, growth.scatter, growth.specimens, z, k
        )
    return life


def crack_life_cdf(model: CrackModel, cycles: float, initial: float, critical: float) -> float:
    """The probability of reaching `critical` within `cycles`: Zhang's (12).

    Args:
        model: From `fit_crack` or `from_paris`.
        cycles: The cycles since the crack had its initial size.
        initial: The initial size, in the unit of the records or the model.
        critical: The size at which the part fails, in the same unit.
    """
    growth = as_growth(model)
    check_sizes(initial, critical)
    growth.law.check(initial=initial, critical=critical)
    if checks.not_negative("cycles", cycles) == 0:
        return 0.0
    return float(special.ndtr(-growth.deviate(cycles, initial, critical)))


def crack_size(model: CrackModel, cycles: float, initial: float, reliability: float) -> float:
    """The size that the share `reliability` stays under.

    It is infinite once that crack has run away, or has cut a standard specimen in two.

    Args:
        model: From `fit_crack` or `from_paris`.
        cycles: The cycles since the crack had its initial size.
        initial: The initial size, in the unit of the records or the model.
        reliability: The share of cracks that stay under the size, such as 0.99.
    """
    growth = as_growth(model)
    growth.law.check(initial=checks.positive("initial", initial))
    log10_d = growth.log10_d(reliability)
    if checks.not_negative("cycles", cycles) == 0:
        return float(initial)
    log_growth = float(growth.log_growth(cycles, initial, log10_d))
    checks.power10("size", math.log10(initial) + log_growth / LN10)
    size, geometry = initial * math.exp(log_growth), growth.law.geometry
    if isinstance(geometry, Tabulated) and size == math.inf:
        raise Refusal(
            f"the crack passes {geometry.end:g}, where the table of geometry ends: extend the "
            "table, or give fewer cycles",
            code="out_of_scope",
        )
    if isinstance(geometry, Specimen) and size < math.inf:
        geometry.check("the size reached", size)
    return size


def crack_size_cdf(model: CrackModel, size: float, cycles: float, initial: float) -> float:
    """The probability of a size at most `size` after `cycles`: Zhang's (11).

    Args:
        model: From `fit_crack` or `from_paris`.
        size: The size, in the unit of the model.
        cycles: The cycles since the crack had its initial size.
        initial: The initial size, in the unit of the records or the model.
    """
    growth = as_growth(model)
    checks.not_negative("size", size)
    growth.law.check(initial=checks.positive("initial", initial))
    if checks.not_negative("cycles", cycles) == 0:
        return float(size >= initial)
    if size <= initial:
        return 0.0
    growth.law.check(size=size)
    return float(special.ndtr(growth.deviate(cycles, initial, size)))


def check_paris(c: float, m: float) -> None:
    checks.positive("c", c)
    if checks.positive("m", m) > 2 * MAX_EXPONENT:
        raise Refusal(f"m is {m:g}: give the Paris exponent, which is usually from 2 to 5")


def check_sizes(initial: float, critical: float) -> None:
    if checks.positive("initial", initial) >= checks.positive("critical", critical):
        raise Refusal(
            f"critical is {critical:g} and initial {initial:g}: give a critical size above the "
            "initial one, in the same unit"
        )
