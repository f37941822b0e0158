import pytest

from tests.support import books
from tests.support.page import Answered
from xlfatigue.books.calculate import calculate

LIVES = "Specimen\tCycles\t<i>Bay\n" + "".join(f"S{n}\t{n}\tnorth\n" for n in books.LIVES)
MARKED = "Cycles,Status\n120000,1\n150000,1\n185000,0\n230000,1\n310000,0\n"


def report(*more, **fields):
    usual = {"template": "tolerance", "source": "pasted", "pasted": LIVES}
    return Answered("report", [*(usual | fields).items(), *more])


def test_pasted_rows_give_the_answer_a_chart_and_the_workbook():
    reply = report(("setting:distribution", "lognormal"), ("setting:part", "=Axle"))
    assert "22,690" in reply.answer
    assert reply.root.find(".//figure/svg") is not None
    assert [each.text for each in reply.root.iterfind(".//thead/tr[2]/th")][2:] == [
        "Life",
        "Not used",
    ]
    assert "<i>Bay" in reply.texts("unused")
    assert reply.root.find(".//i") is None
    saved = calculate(reply.workbook["content"])
    assert (saved.answer, saved.value("part")) == (reply.answer, "=Axle")


def test_a_question_is_answered_with_a_click_and_can_be_undone():
    asked = report(pasted=MARKED)
    assert asked.workbook is None
    assert "--" not in asked.root.text_content()
    button = next(b for b in asked.root.iterfind(".//button[@name='answer']") if "0" in b.text)
    answer = button.get("value")
    answered = report(*asked.form, ("answer", answer), pasted=MARKED)
    assert ("answer", answer) in answered.form
    assert answered.workbook is not None
    assert report(*answered.form, ("undo", answer), pasted=MARKED).regions == asked.regions


@pytest.mark.parametrize(
    ("fields", "words"),
    [
        ({"pasted": " "}, "Paste the rows"),
        ({"source": "file"}, "Drop the rig's file"),
        ({"source": "file", "data": ("empty.csv", b"")}, "empty.csv"),
        ({"pasted": "Cycles\n1000\n-5\n3000"}, "-5"),
        ({"setting:reliability": "99"}, '"Reliability"'),
        ({"option:skip": "seven"}, '"Rows to leave out" takes row numbers'),
        ({"option:life": "Hours"}, "Hours"),
        ({"template": "psn"}, "stress"),
    ],
)
def test_refusals_name_no_flag(fields, words):
    reply = report(**fields)
    assert words in reply.texts("refusal")[0]
    assert "--" not in reply.root.text_content()
    assert reply.workbook is None


@pytest.mark.slow
def test_with_no_file_nothing_of_the_example_passes_for_the_users():
    reply = report(template="inspection", source="file")
    assert reply.texts("refused") == [reply.answer]
    assert "Example" not in reply.root.text_content()
