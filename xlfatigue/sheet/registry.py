"""Every XF_ function. The UDFs, the VBA, the help, `calc` and the reference all start here."""

from xlfatigue.sheet.function import Function
from xlfatigue.sheet.functions import (
    allowables,
    crack,
    curves,
    general,
    loads,
    plan,
    residual,
    sample,
    sn_design,
    sn_fits,
    staircase,
    standards,
    strain,
    surface_cracks,
    tolerance,
    variable,
)

GROUPS: dict[str, tuple[Function, ...]] = {
    "Tolerance limits": tolerance.FUNCTIONS,
    "Allowables": allowables.FUNCTIONS,
    "One sample": sample.FUNCTIONS,
    "S-N curves": sn_fits.FUNCTIONS + curves.FUNCTIONS + sn_design.FUNCTIONS + plan.FUNCTIONS,
    "Standards and fatigue limits": standards.FUNCTIONS + staircase.FUNCTIONS,
    "Strain-life": strain.FUNCTIONS,
    "Residual strength": residual.FUNCTIONS,
    "Crack growth": crack.FUNCTIONS + surface_cracks.FUNCTIONS,
    "Variable amplitude": variable.FUNCTIONS + loads.FUNCTIONS,
    "General": general.FUNCTIONS,
}

FUNCTIONS: dict[str, Function] = {each.name: each for group in GROUPS.values() for each in group}
