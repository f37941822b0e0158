"""What a kind of S-N curve declares, so that it can be typed, fitted and bounded."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Generic, TypeVar

from xlfatigue.core.checks import answers
from xlfatigue.core.curves import Curve
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Fit
from xlfatigue.core.sn.curve_space import CurveSpace
from xlfatigue.core.sn.data import Specimens

C = TypeVar("C", bound=Curve)
T = TypeVar("T")

METHODS = ("auto", "least_squares", "mle", "transfer", "slope")


@dataclass(frozen=True)
class Settings:
    """What a fit is given besides the tests. `method` is one of the model's own."""

    method: str
    hardening: float | None = None


@dataclass(frozen=True)
class SNModel(Generic[C]):
    name: str
    shape: type[C]
    """The curve: its rows, their checks, and what it predicts."""
    methods: tuple[str, ...]
    """The first is the default for complete tests."""
    fit: Callable[[Specimens, Settings], Fit[C]]
    """It refuses tests that cannot determine the curve."""
    space: Callable[[Specimens, C], CurveSpace] | None = None
    """Coordinates for bounds, around a fitted curve. Without them there is no design life."""
    contains_line: bool = False
    """Whether one value of one more parameter makes the median curve the straight line."""
    allows: tuple[str, ...] = ()
    """The findings of `check.Evidence` that do not contradict it."""

    def default_method(self, tests: Specimens) -> str:
        """Least squares where the model and tests allow it, else maximum likelihood."""
        return "mle" if tests.runouts and "mle" in self.methods else self.methods[0]

    def by_method(self, method: str, tests: Specimens, fit: Callable[[str], T]) -> T:
        """Call `fit` with one of the model's own methods.

        Any other is refused by naming those that answer. If the default does not, its refusal
        comes first.
        """
        default = self.default_method(tests)
        allowed = (default,) if tests.runouts else self.methods
        if method == "auto" or method in allowed:
            return fit(default if method == "auto" else method)
        try:
            fit(default)
        except Refusal as refusal:
            raise refusal.reworded(f"{refusal}. Leave method out too") from refusal
        if method in self.methods:
            raise Refusal(
                f"method {method} cannot take run-outs: leave method out", code="unsupported"
            )
        others = ", ".join(each for each in allowed if each == default or answers(fit, each))
        raise Refusal(
            f"{self.name} has no method {method}: leave it out, or use {others}", code="unsupported"
        )

    def fitted(self, tests: Specimens, hardening: float | None = None) -> Fit[C]:
        return self.fit(tests, Settings(self.default_method(tests), hardening))


def needed_hardening(model: str, settings: Settings) -> float:
    if settings.hardening is None:
        raise Refusal(
            f"{model} needs hardening, the material's strain-hardening exponent: "
            "give it, such as 0.134"
        )
    return settings.hardening
