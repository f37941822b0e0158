"""Geometry factors: the Y(a) in K = Y * stress * sqrt(pi * a), and where each is valid."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal, Unreadable

MAX_TABLE_ROWS = 1_000
_ROUNDING = 1e-12


def _centre(alpha: Floats) -> Floats:
    """M(T) of ASTM E647, for half the crack over the whole width."""
    return np.asarray(np.cos(math.pi * alpha) ** -0.5)


def _edge(alpha: Floats) -> Floats:
    """One edge crack in tension, free to bend: Tada's fit, within 0.5% at any depth."""
    angle = math.pi * alpha / 2
    series = 0.752 + 2.02 * alpha + 0.37 * (1 - np.sin(angle)) ** 3
    return np.asarray(np.sqrt(np.tan(angle) / angle) * series / np.cos(angle))


def _compact(alpha: Floats) -> Floats:
    """C(T) of ASTM E647, from the load line."""
    series = polyval(alpha, (0.886, 4.64, -13.32, 14.72, -5.6))
    return np.asarray((2 + alpha) * series / (1 - alpha) ** 1.5 / np.sqrt(math.pi * alpha))


def _bend(alpha: Floats) -> Floats:
    """SE(B) of ASTM E399, for a span of four widths. The 1.99 holds the root of pi."""
    series = 1.99 - alpha * (1 - alpha) * polyval(alpha, (2.15, -3.93, 2.7))
    return np.asarray(series / ((1 + 2 * alpha) * (1 - alpha) ** 1.5 * math.sqrt(math.pi)))


@dataclass(frozen=True)
class _Shape:
    """Y in size / width, valid from `least` to under `most`. At `through` nothing is left."""

    factor: Callable[[Floats], Floats]
    least: float
    most: float
    through: float
    size: str
    stress: float = 1.0
    """The stress that Y multiplies, in units of force / (width * thickness)."""


_SHAPES = {
    "centre": _Shape(_centre, 0.0, 0.475, 0.5, "half the crack, and width the whole panel"),
    "edge": _Shape(_edge, 0.0, 1.0, 1.0, "measured from the edge"),
    "compact": _Shape(_compact, 0.2, 1.0, 1.0, "measured from the load line, as width is"),
    "bend": _Shape(_bend, 0.0, 1.0, 1.0, "measured from the edge", stress=6.0),
}
SPECIMENS = tuple(_SHAPES)
GEOMETRIES = ("none", *SPECIMENS)


@dataclass(frozen=True)
class Specimen:
    """A standard specimen of one width."""

    name: str
    width: float

    def factor(self, size: Floats) -> Floats:
        return _SHAPES[self.name].factor(size / self.width)

    @property
    def end(self) -> float:
        """The size, within rounding, at which the specimen is in two."""
        return _SHAPES[self.name].through * self.width * (1 - _ROUNDING)

    @property
    def valid(self) -> tuple[float, float]:
        """The least and the greatest size for which the factor holds, within rounding."""
        shape = _SHAPES[self.name]
        return max(shape.least, _ROUNDING) * self.width, shape.most * self.width * (1 - _ROUNDING)

    @property
    def turns(self) -> Floats:
        """The sizes at which K may turn between rising and falling. Here it only rises."""
        return np.empty(0)

    @property
    def breaks(self) -> Floats:
        """Sizes that close in on the end, where Y is infinite."""
        return np.asarray(self.end * (1 - 0.7 ** np.arange(1, 70)))

    def check(self, name: str, size: float) -> None:
        shape = _SHAPES[self.name]
        least, most = shape.least * self.width, shape.most * self.width
        if not least * (1 - _ROUNDING) <= size < most * (1 - _ROUNDING):
            start = f"from {least:g} to " if least else ""
            raise Refusal(
                f"{name} is {size:g}, and geometry {self.name} of width {self.width:g} holds for "
                f"sizes {start}under {most:g}: check that both have one unit, and that size is "
                f"{shape.size}",
                code="out_of_scope",
            )


