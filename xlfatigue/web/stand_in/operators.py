"""Excel's operators, on single values."""

import math
import operator
from collections.abc import Callable

from xlfatigue.books.xlsx.values import Value
from xlfatigue.web.stand_in.values import number, sound, text

_RANKS = {float: 0, str: 1, bool: 2}
"""Any text is greater than any number, and a truth value greater than both."""
COMPARISONS: dict[str, Callable[[Value, Value], bool]] = {
    "<>": operator.ne,
    "<=": operator.le,
    ">=": operator.ge,
    "=": operator.eq,
    "<": operator.lt,
    ">": operator.gt,
}


def sort_key(value: Value) -> tuple[int, Value]:
    return _RANKS[type(value)], value.lower() if type(value) is str else value


def _comparing(holds: Callable[[Value, Value], bool]) -> Callable[[Value, Value], bool]:
    def compare(left: Value, right: Value) -> bool:
        if type(left) is float is type(right):
            return holds(left, right)
        left, right = sound(left), sound(right)
        # A blank is 0, "" or FALSE, whichever is of the other side's kind.
        if left is None:
            left = 0.0 if right is None else type(right)()
        if right is None:
            right = type(left)()
        return holds(sort_key(left), sort_key(right))

    return compare


def _power(base: float, exponent: float) -> float:
    """0^0 is 1 as in formualizer, where Excel gives #NUM!."""
    if base == 0 and exponent < 0:
        raise ZeroDivisionError
    return math.pow(base, exponent)


BINARY: dict[str, Callable[[Value, Value], Value]] = {
    "+": lambda left, right: number(left) + number(right),
    "-": lambda left, right: number(left) - number(right),
    "*": lambda left, right: number(left) * number(right),
    "/": lambda left, right: number(left) / number(right),
    "^": lambda left, right: _power(number(left), number(right)),
    "&": lambda left, right: text(left) + text(right),
} | {sign: _comparing(holds) for sign, holds in COMPARISONS.items()}

UNARY: dict[str, Callable[[Value], Value]] = {
    "+": lambda value: value,
    "-": lambda value: -number(value),
    "%": lambda value: number(value) / 100,
}
