"""The design strength, and the design life under a block."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from tests.support.sn import HARDENING, TRUE_CURVES, column, simulated
from xlfatigue import udfs
from xlfatigue.core.curves import RandomLimit
from xlfatigue.core.curves.block import Block
from xlfatigue.core.design.life import design_curve, sn_design_strength, val_design
from xlfatigue.core.design.log_bound import condensed
from xlfatigue.core.design.models import DESIGN_MODELS
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sn import sn_fit
from xlfatigue.core.sn.data import LN10, Specimens
from xlfatigue.core.sn.models import space_around

STRESS = np.array([400.0, 400, 350, 350, 300, 300, 260, 260])
CYCLES = np.array([52e3, 81e3, 140e3, 230e3, 480e3, 900e3, 1600e3, 2100e3])
X, Y = np.log(STRESS) - np.log(STRESS).mean(), np.log(CYCLES)
SLOPE = X @ Y / (X @ X)
SD = (Y - SLOPE * X).std(ddof=2)


def test_the_strength_inverts_the_noncentral_t_bound(evidence):
    def strength(life):
        def surplus(x):
            error = math.sqrt(1 / 8 + x**2 / (X @ X))
            k = stats.nct.ppf(0.9, 6, stats.norm.ppf(0.95) / error) * error
            return Y.mean() + SLOPE * x - k * SD - math.log(life)

        return stats.gmean(STRESS) * math.exp(optimize.brentq(surplus, -1, 1))

    lives = [1e4, 5e5, 2e6, 1e7]
    evidence.agrees(
        "XF_SN_DESIGN_STRENGTH",
        "basquin, complete: scipy's noncentral t bound, solved for stress",
        udfs.XF_SN_DESIGN_STRENGTH(column(STRESS), column(CYCLES), [lives], 0.95, 0.9),
        [[strength(life) for life in lives]],
        rtol=1e-8,
    )


def test_the_block_bound_is_that_of_a_generalised_pivot(evidence):
    rng, stress, counts = np.random.default_rng(1), np.array([420.0, 300, 150]), [10, 1e3, 1e5]
    sigma = SD * np.sqrt(6 / rng.chisquare(6, 400_000))
    level, slope = sigma * rng.normal(size=(2, sigma.size)) / np.sqrt([[8], [X @ X]])
    damage = (stress / stats.gmean(STRESS)) ** -(SLOPE + slope[:, None]) @ counts
    lives = 0.5 * np.exp(Y.mean() + level - stats.norm.ppf(0.95) * sigma) / damage
    tests, block = (column(STRESS), column(CYCLES)), (column(stress), column(counts))
    evidence.agrees(
        "XF_VAL_DESIGN",
        "basquin, complete: 400,000 draws of the generalised pivot",
        udfs.XF_VAL_DESIGN(*tests, *block, 0.95, 0.9, None, None, None, 0.5),
        np.quantile(lives, 0.1),
        rtol=0.005,
    )


@pytest.mark.parametrize("stopped", [0, 0.2])
@pytest.mark.parametrize(
    "model",
    [
        pytest.param(model, marks=[] if model in ("basquin", "auto") else pytest.mark.slow)
        for model in DESIGN_MODELS
    ],
)
def test_strength_and_blocks_agree_with_the_design_curve(model, stopped):
    tests = simulated(model if model in TRUE_CURVES else "basquin", 1, stopped=stopped)
    design = design_curve(*tests, model, HARDENING)
    life = design.bound(520, 0.99, 0.95).value
    assert design.strength(life, 0.99, 0.95).value == pytest.approx(520, rel=1e-8)
    assert design.blocks([520, 0], [100, 5], 0.99, 0.95, 2).value == pytest.approx(life / 50)
    twins = design.blocks([520, 520.000001], [60, 40], 0.99, 0.95).value
    assert twins == pytest.approx(life / 100, rel=0.01 if model == "random_limit" else 1e-6)
    assert design.blocks([520, 500], [100, 50], 0.99, 0.95).value < 0.9 * twins


@pytest.mark.parametrize("failing", [1e-4, 0.05, 0.5])
def test_sampled_random_limit_curves_have_the_block_lives_of_their_own_integral(failing):
    tests = simulated("random_limit", 1)
    space = space_around(Specimens.of(*tests), sn_fit(*tests, "random_limit").model)
    block, unit = Block.of([300, 400, 450, 600], [1e6, 1e5, 1e4, 10]), math.log(650)
    for sd, limit_sd in [(0.1, 0.025), (0.001, 0.05), (0.3, 0.001)]:
        row = [11 * LN10 - 2.6 * unit, -2.6, sd * LN10, 2.58 * LN10 - unit, limit_sd * LN10]
        (ours,) = space.block_lives(np.array([row]), np.log(block.stress), block.counts, failing)
        theirs = RandomLimit(11, -2.6, sd, 2.58, limit_sd).lives_under(block).life(1 - failing)
        assert (0.96 if failing < 0.01 else 0.985) < math.exp(ours) / theirs < 1.005


@pytest.mark.parametrize("slope", [3, 20])
def test_a_long_block_is_condensed_to_the_safe_side(slope):
    block = Block.of(np.random.default_rng(1).rayleigh(100, 50_000), np.ones(50_000))
    short = condensed(block)
    assert (short.stress.size <= 200, short.stress[-1]) == (True, block.stress[-1])
    assert 1 < (short.stress**slope @ short.counts) / (block.stress**slope).sum() < 1.002


def test_a_block_with_no_load_lasts_for_ever():
    assert val_design(STRESS, CYCLES, [0, 300], [5, 0], 0.95, 0.9).value == math.inf


def test_a_life_that_no_stress_assures_is_refused():
    with pytest.raises(Refusal, match="no stress has a design life of 1e\\+07"):
        sn_design_strength([300, 300, 330, 330], [9e5, 1e5, 2e5, 6e4], 1e7, 0.99, 0.95)
