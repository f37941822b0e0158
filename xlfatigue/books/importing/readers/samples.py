"""One or two samples, for the tolerance templates."""

import statistics
from collections.abc import Hashable, Sequence
from dataclasses import replace
from itertools import compress

from xlfatigue.books.importing.checks.false_tests import refuse_unlabelled_footer
from xlfatigue.books.importing.checks.pooling import is_category, warn_of_pooling
from xlfatigue.books.importing.columns.mark_columns import mark_columns
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import in_one_unit, read_quantity, read_stresses
from xlfatigue.books.importing.files.grid import as_text, is_number
from xlfatigue.books.importing.problems import MOST_CHOICES, ImportRefusal, listing
from xlfatigue.books.importing.readers import lives
from xlfatigue.books.importing.readers.runouts import read_runouts
from xlfatigue.books.importing.readers.specimens import list_tests
from xlfatigue.books.importing.tables.column import Column, distinct_names, label, rough_numbers
from xlfatigue.books.templates import Data
from xlfatigue.books.templates.spec import Entry
from xlfatigue.sheet.vocabulary import STRESS_UNITS, Role, says

_SAME_STRESS = 1.02
"""The largest ratio between measured stresses that count as one level."""
_SAME_QUANTITY = 30
"""The largest ratio between the medians of two unnamed columns that count as groups of lives."""


def read_tolerance(picker: ColumnPicker) -> Data:
    found = lives.read_lives(picker, _life_columns(picker))
    cycles = in_one_unit(picker, [each.cycles for each in found])
    counts = _counts(picker, found)
    if len(found) == 1:
        groups = _split(picker, found[0])
    else:
        titles = distinct_names([each.column for each in found])
        groups = [(titles[at], replace(found[at], cycles=cycles[at])) for at in (0, 1)]
        _check_alike(picker, found)
        for each in found:
            _check_conditions(picker, each, [0] * len(each.rows))
    if not picker.is_given("life"):
        groups.sort(key=lambda group: not says("baseline", group[0]))
    columns: dict[str, Sequence[Entry]] = {}
    settings: dict[str, Entry] = {}
    for (name, group), suffix in zip(groups, ("", "_b"), strict=False):
        columns |= {f"life{suffix}": group.cycles.values, f"runout{suffix}": group.runout}
        settings[f"name{suffix}"] = name[:40] or None
        weights = [counts.get(at, 1.0) for at in group.rows]
        if counts:
            columns[f"count{suffix}"] = weights
        _list_group(picker, group, suffix, [each for _, each in groups])
        stopped = sum(compress(weights, group.runout))
        count = f"{sum(weights):,.0f} lives in {cycles[0].label}, {stopped:,.0f} of them run-outs"
        picker.note(f"{name}: {count}" if name else count)
    return Data(columns, "", {"life": cycles[0].label}, settings)


def _list_group(
    picker: ColumnPicker, group: lives.Lives, suffix: str, both: list[lives.Lives]
) -> None:
    """A test left out goes with the second group if it has its label, and else with the first."""
    table = "lives to compare" if suffix else "lives"
    aside: dict[str, Sequence[Entry]] = {
        f"life{suffix}": group.cycles.aside,
        f"runout{suffix}": group.runout_aside,
    }
    for column in picker.used("count"):
        aside[f"count{suffix}"] = rough_numbers(column.aside)
    list_tests(picker, table, group.rows, aside, is_wide=both[0].column is not both[-1].column)
    for column in picker.used("group") * (len(both) > 1):
        second, tests = label(column.cells[both[1].rows[0]]), picker.tests[table][1]
        tests[:] = compress(tests, ((label(c) == second) == bool(suffix) for c in column.aside))


