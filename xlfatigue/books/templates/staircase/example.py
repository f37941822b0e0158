"""Simulated data for the example."""

from xlfatigue.books.templates.simulation import by_column, normals
from xlfatigue.books.templates.spec import Data, Entry


def example() -> Data:
    normal, stress = normals(4), 330
    rows: list[tuple[Entry, ...]] = []
    for _ in range(25):
        unbroken = 312 + 12 * normal() > stress
        rows.append((stress, unbroken))
        stress += 10 if unbroken else -10
    return Data(
        by_column(rows, "stress", "runout"),
        "simulated, from strengths with a mean of 312 MPa and an SD of 12 MPa.",
        {"stress": "MPa"},
        {"runout_life": 1e7},
    )
