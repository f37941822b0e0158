"""One workbook being laid out: its sheets, what a template gives them, and its way to bytes."""

import datetime as dt
import io
from collections.abc import Mapping, Sequence
from typing import Any

import xlsxwriter

from xlfatigue import __version__
from xlfatigue.books.calculate import calculate
from xlfatigue.books.templates.kit import changes, left_out
from xlfatigue.books.templates.kit.charts import Frame, Series
from xlfatigue.books.templates.kit.formulas import BLANK, first_of, quoted, sentence
from xlfatigue.books.templates.kit.heights import with_tall_rows
from xlfatigue.books.templates.kit.inputs import DataSheet, Input, Kind
from xlfatigue.books.templates.kit.opening import Case, Opening, name_cautions
from xlfatigue.books.templates.kit.page import Page
from xlfatigue.books.templates.kit.record import show_record
from xlfatigue.books.templates.kit.report import Report, SettingRow
from xlfatigue.books.templates.kit.scales import Scale
from xlfatigue.books.templates.kit.settings import fault, name_choice
from xlfatigue.books.templates.kit.styles import Styles, set_up_page
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.books.templates.kit.writer import Writer
from xlfatigue.books.templates.spec import Built, Data, Entry, Setting, Spec
from xlfatigue.files import CommandError

_EXCEL_2019 = 191029
"""Excel recalculates a file from an older calculation engine as it opens it, which would wipe the
stored results for a reader with no add-in."""
_CREATED = dt.datetime(2026, 1, 1, tzinfo=dt.UTC)

_USE = (
    "Enter your data in the yellow columns of the Data sheet, then check the yellow settings and "
    "units on the Result sheet. Everything else is a formula. Bounds are shown to four figures, "
    "rounded to the safe side. The sheet Workings has them in full, and every named step. It is "
    "hidden so that it does not print: right-click a tab and choose Unhide."
)
_ADD_IN = (
    "Recalculating takes the xlfatigue add-in. Without it, keep this file in Protected View, or "
    "Excel may wipe its stored results. "
    "A colleague who can install nothing can recalculate this workbook in a browser, with the "
    "one-file page xlfatigue.html. Without Excel, run: xlfatigue calc FILE -o COPY. For a record "
    "that no edit changes, press Share a copy on the xlfatigue tab, or run: xlfatigue freeze FILE "
    "-o COPY."
)
_MIXED = "Example data is still in {example_left}and must be replaced or cleared."
_UNCHECKED = "Check every setting and unit against your data, then enter its source."
_UNSURE = (
    "A confidence of {confidence:%} is under 50%, so the answer is more likely too bold than safe. "
    "Did you mean {meant:%}?"
)
_ERROR_IN_SETTINGS = quoted("No result: a cell under Settings holds an error.")
_REMARKS = {
    "reliability": "The share of parts that must survive",
    "confidence": "One-sided: how sure the sample must make us of that",
}


def positive(*names: str) -> list[Setting]:
    """Input cells that only the workbook has, with no flag on the command line."""
    return [Setting(name, "", "positive") for name in names]


