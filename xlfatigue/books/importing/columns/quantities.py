"""A column's cells as numbers, with their unit."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.columns.mark_columns import calls_runout
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.files.grid import as_text, is_number, split_amplitude
from xlfatigue.books.importing.options import DECIMALS
from xlfatigue.books.importing.problems import Choice, ImportRefusal, choice
from xlfatigue.books.importing.tables.column import Column
from xlfatigue.sheet import marks, numerals
from xlfatigue.sheet.cells import Cell
from xlfatigue.sheet.vocabulary import LIFE_UNITS, SIZE_UNITS, STRESS_UNITS, Role, words

IN_MPA = {
    **dict.fromkeys(("", "MPa", "N/mm²"), 1.0),
    **{"GPa": 1e3, "kPa": 1e-3, "Pa": 1e-6, "kgf/mm²": 9.80665},
    **{"ksi": 6.894757293168, "psi": 6.894757293168e-3},
}
IN_CYCLES = {"cycles": 1.0, "reversals": 0.5}
_SCALES = {"thousands": 1e3, "millions": 1e6}
_TENS = ("", "ten ", "hundred ")
_THOUSANDS = ("", "thousand ", "million ", "billion ")
_LARGEST_LOG = {"log": 10.0, "log10": 15.0, "ln": 35.0}
_FEW_CYCLES = 100
"""Larger counts may have decimals from interpolation."""
_MULTIPLE = re.compile(r"\bin (?:thousands|millions|tausend|k(?:ilo)? ?cycles)", re.IGNORECASE)
_NOT_MEASURED = (Role.SPECIMEN, Role.GROUP, Role.REMARK, Role.UNKNOWN, Role.OTHER)
_SUFFIXED = re.compile(
    r"(?P<number>.{0,60}?\d) ?(?P<suffix>\+|[(\[]?(?![eEx]\W?\d)[^\W\d].{0,30}|%)"
)


@dataclass(frozen=True)
class Quantity:
    """One value is `scale` times `unit`. `typed_runouts` are the positions of such as ">1e7".
    `aside` are the values of the tests that were left out, with NaN for what cannot be read."""

    values: list[float]
    unit: str = ""
    scale: float = 1.0
    typed_runouts: frozenset[int] = frozenset()
    aside: Sequence[float] = ()

    @property
    def label(self) -> str:
        """In words, which the templates read back."""
        thousands, tens = divmod(len(f"{self.scale:.0f}") - 1, 3)
        return _TENS[tens] + _THOUSANDS[thousands] + self.unit

    def each(self, convert: Callable[..., float], *others: "Quantity") -> "Quantity":
        """With each value converted, perhaps with those of other quantities in the same rows."""
        values = list(map(convert, self.values, *(other.values for other in others)))
        aside = list(map(convert, self.aside, *(other.aside for other in others)))
        return replace(self, values=values, aside=aside)

    def times(self, factor: float) -> "Quantity":
        return self.each(lambda value: float(f"{value * factor:.15g}"))


class _BadCell(Exception):
    """`advice` says what to type in its place. `choices` are flags that would read it as it is."""

    def __init__(self, advice: str, *choices: Choice, may_skip: bool = True) -> None:
        self.kind = advice, choices, may_skip


def read_quantity(
    picker: ColumnPicker,
    column: Column,
    rows: Sequence[int],
    units: dict[str, str],
    *,
    lives: bool = False,
) -> Quantity:
    """The numbers in these rows. Only `lives` may be typed as run-outs."""
    unit, point = headings.unit(column.full_heading, units), _decimal_mark(picker, column)
    values: list[float] = []
    typed_runouts = set()

    def read(cell: Cell, at: int) -> float:
        nonlocal unit
        if isinstance(number := cell, str):
            bare = split_amplitude(number)[0] if units is STRESS_UNITS else number
            text, suffix, stopped = _split(bare)
            typed_unit = units.get(words(suffix), "")
            if suffix and not (typed_unit and typed_unit == (unit := unit or typed_unit)):
                raise _BadCell("give a plain number in the unit of the rest")
            if stopped and not lives:
                raise _BadCell("only a life can be a run-out, so give a number")
            if stopped:
                typed_runouts.add(len(values))
            number = _read_text(picker, text, point)
        if not isinstance(number, float):
            raise _no_number(picker, column, cell, at)
        return number

    bad: dict[tuple[str, tuple[Choice, ...], bool], list[int]] = {}
    for at in rows:
        try:
            values.append(read(column.cells[at], at))
        except _BadCell as error:
            bad.setdefault(error.kind, []).append(at)
    for (advice, choices, may_skip), found in bad.items():
        if not advice:
            raise _ask_decimal(picker, column, found[0])
        skip = picker.skipping(found) if may_skip else []
        raise picker.refuse_cells(column, found, advice, [*choices, *skip])
    kept_unit = unit
    for cell in column.aside:  # their positions follow those of the rows
        try:
            values.append(read(cell, 0))
        except _BadCell:
            values.append(math.nan)
    count = len(rows)
    return Quantity(values[:count], kept_unit, 1.0, frozenset(typed_runouts), values[count:])


def read_sizes(picker: ColumnPicker, column: Column, rows: Sequence[int]) -> Quantity:
    sizes = read_quantity(picker, column, rows, SIZE_UNITS)
    return _checked(picker, column, rows, sizes, zero=True)


def read_stresses(
    picker: ColumnPicker, column: Column, rows: Sequence[int], *, zero: bool = False
) -> Quantity:
    """Where all are negative, as in compression, their magnitudes."""
    stresses = read_quantity(picker, column, rows, STRESS_UNITS)
    if base := headings.logarithm(column.full_heading):
        stresses = _from_logarithms(picker, column, stresses, base)
    elif rows and min(stresses.values) < 0 >= max(stresses.values):
        picker.warn(
            "negative_stress", f"{column} is negative, as in compression: its magnitudes were taken"
        )
        stresses = stresses.each(abs)
    return _checked(picker, column, rows, stresses, zero=zero)


def take_stress(picker: ColumnPicker, column: Column, purpose: str = "stress") -> str:
    """Take a column of stresses, and give its measure, or "" where nothing says which it is."""
    headed = column.measure
    is_signed = any(isinstance(cell, str) and split_amplitude(cell)[1] for cell in column.filled)
    if is_signed and headed == "range":
        picker.warn(
            "signed_range", f"{column} is typed with ±, so it was read as amplitudes, not ranges"
        )
    measure = "amplitude" if is_signed else headed or picker.options.stress_is or ""
    picker.take(purpose, [column], f"as {measure}" if measure else "")
    return measure


def read_cycles(
    picker: ColumnPicker, column: Column, rows: Sequence[int], *, lives: bool
) -> Quantity:
    """Lives, or counts of cycles, of 0 or more in the file's own multiple of a cycle."""
    cycles = read_quantity(picker, column, rows, LIFE_UNITS, lives=lives)
    given = picker.options.life_unit
    scale = _SCALES.get(given, 1.0) if given else headings.scale(column.full_heading)
    base = given or headings.logarithm(column.full_heading)
    if base in _LARGEST_LOG:
        cycles = _from_logarithms(picker, column, cycles, base)
    cycles = replace(cycles, unit=cycles.unit or "cycles", scale=scale)
    has_fractions = any(x < _FEW_CYCLES and x % (1 if lives else 0.5) for x in cycles.values)
    titles = (row.filled[0] for row in picker.table.grid.rows[:20] if len(row.filled) == 1)
    is_titled = any(_MULTIPLE.search(as_text(title)) for title in titles)
    if (has_fractions or (lives and is_titled)) and cycles.label == "cycles" and not given:
        sign = "holds fractions of a cycle" if has_fractions else "has a multiple in its title"
        choices = [choice(f"it counts {each}", life_unit=each) for each in _SCALES]
        if lives and 1 < min(cycles.values) <= max(cycles.values) < _LARGEST_LOG["log"]:
            choices.insert(0, choice("it holds logarithms", life_unit="log10"))
        picker.warn("life_unit", f"{column} {sign}", *choices, advice="head it with its unit")
    return _checked(picker, column, rows, cycles, zero=True)


