"""Telling the rows of data under the headings from comments, totals and closing remarks."""

import re
from collections.abc import Sequence
from itertools import groupby

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.files.grid import Grid, Row, is_number, is_numberlike, listing
from xlfatigue.books.importing.headings import Meaning, Role
from xlfatigue.books.importing.problems import Choice, choice
from xlfatigue.books.importing.report import Report
from xlfatigue.sheet import marks
from xlfatigue.sheet.cells import Cell, CellError

_STATISTIC = (
    r"mean|geomean|average|avg|median|(?:sub)?totals?|sum|count|min|max|minimum|maximum|s ?d|std"
    r"|st ?dev|std ?dev|stdev [sp]|deviation|variance|cov|cv|variation|scatter|mittel|mittelwert|mw"
    r"|durchschnitt|\w*summe|gesamt\w*|insgesamt|anzahl|stabw|\w*abweichung|streuung|varianz|sigma"
)
_QUALIFIER = (
    r"standard|geometric|geo|arithmetic|geom|log|log10|lg|grand|overall|sample|coefficient|of|all"
    r"|value|life|lives|cycles|n|stress|strength|specimens|tests|group|series|der|proben|percent"
    r"|lebensdauer|zyklen|\w|\d+"
)
_SUMMARY = re.compile(rf"(?:(?:{_QUALIFIER}) )*(?:{_STATISTIC})(?: (?:{_STATISTIC}|{_QUALIFIER}))*")
_SETTINGS = (Meaning(Role.OTHER), Meaning(Role.CONDITION))
_MISSING = re.compile(r"[-–—]+|n[./]?a\.?|nan|null|none|k\. ?a\.", re.IGNORECASE)


def is_summary(cell: Cell) -> bool:
    """Whether a cell is a label such as "Mean life", "Std. dev." or "n ="."""
    if not isinstance(cell, str) or len(cell) > 40 or is_number(cell):
        return False
    if re.fullmatch(r"[A-Z]{2,3}[-_ .]\w*\d\w*", cell):  # a specimen, such as MW-1 or CV 4
        return False
    return bool(
        re.fullmatch(r"[nNs] ?[=:]|[ØøΣ∑⌀]|x̄", cell) or _SUMMARY.fullmatch(headings.words(cell))
    )


def is_missing(cell: Cell) -> bool:
    """Whether a cell is a blank, or a sign for one such as "-" or NA."""
    if isinstance(cell, CellError):
        return cell == CellError("#N/A")
    return cell is None or (isinstance(cell, str) and _MISSING.fullmatch(cell) is not None)


def is_result(cell: Cell) -> bool:
    """Whether a cell that is no number stands for one, so that its row is a specimen's."""
    if not isinstance(cell, str):
        return isinstance(cell, CellError)
    is_vague = re.fullmatch(
        r"inf|infinite|infinity||(?:about|approx|ca|etwa) \d.*", headings.words(cell)
    )
    return bool(is_vague) or is_missing(cell) or marks.read_word(cell) is not None


def data_rows(grid: Grid, rows: Sequence[Row], heading: Sequence[Row], report: Report) -> list[Row]:
    """The rows that hold tests. Every other row is reported."""
    repeats = [row for row in rows if any(row.cells == each.cells for each in heading)]
    if repeats:
        report.warn(
            f"{grid.row_name(repeats[0])} repeats the headings, and what follows was read as more "
            "of the same tests: if it is another series, choose one, as with "
            f"--rows {rows[0].number}-{max(rows[0].number, repeats[0].number - 1)}"
        )
    comments = [row for row in rows if is_comment(row)]
    if 2 * len(comments) > len(rows):  # specimens named #1, #2, ...
        comments = [row for row in comments if not any(map(is_number, row.cells[1:]))]
    rest = _without(rows, [*repeats, *comments])
    closing = _closing_rows(rest)
    rest = _without(rest, closing)
    summaries = _summary_rows(grid, rest)
    for kind, left_out in (("comment", comments), ("footer", [*summaries, *closing])):
        if left_out:
            report.note(f"{kind}, not read: {listing([grid.quote(row) for row in left_out], 8)}")
    body = _without(rest, summaries)
    if odd := [row for row in body if not _is_test(row)]:
        skip = choice("read the rest as one table", skip=",".join(str(row.number) for row in odd))
        raise grid.ask(
            f"{listing([grid.quote(row) for row in odd], 8)} {'has' if len(odd) == 1 else 'have'} "
            "no numbers, and may start another table",
            "Which rows are the tests?",
            [*_parts(body, odd), skip],
        )
    return body


