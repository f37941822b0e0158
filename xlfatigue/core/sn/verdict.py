"""What the check of a straight line found, in words, with a curve to use instead."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.numerics.likelihood import NORMAL, SMALLEST_EXTREME
from xlfatigue.core.results import Summary
from xlfatigue.core.sn.basquin import basquin_line
from xlfatigue.core.sn.certain_runouts import without_certain_runouts
from xlfatigue.core.sn.check import ALARM, FEWEST_FAILURES, Evidence, linearity_p, weigh
from xlfatigue.core.sn.data import Specimens, sn_points
from xlfatigue.core.sn.model import SNModel
from xlfatigue.core.sn.models import MODELS, basquin, regression
from xlfatigue.core.sn.report import MOST_BOUNDED, tie_notes
from xlfatigue.core.sn.tail import tail_notes, weibull_gain

_PLAIN_LIMIT = 0.002
"""Trying `random_limit` takes a hundred times a line's fit, so a fit's note needs this p for it."""


@dataclass(frozen=True)
class SNCheck(Summary):
    """A small p speaks against a straight line with one lognormal scatter."""

    curvature_p: float | None
    scatter_p: float | None
    limit_p: float | None
    linearity_p: float | None
    scatter_ratio: float | None
    contradicted: bool
    use: str | None
    """A model of `sn_fit` that takes these tests and allows for what was found."""
    n: int
    failures: int
    runouts: int
    note: str
    weibull_gain: float | None = None
    """The log-likelihood with Weibull scatter of life, less that with lognormal scatter."""


def sn_check(
    stress: ArrayLike,
    cycles: ArrayLike,
    runout: ArrayLike | None = None,
    level: ArrayLike | None = None,
) -> SNCheck:
    """Whether the tests bend, change their scatter or reach a scattered limit.

    Args:
        stress: The stress of each test, in any one measure and unit.
        cycles: The life of each test, or the life at which it was stopped.
        runout: True for each test that was stopped unbroken.
        level: The nominal level of each test, for stresses that differ a little within a level.
    """
    given = Specimens.of(stress, cycles, runout)
    basquin_line(given)
    tests = without_certain_runouts(given)
    evidence = weigh(tests)
    if level is None:
        linear_p = linearity_p(
            tests.log_stress, tests.log_life, tests.runout, tests.level_numbers()
        )
    else:
        points, names = sn_points(stress, cycles, runout), np.ravel(level).astype(str)
        checks.same_length(stress=points.stress, level=names)
        numbers = np.unique(names, return_inverse=True)[1]
        _check_levels(points.stress, names, numbers)
        linear_p = linearity_p(
            np.log(points.stress), np.log(points.cycles), points.runout == 1, numbers
        )
    notes, use = _verdict(tests, basquin.MODEL, evidence, linear_p, thorough=True)
    contradicted = bool(notes)
    if not contradicted:
        notes, use = _no_finding(tests, evidence, linear_p), basquin.MODEL.name
    gain = weibull_gain(tests, evidence)
    return SNCheck(
        evidence.curvature_p,
        evidence.scatter_p,
        evidence.limit_p,
        linear_p,
        evidence.scatter_ratio,
        contradicted,
        use,
        given.n,
        given.failures,
        given.runouts,
        Note([*tie_notes(given), *notes, *tail_notes(gain)]),
        gain,
    )


def _check_levels(
    stress: checks.Floats, names: NDArray[np.str_], numbers: NDArray[np.intp]
) -> None:
    """Names of batches or specimens would pool unlike stresses, and hide any misfit."""
    means = np.bincount(numbers, np.log(stress)) / np.bincount(numbers)
    off = np.abs(np.log(stress) - means[numbers])
    if off.max() > np.log(stress.max() / stress.min()) / 6:
        raise Refusal(
            f'the stresses of level "{names[off.argmax()][:30]}" differ too much to be one level: '
            "give the nominal stress level of each test, or leave level out"
        )


def verdict_notes(tests: Specimens, model: SNModel[Any], linear_p: float | None) -> list[str]:
    """What the tests hold against this model. They have no certain run-outs."""
    if {"flattens", "scatter", "limit"} <= set(model.allows):
        return []
    family = SMALLEST_EXTREME if model.shape.is_weibull else NORMAL
    evidence = weigh(tests, family, findings_only=True)
    return _verdict(tests, model, evidence, linear_p, thorough=False)[0]


def _verdict(
    tests: Specimens,
    model: SNModel[Any],
    evidence: Evidence,
    linear_p: float | None,
    *,
    thorough: bool,
) -> tuple[list[str], str | None]:
    found = findings(evidence, linear_p)
    faults = {name: p for name, p in found.items() if name not in model.allows}
    if not faults:
        return [], None
    rivals = _rivals(tests, found, model.shape.is_weibull, thorough)
    packed = tests.stress.tobytes(), tests.log_life.tobytes(), tests.runout.tobytes()
    use = next((name for name in rivals if name != model.name and _suits(name, *packed)), None)
    advice = [f"try {use}"] if use else []
    if tests.failures >= FEWEST_FAILURES and tests.n <= MOST_BOUNDED:
        advice.append("design by XF_SN_DESIGN with model auto")
    if "levels" in found:
        advice.append("look for a level tested or made differently")
    instead = f": {', and '.join(advice)}" if advice else ""
    # Short enough for the advice to stay in the first row of a note.
    return [
        Finding("contradicted", f"The tests {in_words(faults, evidence)}.", **p_values(faults)),
        Finding("do_not_rely", f"Do not rely on {model.name}{instead}.", use=use),
    ], use


def findings(evidence: Evidence, linear_p: float | None) -> dict[str, float]:
    """Levels off the line count only where no bend explains them."""
    found = evidence.findings
    if linear_p is not None and linear_p < ALARM and not found.keys() & {"flattens", "steepens"}:
        found["levels"] = linear_p
    return found


def p_values(found: dict[str, float]) -> dict[str, float]:
    """The figures of a finding: flattens_p, steepens_p, scatter_p, limit_p or levels_p."""
    return {f"{name}_p": p for name, p in found.items()}


def in_words(found: dict[str, float], evidence: Evidence) -> str:
    """What the tests do, to follow a plural subject."""
    *others, last = (_finding(name, p, evidence) for name, p in found.items())
    return " and ".join(filter(None, [", ".join(others), last]))


def _finding(name: str, p: float, evidence: Evidence) -> str:
    ratio = evidence.scatter_ratio or 1.0
    times = round(max(ratio, 1 / ratio), 1)
    words = {
        "flattens": "bend off a straight line",
        "steepens": "bend down off a straight line",
        "scatter": f"widen in scatter {times:g} times at {'low' if ratio > 1 else 'high'} stress",
        "limit": "run out as at a scattered limit",
        "levels": "have levels off a straight line",
    }
    return f"{words[name]} ({'p < 0.0001' if p < 1e-4 else f'p = {p:.2g}'})"


def _rivals(
    tests: Specimens, found: dict[str, float], is_weibull: bool, thorough: bool
) -> Iterator[str]:
    """The models that allow for all that was found, the plainest first."""
    bends = bool(found.keys() & {"flattens", "steepens"})
    if "limit" not in found and (bends or "scatter" in found):
        wanted = "quadratic" if bends else "basquin", is_weibull, "scatter" in found
        for each in regression.MODELS:
            if (each.shape.family, each.shape.is_weibull, each.shape.scatter_changes) == wanted:
                yield each.name
    if found.keys() == {"flattens"} and not tests.runouts:
        yield "stromeyer"
    p = min(found.get("limit", 1), found.get("flattens", 1))
    if "steepens" not in found and p < (ALARM if thorough else _PLAIN_LIMIT):
        yield "random_limit"


@lru_cache(maxsize=8)  # a workbook fits the same tests several times over
def _suits(name: str, stress: bytes, log_life: bytes, runout: bytes) -> bool:
    """Whether the model fits these tests, and then gives a life at each of their stresses."""
    stresses = np.frombuffer(stress)
    tests = Specimens(
        stresses, np.log(stresses), np.frombuffer(log_life), np.frombuffer(runout, np.bool_)
    )
    try:
        MODELS[name].fitted(tests).model.log10_lives(stresses[[0, -1]], 0.0)
    except Refusal:
        return False
    return True


def _no_finding(tests: Specimens, evidence: Evidence, linear_p: float | None) -> list[str]:
    if not tests.likeliest_line.sigma:
        return [
            Finding(
                "no_scatter",
                "The lives lie exactly on a line, so there is no scatter to check basquin by.",
            )
        ]
    if tests.failures < FEWEST_FAILURES:
        return [
            Finding(
                "too_few_to_check", f"Checking basquin takes {FEWEST_FAILURES} failures: add tests."
            )
        ]
    notes: list[str] = [Finding("not_contradicted", "These tests do not contradict basquin.")]
    values = (evidence.curvature_p, evidence.scatter_p, evidence.limit_p, linear_p)
    if any(p is not None and p < 0.05 for p in values):
        notes.append(
            Finding("hint", f"Among several tests, a p from {ALARM} to 0.05 is only a hint.")
        )
    if tests.failure_levels() < 3:
        notes.append(Finding("two_stresses", "Failures at two stresses cannot show a bend."))
    if tests.n <= MOST_BOUNDED:
        notes.append(
            Finding(
                "check_is_weak",
                "A check can miss much: XF_SN_DESIGN with model auto does not rely on it.",
            )
        )
    return notes
