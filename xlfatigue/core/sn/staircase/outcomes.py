"""Pass-or-fail tests, checked."""

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal

FEW_TESTS = 15
"""The usual least for an exploratory staircase. An SD to rely on takes about twice as many."""
REVERSED = (
    "the failures are at no higher stress than the run-outs: "
    "check that 1, TRUE or RO marks the tests that did not break"
)


def both_outcomes(stress: ArrayLike, runout: ArrayLike) -> tuple[Floats, Flags]:
    stresses = checks.values("stress", stress, least=2, above_zero=True)
    stopped = checks.runouts(np.atleast_1d(runout), stresses)
    if stopped.all() or not stopped.any():
        only = "a run-out" if stopped.all() else "a failure"
        raise Refusal(
            f"every test is {only}: a staircase needs both, so check the run-out marks",
            code="too_few",
        )
    return stresses, stopped


def one_stress(stresses: Floats) -> bool:
    return bool(np.ptp(stresses) <= 1e-9 * stresses.max())


def rising_outcomes(stress: ArrayLike, runout: ArrayLike) -> tuple[Floats, Flags]:
    """Tests at two stresses or more, whose failures lie higher than their run-outs."""
    stresses, stopped = both_outcomes(stress, runout)
    if one_stress(stresses):
        raise Refusal(
            "every test is at one stress: a staircase needs two levels or more", code="too_few"
        )
    shares = stresses / stresses.max()
    if shares[~stopped].mean() <= shares[stopped].mean() + 1e-12:
        raise Refusal(REVERSED)
    return stresses, stopped