def _counts(picker: ColumnPicker, found: Sequence[lives.Lives]) -> dict[int, float]:
    """How many specimens each row stands for, where one column of lives has that beside it."""
    columns = picker.named("count")
    if not picker.is_given("count") and len(found) == 1:
        columns = [each for each in picker.free() if each.counts_specimens]
    if not columns:
        return {}
    if len(found) > 1:
        raise picker.refuse(
            "wide_counts", "counts need the lives in one column: put the groups under each other"
        )
    column, rows = picker.one("count", columns), found[0].rows
    if not (column.role is Role.BLOCK_CYCLES or column.heading == "n" or picker.is_given("count")):
        does = picker.naming("count", column, label="it does")
        choices = [does, *picker.declining("count", "it does not")]
        raise picker.ask(
            "may_count", f"{column} may count the specimens in each row", "Does it?", choices
        )
    picker.take("count", [column])
    counts = dict(zip(rows, read_quantity(picker, column, rows, {}).values, strict=True))
    if bad := [at for at, count in counts.items() if count < 0 or count % 1]:
        ignore = picker.declining("count", "it holds no counts")
        raise picker.refuse_cells(column, bad, "give a whole number of specimens", ignore)
    return counts


def read_values(picker: ColumnPicker) -> Data:
    """One sample of lives or strengths, with no run-outs."""
    flag = "life" if picker.is_given("life") else "value"
    candidates = picker.best(flag, Role.STRENGTH, Role.CYCLES) or picker.unnamed()
    column = picker.one(flag, candidates or picker.best(flag, Role.STRESS))
    settings: dict[str, Entry] = {}
    if column.role is Role.CYCLES or flag == "life":
        (found,) = lives.read_lives(picker, [column])
    else:
        found = _read_other_values(picker, column)
        if column.role is not Role.UNKNOWN or min(found.cycles.values) <= 0:
            settings["distribution"] = "normal"
    lives.refuse_runouts(picker, [found], "use the tolerance template")
    _check_conditions(picker, found, [0] * len(found.rows))
    values = found.cycles
    list_tests(picker, "values", found.rows, {"value": values.aside})
    picker.note(f"{len(values.values)} values")
    return Data({"value": values.values}, "", {"value": values.label}, settings)


def _read_other_values(picker: ColumnPicker, column: Column) -> lives.Lives:
    picker.warn_of_guess(value=[column])
    picker.take("values", [column])
    rows = picker.rows_with([column])
    if not rows:
        raise picker.refuse("no_rows", f"{column} is empty: name another column")
    values = read_quantity(picker, column, rows, STRESS_UNITS, lives=True)
    refuse_unlabelled_footer(picker, column, rows, values.values)
    runout = read_runouts(picker, column, values, rows, mark_columns(picker))
    return lives.Lives(column, rows, values, runout)


def _life_columns(picker: ColumnPicker) -> list[Column]:
    """One column of lives, or two that are named as two groups."""
    columns = picker.best("life", Role.CYCLES, Role.BLOCKS)
    ends = columns or picker.numeric(Role.UNKNOWN)
    if len(ends) == 2 and not picker.is_given("life") and _are_intervals(ends):
        raise picker.ask(
            "intervals",
            f"{listing(ends)} look like the ends of intervals between inspections",
            "Are they two groups of lives?",
            [picker.naming("life", *ends, label="they are two groups")],
            "fit them with XF_INSPECTION_FIT",
            is_guess=True,
        )
    if not columns and not picker.is_given("life"):
        columns = picker.unnamed()
        if len(columns) == 2 and not all(each.heading for each in columns):
            raise _ask_lives(picker, columns)
        if not (len(columns) == 2 and _named_as_groups(columns)):
            picker.warn_of_guess(life=columns)
    if len(columns) > 2:
        raise _ask_lives(picker, columns)
    return columns or [picker.one("life", [])]


def _ask_lives(picker: ColumnPicker, columns: Sequence[Column]) -> ImportRefusal:
    if picker.is_given("life"):
        return picker.refuse(
            "too_many_groups", "the template takes two groups: name one column of lives, or two"
        )
    choices = picker.naming_each("life", columns[:MOST_CHOICES])
    choices.append(picker.naming("life", *columns[:2], label="two groups"))
    reason = f"the life could be {listing(columns, MOST_CHOICES)}"
    return picker.ask("which_column", reason, "Which columns hold the lives?", choices)


def _are_intervals(columns: Sequence[Column]) -> bool:
    """Whether one column never passes the other, and the two share values or have open ends."""
    starts, ends = (rough_numbers(each.cells) for each in columns)
    if any(end < start for start, end in zip(starts, ends, strict=True)):
        return False
    if _named_as_groups(columns):
        return False
    last = max(at for at, cell in enumerate(columns[1].cells) if cell is not None)
    is_open = None in columns[1].cells[:last] and None not in columns[0].cells[1:]
    return is_open or len(set(starts) & set(ends)) > 1


