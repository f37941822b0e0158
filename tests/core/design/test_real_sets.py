"""Small campaigns drawn from large measured sets, with their bounds set against the whole set.

Each bound is for reliability 0.9 at 95% confidence. The floors of bounds that miss only keep them
from getting worse: docs/validation.md reports the misses.
"""

import numpy as np
import pytest

from tests.support.sn import published
from xlfatigue.core import crack_design, safe_life
from xlfatigue.core.design.models import bound_from
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sn.data import Specimens

pytestmark = pytest.mark.slow

FEWER_POINTS = 400
CURVES = {
    # The levels drawn from, by their rank; the campaigns' sizes; and how many are drawn.
    "al6061": ([0, 1, 2], (12, 30), 400),
    "laminate": ([0, 1, 2, 3, 4], (15, 30), 150),
    "woehler452": ([5, 8, 12, 16, 20], (15, 30), 150),
}
FLOORS = {"basquin": 0.3, "auto": 0.7, "auto+weibull": 0.9, "lognormal": 0.5}


def over_truth(bound, draws, truth):
    ratios = []
    for draw in draws:
        try:
            ratios.append(bound(draw) / truth)
        except Refusal:
            continue
    assert len(ratios) >= 0.9 * len(draws)
    return np.array(ratios)


@pytest.mark.parametrize("model", ["basquin", "auto", "auto+weibull"])
@pytest.mark.parametrize("name", CURVES)
def test_design_lives_at_the_lowest_stress(evidence, shared, name, model):
    tests = published(shared, name)
    ranks, sizes, campaigns = CURVES[name]
    levels, rng = np.unique(tests[0])[ranks], np.random.default_rng(1)
    at_level = [np.flatnonzero(tests[0] == level) for level in levels]

    def bound(draw):
        found, _ = bound_from(
            Specimens.of(*(x[draw] for x in tests)), model, effective=FEWER_POINTS
        )
        return np.exp(found(np.log(levels[0]), 0.9, 0.95))

    for n in sizes:
        draws = np.hstack([rng.choice(each, (campaigns, n // levels.size)) for each in at_level])
        ratios = over_truth(bound, draws, np.quantile(tests[1][at_level[0]], 0.1))
        data, label = f"{name}.csv at {levels[0]:.3g}", f"XF_SN_DESIGN, {model}"
        evidence.resampled(data, label, n, ratios, low=FLOORS[model])


@pytest.mark.parametrize("distribution", ["lognormal", "either"])
@pytest.mark.parametrize("name", ["al6061.csv at 21", "t7987.csv"])
def test_safe_lives(evidence, shared, name, distribution):
    rows = np.loadtxt(shared / name.split()[0], delimiter=",", skiprows=1)
    lives, stopped = (rows if name == "t7987.csv" else rows[rows[:, 0] == 21, 1:]).T

    def bound(draw):
        return safe_life(lives[draw], 0.9, 0.95, stopped[draw] == 1, distribution).value

    for n in (6, 30):
        draws = np.random.default_rng(n).integers(lives.size, size=(300, n))
        ratios = over_truth(bound, draws, np.quantile(lives, 0.1))
        low = FLOORS.get(distribution, 0.8)
        evidence.resampled(name, f"XF_SAFE_LIFE, {distribution}", n, ratios, low=low)


def test_crack_lives(evidence, shared):
    rows = np.loadtxt(shared / "virkler.csv", delimiter=",", skiprows=1)
    records = rows.reshape(68, -1, 3)[:, ::8]
    (initial, critical), lives = records[0, [0, -1], 2], records[:, -1, 1]

    def bound(draw):
        names, (_, cycles, size) = (
            np.repeat(np.arange(draw.size), records.shape[1]),
            records[draw].T,
        )
        return crack_design(
            names, cycles.T.ravel(), size.T.ravel(), initial, critical, 0.9, 0.95
        ).value

    for n in (5, 15):
        draws = np.random.default_rng(n).integers(68, size=(200, n))
        ratios = over_truth(bound, draws, np.quantile(lives, 0.1))
        evidence.resampled("virkler.csv", "XF_CRACK_DESIGN", n, ratios, low=0.9)
