"""Tests of welds, whose classes are stress ranges in MPa at a number of single cycles."""

from dataclasses import replace

from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import IN_CYCLES, IN_MPA
from xlfatigue.books.importing.problems import choice
from xlfatigue.books.importing.readers.stress_life import Tests, judged, read_layout
from xlfatigue.books.importing.readers.stress_ranges import ranges_of_tests
from xlfatigue.books.templates import Data


def read_welds(picker: ColumnPicker) -> Data:
    tests = judged(picker, _as_ranges(picker, read_layout(picker, prefer="range")))
    stress, life = tests.stress, tests.life
    for unit, known in ((stress.unit, IN_MPA), (life.unit, IN_CYCLES)):
        if unit not in known:
            raise picker.refuse(
                "other_unit",
                f"a weld's class is a stress range in MPa at a number of cycles, and the file is "
                f"in {unit}: convert it, or use the psn template",
            )
    if not stress.unit:
        reason = "the stresses were taken as MPa, which no heading says"
        picker.warn("no_unit", reason, advice="convert them, or head them so")
    to_mpa, to_cycles = IN_MPA[stress.unit], IN_CYCLES[life.unit] * life.scale
    for factor, old, new in ((to_mpa, stress.unit, "MPa"), (to_cycles, life.label, "cycles")):
        if factor != 1:
            picker.note(f"converted from {old} to {new}")
    tests = replace(tests, stress=stress.times(to_mpa), life=life.times(to_cycles))
    tests.listed(picker)
    return Data(tests.columns, "", {"stress": "MPa", "life": "cycles"})


def _as_ranges(picker: ColumnPicker, tests: Tests) -> Tests:
    if tests.measure == "maximum":
        return ranges_of_tests(picker, tests, "a weld's class is a range")
    if tests.measure == "amplitude":
        picker.warn(
            "doubled", "the file gives amplitudes, which were doubled to give stress ranges"
        )
        return replace(tests, stress=tests.stress.times(2))
    if not tests.measure:
        choices = (choice(f"they are {each}s", stress_is=each) for each in ("range", "amplitude"))
        picker.warn("measure", "the stresses were taken as ranges, which no heading says", *choices)
    return tests
