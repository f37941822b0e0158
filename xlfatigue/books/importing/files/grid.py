"""A file's cells before anything is known about them, and the limits on their number."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from xlfatigue.books.importing.ledger import Ledger
from xlfatigue.books.importing.problems import (
    MOST_CHOICES,
    Choice,
    ImportRefusal,
    Problem,
    plain_refusal,
)
from xlfatigue.books.xlsx.addresses import Area, column_letters
from xlfatigue.files import printable
from xlfatigue.sheet import numerals
from xlfatigue.sheet.cells import Cell, CellError, describe

ZIP, COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
MAX_BYTES = 20_000_000
MAX_ROWS = 100_000
MAX_COLUMNS = 1_000
MAX_CELLS = 1_000_000
_PLUS_MINUS = re.compile(r"^(?:±|\+ ?/? ?[-−]) ?")


@dataclass(frozen=True)
class Row:
    """A row that is not blank, numbered as the user's editor numbers it."""

    number: int
    cells: Sequence[Cell]
    is_total: bool = False
    """Whether it has a formula that sums up the cells above."""

    def __getitem__(self, column: int) -> Cell:
        return self.cells[column] if column < len(self.cells) else None

    @property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell is not None]

    @property
    def text(self) -> str:
        return " ".join(map(as_text, self.filled))

    @property
    def has_numbers(self) -> bool:
        return any(map(is_numberlike, self.cells))


@dataclass(frozen=True, eq=False)
class Grid:
    """A text file or one sheet. `separator` is None for a sheet and "" for a single column."""

    file: str
    rows: Sequence[Row]
    sheet: str | None = None
    separator: str | None = None
    transposed: bool = False
    merged: Sequence[Area] = ()
    hides_rows: bool = False

    @property
    def name(self) -> str:
        return self.file if self.sheet is None else f"{self.file}, sheet {describe(self.sheet)}"

    def row_name(self, row: Row) -> str:
        return f"column {column_letters(row.number)}" if self.transposed else f"row {row.number}"

    def column_name(self, index: int) -> str:
        return f"row {index + 1}" if self.transposed else f"column {column_letters(index + 1)}"

    def quote(self, row: Row) -> str:
        return f"{self.row_name(row)} ({describe(row.text)})"

    def pass_over(self, ledger: Ledger, reason: str, rows: Iterable[Row]) -> None:
        ledger.pass_over(self.name, reason, {self.row_name(row): row.text for row in rows})

    def refuse(self, code: str, reason: str, hint: str = "") -> ImportRefusal:
        return ImportRefusal(Problem(reason, place=self.name, code=code, hint=hint))

    def ask(
        self,
        code: str,
        reason: str,
        question: str,
        choices: Iterable[Choice],
        advice: str = "",
        *,
        detour: Choice | None = None,
        is_guess: bool = False,
    ) -> ImportRefusal:
        """A refusal that a choice can settle."""
        offered = tuple(choices)[: 2 * MOST_CHOICES]
        question = question if offered else ""
        told = printable(reason), advice, question, offered, self.name
        return ImportRefusal(Problem(*told, detour, is_guess, code))

    def transpose(self) -> "Grid":
        check_size(f"{self.name}, once it is turned,", 1, self.rows[-1].number)
        by_number = {row.number: row for row in self.rows}
        lines = [by_number.get(at + 1, Row(0, ())) for at in range(self.rows[-1].number)]
        width = max(len(row.cells) for row in self.rows)
        columns = ((at + 1, [line[at] for line in lines]) for at in range(width))
        return replace(self, rows=gather(self.name, columns), transposed=True, merged=())


def gather(name: str, lines: Iterable[tuple[int, list[Cell]]]) -> list[Row]:
    """The numbered lines that are not blank. Stops at the first line that passes a limit."""
    rows: list[Row] = []
    width = 0
    for number, cells in lines:
        while cells and cells[-1] is None:
            cells.pop()
        if cells:
            rows.append(Row(number, cells))
            width = max(width, len(cells))
            check_size(name, len(rows), width)
    return rows


def check_size(name: str, rows: int, columns: int) -> None:
    for count, limit, what in (
        (rows, MAX_ROWS, "rows"),
        (columns, MAX_COLUMNS, "columns"),
        (rows * columns, MAX_CELLS, "cells"),
    ):
        if count > limit:
            reason = f"{name} has more than {limit:,} {what}: keep only the test results"
            raise plain_refusal("too_large", reason)


def as_text(cell: Cell) -> str:
    """A cell as a name or a heading, on one line."""
    if isinstance(cell, str):
        return " ".join(printable(cell).split())
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, CellError):
        return cell.code
    return "" if cell is None else describe(cell)


def is_number(cell: Cell) -> bool:
    """Whether a cell is a number in some locale, perhaps typed as a run-out."""
    return _spells_number(cell) if isinstance(cell, str) else isinstance(cell, float)


def is_numberlike(cell: Cell) -> bool:
    """Whether a cell is a number or meant as one, such as "400 MPa" or the typo "12O000"."""
    if isinstance(cell, str):
        return numerals.starts_like_number(split_amplitude(cell)[0])
    return isinstance(cell, float)


@lru_cache(maxsize=1 << 16)
def _spells_number(text: str) -> bool:
    return is_numberlike(text) and bool(numerals.readings(bare_number(text)))


def split_amplitude(text: str) -> tuple[str, bool]:
    """Text without a leading "±" or "+/-", and whether it had one."""
    rest = _PLUS_MINUS.sub("", text)
    return rest, rest != text


def bare_number(text: str) -> str:
    """Text without the sign of a run-out or of an amplitude."""
    return numerals.split_runout(split_amplitude(text)[0])[0]
