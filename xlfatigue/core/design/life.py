"""Lower confidence bounds from S-N tests: on life at a stress, on strength, and under a block."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.curves.block import Block
from xlfatigue.core.design.auto.bound import AutoBound
from xlfatigue.core.design.auto.laws import LAWS
from xlfatigue.core.design.exact_line import ExactLine
from xlfatigue.core.design.integrated_bound import IntegratedBound
from xlfatigue.core.design.log_bound import LogBound, condensed
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.roots import last_not_negative
from xlfatigue.core.results import Bound
from xlfatigue.core.sn.basquin import basquin_line
from xlfatigue.core.sn.certain_runouts import without_certain_runouts
from xlfatigue.core.sn.data import LN10, Specimens
from xlfatigue.core.sn.model import SNModel
from xlfatigue.core.sn.models import BOUNDED, MODELS, basquin

DESIGN_MODELS = (*BOUNDED, *LAWS)
_FARTHEST_STRENGTH = math.log(1e6)


@dataclass(frozen=True, eq=False)
class DesignCurve:
    """Tests analysed once, to give bounds at any stress, reliability and confidence."""

    model: str
    method: str
    n: int
    runouts: int
    log_bound: LogBound
    log_tested: tuple[float, float]
    """ln S of the lowest test and of the highest."""

    def bound(self, at_stress: float, reliability: float, confidence: float) -> Bound:
        log_stress = math.log(checks.positive("at_stress", at_stress))
        asked = _checked(reliability, confidence)
        return self._result("life", self.log_bound(log_stress, *asked), *asked)

    def strength(self, at_cycles: float, reliability: float, confidence: float) -> Bound:
        """The stress at which the design life falls to `at_cycles`, coming from the lowest test."""
        log_life = math.log(checks.positive("at_cycles", at_cycles))
        asked, (lowest, highest) = _checked(reliability, confidence), self.log_tested
        log_stress = last_not_negative(
            lambda log_stress: self.log_bound(log_stress, *asked) - log_life,
            lowest,
            (highest - lowest) / 8,
            reach=_FARTHEST_STRENGTH,
            tolerance=1e-10,
        )
        if math.isinf(log_stress):
            raise Refusal(
                f"at this confidence no stress has a design life of {at_cycles:g} cycles: "
                "ask for a life nearer those tested, or add tests over a wider range of stress"
            )
        return self._result("strength", log_stress, *asked)

    def blocks(
        self,
        block_stress: ArrayLike,
        counts: ArrayLike,
        reliability: float,
        confidence: float,
        damage: float = 1.0,
    ) -> Bound:
        """Life in repeats of a block, which ends at the Miner sum `damage`."""
        block, asked = condensed(Block.of(block_stress, counts)), _checked(reliability, confidence)
        log_life = math.log(checks.positive("damage", damage))
        if block.stress.size > 1:
            log_life += self.log_bound.under(block, *asked)
        elif block.stress.size:
            log_life += self.log_bound(math.log(block.stress[0]), *asked)
            log_life -= math.log(block.counts[0])
        else:
            log_life = math.inf
        return self._result("life", log_life, *asked)

    def _result(self, name: str, log_value: float, reliability: float, confidence: float) -> Bound:
        value = checks.power10(name, log_value / LN10)
        return Bound(
            value, reliability, confidence, "lower", self.model, self.method, self.n, self.runouts
        )


def _checked(reliability: float, confidence: float) -> tuple[float, float]:
    return checks.bounding_reliability(reliability), checks.probability("confidence", confidence)


def design_curve(
    stress: ArrayLike,
    cycles: ArrayLike,
    runout: ArrayLike | None = None,
    model: str = "basquin",
    hardening: float | None = None,
) -> DesignCurve:
    tests = Specimens.of(stress, cycles, runout)
    model = checks.option("model", model, DESIGN_MODELS)
    telling = without_certain_runouts(tests)
    try:
        bound = (
            AutoBound(telling, model=model)
            if model in LAWS
            else _bound(telling, MODELS[model], hardening)
        )
    except Refusal as refusal:
        if " basquin" in str(refusal):
            _bound(telling, basquin.MODEL, None)  # if that refuses too, its reason comes first
        raise
    method = "exact" if isinstance(bound, ExactLine) else "integrated_likelihood"
    tested = float(telling.log_stress[0]), float(telling.log_stress[-1])
    return DesignCurve(model, method, tests.n, tests.runouts, bound, tested)


def sn_design(
    stress: ArrayLike,
    cycles: ArrayLike,
    at_stress: float,
    reliability: float,
    confidence: float,
    runout: ArrayLike | None = None,
    model: str = "basquin",
    hardening: float | None = None,
) -> Bound:
    """The life that the share `reliability` outlasts at `at_stress`, with this confidence.

    The confidence holds for one stress at a time, and only where the model does.
    """
    curve = design_curve(stress, cycles, runout, model, hardening)
    return curve.bound(at_stress, reliability, confidence)


def sn_design_strength(
    stress: ArrayLike,
    cycles: ArrayLike,
    at_cycles: float,
    reliability: float,
    confidence: float,
    runout: ArrayLike | None = None,
    model: str = "basquin",
    hardening: float | None = None,
) -> Bound:
    """The stress whose `sn_design` life is `at_cycles`."""
    curve = design_curve(stress, cycles, runout, model, hardening)
    return curve.strength(at_cycles, reliability, confidence)


def val_design(
    stress: ArrayLike,
    cycles: ArrayLike,
    block_stress: ArrayLike,
    counts: ArrayLike,
    reliability: float,
    confidence: float,
    runout: ArrayLike | None = None,
    model: str = "basquin",
    hardening: float | None = None,
    damage: float = 1.0,
) -> Bound:
    """The blocks that the share `reliability` outlasts, with this confidence.

    The confidence allows for the tests being few. It takes Miner's rule and `damage` as true.
    """
    curve = design_curve(stress, cycles, runout, model, hardening)
    return curve.blocks(block_stress, counts, reliability, confidence, damage)


def _bound(tests: Specimens, model: SNModel[Any], hardening: float | None) -> LogBound:
    fitted = model.fitted(tests, hardening)
    if tests.failures < 3:
        raise Refusal(f"a bound needs 3 failures, and these tests have {tests.failures}: add more")
    if fitted.log_likelihood is None:
        raise Refusal("the lives lie exactly on the curve, so they show no scatter: add real tests")
    if model is basquin.MODEL and not tests.runouts:
        return ExactLine(basquin_line(tests), tests.n)
    bound = IntegratedBound(tests, fitted.model)
    if not model.contains_line:
        return bound
    gain = fitted.log_likelihood - (basquin_line(tests).log_likelihood or 0.0)
    straight = cache(lambda: _bound(tests, basquin.MODEL, None))
    return _UnlessStraight(bound, straight, 2 * gain * (1 - 3 / tests.failures))


@dataclass(frozen=True)
class _UnlessStraight(LogBound):
    """A limit earns no longer life unless the tests rule out a straight line at this confidence."""

    curved: LogBound
    straight: Callable[[], LogBound]
    chi_squared: float

    def __call__(self, log_stress: float, reliability: float, confidence: float) -> float:
        return min(each(log_stress, reliability, confidence) for each in self._open(confidence))

    def under(self, block: Block, reliability: float, confidence: float) -> float:
        return min(each.under(block, reliability, confidence) for each in self._open(confidence))

    def _open(self, confidence: float) -> list[LogBound]:
        if self.chi_squared > special.chdtri(1, 1 - confidence):
            return [self.curved]
        return [self.curved, self.straight()]
