"""XF_SN_PLAN against campaigns that are simulated and bounded here, one by one."""

import math

import numpy as np
import pytest
from scipy import stats

from tests.support.sn import TRUE_CURVES, column
from xlfatigue import udfs
from xlfatigue.core import Basquin, Stromeyer, sn_design, sn_plan
from xlfatigue.core.errors import Refusal

CURVE = Basquin(25.1835200694, -8, 0.2)
LEVELS, SPECIMENS = [220, 255, 297, 345, 400], [3] * 5
STRESS = np.repeat(LEVELS, SPECIMENS)
TRUE_LIFE = CURVE.life(220, 0.99)


def in_cells(stress, specimens, *rest):
    table = [list(row) for row in CURVE.rows().items()]
    return dict(udfs.XF_SN_PLAN(table, column(stress), column(specimens), *rest))


@pytest.mark.parametrize(("sd", "df"), [(0, 0), (0.18, 10), (0.18, math.inf)])
def test_complete_tests_score_as_200_000_least_squares_bounds_do(evidence, sd, df):
    x = np.log10(STRESS / 220)
    errors = np.random.default_rng(1).normal(0, 0.2, (15, 200_000))
    (_, heights), squares, *_ = np.linalg.lstsq(np.column_stack([x, x**0]), errors)
    root_h, z = math.sqrt(1 / 15 + x.mean() ** 2 / (15 * x.var())), stats.norm.ppf(0.99)
    if df == math.inf:
        margins, widest = np.full(squares.size, (z + 1.6448536 * root_h) * sd), stats.chi2(13)
    else:
        k = stats.nct.ppf(0.95, 13 + df, z / root_h) * root_h
        margins, widest = k * np.sqrt((df * sd**2 + squares) / (13 + df)), stats.f(13, df, 0, 13)
    kept = squares < (sd**2 * widest.ppf(0.95) if sd else np.inf)
    ratios = 10 ** (heights - margins + 0.2 * z)[kept]
    scatter = [["log10_sd", sd], ["df", "infinite" if df == math.inf else df]]
    ours = in_cells(LEVELS, SPECIMENS, 220, 0.99, 0.95, None, None, 0.5 * TRUE_LIFE, scatter)
    evidence.agrees(
        "XF_SN_PLAN",
        "complete tests, alone and with an earlier scatter: 200,000 least-squares bounds",
        [ours[label] for label in ("design_ratio", "design_ratio_low", "chance", "refused")],
        [*np.quantile(ratios, [0.5, 0.1]), (ratios > 0.5).sum() / kept.size, 1 - kept.mean()],
        atol=0.003,
    )
    assert ours["method"] == "exact"


def test_run_outs_and_rig_cycles_have_their_closed_forms(evidence):
    mu, sigma = np.log(1e6 * (STRESS / 250) ** -8.0), 0.2 * math.log(10)
    z = (math.log(3e6) - mu) / sigma
    cycles = np.exp(mu + sigma**2 / 2) * stats.norm.cdf(z - sigma) + 3e6 * stats.norm.sf(z)
    ours = in_cells(LEVELS, SPECIMENS, 220, 0.99, 0.95, 3e6)
    evidence.agrees(
        "XF_SN_PLAN",
        "run-outs and rig cycles: the lognormal's partial expectation",
        [ours["runouts"], ours["rig_cycles"]],
        [stats.norm.sf(z).sum(), cycles.sum()],
        rtol=1e-5,
    )
    assert "simulated campaigns" in ours["finding_simulated"]


@pytest.mark.slow
def test_stopped_tests_score_as_their_own_bounds_do(evidence):
    lives = 1e6 * (STRESS / 250) ** -8.0 * 10 ** np.random.default_rng(2).normal(0, 0.2, (500, 15))
    bounds = [
        sn_design(STRESS, np.minimum(each, 3e6), 220, 0.99, 0.95, each > 3e6) for each in lives
    ]
    ours = in_cells(LEVELS, SPECIMENS, 220, 0.99, 0.95, 3e6)
    evidence.agrees(
        "XF_SN_PLAN",
        "stopped tests: 500 campaigns drawn plainly and bounded in full",
        [ours["design_life"], ours["design_life_low"]],
        np.quantile([each.value for each in bounds], [0.5, 0.1]),
        rtol=0.07,
    )


