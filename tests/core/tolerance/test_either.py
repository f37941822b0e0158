"""The safe life where it is not known whether lives are lognormal or Weibull."""

import numpy as np
import pytest
from scipy import stats

from xlfatigue.core.errors import Refusal
from xlfatigue.core.tolerance.limits import safe_life

LAWS = {"lognormal": stats.lognorm(0.5), "weibull": stats.weibull_min(2)}
SIX = [52e3, 81e3, 140e3, 230e3, 480e3, 900e3]


@pytest.mark.parametrize("reliability", [0.5, 0.99])
def test_six_lives_rule_out_neither(reliability):
    both = [safe_life(SIX, reliability, 0.95, None, name) for name in LAWS]
    assert safe_life(SIX, reliability, 0.95, None, "either") == min(both, key=float)


@pytest.mark.parametrize("truth", LAWS)
def test_many_lives_leave_their_own_distribution(truth):
    lives = LAWS[truth].ppf((np.arange(100) + 0.5) / 100)
    assert safe_life(lives, 0.99, 0.95, None, "either") == safe_life(lives, 0.99, 0.95, None, truth)


WEAK = [900, 1500, 2300, 3100, 4400, 6100, 8800, 14000] + [2e6] * 92


def test_a_few_weak_parts_get_the_bound_by_rank_or_none():
    rank = int(stats.binom.ppf(0.05, 100, 0.1))
    for distribution in ("either", "nonparametric"):
        assert safe_life(WEAK, 0.9, 0.95, 2e6, distribution).value == WEAK[rank - 1] == 4400
    with pytest.raises(Refusal, match="neither") as refusal:
        safe_life(WEAK, 0.99, 0.95, 2e6, "either")
    assert refusal.value.code == "contradicted"


def test_by_rank_runouts_count_if_they_outlast_the_bound_and_are_left_out_if_not():
    assert safe_life([1e6] * 29, 0.9, 0.95, 1e6, "nonparametric").value == 1e6
    early = safe_life([5, *WEAK], 0.9, 0.95, [1] + [0] * 8 + [1] * 92, "nonparametric")
    assert early.value == 4400
    assert safe_life([5] + [1e6] * 28, 0.9, 0.95, [1] * 29, "nonparametric").value == 5


@pytest.mark.parametrize(
    ("lives", "moved", "ends", "stop", "reliability"),
    [
        (LAWS["lognormal"].ppf(np.arange(0.5, 30) / 30), slice(-1, None), (1, 2.5), None, 0.99),
        (np.array(WEAK, dtype=float), slice(4, 8), (1, 140), 2e6, 0.9),
    ],
    ids=["one law is ruled out", "both are"],
)
def test_no_threshold_makes_it_jump(lives, moved, ends, stop, reliability):
    bounds = []
    for factor in np.geomspace(*ends, 80):
        changed = lives.copy()
        changed[moved] *= factor
        bounds.append(safe_life(changed, reliability, 0.95, stop, "either"))
    logs = np.log([bound.value for bound in bounds])
    assert bounds[0].model != bounds[-1].model
    assert "either" in {bound.model for bound in bounds}
    assert np.abs(np.diff(logs)).max() < np.ptp(logs) / 10


@pytest.mark.slow
@pytest.mark.parametrize("truth", LAWS)
@pytest.mark.parametrize(("n", "stopped"), [(8, 0), (20, 0), (60, 0), (20, 0.25)])
def test_coverage(truth, n, stopped, evidence):
    law, covered, refused = LAWS[truth], 0, 0
    stop = law.isf(stopped)
    for lives in law.ppf(stats.qmc.Sobol(n, bits=52, rng=n).random(1024)):
        try:
            bound = safe_life(np.minimum(lives, stop), 0.99, 0.95, lives > stop, "either")
            covered += bound.value <= law.isf(0.99)
        except Refusal:
            refused += 1
    name = f"XF_SAFE_LIFE, either, on {truth} lives, reliability 0.99"
    evidence.covers(name, n, stopped, covered, 1024 - refused, refused=refused, low=0.935, high=1)
