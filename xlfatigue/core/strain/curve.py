"""The strain-life curve of Basquin, Coffin and Manson, and the median life that it gives.

strain = sigma_f/E * (2N)^b + eps_f * (2N)^c, for a strain amplitude and a life of N cycles. The
constants are in reversals, 2N, as data sheets and finite-element programs have them. Every life
that goes in or comes out is in cycles.
"""

import math
from dataclasses import dataclass

import numpy as np

from xlfatigue.core import checks
from xlfatigue.core.curves import parameters
from xlfatigue.core.curves.logs import log10_sum
from xlfatigue.core.errors import Refusal, Unreadable
from xlfatigue.core.numerics.roots import solve_rising
from xlfatigue.core.results import Fit, Model, Value

METHODS = ("none", "morrow", "swt")
LARGEST_STRAIN = 0.1
"""Specimens buckle at amplitudes of a few hundredths, so a strain this large is in per cent."""
_STRENGTH_OVER_MODULUS = (1e-4, 0.3)
"""Metals lie from 0.001 to 0.03. A modulus in GPa beside strengths in MPa gives 1 or more."""
_MOST_PLASTIC = 0.2
"""The plastic strain at 1,000 reversals. Metals stay under 0.03, so more is eps_f in per cent."""
_OFFSET = 0.002
"""The plastic strain that defines a yield strength."""


@dataclass(frozen=True)
class StrainLife(Model):
    """The constants. `modulus`, `sigma_f` and `cyclic_k` share one unit of stress.

    The cyclic curve is Ramberg and Osgood's: strain = stress/E + (stress/cyclic_k)^(1/cyclic_n).
    """

    kind = "strain_life"

    modulus: float
    sigma_f: float
    b: float
    eps_f: float
    c: float
    cyclic_k: float | None = None
    cyclic_n: float | None = None

    def __post_init__(self) -> None:
        checks.positive("modulus", self.modulus)
        self._check_strength("sigma_f", self.sigma_f)
        parameters.between("b", self.b, -0.5, -0.001, "the negative elastic exponent")
        parameters.between("c", self.c, -3, -0.01, "the negative plastic exponent")
        if self.c >= self.b:
            raise Refusal(
                f"c is {self.c:g} and b is {self.b:g}, but the plastic line is the steeper: "
                "swap them, or check both"
            )
        if checks.positive("eps_f", self.eps_f) * 1000**self.c > _MOST_PLASTIC:
            raise Refusal(
                f"eps_f is {self.eps_f:g}, which looks like per cent: give {self.eps_f / 100:g}"
            )
        if (self.cyclic_k is None) != (self.cyclic_n is None):
            raise Unreadable('"cyclic_k" and "cyclic_n" go together: give both rows, or neither')
        if self.cyclic_k is not None and self.cyclic_n is not None:
            self._check_strength("cyclic_k", self.cyclic_k)
            parameters.between("cyclic_n", self.cyclic_n, 0.001, 1, "the hardening exponent n'")

    def _check_strength(self, name: str, strength: float) -> None:
        least, most = _STRENGTH_OVER_MODULUS
        if not least <= checks.positive(name, strength) / self.modulus <= most:
            raise Refusal(
                f"{name} is {strength:g} and modulus is {self.modulus:g}: give both in one unit, "
                "such as 900 and 205000 MPa"
            )

    def rows(self) -> dict[str, Value]:
        transition = self.transition
        return super().rows() | {"transition": transition, "transition_cycles": transition / 2}

    @property
    def transition(self) -> float:
        """The reversals at which the elastic and plastic strains are equal."""
        log10_ratio = math.log10(self.eps_f * self.modulus / self.sigma_f)
        return checks.power10("transition life", log10_ratio / (self.b - self.c))

    @property
    def compatible_curve(self) -> tuple[float, float]:
        """The K' and n' that the two life lines imply: sigma_f/eps_f^n', and b/c."""
        exponent = self.b / self.c
        return self.sigma_f / self.eps_f**exponent, exponent

    @property
    def cyclic_curve(self) -> tuple[float, float]:
        """K' and n' as given, or else the compatible ones."""
        if self.cyclic_k is None or self.cyclic_n is None:
            return self.compatible_curve
        return self.cyclic_k, self.cyclic_n

    @property
    def cyclic_yield(self) -> float:
        """The stress amplitude at a plastic strain of 0.2%."""
        strength, exponent = self.cyclic_curve
        return float(strength * _OFFSET**exponent)

    def log10_reversals(self, strain: float, mean: float = 0.0) -> float:
        """At this strain amplitude, with Morrow's mean stress in the elastic term."""
        return solve_power_sum(
            strain, ((self.sigma_f - mean) / self.modulus, self.b), (self.eps_f, self.c)
        )


def strain_life(
    model: StrainLife | Fit[StrainLife],
    strain: float,
    method: str = "none",
    stress: float | None = None,
) -> float:
    """The median life in cycles at the total strain amplitude `strain`, a fraction.

    `stress`, in the unit of the modulus, is the mean stress for the `method` `morrow`, and the
    maximum stress for `swt` (Smith, Watson and Topper), which gives no damage without tension.
    """
    curve = as_strain_life(model)
    check_fraction("strain", checks.positive("strain", strain))
    method = checks.option("method", method, METHODS)
    if method == "none" and stress:
        raise Refusal("stress would be ignored: give the method morrow or swt, or clear stress")
    if method != "none" and stress is None:
        kind = "mean" if method == "morrow" else "maximum"
        raise Refusal(f"{method} needs the {kind} stress of the cycle: give it as stress")
    stress = checks.finite("stress", stress or 0.0)
    if abs(stress) >= curve.sigma_f:
        raise Refusal(
            f"stress is {stress:g}, which reaches sigma_f, {curve.sigma_f:g}: check their units"
        )
    if method != "swt":
        log10_reversals = curve.log10_reversals(strain, stress)
    elif stress * strain <= 0:
        return math.inf
    else:
        log10_reversals = solve_power_sum(
            stress * strain,
            (curve.sigma_f**2 / curve.modulus, 2 * curve.b),
            (curve.sigma_f * curve.eps_f, curve.b + curve.c),
        )
    if log10_reversals < 0:
        raise Refusal(
            f"at a strain of {strain:g} the part breaks on first loading: "
            "check that it is an amplitude, and a fraction",
            code="out_of_scope",
        )
    return checks.power10("life", log10_reversals) / 2


def as_strain_life(model: StrainLife | Fit[StrainLife]) -> StrainLife:
    curve = model.model if isinstance(model, Fit) else model
    if not isinstance(curve, StrainLife):
        raise Unreadable(f"model is a {type(curve).__name__}: give strain-life constants")
    return curve


def check_fraction(name: str, strain: float) -> None:
    if strain >= LARGEST_STRAIN:
        unit, divisor = ("microstrain", 1e6) if strain >= 100 else ("per cent", 100)
        raise Refusal(
            f"{name} is {strain:g}, which looks like {unit}: give a fraction, {strain / divisor:g}"
        )


def solve_power_sum(total: float, *terms: tuple[float, float]) -> float:
    """log10 of the x at which the terms coefficient * x^exponent add up to `total`.

    The exponents share one sign, so the sum only rises or only falls, and there is one such x.
    """
    coefficients, exponents = np.array(terms).T
    logs, direction = np.log10(coefficients) - math.log10(total), math.copysign(1, exponents[0])
    return solve_rising(lambda at: direction * log10_sum(logs + exponents * at), 0.0, 1.0)
