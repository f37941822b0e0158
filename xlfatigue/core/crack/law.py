"""The shape of growth, dX/dN = D * (Y^2 * X)^n, and its integral.

Y^2 * X is (K / stress)^2 / pi, so this is the Paris law with m = 2n. Growing from x0 to x takes
G / D cycles, with G the integral of (Y^2 * X)^-n. All of it is done in logarithms, so that no unit
of length overflows.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import leggauss
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.crack.geometry import Geometry
from xlfatigue.core.errors import Refusal

LN10 = math.log(10)
MAX_EXPONENT = 100.0
"""A Paris exponent of 200, which is beyond even those of ceramics."""

_NODES, _WEIGHTS = leggauss(8)
_MOST_PANELS = 2_000


@dataclass(frozen=True)
class Law:
    """With no geometry, Y is 1. Callers keep to the sizes that `check` passes.

    `extra_power` multiplies the rate by that power of X, to follow records near one size.
    """

    exponent: float
    geometry: Geometry | None = None
    extra_power: float = 0.0

    def __post_init__(self) -> None:
        if not abs(self.exponent) <= MAX_EXPONENT:
            raise Refusal(
                f"exponent is {self.exponent:g}, which no crack follows: "
                "check the sizes and cycles",
                code="no_fit",
            )

    def check(self, **sizes: float) -> None:
        """Refuse, by name, a size at which the geometry factor is not known."""
        if self.geometry:
            for name, size in sizes.items():
                self.geometry.check(name, size)

    def log10_integral(self, initial: ArrayLike, size: ArrayLike) -> Floats:
        """log10 G, from each `initial` to a larger `size`."""
        start, end = np.asarray(initial, dtype=float), np.asarray(size, dtype=float)
        if self.geometry is None:
            return log10_integral(self.exponent + self.extra_power, start, end)
        start, end = np.broadcast_arrays(start, end)
        if not start.size:
            return start
        edges = self._edges(np.concatenate([start.ravel(), end.ravel()]))
        areas = self._log_areas(edges[:-1], edges[1:])
        first, last = np.searchsorted(edges, start).ravel(), np.searchsorted(edges, end).ravel()
        # Each sum is taken over its own panels: a difference of running sums would cancel.
        scaled = np.append(np.exp(areas - areas.max()), 0)
        sums = np.add.reduceat(scaled, np.column_stack([first, last]).ravel())[::2]
        return np.asarray((np.log(sums) + areas.max()) / LN10).reshape(start.shape)

    def log_growth(self, initial: float, log10_g: ArrayLike) -> Floats:
        """ln(size / initial) at which the integral is G; inf if the crack runs away or out."""
        log_g = np.asarray(log10_g, dtype=float) * LN10
        if self.geometry:
            return self._invert(initial, self.geometry.end, log_g.ravel()).reshape(log_g.shape)
        # -ln(1 - q * G * initial^q) / q, with q = n - 1
        q = self.exponent + self.extra_power - 1
        log_linear = log_g + q * math.log(initial)
        with np.errstate(over="ignore", divide="ignore"):
            if q == 0:
                return np.asarray(np.exp(np.minimum(log_linear, 700)))
            if q < 0:
                return np.asarray(np.logaddexp(0, log_linear + math.log(-q)) / -q)
            return np.asarray(-np.log1p(-np.minimum(q * np.exp(log_linear), 1)) / q)

    def _edges(self, sizes: Floats) -> Floats:
        """Panels between these sizes, on each of which the integrand is gentle."""
        assert self.geometry
        low, high = math.log(sizes.min()), math.log(sizes.max())
        count = min(
            math.ceil((high - low) * (2 + abs(self.exponent) + abs(self.extra_power))), _MOST_PANELS
        )
        more = np.append(self.geometry.breaks, np.exp(np.linspace(low, high, count + 1)[1:-1]))
        return np.unique(np.append(sizes, more[(more > sizes.min()) & (more < sizes.max())]))

    def _log_areas(self, start: Floats, end: Floats) -> Floats:
        """ln G over each panel, by Gauss's rule in ln X."""
        half = np.log1p((end - start) / start) / 2
        size = start[:, None] * np.exp(half[:, None] * (1 + _NODES))
        logs = (1 - self.extra_power) * np.log(size) - self.exponent * LN10 * log10_effective_size(
            size, self.geometry
        )
        top = logs.max(axis=1)
        with np.errstate(divide="ignore"):
            return np.asarray(top + np.log(half * (np.exp(logs - top[:, None]) @ _WEIGHTS)))

    def _invert(self, initial: float, end: float, log_g: Floats) -> Floats:
        """Find each G's panel, and halve it until the size is known to rounding."""
        found = np.full(log_g.size, np.inf)
        if initial >= end:
            return found
        edges = self._edges(np.array([initial, end]))
        reached = np.logaddexp.accumulate(
            np.append(-np.inf, self._log_areas(edges[:-1], edges[1:]))
        )
        inside = log_g <= reached[-1] + 1e-12
        wanted = np.minimum(log_g[inside], reached[-1])
        panel = np.searchsorted(reached, wanted) - 1
        start = low = edges[panel]
        high = edges[panel + 1]
        for _ in range(50):
            middle = (low + high) / 2
            short = np.logaddexp(reached[panel], self._log_areas(start, middle)) < wanted
            low, high = np.where(short, middle, low), np.where(short, high, middle)
        found[inside] = np.log(high / initial)
        return found


def log10_effective_size(size: Floats, geometry: Geometry | None) -> Floats:
    """log10(Y^2 * X): the size that gives the same K with Y = 1. Log rate is straight in it."""
    return np.log10(size) + 2 * np.log10(geometry.factor(size)) if geometry else np.log10(size)


def log10_integral(exponent: float, initial: ArrayLike, size: ArrayLike) -> Floats:
    """log10 of (initial^-q - size^-q) / q with q = n - 1, in a form that is smooth at q = 0."""
    start, end = np.asarray(initial, dtype=float), np.asarray(size, dtype=float)
    q = exponent - 1
    span = np.log1p((end - start) / start)
    log_integral = np.log(span * special.exprel(-abs(q) * span)) - q * np.log(start)
    return np.asarray((log_integral + max(-q, 0) * span) / LN10)