def in_one_unit(picker: ColumnPicker, quantities: Sequence[Quantity]) -> list[Quantity]:
    """The quantities with one unit: plain cycles, if they count in different multiples."""
    units = sorted({each.unit for each in quantities} - {""})
    if len(units) > 1:
        raise picker.refuse(
            "mixed_units", f"it mixes {units[0]} and {units[1]}: convert one to the other"
        )
    if len({each.scale for each in quantities}) > 1:
        picker.note(f"every count was converted to {units[0]}")
        quantities = [replace(each.times(each.scale), scale=1.0) for each in quantities]
    return [replace(each, unit="".join(units)) for each in quantities]


def joined(picker: ColumnPicker, quantities: Sequence[Quantity]) -> Quantity:
    parts = in_one_unit(picker, quantities)
    values, aside = ([x for p in parts for x in getattr(p, name)] for name in ("values", "aside"))
    return Quantity(values, parts[0].unit, parts[0].scale, aside=aside)


def _split(cell: str) -> tuple[str, str, bool]:
    """The number, what follows it, and whether it is typed as a run-out: ">1e7" or "1e7 RO"."""
    text, stopped = numerals.split_runout(cell)
    parts = None if is_number(text) else _SUFFIXED.fullmatch(text)
    if not parts or not is_number(parts["number"]):
        return text, "", stopped
    if parts["suffix"] == "+" or marks.read_word(parts["suffix"]):
        return parts["number"], "", True
    return parts["number"], parts["suffix"], stopped


