"""What text in a cell suggests about its row."""

import re

from xlfatigue.books.importing.files.grid import Row, is_number
from xlfatigue.sheet import marks, vocabulary
from xlfatigue.sheet.cells import Cell, CellError
from xlfatigue.sheet.vocabulary import words

_STATISTIC, _QUALIFIER = "|".join(vocabulary.SUMMARIES.values()), vocabulary.SUMMARY_QUALIFIERS
_SUMMARY = re.compile(rf"(?:(?:{_QUALIFIER}) )*(?:{_STATISTIC})(?: (?:{_STATISTIC}|{_QUALIFIER}))*")
_MISSING = re.compile(vocabulary.MISSING, re.IGNORECASE)


def summary_kinds(cell: Cell) -> set[str]:
    """The statistics that a label such as "Mean life", "Std. dev." or "n =" may stand for."""
    if not isinstance(cell, str) or len(cell) > 40 or is_number(cell):
        return set()
    if re.fullmatch(r"[A-Z]{2,3}[-_ .]\w*\d\w*", cell):  # a specimen, such as MW-1 or CV 4
        return set()
    if _SUMMARY.fullmatch(text := words(cell)):
        return {
            k for k, rule in vocabulary.SUMMARIES.items() if re.search(rf"\b(?:{rule})\b", text)
        }
    return {kind for kind, sign in vocabulary.SUMMARY_SIGNS.items() if re.fullmatch(sign, cell)}


def is_missing(cell: Cell) -> bool:
    """Whether a cell is a blank, or a sign for one such as "-" or NA."""
    if isinstance(cell, CellError):
        return cell == CellError("#N/A")
    return cell is None or (isinstance(cell, str) and _MISSING.fullmatch(cell) is not None)


def is_result(cell: Cell) -> bool:
    """Whether a cell that is no number stands for one, so that its row is a specimen's."""
    if not isinstance(cell, str):
        return isinstance(cell, CellError)
    is_vague = re.fullmatch(rf"{vocabulary.ENDLESS}||{vocabulary.ESTIMATE}.*", words(cell))
    return bool(is_vague) or is_missing(cell) or marks.read_word(cell) is not None


def is_comment(row: Row) -> bool:
    return isinstance(row[0], str) and str(row[0]).startswith(("#", "//", "% ", "! "))
