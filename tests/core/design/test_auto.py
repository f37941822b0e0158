"""Model `auto` on real and awkward tests. `test_wrong_models` simulates its coverage."""

import numpy as np
import pytest
from scipy import special, stats

from tests.support.sn import column, published, simulated
from tests.support.wrong_models import Design, Truth
from xlfatigue import udfs
from xlfatigue.core.design.auto.bound import AutoBound
from xlfatigue.core.design.auto.curves import FreeCurves, Percentile
from xlfatigue.core.design.auto.laws import LOGNORMAL, WEIBULL
from xlfatigue.core.design.life import design_curve, sn_design
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.importance_sampling import find_mode, importance_sample
from xlfatigue.core.sn.data import Specimens

DESIGN = Design(500, 700, 5, -8, 0.18)
AWKWARD = {
    "five tests": ([300, 330, 360, 400, 450], [9e5, 7e5, 2e5, 1.1e5, 3e4], None),
    "two stresses": ([300] * 3 + [400] * 3, [9e5, 7e5, 15e5, 1.1e5, 6e4, 9e4], None),
    "two stresses with failures": (
        [327] * 3 + [400] * 3 + [489] * 3,
        [5e6, 5e6, 5e6, 635380, 993896, 242128, 72151, 51004, 93538],
        5e6,
    ),
    "a knee": Truth(knee="endless").draw(DESIGN, 30, 17, np.random.default_rng(1)),
    "scatter eight times as wide": Truth(8).draw(DESIGN, 15, 16, np.random.default_rng(1)),
}


@pytest.mark.slow
def test_the_integral_agrees_with_plain_sampling_of_the_same_prior(evidence):
    """Shapes come from their priors, and the line and sigma from their conjugate distribution."""
    stress, cycles, _ = simulated("basquin", 3, per_level=3)
    rng, draws, y = np.random.default_rng(1), 60_000, np.log(cycles)
    t = np.log(stress / 470) / np.log(650 / 470)
    fall = -np.polyfit(t, y, 1)[0]
    priors = [[0.17 * fall], [0.7], [np.log(2)], [0]], [[0.25 * fall], [1.6], [0.8], [1.5]]
    sag, log_ratio, log_k, v = rng.normal(*priors, (4, draws))[..., None]

    def shapes(t):
        k, grid = np.exp(log_k), np.linspace(0, 1, 41)
        dip = [(np.exp(-k * at) - np.exp(-k)) / (1 - np.exp(-k)) - 1 + at for at in (t, grid)]
        widening = log_ratio * (np.exp(-v * t) - np.exp(-v)) / (1 - np.exp(-v))
        return -sag * dip[0] / dip[1].min(axis=1, keepdims=True), np.exp(widening)

    bend, spread = shapes(t)
    terms = np.column_stack([np.ones(15), t]) / spread[..., None]
    q, r = np.linalg.qr(terms)
    scaled = (y - bend) / spread
    along = np.einsum("dij,di->dj", q, scaled)
    squares, freedom = (scaled**2).sum(axis=1) - (along**2).sum(axis=1), 15 - 2 - 0.6
    sigma = np.sqrt(squares / rng.chisquare(freedom, draws))[:, None]
    line = np.linalg.solve(r, (along + sigma * rng.normal(size=(draws, 2)))[..., None])[..., 0]
    log_weights = 0.6 * np.log(shapes(0.5)[1][:, 0]) - np.log(spread).sum(axis=1)
    log_weights -= np.log(np.abs(np.linalg.det(r))) + freedom / 2 * np.log(squares)

    at = np.array([0, 0.5, 1])
    bend, spread = shapes(at)
    spread[:, 2] = np.maximum(spread[:, 2], shapes(0.65)[1][:, 0])
    lives = line[:, :1] + line[:, 1:] * at + bend - stats.norm.ppf(0.9) * sigma * spread
    order, weights = lives.argsort(axis=0), special.softmax(log_weights)
    theirs = [
        np.interp(0.1, weights[o].cumsum(), each[o])
        for o, each in zip(order.T, lives.T, strict=True)
    ]
    places = (470 * (650 / 470) ** at).tolist()
    evidence.agrees(
        "XF_SN_DESIGN",
        "auto, complete: 60,000 plain draws from its prior, not levelled where they rise",
        udfs.XF_SN_DESIGN(column(stress), column(cycles), [places], 0.9, 0.9, None, "auto"),
        [np.exp(theirs)],
        rtol=0.04,
    )


