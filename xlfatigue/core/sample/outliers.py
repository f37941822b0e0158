"""Outliers by the maximum normed residual, which is Grubbs' two-sided test, repeated."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.results import Summary, Value

LEVEL = 0.05
MOST_VALUES = 50_000
_FOUND = Finding(
    "outliers", "Look for a cause in the test records: with none, an outlier stays in the data."
)
_NONE = Finding("no_outliers", f"No outlier at the {LEVEL:.0%} level.")


@dataclass(frozen=True)
class Outliers(Summary):
    """`statistic` and `critical` are those of the whole sample. Positions count from 1."""

    statistic: float
    critical: float
    n: int
    values: tuple[float, ...]
    positions: tuple[int, ...]

    def rows(self) -> dict[str, Value]:
        rows: dict[str, Value] = {
            "statistic": self.statistic,
            "critical": self.critical,
            "outliers": len(self.values),
            "n": self.n,
            "note": Note([_FOUND if self.values else _NONE]),
        }
        for at, (value, position) in enumerate(zip(self.values, self.positions, strict=True), 1):
            rows |= {f"outlier_{at}": value, f"position_{at}": position}
        return rows


def find_outliers(data: ArrayLike) -> Outliers:
    """max|x − mean|/s against its critical value. The worst is set aside, and the rest retested.

    `data` are three or more values in any one unit, taken as normal.
    """
    values = checks.values("data", data, least=3)
    if values.size > MOST_VALUES:
        raise Refusal(
            f"data has {values.size:,} values: give {MOST_VALUES:,} at most", code="too_large"
        )
    found = outlying(values)
    return Outliers(
        float(_normed_residuals(values).max()),
        critical_residual(values.size),
        values.size,
        tuple(values[found].tolist()),
        tuple(at + 1 for at in found),
    )


def outlying(values: Floats) -> list[int]:
    """The indices of the outliers, worst first. Fewer than 3 values have none."""
    left, found = np.arange(values.size), []
    while left.size >= 3:
        residuals = _normed_residuals(values[left])
        worst = int(residuals.argmax())
        if residuals[worst] <= critical_residual(left.size):
            break
        found.append(int(left[worst]))
        left = np.delete(left, worst)
    return found


def critical_residual(n: int) -> float:
    """(n − 1)·t/√(n·(n − 2 + t²)), with t Student's upper LEVEL/(2n) point on n − 2."""
    t = -float(special.stdtrit(n - 2, LEVEL / (2 * n)))
    return (n - 1) * t / math.sqrt(n * (n - 2 + t**2))


def _normed_residuals(values: Floats) -> Floats:
    scaled = values / (np.abs(values).max() or 1.0)
    sd = scaled.std(ddof=1)
    return np.abs(scaled - scaled.mean()) / sd if sd > 1e-13 else np.zeros(values.size)
