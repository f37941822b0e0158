"""Cycles with a mean stress, turned into the fully reversed amplitude that an S-N curve takes."""

import math

from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal

_RULES = ("goodman", "gerber", "swt", "walker", "soderberg", "morrow", "fkm")
_TENSILE_ONLY = {f"{rule}+tensile": rule for rule in _RULES}
METHODS = (*_RULES, *_TENSILE_ONLY)
_STRENGTHS = {
    "goodman": "tensile strength",
    "gerber": "tensile strength",
    "soderberg": "yield strength",
    "morrow": "true fracture strength",
}
"""The mean stress at which each rule allows no amplitude."""


def equivalent_stress(stress_range: float, ratio: float, kt: float) -> float:
    """The fully reversed amplitude at a notch, kt * stress_range / sqrt(2 * (1 - ratio)).

    `stress_range` is nominal, `ratio` is minimum over maximum stress, and `kt` is the stress
    concentration factor. This is Yan's equation (2).
    """
    checks.not_negative("stress_range", stress_range)
    if checks.finite("ratio", ratio) >= 1:
        raise Refusal(
            f"ratio is {ratio:g}: give minimum over maximum stress, below 1; for cycles wholly in "
            'compression use kt times XF_MEAN_STRESS with "swt"'
        )
    if checks.finite("kt", kt) < 1:
        raise Refusal(f"kt is {kt:g}: give 1 for a smooth part, or more for a notch")
    return checks.finite("the equivalent stress", kt * stress_range / math.sqrt(2 * (1 - ratio)))


def reversed_amplitude(
    amplitude: float, mean: float, method: str, parameter: float | None = None
) -> float:
    """The amplitude at zero mean that does the same damage.

    `parameter` is the tensile strength for `goodman` and `gerber`, the yield strength for
    `soderberg`, the true fracture strength (or the fatigue strength coefficient) for `morrow`,
    the exponent for `walker`, and the mean-stress sensitivity M for `fkm`. A `method` with
    `+tensile` takes a compressive `mean` as 0. All stresses are in one unit.
    """
    checks.not_negative("amplitude", amplitude)
    checks.finite("mean", mean)
    method = checks.option("method", method, METHODS)
    if method in _TENSILE_ONLY:
        method, mean = _TENSILE_ONLY[method], max(mean, 0.0)
    if method == "swt":
        result = _walker(amplitude, mean, 0.5)
    elif method == "walker":
        if parameter is None or not 0 < parameter <= 1:
            raise Refusal("walker needs its exponent, above 0 and at most 1, as parameter")
        result = _walker(amplitude, mean, parameter)
    elif method == "fkm":
        if parameter is None or not 0 <= parameter < 1:
            raise Refusal("fkm needs the mean-stress sensitivity M, 0 to under 1, as parameter")
        result = _fkm(amplitude, mean, parameter)
    else:
        result = _towards_strength(amplitude, mean, method, parameter)
    return checks.finite("the amplitude", result)


def _towards_strength(amplitude: float, mean: float, method: str, strength: float | None) -> float:
    """amplitude / (1 - mean/strength), with that ratio squared for `gerber`."""
    name = _STRENGTHS[method]
    if strength is None or not strength > 0:
        raise Refusal(f"{method} needs the {name}, above 0, as parameter")
    if abs(mean) >= strength:
        raise Refusal(
            f"mean is {mean:g}, which reaches the {name} of {strength:g}: "
            "check both and their units"
        )
    if amplitude + mean > strength * (1 + 1e-12):
        raise Refusal(
            f"the peak, mean plus amplitude, is {amplitude + mean:g}, which is above the {name} of "
            f"{strength:g}: check the units, and that amplitude is half the range"
        )
    return amplitude / (1 - (mean / strength) ** (2 if method == "gerber" else 1))


def _fkm(amplitude: float, mean: float, sensitivity: float) -> float:
    """pyLife's FKM-Goodman diagram, for a cycle that keeps its stress ratio R.

    It is level in full compression, falls by M up to R = 0, and by M/3 from there.
    """
    if amplitude == 0:
        return 0.0
    if mean <= amplitude:
        return amplitude + sensitivity * max(mean, -amplitude)
    return (1 + sensitivity) * (amplitude + sensitivity / 3 * mean) / (1 + sensitivity / 3)


def _walker(amplitude: float, mean: float, exponent: float) -> float:
    """maximum^(1 - exponent) * amplitude^exponent. A cycle wholly in compression does no damage."""
    maximum = amplitude + mean
    return float(maximum ** (1 - exponent) * amplitude**exponent) if maximum > 0 else 0.0
