"""Two groups of log lives with run-outs: likelihood ratios, and the log-rank test.

χ² rejects too often for few failures. So each likelihood ratio is turned into the t or F that a
complete sample with as many specimens (t) or failures (F) would have at that ratio. With no run-out
they are the usual t and F.
"""

import math

import numpy as np
from scipy import special

from xlfatigue.core.checks import Floats
from xlfatigue.core.numerics.likelihood import NORMAL, LocationScaleFit
from xlfatigue.core.numerics.roots import solve_rising
from xlfatigue.core.sample import hazards
from xlfatigue.core.sample.counted import Counted, fit_counted


class Shift:
    """log10 life is normal with one SD in both groups, and a's mean lies a shift above b's.

    Group b has failures. If a has none, the likeliest shift is infinite.
    """

    def __init__(self, a: Counted, b: Counted) -> None:
        self._a, self._b = a, b
        self._logs = np.log10(a.values), np.log10(b.values)
        self._n = a.n_reached + b.n_reached if a.failures else b.n_reached
        self.df = self._n - (2 if a.failures else 1)
        self.likeliest = math.inf
        if a.failures:
            start = _mean_failure(a) - _mean_failure(b)
            self.likeliest = solve_rising(lambda shift: -self._score(shift), start, 0.1)
        self.fit = self._fit_at(self.likeliest) if a.failures else b.fit(self._logs[1], NORMAL)

    def t(self, shift: float) -> float:
        """Student's t against this shift, from 2·ln(likelihood ratio) = n·ln(1 + t²/df)."""
        loss = max(self.fit.log_likelihood - self._fit_at(shift).log_likelihood, 0.0)
        size = math.sqrt(self.df * math.expm1(min(2 * loss / self._n, 600)))
        return math.copysign(size, self.likeliest - shift)

    def p_above(self, shift: float) -> float:
        """The one-sided p-value of this shift, against a higher one."""
        p = float(special.stdtr(self.df, -self.t(shift)))
        # With no failure the likelihood ratio is itself the chance of that, exp(−z²/2).
        return p if self._a.failures else math.exp(-(float(special.ndtri(p)) ** 2) / 2)

    def limit(self, p: float) -> float:
        """The shift at which `p_above` is p."""
        start = self.likeliest if self._a.failures else self._logs[0][-1] - self.fit.location
        return solve_rising(lambda shift: self.p_above(shift) - p, start, self.fit.sigma)

    def _fit_at(self, shift: float) -> LocationScaleFit:
        a, b = self._a, self._b
        y = np.concatenate([self._logs[0] - shift, self._logs[1]])
        return fit_counted(y, np.append(a.runout, b.runout), np.append(a.count, b.count), NORMAL)

    def _score(self, shift: float) -> float:
        fit = self._fit_at(shift)
        z = (self._logs[0] - shift - fit.location) / fit.sigma
        return float(hazards.pull(z, self._a.runout, NORMAL) @ self._a.count)


def _mean_failure(group: Counted) -> float:
    return float(np.average(np.log10(group.values), weights=group.count * ~group.runout))


def logrank_p(a: Counted, b: Counted) -> float | None:
    """Mantel's test, two-sided: at each failure, was it a's more often than a's share on test?

    It assumes no distribution. None where no failure came while both groups were on test.
    """
    lives = np.unique(np.append(a.values[~a.runout], b.values[~b.runout]))
    (on_test_a, failed_a), (on_test_b, failed_b) = _at_risk(a, lives), _at_risk(b, lives)
    on_test, failed = on_test_a + on_test_b, failed_a + failed_b
    share = on_test_a / on_test
    variance = float(
        failed * share * (1 - share) @ ((on_test - failed) / np.maximum(on_test - 1, 1))
    )
    if variance <= 0:
        return None
    return float(special.chdtrc(1, (failed_a - failed * share).sum() ** 2 / variance))


def _at_risk(group: Counted, lives: Floats) -> tuple[Floats, Floats]:
    """How many were still on test at each life, and how many failed at it."""
    before, after = (group.values.searchsorted(lives, side) for side in ("left", "right"))
    ended = np.append(0, group.count.cumsum())
    failed = np.append(0, (group.count * ~group.runout).cumsum())
    return group.n - ended[before], failed[after] - failed[before]
