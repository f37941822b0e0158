"""A row with a count is so many rows."""

import tracemalloc

import numpy as np
import pytest

from xlfatigue import udfs
from xlfatigue.core.errors import Refusal
from xlfatigue.core.sample.fits import fit_lognormal, fit_weibull
from xlfatigue.core.sample.probability_paper import probability_plot
from xlfatigue.core.tolerance.limits import safe_life

LIVES = np.array([172.0, 130, 260, 155, 1, 160, 190, 260])
COUNT = np.array([6, 1, 1, 4, 0, 8, 3, 5])
MARKS = {"complete": [0] * 8, "type 2": [0] * 7 + [1], "any": [0, 0, 0, 1, 0, 0, 0, 1]}


def assert_same(one, other):
    expected = {
        label: pytest.approx(value, rel=1e-8) if isinstance(value, float) else value
        for label, value in other.rows().items()
    }
    assert one.rows() == expected


def both_ways(marks):
    counted = {"runout": MARKS[marks], "count": COUNT}
    return (LIVES, counted), (LIVES.repeat(COUNT), {"runout": np.repeat(MARKS[marks], COUNT)})


@pytest.mark.parametrize(
    ("marks", "method"),
    [
        *((marks, each) for marks in MARKS for each in ("lognormal", "mle", "rank")),
        ("type 2", "blue"),
        ("complete", "three_parameter"),
    ],
)
def test_fits(marks, method):
    counted, repeated = (
        fit_lognormal(data, **more)
        if method == "lognormal"
        else fit_weibull(data, method=method, **more)
        for data, more in both_ways(marks)
    )
    assert_same(counted, repeated)


@pytest.mark.parametrize("marks", MARKS)
@pytest.mark.parametrize("distribution", ["lognormal", "weibull", "either", "nonparametric"])
def test_safe_lives(marks, distribution):
    counted, repeated = (
        safe_life(data, 0.8, 0.95, distribution=distribution, **more)
        for data, more in both_ways(marks)
    )
    assert_same(counted, repeated)


def test_a_row_is_plotted_at_the_mean_of_its_ranks():
    counted, repeated = (
        probability_plot(data, "weibull", **more) for data, more in both_ways("any")
    )
    means = [repeated.probability[repeated.value == each].mean() for each in counted.value]
    assert counted.probability == pytest.approx(means)


@pytest.mark.parametrize("distribution", ["lognormal", "weibull"])
@pytest.mark.parametrize("marks", ["complete", "any"])
def test_a_huge_count_takes_no_memory_and_leaves_no_doubt(distribution, marks):
    count, fit = COUNT * 10**10, fit_lognormal if distribution == "lognormal" else fit_weibull
    model = fit(LIVES, MARKS[marks], count=count).model
    safe_life(LIVES, 0.99, 0.95, MARKS[marks], distribution)  # loads what it imports
    tracemalloc.start()
    bound = safe_life(LIVES, 0.99, 0.95, MARKS[marks], distribution, count=count)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5e6
    assert 1 - 1e-5 < bound.value / 10 ** model.log10_quantile(0.99) < 1


def test_a_fleet_of_young_survivors_is_bounded():
    bounds = [
        safe_life(
            [30, 55, 60, 72, 10], 0.99, 0.95, [0, 0, 0, 0, 1], count=[1, 2, 4, 3, fleet]
        ).value
        for fleet in (1e3, 1e6, 1e9, 9e11)
    ]
    assert bounds == sorted(bounds)


def test_tally_of_the_bearing_cages(shared, evidence):
    after, by, count = np.genfromtxt(shared / "bearing_cage.csv", delimiter=",", skip_header=1).T
    found = dict(udfs.XF_TALLY(after, np.isnan(by), count))
    ours = [found[label] for label in ("n", "failures", "runouts", "shortest", "longest")]
    reference = "the bearing cages of Abernethy et al."
    evidence.agrees("XF_TALLY", reference, ours, [1703, 6, 1697, 50, 2050], atol=0)


@pytest.mark.parametrize(
    ("count", "method", "words"),
    [
        ([1, 2.5, 1], "mle", "value 2 of count is 2.5"),
        ([1, -1, 1], "mle", "0 or more"),
        ([1, 1], "mle", "same number"),
        ([0, 1, 0], "mle", "adds up to 1"),
        ([1, 1e13, 1], "mle", "more than"),
        ([0, 5, 0], "mle", "scatter cannot be estimated"),
        ([1, 1e9, 1], "rank", "use method mle"),
    ],
)
def test_refusals(count, method, words):
    with pytest.raises(Refusal, match=words):
        fit_weibull([5, 6, 7], None, method, count)
