import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import integrate, optimize, special, stats

from tests.support.ling import CYCLES, SERIES, STRENGTHS
from tests.support.spills import by_heading, by_label
from xlfatigue import udfs
from xlfatigue.core.errors import NotAvailable, Refusal
from xlfatigue.core.residual import (
    ResidualCurve,
    fit_residual,
    residual_curve,
    residual_series,
    residual_strength,
)
from xlfatigue.core.sample.distributions import Weibull, quantile
from xlfatigue.core.sample.fits import fit_weibull

# The first row of the paper's Table 2: the lives at each stress, and the strengths by cycles.
VIRGIN = Weibull(33.67, 107.12)
PRINTED_FITS = {
    26.79: (
        Weibull(1.226, 37.46e4),
        {0: VIRGIN, 15e4: Weibull(2.543, 70.20), 22e4: Weibull(6.292, 40.44)},
    ),
    31.25: (
        Weibull(3.615, 19.99e4),
        {0: VIRGIN, 8e4: Weibull(1.705, 50.7), 11e4: Weibull(1.746, 39.57)},
    ),
}


def papers_curve(stress, failed):
    lives, series = PRINTED_FITS[stress]
    strengths = [quantile(each, 1 - failed) for each in series.values()]
    life = quantile(lives, 1 - failed)
    return by_label(udfs.XF_RESIDUAL_CURVE(stress, life, list(series), strengths))


@pytest.mark.parametrize(
    ("equation", "stress", "failed", "beta", "life"),
    [
        (9, 26.79, 0.9, "3.59e-6", "73.9627e4"),
        (10, 26.79, 0.5, "10.47e-6", "27.7801e4"),
        (11, 26.79, 0.1, "3.3737e-6", "5.9759e4"),
        (12, 31.25, 0.9, "1.17e-5", "25.1733e4"),
        (13, 31.25, 0.5, "1.045e-5", "18.0626e4"),
        (14, 31.25, 0.1, "1.7142e-5", "10.7265e4"),
    ],
)
def test_lings_equations(evidence, equation, stress, failed, beta, life):
    curve, figure = papers_curve(stress, failed), f"Equation ({equation})"
    why = "From Table 2's rounded fits."
    evidence.printed("Ling", f"{figure}, life", curve["life"], life, rtol=2e-4, why=why)
    if equation == 12:
        why = "The least squares that gives the other five values of beta does not give this one."
        evidence.misprinted("Ling", f"{figure}, beta", curve["beta"], beta, why)
    else:
        evidence.printed("Ling", f"{figure}, beta", curve["beta"], beta, rtol=2e-3, why=why)
    if equation == 9:
        why = "Two digits are swapped: the text and equations (10) and (11) have 26.79."
        evidence.misprinted("Ling", f"{figure}, stress", curve["stress"], "26.97", why)


def test_the_note_says_when_the_curve_misses_the_virgin_strength():
    assert papers_curve(26.79, 0.5)["note"] == "none"
    note = papers_curve(26.79, 0.1)["note"]
    assert "starts at 29.6" in note
    assert "against 100.2, so it understates" in note
    assert "2 points lie past the life" in note
    assert papers_curve(26.79, 0.1)["finding_points_past_life.points"] == 2
    high = residual_curve(10, 100, [0, 50], [40, 39]).findings["misses_virgin_strength"]
    assert "overstates" in high
    assert high.figures["ratio"] > 1.1
    assert set(residual_curve(10, 100, [50], [20]).findings) == {"no_virgin_strength"}


