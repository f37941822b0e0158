"""The self-test workbook: every function against its stored answer, and one PASS or FAIL."""

import io
import json
import re
from typing import Any

import xlsxwriter
from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from xlfatigue import __version__
from xlfatigue.addin.answers import CHECKS, CURRENCY_CELL, INPUTS, Answer, stored_answers

SHEET, VERDICT_CELL = "Self-test", "B3"
IMPORT_CELL, SHARE_CELL, OPEN_CELL = "E7", "E8", "E9"
"""Where the ribbon's Self-test writes how the buttons did. Nothing else runs them."""
NOT_RUN = "not calculated"
"""The cached value of every formula, which is all that Protected View or a preview can show."""
TOLERANCE = 1e-6

_FIRST_ROW = 6
_ARRAY_CONSTANT = re.compile(r"\{[^{}]*\}")
_ELEMENT = re.compile(r'"[^"]*"|[^,;"\s]+|;')


def build_selftest() -> bytes:
    built = io.BytesIO()
    with xlsxwriter.Workbook(built, {"in_memory": True}) as book:
        summary, details = book.add_worksheet(SHEET), _Details(book)
        _write_inputs(book)
        answers = stored_answers()
        for row, check in enumerate(CHECKS, _FIRST_ROW):
            details.write_heading(check.label)
            formula = check.in_sheet or _ARRAY_CONSTANT.sub(details.write_constant, check.formula)
            agrees = details.compare(formula, answers.get(check.formula, [["no stored answer"]]))
            summary.write_string(row, 0, check.label)
            summary.write_formula(row, 1, f'=IF({agrees},"ok","wrong")', None, NOT_RUN)
        _write_verdict(book, summary)
    return built.getvalue()


def _write_verdict(book: Any, sheet: Any) -> None:
    results = xl_range(_FIRST_ROW, 1, _FIRST_ROW + len(CHECKS) - 1, 1)
    # NOW makes Excel call the add-in on each opening, so a PASS saved elsewhere does not stand.
    running = "ISTEXT(IF(NOW()>0,XF_VERSION(),0))"
    buttons = f'COUNTIF({IMPORT_CELL}:{OPEN_CELL},"wrong*")=0'
    verdict = f'=IF(AND({running},COUNTIF({results},"ok")={len(CHECKS)},{buttons}),"PASS","FAIL")'
    advice = (
        f'=IF({VERDICT_CELL}="PASS","Every function gives its stored answer.",'
        "IFERROR(IF(ISERROR(XF_VERSION()),XF_WHY(XF_VERSION()),"
        f'IF(COUNTIF({results},"ok")={len(CHECKS)},"The functions are right, but a button is not.",'
        '"Do not use this install: see the sheet Details.")),'
        '"The add-in is not loaded: run xlfatigue doctor."))'
    )
    large, bold = book.add_format({"bold": True, "font_size": 20}), book.add_format({"bold": True})
    sheet.write_string("A1", f"xlfatigue {__version__} self-test", large)
    sheet.write_string("A2", "If nothing is calculated, press Enable Editing, then Ctrl+Alt+F9.")
    sheet.write_string("A3", "Result", large)
    sheet.write_formula(VERDICT_CELL, verdict, large, NOT_RUN)
    sheet.write_formula("A4", advice, None, " ")
    sheet.write_row(_FIRST_ROW - 1, 0, ("Check", "Result"), bold)
    sheet.write_row(_FIRST_ROW - 1, 3, ("Button", "Result"), bold)
    for row, label in enumerate(("Import data", "Share a copy", "Open and edit"), _FIRST_ROW):
        sheet.write_row(row, 3, (label, "not run: click Self-test on the xlfatigue tab"))
    for cells, word, colour in (
        (VERDICT_CELL, "PASS", "#C6EFCE"),
        (VERDICT_CELL, "FAIL", "#FFC7CE"),
        (results, "wrong", "#FFC7CE"),
    ):
        rule = {"type": "cell", "criteria": "==", "value": f'"{word}"'}
        sheet.conditional_format(cells, {**rule, "format": book.add_format({"bg_color": colour})})
    for row in (0, 2):
        sheet.set_row(row, 32)
    sheet.set_column(0, 0, 46)
    sheet.set_column(1, 1, 30)
    sheet.set_column(3, 3, 14)


def _write_inputs(book: Any) -> None:
    sheet = book.add_worksheet("Inputs")
    for cell, content in INPUTS.items():
        if str(content).startswith("="):
            sheet.write_formula(cell, content, None, NOT_RUN)
        else:
            style = {"num_format": '"$"#,##0.00'} if cell == CURRENCY_CELL else {}
            sheet.write(cell, content, book.add_format(style))


class _Details:
    """The sheet that holds, for one check below another, its data, result and stored answer."""

    def __init__(self, book: Any) -> None:
        self._sheet = book.add_worksheet("Details")
        self._sheet.set_column(0, 30, 16)
        self._bold = book.add_format({"bold": True})
        self._row = 0

    def write_heading(self, label: str) -> None:
        self._sheet.write_string(self._row, 0, label, self._bold)
        self._row += 1

    def write_constant(self, constant: re.Match[str]) -> str:
        """Move an array constant into cells, and return their address.

        That tests ranges, and keeps formulas under the 255 characters that VBA can enter.
        """
        top, column = self._row, 0
        for element in _ELEMENT.findall(constant[0][1:-1]):
            if element == ";":
                self._row, column = self._row + 1, 0
            else:
                self._sheet.write(self._row, column, _constant(element))
                column += 1
        self._row += 2
        return str(xl_range(top, 0, self._row - 2, column - 1))

    def compare(self, formula: str, answer: Answer) -> str:
        """Write result, answer and agreement side by side; return a test that all cells agree."""
        width, top = len(answer[0]), self._row + 1
        bottom, stored, marks = top + len(answer) - 1, width + 1, 2 * width + 2
        for column, heading in ((0, "calculated"), (stored, "stored"), (marks, "1 if they agree")):
            self._sheet.write_string(self._row, column, heading)
        if bottom == top and width == 1:
            self._sheet.write_formula(top, 0, formula, None, NOT_RUN)
        else:
            self._sheet.write_array_formula(top, 0, bottom, width - 1, formula, None, NOT_RUN)
        for row, values in enumerate(answer, top):
            for column, value in enumerate(values):
                self._sheet.write(row, stored + column, value)
                cells = (xl_rowcol_to_cell(row, at) for at in (column, stored + column))
                mark = f"=IFERROR(IF({_agreement(value, *cells)},1,0),0)"
                self._sheet.write_formula(row, marks + column, mark, None, NOT_RUN)
        self._row = bottom + 2
        block = xl_range(top, marks, bottom, marks + width - 1)
        return f"SUM(Details!{block})={len(answer) * width}"


def _constant(element: str) -> object:
    if element.startswith('"'):
        return element[1:-1]
    return json.loads(element.lower()) if element.isalpha() else float(element)


def _agreement(value: float | str | bool, calculated: str, stored: str) -> str:
    if value == "#N/A":
        return f"ISNA({calculated})"
    if value in ("#NUM!", "#VALUE!"):
        return f"ISERR({calculated})"
    if isinstance(value, str):
        return f"EXACT({calculated},{stored})"
    if isinstance(value, bool):
        return f"{calculated}={stored}"
    close = f"ABS({calculated}-{stored})<={TOLERANCE:.0E}*ABS({stored})+1E-12"
    return f"AND(ISNUMBER({calculated}),{close})"
