"""How a file was read: its doubts with their answers, its tables, and fields to overrule them."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from xml.etree.ElementTree import Element

from xlfatigue.books.importing import options
from xlfatigue.books.importing.ledger import HEADING, READ, Account, Ledger, RowUse
from xlfatigue.books.importing.problems import Choice, Problem
from xlfatigue.web.markup import Content, tag
from xlfatigue.web.messages import Request
from xlfatigue.web.views.widgets import (
    as_sentence,
    capitalised,
    field,
    scrolling,
    select,
    submit,
    text_box,
)

FORM = "report"
"""These controls stand beside the result, and are sent with this form."""
OVERRULING = {
    "sheet": ("Sheet", "Its name"),
    "rows": ("Rows of data", "Such as 5-30"),
    "skip": ("Rows to leave out", "Such as 7,12-14"),
    "only": ("Only the rows with", "Such as Series=A"),
    "runout-value": ("Mark of a run-out", "Such as RO"),
    "runout-at": ("Run-outs from the life", "Such as 1e7"),
    "scale": ("Factor on the loads", "From the file's unit to stress"),
    "encoding": ("Encoding", "Such as cp1252"),
}
"""The importer's options whose values only the user knows, with their labels and hints."""
_CHOSEN = {
    "stress-is": ("The stress is the", "stress", options.MEASURES),
    "life-unit": ("Lives are in", "life", options.LIFE_SCALES),
    "strain-unit": ("Strains are in", "strain", options.STRAIN_UNITS),
    "decimal": ("Decimal mark", "", options.DECIMALS),
}
"""Those with a list of values: their labels, the column that they are about, and the list."""
_NEEDS_COLUMN = {"runout-value": "runout", "runout-at": "runout", "scale": "block-stress"}


def label_of(option: str) -> str:
    return OVERRULING[option][0] if option in OVERRULING else capitalised(option.replace("-", " "))


def problem(each: Problem, kind: str) -> Element:
    """A doubt ("caution") or a "refusal", with a button for each way to settle it."""
    words = each.sentence
    if each.code == "flag":
        words = re.sub(r"--([a-z-]+)", lambda flag: f'"{label_of(flag[1])}"', words)
    buttons = [
        submit(_words(c), form=FORM, name="answer", value=json.dumps([_words(c), *c.flags]))
        for c in each.choices
    ]
    return tag(
        f"div.notice.{kind}",
        tag("p", as_sentence(f"{each.place}: {words}" if each.place else words)),
        tag("strong", each.question) if buttons and each.question else None,
        tag("div.choices", buttons) if buttons else None,
        tag("small", "Or use the fields under the table below.") if each.hint else None,
        role="alert" if kind == "refusal" else None,
    )


def _words(choice: Choice) -> str:
    """A bare value from the file keeps its spelling."""
    match choice.options:
        case [("only", pair)] if pair.endswith(f"={choice.label}"):
            return f"Only {choice.label}"
        case [(_, choice.label)]:
            return choice.label
    return capitalised(choice.label)


def reading(
    template: str, ledger: Ledger, answers: Sequence[str], request: Request, *, is_open: bool
) -> Element:
    known = options.COLUMN_FLAGS.get(template, ())
    return tag(
        "div.reading",
        tag("h2", "What was read"),
        map(_answered, answers),
        tag("ul", (tag("li", as_sentence(line)) for line in ledger.notes)),
        map(_table, ledger.tables),
        _overruling(known, ledger.tables, request, is_open=is_open) if known else None,
    )


def _answered(answer: str) -> Element:
    return tag(
        "p.choices",
        tag("input", type="hidden", form=FORM, name="answer", value=answer),
        tag("span", "You chose: ", tag("strong", json.loads(answer)[0])),
        submit("Undo", form=FORM, name="undo", value=answer),
    )


def _table(account: Account) -> Element:
    uses = (
        tag("th.used", capitalised(each.use), scope="col")
        if each.use
        else tag("th.unused", "Not used", scope="col")
        for each in account.columns
    )
    has_reasons = any(row.reason for row in account.rows)
    head = tag("tr", tag("th", "Read as"), uses, tag("th", "Not read") if has_reasons else None)
    names = (tag("th", each.name, scope="col") for each in account.columns)
    letters = tag("tr.letters", tag("th", "Column"), names, tag("td") if has_reasons else None)
    rows = (_row(account, each, has_reasons=has_reasons) for each in account.rows)
    more = f", and {account.more_rows:,} more rows" if account.more_rows else ""
    table = tag("table.cells", tag("thead", letters, head), tag("tbody", rows))
    return tag("div", scrolling(account.name, table), tag("small", account.name + more))


def _row(account: Account, row: RowUse, *, has_reasons: bool) -> Element:
    texts = (*row.cells, *[""] * len(account.columns))
    cells = (
        tag("td.used" if column.use and row.use == READ else "td.unused", text)
        for column, text in zip(account.columns, texts, strict=False)
    )
    return tag(
        "tr.heading" if row.use == HEADING else "tr",
        tag("th", row.name, scope="row"),
        cells,
        tag("td", row.reason) if has_reasons else None,
    )


def _overruling(
    known: Sequence[str], tables: Iterable[Account], request: Request, *, is_open: bool
) -> Content:
    columns = {"": "Automatic", options.NONE: "There is none"}
    for table in tables:
        headings = Counter(each.heading for each in table.columns)
        for each in table.columns:
            is_unique = each.heading and headings[each.heading] == 1
            columns[each.heading if is_unique else each.name] = f"{each.name}: {each.heading}"
    fields = []
    for option in known:
        chosen = request.text(key := f"option:{option}")
        control = select(key, columns | {chosen: columns.get(chosen, chosen)}, chosen, form=FORM)
        meaning = capitalised(options.COLUMNS[option].partition(";")[0])
        fields.append(field(f"Column: {option.replace('-', ' ')}", control, meaning))
    for option, (label, column, words) in _CHOSEN.items():
        if column in ("", *known):
            key, choices = f"option:{option}", {"": "Automatic"} | {each: each for each in words}
            fields.append(field(label, select(key, choices, request.text(key), form=FORM)))
    for option, (label, hint) in OVERRULING.items():
        if _NEEDS_COLUMN.get(option, known[0]) in known:
            key = f"option:{option}"
            fields.append(field(label, text_box(key, request.text(key), form=FORM), hint))
    is_used = any(value for key, value in request.fields if key.startswith("option:"))
    return tag(
        "details",
        tag("summary", "Read it differently"),
        tag("div.fields", fields),
        tag("p.choices", submit("Read again", form=FORM)),
        open=is_open or is_used,
    )
