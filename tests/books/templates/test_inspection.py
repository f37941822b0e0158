"""The `inspection` template, as shipped and with other parts typed in."""

import math

import pytest
from scipy import stats

from tests.support.pasting import slow
from tests.support.templates import Filled, Stored, example, pasted
from xlfatigue import core
from xlfatigue.books.templates import TEMPLATES

NO_BLOCK = {"block_stress": [], "block_cycles": []}
THROUGH = {
    "paris_c": 1e-11,
    "shape": "constant",
    "factor": 1.12,
    "initial": 1,
    "critical": 20,
    **dict.fromkeys(("initial_length", "width", "thickness", "toughness", "max_stress")),
    "block_stress": [120, 80, 40],
    "block_cycles": [10, 100, 1000],
}
KSI, INCH = 6.894757, 25.4


def answered(**entries):
    book = Filled("inspection", **entries)
    assert (book.refusals, book["answered"]) == ((), True), book.answer
    return book


def test_the_example_grows_to_its_toughness_with_a_tolerance_factor():
    book = example("inspection")
    stress = (
        sum(s**3 * n for s, n in zip(book["block_stress"], book["block_cycles"], strict=True))
        / 5000
    ) ** (1 / 3)
    median = core.surface_life(6.9e-12, 3, 0.003, 0.015, 0.02, 0.025, 0.4, stress, 0, None, 50, 240)
    k = stats.nct.ppf(0.95, 11, stats.norm.ppf(0.99) * 12**0.5) / 12**0.5
    assert book["critical_size"] == pytest.approx(1000 * median.depth)
    assert book["life"] == pytest.approx(median.cycles / 10 ** (0.11 * k))
    assert book["interval"] == book["life"] / 2
    assert book.answer.startswith(f"Inspect every {book['interval'] // 100 * 100:,.0f} cycles")
    assert book["cautions"].strip() == ""
    median_end, design_end, *_ = (max(points) for points in book.plotted())
    assert median_end[0] / design_end[0] == pytest.approx(10 ** (0.11 * k))


@slow
def test_settings_left_from_the_example_are_named():
    book, _ = pasted("inspection", paris_c=8e-12)
    assert "Still as in the example: its SD, the specimens" in book["cautions"]


def test_constants_of_ones_own_borrow_nothing_from_the_example():
    book = Stored(TEMPLATES["inspection"].build(None, {"paris_c": 5e-13, "paris_m": 3}).content)
    assert book.answer.startswith("Choose the two units that C is for")
    assert (book["block_stress"], book["toughness"], book.errors) == ([], None, [])


@slow
def test_a_block_with_a_threshold_is_damocles():
    book = answered(**THROUGH, threshold=4, specimens=None, looks=3)
    assert book["median_life"] == pytest.approx(1110 * 6860.8233, rel=1e-4)
    assert book["interval"] == pytest.approx(book["median_life"] / 10 ** (0.11 * 2.326348) / 3)
    assert book["threshold_gain"] == pytest.approx(6860.8233 / 4737.8633, rel=1e-4)
    assert "With the constants taken as exact, 99% of cracks" in book.answer
    assert book["cautions"].strip() == ""


@slow
def test_a_constant_range_to_the_toughness_has_a_closed_form():
    entries = THROUGH | NO_BLOCK | {"toughness": 35, "max_stress": 200, "log10_c_sd": None}
    book = answered(**entries, stress_range=100, tested_from=8)
    critical = (35 / 224) ** 2 / math.pi
    life = 2 * (0.001**-0.5 - critical**-0.5) / (1e-11 * (112 * math.pi**0.5) ** 3)
    assert (book["critical_size"], book["life"]) == pytest.approx((1000 * critical, life))
    assert "no reliability is claimed" in book["cautions"]
    assert "ΔK runs from 6.278 to 17.5 MPa·√m, beyond the range tested" in book["cautions"]


@slow
@pytest.mark.parametrize("shape", ["weld_toe", "centre"])
def test_every_unit_is_converted(shape):
    sizes = {"thickness": 25, "width": 400, "initial": 3}
    sizes |= {"initial_length": 15, "attachment": 40} if shape == "weld_toe" else {}
    common = NO_BLOCK | {"shape": shape, "initial_length": None}
    metric = answered(**common | sizes, stress_range=90, max_stress=150)
    ksi_in = KSI * (INCH / 1000) ** 0.5
    imperial = answered(
        **common | {name: size / INCH for name, size in sizes.items()},
        size_unit="in",
        stress_unit="ksi",
        stress_range=90 / KSI,
        max_stress=150 / KSI,
        paris_c=6.9e-12 / 1000**0.5,
        rate_unit="mm/cycle",
        k_unit="MPa·√mm",
        toughness=50 / ksi_in,
        toughness_unit="ksi_in",
    )
    assert imperial["life"] == pytest.approx(metric["life"], rel=1e-5)
    assert imperial["critical_size"] * INCH == pytest.approx(metric["critical_size"], rel=1e-5)
    assert imperial["c_in_metres"] / 6.9e-12 == pytest.approx(1)
    assert ("not been checked" in imperial["cautions"]) == (shape == "weld_toe")
    assert "unusual" not in imperial["cautions"]


@slow
@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"rate_unit": "mm/cycle"}, "check the units of C"),
        ({"toughness": 1500}, "toughness of 1,500 MPa·√m is unusual"),
        ({"toughness": None, "critical": 24}, "At a depth of 20 mm the crack is deeper than 0.8"),
        ({"threshold": 3}, "Not used for this kind of crack: the threshold."),
    ],
)
def test_cautions(entries, words):
    assert words in answered(**entries)["cautions"]


@slow
@pytest.mark.parametrize(
    ("entries", "words"),
    [
        ({"stress_range": 100}, "clear one"),
        ({"toughness_unit": "mpa_mm"}, "toughness at the initial size"),
        (THROUGH | {"threshold": 8}, "the crack does not grow"),
        (THROUGH | {"toughness": 10, "max_stress": 200}, "already breaks the part"),
        ({"shape": "centre", "toughness": 300, "max_stress": 20}, "stays under the toughness"),
        (THROUGH | {"block_cycles": [10, 90]}, "No result from the block"),
    ],
)
def test_no_interval_is_given_where_none_follows(entries, words):
    book = Filled("inspection", **entries)
    assert words in book.answer
    assert not isinstance(book["interval"], float | int)
