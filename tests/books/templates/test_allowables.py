"""The `allowables` template, as shipped and with other data pasted in."""

import re

import numpy as np
import pytest
from scipy import stats

from tests.support.allowables import programme
from tests.support.pasting import exact_k, slow, visible
from tests.support.templates import example, pasted
from xlfatigue.core import accept_lot, basis

STRENGTHS = (100 + 3 * stats.norm.ppf((np.arange(18) + 0.5) / 18)).tolist()
BATCHES = [1, 2, 3] * 6


def handbook(shared, **settings):
    condition, batch, strength = programme(shared, "cmh17_example1")
    columns = {"condition": condition, "batch": batch, "strength": strength.tolist()}
    book, refusals = pasted("allowables", **columns, **settings)
    assert (refusals, book.errors) == ([], [])
    return book


def test_the_example_is_pooled():
    book = example("allowables")
    strengths = np.reshape(book["strength"], (4, 18))
    k = stats.nct.ppf(0.95, 68, stats.norm.ppf(0.9) * 18**0.5) / 18**0.5
    expected = strengths.mean(axis=1) - k * np.sqrt(strengths.var(axis=1, ddof=1).mean())
    assert book["b_basis"] == pytest.approx(expected.min())
    for name, value in zip(("CTD", "RTD", "ETD", "ETW"), np.floor(10 * expected) / 10, strict=True):
        assert book.row(name)[:3] == ["Pooled", pytest.approx(value), "value"]
        assert f"{value:g} MPa at {name}" in book.answer
    assert book["finding_1"].count("(estimate)") == 4


@slow
def test_the_handbooks_example_cannot_be_pooled_whole(shared):
    book = handbook(shared)
    assert "37.88 MPa at ETW, 63.2 MPa at ETW2 (estimate)" in book.answer
    assert "outliers in ETW; batches differ in ETW2" in book["finding_2"]
    assert "Outliers in ETW are flagged and kept" in book["cautions"]
    assert "80.2335 in batch 3" in book.text
    assert [len(visible(each)) for each in book.plotted()][:3] == [100, 2, 5]


@slow
def test_conditions_left_out_of_the_pool_stand_alone(shared):
    book = handbook(shared, leave_out="ETW, ETW2")
    reported = [book.row(name)[:2] for name in ("CTD", "ETD", "ETW2", "RTD")]
    assert reported == [["Pooled", 108.6], ["Pooled", 80.67], ["ANOVA", 63.2], ["Pooled", 88.51]]


@slow
def test_a_forced_method_is_reported_with_a_caution(shared):
    book = handbook(shared, leave_out="ETW, ETW2", method="normal")
    assert book.row("ETW2")[:3] == ["Normal", 87.68, "estimate"]
    assert "another method than Normal for ETW, ETW2" in book["cautions"]


@slow
def test_no_condition_column():
    book, refusals = pasted("allowables", condition=[], batch=BATCHES, strength=STRENGTHS)
    expected = 100 - exact_k(18, 0.9, 0.95) * np.std(STRENGTHS, ddof=1)
    assert book["b_basis"] == pytest.approx(expected)
    assert book.answer.endswith(f" {np.floor(100 * expected) / 100:g} MPa.")
    assert (refusals, book.errors) == ([], [])


@slow
def test_a_caution_needs_no_name_of_a_condition():
    book, _ = pasted("allowables", condition=[], batch=BATCHES, strength=[70, *STRENGTHS[1:]])
    assert "Outliers in these specimens are flagged" in book["cautions"]


@slow
def test_batch_means_in_doubt_are_cautioned():
    strength = [*(STRENGTHS + 1.5 * np.array(BATCHES)).tolist(), *STRENGTHS]
    condition = ["RTD"] * 18 + ["ETW"] * 18
    book, _ = pasted("allowables", condition=condition, batch=BATCHES * 2, strength=strength)
    assert book.row("RTD")[:3:2] == ["Pooled", "value"]
    assert "The batch means may differ in RTD: " in book["cautions"]


