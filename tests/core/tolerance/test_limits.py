import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats

from xlfatigue import udfs
from xlfatigue.core.errors import Refusal
from xlfatigue.core.tolerance import ranks
from xlfatigue.core.tolerance.limits import demonstrated_reliability, safe_life, tolerance_limit

LIVES = np.array([120e3, 150e3, 185e3, 230e3, 310e3])
K_5_99_95 = 5.7410845172273


def test_safe_life_is_mean_minus_k_sd_in_logs():
    logs = np.log(LIVES)
    bound = safe_life(pd.Series(LIVES), 0.99, 0.95)
    assert float(bound) == pytest.approx(
        np.exp(logs.mean() - K_5_99_95 * logs.std(ddof=1)), rel=1e-11
    )
    assert bound.to_frame().loc["n", "value"] == 5


def test_bearing_lives(shared, evidence):
    lives = pd.read_csv(shared / "bearings.csv").iloc[:, 0]
    k = stats.nct.ppf(0.95, 22, stats.norm.ppf(0.9) * 23**0.5) / 23**0.5
    theirs = np.exp(np.log(lives).mean() - k * np.log(lives).std())
    reference = "Lieblein and Zelen's bearings, with scipy's noncentral t"
    evidence.agrees(
        "XF_SAFE_LIFE", reference, udfs.XF_SAFE_LIFE(lives, 0.9, 0.95), theirs, rtol=1e-12
    )


def test_basis_values_against_stat17(shared, evidence):
    data = pd.read_csv(shared / "stat17.csv")
    ours = [
        udfs.XF_TOL_LIMIT(data.n18.dropna(), 0.9, 0.95),
        udfs.XF_TOL_LIMIT(data.n18.dropna(), 0.99, 0.95, "lognormal"),
        udfs.XF_TOL_LIMIT(data.n61, 0.9, 0.95, "nonparametric"),
    ]
    reference = "STAT-17 output, whose k is approximate"
    evidence.agrees("XF_TOL_LIMIT", reference, ours, [129.287, 121.71, 122.738297], rtol=2e-4)


def test_ranks_against_cmh17(shared, evidence):
    table = pd.read_csv(shared / "tables/nonparametric_ranks_cmh17.csv")
    rows = list(table.itertuples(index=False))
    ours = [ranks.limit_rank(n, share, confidence) for n, _, share, confidence in rows]
    evidence.agrees("XF_TOL_LIMIT", "CMH-17 tables of ranks", ours, table["rank"], atol=0)


def test_limits_by_rank_on_both_sides():
    data = np.arange(46.0)[::-1]
    assert tolerance_limit(data, 0.9, 0.95, "nonparametric").value == 1
    assert tolerance_limit(data, 0.9, 0.95, "nonparametric", "upper").value == 44
    assert tolerance_limit(data[:45], 0.9, 0.95, "nonparametric").method == "rank 1"


def test_reliability_by_rank_is_clopper_pearson(evidence):
    data = list(range(1, 31))
    ours = [udfs.XF_TOL_RELIABILITY(data, limit, 0.95, "nonparametric") for limit in (0, 1, 2.5, 9)]
    theirs = [
        stats.binomtest(good, 30, alternative="greater").proportion_ci(0.95).low
        for good in (30, 30, 28, 22)
    ]
    evidence.agrees(
        "XF_TOL_RELIABILITY", "scipy's binomial test, by rank", ours, theirs, rtol=1e-10
    )
    assert demonstrated_reliability(data, 31, 0.95, "nonparametric") == 0


def test_reliability_at_a_tabulated_factor(evidence):
    ours = udfs.XF_TOL_RELIABILITY(LIVES, LIVES.mean() - K_5_99_95 * LIVES.std(ddof=1), 0.95)
    evidence.agrees("XF_TOL_RELIABILITY", "the limit at a known k", ours, 0.99, rtol=1e-12)


@pytest.mark.parametrize("distribution", ["normal", "lognormal", "weibull"])
def test_no_sample_demonstrates_certainty(distribution):
    tight = [100, 100.1, 100.2, 99.9, 100.05]
    assert 1 - 1e-14 < demonstrated_reliability(tight, 1e-9, 0.95, distribution) < 1
    assert demonstrated_reliability(tight, 1e9, 0.95, distribution) == 0


