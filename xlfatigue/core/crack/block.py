"""A crack under a repeated block of stress ranges, and the size at which it breaks the part."""

import math
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.crack.geometry import Geometry, GeometryLike, as_geometry, constant_factor
from xlfatigue.core.crack.growth import check_sizes, from_paris
from xlfatigue.core.crack.law import LN10, log10_effective_size
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.results import Summary

_MOST_CROSSINGS = 500_000
"""How often levels may pass the threshold in all. Each crossing takes a search of its own."""
_HALVINGS = 56
"""Of the range in log size: enough to bring any practical range down to rounding."""
_FEW_BLOCKS = 10
"""The order within a block can move the life by up to one block, which is 10% of this many."""


@dataclass(frozen=True)
class BlockGrowth(Summary):
    """`cycles` counts every cycle of those blocks, those under the threshold too."""

    blocks: float
    cycles: float
    note: Note


def crack_block(
    c: float,
    m: float,
    stress_range: ArrayLike,
    counts: ArrayLike,
    geometry: GeometryLike,
    initial: float,
    critical: float,
    threshold: float | None = None,
    width: float | None = None,
) -> BlockGrowth:
    """Blocks = the integral of da / sum(counts * C * dK^m), over the levels above the threshold.

    Retardation after an overload is ignored. A crack that stops takes `math.inf`.

    Args:
        c: The Paris coefficient, for growth in the unit of size and K in stress * sqrt(size).
        m: The Paris exponent.
        stress_range: The range of each level of the block.
        counts: The cycles at each level in one block.
        geometry: A constant factor, the name of a specimen, or rows of size and factor.
        initial: The initial size.
        critical: The size at which growth ends.
        threshold: The range of K at or under which a cycle does nothing.
        width: The width of a named specimen, in the unit of size.
    """
    ranges, cycles, per_block = _levels(stress_range, counts)
    growth = from_paris(c, m, ranges[-1], geometry, width=width)
    check_sizes(initial, critical)
    growth.law.check(initial=initial, critical=critical)
    edges, lowest = np.array([initial, critical], dtype=float), np.array([0])
    if threshold is not None and checks.not_negative("threshold", threshold):
        # Each level needs log10(Y^2 * a) above this. The highest level needs the least.
        needs = _log10_effective_size_at(threshold, ranges * constant_factor(geometry))
        crossings = _sizes_at(growth.law.geometry, needs, initial, critical)
        edges = np.unique(np.append(edges, crossings))
        middle = log10_effective_size((edges[:-1] + edges[1:]) / 2, growth.law.geometry)
        lowest = np.searchsorted(-needs, -middle, "right")
    if (idle := lowest == ranges.size).any():
        size = float(edges[idle.argmax()])
        sentence = (
            f"At a size of {size:.4g} no level is above the threshold, so the crack stops. Short "
            "cracks can grow under a threshold that was measured on long ones."
        )
        return BlockGrowth(math.inf, math.inf, Note([Finding("stops", sentence, size=size)]))
    # For each level: ln of the cycles at the highest range that do as much as it and all above it.
    weights = np.log(cycles) + m * np.log(ranges / ranges[-1])
    from_level = np.logaddexp.accumulate(weights[::-1])[::-1]
    log_parts = LN10 * growth.law.log10_integral(edges[:-1], edges[1:]) - from_level[lowest]
    log10_blocks = float(special.logsumexp(log_parts)) / LN10 - growth.log10_d_mean
    blocks = checks.power10("life", log10_blocks)
    found = []
    if blocks < _FEW_BLOCKS and ranges.size > 1:
        sentence = f"The life is only {blocks:.3g} blocks, so the order within a block matters."
        found.append(Finding("few_blocks", sentence))
    return BlockGrowth(blocks, checks.finite("the life", blocks * per_block), Note(found))


def critical_size(
    toughness: float, max_stress: float, geometry: GeometryLike, width: float | None = None
) -> float:
    """The least size at which Y * max_stress * sqrt(pi * size) reaches the toughness.

    Whether the remaining section yields first is not checked.

    Args:
        toughness: The critical K, in stress * sqrt(size).
        max_stress: The greatest stress, and not a range.
        geometry: A constant factor, the name of a specimen, or rows of size and factor.
        width: The width of a named specimen, in the unit of size.
    """
    shape = as_geometry(geometry, width)
    stress = np.array([checks.positive("max_stress", max_stress) * constant_factor(geometry)])
    needs = _log10_effective_size_at(checks.positive("toughness", toughness), stress)
    if shape is None:
        return checks.power10("critical size", float(needs[0]))
    smallest, largest = shape.valid
    if log10_effective_size(np.array(smallest), shape) > needs[0]:
        raise Refusal(
            f"K is above the toughness already at {smallest:g}, the least size for which the "
            "geometry holds: check that the toughness is in the units of stress and size",
            code="out_of_scope",
        )
    sizes = _sizes_at(shape, needs, smallest, largest)
    if not sizes.size:
        raise Refusal(
            f"K stays under the toughness up to {largest:g}, the greatest size for which the "
            "geometry holds: check the units, or take the size at which the section yields",
            code="out_of_scope",
        )
    return float(sizes.min())


def _levels(stress_range: ArrayLike, counts: ArrayLike) -> tuple[Floats, Floats, float]:
    """The distinct ranges that do occur, rising; the cycles at each; and all the block's cycles."""
    ranges, cycles = checks.values("stress_range", stress_range), checks.values("counts", counts)
    checks.same_length(stress_range=ranges, counts=cycles)
    checks.not_negative("the least of stress_range", ranges.min())
    checks.not_negative("the least of counts", cycles.min())
    used = (ranges > 0) & (cycles > 0)
    if not used.any():
        raise Refusal("the block has no cycles: give a level with a range and a count above 0")
    distinct, at = np.unique(ranges[used], return_inverse=True)
    return distinct, np.bincount(at, cycles[used]).astype(float), float(cycles.sum())


def _log10_effective_size_at(intensity: float, stress: Floats) -> Floats:
    """The log10(Y^2 * a) at which each stress gives this K."""
    return np.asarray(2 * (math.log10(intensity) - np.log10(stress)) - math.log10(math.pi))


def _sizes_at(geometry: Geometry | None, targets: Floats, low: float, high: float) -> Floats:
    """Every size from `low` to `high` at which log10(Y^2 * a) has one of these values.

    K may fall as well as rise, so each run between its turning points is halved apart.
    """
    if geometry is None:
        return np.asarray(10 ** targets[(targets > math.log10(low)) & (targets < math.log10(high))])
    turns = geometry.turns
    ends = np.concatenate([[low], turns[(turns > low) & (turns < high)], [high]])
    found, count = [], 0
    for (start, first), (end, last) in pairwise(
        zip(ends, log10_effective_size(ends, geometry), strict=True)
    ):
        wanted = targets[(targets >= min(first, last)) & (targets <= max(first, last))]
        if (count := count + wanted.size) > _MOST_CROSSINGS:
            raise Refusal(
                f"levels pass the threshold over {_MOST_CROSSINGS:,} times: bin the block's ranges",
                code="too_large",
            )
        below, above = np.full(wanted.size, start), np.full(wanted.size, end)
        for _ in range(_HALVINGS if wanted.size else 0):
            middle = np.sqrt(below) * np.sqrt(above)
            short = (log10_effective_size(middle, geometry) < wanted) == (first < last)
            below, above = np.where(short, middle, below), np.where(short, above, middle)
        found.append(above)
    return np.concatenate(found)
