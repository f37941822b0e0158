"""Calculating a workbook file without Excel."""

from contextlib import suppress
from functools import cached_property

from xlfatigue.books.engine import problems
from xlfatigue.books.engine.solution import Solution
from xlfatigue.books.saving.cell_values import write_values
from xlfatigue.books.saving.chart_caches import refresh_charts
from xlfatigue.books.xlsx.addresses import Area
from xlfatigue.books.xlsx.model import FROZEN_NAME, NotCalculable, Report
from xlfatigue.books.xlsx.package import Package, damage_reported
from xlfatigue.books.xlsx.reader import read_book
from xlfatigue.files import CommandError
from xlfatigue.sheet import collector
from xlfatigue.sheet.cells import Cell, Grid

NOT_CALCULATED = "not calculated"


class Calculation:
    """A calculated workbook. Each report prints as "Sheet!B7: reason"."""

    def __init__(self, content: bytes) -> None:
        self._package = Package(content)
        self._marked: list[Area] = []
        try:
            with collector.paused():
                self.solution = Solution(read_book(self._package))
        except NotCalculable as error:
            raise CommandError(f"the workbook cannot be calculated: {error}") from error
        self.refusals: list[Report] = problems.refusals(self.solution) or self._bad_setting()
        self.failures: list[Report] = problems.failures(self.solution)
        """Formulas that could not be calculated, and keep the values saved in the file."""
        self.notes: list[str] = problems.notes(self.solution)
        """Remarks that are no fault. Those on charts and names come once `content` is made."""
        self.is_frozen = (None, FROZEN_NAME) in self.solution.book.names
        """Whether this is the frozen copy of a template, in which nothing follows the inputs."""
        if self.is_frozen:
            self.notes.append(
                "this is a frozen copy, so its results follow no edit: calculate the original"
            )

    @cached_property
    def content(self) -> bytes:
        """The file, with fresh values in its cells and charts and nothing else changed."""
        with damage_reported():
            self._write(self._package)
            return self._package.to_bytes()

    def mark_failures(self) -> None:
        """Have `content` say "not calculated" where a failure would keep its saved value.

        Call it before `content` is read.
        """
        self._marked = [job.area for job in self.solution.jobs if job.failure]
        for area in self._marked:
            self.solution.changes[area.sheet] |= dict.fromkeys(area.positions(), NOT_CALCULATED)
        self.failures = problems.failures(self.solution, are_marked=True)

    def _write(self, package: Package) -> None:
        write_values(package, self.solution, self._marked)
        for reference in refresh_charts(package, self.solution):
            self.notes.append(f"a chart keeps its old copy of {reference}, which cannot be read")

    @property
    def results(self) -> dict[Area, Grid]:
        """What each formula with an XF_ call shows, or the table whose first cell it shows."""
        jobs = (job for job in self.solution.jobs if job.translation.calls and not job.failure)
        return {job.area: job.cut_table if job.shows_corner else job.shown for job in jobs}

    @property
    def answer(self) -> str:
        """The fresh sentence in the cell named `answer`, which every template has, or ""."""
        return self._sentence("answer")

    def _sentence(self, name: str) -> str:
        if (None, name) in self.solution.book.names:
            with suppress(NotCalculable):
                match self.solution.evaluate(name).result:
                    case [[str(sentence)]]:
                        return sentence
        return ""

    def _bad_setting(self) -> list[Report]:
        """A template refuses a setting in its own formulas, before any function sees it."""
        reason = self._sentence("bad_setting").strip()
        if not reason or reason != self.answer:
            return []
        shown = self.solution.evaluate("answer").precedents(self.solution.layout)
        return [Report(cell, reason) for cell in shown]

    def value(self, reference: str) -> Cell | Grid:
        """A cell ("Results!B7"), a range or a defined name. Several cells come as rows."""
        try:
            grid = self.solution.read(reference)
        except NotCalculable as error:
            raise CommandError(f"cannot read {reference}: {error}") from error
        return grid[0][0] if len(grid) == 1 == len(grid[0]) else grid


def calculate(content: bytes) -> Calculation:
    """Calculate every formula of an .xlsx or .xlsm. Raises `CommandError` for an unusable file."""
    return Calculation(content)
