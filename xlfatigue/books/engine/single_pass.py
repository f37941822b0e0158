"""One pass of the engine over a workbook: its calls back to Python, and the results they keep.

The engine drops an error's message when it stores the error in a cell. So every formula hands
its result to `_KEEP`, which remembers the reasons by cell, and `_XF` puts them back on the
errors among a function's arguments.
"""

import datetime as dt
import hashlib
import itertools
import pickle
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import partial

from xlfatigue.books.engine import dynamic_ranges
from xlfatigue.books.engine.binding import Engine, check_memory
from xlfatigue.books.engine.shared_formula import Translation, spell_area
from xlfatigue.books.xlsx.addresses import Area, Position
from xlfatigue.books.xlsx.model import Book, Formula, Kind, NotCalculable
from xlfatigue.books.xlsx.references import Layout, Reference
from xlfatigue.books.xlsx.values import (
    CIRCULAR,
    PADDING,
    UNSUPPORTED,
    Value,
    from_engine,
    grid_from_engine,
    grid_to_engine,
    stretch,
    to_engine,
)
from xlfatigue.sheet.cells import Cell, CellError, Grid

_ASIDE = Area("*", 1, 1, 1, 1)
"""A cell on a sheet that no workbook can have."""
_SOME_DATE = dt.datetime(2000, 1, 1)
"""Every function refuses a date, whichever it is."""

Memo = dict[bytes, Cell | Grid]


@dataclass(eq=False, slots=True)
class Job:
    """A formula, and what the latest pass made of it."""

    formula: Formula
    translation: Translation
    area: Area
    """The cells that it fills now."""
    blocked: str = ""
    """Why it cannot spill, if so."""
    failure: str = ""
    """Why it is not calculated, if so."""
    objections: list[str] = field(default_factory=list)
    """Why a part of it could not be calculated, even if IFERROR then gave a result."""
    cause: Area | None = None
    """The cell where that failure began."""
    result: Grid = field(default_factory=list)
    """What the formula gave, at its own size."""
    shown: Grid = field(default_factory=list)
    """The result as it fills the cells."""
    cut_table: Grid = field(default_factory=list)
    """An XF_ call's table, of which the formula kept only the first cell."""
    refusals: tuple[CellError, ...] = ()
    """The refusals of its own XF_ calls."""
    unhandled: tuple[CellError, ...] = ()
    visited: tuple[Area, ...] = ()
    """The cells that INDIRECT and the like led it to."""

    @property
    def shows_corner(self) -> bool:
        return [row[:1] for row in self.cut_table[:1]] == self.shown

    def precedents(self, layout: Layout) -> list[Area]:
        return [*self.translation.precedents(self.area, layout), *self.visited]


