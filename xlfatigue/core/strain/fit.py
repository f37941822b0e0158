"""The strain-life constants, from strain-controlled tests.

Life is what a test measures, so log 2N is regressed on log stress and on log plastic strain, as
ASTM E739 does, and each line is then inverted. Run-outs are right-censored.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.likelihood import NORMAL, fit_location_scale
from xlfatigue.core.results import Fit, Value
from xlfatigue.core.strain import findings
from xlfatigue.core.strain.curve import StrainLife, check_fraction

LEAST_PLASTIC = 0.0005
"""A smaller plastic strain is the difference of two nearly equal numbers, and mostly their error.
With this threshold, the tests of Williams, Lee and Rilly (2003) give their printed constants."""
_FEWEST = 3
"""Failures for a line: two fix it, and a third shows its scatter."""
_ELASTIC_EXCESS = 1.2
"""stress/E may pass the total strain by the error of a modulus, but not by this factor."""


@dataclass(frozen=True)
class _LifeLine:
    """x = coefficient * (2N)^exponent. `log10_sd` is that of life about it."""

    coefficient: float
    exponent: float
    exponent_se: float
    log10_sd: float


def strain_fit(
    strain: ArrayLike,
    stress: ArrayLike,
    cycles: ArrayLike,
    modulus: float,
    runout: ArrayLike | None = None,
    least_plastic: float = LEAST_PLASTIC,
) -> Fit[StrainLife]:
    """The elastic and plastic life lines, and the cyclic stress-strain curve.

    For each test, `strain` is the total amplitude as a fraction, `stress` the amplitude at half
    life, and `cycles` the life in cycles, not reversals. `modulus` is in the unit of `stress`.
    Plastic strain is strain - stress/modulus. Tests where it is not above `least_plastic` count
    for the elastic line only.
    """
    strain = checks.values("strain", strain, above_zero=True)
    stress = checks.values("stress", stress, above_zero=True)
    cycles = checks.values("cycles", cycles, above_zero=True)
    checks.same_length(strain=strain, stress=stress, cycles=cycles)
    stopped = checks.runouts(runout, cycles)
    plastic = _plastic_strain(strain, stress, checks.positive("modulus", modulus))
    yielded = plastic > checks.not_negative("least_plastic", least_plastic)
    _require_failures(stopped, yielded, least_plastic)

    elastic_line = _life_line("stress", stress, cycles, stopped)
    plastic_line = _life_line("plastic strain", plastic[yielded], cycles[yielded], stopped[yielded])
    log10_k, exponent = _least_squares(np.log10(plastic[yielded]), np.log10(stress[yielded]))
    try:
        curve = StrainLife(
            float(modulus),
            elastic_line.coefficient,
            elastic_line.exponent,
            plastic_line.coefficient,
            plastic_line.exponent,
            checks.power10("cyclic strength coefficient", log10_k),
            exponent,
        )
    except Refusal as refusal:
        raise Refusal(
            f"these tests give constants that no metal has (b = {elastic_line.exponent:.3g}, "
            f"c = {plastic_line.exponent:.3g}, n' = {exponent:.3g}): check the columns and their "
            "units, or test over a wider range of strain",
            code="no_fit",
        ) from refusal

    compatible_k, compatible_n = curve.compatible_curve
    details: dict[str, Value] = {
        "plastic_tests": int(yielded.sum()),
        "elastic_log10_sd": elastic_line.log10_sd,
        "plastic_log10_sd": plastic_line.log10_sd,
        "cyclic_yield": curve.cyclic_yield,
        "compatible_k": compatible_k,
        "compatible_n": compatible_n,
        "lowest_failure": float(strain[~stopped].min()),
        "highest_failure": float(strain[~stopped].max()),
    }
    return Fit(
        curve,
        "mle" if stopped.any() else "least_squares",
        cycles.size,
        int(stopped.sum()),
        {"b": elastic_line.exponent_se, "c": plastic_line.exponent_se},
        details=details,
        notes=findings.of_fit(curve, strain, plastic, cycles, stopped, least_plastic),
    )


def _plastic_strain(strain: Floats, stress: Floats, modulus: float) -> Floats:
    check_fraction("the largest strain", float(strain.max()))
    elastic = stress / modulus
    if (excess := elastic / strain).max() > _ELASTIC_EXCESS:
        at = int(excess.argmax())
        raise Refusal(
            f"in test {at + 1}, stress/modulus is {elastic[at]:.3g}, more than the total strain of "
            f"{strain[at]:g}: give the modulus in the unit of stress, such as 205000 MPa, and "
            "stress as an amplitude"
        )
    return strain - elastic


def _require_failures(stopped: Flags, yielded: Flags, least_plastic: float) -> None:
    if (failures := int((~stopped).sum())) < _FEWEST:
        raise Refusal(
            f"a fit needs {_FEWEST} failures, and these tests have {failures}: add more",
            code="too_few",
        )
    if (failures := int((yielded & ~stopped).sum())) < _FEWEST:
        raise Refusal(
            f"the plastic line needs {_FEWEST} failures with a plastic strain above "
            f"{least_plastic:g}, and these tests have {failures}: test at higher strains, or "
            "lower least_plastic",
            code="too_few",
        )


def _life_line(name: str, amplitude: Floats, cycles: Floats, stopped: Flags) -> _LifeLine:
    x, y = np.log10(amplitude), np.log10(2 * cycles)
    if np.ptp(x[~stopped]) < 1e-9:
        raise Refusal(f"the failures are all at one {name}: test at two or more", code="too_few")
    if stopped.any():
        fit = fit_location_scale(y, stopped, NORMAL, x)
        intercept, slope, sd = fit.location - fit.slope * fit.centre, fit.slope, fit.sigma
        slope_se = float(np.sqrt(fit.covariance[1, 1]))
    else:
        intercept, slope = _least_squares(x, y)
        sd = float(np.sqrt(np.sum((y - intercept - slope * x) ** 2) / (x.size - 2)))
        slope_se = sd / float(np.sqrt(x.size * x.var()))
    if slope >= 0:
        raise Refusal(
            f"life does not fall as {name} rises: check the order of the columns, or test over a "
            "wider range of strain",
            code="no_fit",
        )
    coefficient = checks.power10(f"coefficient of {name}", -intercept / slope)
    return _LifeLine(coefficient, 1 / slope, slope_se / slope**2, sd)


def _least_squares(x: Floats, y: Floats) -> tuple[float, float]:
    """The intercept and the slope."""
    centred = x - x.mean()
    slope = float(centred @ y / (centred @ centred))
    return float(y.mean() - slope * x.mean()), slope
