"""The Result sheet: one page to sign, in one order for every template.

A template hands over its parts in any order, and `finish` lays them out.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from xlfatigue.books.templates.kit.formulas import BLANK, DASH, quoted, sentence
from xlfatigue.books.templates.kit.ladder import Ladder, Rung
from xlfatigue.books.templates.kit.page import COLUMNS, Page
from xlfatigue.books.templates.kit.styles import GREY
from xlfatigue.books.templates.kit.workings import Column
from xlfatigue.books.templates.spec import HEADER, Entry, Setting

LIVES = tuple(
    Setting(f"table_life_{at}", "", "positive", life)
    for at, life in enumerate((1e5, 5e5, 1e6, 2e6, 1e7), 1)
)
"""The lives of a design table, which the user may change."""
PAIRS = ((0.9, 0.9), (0.9, 0.95), (0.95, 0.75), (0.99, 0.95))
"""Reliability and confidence: the motor industry's, B-basis, the Eurocode's and A-basis."""
_CHART_PIXELS = 380
_HALF = COLUMNS // 2
_LEAST_ROWS = 12
"""Beside the settings. The cautions need room to grow, since Excel fits no row to a formula."""
_LEFT_OUT_ROWS = 3
_LINE = 50
"""The characters that a row of cautions surely holds, since each caution starts a line."""

Row = tuple[str, Sequence[str]]
"""A label, which is a pattern for `sentence`, and a formula for each column."""


def by_pairs(
    values: Callable[[str, str], Sequence[str]], pairs: Sequence[tuple[float, float]] = PAIRS
) -> list[Row]:
    """The rows of a design table. `values` takes a reliability and a confidence."""
    return [
        (f"{100 * r:g}% survive, {100 * c:g}% confidence", values(str(r), str(c))) for r, c in pairs
    ]


@dataclass(frozen=True)
class SettingRow:
    label: str
    cells: Sequence[tuple[Setting, Entry]]
    remark: str


class Report:
    """Reads the names that `opening` and `left_out` define."""

    def __init__(self, page: Page, given: Mapping[str, Entry]) -> None:
        self.page, self._given = page, given
        self._ladder: Ladder | None = None
        self._chart: Any = None
        self.answer_cell = ""
        self._parts: list[Callable[[Page], None]] = []

    def ladder(
        self,
        headings: Sequence[str],
        rungs: Sequence[Rung],
        why: str,
        styles: Sequence[str] = (),
        verdict: str = "Do the tests object?",
    ) -> None:
        """`why` is a formula: why the rows differ, and what to test next.

        `verdict` heads the last column, for a template that has no tests to ask.
        """
        self._ladder = Ladder(headings, rungs, why, styles or ["lower"] * len(headings), verdict)

    def chart(self, chart: Any) -> None:
        self._chart = chart

    def add(self, part: Callable[[Page], None]) -> None:
        """Rows of the template's own under the chart, shown while there is an answer."""
        self._parts.append(part)

    def design_table(
        self,
        title: str,
        columns: Sequence[str | Setting],
        rows: Sequence[Row],
        style: str | Sequence[str] = "lower",
        note: str | None = None,
        tested: Sequence[tuple[str, str]] = (),
    ) -> None:
        """A column that is a `Setting` has it for a heading, and is blank while that is.

        `style` may be by column, and `note` is a formula for a line under the table. `tested`
        names the least and the most value for each row: one outside them is grey.
        """
        styles = [style] * len(columns) if isinstance(style, str) else style
        spans = [COLUMNS - len(columns), *[1] * len(columns)]

        def values(at: int) -> Column:
            column, asked = columns[at], "answered"
            if isinstance(column, Setting):
                asked = f'AND(answered,{column.name}<>"")'
            formulas = [f"IF({asked},IFERROR({row[at]},{DASH}),{BLANK})" for _, row in rows]
            return self.page.workings.column("value", len(rows), formulas.__getitem__)

        def show(page: Page) -> None:
            page.put(0, spans[0], sentence(title), "head left")
            for at, column in enumerate(columns, spans[0]):
                if isinstance(column, Setting):
                    entry = self._given.get(column.name, column.default)
                    page.input(at, 1, column, entry, "input head")
                else:
                    page.put(at, 1, sentence(column), "head")
            page.end_row()
            top = page.row
            page.workings.caption("Design table")
            table = [values(at) for at in range(len(columns))]
            for at, (label, _) in enumerate(rows):
                cells = (each[at] for each in table)
                page.cells(spans, [sentence(label), *cells], ["label", *styles])
                page.end_row(20)
                for low, high in tested[at : at + 1]:
                    own = f"B{page.row}"
                    beyond = f"AND(ISNUMBER({own}),OR({own}<0.999*{low},{own}>{high}))"
                    page.highlight(page.row - 1, beyond, {"font_color": GREY, "italic": True})
            page.highlight(top, f"$B{top + 1}={BLANK}", {"bottom": 1, "bottom_color": "#FFFFFF"})
            if note:
                page.line(f"IFERROR({note},{BLANK})", "note", 18)

        self.add(show)

    def finish(
        self, provenance: str, answer: str, settings: Sequence[SettingRow], *, has_tests: bool
    ) -> None:
        page = self.page
        page.put(0, COLUMNS - 2, provenance, "note")
        page.name("provenance", 0)
        plural = 'IF(caution_count>1,"s","")'
        pointer = sentence("{caution_count} caution{s}: see below", s=plural)
        page.put(COLUMNS - 2, 2, f"IF(caution_count>0,{pointer},{BLANK})", "pointer")
        page.end_row(20)
        for pair in (HEADER[:2], HEADER[2:4]):
            self._fields(pair)
            page.end_row(20)
        page.end_row(6)
        self._if_cut_off(("answer", 270))
        self.answer_cell = page.line(answer, "answer", 70, "answer")
        page.alarm(self.answer_cell, f"obstacle<>{BLANK}")
        self._if_cut_off(("all_findings", 370))
        page.line("all_findings", "finding", 56)
        if self._ladder:
            with page.only_if("answered"):
                self._ladder.show(page)
        if self._chart:
            page.chart(self._chart, _CHART_PIXELS)
        with page.only_if("answered"):
            for part in self._parts:
                page.end_row(6)
                part(page)
        self._cautions_and_settings(settings, _LEFT_OUT_ROWS + 1 if has_tests else 0)
        page.end_row(10)
        self._fields(HEADER[4:])
        page.end_row(20)
        for at in (0, _HALF):
            page.put(at, _HALF, quoted("Signature and date"), "signature")
        page.end_row(34)
        page.finish(pages=1)

    def _if_cut_off(self, *room: tuple[str, int]) -> None:
        """Say so beside the page when a name holds more characters than its cell was made for."""
        too_long = ",".join(f"LEN({name})>{characters}" for name, characters in room)
        words = quoted("If words are cut off here, make the rows taller.")
        self.page.hint("{advice}", advice=f"IF(OR({too_long}),{words},{BLANK})")

    def _fields(self, pair: Sequence[Setting]) -> None:
        for at, field in zip((0, _HALF), pair, strict=True):
            self.page.put(at, 1, quoted(field.help), "setting")
            self.page.input(at + 1, _HALF - 1, field, self._given.get(field.name), "input wide")

    def _cautions_and_settings(self, settings: Sequence[SettingRow], for_left_out: int) -> None:
        """Side by side, so that a long list of cautions finds room and a short one wastes none."""
        page = self.page
        lines = [
            SettingRow("" if at else row.label, row.cells[at : at + 2], "" if at else row.remark)
            for row in settings
            for at in range(0, len(row.cells), 2)
        ]
        rows = max(len(lines), _LEAST_ROWS)
        for_cautions = rows - for_left_out
        page.put(0, _HALF, _counted("Cautions", "caution_count"), "heading")
        page.put(_HALF, _HALF, quoted("Settings"), "heading inset")
        self._if_cut_off(
            ("all_cautions", _LINE * for_cautions), ("all_left_out", _LINE * _LEFT_OUT_ROWS)
        )
        page.end_row(26)
        for at in range(rows):
            if at == 0:
                page.put(0, _HALF, "all_cautions", "cautions", for_cautions)
                page.name("cautions", 0)
            elif at == for_cautions:
                page.put(0, _HALF, _counted("Tests left out", "left_out_count"), "heading")
            elif at == for_cautions + 1:
                page.put(0, _HALF, "all_left_out", "listed", _LEFT_OUT_ROWS)
                page.name("tests_left_out", 0)
            if at < len(lines):
                self._setting(lines[at])
            page.end_row(19)

    def _setting(self, row: SettingRow) -> None:
        self.page.put(_HALF, 2, sentence(row.label), "setting")
        span = 2 // len(row.cells)
        for at, (setting, entry) in enumerate(row.cells):
            self.page.input(_HALF + 2 + at, span, setting, entry)
        self.page.hint(row.remark)


def _counted(heading: str, count: str) -> str:
    return f'{quoted(heading + ": ")}&IF({count}>0,{count},"none")'
