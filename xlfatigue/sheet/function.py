"""One worksheet function: its declaration, and the path from cells to its routine and back."""

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np

from xlfatigue.core.errors import Refusal, Unreadable
from xlfatigue.sheet import broadcast, collector, models, numerals, ranges, recent
from xlfatigue.sheet.areas import Area, to_grid
from xlfatigue.sheet.arguments import (
    Argument,
    Cells,
    Column,
    Data,
    Lookup,
    ModelTable,
    Number,
    Scalar,
)
from xlfatigue.sheet.cells import Cell, CellError, Grid
from xlfatigue.sheet.output import OUT_OF_RANGE, to_cells
from xlfatigue.sheet.scatter import ScatterArgument

INTERNAL_FAULT = "xlfatigue has a fault here, please report it with this formula"


@dataclass(frozen=True, kw_only=True)
class Function:
    """A declaration.

    `routine` gets each argument by its name. Where broadcasting would repeat a slow fit, `prepare`
    does the fit: it takes the arguments that its signature names, runs once for each distinct set
    of them, and its result is the routine's first argument. What is prepared from a range of data,
    and the table that is fitted to one, are kept in `recent` for later calls.
    """

    name: str
    summary: str
    arguments: tuple[Argument, ...]
    example: str
    """The arguments of a call that works, as typed between the brackets."""
    routine: Callable[..., object]
    prepare: Callable[..., object] | None = None
    spills: bool = False
    """Whether one call gives a table or a column. Scalar arguments then cannot broadcast."""
    shows_ties: bool = False
    """Whether the result shows that tied longest lives count as failures. If not, a stopping life
    far above them is refused."""
    most: int = 10_000
    """The most results that broadcasting may ask for."""
    remarks: str = ""
    """What the reference page adds to the summary."""

    @property
    def signature(self) -> str:
        names = (f"[{each.name}]" if each.optional else each.name for each in self.arguments)
        return f"{self.name}({', '.join(names)})"

    @property
    def example_formula(self) -> str:
        return f"={self.name}({self.example})"

    def __call__(self, *given: object) -> Cell | Grid:
        """Calculate from any host's values. Never raises: a refusal is a `CellError`."""
        # An overflow or a 0/0 that no routine planned for must not turn into a number.
        with collector.paused(), np.errstate(all="raise", under="ignore"):
            return _guarded(self._calculate, given)

    def _calculate(self, given: Sequence[object]) -> Cell | Grid:
        if len(given) > len(self.arguments):
            raise Unreadable(f"too many arguments: use {self.signature}")
        padded = (*given, *[None] * (len(self.arguments) - len(given)))
        scalars: dict[Scalar, Grid] = {}
        tables: dict[str, dict[Column, Area]] = {}
        fixed: dict[str, Any] = {}
        for argument, value in zip(self.arguments, padded, strict=True):
            if value is None and argument.optional:
                continue
            if isinstance(argument, Scalar):
                scalars[argument] = to_grid(argument.name, value)
            elif isinstance(argument, ScatterArgument):
                if earlier := argument.read(to_grid(argument.name, value)):
                    fixed[argument.keyword] = earlier
            elif isinstance(argument, Cells):
                fixed[argument.keyword] = to_grid(argument.name, value)
            elif (area := Area.of(argument.name, value)).cells == [None] and not argument.optional:
                raise Unreadable(f"{argument.name} is missing: use {self.signature}")
            elif isinstance(argument, Column):
                tables.setdefault(argument.table, {})[argument] = area
            elif isinstance(argument, Lookup):
                if not (argument.optional and _is_omitted(area)):
                    fixed[argument.keyword] = ranges.read_lookup(argument, area.grid())
            elif isinstance(argument, ModelTable):
                if argument.or_data and not models.has_model_row(area):
                    lives = Data(argument.name, argument.help, table=argument.name, lives=True)
                    tables.setdefault(lives.table, {})[lives] = area
                else:
                    fixed[argument.keyword] = models.read_model(argument, area.grid())
        for table in tables.values():
            fixed.update(ranges.read_table(table, shows_ties=self.shows_ties))

        calculate = self._bind(fixed, scalars)
        if all(len(grid) == 1 == len(grid[0]) for grid in scalars.values()):
            return calculate([grid[0][0] for grid in scalars.values()])
        if self.spills:
            name = next(each.name for each, grid in scalars.items() if grid != [grid[0][:1]])
            raise Unreadable(f"{name} has several cells, but {self.name} spills: give one value")
        return broadcast.spread(
            scalars,
            partial(_guarded, calculate),  # type: ignore[arg-type]
            heading=self.name.removeprefix("XF_").lower(),
            most=self.most,
        )

    def _bind(
        self, fixed: dict[str, Any], scalars: dict[Scalar, Grid]
    ) -> Callable[[Sequence[Cell]], Cell | Grid]:
        """The routine as a function of one cell for each scalar argument."""
        readers = [
            (each.keyword, each.omitted if each.optional else (), each, _decimal_mark(grid))
            for each, grid in scalars.items()
        ]
        prepared: dict[tuple[object, ...], object] = {}
        is_fit = self._fits_data

        def calculate(cells: Sequence[Cell]) -> Cell | Grid:
            keywords = dict(fixed)
            for (name, omitted, argument, point), cell in zip(readers, cells, strict=True):
                if cell not in omitted:
                    is_read = type(cell) is float and type(argument) is Number
                    keywords[name] = cell if is_read else argument.read(cell, point)
            if self.prepare is None and self.spills:
                table = recent.attempt(self.routine, keywords, keep=is_fit)
                return CellError.of(table) if isinstance(table, Refusal) else to_cells(table)
            if self.prepare is None:
                return to_cells(self.routine(**keywords))
            early = {name: keywords.pop(name) for name in self._early if name in keywords}
            key = tuple(item for item in early.items() if item[0] not in fixed)
            if key not in prepared:
                prepared[key] = recent.attempt(self.prepare, early, keep=is_fit)
            if isinstance(basis := prepared[key], Refusal):
                return CellError.of(basis)
            return to_cells(self.routine(basis, **keywords))

        return calculate

    @cached_property
    def _fits_data(self) -> bool:
        """Whether it works from data, and not from a model that is fitted already."""
        needed = [each for each in self.arguments if not each.optional]
        kinds = {Data if getattr(each, "or_data", False) else type(each) for each in needed}
        return Data in kinds and ModelTable not in kinds

    @cached_property
    def _early(self) -> tuple[str, ...]:
        return tuple(inspect.signature(self.prepare).parameters) if self.prepare else ()


def _is_omitted(area: Area) -> bool:
    return area.cells in ([0], ["0"]) or not area.filled.any()


def _decimal_mark(grid: Grid) -> str | None:
    if len(grid) == 1 == len(grid[0]):
        return None
    return numerals.decimal_mark(cell for row in grid for cell in row if type(cell) is str)


def _guarded(calculate: Callable[[Any], Cell | Grid], given: object) -> Cell | Grid:
    try:
        return calculate(given)
    except Refusal as refusal:
        return CellError.of(refusal)
    except ArithmeticError:
        return OUT_OF_RANGE
    except MemoryError:
        return CellError("#NUM!", "there is not enough memory for this: use fewer rows")
    except Exception as fault:  # a traceback in a cell would be text, which MIN skips
        return CellError("#VALUE!", f"{INTERNAL_FAULT} ({type(fault).__name__})")
