"""The report on a welded detail: its characteristic strength by one rule, beside the others."""

from xlfatigue.books.templates.kit import life_unit, paper, scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, first_of, quoted, sentence
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.report import LIVES
from xlfatigue.books.templates.kit.styles import BLUE, GREEN, RED
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.books.templates.weld import RULES
from xlfatigue.books.templates.weld.analysis import BASES, Analysis, analyse, life_at, range_at
from xlfatigue.books.templates.weld.details import show_details
from xlfatigue.books.templates.weld.ladder import show_ladder
from xlfatigue.books.templates.weld.method import METHOD

_NOT_RANGES = "Give stress ranges, not {stress_unit}: double each stress, and change the unit."
_FINDINGS = ("slope_untested", "slope_rejected", "few_failures", "wide_scatter", "late_failures")
"""Those whose own sentences are cautions for the signer."""


def lay_out(book: Book) -> None:
    analysis = analyse(book)
    _open(book, analysis)
    book.settings(
        ("Rule", ["rule"], "The one that gives the answer"),
        ("Fixed slope m", ["slope"], "3 for normal stress in welds, 5 for shear"),
        ("Draw against class", ["detail_class"], "Such as 80, or D. If blank, the one found"),
        ("Required range, and its life", ["required_stress", "required_life"], "Optional"),
        *analysis.earlier.settings,
        shared=(),
    )
    show_ladder(book, analysis)
    _chart(book, analysis)
    _design_table(book, analysis)
    show_details(book, analysis)
    book.explain(METHOD)


def _open(book: Book, analysis: Analysis) -> None:
    sheet, chosen = book.workings, analysis.chosen
    sheet.let("in_amplitudes", 'ISNUMBER(SEARCH("amplitud",stress_unit))', "FALSE")
    sheet.let("in_right_units", "AND(cycles_in_unit=1,NOT(in_amplitudes))", "FALSE")
    sheet.let("class_words", f'IF(class_found={NONE},".",", which gives class "&class_found&".")')
    answer = sentence(
        "By the formula of {rule_words} with slope {fixed_slope}, the characteristic stress range "
        "at 2 million cycles is {strength:down} {stress_unit}{class_words}"
    )
    runouts = sentence(" Run-outs ({n} here) are not in that line.", n=chosen["runouts"])
    own_sd = sentence(", with an SD of {sd} in log10 N", sd=f"ROUND({chosen['log10_sd']},3)")
    mean = sentence(
        "The mean line through {failures} failures gives {mean:#} {stress_unit}{sd}.{runouts}",
        failures=chosen["failures"],
        mean=chosen["mean_strength"],
        sd=f'IF({analysis.earlier.given},"",{own_sd})',
        runouts=f'IF({chosen["runouts"]}=0,"",{runouts})',
    )
    against = sentence(
        "Failures under the curve of class {class_drawn}: {under_class} of {failures}.",
        failures=chosen["failures"],
    )
    findings = [
        mean,
        first_of((analysis.curve.found, against)),
        analysis.earlier.finding(chosen["own_log10_sd"]),
        first_of(("is_required", _requirement(sheet, analysis))),
    ]
    book.open_with(
        answer,
        result="strength",
        prompts=[
            ("NOT(has_tests)", quoted("Paste stress ranges and lives into the Data sheet.")),
            ("in_amplitudes", sentence(_NOT_RANGES)),
            (
                "NOT(in_right_units)",
                sentence("Give the lives in single cycles, not in {life_unit}."),
            ),
        ],
        findings=[f"IF(answered,{each},{BLANK})" for each in findings],
        cautions=[
            life_unit.in_cycles(sheet),
            analysis.tests.unmarked_runouts(),
            *((f"AND(answered,{when})", words) for when, words in _cautions(analysis)),
        ],
    )


def _requirement(sheet: Workings, analysis: Analysis) -> str:
    sheet.let("is_required", "AND(N(required_stress)>0,N(required_life)>0)", "FALSE")
    life = life_at(analysis.chosen, "required_stress")
    sheet.let("falls_short", f"AND(is_required,{life}<required_life)", "FALSE")
    return sentence(
        "The required {required_stress:#} {stress_unit} for {required_life:#} cycles is {verdict}.",
        verdict='IF(falls_short,"not shown","shown, with no safety factor")',
    )


