import math
import subprocess

import numpy as np
import pandas as pd
import pytest

from tests.support.survreg import survreg
from xlfatigue import core, udfs

MILD = {"model": "strain_life", "modulus": 203_000, "sigma_f": 915, "b": -0.095, "eps_f": 0.26}
MILD |= {"c": -0.47, "cyclic_k": 1200.6, "cyclic_n": 0.2}
STRAIN = np.array([0.015, 0.01, 0.01, 0.007, 0.005, 0.005, 0.0035, 0.0025, 0.0025, 0.002])
STRESS = np.array([612, 565, 558, 520, 478, 482, 431, 388, 392, 360.0])
CYCLES = np.array([205, 625, 781, 1953, 5102, 6751, 24_003, 130_004, 95_001, 550_007.0])
MODULUS = 205_000


def typed(**changes):
    return [[label, value] for label, value in (MILD | changes).items() if value is not None]


def fitted(strain=STRAIN, stress=STRESS, cycles=CYCLES, modulus=MODULUS, *more):
    table = udfs.XF_STRAIN_FIT(list(strain), list(stress), list(cycles), modulus, *more)
    return table if isinstance(table, str) else dict(table)


def test_the_constants_against_r(need, evidence):
    columns = {"e": STRAIN, "s": STRESS, "n": CYCLES}
    script = "".join(f"{k} <- c({','.join(map(str, v))});" for k, v in columns.items()) + (
        f"p <- e - s/{MODULUS}; k <- p > 5e-4; y <- log10(2*n);"
        "a <- coef(lm(y ~ log10(s))); q <- coef(lm(y[k] ~ log10(p[k])));"
        "r <- coef(lm(log10(s[k]) ~ log10(p[k])));"
        "cat(sprintf('%.17g', c(10^(-a[1]/a[2]), 1/a[2], 10^(-q[1]/q[2]), 1/q[2], 10^r[1], r[2])))"
    )
    printed = subprocess.check_output([need("Rscript"), "--vanilla", "-e", script], text=True)
    fit = fitted()
    ours = [fit[row] for row in ("sigma_f", "b", "eps_f", "c", "cyclic_k", "cyclic_n")]
    evidence.agrees("XF_STRAIN_FIT", "R's `lm`", ours, printed.split(), rtol=1e-10)


def test_run_outs_are_censored_as_in_r(need, evidence):
    stopped, plastic = CYCLES >= 1.2e5, STRAIN - STRESS / MODULUS
    lives, used = 2 * np.minimum(CYCLES, 1.2e5), plastic > 5e-4
    samples = [(lives, stopped, np.log(STRESS))]
    samples.append((lives[used], stopped[used], np.log(plastic[used])))
    lines = survreg(need("Rscript"), "lognormal", samples)
    theirs = [[math.exp(-each.intercept / each.slope), 1 / each.slope] for each in lines]
    fit = fitted(STRAIN, STRESS, lives / 2, MODULUS, 1.2e5)
    ours = [[fit["sigma_f"], fit["b"]], [fit["eps_f"], fit["c"]]]
    evidence.agrees("XF_STRAIN_FIT", "R's `survreg`, with run-outs", ours, theirs, rtol=1e-7)
    assert fit["b_se"] == pytest.approx(lines[0].standard_errors[1] / lines[0].slope ** 2)


def test_the_printed_constants_of_sae_1137(shared, evidence):
    strain, stress, _, reversals = pd.read_csv(shared / "sae1137.csv").to_numpy().T
    fit = fitted(strain, stress, reversals / 2, 208_000)
    reference = "c and eps_f of SAE 1137, as Williams, Lee and Rilly print them"
    ours = [fit["c"], fit["eps_f"]]
    evidence.agrees("XF_STRAIN_FIT", reference, ours, [-0.6207, 1.104], rtol=0.01)
    assert "finding_even_lives" not in fit
    assert "finding_even_lives" in fitted(strain, stress, reversals, 208_000)
    assert fitted(strain, stress, reversals / 2, 208_000, None, 0)["eps_f"] < 0.6


def test_tests_on_a_curve_give_it_back():
    reversals = np.geomspace(200, 2e6, 7)
    stress = 915 * reversals**-0.095
    strain = stress / 203_000 + 0.26 * reversals**-0.47
    fit = core.strain_fit(strain, stress, reversals / 2, 203_000)
    assert (fit.model.sigma_f, fit.model.eps_f) == pytest.approx((915, 0.26))
    assert fit.model.cyclic_curve == pytest.approx(fit.model.compatible_curve)
    at = fit.model.transition
    assert 915 / 203_000 * at**-0.095 == pytest.approx(0.26 * at**-0.47)
    assert set(fit.findings) == {"units", "elastic_only"}
    assert core.strain_life(fit, strain[3]) == pytest.approx(reversals[3] / 2)


