"""The Data sheet: columns to paste into, and the checks on what they hold.

Each column's name covers its heading too. The functions skip it, a refusal's "row 12" is then
row 12 of the sheet, and deleting every row of data leaves the name intact. Headings are fixed
words: one that showed a unit would make every fit depend on that label.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Literal

from xlsxwriter.utility import xl_col_to_name

from xlfatigue.books.templates.kit.formulas import BLANK, first_of, sentence
from xlfatigue.books.templates.kit.styles import ALARM, GREY, Styles, write_entry
from xlfatigue.books.templates.kit.workings import Column
from xlfatigue.books.templates.kit.writer import Writer
from xlfatigue.books.templates.spec import Data, Entry, Spec
from xlfatigue.sheet.cells import SHEET_ROWS

Kind = Literal["life", "positive", "zero or more", "number", "label", "runout"]

_RULES: dict[Kind, tuple[str, str]] = {
    "life": (
        'OR(N({cell})>0,LEFT({cell},1)=">")',
        "Enter a life above zero. A run-out may be typed as >1e7.",
    ),
    "positive": ("N({cell})>0", "Enter a number above zero."),
    "zero or more": ("AND(ISNUMBER({cell}),N({cell})>=0)", "Enter a number, zero or more."),
    "number": ("ISNUMBER({cell})", "Enter a number."),
}
_HELP = (
    "Replace the yellow columns with your data, from row 2 down to row {last:,} at most.\n\n"
    "Clear the old values first, then use Paste Special, Values. {order}, and "
    "blank rows are skipped.\n\n{advice}"
)
_LEAVING_OUT = " To leave a test out, type the reason beside it: the report lists it."
LONG = 1000
"""A table with room for more rows holds raw readings. It is not printed, nor copied row by row."""
_PRINTED_ROWS = 45
_PAPER_PIXELS = 620
"""What fits between the margins of A4, with room for programs that draw columns wider."""
_WIDEST_PAGE = 1100


@dataclass(frozen=True)
class Input:
    """A column. `unit` is a key of the template's units."""

    name: str
    heading: str
    kind: Kind
    entries: Sequence[Entry]
    unit: str | None = None


@dataclass(frozen=True)
class InputTable:
    """Columns side by side. Tests also have `names`, and `reasons` for leaving them out."""

    title: str
    columns: Sequence[Input]
    capacity: int
    names: Input | None = None
    reasons: Input | None = None

    @property
    def is_long(self) -> bool:
        return self.capacity > LONG


