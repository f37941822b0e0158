import math

import numpy as np
import pytest
from scipy import stats

from xlfatigue import core
from xlfatigue.core import EarlierScatter, Refusal
from xlfatigue.sheet.cells import CellError
from xlfatigue.sheet.function import Function
from xlfatigue.sheet.output import to_cells
from xlfatigue.sheet.scatter import SCATTER

LIVES = [120e3, 150e3, 185e3, 230e3, 310e3]
STRESS, CYCLES = [400, 400, 350, 350, 300, 300], [52e3, 81e3, 140e3, 230e3, 480e3, 900e3]


def test_pooling_is_the_sd_within_both_series():
    a, b = np.array([1.0, 2, 4, 8]), np.array([10.0, 11, 15])
    pooled = EarlierScatter(a.std(ddof=1), 3).pooled(b.std(ddof=1), 2)
    within = np.concatenate([a - a.mean(), b - b.mean()])
    assert (pooled.sd, pooled.df) == pytest.approx((math.sqrt(within @ within / 5), 5))
    assert EarlierScatter(0.1).pooled(0.12, 4) == EarlierScatter(0.1)


def test_the_check_is_one_sided_at_five_per_cent():
    for df, most in ((20, stats.f.ppf(0.95, 4, 20)), (math.inf, stats.chi2.ppf(0.95, 4) / 4)):
        earlier = EarlierScatter(0.1, df)
        earlier.check(0.0999 * math.sqrt(most), 4)
        earlier.check(0.0, 4)
        with pytest.raises(Refusal) as refusal:
            earlier.check(0.1001 * math.sqrt(most), 4)
        assert refusal.value.code == "contradicted"


def test_its_likelihood_is_that_of_a_chi_squared_variance():
    sigma = np.array([0.1, 0.07, 0.2])
    theirs = stats.chi2.logpdf(7 * 0.1**2, 7, scale=sigma**2)
    assert EarlierScatter(0.1, 7).log_likelihood(sigma) == pytest.approx(theirs - theirs[0])


@pytest.mark.parametrize("method", ["least_squares", "mle", "transfer"])
def test_an_earlier_line_gives_its_residual_sd_however_it_was_fitted(method):
    squares = np.polyfit(np.log10(STRESS), np.log10(CYCLES), 1, full=True)[1][0]
    found = EarlierScatter.of(core.sn_fit(STRESS, CYCLES, method=method))
    assert (found.sd, found.df) == pytest.approx((math.sqrt(squares / 4), 4))


def passed(cells, *, in_logs=True):
    def routine(scatter=None):
        found = scatter and EarlierScatter.of(scatter, in_logs=in_logs)
        return [[found.sd, found.df]] if found else [[]]

    call = Function(name="XF_", summary="", arguments=(SCATTER,), example="", routine=routine)
    result = call(cells)
    return result.reason if isinstance(result, CellError) else result[0]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (0.15, [0.15, math.inf]),
        ([["log10_sd", 0.15], ["df", 20], ["source", "report 12"]], [0.15, 20]),
        ([["Log10 SD", "DF"], [0.15, 20]], [0.15, 20]),
        ([["log10_sd", "0,15"], ["df", "infinite"]], [0.15, math.inf]),
        (to_cells(core.fit_lognormal(LIVES)), [np.log10(LIVES).std(ddof=1), 4]),
        ([["log10_sd", 0.15], ["df", None]], [0.15, math.inf]),
        (0, []),
        ([[None, None], [None, None]], []),
        ([["log10_sd", None], ["df", None]], []),
    ],
)
def test_cells_that_give_a_scatter_or_leave_it_out(cells, expected):
    assert passed(cells) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("cells", "words"),
    [
        ([0.1, 0.15], "several numbers and no labels"),
        ([[0.15, 20]], "several numbers and no labels"),
        ([["sd", 0.15], ["df", 20]], "needs the SD of log10"),
        ([["log10_sd", 0.15]], 'no value for "df"'),
        ([["log10_sd", 0.15], ["df", 0]], "df of scatter is 0"),
        ([["log10_sd", 0.15], ["sd", 9], ["df", 5]], "needs one row"),
        ([["log10_sd", "wide"], ["df", 5]], "not a number"),
        ([["model", "random_limit"], ["log10_sd", 0.1], ["n", 30]], "no single SD"),
        (to_cells(core.fit_weibull(LIVES)), "no single SD"),
        (15, "too wide"),
        (-0.1, "above 0"),
    ],
)
def test_cells_that_are_refused(cells, words):
    assert words in passed(cells)


def test_normal_values_refuse_an_sd_of_logarithms():
    assert "need their own" in passed([["log10_sd", 0.01], ["df", 9]], in_logs=False)
    assert passed([["sd", 12], ["df", 9]], in_logs=False) == [12, 9]