@slow
def test_500_specimens_in_conditions_named_by_numbers():
    condition = np.resize([0, 23, -55, 45, 60, 82, 90, 120], 500)
    strength = np.random.default_rng(1).normal(500 - condition, 20)
    batch = [f"Lot {at % 11}" for at in range(500)]
    columns = {"condition": condition.tolist(), "batch": batch, "strength": strength.tolist()}
    book, refusals = pasted("allowables", **columns, pooling="none", method="normal")
    own = strength[condition == 0]
    expected = own.mean() - exact_k(own.size, 0.99, 0.95) * own.std(ddof=1)
    assert book.row("0")[3:5] == [pytest.approx(np.floor(10 * expected) / 10), "value"]
    assert (refusals, book.errors) == ([], [])


@slow
@pytest.mark.parametrize(
    ("entries", "reason"),
    [
        ({"strength": [100, "lost", *STRENGTHS[2:]]}, 'row 3 of data is "lost"'),
        ({"condition": ["RTD"] * 17 + ["RDT"]}, 'condition "RDT" has 1 value'),
        ({"condition": list("abcdefghi") * 2}, "holds 8 conditions, and the data has 9"),
        ({"batch": []}, "batch"),
    ],
)
def test_bad_input_gives_its_reason_and_no_sentence(entries, reason):
    columns = {"condition": [], "batch": BATCHES, "strength": STRENGTHS} | entries
    book, refusals = pasted("allowables", **columns)
    assert book.answer.startswith("No result")
    assert reason in book.answer
    assert "exceeds" not in book.text
    assert len(refusals) == len(book.errors) <= 1


def test_the_ladder_ends_on_random_batches():
    book = example("allowables")
    weakest = [book[name][-18:] for name in ("strength", "batch")]
    expected = basis(*weakest, 0.9, 0.95)
    pooled, alone, random = book.ladder
    assert pooled[0].startswith("►")
    assert alone[1] == pytest.approx(expected.basis, abs=0.1)
    assert random[1] == book.row("ETW")[-1] == pytest.approx(expected.basis_random_batches, abs=0.1)


@slow
def test_a_negative_basis_is_not_announced():
    strength = [*STRENGTHS[::2], *(60 + each for each in STRENGTHS[1::2])]
    book, _ = pasted("allowables", condition=[], batch=[1] * 9 + [2] * 9, strength=strength)
    assert book["b_basis"] < 0
    assert "no B-basis above zero" in book.answer
    assert not re.search(r"(?m)(^| )-\d", book.page)


@slow
@pytest.mark.parametrize(("least", "verdict"), [(680, "passes"), (560, "FAILS")])
def test_a_later_lot_is_judged_against_its_own_condition(least, verdict):
    lot = [least, 690, 705, 672, 699]
    book, refusals = pasted("allowables", lot_strength=lot, lot_condition="rtd ")
    for label, method in (("Handbook's limits", "vangel"), ("Two-sample limits", "two_sample")):
        expected = accept_lot(book["strength"][18:36], lot, 0.05, method)
        limits = [expected.least_value, expected.least_mean]
        assert book.row(label)[:2] == pytest.approx(limits, abs=0.1)
        assert f"reject {round(100 * expected.good_lots_rejected, 1):g}%" in book["lot_verdict"]
    assert f"lot of 5 at rtd {verdict} the handbook's" in book["lot_verdict"]
    assert book["lot_passes"] is book["lot_passes_two_sample"] is (verdict == "passes")
    assert ("The lot fails" in book["cautions"]) is (verdict == "FAILS")
    assert refusals == []


@slow
@pytest.mark.parametrize(
    ("lot", "condition", "reason"),
    [
        ([690, 705], None, "give its condition"),
        ([69], "RTD", "two values"),
        ([690, "x"], "RTD", '"x"'),
    ],
)
def test_a_lot_that_cannot_be_judged_says_why(lot, condition, reason):
    book, _ = pasted("allowables", lot_strength=lot, lot_condition=condition)
    assert reason in book["cautions"]
    assert book["lot_passes"] == "n/a"
