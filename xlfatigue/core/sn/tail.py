"""Whether S-N tests favour Weibull scatter of life, with its longer lower tail, over lognormal."""

from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding
from xlfatigue.core.numerics.likelihood import NORMAL, SMALLEST_EXTREME, fit_location_scale
from xlfatigue.core.sn.check import FEWEST_FAILURES, Evidence, fitted_curve
from xlfatigue.core.sn.data import Specimens
from xlfatigue.core.sn.polynomial import Polynomials

CLEAR_GAIN = 1.6
"""Lognormal tests pass this at most about one time in twenty (Dumonceaux and Antle 1973: 1.58 for
one sample of 20, and less for more)."""
_LARGE_LEVEL = 30
"""With so many failures a level shows its own tail, and adds few false alarms."""


def weibull_gain(tests: Specimens, evidence: Evidence) -> float | None:
    """The log-likelihood with Weibull scatter less that with lognormal scatter.

    Both curves bend, or change their scatter, if the tests hint at it, so that neither passes for
    a tail. The tail can change with stress, so a large lowest level counts alone if it gains more.
    """
    if tests.failures < FEWEST_FAILURES or not tests.likeliest_line.sigma:
        return None
    lowest = tests.subset(tests.level_numbers() == tests.level_numbers()[tests.runout.argmin()])
    try:
        gain = _gain_about_a_curve(tests, evidence)
        return max(gain, _gain_at(lowest)) if lowest.failures >= _LARGE_LEVEL else gain
    except Refusal:
        return None


def _gain_about_a_curve(tests: Specimens, evidence: Evidence) -> float:
    both = [Polynomials.of(tests, family) for family in (SMALLEST_EXTREME, NORMAL)]
    weibull, lognormal = (fitted_curve(terms, *evidence.hints) for terms in both)
    if weibull and lognormal:
        return weibull.log_likelihood - lognormal.log_likelihood
    return both[0].line_height - both[1].line_height


def _gain_at(level: Specimens) -> float:
    weibull, lognormal = (
        fit_location_scale(level.log_life, level.runout, family).log_likelihood
        for family in (SMALLEST_EXTREME, NORMAL)
    )
    return weibull - lognormal


def tail_notes(gain: float | None) -> list[Finding]:
    if gain is None or gain < CLEAR_GAIN:
        return []
    words = (
        "The tests favour Weibull scatter, whose shortest lives are shorter than lognormal ones: "
        "design by XF_SN_DESIGN with model auto+weibull."
    )
    return [Finding("weibull_tail", words, gain=gain)]
