"""Curves whose fatigue limit differs from specimen to specimen."""

import math
from abc import abstractmethod
from dataclasses import dataclass

import numpy as np

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.curves import logs, parameters
from xlfatigue.core.curves.base import Curve
from xlfatigue.core.curves.block import Block
from xlfatigue.core.curves.limit_lives import LimitLaw, LimitLives
from xlfatigue.core.curves.lives import Lives, LognormalLives
from xlfatigue.core.numerics import quadrature
from xlfatigue.core.numerics.roots import solve_rising


@dataclass(frozen=True)
class _ScatteredLimit(Curve):
    bends = has_limit = scatter_changes = True

    @property
    @abstractmethod
    def _law(self) -> LimitLaw: ...

    @property
    def has_scatter(self) -> bool:
        return self._law.has_scatter

    def _check_limit(self, name: str) -> None:
        law = self._law
        log10_excess = law.power * law.limit_mean + math.log10(2**law.power - 1)
        parameters.limit(f"10^{name}", 10**law.limit_mean, law.log10_a + law.slope * log10_excess)

    def _log10_lives(self, stress: Floats, z: float) -> Floats:
        law = self._law
        failing = np.asarray(law.above_limit(np.log10(stress), z) > 0)
        log10_limit = law.log10_limit(z)
        above = np.log10(stress[failing]) - log10_limit
        log10_lives = np.full(stress.shape, math.inf)
        if law.is_ranked:
            share = -np.expm1(-logs.LN10 * law.power * above)
            excess = law.power * (log10_limit + above) + np.log10(share)
            log10_lives[failing] = law.log10_a + law.tied_sd * z + law.slope * excess
        else:
            # Each point takes a root of an integral, but on this scale the curve is smooth.
            log10_lives[failing] = quadrature.map_smooth(
                lambda at: self._lives_at(log10_limit + math.exp(at)).log10_life(z), np.log(above)
            )
        return log10_lives

    def _stress_at(self, log10_life: float, z: float) -> float:
        law = self._law
        excess = (log10_life - law.log10_a - law.tied_sd * z) / law.slope
        log10_stress = logs.stress_above(law.log10_limit(z), excess, law.power)
        if not law.is_ranked:
            spread = law.limit_sd + (abs(law.tied_sd) + law.free_sd) / (-law.slope * law.power)
            log10_stress = solve_rising(
                lambda at: self._lives_at(at).excess_deviate(log10_life, z),
                log10_stress,
                spread + 1e-6,
            )
        return checks.power10("strength", log10_stress)

    def _lives_under(self, block: Block) -> Lives:
        law = self._law
        if block.stress.size == 0:
            return LognormalLives(math.inf, math.hypot(law.tied_sd, law.free_sd, law.limit_sd))
        return LimitLives(law, block)

    def _lives_at(self, log10_stress: float) -> LimitLives:
        return LimitLives(self._law, Block.one_cycle(checks.power10("stress", log10_stress)))


@dataclass(frozen=True)
class ThresholdFamily(_ScatteredLimit):
    """Yan's equation (1) with lognormal C and threshold (section 4).

    `correlation` is that of their logarithms. The paper pairs them by rank, which makes it 1.
    """

    kind = "threshold_family"
    description = "a family of curves whose threshold scatters (Yan)"
    family = "threshold"
    parameter_count = 4
    needs_hardening = True

    log10_c_mean: float
    log10_c_sd: float
    log10_threshold_mean: float
    log10_threshold_sd: float
    hardening: float
    correlation: float = 1.0

    def __post_init__(self) -> None:
        super().__post_init__()
        parameters.logarithm("log10_c_mean", self.log10_c_mean)
        parameters.scatter("log10_c_sd", self.log10_c_sd)
        parameters.log10_stress("log10_threshold_mean", self.log10_threshold_mean)
        parameters.scatter("log10_threshold_sd", self.log10_threshold_sd)
        parameters.stress_power(self.hardening)
        parameters.between("correlation", self.correlation, -1, 1, "a correlation coefficient")
        self._check_limit("log10_threshold_mean")

    @property
    def _law(self) -> LimitLaw:
        # With one threshold for all there is nothing for C to be correlated with.
        correlation = self.correlation if self.log10_threshold_sd else 1
        return LimitLaw(
            log10_a=self.log10_c_mean,
            tied_sd=self.log10_c_sd * correlation,
            free_sd=self.log10_c_sd * math.sqrt((1 - correlation) * (1 + correlation)),
            slope=-2,
            power=parameters.stress_power(self.hardening),
            limit_mean=self.log10_threshold_mean,
            limit_sd=self.log10_threshold_sd,
        )


@dataclass(frozen=True)
class RandomLimit(_ScatteredLimit):
    """Pascual and Meeker's random fatigue limit, normal-normal, in base-10 logarithms.

    log10 N is normal about log10_a + slope * log10(S - limit), and log10 limit is normal too.
    """

    kind = "random_limit"
    description = "a curve whose fatigue limit scatters"
    family = "stromeyer"
    parameter_count = 5

    log10_a: float
    slope: float
    log10_sd: float
    log10_limit_mean: float
    log10_limit_sd: float

    def __post_init__(self) -> None:
        super().__post_init__()
        parameters.logarithm("log10_a", self.log10_a)
        parameters.slope("slope", self.slope, steepest=-100)
        parameters.scatter("log10_sd", self.log10_sd)
        parameters.log10_stress("log10_limit_mean", self.log10_limit_mean)
        parameters.scatter("log10_limit_sd", self.log10_limit_sd)
        self._check_limit("log10_limit_mean")

    @property
    def _law(self) -> LimitLaw:
        return LimitLaw(
            log10_a=self.log10_a,
            tied_sd=0,
            free_sd=self.log10_sd,
            slope=self.slope,
            power=1,
            limit_mean=self.log10_limit_mean,
            limit_sd=self.log10_limit_sd,
        )
