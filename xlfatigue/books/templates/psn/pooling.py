"""Sun's method: every life moved to one stress along the line, and pooled."""

from xlfatigue.books.templates.kit import paper, scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import quoted, sentence
from xlfatigue.books.templates.kit.page import Page
from xlfatigue.books.templates.kit.paper import SURVIVAL
from xlfatigue.books.templates.kit.styles import BLUE, INK
from xlfatigue.books.templates.kit.workings import Spill
from xlfatigue.books.templates.psn.analysis import Analysis
from xlfatigue.books.templates.psn.chart import LIFE_AXIS
from xlfatigue.books.templates.psn.selection import SHOWN

LINE_DENIAL = 'IF(contradicted," The tests contradict that line: do not use it.","")'


def show_pooling(book: Book, analysis: Analysis) -> None:
    sheet = book.workings
    method = f'IF({analysis.line["method"]}="mle","auto","transfer")'
    sheet.let("line_method", method, quoted("auto"))
    call = SHOWN.call("XF_SN_FIT", quoted("basquin"), "0", "line_method")
    line = sheet.model("Sun's line", call, "is_read")
    with book.details.only_if(line.found):
        _percentile_lines(book.details, line)
    _transferred(book, line)


def _percentile_lines(page: Page, line: Spill) -> None:
    title = "The straight line N = A·Sᵃ by survival probability P (as Sun's Table 1){of_series}"
    page.section(title, new_page=True)
    logs = [f"({line['log10_a']}-NORMSINV({share})*{line['log10_sd']})" for share in SURVIVAL]
    lives = [f"XF_SN_LIFE({line.cells},stress_quoted,{share})" for share in SURVIVAL]
    page.table(
        ["S in {unit}, N in {life_unit}", "a", *(f"P = {100 * share:g}%" for share in SURVIVAL)],
        [
            [quoted("A"), line["slope"], *(f"10^{each}" for each in logs)],
            [quoted("log10 A"), line["slope"], *logs],
            [sentence("Life at {stress_quoted:#} {unit}"), quoted(""), *lives],
        ],
        {
            at: ["label", "fixed", *[style] * 4]
            for at, style in enumerate(("power", "precise", "number"))
        },
    )
    pooled = sentence(
        " The lives are pooled as Sun does, with n − 1, for an SD of {sd}.",
        sd=f"ROUND({line['log10_sd']},3)",
    )
    best = quoted("These are best estimates on the straight line, and not confidence bounds.")
    page.note(f'{best}&IF(line_method="transfer",{pooled},"")&{LINE_DENIAL}', 2)


def _transferred(book: Book, line: Spill) -> None:
    sheet = book.workings
    call = f"XF_SN_TRANSFER({SHOWN.tests},stress_quoted,{SHOWN.runout})"
    moved = sheet.listing("Transferred lives", call, line.found, paper.ROWS, as_data=True)
    arguments = f'{moved.columns["value"]},"lognormal",{SHOWN.runout}'
    points = paper.ranked(
        sheet, "Plot", arguments, moved.found, quoted("Transferred failures"), "points", INK
    )
    fitted = paper.fitted_line(
        sheet, "Lognormal fit", lambda p: f"XF_SN_LIFE({line.cells},stress_quoted,1-{p})", BLUE
    )
    title = "All lives moved to {stress_quoted:#} {unit} along the straight line{of_series}"
    book.chart(title, LIFE_AXIS, scales.probability(), [points, fitted])