@st.composite
def samples(draw):
    """Lives, with up to half of them stopped at one life."""
    n = draw(st.integers(6, 30))
    lives = np.sort(np.random.default_rng(draw(st.integers(0, 10**6))).lognormal(12, 0.5, n))
    stopped = draw(st.integers(0, n // 2))
    stop = np.sqrt(lives[-stopped - 1] * lives[-stopped]) if stopped else np.inf
    return np.minimum(lives, stop), lives > stop


DISTRIBUTION = st.sampled_from(["lognormal", "weibull"])


@given(samples(), DISTRIBUTION, st.sampled_from([1e-200, 1e-3, 1e200]))
def test_units_and_row_order_change_nothing(sample, distribution, unit):
    lives, runout = sample
    life = safe_life(lives, 0.99, 0.95, runout, distribution).value
    other = safe_life(lives[::-1] * unit, 0.99, 0.95, runout[::-1], distribution).value
    assert other == pytest.approx(life * unit, rel=1e-8, abs=0)


@pytest.mark.parametrize("unit", [1e-300, 1e300])
def test_normal_limits_in_extreme_units(unit):
    expected = (LIVES.mean() - K_5_99_95 * LIVES.std(ddof=1)) * unit
    assert tolerance_limit(LIVES * unit, 0.99, 0.95).value == pytest.approx(
        expected, rel=1e-11, abs=0
    )


@given(samples(), DISTRIBUTION)
def test_life_falls_as_reliability_or_confidence_rises(sample, distribution):
    lives, runout = sample
    table = np.array(
        udfs.XF_SAFE_LIFE(lives, [0.5, 0.9, 0.999], [[0.5, 0.95]], runout, distribution)
    )
    assert (np.diff(table, axis=0) < 0).all()
    assert (np.diff(table, axis=1) < 0).all()


@given(
    samples(),
    st.sampled_from(["normal", "lognormal", "weibull"]),
    st.sampled_from(["lower", "upper"]),
)
def test_reliability_inverts_the_limit(sample, distribution, side):
    lives, runout = sample
    limit = tolerance_limit(lives, 0.95, 0.9, distribution, side, runout=runout).value
    found = demonstrated_reliability(lives, limit, 0.9, distribution, side, runout)
    assert found == pytest.approx(0.95, rel=1e-9)


def test_a_run_out_is_neither_dropped_nor_a_failure():
    lives = [*LIVES, 4e5, 4e5]
    censored = safe_life(lives, 0.5, 0.5, runout=4e5)
    assert censored.runouts == 2
    assert censored.value > safe_life(lives, 0.5, 0.5).value > safe_life(LIVES, 0.5, 0.5).value


def test_a_success_run_gives_a_limit_by_rank():
    assert udfs.XF_TOL_LIMIT([">1e7"] * 29, 0.9, 0.95, "nonparametric") == 1e7


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: safe_life(LIVES, 0.01, 0.95), "share that survives, 0.99"),
        (lambda: safe_life([1e5], 0.9, 0.95), "at least 2"),
        (lambda: safe_life([1e5, 0, 2e5], 0.9, 0.95), "value 2 of lives is 0"),
        (lambda: safe_life([1e5, np.nan, 2e5], 0.9, 0.95), "value 2 of lives is nan"),
        (lambda: safe_life(["1", "2"], 0.9, 0.95), "numbers only"),
        (lambda: safe_life([0.1] * 7, 0.9, 0.95), "all equal"),
        (lambda: safe_life([1e5] * 3, 0.9, 0.95, None, "weibull"), "all at one value"),
        (lambda: safe_life(LIVES, 0.9, 0.95, 130e3), "at least 2 failures"),
        (lambda: safe_life(LIVES, 0.9, 0.95, [0, 1]), "same number"),
        (lambda: safe_life(LIVES, 0.9, 0.95, [0, 0, 0, 0, 2]), "True or False"),
        (lambda: safe_life(LIVES, 0.9, 0.95, 3e5, method="ren"), "no run-outs"),
        (lambda: safe_life([1e-300, 1e300], 0.99, 0.99), "no cell can hold"),
        (lambda: tolerance_limit(LIVES, 0.9, 0.95, "nonparametric"), "needs 29 values"),
        (lambda: tolerance_limit(LIVES, 0.5, 0.5, "nonparametric", "upper", runout=3e5), "rank"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(Refusal, match=message):
        call()
