import io
from pathlib import Path

import openpyxl
import pytest

from tests.support import books
from tests.support.page import Answered
from tests.support.stand_in import stored
from tests.support.templates import example, shipped
from xlfatigue.books.calculate import calculate
from xlfatigue.books.xlsx.package import Package
from xlfatigue.web import setting_cells

RELEASED = Path(__file__).parents[1] / "release"


@pytest.fixture(scope="module")
def report():
    """The least that passes for a template: an answer, and named inputs with their rules."""

    def rules(_, sheet):
        share = {"validate": "decimal", "criteria": "between", "minimum": 0.5, "maximum": 0.999}
        sheet.data_validation("B2", share)
        sheet.data_validation("B4", {"validate": "list", "source": "=$F$8:$F$9"})

    cells = {
        "A1": ['=B5&": "&XF_TOL_K(B3,B2,0.95,B4)', "Reliability", "Specimens", "Method", "Part"],
        "B2": [0.9, 10, "exact", "k"],
        "C3": "Two or more",
        "F8": ["exact", "natrella"],
    }
    names = {"answer": "A$1", "share": "B$2", "count": "B$3", "method": "B$4", "part": "B$5"}
    return books.make(cells, names={k: f"=S!${v}" for k, v in names.items()}, extra=rules)


def dropped(content, **settings):
    fields = {f"setting:{name}": text for name, text in settings.items()}
    return Answered("workbook", {"workbook": ("mine.xlsx", content)} | fields)


def test_named_inputs_become_fields(report):
    reply = dropped(report)
    assert reply.texts("field") == [
        "Reliability",
        "SpecimensTwo or more",
        "Methodexactnatrella",
        "Part",
    ]
    assert [value for _, value in reply.form] == ["90%", "10", "exact", "k"]


def test_changed_settings_reach_the_answer_and_the_copy(report):
    reply = dropped(report, share="99 %", part="=1+1")
    assert reply.answer.startswith(f"=1+1: {books.K_10:.7f}")
    sheet = books.open_sheet(reply.workbook["content"])
    assert (sheet["A1"].value, sheet["B2"].value, sheet["B5"].data_type) == (
        reply.answer,
        0.99,
        "s",
    )
    assert reply.workbook["name"] == "mine calculated.xlsx"


@pytest.mark.parametrize(("count", "words"), [("ten", '"Specimens" needs a number'), ("1", "S!A1")])
def test_a_bad_setting_is_refused(report, count, words):
    reply = dropped(report, count=count)
    assert words in reply.texts("refusal")[0]
    assert "is calculated" not in reply.root.text_content()


@pytest.mark.parametrize("content", [b"", b"stress,life", b"PK\x03\x04 and no more"])
def test_a_file_that_is_no_workbook_is_refused(content):
    reply = dropped(content)
    assert "workbook" in reply.texts("refusal")[0]
    assert reply.workbook is None


def test_a_formula_that_the_page_lacks_is_not_left_stale():
    cells = {"A1": books.Saved("=TAN(1)", 111), "A2": books.Saved("=A1*2", 222), "A3": "=2+3"}
    reply = dropped(books.make(cells))
    assert "S!A1: not calculated, and says so in the copy" in reply.texts("refusal")[0]
    assert "no function TAN" in reply.texts("refusal")[0]
    content = reply.workbook["content"]
    shared = Answered("share", {"workbook": ("mine.xlsx", books.make(cells))}).download
    for copy in (content, shared["content"]):
        assert stored(copy) == {"S!A1": "not calculated", "S!A2": "not calculated", "S!A3": 5}
    assert b'<f ca="1">TAN(1)</f>' in books.unpack(content)[books.SHEET]
    assert calculate(content).value("A2") == pytest.approx(3.1148154493)


def test_the_settings_of_the_first_release_are_found():
    found = setting_cells.find(Package((RELEASED / "8d90d1d" / "tolerance.xlsx").read_bytes()))
    shown = {each.name: (each.label, each.text) for each in found}
    assert shown["reliability"] == ("Reliability", "99%")
    assert "weibull" in next(each.choices for each in found if each.name == "distribution")


@pytest.mark.slow
def test_a_shared_copy_is_a_record_with_no_settings():
    copy = Answered("share", {"workbook": ("mine.xlsx", shipped("tolerance"))}).download
    book = openpyxl.load_workbook(io.BytesIO(copy["content"]))
    assert not [c for sheet in book for row in sheet.iter_rows() for c in row if c.data_type == "f"]
    reply = dropped(copy["content"])
    assert (reply.answer, reply.form) == (example("tolerance").answer, [])
    assert "frozen copy" in reply.texts("caution")[0]
