"""The characteristic strength and the standards' design curves."""

import csv
from pathlib import Path

import numpy as np
import pytest
from scipy.special import ndtri

from tests.support.spills import by_label
from xlfatigue import udfs
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sample.earlier_scatter import EarlierScatter
from xlfatigue.core.sn.standards.characteristic import RULES, sn_characteristic
from xlfatigue.core.sn.standards.classes import class_at_or_below, sn_standard

STRESS = np.repeat([200.0, 160, 125, 100], 3)
SCATTER = np.tile([-0.2, 0, 0.2], 4)
LIVES = 2e6 * (110 / STRESS) ** 3 * 10**SCATTER


def test_every_rule_agrees_with_r(evidence, columns):
    # predict.lm for en1990; qt with ncp for the tolerance factors; summary.lm for the slope.
    stress, cycles, _ = columns("woehler_b")[:, :25]
    found = [by_label(udfs.XF_SN_CHARACTERISTIC(stress, cycles, -5, rule)) for rule in RULES]
    ours = [each["strength"] for each in found]
    ours += [found[0][label] for label in ("mean_strength", "log10_sd", "slope_p")]
    theirs = [223.3927026, 221.7643961, 220.9086677, 218.1805139, 217.5676613]
    theirs += [243.2376458, 0.1059220746, 0.01303836321]
    evidence.agrees("XF_SN_CHARACTERISTIC", "R, by each rule's formula", ours, theirs, rtol=1e-9)
    assert [each["rule"] for each in found] == list(RULES)


def test_the_en1990_factor_agrees_with_its_table(evidence, shared):
    table = np.genfromtxt(shared / "tables" / "en1990_d1.csv", delimiter=",", skip_header=3)
    ours = [
        sn_characteristic([100] * n, np.linspace(1e6, 2e6, n), 3, "en1990").k
        for n in table[:, 0].astype(int)
    ]
    evidence.agrees("XF_SN_CHARACTERISTIC", "EN 1990 Table D1", ours, table[:, 2], atol=0.016)


@pytest.mark.parametrize(("rule", "share"), [("en1993", 0.95), ("dnv", 0.97725)])
def test_a_tolerance_rule_holds_three_times_in_four(rule, share):
    scatter = np.random.default_rng(0).normal(0, 0.2, (100_000, STRESS.size))
    k = sn_characteristic(STRESS, LIVES, 3, rule).k
    held = scatter.mean(axis=1) - k * scatter.std(axis=1, ddof=1) <= -0.2 * ndtri(share)
    assert held.mean() == pytest.approx(0.75, abs=0.005)


def test_an_earlier_scatter_agrees_with_r(evidence):
    # The pooled SD, and each rule's k by qt, qchisq and qnorm, on 20 + 11 and on infinite freedom.
    earlier = [["log10_sd", 0.2], ["df", 20]]
    ours = [
        by_label(udfs.XF_SN_CHARACTERISTIC(STRESS, LIVES, 3, rule, None, None, scatter))["strength"]
        for scatter in (earlier, 0.2)
        for rule in RULES
    ]
    theirs = [
        85.03155693,
        83.18010728,
        80.73841853,
        78.87284819,
        78.68527056,
        84.57814507,
        82.93831644,
        79.44525781,
        81.20589072,
        78.53781065,
    ]
    evidence.agrees("XF_SN_CHARACTERISTIC", "R, with an earlier scatter", ours, theirs, rtol=1e-8)


def test_one_failure_is_enough_with_a_known_scatter(evidence, shared):
    table = np.genfromtxt(shared / "tables" / "en1990_d1.csv", delimiter=",", skip_header=1)
    ours = [
        sn_characteristic([100] * n, np.linspace(1e6, 1.5e6, n), 3, "en1990", scatter=0.2).k
        for n in table[:, 0].astype(int)
    ]
    assert table[0, 0] == 1
    evidence.agrees(
        "XF_SN_CHARACTERISTIC", "EN 1990 Table D1, V known", ours, table[:, 1], atol=0.02
    )


