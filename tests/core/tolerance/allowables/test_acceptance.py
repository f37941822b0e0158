"""Limits for a later lot, against printed tables and simulated lots."""

import numpy as np
import pytest
from scipy import stats

from xlfatigue import udfs
from xlfatigue.core import accept_lot
from xlfatigue.core.errors import Refusal
from xlfatigue.core.tolerance.allowables.lot_factors import MOST_IN_LOT, Lots, lot_factors


def sample(n, mean, sd):
    """Normal scores with just this mean and SD."""
    scores = stats.norm.ppf((np.arange(n) + 0.5) / n)
    return mean + sd * scores / scores.std(ddof=1)


def accept(*arguments):
    return dict(udfs.XF_ACCEPT(*arguments))


VANGEL = {
    (3, 0.05): (2.3239, 1.0868),
    (5, 0.1): (2.2520, 0.6978),
    (5, 0.01): (3.0715, 1.1425),
    (8, 0.05): (2.7000, 0.6790),
    (10, 0.25): (2.1295, 0.3221),
    (10, 0.001): (3.8883, 1.0397),
    (6, 0.00001): (4.7897, 1.8031),
}


def test_vangels_table(evidence):
    found = [accept(sample(18, 100, 5), *size_and_alpha) for size_and_alpha in VANGEL]
    ours = [(each["k1"], each["k2"]) for each in found]
    reference = "Vangel's (2002) factors, which are saddlepoint approximations"
    evidence.agrees("XF_ACCEPT", reference, ours, list(VANGEL.values()), atol=0.003)


def test_kloppenborgs_factors(evidence):
    found = accept(sample(18, 100, 5), 5, 0.05, "two_sample")
    ours, reference = [found["k1"], found["k2"]], "cmstatrExt's two-sample factors"
    evidence.agrees("XF_ACCEPT", reference, ours, [2.867903, 1.019985], rtol=1e-3)


def test_the_handbooks_program(evidence):
    lot = [145.055, 148.329, 142.667, 141.795, 144.139, 135.923, 136.177, 133.523, 134.350]
    ours, passed = [], []
    for method in ("vangel", "vangel+modified"):
        found = accept(sample(28, 141.310, 6.415), lot, 0.05, method)
        ours += [found["least_value"], found["least_mean"]]
        passed.append(found["passed"])
    for method in ("mean", "mean+modified"):
        found = accept(sample(28, 9.24, 0.162), sample(9, 9.02, 0.15785), 0.05, method)
        ours += [found["least_mean"], found["most_mean"]]
        passed.append(found["passed"])
    printed = [123.725, 137.197, 117.024, 135.630, 9.115, 9.365, 8.857, 9.623]
    evidence.agrees("XF_ACCEPT", "HYTEQ, as cmstatr quotes it", ours, printed, rtol=1e-4)
    assert passed == [True, True, False, True]


@pytest.mark.parametrize("n", [2, 3, 10, MOST_IN_LOT])
def test_the_least_value_alone_follows_the_normal_distribution(n):
    for k in (1.5, 3, 5):
        exact = -np.expm1(n * stats.norm.logcdf(k))
        assert Lots(n, None).rejected(k, np.inf) == pytest.approx(exact, rel=2e-4)


@pytest.mark.parametrize(("qualified", "n"), [(18, 8), (3, 2), (6, 30)])
@pytest.mark.parametrize("method", ["vangel", "two_sample", "vangel+modified"])
def test_the_share_of_good_lots_rejected_is_that_of_a_simulation(qualified, n, method):
    rng, trials = np.random.default_rng(4), 60_000
    found = accept_lot(sample(qualified, 100, 5), n, 0.05, method)
    first, lots = rng.normal(100, 5, (trials, qualified)), rng.normal(100, 5, (trials, n))
    mean, sd = first.mean(axis=1), first.std(axis=1, ddof=1)
    if method.endswith("modified"):
        sd = np.maximum.reduce([sd, sd / 2 + 0.04 * mean, 0.06 * mean])
    low = (lots.min(axis=1) < mean - found.k1 * sd) | (lots.mean(axis=1) < mean - found.k2 * sd)
    error = np.sqrt(low.mean() * (1 - low.mean()) / trials)
    approximate = 0.15 if method.endswith("modified") else 0
    assert found.good_lots_rejected == pytest.approx(low.mean(), abs=3.5 * error, rel=approximate)
    if method == "two_sample":
        assert found.good_lots_rejected == pytest.approx(0.05)


def test_a_large_qualification_needs_no_allowance():
    assert lot_factors(5, 0.05, 100_000) == pytest.approx(lot_factors(5, 0.05), abs=1e-3)


@pytest.mark.parametrize(
    ("lot", "method", "passed", "code"),
    [
        ([101, 104, 99, 103, 85], "vangel", False, "low_value"),
        ([94, 95, 93, 96, 95], "vangel", False, "low_mean"),
        ([110, 112, 109], "mean", False, "high_mean"),
        ([110, 112, 109], "two_sample", True, "passes"),
        ([690, 702, 688], "vangel", True, "far_above"),
        (5, "mean", None, "size_only"),
    ],
)
def test_the_verdict_has_its_reason(lot, method, passed, code):
    found = accept_lot(sample(18, 100, 5), lot, 0.05, method)
    assert found.passed is passed
    assert code in found.findings


def test_a_qualification_that_is_not_normal_is_noted():
    assert "not_normal" in accept_lot([*sample(17, 100, 2), 60], 5, 0.05).findings


@pytest.mark.parametrize(
    ("qualification", "lot", "alpha", "reason"),
    [
        ([98, 100, 103], 5, 0.95, "such as 0.05"),
        ([98, 100, 103], 99.5, 0.05, "two values or more"),
        ([98, 100, 103], 512, 0.05, "two values or more"),
        ([98, 100, 103], [100] * 101, 0.05, "100 at most"),
        ([98, 100], 5, 0.05, "qualification"),
        ([100, 100, 100], 5, 0.05, "qualification"),
    ],
)
def test_refusals(qualification, lot, alpha, reason):
    with pytest.raises(Refusal, match=reason):
        accept_lot(qualification, lot, alpha)
