"""Statistics of log life at each stress level."""

import math
from dataclasses import dataclass

from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.likelihood import NORMAL, fit_location_scale
from xlfatigue.core.results import Columns
from xlfatigue.core.sn import line
from xlfatigue.core.sn.certain_runouts import CERTAIN
from xlfatigue.core.sn.data import LN10, Specimens

MAX_LEVELS = 5_000


@dataclass(frozen=True, eq=False)
class Levels(Columns):
    """One row a level, by rising stress. None stands where a level has too few failures."""

    stress: tuple[float, ...]
    n: tuple[int, ...]
    failures: tuple[int, ...]
    runouts: tuple[int, ...]
    log10_mean: tuple[float | None, ...]
    log10_sd: tuple[float | None, ...]
    median_life: tuple[float | None, ...]


@dataclass(frozen=True)
class Scatter:
    """Of log10 life."""

    mean: float | None = None
    sd: float | None = None
    log_likelihood: float | None = None


def scatter_of(log_life: Floats, runout: Flags) -> Scatter:
    """With n - 1 when complete, else by maximum likelihood if there are two failures to go on.

    Run-outs that were all certain to survive leave the failures a complete sample.
    """
    if not runout.any():
        n, mean = log_life.size, float(log_life.mean())
        squares = line.sum_of_squares(log_life - mean)
        sd = math.sqrt(squares / (n - 1)) / LN10 if n > 1 else None
        return Scatter(mean / LN10, sd, line.normal_log_likelihood(squares, n))
    failed = log_life[~runout]
    if failed.size < 2 or log_life.max() - failed.min() <= line.NO_SCATTER:
        return Scatter()
    fit = fit_location_scale(log_life, runout, NORMAL)
    if log_life[runout].max() < fit.location - CERTAIN * fit.sigma:
        return scatter_of(failed, runout[~runout])
    return Scatter(fit.location / LN10, fit.sigma / LN10, fit.log_likelihood)


def sn_levels(stress: ArrayLike, cycles: ArrayLike, runout: ArrayLike | None = None) -> Levels:
    """Counts, and the mean and SD of log10 life, at each tested stress.

    Args:
        stress: The stress of each test, in any one measure and unit.
        cycles: The life of each test, or the life at which it was stopped.
        runout: True for each test that was stopped unbroken.
    """
    levels = Specimens.of(stress, cycles, runout).levels()
    if len(levels) > MAX_LEVELS:
        raise Refusal(
            f"there are {len(levels):,} stress levels: give {MAX_LEVELS:,} at most",
            code="too_large",
        )
    found = [scatter_of(level.log_life, level.runout) for level in levels]
    return Levels(
        stress=tuple(float(level.stress[0]) for level in levels),
        n=tuple(level.n for level in levels),
        failures=tuple(level.failures for level in levels),
        runouts=tuple(level.runouts for level in levels),
        log10_mean=tuple(each.mean for each in found),
        log10_sd=tuple(each.sd for each in found),
        median_life=tuple(
            None if each.mean is None else checks.power10("life", each.mean) for each in found
        ),
    )
