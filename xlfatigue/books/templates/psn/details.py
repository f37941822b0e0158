"""For the one who checks: the design values, the check of the line, other curves and the series."""

from collections.abc import Sequence

from xlfatigue.books.templates.kit import paper, scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import (
    BLANK,
    DASH,
    NONE,
    first_of,
    quoted,
    sentence,
    why,
)
from xlfatigue.books.templates.kit.page import Page
from xlfatigue.books.templates.kit.report import LIVES
from xlfatigue.books.templates.kit.styles import BLUE, INK
from xlfatigue.books.templates.kit.workings import Spill, Workings
from xlfatigue.books.templates.psn.analysis import Analysis
from xlfatigue.books.templates.psn.pooling import LINE_DENIAL
from xlfatigue.books.templates.psn.selection import POOLED, SHOWN
from xlfatigue.books.templates.psn.series import MOST, AllSeries
from xlfatigue.books.templates.psn.table import Row
from xlfatigue.books.templates.psn.walker import Walker

_CHECKS = {
    "curvature_p": ("A bend, p", "the tests curve away from the line"),
    "scatter_p": ("Changing scatter, p", "the scatter changes with the level"),
    "limit_p": ("A scattered limit, p", "more tests ran out than the failures explain"),
    "linearity_p": ("Lack of fit, p", "the means of the levels lie off the line (ASTM E739)"),
}
_LEVELS = {
    "stress": ("{stress_axis}", "label"),
    "n": ("Tests", "count"),
    "failures": ("Failures", "count"),
    "runouts": ("Run-outs", "count"),
    "log10_mean": ("Mean of log10", "precise"),
    "log10_sd": ("SD of log10", "precise"),
    "median_life": ("Median life", "number"),
}
_LEVELS_SHOWN = 20


def show_design_values(book: Book) -> None:
    """The named results, which are of all the tests even where the report keeps series apart.

    Only the design life stays an error when refused: few tests often give no strength.
    """
    page, sheet = book.details, book.workings
    sheet.let("values_title", 'IF(has_series,"All series pooled","Design values")', BLANK)
    page.section("{values_title}")

    def result(name: str, label: str, call: str, unit: str, remark: str, *more: str) -> None:
        proviso = first_of(
            (f"{name}={DASH}", f'IF(has_tests,"None: "&{why(call)},{BLANK})'),
            ("apart", f'{unit}&". Not the answer: the report keeps the series apart"'),
            otherwise=f"{unit}&{remark}",
        )
        lenient = f"IFERROR({call},{DASH})"
        value = f"IF(AND(apart,is_read),{lenient},{call})" if name == "design_life" else lenient
        words = f"{{{sheet.let(f'{name}_proviso', proviso, BLANK)}}}"
        page.result(name, label, value, "has_tests", words, *more)

    label = "Design life at {stress_used:#} {unit}"
    result("design_life", label, POOLED.life("stress_used"), "life_unit", '""')
    straight = first_of(
        ("contradicted", quoted(". The tests contradict that line: do not use it")),
        otherwise=quoted(". It holds only if the line is straight, with one scatter"),
    )
    call = POOLED.life("stress_used", quoted("basquin"))
    result(
        "straight_line_life", "The same, on a straight line", call, "life_unit", straight, "lower"
    )
    extrapolated = 'IF(strength_extrapolated,". This is an extrapolation","")'
    label = "{strength_word} at {cycles_used:#} {life_unit}"
    result("design_strength", label, POOLED.strength("cycles_used"), "unit", extrapolated)
    with page.only_if("AND(answered,NOT(apart))"):
        described = 'VLOOKUP("description",XF_SN_MODEL(curve_model),2,FALSE)'
        sheet.let("curve_words", described, BLANK)
        remark = "{life_unit}. A best estimate, assuming {curve_words}"
        page.figure("Median life at {stress_used:#} {unit}", "median_life", remark)


def show_check(page: Page, analysis: Analysis) -> None:
    line, check = analysis.line, analysis.check
    page.section("The check of a straight line with one scatter{of_series}")
    equation = sentence(
        "The median line through {n} tests ({runouts} unbroken) is log10 N = {a} − {b} log10 S, "
        "with an SD of {sd} in log10 N.{denial}",
        denial=LINE_DENIAL,
        n=line["n"],
        runouts=line["runouts"],
        a=f"ROUND({line['log10_a']},4)",
        b=f"ROUND(-{line['slope']},4)",
        sd=f"ROUND({line['log10_sd']},3)",
    )
    page.line(equation, "finding", 36, "straight_line")
    for row, (label, meaning) in _CHECKS.items():
        page.figure(label, f"1*{check[row]}", f"If it is small, {meaning}", "p")
    remark = "In log-likelihood. Over 1.6, the lower tail is longer than a lognormal one"
    page.figure("Gain of a Weibull tail", f"1*{check['weibull_gain']}", remark, "fixed")
    page.note(check.notes, 3)


def show_woehler(sheet: Workings, page: Page) -> None:
    fit = sheet.model("Woehler", SHOWN.call("XF_SN_WOEHLER"), "is_read")
    columns = {
        "k": "Slope k",
        "knee_stress": "Knee {quantity}",
        "knee_cycles": "Knee life",
        "t_n": "Scatter range in life, TN",
        "t_s": "Scatter range in {quantity}, TS",
    }
    page.section("Wöhler parameters{of_series}")
    with page.only_if(fit.found):
        page.table(
            ["In {unit} and {life_unit}", *columns.values()],
            [[quoted("Best estimates"), *(fit[label] for label in columns)]],
            ["label", "fixed", "number", "number", "fixed", "fixed"],
            tall=True,
        )
    refused = sentence("Not fitted: {reason}.", reason=fit.reason)
    page.note(first_of((fit.refused, refused), otherwise=fit.notes), 3)


