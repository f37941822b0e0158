"""What the tests hold against their strain-life fit, and slips that are likely but not certain."""

import math
from collections.abc import Iterator

import numpy as np

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.findings import Finding
from xlfatigue.core.strain.curve import StrainLife

_FEWEST_EVEN = 5
"""Five counts that are not round are all even by chance less than twice in a hundred."""
_USUAL_B, _USUAL_C = (-0.2, -0.04), (-1.0, -0.3)
"""A little wider than the exponents that handbooks list for steels and light alloys."""
_MISS = 3.0
"""Lives at one strain seldom lie further than this factor from their median."""
_INCOMPATIBLE = 0.05
"""The share by which two cyclic curves may differ in stress: the scatter of a measured one."""
_LONG_LIFE = 5e5
"""Cycles. Only the softest metals are still more plastic than elastic at this life."""


def of_fit(
    curve: StrainLife,
    strain: Floats,
    plastic: Floats,
    cycles: Floats,
    stopped: Flags,
    least_plastic: float,
) -> tuple[Finding, ...]:
    """The arrays hold the total and plastic strain amplitudes, lives and run-outs of the tests."""
    yielded = plastic > least_plastic
    return (
        Finding("units", "Lives were read as cycles. The constants are in reversals, 2N."),
        *_slips(strain, plastic, cycles, stopped),
        *_misses(curve, strain, cycles, stopped),
        *_constants(curve, plastic[yielded]),
        *_elastic_only(int((~yielded).sum()), least_plastic),
    )


def _slips(strain: Floats, plastic: Floats, cycles: Floats, stopped: Flags) -> Iterator[Finding]:
    counted = cycles[~stopped & (cycles % 10 != 0)]
    if counted.size >= _FEWEST_EVEN and not (counted % 2).any():
        yield Finding(
            "even_lives", "Every life is an even number, as reversals are: if so, halve them."
        )
    if ((cycles >= _LONG_LIFE) & (plastic > strain / 2)).any():
        yield Finding(
            "plastic_at_long_life",
            "A long-lived test is more plastic than elastic: check that its strain is an "
            "amplitude, not a range, and the modulus.",
        )
    longest = cycles.max()
    if (tied := int(((cycles == longest) & ~stopped).sum())) > 1:
        yield Finding(
            "tied_lives",
            f"{tied} tests share the longest life and count as failures: if they ran out, say so.",
        )


def _misses(curve: StrainLife, strain: Floats, cycles: Floats, stopped: Flags) -> Iterator[Finding]:
    """The two lines are fitted apart, so nothing makes their sum pass through the tests."""
    levels, level = np.unique(strain, return_inverse=True)
    median = np.array([curve.log10_reversals(each) for each in levels.tolist()])[level]
    off = np.log10(2 * cycles) - median
    off[stopped] = np.maximum(off[stopped], 0)
    at = int(np.abs(off).argmax())
    if abs(off[at]) > math.log10(_MISS):
        factor, side = 10 ** abs(float(off[at])), "longer" if off[at] > 0 else "shorter"
        yield Finding(
            "misses_test",
            f"The test at a strain of {strain[at]:g} lasted {factor:,.1f} times {side} than the "
            "fitted curve says.",
            ratio=10 ** float(off[at]),
        )


def _constants(curve: StrainLife, plastic: Floats) -> Iterator[Finding]:
    if not (_USUAL_B[0] <= curve.b <= _USUAL_B[1] and _USUAL_C[0] <= curve.c <= _USUAL_C[1]):
        yield Finding(
            "unusual_exponents",
            f"b = {curve.b:.3g} or c = {curve.c:.3g} is unusual for a metal: do not use the curve "
            "outside the tested strains.",
        )
    (fitted_k, fitted_n), (implied_k, implied_n) = curve.cyclic_curve, curve.compatible_curve
    apart = float(np.abs(implied_k / fitted_k * plastic ** (implied_n - fitted_n) - 1).max())
    if apart > _INCOMPATIBLE:
        yield Finding(
            "incompatible",
            f"The cyclic curve that the life lines imply is up to {apart:.0%} off the fitted one: "
            "give a program K' and n' too.",
        )


def _elastic_only(count: int, least_plastic: float) -> Iterator[Finding]:
    if count:
        yield Finding(
            "elastic_only",
            f"Tests with a plastic strain up to {least_plastic:g} ({count} here) count for the "
            "elastic line only.",
        )
