"""Simulated data for the example."""

from xlfatigue.books.templates.simulation import normals, rounded
from xlfatigue.books.templates.spec import Data


def example() -> Data:
    normal = normals(3)
    return Data(
        {
            "life": [rounded(10 ** (5.2 + 0.11 * normal())) for _ in range(8)],
            "life_b": [rounded(10 ** (5.45 + 0.08 * normal())) for _ in range(8)],
        },
        "simulated lives before and after a surface treatment. Ren et al. print none.",
        {"life": "cycles"},
        {"name": "Untreated", "name_b": "Treated", "required_life": 20_000},
    )
