"""Whether the Data sheet is still as it was written, and what is left of an example in it."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import TypeGuard

from xlfatigue.books.templates.kit.formulas import BLANK, NONE, quoted
from xlfatigue.books.templates.kit.inputs import Input, InputTable, as_typed
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.books.templates.spec import Entry

_LABELS_CHECKED = 12
_ROWS_SOUGHT = 200


def unchanged(sheet: Workings, columns: Sequence[Input]) -> str:
    """The condition that these columns hold what they were given, in the same rows."""
    cells = [
        sheet.value(f"{each.name} is as written", f"IFERROR(AND({','.join(_sums(each))}),FALSE)")
        for each in columns
    ]
    return f"AND({','.join(cells) or 'TRUE'})"


def _sums(column: Input) -> Iterator[str]:
    """Each is weighted by row, so that moving an entry changes it too."""
    name = column.name
    filled = {row: e for row, e in enumerate(as_typed(column), 2) if e not in (None, "")}
    yield f"COUNTA({name})={len(filled) + 1}"
    if terms := [row * each for row, each in filled.items() if _is_number(each)]:
        total, size = math.fsum(terms), math.fsum(map(abs, terms))
        yield f"ABS(SUMPRODUCT({name},ROW({name}))-({total:.15G}))<={1e-12 * size:.3G}"
    labels: Counter[str] = Counter()
    for row, entry in {1: column.heading, **filled}.items():
        if isinstance(entry, str) and entry.isascii() and entry.isprintable() and len(entry) < 99:
            labels[entry.upper()] += row
    labels.pop(column.heading.upper(), None)
    for label, rows in list(labels.items())[:_LABELS_CHECKED]:
        yield f"SUMPRODUCT(({name}={quoted(label)})*ROW({name}))={rows}"


def _is_number(entry: Entry) -> TypeGuard[float]:
    return isinstance(entry, int | float) and not isinstance(entry, bool)


def example_left(sheet: Workings, tables: Sequence[InputTable]) -> str:
    """The titles of the tables that hold a row of the example among other data, or a blank."""
    titles = [
        f'IF({found}>0,{quoted(", " + table.title)},"")'
        for table in tables
        if (found := _rows_left(sheet, table))
    ]
    return f"MID({'&'.join(titles)},3,999)&{BLANK}" if titles else BLANK


def _rows_left(sheet: Workings, table: InputTable) -> str | None:
    """A row counts where it stood. It counts elsewhere too, unless chance could put it there."""
    columns = [c for c in table.columns if c.kind != "runout" and any(c.entries)]
    if not columns:
        return None
    is_copied = table.reasons and not table.is_long
    names = [f"kept_{each.name}" if is_copied else each.name for each in columns]
    rows = dict(enumerate(zip(*(each.entries for each in columns), strict=False), 2))
    times, last = Counter(rows.values()), max(rows)
    # Other tests may well repeat the level of a staircase, or the life at which tests are stopped.
    sought = [row for row in rows if row == last or times[rows[row]] == 1 or len(columns) > 1]
    sought = sought[:: -math.ceil(len(sought) / _ROWS_SOUGHT)]

    sheet.caption(f"Example rows in {table.title}")
    places = sheet.constants("row of Data", sought)
    values = [
        sheet.constants(name, [entry or 0 for entry in entries])
        for name, *entries in zip(names, *(rows[row] for row in sought), strict=True)
    ]

    def pairs(at: int) -> list[tuple[str, str]]:
        entries = zip(names, values, rows[sought[at]], strict=True)
        return [(name, cells[at]) for name, cells, entry in entries if entry is not None]

    def in_place(at: int) -> str:
        same = ",".join(f"INDEX({name},{places[at]})={value}" for name, value in pairs(at))
        return f"IF(is_example,{NONE},IF(AND({same}),1,0))"

    def anywhere(at: int) -> str:
        if times[rows[sought[at]]] > 1:
            return "0"
        criteria = ",".join(f"{name},{value}" for name, value in pairs(at))
        return f"IF(is_example,{NONE},MIN(1,COUNTIFS({criteria})))"

    found = f"SUM({sheet.column('in place', len(sought), in_place)})"
    if table.is_long:
        return found
    moved = f"SUM({sheet.column('anywhere', len(sought), anywhere)})"
    # One rounded value may turn up in any sample, but hardly half of them.
    least = 1 if len(columns) > 1 else max(4, len(sought) // 2)
    return f"{found}+({moved}>={least})"