@dataclass(frozen=True)
class Tabulated:
    """Factors at rising sizes, joined by straight lines."""

    sizes: tuple[float, ...]
    factors: tuple[float, ...]

    def __post_init__(self) -> None:
        if not 2 <= len(self.sizes) <= MAX_TABLE_ROWS:
            raise Refusal(
                f"a table of geometry takes 2 to {MAX_TABLE_ROWS:,} sizes: give that many"
            )
        sizes = checks.values("the geometry's size", self.sizes)
        factors = checks.values("the geometry's factor", self.factors, above_zero=True)
        checks.same_length(size=sizes, factor=factors)
        if sizes[0] < 0 or (np.diff(sizes) <= 0).any():
            raise Refusal(
                "the geometry's sizes must rise from 0 or more, each once: give size in the first "
                "column and factor in the second"
            )

    def factor(self, size: Floats) -> Floats:
        return np.interp(size, self.sizes, self.factors)

    @property
    def end(self) -> float:
        return self.sizes[-1]

    @property
    def valid(self) -> tuple[float, float]:
        return self.sizes[0] or _ROUNDING * self.sizes[1], self.end

    @property
    def turns(self) -> Floats:
        """The corners, and each peak of (p + q * a) * sqrt(a) between them, at a = -p / 3q."""
        sizes, factors = np.array(self.sizes), np.array(self.factors)
        slope = np.diff(factors) / np.diff(sizes)
        falling = np.flatnonzero(slope < 0)
        peaks = (sizes[falling] - factors[falling] / slope[falling]) / 3
        return np.union1d(sizes, peaks[(peaks > sizes[falling]) & (peaks < sizes[falling + 1])])

    @property
    def breaks(self) -> Floats:
        """The corners, and sizes between them at which the factor has changed by a quarter."""
        found = [np.array(self.sizes)]
        steps = np.ceil(np.abs(np.diff(np.log(self.factors))) / math.log(1.25))
        for at in np.flatnonzero(steps > 1):
            (a, b), (low, high) = self.sizes[at : at + 2], self.factors[at : at + 2]
            levels = np.geomspace(low, high, min(int(steps[at]), 100) + 1)
            found.append(a + (b - a) * (levels - low) / (high - low))
        return np.concatenate(found)

    def check(self, name: str, size: float) -> None:
        if not self.sizes[0] * (1 - _ROUNDING) <= size <= self.end * (1 + _ROUNDING):
            raise Refusal(
                f"{name} is {size:g}, and the table of geometry runs from {self.sizes[0]:g} to "
                f"{self.end:g}: extend the table, or check that both have one unit",
                code="out_of_scope",
            )


Geometry = Specimen | Tabulated
GeometryLike = str | float | ArrayLike | None
"""The name of a specimen, a constant factor, or rows of size and factor."""


def as_geometry(geometry: GeometryLike, width: float | None) -> Geometry | None:
    """None where the factor does not change with size."""
    if isinstance(geometry, str):
        geometry = checks.option("geometry", geometry, GEOMETRIES)
        if geometry in SPECIMENS:
            if width is None:
                raise Refusal(f"geometry {geometry} needs a width: give it in the unit of size")
            return Specimen(geometry, checks.positive("width", width))
    if width is not None:
        raise Refusal(f"width goes with geometry {', '.join(SPECIMENS)}: give one, or clear width")
    if geometry is None or isinstance(geometry, str):
        return None
    try:
        rows = np.asarray(geometry, dtype=float)
    except (TypeError, ValueError) as error:
        raise Unreadable("geometry must be a name, a number or a table of numbers") from error
    if rows.ndim == 0:
        checks.positive("geometry", float(rows))
        return None
    if rows.ndim != 2 or rows.shape[1] != 2:
        raise Unreadable("a table of geometry must have two columns, size and factor")
    sizes, factors = rows[np.argsort(rows[:, 0])].T.tolist()
    return Tabulated(tuple(sizes), tuple(factors))


def constant_factor(geometry: GeometryLike) -> float:
    """The factor that `as_geometry` has passed and left out: the number given, or else 1."""
    if geometry is None or isinstance(geometry, str) or np.ndim(geometry):
        return 1.0
    return float(np.asarray(geometry, dtype=float))


def stress_intensity(
    geometry: str, size: float, load: float, width: float, thickness: float
) -> float:
    """K of a standard specimen under a force, in force / length^1.5. A range gives a range.

    Args:
        geometry: compact, centre, bend or edge.
        size: The crack's length: from the load line if compact, and half of it if centre.
        load: The force.
        width: The specimen's whole width, in the unit of size.
        thickness: Its thickness, in the same unit.
    """
    specimen = Specimen(
        checks.option("geometry", geometry, SPECIMENS), checks.positive("width", width)
    )
    specimen.check("size", checks.positive("size", size))
    stress = checks.positive("load", load) / width / checks.positive("thickness", thickness)
    factor = _SHAPES[specimen.name].stress * float(specimen.factor(np.array(size)))
    return checks.positive("K", factor * stress * math.sqrt(math.pi * size))
