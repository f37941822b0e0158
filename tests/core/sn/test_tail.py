"""The finding that tests favour Weibull scatter."""

import numpy as np
import pytest

from tests.support.survreg import survreg
from tests.support.wrong_models import Truth, drawn_designs
from xlfatigue.core import sn_check


def test_the_gain_agrees_with_r(evidence, need):
    stress = np.resize([400.0, 350, 300, 260], 40)
    lives = 1e5 * (stress / 400) ** -6 * np.random.default_rng(3).weibull(3, 40)
    tests = np.minimum(lives, 1.4e6), lives > 1.4e6
    weibull, lognormal = (
        survreg(need("Rscript"), law, [(*tests, np.log(stress))])[0].log_likelihood
        for law in ("weibull", "lognormal")
    )
    found = sn_check(stress, *tests)
    reference = "R's survreg: Weibull against lognormal"
    evidence.agrees(
        "XF_SN_CHECK", reference, [found.weibull_gain], [weibull - lognormal], atol=1e-3
    )
    assert "weibull_tail" in found.findings
    assert (found.contradicted, found.use) == (False, "basquin")


def test_the_long_tail_of_6061_at_its_lowest_stress_is_found(shared):
    tests = np.loadtxt(shared / "al6061.csv", delimiter=",", skiprows=1)
    assert "weibull_tail" in sn_check(*tests.T).findings
    assert "weibull_tail" not in sn_check(*tests[tests[:, 0] > 21].T).findings


@pytest.mark.slow
@pytest.mark.parametrize(
    ("truth", "low", "high"),
    [(Truth(), 0.01, 0.06), (Truth(2.5, bent=True), 0.01, 0.08), (Truth(weibull=True), 0.45, 1)],
    ids=["straight", "bent and widening", "Weibull"],
)
def test_thirty_tests_seldom_raise_a_false_alarm_and_often_a_true_one(truth, low, high):
    random = np.random.default_rng(4)
    drawn = (truth.draw(design, 30, np.inf, random) for design in drawn_designs(500, random))
    assert low < np.mean(["weibull_tail" in sn_check(*each).findings for each in drawn]) < high
