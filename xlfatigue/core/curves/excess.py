"""The damage sum D(x) = sum of count * (x - gap)^k over the levels with gap < x, for many x.

Both are measured down from the block's highest level, as shares of it: `gap` to another level and
x to a specimen's fatigue limit. So the first gap is 0, and x is at most 1. Every term is positive,
so nothing cancels when a limit lies close to a level, and no step costs specimens times levels.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev
from numpy.typing import NDArray

from xlfatigue.core.checks import Floats
from xlfatigue.core.curves.block import merged
from xlfatigue.core.numerics.quadrature import NODES, TO_SERIES

_CELLS = 2**15
"""Of the table that finds the level under x: small enough to stay in the processor's cache."""
_WORKING_SIZE = 2**18
"""The most terms held at once."""


def excess_sum(gaps: Floats, counts: Floats, exponent: float) -> "SquareSum | PowerSum":
    gaps, counts = merged(gaps, counts)
    return SquareSum(gaps, counts) if exponent == 2 else PowerSum(gaps, counts, exponent)


class SquareSum:
    """k = 2. Past the level j, D is a quadratic in x - gap_j with running sums as coefficients."""

    def __init__(self, gaps: Floats, counts: Floats) -> None:
        steps = np.diff(gaps)
        self._gaps = gaps
        self._square = np.cumsum(counts)
        self._linear = np.cumsum(np.append(0, 2 * self._square[:-1] * steps))
        rise = (self._linear[:-1] + self._square[:-1] * steps) * steps
        self._constant = np.cumsum(np.append(0, rise))

    def log10(self, x: Floats) -> Floats:
        """log10 D, for x above 0."""
        level = self._level_under(x)
        past = x - self._gaps[level]
        damage = self._constant[level] + (self._linear[level] + self._square[level] * past) * past
        with np.errstate(divide="ignore"):
            return np.asarray(np.log10(damage))

    def _level_under(self, x: Floats) -> NDArray[np.intp]:
        if x.size < _CELLS // 8 or self._gaps.size == 1:
            return np.searchsorted(self._gaps, x) - 1
        level = self._level_of_cell[self._cell(x)]
        unsure = np.flatnonzero(level < 0)
        level[unsure] = np.searchsorted(self._gaps, x[unsure]) - 1
        return level

    def _cell(self, x: Floats) -> NDArray[np.intp]:
        return np.asarray(np.minimum(x * (_CELLS / self._gaps[-1]), _CELLS + 1), dtype=np.intp)

    @cached_property
    def _level_of_cell(self) -> NDArray[np.intp]:
        """The level under each of many equal cells of x, or -1 where a level lies in the cell.

        Looking it up costs the same for any number of levels, which a binary search does not.
        """
        inside = np.bincount(self._cell(self._gaps), minlength=_CELLS + 2)
        return np.where(inside, -1, np.cumsum(inside) - 1)


class PowerSum:
    """Any k. The range of x is halved into boxes until each has few levels in or near it.

    Those are summed term by term. The sum over the levels farther off is smooth across the box, so
    it is kept as a Chebyshev series. Sums are of count * (1 - gap/x)^k, which cannot underflow.
    """

    def __init__(self, gaps: Floats, counts: Floats, exponent: float) -> None:
        self._gaps, self._counts, self._exponent = gaps, counts, exponent
        # Levels this many box widths away are far. A higher power varies faster, and needs more.
        self._far_widths = max(1.0, exponent / 6)
        # The levels summed term by term in a box. It sets the speed only, not the accuracy.
        self._near = min(gaps.size, int(36 + 12 * self._far_widths))
        boxes = zip(*self._boxes(0.0, 1.0, 0, np.zeros(NODES.size)), strict=True)
        self._start, self._width, self._first_near, self._series = map(np.array, boxes)

    def log10(self, x: Floats) -> Floats:
        """log10 D, for x above 0."""
        pieces = np.array_split(x, 1 + x.size * max(self._near, NODES.size) // _WORKING_SIZE)
        scaled = np.concatenate([self._scaled_sum(piece) for piece in pieces])
        return np.asarray(self._exponent * np.log10(x) + np.log10(scaled))

    def _scaled_sum(self, x: Floats) -> Floats:
        if self._start.size == 1:
            return self._direct(x, 0, self._gaps.size)
        box = np.searchsorted(self._start, x) - 1
        across = 2 * (x - self._start[box]) / self._width[box] - 1
        far = chebyshev.chebval(across, self._series[box].T, tensor=False)
        near = self._first_near[box, None] + np.arange(self._near)
        counts = np.where(near < self._gaps.size, self._counts.take(near, mode="clip"), 0)
        terms = self._terms(x, self._gaps.take(near, mode="clip"))
        return np.asarray(far + (counts * terms).sum(axis=1))

    def _terms(self, x: Floats, gaps: Floats) -> Floats:
        # The floor adds nothing to the sum, and a power that underflows is many times slower.
        floor = 1e-250 ** (1 / self._exponent) if self._exponent >= 1 else 0
        return np.maximum((x[:, None] - gaps) / x[:, None], floor) ** self._exponent

    def _direct(self, x: Floats, first: int, last: int) -> Floats:
        total = np.zeros(x.size)
        step = _WORKING_SIZE // NODES.size
        for at in range(first, last, step):
            levels = slice(at, min(at + step, last))
            total += self._terms(x, self._gaps[levels]) @ self._counts[levels]
        return total

    def _boxes(
        self, start: float, width: float, summed: int, far: Floats
    ) -> Iterator[tuple[float, float, int, Floats]]:
        """The boxes within this one, given the sum at its nodes over the first `summed` levels."""
        first_near, end = self._gaps.searchsorted([start - self._far_widths * width, start + width])
        far = far + self._direct(start + width * NODES, summed, first_near)
        if end - first_near <= self._near:
            yield start, width, first_near, TO_SERIES @ far
        else:
            yield from self._boxes(start, width / 2, first_near, _LOWER_HALF @ far)
            yield from self._boxes(start + width / 2, width / 2, first_near, _UPPER_HALF @ far)


# These take values at the nodes of a box to values at the nodes of its halves.
_LOWER_HALF = chebyshev.chebvander(NODES - 1, NODES.size - 1) @ TO_SERIES
_UPPER_HALF = chebyshev.chebvander(NODES, NODES.size - 1) @ TO_SERIES
