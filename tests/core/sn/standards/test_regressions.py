"""E739's band, the comparison of two series, and Walker's line."""

import numpy as np
import pytest
from scipy import special

from tests.support.spills import by_label
from xlfatigue import udfs
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sn.standards.band import sn_band
from xlfatigue.core.sn.standards.comparison import sn_compare
from xlfatigue.core.sn.standards.walker import sn_walker

STRESS = np.tile([400.0, 350, 300, 260], 4)
LIVES = 1e5 * (STRESS / 400) ** -6 * 10 ** np.random.default_rng(0).normal(0, 0.1, 16)
GROUP = ["plain"] * 8 + ["peened"] * 8
RATIO = np.repeat([-1, 0.1], 8)
COMPARED = ("scatter_p", "slope_p", "shift_p", "life_ratio", "strength_ratio")


def test_the_band_agrees_with_r(evidence, columns):
    # predict.lm's standard errors times sqrt(2 * qf(0.95, 2, 7)).
    _, strain, cycles = columns("e739_example1")
    ours = [
        [udfs.XF_SN_BAND(strain, cycles, at, 0.95, side) for at in (0.01, 0.002, 0.0006)]
        for side in ("lower", "upper")
    ]
    theirs = [[320.620038, 3622.693116, 18018.21876], [646.0906513, 6113.33892, 40499.74673]]
    evidence.agrees("XF_SN_BAND", "R on E739's example 1", ours, theirs, rtol=1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_the_band_does_not_move_with_order_units_or_one_cycle(seed):
    random = np.random.default_rng(seed)
    lives, order = LIVES * 10 ** random.normal(0, 0.1, 16), random.permutation(16)
    given = sn_band(STRESS, lives, 300, 0.95)
    other = sn_band(0.145 * STRESS[order], lives[order] / 1e3, 0.145 * 300, 0.95)
    assert other == pytest.approx(given / 1e3, rel=1e-10)
    nudged = sn_band(STRESS, lives + random.integers(2, size=16), 300, 0.95)
    assert nudged == pytest.approx(given, rel=1e-4)


def test_the_band_refuses_a_run_out_and_names_a_function_that_takes_it():
    lives = [*LIVES[:-1], ">2e6"]
    assert "XF_SN_DESIGN at a reliability of 0.5" in udfs.XF_SN_BAND(STRESS, lives, 300, 0.95)
    assert udfs.XF_SN_DESIGN(STRESS, lives, 300, 0.5, 0.95) > 0
    assert sn_band(STRESS, LIVES, 300, 0.99) < sn_band(STRESS, LIVES, 300, 0.95)


@pytest.mark.parametrize(
    ("reference", "theirs"),
    [
        (
            "R's var.test, anova and confint",
            [
                0.09438347507,
                0.05028571712,
                6.070889667e-10,
                0.01198681507,
                0.7602325687,
                0.004762660668,
                0.03016879547,
            ],
        ),
        (
            "R's survreg, with run-outs",
            [
                0.03311606611,
                0.01712678481,
                1.911996027e-12,
                0.009941753523,
                0.7681597274,
                0.004254750718,
                0.02323014195,
            ],
        ),
    ],
)
def test_the_comparison_agrees_with_r(evidence, columns, reference, theirs):
    tests = columns("hcf_ratios")
    stress, cycles, runout, ratio = tests[
        :, (tests[3] > 0) & ((tests[2] == 0) | ("run-outs" in reference))
    ]
    found = by_label(udfs.XF_SN_COMPARE(stress, cycles, ratio, runout))
    ours = [found[label] for label in (*COMPARED, "life_ratio_low", "life_ratio_high")]
    if failures := runout.any() and int((runout == 0).sum()):
        # survreg's interval is Wald's, and ours is wider by t and the failures' freedom.
        t = special.stdtrit(failures - 3, 0.975) * (failures / (failures - 3)) ** 0.5
        ratio, power = found["life_ratio"], special.ndtri(0.975) / t
        ours[-2:] = [ratio * (end / ratio) ** power for end in ours[-2:]]
    evidence.agrees("XF_SN_COMPARE", reference, ours, theirs, rtol=1e-8)
    assert (found["series_a"], found["series_b"]) == ("0.1", "0.5")


def test_a_series_against_itself_at_three_times_the_life():
    found = sn_compare(STRESS, [*(3 * LIVES[:8]), *LIVES[:8]], GROUP)
    assert (found.scatter_p, found.slope_p, found.life_ratio) == pytest.approx((1, 1, 3))
    assert found.strength_ratio == pytest.approx(3 ** (-1 / found.slope_a))
    assert "do not pool the series. Ratios are plain over peened." in found.note


@pytest.mark.slow
@pytest.mark.parametrize(("stopped_at", "low", "high"), [(None, 0.035, 0.065), (1.2e6, 0.06, 0.12)])
def test_like_series_are_called_different_about_as_often_as_stated(stopped_at, low, high):
    random, found = np.random.default_rng(1), []
    for _ in range(1000):
        lives = 1e5 * (STRESS / 400) ** -6 * 10 ** random.normal(0, 0.15, 16)
        result = sn_compare(STRESS, np.minimum(lives, stopped_at or np.inf), GROUP, stopped_at)
        plain = [result.scatter_p, result.slope_p, result.shift_p]
        adjusted = [result.scatter_p_adjusted, result.slope_p_adjusted, result.shift_p_adjusted]
        assert ("do not pool" in result.note or "slopes differ" in result.note) == (
            min(adjusted) < 0.05
        )
        found.append([*plain, *adjusted, result.life_ratio_low < 1 < result.life_ratio_high])
    share, kept = np.split((np.array(found) < 0.05).mean(axis=0), [3])
    assert ((low < share) & (share < high)).all(), share
    assert ((kept > 0.035) & (kept < 0.065)).all(), kept


@pytest.mark.parametrize(
    ("group", "reason"),
    [
        (["a"] * 16, "names 1 series"),
        (list("abcde") + ["a"] * 11, r"5 series \(a, b, c, d, …\)"),
        (["a"] * 14 + ["b"] * 2, "series b has no line"),
        (list("abbb") * 4, "series a has no line"),
        (GROUP[1:], "same number"),
    ],
)
def test_comparisons_that_are_refused(group, reason):
    with pytest.raises(Refusal, match=reason):
        sn_compare(STRESS, LIVES, group)


def test_walkers_line_agrees_with_r(evidence, columns):
    stress, cycles, runout, ratio = tests = columns("hcf_ratios")
    labels = ("log10_a", "slope", "exponent", "log10_sd", "ratio_p")
    found = by_label(udfs.XF_SN_WALKER(stress, ratio, cycles, runout))
    ours = [found[label] for label in (*labels, "slope_se", "exponent_se", "log_likelihood")]
    theirs = [37.71375941, -16.51431227, 0.4551438838, 0.4405555581, 0.3510270518]
    theirs += [1.778454123, 0.01769342351, -59.22871107]
    evidence.agrees("XF_SN_WALKER", "R's survreg", ours, theirs, rtol=1e-8)

    found = by_label(udfs.XF_SN_WALKER(*tests[[0, 3, 1]][:, runout == 0]))
    theirs = [33.06936317, -14.15604546, 0.481004177, 0.3700958709, 0.2276604367]
    ours = [found[label] for label in labels]
    evidence.agrees("XF_SN_WALKER", "R's lm, without the run-outs", ours, theirs, rtol=1e-8)


def test_walkers_table_is_a_curve_and_has_a_constant_for_reversed_amplitudes():
    curve = udfs.XF_SN_WALKER(STRESS / (1 - RATIO) ** 0.6, RATIO, LIVES)
    found = by_label(curve)
    unshifted = sn_walker(STRESS, RATIO, LIVES).details["exponent"]
    assert found["exponent"] == pytest.approx(unshifted + 0.6)
    life = udfs.XF_SN_LIFE(curve, 400 * 0.5 ** found["exponent"], 0.5)
    amplitude = udfs.XF_MEAN_STRESS(100, 300, "walker", found["exponent"])
    assert life == pytest.approx(10 ** found["log10_a_reversed"] * amplitude ** found["slope"])


def test_amplitudes_given_as_maxima_are_pointed_out():
    amplitude = STRESS / (1 - RATIO) ** 0.6 * (1 - RATIO) / 2
    assert "stresses are maxima" in sn_walker(amplitude, RATIO, LIVES).rows()["note"]


@pytest.mark.parametrize(
    ("stress", "ratio", "reason"),
    [
        (STRESS, [0.1] * 16, "one stress ratio"),
        (STRESS, [10] + [0.1] * 15, "value 1 of ratio is 10"),
        (np.repeat([300, 400], 8), RATIO, "cannot be told apart"),
    ],
)
def test_walker_fits_that_are_refused(stress, ratio, reason):
    with pytest.raises(Refusal, match=reason):
        sn_walker(stress, ratio, LIVES)
