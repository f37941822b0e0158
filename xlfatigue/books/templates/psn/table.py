"""The design table: strengths at the user's lives, by reliability or by series."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, DASH, NONE, first_of, quoted, sentence
from xlfatigue.books.templates.kit.report import LIVES, PAIRS, by_pairs
from xlfatigue.books.templates.kit.workings import Column, Spill
from xlfatigue.books.templates.psn.analysis import Analysis
from xlfatigue.books.templates.psn.selection import SHOWN

_NOTE = "Any values in grey italics are extrapolated: no specimen failed so low, or so high."


@dataclass(frozen=True)
class Row:
    """`label` is a formula, and `line` the fit that tells where its specimens failed."""

    label: str
    when: str
    strengths: Column
    line: Spill


def show_table(book: Book, analysis: Analysis) -> list[Row]:
    """Gives the rows by reliability, for Details to show where the series take their place."""
    sheet = book.workings
    sheet.caption("Design table")
    lives = sheet.column(
        "life", len(LIVES), lambda at: f"IF(N({LIVES[at].name})>0,{LIVES[at].name},{NONE})"
    )

    def row(label: str, when: str, call: str, line: Spill) -> Row:
        return Row(label, when, sheet.broadcast("strength", lives.rows, call, when), line)

    is_usual = ",".join(f"AND(reliability={r},confidence={c})" for r, c in PAIRS)
    sheet.let("has_own_pair", f"AND(is_read,NOT(OR({is_usual})))", "FALSE")
    usual = by_pairs(lambda r, c: [SHOWN.strength(lives, asked=f"{r},{c}")])
    own = sentence("{reliability:%} survive, {confidence:%} confidence")
    pairs = [
        *(row(quoted(label), "is_read", call, analysis.line) for label, (call,) in usual),
        row(own, "has_own_pair", SHOWN.strength(lives), analysis.line),
    ]
    series = [
        row(f'{one.name}&": "&{own}', one.is_apart, one.tests.strength(lives), one.line)
        for one in analysis.series.each
    ]
    _on_report(book, series, pairs)
    return pairs


def _on_report(book: Book, series: Sequence[Row], pairs: Sequence[Row]) -> None:
    """The page has room for one table, so each of its rows is one of `series` or one of `pairs`."""
    sheet = book.workings
    rows, tested = [], []
    for at, of_series in enumerate(series):
        kinds = [(of_series.when, of_series)]
        kinds += [(f"AND(NOT(apart),{each.when})", each) for each in pairs[at : at + 1]]
        label = sheet.let(f"table_row_{at + 1}", first_of(*((w, r.label) for w, r in kinds)), BLANK)
        places = range(len(LIVES))
        cells = [first_of(*((w, r.strengths.fixed(i)) for w, r in kinds)) for i in places]
        rows.append((f"{{{label}}}", [f"IF({each}={NONE},{DASH},{each})" for each in cells]))
        for end in ("lowest", "highest"):
            failed = first_of(*((w, r.line[f"{end}_failure"]) for w, r in kinds))
            sheet.let(f"{label}_{end}", failed)
        tested.append((f"{label}_lowest", f"{label}_highest"))

    title = "Design {quantity}{in_unit} at these {life_unit}"
    book.report.design_table(title, LIVES, rows, note=quoted(_NOTE), tested=tested)
