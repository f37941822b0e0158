import numpy as np
import pytest
from scipy import stats

from tests.support.ling import SERIES
from tests.support.spills import by_label
from xlfatigue import udfs
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sample.comparison import compare
from xlfatigue.core.sample.distributions import Lognormal, Weibull
from xlfatigue.core.sample.fits import fit_lognormal


def typed(n, log10_mean, log10_sd):
    return [["model", "lognormal"], ["n", n], ["log10_mean", log10_mean], ["log10_sd", log10_sd]]


def test_agrees_with_scipy(evidence):
    rng = np.random.default_rng(4)
    labels = ("t_statistic", "t_p", "welch_statistic", "welch_p", "welch_df", "f_p", "median_ratio")
    ours, theirs = [], []
    for n_a, n_b, shift, sd in [(2, 2, 0, 1), (5, 30, 0.5, 1), (30, 6, 0, 3), (200, 150, 2, 0.2)]:
        a, b = rng.normal(12 + shift, 0.4 * sd, n_a), rng.normal(12, 0.4, n_b)
        result = by_label(udfs.XF_COMPARE(np.exp(a), np.exp(b)))
        ours.append([result[label] for label in labels])
        pooled, welch = stats.ttest_ind(a, b), stats.ttest_ind(a, b, equal_var=False)
        f, ratio = stats.f(n_a - 1, n_b - 1), a.var(ddof=1) / b.var(ddof=1)
        f_p = 2 * min(f.cdf(ratio), f.sf(ratio))
        theirs.append([*pooled, *welch, welch.df, f_p, np.exp(a.mean() - b.mean())])
    evidence.agrees("XF_COMPARE", "scipy's t tests and F distribution", ours, theirs, rtol=1e-10)


def test_yans_simulated_and_tested_lives_do_not_differ(evidence):
    result = by_label(udfs.XF_COMPARE(typed(30, 0.8588, 0.2061), typed(6, 0.85284, 0.1745)))
    assert (result["t_p"], result["f_p"]) == pytest.approx((0.947722994286, 0.768108623654))
    assert "neither" in result["note"]
    # The paper prints the verdict of these tests, and no p-value.
    differences = sum(result[label] < 0.05 for label in ("t_p", "f_p"))
    figure = (
        "Section 5, differences at the 5% level between simulated and tested lives "
        f"(t p = {result['t_p']:.3f}, F p = {result['f_p']:.3f})"
    )
    evidence.printed("Yan", figure, differences, "0")


def test_a_sample_its_fit_and_its_table_compare_alike():
    expected = pytest.approx(compare(SERIES[2], SERIES[5]).rows() | {"logrank_p": None})
    assert compare(fit_lognormal(SERIES[2]), SERIES[5]).rows() == expected
    table = by_label(udfs.XF_COMPARE(SERIES[2], udfs.XF_LOGNORMAL_FIT(SERIES[5])))
    assert table.pop("finding_scatter_differs") == table["note"]
    assert table | {"logrank_p": None} == expected


def test_sides_units_and_row_order_leave_the_p_values_alone():
    base = compare(SERIES[2], SERIES[5])
    other = compare(np.array(SERIES[5][::-1]) / 1e3, np.array(SERIES[2]) / 1e3)
    assert (other.f_p, other.t_p, other.welch_p) == pytest.approx(
        (base.f_p, base.t_p, base.welch_p)
    )
    assert other.median_ratio == pytest.approx(1 / base.median_ratio)


@pytest.mark.parametrize(
    ("b", "words"),
    [
        (Lognormal(6, 0.1, 10), "the medians differ; the scatter is not"),
        (Lognormal(5, 0.5, 10), "read welch_p: the medians are not"),
        (Lognormal(6, 0.5, 10), "read welch_p: the medians differ too"),
    ],
)
def test_the_note_says_what_differs(b, words):
    assert words in compare(Lognormal(5, 0.1, 10), b).note


@pytest.mark.parametrize(
    ("b", "reason"),
    [
        (Lognormal(5, 0.2), 'b needs a row "n"'),
        (Lognormal(5, 0.0, 8), "in b, log10_sd is 0"),
        (Weibull(2, 1e5), "b is a weibull model"),
        ([1e5, 1e5], "values of b are all equal"),
        ([1e5], "b has 1 value"),
    ],
)
def test_refusals_name_the_side(b, reason):
    with pytest.raises(Refusal, match=reason):
        compare(SERIES[5], b)


def test_runouts_are_never_compared_as_failures():
    fit = udfs.XF_LOGNORMAL_FIT(SERIES[2], 1e6)
    assert udfs.XF_COMPARE(fit, SERIES[5]).startswith("#NUM! a was fitted with run-outs")
    assert by_label(udfs.XF_COMPARE([1e5, 2e5, ">1e6"], SERIES[5]))["failures_a"] == 2
    complete = udfs.XF_LOGNORMAL_FIT(SERIES[5])
    assert "needs the lives of both" in udfs.XF_COMPARE([1e5, 2e5, ">1e6"], complete)
