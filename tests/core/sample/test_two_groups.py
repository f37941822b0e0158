"""Two groups of lives with run-outs."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.support.survreg import survreg
from xlfatigue import udfs
from xlfatigue.core import Refusal, compare

PEENED = [684e3, 935e3, 1210e3, 1480e3, 1830e3, 2e6, 2e6, 2e6]
MACHINED = [212e3, 287e3, 341e3, 398e3, 455e3, 612e3, 790e3, 2e6]


def pairs():
    random = np.random.default_rng(25)
    yield np.array(PEENED), np.array(MACHINED)
    for n in (7, 12, 40):
        yield tuple(
            np.minimum(random.lognormal(mean, 0.5, n).round(-4), 2e6) for mean in (14.4, 14)
        )


@pytest.mark.slow
def test_the_ratio_and_the_likelihoods_agree_with_r(need, evidence):
    ours, theirs = [], []
    for a, b in pairs():
        lives, group = np.append(a, b), np.repeat([1, 0], [a.size, b.size])
        samples = [
            (lives, lives == 2e6, group),
            (lives, lives == 2e6),
            (a, a == 2e6),
            (b, b == 2e6),
        ]
        shifted, together, own_a, own_b = survreg(need("Rscript"), "lognormal", samples)
        found, n = compare(a, b, 2e6, 2e6), lives.size
        df_a, df_b = found.failures_a, found.failures_b
        variances = found.f_statistic * (df_a - 1) / df_a * df_b / (df_b - 1)
        pooled = (df_a * variances + df_b) / (df_a + df_b)
        ours += [
            found.median_ratio,
            n * math.log1p(found.t_statistic**2 / (n - 2)),
            (df_a + df_b) * math.log(pooled) - df_a * math.log(variances),
        ]
        theirs += [
            math.exp(shifted.slope),
            2 * (shifted.log_likelihood - together.log_likelihood),
            2 * (own_a.log_likelihood + own_b.log_likelihood - shifted.log_likelihood),
        ]
    evidence.agrees("XF_COMPARE", "R's survreg, with run-outs", ours, theirs, rtol=1e-6)


def test_the_logrank_test_agrees_with_scipy(evidence):
    ours = [compare(a, b, 2e6, 2e6).logrank_p for a, b in pairs()]
    theirs = [
        stats.logrank(*(stats.CensoredData.right_censored(x, x == 2e6) for x in pair)).pvalue
        for pair in pairs()
    ]
    evidence.agrees("XF_COMPARE", "scipy's log-rank test", ours, theirs, rtol=1e-10)


def test_a_vanishing_runout_leaves_the_usual_tests_and_interval():
    a, b = PEENED[:5], MACHINED[:7]
    interval = stats.ttest_ind(np.log10(a), np.log10(b)).confidence_interval()
    complete, censored = compare(a, b), compare([1, *a], b, [1, 0, 0, 0, 0, 0])
    for found in (complete, censored):
        assert (found.ratio_low, found.ratio_high) == pytest.approx(10 ** np.array(interval))
    assert (censored.f_p, censored.t_p) == pytest.approx((complete.f_p, complete.t_p))


def test_marks_counts_and_sides_give_one_answer():
    base = dict(udfs.XF_COMPARE(PEENED, MACHINED, 2e6, 2e6))
    typed = [*PEENED[:5], ">2e6"], MACHINED, None, [0] * 7 + ["RO"], [1] * 5 + [3]
    assert dict(udfs.XF_COMPARE(*typed)) == pytest.approx(base)
    swapped = compare(MACHINED, PEENED, 2e6, 2e6)
    assert (swapped.t_p, swapped.f_p) == pytest.approx((base["t_p"], base["f_p"]))
    assert swapped.ratio_high == pytest.approx(1 / base["ratio_low"])


def test_a_group_with_no_failure_has_a_least_gain():
    found = compare([2e6] * 6, MACHINED, 2e6, 2e6)
    assert (found.median_ratio, found.ratio_high) == (None, math.inf)
    assert max(found.t_p, found.logrank_p) < 0.01
    assert "no_failure" in found.findings
    # At that gain, six parts like the machined ones would all survive only now and then.
    mean = found.log10_mean_b + math.log10(found.ratio_low)
    assert 0.001 < stats.norm.sf(math.log10(2e6), mean, found.log10_sd_b) ** 6 < 0.025
    swapped = compare(MACHINED, [2e6] * 6, 2e6, 2e6)
    assert (swapped.ratio_low, swapped.ratio_high) == pytest.approx((0, 1 / found.ratio_low))


def test_too_few_failures_leave_the_logrank_test_or_nothing():
    found = compare([2e6] * 6, [3e5, 2e6], 2e6, 2e6)
    assert (found.t_p, found.ratio_low) == (None, None)
    assert found.logrank_p == pytest.approx(stats.chi2.sf(3, 1))
    with pytest.raises(Refusal, match="every test of both groups"):
        compare([2e6] * 6, [2e6] * 6, 2e6, 2e6)


@pytest.mark.slow
def test_the_tests_keep_their_level_from_five_failures(evidence):
    random, rates = np.random.default_rng(5), []
    for n_a, n_b, stopped in ((7, 7, 0.25), (9, 15, 0.45)):
        stop, found = math.exp(stats.norm.isf(stopped)), []
        for _ in range(800):
            a, b = (random.lognormal(size=n) for n in (n_a, n_b))
            each = compare(np.minimum(a, stop), np.minimum(b, stop), a > stop, b > stop)
            found.append([(p or 1) < 0.05 for p in (each.t_p, each.f_p, each.logrank_p)])
        rates += list(np.mean(found, axis=0))
    reference = "5% false alarms of t_p, f_p and logrank_p, simulated with run-outs"
    evidence.agrees("XF_COMPARE", reference, rates, [0.05] * len(rates), atol=0.025)
