"""Runs a built add-in's VBA in pyOpenVBA's model of Excel, with `call_udf` behind it.

The model is extended to call XF_ functions from cells and to keep a workbook's links. The module
Native is replaced by `Windows`. Events are not delivered, so `Excel` calls their handlers.
"""

import contextlib
import datetime as dt
import re
from types import SimpleNamespace
from unittest import mock

from pyopenvba import ExcelFile
from pyopenvba._a1 import Area
from pyopenvba.apps.excel import Application, ExcelApplication, Range, Workbook, Worksheet
from pyopenvba.apps.excel._engine_book import scalar
from pyopenvba.formula._calc import evaluator, nodes
from pyopenvba.formula._calc import values as engine
from pyopenvba.interpreter import _values as vba
from pyopenvba.interpreter._objects import MemberSpec, VBAObject, member, method

from tests.support import com_server
from xlfatigue.sheet.cells import ERROR_NUMBERS, CellError
from xlfatigue.sheet.registry import FUNCTIONS

_CODES = {number: code for code, number in ERROR_NUMBERS.items()}
_NOT_MODELLED = re.compile(r"WithEvents |Attribute XF_.*")
_NATIVE = """
Public Const DLL_NAME As String = "{dll}"
Public Type DllReply
    Content As Variant
End Type
Public Windows As Object
Function StrPtr(text): StrPtr = text: End Function
Function LoadLibraryExW(path, reserved, flags): LoadLibraryExW = Windows.Load(path): End Function
Function GetCurrentDirectoryW(capacity, buffer): Windows.Mark buffer: End Function
Function SetCurrentDirectoryW(path): SetCurrentDirectoryW = Windows.Enter(path): End Function
Function GetCurrentThreadId(): GetCurrentThreadId = 1: End Function
Function GetWindowThreadProcessId(handle, process)
    GetWindowThreadProcessId = Windows.Thread(handle)
End Function
Function IsWindowVisible(handle): IsWindowVisible = Windows.Visible(handle): End Function
Function GetClassNameA(handle, buffer, capacity)
    buffer = Windows.ClassOf(handle) & buffer
    GetClassNameA = Len(Windows.ClassOf(handle))
End Function
Function FindWindowExA(owner, after, kind, title)
    FindWindowExA = Windows.NextWindow(owner, after)
End Function
Function XLPyDLLActivateAuto(reply As DllReply, commandLine, mode)
    failure = Windows.Activate(commandLine, mode)
    If failure = "" Then Set reply.Content = Windows.Server() Else reply.Content = failure
    XLPyDLLActivateAuto = Len(failure)
End Function
"""


class Windows(VBAObject):
    """The calls into Windows and the xlwings DLL, and the COM server that the DLL returns."""

    def __init__(self):
        self.directory = self.first_directory = r"C:\Mail\Attachments"
        self.missing = set()
        self.start_failure = ""
        self.running = False
        self._windows = {}
        self.loaded, self.starts, self.calls = [], [], []
        self._buffer = None

    @method
    def Load(self, path):
        self.loaded.append(path)
        return float(path not in self.missing)

    @method
    def Mark(self, buffer):
        self._buffer = buffer

    @method
    def Enter(self, path):
        if path not in self.missing:
            self.directory = self.first_directory if path == self._buffer else path
        return float(path not in self.missing)

    def show(self, kind, controls=(), *, owner=0, thread=1, visible=True):
        """Add a window, with a child of each class in `controls`. Gives its handle."""
        handle = len(self._windows) + 1
        self._windows[handle] = SimpleNamespace(
            kind=kind, owner=owner, thread=thread, visible=visible
        )
        for control in controls:
            self.show(control, owner=handle)
        return handle

    @method
    def ClassOf(self, handle):
        return self._windows[handle].kind

    @method
    def Thread(self, handle):
        return float(self._windows[handle].thread)

    @method
    def Visible(self, handle):
        return float(self._windows[handle].visible)

    @method
    def NextWindow(self, owner, after):
        handles = (at for at, each in self._windows.items() if each.owner == owner)
        return float(next((at for at in handles if at > after), 0))

    @method
    def Activate(self, command, mode):
        if mode == 0 or self.running:
            return ""
        self.starts.append((self.directory, command))
        self.running = not self.start_failure
        return self.start_failure

    @method
    def Server(self):
        return self if self.running else vba.NOTHING

    @method
    def CallUDF(self, module, name, arguments):
        self.calls.append((name, _to_com(arguments)))
        return to_vba(com_server.call_udf(name, *_to_com(arguments), module=module))


