"""A sheet to read and print, filled from the top on a grid of eight columns."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from xlfatigue.books.templates.kit.formulas import (
    BLANK,
    DASH,
    NONE,
    first_of,
    quoted,
    rounded,
    sentence,
    why,
)
from xlfatigue.books.templates.kit.heights import Words, is_wrapped
from xlfatigue.books.templates.kit.settings import shown, validation
from xlfatigue.books.templates.kit.styles import (
    ALARM,
    SAFE_SIDE,
    SCALED,
    UNSEEN,
    Styles,
    write_entry,
)
from xlfatigue.books.templates.kit.workings import Spill, Workings
from xlfatigue.books.templates.kit.writer import Writer
from xlfatigue.books.templates.spec import Entry, Setting

COLUMNS = 8
COLUMN_PIXELS = 100
_ROW_PIXELS = 21
_CHART_PIXELS = 399

Content = str | float
"""A formula or a constant. Fixed words are `quoted`."""


class Page:
    """Labels, remarks and headings are patterns for `sentence`, so they can name units."""

    def __init__(
        self, workbook: Any, styles: Styles, writer: Writer, name: str, title: str
    ) -> None:
        self.sheet = workbook.add_worksheet(name)
        self._workbook, self._styles, self._writer = workbook, styles, writer
        self.workings: Workings
        """Where the results stand unrounded."""
        self.row = 0
        self._condition: str | None = None
        self._breaks: list[int] = []
        self._scaled: list[str] = []
        self.words: list[Words] = []
        self.sheet.hide_gridlines(2)
        self.sheet.set_column_pixels(0, 0, 14)
        self.sheet.set_column_pixels(1, COLUMNS, COLUMN_PIXELS)
        self.line(quoted(title), "title", 40)

    def line(self, formula: str, style: str, pixels: int, name: str | None = None) -> str:
        """A row across the page. Gives its cell."""
        cell = self.put(0, COLUMNS, formula, style)
        if name:
            self.name(name, 0)
        self.end_row(pixels)
        return cell

    def alarm(self, cell: str, condition: str) -> None:
        self._styles.highlight(self.sheet, cell, condition, ALARM)

    @contextmanager
    def only_if(self, condition: str, otherwise: str = "") -> Iterator[None]:
        """Rows that are blank unless `condition` holds, with `otherwise` above them if it fails."""
        # A number, since LibreOffice discards a stored TRUE and cannot recalculate it unaided.
        name = f"{self.sheet.name.lower()}_row_{self.row + 1}_shown"
        applies = self.workings.let(name, f"IF({condition},1,0)", "0") + "=1"
        if otherwise:
            self.line(f"IF({applies},{BLANK},{sentence(otherwise)})", "note", 16)
        top, outer = self.row, self._condition
        self._condition = f"AND({outer},{applies})" if outer else applies
        yield
        self._condition = outer
        if self.row > top:
            self.highlight(top, f"NOT({applies})", UNSEEN)

    def highlight(self, top: int, condition: str, look: dict[str, Any]) -> None:
        """Give `look` to the rows written since row `top`, while `condition` holds."""
        area = xl_range(top, 1, self.row - 1, COLUMNS)
        self._styles.highlight(self.sheet, area, condition, look)

    def section(self, title: str, *, new_page: bool = False) -> None:
        if new_page:
            self._breaks.append(self.row)
        self.line(sentence(title), "section", 32)
        self.end_row(5)

    def note(self, formula: str, lines: int = 1) -> None:
        self.line(formula, "note", 8 + 15 * lines)

    def paragraph(self, term: str, text: str, name: str | None = None) -> str:
        """Fixed words, which may be a user's. Gives the address of the text."""
        self.put(0, 2, quoted(term), "term")
        cell = self.put(2, COLUMNS - 2, quoted(text), "text")
        if name:
            self.name(name, 2)
        lines = sum(math.ceil(len(part) / 92) for part in text.split("\n"))
        self.end_row(min(545, 8 + 20 * max(1, lines, math.ceil(len(term) / 26))))
        return f"{self.sheet.name}!{cell}"

    def version(self) -> None:
        """The one bare XF_ call, by whose #NAME? the add-in knows to bind the others."""
        self.put(0, 2, quoted("Calculated by version"), "term")
        self.sheet.write_formula(self.row, 3, "=XF_VERSION()", self._styles["text"])
        self.end_row()

    def settings(self, label: str, cells: Sequence[tuple[Setting, Entry]], remark: str) -> None:
        """Inputs that only this page reads. Nothing checks them but Excel, as they are typed."""
        self.put(0, 2, sentence(label), "label")
        for at, (setting, entry) in enumerate(cells, 2):
            self.input(at, 1, setting, entry)
        self.put(2 + len(cells), COLUMNS - 2 - len(cells), sentence(remark), "remark")
        self.end_row()

    def result(
        self, name: str, label: str, call: str, when: str, remark: str, style: str = "key lower"
    ) -> None:
        """A named result, or the reason for its refusal. The name holds it unrounded."""
        self.workings.refusable(name, f"IF({when},{call},{DASH})")
        self.put(0, 2, sentence(label), "label")
        self.put(2, 1, name, style)
        reason = f"IF(ISERROR({name}),{why(name)},{sentence(remark)})"
        beside = self.put(3, 5, reason, "remark")
        self.name(f"{name}_remark", 3)
        self.alarm(beside, f"ISERROR({name})")
        self.end_row(46)

    def figure(
        self, label: str, formula: str, remark: str, style: str = "number", name: str | None = None
    ) -> None:
        """With the `name` that holds it unrounded, `calc --brief` lists it among the results."""
        self.put(0, 2, sentence(label), "label")
        self.put(2, 1, formula, style)
        self.put(3, 5, sentence(remark), "remark")
        if name:
            self.name(f"{name}_remark", 3)
        self.end_row()

    def table(
        self,
        headings: Sequence[str],
        rows: Sequence[Sequence[Content]],
        styles: Sequence[str] | Mapping[int, Sequence[str]],
        *,
        tall: bool = False,
    ) -> None:
        """The first column takes the width that the others leave. `styles` may be by row."""
        others = [COLUMNS // len(headings)] * (len(headings) - 1)
        spans = [COLUMNS - sum(others), *others]
        heads = ["head left", *["head"] * (len(headings) - 1)]
        self.cells(spans, [sentence(each) for each in headings], heads)
        self.end_row(38 if tall else _ROW_PIXELS)
        for at, row in enumerate(rows):
            self.cells(spans, row, styles[at] if isinstance(styles, Mapping) else styles)
            self.end_row()

    def excerpt(
        self,
        table: Spill,
        columns: Mapping[str, tuple[str, str]],
        rows: int,
        totals: Sequence[Sequence[Content]] = (),
    ) -> None:
        """The first rows of a table of any length, given each column's heading and style.

        Rows of `totals` stand above them, where no empty rows come between.
        """
        headings, styles = zip(*columns.values(), strict=True)
        cells = [table.columns[name] for name in columns]
        body = [
            [
                f"IF({cells[0][at]}={NONE},{BLANK},IF({each[at]}={NONE},{DASH},{each[at]}))"
                for each in cells
            ]
            for at in range(rows)
        ]
        top = self.row + 1 + len(totals)
        self.table(headings, [*totals, *body], styles)
        area = xl_range(top, 1, self.row - 1, COLUMNS)
        self._styles.highlight(
            self.sheet, area, f"$B{top + 1}={BLANK}", {"bottom": 1, "bottom_color": "#FFFFFF"}
        )
        if totals:
            above = xl_range(top - len(totals), 1, top - 1, COLUMNS)
            self._styles.highlight(self.sheet, above, "TRUE", {"bold": True})
        count = f"COUNT({cells[1]})"
        more = sentence(
            f"The first {rows} of {{count}} rows. The Workings sheet has them all.", count=count
        )
        refused = sentence("No table: {reason}.", reason=table.reason)
        self.note(first_of((table.refused, refused), (f"{count}>{rows}", more)))

    def chart(self, chart: Any, pixels: int = _CHART_PIXELS) -> None:
        """In one tall row, through which no page can break."""
        chart.set_size({"width": COLUMNS * COLUMN_PIXELS - 2, "height": pixels - 4})
        self.sheet.insert_chart(self.row, 1, chart, {"y_offset": 2})
        self.end_row(pixels)

    def finish(self, pages: int = 0) -> None:
        """Printing shrinks the sheet to so many `pages`, or with 0 to the paper's width only."""
        self.sheet.fit_to_pages(1, pages)
        self.sheet.print_area(0, 0, self.row - 1, COLUMNS)
        self.sheet.set_h_pagebreaks(self._breaks)
        if self._scaled:
            self._styles.use_powers(self.sheet, self._scaled)

    def cells(self, spans: Sequence[int], row: Sequence[Content], styles: Sequence[str]) -> None:
        at = 0
        for span, content, style in zip(spans, row, styles, strict=True):
            self.put(at, span, content, style)
            at += span

    def put(self, at: int, span: int, content: Content, style: str, rows: int = 1) -> str:
        """Fill `span` columns of the current row, from column `at` of the grid. Gives the cell."""
        row, column, look = self.row, at + 1, self._styles[style]
        if span * rows > 1:
            self.sheet.merge_range(row, column, row + rows - 1, column + span - 1, "", look)
        if style in SAFE_SIDE and isinstance(content, str) and not _is_fixed(content):
            content = rounded(content, SAFE_SIDE[style])
        if self._condition and content != quoted(""):
            content = f"IF({self._condition},{content},{BLANK})"
        if not isinstance(content, str):
            self.sheet.write_number(row, column, content, look)
        elif content == quoted(""):
            self.sheet.write_blank(row, column, None, look)
        elif _is_fixed(content):
            write_entry(self.sheet, row, column, content[1:-1].replace('""', '"'), look)
        else:
            self._writer.write(self.sheet, row, column, f"IFERROR({content},{DASH})", look)
            if is_wrapped(style):
                self.words.append(
                    Words(self.sheet.name, self.sheet.index, row, rows, column, span, style)
                )
        cell: str = xl_rowcol_to_cell(row, column)
        if style in SCALED:
            self._scaled.append(cell)
        return cell

    def input(self, at: int, span: int, setting: Setting, entry: Entry, style: str = "") -> None:
        usual = {"probability": "input share", "text": "input text", "positive": "input positive"}
        look = self._styles[style or usual.get(setting.kind, "input")]
        if span > 1:
            self.sheet.merge_range(self.row, at + 1, self.row, at + span, "", look)
        write_entry(self.sheet, self.row, at + 1, shown(setting, entry), look)
        self.name(setting.name, at)
        if rule := validation(setting):
            self.sheet.data_validation(self.row, at + 1, self.row, at + 1, rule)

    def hint(self, words: str, **parts: str) -> None:
        """A remark beside the current row, outside what is printed."""
        if words:
            formula = f"IFERROR({sentence(words, **parts)},{BLANK})"
            self._writer.write(self.sheet, self.row, COLUMNS + 1, formula, self._styles["hint"])

    def name(self, name: str, at: int) -> None:
        cell = xl_rowcol_to_cell(self.row, at + 1, True, True)
        self._workbook.define_name(name, f"={self.sheet.name}!{cell}")

    def end_row(self, pixels: int = _ROW_PIXELS) -> None:
        self.sheet.set_row_pixels(self.row, pixels)
        self.row += 1


def _is_fixed(formula: str) -> bool:
    """Whether it is nothing but words in quotes."""
    return formula == quoted(formula[1:-1].replace('""', '"'))
