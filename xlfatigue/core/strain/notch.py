"""The stress and strain at the root of a notch, by Neuber's rule on the cyclic curve."""

from dataclasses import dataclass

from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.results import Fit, Summary
from xlfatigue.core.strain.curve import LARGEST_STRAIN, StrainLife, as_strain_life, solve_power_sum


@dataclass(frozen=True)
class Notch(Summary):
    """Amplitudes at the root. Strains are fractions."""

    stress: float
    strain: float
    plastic_strain: float
    note: str


def strain_neuber(model: StrainLife | Fit[StrainLife], nominal: float, kt: float) -> Notch:
    """The point of the cyclic curve at which stress * strain = (kt * nominal)^2 / E.

    `nominal` is the nominal stress amplitude, in the unit of the modulus, and `kt` the elastic
    stress concentration factor. The rule takes the section away from the notch as elastic.
    """
    curve = as_strain_life(model)
    if checks.finite("kt", kt) < 1:
        raise Refusal(f"kt is {kt:g}: give 1 for a smooth part, or more for a notch")
    elastic = kt * checks.positive("nominal", nominal)
    strength, exponent = curve.cyclic_curve
    # In shares of K', where the power 1/n' of a stress cannot overflow.
    log10_share = solve_power_sum(
        checks.positive("kt times nominal, squared,", elastic**2 / (curve.modulus * strength)),
        (strength / curve.modulus, 2),
        (1, 1 + 1 / exponent),
    )
    stress, plastic = strength * 10**log10_share, 10 ** (log10_share / exponent)
    strain = stress / curve.modulus + plastic
    if strain >= LARGEST_STRAIN:
        raise Refusal(
            f"the strain at the notch would be {strain:.3g}, far past any test: "
            "give nominal in the unit of the modulus, and check kt",
            code="out_of_scope",
        )
    return Notch(stress, strain, plastic, Note(_findings(curve, nominal)))


def _findings(curve: StrainLife, nominal: float) -> list[Finding]:
    found = []
    if nominal > curve.cyclic_yield:
        sentence = (
            f"The nominal stress is above the cyclic yield strength, {curve.cyclic_yield:.4g}: the "
            "whole section yields, and Neuber's rule understates the strain."
        )
        found.append(Finding("section_yields", sentence, cyclic_yield=curve.cyclic_yield))
    if curve.cyclic_k is None:
        sentence = "No cyclic curve is given, so it is taken from the life lines, with n' = b/c."
        found.append(Finding("compatible_curve", sentence))
    return found
