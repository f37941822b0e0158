"""The sheets behind the results: named values down the left, and tables side by side."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from xlfatigue.books.templates.kit.formulas import BLANK, NONE, why
from xlfatigue.books.templates.kit.styles import RULE, Styles
from xlfatigue.books.templates.kit.writer import LONGEST_ARRAY, Writer, as_written
from xlfatigue.sheet.output import FINDING

_CAPTION, _HEADING, _TOP = 2, 3, 4
_FIRST_TABLE = 3
_MODEL_ROWS = 60
"""Room for a fit's findings, and for rows that a later version may add."""


@dataclass(frozen=True)
class Column:
    """A run of cells. As text it is their range; `column[i]` is one of them.

    That address has a relative row, so a column's formulas are one formula filled down.
    """

    sheet: str
    top: int
    left: int
    rows: int

    def __getitem__(self, at: int) -> str:
        return f"{self.sheet}!{xl_rowcol_to_cell(self.top + at, self.left, col_abs=True)}"

    def fixed(self, at: int = 0) -> str:
        return f"{self.sheet}!{xl_rowcol_to_cell(self.top + at, self.left, True, True)}"

    def __str__(self) -> str:
        return f"{self.fixed()}:{self.fixed(self.rows - 1).partition('!')[2]}"


@dataclass(frozen=True)
class Spill:
    """What one call of a spilling function gave. `reason` is the cell that says why it did not."""

    call: str
    cells: str
    found: str
    reason: str
    columns: dict[str, Column]

    def __getitem__(self, label: str) -> str:
        return f'VLOOKUP("{label}",{self.cells},2,FALSE)'

    @property
    def refused(self) -> str:
        return f"{self.reason}<>{BLANK}"

    @property
    def notes(self) -> str:
        """The fit's note with its further rows, if it has one."""
        rows = "&".join(f'IFERROR(" "&{self[label]},"")' for label in ("note", "note_2", "note_3"))
        return f'IF(IFERROR({self["note"]},"none")="none",{BLANK},TRIM({rows}))'

    def has(self, code: str) -> str:
        """The condition that the function made the finding with this code."""
        return f"ISTEXT({self[FINDING + code]})"

    def finding(self, code: str) -> str:
        """That finding's sentence, or a blank."""
        rest = f'IFERROR(" "&{self[f"{FINDING}{code}_2"]},"")'
        return f"IFERROR({self[FINDING + code]}&{rest},{BLANK})"

    def figure(self, code: str, name: str) -> str:
        """A figure behind a finding. It is an error if there is none."""
        return self[f"{FINDING}{code}.{name}"]

    def caution(self, code: str) -> tuple[str, str]:
        return self.has(code), self.finding(code)

    def feeding(self, call: str) -> str:
        """`call`, which reads this table, or the refusal that left the table empty."""
        return f"IF({self.found},{call},INDEX({self.call},1,1))"