def test_strength_agrees_with_integrating_the_crack(evidence):
    ours, theirs = [], []
    cycles = np.array([277801.0, 200e3, 100e3, 0])
    for exponent in (1.523, 2, 2 + 1e-12, 3.11):
        # Equations (1) and (3), with the crack's length counted in critical lengths.
        crack = integrate.solve_ivp(
            lambda _, a, n=exponent: 1.047e-5 * a ** (n / 2),
            cycles[[0, -1]],
            [1.0],
            "DOP853",
            cycles,
            rtol=1e-13,
            atol=0,
        )
        theirs.append(26.79 / np.sqrt(crack.y[0]))
        table = list(ResidualCurve(26.79, 277801, 1.047e-5, exponent).rows().items())
        ours.append(np.ravel(udfs.XF_RESIDUAL_STRENGTH(table, cycles)))
    reference = "Numerical integration of Paris' law, exponents 1.5 to 3.1"
    evidence.agrees("XF_RESIDUAL_STRENGTH", reference, ours, theirs, rtol=1e-10)


def test_curve_agrees_with_numpys_least_squares(evidence):
    fit = by_label(udfs.XF_RESIDUAL_CURVE(26.79, 277802, CYCLES, STRENGTHS))
    x, y = 277802 - CYCLES, 2 * np.log(STRENGTHS / 26.79)
    (beta,), (squares,), *_ = np.linalg.lstsq(x[:, None], y, rcond=None)
    theirs = [beta, np.sqrt(squares / (x.size - 1) / (x @ x))]
    reference = "numpy's least squares on Ling's 29 strengths"
    evidence.agrees(
        "XF_RESIDUAL_CURVE", reference, [fit["beta"], fit["beta_se"]], theirs, rtol=1e-12
    )


def test_fit_and_series_agree_with_the_same_steps_in_scipy(evidence):
    def fitted(values):
        location, spread = stats.gumbel_l.fit(np.log(values))
        return 1 / spread, np.exp(location), np.exp(stats.gumbel_l.isf(0.3, location, spread))

    expected = np.array([fitted(SERIES[number]) for number in (1, 3, 4)])
    series = by_heading(udfs.XF_RESIDUAL_SERIES(CYCLES, STRENGTHS, 0.3))
    assert (series["cycles"].tolist(), series["n"].tolist()) == ([0, 15e4, 22e4], [8, 9, 12])
    ours = np.column_stack([series["shape"], series["scale"], series["strength"]])
    reference = "scipy's maximum-likelihood fits of Ling's series"
    evidence.agrees("XF_RESIDUAL_SERIES", reference, ours, expected, rtol=1e-9)

    life = fitted(SERIES[2])[2]
    x, y = life - series["cycles"], 2 * np.log(expected[:, 2] / 26.79)
    fit = by_label(udfs.XF_RESIDUAL_FIT(26.79, SERIES[2], CYCLES, STRENGTHS, 0.3))
    ours, theirs = [fit["life"], fit["beta"]], [life, x @ y / (x @ x)]
    evidence.agrees("XF_RESIDUAL_FIT", f"{reference}, then least squares", ours, theirs, rtol=1e-9)


def lawless_bound(values, reliability, confidence):
    """The conditional bound on a Weibull percentile: Lawless's one integral, by quadrature."""
    location, spread = stats.gumbel_l.fit(np.log(values))
    a, n, w = (np.log(values) - location) / spread, len(values), np.log(-np.log(reliability))

    def chance(t):
        def term(z):
            total = np.exp(a * z).sum()
            inner = 1 if t is None else special.gammainc(n, np.exp(w + t * z) * total)
            return z ** (n - 2) * np.exp(z * a.sum()) * (total / n) ** -n * inner

        return integrate.quad(term, 0, 8, epsabs=0, epsrel=1e-10)[0]

    whole = chance(None)
    return np.exp(
        location - spread * optimize.brentq(lambda t: chance(t) / whole - confidence, -3, 30)
    )


def test_a_confidence_takes_the_curve_through_lower_bounds(evidence):
    life = lawless_bound(SERIES[2], 0.5, 0.9)
    points = np.array([lawless_bound(SERIES[number], 0.5, 0.9) for number in (1, 3, 4)])
    x, y = life - np.array([0, 15e4, 22e4]), 2 * np.log(points / 26.79)
    table = udfs.XF_RESIDUAL_FIT(26.79, SERIES[2], CYCLES, STRENGTHS, 0.5, None, None, None, 0.9)
    fit = by_label(table)
    ours = [fit["life"], fit["beta"], fit["virgin_strength"]]
    reference = "Lawless's conditional Weibull bounds by quadrature, then least squares"
    evidence.agrees(
        "XF_RESIDUAL_FIT", reference, ours, [life, x @ y / (x @ x), points[0]], rtol=1e-5
    )
    assert fit["confidence"] == 0.9
    assert "not for the curve" in fit["note"]


