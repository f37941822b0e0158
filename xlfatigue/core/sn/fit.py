"""One entry to every S-N fit."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.curves import Curve
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Fit
from xlfatigue.core.sn.basquin import fit_basquin
from xlfatigue.core.sn.certain_runouts import without_certain_runouts
from xlfatigue.core.sn.data import Specimens
from xlfatigue.core.sn.fixed_limit import fit_stromeyer, fit_threshold
from xlfatigue.core.sn.levels import fit_grouped
from xlfatigue.core.sn.random_limit import fit_random_limit
from xlfatigue.core.sn.ranked_sets import fit_family
from xlfatigue.core.sn.report import METHODS, MODELS, choose_method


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

    `hardening` is for the two threshold curves, and the others ignore it. `parts` holds stresses
    that split the levels into parts with a scatter each, which makes `basquin` into `grouped`.
    """
    tests = Specimens.of(stress, cycles, runout)
    model = checks.option("model", model, MODELS)
    splits = _splits(parts)
    if splits.size:
        if model not in ("basquin", "grouped"):
            raise Refusal(f"{model} cannot be split into parts: clear parts, or use grouped")
        model = "grouped"
    method = checks.option("method", method, METHODS)
    if model == "grouped":
        choose_method(model, method, tests)
        return _counting_all(fit_grouped(tests, splits), tests)
    if model == "basquin" and method == "auto" and tests.runouts:
        # The usual case, in one fit: the curve is the line that judges the run-outs.
        fitted = fit_basquin(tests, "mle")
        if without_certain_runouts(tests, fitted.model).runouts:
            return fitted
    telling = without_certain_runouts(tests)
    if choose_method(model, method, telling) == "mle":
        return fit_model(tests, model, hardening, "mle")
    return _counting_all(fit_model(telling, model, hardening, method), tests)


def _counting_all(fitted: Fit[Curve], tests: Specimens) -> Fit[Curve]:
    """A fit that had no use for some run-outs still counts them, and says so."""
    if fitted.n == tests.n:
        return fitted
    note = (
        f"Run-outs far under the curve ({tests.n - fitted.n} here) tell nothing, "
        "so the fit is the same as without them."
    )
    return replace(fitted, n=tests.n, runouts=tests.runouts, notes=(*fitted.notes, note))


def fit_model(
    tests: Specimens, model: str, hardening: float | None, method: str = "auto"
) -> Fit[Curve]:
    """Any model but `grouped`."""
    method = choose_method(model, method, tests)
    if model == "basquin":
        return fit_basquin(tests, method)
    if model == "stromeyer":
        return fit_stromeyer(tests, method)
    if model == "random_limit":
        return fit_random_limit(tests)
    if hardening is None:
        raise Refusal(
            f"{model} needs hardening, the material's strain-hardening exponent: "
            "give it (such as 0.134), or use stromeyer"
        )
    if model == "threshold":
        return fit_threshold(tests, hardening, method)
    return fit_family(tests, hardening, method)


def _splits(parts: ArrayLike | None) -> Floats:
    """A lone 0 is how some hosts pass an omitted argument."""
    if parts is None or not checks.values("parts", parts, least=0).any():
        return np.empty(0)
    return checks.values("parts", parts, above_zero=True)
