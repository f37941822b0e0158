"""Slips that only the numbers show: pooled series, spectra and rival sheets."""

import numpy as np
import pytest

from tests.books.importing.test_spreadsheets import TABLE, workbook
from tests.support.rig_files import LIFE, STRESS, TESTS, rig_csv

LEVELS = np.tile([320, 280, 240, 205, 175], 3)
SERIES = np.repeat([0, 1, 2], 5)
GASSNER = [2, 16, 280, 2720, 20000, 92000, 280000, 605000]
SHARES = [1, 0.95, 0.85, 0.725, 0.575, 0.425, 0.275, 0.125]


def lives(shift=0.0, stress=LEVELS, seed=1, sd=0.1):
    noise = np.random.default_rng(seed).normal(0, sd, len(stress))
    return np.round(10 ** (17 - 5 * np.log10(stress) + shift + noise))


def table(**columns):
    rows = zip(*columns.values(), strict=True)
    return "\n".join(",".join(map(str, row)) for row in [columns, *rows]) + "\n"


@pytest.mark.parametrize("heading", ["Q", "Specimen", "Thickness", "Remarks"])
@pytest.mark.parametrize("values", [(10, 20, 40), ("oak", "ash", "elm"), (0.5, -2.5, 7.25)])
def test_series_are_named_whatever_their_column_is_called(rig, heading, values):
    text = table(S=LEVELS, N=lives(0.5 * SERIES), **{heading: np.array(values)[SERIES]})
    (warning,) = rig("psn", text).data.notes
    assert f'column C "{heading}"' in warning
    assert "3 series" in warning
    one = rig("psn", text, f"--only {heading}={values[0]}")
    assert (one.columns["life"], one.err) == (list(lives()[:5]), "")
    assert not rig("psn", text, "--group none").err


@pytest.mark.parametrize(
    "column",
    [
        ["ABC"[each] + str(at) for at, each in enumerate(SERIES)],
        [f"lot {each}" if at % 5 == 0 else "" for at, each in enumerate(SERIES)],
        ["peened" * int(each == 2) for each in SERIES],
        np.round(50.0 - 20 * SERIES + np.sin(np.arange(15)), 2),
    ],
)
def test_causes_in_names_in_sparse_columns_and_in_measurements(rig, column):
    assert 'column C "Q"' in rig("psn", table(S=LEVELS, N=lives(0.4 * SERIES**2), Q=column)).err


@pytest.mark.parametrize("between", ["", "# second delivery"])
def test_series_that_are_only_set_apart(rig, between):
    lines = table(S=LEVELS, N=lives(0.5 * (SERIES > 0))).splitlines()
    text = "\n".join([*lines[:6], between, *lines[6:]])
    assert "2 blocks of rows were pooled" in rig("psn", text).err
    assert "--rows 2-6" in rig("psn", text).err


def test_series_that_cross_are_found_by_their_slopes(rig):
    tilt = 4 * (SERIES - 1) * np.log10(LEVELS / 238)
    assert "3 series" in rig("psn", table(S=LEVELS, N=lives(tilt, sd=0.05), Q=10 + SERIES)).err


@pytest.mark.parametrize("template", ["tolerance", "weld", "variable_amplitude"])
def test_other_templates_judge_their_unused_columns_too(rig, template):
    stress = np.full(15, 200) if template == "tolerance" else LEVELS
    text = table(S=stress, N=lives(0.5 * SERIES, stress), Rig=7 + SERIES)
    assert "3 series" in rig(template, text).err


def test_what_follows_from_the_stress_or_the_life_is_no_cause(rig):
    life = lives(6 * np.log10(LEVELS / 240) ** 2 + 0.4 * (LEVELS == 175), sd=0.2)
    hertz = 3000 / LEVELS // 1
    effects = {
        "Nr": life.argsort().argsort() + 1,
        "Force": np.round(LEVELS * 0.0503, 2),
        "Step": 400 - LEVELS,
        "f": hertz,
        "Duration": np.round(life / hertz / 3600, 2),
        "Y": np.round(np.log10(life), 3),
        "Crack seen": np.round(life * (0.8 + 0.1 * np.sin(np.arange(15)))),
    }
    assert not rig("psn", table(S=LEVELS, N=life, **effects)).err


@pytest.mark.slow
def test_false_alarms_are_rare_and_a_shift_of_three_sd_is_found(rig):
    alarms = found = 0
    for seed in range(100):
        rng = np.random.default_rng(1000 + seed)
        spare = {"Width": rng.normal(25, 0.1, 15).round(2), "Rig": rng.integers(5, 8, 15)}
        alarms += bool(rig("psn", table(S=LEVELS, N=lives(seed=seed), **spare)).err)
        shifted = table(S=LEVELS, N=lives(0.3 * (SERIES == 1), seed=seed), Rig=5 + (SERIES == 1))
        found += "2 series" in rig("psn", shifted).err
    assert alarms <= 4
    assert found >= 95


