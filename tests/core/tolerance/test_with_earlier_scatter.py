"""Bounds on one sample that borrow the scatter of earlier tests."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from xlfatigue import udfs
from xlfatigue.core import EarlierScatter, Refusal, safe_life, tolerance_limit
from xlfatigue.core.tolerance.limits import demonstrated_reliability

THREE = np.array([120e3, 185e3, 310e3])
EARLIER = [["log10_sd", 0.15], ["df", 20]]
ERRORS = {"lognormal": stats.norm(), "weibull": stats.gumbel_l(scale=math.sqrt(6) / math.pi)}
"""Each has an SD of 1."""


def test_factors_agree_with_the_noncentral_t(evidence):
    cases = [(1, 5), (3, 22), (10, 9), (2, 1000)]
    ours = [udfs.XF_TOL_K(n, 0.99, 0.95, None, df) for n, df in cases]
    theirs = [stats.nct.ppf(0.95, df, stats.norm.ppf(0.99) * n**0.5) / n**0.5 for n, df in cases]
    evidence.agrees("XF_TOL_K", "scipy's noncentral t, with df", ours, theirs, rtol=1e-9)
    assert udfs.XF_TOL_K(4, 0.99, 0.95, None, "infinite") == pytest.approx(2.326348 + 1.644854 / 2)


def test_complete_samples_follow_the_closed_forms(evidence):
    pooled = math.sqrt((20 * 0.15**2 + 2 * np.log10(THREE).var(ddof=1)) / 22)
    ours = [
        udfs.XF_SAFE_LIFE(lives, 0.99, 0.95, None, None, None, None, scatter)
        for lives, scatter in ((list(THREE), EARLIER), (list(THREE), 0.15), ([2e5], 0.14))
    ]
    median = stats.gmean(THREE)
    theirs = [
        median / 10 ** (3.6673487 * pooled),  # R: qt(0.95, 22, qnorm(0.99) * sqrt(3)) / sqrt(3)
        median / 10 ** ((2.3263479 + 1.6448536 / math.sqrt(3)) * 0.15),
        2e5 / 10 ** ((2.3263479 + 1.6448536) * 0.14),
    ]
    evidence.agrees("XF_SAFE_LIFE", "closed forms for an earlier scatter", ours, theirs, rtol=1e-7)


@pytest.mark.parametrize(("side", "sign"), [("lower", -1), ("upper", 1)])
def test_normal_values_take_an_sd_in_their_own_unit(side, sign):
    limit = udfs.XF_TOL_LIMIT([510, 498, 522, 506], 0.9, 0.95, None, side, None, 12)
    assert limit == pytest.approx(509 + sign * 12 * (1.2815516 + 1.6448536 / 2))
    back = demonstrated_reliability([510, 498, 522, 506], limit, 0.95, side=side, scatter=12)
    assert back == pytest.approx(0.9)


def test_weibull_lives_with_a_known_sd_follow_chi_squared():
    shape = math.pi / math.sqrt(6) / (0.15 * math.log(10))
    scale = (2 * (THREE**shape).sum() / stats.chi2.ppf(0.95, 6)) ** (1 / shape)
    ours = safe_life(THREE, 0.99, 0.95, distribution="weibull", scatter=0.15)
    assert ours.value == pytest.approx(stats.weibull_min(shape, scale=scale).ppf(0.01))


@pytest.mark.parametrize("df", [3, 5000, math.inf])
@pytest.mark.parametrize("n", [1, 3])
def test_the_integral_meets_the_closed_form_as_a_runout_vanishes(n, df):
    scatter = EarlierScatter(0.15, df)
    exact = safe_life(THREE[:n], 0.99, 0.95, scatter=scatter).value
    integrated = safe_life([1e-99, *THREE[:n]], 0.99, 0.95, [1] + [0] * n, scatter=scatter).value
    assert math.log(integrated) == pytest.approx(math.log(exact), rel=1e-5)


@pytest.mark.parametrize("law", ERRORS)
@pytest.mark.parametrize("df", [8, math.inf])
def test_one_unbroken_specimen_shows_as_much_as_one_that_broke(law, df):
    broken, unbroken = (
        safe_life([2e5], 0.99, 0.95, [mark], law, scatter=EarlierScatter(0.14, df)).value
        for mark in (False, True)
    )
    assert unbroken == pytest.approx(broken, rel=1e-5)


@pytest.mark.parametrize("mark", [1, True, "RO", 2e5])
def test_one_life_may_have_its_mark_in_one_cell(mark):
    assert dict(udfs.XF_TALLY(2e5, mark))["runouts"] == 1


def test_with_no_failure_the_bound_is_where_all_would_seldom_survive():
    logs = np.log10(THREE)
    mean = optimize.brentq(lambda mean: stats.norm.sf(logs, mean, 0.15).prod() - 0.05, 0, 9)
    ours = safe_life(THREE, 0.99, 0.95, [True] * 3, scatter=0.15).value
    assert ours == pytest.approx(10 ** stats.norm.ppf(0.01, mean, 0.15))


@pytest.mark.parametrize("law", [*ERRORS, "either"])
@pytest.mark.parametrize("runout", [None, [0, 0, 1], [0, 1, 1]])
def test_tests_that_scatter_more_refuse_it(law, runout):
    assert safe_life(THREE, 0.99, 0.95, runout, law, scatter=0.25).value > 0
    with pytest.raises(Refusal, match="scatter more") as refusal:
        safe_life(THREE, 0.99, 0.95, runout, law, scatter=0.04)
    assert refusal.value.code == "contradicted"


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: safe_life(THREE, 0.5, 0.5, None, "nonparametric", scatter=0.2), "lognormal"),
        (lambda: tolerance_limit(THREE, 0.9, 0.9, "hanson_koopmans", scatter=0.2), "lognormal"),
        (lambda: safe_life(THREE, 0.9, 0.9, method="ren", scatter=0.2), "leave it out"),
        (lambda: tolerance_limit(THREE, 0.9, 0.9, side="upper", runout=3e5, scatter=1e5), "lower"),
    ],
)
def test_what_cannot_take_it_says_what_can(call, words):
    with pytest.raises(Refusal, match=words) as refusal:
        call()
    assert refusal.value.code == "unsupported"


@pytest.mark.slow
@pytest.mark.parametrize("law", ERRORS)
@pytest.mark.parametrize(("n", "stopped", "df"), [(3, 0.3, 10), (8, 0.5, math.inf), (12, 0.4, 5)])
def test_coverage(law, n, stopped, df, evidence):
    errors, covered, refused = ERRORS[law], 0, 0
    stop, earlier = errors.isf(stopped), 2 if df == math.inf else df + 1
    for draws in errors.ppf(stats.qmc.Sobol(n + earlier, bits=52, rng=n).random(1024)):
        new, sd = draws[:n], 1 if df == math.inf else draws[n:].std(ddof=1)
        lives, scatter = 10 ** (np.minimum(new, stop) / 5), EarlierScatter(sd / 5, df)
        try:
            bound = safe_life(lives, 0.99, 0.95, new > stop, law, scatter=scatter)
            covered += bound.value <= 10 ** (errors.ppf(0.01) / 5)
        except Refusal:
            refused += 1
    assert refused < 0.09 * 1024
    source = "a known SD" if df == math.inf else f"an earlier SD on {df} df"
    name = f"XF_SAFE_LIFE, {law}, with {source}, reliability 0.99"
    evidence.covers(name, n, stopped, covered, 1024 - refused, refused=refused, low=0.93, high=1)
