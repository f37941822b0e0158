"""Checked searches along functions that only rise, or only fall."""

import math
from collections.abc import Callable
from typing import Any

from numpy.typing import NDArray

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal


def solve_rising(function: Callable[[float], float], start: float, step: float) -> float:
    """Where `function` crosses 0, searching outward from `start` in steps that double."""
    from scipy.optimize import brentq

    direction = -1.0 if function(start) > 0 else 1.0
    near = start
    for doubling in range(80):
        far = near + direction * step * 2.0**doubling
        if direction * function(far) >= 0:
            root, report = brentq(
                function, near, far, xtol=1e-13 * step, maxiter=300, full_output=True, disp=False
            )
            if report.converged:
                return float(root)
            break
        near = far
    raise Refusal(
        "no solution was found: ask for a less extreme reliability or confidence", code="no_fit"
    )


def last_not_negative(
    function: Callable[[float], float], start: float, step: float, *, reach: float, tolerance: float
) -> float:
    """Where a falling function, which may jump or be infinite, is last at or above 0.

    It searches outward from `start` in steps that double, and gives an infinity past `reach`. Then
    it closes in by false position (the Illinois rule), halving wherever that is slow.
    """
    near = start, function(start)
    direction = 1.0 if near[1] >= 0 else -1.0
    while ((far := (at := near[0] + direction * step, function(at)))[1] >= 0) == (near[1] >= 0):
        if abs(at - start) > reach:
            return direction * math.inf
        near, step = far, 2 * step
    (low, above), (high, below) = sorted((near, far))
    kept = 0
    while high - low > tolerance * max(1, abs(low)):
        share = above / (above - below) if abs(kept) < 3 and math.isfinite(above - below) else 0.5
        at = low + min(max(share, 1e-3), 1 - 1e-3) * (high - low)
        if (value := function(at)) >= 0:
            low, above, below, kept = at, value, below / (1 + (kept > 0)), max(kept, 0) + 1
        else:
            high, below, above, kept = at, value, above / (1 + (kept < 0)), min(kept, 0) - 1
    return low


def last_held(
    holds: Callable[[NDArray[Any], float], Flags],
    rows: NDArray[Any],
    weights: Floats,
    needed: float,
    *,
    start: float,
    step: float,
    reach: float,
) -> float:
    """The highest x, to 1e-10, at which the rows that hold have the weight `needed`.

    `holds(rows, x)` is true of each row up to an x of its own. The search goes outward from `start`
    in steps that double, giving an infinity past `reach`, and then by halving. Each step looks only
    at the rows whose own x is still between the two ends, so all cost little more than the first.
    """
    low, high, trial = -math.inf, math.inf, start
    while not high - low <= 1e-10 * max(1, abs(trial)):
        held = holds(rows, trial)
        share = float(weights[held].sum())
        if share >= needed:
            low, undecided = trial, held
        else:
            high, undecided, needed = trial, ~held, needed - share
        rows, weights = rows[undecided], weights[undecided]
        if math.isfinite(high - low):
            trial = (low + high) / 2
        elif abs(trial - start) > reach:
            return low + high
        else:
            trial, step = trial + math.copysign(step, low + high), 2 * step
    return low