class Session:
    def __init__(self, book: Book, jobs: list[Job], layout: Layout, memo: Memo) -> None:
        """Load the workbook. A job that has failed stands as the values saved for it."""
        check_memory(sum(job.area.size for job in jobs))
        self._book, self._layout, self._memo = book, layout, memo
        self._jobs: list[Job] = []
        self._reasons: dict[str, dict[Position, CellError]] = defaultdict(dict)
        self._engine = Engine(book.from_1904)
        self._engine.register("_XF", self._call)
        self._engine.register("_BEGIN", self._begin)
        self._engine.register("_KEEP", self._keep)
        self._engine.register("_MEMBER", self._member)
        self._engine.register("_ADDRESS", self._address)
        for name in dynamic_ranges.HELPERS:
            self._engine.register(name, partial(self._move, name))
        live = [job for job in jobs if not job.failure]
        constants = {sheet.name: dict(sheet.values) for sheet in book.sheets.values()}
        for job in live:
            for at in job.formula.area.positions():
                constants[job.area.sheet].pop(at, None)
        for name, values in constants.items():
            self._engine.add_sheet(name, {at: to_engine(each) for at, each in values.items()})
        self._sheet_names = self._engine.sheets
        self._calculate(live)

    def evaluate(self, job: Job) -> None:
        """Calculate a formula that is in no cell, without disturbing those that are."""
        number = len(self._jobs)
        self._jobs.append(job)
        self._engine.add_sheet(_ASIDE.sheet, {})
        text = job.translation.text(number, job.area, self._layout)
        job.area = _ASIDE
        self._engine.set_formula(_ASIDE, f"_KEEP(_BEGIN({number}),{text})")
        self._engine.calculate()
        self._collect(number, job)

    def _calculate(self, jobs: list[Job]) -> None:
        for job in jobs:
            job.result, job.shown, job.cut_table = [], [], []
            job.refusals, job.unhandled, job.visited = (), (), ()
            try:
                self._enter(job)
            except NotCalculable as error:
                job.failure = str(error)
        self._engine.calculate()
        for number, job in enumerate(jobs):
            if not job.failure:
                self._collect(number, job)

    def _enter(self, job: Job) -> None:
        number, area = len(self._jobs), job.area
        self._jobs.append(job)
        text = job.translation.text(number, area, self._layout)
        if job.translation.calls and text.startswith("IF("):
            text = f"LET(_whole,{text},_whole)"  # as an argument, IF is calculated twice
        self._engine.set_formula(area, f"_KEEP(_BEGIN({number}),{text})")
        if area.size > 1:
            # The engine's own spills are limited in size, and it orders their readers wrongly.
            member = f"_MEMBER({number},{area.cell().fixed_address},ROW(),COLUMN())"
            for row, column in itertools.islice(area.positions(), 1, None):
                self._engine.set_formula(Area(area.sheet, row, column, row, column), member)

    def _collect(self, number: int, job: Job) -> None:
        """Some errors end a formula at once, before `_KEEP` sees them."""
        value = self._engine.value(job.area)
        if not job.result or (type(value) is dict and not isinstance(job.shown[0][0], CellError)):
            self._keep(number, value)
            error = job.result[0][0]
            if isinstance(error, CellError) and not job.refusals and job.translation.calls:
                reason = error.reason or f"a value in this formula is the error {error.code}"
                job.result[0][0] = error = CellError(error.code, reason)
                job.refusals = (error,)
        errors = {cell.code for row in job.result for cell in row if type(cell) is CellError}
        if CIRCULAR.code in errors or from_engine(value) == CIRCULAR:
            job.failure = "it is part of a circular reference, or depends on one"
        elif job.objections or UNSUPPORTED.code in errors:
            job.failure = next(iter(job.objections), "the engine cannot calculate this formula")

    def _begin(self, number: float) -> float:
        """Whatever gives up from now on does so in this formula."""
        self._jobs[int(number)].objections = self._engine.objections = []
        return number

    def _keep(self, number: float, value: Value) -> Value:
        job = self._jobs[int(number)]
        is_simple = job.formula.kind is Kind.PLAIN and not (job.result or job.refusals)
        if is_simple and type(value) in (float, str):
            job.result = job.shown = [[from_engine(value)]]
            return value
        grid = grid_from_engine(value)
        blamed: dict[CellError, CellError] = {}
        for row in grid:
            for at, cell in enumerate(row):
                if cell is None:
                    row[at] = 0.0
                elif type(cell) is CellError and not cell.reason:
                    row[at] = blamed.get(cell) or blamed.setdefault(cell, self._blame(job, cell))
        job.result = grid
        blocked: Grid = [[CellError("#SPILL!", job.blocked)]] if job.blocked else []
        shown = job.shown = blocked or stretch(grid, job.area.height, job.area.width, PADDING)
        reasons = self._reasons[job.area.sheet]
        cells = (cell for row in shown for cell in row)
        for position, cell in zip(job.area.positions(), cells, strict=True):
            if type(cell) is CellError and cell.reason:
                reasons[position] = cell
            elif reasons:
                reasons.pop(position, None)
        return to_engine(shown[0][0])

    def _blame(self, job: Job, error: CellError) -> CellError:
        """An error that lost its reason, with the reason of the refusal that it came from."""
        causes = [each for each in job.unhandled[::-1] if each.code == error.code]
        if not causes and any(self._reasons.values()):
            causes = list(self._causes(job, error))
        return CellError(error.code, causes[0].reason) if causes else error

    def _causes(self, job: Job, error: CellError) -> Iterator[CellError]:
        # A lookup in a table that was refused finds nothing, and gives an error of its own.
        from_lookup = error.code in ("#N/A", "#REF!")
        for area in job.precedents(self._layout):
            reasons = self._reasons[area.sheet]
            for at in area.among(reasons):
                if from_lookup or reasons[at].code == error.code:
                    yield reasons[at]
                    return

    def _member(self, number: float, first: Value, row: float, column: float) -> Value:
        """One of an array's other cells. `first` makes the engine calculate the formula before."""
        job = self._jobs[int(number)]
        if not job.shown or (type(first) is dict and not isinstance(job.shown[0][0], CellError)):
            self._keep(number, first)
        return to_engine(job.shown[int(row) - job.area.top][int(column) - job.area.left])

    def _call(self, number: float, which: float, *given: Value) -> Value:
        job = self._jobs[int(number)]
        call = job.translation.calls[int(which)]
        arguments = [
            self._argument(job, value, self._locate(job, source, given))
            for value, source in zip(given, call.sources, strict=False)
        ]
        key = hashlib.sha256(pickle.dumps((call.function.name, arguments))).digest()
        if key not in self._memo:
            self._memo[key] = call.function(*arguments)
        result = self._memo[key]
        grid = result if isinstance(result, list) else [[result]]
        if which in job.translation.cut_calls and grid != [grid[0][:1]]:
            job.cut_table = grid
        refusals = tuple({cell: 0 for row in grid for cell in row if type(cell) is CellError})
        job.refusals += refusals
        if not call.handled:
            job.unhandled += refusals
            if refusals:  # in case the error ends the formula before `_KEEP`
                self._reasons[job.area.sheet][job.area.top, job.area.left] = refusals[0]
        return grid_to_engine(grid)

    def _locate(self, job: Job, source: Reference | int | None, given: Value) -> Area | None:
        """The first cell of an argument that is a range."""
        if isinstance(source, Reference):
            return source.area(job.area.top, job.area.left, self._layout)
        return (
            dynamic_ranges.located(given[source]) if source is not None and given[source] else None
        )

    def _argument(self, job: Job, value: Value, start: Area | None) -> Cell | Grid:
        """What Excel would send: dates as dates, and here also errors with their reasons."""
        grid = grid_from_engine(value)
        if start is None:
            if type(error := grid[0][0]) is CellError and not error.reason:
                own = [each for each in job.refusals if each.code == error.code]
                grid[0][0] = own[-1] if own else self._blame(job, error)
        else:
            area = start.resized(len(grid), len(grid[0]))
            for row, column in area.among(self._book.sheet(area.sheet).dates):
                if type(grid[row - area.top][column - area.left]) is float:
                    grid[row - area.top][column - area.left] = _SOME_DATE
            reasons = self._reasons[area.sheet]
            for row, column in area.among(reasons):
                if type(grid[row - area.top][column - area.left]) is CellError:
                    grid[row - area.top][column - area.left] = reasons[row, column]
        return grid if type(value) is list else grid[0][0]

    def _address(self, *place: Value) -> Value:
        """The address of a range, from its sheet's number, its first cell and its size."""
        if error := next((each for each in place if type(each) is dict), None):
            return error
        sheet, row, column, height, width = map(int, place)
        first = Area(self._sheet_names[sheet - 1], row, column, row, column)
        return spell_area(first.resized(height, width))

    def _move(self, helper: str, number: float, *given: Value) -> Value:
        job = self._jobs[int(number)]
        if error := next((each for each in given if type(each) is dict), None):
            return error
        area = dynamic_ranges.follow(helper, given, self._book, self._layout, job.area.cell())
        if area is None:
            return to_engine(CellError("#REF!"))
        if area not in job.visited:
            job.visited += (area,)
        return spell_area(area)
