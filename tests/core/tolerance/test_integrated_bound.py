import numpy as np
import pytest
from scipy import integrate, optimize, special, stats

from xlfatigue import udfs
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.likelihood import NORMAL, SMALLEST_EXTREME, fit_location_scale
from xlfatigue.core.tolerance.integrated_bound import MAX_RUNOUTS, QuantilePosterior
from xlfatigue.core.tolerance.sample import Sample

LAWS = {"lognormal": stats.norm, "weibull": stats.gumbel_l}


@pytest.mark.parametrize("n", [2, 3, 10, 400])
@pytest.mark.parametrize(("reliability", "confidence"), [(0.5, 0.9), (0.999999, 0.999)])
def test_complete_normal_samples_give_the_noncentral_t(n, reliability, confidence):
    y = np.random.default_rng(n).normal(size=n)
    k = stats.nct.ppf(confidence, n - 1, special.ndtri(reliability) * n**0.5) / n**0.5
    ours = QuantilePosterior(y, np.zeros(n, bool), NORMAL).lower(reliability, confidence)
    assert ours == pytest.approx(y.mean() - k * y.std(ddof=1), rel=1e-7)


def brute_confidence(law, y, runout, limit, reliability):
    """The documented integral, by Simpson's rule on each side of the limit, with scipy's laws."""
    location, scale = optimize.minimize(
        lambda p: -law.logpdf(y[~runout], *p).sum() - law.logsf(y[runout], *p).sum(),
        [y.mean(), y.std()],
        method="Nelder-Mead",
        options={"xatol": 1e-10, "fatol": 1e-14},
    ).x
    last, stop = y[~runout].max(), y.max()
    due = 1 - (law.sf(stop, location, scale) / law.sf(last, location, scale)) ** runout.sum()
    sigma = scale * np.exp(np.linspace(-3, 6, 241))[:, None]
    areas = []
    for side in (1, -1):
        # u is the distance of the quantile from the limit, in sigmas.
        u = side * np.r_[np.linspace(0, 4, 400, endpoint=False), np.linspace(4, 40, 721)]
        centre = limit + sigma * (u - law.isf(reliability))
        z = np.clip((y[:, None, None] - centre) / sigma, -1e3, 30)
        log_density = law.logpdf(z[~runout]) - np.log(sigma)
        hazard = law.logpdf(z[-1]) - np.log(sigma) - law.logsf(z[-1])
        total = log_density.sum(0) + law.logsf(z[runout]).sum(0) + due * hazard
        areas.append(integrate.simpson(np.exp(total) * sigma, x=side * u).sum())
    return areas[0] / sum(areas)


@pytest.mark.parametrize("distribution", list(LAWS))
def test_bounds_against_brute_force(distribution, evidence):
    found = []
    for stop, stopped in [(310e3, 0), (310e3, 3), (320e3, 2), (500e3, 4)]:
        lives = np.array([120e3, 150e3, 185e3, 230e3, 310e3, *[stop] * stopped])
        runout = np.arange(lives.size) >= 5
        life = udfs.XF_SAFE_LIFE(lives, 0.9, 0.95, runout, distribution)
        found.append(brute_confidence(LAWS[distribution], np.log(lives), runout, np.log(life), 0.9))
    reference = f"confidence of the {distribution} bound, by plain double integration"
    evidence.agrees("XF_SAFE_LIFE", reference, found, [0.95] * 4, atol=1e-7)


def test_a_run_out_far_below_changes_nothing():
    y = np.log([120e3, 150e3, 185e3, 230e3, 310e3, 260e3, 200e3, 140e3, 170e3, 1e-30])
    early = np.arange(10) == 9
    for family in (NORMAL, SMALLEST_EXTREME):
        without = QuantilePosterior(y[:9], early[:9], family).lower(0.9, 0.95)
        assert QuantilePosterior(y, early, family).lower(0.9, 0.95) == pytest.approx(
            without, rel=1e-9
        )


def test_the_maximum_is_found_beside_a_wild_run_out():
    y = np.array([0.0, 1e-6, 2e-6, 5.0])
    runout = y > 1
    fit = fit_location_scale(y, runout, SMALLEST_EXTREME)
    z = (y - fit.location) / fit.sigma
    assert np.exp(z).sum() == pytest.approx(3, rel=1e-12)
    assert z @ np.exp(z) - z[:3].sum() == pytest.approx(3, rel=1e-12)


def test_limits_are_refused():
    y = np.linspace(0, 1, MAX_RUNOUTS + 5)
    with pytest.raises(Refusal, match="different run-outs"):
        QuantilePosterior(y, y > y[2], NORMAL).lower(0.9, 0.95)
    with pytest.raises(Refusal, match=r"to 0\.999999"):
        QuantilePosterior(y, y > 2, NORMAL).lower(0.9, 1 - 1e-9)


def sobol_lives(distribution, columns, seed):
    """Log lives from scrambled Sobol points, which measure a share with less noise than chance."""
    return LAWS[distribution].ppf(stats.qmc.Sobol(columns, bits=52, rng=seed).random(4096))


def count_covered(distribution, draws, stops, reliabilities):
    """Safe bounds at each reliability, the samples that gave bounds, and those refused."""
    truths = np.exp(LAWS[distribution].isf(reliabilities) / 20)
    covered, refused = np.zeros(len(reliabilities)), 0
    for y, stop in zip(draws, np.broadcast_to(stops, draws.shape), strict=True):
        try:
            sample = Sample(np.exp(np.minimum(y, stop) / 20), distribution, y > stop)
            covered += [sample.limit(share, 0.95).value for share in reliabilities] <= truths
        except Refusal:
            refused += 1
    return covered, len(draws) - refused, refused


@pytest.mark.slow
@pytest.mark.parametrize("distribution", list(LAWS))
@pytest.mark.parametrize("n", [6, 12, 30])
@pytest.mark.parametrize(
    ("stopped", "plan"),
    [(0, ""), (0.25, ""), (0.5, ""), (0.5, ", stopped at a failure"), (0.5, ", stopped at random")],
)
def test_coverage(distribution, n, stopped, plan, evidence):
    reliabilities = [0.5, 0.9, 0.999]
    if "random" in plan:
        draws, stops = np.hsplit(sobol_lives(distribution, 2 * n, n), 2)
    else:
        draws = np.sort(sobol_lives(distribution, n, n))
        stops = draws[:, [n // 2 - 1]] if plan else LAWS[distribution].isf(stopped)
    covered, trials, refused = count_covered(distribution, draws, stops, reliabilities)
    for share, count in zip(reliabilities, covered, strict=True):
        # The two limits on a bound for the median that docs/methods/tolerance.md states.
        low = 0.93 if share == 0.5 and "random" in plan else 0.94
        high = 1 if share == stopped and n == 6 and not plan else 0.985
        bound = f"XF_SAFE_LIFE, {distribution}{plan}, reliability {share}"
        evidence.covers(bound, n, stopped, count, trials, refused=refused, low=low, high=high)
