import itertools
import math

import pytest

from tests.support.rig_files import LIFE, STRESS, TESTS, rig_csv

WORDS = ("failure", "runout")


@pytest.mark.parametrize("order", list(itertools.permutations(range(4))))
@pytest.mark.parametrize("headed", [True, False])
def test_columns_in_any_order_with_or_without_headings(rig, order, headed):
    lines = rig_csv("No.,stress,cycles,status" * headed, WORDS, "{i},{s},{n},{m}").splitlines()
    text = "".join(",".join(line.split(",")[at] for at in order) + "\n" for line in lines)
    result = rig("psn", text)
    assert result.columns == TESTS
    assert f"life: column {'ABCD'[order.index(2)]}" in result.out
    assert ("no heading names the life" in result.err) is not headed


def test_columns_that_only_look_like_stress_or_life_are_left(rig):
    heading = "Serial number,Mean stress,Stress ratio,Stress,Cycles to initiation,Cycles,Hz,runout"
    result = rig("psn", rig_csv(heading, row="7{i}4{i}20,50,0,{s},{i}000,{n},30,{m}"))
    assert result.columns == TESTS
    assert 'not used: column B "Mean stress", column C "Stress ratio"' in result.out


def test_specimen_numbers_never_stand_in_for_missing_lives(rig):
    for heading in ("Specimen,stress", "Q,stress"):
        assert "no life column" in rig("psn", rig_csv(heading, row="10{i},{s}")).refusal
    assert "only counts the rows" in rig("psn", rig_csv("n,stress", row="{i},{s}")).refusal


def test_the_log_of_one_test_gets_a_warning(rig):
    log = "cycles\n1\n" + "".join(f"{500 * at}\n" for at in range(1, 30)) + "14731\n"
    assert "like the log of one test" in rig("tolerance", log).err
    assert not rig("tolerance", log, "--life cycles").err
    sorted_lives = "cycles\n" + "".join(f"{1e5 * 1.05**at:.0f}\n" for at in range(30))
    assert not rig("tolerance", sorted_lives).err


def test_a_column_n_that_counts_rows_yields_to_the_lives(rig):
    assert rig("psn", rig_csv("n,S,cycles,runout", row="{i},{s},{n},{m}")).columns == TESTS


@pytest.mark.parametrize(
    ("heading", "row", "flag", "choices"),
    [
        (
            "Nominal stress,Local stress,N,runout",
            "{s},7{i}0,{n},{m}",
            "--stress",
            ["A", "1", "nominal"],
        ),
        ("S,Cycles rig,Cycles log book,runout", "{s},{n},{n}1,{m}", "--life", ["'cycles rig'"]),
        ("S,N,N,runout", "{s},{n},{n}1,{m}", "--cycles", ["b"]),
    ],
)
def test_two_equally_good_columns_are_refused_until_one_is_named(rig, heading, row, flag, choices):
    text = rig_csv(heading, row=row)
    assert " or --" in rig("psn", text).refusal
    for choice in choices:
        assert rig("psn", text, f"{flag} {choice}").columns == TESTS


def test_flags_that_fit_no_column_or_clash_are_refused(rig):
    assert 'not among column A "stress"' in rig("psn", rig_csv(), "--life Nf").refusal
    assert "two purposes" in rig("psn", rig_csv(), "--life B --stress B").refusal
    assert "--runout-at" in rig("psn", rig_csv(), "--runout 1e7").refusal


def test_unnamed_columns_that_look_alike_are_refused(rig):
    text = "400;310\n350;420\n300;515\n"
    assert "--stress A --life B" in rig("psn", text).refusal
    assert rig("psn", text, "--stress 1 --life 2").columns["life"] == [310, 420, 515]


def test_a_range_stays_a_range_and_says_so(rig):
    result = rig("psn", rig_csv("Stress range,N,runout"))
    assert result.columns == TESTS
    assert result.data.settings["measure"] == "Stress range"
    assert rig("psn", rig_csv(), "--stress-is maximum").data.settings["measure"] == "Maximum stress"


