"""The path from cells to a routine and back, with made-up routines."""

import math

import numpy as np
import pytest

from xlfatigue import udfs
from xlfatigue.core.crack import CrackGrowth
from xlfatigue.core.errors import NotAvailable, Refusal
from xlfatigue.core.results import Fit
from xlfatigue.sheet import areas
from xlfatigue.sheet.arguments import (
    RELIABILITY,
    Data,
    Label,
    Labels,
    Lookup,
    Number,
    NumberOrOption,
    Option,
)
from xlfatigue.sheet.cells import CellError
from xlfatigue.sheet.function import INTERNAL_FAULT, Function

A, B = Number("a", ""), Number("b", "", optional=True)


def declare(routine, *arguments, **more):
    return Function(
        name="XF_SUM", summary="", arguments=arguments, example="", routine=routine, **more
    )


ADD = declare(lambda a, b=100: a + b, A, B, most=20)


def test_a_column_against_a_row_gives_a_table():
    assert ADD([1, 2, 3], [[10, 20]]) == [[11, 21], [12, 22], [13, 23]]


def test_one_bad_element_is_refused_alone():
    first, blank, text, last = (row[0] for row in ADD([1, None, "x", "2,5", None, None], 1))
    assert (first, last) == (2, 3.5)
    assert (blank.code, blank.reason) == ("#VALUE!", "a is blank: give a number")
    assert text.code == "#VALUE!"


def test_ranges_of_different_sizes_overhang_as_in_excel():
    result = ADD([1, 2, 3], [1, 2])
    assert result[:2] == [[2], [4]]
    assert result[2][0].code == "#N/A"


def test_headings_keep_their_rows():
    assert ADD(["#VALUE!", 1, 2], ["mean", 1, 1]) == [["sum"], [2], [3]]
    assert ADD([["stress", 1]], 1) == [["sum", 2]]
    assert all(isinstance(row[0], CellError) for row in ADD(["only", "text"], 1))


@pytest.mark.parametrize("omitted", [(), (None,), ("",), (0,), (False,), ([[None]],)])
def test_omitted_blank_and_zero_mean_the_default(omitted):
    assert ADD(1, *omitted) == 101


@pytest.mark.parametrize("typed", [0.999, "0.999", "0,999", "99.9%", "99,9 %"])
def test_probabilities(typed):
    assert declare(lambda reliability: reliability, RELIABILITY)(typed) == 0.999


def test_option_words():
    word = declare(lambda how: how, Option("how", "", ("random_limit", "basquin")))
    assert word(" Random Limit ") == "random_limit"
    assert word("basqin").reason == 'how "basqin" is not known: use random_limit, basquin'


def test_limits(monkeypatch):
    assert "20 at most" in ADD(list(range(7)), [[1, 2, 3]]).reason
    assert "too many arguments" in ADD(1, 2, 3).reason
    assert "give one value" in declare(lambda a: a, A, spills=True)([1, 2]).reason
    monkeypatch.setattr(areas, "MAX_CELLS", 3)
    assert "select only the data" in ADD([1, 2, 3, 4]).reason


def test_slow_work_is_prepared_once_for_each_distinct_input():
    seen = []

    def prepare(b):
        seen.append(b)
        if b < 0:
            raise Refusal("negative")
        return b

    result = declare(lambda basis, a: basis * a, A, B, prepare=prepare)([1, 2, 3], [[2, -1, 2]])
    assert result[2] == [6, CellError("#NUM!", "negative"), 6]
    assert seen == [2, -1]


def fail(error):
    raise error


@pytest.mark.parametrize(
    ("routine", "code"),
    [
        (lambda: math.nan, "#NUM!"),
        (lambda: -math.inf, "#NUM!"),
        (lambda: np.float64(1e300) ** 2, "#NUM!"),
        (lambda: 1 / 0, "#NUM!"),
        (lambda: fail(MemoryError()), "#NUM!"),
        (lambda: fail(NotAvailable("past the life")), "#N/A"),
        (lambda: fail(KeyError()), "#VALUE!"),
    ],
)
def test_nothing_but_a_value_or_a_refusal_gets_out(routine, code):
    result = declare(routine)()
    assert result.code == code
    assert result.reason.startswith(INTERNAL_FAULT) == (code == "#VALUE!")


