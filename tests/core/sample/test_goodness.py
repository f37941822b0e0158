import numpy as np
import pytest
from scipy import stats

from tests.support.ling import SERIES
from tests.support.spills import by_label
from xlfatigue import udfs
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sample import goodness
from xlfatigue.core.sample.goodness import goodness_of_fit
from xlfatigue.core.sample.probability_paper import DISTRIBUTIONS

P_VALUES = ("shapiro_p", "ad_p", "ks_p")


def test_shapiro_wilk_agrees_with_scipy(evidence):
    rng = np.random.default_rng(2)
    samples = [rng.gamma(30, size=n) for n in (3, 4, 5, 6, 11, 12, 30, 200, 5000)]
    tests = [by_label(udfs.XF_FIT_TEST(np.exp(sample), "lognormal")) for sample in samples]
    ours = [(test["shapiro_w"], test["shapiro_p"]) for test in tests]
    theirs = [tuple(stats.shapiro(sample)) for sample in samples]
    evidence.agrees("XF_FIT_TEST", "scipy.stats.shapiro, n = 3 to 5,000", ours, theirs, rtol=1e-5)


@pytest.mark.parametrize(
    ("distribution", "family"), [("lognormal", stats.norm), ("weibull", stats.gumbel_l)]
)
def test_statistics_agree_with_scipy(evidence, distribution, family):
    ours, theirs = [], []
    for series in SERIES.values():
        test, logs = by_label(udfs.XF_FIT_TEST(series, distribution)), np.log(series)
        scores = family.ppf(np.arange(1, logs.size + 1) / (logs.size + 1))
        ours.append([test["plot_r"], test["ad_statistic"], test["ks_statistic"]])
        theirs.append([stats.pearsonr(logs, scores).statistic])
        for name in ("ad", "ks"):
            result = stats.goodness_of_fit(family, logs, statistic=name, n_mc_samples=1, rng=0)
            theirs[-1].append(result.statistic)
    reference = f"scipy's correlation, A² and D for a fitted {distribution}"
    evidence.agrees("XF_FIT_TEST", reference, ours, theirs, rtol=1e-9)


@pytest.mark.parametrize(
    ("distribution", "family"),
    [("lognormal", stats.norm), pytest.param("weibull", stats.gumbel_l, marks=pytest.mark.slow)],
)
def test_p_values_agree_with_scipys_bootstrap(evidence, distribution, family):
    ours, theirs = [], []
    for series in (SERIES[1], SERIES[4], SERIES[5]):
        test = by_label(udfs.XF_FIT_TEST(series, distribution))
        for name in ("ad", "ks"):
            result = stats.goodness_of_fit(family, np.log(series), statistic=name, rng=1)
            ours.append(test[f"{name}_p"])
            theirs.append(result.pvalue)
    reference = f"p-values from scipy's bootstrap of 9,999 {distribution} samples"
    evidence.agrees("XF_FIT_TEST", reference, ours, theirs, atol=0.02)


def null_p_values(distribution, n, trials):
    rng = np.random.default_rng([n, DISTRIBUTIONS.index(distribution) + 1])
    draw = {
        "normal": lambda: rng.normal(-3, 40, n),
        "lognormal": lambda: rng.lognormal(12, 0.6, n),
        "weibull": lambda: 2e5 * rng.weibull(1.7, n),
    }[distribution]
    tests = [goodness_of_fit(draw(), distribution).rows() for _ in range(trials)]
    return np.array([[test[label] for label in P_VALUES] for test in tests])


@pytest.mark.slow
@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
def test_p_values_are_uniform_when_the_distribution_is_right(evidence, distribution):
    p = np.hstack([null_p_values(distribution, n, 4000) for n in (3, 5, 12, 30, 100, 1000)])
    for level, limit in [(0.01, 0.007), (0.05, 0.014), (0.25, 0.03), (0.5, 0.03)]:
        assert (p < level).mean(axis=0) == pytest.approx(level, abs=limit)
    # Royston's formula, here as in scipy, is about 0.04 out at n = 12 for p-values this large.
    royston = (np.arange(p.shape[1]) % 3 == 0) & (distribution != "weibull")
    assert (np.abs((p < 0.9).mean(axis=0) - 0.9) <= np.where(royston, 0.06, 0.02)).all()
    evidence.agrees(
        "XF_FIT_TEST",
        f"Each test rejects 5% of 4,000 simulated {distribution} samples, n = 3 to 1,000",
        (p < 0.05).mean(axis=0),
        np.full(p.shape[1], 0.05),
        atol=0.014,
    )


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
def test_p_values_are_roughly_uniform_in_a_short_run(distribution):
    assert (stats.kstest(null_p_values(distribution, 8, 400), "uniform").pvalue > 0.001).all()


def test_the_wrong_distribution_is_rejected():
    rng = np.random.default_rng(0)
    samples = {"weibull": rng.weibull(2, 400), "lognormal": rng.lognormal(0, 0.5, 400)}
    for truth, sample in samples.items():
        for distribution in samples:
            test = goodness_of_fit(sample, distribution)
            assert all((test.rows()[p] < 0.01) == (distribution != truth) for p in P_VALUES)


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
def test_units_row_order_and_a_fresh_simulation_change_nothing(distribution):
    base = goodness_of_fit(SERIES[4], distribution).rows()
    goodness._simulate.cache_clear()
    other = goodness_of_fit(np.array(SERIES[4][::-1]) * 1e200, distribution).rows()
    assert other == pytest.approx(base)


@pytest.mark.parametrize("distribution", DISTRIBUTIONS)
@pytest.mark.parametrize("outlier", [1e-300, 1e300])
def test_a_wild_value_gives_the_least_p_value_and_never_zero(distribution, outlier):
    test = by_label(udfs.XF_FIT_TEST([*np.linspace(100, 101, 1999), outlier], distribution))
    assert test["ad_p"] == test["ks_p"] == 1 / (goodness.SIMULATED_SAMPLES + 1)
    assert 0 < test["shapiro_p"] < 1e-4


def test_shapiro_wilk_is_left_out_past_its_range():
    test = by_label(udfs.XF_FIT_TEST(stats.norm.ppf(np.arange(1, 5002) / 5002), "normal"))
    assert test["shapiro_p"] == "n/a"
    assert test["ad_p"] > 0.99


def test_the_note_gives_the_verdict_and_its_limits():
    assert "only a gross misfit" in goodness_of_fit(SERIES[5], "lognormal").note
    assert "Rejected at the 5% level by Shapiro" in goodness_of_fit(SERIES[2], "lognormal").note
    assert "unmarked run-outs" in goodness_of_fit([1, 2, 3, *[10] * 6], "weibull").note


def test_samples_too_poor_to_test_are_refused():
    assert "needs 3 failures" in udfs.XF_FIT_TEST([1, 2, ">3", ">4"], "weibull")
    with pytest.raises(Refusal, match="at least 3"):
        goodness_of_fit([1, 2], "normal")
    with pytest.raises(Refusal, match="all equal"):
        goodness_of_fit([2, 2, 2], "normal")
