"""How much of the scatter of tests a column explains, by least squares and F tests."""

import math
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]

_MOST_SERIES = 30
_CHANCE_OF_SERIES = 0.01
_CHANCE_OF_TREND = 0.002
"""Lower, since a table has many columns of dimensions and the like, each a chance of an alarm."""
_CHANCE_BESIDE_BEND = 0.05
_SHARE_LEFT = 0.9
"""A column explains much if the SD falls to this share or less."""
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Explained:
    """The SD of the logarithms of the results, without the column and with it."""

    pooled: float
    own: float


class ResultScatter:
    """The scatter of `results` (lives or strengths above 0, in any unit) about the means of their
    `groups`, and about a line in the logarithm of their `stresses` if those are given."""

    def __init__(
        self, results: Sequence[float], groups: Sequence[Hashable], stresses: Sequence[float] = ()
    ) -> None:
        self._y = np.log10(results)
        x = np.log10(stresses) if stresses else np.zeros(len(results))
        self._x = (x - x.mean())[:, None]
        self._line = np.hstack([_indicators(groups), self._x])
        self._bend = np.hstack([self._line, self._x**2])

    def by_series(self, labels: Sequence[str]) -> Explained | None:
        """What a shift, or a line of its own, for each result's label explains, if that is much."""
        sizes = Counter(labels)
        if len(sizes) > _MOST_SERIES or 2 * sum(n for n in sizes.values() if n > 1) <= len(labels):
            return None
        shifts = _indicators(labels)
        if sorted(sizes.values())[-2:][0] < 2 or self._follows_stress(shifts):
            return None
        own_lines = np.hstack([shifts, shifts * self._x])
        return self._test(shifts, _CHANCE_OF_SERIES) or self._test(own_lines, _CHANCE_OF_TREND)

    def by_trend(self, numbers: Sequence[float]) -> Explained | None:
        """What a trend in a number for each result, or in its logarithm, explains, if much."""
        values = np.array(numbers)
        if not np.isfinite(values).all() or not np.ptp(values):
            return None
        forms = [values, np.log10(values)] if values.min() > 0 else [values]
        columns = [((each - each.mean()) / (each.std() or 1))[:, None] for each in forms]
        if any(_squares(self._bend, each)[0] < 0.005 * len(each) for each in columns):
            return None  # it restates the stress, as a force does
        if self._follows_results(values):
            return None
        return next(filter(None, (self._test(each, _CHANCE_OF_TREND) for each in columns)), None)

    def _follows_stress(self, shifts: Matrix) -> bool:
        """Whether the series are little more than the levels of stress."""
        levels = len(np.unique(self._x))
        nested = len(np.unique(np.hstack([shifts, self._x]), axis=0)) == levels
        return nested and 2 * shifts.shape[1] > levels

    def _follows_results(self, values: Matrix) -> bool:
        """Whether a column is an effect of the result, such as its logarithm or a duration."""
        if 2 * len(np.unique(values)) <= len(values):
            return False
        if (np.diff(values[np.lexsort((values, self._y))]) >= 0).all():
            return True
        if values.min() <= 0:
            return False
        ratios = self._y - np.log10(values)
        return _squares(self._bend, ratios)[0] < 0.3 * _squares(self._bend, self._y)[0]

    def _test(self, terms: Matrix, chance: float) -> Explained | None:
        """Terms must also hold beside a bend in the curve, which they could otherwise mimic."""
        p, explained = self._compare(self._line, terms)
        if p > chance or explained.own > _SHARE_LEFT * explained.pooled:
            return None
        return explained if self._compare(self._bend, terms)[0] < _CHANCE_BESIDE_BEND else None

    def _compare(self, model: Matrix, terms: Matrix) -> tuple[float, Explained]:
        before, spare_before = _squares(model, self._y)
        after, spare = _squares(np.hstack([model, terms]), self._y)
        if spare < 1 or spare >= spare_before or before < _ROUNDING or after >= before:
            return 1.0, Explained(0, 0)
        from scipy.special import betainc

        p = float(betainc(spare / 2, (spare_before - spare) / 2, after / before))
        return p, Explained(math.sqrt(before / spare_before), math.sqrt(after / spare))


def _indicators(labels: Sequence[Hashable]) -> Matrix:
    numbers = {each: at for at, each in enumerate(dict.fromkeys(labels))}
    return np.eye(len(numbers))[[numbers[each] for each in labels]]


def _squares(model: Matrix, y: Matrix) -> tuple[float, int]:
    """The residual sum of squares, and its degrees of freedom."""
    coefficients, _, rank, _ = np.linalg.lstsq(model, y, rcond=1e-9)
    return float(((y - model @ coefficients) ** 2).sum()), len(y) - int(rank)


def log_association(x: Sequence[float], y: Sequence[float]) -> tuple[float, float]:
    """How many times wider log y scatters than log |x|, and their correlation; or 0 and 0.

    Pairs without both logarithms are passed over.
    """
    logs = np.log([(abs(a), b) for a, b in zip(x, y, strict=True) if abs(a) > 0 and b > 0])
    if not len(logs) or not np.ptp(logs, axis=0).all():
        return 0.0, 0.0
    return float(logs[:, 1].std() / logs[:, 0].std()), float(np.corrcoef(logs.T)[0, 1])


def largest_residual(x: Sequence[float], y: Sequence[float]) -> float:
    """The greatest distance of `y` from its least-squares line in `x`, in the unit of `y`."""
    model = np.column_stack([np.ones(len(x)), x])
    return float(np.abs(y - model @ np.linalg.lstsq(model, y, rcond=None)[0]).max())
