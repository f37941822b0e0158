"""What a calculation needs to know of a workbook."""

from dataclasses import dataclass, field
from enum import Enum, auto

from xlfatigue.books.xlsx.addresses import Area, Position
from xlfatigue.sheet.cells import Cell

MAX_BOOK_CELLS = 3_000_000
MAX_FORMULA_CELLS = 500_000
"""Each takes about two kilobytes, and the engine aborts if memory runs out."""
TEMPLATE_NAMES = frozenset({"answer", "answered", "obstacle"})
"""The defined names that every template of every release has."""
FROZEN_NAME = "frozen_copy"
"""The defined name that marks the frozen copy of a template, and holds its date."""


class NotCalculable(Exception):
    """The engine cannot be trusted with a formula. The message says why."""


class Kind(Enum):
    PLAIN = auto()
    """One result. A range stands for its cell in line with the formula, as with Excel's @."""
    FIXED = auto()
    """An array formula over a range of fixed size."""
    SPILL = auto()
    DATA_TABLE = auto()


@dataclass(eq=False, slots=True)
class Formula:
    text: str
    area: Area
    """The cells that it filled when the file was saved."""
    kind: Kind = Kind.PLAIN


@dataclass
class Sheet:
    name: str
    part: str = ""
    values: dict[Position, Cell] = field(default_factory=dict)
    """Constants, and the saved results of formulas. Dates are serial numbers."""
    formulas: list[Formula] = field(default_factory=list)
    dates: set[Position] = field(default_factory=set)
    """The cells formatted as a date or a time."""
    merged: list[Area] = field(default_factory=list)
    hides_rows: bool = False
    link: str = ""
    """For the saved copy of a sheet in another workbook, that workbook's file name."""


def linked_sheet(name: str) -> str:
    """What the saved copy of "[1]Data" is called. The engine would take brackets for a link."""
    return name.replace("[", "*").replace("]", "*")


@dataclass(frozen=True)
class ExcelTable:
    """A range that Excel formats as a table, whose columns formulas can name."""

    area: Area
    columns: tuple[str, ...]
    header_rows: int
    totals_rows: int


@dataclass
class Book:
    """Sheets, names and tables are keyed in lower case, since formulas may use either case."""

    sheets: dict[str, Sheet]
    names: dict[tuple[str | None, str], str] = field(default_factory=dict)
    """Each defined name's formula, by the sheet that it belongs to (if any) and its name."""
    tables: dict[str, ExcelTable] = field(default_factory=dict)
    from_1904: bool = False
    rounds_to_display: bool = False

    @property
    def formulas(self) -> list[Formula]:
        return [formula for sheet in self.sheets.values() for formula in sheet.formulas]

    def sheet(self, name: str) -> Sheet:
        return self.sheets[name.lower()]


@dataclass(frozen=True)
class Report:
    """One line about a cell, for the user."""

    area: Area
    reason: str

    def __str__(self) -> str:
        return f"{self.area}: {self.reason}"