class Book:
    """`report` is the page to sign, and `details` the sheet for the one who checks it."""

    def __init__(self, template: Spec, data: Data, *, is_example: bool) -> None:
        self.template, self.is_example = template, is_example
        self._file = io.BytesIO()
        self._workbook = workbook = xlsxwriter.Workbook(self._file, {"in_memory": True})
        workbook.set_properties({"title": template.title, "created": _CREATED})
        workbook.set_calc_mode("auto", _EXCEL_2019)
        workbook.calc_on_load = False
        workbook.set_size(1500, 1100)
        self._writer = Writer(workbook)
        shared = workbook, Styles(workbook), self._writer
        self.report = Report(Page(*shared, "Result", template.title), data.settings)
        self.inputs = DataSheet(*shared, template, data)
        self.details = Page(*shared, "Details", "Details")
        self._method = Page(*shared, "Method", "Method and source")
        self._record = Page(*shared, "Record", "Record")
        self.workings = Workings(*shared, "Workings", "What the report reads. n/a is a spare row.")
        self._plots = Workings(
            *shared, "Plots", "What the charts read. A spare row repeats a point."
        )
        self._pages = self.report.page, self.details, self._method, self._record
        for page in self._pages:
            page.workings = self.workings
        self._opening: Opening
        self._settings: list[SettingRow] = []
        self._headlines = ["answer"]
        self._add_in = True

    @property
    def data(self) -> Data:
        return self.inputs.data

    @data.setter
    def data(self, data: Data) -> None:
        self.inputs.data = data

    def column(self, name: str, heading: str, kind: Kind, unit: str | None = None) -> Input:
        """A column for a table of `inputs`. `unit` is a key of the template's units."""
        return Input(name, heading, kind, self.data.column(name), unit)

    def has(self, name: str, *columns: str) -> str:
        """Name a condition: these columns hold data, and the workbook can use all its input."""
        filled = "+".join(map(self.inputs.count, columns))
        return self.workings.let(name, f"AND(usable,{filled}>0)", "FALSE")

    def setting(self, name: str) -> tuple[Setting, Entry]:
        declared = next(each for each in self.template.settings if each.name == name)
        return declared, self.data.settings[name]

    def open_with(
        self,
        answer: str,
        *,
        result: str | None,
        prompts: Sequence[Case],
        findings: Sequence[str] = (),
        cautions: Sequence[Case] = (),
    ) -> None:
        """Give the report its sentences.

        The first of `prompts` whose condition holds takes the place of the answer, and so does a
        refusal of the named `result`. Every one of `cautions` whose condition holds is shown.
        """
        self._opening = Opening(answer, result, prompts, findings, cautions)

    def settings(
        self, *rows: tuple[str, Sequence[str | Setting], str], shared: Sequence[str]
    ) -> None:
        """Those in `shared` by their usual words, then `rows`: a label, its cells and a remark."""
        usual = [(name.capitalize(), [name], _REMARKS[name]) for name in shared]
        for label, cells, remark in (*usual, *rows):
            given = [
                self.setting(each)
                if isinstance(each, str)
                else (each, self.data.settings.get(each.name, each.default))
                for each in cells
            ]
            self._settings.append(SettingRow(label, given, remark))

    def frame(self, across: Scale, up: Scale, series: Sequence[Series]) -> Frame:
        return Frame(self._workbook, self._plots, across, up, series)

    def plot(self, title: str, across: Scale, up: Scale, series: Sequence[Series]) -> Any:
        """A chart with axes of its own, for `report.chart` or `details.chart`."""
        return self.frame(across, up, series).chart(title, series)

    def chart(self, title: str, across: Scale, up: Scale, series: Sequence[Series]) -> None:
        """Put a chart on the Details sheet."""
        self.details.chart(self.plot(title, across, up, series))

    def explain(self, method: Mapping[str, str], *, add_in: bool = True) -> None:
        """Give Method its headed paragraphs. Without `add_in`, the kit calls no XF_."""
        self._add_in = add_in
        self._method.paragraph("How to use", _USE, "instructions")
        for term, text in method.items():
            self._method.paragraph(term, text)
        if add_in:
            self._method.paragraph("Recalculating", _ADD_IN, "instructions_to_recalculate")
        self._method.paragraph("Made by", f"xlfatigue {__version__}, template {self.template.name}")
        if add_in:
            self._method.version()

    def calculated(self) -> Built:
        calculation = calculate(self._close())
        if calculation.failures:
            raise CommandError(f"the workbook could not be calculated: {calculation.failures[0]}")
        shown = (calculation.value(name) for name in self._headlines)
        headlines = tuple(filter(None, (str(each or "").strip() for each in shown)))
        refusals = tuple(map(str, calculation.refusals))
        if not refusals and headlines[0].startswith("No result"):  # refused by native formulas
            refusals = (f"Result!{self.report.answer_cell}: {headlines[0]}",)
        places = (each for page in self._pages for each in page.words)
        words = {each: str(calculation.value(str(each))) for each in places}
        return Built(with_tall_rows(calculation.content, words), headlines, refusals, calculation)

    def _close(self) -> bytes:
        self._finish_report()
        self._writer.finish(self.workings.value)
        for part in (self.inputs, *self._pages[1:], self.workings, self._plots):
            part.finish()
        for sheet in self._workbook.worksheets():
            set_up_page(sheet, f"xlfatigue {__version__}")
        self._workbook.close()
        return self._file.getvalue()

    def _finish_report(self) -> None:
        sheet, tables, opening = self.workings, self.inputs.tables, self._opening
        for table in (each for each in tables if each.reasons):
            left_out.name_kept(sheet, table, add_in=self._add_in)
        sheet.let("all_left_out", left_out.listed(sheet, tables), BLANK)
        sheet.let("overflow", self.inputs.overflow())
        self._check_settings()
        filled = "+".join(f"COUNTA({each.name})-1" for t in tables for each in t.columns)
        needs_data = filled and any(each.required for each in self.template.tables)
        answer = opening.name_obstacle(sheet, f"{filled}<=0" if needs_data else "FALSE")
        self._headlines += opening.name_findings(sheet)

        own = [*self._unsure(), *opening.cautions, *self._example_left()]
        noted = show_record(self._record, self.template.name, self.data, is_example=self.is_example)
        names = name_cautions(sheet, [*own, *(("as_imported", cell) for cell in noted)])
        self._headlines += names[: len(own)]
        settings, has_tests = [*self._settings, *self._labels()], any(t.reasons for t in tables)
        self.report.finish(self._provenance(), answer, settings, has_tests=has_tests)

    def _check_settings(self) -> None:
        cells = [(row.label, each) for row in self._settings for each, _ in row.cells]
        for _, setting in cells:
            if setting.choices:
                name_choice(self.workings, setting)
        faults = [fault(label, each) for label, each in cells if each.kind != "text"]
        faults += left_out.unreadable_reasons(self.inputs.tables)
        self.workings.let("bad_setting", first_of(*faults), _ERROR_IN_SETTINGS)

    def _labels(self) -> list[SettingRow]:
        source = None if self.is_example else self.data.source or None
        remark = "A label only: no number is converted"
        return [
            *(
                SettingRow(
                    self.inputs.unit_label(key),
                    [(Setting(f"{key}_unit", "", "text"), unit)],
                    remark,
                )
                for key, unit in self.data.units.items()
            ),
            SettingRow("Source of the data", [(Setting("data_source", "", "text"), source)], ""),
        ]

    def _provenance(self) -> str:
        """Name `is_example` or `as_imported`. Gives the line that says where the data is from."""
        sheet, tables = self.workings, self.inputs.tables
        stated = '"Data: "&IF(data_source="","source not stated",data_source)'
        columns = [each for table in tables for each in table.columns]
        if self.is_example:
            sheet.let("is_example", changes.unchanged(sheet, columns), "FALSE")
            return f"IF(is_example,{quoted('Example data: ' + self.data.source)},{stated})"
        columns += [table.reasons for table in tables if table.reasons]
        sheet.let("as_imported", changes.unchanged(sheet, columns), "FALSE")
        edited = quoted(" (edited since it was imported)" if self.data.source else "")
        return f'{stated}&IF(as_imported,"",{edited})'

    def _unsure(self) -> list[Case]:
        if "confidence" not in self.data.settings:
            return []
        return [("AND(answered,confidence<0.5)", sentence(_UNSURE, meant="(1-confidence)"))]

    def _example_left(self) -> list[Case]:
        if not self.is_example:
            return []
        left = changes.example_left(self.workings, self.inputs.tables)
        self.workings.let("example_left", left, BLANK)
        return [
            (f"example_left<>{BLANK}", sentence(_MIXED)),
            ('AND(answered,NOT(is_example),data_source="")', quoted(_UNCHECKED)),
        ]
