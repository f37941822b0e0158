"""The Wöhler parameters of German practice: slope k, the knee, and the scatter ranges.

The choice of tests for each parameter is that of pyLife 2.3.1's Elementary and MaxLikeFull.
"""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.curves import Basquin
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding
from xlfatigue.core.results import Fit, Value
from xlfatigue.core.sn import line
from xlfatigue.core.sn.basquin import basquin_line
from xlfatigue.core.sn.data import LN10, SAME_LEVEL, Specimens
from xlfatigue.core.sn.line import Line
from xlfatigue.core.sn.staircase.probit_fit import fit_probit
from xlfatigue.core.sn.standards.caution import failures_caution

METHODS = ("likelihood", "elementary")
BELOW_KNEE = ("haibach", "infinite")
_RANGE = 2 * float(special.ndtri(0.9))
"""Standard deviations from the 10% value to the 90% one."""
_FEW_FAILURES = 6
"""As for any fitted curve."""


def sn_woehler(
    stress: ArrayLike,
    cycles: ArrayLike,
    runout: ArrayLike | None = None,
    method: str = "likelihood",
    below_knee: str = "haibach",
) -> Fit[Basquin]:
    """N = knee_cycles*(S/knee_stress)^-k. The scatter ranges t_n and t_s are 90% over 10%.

    Run-outs place the knee and never censor the line. With none, the line has no knee.

    Args:
        stress: The stress of each test, in any one measure and unit.
        cycles: The life of each test, or the life at which it was stopped.
        runout: True for each test that was stopped unbroken.
        method: `likelihood` or `elementary`, for placing the knee.
        below_knee: `haibach` for the slope 2k - 1 under the knee, or `infinite` life.
    """
    given = Specimens.of(stress, cycles, runout)
    method = checks.option("method", method, METHODS)
    below_knee = checks.option("below_knee", below_knee, BELOW_KNEE)
    given.require("a Wöhler curve", levels=2, failures=3)
    tests = _without_early_runouts(given)
    highest_runout = tests.log_stress[tests.runout].max(initial=-math.inf)
    finite = tests.subset(tests.log_stress > highest_runout + SAME_LEVEL)
    on_line = finite if method == "elementary" else _with_next_level(tests, finite)
    if not _fixes_a_line(on_line):
        basquin_line(given)  # or XF_SN_FIT would refuse too
        raise Refusal(
            "too few failures lie above the run-outs to fix k: add failures at higher stresses, "
            "or use XF_SN_FIT, which takes every test",
            code="too_few",
        )
    fitted = basquin_line(on_line)
    k, notes = -fitted.slope, failures_caution(given, "these figures are rough")
    if method == "elementary":
        life_sd = _pearl_string(on_line, fitted)
    else:
        life_sd = fitted.sigma * math.sqrt((on_line.n - 2) / on_line.n)

    knee, strength_sd = None, life_sd / k
    if not tests.runouts:
        notes.append(Finding("no_knee", "With no run-outs there is no knee, and TS is TN^(1/k)."))
    elif method == "elementary":
        knee = float(tests.stress[tests.runout].max() + finite.stress[0]) / 2
        notes.append(
            Finding(
                "knee_halfway",
                "The knee is only halfway from the highest run-out to the next level.",
            )
        )
    else:
        knee, strength_sd, remarks = _likely_knee(
            tests, finite if _fixes_a_line(finite) else on_line
        )
        notes += remarks

    log10_a = (fitted.location + k * fitted.centre) / LN10
    curve = Basquin(log10_a, -k, life_sd / LN10)
    details: dict[str, Value] = {"k": k}
    if knee is not None:
        curve = replace(
            curve,
            knee_stress=knee,
            below_knee=below_knee,
            knee_cycles=checks.power10("knee", log10_a - k * math.log10(knee)),
        )
        notes.append(Finding("below_knee", _ON_THE_KNEE[below_knee]))
        notes.append(
            Finding(
                "knee_scatter_ignored",
                "Safe values near and under the knee are too high: its scatter is ignored.",
            )
        )
    details["t_n"] = checks.power10("scatter range", _RANGE * life_sd / LN10)
    details["t_s"] = checks.power10("scatter range", _RANGE * strength_sd / LN10)
    details["line_failures"] = on_line.n
    if on_line.n < _FEW_FAILURES:
        notes.append(
            Finding(
                "few_failures", f"Only {on_line.n} failures fix slope and scatter: both are rough."
            )
        )
    if tests.n < given.n:
        notes.append(
            Finding(
                "stopped_early",
                f"Tests stopped early ({given.n - tests.n} here) show no limit: left out.",
            )
        )
    return Fit(
        model=curve,
        method=method,
        n=given.n,
        runouts=given.runouts,
        details=details,
        notes=tuple(notes),
    )


