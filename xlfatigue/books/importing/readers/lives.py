"""Lives with their run-outs, which most templates start from."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import compress

from xlfatigue.books.importing.checks import false_tests
from xlfatigue.books.importing.columns.mark_columns import share_marks
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import Quantity, read_cycles
from xlfatigue.books.importing.readers.runouts import read_runouts, runouts_aside
from xlfatigue.books.importing.tables.column import Column


@dataclass(frozen=True)
class Lives:
    """The lives in one column. `rows` are their positions in the table."""

    column: Column
    rows: Sequence[int]
    cycles: Quantity
    runout: list[bool]
    runout_aside: Sequence[bool] = ()

    def where(self, kept: Sequence[object]) -> "Lives":
        cycles = replace(self.cycles, values=list(compress(self.cycles.values, kept)))
        rows, runout = list(compress(self.rows, kept)), list(compress(self.runout, kept))
        return replace(self, rows=rows, cycles=cycles, runout=runout)


def read_lives(
    picker: ColumnPicker, columns: Sequence[Column], rows: Sequence[int] | None = None
) -> list[Lives]:
    """Each column's lives. A lone column may not be blank in `rows`; several end where they end."""
    if not picker.is_given("life"):
        for column in columns:
            false_tests.refuse_row_numbers(picker, column, "life")
    picker.take("life", columns)
    found = []
    for column, marked_by in share_marks(picker, columns).items():
        is_wide = len(columns) > 1
        own = picker.rows_with([column, *marked_by], padded=is_wide) if rows is None else rows
        if not own:
            raise picker.refuse("no_rows", f"{column} has no lives: name another column")
        cycles = read_cycles(picker, column, own, lives=True)
        false_tests.refuse_unlabelled_footer(picker, column, own, cycles.values)
        false_tests.warn_of_repeats(picker, own)
        if not picker.is_given("life"):
            false_tests.warn_of_a_log(picker, column, cycles.values)
        runout = [False] * len(own)
        if any(cycles.values):
            runout = read_runouts(picker, column, cycles, own, marked_by)
        aside = runouts_aside(picker, cycles, marked_by)
        found.append(_without_untested(picker, Lives(column, own, cycles, runout, aside)))
    return found


def _without_untested(picker: ColumnPicker, found: Lives) -> Lives:
    """A run-out at life 0 says nothing, and a failure at 0 is a slip."""
    zeros = found.where([not life for life in found.cycles.values])
    failed = zeros.where([not stopped for stopped in zeros.runout])
    picker.refuse_or_skip(found.column, failed.rows, "give a number above 0")
    places = {f"{picker.row_name(at)}, {found.column.place}": "" for at in zeros.rows}
    picker.ledger.pass_over(picker.table.grid.name, "stopped at 0", places)
    return found.where(found.cycles.values)


def refuse_runouts(
    picker: ColumnPicker, lives: Sequence[Lives], instead: str, stresses: Sequence[float] = ()
) -> None:
    """For the methods that need every specimen broken.

    Leaving out the run-outs alone would bias the result, but their whole `stresses` can go.
    """
    rows = [at for each in lives for at in each.rows]
    runout = [mark for each in lives for mark in each.runout]
    if any(runout):
        spoilt = set(compress(stresses, runout))
        gone = sorted({at for at, stress in zip(rows, stresses, strict=False) if stress in spoilt})
        can_go = gone and len(gone) < len(set(rows))
        raise picker.ask(
            "runouts_not_taken",
            f"{picker.row_name(rows[runout.index(True)])} is a run-out ({sum(runout)} in all), "
            "which this template's method cannot take",
            "Leave out every test at such a stress?",
            [picker.without(gone, "no tests at that stress")] if can_go else [],
            instead,
        )
