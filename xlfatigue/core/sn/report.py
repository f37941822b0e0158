"""What the fits share: the rows and notes beside every curve."""

import math
from collections.abc import Mapping, Sequence
from typing import TypeVar

import numpy as np

from xlfatigue.core.curves import Curve
from xlfatigue.core.findings import Finding
from xlfatigue.core.results import Fit, Value
from xlfatigue.core.sn.data import Specimens

C = TypeVar("C", bound=Curve)

_FEW_FAILURES = 6
"""The least that ASTM E739 asks for, even in exploratory tests."""
MOST_BOUNDED = 2_000
"""Tests, up to which every design bound takes them."""


def report(
    curve: C,
    method: str,
    tests: Specimens,
    standard_errors: Mapping[str, float | None],
    log_likelihood: float | None,
    details: Mapping[str, Value],
    notes: Sequence[str],
) -> Fit[C]:
    failed_at = tests.stress[~tests.runout]
    tested = {"lowest_failure": float(failed_at[0]), "highest_failure": float(failed_at[-1])}
    notes = list(notes)
    if failed_at.size < _FEW_FAILURES:
        notes.append(
            Finding(
                "few_failures",
                f"Only {failed_at.size} failures: the curve and its scatter are uncertain.",
            )
        )
    if 2 * tests.runouts > tests.n:
        notes.append(Finding("mostly_runouts", "Most tests are run-outs."))
    return Fit(
        model=curve,
        method=method,
        n=tests.n,
        runouts=tests.runouts,
        standard_errors=standard_errors,
        log_likelihood=log_likelihood,
        details={**details, **tested},
        notes=tuple(notes),
    )


def scatter_notes(sigma: float, method: str, tests: Specimens, parameters: int) -> list[str]:
    """`parameters` counts those of the median curve."""
    if sigma == 0:
        return [
            Finding("no_scatter", "The lives lie exactly on the curve, so they show no scatter.")
        ]
    if method == "mle" and tests.failures < 10 * parameters:
        is_bounded = tests.failures >= 3 and tests.likeliest_line.sigma
        advice = "design by XF_SN_DESIGN" if is_bounded else "add failures"
        return [
            Finding(
                "scatter_understated",
                f"Maximum likelihood understates the scatter of few tests: {advice}.",
            )
        ]
    return []


def tie_notes(tests: Specimens) -> list[str]:
    """Tests stopped at one life tie, and failures hardly ever do."""
    longest = tests.log_life.max()
    tied = int(np.count_nonzero((tests.log_life == longest) & ~tests.runout))
    if tied < 2:
        return []
    return [
        Finding(
            "tied_longest",
            f"{tied} tests share the longest life, {math.exp(longest):.6g}, and count as failures. "
            "If they are run-outs, mark them, or give the stopping life in the unit of the lives.",
            count=tied,
        )
    ]