def test_infinite_lives_are_text():
    assert declare(lambda: np.array([1.0, math.inf]))() == [[1.0], ["infinite"]]


def test_a_long_note_continues_on_more_rows():
    notes = ("This is a sentence of a long note.",) * 12
    rows = dict(declare(lambda: Fit(CrackGrowth(2, -5), "secant", 1, notes=notes))())
    assert f"{rows['note']} {rows['note_2']}" == " ".join(notes)
    assert rows["log_likelihood"] == "n/a"


def test_why():
    assert udfs.XF_WHY(udfs.XF_TOL_K(10, 99, 0.95)).endswith("(for 99% give 0.99)")
    assert "not from xlfatigue" in udfs.XF_WHY("#DIV/0!")
    assert udfs.XF_WHY(3) == "no refusal"


def test_pad():
    assert udfs.XF_PAD([["a", None]], 2, 3) == [["a", "n/a", "n/a"], ["n/a"] * 3]
    assert udfs.XF_PAD([["a"]], 2, 1, "blank") == [["a"], [" "]]
    assert udfs.XF_PAD("#NUM! the reason", 2, 2) == "#NUM! the reason"
    assert "3 rows by 1 columns" in udfs.XF_PAD([1, 2, 3], 2, 2)


def passed(*arguments):
    """A function that gives back what its routine gets."""

    def call(*given):
        seen = {}
        result = declare(lambda **keywords: seen.update(keywords) or 1.0, *arguments)(*given)
        if isinstance(result, CellError):
            return result.reason
        return {name: np.asarray(value).tolist() for name, value in seen.items()}

    return call


def test_options_join_in_any_order():
    call = passed(Option("model", "", ("line", "line+weibull", "line+weibull+changing")))
    assert call("Changing + LINE+weibull") == {"model": "line+weibull+changing"}
    assert "not known" in call("line+weibull+weibull")


def test_a_number_or_a_word_and_a_label_with_a_name_that_python_reserves():
    call = passed(NumberOrOption("slope", "", ("free",)), Label("class", ""))
    assert call("Free", 90) == {"slope": "free", "class_": "90"}
    assert call("−3", "B1") == {"slope": -3, "class_": "B1"}
    assert "class is TRUE" in call(3, True)
    assert passed(Label("ply", "", optional=True))(0) == {"ply": "0"}


def test_a_lookup_is_a_number_a_word_or_a_table():
    call = passed(Lookup("shape", "", ("centre",), ("size", "factor"), optional=True))
    table = [[1, 1.1], [2, 1.2], [3, 1.5]]
    assert call(1.12) == {"shape": 1.12}
    assert call("Centre") == {"shape": "centre"}
    assert call([["a", "Y"], *table, [None, None]]) == {"shape": table}
    assert call(list(zip(*table, strict=True))) == {"shape": table}
    assert call(0) == call("") == call([[None, None]] * 3) == {}
    assert "a table of size and factor" in call([1, 2, 3])
    assert "row 2 of shape's factor is blank" in call([[1, 1], [2, None]])


def test_blanks_may_have_a_value():
    call = passed(Data("start", ""), Data("end", "", blank=math.inf))
    assert call([1, 2, 3, None], [2, None, "infinite", None])["end"] == [2, math.inf, math.inf]
    assert call([1, 2], [None, None])["end"] == [math.inf] * 2
    assert "same rows" in call([1, 2, None], [2, 3])


@pytest.mark.parametrize("kind", [Data, Labels])
def test_an_optional_column_that_is_left_blank_is_omitted(kind):
    call = passed(Data("lives", ""), kind("more", "", optional=True))
    for blank in (0, "", [None] * 3, ["heading", None, None]):
        assert call(["N", 1, 2], blank) == {"lives": [1, 2]}
    assert "row 2 of more is blank" in call([1, 2], [1, None])
