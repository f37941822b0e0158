"""The report on an up-and-down test: a bound on the fatigue limit, beside the usual figure."""

from xlfatigue.books.templates.kit import paper, scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import NONE, first_of, quoted, sentence
from xlfatigue.books.templates.kit.ladder import Rung
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.report import Row
from xlfatigue.books.templates.kit.styles import BLUE, GREEN, GREY, INK, MAGENTA, ORANGE, RED
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.books.templates.staircase.analysis import Analysis, analyse, bound
from xlfatigue.books.templates.staircase.details import show_details
from xlfatigue.books.templates.staircase.method import METHOD

_FEW_TESTS = 15
_FINDINGS = {
    "coarse_steps": "The steps are too coarse to show an SD: the tests' own is only a convention.",
    "pretests": "Pre-tests off the even steps count in the bound, but not in the mean and SD.",
    "mean_outside": "The mean lies outside the levels tested: add tests nearer to it.",
    "sd_too_wide": "The SD is wider than the span of the levels, so they hardly fix it.",
}
_RELIABILITIES, _CONFIDENCES = (0.5, 0.9, 0.95, 0.99), (0.75, 0.9, 0.95)


def lay_out(book: Book) -> None:
    analysis = analyse(book)
    _open(book, analysis)
    book.settings(
        (
            "Run-out life (cycles)",
            ["runout_life"],
            "Where tests were stopped. The result holds there",
        ),
        (
            "Known SD ({stress_unit})",
            ["sd"],
            "From other tests. If blank, these tests must show it",
        ),
        ("Required limit ({stress_unit})", ["required_stress"], "Optional"),
        ("What was stepped", ["measure"], "Such as Load. If blank, the unit decides"),
        shared=("reliability", "confidence"),
    )
    _ladder(book, analysis)
    _chart(book, analysis)
    rows: list[Row] = [
        (f"With {100 * c:g}% confidence", [bound("sd", str(r), str(c)) for r in _RELIABILITIES])
        for c in _CONFIDENCES
    ]
    title = "{quantity_title} ({stress_unit}) that this share of parts endures"
    book.report.design_table(title, [f"{100 * r:g}%" for r in _RELIABILITIES], rows)
    show_details(book, analysis)
    book.explain(METHOD)


def _open(book: Book, analysis: Analysis) -> None:
    sheet = book.workings
    sheet.let("sd_words", f'IF(N(sd)=0,".",{sentence(", if the SD is {sd:#} {stress_unit}.")})')
    life = first_of(
        ("N(runout_life)>0", sentence("for {runout_life:#} cycles")),
        otherwise=quoted("to the life at which tests were stopped"),
    )
    answer = sentence(
        "With {confidence:%} confidence, at least {reliability:%} of parts endure {article} "
        "{quantity} of {fatigue_limit:down} {stress_unit} {life}{sd_words}",
        article='IF(ISERROR(SEARCH(LEFT(quantity,1),"aeiou")),"a","an")',
        life=life,
    )
    estimate = sentence(
        "From {n_tests} tests ({n_runouts} unbroken), the mean endurable {quantity} is {mean:#} "
        "{stress_unit} and its SD about {sd:#}, by {method}.",
        mean="1*mean_found",
        sd="ROUND(sd_found,2-INT(LOG10(sd_found)))",
        method='IF(by_counting,"Dixon and Mood\'s method","the probit fit")',
    )
    following = sentence("Test the next specimen at {next_level:#} {stress_unit}.")
    shown = sentence("The required {required_stress:#} {stress_unit} is shown.")
    alike = sentence(
        "No result yet: every test is a {outcome}, and a staircase needs both outcomes. Mark each "
        "run-out with RO.",
        outcome='IF(n_runouts=0,"failure","run-out")',
    )
    book.open_with(
        answer,
        result="fatigue_limit",
        prompts=[
            ("NOT(has_tests)", quoted("Paste levels and run-out marks into the Data sheet.")),
            ("NOT(has_both)", alike),
        ],
        findings=[
            estimate,
            first_of(("ISNUMBER(next_level)", following)),
            first_of(("AND(N(required_stress)>0,N(fatigue_limit)>=N(required_stress))", shown)),
        ],
        cautions=[(f"AND(answered,{when})", words) for when, words in _cautions(analysis)],
    )


