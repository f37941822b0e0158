"""Specimens keep their names, and tests that are left out reach the workbook with a reason."""

import pytest

from tests.support.rig_files import rig_csv


def left_out(result, table="tests"):
    return [(test.name, dict(test.values)) for test in result.data.left_out[table]]


def test_they_are_converted_like_the_rest(rig):
    text = rig_csv("ID,Stress amplitude (MPa),kcycles,RO", row="W{i},{s},{n},{m}")
    result = rig("weld", text.replace("81000", "n/a"), "--skip 3,7")
    assert result.data.specimens == {"tests": ["W1", "W3", "W4", "W5"]}
    assert left_out(result) == [
        ("W2", {"stress": 800, "life": None, "runout": False}),
        ("W6", {"stress": 601, "life": 1e10, "runout": True}),
    ]


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        (rig_csv("S,N,Status"), "--runout-value 1"),
        (rig_csv("S,N,Failed", ("1", "0")), ""),
        (rig_csv("S,N,Cycle limit", ("1e7", "1e7")), ""),
        (rig_csv("S,N", row="{s},{n}"), "--runout-at 1e7"),
        (rig_csv("S,N", row="{s},{n}").replace("10000000", ">1e7"), ""),
        ("S,N,Run-outs\n400,52000,\n400,81000,\n350,9e5,\n350,2e6,\n280,,1e7\n300.5,,1e7\n", ""),
    ],
)
def test_a_run_out_stays_one_however_it_is_marked(rig, text, flags):
    assert left_out(rig("psn", text, f"--skip 2,7 {flags}")) == [
        ("row 2", {"stress": 400, "life": 52000, "runout": False}),
        ("row 7", {"stress": 300.5, "life": 1e7, "runout": True}),
    ]


def test_rows_of_another_kind_say_so(rig):
    result = rig("psn", rig_csv("S,N,Alloy", ("steel", "iron")), "--only Alloy=steel")
    (test,) = result.data.left_out["tests"]
    assert test.reason == "Left out on import (row 7): Alloy is not steel"


def test_each_goes_with_its_own_group(rig):
    text = "Part,Group,Life\nP,A,120\nQ,A,126\nR,A,9\nS,B,400\nT,B,420\nU,B,7\n"
    result = rig("tolerance", text, "--skip 4,7")
    assert result.data.specimens == {"lives": ["P", "Q"], "lives to compare": ["S", "T"]}
    assert left_out(result, "lives") == [("R", {"life": 9, "runout": False})]
    assert left_out(result, "lives to compare") == [("U", {"life_b": 7, "runout_b": False})]


def test_a_row_of_a_wide_table_holds_several_tests(rig):
    result = rig("psn", "400 MPa,350 MPa,300 MPa\n52000,140000,9e5\n81000,230000,\n", "--skip 3")
    tests = [(values["stress"], values["life"]) for _, values in left_out(result)]
    assert tests == [(400, 81000), (350, 230000)]


def test_lives_and_strengths_of_one_table_go_to_their_own(rig):
    text = (
        "stress,cycles,strength\n300,170000,\n300,198000,\n300,9,\n,0,960\n300,9e4,710\n300,9e4,5\n"
    )
    result = rig("residual_strength", text, "--skip 4,7")
    assert left_out(result, "lives") == [("row 4", {"stress": 300, "life": 9})]
    assert left_out(result, "strengths") == [
        ("row 7", {"strength": 5, "cycles": 9e4, "cycled_at": 300})
    ]


def test_those_that_the_template_has_no_room_for_are_in_the_record_alone(rig):
    rows = "".join(f"{'AB'[at >= 10]},{300 + at % 7},{1e5 + 37 * at}\n" for at in range(800))
    data = rig("psn", "Lot,S,N\n" + rows, "--only Lot=A").data
    assert len(data.left_out["tests"]) == 490
    assert "590 more, as far as row 801" in data.record.unused[-1].where