def _parts(rows: Sequence[Row], breaks: Sequence[Row]) -> list[Choice]:
    """A choice for each run of rows between the breaks."""
    numbers = {row.number for row in breaks}
    runs = groupby((row.number for row in rows), numbers.__contains__)
    spans = [list(run) for is_break, run in runs if not is_break]
    return [choice(f"{len(each)} rows", rows=f"{each[0]}-{each[-1]}") for each in spans[:8]]


def _is_test(row: Row) -> bool:
    if any(map(is_numberlike, row.cells)):
        return True
    roles = {headings.meaning(cell).role for cell in row.cells if isinstance(cell, str)}
    return any(map(is_result, row.cells)) and not roles & {Role.STRESS, Role.CYCLES}


def _without(rows: Sequence[Row], others: Sequence[Row]) -> list[Row]:
    numbers = {row.number for row in others}
    return [row for row in rows if row.number not in numbers]


def is_comment(row: Row) -> bool:
    return isinstance(row[0], str) and str(row[0]).startswith(("#", "//", "% ", "! "))


def _closing_rows(rows: Sequence[Row]) -> list[Row]:
    """The last rows, as far as they are prose or settings such as "Frequency: 30"."""
    end = len(rows)
    while end and _is_closing(rows[end - 1]):
        end -= 1
    return list(rows[end:])


def _is_closing(row: Row) -> bool:
    label = row.filled[0]
    if not any(is_numberlike(cell) or is_result(cell) for cell in row.cells):
        return True
    if not isinstance(label, str) or is_summary(label) or re.search(r"\d", label):
        return False
    is_setting = headings.meaning(label) in _SETTINGS and len(label) > 3
    return is_setting or label.endswith(":")


def _summary_rows(grid: Grid, rows: Sequence[Row]) -> list[Row]:
    """Rows labelled as a statistic. Tests may follow one only if it is a subtotal, which recurs."""
    labels = list(map(_summary_label, rows))
    # A label on three rows running is a name, such as that of a group tested at "max".
    names = {a for a, b, c in zip(labels, labels[1:], labels[2:], strict=False) if a == b == c}
    labels = [
        "total" if row.is_total else None if label in names else label
        for row, label in zip(rows, labels, strict=True)
    ]
    last = {_statistic(label): at for at, label in enumerate(labels)}
    found: list[int] = []
    for at, row in enumerate(rows):
        follows = bool(found) and found[-1] == at - 1
        if labels[at] or (follows and row.filled[0] in ("n", "N", "s")):
            found.append(at)
        elif follows and not any(last[_statistic(labels[k])] > at for k in found[-5:] if labels[k]):
            footers = [each for each, text in zip(rows, labels, strict=True) if text]
            skip = ",".join(str(each.number) for each in footers)
            raise grid.ask(
                f"{grid.quote(row)} follows {grid.quote(rows[at - 1])}, which looks like a footer",
                "Which rows are the tests?",
                [*_parts(rows, footers)[:1], choice("all but the footer", skip=skip)],
            )
    return [rows[at] for at in found]


def _summary_label(row: Row) -> Cell:
    """The label that opens a row, or that is its only text: Max may be the operator."""
    texts = [cell for cell in row.cells if isinstance(cell, str) and not is_numberlike(cell)]
    if texts and is_summary(texts[0]) and (texts[0] == row.filled[0] or len(texts) == 1):
        return texts[0]
    return None


def _statistic(label: Cell) -> str:
    found = isinstance(label, str) and re.search(rf"\b(?:{_STATISTIC})\b", headings.words(label))
    return found[0] if found else str(label)