_ON_THE_KNEE = {
    "haibach": "Under the knee the curve runs on with Haibach's slope 2k - 1.",
    "infinite": "Life is infinite under the knee, though half of all parts fail at it.",
}


def _fixes_a_line(failures: Specimens) -> bool:
    return failures.n >= 3 and failures.failure_levels() >= 2


def _without_early_runouts(tests: Specimens) -> Specimens:
    """A test stopped well short of the others, while it might yet fail, would raise the knee."""
    fitted = basquin_line(tests.subset(~tests.runout))
    short = tests.log_life < tests.log_life.max() - math.log(3)
    undecided = tests.log_life < fitted.at(tests.log_stress) + 2 * fitted.sigma
    # Under every failure, a short run-out cannot move the zones, and is often the usual limit.
    among_failures = tests.stress >= tests.stress[~tests.runout][0]
    return tests.subset(~(tests.runout & short & undecided & among_failures))


def _with_next_level(tests: Specimens, finite: Specimens) -> Specimens:
    failed = tests.subset(~tests.runout)
    next_level = failed.log_stress[max(failed.n - finite.n - 1, 0)]
    return failed.subset(failed.log_stress >= next_level - SAME_LEVEL)


def _pearl_string(failures: Specimens, fitted: Line) -> float:
    """The SD of ln N: lives slide to one stress, and Rossow's scores are regressed on them."""
    residual = np.sort(failures.log_life - fitted.at(failures.log_stress))
    scores = special.ndtri((3 * np.arange(1, failures.n + 1) - 1) / (3 * failures.n + 1))
    squares = line.sum_of_squares(residual)
    return squares / float(residual @ scores) if squares else 0.0


def _likely_knee(tests: Specimens, finite: Specimens) -> tuple[float, float, list[Finding]]:
    """The median and the SD of ln(fatigue limit), by the probit likelihood, and remarks."""
    levels = tests.levels()
    unbroken = [level for level in levels if not level.failures]
    if unbroken and unbroken[-1].stress[0] < tests.stress[~tests.runout][0]:
        tests = tests.subset(tests.stress >= unbroken[-1].stress[0])
    notes, sd = [], None
    if sum(0 < level.runouts < level.n for level in levels) < 2:
        fitted = basquin_line(finite)
        sd = _pearl_string(finite, fitted) / -fitted.slope
        notes.append(
            Finding(
                "scatter_from_life",
                "Too few levels have both outcomes, so TS comes from the scatter of life.",
            )
        )
        if not sd:
            raise Refusal(
                "the lives show no scatter to place the knee by: give measured lives",
                code="no_scatter",
            )
    limit = fit_probit(tests.log_stress, tests.runout, sd)
    if limit.mean < tests.log_stress[0]:
        notes.append(
            Finding(
                "knee_under_tests",
                "The knee lies under the lowest level that counts: test lower to confirm it.",
            )
        )
    return checks.power10("knee", limit.mean / LN10), limit.sd, notes
