"""What a reference in a formula points to: cells, a part of a table, or a defined name."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

from xlfatigue.books.xlsx.addresses import QUOTED, SHEET_COLUMNS, Area, Edge, Position, read_edges
from xlfatigue.books.xlsx.model import Book, ExcelTable, NotCalculable, linked_sheet
from xlfatigue.sheet.cells import SHEET_ROWS

_QUALIFIED = re.compile(rf"({QUOTED}|(?:\[\d+\])?[^!\['\]]*)!(.*)", re.DOTALL)
_STRUCTURED = re.compile(r"([^\[\]]*)\[(.*)\]", re.DOTALL)
_TABLE_ITEM = re.compile(r"\[((?:'.|[^\[\]'])*)\]", re.DOTALL)
_LONG = 100_000
"""A range of more rows than this stands for a whole column."""


@dataclass(frozen=True)
class Layout:
    """Where a workbook's cells are, which changes as spills grow and shrink."""

    spills: dict[Area, Area]
    """The cells that each array formula fills, by its first cell."""
    rows: int
    columns: int
    """The last row and column in use on any sheet."""


@dataclass(frozen=True)
class Reference:
    """Cells seen from a formula. An edge that is not fixed is a distance from the formula."""

    sheet: str
    edges: tuple[Edge, ...]
    spill: bool = False
    """Whether it means the whole spill that starts in this cell."""
    trimmed: bool = False
    """Whether a whole column ends with the rows in use. All columns then have one height."""
    intersected: bool = False
    """Whether it means the one cell in line with the formula."""

    @classmethod
    def to(cls, area: Area) -> "Reference":
        return cls(area.sheet, tuple(Edge(number, True) for number in area[1:]))

    @property
    def is_cell(self) -> bool:
        return self.intersected or (self.edges[:2] == self.edges[2:] and not self.spill)

    @property
    def moves(self) -> bool:
        return self.intersected or not all(edge.fixed for edge in self.edges)

    def area(self, row: int, column: int, layout: Layout) -> Area | None:
        """None for a spill that does not exist, or when no cell is in line with the formula."""
        (top, top_fixed), (left, left_fixed), (end, end_fixed), (right, right_fixed) = self.edges
        top = top if top_fixed else (top + row - 1) % SHEET_ROWS + 1
        end = end if end_fixed else (end + row - 1) % SHEET_ROWS + 1
        left = left if left_fixed else (left + column - 1) % SHEET_COLUMNS + 1
        right = right if right_fixed else (right + column - 1) % SHEET_COLUMNS + 1
        if top > end:
            top, end = end, top
        if left > right:
            left, right = right, left
        area = Area(self.sheet, top, left, end, right)
        found = layout.spills.get(area) if self.spill else area
        if found and self.intersected:
            row = found.top if found.height == 1 else row
            column = found.left if found.width == 1 else column
            return Area(self.sheet, row, column, row, column) if found.holds(row, column) else None
        if found and self.trimmed and (found.height > _LONG or found.width == SHEET_COLUMNS):
            return found.resized(
                min(found.height, layout.rows + 1) if found.height > _LONG else found.height,
                min(found.width, layout.columns + 1),
            )
        return found


class Name(NamedTuple):
    scope: str | None
    name: str


def resolve(book: Book, text: str, home: Area, origin: Position) -> Reference | Name:
    """Read a reference of a formula in `home`, whose relative addresses count from `origin`."""
    prefix, rest = split_sheet(text)
    if edges := read_edges(rest):
        moved = (
            edge if edge.fixed else Edge(edge.number - start, False)
            for edge, start in zip(edges, origin * 2, strict=True)
        )
        return Reference(_sheet_name(book, prefix or home.sheet), tuple(moved))
    if prefix.startswith("["):
        raise _not_saved(prefix)
    for scope in ((prefix or home.sheet).lower(), None):
        if (scope, rest.lower()) in book.names:
            return Name(scope, rest.lower())
    structured = _STRUCTURED.fullmatch(rest)
    name, selector = structured.groups() if structured else (rest, "")
    around = (table for table in book.tables.values() if table.area.overlaps(home.cell()))
    table = book.tables.get(name.lower()) if name else next(around, None)
    if table is None:
        raise NotCalculable(f"the name {text[:60]} is not defined")
    return _table_part(table, selector, text)


def split_sheet(text: str) -> tuple[str, str]:
    """The sheet before the "!", if any, and what follows. [0] is the workbook itself."""
    match = _QUALIFIED.fullmatch(text)
    if not match:
        return "", text
    prefix = match[1][1:-1].replace("''", "'") if match[1].startswith("'") else match[1]
    return prefix.removeprefix("[0]"), match[2]


def split_range(text: str) -> tuple[str, str] | None:
    """The ends of a range that runs from or to a name, or that names its sheet twice."""
    _, rest = split_sheet(text)
    first, colon, last = rest.partition(":")
    if not colon or "[" in first or read_edges(rest):
        return None
    return text.removesuffix(f":{last}"), last


def _sheet_name(book: Book, name: str) -> str:
    if sheet := book.sheets.get(linked_sheet(name).lower()):
        return sheet.name
    if "[" in name:
        raise _not_saved(name)
    if ":" in name:
        raise NotCalculable(f"the engine cannot read across the sheets {name}")
    raise NotCalculable(f"there is no sheet {name}")


def _not_saved(link: str) -> NotCalculable:
    return NotCalculable(f"it needs values from another workbook, {link}, that are not saved here")


def _table_part(table: ExcelTable, selector: str, text: str) -> Reference:
    selector = selector.strip()
    items = ["#this row"] if selector.startswith("@") else []
    selector = selector.removeprefix("@")
    found = _TABLE_ITEM.findall(selector) if selector.startswith("[") else [selector]
    items += [item.lower() for item in found if item]
    columns = [re.sub("'(.)", r"\1", item) for item in items if not item.startswith("#")]
    if not set(columns) <= set(table.columns):
        raise NotCalculable(f"{text[:60]} names a column that the table does not have")
    numbers = [table.area.left + table.columns.index(column) for column in columns]
    left, right = (min(numbers), max(numbers)) if numbers else (table.area.left, table.area.right)

    first, last = table.area.top + table.header_rows, table.area.bottom - table.totals_rows
    spans = {
        "#all": range(table.area.top, table.area.bottom + 1),
        "#headers": range(table.area.top, first),
        "#data": range(first, last + 1),
        "#totals": range(last + 1, table.area.bottom + 1),
    }
    if "#this row" in items:
        part = Reference.to(Area(table.area.sheet, first, left, last, right))
        if left == right:
            return replace(part, intersected=True)
        return replace(part, edges=(Edge(0, False), part.edges[1], Edge(0, False), part.edges[3]))
    rows = [spans.get(item) for item in items if item.startswith("#")] or [spans["#data"]]
    ends = [end for span in rows if span for end in (span[0], span[-1])]
    if not ends:
        raise NotCalculable(f"{text[:60]} names rows that the table does not have")
    return Reference.to(Area(table.area.sheet, min(ends), left, max(ends), right))
