"""Fresh values written into a worksheet's XML, with all else in it left as it was."""

import re
from bisect import bisect
from collections.abc import Iterable, Mapping, Sequence

from lxml import etree

from xlfatigue.books.engine.solution import Solution
from xlfatigue.books.xlsx.addresses import Area, Position, column_letters, read_area
from xlfatigue.books.xlsx.model import Formula
from xlfatigue.books.xlsx.package import Element, Package
from xlfatigue.books.xlsx.reader import cell_column, row_number
from xlfatigue.sheet.cells import Cell, CellError

_NEEDS_ESCAPE = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_KEEP_SPACES = "{http://www.w3.org/XML/1998/namespace}space"


def escape(text: str) -> str:
    """Text with the characters that XML cannot hold spelt as Excel spells them."""
    return _NEEDS_ESCAPE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def spell_number(number: float) -> str:
    return repr(number + 0.0).removesuffix(".0").upper()


def write_values(package: Package, solution: Solution, owed: Sequence[Area] = ()) -> None:
    """Excel is asked to calculate the formulas in `owed` when it opens the file."""
    for name, changes in solution.changes.items():
        part = solution.book.sheet(name).part
        worksheet = Worksheet(package.xml(part))
        for at in sorted(changes):
            worksheet.set_value(at, changes[at])
        for job in solution.jobs:
            if job.area.sheet == name and job.area != job.formula.area:
                worksheet.resize_spill(job.area)
        for area in (each for each in owed if each.sheet == name):
            worksheet.cell((area.top, area.left)).find("{*}f").set("ca", "1")
        package.replace(part, worksheet.root)


class _Children:
    """Rows or cells by number, with new ones put in their place."""

    def __init__(self, parent: Element, numbered: Iterable[tuple[int, Element]]) -> None:
        self.parent = parent
        self.by_number = dict(numbered)
        self._numbers = sorted(self.by_number)

    def add(self, number: int, child: Element) -> Element:
        at = bisect(self._numbers, number)
        if at:
            self.by_number[self._numbers[at - 1]].addnext(child)
        else:
            self.parent.insert(0, child)
        self._numbers.insert(at, number)
        self.by_number[number] = child
        return child


class Worksheet:
    def __init__(self, root: Element) -> None:
        self.root = root
        self._namespace = root.tag.removesuffix("worksheet")
        data = root.find("{*}sheetData")
        self._rows = _Children(data, _numbered_rows(data))
        self._current: tuple[int, _Children] | None = None
        self._column_styles = [
            (range(int(each.attrib["min"]), int(each.attrib["max"]) + 1), each.get("style"))
            for each in root.iterfind("{*}cols/{*}col[@style]")
        ]

    def cell(self, at: Position) -> Element:
        """The cell's element, made if need be, in the style that the empty cell showed."""
        row, column = at
        if self._current is None or self._current[0] != row:
            element = self._rows.by_number.get(row)
            if element is None:
                element = self._rows.add(row, self._element("row", {"r": str(row)}))
            self._current = (row, _Children(element, _numbered_cells(element, row)))
        cells = self._current[1]
        if column not in cells.by_number:
            attributes = {"r": f"{column_letters(column)}{row}"}
            if style := self._style(cells.parent, column):
                attributes["s"] = style
            cells.parent.attrib.pop("spans", None)
            cells.add(column, self._element("c", attributes))
        return cells.by_number[column]

    def set_value(self, at: Position, value: Cell, *, constant: bool = False) -> None:
        """Store a formula's result or, with `constant`, a value that stands on its own."""
        cell = self.cell(at)
        formula = None
        for child in list(cell.iterchildren("{*}f", "{*}v", "{*}is")):
            if child.tag[-1] == "f" and not constant:
                formula = child
            else:
                cell.remove(child)
        for stale in ("t", "vm", "cm") if constant else ("t", "vm"):
            cell.attrib.pop(stale, None)
        if value is None:
            return
        kind, text = _stored(value)
        if kind == "str" and constant:
            kind, holder = "inlineStr", self._element("is", {})
            leaf = etree.SubElement(holder, f"{self._namespace}t")
        else:
            leaf = holder = self._element("v", {})
        leaf.text = text
        if text != text.strip():
            leaf.set(_KEEP_SPACES, "preserve")
        if kind:
            cell.set("t", kind)
        cell.insert(0 if formula is None else 1, holder)

    def unshare(self, formula: Formula) -> None:
        element = self.cell((formula.area.top, formula.area.left)).find("{*}f")
        element.text = formula.text
        for attribute in ("t", "ref", "si"):
            element.attrib.pop(attribute, None)

    def resize_spill(self, area: Area) -> None:
        self.cell((area.top, area.left)).find("{*}f").set("ref", area.address)
        for dimension in self.root.iterfind("{*}dimension"):
            old = read_area(area.sheet, dimension.attrib["ref"])
            new = old._replace(
                bottom=max(old.bottom, area.bottom), right=max(old.right, area.right)
            )
            dimension.set("ref", new.address)

    def _element(self, tag: str, attributes: Mapping[str, str]) -> Element:
        return self.root.makeelement(self._namespace + tag, attributes)

    def _style(self, row: Element, column: int) -> str | None:
        if row.get("customFormat") in ("1", "true"):
            return row.get("s")  # type: ignore[no-any-return]
        return next((style for span, style in self._column_styles if column in span), None)


def _numbered_rows(data: Element) -> Iterable[tuple[int, Element]]:
    number = 0
    for row in data.iterchildren("{*}row"):
        number = row_number(row, number)
        row.set("r", str(number))
        yield number, row


def _numbered_cells(row: Element, number: int) -> Iterable[tuple[int, Element]]:
    column = 0
    for cell in row.iterchildren("{*}c"):
        column = cell_column(cell, column)
        if cell.get("r") is None:
            cell.set("r", f"{column_letters(column)}{number}")
        yield column, cell


def _stored(value: Cell) -> tuple[str, str]:
    """A value's type and text in the file."""
    if isinstance(value, float):
        return "", spell_number(value)
    if isinstance(value, bool):
        return "b", str(int(value))
    if isinstance(value, CellError):
        return "e", value.code
    return "str", escape(str(value))
