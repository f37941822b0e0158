"""Made-up plans for the example."""

from xlfatigue.books.templates.spec import Data


def example() -> Data:
    return Data(
        {
            "level": [250, 280, 320, 360, 400],
            "plan_1": [2, 2, 2, 2, 2],
            "plan_2": [8, None, 3, None, 4],
            "plan_3": [16, None, None, None, 4],
        },
        "simulated, with a made-up curve and three made-up plans.",
        {"stress": "MPa"},
        {
            "required_stress": 250,
            "required_life": 180_000,
            "guess_stress": 250,
            "guess_life": 1e6,
            "guess_slope": 8,
            "guess_sd": 0.2,
            "runout_life": 1e7,
            "frequency": 20,
            "shape": 2,
        },
    )
