"""The names of the tests that were read, and the tests that the user left out."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.files.grid import as_text
from xlfatigue.books.importing.tables.column import Column
from xlfatigue.books.importing.tables.table import SKIPPED
from xlfatigue.books.templates import Data, Template
from xlfatigue.books.templates.spec import Entry, LeftOut
from xlfatigue.sheet.vocabulary import Role

Entries = Mapping[str, Sequence[Entry]]


def list_tests(
    picker: ColumnPicker, table: str, rows: Sequence[int], aside: Entries, is_wide: bool = False
) -> None:
    """Name the tests in these rows of the template's `table`, and list those set aside.

    `aside` holds their values by field, with the result first. Those of a wide table run through
    the rows once for each column, and its rows name no specimens.
    """
    left, result = picker.table.aside, next(iter(aside.values()))
    is_wide |= len(set(rows)) < len(rows) or len(result) > len(left)
    column = None if is_wide else _name_column(picker)
    if column and column.index not in picker.taken:
        picker.take("specimen", [column])
    left_out = []
    for at, entries in enumerate(zip(*aside.values(), strict=True)):
        row, name = left[at % len(left)], as_text(column.aside[at]) if column else ""
        values = [None if isinstance(x, float) and not math.isfinite(x) else x for x in entries]
        if values[0] is not None or not is_wide:
            place, why = picker.table.grid.row_name(row), picker.table.passed[row.number]
            reason = f"Left out on import ({place})" + f": {why}" * (why != SKIPPED)
            left_out.append(LeftOut(name or place, dict(zip(aside, values, strict=True)), reason))
    names = [as_text(cell) or None for cell in column.at(rows)] if column else []
    picker.tests[table] = names, left_out


def _name_column(picker: ColumnPicker) -> Column | None:
    """By its heading, or else text that differs in every row."""
    if taken := picker.used("specimen"):
        return taken[0]
    named = sorted(picker.free(Role.SPECIMEN), key=lambda each: each.meaning.rank)
    named = [each for each in named if 2 * len(each.levels) > len(each.filled)]
    texts = (each for each in picker.free(Role.UNKNOWN) if not each.is_numeric)
    return next(
        iter(named or [each for each in texts if len(each.levels) == len(each.cells)]), None
    )


def labels_aside(column: Column | None, times: int = 1) -> Sequence[Entry]:
    return [as_text(cell) or None for cell in column.aside] * times if column else []


def with_tests(template: Template, data: Data, pickers: Iterable[ColumnPicker]) -> Data:
    """Tests left out that a table has no room for are in the record alone."""
    listed = {table: tests for picker in pickers for table, tests in picker.tests.items()}
    specimens, left_out = {}, {}
    for table in (each for each in template.tables if each.name in listed):
        names, tests = listed[table.name]
        room = table.capacity - max(len(data.column(each.name)) for each in table.fields)
        specimens[table.name], left_out[table.name] = names, tests[: max(room, 0)]
    specimens = {table: names for table, names in specimens.items() if names}
    return replace(data, specimens=specimens, left_out={k: v for k, v in left_out.items() if v})
