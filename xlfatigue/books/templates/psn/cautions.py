"""What the one who signs must know before relying on the answer."""

from collections.abc import Callable

from xlfatigue.books.templates.kit.formulas import BLANK, NONE, first_of, quoted, sentence
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.workings import Spill, Workings
from xlfatigue.books.templates.psn.analysis import Analysis
from xlfatigue.books.templates.psn.chart import DRAWN
from xlfatigue.books.templates.psn.selection import AUTO_FAILURES, SHOWN, outside
from xlfatigue.books.templates.psn.series import AllSeries, OneSeries
from xlfatigue.books.templates.psn.walker import Walker

_FEW = f"With under {AUTO_FAILURES} failures, the answer holds only if the line is straight"
_WEIBULL = "The tests favour a Weibull tail, so the weakest parts may fail sooner than stated"
_OF_THE_CURVE = {
    "one_limit": "Real fatigue limits scatter, so this curve can overstate life near the run-outs.",
    "no_limit": "The tests show no fatigue limit.",
    "limit_uncertain": "The tests hardly fix the fatigue limit: do not rely on it.",
    "no_limit_scatter": "The tests show no scatter of the limit: do not rely on lives near it.",
    "no_life_scatter": "This curve understates the scatter of the shortest lives.",
    "turns": "The parabola turns within the tests, and gives no life past its turn.",
    "flat_at_top": "The parabola is likely to overstate lives above the tested levels.",
}
"""The findings on a curve that the user chose, in words for the signed page."""


def cautions(sheet: Workings, analysis: Analysis, walker: Walker) -> list[Case]:
    return [
        ("falls_short", quoted("The design curve does not meet the requirement.")),
        *((f"IF(apart,FALSE,{when})", words) for when, words in _of_all(analysis)),
        *_of_each(sheet, analysis.series),
        *_of_comparing(sheet, analysis.series),
        *walker.cautions,
        analysis.tests.unmarked_runouts(),
        *analysis.earlier.cautions,
    ]


def _of_all(analysis: Analysis) -> list[Case]:
    line, curve = analysis.line, analysis.curve
    sheet = analysis.tests.sheet
    strength = f"IF(ISNUMBER(design_strength),{outside('design_strength', line)},FALSE)"
    sheet.let("strength_extrapolated", strength, "FALSE")
    which = first_of(
        ("NOT(strength_extrapolated)", quoted("The design life is")),
        ("NOT(is_extrapolated)", sentence("The design {quantity} is")),
        otherwise=quoted("Both design values are"),
    )
    extrapolated = sentence(
        "{which} extrapolated: specimens failed from {low:#} to {high:#} {unit}.",
        which=which,
        low=line["lowest_failure"],
        high=line["highest_failure"],
    )
    denied = sentence("The tests contradict the curve chosen: {fault_words}. Do not rely on it.")
    chosen = {code: f"AND(NOT(is_auto),{curve.has(code)})" for code in _OF_THE_CURVE}
    return [
        (f"AND(NOT(is_auto),{curve.has('contradicted')})", denied),
        (
            'AND(favours_weibull,model_code<>"auto+weibull")',
            quoted(_WEIBULL + ": see the last row under Assuming."),
        ),
        ("OR(is_extrapolated,strength_extrapolated)", extrapolated),
        (SHOWN.too_few, quoted(_FEW + ".")),
        (line.has("mostly_runouts"), line.finding("mostly_runouts")),
        (line.has("slope_uncertain"), quoted("The tests hardly fix the slope: add wider levels.")),
        *((chosen[code], quoted(words)) for code, words in _OF_THE_CURVE.items()),
    ]


def _of_each(sheet: Workings, series: AllSeries) -> list[Case]:
    def caution(name: str, words: str, holds: Callable[[OneSeries], str]) -> Case:
        found = series.listed(
            lambda one: one.name, lambda one: f"IF({one.is_apart},{holds(one)},FALSE)"
        )
        sheet.let(name, f"{found}&{BLANK}", BLANK)
        return f"{name}<>{BLANK}", sentence(words + " ({names}).", names=f"TRIM({name})")

    def value(one: OneSeries) -> str:
        return f"IF(by_strength,{one.strength},{one.life})"

    def finds(call: str, code: str) -> str:
        return Spill(call, call, "", "", {}).has(code)

    return [
        caution(
            "series_without",
            "The tests are too few for a design value, or do not suit the settings",
            lambda one: f"{value(one)}={NONE}",
        ),
        caution(
            "series_contradicting",
            "The tests contradict the curve chosen: do not rely on it",
            lambda one: "IF(is_auto,FALSE,{})".format(
                finds(one.tests.call("XF_SN_FIT", "model_code"), "contradicted")
            ),
        ),
        caution(
            "series_weibull",
            _WEIBULL,
            lambda one: 'AND(model_code<>"auto+weibull",{})'.format(
                finds(one.tests.call("XF_SN_CHECK"), "weibull_tail")
            ),
        ),
        caution(
            "series_extrapolated",
            "The answer lies outside the levels at which specimens failed",
            lambda one: "AND({}<>{},{})".format(
                value(one), NONE, outside(f"IF(by_strength,{one.strength},stress_used)", one.line)
            ),
        ),
        caution("series_few", _FEW, lambda one: f"AND({one.tests.too_few},{value(one)}<>{NONE})"),
        (
            'AND(apart,TRIM(series_shown)<>"",NOT(ISNUMBER(place_asked)))',
            sentence("No series is named {series_shown}, so {shown_name} is shown in full."),
        ),
    ]


def _of_comparing(sheet: Workings, series: AllSeries) -> list[Case]:
    columns = series.table.columns
    for name in ("parallel", "scatter"):
        sheet.let(f"{name}_rejected", f"1*{columns[f'{name}_p'].fixed()}<0.05", "FALSE")
    low, high = columns["strength_ratio_low"], columns["strength_ratio_high"]
    shifted = f'COUNTIF({low},">1")+COUNTIF({high},"<1")>0'
    sheet.let("series_differ", f"OR(parallel_rejected,scatter_rejected,{shifted})", "FALSE")
    pooled = first_of(
        (
            "series_differ",
            quoted("The series differ, so this pooled answer holds for none of them."),
        ),
        (f"COUNT({low})<series_count", quoted("This answer pools series that were not compared.")),
        otherwise=quoted("This answer pools the series, which few tests cannot prove alike."),
    )
    counts = ",".join(f"COUNT({one.points.columns['life']})" for one in series.each[1:])
    return [
        ("AND(has_series,NOT(apart))", pooled),
        (
            "AND(apart,parallel_rejected)",
            quoted("The series' slopes differ, so no one gain holds at every life."),
        ),
        (
            f"MAX({counts})>{DRAWN}",
            quoted(f"Of a series after the first, the charts show {DRAWN} tests. All are used."),
        ),
    ]
