"""Sun's scatter by parts of the stress range, about lines of one slope."""

import math
from itertools import pairwise

import numpy as np

from xlfatigue.core.checks import Floats
from xlfatigue.core.curves import (
    Grouped,
)
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding
from xlfatigue.core.results import Fit
from xlfatigue.core.sn.basquin import basquin_line
from xlfatigue.core.sn.certain_runouts import certain_runouts
from xlfatigue.core.sn.data import SAME_LEVEL, Specimens
from xlfatigue.core.sn.levels import scatter_of
from xlfatigue.core.sn.model import SNModel
from xlfatigue.core.sn.report import report

MAX_PARTS = 50


def fit_grouped(tests: Specimens, splits: Floats) -> Fit[Grouped]:
    """One slope from all tests, then a mean and SD of the moved lives of each part (Sun, 2.1).

    A level exactly at a split goes to the part above. With no splits each level is a part, which
    is the conventional method. The fit is of all tests but the run-outs that lie far under both
    the straight line and the grouped curve, whose scatter may be wider there.
    """
    under_line = certain_runouts(tests)
    fitted = _fit_parts(tests.subset(~under_line), splits)
    under_both = under_line & certain_runouts(tests, fitted.model)
    if np.array_equal(under_both, under_line):
        return fitted
    return _fit_parts(tests.subset(~under_both), splits)


def _fit_parts(tests: Specimens, splits: Floats) -> Fit[Grouped]:
    fitted = basquin_line(tests)
    parts = _split(tests, splits) if splits.size else tests.levels()
    if len(parts) > MAX_PARTS:
        raise Refusal(
            f"there would be {len(parts)} parts: split the stresses into {MAX_PARTS} or fewer",
            code="too_large",
        )
    rows = []
    for part in parts:
        if (row := _part(part, fitted.slope)) is None:
            raise _too_few(part, tests, fitted.slope)
        rows.append(row)
    log10_a, log10_sd, log_likelihood = zip(*rows, strict=True)
    curve = Grouped(
        fitted.slope,
        stress_from=tuple(float(part.stress[0]) for part in parts),
        stress_to=tuple(float(part.stress[-1]) for part in parts),
        log10_a=log10_a,
        log10_sd=log10_sd,
    )
    notes: list[str] = []
    if (fewest := min(part.failures for part in parts)) < 5:
        notes.append(
            Finding(
                "small_part",
                f"One part has only {fewest} failures, so its scatter is very uncertain.",
                failures=fewest,
            )
        )
    if tests.runouts:
        notes.append(
            Finding(
                "by_likelihood", "The slope, and parts with run-outs, are by maximum likelihood."
            )
        )
    errors = {"slope": math.sqrt(fitted.covariance[1, 1])}
    return report(curve, "transfer", tests, errors, sum(log_likelihood), {}, notes)


def _split(tests: Specimens, splits: Floats) -> list[Specimens]:
    splits = np.unique(splits)
    edges = np.searchsorted(tests.log_stress, np.log(splits) - SAME_LEVEL)
    parts = [tests.subset(slice(*ends)) for ends in pairwise([0, *edges, tests.n])]
    for at, part in enumerate(parts):
        if part.n == 0:
            raise Refusal(
                f"the split at {splits[min(at, splits.size - 1)]:g} leaves a part with no tests: "
                "give parts as stresses that lie between the tested levels"
            )
    return parts


def _part(part: Specimens, slope: float) -> tuple[float, float, float] | None:
    found = scatter_of(part.log_life - slope * part.log_stress, part.runout)
    if found.mean is None or not found.sd or found.log_likelihood is None:
        return None
    return found.mean, found.sd, found.log_likelihood


def _too_few(part: Specimens, tests: Specimens, slope: float) -> Refusal:
    """Name the split nearest the middle that leaves a scatter on both sides, if there is one."""
    middle = float(np.median(tests.stress[~tests.runout]))
    stresses = [float(f"{level.stress[0]:g}") for level in tests.levels()[1:]]
    advice = "add tests, or use basquin"
    for stress in sorted(stresses, key=lambda stress: abs(stress - middle))[:MAX_PARTS]:
        under = tests.log_stress < math.log(stress) - SAME_LEVEL
        if all(side.any() and _part(tests.subset(side), slope) for side in (under, ~under)):
            advice = f"give parts, the stresses that split the levels, such as {stress:g}"
            break
    return Refusal(
        f"the part from stress {part.stress[0]:g} needs two different failures for its "
        f"scatter: {advice}",
        code="too_few",
    )


MODEL = SNModel(
    "grouped",
    Grouped,
    ("transfer",),
    lambda tests, _: fit_grouped(tests, np.empty(0)),
    allows=("flattens", "steepens", "scatter"),
)
