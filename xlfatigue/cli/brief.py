"""`calc --brief` and `calc --json`: a workbook's summary for a reader, and for a script."""

from collections.abc import Iterator

from xlfatigue.books import display
from xlfatigue.books.summary import Named, Summary
from xlfatigue.books.xlsx.model import Report
from xlfatigue.files import printable
from xlfatigue.sheet.cells import Cell, CellError, Grid

MOST_LINES = 20
"""Of standard output and standard error together."""
_MOST_PROBLEMS = 5
_MOST_COLUMNS = 8
_CAUTION_LINES = 5
"""No caution is left out: the last of these lines takes all that remain."""


def brief(summary: Summary) -> tuple[list[str], list[str]]:
    """The lines for standard output, and those for standard error."""
    calculation = summary.calculation
    reports = (*calculation.failures, *calculation.refusals, *calculation.notes)
    problems = _cut([printable(str(each)) for each in reports], _MOST_PROBLEMS)
    room = MOST_LINES - len(problems)
    first, rest = summary.cautions[: _CAUTION_LINES - 1], summary.cautions[_CAUTION_LINES - 1 :]
    cautions = [f"Caution: {text}" for text in (*first, " ".join(rest)) if text]
    opening = [summary.answer, *cautions, *summary.findings, summary.source]
    lines = [printable(text) for text in opening if text]
    results = {**summary.results, **{str(at): Named(grid) for at, grid in summary.unnamed.items()}}
    results = {name: each for name, each in results.items() if _rows(each.grid)}
    lines += _result_lines(results, room - len(lines))
    if not (lines or problems):
        lines = ["the workbook has no XF_ formulas and no named results"]
    return _cut(lines, room), problems


def _rows(grid: Grid) -> Grid:
    """Spare cells go from a table, but one value stays even if it is an error."""
    is_value = len(grid) == 1 == len(grid[0]) and grid != [[""]]
    return grid if is_value else display.without_filler(grid)


def _cut(lines: list[str], most: int) -> list[str]:
    if len(lines) <= most:
        return lines
    return [*lines[: most - 1], f"... and {len(lines) - most + 1:,} more: --json lists them all"]


def _result_lines(results: dict[str, Named], room: int) -> Iterator[str]:
    """A line for each result. Tables are written out, in turn, while there is room to spare."""
    spare = room - len(results)
    for name, result in results.items():
        name, rows = printable(name), _rows(result.rounded or result.grid)
        if len(rows) == 1 == len(rows[0]):
            words = "; ".join(filter(None, result.words))
            beside = f"  ({printable(words)})" if words else ""
            yield f"{name} = {display.show(rows[0][0])}{beside}"
        elif len(rows) <= spare and len(rows[0]) <= _MOST_COLUMNS:
            spare -= len(rows)
            yield f"{name} ="
            yield from (f"  {line}" for line in display.table(rows))
        else:
            yield f"{name} = a table of {len(rows):,} by {len(rows[0]):,} cells: see --json"


def as_json(summary: Summary) -> dict[str, object]:
    """Every key is always there. A value is a number, text, a boolean, null, an error or rows."""
    calculation = summary.calculation
    return {
        "answer": summary.answer or None,
        "cautions": summary.cautions,
        "findings": summary.findings,
        "source": summary.source or None,
        "results": {name: _values(each.grid) for name, each in summary.results.items()},
        "cells": {str(area): _values(grid) for area, grid in summary.unnamed.items()},
        "refusals": list(map(_report, calculation.refusals)),
        "failures": list(map(_report, calculation.failures)),
        "notes": calculation.notes,
    }


def _report(report: Report) -> dict[str, str]:
    return {"cell": str(report.area), "reason": report.reason}


def _values(grid: Grid) -> object:
    if len(grid) == 1 == len(grid[0]):
        return _value(grid[0][0])
    return [list(map(_value, row)) for row in display.without_filler(grid)]


def _value(cell: Cell) -> object:
    if isinstance(cell, CellError):
        return {"error": cell.code, "reason": cell.reason}
    return cell if cell is None or isinstance(cell, float | str | bool) else str(cell)