class Excel:
    """One Excel with the add-in loaded and a workbook open. Use it in a `with` block."""

    def __init__(self, addin):
        self.windows = Windows()
        self.model = ExcelApplication()
        self.application = self.model.application
        self.addin = self.application._this_workbook = self.model.add_workbook()
        self.addin.path, self.addin.name = str(addin.parent), addin.name
        self.caller = vba.VBAErrorValue(2023)
        self.links, self.followed = [], []
        self.cancel_key = 1
        with ExcelFile(addin) as file:
            modules = file.vba_modules()
        modules["Native"] = _NATIVE.format(dll=re.search(r'Lib "(.*?)"', modules["Native"])[1])
        del modules["Sheet2"]
        for name, source in modules.items():
            kind = "document" if name == "ThisWorkbook" else "standard"
            source = _NOT_MODELLED.sub("", source).replace("LongPtr", "LongLong")
            self.model.add_module(source, name=name, kind=kind)
        self.model.interpreter.initialise()
        self.model.interpreter.module("Native").variables["windows"].set(self.windows)
        self.book = self.model.add_workbook()

    def __enter__(self):
        self._undo = contextlib.ExitStack()
        built_in = evaluator.Context._call

        def call(context, node):
            if node.function in FUNCTIONS:
                return self._call_from_cell(context, node)
            return built_in(context, node)

        self._undo.enter_context(mock.patch.object(evaluator.Context, "_call", call))
        # The model clips ranges by itself, which Excel does not and the add-in has to.
        self._undo.enter_context(mock.patch.object(Range, "bounded", lambda cells: cells.first))
        self.add_member(Application, "Caller", lambda _: self.caller)
        self.add_member(
            Application,
            "EnableCancelKey",
            lambda _: self.cancel_key,
            lambda _, key: setattr(self, "cancel_key", key),
        )
        self.add_member(Worksheet, "EnableCalculation", lambda _: True, _enable_calculation)
        self.add_member(Workbook, "IsAddin", lambda book: book is self.addin)
        self.add_member(Workbook, "LinkSources", self.link_sources)
        self.add_member(Workbook, "ChangeLink", self._change_link)
        self.add_member(Workbook, "FollowHyperlink", lambda _, path: self.followed.append(path))
        return self

    def __exit__(self, *_):
        self._undo.close()

    def add_member(self, owner, name, function, setter=None):
        if setter:
            setter._vba_only_value = True
        spec = MemberSpec(name, "method", function, setter, varargs=True)
        self._undo.enter_context(mock.patch.dict(owner._vba_members, {name.lower(): spec}))

    def link_sources(self, *_):
        return to_vba(self.links or None)

    def _change_link(self, book, old, new, kind):
        if any(sheet.vba_get("ProtectContents") for sheet in book.sheets_):
            fail(1004)
        self.links[self.links.index(old)] = new
        prefix = "'" + old.replace("'", "''") + "'!"
        for sheet in book.sheets_:
            for cell in sheet.cells_.values():
                if cell.formula:
                    cell.formula = cell.formula.replace(prefix, "")
        book.calculator.rebuild()

    def _call_from_cell(self, context, node):
        arguments = [
            vba.MISSING if isinstance(each, nodes.Missing) else self._argument(context, each)
            for each in node.args
        ]
        sheet = self.book.sheet_named(context.sheet)
        block = sheet.array_formulas.get((context.row, context.column))
        outer = self.caller
        self.caller = Range(sheet, [block or Area(*(context.row, context.column) * 2)])
        try:
            result = self.model.interpreter.run(node.function, arguments)
        finally:
            self.caller = outer
        if isinstance(result, vba.VBAArray):
            return engine.Array([list(map(scalar, row)) for row in _rows(result)])
        return scalar(result)

    def _argument(self, context, node):
        as_array, context.array = context.array, True
        value = context.evaluate(node)
        context.array = as_array
        if isinstance(value, engine.Reference):
            for area in value.areas:
                list(context.book.cells(area))  # Excel calculates a cell's precedents first
            areas = [Area(each.top, each.left, each.bottom, each.right) for each in value.areas]
            return Range(self.book.sheet_named(value.areas[0].sheet), areas)
        if isinstance(value, engine.Array):  # a single row has only one dimension
            return to_vba(value.rows[0] if len(value.rows) == 1 else value.rows)
        return to_vba(value)

    def open(self, path=None):
        """Open a file, or the present workbook again, with the events that Excel raises."""
        if path:
            self.book = self.model.open_workbook(path)
        self.event("ExcelEvents_WorkbookOpen", self.book)
        self.event("ExcelEvents_WorkbookActivate", self.book)

    def calculate_all(self):
        for sheet in self.book.sheets_:
            for cell in sheet.cells_.values():
                cell.stale = bool(cell.formula)
        self.book.calculator.calculate_all()

    def event(self, handler, *arguments):
        self.model.run(f"ThisWorkbook.{handler}", *arguments)

    def range(self, address):
        sheet, _, cells = address.rpartition("!")
        owner = self.book.sheet_named(sheet) if sheet else self.book.sheets_[0]
        return owner.vba_get("Range", [cells])

    def set(self, address, value, member=None):
        member = member or ("Formula2" if isinstance(value, str) else "Formula")
        self.range(address).vba_set(member, to_vba(value))

    def get(self, address, member="Value2"):
        """A value or a list of rows, with errors as `CellError`s."""
        value = self.range(address).vba_get(member)
        if isinstance(value, vba.VBAArray):
            return [list(map(_to_cell, row)) for row in _rows(value)]
        return _to_cell(value)

    def result(self, formula, address="Z1"):
        self.set(address, formula)
        return self.get(address)


