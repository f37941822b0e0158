"""A calculated workbook: its answer, cautions, chart and results, and the buttons that save it."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from xlfatigue.books import display
from xlfatigue.books.calculate import Calculation
from xlfatigue.books.summary import Named, Summary
from xlfatigue.books.xlsx.package import Package
from xlfatigue.sheet.cells import Cell, Grid
from xlfatigue.web.charts.drawing import figure
from xlfatigue.web.charts.reading import main_chart
from xlfatigue.web.markup import Content, tag
from xlfatigue.web.views.widgets import as_sentence, listed, scrolling

_MOST_LINES = 12
MOST_ROWS = 200


def result(*content: Content) -> Element:
    """The script sets this aside once a field is edited, lest it pass for the new answer."""
    return tag(
        "div.result",
        tag("p.notice.outdated", "The form has changed since this result. Press Calculate."),
        tag("div", content, data_current=True),
    )


def workbook(calculation: Calculation, doubts: Sequence[str] = ()) -> Element:
    """`doubts` stand above the result with their answers, and are not repeated as cautions."""
    summary = Summary(calculation)
    asked = set(map(_letters, doubts))
    cautions = [each for each in summary.cautions if _letters(each) not in asked]
    is_answered = _is_answered(calculation)
    sheets = (each.part for each in calculation.solution.book.sheets.values() if each.part)
    chart = main_chart(Package(calculation.content), *sheets) if summary.answer else None
    answer = summary.answer or (
        "The workbook is calculated." if is_answered else "Some cells have no result."
    )
    return result(
        tag("p.answer" if is_answered else "p.answer.refused", answer),
        tag("p.source", summary.source) if summary.source else None,
        listed("refusal", "Not calculated", _first([*map(str, calculation.failures)])),
        listed("refusal", "Refused", _first([*map(str, calculation.refusals)])),
        listed("caution", "Cautions", [*cautions, *map(as_sentence, calculation.notes)]),
        (tag("p.finding", each) for each in summary.findings),
        _downloads(can_share=not calculation.is_frozen),
        figure(chart) if chart and is_answered else None,
        _results(summary),
    )


def _is_answered(calculation: Calculation) -> bool:
    if calculation.answer and (None, "answered") in calculation.solution.book.names:
        return calculation.value("answered") is True
    return not (calculation.refusals or calculation.failures)


def _letters(sentence: str) -> str:
    return sentence.lower().removesuffix(".")


def _first(lines: list[str]) -> list[str]:
    rest = len(lines) - _MOST_LINES
    return lines[:_MOST_LINES] + [f"And {rest:,} more."] * (rest > 0)


def _downloads(*, can_share: bool) -> Content:
    share = [
        tag("button", "Download a shared copy", type="button", data_saves="share"),
        tag("small", "A shared copy opens anywhere, with no add-in."),
    ]
    own = tag("button.primary", "Download the workbook", type="button", data_saves="workbook")
    return [
        tag("div.downloads", own, share if can_share else None),
        tag("div", data_region="sharing"),
    ]


def _results(summary: Summary) -> Element | None:
    named = summary.results | {str(at): Named(grid) for at, grid in summary.unnamed.items()}
    rows = [_row(name, each) for name, each in list(named.items())[:MOST_ROWS]]
    if not rows:
        return None
    return tag("details", tag("summary", "All results"), tag("table.results", tag("tbody", rows)))


def _row(name: str, named: Named) -> Element:
    label, remark = (*named.words, "", "")[:2]
    grid = named.rounded or named.grid
    shown = number(grid[0][0]) if len(grid) == 1 == len(grid[0]) else table(name, grid)
    return tag("tr", tag("th", label or name, scope="row"), tag("td", shown), tag("td", remark))


def number(cell: Cell) -> Content:
    """The markup also holds a number in full."""
    if isinstance(cell, float):
        return tag("data", f"{cell + 0.0:,.{display.FIGURES}g}", value=repr(cell))
    return display.show(cell)


def table(label: str, grid: Grid) -> Element:
    rows = display.without_filler(grid)
    shown = (tag("tr", (tag("td", number(cell)) for cell in row)) for row in rows[:MOST_ROWS])
    rest = len(rows) - MOST_ROWS
    caption = tag("caption", f"And {rest:,} more rows.") if rest > 0 else None
    return scrolling(label, tag("table.cells", caption, tag("tbody", shown)))
