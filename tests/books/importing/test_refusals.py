"""A refusal says all that is wrong, and the flags that it prints work when they are typed."""

import random
import re
import shlex

import pytest

from tests.books.importing.test_robustness import READ, edited_table
from tests.books.importing.test_spreadsheets import TABLE, workbook
from tests.support.rig_files import TESTS, rig_csv
from xlfatigue.books.importing.flag_values import read_request
from xlfatigue.books.importing.flags import parse_flags
from xlfatigue.books.importing.problems import ImportRefusal, choice
from xlfatigue.books.importing.workbook import import_workbook, read_files

MANY_FAULTS = (
    "Nominal stress;Local stress;N;Status\n400;710;52.000;0\n400;712;n/a;0\n350;620;140.000;0\n"
    "350;622;230.000;0\n300;531;?;0\n300;533;900.000;0\n280;497;950.000;1\n"
)
QUESTIONS = [
    ("psn", MANY_FAULTS),
    ("psn", rig_csv("S,N,Result", ("NOK", "still OK"))),
    ("psn", rig_csv("S,N,Etat", ("1", "-1"))),
    ("psn", rig_csv("S,N,Status", ("", "--"))),
    ("psn", rig_csv("S,N,runout,failed", row="{s},{n},{m},{m}")),
    ("psn", rig_csv("B,A,runout").replace("400,", "4e6,")),
    ("psn", rig_csv("N,S,runout").replace("N,S", "cycles,stress")),
    ("psn", rig_csv("S,Unit,N,runout", row="{s},MPa,{n},{m}").replace("400,MPa", "58,ksi")),
    ("psn", "S,N\n400,52000\n,81000\n350,140000\n,230000\n"),
    ("psn", "S,log N\n400,10.86\n350,11.85\n"),
    ("psn", "S,N\nSteel\n400,52000\n350,140000\nIron\n400,31000\n350,90000\n"),
    ("psn", "S,N\n400,52000\n350,140000\nMean,96000\n300,900000\n"),
    ("psn", "S,N\n320,5\n260,60\n200,700\n160,4000\n"),
    ("psn", workbook(**{"Rig 1": TABLE, "Tom's": TABLE})),
    ("tolerance", "12,5\n13,75\n14,25\n"),
    ("tolerance", "life\n121000\n153000\n187000\n230500\n312000\n200700\n"),
    ("tolerance", "Heat treatment,life\nR=0.1,9\nR=0.1,8\nas cast,7\nas cast,6\nT6,9\nT6,5\n"),
    ("tolerance", "stress,life\n400,121000\n400,153000\n300,410000\n300,5e5\n250,2e6\n"),
    ("tolerance", "P,Q,T\n100,210,330\n150,290,410\n"),
    ("tolerance", "P,Q,runout\n100,210,0\n150,290,1\n"),
    ("residual_strength", rig_csv()),
    ("crack_growth", "0;9\n10;9.5\n20;10.4\n"),
    ("crack_growth", "N,length left,length right\n0,9,9\n10000,9.5,9.7\n"),
    ("crack_growth", "N,a,N,a,a\n0,9,0,9,9\n1e4,9.5,1e4,9.7,9.9\n"),
    ("staircase", "S,Result\n250,o\n260,x\n250,x\n240,o\n"),
    ("staircase", "S,N\n250,1e7\n260,8e5\n250,2e6\n240,1e7\n"),
    ("staircase", "S,N\n250,\n260,8e5\n250,2e6\n240,\n"),
    ("allowables", "n18,n61\n118.3,99.5\n123.6,101.4\n115.2,97.8\n"),
    ("allowables", "CTD,1,118.3\nCTD,1,123.6\nRTD,2,95.2\nRTD,2,99.1\nRTD,1,97.4\nCTD,2,120.9\n"),
]
_WORD = r"""(?:"[^"]*"|'[^']*'|(?!or |--)[^\s(]+)"""
_OFFER = re.compile(rf"(?:add|or) ((?:--\S+(?: {_WORD})?(?: |$))+)")


