"""The table in a grid: its rows of data, and its columns under their headings."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.files.grid import Grid, Row, as_text, is_number, is_numberlike
from xlfatigue.books.importing.headings import MEASURED
from xlfatigue.books.importing.ledger import HEADING, Ledger
from xlfatigue.books.importing.options import Options
from xlfatigue.books.importing.problems import choice, listing
from xlfatigue.books.importing.tables import heading_rows
from xlfatigue.books.importing.tables.column import Column
from xlfatigue.books.importing.tables.data_rows import RowSorter
from xlfatigue.books.importing.tables.labels import summary_kinds
from xlfatigue.sheet.cells import CellError, describe

SKIPPED = "left out on request"
_NO_ROW = Row(0, ())


@dataclass(frozen=True)
class FoundTable:
    """The cells of each column line up with `rows`. `passed` has the fate of the grid's other rows
    by their numbers: HEADING, or why they are not read. `aside` are the tests among those."""

    grid: Grid
    rows: Sequence[Row] = ()
    columns: Sequence[Column] = ()
    passed: dict[int, str] = field(default_factory=dict)
    aside: Sequence[Row] = ()

    def keep(self, positions: Sequence[int]) -> "FoundTable":
        columns = [replace(each, cells=each.at(positions)) for each in self.columns]
        return replace(self, rows=[self.rows[at] for at in positions], columns=columns)

    def set_aside(self, reasons: Mapping[int, str]) -> "FoundTable":
        """Without the tests at these positions."""
        if not reasons:
            return self
        columns = [replace(each, aside=[*each.aside, *each.at(reasons)]) for each in self.columns]
        passed = self.passed | {self.rows[at].number: why for at, why in reasons.items()}
        aside = [*self.aside, *(self.rows[at] for at in reasons)]
        table = FoundTable(self.grid, self.rows, columns, passed, aside)
        return table.keep([at for at in range(len(self.rows)) if at not in reasons])


def find_table(grid: Grid, options: Options, ledger: Ledger) -> FoundTable:
    """Skipped tests stay in the table, since one may hold a label that the next ones share."""
    _check_for_numbers(grid)
    if not grid.transposed and (
        options.transpose or (not options.rows and heading_rows.runs_across(grid.rows))
    ):
        grid = grid.transpose()
    if grid.transposed:
        ledger.note(f"{grid.name}: the table runs across, with one test in each column")
    passed = {row.number: SKIPPED for row in grid.rows if _is_in(row, options.skip)}
    rows = [row for row in grid.rows if row.number not in passed]
    if options.rows:
        body = [row for row in rows if _is_in(row, options.rows)]
        passed |= {r.number: "outside the rows chosen" for r in rows if not _is_in(r, options.rows)}
        rows = heading_rows.nearest_headings(rows[: rows.index(body[0])], body) if body else []
        start, end = heading_rows.find_headings([*rows, *body], len(rows))
    else:
        start, end = heading_rows.find_headings(rows, heading_rows.LAST_HEADING_ROW)
        passed |= {row.number: "above the table" for row in rows[:start]}
        if data := [grid.quote(row) for row in rows[:start] if all(map(is_number, row.filled))]:
            reason = f"{listing(data)} above the headings was not read"
            ledger.warn("above_headings", reason, advice="check that it is no test")
        body = rows[end:]
    heading = rows[start:end]
    passed |= {row.number: HEADING for row in heading}
    upper = rows[start - 1] if 0 < start < end else _NO_ROW
    upper = upper if heading and upper.number == heading[0].number - 1 else _NO_ROW
    if body and not options.rows:
        body = _without_repeats(grid, body, heading, passed, ledger)
        sorter = RowSorter(grid, body, _columns(grid, upper, heading, body))
        body = sorter.sort(ledger)
        passed |= sorter.passed
    if not any(row.has_numbers for row in body):
        reason = "no row of numbers is left to read: check the file, and which rows were chosen"
        raise grid.refuse("no_rows", reason)
    if _omits_row_names(heading, body):
        heading = [Row(heading[0].number, [None, *heading[0].cells])]
    _check_alignment(grid, heading, body, options)
    first = heading[-1].number if heading else 0
    skipped = (row for row in grid.rows if passed.get(row.number) == SKIPPED and row.number > first)
    least = min(len(row.filled) for row in body)
    skipped = (r for r in skipped if len(r.filled) >= least or not summary_kinds(r.filled[0]))
    body += [row for row in skipped if row.has_numbers]
    body.sort(key=lambda row: row.number)
    return FoundTable(grid, body, _columns(grid, upper, heading, body), passed)


def _is_in(row: Row, parts: Sequence[range]) -> bool:
    return any(row.number in part for part in parts)


def _without_repeats(
    grid: Grid, rows: list[Row], heading: list[Row], passed: dict[int, str], ledger: Ledger
) -> list[Row]:
    if repeats := [row for row in rows if any(row.cells == each.cells for each in heading)]:
        passed |= {row.number: "repeated headings" for row in repeats}
        first = f"{rows[0].number}-{max(rows[0].number, repeats[0].number - 1)}"
        ledger.warn(
            "repeated_headings",
            f"{grid.row_name(repeats[0])} repeats the headings, and what follows was read as more "
            "of the same tests",
            choice("the first series alone", rows=first),
        )
    return [row for row in rows if row.number not in passed]


def _omits_row_names(heading: Sequence[Row], body: Sequence[Row]) -> bool:
    """R numbers the rows that it writes, and leaves no gap for that among the headings."""
    if len(heading) != 1 or headings.meaning(as_text(heading[0][0])).role not in MEASURED:
        return False
    width = len(heading[0].cells) + 1
    return len(body) > 2 and all(
        (as_text(row[0]), len(row.cells)) == (str(at), width) for at, row in enumerate(body, 1)
    )


def _check_for_numbers(grid: Grid) -> None:
    if not grid.rows:
        raise grid.refuse("empty", "it is empty: export the test results again")
    cells = [cell for row in grid.rows for cell in row.cells]
    if not any(map(is_numberlike, cells)):
        error = next((cell for cell in cells if isinstance(cell, CellError)), None)
        found = f"only text and {describe(error)}" if error else "only headings or text"
        raise grid.refuse(
            "no_rows", f"it has no rows of numbers, {found}: export the test results again"
        )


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
                    "short_row",
                    f"{grid.quote(row)} is short, and spaces do not show which value is missing: "
                    "save the table with commas or tabs",
                )
        mark = {",": "comma", " ": "space"}.get(grid.separator or "")
        if mark and not options.separator and not grid.transposed:
            spills = width and any(map(is_number, row.cells[width:]))
            if spills or "000" in map(as_text, row.cells[1:]):
                raise grid.ask(
                    "separator",
                    f"{grid.quote(row)} seems to have {mark}s inside its numbers",
                    f"Does each {mark} start a column?",
                    [choice(f"each {mark} starts a column", separator=mark)],
                    "remove them",
                )


def _columns(grid: Grid, upper: Row, heading: Sequence[Row], body: Sequence[Row]) -> list[Column]:
    width = max((len(row.cells) for row in [*heading, *body]), default=0)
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