def _decimal_mark(picker: ColumnPicker, column: Column) -> str | None:
    """As given, or as this column proves, or as the other measured columns prove."""
    if picker.options.decimal:
        return DECIMALS[picker.options.decimal]
    if proven := _proven(column.filled):
        return proven.pop() if len(proven) == 1 else None
    headed = any(each.heading for each in picker.table.columns)
    for each in picker.table.columns:
        # A specimen named 1.1 or a date proves nothing about measurements.
        if each.is_numeric and (each.role not in _NOT_MEASURED or not headed):
            proven |= _proven(each.filled[:200])
    if not proven and picker.table.grid.separator == ",":
        is_count = _counts_single_cycles(column) and not picker.options.life_unit
        return None if is_count or any("," in str(cell) for cell in column.filled) else "."
    return proven.pop() if len(proven) == 1 else None


def _counts_single_cycles(column: Column) -> bool:
    """Then 52.000 is more likely a count with a thousands mark than one with decimals."""
    heading = column.full_heading
    return (
        column.role is Role.CYCLES
        and headings.unit(heading, LIFE_UNITS) in ("", "cycles")
        and headings.scale(heading) == 1
        and not headings.logarithm(heading)
    )


def _digits(cell: Cell) -> str:
    """The number in a cell, without its unit or the sign of a run-out or an amplitude."""
    return _split(split_amplitude(str(cell))[0])[0]


def _proven(cells: Iterable[Cell]) -> set[str]:
    texts = {_digits(cell) for cell in cells if isinstance(cell, str) and re.search("[.,]", cell)}
    return {mark for text in texts if (mark := numerals.decimal_mark([text]))}


def _read_text(picker: ColumnPicker, text: str, point: str | None) -> Cell:
    try:
        number = numerals.read_number(text, point)
    except numerals.Ambiguous:
        raise _BadCell("") from None
    if number is not None and picker.options.decimal and point not in numerals.readings(text):
        advice = f"that is no number with a decimal {picker.options.decimal}, so correct one"
        raise _BadCell(advice, may_skip=False)
    return number


def _ask_decimal(picker: ColumnPicker, column: Column, at: int) -> ImportRefusal:
    """One cell stands for all, since one answer settles them."""
    values = numerals.readings(_digits(column.cells[at]))
    small, large = (f"{each:.12g}" for each in sorted(values.values(), key=abs))
    choices = [choice(f"read as {values[mark]:.12g}", decimal=n) for n, mark in DECIMALS.items()]
    reason = f'{picker.row_name(at)}, {column} is "{column.cells[at]}", '
    reason += f"which could be {small} or {large}"
    return picker.ask("decimal_mark", reason, "Which number is meant?", choices)


def _no_number(picker: ColumnPicker, column: Column, cell: Cell, at: int) -> _BadCell:
    """A run-out is never advised away: leaving it out would bias the result."""
    if calls_runout(cell):
        return _BadCell("give the life at which it was stopped, as in >1e7", may_skip=False)
    if column.role is Role.CYCLES and isinstance(cell, str) and is_number(cell.strip("*()[]→↑ ")):
        advice = "type a run-out as in >1e7, and any other count as a plain number"
        return _BadCell(advice, may_skip=False)
    is_stress = column.role is Role.STRESS or column in picker.named("stress")
    if cell is None and at and is_stress and not picker.options.fill_down:
        return _BadCell("fill it in", choice("the same as above", fill_down=""))
    return _BadCell("give a number")


def _from_logarithms(picker: ColumnPicker, column: Column, logs: Quantity, base: str) -> Quantity:
    if (largest := max(map(abs, logs.values), default=0)) > _LARGEST_LOG[base]:
        units = {"ln": "natural logarithms", "cycles": "no logarithms"}
        raise picker.ask(
            "logarithm",
            f"{column} reaches {largest:g}, too much for a logarithm to that base",
            "What does it hold?",
            [choice(text, life_unit=unit) for unit, text in units.items() if unit != base],
            "correct its heading",
        )
    picker.note(f"{column} holds logarithms to base {'e' if base == 'ln' else 10}")
    logs = logs.each(lambda x: x if x <= _LARGEST_LOG[base] else math.nan)
    return logs.each(math.exp if base == "ln" else lambda x: 10.0**x)


def _checked(
    picker: ColumnPicker, column: Column, rows: Sequence[int], quantity: Quantity, *, zero: bool
) -> Quantity:
    by_row = dict(zip(rows, quantity.values, strict=True))
    low = [at for at, value in by_row.items() if value < 0 or (value == 0 and not zero)]
    picker.refuse_or_skip(column, low, "give 0 or more" if zero else "give a number above 0")
    wild = [at for at, value in by_row.items() if value and not 1e-100 < value < 1e100]
    picker.refuse_or_skip(column, wild, "no test measures that, so correct it")
    return quantity
