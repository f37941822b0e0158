"""K of a semi-elliptical surface crack in a plate, plain or at a weld toe.

The plate's solution is that of Newman and Raju (NASA TM-85793, 1984). The weld toe's magnification
is Maddox's Mk, as the JCSS Probabilistic Model Code gives it.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.results import Summary

_TOE_DEPTH = 0.15
"""The depth, in mm, at which Mk is read for the crack's ends. At depth 0 it would be infinite."""
_THINNEST_WELDED = 1.0
"""A welded plate of this thickness or less was most likely given in metres or inches."""
_ROUNDING = 1e-9


@dataclass(frozen=True)
class Plate:
    """`attachment` is the length from toe to toe of a welded attachment, or None without one."""

    thickness: float
    width: float
    attachment: float | None = None

    def __post_init__(self) -> None:
        checks.positive("thickness", self.thickness)
        checks.positive("width", self.width)
        if self.attachment is not None:
            checks.positive("attachment", self.attachment)
            if self.thickness <= _THINNEST_WELDED:
                raise Refusal(
                    f"thickness is {self.thickness:g}, and the weld-toe factor needs sizes in mm "
                    "and a plate over 1 mm thick: give every size in mm",
                    code="out_of_scope",
                )

    def check(self, depth: float, length: float) -> None:
        """Refuse a crack that does not fit in the plate."""
        if checks.positive("depth", depth) >= self.thickness:
            raise Refusal(
                f"depth is {depth:g} and thickness {self.thickness:g}, so the crack is through "
                "the plate: check that both have one unit"
            )
        if checks.positive("length", length) >= self.width:
            raise Refusal(
                f"length is {length:g} and width {self.width:g}, so the crack spans the plate: "
                "give the whole crack's length and the whole plate's width, in one unit"
            )

    def intensity(
        self, depth: float, length: float, tension: float, bending: float
    ) -> tuple[float, float]:
        """K at the deepest point and at the surface. Both take sqrt(pi * depth).

        K = (tension + H * bending) * sqrt(pi * a / Q) * M * G * sqrt(sec(pi * c / W * sqrt(a / t)))
        """
        u, aspect = depth / self.thickness, 2 * depth / length
        if aspect <= 1:
            r = aspect
            m = 1.13 - 0.09 * r + (0.89 / (0.2 + r) - 0.54) * u**2
            m += (0.5 - 1 / (0.65 + r) + 14 * (1 - r) ** 24) * u**4
            g_deepest, g_surface = 1.0, (1.1 + 0.35 * u**2) * math.sqrt(r)
            h_deepest = 1 - (1.22 + 0.12 * r) * u + (0.55 - 1.05 * r**0.75 + 0.47 * r**1.5) * u**2
            h_surface = 1 - (0.34 + 0.11 * r) * u
        else:
            r = 1 / aspect
            m = math.sqrt(r) * (1 + 0.04 * r) + 0.2 * r**4 * u**2 - 0.11 * r**4 * u**4
            g_deepest, g_surface = math.sqrt(r), 1.1 + 0.35 * r * u**2
            h_deepest = 1 + (0.77 * r - 2.11) * u + (0.55 - 0.72 * r**0.75 + 0.14 * r**1.5) * u**2
            h_surface = 1 - (0.04 + 0.41 * r) * u + (0.55 - 1.93 * r**0.75 + 1.38 * r**1.5) * u**2
        q = 1 + 1.464 * r**1.65
        secant = 1 / math.cos(math.pi * length / (2 * self.width) * math.sqrt(u))
        common = m * math.sqrt(math.pi * depth / q * secant)
        deep_tension, deep_bending = self.magnification(depth)
        end_tension, end_bending = self.magnification(_TOE_DEPTH)
        return (
            common * g_deepest * (deep_tension * tension + deep_bending * h_deepest * bending),
            common * g_surface * (end_tension * tension + end_bending * h_surface * bending),
        )

    def magnification(self, depth: float) -> tuple[float, float]:
        """Mk in tension and in bending at this depth under a sharp 45° toe; 1 with no weld."""
        if self.attachment is None:
            return 1.0, 1.0
        u, ratio = depth / self.thickness, self.attachment / self.thickness
        if ratio > 2:
            tension = 0.615 * u**-0.31 if u <= 0.073 else 0.83 * u**-0.2
        elif u <= 0.05 * ratio**0.55:
            tension = 0.51 * ratio**0.27 * u**-0.31
        else:
            tension = 0.83 * u ** (-0.15 * ratio**0.46)
        ratio = min(ratio, 1)
        if u <= 0.03 * ratio**0.55:
            bending = 0.45 * ratio**0.21 * u**-0.31
        else:
            bending = 0.68 * u ** (-0.19 * ratio**0.21)
        return max(tension, 1), max(bending, 1)

    def findings(self) -> list[Finding]:
        if self.attachment is None:
            return []
        return [
            Finding(
                "weld_toe_unchecked",
                "The weld-toe factor is Maddox's, for a sharp 45° toe and sizes in mm. It has not "
                "been checked against any outside value.",
            )
        ]