def test_several_ratios_lead_to_walkers_line_where_it_can_take_them(rig, shared):
    assert "XF_SN_WALKER" in rig("variable_amplitude", shared / "hcf_ratios.csv").err
    compressive = rig(
        "variable_amplitude", table(S=LEVELS, N=lives(0.5 * SERIES), R=10 ** (1 + SERIES))
    ).err
    assert "3 stress ratios" in compressive
    assert "XF_SN_WALKER" not in compressive


@pytest.mark.parametrize(
    ("stress", "cycles"),
    [
        (SHARES, GASSNER),
        ([400 * each for each in SHARES], GASSNER),
        ([400 * each for each in SHARES], np.cumsum(GASSNER)),
        ([20, 40, 60, 80, 100, 120, 140], [6100, 9400, 9900, 7300, 3100, 820, 130]),
        ([100, 200, 300, 200, 100], [5000, 300, 10, 300, 5000]),
        ([310, 265, 190, 120], [4, 55, 1200, 31000]),
    ],
)
@pytest.mark.parametrize("template", ["psn", "weld"])
def test_a_spectrum_is_not_fitted_until_it_is_called_tests(rig, template, stress, cycles):
    text = table(S=stress, N=cycles)
    result = rig(template, text)
    assert "looks like a load spectrum" in result.err
    assert result.status == 2 or len(stress) < 6
    confirmed = rig(template, text, "--as-tests")
    assert confirmed.columns["life"] == list(cycles)
    assert "spectrum" not in confirmed.err


def test_a_spectrum_of_many_cycles_gets_a_warning(rig):
    text = table(S=[300, 250, 200, 150, 100], N=[1000, 5000, 20000, 100000, 500000])
    assert "looks like a load spectrum" in rig("psn", text).data.notes[0]


def test_tests_in_equal_steps_or_of_few_cycles_are_no_spectrum(rig):
    stress = np.arange(400, 150, -25)
    assert not rig("psn", table(S=stress, N=lives(stress=stress))).err
    text = table(Strain=[2, 1.5, 1, 0.7, 0.5], Nf=[42, 96, 410, 1330, 5120])
    assert rig("psn", text).status == 0


def test_a_rival_sheet_is_asked_about_though_its_headings_are_worse(rig):
    content = workbook(Old=TABLE, New=[["Pegel", "Wert"], *zip(STRESS, LIFE, strict=True)])
    assert "--sheet Old or --sheet New" in rig("psn", content).refusal
    assert rig("psn", content, "--sheet New").columns["life"] == LIFE


def test_a_spectrum_is_no_rival_but_can_be_given_as_the_block(rig):
    loads = [["Stress", "Cycles"], *zip([400 * each for each in SHARES], GASSNER, strict=True)]
    content = workbook(One=loads, Two=[["Pegel", "Wert", "RO"], *TABLE[1:]])
    result = rig("psn", content)
    assert result.columns == TESTS
    assert 'sheet "One", which looks like a spectrum' in result.err
    both = rig("variable_amplitude", content, f"--block {rig.folder / 'rig.csv'}")
    assert both.columns["block_cycles"] == GASSNER


def test_headings_that_are_swapped_are_questioned(rig):
    assert "--stress B --life A" in rig("psn", rig_csv("cycles,stress,runout")).refusal


@pytest.mark.parametrize("title", ["# Life", "Fatigue life of bolts", "# Life at high stress"])
@pytest.mark.parametrize("row", ["{s}\t{n}", "{s} {n}"])
def test_a_title_does_not_head_the_first_column(rig, title, row):
    result = rig("psn", f"{title}\n" + rig_csv("", row=row))
    assert result.status == 2 or result.columns["life"] == LIFE
    assert result.status == 0 or not title.startswith("#")


def test_a_heading_that_goes_on_with_a_word_for_failure(rig):
    assert rig("psn", rig_csv("Stress,Cycles to,RO\n,Failure,")).columns == TESTS


def test_in_compression_the_minimum_is_the_peak(rig):
    assert rig("psn", rig_csv("Smax,Smin,N,RO", row="0,-{s},{n},{m}")).columns == TESTS


@pytest.mark.parametrize("heading", ["f", "f [Hz]", "F (kN)"])
def test_one_letter_does_not_make_marks_of_measurements(rig, heading):
    text = rig_csv(f"S,N,RO,{heading}", row="{s},{n},{m},1{m}")
    assert rig("psn", text).columns == TESTS


@pytest.mark.parametrize("heading", ["# S [MPa], N, run-out", "% columns: S N RO", "S;N;RO"])
def test_a_heading_may_have_a_separator_of_its_own(rig, heading):
    assert rig("psn", rig_csv(heading, row="{s}\t{n}\t{m}")).columns == TESTS


@pytest.mark.parametrize("sign", ["±", "± ", "+/-", "+-"])
@pytest.mark.parametrize("separator", [",", " "])
def test_a_stress_typed_with_both_signs_is_an_amplitude(rig, sign, separator):
    result = rig("psn", rig_csv("S,N,RO", row=sign + "{s},{n},{m}").replace(",", separator))
    assert result.columns == TESTS
    assert result.data.settings["measure"] == "Stress amplitude"


def test_stresses_of_both_signs_are_refused_together(rig):
    refusal = rig("psn", rig_csv().replace("350,", "-350,")).refusal
    assert 'row 4, column A "stress" is "-350" and row 5 is "-350"' in refusal


