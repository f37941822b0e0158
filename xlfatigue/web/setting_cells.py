"""The settings of a workbook: the named cells on its first sheet that hold no formula.

They are found in the file, and not in the template's declaration, since the workbook may come
from another release.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass

from xlfatigue.books.saving.cell_values import Worksheet
from xlfatigue.books.xlsx.addresses import Area, Position, read_area
from xlfatigue.books.xlsx.model import FROZEN_NAME, Book, Sheet
from xlfatigue.books.xlsx.package import Element, Package, damage_reported
from xlfatigue.books.xlsx.reader import read_book
from xlfatigue.books.xlsx.references import split_sheet
from xlfatigue.books.xlsx.values import as_text
from xlfatigue.files import CommandError
from xlfatigue.sheet import numerals
from xlfatigue.sheet.cells import Cell


@dataclass(frozen=True)
class SettingCell:
    name: str
    part: str
    at: Position
    label: str
    remark: str
    text: str
    """Its value, as a field shows it."""
    is_number: bool
    choices: tuple[str, ...]
    is_main: bool
    """Whether it is a number or a choice under Settings, and so bears on the answer."""

    def read(self, text: str) -> Cell:
        """Whether the value will do is for the workbook to say, as it does in Excel."""
        if not (text and self.is_number):
            return text or None
        value = numerals.read_percentage(text)
        if value is None:
            value = numerals.read_number(text, None if "," in text else ".")
        if value is None:
            raise CommandError(f'under Settings, "{self.label}" needs a number')
        return value


def find(package: Package) -> list[SettingCell]:
    book = read_book(package)
    named = dict(_named_cells(book))
    if "answer" not in named or (None, FROZEN_NAME) in book.names:
        return []
    sheet = book.sheet(named["answer"].sheet)
    calculated = {at for formula in sheet.formulas for at in formula.area.positions()}
    inputs = {
        (area.top, area.left): name
        for name, area in named.items()
        if area.sheet == sheet.name and (area.top, area.left) not in calculated
    }
    with damage_reported():
        rules = list(package.xml(sheet.part).iter("{*}dataValidation"))
        shown = sorted(at for at in inputs if at not in sheet.dates)
        return [_setting(book, sheet, inputs, at, rules) for at in shown]


def enter(package: Package, typed: Mapping[SettingCell, str]) -> bool:
    """Write the settings that were changed, if any. The others keep all their figures."""
    changed = {each: each.read(text) for each, text in typed.items() if text != each.text}
    for part in {each.part for each in changed}:
        worksheet = Worksheet(package.xml(part))
        for setting, value in changed.items():
            worksheet.set_value(setting.at, value, constant=True)
        package.replace(part, worksheet.root)
    return bool(changed)


def _area(book: Book, reference: str, home: str = "") -> Area | None:
    sheet, address = split_sheet(book.names.get((None, reference.lower()), reference))
    with suppress(ValueError, KeyError):
        return read_area(book.sheet(sheet or home).name, address)
    return None


def _named_cells(book: Book) -> Iterator[tuple[str, Area]]:
    for (scope, name), reference in book.names.items():
        if scope is None and (area := _area(book, reference)) and area.size == 1:
            yield name, area


def _setting(
    book: Book, sheet: Sheet, inputs: Mapping[Position, str], at: Position, rules: list[Element]
) -> SettingCell:
    name, value = inputs[at], sheet.values.get(at)
    rule = next((each for each in rules if _governs(each, at)), None)
    kind = None if rule is None else rule.get("type")
    is_share = kind == "decimal" and 0 < float(_formula(rule, 2) or 0) <= 1
    text = f"{100 * value:.12g}%" if is_share and isinstance(value, float) else as_text(value)
    label, remark = _words(sheet, inputs, at)
    is_number = kind in ("decimal", "whole") or isinstance(value, float)
    heading = min((row for (row, _), cell in sheet.values.items() if cell == "Settings"), default=0)
    return SettingCell(
        name,
        sheet.part,
        at,
        label or name.replace("_", " ").capitalize(),
        remark,
        " ".join(text.split()),
        is_number,
        choices=_choices(book, sheet, _formula(rule, 1)) if kind == "list" else (),
        is_main=at[0] > heading and (is_number or kind == "list"),
    )


def _governs(rule: Element, at: Position) -> bool:
    ranges = (rule.get("sqref") or rule.findtext("{*}sqref") or "").split()
    return any(read_area("", each).holds(*at) for each in ranges)


def _formula(rule: Element, number: int) -> str:
    found = rule.find(f"{{*}}formula{number}")
    return "" if found is None else "".join(found.itertext()).strip()


def _choices(book: Book, sheet: Sheet, source: str) -> tuple[str, ...]:
    if source.startswith('"'):
        return tuple(source[1:-1].replace('""', '"').split(","))
    if (area := _area(book, source, sheet.name)) is None:
        return ()
    values = book.sheet(area.sheet).values
    return tuple(as_text(values[at]) for at in sorted(area.among(values)))


def _words(sheet: Sheet, inputs: Mapping[Position, str], at: Position) -> tuple[str, str]:
    """The nearest text on each side. Inputs that share a label are numbered."""
    row, column = at
    texts = {
        place: text.strip()
        for (down, place), text in sheet.values.items()
        if down == row and isinstance(text, str) and (down, place) not in inputs
    }
    start = max((place for place in texts if place < column), default=0)
    end = min((place for place in texts if place > column), default=0)
    sharing = [p for down, p in inputs if down == row and start < p and (not end or p < end)]
    label = texts.get(start, "")
    if len(sharing) > 1 and label:
        label += f" ({sorted(sharing).index(column) + 1} of {len(sharing)})"
    is_label = (row, end + 1) in inputs or (row, end + 2) in inputs
    return label, "" if is_label else texts.get(end, "")
