"""Crack growth, from raw records to residual life: as measured, and by Zhang and Wang's model."""

from xlfatigue.core.crack.block import crack_block, critical_size
from xlfatigue.core.crack.constants import METHODS, crack_aspect, specimen_constants
from xlfatigue.core.crack.design import Records, crack_design, crack_lives
from xlfatigue.core.crack.fit import compare_crack, fit_crack
from xlfatigue.core.crack.geometry import GEOMETRIES, SPECIMENS, stress_intensity
from xlfatigue.core.crack.growth import (
    CrackGrowth,
    TabulatedGrowth,
    crack_life,
    crack_life_cdf,
    crack_size,
    crack_size_cdf,
    from_paris,
)
from xlfatigue.core.crack.limit_state import limit_radius, surface_cdf
from xlfatigue.core.crack.rates import RATE_METHODS, crack_rates
from xlfatigue.core.crack.surface import surface_intensity
from xlfatigue.core.crack.surface_growth import surface_life

__all__ = [
    "GEOMETRIES",
    "METHODS",
    "RATE_METHODS",
    "SPECIMENS",
    "CrackGrowth",
    "Records",
    "TabulatedGrowth",
    "compare_crack",
    "crack_aspect",
    "crack_block",
    "crack_design",
    "crack_life",
    "crack_life_cdf",
    "crack_lives",
    "crack_rates",
    "crack_size",
    "crack_size_cdf",
    "critical_size",
    "fit_crack",
    "from_paris",
    "limit_radius",
    "specimen_constants",
    "stress_intensity",
    "surface_cdf",
    "surface_intensity",
    "surface_life",
]