def show_residuals_or_means(book: Book, analysis: Analysis, walker: Walker) -> None:
    """No formula can hide a chart, so tests at several ratios take this one over."""
    sheet = book.workings
    words = {
        "title": (
            sentence("Strength against mean {quantity}, at {cycles_used:#} {life_unit}"),
            sentence(
                "Failures about the straight line: an arc is a bend, a funnel changing scatter"
            ),
        ),
        "across": (sentence("Mean {quantity}{in_unit}"), "stress_axis"),
        "up": (sentence("Amplitude{in_unit}"), quoted("Log life above the line (SDs)")),
    }
    title, across, up = (
        f"{{{sheet.let(f'last_chart_{part}', f'IF(has_walker,{means},{residuals})', BLANK)}}}"
        for part, (means, residuals) in words.items()
    )
    book.details.section("{last_section}", new_page=True)
    sheet.let("last_section", 'IF(has_walker,"The effect of mean "&quantity,"Residuals"&of_series)')
    series = [*_residuals(sheet, analysis), *walker.against_mean()]
    book.chart(title, scales.linear(across), scales.linear(up, from_zero=True), series)


def _residuals(sheet: Workings, analysis: Analysis) -> list[Series]:
    for label in ("log10_a", "slope", "log10_sd"):
        sheet.let(f"line_{label}", f"IF(has_walker,{NONE},{analysis.line[label]})")
    stress, _, runout = analysis.shown.columns.values()

    off = "(LOG10(shown_life)-line_log10_a-line_slope*LOG10(shown_stress))/line_log10_sd"
    sheet.caption("Residuals")
    residuals = sheet.broadcast("in SDs", paper.ROWS, f"IF(shown_runout=0,{off},{NONE})", "is_read")
    tested = sheet.column(
        "tested", 2, lambda at: f"{('MIN', 'MAX')[at]}(shown_stress)+0*line_slope"
    )
    zero = sheet.column("zero", 2, lambda at: "0*line_slope")
    return [
        Series("", tested, zero, "line", BLUE),
        Series("", stress, residuals, "points", INK, (runout, 0)),
    ]


def show_series(page: Page, series: AllSeries) -> None:
    columns = series.table.columns

    def table(shown: dict[str, tuple[str, str]], **more: Sequence[str]) -> None:
        cells = columns | more
        rows = [
            [_cell(columns["series"][at], cells[name][at]) for name in shown] for at in range(MOST)
        ]
        headings, styles = zip(*shown.values(), strict=True)
        page.table(headings, rows, styles, tall=True)
        _unrule_spare_rows(page, MOST)

    life = sentence("Design life at {stress_used:#} {unit}")
    page.workings.let("first_of_series", f'IF(by_strength,"Median strength",{life})', BLANK)
    page.section("The series compared")
    table(
        {
            "series": ("Own straight line", "label"),
            "n": ("Tests", "count"),
            "failures": ("Failures", "count"),
            "log10_a": ("log10 A", "precise"),
            "slope": ("Slope", "fixed"),
            "log10_sd": ("SD of log10", "precise"),
        }
    )
    table(
        {
            "series": ("Against the first series", "label"),
            "life": ("{first_of_series}", "lower"),
            "strength": ("Design {quantity} at {cycles_used:#}", "lower"),
            "life_ratio": ("Ratio of lives", "number"),
            "strength_ratio": ("Ratio of\nstrengths", "fixed"),
            "strength_ratio_low": ("95% interval: from", "fixed"),
            "strength_ratio_high": ("to", "fixed"),
        },
        life=[
            f"IFERROR(IF(by_strength,{one.median_strength},{one.life}),{NONE})"
            for one in series.each
        ],
        strength=[one.strength for one in series.each],
    )
    for name, label in (("parallel", "slope"), ("scatter", "scatter")):
        remark = f"Under 0.05, the series do not share the one {label} that the ratios assume"
        page.figure(f"One {label}, p", f"1*{columns[f'{name}_p'][0]}", remark, "p")


def _unrule_spare_rows(page: Page, rows: int) -> None:
    top = page.row - rows
    page.highlight(top, f"$B{top + 1}={BLANK}", {"bottom": 1, "bottom_color": "#FFFFFF"})


def _cell(name: str, value: str) -> str:
    return f"IF({name}={NONE},{BLANK},IF({value}={NONE},{DASH},{value}))"


def show_pairs(page: Page, pairs: Sequence[Row]) -> None:
    page.section("Design {quantity} in {unit}, by life and reliability{of_series}")
    rows = [
        [
            f"IF({row.when},{row.label},{BLANK})",
            *(
                _cell(f"IF({row.when},1,{NONE})", row.strengths[at])
                for at in range(row.strengths.rows)
            ),
        ]
        for row in pairs
    ]
    headings = ["At these {life_unit}", *(f"{{{life.name}:#}}" for life in LIVES)]
    page.table(headings, rows, ["label", *["lower"] * len(LIVES)])
    _unrule_spare_rows(page, len(rows))


def level_statistics(sheet: Workings) -> Spill:
    return sheet.table("Levels", SHOWN.call("XF_SN_LEVELS"), "is_read", list(_LEVELS), paper.ROWS)


def show_levels(page: Page, levels: Spill) -> None:
    page.section("The tests by level{of_series}")
    page.excerpt(levels, _LEVELS, _LEVELS_SHOWN)