def test_two_failures_with_an_earlier_scatter_say_what_they_cannot_check():
    found = sn_characteristic([200, 100], [3e5, 2e6], 3, "dnv", scatter=EarlierScatter(0.2, 20))
    assert (found.df, found.slope_p) == (21, None)
    assert set(found.findings) == {"rule", "slope_untested", "earlier_scatter"}


def test_a_scatter_that_the_tests_contradict_is_refused():
    with pytest.raises(Refusal) as refused:
        sn_characteristic(STRESS, LIVES, 3, "iiw", scatter=0.1)
    assert refused.value.code == "contradicted"


@pytest.mark.parametrize("scatter", [None, 0.3, EarlierScatter(0.3, 12)])
@pytest.mark.parametrize("rule", RULES)
def test_the_strength_does_not_move_with_what_cannot_matter(rule, scatter):
    def strength(stress, lives, runout=None):
        return sn_characteristic(stress, lives, 3, rule, runout, scatter=scatter).strength

    random = np.random.default_rng(RULES.index(rule))
    lives, order = LIVES * 10 ** random.normal(0, 0.1, LIVES.size), random.permutation(LIVES.size)
    given = strength(STRESS, lives)
    assert strength(0.145 * STRESS[order], lives[order]) == pytest.approx(0.145 * given, rel=1e-12)
    assert strength([*STRESS, 20], [*lives, 1e3], [0] * LIVES.size + [1]) == given
    assert strength(STRESS, lives + random.integers(2, size=12)) == pytest.approx(given, rel=1e-5)


def test_the_class_is_at_or_below_the_strength_at_two_million_cycles():
    found = sn_characteristic(STRESS, LIVES, 3, "iiw")
    assert found.mean_strength == pytest.approx(110)
    assert found.strength == pytest.approx(110 * 10 ** (-found.k * SCATTER.std(ddof=1) / 3))
    assert (80 < found.strength < 90, found.detail_class) == (True, 80)
    earlier = sn_characteristic(STRESS, LIVES, -3, "iiw", at_cycles=2.5e5)
    assert (earlier.strength, earlier.detail_class) == (pytest.approx(2 * found.strength), 80)
    assert sn_characteristic(STRESS, LIVES, 3, "dnv").detail_class == "F"  # 79.7 MPa, just under E
    named = [class_at_or_below("en1993", each).detail_class for each in (89.999, 90, 1000)]
    assert (named, class_at_or_below("en1993", 35.9)) == ([80, 90, 160], None)


def test_run_outs_are_left_out_and_that_is_said():
    found = by_label(udfs.XF_SN_CHARACTERISTIC([*STRESS, 60], [*LIVES, ">1e7"], 3, "en1993"))
    assert found["strength"] == sn_characteristic(STRESS, LIVES, 3, "en1993").strength
    assert (found["n"], found["failures"]) == (13, 12)
    assert "Run-outs (1 here) are left out" in found["note"]


@pytest.mark.parametrize(
    ("stress", "lives", "slope", "words"),
    [
        (STRESS, LIVES, 3, "Stress ranges, by the formula of rule en1993."),
        (STRESS, LIVES, 6, "reject slope 6: their own is 3, so the line may be unsafe at longer"),
        (STRESS, LIVES, 1, "unsafe at shorter"),
        (STRESS, LIVES * 100**SCATTER, 3, "no series are mixed"),
        (STRESS, LIVES, 3.5, "have slope 3"),
        (STRESS[:3], LIVES[:3], 3, "the slope cannot be tested. Only 3 failures"),
        (STRESS / 6.895, LIVES, 3, "under the lowest"),
        (STRESS * 1e6, LIVES, 3, "far above the highest"),
        (STRESS / 1.5, LIVES * 3.4, 3, "may lie under the knee"),
    ],
)
def test_notes(stress, lives, slope, words):
    assert words in sn_characteristic(stress, lives, slope, "en1993").note


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ((STRESS, LIVES, 0.33, "iiw"), "from 1 to 50"),
        ((STRESS, LIVES, 3, "bs7608"), "use en1990, en1993"),
        ((STRESS, LIVES, 3, "iiw", 3e5), "at least 3 failures"),
        ((STRESS, LIVES, 3, "iiw", None, 2), "such as 2E6"),
        ((LIVES, STRESS, 3, "iiw"), "swapped"),
        ((STRESS, 1e12 / STRESS**3, 3, "iiw"), "exactly on a line"),
    ],
)
def test_refusals(arguments, reason):
    with pytest.raises(Refusal, match=reason):
        sn_characteristic(*arguments)