def test_amplitude_is_preferred_to_range(rig):
    result = rig("psn", rig_csv("Stress range,Stress amplitude,N,runout", row="9{i}0,{s},{n},{m}"))
    assert result.columns == TESTS
    assert result.data.settings["measure"] == "Stress amplitude"


def test_thousands_of_cycles_keep_their_unit(rig):
    result = rig("psn", "S,Life\nMPa,10³ cycles\n400,52\n350,140\n")
    assert result.columns["life"] == [52, 140]
    assert result.data.units["life"] == "thousand cycles"
    given = rig("psn", "S,N\n400,0.052\n350,0.14\n", "--life-unit millions")
    assert given.data.units["life"] == "million cycles"


def test_a_multiple_with_no_word_cannot_be_read_as_more_digits(rig):
    result = rig("psn", "S,Hundreds of cycles\n400,520\n350,1400\n")
    assert result.data.units["life"] == "hundred cycles"


@pytest.mark.parametrize(
    ("heading", "log", "flags"),
    [
        ("log N", math.log10, ""),
        ("log10_cycles", math.log10, ""),
        ("lgN", math.log10, ""),
        ("ln(life)", math.log, ""),
        ("log N", math.log, "--life-unit ln"),
        ("N", math.log10, "--life-unit log10"),
    ],
)
def test_logarithms_become_lives(rig, heading, log, flags):
    text = f"S,{heading}\n" + "".join(f"{s},{log(n)}\n" for s, n in zip(STRESS, LIFE, strict=True))
    assert rig("psn", text, flags).columns["life"] == pytest.approx(LIFE, rel=1e-14)


def test_a_logarithm_too_large_for_base_ten_is_refused(rig):
    assert "--life-unit ln" in rig("psn", "S,log N\n400,10.86\n350,11.85\n").refusal


@pytest.mark.parametrize(
    "text",
    [
        "400 MPa,350 MPa\n52000,140000\n81000,230000\n,>1e7\n",
        "No.,Life at 400 MPa,Life at 350 MPa\n1,52000,140000\n2,81000,230000\n3,,>1e7\n",
        "Stress,N1,N2,N3\n400,52000,81000,\n350,140000,230000,>1e7\n",
    ],
)
def test_a_column_or_a_row_for_each_stress(rig, text):
    columns = rig("psn", text).columns
    assert sorted(zip(columns["life"], columns["stress"], columns["runout"], strict=True)) == [
        *zip(LIFE[:4], STRESS[:4], [False] * 4, strict=True),
        (1e7, 350, True),
    ]


@pytest.mark.parametrize("heading", ["Material", "R", "Whatever"])
def test_pooling_unlike_tests_gets_a_warning_and_only_picks_one_kind(rig, heading):
    kinds = ("-1", "0.1") if heading == "R" else ("steel", "iron")
    rows = [f"{kinds[at % 2]},{STRESS[at]},{LIFE[at]}\n" for at in range(6)]
    text = f"{heading},S,N\n" + "".join(rows)
    assert "were pooled" in rig("variable_amplitude", text).err
    assert not rig("psn", text, "--group none").err
    chosen = rig("psn", text, f"--only {heading}={kinds[0]}")
    assert chosen.columns["life"] == LIFE[::2]
    assert not chosen.err
    assert "has no brass" in rig("psn", text, f"--only {heading}=brass").refusal


@pytest.mark.parametrize(
    ("heading", "unit"),
    [
        ("2Nf", "reversals"),
        ("Life (2N_f)", "reversals"),
        ("Half-cycles", "reversals"),
        ("Life (min)", "minutes"),
        ("Time to failure [s]", "seconds"),
    ],
)
def test_other_units_of_life_are_not_called_cycles(rig, heading, unit):
    assert rig("psn", rig_csv(f"S,{heading},runout")).data.units["life"] == unit


def test_fractions_of_a_cycle_betray_a_multiple_that_was_not_understood(rig):
    text = "S,Life (104 cycles)\n400,5.2\n350,14\n300,90\n"
    assert "fractions of a cycle" in rig("psn", text).err
    assert not rig("psn", text.replace("104", "10^4")).err


