"""A surface crack that grows by the Paris law at its deepest point and at its ends at once."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.crack.growth import check_paris
from xlfatigue.core.crack.law import LN10
from xlfatigue.core.crack.surface import LIMITS, Plate, check_stresses
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.results import Summary

_TOLERANCE = 1e-9
"""Of each step. It keeps a life within about 1e-6, also across the corners of the weld-toe Mk."""
_MOST_GROWTH = 1e9
"""A plate this many times the crack's depth or length is a slip of units, and slow to integrate."""
_SHORT_OF_EDGE = 1 - 1e-12
"""Keeps the solver's trial points off the plate's corner, where K is infinite."""

_Margin = Callable[[float, float], float]
"""A function of depth and length that turns negative where something happens."""


@dataclass(frozen=True)
class SurfaceLife(Summary):
    """The cycles of growth and the crack at their end.

    `cycles_in_range` are those before the crack first lies outside the range of the formula for K.
    """

    cycles: float
    length: float
    depth: float
    cycles_in_range: float
    note: Note


class _Crack(NamedTuple):
    cycles: float
    depth: float
    length: float


def surface_life(
    c: float,
    m: float,
    depth: float,
    length: float,
    final_depth: float,
    thickness: float,
    width: float,
    tension: float,
    bending: float = 0.0,
    attachment: float | None = None,
    toughness: float | None = None,
    max_stress: float | None = None,
) -> SurfaceLife:
    """The cycles in which a surface crack reaches a depth, with its shape free to change.

    The depth grows by C * dK^m at the deepest point, and each end by C * dK^m at the surface.

    Args:
        c: The Paris coefficient, for growth in the unit of size and K in stress * sqrt(size).
        m: The Paris exponent.
        depth: The initial depth, a.
        length: The initial whole length, 2c.
        final_depth: The depth at which growth ends, at most the thickness.
        thickness: The plate's thickness.
        width: The whole plate's width.
        tension: The range of the uniform stress.
        bending: The range of the bending stress at the cracked face.
        attachment: For a crack at a weld toe, the attachment's length from toe to toe. Every size
            must then be in mm.
        toughness: If given, in stress * sqrt(size), growth also ends where K at either point
            reaches it under `max_stress`.
        max_stress: The greatest stress at the cracked face. Whatever it has above the two ranges
            together counts as tension, which gives the higher K.
    """
    plate = Plate(thickness, width, attachment)
    check_paris(c, m)
    plate.check(depth, length)
    check_stresses(tension, bending)
    if not depth < checks.positive("final_depth", final_depth) <= thickness:
        raise Refusal(
            f"final_depth is {final_depth:g}: give a depth above the initial {depth:g} and no more "
            f"than the thickness, {thickness:g}"
        )
    if max(thickness, width) > _MOST_GROWTH * min(depth, length):
        raise Refusal("the crack is out of all proportion to the plate: give both in one unit")
    ends: dict[str, _Margin] = {
        "final": lambda a, _: final_depth - a,
        "edge": lambda _, long: width - long,
    }
    if fracture := _fracture_margin(plate, tension, bending, toughness, max_stress):
        if fracture(depth, length) <= 0:
            raise Refusal(
                "K reaches the toughness at the initial size, so the crack has no life: check "
                "that the toughness is in the units of stress and size",
                code="out_of_scope",
            )
        ends["fracture"] = fracture
    limits: dict[str, _Margin] = {each.code: partial(each.margin, plate) for each in LIMITS}
    met = _grow(c, m, plate, _Crack(0.0, depth, length), (tension, bending), ends, limits)
    if "edge" in met:
        raise Refusal(
            f"the crack spans the plate's width when it is {met['edge'].depth:.4g} deep, and is "
            "then no surface crack: give a smaller final depth",
            code="out_of_scope",
        )
    last = met.get("fracture") or met["final"]._replace(depth=final_depth)
    in_range = min(met[code].cycles for code in met if code in limits or code in ends)
    findings = Note([*_findings(met), *plate.findings()])
    return SurfaceLife(last.cycles, last.length, last.depth, in_range, findings)