def test_a_confidence_notes_even_a_small_pass_above_a_bound():
    spread = np.linspace(0.97, 1.03, 6)
    strengths = np.outer([100, 62], spread)
    fit = fit_residual(
        30, 1e5 * spread, np.repeat([0, 4e4], 6), strengths.flat, 0.9, confidence=0.95
    )
    bounds = [lawless_bound(series, 0.9, 0.95) for series in strengths]
    excess = max(np.divide([residual_strength(fit, each) for each in (0, 4e4)], bounds)) - 1
    assert 0 < excess < 0.1
    assert f"passes {excess:.1%} above one" in fit.notes[0]


def test_bounds_too_wide_for_a_curve_are_not_blamed_on_the_units():
    tests = (30, [2e5, 3e5, 4e5], [0, 0, 0], [40, 50, 60], 0.9)
    assert fit_residual(*tests).model.beta > 0
    with pytest.raises(Refusal, match="add specimens"):
        fit_residual(*tests, confidence=0.95)


def test_the_note_says_when_the_curve_passes_above_a_point():
    # Least squares gives 2*ln(R/S)/(life - N) = 0.0250, so the curve is 18.7 at 50 cycles.
    assert "44% above the point at 50 cycles" in residual_curve(10, 100, [0, 50], [42, 13]).notes[1]


def test_table_1_leads_to_equation_10(evidence):
    fit = by_label(udfs.XF_RESIDUAL_FIT(26.79, SERIES[2], CYCLES, STRENGTHS, 0.5, "blue"))
    why = "From the raw data, so without the slip in Table 2's series 4."
    figure = "Equation (10), beta, from Table 1"
    evidence.printed("Ling", figure, fit["beta"], "10.47e-6", rtol=4e-3, why=why)


@given(st.floats(1.7, 6), st.floats(0.1, 3), st.floats(1e-3, 1e9))
def test_strength_falls_to_the_stress_and_its_points_give_the_curve_back(exponent, growth, life):
    curve = ResidualCurve(30, life, growth / life, exponent)
    cycles = np.linspace(0, life, 6)
    strengths = [residual_strength(curve, each) for each in cycles]
    assert (np.diff(strengths) < 0).all()
    assert strengths[-1] == 30
    fit = residual_curve(30, life, cycles, strengths, exponent)
    assert fit.model.beta == pytest.approx(curve.beta, rel=1e-10)


@pytest.mark.parametrize(("force", "count"), [(9.80665e6, 1e-4), (1e-250, 1e250)])
def test_units_and_row_order_only_rescale(force, count):
    lives = np.array(SERIES[2])
    base = fit_residual(26.79, lives, CYCLES, STRENGTHS, 0.5, "blue", exponent=3)
    other = fit_residual(
        26.79 * force, lives * count, CYCLES[::-1] * count, STRENGTHS[::-1] * force, 0.5, "blue",
        exponent=3,
    )  # fmt: skip
    expected = residual_strength(base, 1e5)
    assert residual_strength(other, 1e5 * count) / force == pytest.approx(expected, rel=1e-10)


