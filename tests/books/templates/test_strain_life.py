"""The `strain_life` template, as shipped and with other data."""

import pandas as pd
import pytest

from tests.support.pasting import slow
from tests.support.templates import Stored, example
from xlfatigue import core
from xlfatigue.books.templates import TEMPLATES
from xlfatigue.books.templates.spec import Data

TEMPLATE = TEMPLATES["strain_life"]
TESTS = {name: list(column) for name, column in TEMPLATE.example().columns.items()}


def built(columns, **settings):
    data = Data(columns, "rig.csv", {"stress": "MPa"})
    book = Stored(TEMPLATE.build(data, {"modulus": 205_000} | settings).content)
    assert [each for each in book.errors if not each.startswith("Workings")] == []
    return book


def bound(strain):
    return core.sn_design(TESTS["strain"], TESTS["life"], strain, 0.99, 0.95, model="auto").value


def test_the_example_finds_the_steel_that_it_was_simulated_from():
    book = example("strain_life")
    found = [book[f"fit_{row}"] for row in ("sigma_f", "b", "eps_f", "c")]
    assert found == pytest.approx([950, -0.09, 0.45, -0.56], rel=0.2)
    assert book["design_life"] == pytest.approx(bound(book["strain_used"]))
    assert book["design_life"] < book["median_life"]
    stress, strain = book["notch_stress"], book["notch_strain"]
    assert stress * strain == pytest.approx(500**2 / 205_000)
    assert book["notch_life"] == pytest.approx(bound(strain))
    assert not book["cautions"].strip()


@slow
def test_a_tensile_mean_at_the_notch_goes_by_smith_watson_and_topper():
    book = built(TESTS, kt=2.5, nominal_amplitude=200, nominal_mean=200)
    fit = core.strain_fit(*TESTS.values(), 205_000)
    strain, peak = (
        core.strain_neuber(fit, 200, 2.5).strain,
        core.strain_neuber(fit, 400, 2.5).stress,
    )
    assert book["notch_median"] == pytest.approx(core.strain_life(fit, strain, "swt", peak))
    assert book["notch_life"] < bound(strain)
    assert "whole section yields" in book["cautions"]


@slow
def test_real_tests_whose_reversals_were_pasted_as_cycles(shared):
    strain, stress, _, reversals = pd.read_csv(shared / "sae1137.csv").to_numpy().T.tolist()
    book = built({"strain": strain, "stress": stress, "life": reversals}, at_strain=0.001)
    assert "as reversals are" in book["cautions"]
    assert "outside the tests" in book["cautions"]


@slow
def test_four_tests_give_constants_and_no_design_life():
    book = built({name: column[:12:3] for name, column in TESTS.items()})
    assert "There is no design life" in book.answer
    assert book["fit_c"] < book["fit_b"] < 0


@slow
@pytest.mark.parametrize(
    ("more", "settings", "words"),
    [
        ({"strain": [100 * each for each in TESTS["strain"]]}, {}, "looks like per cent"),
        ({}, {"at_strain": 0.4}, "looks like per cent"),
    ],
)
def test_a_slip_of_units_gives_no_life(more, settings, words):
    book = built(TESTS | more, **settings)
    assert words in book.answer
    assert not isinstance(book["design_life"], float)
