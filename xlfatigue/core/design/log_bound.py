"""What every way of bounding life provides."""

import math
from abc import ABC, abstractmethod

import numpy as np

from xlfatigue.core.checks import Floats
from xlfatigue.core.curves.block import Block
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.roots import last_not_negative

FARTHEST_STRENGTH = math.log(1e6)
"""No strength is sought beyond a millionth, or a million times, the lowest tested stress."""
MAX_TERMS = 2_000
"""An integral over more different tests would take many seconds."""
_TAIL_CURVES = 5
"""The fewest curves that may stand for the weight beyond a bound."""
_MOST_LEVELS = 200
"""Enough for the accuracy that `condensed` states."""


class LogBound(ABC):
    @abstractmethod
    def __call__(self, log_stress: float, reliability: float, confidence: float) -> float:
        """The bound on ln N at ln S."""

    @abstractmethod
    def under(self, block: Block, reliability: float, confidence: float) -> float:
        """The bound on the logarithm of life in blocks, by Miner's rule."""

    def strength(
        self, log_life: float, reliability: float, confidence: float, tested: tuple[float, float]
    ) -> float:
        """The ln S at which the bound falls to this ln N, or an infinity if there is none.

        `tested` is ln S of the lowest test and of the highest. The search starts at the lowest.
        """
        return last_not_negative(
            lambda log_stress: self(log_stress, reliability, confidence) - log_life,
            tested[0],
            (tested[1] - tested[0]) / 8,
            reach=FARTHEST_STRENGTH,
            tolerance=1e-10,
        )


def check_terms(terms: int) -> None:
    if terms > MAX_TERMS:
        raise Refusal(
            f"this bound takes {MAX_TERMS:,} different tests at most: give fewer", code="too_large"
        )


def check_confidence(confidence: float, effective: int, model: str) -> None:
    """For a bound that is read from curves worth `effective` equal ones."""
    tail = _TAIL_CURVES / effective
    if min(confidence, 1 - confidence) < 0.999 * tail:
        raise Refusal(
            f"confidence is {confidence:g}: for {model} on these tests "
            f"give {tail:g} to {1 - tail:g}",
            code="out_of_scope",
        )


def in_parts(rows: Floats, size: int) -> list[Floats]:
    """Taken a part at a time, arrays stay within the processor's cache."""
    size = max(size, 1)
    return [rows[first : first + size] for first in range(0, len(rows), size)]


def condensed(block: Block) -> Block:
    """A block of many levels, such as a rainflow count, on a grid that is finest at its top.

    Each level's cycles are shared between the two nearest of the grid. Damage is convex in log
    stress, so this adds a little: under 0.2% on a line of slope -20.
    """
    if block.stress.size <= _MOST_LEVELS:
        return block
    depth = np.log(block.stress[-1]) - np.log(block.stress)
    grid = 0.05 * np.expm1(np.linspace(0, math.log1p(depth[0] / 0.05), _MOST_LEVELS))
    place = np.interp(depth, grid, np.arange(_MOST_LEVELS))
    above = np.minimum(place.astype(int), _MOST_LEVELS - 2)
    below = (place - above) * block.counts
    counts = np.bincount(above, block.counts - below, _MOST_LEVELS).astype(np.float64)
    counts += np.bincount(above + 1, below, _MOST_LEVELS)
    return Block((block.stress[-1] * np.exp(-grid))[counts > 0][::-1], counts[counts > 0][::-1])