def _cautions(analysis: Analysis) -> list[Case]:
    cautions = {
        "N(fatigue_limit)<N(required_stress)": (
            "These tests do not show the required {required_stress:#} {stress_unit}."
        ),
        f"n_tests<{_FEW_TESTS}": (
            f"Only {{n_tests}} tests: the bound's confidence is established from {_FEW_TESTS}."
        ),
        "NOT(is_staircase)": (
            "These tests are no staircase in even steps: the bound holds if they span about 2 SD."
        ),
        **{analysis.has(code): words for code, words in _FINDINGS.items()},
        f"is_staircase,next_level={NONE}": (
            "The rows are not in up-and-down order, so no next level is given."
        ),
        "N(sd)>0,ABS(N(sd)/sd_found-1)<0.01": (
            "The known SD is this staircase's own: then the confidence does not hold."
        ),
    }
    return [(when, sentence(words)) for when, words in cautions.items()]


def _ladder(book: Book, analysis: Analysis) -> None:
    sheet, counted = book.workings, analysis.counted
    sheet.let("sd_supposed", "IF(N(sd)=0,sd_found,sd)")
    sheet.let("usual_k", f"XF_TOL_K({counted['counted_tests']},reliability,confidence)")
    usual = f"{counted['mean']}-usual_k*{counted['sd']}"
    sheet.let("usual_figure", f"IF(AND(is_staircase,{usual}>0),{usual},{NONE})")
    sheet.let("bound_alone", f"IF(has_both,{bound('0')},{NONE})")
    sheet.let("bound_with_sd", f"IF(has_both,{bound('sd_supposed')},{NONE})")
    rungs = [
        Rung(
            "That mean − k·SD holds for a staircase (the usual figure)",
            ["usual_figure"],
            quoted("It does not keep its confidence"),
            when="ISNUMBER(usual_figure)",
        ),
        Rung(
            "That other tests show an SD of {sd_supposed:#} {stress_unit}",
            ["bound_with_sd"],
            'IF(N(sd)>0,"No","No such tests are entered")',
            used="N(sd)>0",
            when="ISNUMBER(bound_with_sd)",
        ),
        Rung("The same, if that SD is a quarter wider", [bound("1.25*sd")], '"No"', when="N(sd)>0"),
        Rung(
            "Only that the endurable {quantity} is lognormal",
            ["bound_alone"],
            quoted("Pass-or-fail tests cannot tell"),
            used="N(sd)=0",
            when="ISNUMBER(bound_alone)",
        ),
    ]
    why = (
        "The rows differ because a staircase finds the mean well and the scatter poorly. Tests two "
        "or three steps under the mean, or an SD from earlier campaigns, would narrow the gap."
    )
    book.report.ladder(["{quantity_title} endured ({stress_unit})"], rungs, quoted(why))


def _chart(book: Book, analysis: Analysis) -> None:
    sheet, levels, runout = book.workings, analysis.levels, analysis.runout
    sheet.caption("Order of testing")
    number = sheet.column(
        "test",
        paper.ROWS,
        lambda at: f"IF(ISNUMBER({levels[at]}),ROW({levels[at]})-{levels.top},{NONE})",
    )
    sheet.caption("Lines")
    ends = sheet.column("test", 2, lambda at: f"IF(is_read,{at}*(n_tests+1),{NONE})")
    mean = sheet.column("mean", 2, lambda at: "1*mean_found")
    limit = sheet.column("bound", 2, lambda at: "1*fatigue_limit")
    required = sheet.column(
        "required", 2, lambda at: f"IF(N(required_stress)>0,required_stress,{NONE})"
    )
    series = [
        Series(quoted("Sequence"), number, levels, "line", GREY),
        Series(quoted("Mean"), ends, mean, "dashed", BLUE),
        Series(sentence("Bound {reliability:%}/{confidence:%}"), ends, limit, "bold", RED),
        Series(quoted("Failures"), number, levels, "points", INK, (runout, 0)),
        Series(quoted("Run-outs"), number, levels, "triangles", MAGENTA, (runout, 1)),
        paper.marks(sheet, "Next test", [("n_tests+1", "next_level")], "diamonds", ORANGE),
        Series(quoted("Required"), ends, required, "line", GREEN, optional=True),
    ]
    up = scales.linear("{quantity_title} ({stress_unit})")
    title = "Down after a failure, up after a run-out"
    book.report.chart(book.plot(title, _test_numbers, up, series))


def _test_numbers(sheet: Workings, values: str) -> scales.Axis:
    """With room on the right for the key."""
    return scales.linear("Test", from_zero=True)(sheet, f"{values},1.15*MAX(1,{values})")
