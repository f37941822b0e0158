"""The argument `scatter`: a known SD, a table of an SD and its degrees of freedom, or a fit."""

import math
from dataclasses import dataclass

from xlfatigue.core.checks import squash
from xlfatigue.core.errors import Unreadable
from xlfatigue.core.results import Value
from xlfatigue.core.sample.earlier_scatter import EarlierScatter
from xlfatigue.sheet import models, numerals
from xlfatigue.sheet.arguments import Argument, Number, Scalar
from xlfatigue.sheet.cells import INFINITE, Cell, CellError, Grid, describe

_SDS = ("log10_sd", "sd")
_LABELS = (*_SDS, "df", "model", "method", "rule", "n", "runouts", "intervals")


@dataclass(frozen=True)
class ScatterArgument(Argument):
    """Passed as an `EarlierScatter`. It never broadcasts, since several cells are a table."""

    def read(self, grid: Grid) -> EarlierScatter | None:
        """None where it is left out: a blank or 0, alone or as the SD of a table that is no fit.

        A row `df` that is blank means that the SD is known.
        """
        cells = [cell for row in grid for cell in row]
        if all(cell in Scalar.omitted for cell in cells):
            return None
        if len(cells) == 1:
            return EarlierScatter(Number(self.name, self.help).read(cells[0], None))
        if not any(isinstance(cell, str | CellError) for cell in cells):
            raise Unreadable(
                f"{self.name} has several numbers and no labels: give one SD, or select both "
                'columns of a table with the rows "log10_sd" (or "sd") and "df"'
            )
        rows = self._rows(grid)
        sds = [rows[label] for label in _SDS if label in rows]
        if sds and not any(sds) and "model" not in rows:
            return None
        if rows.get("df", 0) is None:
            rows["df"] = math.inf
        return EarlierScatter.from_rows(rows)

    def _rows(self, grid: Grid) -> dict[str, Value]:
        if len(grid) == 2 == len(grid[0]) and all(map(_label, grid[0])):
            grid = [list(column) for column in zip(*grid, strict=True)]
        point = numerals.decimal_mark(row[-1] for row in grid if isinstance(row[-1], str))
        rows: dict[str, Value] = {}
        for text, cell in models.labelled_rows(self.name, grid):
            if label := _label(text):
                if not isinstance(cell, str | float | None):
                    raise Unreadable(f'row "{label}" of {self.name} is {describe(cell)}: mend it')
                value = _value(cell, point)
                if rows.setdefault(label, value) != value:
                    raise Unreadable(f'{self.name} has two different rows "{label}": keep one')
        return rows


@dataclass(frozen=True)
class DegreesOfFreedom(Number):
    """A number, or "infinite" for an SD that is known."""

    def read(self, cell: Cell, point: str | None) -> float:
        if isinstance(cell, str) and cell.strip().casefold() == INFINITE:
            return math.inf
        return super().read(cell, point)


def _label(cell: Cell) -> str | None:
    word = squash(cell) if isinstance(cell, str) else None
    return next((label for label in _LABELS if squash(label) == word), None)


def _value(cell: Value, point: str | None) -> Value:
    if not isinstance(cell, str):
        return cell
    if (word := cell.strip().casefold()) == INFINITE:
        return math.inf
    number = numerals.read_number(cell, point)
    return word if number is None else number


SCATTER = ScatterArgument(
    "scatter",
    "The scatter of earlier, like tests: an SD of log10 taken as known, a table with the rows "
    "log10_sd (sd for normal values) and df, or an earlier fit. It is refused if these tests "
    "scatter more than it allows.",
    optional=True,
)