class Workings:
    def __init__(
        self, workbook: Any, styles: Styles, writer: Writer, title: str, purpose: str
    ) -> None:
        self.sheet = workbook.add_worksheet(title)
        self._workbook, self._styles, self._writer = workbook, styles, writer
        self._name = title
        self._values = self._rows = 0
        self._next_column = _FIRST_TABLE
        self.sheet.write_string(0, 0, title, styles["title"])
        self.sheet.write_string(1, 0, purpose, styles["working left"])
        self.sheet.write_string(_HEADING, 0, "name", styles["head left"])
        self.sheet.write_string(_HEADING, 1, "value", styles["head left"])
        self.sheet.set_row_pixels(0, 36)
        self.sheet.set_row_pixels(_HEADING, 38)
        self.sheet.set_column_pixels(0, 0, 200)
        self.sheet.set_column_pixels(1, 1, 300)
        self.sheet.set_column_pixels(2, 2, 16)
        self.sheet.freeze_panes(_TOP, 0)
        self.sheet.set_tab_color(RULE)

    def value(self, label: str, formula: str) -> str:
        """Add a labelled value, and give its address."""
        row = _TOP + self._values
        self._values += 1
        self.sheet.write_string(row, 0, label, self._styles["working left"])
        self._writer.write(self.sheet, row, 1, formula, self._styles["working left"])
        self.sheet.write_string(row, 2, " ")  # stops a long sentence from running over the tables
        return Column(self._name, row, 1, 1).fixed()

    def let(self, name: str, formula: str, otherwise: str = NONE) -> str:
        """Add a value that other formulas call by name."""
        self._workbook.define_name(name, "=" + self.value(name, f"IFERROR({formula},{otherwise})"))
        return name

    def refusable(self, name: str, formula: str) -> None:
        """Add a named value that stays an error if it is refused, so that XF_WHY can read it."""
        self._workbook.define_name(name, "=" + self.value(name, formula))
        self._writer.may_fail.add(name)

    def named(self, name: str, table: Spill) -> Spill:
        self._workbook.define_name(name, f"={table.cells}")
        return replace(table, cells=name)

    def caption(self, text: str) -> None:
        """Start a group of columns."""
        if self._next_column > _FIRST_TABLE:
            self.sheet.set_column_pixels(self._next_column, self._next_column, 16)
            self._next_column += 1
        self.sheet.write_string(_CAPTION, self._next_column, text, self._styles["caption"])

    def upcoming(self, rows: int) -> Column:
        """Where the next column will stand, for formulas that refer to their own column."""
        return Column(self._name, _TOP, self._next_column, rows)

    def constants(self, heading: str, values: Sequence[float | str]) -> Column:
        column = self._add(heading, len(values))
        self.sheet.write_column(_TOP, column.left, values, self._styles["working"])
        return column

    def column(self, heading: str, rows: int, formula: Callable[[int], str]) -> Column:
        """One formula for each row. A row that cannot be calculated holds n/a."""
        column, look = self._add(heading, rows), self._styles["working"]
        for at in range(rows):
            self._writer.write(
                self.sheet, _TOP + at, column.left, f"IFERROR({formula(at)},{NONE})", look
            )
        return column

    def define(self, name: str, cells: object) -> str:
        """Give cells a name."""
        self._workbook.define_name(name, f"={cells}")
        return name

    def without_filler(self, values: Column) -> Column:
        """A copy with blanks for n/a, which a function would refuse among its data."""
        return self.column(
            "as data", values.rows, lambda at: f"IF({values[at]}={NONE},{BLANK},{values[at]})"
        )

    def up_to(self, limit: str, values: Column) -> Column:
        """The values that a chart should show: those that do not exceed `limit`."""
        return self.column(
            "in view", values.rows, lambda at: f"IF(N({values[at]})<={limit},{values[at]},{NONE})"
        )

    def broadcast(self, heading: str, rows: int, call: str, when: str) -> Column:
        """One call of an XF_ function that is given a column of `rows` arguments."""
        column = self._add(heading, rows)
        self._array(column, 1, call, when)
        return column

    def model(self, caption: str, call: str, when: str) -> Spill:
        """A function that gives labels and values."""
        self.caption(caption)
        left = self._add("label", _MODEL_ROWS, 150)
        self._add("value", _MODEL_ROWS)
        return self._padded(caption, call, when, left, 2, {})

    def table(
        self,
        caption: str,
        call: str,
        when: str,
        headings: Sequence[str],
        rows: int,
        *,
        as_data: bool = False,
    ) -> Spill:
        """A function that gives up to `rows` rows under these headings.

        With `as_data` its spare rows are blank, so that another function can read its columns.
        """
        self.caption(caption)
        spans = [self._add("", rows + 1) for _ in range(len(headings))]
        columns = {
            heading: Column(self._name, _TOP + 1, span.left, rows)
            for heading, span in zip(headings, spans, strict=False)
        }
        return self._padded(caption, call, when, spans[0], len(spans), columns, as_data)

    def listing(
        self, caption: str, call: str, when: str, rows: int, *, as_data: bool = False
    ) -> Spill:
        """A function that gives one column of up to `rows` values."""
        self.caption(caption)
        column = self._add("value", rows, 150)
        return self._padded(caption, call, when, column, 1, {"value": column}, as_data)

    def finish(self) -> None:
        self.sheet.hide()  # the one sure way to keep it out of a print of the whole workbook
        # Over the named values too, this rule can crash LibreOffice 7.4 as it prints them.
        tables = xl_range(_TOP, _FIRST_TABLE, _TOP + self._rows, self._next_column - 1)
        spare = f"{xl_rowcol_to_cell(_TOP, _FIRST_TABLE)}={NONE}"
        self._styles.highlight(self.sheet, tables, spare, {"font_color": RULE})

    def _padded(
        self,
        caption: str,
        call: str,
        when: str,
        left: Column,
        width: int,
        columns: dict[str, Column],
        as_data: bool = False,
    ) -> Spill:
        # An array formula of fixed size would show #N/A past the end of its result, and would
        # cut off a longer one unseen. XF_PAD fills the first and refuses the second.
        filler = ',"blank"' * as_data
        padded = f"XF_PAD({call},{left.rows},{width}{filler})"
        self._array(left, width, padded, when)
        corner = xl_rowcol_to_cell(_TOP + left.rows - 1, left.left + width - 1, True, True)
        found = f"{left.fixed()}<>{NONE}"
        reason = self.value(
            f"{caption}: any refusal", f"IF({when},IF({found},{BLANK},{why(padded)}),{BLANK})"
        )
        return Spill(call, f"{left.fixed()}:{corner}", found, reason, columns)

    def _array(self, left: Column, width: int, call: str, when: str) -> None:
        formula = as_written(f"IF({when},IFERROR({call},{NONE}),{NONE})", self._name, LONGEST_ARRAY)
        bottom, right = _TOP + left.rows - 1, left.left + width - 1
        self.sheet.write_array_formula(
            _TOP, left.left, bottom, right, f"{{{formula}}}", self._styles["working"]
        )

    def _add(self, heading: str, rows: int, pixels: int = 96) -> Column:
        column = self.upcoming(rows)
        self._next_column += 1
        self._rows = max(self._rows, rows)
        self.sheet.set_column_pixels(column.left, column.left, pixels)
        look = self._styles["head"]
        if heading.startswith("="):
            self._writer.write(self.sheet, _HEADING, column.left, heading[1:], look)
        else:
            self.sheet.write(_HEADING, column.left, heading, look)
        return column