def _check_alike(picker: ColumnPicker, found: Sequence[lives.Lives]) -> None:
    """Refuse two columns that are not two groups of lives, such as a life and its logarithm."""
    if picker.is_given("life"):
        return
    columns = [each.column for each in found]
    low, high = sorted(statistics.median(each.cycles.values) * each.cycles.scale for each in found)
    unlike = columns[0].role is Role.UNKNOWN and high > _SAME_QUANTITY * low
    per_specimen = picker.free(Role.SPECIMEN, Role.STRESS)
    paired = found[0].rows == found[1].rows
    if unlike or (paired and (low == high or (per_specimen and not _named_as_groups(columns)))):
        raise _ask_lives(picker, columns)


def _named_as_groups(columns: Sequence[Column]) -> bool:
    return any(says("baseline", name) or says("group", name) for name in distinct_names(columns))


def _split(picker: ColumnPicker, found: lives.Lives) -> list[tuple[str, lives.Lives]]:
    """The lives of a long table, by the column that names their groups."""
    column = _group_column(picker, found.rows)
    keys = column.labels(found.rows) if column else [""] * len(found.rows)
    if column:
        picker.refuse_blank_labels(column, found.rows)
        picker.take("group", [column])
    _check_conditions(picker, found, keys)
    groups = [found.where([each == key for each in keys]) for key in dict.fromkeys(keys)]
    return [(_group_name(column, each.rows[0]) if column else "", each) for each in groups]


def _group_name(column: Column, at: int) -> str:
    cell = column.cells[at]
    name = label(cell) if is_number(cell) else as_text(cell)
    return f"{column.heading or 'Group'} {name}" if is_number(cell) or column.holds_flags else name


def _group_column(picker: ColumnPicker, rows: Sequence[int]) -> Column | None:
    def count(column: Column) -> int:
        return len(set(column.labels(rows)) - {""})

    candidates = picker.named("group")
    if not picker.is_given("group"):
        candidates = (
            [each for each in picker.free(Role.GROUP) if count(each) > 1]
            or [each for each in picker.free() if is_category(each) and count(each) == 2]
            or [c for c in _stresses(picker) if count(c) == 2 and _varies(picker, c, rows)]
        )
    if not candidates:
        return None
    together = {tuple(label(each.cells[at]) for each in candidates) for at in rows}
    one_split = all(count(each) == len(together) for each in candidates)
    column = candidates[0] if one_split else picker.one("group", candidates)
    if count(column) > 2:
        raise picker.ask(
            "too_many_groups",
            f"{column} names {count(column)} groups ({listing(column.levels)}) and the template "
            "takes two",
            "Which should be read?",
            [*picker.keeping_each(column, 2), *picker.declining("group", "pool them")],
        )
    if column.heading:
        picker.warn_of_guess(group=[column])
    return column


def _stresses(picker: ColumnPicker) -> list[Column]:
    return [each for each in picker.best("stress", Role.STRESS) if each.is_numeric][:1]


def _varies(picker: ColumnPicker, stress: Column, rows: Sequence[int]) -> bool:
    filled = [at for at in rows if stress.cells[at] is not None]
    if len(set(stress.labels(filled))) < 2:
        return False
    values = read_stresses(picker, stress, filled).values
    return max(values) > _SAME_STRESS * min(values)


def _check_conditions(picker: ColumnPicker, found: lives.Lives, keys: Sequence[Hashable]) -> None:
    """A sample is of one population, which lives at several stresses are not."""
    for stress in _stresses(picker):
        for key in set(keys):
            if _varies(picker, stress, found.where([each == key for each in keys]).rows):
                raise picker.ask(
                    "several_stresses",
                    f"the tests differ in {stress} ({listing(stress.levels, MOST_CHOICES)})",
                    "Which should be read?",
                    [*picker.keeping_each(stress), *picker.declining("stress", "pool them")],
                    "use the psn template",
                )
    warn_of_pooling(picker, found.rows, keys, found.cycles.values, found.runout)
