"""One entry to every S-N fit."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.curves import Curve
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding
from xlfatigue.core.results import Fit
from xlfatigue.core.sn.advice import LineInstead
from xlfatigue.core.sn.certain_runouts import without_certain_runouts
from xlfatigue.core.sn.data import Specimens
from xlfatigue.core.sn.model import METHODS, Settings
from xlfatigue.core.sn.models import MODELS, basquin, grouped, model_named
from xlfatigue.core.sn.report import tie_notes
from xlfatigue.core.sn.verdict import verdict_notes


def sn_fit(
    stress: ArrayLike,
    cycles: ArrayLike,
    runout: ArrayLike | None = None,
    model: str = "basquin",
    hardening: float | None = None,
    method: str = "auto",
    parts: ArrayLike | None = None,
) -> Fit[Curve]:
    """An S-N curve with its scatter. Run-outs are right-censored.

    The notes say what the tests hold against the model, as `sn_check` finds it.

    Args:
        stress: The stress of each test, in any one measure and unit.
        cycles: The life of each test, or the life at which it was stopped.
        runout: True for each test that was stopped unbroken.
        model: The name of a curve in `MODELS`.
        hardening: The strain-hardening exponent, such as 0.134. Only the threshold curves use it.
        method: One of `METHODS`. `auto` is least squares, or maximum likelihood with run-outs.
        parts: Stresses that split the levels into parts with a scatter each, which makes
            `basquin` into `grouped`.
    """
    tests = Specimens.of(stress, cycles, runout)
    chosen = model_named(model)
    splits = _splits(parts)
    if splits.size and chosen not in (basquin.MODEL, grouped.MODEL):
        raise Refusal(f"{chosen.name} cannot be split into parts: clear parts", code="unsupported")
    method = checks.option("method", method, METHODS)
    informative = without_certain_runouts(tests)
    if splits.size:
        chosen = grouped.MODEL

    def suits(other: object) -> bool:
        """Another model is known to fit these tests by its default method only."""
        return method in ("auto", MODELS[str(other)].default_method(informative))

    def fit(tried: str) -> Fit[Curve]:
        try:
            if chosen is grouped.MODEL:
                return grouped.fit_grouped(tests, splits)
            return chosen.fit(tests if tried == "mle" else informative, Settings(tried, hardening))
        except LineInstead as refusal:
            if tried != method or suits(basquin.MODEL.name):
                raise
            raise refusal.reworded(f"{refusal}. Leave method out too") from refusal

    fitted = chosen.by_method(method, informative, fit)
    linear_p = fitted.details.get("linearity_p")
    verdict = verdict_notes(informative, chosen, linear_p if isinstance(linear_p, float) else None)
    notes = [*tie_notes(tests), *verdict, *fitted.notes]
    advised = [each.figures.get("use") for each in notes if isinstance(each, Finding)]
    if not all(suits(other) for other in advised if other):
        notes.append(Finding("other_method", "With another model, leave method out."))
    return _counting_all(replace(fitted, notes=tuple(notes)), tests)


def _counting_all(fitted: Fit[Curve], tests: Specimens) -> Fit[Curve]:
    """A fit that had no use for some run-outs still counts them, and says so."""
    if fitted.n == tests.n:
        return fitted
    note = Finding(
        "certain_runouts",
        f"Run-outs far under the curve ({tests.n - fitted.n} here) tell nothing, "
        "so the fit is the same as without them.",
        count=tests.n - fitted.n,
    )
    return replace(fitted, n=tests.n, runouts=tests.runouts, notes=(*fitted.notes, note))


def _splits(parts: ArrayLike | None) -> Floats:
    """A lone 0 is how some hosts pass an omitted argument."""
    if parts is None or not checks.values("parts", parts, least=0).any():
        return np.empty(0)
    return checks.values("parts", parts, above_zero=True)
