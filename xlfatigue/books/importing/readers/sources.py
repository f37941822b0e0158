"""The user's files, and which of their sheets holds which table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.checks.unused import account, check_unused
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.files.grid import Grid, is_numberlike
from xlfatigue.books.importing.files.loading import load
from xlfatigue.books.importing.ledger import Ledger
from xlfatigue.books.importing.options import OF_TESTS, Options
from xlfatigue.books.importing.problems import (
    ImportRefusal,
    Problem,
    choice,
    listing,
    plain_refusal,
)
from xlfatigue.books.importing.readers.specimens import with_tests
from xlfatigue.books.importing.tables.column import Column
from xlfatigue.books.importing.tables.heading_rows import LAST_HEADING_ROW
from xlfatigue.books.importing.tables.table import FoundTable, find_table
from xlfatigue.books.templates import Data, Template
from xlfatigue.core.checks import squash
from xlfatigue.files import CommandError
from xlfatigue.sheet.cells import describe
from xlfatigue.sheet.vocabulary import Role

Loaded = dict[tuple[object, ...], tuple[list[Grid], Ledger]]
"""Files stay loaded however often they are read, with other options or sheets."""
Reshape = Callable[[Grid, Ledger], Grid]
_RESULTS = (Role.CYCLES, Role.STRENGTH, Role.MARK)


@dataclass
class Sources:
    """The options that choose sheets and rows apply to the first table that is opened."""

    template: Template
    paths: Sequence[Path]
    reader: Callable[["Sources"], Data]
    options: Options
    loaded: Loaded
    ledger: Ledger

    def __post_init__(self) -> None:
        self._files: list[list[Grid]] = []
        self._pickers: dict[Grid, ColumnPicker] = {}
        self._spectra: list[Grid] = []
        self._files = [self._load(path) for path in self.paths]

    def read(self) -> Data:
        """The template's data. The ledger accounts for everything else in the files."""
        try:
            data = self.reader(self)
            for picker in self._pickers.values():
                check_unused(picker)
        finally:
            self.ledger.tables += map(account, self._pickers.values())
        for grid in self.unread_files():
            raise CommandError(f"{grid.file} holds no further table that this template takes")
        for grid in self.unread():
            why = ", which looks like a spectrum" if grid in self._spectra else ""
            line, sheet = f"not read: {grid.name}{why}", f"sheet {describe(grid.sheet)}"
            self.ledger.pass_over(
                grid.file, f"another sheet{why}", {sheet: grid.rows[0].text}, line
            )
            if _number_rows(grid) > 2 and not self.options.sheet:
                self.ledger.warn("unread_sheet", line)
        source = listing(grid.name for grid in self._pickers)
        return with_tests(self.template, replace(data, source=source), self._pickers.values())

    def unread(self) -> list[Grid]:
        return [grid for file in self._files for grid in file if grid not in self._pickers]

    def unread_files(self) -> list[Grid]:
        """The tables of the files from which nothing has been read."""
        return [grid for file in self._files if not self._pickers.keys() & file for grid in file]

    def add(self, path: Path) -> list[Grid]:
        """The tables of another file, or those left in a file that was given twice."""
        if (grids := self._load(path)) not in self._files:
            self._files.append(grids)
        if not (unread := [grid for grid in grids if grid in self.unread()]):
            raise CommandError(f"{grids[0].file} holds the tests: give the loads in another file")
        return unread

    def main(
        self,
        roles: Sequence[Role],
        among: Sequence[Grid] = (),
        later: Sequence[str] = (),
        reshape: Reshape | None = None,
    ) -> ColumnPicker:
        """The sheet that the user names, or else the one that holds tests, with columns in `roles`.

        `later` are the flags that name columns of another table.
        """
        if self.options.sheet is not None:
            grid = self._named_sheet(self.options.sheet)
        else:
            grid = self._sheet_of_tests(among or self.unread(), roles)
        return self._open(grid, self.options.without(later), reshape)

    def further(self, grids: Sequence[Grid], roles: Sequence[Role]) -> ColumnPicker:
        """The best of these grids, for a template's second or third table."""
        if len(best := _best_headed(grids, roles)) > 1:
            names = listing(grid.name for grid in best)
            raise plain_refusal("which_sheet", f"the second table could be in {names}: keep one")
        options = replace(self.options, transpose=False, rows=(), skip=(), only=())
        return self._open(best[0], options.without(OF_TESTS))

    def _sheet_of_tests(self, grids: Sequence[Grid], roles: Sequence[Role]) -> Grid:
        """The best by its headings, unless another reads as tests too. A spectrum is neither."""
        sheets = [grid for grid in grids if grid in self._files[0] and grid.sheet is not None]
        tried = [grid for grid in sheets if len(sheets) > 1 and _number_rows(grid) > 2]
        rivals = [grid for grid in tried if self._reads_as_tests(grid, len(roles), self.options)]
        others = [grid for grid in grids if grid not in self._spectra and _number_rows(grid)]
        has_tests = rivals or any(named_roles(grid) & set(_RESULTS) for grid in others)
        best = _best_headed(others if has_tests else grids, roles)
        if len(found := [grid for grid in grids if grid in best or grid in rivals]) == 1:
            return found[0]
        if any(grid not in sheets for grid in found):
            raise CommandError(f"the tests could be in {listing(g.name for g in found)}: give one")
        choices = tuple(choice(f'"{grid.sheet}"', sheet=grid.sheet or "") for grid in found)
        reason = f"the data could be on sheet {listing([each.label for each in choices], 8)}"
        told = reason, "put what belongs together on one", "Which sheet holds the tests?"
        raise ImportRefusal(Problem(*told, choices, found[0].file, code="which_sheet"))

    def _reads_as_tests(self, grid: Grid, needed: int, options: Options) -> bool:
        """Whether the reader finds its columns there, whatever it then has to say of them.

        Any numbers can be read where no heading names them, so those must look like results.
        """
        trial = replace(self, options=replace(options, sheet=grid.sheet), ledger=Ledger())
        try:
            self.reader(trial)
        except CommandError as error:
            if ImportRefusal.of(error).problems[0].code == "spectrum":
                self._spectra.append(grid)
                return False
            if not any(len(picker.taken) >= needed for picker in trial._pickers.values()):
                if options.columns:  # flags for another sheet can hide that this is a spectrum
                    self._reads_as_tests(grid, needed, replace(options, columns={}))
                return False
        picker = next(iter(trial._pickers.values()))
        read = [each for each in picker.table.columns if each.index in picker.taken]
        return any(each.role in _RESULTS or _looks_like_lives(each) for each in read)

    def _open(self, grid: Grid, options: Options, reshape: Reshape | None = None) -> ColumnPicker:
        if grid.sheet is not None or len(self._files) > 1:
            self.ledger.note(f"from {grid.name}")
        if grid.hides_rows:
            reason = f"{grid.name} has hidden rows, which were read too"
            self.ledger.warn("hidden_rows", reason, hint="to leave them out, give --skip")
        self._pickers[grid] = picker = ColumnPicker(FoundTable(grid), options, self.ledger)
        shaped = reshape(grid, self.ledger) if reshape else grid
        picker.choose_rows(find_table(shaped, options, self.ledger))
        return picker

    def _named_sheet(self, name: str) -> Grid:
        sheets = self._files[0]
        if sheets[0].sheet is None:
            raise plain_refusal("flag", f"{sheets[0].file} is text and has no sheets: drop --sheet")
        for grid in sheets:
            if squash(grid.sheet or "") == squash(name):
                return grid
        file, found = sheets[0].file, listing([f'"{grid.sheet}"' for grid in sheets], 8)
        raise plain_refusal("which_sheet", f'{file} has no filled sheet "{name}", only {found}')

    def _load(self, path: Path) -> list[Grid]:
        key = path, self.options.separator, self.options.decimal, self.options.encoding
        if key not in self.loaded:
            pairs = not self.template.name.startswith("tolerance")
            self.loaded[key] = load(path, self.options, pairs=pairs)
        grids, entries = self.loaded[key]
        if grids not in self._files:
            self.ledger.extend(entries)
        return grids


