"""Constant-amplitude test results, checked and put in one order."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlfatigue.core import checks
from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Columns
from xlfatigue.core.sn import line
from xlfatigue.core.sn.advice import LineInstead

LN10 = math.log(10)
MAX_TESTS = 100_000
SAME_LEVEL = 1e-9
"""Stresses this close, as a ratio, are one level: a conversion of units leaves such differences."""
_WIDEST_STRESSES, _WIDEST_LIVES = math.log(1e6), math.log(1e15)
"""Ranges that no campaign spans, so that only a mixed unit or a wrong value passes them."""


def _checked(
    stress: ArrayLike, cycles: ArrayLike, runout: ArrayLike | None
) -> tuple[Floats, Floats, Flags]:
    stresses = checks.values("stress", stress, above_zero=True)
    lives = checks.values("cycles", cycles, above_zero=True)
    checks.same_length(stress=stresses, cycles=lives)
    if lives.size > MAX_TESTS:
        raise Refusal(
            f"there are {lives.size:,} tests: give {MAX_TESTS:,} at most", code="too_large"
        )
    return stresses, lives, checks.runouts(runout, lives)


@dataclass(frozen=True, eq=False)
class SNPoints(Columns):
    """One row a test, in the order given. `runout` is 1 or 0."""

    stress: Floats
    cycles: Floats
    runout: Floats


def sn_points(
    stress: ArrayLike,
    cycles: ArrayLike,
    runout: ArrayLike | None = None,
    group: Sequence[object] | None = None,
    series: object = None,
) -> SNPoints:
    """The tests as every S-N function takes them, or those of one series.

    Args:
        stress: The stress of each test, in any one measure and unit.
        cycles: The life of each test, or the life at which it was stopped.
        runout: True for each test that was stopped unbroken.
        group: The name of each test's series. Case does not count.
        series: The one of those names whose tests are wanted.
    """
    stresses, lives, stopped = _checked(stress, cycles, runout)
    rows = np.full(lives.size, True)
    if (group is None) != (series is None):
        raise Refusal("group and series go together: give both, or neither for all the tests")
    if group is not None:
        names, number = series_of(group, stresses)
        wanted = str(series).strip()
        rows = np.array([name.casefold() == wanted.casefold() for name in names])[number]
        if not rows.any():
            raise Refusal(f'no test is of series "{wanted:.30}": give a name that group holds')
    return SNPoints(stresses[rows], lives[rows], stopped[rows].astype(np.float64))


def series_of(group: Sequence[object], stress: Floats) -> tuple[list[str], NDArray[np.intp]]:
    """The names as first written, and the place among them of each test's. Case does not count."""
    labels = [str(label).strip() for label in group]
    places: dict[str, int] = {}
    number = np.array([places.setdefault(each.casefold(), len(places)) for each in labels], np.intp)
    checks.same_length(stress=stress, group=number)
    return [labels[at] for at in np.unique(number, return_index=True)[1]], number


@dataclass(frozen=True, eq=False)
class Specimens:
    """Tests by rising stress, then rising life, with a run-out after a failure of equal life."""

    stress: Floats
    log_stress: Floats
    log_life: Floats
    runout: Flags

    @classmethod
    def of(cls, stress: ArrayLike, cycles: ArrayLike, runout: ArrayLike | None) -> "Specimens":
        stresses, lives, stopped = _checked(stress, cycles, runout)
        order = np.lexsort((stopped, lives, stresses))
        return cls(stresses[order], np.log(stresses[order]), np.log(lives[order]), stopped[order])

    @property
    def n(self) -> int:
        return self.stress.size

    @cached_property
    def runouts(self) -> int:
        return int(np.count_nonzero(self.runout))

    @property
    def failures(self) -> int:
        return self.n - self.runouts

    @cached_property
    def likeliest_line(self) -> line.Line:
        """ln N on ln S by maximum likelihood, unchecked: `basquin_line` checks it."""
        if self.runouts:
            return line.maximum_likelihood(self.log_stress, self.log_life, self.runout)
        return line.least_squares(self.log_stress, self.log_life, self.n)

    @cached_property
    def due_to_stop(self) -> Floats:
        """ln N. A failure was due to stop with the first run-out that outlived it, or never."""
        stops = np.concatenate([np.sort(self.log_life[self.runout]), [np.inf]])
        return np.asarray(stops[stops.searchsorted(self.log_life)])

    def level_numbers(self) -> NDArray[np.intp]:
        return np.cumsum(np.diff(self.log_stress, prepend=self.log_stress[0]) > SAME_LEVEL)

    def subset(self, rows: Flags | slice) -> "Specimens":
        return Specimens(
            self.stress[rows], self.log_stress[rows], self.log_life[rows], self.runout[rows]
        )

    def levels(self) -> list["Specimens"]:
        edges = [0, *(np.flatnonzero(np.diff(self.log_stress) > SAME_LEVEL) + 1), self.n]
        return [self.subset(slice(*ends)) for ends in pairwise(edges)]

    def failure_levels(self) -> int:
        failed = self.log_stress[~self.runout]
        return min(failed.size, 1) + int(np.count_nonzero(failed[1:] - failed[:-1] > SAME_LEVEL))

    def require(self, model: str, *, levels: int, failures: int, most: int = MAX_TESTS) -> None:
        """Refuse tests that cannot determine this model."""
        if self.n > most:
            raise LineInstead(
                f"{model} takes {most:,} tests at most, not {self.n:,}: use basquin",
                code="too_large",
            )
        if self.failures == 0:
            raise Refusal(
                "every test is a run-out: add failures, or check the run-out marks", code="too_few"
            )
        found = self.failure_levels()
        if found == 1:
            scattered = np.unique(self.log_life[~self.runout]).size > 2
            raise Refusal(
                "the failures are all at one stress, which fixes no curve: add a stress level"
                + ", or use XF_SAFE_LIFE" * scattered,
                code="too_few",
            )
        if found < levels:
            raise LineInstead(
                f"the failures are at {found} stresses, and {model} needs {levels} or more: "
                "add a stress level, or use basquin",
                code="too_few",
            )
        if self.failures < failures:
            raise Refusal(
                f"{model} needs at least {failures} failures to estimate its scatter, "
                f"and these tests have {self.failures}: add failures",
                code="too_few",
            )
        if self.log_stress[-1] - self.log_stress[self.runout.argmin()] > _WIDEST_STRESSES:
            raise Refusal("the stresses differ over a million times: give them all in one unit")
        if self.log_life.max() - self.log_life[~self.runout].min() > _WIDEST_LIVES:
            raise Refusal("the lives differ over 10^15 times: check them for a wrong value or unit")
