"""Quadrature and interpolation for functions that are costly to call one point at a time."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev

from xlfatigue.core.checks import Floats

Vectorised = Callable[[Floats], Floats]

_DEGREE = 16
"""Even, so that every other node gives a coarser rule by which to judge the error."""
_POINTS = chebyshev.chebpts2(_DEGREE + 1)
NODES = (_POINTS + 1) / 2
"""Chebyshev points from 0 to 1, both ends included."""
TO_SERIES = np.linalg.inv(chebyshev.chebvander(_POINTS, _DEGREE))
"""Takes values at the nodes to the coefficients of their Chebyshev series on -1 to 1."""

_PARTS = 8
"""A panel is split in so many at once, since a call costs far more than a point."""
_MOST_PANELS = 5000
"""This ends the splitting where rounding noise never lets the two rules agree."""


def _weights(points: Floats) -> Floats:
    """Clenshaw-Curtis weights for an interval of length 1."""
    means = np.zeros(points.size)
    means[::2] = 1 / (1 - np.arange(0, points.size, 2) ** 2)
    return np.asarray(np.linalg.solve(chebyshev.chebvander(points, points.size - 1).T, means))


_WEIGHTS = _weights(_POINTS)
_ERROR_WEIGHTS = _WEIGHTS.copy()
_ERROR_WEIGHTS[::2] -= _weights(_POINTS[::2])


class Integral(NamedTuple):
    value: float
    error: float


def integrate(function: Vectorised, edges: Floats, negligible: float) -> Integral:
    """The integral of a positive function to about 1e-10 of itself, or of `negligible` if larger.

    Panels are split where the 17-point and the 9-point rule differ. Both take in a panel's ends,
    so a step cannot hide beside one, as it can from the Gauss rules of `scipy.integrate.quad`.
    Rounding noise in the function can stop it short of that accuracy, which `error` then shows.
    """
    panels = _panels(function, edges[:-1], np.diff(edges))
    while True:
        start, width, area, error = panels
        scale = max(area.sum(), negligible)
        rough = (error > 1e-11 * scale) & (width > _PARTS * np.spacing(np.abs(start) + 1e-3))
        if not rough.any() or start.size > _MOST_PANELS:
            return Integral(float(area.sum()), float(error.sum()))
        part = np.repeat(width[rough] / _PARTS, _PARTS)
        starts = np.repeat(start[rough], _PARTS) + part * (np.arange(part.size) % _PARTS)
        panels = np.hstack([panels[:, ~rough], _panels(function, starts, part)])


def _panels(function: Vectorised, start: Floats, width: Floats) -> Floats:
    values = function(nodes_of(start, width).ravel()).reshape(-1, NODES.size)
    area, error = width * (values @ _WEIGHTS), width * np.abs(values @ _ERROR_WEIGHTS)
    return np.array([start, width, area, error])


def nodes_of(start: Floats, width: Floats) -> Floats:
    """A row of nodes for each interval."""
    return start[:, None] + width[:, None] * NODES


def turning_points(function: Vectorised, grid: Floats) -> Floats:
    """The peaks and troughs that a rising grid shows, each narrowed to a billionth of its step."""
    values = function(grid)
    rising = values[1:] > values[:-1]
    at = np.flatnonzero(rising[1:] != rising[:-1])
    upward = np.where(rising[at], 1.0, -1.0)[:, None]
    start, end = grid[at], grid[at + 2]
    rows = np.arange(at.size)
    for _ in range(12):
        nodes = nodes_of(start, end - start)
        best = (upward * function(nodes.ravel()).reshape(nodes.shape)).argmax(axis=1)
        start, end = (
            nodes[rows, np.maximum(best - 1, 0)],
            nodes[rows, np.minimum(best + 1, _DEGREE)],
        )
    return (start + end) / 2


def map_smooth(function: Callable[[float], float], points: Floats) -> Floats:
    """A smooth function at many points, to about 1e-9, from few calls.

    It is interpolated over ranges that are halved until its Chebyshev series dies away.
    """
    distinct, position = np.unique(points, return_inverse=True)
    return _map_sorted(function, distinct)[position]


def _map_sorted(function: Callable[[float], float], points: Floats) -> Floats:
    if points.size <= 2 * NODES.size:
        return np.array([function(point) for point in points.tolist()])
    start, width = points[0], points[-1] - points[0]
    series = TO_SERIES @ [function(node) for node in (start + width * NODES).tolist()]
    if np.abs(series[-3:]).max() < 1e-9:
        return np.asarray(chebyshev.chebval(2 * (points - start) / width - 1, series))
    halves = np.split(points, [np.searchsorted(points, start + width / 2)])
    return np.concatenate([_map_sorted(function, half) for half in halves])