def _looks_like_lives(column: Column) -> bool:
    """Whether a column's numbers are mostly large, and scatter more than dimensions do."""
    numbers = sorted(each for each in column.numbers if each > 0)
    return bool(numbers) and numbers[len(numbers) // 2] > 100 and numbers[-1] > 1.3 * numbers[0]


def _best_headed(grids: Sequence[Grid], roles: Sequence[Role]) -> list[Grid]:
    """Judged by their headings, so that a mistake in the right one cannot favour another."""
    if len(grids) == 1:
        return list(grids)
    scores = [(len(named_roles(grid) & set(roles)), min(_number_rows(grid), 2)) for grid in grids]
    best = [grid for grid, score in zip(grids, scores, strict=True) if score == max(scores)]
    return best if max(scores)[1] else best[:1]


def named_roles(grid: Grid) -> set[Role]:
    """The roles of the texts that have numbers under them."""
    rows = grid.rows[:LAST_HEADING_ROW]
    return {
        headings.meaning(cell).role
        for at, row in enumerate(rows)
        for index, cell in enumerate(row.cells)
        if isinstance(cell, str)
        and not is_numberlike(cell)
        and any(is_numberlike(below[index]) for below in rows[at + 1 : at + 4])
    }


def _number_rows(grid: Grid) -> int:
    return sum(row.has_numbers for row in grid.rows[:LAST_HEADING_ROW])
