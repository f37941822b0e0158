import pytest

from tests.support.rig_files import LIFE, RUNOUT, TESTS, rig_csv


@pytest.mark.parametrize(
    ("heading", "failure", "runout"),
    [
        ("Run-out", "", "x"),
        ("Run-out?", "no", "Yes"),
        ("Censored", "FALSE", "TRUE"),
        ("Durchläufer", "FALSCH", "WAHR"),
        ("Failed", "1", "0"),
        ("Bruch", "ja", "nein"),
        ("Status (0 = run-out)", "1", "0"),
        ("Status", "F", "S"),
        ("Type", "F", "S"),
        ("Run-out", "-", "x"),
        ("Status", "", "RO"),
        ("Result", "Fracture", "No failure"),
        ("Comment", "", "run-out at 1e7"),
        ("Failure location", "failed at the weld", "did not fail"),
        ("Condition", "failed", "survived"),
        ("Anything", "Failure.", " runout "),
        ("", "failure", "suspended"),
        ("Cycle limit", "1e7", "1e7"),
    ],
)
def test_marks_that_explain_themselves(rig, heading, failure, runout):
    result = rig("psn", rig_csv(f"stress,cycles,{heading}", (failure, runout)))
    assert result.columns == TESTS
    assert "run-outs: column C" in result.out
    assert not result.err


@pytest.mark.parametrize(
    "typed", [">1e7", "> 10 000 000", "≥10^7", "1e7+", "1e7 RO", "1e7 (run-out)"]
)
def test_runouts_typed_with_the_life(rig, typed):
    text = rig_csv("stress,cycles", row="{s},{n}").replace("10000000", typed)
    assert rig("psn", text).columns == TESTS


@pytest.mark.parametrize(
    "heading",
    [
        "Status",
        "Censoring Indicator",
        "flag",
        "Failure/Run-out",
        "Q",
        "",
        "Zustand",
        "Test",
        "R",
        "Note",
    ],
)
@pytest.mark.parametrize("marks", [("0", "1"), ("1", "0"), ("no", "yes"), ("", "x")])
def test_flags_whose_heading_does_not_say_are_refused_until_a_flag_does(rig, heading, marks):
    text = rig_csv(f"stress,cycles,{heading}", marks)
    flags = "--separator comma"
    assert "--runout-value" in rig("psn", text, flags).refusal
    assert rig("psn", text, f"{flags} --runout-value {marks[1]}").columns == TESTS
    assert not any(rig("psn", text, f"{flags} --runout none").columns["runout"])


def test_naming_the_column_does_not_say_which_flag_is_the_runout(rig):
    assert "--runout-value" in rig("psn", rig_csv("S,N,Status"), "--runout status").refusal


def test_flags_with_no_headings_at_all(rig):
    assert "--runout-value" in rig("psn", rig_csv("")).refusal
    assert rig("psn", rig_csv(""), "--runout-value 1").columns == TESTS


@pytest.mark.parametrize(
    ("heading", "marks", "flags"),
    [
        ("Status", ("1", "2"), "--runout-value 2"),
        ("", ("", "→"), "--runout-value →"),
        ("Status", ("failed", "stopped"), "--runout-value stopped"),
        ("Termination", ("Stroke limit", "Count reached"), "--runout-value 'count reached'"),
        ("Result", ("NOK", "OK"), "--runout-value ok"),
        ("Comment", ("", "run-out; retested"), "--runout-value 'run-out; retested'"),
        ("Failed", ("x", ""), "--runout-value blank"),
        ("Status", ("Bruch", ""), "--runout-value blank"),
        ("Anything", ("failed", "ok"), "--runout-value ok"),
        ("Anything", ("", "stopped"), "--runout-value stopped"),
        ("Comment", ("", "test stopped"), "--runout-value 'test stopped'"),
    ],
)
def test_unknown_marks_are_refused_by_row(rig, heading, marks, flags):
    text = rig_csv(f"stress,cycles,{heading}", marks)
    refusal = rig("psn", text).refusal
    assert "column C" in refusal
    assert "--runout-value" in refusal
    assert rig("psn", text, flags).columns == TESTS


