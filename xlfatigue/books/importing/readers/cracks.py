"""Crack records: a row for each reading, or a column of cycles or sizes for each specimen."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import accumulate, cycle, islice, pairwise

from xlfatigue.books.importing.checks.pooling import warn_of_pooling, warn_pooled
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import (
    Quantity,
    in_one_unit,
    joined,
    read_cycles,
    read_sizes,
)
from xlfatigue.books.importing.files.grid import as_text
from xlfatigue.books.importing.options import NONE
from xlfatigue.books.importing.problems import choice, listing
from xlfatigue.books.importing.readers import crack_layouts
from xlfatigue.books.importing.readers.sources import Sources
from xlfatigue.books.importing.readers.specimens import labels_aside, list_tests
from xlfatigue.books.importing.tables.column import Column, distinct_names, filled_down, label
from xlfatigue.books.importing.tables.labels import is_missing
from xlfatigue.books.templates import Data
from xlfatigue.books.templates.spec import Entry
from xlfatigue.sheet.vocabulary import Role, words

_ALIKE = 1.05
"""Separate cracks seldom grow by amounts that are closer than this ratio."""


@dataclass(frozen=True)
class _Records:
    """The readings in one set of columns. `depth` has a value for each of `deep_rows`."""

    rows: Sequence[int]
    cycles: Quantity
    length: Quantity
    deep_rows: Sequence[int]
    depth: Quantity


def read_cracks(sources: Sources) -> Data:
    picker = sources.main([Role.CYCLES, Role.LENGTH], reshape=crack_layouts.specimens_in_columns)
    cycles, lengths = picker.best("cycles", Role.CYCLES), picker.best("length", Role.LENGTH)
    depths = picker.best("depth", Role.DEPTH)
    symbols = {words(each.heading).split(" ")[0]: each for each in lengths}
    if len(lengths) == 2 and symbols.keys() == {"2c", "a"} and not picker.is_given("length"):
        lengths, depths = [symbols["2c"]], depths or [symbols["a"]]  # a surface crack's notation
    if depths and not lengths and not picker.is_given("depth"):
        picker.warn(
            "depths_for_lengths",
            "the file has depths and no lengths, so the depths stand for lengths",
        )
        lengths, depths = depths, []
    specimen = _specimen_column(picker)
    cycles, lengths = _complete(picker, cycles, lengths, specimen)
    if specimen or len(cycles) == len(lengths) == 1:
        depth = picker.one("depth", depths) if depths else None
        sets = [(picker.one("cycles", cycles), picker.one("length", lengths), depth)]
    else:
        sets = _sets(picker, cycles, lengths, depths)
    for purpose, columns in (("cycles", cycles), ("crack length", lengths), ("depth", depths)):
        if columns:
            picker.take(purpose, columns)
    records = [_read_set(picker, each, sets) for each in sets]
    if not any(each.rows for each in records):
        raise picker.refuse(
            "no_rows", f"{listing([*cycles, *lengths])} hold no readings: name other columns"
        )
    if "2a" in symbols:
        picker.warn(
            "whole_crack", f"{symbols['2a']} is a whole crack: halve it if you give a geometry"
        )
    if len(sets) == 1:
        specimens = _specimens(picker, specimen, records[0])
        warn_of_pooling(picker, records[0].rows)
        _warn_of_loads(picker, records[0].rows)
        named = labels_aside(specimen) or [
            specimens[0] if len(set(specimens)) == 1 else None
        ] * len(picker.table.aside)
    else:
        if len(cycles) == 1 and not picker.is_given("length"):
            _warn_of_one_crack(picker, lengths, records)
        titles = distinct_names(lengths if len(lengths) > 1 else cycles)
        specimens = [title for title, each in zip(titles, records, strict=True) for _ in each.rows]
        named = [title for title in titles for _ in picker.table.aside]
    return _as_data(picker, specimens, records, named)


def _specimen_column(picker: ColumnPicker) -> Column | None:
    """The column whose values repeat, as the name of a specimen does from reading to reading."""
    if picker.is_given("specimen"):
        return picker.optional("specimen")
    for role, rank in ((Role.SPECIMEN, 0), (Role.SPECIMEN, 1), (Role.UNKNOWN, 0), (Role.GROUP, 0)):
        fits = [each for each in picker.free(role) if each.meaning.rank == rank]
        few = [each for each in fits if len(each.levels) < len(each.cells)]
        if few := [each for each in few if role is not Role.UNKNOWN or _may_name(picker, each)]:
            return picker.one("specimen", few)
    return None


def _may_name(picker: ColumnPicker, column: Column) -> bool:
    """Whether an unnamed column could name specimens: its values sort the readings, or are text
    that fills one run of rows each."""
    keys = [label(cell) for cell in column.filled]
    runs = 1 + sum(a != b for a, b in pairwise(keys))
    in_runs = runs == len(set(keys)) <= len(column.cells) / 2 and column.cells[0] is not None
    if column.is_numeric:
        is_sparse = len(keys) == runs and None in column.cells[:runs] and in_runs
        return all(map(str.isdigit, keys)) and (
            is_sparse or crack_layouts.sorts_readings(picker, column)
        )
    return in_runs or crack_layouts.sorts_readings(picker, column)


def _complete(
    picker: ColumnPicker, cycles: list[Column], lengths: list[Column], specimen: Column | None
) -> tuple[list[Column], list[Column]]:
    """Fill in whichever the headings do not name from the columns of numbers that are left."""
    spare = [each for each in picker.numeric(Role.UNKNOWN) if each is not specimen]
    spare = [each for each in spare if each.heading or not each.counts_rows]
    if not cycles and not lengths and len(spare) > 1:
        cycles, lengths = crack_layouts.tell_apart(picker, spare)
    elif cycles and not lengths:
        lengths = spare
    elif lengths and not cycles:
        cycles = spare
    lone = {
        flag: found for flag, found in (("cycles", cycles), ("length", lengths)) if len(found) < 2
    }
    picker.warn_of_guess(**{flag: [picker.one(flag, found)] for flag, found in lone.items()})
    return cycles, lengths


_Set = tuple[Column, Column, Column | None]


def _sets(
    picker: ColumnPicker, cycles: list[Column], lengths: list[Column], depths: list[Column]
) -> list[_Set]:
    """Cycles, length and depth for each specimen of a wide table. A lone column serves them all."""
    count = max(len(cycles), len(lengths))
    flag, many = ("length", lengths) if len(lengths) == count else ("cycles", cycles)
    if len(cycles) * len(lengths) == 2 and not (picker.is_given(flag) or _are_numbered(many)):
        raise picker.ask(
            "which_column",
            f"{listing(many)} could be two specimens or two measures of one",
            "Which should be read?",
            [*picker.naming_each(flag, many), picker.naming(flag, *many, label="two specimens")],
        )
    if {len(cycles), len(lengths)} - {1, count} or len(depths) not in (0, len(lengths)):
        keys = picker.key(cycles[0]), picker.key(lengths[0])
        first = choice("the first specimen", cycles=keys[0], length=keys[1], depth=NONE)
        raise picker.ask(
            "unpaired_columns",
            f"it has {len(cycles)} columns of cycles, {len(lengths)} of lengths and {len(depths)} "
            "of depths, which do not pair up",
            "Read one specimen alone?",
            [] if picker.options.columns else [first],
            "take out the spare columns",
        )
    picker.note(f"a wide table: each of {count} specimens has its own column")
    return list(islice(zip(cycle(cycles), cycle(lengths), cycle(depths or [None])), count))


def _read_set(picker: ColumnPicker, columns: _Set, sets: Sequence[_Set]) -> _Records:
    cycles, length, depth = columns
    shared = set(sets[0]) & set(sets[-1]) if len(sets) > 1 else set()
    rows = picker.rows_with(
        (each for each in columns if each and each not in shared), padded=len(sets) > 1
    )
    deep_rows = [at for at in rows if depth and not is_missing(depth.cells[at])]
    return _Records(
        rows,
        read_cycles(picker, cycles, rows, lives=False),
        read_sizes(picker, length, rows),
        deep_rows,
        read_sizes(picker, depth, deep_rows) if depth else Quantity([]),
    )


def _specimens(picker: ColumnPicker, column: Column | None, records: _Records) -> list[str]:
    if column is None:
        return _numbered_by_restarts(picker, records)
    cells = filled_down(column.cells)
    for position, at in enumerate(records.rows):
        goes_on = position and records.cycles.values[position] > records.cycles.values[position - 1]
        if column.cells[at] is None and not (goes_on and cells[at] is not None):
            raise picker.refuse_cells(column, [at], "name the specimen of this reading")
    picker.take("specimen", [column], "a blank being the one above" if column.has_blanks else "")
    specimens = column.spelt_alike([cells[at] for at in records.rows])
    for group in picker.free(Role.GROUP):
        pairs = zip(group.at(records.rows), specimens, strict=True)
        full = [f"{as_text(cell)}-{name}" for cell, name in pairs]
        if not group.has_blanks and len(set(full)) > len(set(specimens)):
            picker.note(f"{group} tells apart specimens that have the same name")
            specimens = full
    return specimens


def _are_numbered(columns: Sequence[Column]) -> bool:
    return all(re.search(r"\d$|\b[A-Z]$|\w\w ?\d", each) for each in distinct_names(columns))


def _warn_of_one_crack(
    picker: ColumnPicker, lengths: list[Column], records: list[_Records]
) -> None:
    """The two faces of one specimen and their mean would pass for three that hardly scatter."""
    growth = [max(each.length.values) - min(each.length.values) for each in records if each.rows]
    agree = len({len(each.rows) for each in records}) == 1 and max(growth) < _ALIKE * min(growth)
    if agree or not _are_numbered(lengths):
        reason = f"{listing(lengths)} were taken as {len(lengths)} specimens, and may be one"
        picker.warn("one_crack", reason, *picker.naming_each("length", lengths[:3]))


def _warn_of_loads(picker: ColumnPicker, rows: Sequence[int]) -> None:
    """The model has no stress in it, so specimens at different loads would pass for scatter."""
    for load in [] if picker.is_declined("group") else picker.best("stress", Role.STRESS):
        if len(set(load.labels(rows)) - {""}) > 1:
            warn_pooled(picker, load)


def _numbered_by_restarts(picker: ColumnPicker, records: _Records) -> list[str]:
    readings = list(zip(records.cycles.values, records.length.values, strict=True))
    restarts = [now[0] < before[0] and now[1] < before[1] for before, now in pairwise(readings)]
    if 3 * sum(restarts) >= len(readings):
        raise picker.ask(
            "no_column",
            "found no specimen column, and the cycles do not rise",
            "Which column names the specimens?",
            picker.naming_each("specimen", picker.free()),
            "put the readings of each specimen in order",
        )
    if any(restarts):
        picker.warn(
            "unnamed_specimens",
            "no column names the specimens, so a new one was begun wherever cycles and length "
            "both fall: check how many there are",
        )
    return [str(1 + count) for count in accumulate(restarts, initial=0)]


def _as_data(
    picker: ColumnPicker, specimens: list[str], records: Sequence[_Records], named: Sequence[Entry]
) -> Data:
    """`named` are the specimens of the readings that were left out."""
    cycles = joined(picker, [each.cycles for each in records])
    length = joined(picker, [each.length for each in records])
    length, depth = in_one_unit(picker, [length, joined(picker, [each.depth for each in records])])
    columns: dict[str, Sequence[Entry]] = {
        "specimen": specimens,
        "cycles": cycles.values,
        "length": length.values,
    }
    if depth.values:
        by_row = [dict(zip(each.deep_rows, each.depth.values, strict=True)) for each in records]
        columns["depth"] = [by_row[k].get(at) for k, each in enumerate(records) for at in each.rows]
        if missing := len(specimens) - len(depth.values):
            alone = picker.declining("depth", "read the lengths alone")
            picker.warn("missing_depths", f"{missing} readings have no depth", *alone)
    aside = {"length": length.aside, "cycles": cycles.aside} | (
        {"depth": depth.aside} if depth.values else {}
    )
    list_tests(picker, "records", [], {**aside, "specimen": named}, len(records) > 1)
    crack_layouts.warn_unless_growing(picker, specimens, cycles.values, length.values)
    count = len(set(specimens))
    picker.note(f"{len(specimens):,} readings of {count} specimen{'s' * (count > 1)}")
    return Data(columns, "", {"size": length.unit, "life": cycles.label})
