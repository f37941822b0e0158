"""Bounds from a straight line through complete tests, which need no sampling."""

import math

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.curves.block import Block
from xlfatigue.core.design.log_bound import LogBound
from xlfatigue.core.numerics.roots import last_not_negative
from xlfatigue.core.sn.curve_space import miner
from xlfatigue.core.sn.line import Line
from xlfatigue.core.tolerance.factors import exact_factor

_DEVIATES = np.linspace(-6.5, 6.5, 131)
_WEIGHTS = special.softmax(-(_DEVIATES**2) / 2)
"""The trapezoid rule over a normal deviate, which leaves out a share of 1e-10."""


class ExactLine(LogBound):
    """The least-squares `line` through tests at these ln S, with an SD of ln N `sigma` on `df`.

    `df` is n - 2 for the tests' own SD, more for a pooled one, and infinite for a known one.
    """

    def __init__(self, log_stress: Floats, line: Line, sigma: float, df: float) -> None:
        self._line, self._n, self._sigma, self._df = line, log_stress.size, sigma, df
        self._stress_squares = float(((log_stress - line.centre) ** 2).sum())

    def __call__(self, log_stress: float, reliability: float, confidence: float) -> float:
        """The line less k*s, with k from the noncentral t at the line's own precision there."""
        line, offset = self._line, log_stress - self._line.centre
        leverage = 1 / self._n + offset**2 / self._stress_squares
        k = exact_factor(1 / leverage, self._df, reliability, confidence)
        return line.location + line.slope * offset - k * self._sigma

    def under(self, block: Block, reliability: float, confidence: float) -> float:
        """Given the slope, the block is one stress and the bound is a noncentral t's.

        That is averaged over the slope's own t distribution: a generalised confidence bound, which
        is the exact one for a single level.
        """
        line, n, sigma, df = self._line, self._n, self._sigma, self._df
        t = np.sign(_DEVIATES) * -special.stdtrit(df, special.ndtr(-np.abs(_DEVIATES)))
        slopes = line.slope + t * sigma / math.sqrt(self._stress_squares)
        offsets = np.log(block.stress) - line.centre
        medians = miner(line.location + np.outer(slopes, offsets), block.counts)
        errors = sigma * np.sqrt((1 + (t**2 - 1) / (df + 1)) / n)
        noncentrality = float(special.ndtri(reliability)) * math.sqrt(n)

        def surplus(log_life: float) -> float:
            margins = (medians - log_life) / errors
            if df == math.inf:
                return float(special.ndtr(margins - noncentrality) @ _WEIGHTS) - confidence
            chances = special.nctdtr(df + 1, noncentrality, margins)
            # scipy gives NaN at scattered points deep in a tail.
            chances = np.where(np.isnan(chances), margins > noncentrality, chances)
            return float(chances @ _WEIGHTS) - confidence

        start = float(medians[t.size // 2])
        return last_not_negative(surplus, start, sigma, reach=1e6, tolerance=1e-8)
