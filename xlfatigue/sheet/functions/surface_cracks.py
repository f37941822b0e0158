"""Surface cracks, crack growth under a block, and the critical size."""

from dataclasses import replace

from xlfatigue.core import crack
from xlfatigue.sheet.arguments import Data, Number
from xlfatigue.sheet.function import Function
from xlfatigue.sheet.functions.crack import FACTOR, PARIS_M, WIDTH

_PARIS = (
    Number(
        "c",
        "The Paris coefficient, in the units of size and stress. For mm and MPa, divide a C for "
        "m/cycle and MPa*sqrt(m) by 1000^(m/2-1).",
    ),
    PARIS_M,
)
_CRACK = (
    Number("depth", "The crack's depth, a."),
    Number("length", "The crack's whole length along the surface, 2c, in the same unit."),
)
_PLATE = (
    Number("thickness", "The plate's thickness, in the unit of depth."),
    Number("width", "The whole plate's width, in the unit of depth."),
    Number("tension", "The range of the uniform stress. Give 0 for pure bending."),
    Number("bending", "The range of the bending stress at the cracked face.", optional=True),
    Number(
        "attachment",
        "For a crack at a weld toe, the attachment's length from toe to toe. Every size must then "
        "be in mm.",
        optional=True,
    ),
)
_IN_MM = "For mm and MPa, multiply a value in MPa*sqrt(m) by SQRT(1000)."
_TOUGHNESS = Number("toughness", f"The critical K, in the units of stress and size. {_IN_MM}")
_WIDTH = replace(WIDTH, help="The part's whole width, for a named geometry, in the unit of size.")

FUNCTIONS = (
    Function(
        name="XF_CRACK_SURFACE_K",
        summary="The stress intensity of a semi-elliptical surface crack in a plate or at a weld "
        "toe. With MPa and mm, divide by SQRT(1000) for MPa*sqrt(m).",
        arguments=(*_CRACK, *_PLATE),
        example="2,10,10,100,100",
        routine=crack.surface_intensity,
        spills=True,
        remarks="Rows: K at the `deepest` point and at the `surface`, by Newman and Raju. `note` "
        "says if the crack is outside their range: a depth up to 0.8 of the thickness, a length "
        "of 1 to 10 depths and up to half the width. The weld-toe factor is Maddox's, and has not "
        "been checked against any outside value.",
    ),
    Function(
        name="XF_CRACK_SURFACE_LIFE",
        summary="The cycles in which a surface crack reaches a depth, growing by the Paris law in "
        "depth and length at once. The constants are taken as exact.",
        arguments=(
            *_PARIS,
            *_CRACK,
            Number("final_depth", "The depth at which growth ends, at most the thickness."),
            *_PLATE,
            replace(
                _TOUGHNESS,
                help=f"Growth also ends where K under max_stress reaches this. {_IN_MM}",
                optional=True,
            ),
            Number(
                "max_stress",
                "With toughness: the greatest stress at the cracked face, not a range.",
                optional=True,
            ),
        ),
        example="2E-13,3,1,4,8,10,100,150",
        routine=crack.surface_life,
        spills=True,
        remarks="Rows: `cycles`, the final `length` and `depth`, and `cycles_in_range`, which are "
        "those before the crack first lies outside the range of XF_CRACK_SURFACE_K. `note` says "
        "where that is. A crack that spans the width first is refused. There is no threshold, so "
        "for a block give the equivalent range from XF_VAL_EQUIVALENT, with m as the slope.",
    ),
    Function(
        name="XF_CRACK_BLOCK",
        summary="The repeats of a block of stress ranges in which a crack grows between two "
        "sizes, by the Paris law with a threshold. The constants are taken as exact.",
        arguments=(
            *_PARIS,
            Data("stress_range", "The range of each level, maximum minus minimum: not amplitudes."),
            Data("counts", "The cycles at each level in one block, 0 or more."),
            FACTOR,
            Number("initial", "The initial size, in the unit that c is for."),
            Number("critical", "The size at which the part fails, as from XF_CRACK_CRITICAL."),
            Number(
                "threshold",
                f"The range of K at or under which a cycle does nothing. {_IN_MM}",
                optional=True,
            ),
            _WIDTH,
        ),
        example="1E-11,3,{120;80;40},{10;100;1000},1.12,0.001,0.02,4",
        routine=crack.crack_block,
        spills=True,
        remarks="Rows: `blocks`, and `cycles`, which counts those under the threshold too. Both "
        "are `infinite` if the crack stops, and `note` then says where. A level joins in once the "
        "crack is large enough to lift it over the threshold. Mean stress, the order of the "
        "levels and retardation after an overload are ignored. The stress is as in XF_CRACK_PARIS.",
    ),
    Function(
        name="XF_CRACK_CRITICAL",
        summary="The least crack size at which the stress intensity reaches the toughness.",
        arguments=(
            _TOUGHNESS,
            Number("max_stress", "The greatest stress, with any residual stress: not a range."),
            FACTOR,
            _WIDTH,
        ),
        example="35,200,1.12",
        routine=crack.critical_size,
        most=1_000,
        remarks="With MPa and MPa·√m the size is in metres, and so must the width be. The stress "
        "is as in XF_CRACK_PARIS. Whether the remaining section yields first is not checked. For "
        "a surface crack, give the toughness to XF_CRACK_SURFACE_LIFE.",
    ),
)
