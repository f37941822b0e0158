"""The basis of one condition. Printed figures are as the R package cmstatr quotes them."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.support.allowables import basis_of, columns_of, programme, stat17
from tests.support.pasting import exact_k
from xlfatigue import udfs
from xlfatigue.core.errors import Refusal
from xlfatigue.core.tolerance.allowables.single import basis

HANDBOOK = "CMH-17-1G 8.3.11, as quoted by cmstatr"
SCORES = stats.norm.ppf((np.arange(18) + 0.5) / 18)
DEALT = [1, 2, 3] * 6


def test_the_handbooks_example(shared, evidence):
    b, a = (
        {at: basis_of(shared, "cmh17_example1", at, share) for at in ("ETW", "ETW2")}
        for share in (0.9, 0.99)
    )
    ours = [each["basis"] for each in (*b.values(), *a.values())]
    evidence.agrees("XF_BASIS", f"{HANDBOOK}: basis", ours, [37.9, 63.2, 13.0, 34.6], atol=0.05)
    ours = [each["adk"] for each in b.values()]
    evidence.agrees("XF_BASIS", f"{HANDBOOK}: ADK", ours, [0.793, 3.024], atol=5e-4)
    ours = [b["ETW"][f"osl_{name}"] for name in ("normal", "lognormal", "weibull")]
    evidence.agrees("XF_BASIS", f"{HANDBOOK}: OSL", ours, [0.006051, 0.000307, 0.0219], rtol=2e-3)
    assert [(each["method"], each["status"]) for each in b.values()] == [
        ("hanson_koopmans", "value"),
        ("anova", "estimate"),
    ]
    assert "ANOVA takes 5 batches" in b["ETW2"]["note"]
    assert "5 batches and 55 specimens" in a["ETW"]["note"]


def test_outliers_are_flagged_and_kept(shared):
    found = basis_of(shared, "cmh17_example1", "ETW")
    assert (found["n"], found["outliers"]) == (22, 2)
    assert found["outlier_values"] == "44.3218 in the condition; 80.2335 in batch 3"


def test_every_method_against_stat17(shared, evidence):
    data = stat17(shared, "n18")
    b, a = (dict(udfs.XF_BASIS(data, DEALT, share, 0.95)) for share in (0.9, 0.99))
    names = ("normal", "lognormal", "nonparametric")
    ours = [found[f"basis_{name}"] for found in (b, a) for name in names]
    printed = [129.287, 129.664, 124.156, 120.336, 121.710, 99.651]
    evidence.agrees("XF_BASIS", "STAT-17: normal, lognormal, by ranks", ours, printed, rtol=2e-4)
    ours, reference = [b["basis_weibull"], a["basis_weibull"]], "STAT-17's approximate Weibull"
    evidence.agrees("XF_BASIS", reference, ours, [125.441, 109.150], rtol=5e-3)
    ours = [b[f"osl_{name}"] for name in ("normal", "lognormal", "weibull")]
    evidence.agrees("XF_BASIS", "STAT-17: OSL", ours, [0.465, 0.480, 0.179], atol=5e-4)
    large = basis(stat17(shared, "n61"), [1] * 61, 0.9, 0.95, "nonparametric")
    assert (large.method, large.basis) == ("nonparametric", pytest.approx(122.738297, rel=1e-6))


def test_a_forced_method_is_given_with_the_checks_that_it_fails(shared):
    forced = basis_of(shared, "cmh17_example1", "ETW2", method="normal")
    strength = programme(shared, "cmh17_example1", only=["ETW2"])[2]
    expected = strength.mean() - exact_k(20, 0.9, 0.95) * strength.std(ddof=1)
    assert forced["basis"] == pytest.approx(expected)
    assert (forced["status"], forced["advised_method"]) == ("estimate", "anova")
    assert "ignores that the batches differ" in forced["note"]
    forced = basis_of(shared, "cmh17_example1", "ETW", method="weibull")
    assert "the Weibull distribution is rejected" in forced["note"]
    assert "differ in scatter" in basis_of(shared, "cmh17_example1", "CTD", method="anova")["note"]


@pytest.mark.parametrize(
    ("law", "method"),
    [
        (stats.norm(100, 5), "normal"),
        (stats.lognorm(0.6), "lognormal"),
        (stats.weibull_min(40), "weibull"),
        (stats.uniform(1, 1), "nonparametric"),
    ],
)
def test_the_flow_finds_the_distribution(law, method):
    data = law.ppf((np.arange(200) + 0.5) / 200)
    found = basis(data, np.arange(200) % 5, 0.9, 0.95)
    assert (found.method, found.status) == (method, "value")
    assert found.basis == udfs.XF_TOL_LIMIT(data, 0.9, 0.95, method)


def test_a_better_fit_that_gives_less_is_named():
    found = basis(stats.weibull_min(20).ppf(stats.norm.cdf(SCORES)), DEALT, 0.9, 0.95)
    assert found.method == "normal"
    assert "Weibull distribution fits better" in found.note


def test_batch_means_that_adk_lets_pass_are_warned_of():
    data = 100 + 3 * SCORES + np.tile([0, 1, 2], 6)
    found, alike = basis(data, DEALT, 0.9, 0.95), basis(100 + 3 * SCORES, DEALT, 0.9, 0.95)
    assert found.batch_means_p == pytest.approx(stats.f_oneway(*data.reshape(6, 3).T).pvalue)
    assert (found.method, found.status) == ("normal", "value")
    assert "batch means may differ" in found.note
    assert "may differ" not in alike.note + basis(data, DEALT, 0.9, 0.95, "anova").note


def test_anova_at_its_two_extremes():
    """Batches with no scatter are so many specimens; batches with one mean are no batches."""
    means = np.array([90.0, 97, 100, 104, 111])
    found = basis(np.repeat(means, 4), np.repeat(range(5), 4), 0.9, 0.95)
    assert (found.method, found.status) == ("anova", "value")
    assert found.basis == pytest.approx(means.mean() - exact_k(5, 0.9, 0.95) * means.std(ddof=1))
    alike = basis(np.tile(means, 4), np.repeat(range(4), 5), 0.9, 0.95, "anova")
    assert alike.basis == pytest.approx(means.mean() - exact_k(20, 0.9, 0.95) * means.std())


@pytest.mark.parametrize(
    ("data", "batch", "confidence", "words"),
    [
        (100 + SCORES[:17], DEALT[:17], 0.95, "3 batches and 18 specimens"),
        (100 + SCORES, [1] * 18, 0.95, "cannot be compared"),
        (100 + SCORES, DEALT, 0.9, "confidence 0.95"),
        ([99, 100, 102], [1, 2, 3], 0.95, "fit cannot be tested"),
        (np.r_[50 + SCORES, 100 + SCORES], [1] * 18 + [2] * 18, 0.95, "not above 0"),
    ],
)
def test_estimates_say_why(data, batch, confidence, words):
    found = basis(data, batch, 0.9, confidence)
    assert found.status == "estimate"
    assert words in found.note


def test_units_order_and_spelling_change_nothing(shared):
    _, batch, strength = programme(shared, "cmh17_example1", only=["ETW2"])
    names = [f"Lot {each}" if at % 2 else f" LOT  {each}" for at, each in enumerate(batch)]
    one, other = (
        basis(strength, batch, 0.9, 0.95),
        basis(strength[::-1] * 1e9, names[::-1], 0.9, 0.95),
    )
    assert (other.basis / 1e9, other.adk, other.batches) == pytest.approx((one.basis, one.adk, 3))


def test_a_condition_may_be_named_0():
    found = dict(udfs.XF_BASIS(100 + SCORES, DEALT, 0.9, 0.95, None, [90] * 12 + [0] * 6, 0))
    assert found["n"] == 6


@pytest.mark.parametrize(
    ("data", "batch", "more", "words"),
    [
        ([-5, -6, -7], [1, 1, 1], {}, "above 0"),
        ([5, 5, 5], [1, 1, 1], {}, "all equal"),
        ([5, 6, 7], [1, 1], {}, "same number"),
        ([5, 6, 7], [1, math.nan, 1], {}, "value 2 of batch is missing"),
        ([5, 6, 7], [1, 1, 1], {"method": "anova"}, "needs 2 batches"),
        ([5, 6, 7], [1, 1, 1], {"condition": "aab"}, "at_condition is missing: give one of a, b"),
        ([5, 6, 7], [1, 1, 1], {"condition": "aab", "at_condition": "c"}, "which has a, b"),
        ([5, 6, 7], [1, 1, 1], {"condition": "aab", "at_condition": "B"}, '"b" has 1 value'),
        (np.arange(50_001) + 1, [1] * 50_001, {}, "50,000 at most"),
    ],
)
def test_refusals(data, batch, more, words):
    with pytest.raises(Refusal, match=words):
        basis(data, batch, 0.9, 0.95, **more)


def test_points_mark_the_handbooks_outliers(shared, evidence):
    condition, batch, strength = programme(shared, "cmh17_example1")
    points = columns_of(udfs.XF_BASIS_POINTS(strength, batch, condition))
    marked = np.array(points["value"])[np.array(points["outlier"]) == 1]
    evidence.agrees("XF_BASIS_POINTS", f"{HANDBOOK}: outliers", marked, [44.32, 80.23], atol=5e-3)
    rows = zip(points["condition"], points["batch"], points["value"], strict=True)
    assert sorted(rows) == sorted(zip(condition, batch, strength, strict=True))
    assert sorted(set(points["position"])) == [at for at in range(1, 20) if at % 4]


@pytest.mark.slow
@pytest.mark.parametrize(("batches", "each"), [(3, 6), (5, 11)])
@pytest.mark.parametrize(
    ("truth", "low"),
    [("normal", 0.925), ("batches making half the variance", 0.77), ("Weibull", 0.82)],
)
def test_coverage_of_the_flow(batches, each, truth, low, evidence):
    """The flow trusts what its tests fail to reject, so it falls short where they lack power."""
    draw, batch = np.random.default_rng(batches), np.repeat(range(batches), each)
    law = stats.weibull_min(20, scale=100) if truth == "Weibull" else stats.norm(100, 6)
    samples = law.rvs((1000, batch.size), random_state=draw)
    if truth.startswith("batches"):
        shared = law.rvs((1000, batches), random_state=draw)[:, batch]
        samples = 100 + (samples + shared - 200) / math.sqrt(2)
    found = [basis(one, batch, 0.9, 0.95) for one in samples]
    too_high = [one for one in found if one.basis > law.ppf(0.1)]
    covered = len(found) - len(too_high)
    bound = f"XF_BASIS, B-basis by the flow, on {truth} strengths"
    if truth.startswith("batches"):
        bound = f"XF_BASIS, B-basis by the flow, with {truth}"
        assert sum("batch_means" in one.findings for one in too_high) > 0.4 * len(too_high)
        values = [one.basis <= law.ppf(0.1) for one in found if one.status == "value"]
        among = f"{bound}: results called `value`"
        evidence.covers(among, batch.size, 0, sum(values), len(values), low=0.55, high=0.985)
    else:
        assert sum("batch_means" in one.findings for one in found) < 0.26 * len(found)
    evidence.covers(bound, batch.size, 0, covered, len(samples), low=low, high=0.985)
