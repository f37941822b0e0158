"""Rainflow cycles binned by range and mean."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike, NDArray

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.loads.rainflow import count_cycles

if TYPE_CHECKING:
    import pandas as pd

MOST_BINS = 256
"""Counting programs use 32 to 128."""


@dataclass(frozen=True, eq=False)
class RainflowMatrix:
    """`counts` has a row for each of `ranges` and a column for each of `means`: bins' middles."""

    ranges: Floats
    means: Floats
    counts: Floats

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        frame = pd.DataFrame(self.counts, index=self.ranges, columns=self.means)
        return frame.rename_axis(index="range", columns="mean")


def rainflow_matrix(
    history: ArrayLike, bins: int, residue: str = "half", gate: float = 0.0
) -> RainflowMatrix:
    """The cycles of `count_cycles`, in `bins` equal bins each way.

    Ranges run from 0 to the largest, and means from the lowest to the highest. A bin holds its
    lower edge, and the last holds both. Where all means are equal there is one column.
    """
    size = checks.whole("bins", bins, 1, MOST_BINS)
    cycles = count_cycles(history, residue, gate)
    ranges, row = _binned(cycles.range, 0.0, size)
    means, column = _binned(cycles.mean, float(cycles.mean.min()), size)
    counts = np.bincount(row * means.size + column, cycles.count, ranges.size * means.size)
    return RainflowMatrix(ranges, means, counts.astype(float).reshape(ranges.size, means.size))


def _binned(values: Floats, lowest: float, bins: int) -> tuple[Floats, NDArray[np.intp]]:
    """The middle of each bin, and the bin of each value."""
    width = (float(values.max()) - lowest) / bins
    if width <= np.spacing(abs(lowest)):
        return np.array([lowest]), np.zeros(values.size, dtype=np.intp)
    # Readings in decimals often lie on an edge, and rounding must not decide their bin.
    at = ((values - lowest) / width + 1e-9).astype(np.intp)
    return lowest + width * (np.arange(bins) + 0.5), np.minimum(at, bins - 1)
