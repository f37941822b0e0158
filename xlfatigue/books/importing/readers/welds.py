"""Tests of welds, whose classes are stress ranges in MPa at a number of single cycles."""

from dataclasses import replace

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import Quantity, in_one_unit, read_quantity
from xlfatigue.books.importing.readers.stress_life import Tests, judged, read_layout
from xlfatigue.books.templates import Data

_IN_MPA = {
    **dict.fromkeys(("", "MPa", "N/mm²"), 1.0),
    **{"GPa": 1e3, "kPa": 1e-3, "Pa": 1e-6, "kgf/mm²": 9.80665},
    **{"ksi": 6.894757293168, "psi": 6.894757293168e-3},
}
_IN_CYCLES = {"cycles": 1.0, "reversals": 0.5}


def read_welds(picker: ColumnPicker) -> Data:
    tests = read_layout(picker, prefer="range")
    stress, life = _ranges(picker, tests), tests.life
    judged(picker, replace(tests, stress=stress))
    for unit, known in ((stress.unit, _IN_MPA), (life.unit, _IN_CYCLES)):
        if unit not in known:
            raise picker.refuse(
                f"a weld's class is a stress range in MPa at a number of cycles, and the file is "
                f"in {unit}: convert it, or use the psn template"
            )
    if not stress.unit:
        picker.warn(
            "the stresses were taken as MPa, which no heading says: convert them, or head them so"
        )
    to_mpa, to_cycles = _IN_MPA[stress.unit], _IN_CYCLES[life.unit] * life.scale
    for factor, old, new in ((to_mpa, stress.unit, "MPa"), (to_cycles, life.label, "cycles")):
        if factor != 1:
            picker.note(f"converted from {old} to {new}")
    columns = {"stress": stress.times(to_mpa).values, "life": life.times(to_cycles).values}
    return Data({**columns, "runout": tests.runout}, "", {"stress": "MPa", "life": "cycles"})


def _ranges(picker: ColumnPicker, tests: Tests) -> Quantity:
    if tests.measure == "amplitude":
        picker.warn("the file gives amplitudes, which were doubled to give stress ranges")
        return tests.stress.times(2)
    if tests.measure == "maximum":
        return _from_maxima(picker, tests)
    if not tests.measure:
        picker.warn(
            "the stresses were taken as ranges, which no heading says: --stress-is range "
            "confirms that, and --stress-is amplitude doubles them"
        )
    return tests.stress


def _from_maxima(picker: ColumnPicker, tests: Tests) -> Quantity:
    kinds = {headings.condition(each.heading): each for each in picker.numeric()}
    kind = next(filter(kinds.get, ("minimum stresses", "stress ratios", "mean stresses")), None)
    if not (kind and tests.column):
        raise picker.refuse(
            "it gives maximum stresses, and a weld's class is a range: add a column with the "
            "stress range, the minimum stress or the stress ratio"
        )
    columns, rows = (tests.column, kinds[kind]), tests.rows
    picker.take(kind, [kinds[kind]], "to find the ranges")
    read = [read_quantity(picker, each, rows, headings.STRESS_UNITS) for each in columns]
    peaks, others = in_one_unit(picker, read)
    ranges = [
        abs(peak * (1 - other) if kind == "stress ratios" else peak - other)
        for peak, other in zip(peaks.values, others.values, strict=True)
    ]
    flat = [at for at, each in zip(rows, ranges, strict=True) if not each]
    picker.refuse_or_skip(kinds[kind], flat, "that leaves no range, so correct it")
    return replace(peaks, values=ranges).times(2 if kind == "mean stresses" else 1)
