"""No bound on one sample moves with its order, its unit, a negligible row or a small change."""

from functools import partial

import numpy as np
import pytest

from xlfatigue.core import EarlierScatter, safe_life, tolerance_limit, weibayes

BORROWED = EarlierScatter(0.3, 12)
BOUNDS = {
    **{
        law: partial(safe_life, distribution=law)
        for law in ("lognormal", "weibull", "either", "nonparametric")
    },
    **{
        f"{law} with {name}": partial(safe_life, distribution=law, scatter=scatter)
        for law in ("lognormal", "weibull", "either")
        for name, scatter in (("a known SD", 0.35), ("an earlier SD", BORROWED))
    },
    "normal": tolerance_limit,
    "weibayes": partial(weibayes, shape=2),
}


def campaigns():
    """Complete, stopped at one life, stopped at random, and with a few weak parts."""
    random = np.random.default_rng(23)
    for n, stop in ((9, np.inf), (14, 1.2), (30, random.uniform(0.8, 3, 30)), (40, np.inf)):
        lives = random.lognormal(0, 0.3, n)
        lives[: n // 40 * 4] /= 4
        yield 1e5 * np.minimum(lives, stop), lives > stop


@pytest.mark.parametrize("name", BOUNDS)
def test_bounds(name):
    def bound(lives, runout):
        return BOUNDS[name](lives, reliability=0.7, confidence=0.9, runout=runout).value

    random = np.random.default_rng(1)
    for lives, runout in campaigns():
        base, order = bound(lives, runout), random.permutation(lives.size)
        assert bound(lives[order], runout[order]) == base
        assert bound(lives / 3600, runout) * 3600 == pytest.approx(base, rel=1e-8)
        nudged = lives * random.uniform(1, 1 + 1e-5, lives.size)
        assert bound(nudged, runout) == pytest.approx(base, rel=1e-3)
        if name != "normal":  # where a run-out at 0 says that a value is not negative
            added = bound(np.append(lives, 1e-3), np.append(runout, True))
            assert added == pytest.approx(base, rel=1e-5)


def test_hanson_koopmans():
    def bound(values):
        return tolerance_limit(values, 0.9, 0.95, "hanson_koopmans").value

    values = np.random.default_rng(2).lognormal(6, 0.1, 12)
    assert bound(values[::-1]) == bound(values)
    assert bound(values / 7) * 7 == pytest.approx(bound(values))
    assert bound(values + np.linspace(0, 1e-3, 12)) == pytest.approx(bound(values), rel=1e-4)