@pytest.mark.parametrize("seed", range(6))
def test_a_curve_through_bounds_ignores_what_cannot_matter(seed):
    random = np.random.default_rng(seed)
    lives, cycles = 3e5 * random.weibull(6, 12), np.repeat([0, 5e4, 1e5], 8)
    strengths = np.repeat([105, 80, 60], 8) * random.weibull(20, 24)
    lives, runout = np.minimum(lives, 3.2e5), lives > 3.2e5

    def curve(lives, runout, cycles, strengths, stress=27.0):
        fit = fit_residual(stress, lives, cycles, strengths, 0.9, runout=runout, confidence=0.95)
        return np.array([fit.model.life, residual_strength(fit, 0)])

    base, at, pulled = curve(lives, runout, cycles, strengths), *map(random.permutation, (12, 24))
    reordered = curve(lives[at], runout[at], cycles[pulled], strengths[pulled])
    assert reordered == pytest.approx(base, rel=1e-9)
    rescaled = curve(lives / 1e3, runout, cycles / 1e3, strengths * 145, 27.0 * 145)
    assert rescaled == pytest.approx(base * [1e-3, 145], rel=1e-7)
    barely_run = curve(np.append(lives, 1e-3), np.append(runout, True), cycles, strengths)
    assert barely_run == pytest.approx(base, rel=1e-5)
    nudged = strengths * (1 + 1e-6 * random.normal(size=24))
    assert curve(lives + random.random(12), runout, cycles, nudged) == pytest.approx(base, rel=1e-4)


def test_runouts_among_the_lives_are_censored():
    lives = [*SERIES[2][:-1], ">1e6"]
    fit = by_label(udfs.XF_RESIDUAL_FIT(26.79, lives, CYCLES, STRENGTHS, 0.5))
    assert (fit["n"], fit["runouts"], fit["strengths"]) == (14, 1, 29)
    assert fit["life"] == quantile(fit_weibull([*SERIES[2][:-1], 1e6], 1e6), 0.5)


def test_a_fitted_table_predicts_as_the_fit_does_and_stops_at_the_life():
    fit = fit_residual(26.79, SERIES[2], CYCLES, STRENGTHS, 0.5)
    table = udfs.XF_RESIDUAL_FIT(26.79, SERIES[2], CYCLES, STRENGTHS, 0.5)
    life = fit.model.life
    early, last, late = udfs.XF_RESIDUAL_STRENGTH(table, [1e5, life * (1 + 1e-15), life + 1])
    assert (early, last) == ([residual_strength(fit, 1e5)], [26.79])
    assert late[0].startswith("#N/A")
    with pytest.raises(NotAvailable):
        residual_strength(fit, life + 1)


@pytest.mark.parametrize(
    ("routine", "arguments", "reason"),
    [
        (residual_strength, (ResidualCurve(30, 1e5, 1e-5), -1), "0 or more"),
        (residual_strength, (ResidualCurve(30, 1e5, 1.0), 0), "check beta"),
        (residual_strength, (ResidualCurve(30, 1e5, 1e-4, 1), 0), "no finite strength"),
        (residual_strength, (VIRGIN, 0), "must be a residual-strength curve"),
        (ResidualCurve, (30, 1e5, -1e-5), "beta is -1e-05"),
        (residual_curve, (30, 1e5, [0, 5e4], [20, 25]), "beta is not above 0"),
        (residual_curve, (30, 1e5, [1e5], [30]), "at the life itself"),
        (residual_curve, (30, 1e5, [-1, 5], [90, 80]), "cycles is -1"),
        (residual_curve, (30, 1e5, [0, 5], [90]), "same number"),
        (residual_curve, (30, 1e5, [0], [1e200], 4), "check their units"),
        (residual_series, ([0, 0, 50], [90, 95, 70], 0.5), "at 50 cycles are a single value"),
        (residual_series, ([0, 0], [90, 90], 0.5, "blue"), "in the strengths at 0 cycles"),
        (residual_series, (np.arange(101), np.ones(101), 0.5), "100 series at most"),
        (
            fit_residual,
            (26.79, [1, 2], CYCLES, STRENGTHS, 0.1, "mle", None, 2, 0.9),
            "survives, 0.9",
        ),
        (fit_residual, (26.79, [1, 2, 3], CYCLES, STRENGTHS, 0.5, "blue", 3), "in the lives.*mle"),
    ],
)
def test_refusals(routine, arguments, reason):
    with pytest.raises(Refusal, match=reason):
        routine(*arguments)
