"""The fatigue strength from an up-and-down test, by the method of Dixon and Mood."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.results import Summary
from xlfatigue.core.sn.staircase.ladder import Ladder, find_ladder
from xlfatigue.core.sn.staircase.outcomes import FEW_TESTS, rising_outcomes
from xlfatigue.core.sn.staircase.probit_fit import overlap

_LEAST_RATIO = 0.3
"""Under this variance of the level numbers, the step is over twice the SD and hides it."""


@dataclass(frozen=True)
class Staircase(Summary):
    """The fatigue strength at the life where tests were stopped. `valid`: the method holds."""

    mean: float
    sd: float
    valid: bool
    step: float
    variance_ratio: float
    counted: str
    n: int
    failures: int
    runouts: int
    note: str
    pretests: int = 0
    counted_tests: int = 0
    next_stress: float | None = None


def dixon_mood(stress: ArrayLike, runout: ArrayLike) -> Staircase:
    """The mean and SD of a normal fatigue strength, from the rarer outcome (failures in a tie).

    With N such tests on levels i = 0, 1, ... a step d apart, A = Σi and B = Σi²:
    mean = S₀ + d·(A/N ± ½), plus for run-outs, and sd = 1.62·d·((N·B − A²)/N² + 0.029).
    Levels in a constant ratio are analysed in ln(stress). Coarse pre-tests are left out.

    Args:
        stress: The nominal stress or load of each test, best in the order tested.
        runout: True for each test that was stopped unbroken.
    """
    stresses, stopped = rising_outcomes(stress, runout)
    ladder = find_ladder(stresses, stopped)
    if ladder is None:
        raise Refusal(_uneven(stresses, stopped), code="out_of_scope")
    used, runouts = ladder.runout.size, int(np.count_nonzero(ladder.runout))
    by_runouts = runouts < used - runouts
    counted, step = ladder.level[ladder.runout == by_runouts], ladder.step
    mean = float(ladder.lowest + step * (counted.mean() + (0.5 if by_runouts else -0.5)))
    count, a, b = counted.size, int(counted.sum()), int(counted @ counted)
    ratio = (count * b - a**2) / count**2
    sd = step * (1.62 * (ratio + 0.029) if ratio >= _LEAST_RATIO else 0.53)
    faults = _faults(ladder, ratio)
    notes = list(faults)
    if ladder.geometric:
        mean = math.exp(mean)
        sd, step = mean * sd, mean * step
        notes.append(
            Finding(
                "equal_ratios",
                "Levels are in equal ratios: mean is the median, and sd and step hold there.",
            )
        )
    if pretests := stresses.size - used:
        notes.append(
            Finding("pretests", f"Pre-tests off the even steps ({pretests} here) are left out.")
        )
    if used < FEW_TESTS and not faults:
        notes.append(Finding("few_tests", f"With {used} tests, sd is only a rough guide."))
    return Staircase(
        mean=mean,
        sd=sd,
        valid=not faults,
        step=step,
        variance_ratio=ratio,
        counted="runouts" if by_runouts else "failures",
        n=stresses.size,
        failures=int(np.count_nonzero(~stopped)),
        runouts=int(np.count_nonzero(stopped)),
        note=Note(notes),
        pretests=pretests,
        counted_tests=count,
        next_stress=ladder.next_stress(),
    )


def _uneven(stresses: Floats, stopped: Flags) -> str:
    steps = np.diff(np.unique(stresses))
    other = ', or use method "probit"' if overlap(stresses, stopped) else ""
    return (
        f"the steps are uneven, from {steps.min():g} to {steps.max():g}, so Dixon-Mood does not "
        f"hold: give the nominal levels, in the order tested{other}"
    )


def _faults(ladder: Ladder, ratio: float) -> list[Finding]:
    faults = []
    if not ladder.is_one_sequence():
        faults.append(
            Finding(
                "not_up_and_down",
                "The method does not hold: no order of these tests is an up-and-down series.",
            )
        )
    if ratio < _LEAST_RATIO:
        faults.append(
            Finding(
                "coarse_steps",
                f"Steps too coarse (variance ratio under {_LEAST_RATIO}): "
                "the SD is 0.53 steps by convention.",
            )
        )
    return faults
