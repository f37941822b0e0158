"""A limit from pasted values, the factor k, or any formula, beside what to type in Excel."""

import re
from decimal import ROUND_CEILING, ROUND_FLOOR, Context

from xlfatigue.books.formula import evaluate
from xlfatigue.books.saving.cell_values import spell_number
from xlfatigue.books.xlsx.addresses import Area
from xlfatigue.books.xlsx.values import quoted
from xlfatigue.core.errors import Refusal
from xlfatigue.files import CommandError
from xlfatigue.sheet import numerals
from xlfatigue.sheet.arguments import CONFIDENCE, RELIABILITY
from xlfatigue.sheet.cells import Cell, CellError, Grid
from xlfatigue.sheet.registry import FUNCTIONS
from xlfatigue.web.markup import Content, tag
from xlfatigue.web.messages import Reply, Request
from xlfatigue.web.views.result import number, result, table
from xlfatigue.web.views.shell import LIVES, STRENGTHS
from xlfatigue.web.views.widgets import refusal, submit

_MOST_TYPED = 40
"""A formula with more values than this reads them from cells."""
_FIGURES = 4
"""As in the templates, where a bound is also rounded to the safe side."""


class _TwoReadings(Exception):
    """A pasted number depends on the decimal mark, and nothing says which that is."""


def respond(request: Request) -> Reply:
    kind = request.text("kind")
    try:
        content = _any(request) if kind == "formula" else _bound(kind, request)
    except _TwoReadings as doubt:
        marks = {".": "A point, as in 0.5", ",": "A comma, as in 0,5"}
        choices = [submit(words, form="quick", name="point", value=m) for m, words in marks.items()]
        question = [tag("strong", "Which is the decimal mark?"), tag("div.choices", choices)]
        return Reply({"output": refusal(str(doubt), question)})
    return Reply({"output": result(content)})


def _any(request: Request) -> Content:
    if not (formula := request.text("formula")):
        raise CommandError("type a formula, such as =XF_TOL_K(10,0.99,0.95)")
    value = _answered(evaluate(formula))
    if not isinstance(value, list):
        return [tag("p.answer", number(value)), _in_excel(formula)]
    errors = (cell for row in value for cell in row if isinstance(cell, CellError))
    reasons = dict.fromkeys(error.reason for error in errors if error.reason)
    notices = [tag("p.notice.caution", reason) for reason in list(reasons)[:5]]
    return [notices, table("Result", value), _in_excel(formula)]


def _bound(kind: str, request: Request) -> Content:
    reliability = RELIABILITY.read(request.text("reliability"), None)
    confidence = CONFIDENCE.read(request.text("confidence"), None)
    share, sure = (f"{100 * each:.10g}%" for each in (reliability, confidence))
    if kind == "factor":
        count = _cells(request, "n", "give the number of specimens")
        k, formula = _call("XF_TOL_K", count, reliability, confidence)
        answer = f"k = {_rounded(k, ROUND_CEILING)}"
        meaning = f"With {sure} confidence, at least {share} of normal values exceed mean − k·s."
        return _shown(answer, f"{meaning} Rounded up.", k, formula)
    values = _cells(request, "values", f"paste the {kind}, one to a line")
    distribution = request.text("distribution")
    if kind == "lives":
        limit, formula = _call("XF_SAFE_LIFE", values, reliability, confidence, None, distribution)
    else:
        limit, formula = _call("XF_TOL_LIMIT", values, reliability, confidence, distribution)
    verb = "outlast" if kind == "lives" else "are stronger than"
    answer = (
        f"With {sure} confidence, at least {share} of parts {verb} {_rounded(limit, ROUND_FLOOR)}."
    )
    basis = f"Distribution: {(LIVES if kind == 'lives' else STRENGTHS)[distribution]}."
    check = "Rounded down. A report also checks the distribution against the data."
    return _shown(answer, f"{basis} {check}", limit, formula)


def _cells(request: Request, name: str, advice: str) -> Grid:
    """Text as Excel would paste it. Values on one line may also be set apart by "; " or ", "."""
    if not (text := request.text(name)):
        raise CommandError(advice)
    lines = text.splitlines()
    if len(lines) == 1:
        lines = re.split(r"\t|; ?|, ", text)
    rows = [[cell.strip() for cell in line.split("\t")] for line in lines]
    point = request.text("point") or numerals.decimal_mark(cell for row in rows for cell in row)
    width = max(map(len, rows))
    return [[_cell(each, point) for each in row] + [None] * (width - len(row)) for row in rows]


def _cell(text: str, point: str | None) -> Cell:
    """What is no plain number stays text, for the function to read or to refuse."""
    digits, is_runout = numerals.split_runout(text)
    try:
        value = numerals.read_number(digits, point)
    except numerals.Ambiguous:
        small, large = sorted(numerals.readings(digits).values(), key=abs)
        raise _TwoReadings(f'"{digits}" could be {small:g} or {large:.0f}') from None
    if value is None:
        return text or None
    return f">{spell_number(value)}" if is_runout else value


def _call(name: str, *arguments: Cell | Grid) -> tuple[float, Content]:
    value = _answered(FUNCTIONS[name](*arguments))
    if not isinstance(value, float):
        raise CommandError("give one value, not several")
    typed = list(map(_typed, arguments))
    where = "" if typed[0][0] != "A" else f"With the values pasted into {typed[0]}."
    return value, _in_excel(f"={name}({','.join(typed)})", where)


def _typed(value: Cell | Grid) -> str:
    if not isinstance(value, list):
        return (
            spell_number(value) if isinstance(value, float) else quoted(str(value)) if value else ""
        )
    cells = [cell for row in value for cell in row]
    if len(cells) > _MOST_TYPED or None in cells:
        return Area("", 1, 1, len(value), len(value[0])).address
    listed = ";".join(",".join(map(_typed, row)) for row in value)
    return listed if len(cells) == 1 else f"{{{listed}}}"


def _answered(value: Cell | Grid) -> Cell | Grid:
    if isinstance(value, CellError):
        raise Refusal(value.reason or f"the formula gives {value.code}")
    return value


def _rounded(value: float, direction: str) -> str:
    return f"{Context(_FIGURES, direction).create_decimal(f'{value:.15g}'):,f}"


def _shown(answer: str, basis: str, value: float, formula: Content) -> Content:
    return [
        tag("p.answer", answer),
        tag("p.source", basis, " Unrounded: ", number(value)),
        formula,
    ]


def _in_excel(formula: str, remark: str = "") -> Content:
    hint = f"{remark} It needs the xlfatigue add-in, and is spelled for English Excel.".strip()
    return [tag("h3", "The same in Excel"), tag("pre.formula", formula), tag("small", hint)]