def test_a_strain_that_was_only_measured_yields_to_the_stress(rig):
    result = rig("psn", rig_csv("Max stress,Strain range,N,runout", row="{s},0.5{i}1,{n},{m}"))
    assert (result.columns, result.err) == (TESTS, "")


@pytest.mark.parametrize("template", ["tolerance", "tolerance_standalone"])
@pytest.mark.parametrize(
    "other",
    [
        [["Specimen", "d0"], [1, 25.02], [2, 24.97], [3, 25.11], [4, 24.9]],
        [["Frequency", 30], ["R", 0.1], ["Temperature", 23], ["Stress", 300]],
    ],
)
def test_a_sheet_of_dimensions_or_settings_is_no_rival(rig, template, other):
    content = workbook(Lives=[["Cycles"], *zip(LIFE)], Other=other)
    assert LIFE in rig(template, content).columns.values()


@pytest.mark.parametrize(
    "columns",
    [
        {"Strain": [4, 2, 1, 0.6, 0.4, 0.3], "Cycles": [22, 140, 760, 3900, 21000, 120500]},
        {"S": [900, 900, 500, 500, 200, 200], "N": [12, 31, 8400, 15100, 2.1e6, 3.3e6]},
    ],
)
def test_low_cycle_tests_in_strain_or_with_replicates_are_read(rig, columns):
    assert rig("psn", table(**columns)).columns["life"] == list(columns.values())[1]


def test_scatter_at_nearly_one_stress_is_no_sign_of_a_spectrum(rig):
    text = table(S=[300, 300, 305, 310, 310, 295], N=[152e3, 9e4, 181e3, 21e4, 99e3, 12e4])
    assert not rig("psn", text).err


@pytest.mark.parametrize(
    ("stress", "cycles"),
    [
        ([300, 250, 200, 150], [1000, 5000, 20000, 100000]),
        ([300, 260, 220, 180, 140], [120, 850, 4300, 21000, 98000]),
    ],
)
def test_a_short_spectrum_gets_a_warning(rig, stress, cycles):
    assert "looks like a load spectrum" in rig("psn", table(S=stress, N=cycles)).data.notes[0]


def test_minima_show_several_ratios_whatever_the_scatter(rig):
    peaks = LEVELS + 7 * SERIES
    mixed = table(Smax=peaks, Smin=peaks * (0.3 * SERIES - 0.1) // 1, N=lives(stress=peaks))
    assert '"Smin" shows several stress ratios' in rig("psn", mixed).err
    for minima in (peaks // 10, 100 - peaks):
        assert not rig("psn", table(Smax=peaks, Smin=minima, N=lives(stress=peaks))).err


def test_a_frequency_of_1_and_2_is_warned_of_but_not_refused(rig):
    result = rig("psn", table(S=LEVELS, N=lives(sd=0.03), f=1 + (LEVELS < 230)))
    assert not any(result.columns["runout"])
    assert "--runout none" in result.err


@pytest.mark.parametrize("sign", "#%!")
def test_comments_may_hold_numbers_and_start_with_other_signs(rig, sign):
    heading = f"{sign} welds of 2019\n{sign} N, run-out, S [MPa]"
    assert rig("psn", rig_csv(heading, row="{n} {m} {s}")).columns == TESTS


@pytest.mark.parametrize("strain", [np.round(LEVELS / 2000, 2), 2 + np.arange(15) % 2])
def test_a_rounded_or_unrelated_strain_yields_to_the_stress(rig, strain):
    stress = LEVELS + SERIES
    result = rig("psn", table(Stress=stress, Strain=strain, N=lives()))
    assert (result.columns["stress"], result.err) == (list(stress), "")


@pytest.mark.parametrize(("heading", "first"), [("Max stress", 1.0), ("Stress amplitude", 512)])
def test_a_set_strain_is_warned_of_and_read_in_place_of_a_peak_stress(rig, heading, first):
    columns = {heading: [512, 498, 455, 461, 402, 411], "Strain": [1, 1, 0.6, 0.6, 0.4, 0.4]}
    result = rig("psn", table(**columns, Nf=[910, 1240, 4100, 3650, 15200, 21900]))
    assert result.columns["stress"][0] == first
    assert '"Strain" looks set' in result.err


@pytest.mark.parametrize(
    ("heading", "numbers"),
    [("n", [1, 2, 3, 1, 2, 3]), ("Number", [3, 1, 2, 5, 4, 6]), ("Number", [1, 2, 5, 8, 13, 14])],
)
def test_specimen_numbers_are_no_counts(rig, heading, numbers):
    result = rig("tolerance", table(**{heading: numbers}, Cycles=LIFE))
    assert (result.columns, result.err) == ({"life": LIFE, "runout": [False] * 6}, "")


def test_series_that_are_the_two_levels_are_not_compared(rig):
    stress = np.repeat([300, 240], 4)
    result = rig("psn", table(Series=np.repeat([2, 5], 4), S=stress, N=lives(stress=stress)))
    assert (list(result.columns), result.err) == (["stress", "life", "runout"], "")
