"""The sheets of an .xlsx, .xls or .ods file, as grids of cells."""

import datetime as dt
import io
import re
from collections import defaultdict
from collections.abc import Iterator

from xlfatigue.books.importing.files.grid import (
    COMPOUND_FILE,
    MAX_CELLS,
    Grid,
    Row,
    check_size,
    gather,
)
from xlfatigue.books.importing.ledger import Ledger
from xlfatigue.books.importing.options import Options
from xlfatigue.books.xlsx.addresses import Area, Position, column_letters
from xlfatigue.books.xlsx.model import Book, Formula, Sheet
from xlfatigue.books.xlsx.package import Package
from xlfatigue.books.xlsx.reader import read_book
from xlfatigue.core.checks import squash
from xlfatigue.files import CommandError
from xlfatigue.sheet.cells import Cell, CellError, describe, to_cell

_OPEN_DOCUMENT = b"opendocument.spreadsheet"
_STATISTICS = r"(?:SUM|AVERAGE|GEOMEAN|MEDIAN|STDEV|VAR|MIN|MAX|COUNT|SUBTOTAL|AGGREGATE)[\w.]*\("
_NOT_CALCULATED = CellError(
    "#N/A", "a formula with no saved value: open and save the file in Excel"
)


def read_sheets(name: str, content: bytes, options: Options, ledger: Ledger) -> list[Grid]:
    """The visible sheets that hold anything, and a hidden one if the options name it."""
    try:
        is_other = content.startswith(COMPOUND_FILE) or _OPEN_DOCUMENT in content[:200]
        sheets, hidden = _other_sheets(content) if is_other else _xlsx_sheets(content, ledger)
    except CommandError as error:
        raise CommandError(f"{name}: {error}") from error
    grids, oversized = [], {}
    for sheet in sheets:
        called = f"sheet {describe(sheet.name)}"
        if sheet.name in hidden and squash(sheet.name) != squash(options.sheet or ""):
            ledger.pass_over(name, "hidden", {called: ""}, f"not read: the hidden {called}")
        else:
            try:
                grids.append(_grid(name, sheet))
            except CommandError as error:  # the rig's raw signal need not keep out its results
                oversized[called] = str(error)
    if not (grids := [grid for grid in grids if grid.rows]):
        raise CommandError([*oversized.values(), f"{name}: it is empty: export the tests again"][0])
    ledger.pass_over(name, "too large", dict.fromkeys(oversized, ""))
    for reason in oversized.values():
        ledger.warn("unread_sheet", f"not read, since {reason}")
    return grids


def _xlsx_sheets(content: bytes, ledger: Ledger) -> tuple[list[Sheet], set[str]]:
    """The sheets, and the names of those that are hidden."""
    package = Package(content)
    if sum(part.count(b"<v>") for part in package.parts.values()) > MAX_CELLS:
        raise CommandError(f"it has more than {MAX_CELLS:,} cells: keep only the test results")
    book = read_book(package)
    if not all(map(_has_results, book.sheets.values())):
        book = _calculated(content)
        ledger.note("the workbook's formulas had no saved values, and were calculated")
    tabs = package.xml(package.workbook).iterfind("{*}sheets/{*}sheet")
    hidden = {tab.get("name") for tab in tabs if tab.get("state", "visible") != "visible"}
    return [sheet for sheet in book.sheets.values() if not sheet.link], hidden


def _other_sheets(content: bytes) -> tuple[list[Sheet], set[str]]:
    """The same of an .xls or .ods file, which shows neither its formulas nor its hidden rows."""
    try:
        import python_calamine as calamine
    except ImportError:
        raise CommandError("an .xls or .ods file cannot be read here: save it as .xlsx") from None
    sheets = []
    try:
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        for tab in map(book.get_sheet_by_name, book.sheet_names):
            sheets.append(sheet := Sheet(tab.name))
            check_size(f"sheet {describe(tab.name)}", *(tab.end or (0, 0)))
            for row, cells in enumerate(tab.to_python(skip_empty_area=False), 1):
                sheet.values |= {(row, at): to_cell(c) for at, c in enumerate(cells, 1) if c != ""}
            for first, last in tab.merged_cell_ranges or ():
                sheet.merged.append(Area(tab.name, *(at + 1 for at in (*first, *last))))
    except calamine.CalamineError as error:
        raise CommandError("it is encrypted, damaged or no workbook: save it as .xlsx") from error
    shown = calamine.SheetVisibleEnum.Visible
    return sheets, {each.name for each in book.sheets_metadata if each.visible != shown}


def _has_results(sheet: Sheet) -> bool:
    """Programs that do not calculate save nothing for each formula, or 0 for them all."""
    saved = [sheet.values.get(_corner(formula)) for formula in sheet.formulas]
    return not saved or (None not in saved and any(value != 0 for value in saved))


def _corner(formula: Formula) -> Position:
    return formula.area.top, formula.area.left


def _calculated(content: bytes) -> Book:
    from xlfatigue.books.calculate import calculate

    calculation = calculate(content)
    book = read_book(Package(calculation.content))
    for failure in calculation.failures:
        values = book.sheet(failure.area.sheet).values
        values.update(
            {at: _NOT_CALCULATED for at in failure.area.positions() if not values.get(at)}
        )
    return book


def _grid(name: str, sheet: Sheet) -> Grid:
    totals = {formula.area.top for formula in sheet.formulas if _is_total(formula)}
    rows = gather(name, _lines(f"{name}, sheet {describe(sheet.name)}", sheet))
    return Grid(
        name,
        [Row(row.number, row.cells, is_total=row.number in totals) for row in rows],
        sheet.name,
        merged=[area for area in sheet.merged if area.height > 1],
        hides_rows=sheet.hides_rows,
    )


def _lines(name: str, sheet: Sheet) -> Iterator[tuple[int, list[Cell]]]:
    rows: dict[int, dict[int, Cell]] = defaultdict(dict)
    for (row, column), value in sheet.values.items():
        is_date = (row, column) in sheet.dates and isinstance(value, float)
        if (cell := dt.date.min if is_date else to_cell(value)) is not None:
            rows[row][column] = cell
    check_size(name, len(rows), max(map(max, rows.values()), default=0))
    for number, cells in sorted(rows.items()):
        yield number, [cells.get(column) for column in range(1, max(cells) + 1)]


def _is_total(formula: Formula) -> bool:
    """Whether a formula is a statistic of the cells above it, as =AVERAGE(B2:B9) in B10 is."""
    column = column_letters(formula.area.left)
    above = re.search(rf"(?<![!\w$])\$?{column}\$?\d+:\$?{column}\$?(\d{{1,7}})", formula.text)
    if formula.text.startswith("SUBTOTAL("):  # the totals row of an Excel table
        return True
    return bool(above and int(above[1]) < formula.area.top and re.search(_STATISTICS, formula.text))
