"""The span of the stresses that search for a fatigue limit, with coarse pre-tests set aside.

A failure far above the other tests, or a run-out far under them, says nothing of the scatter. The
span depends on the tests alone and not on their order, and never jumps as a stress changes: between
the two figures of each pair below, a test is set aside in part.
"""

import math
from itertools import product

import numpy as np

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.sn.staircase.ladder import COARSE, MOST_PRETESTS, STEP_TOLERANCE

_STEPS_APART = (1 + STEP_TOLERANCE, COARSE)
"""Lone tests so many steps apart, outside even levels, are pre-tests as `dixon_mood` takes them."""
_EVENNESS = (0.7, 0.8)
"""Even levels give 1, or about 0.9 if rounded. Levels found by halving give 2/3."""
_SPANS_APART = (1.5, 2.0)
"""Tests this far from any others are set aside too. Levels found by halving are 1 span apart."""
_LEAST_STEP = (0.005, 0.01)
"""As a share of the stress. Closer stresses are one level as measured, which has no span."""


def log_span(stresses: Floats, stopped: Flags) -> float:
    """ln(highest/lowest) of the tests that are left. A third of them at most are set aside."""
    x = np.sort(stresses)
    most = x.size // 3
    under = _cuts(x, x < stresses[~stopped].min(), most)
    over = _cuts(x[::-1], x[::-1] > stresses[stopped].max(), most)
    spans: dict[tuple[int, int], float] = {}
    for (i, low), (j, high) in product(enumerate(under), enumerate(over)):
        wider = min(spans.get((i - 1, j), math.inf), spans.get((i, j - 1), math.inf))
        own = math.log(x[-1 - high] / x[low])
        if not low + high:
            spans[i, j] = own
        elif low + high > most:
            spans[i, j] = wider
        else:
            spans[i, j] = wider - _share_set_aside(x, low, high) * max(wider - own, 0)
    return min(spans.values())


def _cuts(inward: Floats, beyond: Flags, most: int) -> list[int]:
    """How many tests can go from one end: whole levels, which lie `beyond` the other outcome."""
    counts = np.flatnonzero((np.diff(inward) != 0) & beyond[:-1]) + 1
    return [0, *counts[counts <= most][:MOST_PRETESTS].tolist()]


def _share_set_aside(x: Floats, low: int, high: int) -> float:
    """From 0 to 1, for the first `low` and the last `high` of the sorted stresses."""
    gaps = np.diff(x)
    inner = gaps[low : gaps.size - high]
    step, span = float(inner.max()), float(inner.sum())
    if not step:
        return 0.0
    ends = [each for each in (gaps[:low][::-1], gaps[gaps.size - high :]) if each.size]
    is_even = _ramp(float(inner @ inner) / (span * step), _EVENNESS)
    is_lone = [is_even * _ramp(each[:2].min() / step, _STEPS_APART) for each in ends]
    is_far = [_ramp(each[0] / span, _SPANS_APART) for each in ends]
    return min(map(max, is_lone, is_far)) * _ramp(step / x[low], _LEAST_STEP)


def _ramp(value: float, ends: tuple[float, float]) -> float:
    return float(np.interp(value, ends, (0, 1)))
