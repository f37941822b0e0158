"""Telling the tests under the headings from comments, totals and closing remarks.

Shape comes before words: a row that is filled like the tests is one, whatever its label says.
A label only raises a doubt, which the numbers settle, or else the user.
"""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import groupby

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.files.grid import Grid, Row, is_numberlike
from xlfatigue.books.importing.headings import MEASURED, Meaning
from xlfatigue.books.importing.ledger import Ledger
from xlfatigue.books.importing.problems import ImportRefusal, choice, listing, spans
from xlfatigue.books.importing.tables.column import Column, rough_numbers
from xlfatigue.books.importing.tables.labels import is_comment, is_result, summary_kinds
from xlfatigue.core.sample.summaries import summarises
from xlfatigue.sheet.cells import Cell
from xlfatigue.sheet.vocabulary import Role

_SETTINGS = (Meaning(Role.OTHER), Meaning(Role.CONDITION))
_RESULTS = (*MEASURED, Role.PRIOR_CYCLES, Role.BLOCK_STRESS, Role.BLOCK_CYCLES, Role.BLOCKS)
_FAR = 100
"""A number so many times outside the range of its column is not like those of the tests."""
_MOST_CELLS_SUMMED = 1_000_000
"""Keeps a long table quick. Further rows with the label of a statistic are asked about."""


