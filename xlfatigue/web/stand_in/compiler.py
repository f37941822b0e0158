"""A formula as a Python function.

A template has thousands of formulas but few shapes. So the numbers, texts and addresses are taken
out of each, and what is left is compiled once for all the formulas that share it.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache, partial
from itertools import count
from typing import Protocol

from xlfatigue.books.xlsx.addresses import QUOTED, STRING, Area
from xlfatigue.books.xlsx.values import Value
from xlfatigue.web.stand_in.operators import BINARY, UNARY
from xlfatigue.web.stand_in.parser import ASTNode, parse
from xlfatigue.web.stand_in.range_functions import OF_RANGES
from xlfatigue.web.stand_in.scalar_functions import SCALAR
from xlfatigue.web.stand_in.tokens import ERROR, NUMBER
from xlfatigue.web.stand_in.values import (
    VALUE,
    Cells,
    Failed,
    Unsupported,
    attempt,
    content,
    simplest,
    single,
    sound,
    spread,
    text,
    truth,
    whole,
)

_CELL = r"\$?[A-Z]{1,3}\$?\d+"
_LEAF = re.compile(
    rf"({STRING}|{ERROR}|(?<![\w.])(?:(?:{QUOTED}!|\w+!)?{_CELL}(?::{_CELL})?|{NUMBER})(?![\w.(]))"
)
_PLACEHOLDER = "_"


class Host(Protocol):
    """What a formula needs of its workbook."""

    sheet_names: list[str]

    def call(self, name: str, arguments: list[Value]) -> Value: ...

    def leaf(self, spelled: str, sheet: str) -> Value: ...


@dataclass(slots=True)
class Scope:
    """One cell's formula: its place, the values that were taken out of it, and those of its LET."""

    book: Host
    home: Area
    leaves: list[Value]
    variables: dict[str, Value] = field(default_factory=dict)


Code = Callable[[Scope], Value]


def compiled(formula: str, book: Host, home: Area) -> tuple[Code, Scope]:
    pieces = _LEAF.split(formula)
    leaves = [book.leaf(each, home.sheet) for each in pieces[1::2]]
    return _code(_PLACEHOLDER.join(pieces[::2])), Scope(book, home, leaves)


@lru_cache(maxsize=4096)
def _code(outline: str) -> Code:
    return _Compiler().code(parse(outline))


class _Compiler:
    def __init__(self) -> None:
        self._leaves = count()

    def code(self, node: ASTNode) -> Code:
        if node.kind == "Function" and node.text == "LET" and node.nodes:
            return partial(_let, [each.text for each in node.nodes[:-1:2]], self._let_parts(node))
        parts, name = list(map(self.code, node.nodes)), node.text
        match node.kind:
            case "Reference" if name == _PLACEHOLDER:
                at = next(self._leaves)
                return lambda scope: scope.leaves[at]
            case "Reference":
                return lambda scope: scope.variables[name]
            case "Literal" | "Omitted":
                constant = name == "TRUE" if name else None
                return lambda _: constant
            case "Row":
                return lambda scope: [single(part(scope)) for part in parts]
            case "Array":
                return lambda scope: simplest([row(scope) for row in parts])
            case "UnaryOp" if name == "@":
                return lambda scope: _intersection(parts[0](scope), scope.home)
            case "UnaryOp":
                return lambda scope: spread(UNARY[name], parts[0](scope))
            case "BinaryOp":
                return _binary(BINARY[name], *parts)
        return _call(name, parts)

    def _let_parts(self, node: ASTNode) -> list[Code]:
        return [self.code(each) for each in (*node.nodes[1::2], node.nodes[-1])]


def _binary(operate: Callable[[Value, Value], Value], first: Code, second: Code) -> Code:
    def run(scope: Scope) -> Value:
        left, right = content(first(scope)), content(second(scope))
        if type(left) is list or type(right) is list:
            return spread(operate, left, right)
        return attempt(operate, left, right)

    return run


def _call(name: str, parts: list[Code]) -> Code:
    if control := CONTROLS.get(name):
        return lambda scope: attempt(control, scope, *parts)
    if name in SCALAR:
        function, *conversions = SCALAR[name]
        if len(parts) > len(conversions):
            raise Unsupported
        steps = list(zip(conversions, parts, strict=False))

        def scalar(scope: Scope) -> Value:
            return function(*[convert(single(part(scope))) for convert, part in steps])

        return lambda scope: attempt(scalar, scope)
    if gather := OF_RANGES.get(name):
        return lambda scope: attempt(gather, *[part(scope) for part in parts])
    return lambda scope: scope.book.call(name, [content(part(scope)) for part in parts])


def _intersection(value: Value, home: Area) -> Value:
    if type(value) is not Cells:
        return value[0][0] if type(value) is list else value
    area = value.area
    row = area.top if area.height == 1 else home.top
    column = area.left if area.width == 1 else home.left
    cell = Area(area.sheet, row, column, row, column)
    return Cells(cell, value.read) if area.holds(row, column) else VALUE


def _let(names: list[str], parts: list[Code], scope: Scope) -> Value:
    for name, part in zip(names, parts, strict=False):
        scope.variables[name] = part(scope)
    return parts[-1](scope)


def _if(scope: Scope, test: Code, then: Code, otherwise: Code = lambda _: False) -> Value:
    condition = content(test(scope))
    if type(condition) is list:
        branches = then(scope), otherwise(scope)
        return spread(lambda each, yes, no: yes if truth(each) else no, condition, *branches)
    return (then if truth(condition) else otherwise)(scope)


def _catch(kind: str | None, scope: Scope, tried: Code, otherwise: Code) -> Value:
    def is_caught(value: Value) -> bool:
        return type(value) is dict and kind in (None, value["kind"])

    result = tried(scope)
    value = content(result)
    if type(value) is list and any(is_caught(each) for row in value for each in row):
        return spread(lambda own, other: other if is_caught(own) else own, value, otherwise(scope))
    return otherwise(scope) if is_caught(value) else result


def _choose(scope: Scope, which: Code, *choices: Code) -> Value:
    at = whole(single(which(scope)))
    return choices[at - 1](scope) if 1 <= at <= len(choices) else VALUE


def _place(scope: Scope, cells: Code | None) -> Area:
    found = sound(cells(scope)) if cells else None
    if cells and type(found) is not Cells:
        raise Failed(VALUE)
    return found.area if found else scope.home


def _sheet(scope: Scope, cells: Code) -> int:
    return scope.book.sheet_names.index(_place(scope, cells).sheet) + 1


CONTROLS: dict[str, Callable[..., Value]] = {
    "CHOOSE": _choose,
    "COLUMN": lambda scope, cells=None: _place(scope, cells).left,
    "IF": _if,
    "IFERROR": partial(_catch, None),
    "IFNA": partial(_catch, "Na"),
    "INDIRECT": lambda scope, at: scope.book.leaf(text(single(at(scope))), scope.home.sheet),
    "ROW": lambda scope, cells=None: _place(scope, cells).top,
    "SHEET": _sheet,
}
"""The functions that calculate only some of their arguments, or that ask where cells are."""
