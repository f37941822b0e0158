"""The `staircase` template, as shipped and with other data pasted in."""

import pytest

from tests.support.pasting import exact_k, slow, visible
from tests.support.templates import example, pasted
from xlfatigue import udfs

STRESS = [250, 260, 250, 240, 230, 240, 250, 240, 230, 220, 230, 240, 230, 240, 250, 260, 250]
MARKS = [1, 0, 0, 0, 1, 1, 0, 0, 0, 1, 1, 0, 1, 1, 1, 0, 0]


def test_the_example_shows_the_bound_beside_the_usual_figure():
    book = example("staircase")
    mean, sd = book.row("Dixon and Mood")[:2]
    usual, with_sd, (used, bound, _) = book.ladder
    assert 0 <= mean - exact_k(12, 0.9, 0.95) * sd - usual[1] < 0.1
    assert "not keep its confidence" in usual[2]
    assert used.startswith("►")
    assert 0 <= book["fatigue_limit"] - bound < 0.1
    assert f"endure a stress of {bound} MPa for 10,000,000 cycles" in book.answer
    assert bound < with_sd[1] < mean
    assert book.row("With 95% confidence")[1] == bound


@slow
@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"stress_unit": "kN", "runout_life": None}, "a load of 238.8 kN to the life at which"),
        ({"stress_unit": "bar", "measure": "Internal pressure"}, "an internal pressure of 238.8"),
    ],
)
def test_what_was_stepped_is_called_by_its_name(entries, words):
    book, _ = pasted("staircase", **entries)
    assert words in book.answer
    assert "stress" not in book.text.lower()


@slow
@pytest.mark.parametrize("sd", [None, 12])
def test_another_staircase(sd):
    book, refusals = pasted("staircase", stress=STRESS, runout=MARKS, sd=sd)
    assert (refusals, book.errors) == ([], [])
    assert book["fatigue_limit"] == pytest.approx(
        udfs.XF_FATIGUE_LIMIT(STRESS, MARKS, 0.9, 0.95, sd)
    )
    assert ("if the SD is 12 MPa" in book.answer) == bool(sd)
    assert book.row("Dixon and Mood")[0] == pytest.approx(241.25)
    assert book["finding_2"] == "Test the next specimen at 240 MPa."
    assert [len(visible(each)) for each in book.plotted()[3:]] == [9, 8, 1, 0]


@slow
def test_a_test_just_begun_is_told_its_next_level():
    book, refusals = pasted("staircase", stress=[300, 310], runout=["RO", "RO"])
    assert book.answer.startswith("No result yet: every test is a run-out")
    assert (book["finding_2"], refusals) == ("Test the next specimen at 320 MPa.", [])


@slow
@pytest.mark.parametrize(
    ("stress", "marks"),
    [
        ([290 if each == 260 else each for each in STRESS], MARKS),
        (STRESS + [260] * 4, MARKS + [0] * 4),
    ],
)
def test_tests_that_are_no_staircase_fall_back_on_the_probit_fit(stress, marks):
    book, refusals = pasted("staircase", stress=stress, runout=marks)
    assert (book["answered"], refusals) == (True, [])
    assert book["finding_1"].endswith("by the probit fit.")
    assert "no staircase in even steps" in book["cautions"]


@slow
def test_the_staircases_own_sd_is_not_a_known_one():
    own = round(example("staircase").row("Dixon and Mood")[1], 1)
    assert "this staircase's own" in pasted("staircase", sd=own)[0]["cautions"]


@slow
def test_a_mistyped_stress_is_refused_once():
    book, refusals = pasted("staircase", stress=[300, "31O", 320], runout=["RO", "RO"])
    assert book.answer.startswith('No result: row 3 of stress is "31O"')
    assert len(refusals) == len(book.errors) == 1
