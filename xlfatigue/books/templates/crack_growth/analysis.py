"""The workings: the sizes asked for, the measured lives and their bounds, and the fitted law."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count

from xlfatigue.books.templates.kit import life_unit
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import two_figures
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.report import PAIRS
from xlfatigue.books.templates.kit.workings import Column, Spill, Workings

READINGS = "kept_specimen,kept_cycles,kept_length"
FITTING = f"{READINGS},method_code,geometry_code,width_used,fit_from,fit_to"
"""The arguments of each function that fits the law."""
INITIALS = ("initial_used", "second_used", "third_used")
MOST_SPECIMENS = 500
POINTS = 13
"""Of each curve of growth, from the initial to the critical length."""
MEDIAN, DESIGN = ("0.5", "0.5"), ("reliability", "confidence")

_ByPair = Mapping[tuple[str, str], Column]
"""Cells by the reliability and confidence that they are for."""


@dataclass(frozen=True)
class Analysis:
    """The law for length and for depth, depth over length, and each specimen's measured life."""

    growth: Spill
    depth: Spill
    aspect: Spill
    lives: Spill
    unit_caution: Case
    lengths: Column
    curves: _ByPair
    """For MEDIAN and DESIGN: the measured cycles to each of `lengths`."""
    table: _ByPair
    """For MEDIAN and each usual pair: the measured life from each of INITIALS."""


def _measured(initial: object, final: object, probabilities: str) -> str:
    return f"XF_CRACK_DESIGN({READINGS},{initial},{final},{probabilities},geometry_code,width_used)"


def by_law(initial: str, probabilities: str) -> str:
    return f"XF_CRACK_LIFE(growth,{initial},critical_used,{probabilities})"


def analyse(book: Book) -> Analysis:
    sheet = book.workings
    book.has("has_length", "specimen", "cycles", "length")
    book.has("has_depth", "depth")
    sheet.let("shaped", 'geometry_code<>"none"', "FALSE")
    sheet.let("width_used", "IF(shaped,N(width),0)")
    length = sheet.model("Growth in length", f"XF_CRACK_FIT({FITTING})", "has_length")
    growth = sheet.named("growth", length)
    call = "XF_CRACK_FIT(kept_specimen,kept_cycles,kept_depth,method_code)"
    depth = sheet.model("Growth in depth", call, "has_depth")
    call = "XF_CRACK_ASPECT(kept_specimen,kept_length,kept_depth)"
    aspect = sheet.model("Depth over length", call, "has_depth")
    sheet.let("single", f"{growth['specimens']}=1", "FALSE")
    sheet.let("several", "AND(has_length,NOT(single))", "FALSE")
    sheet.let("scatters", f"AND(several,{growth.found})", "FALSE")
    _sizes(sheet, aspect)
    unit_caution = life_unit.in_cycles(sheet)
    _paris(sheet, growth)
    lengths, curves, table = _bounds(sheet)
    sheet.let("bound_found", f"1*{curves[DESIGN].fixed(POINTS - 1)}")
    lives = _lives(sheet, curves[MEDIAN].fixed(POINTS - 1))
    return Analysis(growth, depth, aspect, lives, unit_caution, lengths, curves, table)


def safe_life() -> str:
    """The call is repeated only where it was refused, so that its reason can be read."""
    call = _measured("initial_used", "critical_used", "reliability,confidence")
    return f"IF(ISNUMBER(bound_found),bound_found,{call})"


def _sizes(sheet: Workings, aspect: Spill) -> None:
    """The sizes and cycles to predict for: as entered, or else taken from the records."""
    let = sheet.let

    def entered_or(name: str, derived: str) -> None:
        let(f"{name}_used", f'IF({name}="",{derived},{name})')

    let("shortest", "MIN(kept_length)")
    let("longest", "MAX(kept_length)")
    let("aspect_mean", aspect["mean"])
    let("aspect_sd", aspect["sd"])
    entered_or("initial", "shortest")
    entered_or("critical", "longest")
    let("size_step", two_figures("(critical_used-initial_used)/8"))
    entered_or("second", "initial_used+size_step")
    entered_or("third", "initial_used+2*size_step")
    let("half_life", by_law("third_used", "0.5") + "/2")
    entered_or("service", two_figures("half_life"))
    entered_or("critical_depth", "aspect_mean*critical_used")
    let("radius", "XF_CRACK_RADIUS(critical_used,critical_depth_used)")


