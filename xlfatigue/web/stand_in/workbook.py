"""Sheets of values and formulas, calculated in the order in which they need each other."""

from collections.abc import Callable, Iterator
from contextlib import suppress

from xlfatigue.books.xlsx.addresses import Area, Position, read_area
from xlfatigue.books.xlsx.references import split_sheet
from xlfatigue.books.xlsx.values import CIRCULAR, UNSUPPORTED, Value, to_engine
from xlfatigue.sheet.cells import CellError
from xlfatigue.web.stand_in.compiler import Code, Scope, compiled
from xlfatigue.web.stand_in.values import Cells, Unsupported, simplest, single

_NO_SUCH_FUNCTION = to_engine(CellError("#NAME?"))


class _Abandoned(Exception):
    """Ends a formula, whose cell then holds the error in `args[0]`."""


class Workbook:
    def __init__(self, config: object = None) -> None:
        self.sheet_names: list[str] = []
        self._values: dict[str, dict[Position, Value]] = {}
        self._waiting: dict[str, dict[Position, tuple[Code, Scope]]] = {}
        """The formulas that are still to be calculated."""
        self._running: set[Area] = set()
        self._ranges: dict[Area, list[list[Value]]] = {}
        self._leaves: dict[tuple[str, str], Value] = {}
        self._functions: dict[str, Callable[..., Value]] = {}

    def add_sheet(self, sheet: str) -> None:
        if sheet not in self._values:
            self.sheet_names.append(sheet)
            self._values[sheet], self._waiting[sheet] = {}, {}

    def set_values_batch(self, sheet: str, top: int, left: int, rows: list[list[Value]]) -> None:
        for row, values in enumerate(rows, top):
            for column, value in enumerate(values, left):
                self._values[sheet][row, column] = _stored(value)

    def set_formula(self, sheet: str, row: int, column: int, formula: str) -> None:
        try:
            home = Area(sheet, row, column, row, column)
            self._waiting[sheet][row, column] = compiled(formula, self, home)
        except (Unsupported, RuntimeError):
            self._values[sheet][row, column] = to_engine(UNSUPPORTED)

    def register_function(self, name: str, function: Callable[..., Value], **_: bool) -> None:
        self._functions[name] = function

    def get_value(self, sheet: str, row: int, column: int) -> Value:
        return self._values[sheet].get((row, column))

    def set_temporal_egress(self, _: str) -> None:
        """Dates are always serial numbers."""

    def cancel(self) -> None:
        """A fault in a registered function ends the calculation as it is raised."""

    def evaluate_all(self) -> None:
        """Each formula after the cells that it names, without recursion, as chains are long."""
        seen: set[Area] = set()
        everything = (s.home for sheet in self._waiting.values() for _, s in list(sheet.values()))
        stack: list[tuple[Area | None, Iterator[Area]]] = [(None, everything)]
        while stack:
            cell, precedents = stack[-1]
            if (first := next(precedents, None)) is None:
                stack.pop()
                if cell:
                    self._read(cell)
            elif first not in seen:
                seen.add(first)
                stack.append((first, self._precedents(first, seen)))

    def _precedents(self, cell: Area, seen: set[Area]) -> Iterator[Area]:
        _, scope = self._waiting[cell.sheet].get((cell.top, cell.left), (None, None))
        for area in (each.area for each in (scope.leaves if scope else ()) if type(each) is Cells):
            if area not in seen:
                if area.size > 1:
                    seen.add(area)
                for at in list(area.among(self._waiting[area.sheet])):
                    yield Area(area.sheet, *at, *at)

    def leaf(self, spelled: str, sheet: str) -> Value:
        """The number, text, error or cells that a formula on this sheet spells so."""
        if (spelled, sheet) not in self._leaves:
            self._leaves[spelled, sheet] = self._leaf(spelled, sheet)
        return self._leaves[spelled, sheet]

    def _leaf(self, spelled: str, sheet: str) -> Value:
        if spelled.startswith('"'):
            return spelled[1:-1].replace('""', '"')
        if spelled.startswith("#"):
            return to_engine(CellError(spelled))
        with suppress(ValueError):
            return float(spelled)
        named, address = split_sheet(spelled)
        return Cells(read_area(named or sheet, address), self._read)

    def call(self, name: str, arguments: list[Value]) -> Value:
        if name not in self._functions:
            # `binding.has_function` asks with no arguments, before any formula is given one.
            raise Unsupported if arguments else _Abandoned(_NO_SUCH_FUNCTION)
        copies = ([row.copy() for row in e] if type(e) is list else e for e in arguments)
        try:
            result = self._functions[name](*copies)
        except Exception as fault:  # so that no formula takes it for an error of its own
            raise RuntimeError(fault) from fault
        if type(result) is list:
            return simplest(result)
        return float(result) if type(result) is int else result

    def _read(self, area: Area) -> Value:
        sheet, top, left, bottom, right = area
        values = self._values[sheet]
        if top == bottom and left == right:
            if (top, left) in self._waiting[sheet]:
                self._calculate(area)
            return values.get((top, left))
        if area not in self._ranges:
            for at in list(area.among(self._waiting[sheet])):
                self._read(Area(sheet, *at, *at))
            columns = range(left, right + 1)
            rows = ([values.get((row, at)) for at in columns] for row in range(top, bottom + 1))
            self._ranges[area] = list(rows)
        return self._ranges[area]

    def _calculate(self, cell: Area) -> None:
        if cell in self._running:
            raise _Abandoned(to_engine(CIRCULAR))
        self._running.add(cell)
        code, scope = self._waiting[cell.sheet][cell.top, cell.left]
        try:
            value = single(code(scope))
        except _Abandoned as error:
            value = error.args[0]
        except (Unsupported, TypeError, RecursionError):  # TypeError: arguments are missing
            value = to_engine(UNSUPPORTED)
        self._running.remove(cell)
        del self._waiting[cell.sheet][cell.top, cell.left]
        self._values[cell.sheet][cell.top, cell.left] = _stored(value)


def _stored(value: Value) -> Value:
    """As in formualizer, a cell drops an error's message."""
    if type(value) is dict:
        return {"type": "Error", "kind": value["kind"]}
    return float(value) if type(value) is int else value
