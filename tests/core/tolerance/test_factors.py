import math

import mpmath
import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import special

from xlfatigue import udfs
from xlfatigue.core.errors import Refusal
from xlfatigue.core.tolerance import factors


def true_confidence(k, n, reliability):
    """P(mean - k*s is under the quantile), integrated over the chi density at 30 digits."""
    with mpmath.workdps(30):
        half = mpmath.mpf(n - 1) / 2
        z = mpmath.sqrt(2) * mpmath.erfinv(2 * mpmath.mpf(reliability) - 1)
        constant = 2 * half**half / mpmath.gamma(half)

        def integrand(s):
            density = constant * s ** (2 * half - 1) * mpmath.exp(-half * s**2)
            return density * mpmath.ncdf(mpmath.sqrt(n) * (k * s - z))

        return float(mpmath.quad(integrand, [0, 0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1, 1.3, 2, 4, 12]))


def table_of_k(table):
    return [udfs.XF_TOL_K(*row[:3]) for row in table.to_numpy().tolist()]


def test_k_against_thirty_digits(shared, evidence):
    table = pd.read_csv(shared / "tables/kfactor_mpmath.csv")
    reference = "30-digit table, n = 2 to a million"
    evidence.agrees("XF_TOL_K", reference, table_of_k(table), table.k, rtol=1e-10)


def test_k_against_montgomery_and_runger(shared, evidence):
    table = pd.read_csv(shared / "tables/kfactor_montgomery_runger.csv")
    reference = "Montgomery and Runger, Table XII (3 decimals)"
    evidence.agrees("XF_TOL_K", reference, table_of_k(table), table.k, atol=0.000501)


def test_k_against_cmh17(shared, evidence):
    table = pd.read_csv(shared / "tables/kfactor_cmh17.csv")
    a_basis, b_basis = np.array(udfs.XF_TOL_K(table.n, [[0.99, 0.9]], 0.95)).T
    evidence.agrees("XF_TOL_K", "CMH-17 kA (3 decimals)", a_basis, table.kA_p99_c95, atol=0.000501)
    reference = "CMH-17 kB, which is printed up to 0.002 high"
    evidence.agrees("XF_TOL_K", reference, b_basis, table.kB_p90_c95, atol=0.0025)


def test_k_has_its_confidence():
    for n, reliability, confidence in [(2, 0.99, 0.95), (7, 0.3, 0.2), (40, 0.999999, 0.999)]:
        k = factors.tolerance_factor(n, reliability, confidence)
        assert true_confidence(k, n, reliability) == pytest.approx(confidence, rel=1e-11)


def test_natrella_against_nist(evidence):
    ours = udfs.XF_TOL_K(43, 0.9, 0.99, "Natrella")
    evidence.agrees("XF_TOL_K", "NIST e-Handbook 7.2.6.3, `natrella`", ours, 1.8752, atol=5e-5)


def test_closed_form_solves_ren_7a_and_not_the_printed_7b(evidence):
    n, z, u = 5, special.ndtri(0.999), special.ndtri(0.9)
    k = factors.tolerance_factor(n, 0.999, 0.9, "natrella")
    assert k - u * math.sqrt(1 / n + k**2 / (2 * (n - 1))) == pytest.approx(z, rel=1e-14)
    beta = math.sqrt(2) * math.gamma(2) / math.gamma(2.5)
    assert factors.tolerance_factor(n, 0.999, 0.9, "ren") == pytest.approx(k * beta, rel=1e-14)

    root = math.sqrt((1 - z**2 / 8) / n + u**2 / 8)
    as_printed = beta * (z + u * root) / (1 - u**2 / 8)
    assert factors.factor_confidence(as_printed, n, 0.999) == pytest.approx(0.795, abs=5e-4)
    evidence.misprinted(
        "Ren",
        "k*beta by (7b), n = 5, reliability 0.999, confidence 0.9",
        k * beta,
        f"{as_printed:.3f}",
        "(7b) swaps the two deviates under the root, which leaves 79.5% confidence; we solve (7a)",
    )
    evidence.printed("Ren", "deviate for 90% confidence", u, "1.282")
    evidence.printed("Ren", "deviate for 95% confidence", special.ndtri(0.95), "1.645")


