"""Constant-amplitude tests with a load block and the lives tested under it."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from xlfatigue.books.importing.checks.spectra import is_named_as_spectrum
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import (
    Quantity,
    in_one_unit,
    read_cycles,
    read_quantity,
    read_stresses,
    take_stress,
)
from xlfatigue.books.importing.files.grid import Grid
from xlfatigue.books.importing.headings import Role, words
from xlfatigue.books.importing.options import MEASURES, OF_BLOCKS
from xlfatigue.books.importing.problems import choice
from xlfatigue.books.importing.readers.histories import is_history, read_history
from xlfatigue.books.importing.readers.sources import Sources, named_roles
from xlfatigue.books.importing.readers.stress_life import Tests, read_tests
from xlfatigue.books.templates import Data
from xlfatigue.books.templates.spec import Entry

_BLOCK_ROLES = (Role.BLOCK_STRESS, Role.BLOCK_CYCLES)
_CUMULATIVE = re.compile(r"[ck]umul|\bcum\b|summen|exceed|ueberschreit")
_FAR = 4
_TO_MEASURE = {("range", "amplitude"): 0.5, ("amplitude", "range"): 2.0}


def read_variable(sources: Sources) -> Data:
    block_file = sources.options.block or sources.options.history
    tables = [grid for grid in sources.unread() if not _is_block(grid)]
    if len({grid.file for grid in tables}) > 1:
        tables = [grid for grid in tables if Role.CYCLES in named_roles(grid)] or tables
    apart = block_file or 0 < len(tables) < len(sources.unread())
    picker = sources.main((Role.STRESS, Role.CYCLES), tables, later=OF_BLOCKS if apart else ())
    beside = not apart and picker.best("block-cycles", Role.BLOCK_CYCLES)
    tests = read_tests(picker)
    columns: dict[str, Sequence[Entry]] = {"stress": tests.stress.values, "runout": tests.runout}
    stress, life = tests.stress, tests.life
    blocks = _read_test_lives(picker)
    others = sources.add(block_file) if block_file else list(filter(_is_block, sources.unread()))
    if not (beside or others):
        others = sources.unread_files()
    if others and not beside:
        picker = sources.further(others, (*_BLOCK_ROLES, Role.STRESS))
    settings: dict[str, Entry] = {}
    if others and not beside and (sources.options.history or is_history(picker)):
        stress, history = in_one_unit(picker, [stress, read_history(picker)])
        columns["history"] = history.values
        _warn_if_far(picker, stress, history)
        settings["measure"] = _measure_for_history(picker, tests)
    elif beside or others:
        levels, counts = _read_block(picker, tests, alone=not beside)
        stress, _ = in_one_unit(picker, [stress, levels])
        life, counts = in_one_unit(picker, [life, counts])
        _warn_if_far(picker, stress, levels)
        columns |= {"block_stress": levels.values, "block_cycles": counts.values}
        blocks = blocks or _read_test_lives(picker)
    else:
        picker.note("no load block was found: type it into the workbook, or give --block")
    if not blocks and (others := [g for g in sources.unread() if Role.BLOCKS in named_roles(g)]):
        blocks = _read_test_lives(sources.further(others, (Role.BLOCKS,)))
    columns |= {"life": life.values} | ({"blocks": blocks} if blocks else {})
    unit = f"{stress.unit or 'stress'} range" if tests.measure == "range" else stress.unit
    return Data(columns, "", {"stress": unit, "life": life.label}, settings)


def _measure_for_history(picker: ColumnPicker, tests: Tests) -> str | None:
    """Where nothing says, the workbook asks."""
    if tests.measure == "maximum":
        raise picker.refuse(
            "a history is counted in ranges, and the tests give maximum stresses: "
            "convert those to ranges or amplitudes"
        )
    return tests.measure or None


def _is_block(grid: Grid) -> bool:
    """Whether a table is a load block and nothing else, by its headings or by its name."""
    roles = named_roles(grid)
    if Role.BLOCK_CYCLES in roles:
        return Role.CYCLES not in roles
    return Role.STRESS in roles and is_named_as_spectrum(grid)


def _read_block(picker: ColumnPicker, tests: Tests, *, alone: bool) -> tuple[Quantity, Quantity]:
    """The block's stresses, in the measure of the tests, and its cycles."""
    stress = picker.one("block-stress", picker.best("block-stress", Role.BLOCK_STRESS, Role.STRESS))
    roles = (Role.BLOCK_CYCLES, Role.CYCLES) if alone else (Role.BLOCK_CYCLES,)
    cycles = picker.one("block-cycles", picker.best("block-cycles", *roles))
    measure = take_stress(picker, stress, "stress of the block")
    picker.take("cycles of the block", [cycles])
    rows = picker.rows_with([stress, cycles])
    levels = read_stresses(picker, stress, rows, zero=True)
    if factor := _TO_MEASURE.get((measure, tests.measure)):
        picker.note(f"the block was converted from {measure} to {tests.measure}")
        levels = levels.times(factor)
    elif measure != tests.measure and (measure and tests.measure):
        raise picker.refuse(
            f"the block gives the {measure} and the tests the {tests.measure}: convert one"
        )
    elif measure != tests.measure and "amplitude" not in (measure, tests.measure):
        raise picker.ask(
            f"only one of the block and the tests says that its stress is the "
            f"{measure or tests.measure}",
            "What is the other?",
            [choice(f"the {each}", stress_is=each) for each in MEASURES],
        )
    for column in picker.free(Role.CONDITION) if alone else []:
        picker.warn(f"{column} of the block is not allowed for: see XF_MEAN_STRESS")
    counts = read_cycles(picker, cycles, rows, lives=False)
    is_ordered = sorted(counts.values) in (counts.values, counts.values[::-1])
    if rows and is_ordered and _CUMULATIVE.search(words(cycles.heading)):
        picker.warn(f"{cycles} was taken as a running total, and each level got its share")
        counts = replace(counts, values=_shares(counts.values)).times(1)
    return levels, counts


def _shares(totals: Sequence[float]) -> list[float]:
    """Whichever way they run."""
    if totals[0] > totals[-1]:
        return _shares(totals[::-1])[::-1]
    return [total - before for before, total in pairwise([0, *totals])]


def _warn_if_far(picker: ColumnPicker, tests: Quantity, loads: Quantity) -> None:
    peak = max(map(abs, loads.values), default=0)
    if peak and not min(tests.values) / _FAR < peak < max(tests.values) * _FAR:
        picker.warn(
            f"the loads reach {peak:g}, far from the stresses of the tests: if they are shares of "
            "a peak, or in another unit, convert them"
        )


def _read_test_lives(picker: ColumnPicker) -> list[float]:
    column = picker.optional("blocks", Role.BLOCKS)
    if column is None:
        return []
    picker.take("lives in blocks", [column])
    return read_quantity(picker, column, picker.rows_with([column]), {}).values
