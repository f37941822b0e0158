"""One sample whose rows may each stand for many specimens, at the cost of one."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.interval_likelihood import fit_intervals
from xlfatigue.core.numerics.likelihood import Family, LocationScaleFit, fit_location_scale
from xlfatigue.core.results import Summary
from xlfatigue.core.sample.distributions import MOST_COUNTED

NO_FAILURES = (
    "every test is a run-out: for a safe life with an assumed Weibull shape use XF_WEIBAYES, and "
    "to plan such a test XF_SUCCESS_RUN; or check the run-out marks"
)


@dataclass(frozen=True, eq=False)
class Counted:
    """Rows in rising order, so that not even rounding depends on the order they were given in."""

    values: Floats
    runout: Flags
    count: Floats

    @classmethod
    def read(
        cls,
        name: str,
        data: ArrayLike,
        runout: ArrayLike | None = None,
        count: ArrayLike | None = None,
        *,
        least: int = 2,
        above_zero: bool = True,
    ) -> "Counted":
        """`least` counts specimens. Rows with a count of 0 are left out."""
        values = checks.values(
            name, data, least=least if count is None else 1, above_zero=above_zero
        )
        flags, counts = checks.runouts(runout, values), read_counts(count, **{name: values})
        if counts.sum() < least:
            raise Refusal(
                f"count adds up to {counts.sum():g}: give at least {least}", code="too_few"
            )
        order = np.lexsort((counts, flags, values))
        order = order[counts[order] > 0]
        return cls(values[order], flags[order], counts[order])

    @cached_property
    def n(self) -> int:
        return int(self.count.sum())

    @cached_property
    def runouts(self) -> int:
        return int(self.count @ self.runout)

    @property
    def failures(self) -> int:
        return self.n - self.runouts

    @property
    def n_reached(self) -> int:
        """The specimens, without run-outs that ended before the first failure."""
        return int(self.count[self.runout.argmin() :].sum())

    @property
    def is_longest_repeated(self) -> bool:
        """Whether it looks as if run-outs have not been marked."""
        return not self.runouts and bool(self.count @ (self.values == self.values[-1]) > 1)

    def need_failure(self) -> None:
        if not self.failures:
            raise Refusal(NO_FAILURES, code="too_few")

    def moments(self, y: Floats) -> tuple[float, float]:
        """The mean and the SD (n − 1) of y, which has a value for each row. One value has SD 0."""
        mean = float((self.count * y).sum() / self.n)
        return mean, math.sqrt((self.count * (y - mean) ** 2).sum() / max(self.n - 1, 1))

    def fit(self, y: Floats, family: Family) -> LocationScaleFit:
        return fit_counted(y, self.runout, self.count, family)

    def one_by_one(self, most: int, method: str) -> "Counted":
        """A row for each specimen, for a method that works on ranks."""
        if self.n > most:
            raise Refusal(
                f"{method} takes {most:,} specimens at most, and there are {self.n:,}: "
                "use method mle",
                code="too_large",
            )
        rows = np.repeat(np.arange(self.values.size), self.count.astype(int))
        return Counted(self.values[rows], self.runout[rows], np.ones(self.n))


@dataclass(frozen=True)
class Tally(Summary):
    n: int
    failures: int
    runouts: int
    shortest: float
    longest: float
    shortest_runout: float | None = None
    longest_runout: float | None = None


def tally(
    lives: ArrayLike, runout: ArrayLike | None = None, count: ArrayLike | None = None
) -> Tally:
    """What a sample holds, which needs no failure. The arguments are those of `safe_life`."""
    rows = Counted.read("lives", lives, runout, count, least=1)
    ends = rows.values[[0, -1]].tolist()
    if rows.runouts:
        ends += rows.values[rows.runout][[0, -1]].tolist()
    return Tally(rows.n, rows.failures, rows.runouts, *ends)


def read_counts(count: ArrayLike | None, **beside: Floats) -> Floats:
    """How many specimens each row of the column `beside` stands for."""
    if count is None:
        return np.ones(len(next(iter(beside.values()))))
    counts = checks.values("count", count)
    checks.same_length(**beside, count=counts)
    wrong = (counts < 0) | (counts != np.floor(counts))
    if wrong.any():
        at = int(wrong.argmax())
        raise Refusal(f"value {at + 1} of count is {counts[at]:g}: give whole numbers, 0 or more")
    if counts.max() > MOST_COUNTED or counts.sum() > MOST_COUNTED:
        raise Refusal(
            f"count adds up to more than {MOST_COUNTED:,}: check that column", code="too_large"
        )
    return counts


def fit_counted(y: Floats, runout: Flags, count: Floats, family: Family) -> LocationScaleFit:
    if (count == 1).all():
        return fit_location_scale(y, runout, family)
    return fit_intervals(y, np.where(runout, math.inf, y), count, family)
