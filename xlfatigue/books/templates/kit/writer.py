"""Formulas written into cells, within Excel's limits and with their numbers rounded.

Rounding reads its number several times, so a number that takes work gets a cell on Workings.
"""

import re
from collections.abc import Callable
from itertools import count
from typing import Any

from xlfatigue.books.templates.kit.formulas import FIGURE, rounding, with_separators

LONGEST = 8192
"""The characters of a formula that Excel takes."""
LONGEST_ARRAY = 255
"""Those of an array formula that the add-in can enter again."""
_LONGEST_TEXT = 255
_NO_VALUE = '"no value"'

_CELL = re.compile(r"(1\*)?\w+!\$?[A-Z]{1,3}\$?\d+")
_NAME = re.compile(r"[a-z_][a-z_0-9]*")
_LABEL = re.compile(r'VLOOKUP\("([a-z_0-9]+)",[^()]*\)')
_TEXT = re.compile(r'"((?:[^"]|"")*)"')
_PIECE = re.compile(rf'(?:[^"]|""){{1,{_LONGEST_TEXT // 2}}}')


class Writer:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._waiting: list[tuple[Any, int, int, str, Any]] = []
        self._known: dict[str, str] = {}
        self._add: Callable[[str, str], str]
        self.may_fail: set[str] = set()
        """Names whose cells can hold an error."""

    def write(self, sheet: Any, row: int, column: int, formula: str, look: Any) -> None:
        """Write a formula now, or in `finish` if it rounds a number."""
        if FIGURE.search(formula):
            self._waiting.append((sheet, row, column, formula, look))
        else:
            sheet.write_formula(row, column, as_written(formula, sheet.name), look)

    def finish(self, add: Callable[[str, str], str]) -> None:
        """`add` writes a labelled formula on Workings, and gives its address."""
        self._add = add
        for sheet, row, column, formula, look in self._waiting:
            while FIGURE.search(formula):
                formula = FIGURE.sub(self._figure, formula)
            self.write(sheet, row, column, formula, look)

    def _figure(self, found: re.Match[str]) -> str:
        form, side, value = found.groups()
        if _CELL.fullmatch(value):  # a row of a table is rounded where it stands
            number = rounding(value, side)
            return with_separators(number) if form == "text" else number
        stem: str | None = value.removeprefix("1*")
        may_fail = value in self.may_fail or not _NAME.fullmatch(value)
        if not _NAME.fullmatch(value):
            label = _LABEL.fullmatch(value)
            stem = label[1] if label else stem if _NAME.fullmatch(stem or "") else None
            value = self._cell(stem, "value", f"IFERROR({value},{_NO_VALUE})")
        cell = self._cell(stem, side, f"IFERROR({rounding(value, side)},{_NO_VALUE})")
        if form == "text":
            cell = self._cell(stem, f"{side}_text", with_separators(cell))
        return f"IF({cell}={_NO_VALUE},NA(),{cell})" if may_fail else cell

    def _cell(self, stem: str | None, role: str, formula: str) -> str:
        """One cell for each formula. It has a name if its number has one."""
        if formula not in self._known:
            if stem is None:
                self._known[formula] = self._add(f"a figure: {role.replace('_', ' as ')}", formula)
            else:
                taken = {each[0].lower() for each in self._workbook.defined_names}
                names = (f"{stem}_{role}" + f"_{at}" * (at > 1) for at in count(1))
                name = self._known[formula] = next(each for each in names if each not in taken)
                self._workbook.define_name(name, "=" + self._add(name, formula))
        return self._known[formula]


def as_written(formula: str, sheet: str, longest: int = LONGEST) -> str:
    """As it stands in a cell of this sheet. Raises ValueError if Excel would not take it."""
    written = "=" + formula.replace(f"{sheet}!", "")
    if len(written) > _LONGEST_TEXT:
        written = _TEXT.sub(_in_pieces, written)
    if len(written) > longest:
        raise ValueError(f"over {longest} characters, so name a step of it: {written[:400]}")
    return written


def _in_pieces(text: re.Match[str]) -> str:
    if len(text[1]) <= _LONGEST_TEXT:
        return text[0]
    return "&".join(f'"{piece}"' for piece in _PIECE.findall(text[1]))
