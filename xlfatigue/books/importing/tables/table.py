"""The table in a grid: its rows of data, and its columns under their headings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.files.grid import (
    Grid,
    Row,
    as_text,
    is_number,
    is_numberlike,
    listing,
)
from xlfatigue.books.importing.options import Options
from xlfatigue.books.importing.problems import choice
from xlfatigue.books.importing.report import Report
from xlfatigue.books.importing.tables import heading_rows
from xlfatigue.books.importing.tables.column import Column
from xlfatigue.books.importing.tables.data_rows import data_rows
from xlfatigue.sheet.cells import CellError, describe

_NO_ROW = Row(0, ())


@dataclass(frozen=True)
class FoundTable:
    """The cells of each column line up with `rows`."""

    grid: Grid
    rows: Sequence[Row]
    columns: Sequence[Column]

    def keep(self, positions: Sequence[int]) -> "FoundTable":
        columns = [replace(each, cells=each.at(positions)) for each in self.columns]
        return FoundTable(self.grid, [self.rows[at] for at in positions], columns)


def find_table(grid: Grid, options: Options, report: Report) -> FoundTable:
    _check_for_numbers(grid)
    if not grid.transposed and (
        options.transpose or (not options.rows and heading_rows.runs_across(grid.rows))
    ):
        grid = grid.transpose()
    if grid.transposed:
        report.note(f"{grid.name}: the table runs across, with one test in each column")
    rows = [row for row in grid.rows if not any(row.number in part for part in options.skip)]
    if options.rows:
        body = [row for row in rows if any(row.number in part for part in options.rows)]
        rows = heading_rows.nearest_headings(rows[: rows.index(body[0])], body) if body else []
        start, end = heading_rows.find_headings([*rows, *body], len(rows))
    else:
        start, end = heading_rows.find_headings(rows, heading_rows.LAST_HEADING_ROW)
        _report_preamble(grid, rows[:start], report)
        body = data_rows(grid, rows[end:], rows[start:end], report)
    if not any(is_numberlike(cell) for row in body for cell in row.cells):
        raise grid.refuse("no row of numbers is left to read: check the file, --rows and --skip")
    if _omits_row_names(rows[start:end], body):
        rows[start] = Row(rows[start].number, [None, *rows[start].cells])
    _check_alignment(grid, rows[start:end], body, options)
    adjacent = 0 < start < end and rows[start - 1].number == rows[start].number - 1
    return FoundTable(
        grid, body, _columns(grid, rows[start - 1] if adjacent else _NO_ROW, rows[start:end], body)
    )


def _omits_row_names(heading: Sequence[Row], body: Sequence[Row]) -> bool:
    """R numbers the rows that it writes, and leaves no gap for that among the headings."""
    if (
        len(heading) != 1
        or headings.meaning(as_text(heading[0][0])).role not in heading_rows.MEASURED
    ):
        return False
    width = len(heading[0].cells) + 1
    return len(body) > 2 and all(
        (as_text(row[0]), len(row.cells)) == (str(at), width) for at, row in enumerate(body, 1)
    )


def _check_for_numbers(grid: Grid) -> None:
    if not grid.rows:
        raise grid.refuse("it is empty: export the test results again")
    cells = [cell for row in grid.rows for cell in row.cells]
    if not any(map(is_numberlike, cells)):
        error = next((cell for cell in cells if isinstance(cell, CellError)), None)
        found = f"only text and {describe(error)}" if error else "only headings or text"
        raise grid.refuse(f"it has no rows of numbers, {found}: export the test results again")


def _report_preamble(grid: Grid, rows: Sequence[Row], report: Report) -> None:
    if rows:
        report.note(f"above the table, not read: {listing([grid.quote(row) for row in rows])}")
    if data := [grid.quote(row) for row in rows if all(map(is_number, row.filled))]:
        report.warn(f"{listing(data)} above the headings was not read: check that it is no test")


def _check_alignment(
    grid: Grid, heading: Sequence[Row], body: Sequence[Row], options: Options
) -> None:
    """Refuse text whose fields may have slipped out from under their headings."""
    width = max((len(row.cells) for row in heading), default=0)
    for row in body:
        if grid.separator == " " and len(row.cells) < max(width, len(body[0].cells)):
            lost = [body[0][at] for at in range(len(row.cells), len(body[0].cells))]
            if any(map(is_number, lost)):
                raise grid.refuse(
                    f"{grid.quote(row)} is short, and spaces do not show which value is missing: "
                    "save the table with commas or tabs"
                )
        mark = {",": "comma", " ": "space"}.get(grid.separator or "")
        if mark and not options.separator and not grid.transposed:
            spills = width and any(map(is_number, row.cells[width:]))
            if spills or "000" in map(as_text, row.cells[1:]):
                raise grid.ask(
                    f"{grid.quote(row)} seems to have {mark}s inside its numbers",
                    f"Does each {mark} start a column?",
                    [choice(f"each {mark} starts a column", separator=mark)],
                    "remove them",
                )


def _columns(grid: Grid, upper: Row, heading: Sequence[Row], body: Sequence[Row]) -> list[Column]:
    width = max(len(row.cells) for row in [*heading, *body])
    is_setting = as_text(upper.filled[0] if upper.cells else None).endswith((":", "="))
    is_title = len(upper.cells) == 1
    columns, above = [], ""
    for index in range(width):
        above = "" if is_setting or is_title else as_text(upper[index]) or above
        own = " ".join(filter(None, (as_text(row[index]) for row in heading)))
        name = re.sub(r"^(?:#|//) ?(?=\w)| -$", "", own)
        cells = [row[index] for row in body]
        columns.append(Column(index, grid.column_name(index), name, above, cells))
    return columns
