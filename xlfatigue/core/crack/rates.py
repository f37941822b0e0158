"""Growth rates from a history, by the secant and seven-point methods of ASTM E647."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.crack import records
from xlfatigue.core.crack.records import History
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Columns

RATE_METHODS = ("secant", "polynomial")
_WINDOW = 7
_FLAT = 1e-11
"""A slope under this share of the steepest is rounding error."""
_MOST_ROWS = 1_048_575


@dataclass(frozen=True, eq=False)
class Rates(Columns):
    """A secant stands at the mean cycles and size of its two readings, a parabola at its middle."""

    specimen: tuple[str, ...]
    cycles: Floats
    size: Floats
    rate: Floats


def crack_rates(
    specimen: Iterable[object],
    cycles: ArrayLike,
    size: ArrayLike,
    method: str = "secant",
    rows: float = _MOST_ROWS,
) -> Rates:
    """dX/dN along each record. Of more than `rows` rates, that many are taken, evenly spaced.

    Args:
        specimen: The specimen's name or number at each reading.
        cycles: The cycle count at each reading.
        size: The crack's length or depth at each reading, in any one unit.
        method: secant, or polynomial for the seven-point method.
        rows: The most rates to give. They are in the unit of size per cycle.
    """
    method = checks.option("method", method, RATE_METHODS)
    rows = checks.whole("rows", rows, 1, _MOST_ROWS)
    histories = records.histories(specimen, cycles, size)
    found = [
        np.array(growth_rates(history, method, least=1, as_read=True)) for history in histories
    ]
    owner = np.repeat(np.arange(len(found)), [each.shape[1] for each in found])
    kept = np.linspace(0, owner.size - 1, min(rows, owner.size)).round().astype(np.intp)
    return Rates(tuple(histories[at].name for at in owner[kept]), *np.hstack(found)[:, kept])


def growth_rates(
    history: History, method: str, *, least: int = 2, as_read: bool = False
) -> tuple[Floats, Floats, Floats]:
    """Cycles, sizes, and dX/dN at each: at least `least` of them.

    With `as_read`, parabolas go through the readings as they stand, as the standard has it, so
    long as every one rises.
    """
    need_readings(history, method, least + (_WINDOW - 1 if method == "polynomial" else 1))
    cycles, size = history.cycles, history.size
    if method == "secant":
        rate = np.diff(size) / np.diff(cycles)
        return (cycles[1:] + cycles[:-1]) / 2, (size[1:] + size[:-1]) / 2, rate
    for each in [history.as_read] * as_read + [(cycles, size)]:
        fitted, rate = _seven_point(*each)
        rising = rate.min() > _FLAT * rate.max() > 0
        if rising and fitted.min() > 0 and (fitted.size == 1 or np.ptp(fitted) > 0):
            return each[0][_WINDOW // 2 : -(_WINDOW // 2)], fitted, rate
    raise Refusal(
        f"specimen {history.name[:40]} is too uneven for a seven-point fit: use method secant",
        code="no_fit",
    )


def need_readings(history: History, method: str, least: int) -> None:
    if (count := history.size.size) < least:
        other = ", use method secant" if method == "polynomial" and count > 2 else ""
        raise Refusal(
            f"specimen {history.name[:40]} has {count} rising reading{'s' * (count > 1)}, and the "
            f"{method} method needs {least}: add readings{other} or remove that specimen",
            code="too_few",
        )


def _seven_point(counts: Floats, size: Floats) -> tuple[Floats, Floats]:
    """The height and slope, at its middle reading, of a parabola through each seven."""
    cycles = sliding_window_view(counts, _WINDOW)
    span = cycles[:, -1] - cycles[:, 0]
    u = (cycles - cycles[:, _WINDOW // 2, None]) / span[:, None]
    solver = np.linalg.pinv(u[..., None] ** np.arange(3))
    parabola = np.einsum("wcr,wr->wc", solver, sliding_window_view(size, _WINDOW))
    return parabola[:, 0], parabola[:, 1] / span
