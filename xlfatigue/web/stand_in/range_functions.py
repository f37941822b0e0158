"""The Excel functions that take ranges and arrays."""

import math
import statistics
from collections.abc import Callable
from functools import partial

from xlfatigue.books.xlsx.values import Value, rows_of
from xlfatigue.web.stand_in.operators import COMPARISONS, sort_key
from xlfatigue.web.stand_in.scalar_functions import wildcards
from xlfatigue.web.stand_in.values import (
    DIV,
    NA,
    NUM,
    REF,
    VALUE,
    Cells,
    Failed,
    content,
    flat,
    number,
    numbers,
    read_number,
    shape,
    simplest,
    single,
    sound,
    truth,
    whole,
)


def _statistic(
    function: Callable[[list[float]], float], fewest: int = 0, otherwise: Value = None
) -> Callable[..., Value]:
    def calculate(*arguments: Value) -> Value:
        values = list(numbers(arguments))
        return function(values) if len(values) >= fewest else otherwise

    return calculate


def _logical(combine: Callable[[list[bool]], bool]) -> Callable[..., Value]:
    def calculate(*arguments: Value) -> Value:
        found = []
        for argument in arguments:
            if type(argument) in (Cells, list):
                found += [truth(e) for e in flat(argument) if e is not None and type(e) is not str]
            else:
                found.append(truth(argument))
        return combine(found) if found else VALUE

    return calculate


def _count(*arguments: Value) -> int:
    """A truth value or a number in text counts only where it is typed as an argument."""
    total = 0
    for argument in arguments:
        if type(argument) is str:
            total += read_number(argument) is not None
        else:
            total += type(argument) is bool or sum(type(e) is float for e in flat(argument))
    return total


def _criterion(wanted: Value) -> Callable[[Value], bool]:
    sign = "="
    if type(wanted) is str:
        typed = next((each for each in COMPARISONS if wanted.startswith(each)), "")
        sign, wanted = typed or "=", wanted.removeprefix(typed)
        if not wanted and sign in ("=", "<>"):
            blanks = (None,) if typed else (None, "")
            return lambda cell: (cell in blanks) == (sign == "=")
        if wanted.upper() in ("TRUE", "FALSE"):
            wanted = truth(wanted)
        elif (value := read_number(wanted)) is not None:
            wanted = value
    wanted = 0.0 if wanted is None else wanted
    kind, pattern = type(wanted), wildcards(wanted if type(wanted) is str else "")

    def is_equal(cell: Value) -> bool:
        if type(cell) is not str:
            return type(cell) is kind and cell == wanted
        if kind is float:
            return sign == "=" and read_number(cell) == wanted
        return kind is str and bool(pattern.fullmatch(cell))

    if sign in ("=", "<>"):
        return lambda cell: is_equal(cell) == (sign == "=")
    return lambda cell: type(cell) is kind and COMPARISONS[sign](sort_key(cell), sort_key(wanted))


def _countifs(*arguments: Value) -> Value:
    ranges, criteria = arguments[::2], arguments[1::2]
    if len(ranges) != len(criteria) or len(set(map(shape, ranges))) != 1:
        return VALUE
    met = (map(_criterion(single(c)), flat(r)) for r, c in zip(ranges, criteria, strict=True))
    return sum(map(all, zip(*met, strict=True)))


def _sumproduct(*arrays: Value) -> Value:
    if len(set(map(shape, arrays))) != 1:
        return VALUE
    factors = ([e if type(sound(e)) is float else 0.0 for e in flat(array)] for array in arrays)
    return sum(map(math.prod, zip(*factors, strict=True)))


def _small(values: Value, rank: Value) -> Value:
    ordered, at = sorted(numbers((values,))), whole(single(rank))
    return ordered[at - 1] if 1 <= at <= len(ordered) else NUM


def _index(table: Value, row: Value, column: Value = ...) -> Value:
    """A row or a column of 0 means them all. From cells the result is a reference."""
    height, width = shape(sound(table))
    down, across = whole(single(row)), 0 if column is ... else whole(single(column))
    if column is ... and height == 1:
        down, across = 0, down
    if down < 0 or across < 0:
        return VALUE
    if down > height or across > width:
        return REF
    top, left = max(down - 1, 0), max(across - 1, 0)
    height, width = 1 if down else height, 1 if across else width
    if type(table) is Cells:
        return Cells(table.area.cell(top, left).resized(height, width), table.read)
    return simplest([each[left : left + width] for each in rows_of(table)[top : top + height]])


def _position(sought: Value, line: list[Value], order: float) -> int:
    """An approximate match in unsorted values is #N/A, which `engine.corrections` looks into."""
    if sound(sought) is None:
        raise Failed(NA)
    key = sort_key(sought)
    keys = {at: sort_key(each) for at, each in enumerate(line, 1) if type(each) is type(sought)}
    if order:
        in_order = list(keys.values()) == sorted(keys.values(), reverse=order < 0)
        reached = COMPARISONS[">=" if order < 0 else "<="]
        found = [at for at in reversed(keys) if in_order and reached(keys[at], key)]
    elif type(sought) is str:
        pattern = wildcards(sought)
        found = [at for at in keys if pattern.fullmatch(line[at - 1])]
    else:
        found = [at for at in keys if keys[at] == key]
    if not found:
        raise Failed(NA)
    return found[0]


def _match(sought: Value, line: Value, order: Value = 1.0) -> Value:
    at = _position(single(sought), flat(sound(line)), number(single(order)))
    return at if 1 in shape(line) else NA


def _vlookup(sought: Value, table: Value, column: Value, near: Value = True) -> Value:
    sought = sound(single(sought))
    rows, at = rows_of(content(sound(table))), whole(single(column))
    if not 1 <= at <= len(rows[0]):
        return VALUE if at < 1 else REF
    return rows[_position(sought, [row[0] for row in rows], truth(single(near))) - 1][at - 1]


def _sequence(*given: Value) -> Value:
    height, width, start, step = (*(number(single(each)) for each in given), 1.0, 1.0, 1.0)[:4]
    if height < 1 or width < 1:
        return VALUE
    places = ((row * int(width) + at for at in range(int(width))) for row in range(int(height)))
    return simplest([[start + step * at for at in row] for row in places])


def _size(side: int, cells: Value) -> int:
    return shape(sound(cells))[side]


OF_RANGES: dict[str, Callable[..., Value]] = {
    "AND": _logical(all),
    "AVERAGE": _statistic(lambda values: sum(values) / len(values)),
    "COLUMNS": partial(_size, 1),
    "COUNT": _count,
    "COUNTA": lambda *given: sum(each is not None for cells in given for each in flat(cells)),
    "COUNTIF": _countifs,
    "COUNTIFS": _countifs,
    "INDEX": _index,
    "MATCH": _match,
    "MAX": _statistic(max, 1, 0.0),
    "MEDIAN": _statistic(statistics.median, 1, NUM),
    "MIN": _statistic(min, 1, 0.0),
    "OR": _logical(any),
    "ROWS": partial(_size, 0),
    "SEQUENCE": _sequence,
    "SMALL": _small,
    "STDEV": _statistic(statistics.stdev, 2, DIV),
    "SUM": _statistic(sum),
    "SUMPRODUCT": _sumproduct,
    "VLOOKUP": _vlookup,
}
