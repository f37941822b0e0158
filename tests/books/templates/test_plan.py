"""The `plan` workbook, set against the functions called directly."""

import pytest

from tests.support.pasting import slow
from tests.support.templates import example, pasted
from xlfatigue.core import Basquin, sn_plan

CURVE = Basquin(25.1835200694, -8, 0.2)
"""The example's guess: a million cycles at 250."""
PLANS = {
    1: ([250, 280, 320, 360, 400], [2] * 5),
    2: ([250, 320, 400], [8, 3, 4]),
    3: ([250, 400], [16, 4]),
}


@pytest.mark.parametrize("number", PLANS)
def test_each_plan_has_its_own_score(number):
    stored, score = example("plan"), sn_plan(CURVE, *PLANS[number], 250, 0.99, 0.95, required=18e4)
    assert stored[f"design_life_{number}"] == pytest.approx(score.design_life)
    assert stored[f"chance_{number}"] == pytest.approx(score.chance)
    assert stored[f"rig_days_{number}"] == pytest.approx(score.rig_cycles / 20 / 86_400, rel=1e-4)


def test_the_example_warns_of_two_levels_and_shows_a_wider_scatter():
    stored = example("plan")
    assert stored["cautions"].strip().startswith("• Plan 3: Two levels cannot show a bend")
    wider = sn_plan(Basquin(CURVE.log10_a, -8, 0.3), *PLANS[2], 250, 0.99, 0.95).design_life
    assert stored.ladder[2][2] == float(f"{wider:.2g}")


def test_the_chart_passes_through_a_plan_of_twice_the_size():
    doubled = sn_plan(CURVE, PLANS[2][0], [16, 6, 8], 250, 0.99, 0.95).design_life
    assert pytest.approx(doubled) in list(example("plan").values("Workings").values())


@slow
def test_an_earlier_fit_takes_the_place_of_the_guess_and_a_bad_plan_spoils_no_other():
    fit = {"model": "basquin", "log10_a": 25.2, "slope": -8, "log10_sd": 0.15, "method": "mle"}
    stored, _ = pasted(
        "plan",
        fit_label=list(fit),
        fit_value=list(fit.values()),
        level=[200, 250, 400],
        plan_1=[4, 4, 4],
        plan_2=[None, 1, 1],
        plan_3=[],
        runout_life=3e6,
    )
    score = sn_plan(Basquin(25.2, -8, 0.15), [200, 250, 400], [4] * 3, 250, 0.99, 0.95, 3e6)
    assert stored["design_life_1"] == pytest.approx(score.design_life)
    assert stored.answer.startswith("If the earlier fit is true")
    assert "plan 2" not in stored.answer
    for words in (
        "Plan 1: At the stress 200, 98%",
        "Plan 2: this bound needs 3",
        "guesses are not",
    ):
        assert words in stored["cautions"]
    assert stored.errors == []


@slow
@pytest.mark.parametrize(
    ("entries", "answer"),
    [
        ({"guess_sd": None}, "Enter the four guesses"),
        ({"plan_1": [], "plan_2": [], "plan_3": [5], "required_stress": 300}, "No result. Plan 3"),
    ],
)
def test_what_is_missing_is_asked_for(entries, answer):
    assert pasted("plan", **entries)[0].answer.startswith(answer)
