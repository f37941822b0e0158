"""Accounting for every row and column of a table, and what those that were not used may hide."""

import re
from collections import defaultdict

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.files.grid import as_text
from xlfatigue.books.importing.ledger import HEADING, READ, Account, ColumnUse, RowUse
from xlfatigue.books.importing.problems import listing
from xlfatigue.books.importing.tables.column import Column
from xlfatigue.sheet import marks
from xlfatigue.sheet.cells import Cell
from xlfatigue.sheet.vocabulary import says, words

_WORD = re.compile(r"[^\W\d]{4}")
_MOST_SHOWN = 300
_UNREAD = "nothing in the columns used"


def check_unused(picker: ColumnPicker) -> None:
    """Once a table has been read, enter in the ledger each column and row that was not."""
    table, grid, ledger = picker.table, picker.table.grid, picker.ledger
    unused = [each for each in table.columns if each.filled and each.index not in picker.taken]
    contents = {str(each): listing(map(as_text, dict.fromkeys(each.filled)), 6) for each in unused}
    ledger.pass_over(grid.name, "not used", contents, f"not used: {listing(unused, 12)}")
    for column in unused:
        if doubted := _invalid_rows(column):
            reason = f"{column} calls {listing(map(picker.row_name, doubted))} invalid"
            ledger.warn(
                "invalid", f"{reason}, and it was read all the same", *picker.skipping(doubted)
            )
        _refuse_mixed_units(picker, column)
    if (counts := [c for c in unused if c.counts_specimens]) and not picker.is_declined("count"):
        ledger.warn("unused_count", f"each row counts once, whatever {listing(counts)} says")
    read = {table.rows[at].number for at in picker.read_rows}
    unread = [row for row in grid.rows if row.number not in read and row.number not in table.passed]
    table.passed.update({row.number: _UNREAD for row in unread})
    if unread and not picker.options.columns:
        ledger.warn("empty_row", f"left out, with {_UNREAD}: {listing(map(grid.quote, unread))}")
    by_reason = defaultdict(list)
    for row in grid.rows:
        by_reason[table.passed.get(row.number, READ)].append(row)
    for reason in (each for each in by_reason if each not in (HEADING, READ)):
        grid.pass_over(ledger, reason, by_reason[reason])


def account(picker: ColumnPicker) -> Account:
    """The table as it stands. A column's name is what an option takes for it."""
    table, grid = picker.table, picker.table.grid
    uses = (
        ColumnUse(picker.key(c), c.heading, picker.taken.get(c.index, "")) for c in table.columns
    )
    rows = []
    for row in grid.rows[:_MOST_SHOWN]:
        fate = table.passed.get(row.number, READ if table.rows else "not reached")
        use, reason = (fate, "") if fate in (HEADING, READ) else ("", fate)
        rows.append(RowUse(grid.row_name(row), tuple(map(as_text, row.cells)), use, reason))
    return Account(grid.name, tuple(uses), tuple(rows), len(grid.rows) - len(rows))


def _refuse_mixed_units(picker: ColumnPicker, column: Column) -> None:
    """A column of units says how to read the numbers beside it, row by row."""
    if says("unit", column.heading):
        units = [each for each in column.levels if words(each) and headings.is_unit(each)]
        if len(units) > 1:
            raise picker.ask(
                "mixed_units",
                f"{column} mixes {listing(units)}",
                "Read the rows in which unit?",
                [picker.keeping(column, each) for each in units],
                "convert the values to one unit",
            )


def _invalid_rows(column: Column) -> list[int]:
    texts = {cell for cell in column.filled if isinstance(cell, str) and _WORD.search(cell)}
    found: set[Cell] = {text for text in texts if says("invalid", text)}
    if (marks_invalid := says("invalid", column.heading)) or says("valid", column.heading):
        found |= {cell for cell in column.filled if marks.read_flag(cell) is marks_invalid}
    return [at for at, cell in enumerate(column.cells) if cell in found]
