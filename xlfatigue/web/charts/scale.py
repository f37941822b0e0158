"""An axis on the page: its ends and ticks, chosen much as Excel chooses them."""

import math
from collections.abc import Sequence

from xlfatigue.web.charts.reading import Axis

_MOST_STEPS = 8
_FAR_FROM_ZERO = 5 / 6
"""Excel starts an automatic axis at zero unless the least value is this share of the greatest."""


class Scale:
    def __init__(self, axis: Axis, values: Sequence[float], pixels: tuple[float, float]) -> None:
        self.axis, self._pixels = axis, pixels
        ends = [end for end in (axis.low, axis.high) if end is not None]
        inside = [self._even(each) for each in (*ends, *values) if self.can_place(each)] or [0.0]
        low = min(inside) if axis.low is None else self._even(axis.low)
        high = max(inside) if axis.high is None else self._even(axis.high)
        if axis.low is None and not axis.is_log and 0 < low < _FAR_FROM_ZERO * high:
            low = 0.0
        high = high if high > low else low + max(abs(low), 1)
        self._step = _round_step((high - low) / _MOST_STEPS)
        self._step = max(self._step, 1) if axis.is_log else self._step
        unit = 1 if axis.is_log else self._step
        self._low = math.floor(low / unit) * unit if axis.low is None else low
        self._high = math.ceil(high / unit) * unit if axis.high is None else high

    def _even(self, value: float) -> float:
        return math.log10(value) if self.axis.is_log else value

    def can_place(self, value: float) -> bool:
        return math.isfinite(value) and (value > 0 or not self.axis.is_log)

    def place(self, value: float) -> float:
        start, end = self._pixels
        share = (self._even(value) - self._low) / (self._high - self._low)
        return round(start + share * (end - start), 1)

    def holds(self, pixel: float) -> bool:
        return min(self._pixels) <= pixel <= max(self._pixels)

    def ticks(self) -> list[float]:
        first, last = math.ceil(self._low / self._step), math.floor(self._high / self._step + 1e-9)
        steps = [at * self._step for at in range(first, last + 1)]
        return [10.0**each for each in steps] if self.axis.is_log else steps

    def minor_ticks(self) -> list[float]:
        """2 to 9 in each decade of a log axis that is short enough to have a tick for each."""
        if not self.axis.is_log or self._step > 1:
            return []
        return [factor * tick for tick in self.ticks()[:-1] for factor in range(2, 10)]

    def label(self, tick: float) -> str:
        return f"{100 * tick:.6g}%" if self.axis.is_percent else f"{tick:,.9g}"


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(factor * power for factor in (1, 2, 5, 10, 20) if factor * power >= least)
