"""A package's sheets, names and tables, read into a `Book`."""

import datetime as dt
import math
import re
from functools import cache

from xlfatigue.books.xlsx.addresses import (
    SHEET_COLUMNS,
    Area,
    Position,
    column_number,
    read_area,
    shift,
)
from xlfatigue.books.xlsx.model import (
    MAX_FORMULA_CELLS,
    Book,
    ExcelTable,
    Formula,
    Kind,
    Sheet,
    linked_sheet,
)
from xlfatigue.books.xlsx.package import Element, Package, damage_reported, relation_id
from xlfatigue.books.xlsx.values import to_serial
from xlfatigue.files import CommandError
from xlfatigue.sheet.cells import SHEET_ROWS, Cell, CellError

_TRUE = ("1", "true")
_DIGITS = "0123456789"
_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_FORMAT_LITERALS = re.compile(r'"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general', re.IGNORECASE)


def read_book(package: Package) -> Book:
    with damage_reported():
        return _Reader(package).read()


def link_parts(package: Package, workbook: Element) -> list[str]:
    """The parts that describe linked files, in the order that [1], [2] and so on count them."""
    relations = package.relations(package.workbook)
    links = workbook.iterfind("{*}externalReferences/{*}externalReference")
    return [relations[relation_id(link) or ""].target for link in links]


def linked_file(package: Package, part: str) -> str:
    paths = [relation.target for relation in package.relations(part).values()]
    return re.split(r"[/\\]", paths[0])[-1] if paths else "another workbook"


def row_number(row: Element, previous: int) -> int:
    number = int(row.get("r") or previous + 1)
    if not 1 <= number <= SHEET_ROWS:
        raise ValueError(f"there is no row {number}")
    return number


def cell_column(cell: Element, previous: int) -> int:
    """Writers may leave a cell's address out, and it then follows the previous cell."""
    address = cell.get("r")
    return _column(address.rstrip(_DIGITS)) if address else previous + 1


@cache
def _column(letters: str) -> int:
    if not re.fullmatch("[A-Za-z]{1,3}", letters) or column_number(letters) > SHEET_COLUMNS:
        raise ValueError(f"there is no column {letters[:10]!r}")
    return column_number(letters)


def _unescape(text: str) -> str:
    if "_x" not in text:
        return text
    units = _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text)
    return units.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _rich_text(item: Element) -> str:
    """A string's runs, without the phonetic hints that Japanese text carries."""
    runs = (run for run in item.iter("{*}t") if not run.getparent().tag.endswith("}rPh"))
    return _unescape("".join(run.text or "" for run in runs))


def _date_styles(styles: Element) -> set[str]:
    is_date = {str(number): True for number in _BUILT_IN_DATES}
    for custom in styles.iterfind("{*}numFmts/{*}numFmt"):
        code = _FORMAT_LITERALS.sub("", custom.get("formatCode", "")[:255]).lower()
        is_date[custom.get("numFmtId")] = bool(re.search("[dmyhs]", code.split(";")[0]))
    formats = styles.iterfind("{*}cellXfs/{*}xf")
    return {str(at) for at, style in enumerate(formats) if is_date.get(style.get("numFmtId"))}


