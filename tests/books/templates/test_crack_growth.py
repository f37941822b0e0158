"""The `crack_growth` template, as shipped and with other data pasted in."""

import numpy as np
import pytest
from scipy import integrate, stats

from tests.support.cracks import between, virkler
from tests.support.pasting import lives, safe_life, slow
from tests.support.templates import Filled, Stored, example, pasted
from xlfatigue.cli import main


def new(tmp_path, data, flags):
    path = tmp_path / "cracks.xlsx"
    command = ["new", "crack_growth", "--data", str(data), "-o", str(path), *flags.split()]
    assert main(command) == 0
    return Stored(path.read_bytes())


def test_the_answer_bounds_the_measured_cycles():
    book = example("crack_growth")
    names, cycles, length = (np.array(book[each]) for each in ("specimen", "cycles", "length"))
    measured = [np.interp(0.016, length[names == n], cycles[names == n]) for n in set(names)]
    assert book["safe_life"] == pytest.approx(safe_life(measured), rel=2e-4)
    assert book.row("99% survive, 95% confidence")[0] == book["safe_life"] // 100 * 100
    assert book.row("90% survive, 95% confidence")[0] == pytest.approx(
        safe_life(measured, 0.9), rel=1e-3
    )
    assert book["cautions"].strip() == ""


def test_the_ladder_and_the_chart_reach_the_values_quoted():
    book = example("crack_growth")
    mean, sd = np.log10(book["median_life"]), book.row("SD")[4]
    exact = book.row("A power law, with exact constants (the usual method)")[0]
    assert exact == pytest.approx(10 ** (mean - stats.norm.ppf(0.99) * sd), rel=1e-3)
    assert exact > book["law_bound"] > book["safe_life"] > book["weibull_life"]
    median, _, design, *_ = (max(points) for points in book.plotted())
    assert design[1] == median[1]
    assert design[0] / median[0] == pytest.approx(book["safe_life"] / book["measured_median"])


def test_the_laws_life_integrates_the_constants_shown():
    book = example("crack_growth")
    _, exponent, _, _, mean, _, _ = book.row("Mean")
    life, _ = integrate.quad(lambda size: 1 / (10**mean * size**exponent), 0.008, 0.016)
    assert book["median_life"] == pytest.approx(life)


@slow
def test_20000_crack_records():
    lengths = np.linspace(10, 40, 200)
    cycles = np.outer(lives(100), 1 - 10 / lengths).ravel().tolist()
    records = {
        "specimen": np.repeat(range(100), 200).tolist(),
        "cycles": cycles,
        "length": np.tile(lengths, 100).tolist(),
    }
    book = Filled("crack_growth", **records, depth=[], initial=None, critical=None)
    assert book["median_life"] == pytest.approx(0.75 * np.exp(np.log(lives(100)).mean()), rel=1e-3)
    assert "from 10 to 40" in book.answer
    assert book.refusals == ()


@slow
def test_virklers_last_stretch(shared, tmp_path):
    book = new(tmp_path, shared / "virkler.csv", "--initial 40.2 --critical 49.8")
    measured = between(*virkler(shared), 40.2, 49.8)
    assert book["safe_life"] == pytest.approx(safe_life(measured))
    assert book["safe_life"] < measured.min()
    assert "take 7,679 cycles or more" in book.answer
    assert "Yes: its median is 1.27 times theirs" in book.page
    assert book["law_bound"] == pytest.approx(12_348, abs=5)
    assert "from 45.72 to 49.8" in book.text
    assert book.errors == []


@slow
def test_one_compact_specimen_gives_its_paris_constants(shared, tmp_path):
    flags = "--geometry compact --width 40 --thickness 10 --load 8829"
    book = new(tmp_path, shared / "compact_1.csv", f"{flags} --fit-from 14.5")
    cycles, size = np.loadtxt(shared / "compact_1.csv", delimiter=",", skiprows=1).T
    rate, alpha = np.diff(size) / np.diff(cycles), (size[1:] + size[:-1]) / 80
    rate, alpha = rate[alpha >= 14.5 / 40], alpha[alpha >= 14.5 / 40]
    series = np.polyval([-5.6, 14.72, -13.32, 4.64, 0.886], alpha)
    k = 8829e-6 / (0.01 * 0.04**0.5) * (2 + alpha) / (1 - alpha) ** 1.5 * series
    m, log_c = np.polyfit(np.log10(k), np.log10(rate), 1)
    assert [book["paris_m"], book["paris_c"]] == pytest.approx([m, 10**log_c], rel=1e-9)
    assert f"C = {10**log_c:.3E}".replace("E-0", "E-") in book.text
    assert book.answer.startswith("One specimen shows no scatter")
    assert "fewer cycles than this bound" not in book["cautions"]
    assert book["rate_axis"] == "ΔK (MPa·√m)"
    assert book.errors == []


def _records(count, ends=()):
    lengths = np.linspace(10, 40, 16)
    rows = [
        (number, life * (1 - 10 / length), length)
        for number, life in enumerate(lives(count))
        for length in lengths[: ends[number] if number < len(ends) else None].tolist()
    ]
    columns = dict(
        zip(("specimen", "cycles", "length"), map(list, zip(*rows, strict=True)), strict=True)
    )
    return columns | {"depth": [], "initial": 9.5, "critical": 40}


@slow
def test_runouts_and_bridges_are_told():
    book = Filled("crack_growth", **_records(6, ends=(8, 9)), width=100, second=50)
    assert "other initial lengths should be from 10 m" in book["cautions"]
    assert "2 of the 6 records end early" in book["cautions"]
    assert "was not measured" in book["cautions"]
    assert "not used until a geometry is chosen" in book["cautions"]
    assert book.refusals == ()


@slow
@pytest.mark.parametrize("count", [1, 4])
def test_a_geometry_with_no_width_is_refused(count):
    book = Filled("crack_growth", **_records(count), geometry="centre")
    assert book.answer.startswith("No result: geometry centre needs a width")


@slow
def test_a_specimen_left_out_and_a_requirement():
    records = _records(5) | {"initial": 10}
    reasons = ["Grip slipped" if each == 4 else None for each in records["specimen"]]
    book, _ = pasted("crack_growth", **records, left_out=reasons, required_life=1e9)
    assert book["safe_life"] == pytest.approx(safe_life(0.75 * np.array(lives(5)[:4])))
    assert "4 specimens. It does NOT meet the required" in book.page
    assert "Grip slipped" in book["tests_left_out"]


@slow
def test_c_is_per_cycle_whatever_the_unit_of_life():
    specimen = {"geometry": "centre", "width": 150, "thickness": 3, "load": 2e4, "size_unit": "mm"}
    records = _records(3) | specimen
    thousands = {"cycles": [each / 1000 for each in records["cycles"]], "life_unit": "kilocycles"}
    plain, scaled = (Filled("crack_growth", **each) for each in (records, records | thousands))
    assert scaled["paris_c"] == pytest.approx(plain["paris_c"], rel=1e-9, abs=0)
