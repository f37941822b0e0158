"""What a part of a formula gives, and how Excel turns one kind of value into another.

A value is as `xlsx.values` has it (a number, text, a truth value, None for a blank, a dict for an
error, or rows of those), or else `Cells`.
"""

import math
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from xlfatigue.books.xlsx.addresses import Area
from xlfatigue.books.xlsx.values import Value, as_text, rows_of, stretch
from xlfatigue.web.stand_in.tokens import NUMBER

DIV, NA, NUM, REF, VALUE = (
    {"type": "Error", "kind": kind} for kind in ("Div", "Na", "Num", "Ref", "Value")
)
_NUMBER_IN_TEXT = re.compile(rf" *([+-]?{NUMBER}) *(%?) *", re.ASCII)


class Failed(Exception):
    """Ends a function or an operator, whose result is then the error in `args[0]`."""


class Unsupported(Exception):
    """Ends the whole formula, which IFERROR cannot hide."""


class Cells(NamedTuple):
    """A reference. Its cells are read only when their values are needed."""

    area: Area
    read: Callable[[Area], Value]
    """Gives one cell's value, or the rows of several. Those are shared and must not be changed."""


def content(value: Value) -> Value:
    return value.read(value.area) if type(value) is Cells else value


def single(value: Value) -> Value:
    """One value. The translator has already spread or intersected anything larger."""
    if type(value) is Cells:
        value = value.read(value.area)
    if type(value) is list:
        raise Unsupported
    return value


def simplest(rows: list[list[Value]]) -> Value:
    return rows[0][0] if len(rows) == 1 == len(rows[0]) else rows


def flat(value: Value) -> list[Value]:
    return [each for row in rows_of(content(value)) for each in row]


def shape(value: Value) -> tuple[int, int]:
    if type(value) is Cells:
        return value.area.height, value.area.width
    return len(rows_of(value)), len(rows_of(value)[0])


def sound(value: Value) -> Value:
    if type(value) is dict:
        raise Failed(value)
    return value


def read_number(text: str) -> float | None:
    match = _NUMBER_IN_TEXT.fullmatch(text)
    return float(match[1]) / (100 if match[2] else 1) if match else None


def number(value: Value) -> float:
    if type(value) is float:
        return value
    if type(value) is not str:
        return float(sound(value) or 0)
    if (found := read_number(value)) is None:
        raise Failed(VALUE)
    return found


def whole(value: Value) -> int:
    return int(number(value))


def text(value: Value) -> str:
    return value if type(value) is str else as_text(sound(value))


def truth(value: Value) -> bool:
    if type(value) is not str:
        return bool(sound(value))
    if value.upper() not in ("TRUE", "FALSE"):
        raise Failed(VALUE)
    return value.upper() == "TRUE"


def numbers(arguments: tuple[Value, ...]) -> Iterator[float]:
    """As SUM takes them: from cells and arrays only the numbers, and other values converted."""
    for argument in arguments:
        if type(argument) not in (Cells, list):
            yield number(argument)
            continue
        for each in flat(argument):
            if type(each) is float:
                yield each
            elif type(each) is dict:
                raise Failed(each)


def attempt(function: Callable[..., Value], *arguments: Value) -> Value:
    """The result, or the error that Excel gives in its place."""
    try:
        result = function(*arguments)
    except Failed as failure:
        return failure.args[0]
    except ZeroDivisionError:
        return DIV
    except (ValueError, ArithmeticError):
        return NUM
    if type(result) is float:
        return result if math.isfinite(result) else NUM
    return float(result) if type(result) is int else result


def spread(function: Callable[..., Value], *arguments: Value) -> Value:
    """A function of single values, over arrays that are stretched to one size."""
    height, width = map(max, zip(*map(shape, arguments), strict=True))
    arrays = [stretch(rows_of(content(each)), height, width, NA) for each in arguments]
    return simplest(
        [
            [attempt(function, *cells) for cells in zip(*rows, strict=True)]
            for rows in zip(*arrays, strict=True)
        ]
    )
