"""A long history as few enough points to chart."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.results import Columns

MOST_POINTS = 32_000
"""Those of a series in older versions of Excel."""


@dataclass(frozen=True, eq=False)
class HistoryPoints(Columns):
    """In time order. `reading` counts the history's values from 1."""

    reading: Floats
    load: Floats


def history_points(history: ArrayLike, points: int = 1000) -> HistoryPoints:
    """At most `points` readings: the lowest and the highest of each equal stretch of `history`."""
    loads = checks.values("history", history)
    most = checks.whole("points", points, 2, MOST_POINTS)
    kept = np.arange(loads.size)
    if loads.size > most:
        stretches = np.array_split(kept, most // 2)
        kept = np.unique([at[[loads[at].argmin(), loads[at].argmax()]] for at in stretches])
    return HistoryPoints(kept.astype(np.float64) + 1, loads[kept])