class RowSorter:
    """The cells of `columns` line up with `rows`. `passed` says why a row is not read."""

    def __init__(self, grid: Grid, rows: Sequence[Row], columns: Sequence[Column]) -> None:
        self._grid, self._rows, self._columns = grid, rows, columns
        self._labels = [_summary_label(row) for row in rows]
        self.passed: dict[int, str] = {}
        self._doubts: dict[int, str] = {}
        self._proofs_left = 5 + _MOST_CELLS_SUMMED // (1 + len(rows) * len(columns))

    @cached_property
    def _measured(self) -> list[Column]:
        numeric = [each for each in self._columns if each.is_numeric]
        unnamed = [each for each in numeric if each.role is Role.UNKNOWN]
        serial = [c for c in unnamed if replace(c, cells=c.at(self._plain)).is_serial]
        return [c for c in numeric if c.role in _RESULTS or (c in unnamed and c not in serial)]

    @cached_property
    def _plain(self) -> list[int]:
        """The positions of the tests whose labels raise no doubt."""
        rows = [(at, row) for at, row in enumerate(self._rows) if not self._labels[at]]
        found = [at for at, r in rows if r.has_numbers and not (r.is_total or is_comment(r))]
        return [at for at in found if not _is_setting(self._rows[at])] or found

    @cached_property
    def _needed(self) -> list[Column]:
        return [each for each in self._measured if None not in each.at(self._plain)]

    def sort(self, ledger: Ledger) -> list[Row]:
        """The tests."""
        self._pass_comments()
        self._pass_closing_rows(ledger)
        self._pass_summaries()
        body = [row for row in self._rows if row.number not in self.passed]
        if odd := [row for row in body if not _may_be_test(row)]:
            raise self._ask_tables(body, odd)
        if doubted := [row for row in body if row.number in self._doubts]:
            is_it, numbers = "it is" if len(doubted) == 1 else "they are", {r.number for r in body}
            raise self._grid.ask(
                "doubtful_row",
                f"{listing(map(self._grid.quote, doubted), 8)} could be a test, but "
                + self._doubts[doubted[0].number],
                "Is it a test?",
                [
                    choice(f"{is_it} to be left out", rows=spans(numbers - self._doubts.keys())),
                    choice(f"{is_it} to be read", rows=spans(numbers)),
                ][len(doubted) == len(body) :],
            )
        return body

    @cached_property
    def _first_range(self) -> tuple[float, float]:
        numbers = [each for each in self._columns[0].numbers if not math.isnan(each)]
        return min(numbers, default=math.nan), max(numbers, default=math.nan)

    def _is_like_tests(self, row: Row, label: Cell) -> bool:
        """Whether a row has its numbers where the tests have theirs, and its label where none.

        Numbers that no heading names may be labels themselves.
        """
        if any(row[each.index] == label and each.role in _RESULTS for each in self._measured):
            return False
        if not any(is_numberlike(row[each.index]) for each in self._measured):
            return False
        return not self._plain or all(row[each.index] is not None for each in self._needed)

    def _is_commented_out(self, row: Row) -> bool:
        """Whether the sign stands before a number like the others in a column of measurements."""
        first = self._columns[0]
        (own,) = rough_numbers([str(row[0]).lstrip("#/%! ")])
        may_count = own.is_integer() and own < 2 * len(self._rows)
        least, most = self._first_range
        return first in self._measured and least <= own <= most and not may_count

    def _pass_comments(self) -> None:
        """A sign before a measurement puts a test aside. Before a name it may be part of that."""
        signed = [row for row in self._rows if is_comment(row)]
        for row in signed:
            if not self._is_like_tests(row, row[0]) or self._is_commented_out(row):
                self.passed[row.number] = "comment"
            elif 2 * len(signed) <= len(self._rows) and (
                self._columns[0].is_numeric or not re.fullmatch(r"#\d+\w?", str(row[0]))
            ):
                self._doubts[row.number] = "starts like a comment"

    def _pass_closing_rows(self, ledger: Ledger) -> None:
        """The last rows, as far as they are prose or settings such as "Frequency: 30"."""
        names = Counter(row.filled[0] for row in self._rows)
        for row in (each for each in reversed(self._rows) if each.number not in self.passed):
            label = row.filled[0]
            is_prose = not (row.has_numbers or any(map(is_result, row.cells)))
            if not is_prose and (not _is_setting(row) or names[label] > 1):
                return
            if is_prose or not self._is_like_tests(row, label):
                self.passed[row.number] = "footer"
            elif self._is_far(row):
                self.passed[row.number] = "footer"
                reason = f"{self._grid.quote(row)} was taken for a setting, and not for a test"
                ledger.warn(
                    "setting_row", reason, advice="if it is a test, name it like the others"
                )
            else:
                self._doubts[row.number] = "is labelled like a setting"

    def _is_far(self, row: Row) -> bool:
        for column in (each for each in self._measured if row[each.index] is not None):
            own, *others = rough_numbers([row[column.index], *column.at(self._plain)])
            sizes = [abs(each) for each in others if not math.isnan(each)]
            if not sizes or not (_FAR * abs(own) < min(sizes) or abs(own) > _FAR * max(sizes)):
                return False
        return True

    def _pass_summaries(self) -> None:
        """Rows labelled as a statistic. Tests may follow one only if it is a subtotal."""
        rows, labels = self._rows, self._labels
        # A label on three rows running is a name, such as that of a group tested at "max".
        names = {a for a, b, c in zip(labels, labels[1:], labels[2:], strict=False) if a == b == c}
        kinds = [summary_kinds(label) for label in labels]
        kinds = [
            {"formula"} if row.is_total else each for row, each in zip(rows, kinds, strict=True)
        ]
        last = {kind: at for at, each in enumerate(kinds) for kind in each}
        tests, start, block = list[int](), 0, set[str]()
        for at, row in ((at, row) for at, row in enumerate(rows) if row.number not in self.passed):
            label, kind = labels[at], kinds[at]
            if block and row.filled[0] in ("n", "N", "s"):
                label, kind = row.filled[0], {"total", "spread"}
            if row.is_total or (label and label not in names):
                block |= kind
                is_footer = row.is_total or not self._is_like_tests(row, label)
                if is_footer or self._is_proved(at, kind, tests, start):
                    self.passed[row.number] = "footer"
                else:
                    self._doubts[row.number] = (
                        "is labelled like a summary, which its numbers are not"
                    )
                continue
            if label and labels[at - 1] != label and self._is_proved(at, kind, tests, start):
                self._doubts[row.number] = "may be a summary of its group"
            is_last = not any(last.get(each, 0) > at for each in block)
            if block and is_last and rows[at - 1].number in self.passed:
                reason = f"follows {self._grid.quote(rows[at - 1])}, which looks like a footer"
                self._doubts |= {each.number: reason for each in rows[at:]}
                return
            start, block = len(tests) if block else start, set()
            tests.append(at)

    def _is_proved(self, at: int, kinds: set[str], tests: list[int], start: int) -> bool:
        """Whether each number sums up the tests above: all, the last run, or those of its group."""
        row, self._proofs_left = self._rows[at], self._proofs_left - 1
        if self._proofs_left < 0:
            return False
        shared = (each for each in self._columns if row[each.index] is not None)
        groups = ([k for k in tests if each.cells[k] == row[each.index]] for each in shared)
        columns = [each for each in self._measured if is_numberlike(row[each.index])]
        for group in (tests, tests[start:], *groups):
            verdicts = []
            for column in columns:
                own, *others = rough_numbers(column.at([at, *group]))
                values = [each for each in others if not math.isnan(each)]
                if set(values) != {own}:  # else it only says which tests are meant
                    verdicts.append(any(summarises(k, own, values) for k in kinds))
            if verdicts and all(verdicts):
                return True
        return False

    def _ask_tables(self, body: Sequence[Row], odd: Sequence[Row]) -> ImportRefusal:
        breaks = {row.number for row in odd}
        runs = groupby((row.number for row in body), breaks.__contains__)
        parts = [list(run) for is_break, run in runs if not is_break][:8]
        return self._grid.ask(
            "second_table",
            f"{listing(map(self._grid.quote, odd), 8)} {'has' if len(odd) == 1 else 'have'} "
            "no numbers, and may start another table",
            "Which rows are the tests?",
            [
                *(choice(f"rows {each[0]} to {each[-1]}", rows=spans(each)) for each in parts),
                choice("read the rest as one table", skip=spans(breaks)),
            ],
        )


def _may_be_test(row: Row) -> bool:
    if row.has_numbers:
        return True
    roles = {headings.meaning(cell).role for cell in row.cells if isinstance(cell, str)}
    return any(map(is_result, row.cells)) and not roles & {Role.STRESS, Role.CYCLES}


def _is_setting(row: Row) -> bool:
    label = row.filled[0]
    if not isinstance(label, str) or summary_kinds(label) or re.search(r"\d", label):
        return False
    return (headings.meaning(label) in _SETTINGS and len(label) > 3) or label.endswith(":")


def _summary_label(row: Row) -> Cell:
    """The label that opens a row, or that is its only text: Max may be the operator."""
    texts = [cell for cell in row.cells if isinstance(cell, str) and not is_numberlike(cell)]
    if texts and summary_kinds(texts[0]) and (texts[0] == row.filled[0] or len(texts) == 1):
        return texts[0]
    return None
