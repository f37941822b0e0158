"""Stress against life, for the S-N, variable-amplitude and residual-strength templates."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.checks.spectra import question_spectrum
from xlfatigue.books.importing.checks.unused_columns import warn_of_pooling
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import (
    Quantity,
    joined,
    read_stresses,
    take_stress,
)
from xlfatigue.books.importing.files.grid import listing
from xlfatigue.books.importing.headings import Role
from xlfatigue.books.importing.readers import lives
from xlfatigue.books.importing.readers.axes import stress_and_life
from xlfatigue.books.importing.tables.column import Column
from xlfatigue.books.templates import Data
from xlfatigue.books.templates.spec import Entry
from xlfatigue.sheet import numerals

_LEVEL = re.compile(r"(?<![\w.,])(?P<number>\d[\d.,]*) ?(?P<unit>[A-Za-z][A-Za-z/²2]*)")
_OF_FAILURES = re.compile(r"fail|fract|bruch|life|lives|lebensdauer|\b2?n ?f\b")
_OF_STRENGTH = re.compile(r"stress|load|uts|strength", re.IGNORECASE)
_AXIS_NAMES = {"amplitude": "{} amplitude", "range": "{} range", "maximum": "Maximum {}", "": "{}"}


@dataclass(frozen=True)
class Tests:
    """`measure` is "amplitude", "range", "maximum", or "" where the file does not say."""

    stress: Quantity
    life: Quantity
    runout: list[bool]
    measure: str
    sources: Sequence[lives.Lives]
    column: Column | None
    """That of the stresses, unless they are headings."""

    @property
    def rows(self) -> list[int]:
        return [at for each in self.sources for at in each.rows]

    @property
    def is_strain(self) -> bool:
        heading = self.column.full_heading if self.column else ""
        is_share = self.stress.unit in ("%", "µε") and not _OF_STRENGTH.search(heading)
        return is_share or headings.is_strain(heading)


def read_psn(picker: ColumnPicker) -> Data:
    tests = read_tests(picker)
    kind = "load" if tests.stress.unit in ("kN", "N", "kip", "lbf", "Nm") else "stress"
    axis = _AXIS_NAMES[tests.measure].format("strain" if tests.is_strain else kind).capitalize()
    columns: dict[str, Sequence[Entry]] = {
        "stress": tests.stress.values,
        "life": tests.life.values,
        "runout": tests.runout,
    }
    if groups := _two_series(picker, tests):
        columns["group"] = groups
    units = {"stress": tests.stress.unit, "life": tests.life.label}
    return Data(columns, "", units, {"measure": axis})


def _two_series(picker: ColumnPicker, tests: Tests) -> list[str]:
    """The series of each test, where one column names two for the template to compare.

    At two stresses the series are likely just the levels, so they are compared only if asked for.
    """
    found = picker.named("group")
    if not picker.is_given("group") and len(set(tests.stress.values)) > 2:
        found = picker.free(Role.GROUP)
    series = {each: each.spelt_alike(each.at(tests.rows)) for each in found}
    pairs = [each for each, names in series.items() if len(set(names)) == 2 and all(names)]
    if len(pairs) == 1:
        picker.take("series to compare", pairs)
        return series[pairs[0]]
    for column in picker.named("group"):
        picker.warn(
            f"{column} was not used, and all tests were pooled: the template compares two series, "
            "each named in every row, and --only can pick two"
        )
    return []


def read_tests(
    picker: ColumnPicker, part: tuple[Column, Column, Sequence[int]] | None = None
) -> Tests:
    return judged(picker, read_layout(picker, part))


def read_layout(
    picker: ColumnPicker, part: tuple[Column, Column, Sequence[int]] | None = None, prefer: str = ""
) -> Tests:
    """A row for each test, a row for each stress, or a column for each stress.

    `part` gives the stress, the life and the rows, where the table holds other results too.
    `prefer` is the measure to take, where the table has several.
    """
    stress = None
    if part is None and (by_level := _level_columns(picker)):
        found = lives.read_lives(picker, list(by_level))
        stresses = [by_level[each.column] for each in found for _ in each.rows]
        picker.note("stress: the heading of each of those columns")
        measure = headings.measure(next(iter(by_level)).heading) or picker.options.stress_is or ""
    else:
        stress, life = (part[0], [part[1]]) if part else stress_and_life(picker, prefer)
        measure = take_stress(picker, stress)
        rows = part[2] if part else picker.rows_with([stress, *life] if len(life) == 1 else life)
        found = lives.read_lives(picker, life, rows if len(life) == 1 else None)
        stresses = [read_stresses(picker, stress, each.rows) for each in found]
    tests = Tests(
        joined(picker, stresses),
        joined(picker, [each.cycles for each in found]),
        [mark for each in found for mark in each.runout],
        measure,
        found,
        stress,
    )
    picker.note(
        f"{len(tests.runout)} tests at {len(set(tests.stress.values))} stresses, "
        f"{sum(tests.runout)} of them run-outs; lives in {tests.life.label}"
    )
    return tests


def judged(picker: ColumnPicker, tests: Tests) -> Tests:
    """The tests, once it has been asked whether they are tests at all, and one series."""
    if not any(tests.runout) and len(tests.sources) == 1:
        heading = headings.words(tests.sources[0].column.heading)
        says_tests = "run-outs" in picker.taken.values() or _OF_FAILURES.search(heading) is not None
        says_tests |= tests.is_strain
        question_spectrum(picker, tests.stress, tests.life, says_tests=says_tests)
    warn_of_pooling(picker, tests.rows, (), tests.life.values, tests.runout, tests.stress.values)
    return tests


def _level_columns(picker: ColumnPicker) -> dict[Column, Quantity]:
    """The columns of lives headed "400 MPa", "350 MPa" and so on, with their stresses."""
    found = {}
    for column in picker.named("life") or picker.free():
        level = _LEVEL.search(f"{column.above} {column.heading}")
        unit = headings.STRESS_UNITS.get(headings.words(level["unit"])) if level else None
        values = set(numerals.readings(level["number"]).values()) if level else set()
        if unit and len(values) == 1 and min(values) > 0 and column.role is not Role.MARK:
            found[column] = Quantity([values.pop()], unit)
    if len({each.values[0] for each in found.values()}) < 2 or picker.is_given("stress"):
        return {}
    rest = [each for each in picker.numeric(Role.UNKNOWN, Role.CYCLES) if each not in found]
    odd = [each for each in rest if each.heading[:1].isdigit()]
    if odd and not picker.is_given("life"):
        raise picker.refuse(f"the stress of {listing(odd)} is unclear: head it as in 1250 MPa")
    return found
