"""The report on S-N tests: the design life and strength, and the curves and checks behind them."""

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, quoted, sentence
from xlfatigue.books.templates.psn import details
from xlfatigue.books.templates.psn.analysis import Analysis, analyse
from xlfatigue.books.templates.psn.chart import percentiles, show_chart
from xlfatigue.books.templates.psn.ladder import show_ladder
from xlfatigue.books.templates.psn.method import METHOD
from xlfatigue.books.templates.psn.opening import open_report
from xlfatigue.books.templates.psn.pooling import show_pooling
from xlfatigue.books.templates.psn.rivals import fit_rivals
from xlfatigue.books.templates.psn.table import show_table
from xlfatigue.books.templates.psn.walker import fit_walker


def lay_out(book: Book) -> None:
    analysis, sheet, page = analyse(book), book.workings, book.details
    walker, rivals = fit_walker(sheet, analysis.series), fit_rivals(analysis)
    levels = details.level_statistics(sheet)
    by_share = percentiles(analysis.tests)
    compared = [*rivals.curves(levels, "NOT(has_walker)"), *walker.lines()]

    open_report(book, analysis, walker)
    _settings(book, analysis)
    show_ladder(book, analysis)
    frame, symbols = show_chart(book, analysis, [*by_share, *compared])
    pairs = show_table(book, analysis)

    details.show_design_values(book)
    title = "P-S-N curves, as best estimates{of_series}"
    page.chart(frame.chart(title, [*by_share, *symbols]))
    with page.only_if(analysis.line.found):
        details.show_check(page, analysis)
        details.show_woehler(sheet, page)
    show_pooling(book, analysis)
    with page.only_if(levels.found):
        details.show_levels(page, levels)
    with page.only_if(analysis.line.found):
        page.section("The curves compared{of_series}", new_page=True)
        rivals.show(page)
    of_each = sentence("The {reliability:%} curve of each model{of_series}")
    walkers = quoted("Walker's one line, as it lies at each ratio")
    sheet.let("compared_title", f"IF(has_walker,{walkers},{of_each})", BLANK)
    page.chart(frame.chart("{compared_title}", [*compared, *symbols]))
    details.show_residuals_or_means(book, analysis, walker)
    walker.show(page)
    with page.only_if(analysis.series.table.found):
        details.show_series(page, analysis.series)
    with page.only_if("AND(answered,apart)"):
        details.show_pairs(page, pairs)
    book.explain(METHOD)


def _settings(book: Book, analysis: Analysis) -> None:
    book.settings(
        ("Quote life at ({unit})", ["at_stress"], "If blank, the median level tested"),
        ("Quote strength at ({life_unit})", ["at_cycles"], "If blank, the median life tested"),
        ("Design by", ["model"], "Any smooth curve assumes no straight line. See Method"),
        ("Required {quantity}, and its life", ["required_stress", "required_life"], "Optional"),
        *analysis.earlier.settings,
        ("Several series are taken", ["pool"], "Pool only series that differ by chance alone"),
        ("Series shown in full", ["series_shown"], "Its name. If blank, the first"),
        ("With ratios, {quantity} is the", ["stress_kind"], "For Walker's line through all ratios"),
        ("Title of the axis", ["measure"], "A label, such as Stress amplitude or Strain range"),
        shared=("reliability", "confidence"),
    )