@pytest.mark.parametrize("t", [0.0, 0.1, 0.3])
@pytest.mark.parametrize("law", [LOGNORMAL, WEIBULL])
def test_a_percentile_at_a_knee_has_that_share_under_it(t, law):
    curves = FreeCurves(*np.array([[14, -4, 0, 1, np.log(0.4), 0, 1, 0.2, 0.1, 0.05]]).T)
    e, u = np.random.default_rng(1).normal(size=(2, 400_000))
    if law is WEIBULL:
        e = (stats.gumbel_l.ppf(stats.norm.cdf(e)) - stats.gumbel_l.mean()) / stats.gumbel_l.std()
    lives = np.maximum(14 - 4 * t + 0.4 * e, 17 + (0.2 + 0.1 * u - t) / 0.05)
    assert Percentile(curves, 17, 0.2, law).at(t)[0] == pytest.approx(
        min(np.quantile(lives, 0.2), 17 - 4 * (t - 0.2 + 0.1 * stats.norm.ppf(0.8))), abs=0.02
    )


def test_the_sampler_finds_a_narrow_distant_density_and_its_mass():
    density = stats.multivariate_normal([30, -20], [[1e-2, 9e-3], [9e-3, 1e-2]]).logpdf
    found = importance_sample(
        density, *find_mode(density, np.zeros(2), np.ones(2)), 2_000, has_ridges=True
    )
    assert found.weights @ found.points == pytest.approx([30, -20], abs=2e-3)
    assert found.log_mass == pytest.approx(0, abs=5e-3)


@pytest.mark.parametrize("name", AWKWARD)
def test_the_bound_is_finite_and_falls_with_stress_reliability_and_confidence(name):
    design = design_curve(*AWKWARD[name], "auto")
    stresses = np.geomspace(150, 1000, 25)
    base, surer, rarer = (
        np.array([design.bound(at, *asked).value for at in stresses])
        for asked in [(0.9, 0.9), (0.9, 0.95), (0.999, 0.9)]
    )
    assert np.isfinite(base).all()
    assert (np.diff([base, surer, rarer]) <= 0).all()
    assert (np.maximum(surer, rarer) < base).all()


def test_units_and_order_change_nothing():
    stress, cycles, runout = AWKWARD["a knee"]
    base = sn_design(stress, cycles, 520, 0.99, 0.95, runout, "auto").value
    other = sn_design(
        7e6 * stress[::-1], cycles[::-1] / 1e3, 364e7, 0.99, 0.95, runout[::-1], "auto"
    )
    assert other.value * 1e3 == pytest.approx(base, rel=1e-5)


@pytest.mark.slow
def test_a_limit_is_believed_only_as_long_as_the_run_outs_and_under_no_higher_load(shared):
    design = design_curve(*published(shared, "woehler452"), "auto")
    assert 260 < design.strength(1e7, 0.99, 0.95).value < 280  # 1 of 24 failed at 279.5
    assert design.strength(1e9, 0.99, 0.95).value < 230
    under = design.bound(260, 0.99, 0.95).value
    assert design.blocks([260, 370], [1, 1e-6], 0.99, 0.95).value < under / 10


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["laminate", "superalloy", "woehler452", "woehler_a", "woehler_b", "woehler_c"]
)
def test_measured_lives_respect_the_bound_and_more_points_hardly_move_it(shared, name):
    stress, cycles, runout = published(shared, name)
    tests = Specimens.of(stress, cycles, runout)
    bound, finer = AutoBound(tests), AutoBound(tests, 10_000)
    levels, level = np.unique(np.log(stress), return_inverse=True)
    lives = np.array([bound(at, 0.9, 0.95) for at in levels])
    assert np.mean(np.log(cycles) < lives[level]) < 0.1
    assert lives == pytest.approx([finer(at, 0.9, 0.95) for at in levels], abs=0.08)


@pytest.mark.parametrize(
    ("stress", "cycles", "reason"),
    [
        ([1, 2, 3, 4], [9e5, 2e5, 3e4, 2e4], "needs 5 failures.*with basquin"),
        ([1, 2, 4, 4, 8], [64e4, 16e4, 4e4, 4e4, 1e4], "no scatter"),
        ([2] * 5, [64e4, 16e4, 4e4, 5e4, 1e4], "all at one stress"),
    ],
)
def test_too_little_is_refused(stress, cycles, reason):
    with pytest.raises(Refusal, match=reason):
        design_curve(stress, cycles, None, "auto")