def problems(template, path, flags=()):
    try:
        read_files(template, [path], flags)
    except ImportRefusal as refusal:
        return refusal.problems
    return ()


def test_all_that_is_wrong_is_said_at_once(rig):
    refusal = rig("psn", MANY_FAULTS).refusal
    for offer in ("--stress A or --stress B", "--skip 3,6", "--decimal comma", "--runout-value 1"):
        assert offer in refusal
    result = rig("psn", MANY_FAULTS, "--stress A --skip 3,6 --decimal comma --runout-value 1")
    assert result.columns["life"] == [52000, 140000, 230000, 900000, 950000]


@pytest.mark.slow
@pytest.mark.parametrize(("template", "content"), QUESTIONS, ids=range(len(QUESTIONS)))
def test_every_printed_flag_works_and_one_round_is_enough(rig, template, content):
    refusal = rig(template, content).refusal.strip()
    points = [_OFFER.findall(each) for each in re.split(r"\(\d\) ", refusal) if "--" in each]
    assert points
    assert rig(template, content, " ".join(offers[0] for offers in points)).status == 0
    for offer in points[0][1:]:
        flags = shlex.split(offer)
        while found := problems(template, rig.save(content), flags):
            flags += found[0].choices[0].flags
            assert len(flags) < 20


@pytest.mark.slow
@pytest.mark.parametrize("template", READ)
def test_in_spoilt_files_the_first_choices_settle_all_that_has_choices(rig, template):
    rng, followed = random.Random(template), 0
    for _ in range(80):
        path = rig.save(edited_table(rng))
        if (found := problems(template, path)) and all(each.choices for each in found):
            flags = [word for each in found for word in each.choices[0].flags]
            assert not problems(template, path, flags), path.read_text()
            followed += 1
    assert followed


def test_a_fault_that_no_flag_mends_does_not_hide_the_next(rig):
    refusal = rig("psn", rig_csv("S,N,Status").replace("81000", "81000*")).refusal
    assert "as in >1e7" in refusal
    assert "--runout-value 1" in refusal
    assert "--skip" not in refusal


def test_too_many_rows_for_the_template_are_said_with_the_rest(rig):
    refusal = rig("psn", rig_csv("S,N,Status") + rig_csv("") * 90).refusal
    assert "--runout-value" in refusal
    assert "holds 500 rows" in refusal


def test_a_column_that_cannot_be_read_is_not_offered_but_its_fault_is_said(rig):
    text = "S,Cycles rig,Cycles book\n400,52000,52100\n350,140000*,141000\n300,9e5,910000\n"
    refusal = rig("psn", text).refusal
    assert "add --life C" in refusal
    assert "--life B" not in refusal
    assert '"140000*"' in refusal


@pytest.mark.parametrize("value", ["a b", "it's", 'say "x"', "$HOME", "-", "--", "-1", "→"])
def test_flags_are_quoted_for_a_shell(value):
    typed = str(choice("", runout_value=value))
    assert read_request("psn", parse_flags(shlex.split(typed)))[1].runout_values == (value,)


@pytest.mark.slow
def test_one_call_asks_its_question_and_then_builds_the_workbook(rig):
    path = rig.save(rig_csv("S,N,Status"))
    with pytest.raises(ImportRefusal) as refusal:
        import_workbook("psn", [path])
    (problem,) = refusal.value.problems
    assert problem.question == "Which mark means a run-out?"
    assert [each.label for each in problem.choices] == ["1", "0", "it marks no run-outs"]
    done = import_workbook("psn", [path], [*problem.choices[0].flags, "--reliability", "0.9"])
    assert f"{len(TESTS['life'])} tests at 3 stresses, 1 of them run-outs" in " ".join(done.notes)
    assert "90%" in done.built.headlines[0]
    assert done.built.content.startswith(b"PK")


@pytest.mark.parametrize("flags", [["--no-such-flag"], ["--reliability", "95"], ["--help"]])
def test_a_mistaken_flag_in_that_call_is_a_refusal_too(rig, flags):
    with pytest.raises(ImportRefusal, match=flags[0]):
        import_workbook("psn", [rig.save(rig_csv())], flags)