@dataclass(frozen=True)
class Limit:
    """One edge of the range to which Newman and Raju fitted their formula."""

    code: str
    past: str
    """What a crack beyond it is."""
    used: Callable[[Plate, float, float], float]
    """Of a plate, a depth and a length: 1 at the limit, and more beyond it."""

    def margin(self, plate: Plate, depth: float, length: float) -> float:
        """Negative beyond the limit."""
        return 1 + _ROUNDING - self.used(plate, depth, length)


LIMITS = (
    Limit(
        "too_deep",
        "deeper than 0.8 of the thickness",
        lambda plate, depth, _: depth / (0.8 * plate.thickness),
    ),
    Limit(
        "too_long",
        "over ten times as long as it is deep",
        lambda _, depth, length: length / (10 * depth),
    ),
    Limit("too_short", "deeper than it is long", lambda _, depth, length: depth / length),
    Limit(
        "too_wide",
        "longer than half the plate's width",
        lambda plate, _, length: length / (0.5 * plate.width),
    ),
)


@dataclass(frozen=True)
class SurfaceIntensity(Summary):
    """K at the deepest point of the crack's front, and where that meets the surface."""

    deepest: float
    surface: float
    note: Note


def check_stresses(tension: float, bending: float) -> None:
    if checks.not_negative("tension", tension) + checks.not_negative("bending", bending) == 0:
        raise Refusal("tension and bending are both 0: give a stress range above 0 for one of them")


def surface_intensity(
    depth: float,
    length: float,
    thickness: float,
    width: float,
    tension: float,
    bending: float = 0.0,
    attachment: float | None = None,
) -> SurfaceIntensity:
    """K of a semi-elliptical surface crack, in stress * sqrt(size). Ranges give its range.

    Args:
        depth: The crack's depth, a.
        length: Its whole length along the surface, 2c, in the same unit.
        thickness: The plate's thickness, in the same unit.
        width: The whole plate's width, in the same unit.
        tension: The uniform stress across the crack's plane.
        bending: The bending stress at the cracked face.
        attachment: For a crack at a weld toe, the attachment's length from toe to toe. Every size
            must then be in mm.
    """
    plate = Plate(thickness, width, attachment)
    plate.check(depth, length)
    check_stresses(tension, bending)
    deepest, surface = plate.intensity(depth, length, tension, bending)
    found = [
        Finding(limit.code, f"The crack is {limit.past}, which is outside the formula's range.")
        for limit in LIMITS
        if limit.margin(plate, depth, length) < 0
    ]
    if deepest <= 0:
        found.append(Finding("closed", "Bending closes the crack at its deepest point."))
    return SurfaceIntensity(
        checks.finite("K", deepest), checks.finite("K", surface), Note([*found, *plate.findings()])
    )