class Button(VBAObject):
    """What the ribbon hands to a button's macro."""

    def __init__(self, tag=""):
        self._tag = tag

    @member
    def Tag(self):
        return self._tag


def fail(number):
    """Raise one of VBA's run-time errors."""
    raise vba.error(number)


def _enable_calculation(sheet, enabled):
    for cell in sheet.cells_.values():
        cell.stale = bool(cell.formula)


def _rows(array):
    rows, columns = (range(low, high + 1) for low, high in array.bounds)
    return [[array.get([row, column]) for column in columns] for row in rows]


def _to_cell(value):
    if isinstance(value, vba.VBAErrorValue):
        return CellError(_CODES[value.number])
    return None if value is vba.EMPTY else value


def to_vba(value):
    if isinstance(value, list) and isinstance(value[0], list):
        bounds = [(0, len(value) - 1), (0, len(value[0]) - 1)]
        items = [to_vba(item) for column in zip(*value, strict=True) for item in column]
        return vba.VBAArray(bounds, items=items)
    if isinstance(value, list):
        return vba.VBAArray([(0, len(value) - 1)], items=list(map(to_vba, value)))
    if isinstance(value, engine.CellError):
        return vba.VBAErrorValue(ERROR_NUMBERS[value.code])
    if isinstance(value, dt.date):
        return vba.VBADate.from_datetime(value)
    return vba.EMPTY if value is None or value is engine.EMPTY else value


def _to_com(value):
    """A VBA value as pywin32 hands it to Python."""
    assert not isinstance(value, VBAObject), "only plain values may be passed"
    if isinstance(value, vba.VBAArray):
        if value.dimensions == 1:
            return tuple(map(_to_com, value.items))
        return tuple(tuple(map(_to_com, row)) for row in _rows(value))
    if isinstance(value, vba.VBAErrorValue):
        return com_server.com_error(value.number)
    if isinstance(value, vba.VBADate):
        return value.to_datetime().replace(tzinfo=dt.UTC)
    return {vba.MISSING: com_server.MISSING, vba.EMPTY: None}.get(value, value)
