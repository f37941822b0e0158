"""A load block or a history, with the constant-amplitude tests unless a curve is given."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.columns.mark_columns import calls_runout
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import (
    IN_MPA,
    Quantity,
    in_one_unit,
    read_cycles,
    read_quantity,
    read_stresses,
    take_stress,
)
from xlfatigue.books.importing.files.grid import Grid
from xlfatigue.books.importing.options import MEASURES, OF_BLOCKS
from xlfatigue.books.importing.problems import ImportRefusal, Problem, choice, plain_refusal
from xlfatigue.books.importing.readers.histories import is_history, read_history
from xlfatigue.books.importing.readers.sources import Sources, named_roles
from xlfatigue.books.importing.readers.stress_life import Tests, judged, read_layout
from xlfatigue.books.importing.readers.stress_ranges import from_maxima, ranges_of_tests
from xlfatigue.books.importing.tables.column import Column
from xlfatigue.books.templates import Data
from xlfatigue.books.templates.spec import Entry
from xlfatigue.files import CommandError
from xlfatigue.sheet.vocabulary import STRESS_UNITS, Role, says

_LOAD_ROLES = (Role.BLOCK_STRESS, Role.BLOCK_CYCLES, Role.STRESS)
_FAR = 4
"""Loads whose peak is so many times outside the tested stresses are likely in another unit."""
_TO_MEASURE = {("range", "amplitude"): 0.5, ("amplitude", "range"): 2.0}
_MODULI = {"steel": 210_000, "aluminium": 70_000}
"""In MPa, as EN 1993 and EN 1999 give them."""

Loads = dict[str, Sequence[Entry]]


def read_variable(sources: Sources) -> Data:
    options = sources.options
    block_file = options.block or options.history
    blocks: list[float] = []
    if tests := _given_curve(sources):
        grids = sources.add(block_file) if block_file else sources.unread()
        own = picker = sources.main(_LOAD_ROLES, grids)
        has_loads, is_apart = True, True
    else:
        tables = [grid for grid in sources.unread() if not _is_block(grid)]
        if len({grid.file for grid in tables}) > 1:
            tables = [grid for grid in tables if Role.CYCLES in named_roles(grid)] or tables
        is_apart = bool(block_file) or 0 < len(tables) < len(sources.unread())
        own = picker = sources.main((Role.STRESS, Role.CYCLES), tables, OF_BLOCKS * is_apart)
        has_loads = not is_apart and bool(picker.best("block-cycles", Role.BLOCK_CYCLES))
        tests = judged(picker, read_layout(picker))
        blocks = _read_test_lives(picker)
        grids = sources.add(block_file) if block_file else list(filter(_is_block, sources.unread()))
        if is_apart := not has_loads and bool(grids := grids or sources.unread_files()):
            picker = sources.further(grids, _LOAD_ROLES)
    loads: Loads = {}
    if is_apart and (options.history or is_history(picker)):
        if tests.measure == "maximum":
            tests = ranges_of_tests(own, tests, "a history is counted in ranges")
        stress, history = _like_tests(picker, tests, read_history(picker))
        tests = replace(tests, stress=stress, measure=tests.measure or _given_measure(own))
        loads = {"history": history.values}
    elif has_loads or is_apart:
        tests, loads = _read_block(picker, own, tests, is_apart=is_apart)
        blocks = blocks or _read_test_lives(picker)
    else:
        picker.note("no load block was found: type it into the workbook, or give its file")
    if not blocks and (grids := [g for g in sources.unread() if Role.BLOCKS in named_roles(g)]):
        blocks = _read_test_lives(sources.further(grids, (Role.BLOCKS,)))
    if tests.sources:
        tests.listed(own)
        loads = tests.columns | loads
    settings: dict[str, Entry] = {}
    if loads.keys() & {"history", "block_mean"} or (tests.measure and not tests.sources):
        settings["measure"] = tests.measure or _given_measure(own)
        if (given := options.settings.get("measure", settings["measure"])) != settings["measure"]:
            reason = f"the stresses are {tests.measure}s, but are taken as {given}s on request"
            own.warn("measure", reason)
    unit = tests.stress.unit
    units = {"stress": f"{unit or 'stress'} range" if tests.measure == "range" else unit}
    loads |= {"blocks": blocks} if blocks else {}
    return Data(loads, "", units | {"life": tests.life.label}, settings)


def _given_curve(sources: Sources) -> Tests | None:
    """No tests, in the units of the curve that stands for them, if the files hold loads alone."""
    options, grids = sources.options, sources.unread()
    is_class = "detail_class" in options.settings
    if not (is_class or "knee_stress" in options.settings):
        if not grids:
            raise CommandError("give the tests, or a weld class or a curve in their place")
        return None
    if grids and (options.block or options.history or any(map(_holds_tests, grids))):
        return None
    if is_class and options.settings.get("measure") == "amplitude":
        reason = "a weld class is a range: say that the loads are amplitudes with --stress-is"
        raise plain_refusal("flag", reason)
    measure = "range" if is_class else str(options.settings.get("measure", ""))
    return Tests(Quantity([], "MPa" * is_class), Quantity([], "cycles"), [], measure, [], None)


def _holds_tests(grid: Grid) -> bool:
    texts = {cell for row in grid.rows[:20] for cell in row.cells if isinstance(cell, str)}
    counts = (each for each in texts if headings.meaning(each).role is Role.CYCLES)
    are_lives = any(says("failure", each) or says("life", each) for each in counts)
    return (are_lives and Role.CYCLES in named_roles(grid)) or any(map(calls_runout, texts))


def _given_measure(picker: ColumnPicker) -> str:
    if "measure" not in picker.options.settings:
        raise picker.ask(
            "measure",
            "nothing says whether the stress of the S-N curve is a range or an amplitude",
            "Which is it?",
            [choice(each, measure=each) for each in ("range", "amplitude")],
        )
    return str(picker.options.settings["measure"])


def _read_block(
    picker: ColumnPicker, of_tests: ColumnPicker, tests: Tests, *, is_apart: bool
) -> tuple[Tests, Loads]:
    """The block and the tests, in one measure of stress and one unit."""
    stress = picker.one("block-stress", picker.best("block-stress", Role.BLOCK_STRESS, Role.STRESS))
    roles = (Role.BLOCK_CYCLES, Role.CYCLES) if is_apart else (Role.BLOCK_CYCLES,)
    cycles = picker.one("block-cycles", picker.best("block-cycles", *roles))
    measure = take_stress(picker, stress, "stress of the block")
    picker.take("cycles of the block", [cycles])
    rows = picker.rows_with([stress, cycles])
    if measure == "maximum" and tests.measure in ("range", "amplitude") and is_apart:
        levels, means = from_maxima(picker, stress, rows, f"the curve is of the {tests.measure}")
        measure = "range"
    else:
        levels, means = read_stresses(picker, stress, rows, zero=True), Quantity([])
    if tests.measure == "maximum" and measure in ("range", "amplitude"):
        tests = ranges_of_tests(of_tests, tests, f"the block gives the {measure}")
    if not tests.sources and (measure or tests.measure):
        tests = replace(tests, measure=tests.measure or _given_measure(picker))
    if factor := _TO_MEASURE.get((measure, tests.measure)):
        picker.note(f"the block was converted from {measure} to {tests.measure}")
        levels = levels.times(factor)
    elif measure != tests.measure and (measure and tests.measure):
        reason = f"the block gives the {measure} and the tests the {tests.measure}: convert one"
        raise picker.refuse("measure", reason)
    elif measure != tests.measure and "amplitude" not in (measure, tests.measure):
        raise picker.ask(
            "measure",
            "only one of the block and the curve says that its stress is the "
            + (measure or tests.measure),
            "What is the other?",
            [choice(f"the {each}", stress_is=each) for each in MEASURES],
        )
    for column in picker.free(Role.CONDITION) if is_apart else []:
        is_mean = column.condition == "mean stresses" and measure != "maximum" and not means.values
        if is_mean:
            picker.take("mean stress of the block", [column])
            means = read_quantity(picker, column, rows, STRESS_UNITS)
        else:
            picker.warn("unused_condition", f"{column} of the block is not allowed for")
    stresses, levels = _like_tests(picker, tests, levels)
    life, counts = in_one_unit(picker, [tests.life, _read_counts(picker, cycles, rows)])
    loads: Loads = {"block_stress": levels.values, "block_cycles": counts.values}
    if means.values:
        loads["block_mean"] = _like_tests(picker, tests, means, are_peaks=False)[1].values
        if picker.options.settings.get("mean_stress", "none") == "none":
            reason = "the block's mean stresses count only where a rule for them is chosen"
            picker.warn("unused_means", reason, hint="give --mean-stress")
    return replace(tests, stress=stresses, life=life), loads


def _read_counts(picker: ColumnPicker, column: Column, rows: Sequence[int]) -> Quantity:
    counts = read_cycles(picker, column, rows, lives=False)
    is_ordered = sorted(counts.values) in (counts.values, counts.values[::-1])
    if rows and is_ordered and says("cumulative", column.heading):
        reason = f"{column} was taken as a running total, and each level got its share"
        picker.warn("running_total", reason)
        return replace(counts, values=_shares(counts.values)).times(1)
    return counts


def _like_tests(
    picker: ColumnPicker, tests: Tests, loads: Quantity, *, are_peaks: bool = True
) -> list[Quantity]:
    """The stresses of the tests and these loads, in one unit."""
    stress, scale = tests.stress, picker.options.scale
    if not (scale or tests.sources) and stress.unit and loads.unit in IN_MPA.keys() - {"", "MPa"}:
        scale = IN_MPA[loads.unit]
    if scale:
        picker.note(f"the {'loads' if are_peaks else 'means'} were multiplied by {scale:g}")
        loads = replace(loads.times(scale), unit="")
    elif stress.unit and loads.unit not in ("", stress.unit):
        moduli = _MODULI.items() if loads.unit == "µε" and IN_MPA.get(stress.unit) == 1 else ()
        ways = (choice(f"{name}, {e / 1e3:g} GPa", scale=f"{e / 1e6:g}") for name, e in moduli)
        reason, hint = f"it mixes {stress.unit} and {loads.unit}", "give the factor with --scale"
        told = reason, "convert the loads", "Which modulus?" * bool(moduli), tuple(ways)
        raise ImportRefusal(Problem(*told, picker.table.grid.name, code="mixed_units", hint=hint))
    peak = max(map(abs, loads.values), default=0) * (are_peaks and bool(tests.sources))
    if peak and not min(stress.values) / _FAR < peak < max(stress.values) * _FAR:
        reason = f"the loads reach {peak:g}, far from the stresses of the tests"
        advice = "if they are shares of a peak, or in another unit, convert them"
        picker.warn("far_loads", reason, advice=advice, hint="give the factor with --scale")
    return in_one_unit(picker, [stress, loads])


def _is_block(grid: Grid) -> bool:
    """Whether a table is a load block and nothing else, by its headings or by its name."""
    roles = named_roles(grid)
    if Role.BLOCK_CYCLES in roles:
        return Role.CYCLES not in roles
    return Role.STRESS in roles and says("spectrum", grid.sheet or grid.file)


def _shares(totals: Sequence[float]) -> list[float]:
    """Whichever way they run."""
    if totals[0] > totals[-1]:
        return _shares(totals[::-1])[::-1]
    return [total - before for before, total in pairwise([0, *totals])]


def _read_test_lives(picker: ColumnPicker) -> list[float]:
    if not (column := picker.optional("blocks", Role.BLOCKS)):
        return []
    picker.take("lives in blocks", [column])
    return read_quantity(picker, column, picker.rows_with([column]), {}).values
