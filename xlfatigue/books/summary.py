"""What a reader wants from a calculated workbook: its answer, cautions and named results."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import count, takewhile
from operator import itemgetter

from xlfatigue.books.calculate import Calculation
from xlfatigue.books.engine.translator import translate
from xlfatigue.books.xlsx.addresses import Area, quote_sheet
from xlfatigue.books.xlsx.model import TEMPLATE_NAMES, Formula, Kind, NotCalculable
from xlfatigue.sheet.cells import Grid

_WORKING_NAME = re.compile(r"_xl.*|answer|.*_step_\d+")
_ROUNDED = re.compile("_(down|up)$")
_REMARK = "_remark"
_NOT_ASKED: Grid = [["–"]]
_SETTINGS_HEADING = "Settings"
_RELEASED_KEYS = {"k_factor": "k"}
"""Results that scripts know by a name that Excel reserves in some languages."""


@dataclass(frozen=True)
class Named:
    """A result, unrounded. A template also has it `rounded`, with `words` on each side."""

    grid: Grid
    area: Area | None = None
    rounded: Grid | None = None
    words: tuple[str, ...] = ()


class Summary:
    """A template is read from its Result sheet. Of any other workbook, the results are the names
    that stand for formulas. Nothing here is stale: what was not calculated is left out.
    """

    def __init__(self, calculation: Calculation) -> None:
        self.calculation = calculation
        self._solution = solution = calculation.solution
        self._areas = dict(self._names())
        is_template = self._areas.keys() >= TEMPLATE_NAMES
        self._front = self._areas["answer"] if is_template else None
        self._jobs = {
            (job.area.sheet, *at): job for job in solution.jobs for at in job.area.positions()
        }

        self.answer = calculation.answer
        self.findings: list[str] = []
        self.cautions: list[str] = []
        if self._front and (provenance := self._areas.get("provenance")):
            self.source = self._text(provenance)
            self.findings, self.cautions = self._numbered("finding"), self._numbered("caution")
            self.findings += self._left_out()
        else:  # the workbooks of releases without a one-page report, and other people's
            self.source = self._text(self._front.cell(-1)) if self._front else ""
            for cell, text in self._headlines():
                (self.findings if self._is_finding(cell) else self.cautions).append(text)
        self.results = dict(self._template_results() if self._front else self._results())

    @property
    def unnamed(self) -> dict[Area, Grid]:
        """The XF_ results that no name covers. In a template they are only workings."""
        named = {each.area for each in self.results.values()} | {self._areas.get("answer")}
        results = {} if self._front else self.calculation.results
        return {area: grid for area, grid in results.items() if area not in named}

    def _names(self) -> Iterator[tuple[str, Area | None]]:
        """Each name with its cells, or None if it is a formula that reads cells or calls ours."""
        book = self._solution.book
        for scope, name in book.names:
            sheet = book.sheets.get(scope or next(iter(book.sheets)))
            if sheet is None:
                continue
            home = Area(sheet.name, 1, 1, 1, 1)
            with suppress(NotCalculable):
                translation = translate(book, Formula(name, home, Kind.SPILL))
                moves = any(reference.moves for reference, _ in translation.gaps)
                if (translation.reads or translation.calls) and not moves:
                    area = translation.sole_area(home, self._solution.layout)
                    yield f"{sheet.name}!{name}" if scope else name, area

    def _numbered(self, stem: str) -> list[str]:
        """The texts of the names STEM_1, STEM_2 and so on that say anything."""
        cells = takewhile(bool, (self._areas.get(f"{stem}_{at}") for at in count(1)))
        return [text for cell in cells if cell and (text := self._text(cell))]

    def _left_out(self) -> list[str]:
        cell = self._areas.get("tests_left_out")
        listed = self._text(cell) if cell else ""
        return [f"Left out: {' '.join(listed.splitlines())}"] if listed else []

    def _headlines(self) -> Iterator[tuple[Area, str]]:
        """The cell and the text of each line between a template's answer and its settings."""
        if not self._front:
            return
        saved = self._solution.book.sheet(self._front.sheet).values
        for cell in map(self._front.cell, count(1)):
            text = self._text(cell)
            if text == _SETTINGS_HEADING or not (self._formula(cell) or cell[1:3] in saved):
                return
            if text:
                yield cell, text

    def _is_finding(self, cell: Area) -> bool:
        """Where findings have no names, they alone are withheld when the data overflows."""
        names = (name for name, area in self._areas.items() if area == cell)
        return next(names, "").startswith("finding_") or "IF(overflow=" in self._formula(cell)

    def _template_results(self) -> Iterator[tuple[str, Named]]:
        """A result is a name with a remark, which stands to the right of the value shown."""
        assert self._front
        remarks = {name: self._areas.get(name + _REMARK) for name in self._areas}
        shown = {name: remark.cell(0, -1) for name, remark in remarks.items() if remark}
        for name, cell in sorted((shown or self._shown_workings()).items(), key=itemgetter(1)):
            area, remark = self._areas[name], remarks[name]
            grid = self._fresh(area) if area else []
            if grid not in ([], _NOT_ASKED):
                label = self._text(cell.cell(0, self._front.left - cell.left))
                words = (label, self._text(remark) if remark else "")
                rounded = self._fresh(cell)
                is_number = bool(rounded) and isinstance(rounded[0][0], float)
                key = _RELEASED_KEYS.get(name, name)
                yield key, Named(grid, area, rounded if is_number else None, words)

    def _shown_workings(self) -> dict[str, Area]:
        """For a template with no remarks: the workings that its first sheet shows as they are."""
        assert self._front
        found: dict[str, Area] = {}
        for job in self._solution.jobs:
            if (
                job.area.sheet in (self._front.sheet, "Details")
                and job.shown
                and type(job.shown[0][0]) is float
            ):
                for name in re.findall(r"\w+", job.formula.text.lower()):
                    area = None if _WORKING_NAME.fullmatch(name) else self._areas.get(name)
                    if area and self._fresh(area) == job.shown:
                        unrounded = _ROUNDED.sub("", name)
                        found.setdefault(unrounded if unrounded in self._areas else name, job.area)
        return found

    def _results(self) -> Iterator[tuple[str, Named]]:
        for key, area in self._areas.items():
            sheet, _, name = key.rpartition("!")
            if _WORKING_NAME.fullmatch(name) and (name != "answer" or self.answer):
                continue
            if area is None:
                with suppress(NotCalculable):
                    job = self._solution.evaluate(name, sheet or None)
                    if job.translation.calls or len(job.result) == 1 == len(job.result[0]):
                        yield key, Named(job.result)
            elif self._formula(area) and (grid := self._fresh(area)):
                yield key, Named(grid, area)

    def _formula(self, area: Area) -> str:
        """That of the first cell, or "" if it holds a constant."""
        job = self._jobs.get(area[:3])
        return job.formula.text if job else ""

    def _fresh(self, area: Area) -> Grid:
        """The values, or nothing if any of them was not calculated."""
        jobs = (self._jobs.get((area.sheet, *at)) for at in area.positions())
        if area.top < 1 or any(job and job.failure for job in jobs):
            return []
        return self._solution.read(f"{quote_sheet(area.sheet)}!{area.address}")

    def _text(self, cell: Area) -> str:
        match self._fresh(cell):
            case [[str(text)]]:
                return text.strip()
        return ""
