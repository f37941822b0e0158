import pytest

from tests.support import books
from tests.support.page import Answered
from xlfatigue.books.formula import evaluate

USUAL = {"reliability": "99%", "confidence": "95%"}


def quick(kind, **fields):
    return Answered("quick", {"kind": kind, "distribution": "lognormal"} | USUAL | fields)


def unrounded(reply):
    return float(reply.root.find(".//data").get("value"))


def test_k_is_rounded_up_beside_its_formula():
    reply = quick("factor", n="10")
    assert (reply.answer, reply.texts("formula")) == ("k = 3.982", ["=XF_TOL_K(10,0.99,0.95)"])
    assert unrounded(reply) == pytest.approx(books.K_10, rel=1e-10)


@pytest.mark.parametrize(
    "pasted",
    [
        "120000\r\n150000\r\n185000\r\n230000\r\n310000\r\n",
        "Cycles\n120 000\n150 000\n\n185 000\n230 000\n310 000",
        "120000\t150000\t185000\t230000\t310000",
        "1.2e5, 1.5e5, 1.85e5, 2.3e5, 3.1e5",
        "120.000,0;150.000;185.000;230.000;310.000",
    ],
)
def test_a_safe_life_is_rounded_down(pasted):
    reply = quick("lives", values=pasted)
    assert reply.answer == "With 95% confidence, at least 99% of parts outlast 22,690."
    assert unrounded(reply) == pytest.approx(books.SAFE_LIFE, rel=1e-10)


@pytest.mark.parametrize(
    ("kind", "values", "distribution"),
    [
        ("lives", "1,2e5\n1,5e5\n1,9e5\n> 2,5e5", "either"),
        ("strengths", "512\n498\n530\n505", "normal"),
    ],
)
def test_the_formula_shown_gives_the_result(kind, values, distribution):
    reply = quick(kind, values=values, distribution=distribution)
    assert evaluate(*reply.texts("formula")) == unrounded(reply)


def test_the_decimal_mark_is_asked_for_where_it_matters():
    pasted = "120.000\n150.000\n185.000\n230.000\n310.000"
    marks = [each.get("value") for each in quick("lives", values=pasted).root.iter("button")]
    lives = [unrounded(quick("lives", values=pasted, point=mark)) for mark in marks]
    assert lives == pytest.approx([books.SAFE_LIFE / 1000, books.SAFE_LIFE], rel=1e-10)


def test_many_values_are_read_from_cells():
    reply = quick("strengths", values="\n".join(map(str, range(500, 550))), distribution="normal")
    assert reply.texts("formula") == ['=XF_TOL_LIMIT(A1:A50,0.99,0.95,"normal")']


@pytest.mark.parametrize(
    ("kind", "fields", "words"),
    [
        ("lives", {"values": ""}, "Paste the lives"),
        ("lives", {"values": "120000\n-5\n130000"}, "-5"),
        ("lives", {"values": "120,000\n150,000\n185,000"}, "could be 120 or 120000"),
        ("lives", {"values": "1\n2\n3", "reliability": "99"}, "Reliability"),
        ("lives", {"values": "1\n2\n3", "confidence": ""}, "Confidence"),
        ("factor", {"n": "1"}, "2"),
        ("factor", {"n": "5;6"}, "one value"),
        ("formula", {"formula": "=TAN(1)"}, "no function TAN"),
        ("formula", {"formula": "=XF_TOL_K(10,"}, "cannot be read"),
    ],
)
def test_bad_input_is_refused(kind, fields, words):
    reply = quick(kind, **fields)
    assert not reply.texts("answer")
    assert words in reply.texts("refusal")[0]


def test_typed_markup_stays_text():
    reply = quick("formula", formula='="<img src=x>"&"</div>"')
    assert reply.answer == "<img src=x></div>"
    assert reply.root.find(".//img") is None
