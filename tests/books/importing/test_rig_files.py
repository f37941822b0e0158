"""Made-up files in the layouts of real ones. The right values are from R and numpy."""

from pathlib import Path

import numpy as np
import pytest
import rainflow

from xlfatigue.books.importing.workbook import import_workbook

FILES = Path(__file__).parent / "files"


@pytest.mark.parametrize(
    ("name", "flags", "tests", "runouts", "slope"),
    [
        ("compression_a.csv", "", 8, 0, -12.3018),
        ("stacked_a.xlsx", "", 8, 0, -1.4499),
        ("n_and_logn_a.csv", "", 8, 0, -4.8184),
        ("ncycles_a.csv", "", 8, 0, -9.9464),
        ("va_tests_a.csv", "", 10, 0, -3.1249),
        ("sheet_a.xlsx", "", 10, 1, -3.1545),
        ("comment_a.txt", "", 15, 1, -3.2068),
        ("comment_a.txt", "--runout-value 1", 15, 1, -3.2068),
    ],
)
def test_the_slope_of_what_was_read(rig, name, flags, tests, runouts, slope):
    from xlfatigue.udfs import XF_SN_FIT

    read = rig("psn", FILES / name, flags).columns
    assert (len(read["life"]), sum(read["runout"])) == (tests, runouts)
    fit = dict(XF_SN_FIT(*([[each] for each in column] for column in read.values())))
    assert fit["slope"] == pytest.approx(slope, abs=5e-5)


@pytest.mark.parametrize(
    ("name", "parts"),
    [
        ("series_a.csv", ["S-N_index", "3 series", "is 0.070"]),
        ("mean_a.csv", ["sig_mean", "3 mean stresses", "--only sig_mean=0"]),
        ("compression_a.csv", ["smax", "magnitudes"]),
    ],
)
def test_warnings(rig, name, parts):
    (warning,) = rig("psn", FILES / name).data.notes
    assert all(part in warning for part in parts)


@pytest.mark.parametrize(
    ("name", "flags", "readings", "specimens", "last"),
    [
        ("crack_long_a.csv", "", 30, 5, ("5", 150000, 19.306)),
        ("crack_long_a.csv", "--cycles V2", 30, 5, ("5", 150000, 19.306)),
        ("crack_rows_a.csv", "", 36, 6, ("6", 195800, 30)),
    ],
)
def test_crack_records(rig, name, flags, readings, specimens, last):
    read = rig("crack_growth", FILES / name, flags).columns
    assert (len(read["cycles"]), len(set(read["specimen"]))) == (readings, specimens)
    assert tuple(column[-1] for column in read.values()) == last


def test_a_staircase_with_no_headings(rig):
    path = FILES / "staircase_a.txt"
    assert "add --runout-value 0 or" in rig("staircase", path).refusal
    read = rig("staircase", path, "--runout-value 0").columns
    assert (len(read["stress"]), read["runout"].count(False)) == (17, 9)
    survived = np.compress(read["runout"], read["stress"])
    assert survived.mean() + 5 == 241.25  # Dixon and Mood's mean: the rarer outcome, half a step up
    assert "the reverse of a staircase" in rig("staircase", path, "--runout-value 1").err


def test_a_block_beside_tests_with_no_replicates(rig):
    flags = f"--block '{FILES / 'va_block.csv'}'"
    result = rig("variable_amplitude", FILES / "va_tests_a.csv", flags)
    assert (result.columns["block_cycles"], result.err) == ([5, 60, 700, 4000], "")


def test_the_flag_that_confirms_a_guess_does_not_bring_back_the_spectrum(rig):
    path = FILES / "sheet_a.xlsx"
    assert rig("psn", path, "--stress B").columns == rig("psn", path).columns


@pytest.fixture
def files(shared):
    if not (folder := shared.parent / "rig_files").is_dir():
        pytest.skip(f"the made-up files are not in {folder}")
    return folder


