"""Probability paper: the axes on which a distribution is a straight line."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.likelihood import NORMAL
from xlfatigue.core.results import Columns
from xlfatigue.core.sample.counted import Counted
from xlfatigue.core.sample.fits import WEIBULL_METHODS, fit_lognormal, fit_weibull, need_scatter
from xlfatigue.core.sample.plotting_positions import POSITIONS, plotting_positions

DISTRIBUTIONS = ("normal", "lognormal", "weibull")


@dataclass(frozen=True, eq=False)
class ProbabilityPlot(Columns):
    """The rows that failed, in rising order. Chart `y` and the line `y_fit` against `x`."""

    value: Floats
    probability: Floats
    """The plotting position, as a probability of failure."""
    x: Floats
    """log10 of the value, or the value itself on normal paper."""
    y: Floats
    """The probability as a standard normal score, or as ln(−ln(1 − probability)) for Weibull."""
    y_fit: Floats
    """The fitted distribution at this value, on the scale of `y`."""


def probability_plot(
    data: ArrayLike,
    distribution: str,
    runout: ArrayLike | None = None,
    positions: str = "mean",
    method: str = "mle",
    count: ArrayLike | None = None,
) -> ProbabilityPlot:
    """The failures at their ranks, and the line of `fit_lognormal` or `fit_weibull`.

    The line on normal paper is fitted as the lognormal one is, without the logarithms.
    `data`, `runout` and `count` are as in those fits, and `positions` are `mean` or `median` ranks.
    """
    distribution = checks.option("distribution", distribution, DISTRIBUTIONS)
    positions = checks.option("positions", positions, POSITIONS)
    if checks.option("method", method, WEIBULL_METHODS) != "mle" and distribution != "weibull":
        raise Refusal(f"method chooses the line on weibull paper: omit it for {distribution}")
    sample = Counted.read("data", data, runout, count, above_zero=distribution != "normal")
    values, stopped = sample.values, sample.runout
    failed, share = plotting_positions(values, stopped, positions, sample.count)

    x = failed if distribution == "normal" else np.log10(failed)
    if distribution == "weibull":
        weibull = fit_weibull(values, stopped, method, sample.count).model
        line = weibull.shape * (np.log(failed) - math.log(weibull.scale))
        return ProbabilityPlot(failed, share, x, np.log(-np.log1p(-share)), line)
    if distribution == "lognormal":
        lognormal = fit_lognormal(values, stopped, sample.count).model
        line = (x - lognormal.log10_mean) / lognormal.log10_sd
    else:
        line = _normal_line(sample, failed)
    return ProbabilityPlot(failed, share, x, special.ndtri(share), line)


def _normal_line(sample: Counted, failed: Floats) -> Floats:
    unit = float(np.abs(sample.values).max()) or 1.0  # squares of the values may overflow
    scaled = sample.values / unit
    if sample.runouts:
        sample.need_failure()
        fit = sample.fit(scaled, NORMAL)
        return (failed / unit - fit.location) / fit.sigma
    need_scatter("the values", scaled)
    mean, sd = sample.moments(scaled)
    return (scaled - mean) / sd
