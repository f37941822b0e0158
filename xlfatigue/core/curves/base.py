"""What every S-N curve declares about itself, and what it can predict."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from typing import ClassVar

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.curves import parameters
from xlfatigue.core.curves.block import Block
from xlfatigue.core.curves.lives import Lives, deviate
from xlfatigue.core.results import Model, Summary


@dataclass(frozen=True)
class Traits(Summary):
    """What a kind of curve assumes, for cells to decide on. `Curve` describes each row."""

    description: str
    family: str
    distribution: str
    bends: bool
    scatter_changes: bool
    has_limit: bool
    needs_hardening: bool
    parameters: int | None


@dataclass(frozen=True)
class Curve(Model, ABC):
    """A population of specimens, each with an S-N curve of its own.

    Constant amplitude is read as a block of one cycle, so life and damage cannot disagree. Stress
    is in whatever unit and measure, range or amplitude, the curve was fitted in.

    Every stress given is multiplied by `stress_factor` before the curve is read, and every strength
    is divided by it. The other fields are in the curve's own stress, so predict by the methods.
    """

    unsupported: ClassVar[tuple[str, ...]] = (
        *("knee_stress", "below_knee", "knee_cycles", "cutoff_stress", "curvature", "correlation"),
        *("threshold", "log10_threshold_mean", "log10_threshold_sd"),
        *("fatigue_limit", "endurance_limit", "log10_limit_mean", "log10_limit_sd"),
    )
    description: ClassVar[str]
    """In plain words, to follow "assuming" in a report."""
    family: ClassVar[str]
    """The shape of one specimen's curve: basquin, quadratic, stromeyer or threshold."""
    parameter_count: ClassVar[int | None]
    """The constants that a fit estimates, those of scatter included. None if it is not fixed."""
    is_weibull: ClassVar[bool] = False
    """Whether life scatters by Weibull's law, and not lognormally."""
    scatter_changes: ClassVar[bool] = False
    """Whether the scatter of log life differs from stress to stress."""
    bends: ClassVar[bool] = False
    """Whether a fit's median can leave a straight line on logarithmic axes."""
    has_limit: ClassVar[bool] = False
    """Whether a fit estimates a fatigue limit."""
    needs_hardening: ClassVar[bool] = False
    """Whether a fit must be given the strain-hardening exponent."""

    stress_factor: float | None = field(default=None, kw_only=True)

    def __post_init__(self) -> None:
        """Each subclass checks its own rows, and passes the call on."""
        parameters.stress_factor(self._factor)

    @classmethod
    def traits(cls) -> Traits:
        return Traits(
            cls.description,
            cls.family,
            "weibull" if cls.is_weibull else "lognormal",
            cls.bends,
            cls.scatter_changes,
            cls.has_limit,
            cls.needs_hardening,
            cls.parameter_count,
        )

    @property
    @abstractmethod
    def has_scatter(self) -> bool: ...

    def log10_lives(self, stress: Floats, z: float) -> Floats:
        """The log life by which the share Phi(z) has failed, at each stress above 0."""
        return self._log10_lives(stress * self._factor, z)

    def stress_at(self, log10_life: float, z: float) -> float:
        """The stress up to which at most the share Phi(z) fails within this log life."""
        return self._stress_at(log10_life, z) / self._factor

    def lives_under(self, block: Block) -> Lives:
        """The distribution of life when this block is repeated to failure."""
        return self._lives_under(block.times(self._factor))

    def life(self, stress: float, reliability: float) -> float:
        """The cycles that this share outlasts: infinite if that many never fail."""
        return self.lives_under(Block.one_cycle(stress)).life(reliability)

    def strength(self, cycles: float, reliability: float) -> float:
        """The stress at which this share outlasts the cycles."""
        log10_life = math.log10(checks.positive("cycles", cycles))
        return self.stress_at(log10_life, deviate(reliability, self.has_scatter))

    def cdf(self, stress: float, cycles: float) -> float:
        """The probability of failure within the cycles."""
        return self.lives_under(Block.one_cycle(stress)).cdf(checks.not_negative("cycles", cycles))

    def sample(self, stress: float, specimens: int, seed: int = 0) -> Floats:
        """Simulated lives at one stress: infinite for specimens that never fail."""
        return self.lives_under(Block.one_cycle(stress)).simulate(specimens, seed)

    @property
    def _factor(self) -> float:
        return self.stress_factor or 1.0  # a reference to an empty cell gives 0

    # A subclass predicts in the curve's own stress, by these three.

    @abstractmethod
    def _log10_lives(self, stress: Floats, z: float) -> Floats: ...

    @abstractmethod
    def _stress_at(self, log10_life: float, z: float) -> float: ...

    @abstractmethod
    def _lives_under(self, block: Block) -> Lives: ...
