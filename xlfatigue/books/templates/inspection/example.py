"""A made-up part for the example."""

from xlfatigue.books.templates.spec import Data


def example() -> Data:
    return Data(
        {"block_stress": [140, 110, 80, 50], "block_cycles": [10, 90, 900, 4000]},
        "made up, for a steel plate with a surface crack under a block of loads.",
        settings={
            "paris_c": 6.9e-12,
            "paris_m": 3,
            "rate_unit": "m/cycle",
            "k_unit": "mpa_m",
            "log10_c_sd": 0.11,
            "specimens": 12,
            "size_unit": "mm",
            "shape": "surface",
            "thickness": 25,
            "width": 400,
            "initial": 3,
            "initial_length": 15,
            "max_stress": 240,
            "toughness": 50,
            "toughness_unit": "mpa_m",
        },
    )
