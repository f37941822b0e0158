"""Lower confidence bounds from S-N tests: on life at a stress, on strength, and under a block."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache

from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.curves.block import Block
from xlfatigue.core.design.exact_line import ExactLine
from xlfatigue.core.design.log_bound import LogBound, condensed
from xlfatigue.core.design.models import DESIGN_MODELS, bound_from
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Bound
from xlfatigue.core.sample.earlier_scatter import EarlierScatter, Scatter
from xlfatigue.core.sn.data import LN10, Specimens

_MOST_STRENGTHS = 256
"""Remembered for each curve. A design table has some tens, and each takes a search."""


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
        asked = _checked(reliability, confidence)
        log_stress = self._log_strength(log_life, *asked, self.log_tested)
        if math.isinf(log_stress):
            raise Refusal(
                f"at this confidence no stress has a design life of {at_cycles:g} cycles: "
                "ask for a life nearer those tested, or add tests over a wider range of stress",
                code="out_of_scope",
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

    @cached_property
    def _log_strength(self) -> Callable[..., float]:
        return lru_cache(_MOST_STRENGTHS)(self.log_bound.strength)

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
    scatter: Scatter | None = None,
) -> DesignCurve:
    """Analyse S-N tests once, for bounds at many stresses or lives.

    `stress` is in any one unit and measure, and `cycles` in any one unit, which results share.
    `runout` is a flag for each test, or the life at which tests were stopped. `model` is one of
    `DESIGN_MODELS`, and `hardening` the strain-hardening exponent that the threshold models need.
    `scatter` is that of earlier tests: an SD of log10 life taken as known, rows such as
    {"log10_sd": 0.15, "df": 20}, or an earlier fit.
    """
    tests = Specimens.of(stress, cycles, runout)
    model = checks.option("model", model, DESIGN_MODELS)
    earlier = None if scatter is None else EarlierScatter.of(scatter)
    bound, used = bound_from(tests, model, hardening, earlier)
    method = "exact" if isinstance(bound, ExactLine) else "integrated_likelihood"
    tested = float(used.log_stress[0]), float(used.log_stress[-1])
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
    scatter: Scatter | None = None,
) -> Bound:
    """The life that the share `reliability` outlasts at `at_stress`, with this confidence.

    The confidence holds for one stress at a time, and only where the model does. Both shares are
    fractions. `design_curve` describes the other parameters.
    """
    curve = design_curve(stress, cycles, runout, model, hardening, scatter)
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
    scatter: Scatter | None = None,
) -> Bound:
    """The stress whose `sn_design` life is `at_cycles`, in the units of the tests."""
    curve = design_curve(stress, cycles, runout, model, hardening, scatter)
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
    scatter: Scatter | None = None,
) -> Bound:
    """The blocks that the share `reliability` outlasts, with this confidence.

    A block has `counts` cycles at each `block_stress`, in the unit and measure of `stress`. The
    confidence allows for the tests being few. It takes Miner's rule as true, and `damage` as the
    sum at failure. `design_curve` describes the other parameters.
    """
    curve = design_curve(stress, cycles, runout, model, hardening, scatter)
    return curve.blocks(block_stress, counts, reliability, confidence, damage)