def _fracture_margin(
    plate: Plate, tension: float, bending: float, toughness: float | None, max_stress: float | None
) -> _Margin | None:
    if toughness is None and max_stress is None:
        return None
    if toughness is None or max_stress is None:
        raise Refusal("toughness and max_stress go together: give both, or neither")
    checks.positive("toughness", toughness)
    most_bending = bending * min(checks.positive("max_stress", max_stress) / (tension + bending), 1)
    stresses = max_stress - most_bending, most_bending
    return lambda depth, length: toughness - max(_intensity(plate, depth, length, stresses))


def _intensity(
    plate: Plate, depth: float, length: float, stresses: tuple[float, float]
) -> tuple[float, float]:
    """K, also at the solver's trial points beyond the plate."""
    inside = min(depth, plate.thickness), min(length, plate.width * _SHORT_OF_EDGE)
    return plate.intensity(*inside, *stresses)


def _grow(
    c: float,
    m: float,
    plate: Plate,
    start: _Crack,
    stresses: tuple[float, float],
    ends: dict[str, _Margin],
    limits: dict[str, _Margin],
) -> dict[str, _Crack]:
    """Grow the crack to the first of `ends`. Gives it there, and where it first passed each limit.

    The steps are in the log of the crack's area. Steps in depth would stall in bending, where the
    deepest point can stop while the ends run on.
    """
    from scipy.integrate import solve_ivp

    def log_rates(depth: float, length: float) -> tuple[float, float]:
        """ln of each size's relative growth in a cycle, without C."""
        deepest, surface = _intensity(plate, depth, length, stresses)
        return (
            m * math.log(deepest) - math.log(depth) if deepest > 0 else -math.inf,
            m * math.log(surface) - math.log(length / 2) if surface > 0 else -math.inf,
        )

    def sizes(log_area: float, state: Floats) -> tuple[float, float]:
        return start.depth * math.exp(state[0]), start.length * math.exp(log_area - state[0])

    first_rate = max(log_rates(start.depth, start.length))

    def slopes(log_area: float, state: Floats) -> tuple[float, float]:
        """Of ln(depth), and of the cycles in units of those at the initial rate."""
        down, along = log_rates(*sizes(log_area, state))
        share = float(special.expit(down - along))
        return share, math.exp(first_rate - max(down, along)) * max(share, 1 - share)

    def event(margin: _Margin, terminal: bool) -> Callable[[float, Floats], float]:
        def crossing(log_area: float, state: Floats) -> float:
            return margin(*sizes(log_area, state))

        crossing.terminal, crossing.direction = terminal, -1  # type: ignore[attr-defined]
        return crossing

    margins = ends | limits
    whole_plate = math.log(plate.thickness / start.depth) + math.log(plate.width / start.length)
    solved = solve_ivp(
        slopes,
        (0, whole_plate + 1),
        [0.0, 0.0],
        events=[event(margin, name in ends) for name, margin in margins.items()],
        rtol=_TOLERANCE,
        atol=_TOLERANCE / 100,
        max_step=0.25,
    )
    if solved.status != 1:
        raise Refusal("the growth could not be integrated: check m and the sizes", code="no_fit")
    cycles = checks.power10("life", -first_rate / LN10 - math.log10(c))
    met = {
        name: _Crack(cycles * float(states[0][1]), *sizes(areas[0], states[0]))
        for name, areas, states in zip(margins, solved.t_events, solved.y_events, strict=True)
        if areas.size
    }
    return met | {name: start for name in limits if limits[name](start.depth, start.length) < 0}


def _findings(met: dict[str, _Crack]) -> list[Finding]:
    found = []
    for limit in LIMITS:
        if at := met.get(limit.code):
            where = f"From a depth of {at.depth:.4g}" if at.cycles else "At the start"
            sentence = f"{where} the crack is {limit.past}, which is outside the formula's range."
            found.append(Finding(limit.code, sentence, depth=at.depth, cycles=at.cycles))
    if at := met.get("fracture"):
        sentence = f"K reaches the toughness at a depth of {at.depth:.4g}, so growth ends there."
        found.append(Finding("fracture", sentence, depth=at.depth))
    return found
