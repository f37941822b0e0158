"""No S-N bound moves with order, units, a negligible addition or a small change."""

import numpy as np
import pytest

from tests.support.sn import HARDENING, TRUE_CURVES, simulated
from xlfatigue.core import EarlierScatter, sn_design
from xlfatigue.core.design.life import design_curve
from xlfatigue.core.design.models import DESIGN_MODELS, TAKE_SCATTER

LEVELS, COUNTS = np.array([600.0, 520, 460]), np.array([10, 300, 5e3])
CASES = [
    pytest.param(model, scatter, stopped, marks=[] if quick else pytest.mark.slow)
    for model in DESIGN_MODELS
    for scatter in (None, EarlierScatter(0.22, 12))[: 1 + (model in TAKE_SCATTER)]
    for stopped in (0, 0.15)
    for quick in [model == "basquin" or (model, scatter, stopped) == ("auto", None, 0)]
]


def bounds(design, stress_unit=1.0, life_unit=1.0):
    """A life, a strength and a life in blocks, back in the first units."""
    return np.array(
        [
            design.bound(500 * stress_unit, 0.95, 0.9).value / life_unit,
            design.strength(2e5 * life_unit, 0.95, 0.9).value / stress_unit,
            design.blocks(LEVELS * stress_unit, COUNTS * life_unit, 0.95, 0.9).value,
        ]
    )


@pytest.mark.parametrize(("model", "scatter", "stopped"), CASES)
def test_a_bound_is_steady(model, scatter, stopped):
    rng = np.random.default_rng([*model.encode(), bool(stopped)])
    truth = model if model in TRUE_CURVES else "basquin"
    stress, cycles, runout = simulated(truth, rng.integers(1_000), 4, stopped)

    def analysed(*tests):
        return design_curve(*tests, model, HARDENING, scatter)

    design = analysed(stress, cycles, runout)
    base, order = bounds(design), rng.permutation(stress.size)
    in_psi = analysed(145 * stress[order], cycles[order] / 1e3, runout[order])
    assert bounds(in_psi, 145, 1e-3) == pytest.approx(base, rel=1e-3)

    # A test stopped after one cycle, and a billionth of a cycle above the block or under it.
    unstarted = analysed([*stress, 400], [*cycles, 1], [*runout, True])
    assert bounds(unstarted) == pytest.approx(base, rel=1e-9)
    for level in (700, 100):
        more = design.blocks([level, *LEVELS], [1e-9, *COUNTS], 0.95, 0.9)
        assert more.value == pytest.approx(base[2], rel=0.02 if model == "random_limit" else 1e-6)

    nudged = cycles * np.where(runout, 1, 1 - 1e-4 * rng.random(stress.size))
    assert bounds(analysed(stress, nudged, runout)) == pytest.approx(base, rel=0.03)


@pytest.mark.parametrize("model", ["auto", "auto+weibull"])
def test_an_overload_erodes_a_limit_by_degrees(model):
    stress = np.repeat([400, 350, 300, 250], 3)
    cycles = [69100, 44800, 54200, 119e3, 47600, 58500, 224e3, 298e3, 173e3, 1e7, 1e7, 1e7]
    design = design_curve(stress, cycles, 1e7, model)
    overloads = [0, *np.geomspace(1e-9, 100, 34)]
    lives = np.array([design.blocks([250, 280], [1e6, n], 0.95, 0.9).value for n in overloads])
    assert lives[1:19] == pytest.approx(lives[0], rel=1e-3)
    assert (np.diff(lives) <= 0).all()
    assert (lives[1:] > 0.5 * lives[:-1]).all()
    assert lives[-1] < lives[0] / 2


@pytest.mark.slow
def test_an_integral_that_meets_a_ridge_late_is_given_more_points():
    """At first one point holds a tenth of the weight."""
    stress = np.resize([300.0, 498.992844, 697.985688], 8)
    cycles = np.array(
        [20995065.06, 391681.86, 50771.74, 20995065.06, 452494.79, 41341.96, 20995065.06, 393532.72]
    )
    bound = sn_design(stress, cycles, 300, 0.95, 0.95, cycles == cycles.max(), "auto")
    assert bound.value == pytest.approx(11.4e6, rel=0.05)
