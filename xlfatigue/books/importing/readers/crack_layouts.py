"""Telling specimens, cycles and crack lengths apart by their numbers: cracks grow as cycles do."""

import math
import re
import statistics
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.files.grid import Grid, Row, as_text, is_number, is_numberlike
from xlfatigue.books.importing.ledger import Ledger
from xlfatigue.books.importing.problems import choice, listing
from xlfatigue.books.importing.tables.column import Column, label, rough_numbers
from xlfatigue.sheet.cells import Cell
from xlfatigue.sheet.vocabulary import Role

_CYCLES_PER_LENGTH = 100
"""Counts of cycles are at least so many times the lengths, or else neither is guessed."""


def _rises(numbers: Sequence[float]) -> bool:
    """Overall and in most steps, since readings are noisy."""
    known = [each for each in numbers if not math.isnan(each)]
    falls = sum(later < earlier for earlier, later in pairwise(known))
    return len(known) > 1 and known[-1] > known[0] and 3 * falls < len(known) - 1


def specimens_in_columns(grid: Grid, ledger: Ledger) -> Grid:
    """Turn a table that has a row for each specimen, under a row of lengths or of cycles."""
    start = next((at for at, row in enumerate(grid.rows) if len(row.filled) > 2), 0)
    rows = [Row(row.number, list(map(_without_symbol, row.cells))) for row in grid.rows[start:]]
    rows = [row for row in rows if any(map(is_numberlike, row.cells[1:]))]
    if len(rows) < 2 or rows[0].number != grid.rows[start].number or len(rows[0].cells) < 4:
        return grid
    shared = rough_numbers(rows[0].cells[1:])
    corner = rows[0][0]
    role = headings.meaning(name := as_text(corner)).role
    counts = all(later == earlier + 1 for earlier, later in pairwise(shared))
    are_specimens = shared[:3] == [1, 2, 3] and (counts or role in (Role.LENGTH, Role.CYCLES))
    if any(map(math.isnan, shared)) or shared[-1] <= 0:
        return grid
    if are_specimens or (counts and role is Role.CYCLES and shared[0] > 0):
        return grid
    if not all(_rises(rough_numbers(row.cells[1:])) for row in rows):
        return grid
    ratio = (
        max(each for each in rough_numbers(rows[1].cells[1:]) if not math.isnan(each)) / shared[-1]
    )
    are_lengths, are_cycles = ratio > _CYCLES_PER_LENGTH, ratio < 1 / _CYCLES_PER_LENGTH
    if is_number(corner):  # no column names the specimens
        if len(shared) < 4 or not (are_lengths or are_cycles):
            return grid
        rows = [Row(row.number, [None, *row.cells]) for row in rows]
    numbers = {row.number for row in rows}
    grid.pass_over(ledger, "outside the table", [r for r in grid.rows if r.number not in numbers])
    names_lengths = role is Role.LENGTH and not are_cycles
    names_cycles = role is Role.CYCLES and (not are_lengths or headings.scale(name) > 1)
    titles = [name if names_lengths or names_cycles else "shared"]
    titles += [f"Specimen {as_text(row[0]) or at}" for at, row in enumerate(rows[1:], 1)]
    titled = [Row(row.number, [t, *row.cells[1:]]) for t, row in zip(titles, rows, strict=True)]
    return replace(grid, rows=titled).transpose()


def _without_symbol(cell: Cell) -> Cell:
    """The 9 of "a = 9" and "a9", or of "X9" as R renames it."""
    return re.sub(r"^(?:\w{1,2} ?= ?|[aX]_?(?=\d))", "", cell) if isinstance(cell, str) else cell


def sorts_readings(picker: ColumnPicker, column: Column) -> bool:
    """Whether two other columns rise within each of a column's values, and the cycles, which are
    the larger, do not rise all down the table."""
    keys = [label(cell) for cell in column.cells]
    members = defaultdict(list)
    for at, key in enumerate(keys):
        members[key].append(at)
    if "" in members or 2 * len(members) > len(keys):
        return False
    others = [rough_numbers(c.cells) for c in picker.table.columns if c is not column and c.filled]
    records = [rows for rows in members.values() if len(rows) > 1]
    rising = [each for each in others if all(_rises([each[at] for at in rows]) for rows in records)]
    if len(rising) < 2:
        return False
    cycles = max(rising, key=lambda each: sum(x for x in each if x > 0))
    return len(members) == 1 or any(later <= earlier for earlier, later in pairwise(cycles))


def warn_unless_growing(
    picker: ColumnPicker,
    specimens: Sequence[str],
    cycles: Sequence[float],
    lengths: Sequence[float],
) -> None:
    records = defaultdict(list)
    for name, _, length in sorted(zip(specimens, cycles, lengths, strict=True)):
        records[name].append(length)
    grows = [each[-1] > each[0] for each in records.values() if len(each) > 1]
    if 2 * sum(grows) <= len(grows):
        picker.warn(
            "not_growing",
            f"the crack grows in only {sum(grows)} of the {len(records)} specimens: "
            "check what was read as cycles, length and specimen",
        )


def tell_apart(
    picker: ColumnPicker, columns: Sequence[Column]
) -> tuple[list[Column], list[Column]]:
    """The cycles and the lengths, of which one is the first column and the other all the rest."""
    first, rest = list(columns[:1]), list(columns[1:])
    sizes = [
        statistics.median([x for x in each.numbers if x > 0] or [math.nan]) for each in columns
    ]
    if all(sizes[0] >= _CYCLES_PER_LENGTH * size for size in sizes[1:]):
        return first, rest
    if all(size >= _CYCLES_PER_LENGTH * sizes[0] for size in sizes[1:]):
        return rest, first
    key = picker.key(first[0])
    raise picker.ask(
        "which_column",
        f"no heading says which of {listing(columns)} is the crack length",
        f"What does {first[0]} hold?",
        [choice("it holds cycles", cycles=key), choice("it holds lengths", length=key)],
    )
