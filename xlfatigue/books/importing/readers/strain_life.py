"""Strain-controlled tests, as amplitudes of total strain and of stress, and lives in cycles."""

import re
import statistics
from collections.abc import Sequence
from dataclasses import replace

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.checks.pooling import warn_of_pooling
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import (
    IN_CYCLES,
    IN_MPA,
    Quantity,
    read_stresses,
    take_stress,
)
from xlfatigue.books.importing.options import STRAIN_UNITS
from xlfatigue.books.importing.problems import choice, listing
from xlfatigue.books.importing.readers.stress_life import Tests, read_layout
from xlfatigue.books.importing.tables.column import Column
from xlfatigue.books.importing.tables.labels import is_missing
from xlfatigue.books.templates import Data
from xlfatigue.sheet.vocabulary import STRESS_UNITS, Role, says

_HEADED_UNITS = {"%": "percent", "µε": "microstrain"}
_LARGEST_FRACTION = 0.1
"""No strain amplitude of a fatigue test is larger, and few in per cent are as small."""


def read_strain_life(picker: ColumnPicker) -> Data:
    column = _total_strain(picker)
    measure = take_stress(picker, column, "strain")
    stresses = picker.named("stress") or [
        c for c in picker.numeric(Role.STRESS) if not _is_strain(c)
    ]
    stress = picker.one("stress", _cyclic(stresses))
    life = picker.one("life", picker.best("life", Role.CYCLES))
    tests = read_layout(picker, (stress, life, picker.rows_with([column, stress, life])))
    strain = _as_fraction(picker, column, read_stresses(picker, column, tests.rows))
    strain = _as_amplitude(picker, column, measure, strain)
    if tests.life.unit not in IN_CYCLES:
        raise picker.refuse("other_unit", f"{life} is in {tests.life.unit}: convert it to cycles")
    if (to_cycles := IN_CYCLES[tests.life.unit] * tests.life.scale) != 1:
        picker.note(f"converted from {tests.life.label} to cycles")
    amplitudes = _as_amplitude(picker, stress, tests.measure, tests.stress)
    tests = replace(tests, stress=amplitudes, life=tests.life.times(to_cycles))
    settings = {"modulus": _modulus(picker, tests)}
    warn_of_pooling(picker, tests.rows, (), tests.life.values, tests.runout, strain.values)
    tests.listed(picker, strain=strain.aside)
    units = {"stress": tests.stress.unit, "life": "cycles"}
    return Data({"strain": strain.values, **tests.columns}, "", units, settings)


def _is_strain(column: Column) -> bool:
    heading = column.full_heading
    is_share = headings.unit(heading, STRESS_UNITS) in _HEADED_UNITS and column.role is Role.STRESS
    is_named = says("strain", heading) or says("strain symbol", heading)
    return is_named or says("part of strain", heading) or (is_share and not says("stress", heading))


def _total_strain(picker: ColumnPicker) -> Column:
    strains = list(filter(_is_strain, picker.numeric(Role.STRESS, Role.UNKNOWN)))
    totals = _cyclic([each for each in strains if not says("part of strain", each.full_heading)])
    if strains and not (totals or picker.is_given("strain")):
        reason = f"it has only parts of the strain, in {listing(strains)}"
        raise picker.refuse("no_column", f"{reason}: add a column with the total strain")
    return picker.one("strain", picker.named("strain") or totals)


def _cyclic(columns: Sequence[Column]) -> list[Column]:
    """The amplitudes, or else the ranges, or else them all."""
    by_measure = ([c for c in columns if c.measure == each] for each in ("amplitude", "range"))
    return next(filter(None, by_measure), list(columns))


def _as_fraction(picker: ColumnPicker, column: Column, strain: Quantity) -> Quantity:
    unit = picker.options.strain_unit or _HEADED_UNITS.get(strain.unit, "")
    if not unit and re.search(r"‰|mm ?/ ?m\b|(?i:milli)", column.full_heading):
        raise picker.refuse("other_unit", f"{column} is in thousandths: convert it to per cent")
    if not unit and (largest := max(strain.values)) > _LARGEST_FRACTION:
        likely = [k for k, size in STRAIN_UNITS.items() if 1e-4 < largest * size < 0.5][::-1]
        raise picker.ask(
            "strain_unit",
            f"{column} reaches {largest:g}, too much for a plain strain",
            "What is it given in?",
            [choice(each, strain_unit=each) for each in likely],
            "head it with its unit",
        )
    if STRAIN_UNITS.get(unit, 1) != 1:
        picker.note(f"converted from {unit} to plain strain")
    return strain.times(STRAIN_UNITS.get(unit, 1))


def _as_amplitude(picker: ColumnPicker, column: Column, measure: str, read: Quantity) -> Quantity:
    if measure == "range":
        picker.note(f"the ranges in {column} were halved to give amplitudes")
    elif measure == "maximum":
        reason = f"{column} was taken as amplitudes, which holds only at a mean of zero"
        picker.warn("measure", reason)
    elif not measure:
        choices = (choice(f"they are {each}s", stress_is=each) for each in ("amplitude", "range"))
        picker.warn("measure", "what no heading calls a range was taken as an amplitude", *choices)
    return read.times(0.5 if measure == "range" else 1)


def _modulus(picker: ColumnPicker, tests: Tests) -> float | None:
    """The mean of a column of moduli, in the unit of the stresses."""
    found = [each for each in picker.numeric() if says("modulus", each.heading)]
    if len(found) != 1 or picker.options.settings.get("modulus"):
        return None
    rows = [at for at in tests.rows if not is_missing(found[0].cells[at])]
    moduli, unit = read_stresses(picker, found[0], rows), tests.stress.unit
    if not rows or (moduli.unit != unit and not (unit and {moduli.unit, unit} <= IN_MPA.keys())):
        return None
    factor = IN_MPA[moduli.unit] / IN_MPA[unit] if moduli.unit not in ("", unit) else 1
    modulus = statistics.fmean(moduli.values) * factor
    if max(tests.stress.values) > _LARGEST_FRACTION * modulus:  # it is in another unit
        return None
    picker.take("modulus", found, "of which the mean is used")
    return modulus
