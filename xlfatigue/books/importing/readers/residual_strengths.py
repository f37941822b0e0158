"""Lives and residual strengths: two files, two sheets, or one table with both."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlfatigue.books.importing.checks.false_tests import refuse_unlabelled_footer
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import (
    Quantity,
    in_one_unit,
    read_cycles,
    read_stresses,
)
from xlfatigue.books.importing.options import OF_STRENGTHS
from xlfatigue.books.importing.problems import choice, listing
from xlfatigue.books.importing.readers import lives
from xlfatigue.books.importing.readers.sources import Sources, named_roles
from xlfatigue.books.importing.readers.specimens import list_tests
from xlfatigue.books.importing.readers.stress_life import Tests, judged, read_layout
from xlfatigue.books.importing.tables.column import Column, rough_numbers
from xlfatigue.books.templates import Data
from xlfatigue.books.templates.spec import Entry
from xlfatigue.sheet import vocabulary
from xlfatigue.sheet.cells import Cell
from xlfatigue.sheet.vocabulary import Role, words


@dataclass(frozen=True)
class _Strengths:
    """`cycled_at` is None for a virgin specimen, and where the file does not say."""

    strength: Quantity
    cycles: Quantity
    cycled_at: list[float | None]


def read_residual(sources: Sources) -> Data:
    roles, grids = {Role.STRESS, Role.CYCLES}, sources.unread()
    others = [grid for grid in grids if Role.STRENGTH in named_roles(grid)]
    if not others and "strength" in sources.options.columns:
        others = [grid for grid in grids if grid.file != grids[0].file]
    plain = [grid for grid in grids if grid not in others and named_roles(grid) & roles]
    if not plain and len({grid.file for grid in grids}) > 1:
        plain = [grid for grid in grids if grid not in others]
    picker = sources.main(list(roles), plain, OF_STRENGTHS if plain and others else ())
    others = [grid for grid in others if grid in sources.unread()]
    strengths: _Strengths | None = None
    if not others and (column := picker.optional("strength", Role.STRENGTH)):
        tests, strengths = _read_together(picker, column)
    else:
        tests = judged(picker, read_layout(picker))
    lives.refuse_runouts(picker, tests.sources, "test it to failure", tests.stress.values)
    tests.listed(picker, "lives")
    if strengths:
        _part_left_out(picker)
    if others:
        picker = sources.further(others, (Role.STRENGTH,))
        column = picker.one("strength", picker.best("strength", Role.STRENGTH))
        cycles = picker.one("cycles", picker.best("cycles", Role.PRIOR_CYCLES, Role.CYCLES))
        stress = picker.optional("cycled-at", Role.PRIOR_STRESS, Role.STRESS)
        picker.take("cycles before the tensile test", [cycles])
        if stress:
            picker.take("stress of that cycling", [stress])
        strengths = _read_strengths(
            picker, column, cycles, stress, picker.rows_with([column, cycles])
        )
    return _as_data(picker, tests, strengths)


def _read_together(picker: ColumnPicker, strength: Column) -> tuple[Tests, _Strengths]:
    """Both series from one table, either side by side or with a strength in some rows only."""
    prior = picker.optional("cycles", Role.PRIOR_CYCLES)
    cycled_at = picker.optional("cycled-at", Role.PRIOR_STRESS)
    life = picker.optional("life", Role.CYCLES) or prior
    stress = picker.optional("stress", Role.STRESS) or cycled_at
    pulled = picker.rows_with([strength])
    apart = prior is not None and prior is not life
    if stress and not apart:
        pulled = [
            at for at in pulled if not _broke_in_cycling(strength.cells[at], stress.cells[at])
        ]
    failed = [at for at in picker.rows_with([life] if life else []) if apart or at not in pulled]
    if life is None or stress is None or not failed:
        raise picker.refuse(
            "no_lives",
            "it has strengths but no fatigue lives: add a second file with stress and life",
        )
    if apart and prior:
        picker.take("cycles before the tensile test", [prior])
        pulled = picker.rows_with([strength, prior])
    if cycled_at and cycled_at is not stress:
        picker.take("stress of that cycling", [cycled_at])
    elif not set(pulled) & set(failed):
        cycled_at = stress
    strengths = _read_strengths(picker, strength, prior or life, cycled_at, pulled)
    tests = judged(picker, read_layout(picker, (stress, life, failed)))
    if equal := [at for at in failed if not apart and strength.cells[at] is not None]:
        picker.note(f"{len(equal)} rows whose strength is their stress are fatigue failures")
    elif not apart and (both := set(tests.life.values) & set(strengths.cycles.values)):
        picker.warn(
            "missing_strength",
            f"a row with {min(both):.12g} cycles and no strength was read as a fatigue failure: "
            "if it was a tensile test, fill in its strength",
        )
    return tests, strengths


def _part_left_out(picker: ColumnPicker) -> None:
    """Of one table with both, a test left out is a tensile test or a life, and not both."""
    (_, of_lives), (_, pulled) = picker.tests["lives"], picker.tests["strengths"]
    pulled[:] = [t for t in pulled if t.values["strength"] not in (None, t.values.get("cycled_at"))]
    rows = {
        each.reason
        for each in pulled
        if "cycles before the tensile test" not in picker.taken.values()
    }
    of_lives[:] = [each for each in of_lives if each.reason not in rows]


def _broke_in_cycling(strength: Cell, stress: Cell) -> bool:
    """Some tables give a fatigue failure the stress that it broke under as its strength."""
    own, peak = rough_numbers([strength, stress])
    return own == peak


def _read_strengths(
    picker: ColumnPicker,
    strength: Column,
    cycles: Column,
    stress: Column | None,
    rows: Sequence[int],
) -> _Strengths:
    picker.take("strength", [strength])
    cycled = [at for at in rows if words(str(cycles.cells[at] or "0")) not in vocabulary.VIRGIN]
    counts = read_cycles(picker, cycles, cycled, lives=False)
    count_at = dict(zip(cycled, counts.values, strict=True))
    stated = [at for at in cycled if count_at[at] and stress and stress.cells[at] is not None]
    stresses = read_stresses(picker, stress, stated) if stress else Quantity([])
    stress_at = dict(zip(stated, stresses.values, strict=True))
    strengths = read_stresses(picker, strength, rows)
    in_one_unit(picker, [strengths, stresses])
    refuse_unlabelled_footer(picker, strength, rows, strengths.values)
    aside = {"strength": strengths.aside, "cycles": counts.aside}
    list_tests(picker, "strengths", rows, aside | ({"cycled_at": stresses.aside} if stress else {}))
    before = [count_at.get(at, 0.0) for at in rows]
    picker.note(f"{len(rows)} strengths, {before.count(0)} of them virgin")
    given = picker.options.cycled_at
    cycled_at = [given.get(count_at.get(at, 0)) or stress_at.get(at) for at in rows]
    return _Strengths(strengths, Quantity(before, counts.unit, counts.scale), cycled_at)


def _as_data(picker: ColumnPicker, tests: Tests, strengths: _Strengths | None) -> Data:
    columns: dict[str, Sequence[Entry]] = {"stress": tests.stress.values, "life": tests.life.values}
    if strengths is None:
        picker.warn(
            "no_strengths", "no residual strengths were found: add their file to that of the lives"
        )
        return Data(columns, "", {"stress": tests.stress.unit, "life": tests.life.label})
    stress, _ = in_one_unit(picker, [tests.stress, strengths.strength])
    life, cycles = in_one_unit(picker, [tests.life, strengths.cycles])
    columns |= {
        "life": life.values,
        "strength": strengths.strength.values,
        "cycles": cycles.values,
        "cycled_at": _stresses_of_cycling(picker, strengths, sorted(set(stress.values))),
    }
    return Data(columns, "", {"stress": stress.unit, "life": life.label})


def _stresses_of_cycling(
    picker: ColumnPicker, strengths: _Strengths, levels: Sequence[float]
) -> list[Entry]:
    pairs = list(zip(strengths.cycles.values, strengths.cycled_at, strict=True))
    unknown = sorted({count for count, stress in pairs if count and stress is None})
    if unknown and len(levels) > 1:
        counts = listing([f"{count:.12g}" for count in unknown])
        count = f"{unknown[0]:.12g}"
        raise picker.ask(
            "cycled_at",
            f"the lives are at {listing([f'{level:g}' for level in levels])}, and nothing says "
            f"which goes with the strengths after {counts}",
            f"At which stress were the {count} cycles run?",
            [choice(f"{level:g}", cycled_at=f"{count}={level:.15g}") for level in levels],
            "add a column headed Cycled at",
        )
    return [(stress or levels[0]) if count else None for count, stress in pairs]
