"""Simulated data for the example."""

from xlfatigue.books.templates.simulation import by_column, normals, rounded
from xlfatigue.books.templates.spec import Data
from xlfatigue.core.strain.curve import StrainLife, solve_power_sum, strain_life

_STEEL = StrainLife(modulus=205_000, sigma_f=950, b=-0.09, eps_f=0.45, c=-0.56)


def example() -> Data:
    normal, tests = normals(3), []
    strength, exponent = _STEEL.compatible_curve
    for strain in (0.01, 0.007, 0.005, 0.0035, 0.0025, 0.0018):
        terms = (strength / _STEEL.modulus, 1), (1, 1 / exponent)
        stress = strength * 10 ** solve_power_sum(strain, *terms)
        for _ in range(3):
            life = strain_life(_STEEL, strain) * 10 ** (0.1 * normal())
            tests.append((strain, rounded(stress * (1 + 0.01 * normal())), rounded(life)))
    return Data(
        by_column(tests, "strain", "stress", "life"),
        "simulated, for a made-up steel.",
        {"stress": "MPa"},
        {"modulus": _STEEL.modulus, "kt": 2.5, "nominal_amplitude": 200},
    )