def _cautions(analysis: Analysis) -> list[Case]:
    chosen, curve = analysis.chosen, analysis.curve
    unit = sentence("There is no class, since classes are in MPa and the tests in {stress_unit}.")
    steep = sentence("There is no class, since none for normal stress has slope {fixed_slope}.")
    curved = (
        "The failures do not follow a straight line with one scatter, so the rule may be unsafe: "
        "see the last row of the table above."
    )
    return [
        ("falls_short", quoted("The characteristic line lies under the requirement.")),
        ("line_contradicted", quoted(curved)),
        *map(chosen.caution, _FINDINGS),
        *analysis.earlier.cautions,
        *(
            (f"classed,{chosen.has(code)}", chosen.finding(code))
            for code in ("outside_classes", "class_slope")
        ),
        ("NOT(classed)", f"IF(in_mpa,{steep},{unit})"),
        ("classed,unit_unstated", quoted("The class takes the stresses to be in MPa.")),
        (curve.refused, sentence("No class is drawn: {reason}.", reason=curve.reason)),
        (
            f'detail_class<>"",{chosen["strength"]}<XF_SN_STRENGTH(curve,2000000,0.5)',
            sentence("The tests do not support class {class_drawn}."),
        ),
    ]


def _design_table(book: Book, analysis: Analysis) -> None:
    """A rule is a pair of survival and confidence, so the rules are the table's rows."""
    rows = [
        (
            f"{RULES[rule]}: {100 * BASES[rule][0]:g}%, {BASES[rule][1]}",
            [range_at(fit, life.name) for life in LIVES],
        )
        for rule, fit in analysis.by_rule.items()
    ]
    note = "On the line of fixed slope, run on with no knee, and with no safety factor."
    title = "Range in {stress_unit} at these cycles"
    book.report.design_table(title, LIVES, rows, note=quoted(note))


def _chart(book: Book, analysis: Analysis) -> None:
    sheet, tests, chosen, curve = book.workings, analysis.tests, analysis.chosen, analysis.curve
    quoted_at = ",".join(f"IF(N({life.name})>0,{life.name},2000000)" for life in LIVES)
    sheet.let(
        "shortest_drawn", f"MIN({life_at(chosen, 'highest')},{tests.points[0].x},{quoted_at})"
    )
    sheet.let("longest_drawn", f"MAX(10000000,N(required_life),{quoted_at})")
    sheet.caption("Lines")
    ends = sheet.column("life", 2, lambda at: ("1*shortest_drawn", "longest_drawn")[at])
    mean, characteristic = (
        sheet.column(line, 2, lambda at, line=line: range_at(chosen, ends[at], line))  # type: ignore[misc]
        for line in ("log10_c_mean", "log10_c")
    )
    sheet.caption("Class")
    last = "MAX(longest,30000000)"
    corners = ("1*shortest_drawn", "1000000", "5000000", "10000000", f"MIN({last},100000000)", last)
    lives = sheet.column("life", len(corners), lambda at: corners[at])
    call = f"XF_SN_STRENGTH(curve,{lives},0.5)"
    allowed = sheet.broadcast("stress", lives.rows, call, curve.found)
    series = [
        Series(quoted("Mean"), ends, mean, "dashed", BLUE),
        Series(sentence("Characteristic, {rule_words}"), ends, characteristic, "bold", RED),
        Series(sentence("Class {class_drawn}"), lives, allowed, "line", GREEN, optional=True),
        *tests.points,
        paper.marks(sheet, "{strength:down} {stress_unit}", [("2000000", "strength")]),
        paper.requirement(sheet, "required_life", "required_stress"),
    ]
    across = scales.decades("Life ({life_unit})")
    up = scales.ruled_log("Stress range ({stress_unit})")
    title = "Stress range against life, with slope {fixed_slope}"
    book.report.chart(book.plot(title, across, up, series))
