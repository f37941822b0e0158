"""Other data pasted into the shipped workbooks: fewer rows, many, too many, none and bad ones."""

import numpy as np
import pytest

from tests.support.libreoffice import recalculate
from tests.support.templates import example, pasted, typed_into
from xlfatigue import udfs
from xlfatigue.books.templates import TEMPLATES

FIVE = [120_000, 150_000, 185_000, 230_000, 310_000]
slow = pytest.mark.slow


def lives(count, seed=1):
    return (10 ** np.random.default_rng(seed).normal(5, 0.2, count)).tolist()


def visible(points):
    return {(x, y) for x, y in points if 0 <= y <= 1}


def sn_tests(count):
    stress = np.resize([700.0, 620, 560, 520, 490], count)
    return {"stress": stress.tolist(), "life": (lives(count) * (stress / 700) ** -7).tolist()}


@slow
def test_fewer_lives_and_one_group():
    book, refusals = pasted("tolerance", life=FIVE, life_b=[])
    assert book["safe_life"] == pytest.approx(22697.6345753)
    assert (refusals, book.errors) == ([], [])
    assert "Example" not in book.text
    assert [len(visible(each)) for each in book.plotted()] == [5, 2, 2, 0, 0, 0]


def test_a_refusal_shows_its_reason_and_names_the_row_of_the_sheet():
    book, refusals = pasted("tolerance", life=[120_000, 150_000, "broke early", 230_000])
    reason = 'row 4 of lives is "broke early"'
    assert reason in book.answer
    assert reason in book["safe_life_remark"]
    assert len(refusals) == len(book.errors) == 1
    assert "Example data is still in the second group" in book.text


@slow
def test_500_lives_with_runouts():
    given = [min(each, 2e5) for each in lives(500)]
    marks = ["RO" if each == 2e5 else None for each in given]
    book, refusals = pasted("tolerance", life=given, runout=marks, distribution="weibull")
    assert book["safe_life"] == pytest.approx(udfs.XF_SAFE_LIFE(given, 0.99, 0.95, 2e5, "weibull"))
    assert (refusals, book.errors) == ([], [])
    assert len(visible(book.plotted()[0])) == marks.count(None)


@slow
@pytest.mark.parametrize("name", TEMPLATES)
def test_rows_past_the_capacity_stop_the_answer(name):
    table = TEMPLATES[name].tables[0]
    column = "series_2" if name == "residual_strength" else table.fields[0].name
    book, _ = pasted(name, **{column: lives(table.capacity + 1)})
    assert f"down to row {table.capacity + 1} only" in book.answer
    assert book.errors == []


@slow
@pytest.mark.parametrize("name", TEMPLATES)
def test_an_empty_workbook_asks_for_data(name):
    names = example(name).book.defined_names
    book, refusals = pasted(name, **{each: [] for each in names if "Data!" in names[each].value})
    assert book.answer.startswith("Paste ")
    assert (refusals, book.errors) == ([], [])
    assert all(len(points) == 1 for points in book.plotted())


@slow
@pytest.mark.parametrize("count", [4, 500])
def test_psn_of_any_size(count):
    tests = sn_tests(count)
    book, refusals = pasted("psn", **tests, runout=[], at_stress=600)
    assert book["design_life"] == pytest.approx(udfs.XF_SN_DESIGN(*tests.values(), 600, 0.99, 0.95))
    assert (refusals, book.errors) == ([], [])
    failures, runouts, transferred = book.plotted()[-4:-1]
    assert [len(visible(each)) for each in (failures, runouts, transferred)] == [count, 0, count]
    assert all(1 <= x < 1e4 for x, _ in failures)


@slow
def test_psn_keeps_suns_pooling_beside_a_run_out_far_below():
    tests = sn_tests(10)
    log_stress, log_life = np.log10([tests["stress"], tests["life"]])
    line = np.polyfit(log_stress, log_life, 1)
    sd = np.std(log_life - np.polyval(line, log_stress), ddof=1)
    book, _ = pasted("psn", stress=[*tests["stress"], 50], life=[*tests["life"], ">1e6"], runout=[])
    assert f"with an SD of {round(sd, 3)} in log10 N" in book.text


@slow
def test_psn_reads_typed_runouts_and_warns_of_extrapolation():
    tests = sn_tests(10)
    tests["life"][4] = ">2e6"
    book, _ = pasted("psn", **tests, runout=[])
    assert len(visible(book.plotted()[-3])) == 1
    assert "extrapolation" in book.text


@slow
@pytest.mark.parametrize(
    ("name", "entries", "reason"),
    [
        ("psn", {"stress": [300] * 4, "life": FIVE[:4], "runout": []}, "stress"),
        ("psn", {"stress": [300, 400], "life": ["12O000", 5e4], "runout": []}, "12O000"),
        ("psn", {"at_stress": "high"}, "at_stress"),
        ("residual_strength", {"series_3": [40, "lost", 50]}, 'series 3, row 3 of data is "lost"'),
        ("crack_growth", {"initial": 0.02}, "critical"),
        ("variable_amplitude", {"block_cycles": [5, 5, -5, 5, 5]}, "counts"),
    ],
)
def test_bad_input_is_refused_once_with_its_reason(name, entries, reason):
    book, refusals = pasted(name, **entries)
    assert book.answer.startswith("No result")
    assert reason in book.answer
    assert len(refusals) == len(book.errors) == 1


@slow
def test_runout_marks_left_from_the_example_are_pointed_out():
    book, _ = pasted("psn", **sn_tests(30))
    assert "Example data is still in the S-N tests" in book.text


@slow
def test_printed_values_go_with_the_papers_data():
    book, _ = pasted("residual_strength", series_5=FIVE)
    assert book.row("  as printed") == ["–"] * 7
    assert book.row("S2, P = 0.5")[-2:] == ["–", "–"]
    assert len(book.plotted()[9]) == 2  # the virgin series and series 7, with no stand-in for 6


@slow
def test_20000_crack_records():
    lengths = np.linspace(10, 40, 200)
    cycles = np.outer(lives(100), 1 - 10 / lengths).ravel().tolist()
    records = {
        "specimen": np.repeat(range(100), 200).tolist(),
        "cycles": cycles,
        "length": np.tile(lengths, 100).tolist(),
    }
    book, refusals = pasted("crack_growth", **records, depth=[], initial=None, critical=None)
    assert book["median_life"] == pytest.approx(0.75 * np.exp(np.log(lives(100)).mean()), rel=1e-3)
    assert "from 10 to 40" in book.answer
    assert (refusals, book.errors) == ([], [])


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
def test_a_refusal_reads_the_same_in_libreoffice(need):
    content = typed_into("tolerance", life=[120_000, "broke early", 230_000])
    assert (
        'row 3 of lives is "broke early"' in recalculate(content, need("soffice"))["Result"]["B3"]
    )