def test_life_against_another_program(evidence):
    ours = [
        udfs.XF_STRAIN_LIFE(typed(), 0.004),
        udfs.XF_STRAIN_LIFE(typed(), 0.003, "morrow", 100),
        udfs.XF_STRAIN_LIFE(typed(), 0.003, "swt", 450),
    ]
    theirs = [12003.2885, 26306.24, 13234.6015]
    evidence.agrees("XF_STRAIN_LIFE", "`lcf-strain-life` 0.2.0", ours, theirs, rtol=1e-6)
    assert udfs.XF_STRAIN_LIFE(typed(), 0.003, "swt", 0) == "infinite"


def test_the_notch_against_another_program(evidence):
    notch = dict(udfs.XF_STRAIN_NEUBER(typed(), 250, 2.5))
    ours = notch["stress"]
    evidence.agrees("XF_STRAIN_NEUBER", "`lcf-strain-life` 0.2.0", ours, 380.25941, rtol=1e-7)
    assert notch["stress"] * notch["strain"] == pytest.approx(625**2 / 203_000)
    assert notch["note"] == "none"


def test_the_notch_says_what_it_assumed():
    assert "finding_section_yields" in dict(udfs.XF_STRAIN_NEUBER(typed(), 400, 1.5))
    bare = typed(cyclic_k=None, cyclic_n=None)
    assert "finding_compatible_curve" in dict(udfs.XF_STRAIN_NEUBER(bare, 250, 2.5))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((STRAIN * 100,), "looks like per cent"),
        ((STRAIN * 1e6,), "looks like microstrain"),
        ((STRAIN, STRESS, CYCLES, 205), "the modulus in the unit of stress"),
        ((STRAIN, STRESS * 2), "stress as an amplitude"),
        ((STRAIN, STRESS, CYCLES[::-1]), "life does not fall"),
        ((STRAIN[-4:], STRESS[-4:], CYCLES[-4:], MODULUS, None, 0.001), "lower least_plastic"),
        ((STRAIN, STRESS, CYCLES, 205e9), "no metal has"),
    ],
)
def test_slips_in_the_tests_are_refused(arguments, message):
    assert message in fitted(*arguments)


def test_doubts_are_findings():
    assert "finding_plastic_at_long_life" in fitted(STRAIN * 2)
    assert "finding_misses_test" in fitted(cycles=CYCLES * np.r_[np.ones(5), 0.1, np.ones(4)])
    assert "finding_tied_lives" in fitted(cycles=np.minimum(CYCLES, 1e5))


@pytest.mark.parametrize(
    ("model", "arguments", "message"),
    [
        (typed(), (0.4,), "give a fraction, 0.004"),
        (typed(), (0.004, "none", 100), "would be ignored"),
        (typed(), (0.004, "swt"), "maximum stress"),
        (typed(), (0.004, "morrow", 1000), "reaches sigma_f"),
        (typed(eps_f=0.01), (0.05,), "first loading"),
        (typed(modulus=203), (0.004,), "in one unit"),
        (typed(eps_f=26), (0.004,), "looks like per cent"),
        (typed(b=-0.47, c=-0.095), (0.004,), "swap them"),
        (typed(b=0.095), (0.004,), "negative"),
        (typed(stress_factor=1.2), (0.004,), 'has no "stress_factor"'),
    ],
)
def test_slips_in_a_prediction_are_refused(model, arguments, message):
    assert message in udfs.XF_STRAIN_LIFE(model, *arguments)


@pytest.mark.parametrize(
    ("headings", "advice"),
    [
        (("Strain", "Stress", "Reversals to failure"), "half the reversals"),
        (("Strain", "Stress", "Life, 2Nf"), "half the reversals"),
        (("Δε", "Stress", "Nf"), "half the ranges"),
        (("Strain", "Stress range at half life", "Nf"), "half the ranges"),
        (("Δε/2", "Stress (half range)", "Fully reversed cycles"), "sigma_f"),
    ],
)
def test_headings_show_what_numbers_cannot(headings, advice):
    columns = zip(headings, (STRAIN, STRESS, CYCLES), strict=True)
    assert advice in fitted(*([heading, *column] for heading, column in columns))
