"""The design curves of the welding rules, in stress range and MPa, and the class of a strength."""

import math
import re
from dataclasses import dataclass, replace

from xlfatigue.core import checks
from xlfatigue.core.curves import Basquin
from xlfatigue.core.errors import Refusal, Unreadable
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.results import Summary, Value

REFERENCE_CYCLES = 2e6
REFERENCE_THICKNESS = 25.0
"""In mm: that of plates in DNVGL-RP-C203, EN 1993-1-9 and the IIW recommendations."""
_THINNEST, _THICKEST = 0.3, 1000.0
"""In mm. A welded plate outside these was given in another unit."""
_LARGEST_EXPONENT = 0.5
"""The rules' thickness exponents run from 0 to 0.3."""
_CATEGORIES = (160, 140, 125, 112, 100, 90, 80, 71, 63, 56, 50, 45, 40, 36)
_FAT = (*_CATEGORIES, 32, 28, 25, 22, 20, 18, 16, 14, 12)
_DNV = {  # the slope, then log10 a in air, with cathodic protection, and corroding freely (slope 3)
    "B1": (4, 15.117, 14.917, 12.436),
    "B2": (4, 14.885, 14.685, 12.262),
    "C": (3, 12.592, 12.192, 12.115),
    "C1": (3, 12.449, 12.049, 11.972),
    "C2": (3, 12.301, 11.901, 11.824),
    "D": (3, 12.164, 11.764, 11.687),
    "E": (3, 12.010, 11.610, 11.533),
    "F": (3, 11.855, 11.455, 11.378),
    "F1": (3, 11.699, 11.299, 11.222),
    "F3": (3, 11.546, 11.146, 11.068),
    "G": (3, 11.398, 10.998, 10.921),
    "W1": (3, 11.261, 10.861, 10.784),
    "W2": (3, 11.107, 10.707, 10.630),
    "W3": (3, 10.970, 10.570, 10.493),
}

Class = int | str


@dataclass(frozen=True)
class _Family:
    """`lines` holds the slope m and log10 a of each class, from the strongest down."""

    lines: dict[Class, tuple[int, float]]
    knee_cycles: float | None
    cutoff_cycles: float | None
    note: str


def _named_by_strength(classes: tuple[int, ...]) -> dict[Class, tuple[int, float]]:
    return {each: (3, math.log10(REFERENCE_CYCLES * each**3)) for each in classes}


_FAMILIES = {
    "en1993": _Family(
        _named_by_strength(_CATEGORIES),
        5e6,
        1e8,
        "By the formula of EN 1993-1-9:2005, for normal stress in a Miner sum. "
        "At constant amplitude the standard takes the knee as a limit.",
    ),
    "iiw": _Family(
        _named_by_strength(_FAT),
        1e7,
        None,
        "By the formula of the IIW recommendations, for normal stress in a Miner sum. "
        "At constant amplitude, below_knee is -22.",
    ),
    "dnv_air": _Family(
        {name: (row[0], row[1]) for name, row in _DNV.items()},
        1e7,
        None,
        "By the table of DNVGL-RP-C203 (April 2016), in air.",
    ),
    "dnv_cathodic": _Family(
        {name: (row[0], row[2]) for name, row in _DNV.items()},
        1e6,
        None,
        "By the table of DNVGL-RP-C203 (April 2016), in seawater with cathodic protection.",
    ),
    "dnv_free_corrosion": _Family(
        {name: (3, row[3]) for name, row in _DNV.items()},
        None,
        None,
        "By the table of DNVGL-RP-C203 (April 2016), corroding freely in seawater.",
    ),
}
STANDARDS = tuple(_FAMILIES)


@dataclass(frozen=True)
class StandardCurve(Summary):
    """A design curve. `strength` is its stress range at 2 million cycles."""

    model: Basquin
    standard: str
    detail_class: Class
    strength: float
    note: str

    def rows(self) -> dict[str, Value]:
        source = f"{self.standard}, class {self.detail_class}"
        return {**self.model.rows(), "source": source, "note": self.note}


def sn_standard(
    standard: str,
    class_: float | str,
    thickness: float | None = None,
    exponent: float | None = None,
) -> StandardCurve:
    """The curve of one class, with slope 5 under its knee. It has no scatter of its own.

    Over 25 mm, `thickness` raises every stress by (thickness/25)^`exponent`, which is the curve's
    `stress_factor`. The rules list the exponent by joint.

    Args:
        standard: One of `STANDARDS`.
        class_: The detail category or FAT class in MPa, or the letter of DNV's curve.
        thickness: In mm.
        exponent: The rule's thickness exponent for the joint.
    """
    standard = checks.option("standard", standard, STANDARDS)
    family = _FAMILIES[standard]
    name = _class_named(standard, class_)
    m, log10_a = family.lines[name]
    curve = Basquin(log10_a, -m)
    if family.knee_cycles:
        knee = curve.strength(family.knee_cycles, 0.5)
        cutoff = family.cutoff_cycles and knee * (family.knee_cycles / family.cutoff_cycles) ** 0.2
        curve = Basquin(log10_a, -m, knee_stress=knee, below_knee=-5, cutoff_stress=cutoff)
    curve = replace(curve, stress_factor=_thickness_factor(thickness, exponent))
    allowance = (
        f"raised by stress_factor for {thickness:g} mm (exponent {exponent or 0:g}), not for safety"
        if thickness is not None
        else "with no factor for safety, nor for thickness, which is an argument"
    )
    note = Note(
        [
            Finding("stress_range", f"Stress RANGE in MPa, {allowance}."),
            Finding("lower_bound", "Already a lower bound: read it at reliability 0.5."),
            Finding("standard", family.note),
        ]
    )
    return StandardCurve(curve, standard, name, curve.strength(REFERENCE_CYCLES, 0.5), note)


def _thickness_factor(thickness: float | None, exponent: float | None) -> float | None:
    if exponent is not None and not 0 <= exponent <= _LARGEST_EXPONENT:
        raise Refusal(f"exponent is {exponent:g}: give the joint's thickness exponent, such as 0.2")
    if thickness is None:
        if exponent:
            raise Refusal("exponent has no thickness: give that in mm, or clear exponent")
        return None
    if not _THINNEST <= thickness <= _THICKEST:
        raise Refusal(f"thickness is {thickness:g}: give it in mm")
    if thickness <= REFERENCE_THICKNESS:
        return 1.0
    if exponent is None:
        raise Refusal(
            f"a thickness over {REFERENCE_THICKNESS:g} mm needs its exponent, which depends on the "
            "joint: take it from the standard's table, such as 0.2, or give 0 for none"
        )
    return float((thickness / REFERENCE_THICKNESS) ** exponent)


def class_at_or_below(standard: str, strength: float) -> StandardCurve | None:
    """The strongest class whose range at 2 million cycles is at most `strength`."""
    curves = (sn_standard(standard, name) for name in _FAMILIES[standard].lines)
    return next((each for each in curves if each.strength <= strength * (1 + 1e-12)), None)


def _class_named(standard: str, given: object) -> Class:
    names = _FAMILIES[standard].lines
    typed = f"{given:.12g}" if isinstance(given, float) else str(given)
    word = re.sub(r"^(?:fat|(?:detail)?category|class|curve)", "", checks.squash(typed))
    for name in names:
        if word == str(name).casefold():
            return name
    known = ", ".join(map(str, names))
    raise Unreadable(f'class "{typed:.20}" is not one of {standard}: use {known}')