class _Reader:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.root = package.xml(package.workbook)
        self.book = Book(
            sheets={},
            from_1904=self._setting("workbookPr", "date1904") in _TRUE,
            rounds_to_display=self._setting("calcPr", "fullPrecision") in ("0", "false"),
        )
        self.strings = [
            _rich_text(item)
            for part in package.related(package.workbook, "sharedStrings")
            for item in package.stream(part, "si")
        ]
        styles = package.related(package.workbook, "styles")
        self.date_styles = _date_styles(package.xml(styles[0])) if styles else set()

    def _setting(self, tag: str, name: str) -> str | None:
        return next((each.get(name) for each in self.root.iterfind(f"{{*}}{tag}")), None)

    def read(self) -> Book:
        relations = self.package.relations(self.package.workbook)
        tabs = self.root.findall("{*}sheets/{*}sheet")
        for tab in tabs:
            relation = relations.get(relation_id(tab) or "")
            if relation and relation.kind == "worksheet":
                self._read_sheet(Sheet(_unescape(tab.attrib["name"]), relation.target))
            elif not relation and relation_id(tab):
                raise ValueError(f"the sheet {tab.get('name')} is missing")
        if not self.book.sheets:
            raise ValueError("it has no worksheet")
        for name in self.root.iterfind("{*}definedNames/{*}definedName"):
            local = name.get("localSheetId")
            scope = None if local is None else tabs[int(local)].attrib["name"].lower()
            self.book.names[scope, name.attrib["name"].lower()] = name.text or ""
        for number, part in enumerate(link_parts(self.package, self.root), 1):
            if part in self.package.parts:
                self._read_link(number, part)
        if sum(formula.area.size for formula in self.book.formulas) > MAX_FORMULA_CELLS:
            raise CommandError(
                f"the workbook's formulas fill over {MAX_FORMULA_CELLS:,} cells: use smaller ranges"
            )
        return self.book

    def _read_sheet(self, sheet: Sheet) -> None:
        if sheet.part not in self.package.parts:
            raise ValueError(f"the sheet {sheet.name} is missing")
        if not sheet.name or any(
            sheet.part == other.part or sheet.name.lower() == key
            for key, other in self.book.sheets.items()
        ):
            raise ValueError(f"the sheet {sheet.name!r} has no name or part of its own")
        self.book.sheets[sheet.name.lower()] = sheet
        shared: dict[str, Formula] = {}
        row = 0
        for element in self.package.stream(sheet.part, "row", "mergeCell"):
            if element.tag.endswith("}mergeCell"):
                sheet.merged.append(read_area(sheet.name, element.attrib["ref"]))
            elif element.getparent().tag.endswith("}sheetData"):
                row = row_number(element, row)
                sheet.hides_rows |= element.get("hidden") in _TRUE
                self._read_row(sheet, element, row, shared)
        for part in self.package.related(sheet.part, "table"):
            self._read_table(sheet, self.package.xml(part))

    def _read_row(self, sheet: Sheet, cells: Element, row: int, shared: dict[str, Formula]) -> None:
        column = 0
        for cell in cells.iterchildren("{*}c"):
            column = cell_column(cell, column)
            at = (row, column)
            if self.date_styles and cell.get("s", "0") in self.date_styles:
                sheet.dates.add(at)
            for child in cell.iterchildren("{*}v", "{*}f", "{*}is"):
                letter = child.tag[-1]
                if letter == "f":
                    if formula := _read_formula(sheet.name, at, child, shared):
                        sheet.formulas.append(formula)
                elif letter == "s":
                    sheet.values[at] = _rich_text(child)
                elif (value := self._value(sheet, at, cell.get("t"), child.text)) is not None:
                    sheet.values[at] = value

    def _value(self, sheet: Sheet, at: Position, kind: str | None, text: str | None) -> Cell:
        if kind in ("str", "inlineStr"):
            return _unescape(text or "")
        if not text:
            return None
        if kind is None or kind == "n":
            number = float(text)
            return number if math.isfinite(number) else CellError("#NUM!")
        if kind == "s":
            if not 0 <= int(text) < len(self.strings):
                raise ValueError(f"a text of the sheet {sheet.name} is missing")
            return self.strings[int(text)]
        if kind == "b":
            return text.strip().lower() in _TRUE
        if kind == "e":
            return CellError(text.strip())
        if kind == "d":
            sheet.dates.add(at)
            moment = dt.datetime if "-" in text[:5] else dt.time
            return to_serial(moment.fromisoformat(text), self.book.from_1904)
        raise ValueError(f"a cell has the unknown type {kind!r}")

    def _read_table(self, sheet: Sheet, table: Element) -> None:
        columns = table.iterfind("{*}tableColumns/{*}tableColumn")
        self.book.tables[table.attrib["displayName"].lower()] = ExcelTable(
            read_area(sheet.name, table.attrib["ref"]),
            tuple(_unescape(column.attrib["name"]).lower() for column in columns),
            header_rows=int(table.get("headerRowCount", 1)),
            totals_rows=int(table.get("totalsRowCount", 0)),
        )

    def _read_link(self, number: int, part: str) -> None:
        """Excel calculates from the values that it saved with a link until the link is updated."""
        root = self.package.xml(part)
        names = [each.get("val") for each in root.iter("{*}sheetName")]
        for data in root.iter("{*}sheetData"):
            name = f"[{number}]{names[int(data.attrib['sheetId'])]}"
            sheet = Sheet(linked_sheet(name), link=linked_file(self.package, part))
            for cell in data.iter("{*}cell"):
                area = read_area(name, cell.attrib["r"])
                at = (area.top, area.left)
                kind = "str" if cell.get("t") == "s" else cell.get("t")
                sheet.values[at] = self._value(sheet, at, kind, cell.findtext("{*}v"))
            if sheet.values:
                self.book.sheets[sheet.name.lower()] = sheet


def _read_formula(
    sheet: str, at: Position, element: Element, shared: dict[str, Formula]
) -> Formula | None:
    text, kind = element.text or "", element.get("t")
    cell = Area(sheet, *at, *at)
    if kind in ("array", "dataTable"):
        area = read_area(sheet, element.get("ref") or cell.address)
        if area.cell() != cell:
            raise ValueError(f"the array formula in {cell} claims the cells {area.address}")
        if kind == "dataTable":
            return Formula(text, area, Kind.DATA_TABLE)
        spills = element.getparent().get("cm", "0") != "0"
        return Formula(text, area, Kind.SPILL if spills else Kind.FIXED)
    if kind == "shared":
        if text:
            shared[element.get("si")] = Formula(text, cell)
        elif first := shared.get(element.get("si")):
            text = shift(first.text, cell.top - first.area.top, cell.left - first.area.left)
        else:
            raise ValueError(f"{cell} shares a formula that is missing")
    return Formula(text, cell) if text else None
