"""S-N bounds with the scatter of earlier tests."""

import math

import numpy as np
import pytest
from scipy import optimize, stats

from tests.support.sn import column, simulated
from tests.support.wrong_models import Truth, drawn_designs
from xlfatigue import udfs
from xlfatigue.core import EarlierScatter, sn_design, sn_fit, val_design
from xlfatigue.core.design.life import design_curve
from xlfatigue.core.design.models import bound_from
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sn.data import Specimens

STRESS = np.repeat([200.0, 160, 125, 100], 2)
CYCLES = np.array([210e3, 340e3, 390e3, 720e3, 880e3, 1500e3, 1900e3, 3100e3])
TESTS = column(STRESS), column(CYCLES)
X, Y = np.log10(STRESS), np.log10(CYCLES)
LINE, (SQUARES,), *_ = np.polyfit(X, Y, 1, full=True)
POOLED = [["log10_sd", 0.15], ["df", 20]]


def log_life(x, known):
    root_h = math.sqrt(1 / 8 + (x - X.mean()) ** 2 / (8 * X.var()))
    if known:
        return np.polyval(LINE, x) - 0.15 * (stats.norm.ppf([0.99, 0.95]) @ [1, root_h])
    k = stats.nct.ppf(0.95, 26, stats.norm.ppf(0.99) / root_h) * root_h
    return np.polyval(LINE, x) - k * math.sqrt((20 * 0.15**2 + SQUARES) / 26)


@pytest.mark.parametrize("known", [True, False])
def test_complete_tests_have_the_exact_bound(evidence, known):
    rest = 0.99, 0.95, None, None, None, 0.15 if known else POOLED
    reference = "basquin with an earlier scatter, known or pooled: scipy's normal and noncentral t"
    lives = udfs.XF_SN_DESIGN(*TESTS, [[80, 140, 200]], *rest)
    theirs = [[10 ** log_life(math.log10(at), known) for at in (80, 140, 200)]]
    evidence.agrees("XF_SN_DESIGN", reference, lives, theirs, rtol=1e-9)
    strength = 10 ** optimize.brentq(lambda x: log_life(x, known) - 6, 1, 3)
    ours = udfs.XF_SN_DESIGN_STRENGTH(*TESTS, 1e6, *rest)
    evidence.agrees("XF_SN_DESIGN_STRENGTH", reference, ours, strength, rtol=1e-8)


@pytest.mark.parametrize("known", [True, False])
def test_the_block_bound_is_that_of_a_generalised_pivot(evidence, known):
    rng, stress, counts = np.random.default_rng(1), np.array([220.0, 140, 60]), [10, 1e3, 1e4]
    sigma = np.sqrt((20 * 0.15**2 + SQUARES) / rng.chisquare(26, 300_000))
    sigma = np.full(sigma.size, 0.15) if known else sigma
    level, slope = sigma * rng.normal(size=(2, sigma.size)) / np.sqrt([[8], [8 * X.var()]])
    damage = (stress / stats.gmean(STRESS)) ** -(LINE[0] + slope[:, None]) @ counts
    lives = 10 ** (Y.mean() + level - stats.norm.ppf(0.99) * sigma) / damage
    rest = 0.99, 0.95, *[None] * 4, 0.15 if known else POOLED
    evidence.agrees(
        "XF_VAL_DESIGN",
        "basquin with an earlier scatter: 300,000 draws of the generalised pivot",
        udfs.XF_VAL_DESIGN(*TESTS, column(stress), column(counts), *rest),
        np.quantile(lives, 0.05),
        rtol=0.005,
    )


@pytest.mark.parametrize("scatter", [0.15, EarlierScatter(0.15, 20)])
def test_a_run_out_that_tells_nothing_leaves_the_integral_at_the_exact_bound(scatter):
    tests = [*STRESS, 100], [*CYCLES, 5e5]
    integrated = sn_design(*tests, 100, 0.99, 0.95, [False] * 8 + [True], scatter=scatter)
    exact = sn_design(STRESS, CYCLES, 100, 0.99, 0.95, scatter=scatter)
    assert (integrated.method, exact.method) == ("integrated_likelihood", "exact")
    assert integrated.value == pytest.approx(exact.value, rel=0.1)


def test_two_failures_will_do():
    bound = sn_design([100, 200], [2e6, 25e4], 100, 0.99, 0.95, scatter=0.15)
    assert bound.value == pytest.approx(2e6 / 10 ** (0.15 * stats.norm.ppf([0.99, 0.95]).sum()))
    stopped = sn_design(
        [100, 200, 100], [2e6, 25e4, 19e5], 100, 0.99, 0.95, [0, 0, 1], scatter=0.15
    )
    assert bound.value < stopped.value < 2e6