@pytest.mark.slow
def test_auto_scores_a_plan_as_a_separate_trial_did():
    """That trial bounded 2,500 plain draws, and gave 0.437."""
    score = sn_plan(CURVE, LEVELS, SPECIMENS, 300, 0.99, 0.95, 3e6, "auto")
    assert score.design_ratio == pytest.approx(0.437, rel=0.05)


def test_one_level_is_one_sample_and_one_specimen_will_do_with_a_known_scatter():
    five = sn_plan(CURVE, [250, 250, 300], [2, 3, 0], 250, 0.99, 0.95, model="auto")
    assert (five.model, five.levels, five.design_ratio) == ("lognormal", 1, pytest.approx(0.258302))
    one = sn_plan(CURVE, [250], [1], 250, 0.99, 0.95, scatter=0.2)
    assert one.design_ratio == pytest.approx(10 ** (-0.2 * stats.norm.ppf(0.95)))


def test_the_true_life_is_shown_as_seldom_as_the_confidence_allows():
    score = sn_plan(CURVE, LEVELS, SPECIMENS, 220, 0.99, 0.9, required=TRUE_LIFE)
    assert (score.chance, score.findings) == (pytest.approx(0.1), {})


@pytest.mark.parametrize(
    ("curve", "levels", "at", "options", "codes"),
    [
        (CURVE, [220, 400], 200, {}, {"two_levels", "extrapolated"}),
        (CURVE, [220, 300, 400], 300, {"scatter": 0.14}, {"often_refused", "overconfident"}),
        (Stromeyer(11, -2.6, 380, 0.1), [400, 650], 500, {}, {"overconfident"}),
        (CURVE, [150, 160, 400], 300, {"stop": 1e6}, {"often_refused", "mostly_runouts"}),
    ],
)
def test_a_weak_plan_is_told_why(curve, levels, at, options, codes):
    assert codes <= set(
        sn_plan(curve, levels, [5] * len(levels), at, 0.99, 0.95, **options).findings
    )


def test_a_plan_that_never_gives_a_bound_has_no_design_life():
    score = sn_plan(CURVE, [150, 400], [5, 5], 300, 0.99, 0.95, 1e6, required=1)
    assert (score.refused, score.design_life, score.chance) == (1, None, 0)


@pytest.mark.parametrize(
    ("changes", "code", "reason"),
    [
        ({"specimens": [1, 1, 0]}, "too_few", "needs 3 failures"),
        ({"specimens": [1, 1, 2], "model": "auto"}, "too_few", "needs 5 failures"),
        ({"specimens": [0, 0, 5]}, "out_of_scope", "say nothing of 220"),
        ({"specimens": [2.5, 3, 3]}, "invalid", "whole number"),
        ({"specimens": [30] * 3, "stop": 3e6}, "too_large", "60 specimens"),
        ({"confidence": 0.999, "stop": 3e6}, "too_large", "confidence"),
        ({"model": "random_limit"}, "too_large", "too slow"),
        ({"model": "quadratic", "scatter": 0.2}, "unsupported", "use basquin"),
        ({"model": "either"}, "unsupported", "one stress level"),
        ({"curve": Basquin(25, -8)}, "invalid", "no scatter"),
        ({"curve": TRUE_CURVES["stromeyer"]}, "invalid", "never fail"),
        ({"curve": TRUE_CURVES["stromeyer"], "stop": 1e7}, "out_of_scope", "no life to bound"),
    ],
)
def test_a_plan_that_cannot_be_scored_is_refused(changes, code, reason):
    plan = {"curve": CURVE, "stress": [220, 300, 400], "specimens": [3] * 3, "at_stress": 220}
    with pytest.raises(Refusal, match=reason) as refused:
        sn_plan(**{**plan, "reliability": 0.99, "confidence": 0.95, **changes})
    assert refused.value.code == code
