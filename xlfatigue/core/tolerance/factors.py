"""Tolerance factors for a normal sample: the k in mean - k*s."""

import bisect
import math

import numpy as np
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.numerics.roots import solve_rising

METHODS = ("exact", "natrella", "ren")
_ROOT_2PI = math.sqrt(2 * math.pi)
MAX_N = 10_000_000
MAX_RELIABILITY = 1 - 1e-15
"""No sample shows a reliability of 1, and this is the last value that Excel tells from it."""


def tolerance_factor(
    n: float, reliability: float, confidence: float, method: str = "exact", df: float | None = None
) -> float:
    """The multiplier of s that puts mean - k*s under the share `reliability`, at `confidence`.

    The mean is of `n` specimens, and s has `df` degrees of freedom: n - 1 unless given, and
    infinite for a known SD. `reliability` and `confidence` are fractions.
    `natrella` solves Ren's (7a), which takes s as normal; `ren` is that times beta, as in his (8).
    """
    n = checks.whole("n", n, 2 if df is None else 1, MAX_N)
    checks.probability("reliability", reliability)
    checks.probability("confidence", confidence)
    method = checks.option("method", method, METHODS)
    if df is not None and not df >= 1:
        raise Refusal(f"df is {df:g}: give 1 or more, or infinite for a known SD")
    if method == "exact":
        return exact_factor(n, n - 1 if df is None else df, reliability, confidence)
    if df not in (None, n - 1):
        raise Refusal(f"the {method} formula takes no df: use method exact", code="unsupported")

    z, u = float(special.ndtri(reliability)), float(special.ndtri(confidence))
    d = 1 - u**2 / (2 * (n - 1))
    if d <= 0:
        raise Refusal(
            f"the {method} formula has no solution for n = {n} here: use method exact",
            code="out_of_scope",
        )
    k = (z + u * math.sqrt(d / n + z**2 / (2 * (n - 1)))) / d
    return k * unbiasing_factor(n) if method == "ren" else k


def exact_factor(effective_n: float, df: float, reliability: float, confidence: float) -> float:
    """k = t'(confidence; df, z*sqrt(n)) / sqrt(n), for a mean of variance sigma^2 / effective_n.

    Infinite `df` stand for a known SD, and give k = z(reliability) + z(confidence) / sqrt(n).
    """
    root_n = math.sqrt(effective_n)
    if df > MAX_N:
        return float(special.ndtri(reliability) + special.ndtri(confidence) / root_n)
    noncentrality = float(special.ndtri(reliability)) * root_n
    t = float(special.nctdtrit(df, noncentrality, confidence))
    tail = min(confidence, 1 - confidence)
    if not abs(_noncentral_t_cdf(df, noncentrality, t) - confidence) <= 1e-5 * tail:
        raise Refusal(
            "the factor cannot be found this far out: use a less extreme confidence",
            code="out_of_scope",
        )
    return t / root_n


def two_sided_factor(n: float, reliability: float, confidence: float) -> float:
    """The k for which mean ± k*s holds the share `reliability` between its ends, at `confidence`.

    confidence = E[P(chi2(n-1) > (n-1)*r^2/k^2)] over the mean's error m ~ N(0, 1/n), where r is
    the half-width about m that holds the share: Phi(m + r) - Phi(m - r) = reliability.
    """
    n = checks.whole("n", n, 2, MAX_N)
    checks.bounding_reliability(reliability)
    if min(checks.probability("confidence", confidence), 1 - confidence) < 0.999e-9:
        raise Refusal(
            "the factor cannot be found this far out: use a less extreme confidence",
            code="out_of_scope",
        )
    u = np.linspace(-9, 9, 901)
    weights = np.exp(-(u**2) / 2) / np.exp(-(u**2) / 2).sum()
    r = _half_widths(np.abs(u) / math.sqrt(n), 1 - reliability)

    def surplus(log_k: float) -> float:
        x = (n - 1) / 2 * (r * math.exp(-log_k)) ** 2
        if confidence < 0.5:
            return float(weights @ special.gammaincc((n - 1) / 2, x)) - confidence
        return 1 - confidence - float(weights @ special.gammainc((n - 1) / 2, x))

    return math.exp(solve_rising(surplus, math.log(r.min()), 1 / math.sqrt(n)))