@pytest.mark.parametrize("heading", ["Etat", "Failure mode", "delta"])
@pytest.mark.parametrize("marks", [("2", "1"), ("1", "-1"), ("", "2")])
def test_codes_that_single_out_the_longest_lives_are_refused(rig, heading, marks):
    text = rig_csv(f"stress,cycles,{heading}", marks)
    flags = f"--runout C --runout-value {marks[1]}"
    assert flags in rig("psn", text).refusal
    assert rig("psn", text, flags).columns == TESTS
    assert not rig("psn", text, "--runout none").err


@pytest.mark.parametrize(
    "text",
    [
        rig_csv("S,N,Rotura", ("sí", "no")),
        rig_csv("S,N,Remark", ("rompue", "non rompue")),
        rig_csv("S,N,Etat", ("2", "1")).replace("52000,2", "52000,1"),
    ],
)
def test_other_states_that_may_be_marks_get_a_warning(rig, text):
    assert "may mark run-outs" in rig("psn", text).data.notes[0]


def test_numbered_replicates_are_not_taken_for_marks(rig):
    text = "S,N,Rep\n400,52000,1\n400,61000,2\n400,81000,3\n300,5e5,1\n300,9e5,2\n300,7e5,3\n"
    assert not rig("psn", text).err


def test_a_runout_value_that_fits_nothing_is_not_passed_over(rig):
    assert "fits nothing" in rig("psn", rig_csv("S,N,Status"), "--runout-value 7").err


def test_other_remarks_beside_runouts_get_a_warning(rig):
    text = rig_csv("S,N,Remarks", ("", "RO")).replace("81000,", "81000,grip slipped")
    result = rig("psn", text)
    assert result.columns == TESTS
    assert '"grip slipped" in row 3' in result.err


def test_marks_that_contradict_each_other_are_refused(rig):
    assert "row 2" in rig("psn", rig_csv().replace("52000", ">52000")).refusal
    both = rig_csv("S,N,runout,failed", row="{s},{n},{m},{m}")
    assert "correct one" in rig("psn", both).refusal
    assert rig("psn", both, "--runout runout").columns == TESTS


def test_a_runout_with_no_life_is_refused(rig):
    text = rig_csv("S,N", row="{s},{n}").replace("10000000", "run-out")
    assert ">1e7" in rig("psn", text).refusal


@pytest.mark.parametrize("longest", [(10**7, 10**7), (2_000_013, 2_000_400)])
def test_lives_at_one_round_maximum_get_a_warning(rig, longest):
    text = "S,N\n400,52000\n350,140000\n300,{}\n280,{}\n".format(*longest)
    limit = round(longest[0], -4)
    result = rig("psn", text)
    assert not any(result.columns["runout"])
    assert f"--runout-at {limit}" in result.err
    assert result.data.notes == (result.err.removeprefix("warning: ").strip(),)
    settled = rig("psn", text, f"--runout-at {limit}")
    assert settled.columns["runout"] == [False, False, True, True]
    assert not settled.err


def test_no_warning_for_one_longest_life_or_for_stated_failures(rig):
    assert not rig("psn", rig_csv("S,N", row="{s},{n}")).err
    assert not rig("psn", "S,N,runout\n400,52000,0\n300,2e6,0\n280,2e6,0\n").err


def test_a_forgotten_mark_at_the_limit_gets_a_warning(rig):
    assert "(1 in all)" in rig("psn", "S,N\n400,52000\n300,1e7\n280,>1e7\n").err


def test_a_title_that_mentions_runouts_gets_a_warning(rig):
    result = rig("psn", "Run-out at 1e7 cycles\n" + rig_csv("S,N", row="{s},{n}"))
    assert result.columns["life"] == LIFE
    assert "mentions run-outs" in result.err


def test_the_stopping_life_is_in_the_unit_of_the_lives(rig):
    text = "S,kcycles\n400,52\n350,140\n300,10000\n"
    assert "add --runout-at 10000 " in rig("psn", text, "--runout-at 1e7").refusal
    assert rig("psn", text, "--runout-at 1e4").columns["runout"] == RUNOUT[-3:]


