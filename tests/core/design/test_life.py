import math

import numpy as np
import pytest
from scipy import optimize, stats

from tests.support.sn import HARDENING, POWER, TRUE_CURVES, column, published, simulated
from xlfatigue import udfs
from xlfatigue.core import sn
from xlfatigue.core.design.integrated_bound import IntegratedBound
from xlfatigue.core.design.life import design_curve, sn_design
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics import importance_sampling
from xlfatigue.core.sn.data import Specimens
from xlfatigue.core.sn.models import space_around


def test_the_complete_line_has_the_noncentral_t_bound(evidence):
    stress, cycles, _ = simulated("basquin", 1, per_level=2)
    at, reliability = np.array([[400.0], [470], [560], [700]]), np.array([[0.5, 0.9, 0.999]])
    x, y = np.log(stress), np.log(cycles)
    line = np.polyfit(x, y, 1)
    error = np.sqrt(0.1 + (np.log(at) - x.mean()) ** 2 / (10 * x.var()))
    k = stats.nct.ppf(0.9, 8, stats.norm.ppf(reliability) / error) * error
    evidence.agrees(
        "XF_SN_DESIGN",
        "basquin, complete: least squares and scipy's noncentral t",
        udfs.XF_SN_DESIGN(column(stress), column(cycles), at.tolist(), reliability.tolist(), 0.9),
        np.exp(np.polyval(line, np.log(at)) - k * (y - np.polyval(line, x)).std(ddof=2)),
        rtol=1e-9,
    )


def test_a_certain_run_out_leaves_the_bound_exact():
    stress, cycles, runout = simulated("basquin", 1, per_level=2)
    bound = sn_design([*stress, 100], [*cycles, 1e7], 500, 0.9, 0.95, [*runout, True])
    assert bound.value == sn_design(stress, cycles, 500, 0.9, 0.95).value
    assert (bound.method, bound.n, bound.runouts) == ("exact", 11, 1)


def test_integration_reproduces_the_exact_bound(evidence):
    stress, cycles, _ = simulated("basquin", 2, per_level=3)
    tests, fitted = Specimens.of(stress, cycles, None), sn.sn_fit(stress, cycles).model
    integrated = IntegratedBound(tests, space_around(tests, fitted), "basquin", fitted=fitted)
    cases = [(s, r, c) for s in (470, 560, 650) for r in (0.5, 0.999) for c in (0.75, 0.9, 0.95)]
    evidence.agrees(
        "XF_SN_DESIGN",
        "the integration used with run-outs, on complete tests: the noncentral t",
        [math.exp(integrated(math.log(s), r, c)) for s, r, c in cases],
        [sn_design(stress, cycles, *case).value for case in cases],
        rtol=0.01,
    )


def test_a_threshold_bound_is_a_mixture_of_noncentral_t_bounds(evidence):
    stress, cycles, _ = simulated("threshold", 1, per_level=3)
    gaps = np.exp(np.linspace(-6, 4, 400))[:, None]
    excess = (stress / 470) ** POWER - 1 + gaps
    moved = np.log(cycles) + 2 * np.log(excess)
    sd = moved.std(axis=1, ddof=1)
    weights = (gaps / excess).std(axis=1) / sd**14

    def bound(at):
        median = moved.mean(axis=1) - 2 * np.log((at / 470) ** POWER - 1 + gaps[:, 0])

        def confidence(log_life):
            t = (median - log_life) / sd * math.sqrt(15)
            held = stats.nct.cdf(np.clip(t, 0, 50), 14, stats.norm.ppf(0.95) * math.sqrt(15))
            return np.average(held, weights=weights)

        return math.exp(optimize.brentq(lambda y: confidence(y) - 0.9, 8, 16, xtol=1e-6))

    at = [470, 550, 650]
    evidence.agrees(
        "XF_SN_DESIGN",
        "threshold, complete: noncentral t bounds summed over a grid of thresholds",
        udfs.XF_SN_DESIGN(
            column(stress), column(cycles), [at], 0.95, 0.9, 0, "threshold", HARDENING
        ),
        [[bound(each) for each in at]],
        rtol=0.01,
    )


def test_weighted_points_stand_for_a_skewed_density():
    def log_density(points):
        return stats.gamma.logpdf(points[:, 0], 3) + stats.norm.logpdf(points[:, 1], points[:, 0])

    points, weights = importance_sampling.weighted_points(
        log_density, np.array([9.0, 0]), np.ones(2), 5_000
    )
    assert weights @ points == pytest.approx([3, 3], rel=5e-3)
    assert weights @ (points[:, 0] > stats.gamma.ppf(0.95, 3)) == pytest.approx(0.05, abs=1e-3)


def test_a_density_that_cannot_be_found_is_refused():
    with pytest.raises(Refusal, match="too uncertain"):
        importance_sampling.weighted_points(
            lambda points: points[:, 0] - np.inf, np.zeros(2), np.ones(2), 500
        )


@pytest.mark.parametrize("model", TRUE_CURVES)
def test_the_bound_falls_with_stress_reliability_and_confidence(model):
    tests = simulated(model, 2, stopped=0.15)
    design = design_curve(*tests, model, HARDENING)
    base = design.bound(520, 0.9, 0.9).value
    assert base < sn.sn_fit(*tests, model, HARDENING).model.life(520, 0.9)
    for harder in [(530, 0.9, 0.9), (520, 0.99, 0.9), (520, 0.9, 0.95)]:
        assert design.bound(*harder).value < base
    assert sn_design(*tests[:2], 520, 0.9, 0.9, tests[2], model, HARDENING).value == base


def test_an_estimated_threshold_alone_gives_no_infinite_life():
    tests = simulated("threshold", 1)
    fit = sn.sn_fit(*tests, "threshold", HARDENING)
    threshold, error = fit.model.threshold, fit.standard_errors["threshold"]
    design = design_curve(*tests, "threshold", HARDENING)
    assert math.isfinite(design.bound(threshold - error, 0.9, 0.95).value)
    assert design.bound(threshold - 3 * error, 0.9, 0.95).value == math.inf


@pytest.mark.parametrize("model", ["stromeyer", "random_limit"])
def test_a_limit_that_the_tests_do_not_establish_earns_no_life(shared, model):
    stress, cycles, runout = published(shared, "superalloy")
    assert sn.sn_fit(stress, cycles, runout, model).model.life(55, 0.9) == math.inf
    bound = sn_design(stress, cycles, 55, 0.9, 0.95, runout, model)
    assert bound.value == sn_design(stress, cycles, 55, 0.9, 0.95, runout).value


@pytest.mark.parametrize(
    ("cycles", "arguments", "reason"),
    [
        ([9e5, 2e5, 3e4, 4e4], (300, 0.05, 0.95), "probability of failure"),
        ([9e5, 2e5, 3e4, 4e4], (0, 0.95, 0.95), "at_stress is 0"),
        ([9e5, 2e5, 3e4, 4e4], (300, 0.95, 0.9999, 9e5), "give 0.001 to 0.999"),
        ([9e5, 2e5, 3e4, 9e5], (300, 0.95, 0.95, 9e5), "needs 3 failures"),
        ([16e4, 4e4, 1e4, 1e4], (300, 0.95, 0.95), "no scatter"),
        ([9e5, 2e5, 3e4, 4e4], (300, 0.95, 0.95, None, "grouped"), "not known"),
    ],
)
def test_bounds_that_cannot_be_given_are_refused(cycles, arguments, reason):
    with pytest.raises(Refusal, match=reason):
        sn_design([100, 200, 400, 400], cycles, *arguments)
