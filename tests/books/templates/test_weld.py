"""The `weld` template, as shipped and with other data pasted in."""

import numpy as np
import pytest
from scipy import stats

from tests.support.pasting import exact_k, slow, sn_tests, visible
from tests.support.templates import example, pasted


def test_the_example_gives_the_strength_of_each_rule():
    book = example("weld")
    failed = np.array(book["life"]) < 1e7
    log_c = np.log10(np.array(book["life"]) * np.array(book["stress"], dtype=float) ** 3)[failed]
    factors = {
        "EN 1993-1-9": exact_k(15, 0.95, 0.75),
        "IIW, short form": 1.645 * (1 + 15**-0.5),
        "DNV-RP-C203": exact_k(15, 0.97725, 0.75),
    }
    for rule, k in factors.items():
        strength = (10 ** (log_c.mean() - k * log_c.std(ddof=1)) / 2e6) ** (1 / 3)
        assert 0 <= strength - book.row(rule)[3] < 0.01
        in_table = next(row for row in book.page.split("\n") if row.startswith(rule + ":"))
        assert book.row(in_table)[3] == book.row(rule)[3]
        assert 0 <= strength * 0.2 ** (1 / 3) - book.row(in_table)[4] < 0.01
    assert f"is {book.row('EN 1993-1-9')[3]} MPa, which gives class 80." in book.answer
    assert "Run-outs (2 here) are not in that line." in book["finding_1"]
    assert not book["cautions"].strip()


@slow
def test_many_tests_with_another_slope():
    book, refusals = pasted("weld", **sn_tests(500), runout=[])
    assert (refusals, book.errors) == ([], [])
    assert "The tests reject slope 3" in book["cautions"]
    assert book.ladder[0][-1].startswith("Yes: their slope is 7")
    assert len(visible(book.plotted()[3])) == 500


@slow
def test_an_earlier_scatter_is_shown_beside_the_tests_own():
    book, refusals = pasted("weld", earlier_sd=0.2, earlier_source="report 7")
    failed = np.array(book["life"]) < 1e7
    log_c = np.log10(np.array(book["life"]) * np.array(book["stress"], dtype=float) ** 3)[failed]
    known = stats.norm.ppf(0.95) + stats.norm.ppf(0.75) / 15**0.5
    margins = [exact_k(15, 0.95, 0.75) * log_c.std(ddof=1), known * 0.2, known * 0.25]
    expected = [(10 ** (log_c.mean() - each) / 2e6) ** (1 / 3) for each in margins]
    assert [row[2] for row in book.ladder[:3]] == pytest.approx(expected, abs=0.01)
    assert [row[0].startswith("►") for row in book.ladder] == [False, True, False, False, False]
    assert (book["strength"], refusals) == (pytest.approx(expected[1]), [])
    assert (
        "is 0.2 (taken as exact, from report 7); these tests alone "
        f"give {log_c.std(ddof=1):.4}." in book.page
    )


@slow
def test_an_earlier_scatter_answers_from_one_failure_unless_the_tests_refute_it():
    book, refusals = pasted("weld", stress=[100], life=[2e6], runout=[], earlier_sd=0.2)
    k = stats.norm.ppf(0.95) + stats.norm.ppf(0.75)
    assert (book["strength"], refusals) == (pytest.approx(100 * 10 ** (-0.2 * k / 3)), [])
    assert "source is not stated" in book["cautions"]
    assert len(book.ladder) == 2
    assert pasted("weld", earlier_sd=0.05)[0].answer.startswith("No result")


@slow
@pytest.mark.parametrize(("stress", "is_shown"), [(86, True), (87, False)])
def test_a_requirement_is_judged_by_the_characteristic_line(stress, is_shown):
    book, _ = pasted("weld", required_stress=stress, required_life=2e6)
    assert ("cycles is shown" in book.page) == is_shown
    assert ("under the requirement" in book["cautions"]) != is_shown


@slow
def test_a_class_that_the_tests_do_not_reach():
    book, _ = pasted("weld", rule="dnv", detail_class="C1")
    stress, life = np.array(book["stress"], dtype=float), np.array(book["life"])
    under = np.count_nonzero((life < 10**12.449 / stress**3) & (life < 1e7))
    assert f"under the curve of class C1: {under} of 15" in book["finding_2"]
    assert "do not support class C1" in book["cautions"]
    assert book.answer.startswith("By the formula of DNV-RP-C203")


@slow
@pytest.mark.parametrize("unit", ["ksi", "MPa"])
def test_there_is_no_class_in_another_unit_or_for_shear(unit):
    life = [min(each, 2e6) for each in example("weld")["life"]]
    book, refusals = pasted("weld", life=life, stress_unit=unit, slope=5)
    assert book.answer.endswith(f" {unit}.")
    assert f"{life.count(2e6) - 2} tests share the longest life, 2,000,000" in book["cautions"]
    assert "There is no class" in book["cautions"]
    assert "Classes " not in book["cautions"]
    assert (book.row("EN 1993-1-9")[-1], refusals) == ("–", [])


@slow
def test_too_few_failures_are_refused_once():
    book, refusals = pasted("weld", stress=[100, 120], life=[2e6, 1e6], runout=[])
    assert book.answer.startswith("No result: the rules need at least 3 failures")
    assert len(refusals) == len(book.errors) == 1


@slow
def test_a_slope_with_its_sign_and_a_unit_of_life_that_is_not_known():
    book, refusals = pasted("weld", slope=-3, life_unit="hours")
    assert (book.answer, refusals) == (example("weld").answer, [])
    assert "life (hours) are taken as 1" in book["cautions"]


@slow
@pytest.mark.parametrize(
    ("unit", "advice"),
    [
        ({"life_unit": "reversals"}, "Give the lives in single cycles, not in reversals."),
        ({"stress_unit": "MPa amplitude"}, "Give stress ranges, not MPa amplitude: double"),
    ],
)
def test_other_measures_get_no_strength(unit, advice):
    book, refusals = pasted("weld", **unit)
    assert book.answer.startswith(advice)
    assert (book["strength"], refusals) == ("–", [])
