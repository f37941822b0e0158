"""The workings: one system of units, the critical size, and the cycles to each size.

Names that end in _used are in the part's units of stress and size. At a weld toe that size is the
millimetre, which its factor needs, and `to_used` converts the part's sizes.
"""

from dataclasses import dataclass

from xlfatigue.books.templates.inspection import UNITS
from xlfatigue.books.templates.kit.formulas import NONE, first_of, quoted
from xlfatigue.books.templates.kit.workings import Column, Spill, Workings

POINTS = 17
"""Of the growth curve."""
_PLATE = "thickness_used,width_used,tension,bending,attachment_used"


@dataclass(frozen=True)
class Growth:
    """The tables of a surface crack and of any other under a block, and the median curve."""

    surface: Spill
    block: Spill
    sizes: Column
    cycles: Column


def _surface_life(final: str, more: str = "") -> str:
    crack = "initial_used,initial_length_used"
    return f"XF_CRACK_SURFACE_LIFE(c_used,paris_m,{crack},{final},{_PLATE}{more})"


def _through_life(load: str, final: str, threshold: str = "threshold_used") -> str:
    return f"XF_CRACK_BLOCK(c_used,paris_m,{load},geometry,initial,{final},{threshold},width_used)"


def through_cycles(final: str, threshold: str = "threshold_used") -> str:
    """The median cycles of a crack that is no surface crack, up to a size."""
    block, constant = (
        f'VLOOKUP("cycles",{_through_life(load, final, threshold)},2,FALSE)'
        for load in ("block_stress,block_cycles", "stress_range,1")
    )
    return f"IF(has_block,{block},{constant})"


def work_out(sheet: Workings) -> Growth:
    """Needs `ready`: every setting that the shape calls for is there."""
    _shape(sheet)
    _convert(sheet)
    _load(sheet)
    ends = _surface_life("deepest", ",toughness_used,max_stress_used")
    surface = sheet.model("Surface crack", ends, "AND(ready,is_surface)")
    call = "XF_CRACK_CRITICAL(toughness_used,max_stress,geometry,width_used)"
    sheet.let("through", "AND(ready,NOT(is_surface))", "FALSE")
    sheet.refusable("breaks_at", f"IF(AND(through,has_toughness),{call},{NONE})")
    # A toughness that is never reached leaves the critical size that was given.
    either = 'IF(critical="",1*breaks_at,MIN(critical,IFERROR(1*breaks_at,critical)))'
    sheet.let("critical_size", f"IF(is_surface,{surface['depth']}/to_used,{either})")
    sheet.let(
        "breaks", f"IF(is_surface,{surface.has('fracture')},critical_size=breaks_at)", "FALSE"
    )
    block, constant = (
        sheet.model(caption, _through_life(load, "critical_size"), f"AND(through,{when})")
        for caption, load, when in (
            ("Under the block", "block_stress,block_cycles", "has_block"),
            ("Under a constant range", "stress_range,1", "NOT(has_block)"),
        )
    )
    cycles = first_of(
        ("NOT(ready)", NONE),
        ("is_surface", surface.feeding(surface["cycles"])),
        ('AND(critical="",ISERROR(breaks_at))', call),
        ("has_block", block.feeding(block["cycles"])),
        otherwise=constant.feeding(constant["cycles"]),
    )
    sheet.refusable("median_life", cycles)
    sheet.let("grows", "ISNUMBER(median_life)", "FALSE")
    _intensities(sheet, surface)
    return Growth(surface, block, *_curve(sheet))


def _shape(sheet: Workings) -> None:
    sheet.let("at_weld", 'shape_code="weld_toe"', "FALSE")
    sheet.let("is_surface", 'OR(at_weld,shape_code="surface")', "FALSE")
    sheet.let("is_constant", 'shape_code="constant"', "FALSE")
    sheet.let("geometry", "IF(is_constant,N(factor),shape_code)")
    sheet.let("has_toughness", 'toughness<>""', "FALSE")


