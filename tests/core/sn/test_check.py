"""XF_SN_CHECK, and the verdict that every fit's note carries."""

import re
from contextlib import suppress

import numpy as np
import pytest
from scipy import stats

from tests.support.sn import HARDENING, column, published, sheet_fit, simulated
from xlfatigue import udfs
from xlfatigue.core import sn, sn_design
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sn.models import MODELS

DESIGNS = {
    "4 levels of 3": np.repeat(np.linspace(-1, 1, 4), 3),
    "12 levels": np.linspace(-1, 1, 12),
    "uneven levels": np.repeat([-1, -0.4, 0.3, 1], [7, 5, 3, 3]),
    "5 levels of 6": np.repeat(np.linspace(-1, 1, 5), 6),
}


def series(u, trials, stop=np.inf, *, bend=0.0, widening=1.0, knee=-np.inf):
    """ln N is 13 at u = 0, and the limit scatters by 6% about the stress at u = `knee`."""
    e, v = np.random.default_rng(12).standard_normal((2, trials, u.size))
    lives = 13 - 1.5 * u + bend * u**2 + 0.5 * widening ** ((1 - u) / 2) * e
    for y in np.where(u < knee + 0.3 * v, np.inf, lives):
        yield 400 * np.exp(u / 5), np.exp(np.minimum(y, stop)), y > stop


def test_linearity_over_nominal_levels_is_e739s(evidence, shared):
    level, strain, life = np.loadtxt(shared / "e739_example1.csv", delimiter=",", skiprows=1).T
    found = dict(udfs.XF_SN_CHECK(column(strain), column(life), None, column(level)))
    ours = stats.f.isf(found["linearity_p"], 2, 5)
    evidence.agrees("XF_SN_CHECK", "ASTM E739 example 1, F", ours, 3.62, atol=0.005)
    assert sn.sn_check(strain, life).linearity_p is None
    with pytest.raises(Refusal, match="differ too much to be one level"):
        sn.sn_check(strain, life, None, list("ABCABCABC"))


def test_a_bend_in_complete_tests_has_the_exact_t_test(evidence):
    stress, cycles, _ = simulated("stromeyer", 2)
    terms, covariance = np.polyfit(np.log(stress / 500), np.log(cycles), 2, cov=True)
    exact = 2 * stats.t.sf(abs(terms[0]) / covariance[0, 0] ** 0.5, 27)
    ours = sn.sn_check(stress, cycles).curvature_p
    evidence.agrees("XF_SN_CHECK", "The t test of numpy's parabola", ours, exact, rtol=1e-3)


@pytest.mark.parametrize("name", ["laminate", "superalloy"])
def test_the_textbook_bends_are_found_despite_run_outs(shared, name):
    tests = published(shared, name)
    found = sn.sn_check(*tests)
    assert (found.contradicted, found.use) == (True, "quadratic+changing")
    assert "bend" in found.note
    assert "widen" in found.note
    assert sheet_fit(*tests)["finding_contradicted"] == found.findings["contradicted"]
    assert found.findings["do_not_rely"].figures == {"use": found.use}
    assert "rely" not in sheet_fit(*tests, found.use)["note"]
    assert "bend" not in sheet_fit(*tests, "quadratic")["note"]
    assert "+weibull" in sheet_fit(*tests, "basquin+weibull")["note"].split("try")[1]


@pytest.mark.parametrize("model", ["stromeyer", "threshold"])
def test_one_limit_for_all_is_cautioned_near_run_outs(model):
    stopped = sheet_fit(*simulated(model, 1, stopped=0.15), model, HARDENING)
    assert "overstate life near the run-outs (stress 470 and under)" in stopped["note"]
    assert "run-outs" not in sheet_fit(*simulated(model, 1), model, HARDENING)["note"]


def test_tied_longest_lives_that_count_as_failures_are_pointed_out():
    stress = column([400, 400, 350, 350, 300, 300, 260, 260, 240])
    kilocycles = column([52, 81, 140, 230, 480, 900, 2000, 2000, 2000])
    for function in (udfs.XF_SN_FIT, udfs.XF_SN_CHECK):
        for stop, noted in ((2e6, True), (None, True), (2000, False)):
            note = dict(function(stress, kilocycles, stop))["note"]
            assert ("3 tests share the longest life, 2000," in note) == noted


@pytest.mark.parametrize(
    ("stress", "cycles", "note"),
    [
        ([3, 4, 5, 5], [900, 200, 90, 70], "takes 5 failures"),
        ([1, 2, 4, 8, 16], [256, 64, 16, 4, 1], "exactly on a line"),
        ([3, 3, 3, 5, 5, 5], [900, 700, 500, 90, 70, 120], "cannot show a bend"),
    ],
)
def test_what_the_tests_cannot_show_is_said(stress, cycles, note):
    found = sn.sn_check(stress, cycles)
    assert (found.curvature_p, found.limit_p, found.contradicted) == (None, None, False)
    assert note in found.note


@pytest.mark.slow
@pytest.mark.parametrize("stop", [np.inf, 14.0])
@pytest.mark.parametrize("design", DESIGNS)
def test_false_alarms_are_near_one_in_twenty(design, stop):
    found = [sn.sn_check(*tests) for tests in series(DESIGNS[design], 800, stop)]
    for row in ("curvature_p", "scatter_p", "limit_p", "linearity_p"):
        values = [p for each in found if (p := getattr(each, row)) is not None]
        if len(values) > 400:
            assert 0.02 <= np.mean(np.less(values, 0.05)) <= 0.075, row
    assert 0.02 <= np.mean([each.contradicted for each in found]) <= 0.07


@pytest.mark.slow
@pytest.mark.parametrize(
    ("truth", "row", "least"),
    [
        ({"widening": 2}, "scatter_p", 0.4),
        ({"widening": 3}, "scatter_p", 0.75),
        ({"bend": 0.7, "stop": 15.3}, "curvature_p", 0.65),
        ({"knee": -0.8, "stop": 15.5}, "limit_p", 0.85),
    ],
)
def test_departures_are_found_and_the_fit_says_the_same(truth, row, least):
    values = []
    for tests in series(DESIGNS["5 levels of 6"], 50, **truth):
        found = sn.sn_check(*tests)
        values.append(getattr(found, row))
        assert ("Do not rely on basquin" in " ".join(sn.sn_fit(*tests).notes)) == found.contradicted
    assert np.mean(np.less(values, 0.05)) >= least


def advice(tests, model):
    try:
        return " ".join(sn.sn_fit(*tests, model, HARDENING).notes)
    except Refusal as refusal:
        return str(refusal)


@pytest.mark.slow
@pytest.mark.parametrize("levels", [(2, 2), (4, 1), (2, 4), (3, 3), (5, 3)])
def test_no_note_or_refusal_points_to_what_then_refuses(levels):
    u, followed = np.repeat(np.linspace(-1, 1, levels[0]), levels[1]), 0
    for truth in ({}, {"bend": 1.2}, {"widening": 4}, {"knee": -0.8}):
        for tests in series(u, 2, 15.5, **truth):
            said = {model: advice(tests, model) for model in MODELS}
            with suppress(Refusal):
                said["basquin"] += sn.sn_check(*tests).note
            words = " ".join(said.values())
            for named in set(re.findall(r"(?:use|try) ([a-z_+]+)", words)) & set(MODELS):
                followed += bool(sn.sn_fit(*tests, named, HARDENING))
            if "model auto" in words:
                followed += bool(sn_design(*tests[:2], 400, 0.9, 0.9, tests[2], "auto"))
    assert followed