def test_the_stopping_life_marks_logarithms_too(rig):
    text = "S,ln N\n400,10.86\n350,11.85\n300,16.11809565095832\n"
    assert rig("psn", text, "--runout-at 1e7").columns["runout"] == RUNOUT[-3:]


@pytest.mark.parametrize("template", ["tolerance_standalone", "residual_strength"])
def test_methods_that_cannot_take_runouts_refuse_them(rig, template):
    assert "row 7 is a run-out" in rig(template, rig_csv()).refusal


def test_a_missing_fracture_location_gets_a_warning(rig):
    assert "have nothing in column C" in rig("psn", rig_csv("S,N,Failure site", ("weld", "-"))).err


@pytest.mark.parametrize(
    ("tail", "limit"), [("1e7", "10000000"), ("5e6\n5e6\n1e7", "5000000"), ("1234500", None)]
)
def test_a_lone_round_life_among_exact_ones_may_be_a_run_out(rig, tail, limit):
    warning = rig("tolerance", f"N\n52123\n81234\n140567\n230891\n{tail}\n").err
    assert f"--runout-at {limit} " in warning if limit else not warning


@pytest.mark.parametrize(
    ("heading", "failure", "runout"),
    [
        ("Stress,Cycles to failure,Run-out cycles", "{s},{n},", "{s},,{n}"),
        ("Stress,N,Run-outs", "{s},{n},", "{s},,{n}"),
        ("Cycles,Failure stress,Runout stress", "{n},{s},", "{n},,{s}"),
    ],
)
def test_run_outs_in_a_column_of_their_own(rig, heading, failure, runout):
    tests = zip(*TESTS.values(), strict=True)
    rows = [(runout if stopped else failure).format(s=s, n=n) for s, n, stopped in tests]
    assert rig("psn", "\n".join([heading, *rows])).columns == TESTS


def test_a_list_of_failures_beside_a_list_of_run_outs(rig):
    text = "Failures,Suspensions\n120,400\n150,500\n190,\n"
    assert rig("tolerance", text).columns == {
        "life": [120, 400, 150, 500, 190],
        "runout": [False, True, False, True, False],
    }


@pytest.mark.parametrize(
    "text",
    [
        "Cycles to failure,Run-out\n120,400\n150,400\n190,400\n",
        "Cycles to failure,Run-out\n120,\n150,\n400,400\n",
        "Cycles to failure,Run-out (millions)\n120,\n150,\n,4\n",
    ],
)
def test_a_limit_a_copy_or_another_unit_is_not_joined_to_the_failures(rig, text):
    assert rig("tolerance", text).refusal


def test_marks_that_were_read_the_wrong_way_round_get_a_warning(rig):
    text = "N,Status\n52000,1\n81000,1\n140000,1\n1e7,0\n1e7,0\n"
    assert "wrong way round" in rig("tolerance", text, "--runout-value 1").err
    assert not rig("tolerance", text, "--runout-value 0").err


def test_notes_beside_the_first_tests_are_no_marks(rig):
    text = "N,,Slope\n52000,,Intercept\n81000,,R2\n140000\n230000\n1600000\n"
    assert not rig("tolerance", text).err


def test_no_answer_about_a_second_column_drops_the_marks_of_the_first(rig):
    text = rig_csv("S,N,Run-out,Tab failure", ("", "y"), "{s},{n},{m},").replace(
        "81000,,", "81000,,x"
    )
    assert rig("psn", text).columns == TESTS
    refusal = rig("psn", text.replace(",x", ",stopped")).refusal
    assert "add --runout C " in refusal
    assert "none" not in refusal
    assert "marks run-outs in row 7" in rig("psn", text, "--runout none").err


def test_no_stopping_life_is_offered_under_longer_failures(rig):
    lives = "N\n52123\n81234\n140567\n230891\n5e6\n6123456\n"
    warning = rig("tolerance", lives).err
    assert "lives of 5,000,000" in warning
    assert "--runout-at" not in warning
    assert not rig("tolerance", lives + "7234567\n").err


def test_a_condition_with_the_longest_lives_is_not_offered_as_their_mark(rig):
    text = "Condition,N\nplain,52000\nplain,81000\npeened,140000\npeened,230000\n"
    assert not rig("tolerance", text).err