def _bounds(sheet: Workings) -> tuple[Column, _ByPair, _ByPair]:
    """Every bound and median by one call, since each call reads the whole of a long table."""
    sheet.caption("Bounds on the measured cycles")
    steps = sheet.constants("step", [at / (POINTS - 1) for at in range(POINTS)])
    between = "initial_used*(critical_used/initial_used)^"
    lengths = sheet.column(
        "length", POINTS, lambda at: between + steps[at] if at < POINTS - 1 else "1*critical_used"
    )
    drawn, listed = (MEDIAN, DESIGN), (MEDIAN, *((str(r), str(c)) for r, c in PAIRS))
    asked = [("initial_used", lengths[at], *pair) for pair in drawn for at in range(POINTS)]
    asked += [(initial, "critical_used", *pair) for pair in listed for initial in INITIALS]
    initial, final, reliability, confidence = (
        sheet.column(heading, len(asked), cells.__getitem__)
        for heading, cells in zip(("from", "to", *DESIGN), zip(*asked, strict=True), strict=True)
    )
    call = _measured(initial, final, f"{reliability},{confidence}")
    found = sheet.broadcast("cycles", len(asked), call, "several")

    def parts(pairs: Sequence[tuple[str, str]], first: int, rows: int) -> _ByPair:
        tops = count(found.top + first, rows)
        return {pair: replace(found, top=next(tops), rows=rows) for pair in pairs}

    return lengths, parts(drawn, 0, POINTS), parts(listed, len(drawn) * POINTS, len(INITIALS))


def _lives(sheet: Workings, median: str) -> Spill:
    """Each specimen's cycles between the two lengths, and what the cautions need of them."""
    call = f"XF_CRACK_LIVES({READINGS},initial_used,critical_used,geometry_code,width_used)"
    headings = ["specimen", "cycles", "runout", "bridged"]
    table = sheet.table("Measured lives", call, "has_length", headings, MOST_SPECIMENS)
    cycles, runout, bridged = (table.columns[each] for each in headings[1:])
    sheet.let("measured_median", f"1*IF(several,{median},{cycles.fixed()})")
    sheet.let("median_life", by_law("initial_used", "0.5"))
    sheet.let("law_ratio", "median_life/measured_median")
    sheet.let("lives", f"COUNT({cycles})")
    sheet.let("runouts", f"SUMPRODUCT(--({runout}=TRUE))")
    sheet.let("bridged", f"ROUND(AVERAGE({bridged}),2)")
    sheet.let("shorter", f"SUMPRODUCT(({cycles}<1*safe_life)*({runout}=FALSE)*ISNUMBER({cycles}))")
    return table


def _paris(sheet: Workings, growth: Spill) -> None:
    """C and the unit of K. The law's D is C * (stress * sqrt(pi))^m for each unit of life."""
    let = sheet.let
    let("has_load", "AND(shaped,N(load)>0,N(thickness)>0,width_used>0)", "FALSE")
    let("load_used", "IF(has_load,load,1)")
    let("thickness_used", "IF(has_load,thickness,1)")
    let("nominal_stress", 'IF(geometry_code="bend",6,1)*load_used/width_used/thickness_used')
    let("k_scale", 'IF(size_unit="mm",1/SQRT(1000),IF(size_unit="m",1/10^6,1))')
    let("k_unit", 'IF(k_scale=1,"load/"&size_unit&"^1.5","MPa·√m")')
    let("paris_m", growth["paris_m"])
    let("median_d", f"10^{growth['log10_d_mean']}")
    per_cycle = "median_d/cycles_in_unit/(k_scale*nominal_stress*SQRT(PI()))^paris_m"
    let("paris_c", f'IF(has_load,{per_cycle},"n/a")')
    let("c_power", "INT(LOG10(paris_c/0.99995))")
    let("c_figures", 'FIXED(paris_c/10^c_power,3)&"E"')
    let("c_shown", "c_figures&c_power")
    let("c_in_metres", 'IF(size_unit="mm"," ("&c_figures&(c_power-3)&" for m/cycle).",".")')