def _convert(sheet: Workings) -> None:
    let = sheet.let
    for name, units in UNITS.items():
        sizes = [
            (f"{name}_code={quoted(code)}", f"{size:.15G}") for code, (_, size) in units.items()
        ]
        let(f"{name}_in_mpa_and_mm", first_of(*sizes, otherwise=NONE))
    let("mm_in_size_used", "IF(at_weld,1,size_unit_in_mpa_and_mm)")
    let("to_used", "size_unit_in_mpa_and_mm/mm_in_size_used")
    for name in ("k", "toughness"):
        used = "stress_unit_in_mpa_and_mm*SQRT(mm_in_size_used)"
        let(f"{name}_to_used", f"{name}_unit_in_mpa_and_mm/({used})")
    let("c_used", "paris_c*rate_unit_in_mpa_and_mm/mm_in_size_used/k_to_used^paris_m")
    let("c_in_mm", "paris_c*rate_unit_in_mpa_and_mm/k_unit_in_mpa_and_mm^paris_m")
    let("c_in_metres", "c_in_mm*1000^(paris_m/2-1)")
    let("rate_at_20", "c_in_metres*20^paris_m")
    for name in ("toughness", "threshold"):
        let(f"{name}_used", f'IF({name}="",0,{name}*toughness_to_used)')
        let(
            f"{name}_in_metres",
            f'IF({name}="",{NONE},{name}*toughness_unit_in_mpa_and_mm/SQRT(1000))',
        )
    for name in ("initial", "initial_length", "thickness"):
        let(f"{name}_used", f"{name}*to_used")
    let("width_used", "IF(is_constant,0,width*to_used)")
    let("attachment_used", "IF(at_weld,attachment*to_used,0)")
    let("max_stress_used", "IF(has_toughness,max_stress,0)")
    let("deepest", 'IF(critical="",0.8*thickness,critical)*to_used')


def _load(sheet: Workings) -> None:
    sheet.let("cycles_in_block", "IF(has_block,SUM(block_cycles),1)")
    sheet.let("largest_range", "IF(has_block,MAX(block_stress),stress_range)")
    equivalent = "XF_VAL_EQUIVALENT(block_stress,block_cycles,paris_m,cycles_in_block)"
    sheet.refusable("equivalent_range", f"IF(AND(ready,has_block),{equivalent},N(stress_range))")
    sheet.let("bending", "equivalent_range*N(bending_share)")
    sheet.let("tension", "equivalent_range-bending")


def _intensities(sheet: Workings, surface: Spill) -> None:
    """The range of K at the two sizes under the equivalent range, in the unit that C is for."""
    force = 'equivalent_range*width/IF(shape_code="bend",6,1)'
    for name, size, length in (
        ("first_k", "initial", "initial_length_used"),
        ("last_k", "critical_size", surface["length"]),
    ):
        table = f"XF_CRACK_SURFACE_K({size}*to_used,{length},{_PLATE})"
        k = first_of(
            ("is_surface", f'VLOOKUP("deepest",{table},2,FALSE)'),
            ("is_constant", f"factor*equivalent_range*SQRT(PI()*{size})"),
            otherwise=f"XF_CRACK_K(geometry,{size},{force},width,1)",
        )
        sheet.let(name, f"IF(grows,{k}/k_to_used,{NONE})")


def _curve(sheet: Workings) -> tuple[Column, Column]:
    sheet.caption("The median crack")
    steps = sheet.constants("step", [at / (POINTS - 1) for at in range(POINTS)])
    sizes = sheet.column(
        "size", POINTS, lambda at: f"IF(grows,initial*(critical_size/initial)^{steps[at]},{NONE})"
    )

    def cycles(at: int) -> str:
        surface = f'VLOOKUP("cycles",{_surface_life(f"{sizes[at]}*to_used")},2,FALSE)'
        between = f"IF(is_surface,{surface},{through_cycles(sizes[at])})"
        return f"IF(grows,{ {0: '0', POINTS - 1: 'median_life'}.get(at, between) },{NONE})"

    return sizes, sheet.column("cycles", POINTS, cycles)