def test_a_comma_as_separator_does_not_make_decimals_of_thousands(rig):
    text = "S,N\n400,52.000\n350,140.000\n"
    assert "52 or 52000" in rig("psn", text).refusal
    assert rig("psn", text, "--decimal comma").columns["life"] == [52000, 140000]
    assert rig("psn", text.replace("N", "kcycles")).columns["life"] == [52, 140]


def test_spaces_between_columns_and_inside_numbers_are_refused(rig):
    assert "spaces inside its numbers" in rig("psn", "S N\n400 52 300\n350 140 100\n").refusal


def test_a_row_pasted_twice_gets_a_warning(rig):
    text = "ID,S,N\nA,300,520000\nB,350,140000\nB,350,140000\n"
    assert "--skip 4" in rig("psn", text).err
    assert not rig("psn", text.replace("B", "C", 1)).err


def test_a_column_of_units_must_hold_one(rig):
    text = rig_csv("S,Unit,N,runout", row="{s},MPa,{n},{m}")
    assert rig("psn", text).columns == TESTS
    assert "mixes ksi and MPa" in rig("psn", text.replace("400,MPa", "58,ksi")).refusal


def test_tests_with_different_minimum_stresses_get_a_warning(rig):
    text = "Smax,Smin,N\n400,40,52000\n400,40,61000\n400,{0},9000\n400,{0},8000\n"
    assert "were pooled" in rig("psn", text.format(-400)).err
    assert not rig("psn", text.format(40)).err


@pytest.mark.parametrize("heading", ["Quantity", "Frequency", "Number in State"])
def test_a_count_of_specimens_is_not_passed_over(rig, heading):
    text = f"S,N,{heading}\n400,52000,1\n400,81000,5\n300,9e5,4\n"
    assert "each row counts once" in rig("psn", text).err


@pytest.mark.parametrize("life", ["10000000*", "(10000000)"])
def test_a_life_with_a_footnote_is_not_advised_away(rig, life):
    refusal = rig("psn", rig_csv("S,N", row="{s},{n}").replace("10000000", life)).refusal
    assert ">1e7" in refusal
    assert "--skip" not in refusal


def test_series_go_to_the_template_unless_they_are_too_small_for_lines(rig):
    text = rig_csv("S,N,RO,Finish", row="{s},{n},{m},f{m}").replace("81000,0,f0", "81000,0,F1")
    assert rig("psn", text).columns["group"] == ["f0", "F1", "f0", "f0", "f0", "F1"]
    assert rig("psn", text, "--group none").columns == TESTS
    three = text.replace("F1", "f2")
    assert rig("psn", three).columns == TESTS
    assert len(set(rig("psn", three, "--group D").columns["group"])) == 3
    assert "2 to 6 series" in rig("psn", three.replace(",f2", ","), "--group D").err
    assert len(rig("psn", three, "--only D=f0 --only D=f1").columns["group"]) == 5


def test_the_row_names_that_r_writes_have_no_heading(rig):
    text = rig_csv('"stress" "cycles" "runout"', row='"{i}" {s} {n} {m}')
    assert rig("psn", text).columns == TESTS


@pytest.mark.parametrize(("heading", "axis"), [("Strain", "Strain"), ("Stress (% UTS)", "Stress")])
def test_a_strain_is_known_by_its_name(rig, heading, axis):
    assert rig("psn", rig_csv(f"{heading},N,RO")).data.settings["measure"] == axis


@pytest.mark.parametrize("extra", [",450,31234.5,0", "P6,400,71000,0", "P1,400,52000,0"])
def test_a_row_with_no_name_of_its_own_is_doubted(rig, extra):
    text = rig_csv("Specimen,S,N,RO", row="P{i},{s},{n},{m}") + extra
    assert "add --skip 8" in rig("psn", text).err
    result = rig("psn", text, "--skip 8")
    assert (result.columns, result.err) == (TESTS, "")


def test_a_multiple_in_the_title_is_not_passed_over(rig):
    text = "Lives in thousands of cycles\n" + rig_csv()
    assert "--life-unit thousands" in rig("psn", text).err
    assert not rig("psn", text, "--life-unit thousands").err