def lives(standard, name, stresses):
    curve = udfs.XF_SN_STANDARD(standard, name)
    return [udfs.XF_SN_LIFE(curve, float(stress), 0.5) for stress in stresses]


def test_design_curves_agree_with_fatpack(evidence):
    # fatpack 0.7.8: TriLinearEnduranceCurve(71), and BiLinearEnduranceCurve(90) with Nd = 1e7.
    *ours, under_cutoff = lives("en1993", 71, [200, 71, 53, 52, 29, 28])
    curve = udfs.XF_SN_STANDARD("en1993", 71)
    ours.append(udfs.XF_VAL_LIFE(curve, [150, 90, 45, 25], [20, 400, 9000, 5e5], 0.5))
    ours += lives("iiw", "FAT 90", [200, 53, 52, 20])
    theirs = [89477.75, 2e6, 4808143.63535, 5152425.03765, 95507705.2920, 741.054530125]
    theirs += [182250, 9793319.31729, 10622966.7417, 1262154620.94]
    evidence.agrees("XF_SN_STANDARD", "fatpack 0.7.8", ours, theirs, rtol=1e-10)
    assert under_cutoff == "infinite"


def test_dnv_curves_agree_with_qats(evidence):
    # qats 5.5.0: SNCurve with class D's m1, m2, loga1 and nswitch.
    ours = [lives(standard, "d", [200, 70, 40]) for standard in ("dnv_air", "dnv_cathodic")]
    theirs = [[182351.782534, 4253102.79964, 39479051.5], [72595.5521902, 2405339.9617, 39479051.5]]
    evidence.agrees("XF_SN_STANDARD", "qats 5.5.0", ours, theirs, rtol=1e-10)


def test_every_dnv_class_gives_both_lines_of_the_table(evidence, shared):
    ours, theirs = [], []
    with (shared / "tables" / "dnv_c203_2016.csv").open() as table:
        for row in csv.DictReader(table):
            high, low = np.log10(lives(f"dnv_{row['environment']}", row["curve"], [1000, 10]))
            assert high == pytest.approx(float(row["log10_a1"]) - 3 * float(row["m1"]), abs=1e-12)
            if row["m2"]:
                ours.append(low + float(row["m2"]))
                theirs.append(float(row["log10_a2"]))
    evidence.agrees("XF_SN_STANDARD", "DNVGL-RP-C203's rounded log a2", ours, theirs, atol=0.001)


def test_a_design_curve_says_what_it_is_and_takes_no_further_reliability():
    curve = udfs.XF_SN_STANDARD("en1993", 90)
    assert "Stress RANGE in MPa" in by_label(curve)["note"]
    assert udfs.XF_SN_LIFE(curve, 100, 0.95).startswith("#NUM!")


@pytest.mark.parametrize(("standard", "name"), [("en1993", 85), ("en1993", "D"), ("dnv_air", 90)])
def test_an_unknown_class_is_refused_with_the_known_ones(standard, name):
    with pytest.raises(Refusal, match=r"use (160, 140|B1, B2)"):
        sn_standard(standard, name)


@pytest.mark.parametrize("rule", RULES)
def test_the_factors_in_the_methods_page_are_those_used(rule):
    page = (Path(__file__).parents[4] / "docs/methods/standards.md").read_text(encoding="utf-8")
    row = next(line for line in page.splitlines() if line.startswith(f"| `{rule}` |"))
    used = [sn_characteristic([100] * n, np.linspace(1e6, 2e6, n), 3, rule).k for n in (5, 10, 30)]
    assert " | ".join(f"{k:.2f}" for k in used) in row
