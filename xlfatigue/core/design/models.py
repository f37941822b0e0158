"""Which bound each design model takes, and what it needs of the tests."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

from scipy import special

from xlfatigue.core.curves.block import Block
from xlfatigue.core.design.auto.bound import EFFECTIVE, LEAST_FAILURES, AutoBound
from xlfatigue.core.design.auto.laws import LAWS
from xlfatigue.core.design.earlier import line_bound
from xlfatigue.core.design.exact_line import ExactLine
from xlfatigue.core.design.integrated_bound import IntegratedBound
from xlfatigue.core.design.log_bound import LogBound
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sample.earlier_scatter import EarlierScatter
from xlfatigue.core.sn.advice import LineInstead
from xlfatigue.core.sn.basquin import basquin_line
from xlfatigue.core.sn.certain_runouts import without_certain_runouts
from xlfatigue.core.sn.data import Specimens
from xlfatigue.core.sn.model import SNModel
from xlfatigue.core.sn.models import BOUNDED, MODELS, basquin, space_around

DESIGN_MODELS = (*BOUNDED, *LAWS)
TAKE_SCATTER = ("basquin", *LAWS)
"""The models that take an earlier scatter."""


def bound_from(
    tests: Specimens,
    model: str,
    hardening: float | None = None,
    earlier: EarlierScatter | None = None,
    effective: int | None = None,
) -> tuple[LogBound, Specimens]:
    """The bound of one of `DESIGN_MODELS`, and the tests that tell anything.

    `effective` is the number of curves that an integral should be worth, if not the model's own.
    """
    check_takes_scatter(model, earlier)
    if earlier and model == "basquin":
        return line_bound(tests, earlier, effective)
    if earlier and tests.failures < LEAST_FAILURES:
        line_bound(tests, earlier, effective)
        raise Refusal(
            f"{model} needs {LEAST_FAILURES} failures even with an earlier scatter, and these "
            f"tests have {tests.failures}: add more, or assume a straight line with basquin",
            code="too_few",
        )
    tests = without_certain_runouts(tests)
    if model in LAWS:
        return AutoBound(tests, effective or EFFECTIVE, model, earlier), tests
    try:
        return _on_one_curve(tests, MODELS[model], hardening, effective), tests
    except LineInstead:
        _on_one_curve(tests, basquin.MODEL, None, effective)  # if that refuses, it comes first
        raise


def check_takes_scatter(model: str, earlier: EarlierScatter | None) -> None:
    if earlier and model not in TAKE_SCATTER:
        raise Refusal(
            f"{model} cannot take an earlier scatter: use {', '.join(TAKE_SCATTER)}, "
            "or leave scatter out",
            code="unsupported",
        )


def _on_one_curve(
    tests: Specimens, model: SNModel[Any], hardening: float | None, effective: int | None
) -> LogBound:
    fitted = model.fitted(tests, hardening)
    if tests.failures < 3:
        raise Refusal(
            f"a bound needs 3 failures, and these tests have {tests.failures}: add more",
            code="too_few",
        )
    if fitted.log_likelihood is None:
        raise Refusal(
            "the lives lie exactly on the curve, so they show no scatter: add real tests",
            code="no_scatter",
        )
    if model is basquin.MODEL and not tests.runouts:
        line = basquin_line(tests)
        return ExactLine(tests.log_stress, line, line.sigma, tests.n - 2)
    space = space_around(tests, fitted.model)
    bound = IntegratedBound(tests, space, model.name, effective, fitted.model)
    if not model.contains_line:
        return bound
    gain = fitted.log_likelihood - (basquin_line(tests).log_likelihood or 0.0)
    straight = cache(lambda: _on_one_curve(tests, basquin.MODEL, None, effective))
    # Few failures overstate the gain, by about their number over that less the three constants.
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

    def strength(
        self, log_life: float, reliability: float, confidence: float, tested: tuple[float, float]
    ) -> float:
        asked = log_life, reliability, confidence, tested
        return min(each.strength(*asked) for each in self._open(confidence))

    def _open(self, confidence: float) -> list[LogBound]:
        if self.chi_squared > special.chdtri(1, 1 - confidence):
            return [self.curved]
        return [self.curved, self.straight()]
