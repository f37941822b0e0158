"""The P-S-N curve read three ways, from a curve or its fit. Arrays broadcast as numpy's do.

Stress is in the unit and measure (range or amplitude) of the curve, and life in its unit of life.
`reliability` is the share that survives, such as 0.99. The curve is taken as known.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.curves.base import Curve
from xlfatigue.core.curves.block import Block
from xlfatigue.core.curves.load_scatter import ScatteredLoad
from xlfatigue.core.errors import Unreadable
from xlfatigue.core.results import Fit


def sn_life(curve: Curve | Fit[Curve], stress: ArrayLike, reliability: ArrayLike) -> float | Floats:
    """The cycles that the share `reliability` outlasts at `stress`: infinite if they never fail."""
    return broadcast(as_curve(curve).life, stress=stress, reliability=reliability)


def sn_strength(
    curve: Curve | Fit[Curve], cycles: ArrayLike, reliability: ArrayLike
) -> float | Floats:
    """The stress at which the share `reliability` outlasts `cycles`."""
    return broadcast(as_curve(curve).strength, cycles=cycles, reliability=reliability)


def sn_cdf(
    curve: Curve | Fit[Curve], stress: ArrayLike, cycles: ArrayLike, load_sd: float = 0.0
) -> float | Floats:
    """The probability of failure within `cycles` at `stress`.

    With `load_sd`, the SD of log10 load from part to part, `stress` is the median load.
    """
    model = as_curve(curve)

    def cdf(stress: float, cycles: float) -> float:
        loaded = ScatteredLoad(model, Block.one_cycle(stress), load_sd)
        return loaded.cdf(checks.not_negative("cycles", cycles))

    return broadcast(cdf, stress=stress, cycles=cycles)


def as_curve(curve: Curve | Fit[Curve]) -> Curve:
    model = curve.model if isinstance(curve, Fit) else curve
    if not isinstance(model, Curve):
        raise Unreadable(f"curve is a {type(model).__name__}: give an S-N curve or its fit")
    return model


def broadcast(read: Callable[..., float], **arguments: ArrayLike) -> float | Floats:
    """`read` at each combination of the arguments: a float if they are all single numbers."""
    try:
        arrays = np.broadcast_arrays(*arguments.values())
    except ValueError as error:
        raise Unreadable(f"{' and '.join(arguments)} differ in shape: give one shape") from error
    columns = [
        checks.values(name, array.ravel()).tolist()
        for name, array in zip(arguments, arrays, strict=True)
    ]
    results = [read(*point) for point in zip(*columns, strict=True)]
    return np.reshape(results, arrays[0].shape) if arrays[0].ndim else results[0]
