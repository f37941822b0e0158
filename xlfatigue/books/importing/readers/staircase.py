"""An up-and-down series: the stress of each test and whether it ran out, in the order tested."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress, pairwise

from xlfatigue.books.importing.checks.pooling import warn_of_pooling
from xlfatigue.books.importing.checks.unmarked_runouts import stopping_life
from xlfatigue.books.importing.columns.mark_columns import calls_runout, mark_columns
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import (
    IN_CYCLES,
    Quantity,
    read_cycles,
    read_stresses,
    take_stress,
)
from xlfatigue.books.importing.files.grid import Grid, Row, as_text, is_numberlike
from xlfatigue.books.importing.ledger import Ledger
from xlfatigue.books.importing.problems import choice, listing
from xlfatigue.books.importing.readers import lives
from xlfatigue.books.importing.readers.runouts import agreed, read_marks, runouts_aside
from xlfatigue.books.importing.readers.sources import Sources
from xlfatigue.books.importing.readers.specimens import list_tests
from xlfatigue.books.importing.tables.column import Column, rough_numbers
from xlfatigue.books.templates import Data
from xlfatigue.books.templates.spec import Entry
from xlfatigue.sheet import marks
from xlfatigue.sheet.vocabulary import Role, words

_MOST_AT_A_LEVEL = 100
_WIDEST = 3
"""No staircase has a highest level of more than so many times its lowest."""


def read_staircase(sources: Sources) -> Data:
    picker = sources.main([Role.STRESS, Role.MARK], reshape=_from_chart)
    _refuse_tally(picker)
    stress = picker.one("stress", picker.best("stress", Role.STRESS) or _unnamed_levels(picker))
    picker.warn_of_guess(stress=[stress])
    take_stress(picker, stress)
    rows = picker.rows_with([stress, *mark_columns(picker)])
    if not rows:
        raise picker.refuse("no_rows", f"{stress} is empty: name another column")
    stresses = read_stresses(picker, stress, rows)
    rises = [float(later > earlier) for earlier, later in pairwise(stresses.values)]
    runout = _outcomes(picker, rows, Quantity([*rises, 0.0]))
    _warn_if_reversed(picker, stresses.values, runout)
    warn_of_pooling(picker, rows)
    ends = [read_cycles(picker, each, [], lives=True) for each in picker.used("life")]
    ends.append(Quantity([], aside=[math.nan] * len(stresses.aside)))
    stopped = runouts_aside(picker, ends[0], picker.used("run-outs"))
    list_tests(picker, "tests", rows, {"stress": stresses.aside, "runout": stopped})
    picker.note(f"{len(rows)} tests in the order of the file, {sum(runout)} of them run-outs")
    named = re.search(r"\b(?:load|force|moment|torque|strain)\b", words(stress.heading))
    settings: dict[str, Entry] = {
        "runout_life": _runout_life(picker, list(compress(rows, runout))),
        "measure": named[0].capitalize() if named and not stresses.unit else None,
    }
    columns: dict[str, Sequence[Entry]] = {"stress": stresses.values, "runout": runout}
    return Data(columns, "", {"stress": stresses.unit}, settings)


def _runout_life(picker: ColumnPicker, stopped: Sequence[int]) -> float | None:
    """In cycles: as given, or else the shortest life of a run-out."""
    for column in picker.used("life"):
        ends = read_cycles(picker, column, stopped, lives=True)
        life = picker.options.runout_at or min(ends.values, default=0)
        return life * ends.scale * IN_CYCLES.get(ends.unit, 0) or None
    return None


def _from_chart(grid: Grid, ledger: Ledger) -> Grid:
    """The usual chart has a row for each level, and a column with one mark for each test."""
    lines = [row for row in grid.rows if is_numberlike(row[0])]
    tests = [
        (at, [row for row in lines if row[at] is not None])
        for at in range(1, max((len(row.cells) for row in lines), default=0))
    ]
    marked = [(at, found[0]) for at, found in tests if len(found) == 1]
    if len(lines) < 2 or len(marked) < max(4, len(tests) / 2):
        return grid
    for at, found in tests:
        if len(found) > 1 and marked[0][0] < at < marked[-1][0]:
            raise grid.refuse(
                "chart", f"{grid.column_name(at)} of the chart has several marks: keep one"
            )
    first, last = (grid.column_name(marked[end][0]) for end in (0, -1))
    ledger.note(f"a chart, from {first} to {last}: its levels count as row 1, its marks as row 2")
    grid.pass_over(ledger, "around the chart", [row for row in grid.rows if row not in lines])
    above = [as_text(row[0]) for row in grid.rows if row.number < lines[0].number]
    heading = Row(1, [f"Stress {''.join(above[-1:])}", "Result"])
    rows = [heading, *(Row(at + 1, [row[0], row[at]]) for at, row in marked)]
    return replace(grid, rows=rows, transposed=True, merged=())


def _refuse_tally(picker: ColumnPicker) -> None:
    """A tally has a count of tests, or counts of failures and of run-outs, for each level."""
    small = {each: rough_numbers(each.cells) for each in picker.numeric()}
    small = {each: n for each, n in small.items() if not any(x >= _MOST_AT_A_LEVEL for x in n)}
    outcomes = {marks.runout_flag(each.heading): each for each in small if len(each.heading) > 1}
    counts = [each for each in small if each.role is Role.BLOCK_CYCLES]
    if not counts and {True, False} <= outcomes.keys():
        counts = [outcomes[False], outcomes[True]]
    if any(sum(row) > 1 for row in zip(*(small[each] for each in counts), strict=True)):
        raise picker.refuse(
            "tally",
            f"the tests at each level are counted in {listing(counts)}, and a staircase needs "
            "their order: give a row for each test",
        )


def _unnamed_levels(picker: ColumnPicker) -> list[Column]:
    unnamed = picker.unnamed()
    numbers = {each: each.numbers for each in unnamed}
    near = [each for each in unnamed if max(numbers[each]) < _WIDEST * min(numbers[each])]
    return [each for each in near if len(each.levels) > 1] or unnamed


def _outcomes(picker: ColumnPicker, rows: Sequence[int], rises: Quantity) -> list[bool]:
    """From marks, or else from lives. The level `rises` after what is likely a run-out."""
    marked = [each for each in mark_columns(picker) if each.role is not Role.STOPPING_LIFE]
    life = picker.best("life", Role.CYCLES)
    if not life and not marked and not picker.is_given("life"):
        life = [each for each in picker.unnamed() if len(each.levels) > 2]
    cells = life[0].at(rows) if life else []
    if life and not picker.is_given("runout") and any(map(calls_runout, cells)):
        broken = [at for at in rows if not calls_runout(life[0].cells[at])]
        typed = read_cycles(picker, life[0], broken, lives=True).typed_runouts
        picker.take("run-outs", life[:1], "where it says so")
        failed = {at for position, at in enumerate(broken) if position not in typed}
        return [at not in failed for at in rows]
    if life and (None not in cells or not marked or picker.options.runout_at):
        if None in cells and not (marked or picker.options.runout_at):
            blanks = choice("they ran out", runout=picker.key(life[0]), runout_value="blank")
            raise picker.ask(
                "missing_life",
                f"some tests have nothing in {life[0]}",
                "Why?",
                [blanks],
                "fill it in",
            )
        picker.warn_of_guess(life=life)
        (found,) = lives.read_lives(picker, [picker.one("life", life)], rows)
        if len(found.rows) < len(rows):
            raise picker.refuse(
                "runout_at_zero",
                f"{found.column} has a run-out at 0: give the life that it reached",
            )
        if not (marked or any(found.runout) or picker.options.runout_at):
            limit = f"{stopping_life(found.cycles.values)[0]:.12g}"
            raise picker.ask(
                "unmarked_runouts",
                "no test is marked as a run-out",
                "At which life were tests stopped?",
                [choice("if tests were stopped there", runout_at=limit)],
                "mark them",
            )
        return found.runout
    if not marked:
        two_states = [each for each in picker.free() if len(each.levels) == 2]
        marked = [picker.one("runout", two_states, "mark each test as a run-out or a failure")]
    sources = [(each, read_marks(picker, each, rows, rises, marked)) for each in marked]
    return [bool(mark) for mark in agreed(picker, rows, sources)]


def _warn_if_reversed(picker: ColumnPicker, stresses: Sequence[float], runout: list[bool]) -> None:
    steps = zip(pairwise(stresses), runout, strict=False)
    follow = [
        (later > earlier) == stopped for (earlier, later), stopped in steps if later != earlier
    ]
    if len(follow) > 3 and sum(follow) < 0.2 * len(follow):
        picker.warn(
            "reversed_marks",
            "the stress goes down after the run-outs and up after the failures, the reverse of a "
            "staircase: check which mark means a run-out, and that the first test comes first",
        )
