"""The `variable_amplitude` template, as shipped and with other data pasted in."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from tests.support.pasting import slow, sn_tests
from tests.support.templates import Stored, example, pasted
from xlfatigue import udfs
from xlfatigue.books.templates import TEMPLATES
from xlfatigue.books.templates.spec import Data
from xlfatigue.core.design.life import DESIGN_MODELS
from xlfatigue.core.loads.history_block import CORRECTIONS, MEASURES
from xlfatigue.core.sn.standards.classes import STANDARDS

TEMPLATE = TEMPLATES["variable_amplitude"]
SPREAD = {
    "stress": [351, 338, 302, 287, 249, 231, 204, 178, 163, 141],
    "life": [85870, 97460, 146720, 255730, 300670, 317800, 399560, 592300, 1431400, 1633600],
}
BLOCK = {"block_stress": [320, 260, 200, 160], "block_cycles": [5, 60, 700, 4000]}
FAT = {"standard": "iiw", "detail_class": "90"}
LINE = np.polyfit(np.log10(SPREAD["stress"]), np.log10(SPREAD["life"]), 1)


def built(columns, units=None, **settings):
    result = TEMPLATE.build(Data(columns, "rig.csv", units or {}), settings)
    book = Stored(result.content)
    assert (result.refusals, book.errors) == ((), [])
    return book


def median_on_the_line(stress, counts):
    return 1 / (np.array(counts) @ 10 ** -np.polyval(LINE, np.log10(stress)))


def test_the_choices_are_those_of_the_functions():
    choices = {each.name: each.choices for each in TEMPLATE.settings}
    assert set(choices["model"]) == set(DESIGN_MODELS)
    assert (choices["mean_stress"], choices["measure"]) == (CORRECTIONS, MEASURES)
    assert choices["standard"] == STANDARDS


def test_block_life_is_miners_sum_over_the_constants_shown():
    book = example("variable_amplitude")
    mean, sd = (np.array([book.row(label)[at] for at in (0, -1)]) for label in ("Mean", "SD"))
    resistance, threshold = 10 ** (mean - stats.norm.ppf(0.99) * sd)
    excess = np.array(book["block_stress"]) ** (2 / 1.134) - threshold ** (2 / 1.134)
    assert book["block_life"] == pytest.approx(resistance / (excess**2 @ book["block_cycles"]))
    assert book["yan_life"] == book["block_life"]


def test_the_example_leads_with_a_bound_that_its_own_tests_bear_out():
    book = example("variable_amplitude")
    given = [book[name] for name in ("stress", "life", "block_stress", "block_cycles")]
    bound = udfs.XF_VAL_DESIGN(*given, 0.99, 0.95, None, "auto")
    assert book["design_life"] == pytest.approx(bound, rel=1e-4)
    assert bound < book["block_life"] < min(book["blocks"])
    assert book.answer.startswith("With 95% confidence, at least 99% of parts outlast")
    assert "(Yan)" in book["finding_1"]
    assert "do not contradict" in book["finding_2"]
    assert not book["cautions"].strip()
    models = ("basquin", "auto", "auto+weibull")
    bounds = [udfs.XF_VAL_DESIGN(*given, 0.99, 0.95, None, each) for each in models]
    assert [row[1] for row in book.ladder] == pytest.approx(bounds, rel=1e-3)
    assert "19% of the damage comes from below" in book.page


@slow
def test_one_test_at_each_stress_and_tested_lives_that_fall_short():
    book = built(SPREAD | BLOCK | {"blocks": [40, 55, 105, 12]}, hardening=0.15)
    assert book["median_life"] == pytest.approx(median_on_the_line(*BLOCK.values()))
    assert book["median_life"] == pytest.approx(190.8, abs=0.05)
    assert "Yan's family is not fitted" in book.text
    assert "disagree with the prediction" in book["finding_2"]
    assert "Do not use this design life" in book["cautions"]
    assert "Miner sum of about 0.21" in book["cautions"]


@slow
def test_a_chosen_curve_and_miner_sum_and_one_tested_life():
    centre = 10 ** np.log10(SPREAD["stress"]).mean()
    block = {"block_stress": [centre], "block_cycles": [1000], "blocks": [170]}
    book = built(SPREAD | block, model="basquin", damage=0.5)
    residuals = np.log10(SPREAD["life"]) - np.polyval(LINE, np.log10(SPREAD["stress"]))
    k = stats.nct.ppf(0.95, 8, stats.norm.ppf(0.99) * 10**0.5) / 10**0.5
    median = 0.5 * median_on_the_line([centre], [1000])
    assert book["design_life"] == pytest.approx(
        median / 10 ** (k * residuals.std(ddof=2)), rel=0.01
    )
    assert book["median_life"] == pytest.approx(median)
    assert book.row("Simulated median")[0] == pytest.approx(median, rel=0.1)
    assert "do not contradict" in book["finding_2"]


@slow
@pytest.mark.parametrize(
    ("settings", "levels", "caution"),
    [
        ({"measure": "range"}, [150, 80], "mean stress of about 25 "),
        ({"measure": "amplitude", "mean_stress": "swt"}, [7500**0.5, 3200**0.5], "100% of the"),
    ],
)
def test_a_history_is_counted_as_repeated(settings, levels, caution):
    book = built(SPREAD | BLOCK | {"history": [0, 100, 0, 80, -50, 0]}, **settings)
    assert book["median_life"] == pytest.approx(median_on_the_line(levels, [1, 1]))
    assert "repeats of the history" in book.answer
    assert "The history is used, and the load block is not" in book["cautions"]
    assert caution in book["cautions"]


@slow
@pytest.mark.parametrize(
    ("more", "settings", "prompt"),
    [
        ({"history": [0, 200, -100]}, {}, "To count the history, say"),
        (BLOCK, {"model": "threshold"}, "Enter the material's strain-hardening exponent"),
    ],
)
def test_what_cannot_be_guessed_is_asked_for(more, settings, prompt):
    assert built(SPREAD | more, **settings).answer.startswith(prompt)


@slow
def test_unmarked_run_outs_and_a_bold_miner_sum_are_cautioned():
    tests = SPREAD | {"life": [*SPREAD["life"][:-2], 1e7, 1e7]}
    unused = {"block_stress": [900, 200], "block_cycles": [0, 700]}
    cautions = built(tests | unused, model="basquin", damage=50)["cautions"]
    assert "2 tests share the longest life, 10,000,000" in cautions
    assert "A Miner sum of 50 is bolder" in cautions
    assert "above the highest" not in cautions


@slow
def test_a_history_with_no_cycles_promises_no_endless_life():
    flat = TEMPLATE.build(Data(SPREAD | {"history": [5, 5, 5]}, "rig.csv"), {"measure": "range"})
    assert flat.headlines[0].startswith("No result: the load has no cycles")


@slow
def test_tests_that_bend_and_tested_lives_that_scatter(shared):
    stress, life, runout = pd.read_csv(shared / "laminate.csv").to_numpy(float).T.tolist()
    tests = {"stress": stress, "life": life, "runout": list(map(bool, runout))}
    block = {"block_stress": [390, 300], "block_cycles": [1, 10], "blocks": [2, 9, 35, 150, 700]}
    cautions = built(tests | block, model="basquin")["cautions"]
    for words in (
        "tests bend",
        "Set the S-N curve to Any smooth curve",
        "scatter more",
        "above the highest",
    ):
        assert words in cautions


@slow
def test_500_tests_and_a_long_block():
    tests, block = sn_tests(500), np.linspace(300, 700, 500).tolist()
    book, refusals = pasted(
        "variable_amplitude", **tests, block_stress=block, block_cycles=[10] * 500, specimens=500
    )
    family = udfs.XF_SN_FIT(*tests.values(), None, "threshold_family", 0.134)
    assert book["block_life"] == pytest.approx(udfs.XF_VAL_LIFE(family, block, [10] * 500, 0.99))
    assert (refusals, book.errors) == ([], [])
    assert "The first 10 of 500 rows" in book.text


@slow
@pytest.mark.parametrize(
    ("unit", "cycles"), [("thousand reversals", 500), ("ten thousand cycles", 1e4)]
)
def test_a_history_is_counted_in_the_unit_of_the_lives_and_held_to_that_of_stress(unit, cycles):
    tests = SPREAD | {"life": [life / cycles for life in SPREAD["life"]]}
    units = {"life": unit, "stress": "MPa amplitude"}
    book = built(tests | {"history": [0, 100, 0, 80, -50, 0]}, units, measure="range")
    assert book["median_life"] == pytest.approx(median_on_the_line([150, 80], [1, 1]))
    assert f"cycles are converted to {unit}" in book["cautions"]
    assert "counted in ranges, but the unit is MPa amplitude" in book["cautions"]


@slow
def test_damage_from_below_the_tests_claims_no_confidence():
    stress, counts = np.array([300, 100]), np.array([1, 200])
    block = {"block_stress": stress.tolist(), "block_cycles": counts.tolist()}
    book = built(SPREAD | block, model="stromeyer")
    damage = counts / 10 ** np.polyval(LINE, np.log10(stress))
    assert book["share_below"] >= damage[1] / damage.sum() - 1e-9 > 0.5
    assert "No confidence is claimed" in book.answer
    assert "95% confidence" not in book.answer
    assert "90% / 90%" not in book.page


@slow
def test_a_weld_class_with_thickness_hours_and_a_requirement():
    book = built(
        {"history": [0, 100, 0, 30, 0]},
        {"stress": "MPa"},
        **{"standard": "dnv_air", "detail_class": "D", "stress_factor": 1.1},
        **{"thickness": 60, "thickness_exponent": 0.2, "record_hours": 0.5, "damage": 0.5},
        **{"required_life": 20, "required_in": "years", "load_sd": 0.04},
    )
    high, low = np.array([100, 30]) * 1.1 * 2.4**0.2
    damage = high**3 / 10**12.164 + low**5 / 10**15.606
    assert book["design_life"] == pytest.approx(0.5 / damage, rel=1e-4)
    assert book["life_years"] == pytest.approx(0.25 / damage / 8766, rel=1e-4)
    assert book["damage_sum"] == pytest.approx(damage * 20 * 8766 * 2, rel=1e-4)
    assert book.ladder[1][1] == pytest.approx(0.5 * 10**12.164 / (high**3 + low**3), rel=1e-3)
    margin = np.log10(0.5 / book["damage_sum"])
    assert book["failure_chance"] == pytest.approx(stats.norm.sf(margin / 0.12), abs=0.002)
    assert "claims no confidence of its own" in book.answer
    assert "a chance of failure needs the curve's SD" in book.page
    assert "falls short of the required 20 years" in book["cautions"]


@slow
def test_a_class_with_an_sd_gives_a_chance_of_failure():
    block = {"block_stress": [90], "block_cycles": [1000]}
    settings = FAT | {"curve_sd": 0.2}
    book = built(block, **settings, required_life=2000)
    assert book["design_life"] == pytest.approx(2000)
    assert book["failure_chance"] == pytest.approx(stats.norm.cdf(-2))


@slow
def test_a_typed_curve_under_a_block_with_means():
    block = {"block_stress": [200, 100], "block_cycles": [10, 1000], "block_mean": [100, -50]}
    curve = {"knee_stress": 250, "knee_cycles": 2e6, "slope": 6, "below_knee": "haibach"}
    rule = {"measure": "amplitude", "mean_stress": "goodman+tensile", "mean_parameter": 600}
    book = built(block, **curve, **rule, curve_sd=0.2, stress_factor=1.2, load_sd=0.02)
    damage = 10 * (240 / (1 - 120 / 600) / 250) ** 6 + 1000 * (120 / 250) ** 11
    assert book["median_life"] == pytest.approx(2e6 / damage)
    assert book["design_life"] == pytest.approx(2e6 / damage / 10 ** (0.2 * stats.norm.ppf(0.99)))
    assert book["failure_chance"] > 0.01


@slow
@pytest.mark.parametrize(
    ("more", "units", "settings", "words"),
    [
        ({}, {"stress": "ksi"}, FAT, "A weld class is in MPa"),
        ({}, {}, FAT | {"thickness": 60}, "needs its exponent"),
        ({}, {}, FAT | {"measure": "amplitude"}, "is in stress ranges"),
        ({}, {}, FAT | {"required_life": 5, "required_in": "years"}, "enter the hours"),
        (
            SPREAD | {"block_mean": [0, 700, 0, 0]},
            {},
            {"measure": "amplitude", "mean_stress": "goodman", "mean_parameter": 600},
            "in row 3 of the load block, mean is 700",
        ),
    ],
)
def test_a_curve_or_load_that_is_incomplete_gives_no_life(more, units, settings, words):
    book = Stored(TEMPLATE.build(Data(BLOCK | more, "rig.csv", units), settings).content)
    assert words in book.answer
    assert not book["answered"]


@slow
def test_an_earlier_scatter_stands_beside_the_tests_own():
    book = built(SPREAD | BLOCK, model="basquin", earlier_sd=0.1)
    given = [*SPREAD.values(), *BLOCK.values(), 0.99, 0.95, None, "basquin", None, None]
    bounds = [udfs.XF_VAL_DESIGN(*given, sd) for sd in (None, 0.1, 0.125)]
    assert book["design_life"] == pytest.approx(bounds[1])
    assert [book.ladder[at][1] for at in (0, 2, 3)] == pytest.approx(bounds, rel=1e-3)