def test_beta(evidence):
    sizes = [2, 3, 5, 30, 171, 400, 10_000, 10_000_000]
    with mpmath.workdps(30):
        halves = [mpmath.mpf(n - 1) / 2 for n in sizes]
        theirs = [mpmath.sqrt(h) * mpmath.gamma(h) / mpmath.gamma(h + 0.5) for h in halves]
    ours = [udfs.XF_TOL_BETA(n) for n in sizes]
    evidence.agrees("XF_TOL_BETA", "gamma functions at 30 digits", ours, theirs, rtol=1e-11)


def test_confidence_of_a_factor(evidence):
    cases = [(3.94, 10, 0.99), (20, 2, 0.9), (-0.4, 5, 0.6), (0, 8, 0.9), (2.6, 100, 0.99)]
    ours = [udfs.XF_TOL_CONFIDENCE(*case) for case in cases]
    theirs = [true_confidence(*case) for case in cases]
    evidence.agrees("XF_TOL_CONFIDENCE", "integral at 30 digits", ours, theirs, rtol=1e-10)


def test_confidence_deep_in_the_tail_where_scipy_gives_nan():
    k, n, z = -1.8806990537909916, 16, 1.6211504654515165
    reliability = special.ndtr(z)
    expected = true_confidence(k, n, reliability)
    assert factors.factor_confidence(k, n, reliability) == pytest.approx(expected, abs=1e-18)


def test_specimens_needed(evidence):
    cases = [(3, 0.99, 0.95), (2.4, 0.9, 0.95), (5, 0.999, 0.9), (2.6, 0.99, 0.95)]
    for k, reliability, confidence in cases:
        n = round(udfs.XF_TOL_N(k, reliability, confidence))
        assert true_confidence(k, n - 1, reliability) < confidence
        assert true_confidence(k, n, reliability) >= confidence
    # The table has 2.355 at n = 10 and 2.454 at 9; 3.981 at 10 and 4.143 at 9.
    ours = [
        udfs.XF_TOL_N(2.4, 0.9, 0.95),
        udfs.XF_TOL_N(4, 0.99, 0.95),
        udfs.XF_TOL_N(99, 0.9, 0.95),
    ]
    evidence.agrees(
        "XF_TOL_N", "read from Montgomery and Runger's table", ours, [10, 10, 2], atol=0
    )


@given(st.integers(2, 5000), st.floats(0.55, 0.9999), st.floats(0.55, 0.999))
def test_the_inverses_invert(n, reliability, confidence):
    k = factors.tolerance_factor(n, reliability, confidence)
    assert factors.factor_confidence(k, n, reliability) == pytest.approx(confidence, rel=1e-10)
    assert factors.factor_reliability(k, n, n - 1, confidence) == pytest.approx(
        reliability, rel=1e-10
    )
    assert factors.specimens_needed(k, reliability, confidence) == n


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: factors.tolerance_factor(1, 0.9, 0.9), "whole number from 2"),
        (lambda: factors.tolerance_factor(4.5, 0.9, 0.9), "whole number"),
        (lambda: factors.tolerance_factor(5, 99, 0.9), "for 99% give 0.99"),
        (lambda: factors.tolerance_factor(5, 0.9, 1), "confidence is 1"),
        (lambda: factors.tolerance_factor(2, 0.99, 0.95, "ren"), "use method exact"),
        (lambda: factors.tolerance_factor(5, 0.9, 0.9, "wald"), "exact, natrella, ren"),
        (lambda: factors.specimens_needed(2.3, 0.99, 0.95), "above 2.32635"),
        (lambda: factors.specimens_needed(3, 0.99, 0.05), "0.5 or more"),
    ],
)
def test_refusals(call, message):
    with pytest.raises(Refusal, match=message):
        call()
