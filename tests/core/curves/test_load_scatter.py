import math

import numpy as np
import pytest
from scipy import special

from tests.support.curves import EXAMPLES, table
from xlfatigue import core, udfs
from xlfatigue.core.curves import Basquin

LINE = Basquin(25.1835200694, -8, 0.2)


def test_a_line_against_pylife_and_the_closed_form(evidence):
    ours = udfs.XF_SN_CDF(table(LINE), 200, 1e6, 0.04)
    evidence.agrees("XF_SN_CDF", "pyLife, with scatter in load", ours, 0.019964234, rtol=1e-5)
    median = core.val_life(LINE, [200, 150], [1, 20], 0.5)
    ours, theirs = [], []
    for load_sd in (0.001, 0.04, 0.3):
        for z in (-12, -4, 0, 3):
            blocks = median / 2 * 10 ** (z * math.hypot(0.2, 8 * load_sd))
            ours.append(udfs.XF_VAL_CDF(table(LINE), [200, 150], [1, 20], blocks, 0.5, load_sd))
            theirs.append(special.ndtr(z))
    reference = "the closed form for a line, with scatter in load"
    evidence.agrees("XF_VAL_CDF", reference, ours, theirs, rtol=1e-6)


def test_a_knee_cuts_off_the_light_loads():
    knee = Basquin(19, -5, 0.2, 480, "infinite")
    assert core.sn_cdf(knee, 450, 1e12, 0.04) == pytest.approx(
        special.ndtr(math.log10(450 / 480) / 0.04), rel=1e-4
    )


def test_a_curve_without_scatter_leaves_that_of_the_load():
    exact = Basquin(12, -3)
    assert core.sn_cdf(exact, 100, 5e5, 0.05) == pytest.approx(special.ndtr(-math.log10(2) / 0.15))
    assert core.val_cdf(exact, [0], [1], 5e5, load_sd=0.05) == 0


@pytest.mark.parametrize("name", ["family", "random_limit", "grouped", "stromeyer"])
def test_other_curves_against_simulated_parts(name):
    curve, stress, counts = EXAMPLES[name], np.array([520, 450]), [1, 10]
    blocks = core.val_life(curve, stress, counts, 0.8)
    loads = 10 ** (0.03 * special.ndtri((np.arange(200) + 0.5) / 200))
    lives = [
        core.val_simulate(curve, stress * load, counts, 200, at) for at, load in enumerate(loads)
    ]
    ours = core.val_cdf(curve, stress, counts, blocks, load_sd=0.03)
    assert ours == pytest.approx(np.mean(np.array(lives) <= blocks), abs=0.006)


def test_a_percentage_is_refused():
    assert "such as 0.04" in udfs.XF_SN_CDF(table(LINE), 200, 1e6, 10)
