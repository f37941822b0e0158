"""What must hold for every curve that is fitted or bounded."""

import numpy as np
import pandas as pd
import pytest

from tests.support.sn import HARDENING, TRUE_CURVES, column, simulated
from xlfatigue import udfs
from xlfatigue.core import sn
from xlfatigue.core.design.life import design_curve
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sn.advice import LineInstead

MODELS = [*TRUE_CURVES, "grouped"]


def series(model):
    return simulated(model if model in TRUE_CURVES else "basquin", 4, stopped=0.1)


def lives(model, stress, cycles, runout, unit=1.0):
    """Fitted and design lives."""
    at = unit * np.array([480, 600])
    curve = sn.sn_fit(stress, cycles, runout, model, HARDENING).model
    found = [curve.life(each, 0.9) for each in at]
    if model != "grouped":
        design = design_curve(stress, cycles, runout, model, HARDENING)
        found += [design.bound(each, 0.9, 0.95).value for each in at]
    return np.array(found)


@pytest.mark.parametrize("model", MODELS)
def test_units_row_order_and_a_run_out_far_below_change_nothing(model):
    stress, cycles, runout = series(model)
    expected = lives(model, stress, cycles, runout)
    order = np.random.default_rng(0).permutation(stress.size)
    converted = lives(model, 1e6 * stress[order], cycles[order] / 1e3, runout[order], unit=1e6)
    assert 1e3 * converted == pytest.approx(expected, rel=1e-6)
    extended = lives(model, [*stress, 50], [*cycles, 1e7], [*runout, True])
    assert extended == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize("model", MODELS)
def test_the_spilled_table_predicts_as_the_fit_does(model):
    tests = series(model)
    table = udfs.XF_SN_FIT(*map(column, tests), model, HARDENING)
    expected = sn.sn_fit(*map(pd.Series, tests), model, HARDENING).model.life(520, 0.99)
    assert udfs.XF_SN_LIFE(table, 520, 0.99) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize("model", TRUE_CURVES)
def test_many_tests_give_back_the_true_curve(model):
    fit = sn.sn_fit(*simulated(model, 1, per_level=100, stopped=0.05), model, HARDENING)
    for stress in (480, 550, 640):
        assert fit.model.life(stress, 0.9) == pytest.approx(
            TRUE_CURVES[model].life(stress, 0.9), 0.15
        )


@pytest.mark.parametrize("model", MODELS)
def test_tests_that_fix_no_curve_are_refused(model):
    stress, cycles, _ = series(model)
    for reason, tests in {
        "every test is a run-out": (stress, cycles, np.ones(30)),
        "all at one stress": (stress, cycles, stress < 650),
        "does not fall as stress rises": (stress[::-1], cycles, None),
        "stress and cycles may be swapped": (cycles, stress, None),
        "lives differ over": (stress, np.where(stress == 470, 1e30, cycles), None),
        "differ over a million times": (np.where(stress == 650, 650e7, stress), cycles, None),
    }.items():
        with pytest.raises(Refusal, match=reason):
            sn.sn_fit(*tests, model, HARDENING)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"model": "threshold"}, "needs hardening"),
        ({"model": "threshold_family"}, "needs hardening"),
        ({"model": "threshold", "hardening": 13.4}, "hardening is 13.4"),
        ({"method": "slope"}, "basquin has no method slope"),
        ({"method": "transfer"}, "cannot take run-outs"),
        ({"method": "least_squares"}, "cannot take run-outs"),
        ({"model": "threshold", "hardening": 0.1, "method": "slope"}, "cannot take run-outs"),
        ({"model": "weibull"}, "not known"),
    ],
)
def test_options_that_do_not_go_together_are_refused(options, reason):
    with pytest.raises(Refusal, match=reason):
        sn.sn_fit(*series("threshold"), **options)


@pytest.mark.parametrize(
    ("stress", "cycles", "stop", "reason"),
    [
        ([300, 400], [1e6, 1e5], None, "at least 3 failures"),
        ([300, 400, 200], [1e6, 1e5, 2e6], 2e6, "scatter cannot be estimated"),
        ([300, 300.001, 300], [1e6, 1e5, 2e6], None, "stresses hardly differ"),
    ],
)
def test_a_line_with_no_finite_maximum_is_refused(stress, cycles, stop, reason):
    with pytest.raises(Refusal, match=reason):
        sn.sn_fit(stress, cycles, stop)


def test_too_many_tests_are_refused():
    with pytest.raises(Refusal, match="2,000 tests at most"):
        sn.sn_fit(*simulated("random_limit", 1, per_level=401), "random_limit")


def test_advice_to_fit_another_model_minds_the_method():
    stress = np.repeat([900.0, 700, 560, 460, 400, 360, 335], 3)
    lives = 1e9 * (stress - 320) ** -2 * np.tile([0.8, 1, 1.25], 7)
    assert sn.sn_fit(stress, lives).findings["do_not_rely"].figures["use"]
    assert "other_method" not in sn.sn_fit(stress, lives).findings
    assert "other_method" in sn.sn_fit(stress, lives, method="transfer").findings
    with pytest.raises(LineInstead, match=r"use basquin\. Leave method out too"):
        sn.sn_fit(stress[:6], lives[:6], model="stromeyer", method="mle")