def test_an_earlier_fit_lends_its_sd_and_degrees_of_freedom():
    fit, block = sn_fit(*simulated("basquin", 1)), ([150, 90], [1, 10])
    rows = {"log10_sd": fit.model.log10_sd, "df": 28}
    lives = [val_design(STRESS, CYCLES, *block, 0.9, 0.9, scatter=x).value for x in (fit, rows)]
    assert lives[0] == lives[1] != val_design(STRESS, CYCLES, *block, 0.9, 0.9).value


@pytest.mark.parametrize("model", ["auto", "auto+weibull"])
def test_auto_takes_it_at_the_middle_and_gains_life_by_it(model):
    alone, pooled, known, wider = (
        design_curve(STRESS, CYCLES, None, model, scatter=each).bound(141, 0.99, 0.95).value
        for each in (None, EarlierScatter(0.15, 10), 0.15, 0.2)
    )
    assert alone < pooled < known
    assert wider < known < sn_design(STRESS, CYCLES, 141, 0.99, 0.95, scatter=0.15).value


def test_a_bend_is_not_taken_for_scatter_by_auto():
    stress = np.repeat([300.0, 330, 380, 450, 550], 3)
    lives = 1e11 * (stress - 270) ** -2.5 * 10 ** np.resize([-0.05, 0, 0.05], 15)
    assert sn_design(stress, lives, 380, 0.9, 0.9, model="auto", scatter=0.06).value > 0
    with pytest.raises(Refusal, match="scatter more"):
        sn_design(stress, lives, 380, 0.9, 0.9, scatter=0.06)


@pytest.mark.parametrize(
    ("tests", "model", "sd", "code"),
    [
        ((STRESS, CYCLES, None), "basquin", 0.08, "contradicted"),
        ((STRESS, CYCLES, 3e6), "basquin", 0.08, "contradicted"),
        ((STRESS, CYCLES, None), "auto", 0.05, "contradicted"),
        (([100, 200, 100], [2e6, 25e4, 1e8], 1e8), "basquin", 0.15, "contradicted"),
        ((STRESS, CYCLES, None), "stromeyer", 0.15, "unsupported"),
        ((STRESS[::2], CYCLES[::2], None), "auto", 0.15, "too_few"),
        (([100, 100], [2e6, 1e6], None), "basquin", 0.15, "too_few"),
    ],
)
def test_a_scatter_that_cannot_be_used_is_refused(tests, model, sd, code):
    with pytest.raises(Refusal) as refused:
        design_curve(*tests, model, scatter=sd)
    assert refused.value.code == code


@pytest.mark.slow
@pytest.mark.parametrize(
    ("model", "truth", "n", "stopped", "df", "series"),
    [
        ("basquin", Truth(), 6, 0.3, math.inf, 60),
        ("basquin", Truth(), 12, 0.5, 10, 60),
        ("auto", Truth(widening=3), 15, 0.2, 10, 30),
        ("auto", Truth(widening=2, bent=True), 12, 0, math.inf, 30),
        ("auto+weibull", Truth(widening=2, weibull=True), 15, 0, 10, 30),
    ],
)
def test_the_true_scatter_keeps_the_confidence(evidence, model, truth, n, stopped, df, series):
    rng, ratios = np.random.default_rng([n, series]), []
    for design in drawn_designs(20, rng):
        stop, lives = truth.stop(design, n, stopped), truth.percentiles(design, 0.99)
        middle = np.sqrt([design.lowest * design.highest])
        for _ in range(series):
            sd = design.log10_sd * truth.widening**0.5
            if df < math.inf:
                earlier = truth.log_lives(design, middle, rng.normal(size=df + 1), 0)
                sd = earlier.std(ddof=1) / math.log(10)
            tests = Specimens.of(*truth.draw(design, n, stop, rng))
            try:
                bound, _ = bound_from(tests, model, None, EarlierScatter(sd, df), 400)
            except Refusal:
                continue
            ratios.append(np.exp([bound(at, 0.99, 0.95) for at in np.log(design.places)]) / lives)
    given, refused = len(ratios), 20 * series - len(ratios)
    assert refused < 0.09 * 20 * series
    earlier = "known" if df == math.inf else f"on {df} degrees of freedom"
    label = f"XF_SN_DESIGN, {model}, earlier scatter {earlier}, 99% life at the worst of 3 stresses"
    covered = (np.array(ratios) <= 1).sum(axis=0).min()
    evidence.covers(label, n, stopped, covered, given, refused=refused, low=0.93, high=1)
