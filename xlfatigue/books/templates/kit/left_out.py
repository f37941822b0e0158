"""Tests that were given a reason on the Data sheet: kept out of the formulas, and listed.

Each column of tests has a twin named kept_COLUMN, with the same rows and a blank for each test
that is left out.
"""

from collections.abc import Sequence

from xlfatigue.books.templates.kit.formulas import BLANK, NONE, joined, quoted, sentence
from xlfatigue.books.templates.kit.inputs import InputTable, has_reason
from xlfatigue.books.templates.kit.workings import Column, Workings

_LISTED = 30
"""For each table. The report counts any more, which only the Data sheet then shows."""


def name_kept(sheet: Workings, table: InputTable, *, add_in: bool) -> None:
    """Name kept_COLUMN for each column, and REASONS_rows, the number of rows left out."""
    assert table.reasons
    reasons, names = table.reasons.name, [each.name for each in table.columns]
    sheet.let(f"{reasons}_rows", f"SUMPRODUCT({has_reason(reasons)})")
    if table.is_long:  # a copy would take seconds, so it is made only once it is needed
        ends = ",".join(f"SUMPRODUCT(MAX((1-ISBLANK({each}))*ROW({each})))" for each in names)
        last = sheet.let(f"{reasons}_last_row", f"IF({reasons}_rows>0,MAX({ends}),1)", "1")
        for name in names:
            call = f"XF_KEEP({name},{reasons},{last})"
            sheet.define(f"kept_{name}", f"IF({reasons}_rows>0,{call},{name})")
        return
    sheet.caption(f"Kept of {table.title}")
    rows = table.capacity + 1
    for name in names:
        if add_in:
            kept = sheet.broadcast(name, rows, f"XF_KEEP({name},{reasons},{rows})", "TRUE")
        else:
            kept = _copy(sheet, name, reasons, rows)
        sheet.define(f"kept_{name}", kept)


def _copy(sheet: Workings, name: str, reasons: str, rows: int) -> Column:
    """What XF_KEEP gives, in native formulas. INDEX outlives the deleting of rows."""
    row = sheet.constants("row of Data", range(1, rows + 1))

    def kept(at: int) -> str:
        cell = f"INDEX({name},{row[at]})"
        copied = f'IFERROR(IF(ISBLANK({cell}),{BLANK},{cell}),"an error")'
        is_kept = f'TRIM(INDEX({reasons},{row[at]}))=""'
        return (
            f"IF({row[at]}>ROWS({name}),{BLANK},IF({is_kept},{copied},{BLANK}))" if at else copied
        )

    return sheet.column(name, rows, kept)


def unreadable_reasons(tables: Sequence[InputTable]) -> list[tuple[str, str]]:
    words = quoted('No result: a cell under "Left out because" holds an error. Clear it.')
    return [(f"{each.reasons.name}_rows={NONE}", words) for each in tables if each.reasons]


def listed(sheet: Workings, tables: Sequence[InputTable]) -> str:
    """Name `left_out_count`. Gives each test left out, with its values and its reason."""
    of_tests = [each for each in tables if each.reasons]
    counts = [f"{each.reasons.name}_rows" for each in of_tests if each.reasons]
    sheet.let("left_out_count", f"SUM({','.join(counts) or 0})", "0")
    lists = [_list(sheet, each, titled=len(of_tests) > 1) for each in of_tests]
    return joined(lists, "CHAR(10)")


def _list(sheet: Workings, table: InputTable, *, titled: bool) -> str:
    """A run of readings of one specimen, left out for one reason, is listed once."""
    assert table.reasons
    assert table.names
    reasons, names = table.reasons.name, table.names.name
    sheet.caption(f"Left out of {table.title}")
    rows = sheet.upcoming(_LISTED + 1)

    def next_row(at: int) -> str:
        wanted = has_reason(reasons)
        if at:
            wanted += f"*(ROW({reasons})>{rows[at - 1]})"
        if at and table.is_long:
            differs = (f"({each}<>INDEX({each},{rows[at - 1]}))" for each in (names, reasons))
            wanted += f"*({'+'.join(differs)}>0)"
        before = f"N({rows[at - 1]})" if at else f"N({reasons}_rows)"
        return f"IF({before}>0,ROUND(1/SUMPRODUCT(MAX({wanted}/ROW({reasons}))),0),{NONE})"

    def words(at: int) -> str:
        def cell(name: str) -> str:
            return f"INDEX({name},{rows[at]})"

        values = [
            f'IFERROR(IF(ISBLANK({cell(c.name)}),"",", "&{_readable(cell(c.name))}),"")'
            for c in table.columns
            if c.name != names
        ]
        shown = f'IF({cell(names)}="","Row "&{rows[at]},{cell(names)})'
        about = f'" ("&MID({"&".join(values)},3,200)&")"'
        if table.is_long:
            same = "*".join(f"({each}={cell(each)})" for each in (names, reasons))
            about = sentence(" ({n} of its readings)", n=f"SUMPRODUCT({same})")
        entry = f'{shown}&{about}&": "&TRIM({cell(reasons)})'
        return f'IF(N({rows[at]})>0,IFERROR({entry},"Row "&{rows[at]}),{BLANK})'

    sheet.column("row of Data", rows.rows, next_row)
    entries = sheet.column("as listed", _LISTED, words)
    parts = "&".join(f'IF({entries[at]}={BLANK},"","; "&{entries[at]})' for at in range(_LISTED))
    more = f'IF(N({rows[_LISTED]})>0,"; and more, shown on the Data sheet.",".")'
    opening = quoted(f"Of {table.title}: " if titled else "")
    whole = f"IF(N({rows[0]})>0,{opening}&MID({parts},3,32000)&{more},{BLANK})"
    return sheet.value(f"left out of {table.title}", whole)


def _readable(cell: str) -> str:
    return f"IF(N({cell})>=10000,FIXED({cell},0),IF(ISNUMBER({cell}),ROUND({cell},6),{cell}))"
