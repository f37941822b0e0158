"""The kinds of argument that a worksheet function can declare."""

from dataclasses import KW_ONLY, dataclass
from keyword import iskeyword
from typing import ClassVar

from xlfatigue.core import checks
from xlfatigue.core.errors import Unreadable
from xlfatigue.core.results import Model
from xlfatigue.sheet import numerals
from xlfatigue.sheet.cells import Cell, as_label, describe


@dataclass(frozen=True)
class Argument:
    """`name` is both the worksheet's word for it and the keyword of the core routine.

    An optional argument that is omitted, blank or 0 is not passed, so the routine's default holds.
    """

    name: str
    help: str
    _: KW_ONLY
    optional: bool = False

    @property
    def keyword(self) -> str:
        """The name in Python, where `class` has to be `class_`."""
        return self.name + "_" if iskeyword(self.name) else self.name


@dataclass(frozen=True)
class Scalar(Argument):
    """One value, or an array of them that broadcasts. On its own: any cell, passed as it is."""

    omitted: ClassVar[tuple[Cell, ...]] = (None, 0.0, "0")
    """The cells that leave an optional one out."""

    def read(self, cell: Cell, point: str | None) -> object:
        return cell


@dataclass(frozen=True)
class Number(Scalar):
    def read(self, cell: Cell, point: str | None) -> float:
        if isinstance(cell, float):
            return cell
        if isinstance(cell, str) and (number := numerals.read_number(cell, point)) is not None:
            return number
        raise Unreadable(f"{self.name} is {describe(cell)}: give a number")


@dataclass(frozen=True)
class NumberOrZero(Number):
    """An optional number for which 0 is a value, so only a blank leaves it out."""

    omitted = (None,)


@dataclass(frozen=True)
class Probability(Number):
    """A fraction, which may be typed as "95%"."""

    def read(self, cell: Cell, point: str | None) -> float:
        share = numerals.read_percentage(cell) if isinstance(cell, str) else None
        return checks.probability(self.name, super().read(cell, point) if share is None else share)


@dataclass(frozen=True)
class Option(Scalar):
    """One of a list of words. Where the argument is optional, the first is the default.

    A choice such as "basquin+weibull" may be typed with its parts in any order.
    """

    choices: tuple[str, ...]

    def read(self, cell: Cell, point: str | None) -> str:
        if isinstance(cell, str):
            return checks.option(self.name, cell, self.choices)
        raise Unreadable(f"{self.name} is {describe(cell)}: use {', '.join(self.choices)}")


@dataclass(frozen=True)
class NumberOrOption(Option):
    """A number, passed as a float, or one of a list of words."""

    def read(self, cell: Cell, point: str | None) -> float | str:  # type: ignore[override]
        if isinstance(cell, str) and not numerals.starts_like_number(cell):
            return super().read(cell, point)
        return Number(self.name, self.help).read(cell, point)


@dataclass(frozen=True)
class Label(Scalar):
    """A name or a number, passed as text: 90 is "90". Here 0 is a label too."""

    omitted = (None,)

    def read(self, cell: Cell, point: str | None) -> str:
        if isinstance(cell, str | float):
            return as_label(cell)
        raise Unreadable(f"{self.name} is {describe(cell)}: give a name or a number")


@dataclass(frozen=True)
class Lookup(Argument):
    """A number, one of `choices`, or a table with these `columns`, headed or not.

    It is passed as a float, as the word, or as an array with a row for each row of the table.
    """

    choices: tuple[str, ...]
    columns: tuple[str, ...]


@dataclass(frozen=True, kw_only=True)
class Column(Argument):
    """A range of data. Columns with the same `table` stay aligned by row.

    An optional one that is blank in every row of data counts as omitted.
    """

    table: str = "data"


@dataclass(frozen=True, kw_only=True)
class Data(Column):
    """Numbers, passed as an array.

    With `lives`, a value typed ">1e7" is a run-out, and the routine gets the flags as `runout`.
    With `ordered`, the sequence matters, so a block of several rows and columns is refused.
    With `blank`, an empty cell in a row of data reads as that value, and is not refused.
    `wrong_headings` are patterns for headings that name another quantity, each with its advice.
    """

    lives: bool = False
    ordered: bool = False
    blank: float | None = None
    wrong_headings: tuple[tuple[str, str], ...] = ()


@dataclass(frozen=True, kw_only=True)
class Labels(Column):
    """Names or numbers that identify rows, passed as a list of text."""


@dataclass(frozen=True, kw_only=True)
class Runout(Column):
    """Run-out marks, or the life at which tests were stopped, passed as an array of flags."""


@dataclass(frozen=True)
class Cells(Argument):
    """Any range or array, passed as rows of cells."""


@dataclass(frozen=True)
class ModelTable(Argument):
    """A two-column table of one of these models, passed as that model.

    With `or_data`, a range that has no `model` row is read as lives instead, in a table that has
    the argument's name.
    """

    models: tuple[type[Model], ...]
    _: KW_ONLY
    or_data: bool = False


RELIABILITY = Probability("reliability", "The share that survives or conforms, such as 0.99.")
CONFIDENCE = Probability("confidence", "One-sided confidence, such as 0.95.")
RUNOUT = Runout(
    "runout",
    "Marks beside the lives (1, TRUE or RO for a test stopped unbroken), "
    "or the one life at which tests were stopped.",
    optional=True,
)
