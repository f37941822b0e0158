"""Run-outs whose lives or stresses stand in a column of their own, beside those of the failures."""

from dataclasses import replace

from xlfatigue.books.importing.headings import scale, unit
from xlfatigue.books.importing.ledger import Ledger
from xlfatigue.books.importing.tables.column import Column
from xlfatigue.books.importing.tables.table import FoundTable
from xlfatigue.sheet import marks
from xlfatigue.sheet.vocabulary import LIFE_UNITS, STRESS_UNITS, Role


def join_runouts(table: FoundTable, ledger: Ledger) -> FoundTable:
    """The two fill each other's blanks, or are two lists with no other measurement."""
    numeric = [each for each in table.columns if each.is_numeric and each.role is not Role.SPECIMEN]
    for stopped in (c for c in numeric if marks.runout_flag(c.heading) and not c.holds_flags):
        blanks = [cell is None for cell in stopped.cells]
        alike = [
            each for each in numeric if _units(stopped) <= _units(each) and not each.holds_flags
        ]
        named = [each for each in alike if marks.runout_flag(each.heading) is False]
        found = [each for each in alike if [c is not None for c in each.cells] == blanks]
        is_limit = stopped.role is Role.STOPPING_LIFE or len(set(stopped.cells)) == 1
        if len(numeric) == 2 and not is_limit:
            found += [each for each in named if set(each.filled).isdisjoint(stopped.filled)]
        if len(set(found := [each for each in found if each in named] or found)) == 1:
            ledger.note(f"the values in {stopped} joined those in {found[0]}, and are marked TRUE")
            return _joined(table, found[0], stopped)
    return table


def _units(column: Column) -> set[object]:
    heading = column.full_heading
    found = {unit(heading, STRESS_UNITS), unit(heading, LIFE_UNITS), scale(heading)}
    return found - {"", "cycles"}


def _joined(table: FoundTable, failed: Column, stopped: Column) -> FoundTable:
    tests = [
        (at, column.cells[at], column is stopped)
        for at in range(len(table.rows))
        for column in (failed, stopped)
        if column.cells[at] is not None or (column is failed and stopped.cells[at] is None)
    ]
    places, values, flags = zip(*tests, strict=True)
    aside = [b if a is None else a for a, b in zip(failed.aside, stopped.aside, strict=True)]
    table = table.keep(places)
    columns = list(table.columns)
    columns[failed.index] = replace(failed, cells=values, aside=aside)
    columns[stopped.index] = replace(stopped, cells=flags, aside=[a is None for a in failed.aside])
    return replace(table, columns=columns)
