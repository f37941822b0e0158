"""Checks on the rows of a curve. The limits lie far beyond any material's values."""

import math

from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal

FLATTEST_SLOPE = -0.5
"""Of a Basquin line. Materials are steeper than -2, and the inverse of that is a mistake."""
_WIDEST_SCATTER = 10.0
"""Of log10 life. Measured ones stay under 1."""
_LOG10_FIRST_PEAK = math.log10(0.25)
"""A part that breaks on first loading has lasted a quarter of a cycle."""


def between(name: str, value: float, least: float, most: float, meaning: str) -> None:
    if not least <= checks.finite(name, value) <= most:
        raise Refusal(f"{name} is {value:g}: give {meaning}, from {least:g} to {most:g}")


def logarithm(name: str, value: float) -> None:
    between(name, value, -100_000, 100_000, "the base-10 logarithm of the constant")


def log10_stress(name: str, value: float) -> None:
    # A stress typed where its logarithm belongs would put every level under the limit.
    between(name, value, -20, 20, "the base-10 logarithm of the stress")


def slope(name: str, value: float, steepest: float = -1000) -> None:
    if checks.finite(name, value) >= 0:
        raise Refusal(
            f"{name} is {value:g}: life falls as stress rises, so give a negative slope "
            "of log life on log stress, such as -5"
        )
    between(name, value, steepest, -0.001, "the slope of log life on log stress")


def line_slope(value: float) -> None:
    slope("slope", value)
    if value > FLATTEST_SLOPE:
        raise Refusal(
            f"slope is {value:g}, which looks like a data sheet's b: give the slope of "
            f"log life on log stress, 1/b = {1 / value:.6g}, with its own log10_a"
        )


def stress_factor(value: float) -> None:
    between("stress_factor", value, 1e-9, 1e9, "the factor on every stress, such as 1.15")


def weibull_shape(name: str, value: float) -> None:
    between(name, value, 0.05, 1e6, "the Weibull shape of life")


def scatter(name: str, value: float) -> None:
    between(name, value, 0, _WIDEST_SCATTER, "the standard deviation of the base-10 logarithm")


def endured(name: str, stress: float, log10_life: float, where: str = "where") -> None:
    """A knee or a limit lies at long lives. One given in cycles lies far above any strength."""
    if log10_life < _LOG10_FIRST_PEAK:
        raise Refusal(
            f"{name} is {stress:g}, {where} the life would be about 10^{log10_life:.0f} cycles: "
            "give a stress in the curve's own unit, not a number of cycles"
        )


def limit(name: str, stress: float, log10_life_at_twice: float) -> None:
    """Only a limit as large as a life is doubted, since lives may be in millions of cycles."""
    if stress >= 1e5:
        endured(name, stress, log10_life_at_twice, "at twice which")


def stress_power(hardening: float) -> float:
    """p = 2/(1 + n) of Yan's equation (1), for the strain-hardening exponent n."""
    between("hardening", hardening, 0, 1, "the strain-hardening exponent")
    return 2 / (1 + hardening)