class DataSheet:
    def __init__(
        self, workbook: Any, styles: Styles, writer: Writer, template: Spec, data: Data
    ) -> None:
        self.sheet = workbook.add_worksheet("Data")
        self._workbook, self._styles, self._writer = workbook, styles, writer
        self._template, self.data = template, data
        self.tables: list[InputTable] = []
        self.quantities: dict[str, str] = {}
        """By a unit's key: a pattern for what it measures, where the key is not the word."""
        self._widths: list[int] = []
        self._ends: list[int] = []
        self._printed = 0
        """The columns up to the last table that is not long."""
        self._cells: dict[str, Column] = {}
        self._overflows: list[tuple[str, str]] = []
        self.sheet.set_row_pixels(0, 58)
        self.sheet.freeze_panes(1, 0)
        self.sheet.repeat_rows(0)
        self.sheet.hide_gridlines(2)
        self.sheet.set_tab_color("#F2C94C")

    def table(
        self,
        title: str,
        columns: Sequence[Input],
        capacity: int,
        *,
        tests: bool = True,
        named_by: str | None = None,
    ) -> InputTable:
        """With `tests`, each row has a name and may be left out, and formulas read kept_COLUMN.

        `named_by` is the one of `columns` that names the specimen, if any does. Long tables of
        tests need one.
        """
        table = InputTable(title, columns, capacity)
        if tests and (named_by or not table.is_long):
            table = self._of_tests(table, named_by)
        self.tables.append(table)
        first = len(self._widths)
        if table.names and not named_by:
            self._column(table.names, capacity, 96)
        for each in table.columns:
            self._column(each, capacity, 104)
        if table.reasons:
            self._column(table.reasons, capacity, 190)
        self._watch_end(table, xl_col_to_name(first), xl_col_to_name(len(self._widths) - 1))
        self._units(table)
        self._ends.append(len(self._widths))
        if not table.is_long:
            self._printed = len(self._widths)
        return table

    def cells(self, name: str) -> Column:
        """A column as it was typed, without its heading."""
        return self._cells[name]

    def count(self, name: str) -> str:
        """The filled cells of a column, but for its heading and the tests left out."""
        table = next(t for t in self.tables if name in (each.name for each in t.columns))
        if not table.reasons:
            return f"(COUNTA({name})-1)"
        reasons = table.reasons.name
        out = f"SUMPRODUCT({has_reason(reasons)}*(1-ISBLANK({name})))"
        return f"(COUNTA({name})-1-IF({reasons}_rows>0,{out},0))"

    def unit_label(self, key: str) -> str:
        return f"Unit of {self.quantities.get(key, key)}"

    def overflow(self) -> str:
        """What to do about rows that no formula reaches, if there are any."""
        return first_of(*self._overflows)

    def explain(self, advice: str, *, ordered: bool = False) -> None:
        """Instructions in a box, where deleting rows cannot take them away."""
        order = "Keep the rows in their order" if ordered else "Order does not matter"
        advice += _LEAVING_OUT if any(each.reasons for each in self.tables) else ""
        last = max((each.capacity for each in self.tables), default=0) + 1
        self.sheet.insert_textbox(
            1,
            len(self._widths),
            _HELP.format(last=last, order=order, advice=advice),
            {
                "width": 280,
                "height": 340,
                "x_offset": 8,
                "object_position": 3,
                "font": {"size": 10, "color": GREY},
                "line": {"none": True},
                "fill": {"color": "#F3F7FC"},
            },
        )

    def finish(self) -> None:
        """Print the tests and a page's worth of room for more, but no long table beyond a page."""
        columns = self._printed or len(self._widths)
        if not columns:
            self.sheet.hide()
            return
        short = (each for table in self.tables if not table.is_long for each in table.columns)
        filled = max((len(each.entries) for each in short), default=1)
        rows = _PRINTED_ROWS * math.ceil(max(1, filled) / _PRINTED_ROWS)
        self.sheet.print_area(0, 0, rows, columns - 1)
        breaks = [0]  # between tables, which fitting to pages would ignore
        for start, end in pairwise([0, *(each for each in self._ends if each <= columns)]):
            if start and sum(self._widths[breaks[-1] : end]) > _WIDEST_PAGE:
                breaks.append(start)
        widest = max(sum(self._widths[start:end]) for start, end in pairwise([*breaks, columns]))
        if len(breaks) == 1:
            self.sheet.fit_to_pages(1, 0)
        else:
            self.sheet.set_v_pagebreaks(breaks[1:])
            self.sheet.set_print_scale(min(100, 100 * _PAPER_PIXELS // widest))

    def _of_tests(self, table: InputTable, named_by: str | None) -> InputTable:
        """The tests that the import left out follow the others, each with its reason."""
        own = {each.name for each in table.columns}
        declared = (t.name for t in self._template.tables if own & {f.name for f in t.fields})
        key = next(declared, table.title)
        out, rows = self.data.left_out.get(key, ()), max(len(c.entries) for c in table.columns)

        def extended(entries: Sequence[Entry], more: Sequence[Entry]) -> Sequence[Entry]:
            return [*entries, *[None] * (rows - len(entries)), *more] if out else entries

        columns = [
            replace(c, entries=extended(c.entries, [test.values.get(c.name) for test in out]))
            for c in table.columns
        ]
        number = 1 + sum(each.reasons is not None for each in self.tables)
        suffix = f"_{number}" * (number > 1)
        given = extended(self.data.specimens.get(key, ()), [test.name or None for test in out])
        names = Input(f"specimen_name{suffix}", "Specimen", "label", given)
        because = extended((), [test.reason for test in out])
        return replace(
            table,
            columns=columns,
            names=next((each for each in columns if each.name == named_by), names),
            reasons=Input(f"left_out{suffix}", "Left out because", "label", because),
        )

    def _watch_end(self, table: InputTable, left: str, right: str) -> None:
        last = table.capacity + 1
        area = f"Data!${left}$1:${right}${last}"
        held = f"MIN(ROWS({area}),{last})"  # users insert and delete rows
        # A range that ended in INDEX() would be shorter, but Excel recalculates one on opening.
        pushed_down = f"SUMPRODUCT((ROW({area})>{last})*(1-ISBLANK({area})))>0"
        beyond = (
            f"OR(COUNTA(Data!${left}:${right})>COUNTA({area}),"
            f"IF(ROWS({area})>{last},{pushed_down},FALSE))"
        )
        advice = "The Data sheet holds {} down to row {{held}} only: clear the rows below it."
        self._overflows.append((beyond, sentence(advice.format(table.title), held=held)))

    def _units(self, table: InputTable) -> None:
        """Beside the headings, in the column that parts one table from the next."""
        at = len(self._widths)
        units = [each.unit for each in table.columns if each.unit]
        self._widths.append(140 if units else 14)
        self.sheet.set_column_pixels(at, at, self._widths[at])
        words = {key: f"{self.unit_label(key)}: {{{key}_unit}}" for key in units}
        lines = [f'IF({key}_unit="",{BLANK},{sentence(each)})' for key, each in words.items()]
        if lines:
            formula = f"IFERROR({'&CHAR(10)&'.join(lines)},{BLANK})"
            self._writer.write(self.sheet, 0, at, formula, self._styles["units"])

    def _column(self, given: Input, capacity: int, pixels: int) -> None:
        at, sheet = len(self._widths), self.sheet
        self._widths.append(pixels)
        is_label = given.kind == "label"
        letter, style = xl_col_to_name(at), self._styles["input label" if is_label else "input"]
        sheet.set_column_pixels(at, at, pixels, style)
        sheet.write_string(0, at, given.heading, self._styles["head inset" if is_label else "head"])
        for row, entry in enumerate(as_typed(given), 1):
            if entry is not None:
                write_entry(sheet, row, at, entry, style)
        self._workbook.define_name(given.name, f"=Data!${letter}$1:${letter}${capacity + 1}")
        self._cells[given.name] = Column("Data", 1, at, capacity)
        if rule := _validation(given.kind, f"{letter}2"):
            sheet.data_validation(1, at, capacity, at, rule)
        past = f"{letter}{capacity + 2}"
        below = f"{past}:{letter}{SHEET_ROWS}"
        self._styles.highlight(sheet, below, f'{past}<>""', ALARM)
        self._styles.highlight(sheet, below, f'{past}=""', {"bg_color": "#E4E4E4"})


def as_typed(column: Input) -> list[Entry]:
    """The entries as they stand in the cells."""
    marks: dict[Entry, Entry] = {True: "RO", False: None}
    is_marks = column.kind == "runout"
    return [marks[e] if is_marks and isinstance(e, bool) else e for e in column.entries]


def has_reason(reasons: str) -> str:
    """For SUMPRODUCT: 1 in each row that is left out."""
    return f'(TRIM({reasons})<>"")*(ROW({reasons})>1)'


def _validation(kind: Kind, cell: str) -> dict[str, Any] | None:
    if kind == "label":
        return None
    if kind == "runout":
        return {
            "validate": "list",
            "source": ["RO", "F"],
            "error_type": "warning",
            "error_message": "Mark a run-out with RO, 1 or TRUE. Leave a failure blank.",
        }
    condition, message = _RULES[kind]
    return {
        "validate": "custom",
        "value": f"={condition.format(cell=cell)}",
        "error_message": message,
    }