@pytest.mark.parametrize(
    ("name", "flags", "tests", "runouts", "slope"),
    [
        ("second_mark_a.csv", "", 12, 2, -8.6943),
        ("two_sheets_a.xlsx", "", 8, 0, -4.1239),
        ("log_life_a.csv", "--life-unit log10", 12, 0, -9.8750),
        ("max_cycles_a.csv", "", 8, 0, -15.1697),
        ("old_format_a.xls", "", 12, 0, -3.9290),
    ],
)
def test_the_slope_in_further_files(rig, files, name, flags, tests, runouts, slope):
    test_the_slope_of_what_was_read(rig, files / name, flags, tests, runouts, slope)


@pytest.mark.parametrize(
    ("template", "name", "flags", "part"),
    [
        ("allowables", "invalid_mark_a.csv", "", "calls row 9 invalid"),
        ("psn", "pooled_few_a.txt", "--stress A --life C", "--only B=873.15 --only B=873 "),
        ("psn", "log_life_a.csv", "", "add --life-unit log10"),
        ("psn", "many_warnings_a.csv", "", "3 series"),
        ("psn", "round_life_a.csv", "", None),
        ("psn", "three_series_a.csv", "", None),
    ],
)
def test_one_cause_gives_one_warning(rig, files, template, name, flags, part):
    warnings = rig(template, files / name, flags).data.notes
    assert [part in each for each in warnings] == [True] * bool(part)


def test_failures_and_strengths_in_one_table(rig, files):
    read = rig("residual_strength", files / "residual_one_table_a.csv").columns
    assert (len(read["life"]), len(read["strength"]), read["cycles"].count(0)) == (12, 30, 6)


def test_two_groups_with_run_outs_and_tests_left_out_by_name(rig, files):
    data = rig("tolerance", files / "peened_a.csv").data
    assert (sum(data.columns["runout"]), sum(data.columns["runout_b"])) == (1, 3)
    assert data.settings == {"name": "as machined", "name_b": "shot peened"}
    left_out = rig("weld", files / "weld_a.csv", "--skip 2,5").data.left_out["tests"]
    assert [each.name for each in left_out] == ["W1", "W4"]


def test_a_history_needs_the_measure_of_the_tests(rig, files):
    flags = f"--history '{files / 'no_measure_a_history.csv'}'"
    assert (
        "--measure range or" in rig("variable_amplitude", files / "no_measure_a.csv", flags).refusal
    )


@pytest.mark.parametrize(
    ("name", "flag", "loads", "more", "repeats"),
    [
        ("tests_a.csv", "history", "peak_valley_a.csv", "", 3991),
        ("tests_a.csv", "history", "history_scale_a.csv", "--scale 0.21", 151_783),
        ("no_measure_a.csv", "history", "no_measure_a_history.csv", "--measure range", 24_306),
        ("max_with_ratio_a.csv", "block", "max_with_ratio_a_block.csv", "", 134.3),
        ("tests_a.csv", "block", "block_means_a.csv", "", 73.55),
    ],
)
def test_the_median_life_under_the_loads_that_were_read(
    rig, files, name, flag, loads, more, repeats
):
    """On the least-squares line, with Goodman's rule at 700 MPa for a block's means."""
    read = rig("variable_amplitude", files / name, f"--{flag} '{files / loads}' {more}").columns
    if history := read.get("history"):
        peak = int(np.argmax(history))
        ranges, counts = np.array(rainflow.count_cycles(history[peak:] + history[: peak + 1])).T
    else:
        ranges = np.array(read["block_stress"]) / (1 - np.array(read.get("block_mean", 0)) / 700)
        counts = read["block_cycles"]
    line = np.polyfit(np.log10(read["stress"]), np.log10(read["life"]), 1)
    damage = np.sum(counts / 10 ** np.polyval(line, np.log10(ranges)))
    assert 1 / damage == pytest.approx(repeats, rel=4e-4)


def test_no_test_is_dropped_for_its_label(rig, files):
    assert len(rig("weld", files / "hash_a.csv").columns["life"]) == 10
    conditions = rig("allowables", files / "condition_a.csv").columns["condition"]
    assert conditions == ["Ambient"] * 18 + ["Elevated temp"] * 18


@pytest.mark.slow
@pytest.mark.parametrize(
    ("template", "name", "right"),
    [("weld", "hash_a.csv", "class 56"), ("allowables", "condition_a.csv", "356.3 MPa")],
)
def test_the_answer_of_those_files(files, template, name, right):
    assert right in import_workbook(template, [files / name]).built.headlines[0]