def _half_widths(m: Floats, outside: float) -> Floats:
    """Newton's method from below, where the share outside is convex, so no step overshoots."""
    r = np.maximum(m - special.ndtri(outside), -special.ndtri(outside / 2))
    for _ in range(50):
        excess = special.ndtr(m - r) + special.ndtr(-m - r) - outside
        density = (np.exp(-((r - m) ** 2) / 2) + np.exp(-((r + m) ** 2) / 2)) / _ROOT_2PI
        r = r + excess / density
        if np.abs(excess).max() < 1e-10 * outside:
            return np.asarray(r)
    raise ArithmeticError("the half-widths did not converge")


def unbiasing_factor(n: float) -> float:
    """beta = sqrt((n-1)/2) * Gamma((n-1)/2) / Gamma(n/2), for which beta*s is unbiased."""
    half_df = (checks.whole("n", n, 2, MAX_N) - 1) / 2
    return math.sqrt(half_df) / float(special.poch(half_df, 0.5))


def factor_confidence(k: float, n: float, reliability: float) -> float:
    """The chance that mean - k*s of n specimens lies under the share `reliability` of all."""
    n = checks.whole("n", n, 2, MAX_N)
    z = float(special.ndtri(checks.probability("reliability", reliability)))
    return _confidence(checks.finite("k", k), n, n - 1, z)


def factor_reliability(k: float, n: int, df: float, confidence: float) -> float:
    """The reliability whose exact factor is k."""
    highest = float(special.ndtri(MAX_RELIABILITY))
    if _confidence(k, n, df, highest) >= confidence:
        return MAX_RELIABILITY
    if _confidence(k, n, df, -40.0) <= confidence:
        return 0.0
    z = solve_rising(lambda z: confidence - _confidence(k, n, df, z), 0.0, 1.0)
    return float(special.ndtr(z))


def specimens_needed(k: float, reliability: float, confidence: float) -> int:
    """The fewest specimens whose exact `tolerance_factor` is at most k."""
    checks.finite("k", k)
    checks.bounding_reliability(reliability)
    if checks.probability("confidence", confidence) < 0.5:
        raise Refusal("below a confidence of 0.5, k does not fall with n: give 0.5 or more")

    def enough(n: int) -> bool:
        return exact_factor(n, n - 1, reliability, confidence) <= k

    most = 2
    while not enough(most):
        if most == MAX_N:
            raise Refusal(
                f"not even {MAX_N:,} specimens bring the factor down to {k:g}: give a k clearly "
                f"above {special.ndtri(reliability):.6g}, or a lower reliability",
                code="out_of_scope",
            )
        most = min(4 * most, MAX_N)
    return bisect.bisect_left(range(most), True, lo=2, key=enough)


def _confidence(k: float, n: int, df: float, z: float) -> float:
    if df > MAX_N:
        return float(special.ndtr((k - z) * math.sqrt(n)))
    return _noncentral_t_cdf(df, z * math.sqrt(n), k * math.sqrt(n))


def _noncentral_t_cdf(df: float, noncentrality: float, t: float) -> float:
    chance = float(special.nctdtr(df, noncentrality, t))
    if not math.isnan(chance):
        return chance
    # scipy gives NaN at scattered points deep in a tail. There, average Phi(t*s - noncentrality)
    # over s = sqrt(chi-squared / df), on nodes even in ln(s^2).
    ends = special.gammaincinv(df / 2, 1e-60), special.gammainccinv(df / 2, 1e-60)
    low, high = np.log(np.array(ends) / (df / 2))
    log_s2 = np.linspace(low, high, 10_000)
    density = np.exp(df / 2 * (log_s2 - np.expm1(log_s2)))
    with np.errstate(over="ignore"):
        given_s = special.ndtr(t * np.exp(log_s2 / 2) - noncentrality)
    return min(float(density @ given_s / density.sum()), 1.0)
