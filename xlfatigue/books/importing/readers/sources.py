"""The user's files, and which of their sheets holds which table."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from xlfatigue.books.display import printable
from xlfatigue.books.importing import headings
from xlfatigue.books.importing.checks.spectra import LooksLikeSpectrum
from xlfatigue.books.importing.checks.unused_columns import report_unused
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.runouts_apart import join_runouts
from xlfatigue.books.importing.files.delimited import read_text
from xlfatigue.books.importing.files.grid import MAX_BYTES, Grid, is_numberlike, listing
from xlfatigue.books.importing.headings import Role
from xlfatigue.books.importing.options import OF_TESTS, Options
from xlfatigue.books.importing.problems import ImportRefusal, Problem, choice
from xlfatigue.books.importing.report import Report
from xlfatigue.books.importing.tables.column import Column
from xlfatigue.books.importing.tables.heading_rows import LAST_HEADING_ROW
from xlfatigue.books.importing.tables.table import find_table
from xlfatigue.books.templates import Data
from xlfatigue.core.checks import squash
from xlfatigue.files import CommandError

_ZIP, _COMPOUND_FILE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_RESULTS = (Role.CYCLES, Role.STRENGTH, Role.MARK)


@dataclass
class Job:
    """What stays the same however often the files are read, with other flags or sheets.

    `pairs` says that the reader needs two columns or more.
    """

    paths: Sequence[Path]
    reader: Callable[["Sources"], Data]
    pairs: bool
    loaded: dict[tuple[object, ...], list[Grid]] = field(default_factory=dict)

    def cells(self) -> int:
        grids = (grid for file in self.loaded.values() for grid in file)
        return sum(len(row.cells) for grid in grids for row in grid.rows)


class Sources:
    """The options that choose sheets and rows apply to the first table that is opened."""

    def __init__(self, job: Job, options: Options, report: Report) -> None:
        self.options, self.report, self._job = options, report, job
        self._files = [self._load(path) for path in job.paths]
        self._pickers: list[tuple[Grid, ColumnPicker]] = []
        self._spectra: list[Grid] = []

    def unread(self) -> list[Grid]:
        read = [grid for grid, _ in self._pickers]
        return [grid for file in self._files for grid in file if grid not in read]

    def unread_files(self) -> list[Grid]:
        """The tables of the files from which nothing has been read."""
        unread = self.unread()
        return [grid for file in self._files if all(g in unread for g in file) for grid in file]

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
        reshape: Callable[[Grid, Report], Grid] | None = None,
    ) -> ColumnPicker:
        """The sheet that --sheet names, or else the one that holds tests, with columns in `roles`.

        `later` are the flags that name columns of another table.
        """
        if self.options.sheet is not None:
            grid = self._named_sheet(self.options.sheet)
        else:
            grid = self._sheet_of_tests(among or self.unread(), roles)
        return self._open(grid, self.options.without(later), reshape)

    def _sheet_of_tests(self, grids: Sequence[Grid], roles: Sequence[Role]) -> Grid:
        """The best by its headings, unless another reads as tests too. A spectrum is neither."""
        sheets = [grid for grid in grids if grid in self._files[0] and grid.sheet is not None]
        tried = [grid for grid in sheets if len(sheets) > 1 and _number_rows(grid) > 2]
        rivals = [grid for grid in tried if self._reads_as_tests(grid, len(roles), self.options)]
        others = [grid for grid in grids if grid not in self._spectra and _number_rows(grid)]
        best = _best_headed(others if rivals else grids, roles)
        found = [grid for grid in grids if grid in best or grid in rivals]
        if len(found) == 1:
            return found[0]
        if any(grid not in sheets for grid in found):
            raise CommandError(f"the tests could be in {listing(g.name for g in found)}: give one")
        choices = tuple(choice(f'"{grid.sheet}"', sheet=grid.sheet or "") for grid in found)
        reason = f"the data could be on sheet {listing([each.label for each in choices], 8)}"
        advice, question = "put what belongs together on one", "Which sheet holds the tests?"
        raise ImportRefusal(Problem(reason, advice, question, choices, found[0].file))

    def _reads_as_tests(self, grid: Grid, needed: int, options: Options) -> bool:
        """Whether the reader finds its columns there, whatever it then has to say of them.

        Any numbers can be read where no heading names them, so those must look like results.
        """
        trial = Sources(self._job, replace(options, sheet=grid.sheet), Report())
        try:
            self._job.reader(trial)
        except LooksLikeSpectrum:
            self._spectra.append(grid)
            return False
        except CommandError:
            if not any(len(picker.taken) >= needed for _, picker in trial._pickers):
                if options.columns:  # flags for another sheet can hide that this is a spectrum
                    self._reads_as_tests(grid, needed, replace(options, columns={}))
                return False
        picker = trial._pickers[0][1]
        read = [each for each in picker.table.columns if each.index in picker.taken]
        return any(each.role in _RESULTS or _looks_like_lives(each) for each in read)

    def further(self, grids: Sequence[Grid], roles: Sequence[Role]) -> ColumnPicker:
        """The best of these grids, for a template's second or third table."""
        report_unused(self._pickers[-1][1])
        options = replace(self.options, transpose=False, rows=(), skip=(), only=())
        best = _best_headed(grids, roles)
        if len(best) > 1:
            raise CommandError(
                f"the second table could be in {listing(g.name for g in best)}: keep one"
            )
        return self._open(best[0], options.without(OF_TESTS))

    def _open(
        self, grid: Grid, options: Options, reshape: Callable[[Grid, Report], Grid] | None = None
    ) -> ColumnPicker:
        if grid.sheet is not None or len(self._files) > 1:
            self.report.note(f"from {grid.name}")
        if grid.hides_rows:
            self.report.warn(f"{grid.name} has hidden rows, which were read too: see --skip")
        table = find_table(reshape(grid, self.report) if reshape else grid, options, self.report)
        if not (options.runout_values or "runout" in options.columns):
            table = join_runouts(table, self.report)
        picker = ColumnPicker(table, options, self.report)
        self._pickers.append((grid, picker))
        return picker

    def finish(self) -> str:
        """Report what was left unread, and give the names of what was read."""
        report_unused(self._pickers[-1][1])
        for grid in self.unread_files():
            raise CommandError(f"{grid.file} holds no further table that this template takes")
        for grid in self.unread():
            may_be_tests = _number_rows(grid) > 2 and not self.options.sheet
            say = self.report.warn if may_be_tests else self.report.note
            why = ", which looks like a spectrum" if grid in self._spectra else ""
            say(f"not read: {grid.name}{why}")
        return listing([grid.name for grid, _ in self._pickers])

    def _named_sheet(self, name: str) -> Grid:
        sheets = self._files[0]
        if sheets[0].sheet is None:
            raise CommandError(f"{sheets[0].file} is text and has no sheets: leave out --sheet")
        for grid in sheets:
            if squash(grid.sheet or "") == squash(name):
                return grid
        file, found = sheets[0].file, listing([f'"{grid.sheet}"' for grid in sheets], 8)
        raise CommandError(printable(f'{file} has no filled sheet "{name}", only {found}'))

    def _load(self, path: Path) -> list[Grid]:
        key = path, self.options.separator, self.options.decimal, self.options.encoding
        if key not in self._job.loaded:
            self._job.loaded[key] = self._read(path)
        return self._job.loaded[key]

    def _read(self, path: Path) -> list[Grid]:
        name = printable(path.name)
        try:
            with path.open("rb") as file:
                content = file.read(MAX_BYTES + 1)
        except OSError as error:
            raise CommandError(f"cannot read {path}: {error.strerror or error}") from error
        if len(content) > MAX_BYTES:
            raise CommandError(f"{name} is over {MAX_BYTES / 1e6:g} MB: keep only the test results")
        if content.startswith((_ZIP, _COMPOUND_FILE)):
            from xlfatigue.books.importing.files.spreadsheet import read_sheets

            return read_sheets(name, content, self.options, self.report)
        return [read_text(name, content, self.options, self.report, pairs=self._job.pairs)]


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
    return sum(any(map(is_numberlike, row.cells)) for row in grid.rows[:LAST_HEADING_ROW])
