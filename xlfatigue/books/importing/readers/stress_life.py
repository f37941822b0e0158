"""Stress against life, for the S-N, variable-amplitude and residual-strength templates."""

import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.checks.pooling import warn_of_pooling
from xlfatigue.books.importing.checks.spectra import question_spectrum
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import (
    Quantity,
    joined,
    read_quantity,
    read_stresses,
    take_stress,
)
from xlfatigue.books.importing.files.grid import is_number
from xlfatigue.books.importing.problems import listing
from xlfatigue.books.importing.readers import lives
from xlfatigue.books.importing.readers.axes import stress_and_life
from xlfatigue.books.importing.readers.specimens import labels_aside, list_tests
from xlfatigue.books.importing.tables.column import Column
from xlfatigue.books.templates import Data
from xlfatigue.books.templates.spec import Entry
from xlfatigue.sheet import numerals
from xlfatigue.sheet.vocabulary import STRESS_UNITS, Role, says, words

_LEVEL = re.compile(r"(?<![\w.,])(?P<number>\d[\d.,]*) ?(?P<unit>[A-Za-z][A-Za-z/²2]*)")
_MOST_SERIES = 6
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

    def listed(self, picker: ColumnPicker, table: str = "tests", **more: Sequence[Entry]) -> None:
        """Name these tests and list those left out, with `more` of their fields."""
        aside = {"life": self.life.aside, "stress": self.stress.aside, **more}
        if table == "tests":
            aside["runout"] = [mark for each in self.sources for mark in each.runout_aside]
        list_tests(picker, table, self.rows, aside)

    @property
    def columns(self) -> dict[str, Sequence[Entry]]:
        return {"stress": self.stress.values, "life": self.life.values, "runout": self.runout}

    @property
    def is_strain(self) -> bool:
        heading = self.column.full_heading if self.column else ""
        is_share = self.stress.unit in ("%", "µε") and not says("stress", heading)
        return is_share or says("strain", heading)


def read_psn(picker: ColumnPicker) -> Data:
    tests = read_layout(picker)
    columns, times = tests.columns, len(tests.sources)
    aside: dict[str, Sequence[Entry]] = {}
    if ratio := _ratio_column(picker, tests):
        picker.take("stress ratio", [ratio])
        ratios = joined(picker, [read_quantity(picker, ratio, s.rows, {}) for s in tests.sources])
        columns["ratio"], aside["ratio"] = ratios.values, ratios.aside
    if group := _series_column(picker, tests):
        picker.take("series", [group])
        columns["group"] = group.spelt_alike(group.at(tests.rows))
        aside["group"] = labels_aside(group, times)
    elif not picker.is_given("group"):
        picker.most_series = _MOST_SERIES
    judged(picker, tests, list(zip(*(columns[name] for name in aside), strict=True)))
    tests.listed(picker, "tests", **aside)
    kind = "load" if tests.stress.unit in ("kN", "N", "kip", "lbf", "Nm") else "stress"
    axis = _AXIS_NAMES[tests.measure].format("strain" if tests.is_strain else kind).capitalize()
    units = {"stress": tests.stress.unit or "strain" * tests.is_strain, "life": tests.life.label}
    stated = {"stress_kind": tests.measure} if tests.measure else {}
    return Data(columns, "", units, {"measure": axis, **stated})


def _series_column(picker: ColumnPicker, tests: Tests) -> Column | None:
    """The one column that names series for the template to compare.

    At two stresses the series are likely just the levels, so they are compared only if asked for.
    """
    found = picker.named("group")
    if not picker.is_given("group") and len(set(tests.stress.values)) > 2:
        found = picker.free(Role.GROUP)
    counts = {each: _count_series(each, tests, is_sure=picker.is_given("group")) for each in found}
    fits = [each for each in found if counts[each] == 2] or [each for each in found if counts[each]]
    if len(fits) != 1 and picker.named("group"):
        reason = f"{listing(found)} was not used, and all tests were pooled"
        advice = f"the template compares 2 to {_MOST_SERIES} series, each named in every row"
        picker.warn("pooled", reason, advice=advice, hint="pick some with --only")
    return fits[0] if len(fits) == 1 else None


def _ratio_column(picker: ColumnPicker, tests: Tests) -> Column | None:
    """Where the tests are at several stress ratios, and the user has not pooled them."""
    if picker.is_given("ratio") or picker.is_declined("group"):
        return picker.optional("ratio")
    found = [each for each in picker.numeric() if each.condition == "stress ratios"]
    found = [each for each in found if all(map(is_number, each.at(tests.rows)))]
    return found[0] if len(found) == 1 and _count_series(found[0], tests, least=2) else None


def _count_series(column: Column, tests: Tests, *, is_sure: bool = False, least: int = 3) -> int:
    """0 unless the template can take them. Unless the user `is_sure`, `least` or more series
    must each have the tests for a line of its own."""
    levels = defaultdict(list)
    for name, stress in zip(column.labels(tests.rows), tests.stress.values, strict=True):
        levels[name].append(stress)
    have_lines = all(len(each) > 2 and len(set(each)) > 1 for each in levels.values())
    fits = "" not in levels and 1 < len(levels) <= _MOST_SERIES
    return len(levels) if fits and (is_sure or have_lines or len(levels) < least) else 0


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
        stresses = [_repeated(by_level[each.column], each) for each in found]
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


def judged(picker: ColumnPicker, tests: Tests, series: Sequence[Hashable] = ()) -> Tests:
    """The tests, once it has been asked whether they are tests at all, and alike in each series."""
    if not any(tests.runout) and len(tests.sources) == 1:
        heading = tests.sources[0].column.heading
        says_tests = "run-outs" in picker.taken.values() or tests.is_strain
        says_tests |= says("failure", heading) or says("life", heading)
        question_spectrum(picker, tests.stress, tests.life, says_tests=says_tests)
    warn_of_pooling(
        picker, tests.rows, series, tests.life.values, tests.runout, tests.stress.values
    )
    return tests


def _repeated(level: Quantity, found: lives.Lives) -> Quantity:
    values, aside = (level.values * len(each) for each in (found.rows, found.cycles.aside))
    return replace(level, values=values, aside=aside)


def _level_columns(picker: ColumnPicker) -> dict[Column, Quantity]:
    """The columns of lives headed "400 MPa", "350 MPa" and so on, with their stresses."""
    found = {}
    for column in picker.named("life") or picker.free():
        level = _LEVEL.search(f"{column.above} {column.heading}")
        unit = STRESS_UNITS.get(words(level["unit"])) if level else None
        values = set(numerals.readings(level["number"]).values()) if level else set()
        if unit and len(values) == 1 and min(values) > 0 and column.role is not Role.MARK:
            found[column] = Quantity([values.pop()], unit)
    if len({each.values[0] for each in found.values()}) < 2 or picker.is_given("stress"):
        return {}
    rest = [each for each in picker.numeric(Role.UNKNOWN, Role.CYCLES) if each not in found]
    odd = [each for each in rest if each.heading[:1].isdigit()]
    if odd and not picker.is_given("life"):
        raise picker.refuse(
            "unclear_level", f"the stress of {listing(odd)} is unclear: head it as in 1250 MPa"
        )
    return found
