"""`fit_p`, the test of fit that holds with run-outs."""

import numpy as np
import pytest
from scipy import stats

from xlfatigue import udfs
from xlfatigue.core import fit_lognormal, fit_weibull, goodness_of_fit
from xlfatigue.core.sample import smooth_test
from xlfatigue.core.sample.counted import Counted
from xlfatigue.core.sample.fits import FAMILIES

LAWS = {"lognormal": stats.lognorm(0.5), "weibull": stats.weibull_min(2)}
FITS = {"lognormal": fit_lognormal, "weibull": fit_weibull}
WEAK = [900, 1500, 2300, 3100, 4400, 6100, 8800, 14000, 2e6], [0] * 8 + [1], [1] * 8 + [92]


def fit_p(lives, runout, law):
    rows = Counted.read("lives", lives, runout)
    logs = np.log(rows.values)
    fit = rows.fit(logs, FAMILIES[law])
    return smooth_test.fit_p(rows, (logs - fit.location) / fit.sigma, FAMILIES[law])


@pytest.mark.parametrize("law", LAWS)
def test_a_few_weak_parts_are_noticed_by_the_test_and_by_the_fit(law):
    lives, runout, count = WEAK
    table = dict(udfs.XF_FIT_TEST(lives, law, runout, count))
    assert table["fit_p"] < 0.001
    assert (table["n"], table["failures"], table["ad_p"]) == (100, 8, "n/a")
    found = FITS[law](lives, runout, count=count).findings["misfit"]
    assert found.figures["p"] == pytest.approx(table["fit_p"])


def test_every_weibull_method_gives_the_same_warning():
    lives = [*range(100, 112), *range(1000, 1012)]
    for method in ("mle", "rank", "blue", "blie"):
        p = fit_weibull(lives, method=method).findings["misfit"].figures["p"]
        assert p == pytest.approx(goodness_of_fit(lives, "weibull").fit_p)


@pytest.mark.parametrize("law", LAWS)
def test_lives_that_follow_the_law_pass_in_any_unit(law):
    lives = LAWS[law].ppf(np.arange(0.5, 20) / 20)
    stopped, runout = np.minimum(lives, 1.1), lives > 1.1
    p = goodness_of_fit(stopped, law, runout).fit_p
    assert p > 0.5
    assert goodness_of_fit(stopped[::-1] * 1e6, law, runout[::-1]).fit_p == pytest.approx(p)
    assert "misfit" not in FITS[law](stopped, runout).findings


def test_counts_are_so_many_rows():
    lives, count = [130, 155, 160, 172, 190], [1, 3, 4, 2, 1]
    counted = goodness_of_fit(lives, "weibull", count=count)
    repeated = goodness_of_fit(np.repeat(lives, count), "weibull")
    assert counted.rows() == pytest.approx(repeated.rows())


@pytest.mark.slow
@pytest.mark.parametrize("law", LAWS)
def test_false_alarms_are_near_five_per_cent(law, evidence):
    random, rates = np.random.default_rng(23), []
    # Specimens, the share stopped, and how widely the stops scatter. None was used to tune it.
    for n, stopped, spread in ((7, 0, 0), (35, 0, 0), (15, 0.4, 0), (150, 0.92, 0), (40, 0.5, 0.6)):
        found = []
        for lives in LAWS[law].rvs((2000, n), random):
            stop = LAWS[law].isf(stopped) * random.lognormal(0, spread, n)
            if (lives <= stop).sum() >= 3:
                found.append(fit_p(np.minimum(lives, stop), lives > stop, law))
        rates.append(np.mean(np.array(found) < 0.05))
        assert np.mean(np.array(found) < 0.002) < 0.006
    reference = f"5% false alarms of fit_p on simulated {law} lives, with 0 to 92% run-outs"
    evidence.agrees("XF_FIT_TEST", reference, rates, [0.05] * len(rates), atol=0.02)
