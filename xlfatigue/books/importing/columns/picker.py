"""Picking a table's columns and rows, each for one purpose, and asking where that is unclear."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import combinations, islice

from xlfatigue.books.importing.columns.runouts_apart import join_runouts
from xlfatigue.books.importing.files.grid import is_number
from xlfatigue.books.importing.ledger import Ledger
from xlfatigue.books.importing.options import NONE, Options
from xlfatigue.books.importing.problems import (
    MOST_CHOICES,
    Choice,
    ImportRefusal,
    choice,
    listing,
    spans,
)
from xlfatigue.books.importing.tables.column import Column, filled_down, restates, same_value
from xlfatigue.books.importing.tables.labels import is_missing
from xlfatigue.books.importing.tables.table import SKIPPED, FoundTable
from xlfatigue.books.templates.spec import LeftOut
from xlfatigue.books.xlsx.addresses import column_letters
from xlfatigue.core.checks import squash
from xlfatigue.files import CommandError
from xlfatigue.sheet.cells import describe
from xlfatigue.sheet.vocabulary import Role

_LABELLING_FLAGS = ("stress", "group", "specimen", "condition", "batch")


class ColumnPicker:
    """`taken` holds the purpose of each column by its index, and `read_rows` positions."""

    def __init__(self, table: FoundTable, options: Options, ledger: Ledger) -> None:
        self.table, self.options, self.ledger = table, options, ledger
        self.refuse, self.ask = table.grid.refuse, table.grid.ask
        self.warn, self.note = ledger.warn, ledger.note
        self.taken: dict[int, str] = {}
        self.read_rows: set[int] = set()
        self.most_series = 0
        """How many series the template could still compare."""
        self.tests: dict[str, tuple[list[str | None], list[LeftOut]]] = {}
        """The names of the tests read, and the tests left out, by the template's tables."""

    def choose_rows(self, table: FoundTable) -> None:
        """Fill in the labels that rows share, and set aside those that are not wanted."""
        self.table = table
        self._fill_down()
        passed, rows = self.table.passed, enumerate(self.table.rows)
        self.table = self.table.set_aside({at: SKIPPED for at, r in rows if r.number in passed})
        if not (self.options.runout_values or self.is_given("runout")):
            self.table = join_runouts(self.table, self.ledger)
        self._filter()

    def row_name(self, at: int) -> str:
        return self.table.grid.row_name(self.table.rows[at])

    def refuse_cells(
        self,
        column: Column,
        rows: Sequence[int],
        advice: str,
        choices: Iterable[Choice] = (),
        question: str = "How should that be read?",
        code: str = "bad_cell",
    ) -> ImportRefusal:
        """A refusal of these cells together."""
        others = [f"{self.row_name(at)} is {describe(column.cells[at])}" for at in rows[1:]]
        first = f"{self.row_name(rows[0])}, {column} is {describe(column.cells[rows[0]])}"
        detour = self.without(rows) if len(rows) < len(self.table.rows) - 1 else None
        return self.ask(
            code, listing([first, *others], 8), question, choices, advice, detour=detour
        )

    def refuse_or_skip(self, column: Column, rows: Sequence[int], advice: str) -> None:
        """Refuse these cells, if there are any, and offer to leave out their rows."""
        if rows:
            raise self.refuse_cells(column, rows, advice, self.skipping(rows))

    def refuse_blank_labels(self, column: Column, rows: Sequence[int]) -> None:
        if blanks := [at for at in rows if column.cells[at] is None]:
            fill = [choice("the same as above", fill_down="")] * (not self.options.fill_down)
            raise self.refuse_cells(column, blanks, "fill it in", [*fill, *self.skipping(blanks)])

    def skipping(self, rows: Sequence[int]) -> list[Choice]:
        """The choice to leave out these rows, unless they are so many that the column is wrong."""
        return [self.without(rows)] if len(rows) <= max(2, len(self.table.rows) / 3) else []

    def without(self, rows: Sequence[int], label: str = "") -> Choice:
        label = label or f"leave {'it' if len(rows) == 1 else 'them'} out"
        return choice(label, skip=spans(self.table.rows[at].number for at in rows))

    def key(self, column: Column) -> str:
        """What names a column after a flag: its letter, unless another column is headed so."""
        keys = [column_letters(column.index + 1), str(column.index + 1), column.heading]
        fits = (key for key in keys if [each.index for each in self._find(key)] == [column.index])
        return next(fits, keys[0])

    def naming(self, flag: str, *columns: Column, label: str = "") -> Choice:
        keys = [self.key(each) for each in columns]
        return choice(label or listing(columns, MOST_CHOICES), **{flag: keys})

    def naming_each(self, flag: str, columns: Sequence[Column]) -> list[Choice]:
        return [self.naming(flag, each) for each in columns]

    def declining(self, flag: str, label: str) -> list[Choice]:
        """The choice that no column has this purpose, unless the user has spoken."""
        return [] if self.is_given(flag) else [choice(label, **{flag: NONE})]

    def keeping(self, column: Column, *values: str) -> Choice:
        """The choice to read only the rows with these values."""
        is_plain = column.heading.replace("-", "").isidentifier() and column.heading.isascii()
        key = column.heading if is_plain and len(self._find(column.heading)) == 1 else ""
        return choice(listing(values), only=[f"{key or self.key(column)}={v}" for v in values])

    def keeping_each(self, column: Column, together: int = 1) -> list[Choice]:
        found = islice(combinations(column.levels, together), MOST_CHOICES)
        return [self.keeping(column, *values) for values in found]

    def _find(self, key: str) -> list[Column]:
        """The columns with this heading, letter or number, or with this text in their heading."""
        columns, word, upper = self.table.columns, squash(key), key.upper()
        return (
            [each for each in columns if each.heading == key]
            or [each for each in columns if squash(each.heading) == word]
            or [c for c in columns if upper in (column_letters(c.index + 1), str(c.index + 1))]
            or [each for each in columns if len(word) > 2 and word in squash(each.heading)]
        )

    def lookup(self, flag: str, key: str) -> Column:
        if len(found := self._find(key)) > 1:
            raise self.refuse(
                "flag", f"--{flag} {key} fits {listing(found)}: give the letter of one"
            )
        if not found:
            hint = "for a life, use --runout-at" * (flag == "runout" and is_number(key))
            among = listing(self.table.columns, 8)
            raise self.refuse("flag", f"--{flag} {key} is not among {among}", hint)
        return found[0]

    def named(self, flag: str) -> list[Column]:
        """The columns that the user gave for this purpose."""
        keys = [key for key in self.options.columns.get(flag, ()) if key != NONE]
        return list(dict.fromkeys(self.lookup(flag, key) for key in keys))

    def is_given(self, flag: str) -> bool:
        return flag in self.options.columns

    def is_declined(self, flag: str) -> bool:
        return NONE in self.options.columns.get(flag, ())

    def free(self, *roles: Role) -> list[Column]:
        """The filled columns that are neither taken nor promised by a flag, in any given roles."""
        promised = set()
        for flag in self.options.columns:
            try:
                promised |= {each.index for each in self.named(flag)}
            except CommandError:
                continue  # it is refused when its turn comes, unless it is for another table
        spoken_for = promised | self.taken.keys()
        left = [each for each in self.table.columns if each.filled and each.index not in spoken_for]
        return [each for each in left if not roles or each.role in roles]

    def used(self, purpose: str) -> list[Column]:
        return [each for each in self.table.columns if self.taken.get(each.index) == purpose]

    def numeric(self, *roles: Role) -> list[Column]:
        return [each for each in self.free(*roles) if each.is_numeric]

    def best(self, flag: str, *roles: Role) -> list[Column]:
        """The user's columns, or else those whose headings fit equally well, by the first role."""
        if self.is_given(flag):
            return self.named(flag)
        for role in roles:
            fits = self.free(role)
            if role is Role.CYCLES and not fits:  # a count at which each test ended, as it failed
                fits = [c for c in self.numeric(Role.STOPPING_LIFE) if _are_mostly_unlike(c)]
            fits = [each for each in fits if not _is_misnamed(each)] or fits
            if fits := [each for each in fits if each.is_numeric] or fits:
                rank = min(each.meaning.rank for each in fits)
                fits = [each for each in fits if each.meaning.rank == rank]
                return _originals(fits) if role in (Role.STRESS, Role.CYCLES) else fits
        return []

    def measurements(self) -> list[Column]:
        """The free columns of numbers, but not row numbers or flags."""
        return [each for each in self.numeric() if not (each.counts_rows or each.holds_flags)]

    def unnamed(self) -> list[Column]:
        """The measurements that could be anything."""
        return _originals([each for each in self.measurements() if each.role is Role.UNKNOWN])

    def one(self, flag: str, candidates: Sequence[Column], advice: str = "") -> Column:
        """The only candidate. `advice` is for a table that has none."""
        if len(candidates) == 1:
            return candidates[0]
        what = flag.replace("-", " ")
        question = f"Which column holds the {what}?"
        if self.is_given(flag):
            raise self.refuse("column_needed", f"this template needs one {what} column: name one")
        if candidates:
            choices = self.naming_each(flag, candidates)
            raise self.ask(
                "which_column", f"the {what} could be {listing(candidates, 6)}", question, choices
            )
        found = [f"{each}{'' if each.filled else ' (empty)'}" for each in self.table.columns]
        barred = () if flag == "strength" else (Role.CYCLES, Role.STRESS)
        spare = [each for each in self.measurements() if each.role not in barred]
        spare = [each for each in spare if "block" not in each.heading.casefold()]
        spare = [each for each in spare if len(each.levels) > 1] or spare
        spare.sort(key=lambda each: each.role is not Role.UNKNOWN)
        raise self.ask(
            "no_column",
            f"found no {what} column among {listing(found, 8)}",
            question,
            self.naming_each(flag, spare[:MOST_CHOICES]),
            advice or "put one in the file",
            is_guess=True,
        )

    def optional(self, flag: str, *roles: Role) -> Column | None:
        candidates = self.best(flag, *roles)
        return self.one(flag, candidates) if candidates else None

    def take(self, purpose: str, columns: Sequence[Column], remark: str = "") -> None:
        if twice := [each for each in columns if each.index in self.taken]:
            raise self.refuse(
                "column_twice", f"{twice[0]} is given for two purposes: name it for one"
            )
        self.taken |= {each.index: purpose for each in columns}
        self.note(f"{purpose}: {listing(columns, 3)}" + (f", {remark}" if remark else ""))

    def warn_of_guess(self, **guesses: Sequence[Column]) -> None:
        """Of those columns, by their flags, that neither a heading nor the user named."""
        unsure = {
            flag: columns
            for flag, columns in guesses.items()
            if not self.is_given(flag) and any(each.role is Role.UNKNOWN for each in columns)
        }
        if unsure:
            taken = " and ".join(f"{listing(each)} as the {flag}" for flag, each in unsure.items())
            confirm = choice("that is right", **{k: [*map(self.key, unsure[k])] for k in unsure})
            reason = f"no heading names the {' or the '.join(unsure)}, so it read {taken}"
            self.warn("guessed_column", reason, confirm)

    def rows_with(self, columns: Iterable[Column], *, padded: bool = False) -> list[int]:
        """The positions at which any of these columns is filled. They count as read.

        The shorter columns of a wide table may be `padded` at the end with such as NA.
        """
        rows: set[int] = set()
        for column in columns:
            end = len(column.cells)
            while padded and end and is_missing(column.cells[end - 1]):
                end -= 1
            rows.update(at for at in range(end) if column.cells[at] is not None)
        self.read_rows |= rows
        return sorted(rows)

    def _fill_down(self) -> None:
        """Repeat a stress or a name through merged cells, or with --fill-down through blanks."""
        roles = (Role.STRESS, Role.GROUP, Role.SPECIMEN, Role.CONDITION)
        columns = list(self.table.columns)
        numbers = [row.number for row in self.table.rows]
        given = [each for flag in _LABELLING_FLAGS for each in self.named(flag)]
        given += [column for column, _ in self._wanted()]
        for column in [each for each in columns if each.role in roles or each in given]:
            cells = filled_down(column.cells) if self.options.fill_down else list(column.cells)
            for area in self.table.grid.merged:
                top, end = bisect_left(numbers, area.top), bisect_right(numbers, area.bottom)
                if area.left == column.index + 1:
                    cells[top:end] = filled_down(cells[top:end])
            columns[column.index] = replace(column, cells=cells)
        self.table = replace(self.table, columns=columns)

    def _wanted(self) -> list[tuple[Column, str]]:
        """The column and value of each --only. Either may hold an equals sign, as "R=0.1" does."""
        found = []
        for key, value in self.options.only:
            if "=" in key and not self._find(key):
                key, value = f"{key}={value}".split("=", 1)
            found.append((self.lookup("only", key), value))
        return found

    def _filter(self) -> None:
        wanted: dict[int, list[str]] = {}
        for column, value in self._wanted():
            if not any(same_value(cell, value) for cell in column.filled):
                raise self.refuse(
                    "no_rows", f"{column} has no {value}, but {listing(column.levels)}"
                )
            wanted.setdefault(column.index, []).append(value)
        for index, values in wanted.items():
            column, count = self.table.columns[index], len(self.table.rows)
            reasons = {
                at: f"{column.heading or column.place} is not {' or '.join(values)}"
                for at, cell in enumerate(column.cells)
                if not any(same_value(cell, value) for value in values)
            }
            if not (kept := count - len(reasons)):
                raise self.refuse("no_rows", "no row has all the values that were asked for")
            self.note(f"only where {column} is {' or '.join(values)}: {kept} of {count} rows")
            self.table = self.table.set_aside(reasons)


def _is_misnamed(column: Column) -> bool:
    """Whether contents belie a heading: flags under "Cycles reached", or 1, 2, 3 under "n"."""
    if column.heading in ("n", "N"):
        numbers_rows = column.counts_rows or column.is_serial
        return column.counts_specimens or (numbers_rows and len(column.filled) > 2)
    return column.holds_flags and len(column.filled) > 1


def _are_mostly_unlike(column: Column) -> bool:
    return 2 * len(column.levels) > len(column.filled) > 2


def _originals(columns: list[Column]) -> list[Column]:
    """Without those that restate another. Many like columns are a wide table, not restatements."""
    if len(columns) > 4:
        return columns
    copies = [a for a in columns for b in columns if a is not b and restates(a, b)]
    return [each for each in columns if each not in copies] or columns
