"""The answer, and the findings under it."""

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import (
    BLANK,
    NONE,
    first_of,
    quoted,
    sentence,
    two_figures,
)
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.books.templates.psn.analysis import Analysis
from xlfatigue.books.templates.psn.cautions import cautions
from xlfatigue.books.templates.psn.selection import SHOWN
from xlfatigue.books.templates.psn.series import MOST, AllSeries, OneSeries
from xlfatigue.books.templates.psn.walker import Walker

_SURE = "with {confidence:%} confidence, at least {reliability:%} of parts "
_AT_STRESS = "At {stress_used:#} {unit} and " + _SURE


def open_report(book: Book, analysis: Analysis, walker: Walker) -> None:
    sheet, series = book.workings, analysis.series
    findings = [
        first_of(("NOT(apart)", _median(sheet, analysis))),
        first_of(("has_series", _gains(series))),
        walker.finding,
        analysis.earlier.finding(analysis.line["log10_sd"]),
        _requirement(sheet, series),
    ]
    book.open_with(
        f"IF(apart,{_of_each(sheet, series)},{_of_all(sheet)})",
        result="design_life",
        prompts=_prompts(),
        findings=[f"IF(answered,{each},{BLANK})" for each in findings],
        cautions=[
            (f"IF(answered,{when},FALSE)", words)
            for when, words in cautions(sheet, analysis, walker)
        ],
    )


def _prompts() -> list[Case]:
    """The commonest refusals, in words that name no function or model."""
    cases = {
        "NOT(has_tests)": "Paste stresses and lives into the Data sheet.",
        f"AND(apart,series_count>{MOST})": f"No result: the tests are of over {MOST} series or "
        "stress ratios. Pool them under Settings, or split them between workbooks.",
        "IF(is_read,lowest=highest,FALSE)": "No result: every test is at one level, which fixes no "
        "curve. Add a level, or use the tolerance template.",
        f"AND(is_read,ISERROR(design_life),pooled_failures<3,NOT({Earlier.given}))": "No result: a "
        "design curve needs 3 failures. Add tests, or check the run-out marks.",
        f'AND({Earlier.given},NOT(is_auto),model_code<>"basquin")': "No result: this curve cannot "
        "take an earlier SD. Clear it, or design by any smooth curve or a straight line.",
    }
    return [(when, quoted(words)) for when, words in cases.items()]


def _of_all(sheet: Workings) -> str:
    finite = sentence(_AT_STRESS + "outlast {design_life:down} {life_unit}.")
    endless = sentence(_AT_STRESS + "never fail, if the curve's fatigue limit holds.")
    strength = sentence(
        " For {cycles_used:#} {life_unit}, the design {quantity} is {design_strength:down} {unit}."
    )
    words = f'IF(design_life="infinite",{endless},{finite})'
    words += f'&IF(ISNUMBER(design_strength),{strength},"")'
    return sheet.let("answer_for_all", words, BLANK)


def _of_each(sheet: Workings, series: AllSeries) -> str:
    def life(one: OneSeries) -> str:
        finite = sentence("{life:down} {life_unit}", life=one.life)
        return f'IF(ISNUMBER({one.life}),{finite},"any life")&" ("&{one.name}&")"'

    def strength(one: OneSeries) -> str:
        return sentence("{strength:down} {unit} ({name})", strength=one.strength, name=one.name)

    lives = series.listed(life, lambda one: f"{one.life}<>{NONE}")
    strengths = series.listed(strength, lambda one: f"ISNUMBER({one.strength})")
    sheet.let("value_of_each", f"IF(by_strength,{strengths},{lives})&{BLANK}", BLANK)
    none = (
        "No series has a design value of its own. Add tests to each, or pool them under Settings."
    )
    at_life = "For {cycles_used:#} {life_unit} and " + _SURE + "endure {values}."
    words = first_of(
        (f"value_of_each={BLANK}", quoted(none)),
        ("by_strength", sentence(at_life, values="TRIM(value_of_each)")),
        otherwise=sentence(_AT_STRESS + "outlast {values}.", values="TRIM(value_of_each)"),
    )
    return sheet.let("answer_for_each", words, BLANK)


def _median(sheet: Workings, analysis: Analysis) -> str:
    """Says why a design life lies far under every test."""
    sheet.let("median_life", "XF_SN_LIFE(curve,stress_quoted,0.5)")
    sheet.let("shortest", "MIN(shown_life)")
    median = sentence(
        " Half of all parts outlast about {life:#} {life_unit} at {stress_quoted:#} {unit}.",
        life=two_figures("median_life"),
    )
    far_under = sentence(
        " The design life is far under the shortest test ({shortest:#} {life_unit}), since it "
        "must hold for all but the weakest {weakest:%} of parts, and {n} tests leave in doubt how "
        "weak those are.",
        weakest="(1-reliability)",
        n="COUNT(shown_life)",
    )
    is_far = "AND(N(life_quoted)>0,N(life_quoted)<shortest/2,NOT(is_extrapolated))"
    counts = sentence("Of {n} tests, {shown_failures} failed.", n="COUNT(shown_life)")
    return f'{counts}&IF(ISNUMBER(median_life),{median},"")&IF({is_far},{far_under},"")'


def _gains(series: AllSeries) -> str:
    columns = series.table.columns

    def percent(one: OneSeries, end: str = "") -> str:
        change = f"ROUND(100*({columns['strength_ratio' + end].fixed(one.at)}-1),1)"
        return f'IF({change}<0,"−","+")&ABS({change})'

    def gain(one: OneSeries) -> str:
        interval = f'" ("&{percent(one, "_low")}&" to "&{percent(one, "_high")}&")"'
        return f'{percent(one)}&"%"&IFERROR({interval},"")&" for "&{one.name}'

    def has_gain(one: OneSeries) -> str:
        return f"ISNUMBER({columns['strength_ratio'].fixed(one.at)})" if one.at else "FALSE"

    words = sentence(
        "Gain in median strength over {first}, with its 95% interval: {gains}.{rough}",
        rough='IF(scatter_rejected," The scatters differ, so the intervals are rough.","")',
        first=series.each[0].name,
        gains=series.listed(gain, has_gain),
    )
    return first_of((f"COUNT({columns['strength_ratio']})>1", words))


def _requirement(sheet: Workings, series: AllSeries) -> str:
    """Name `falls_short`. A series with no design life there does not show it."""
    sheet.let("is_required", "AND(is_read,N(required_stress)>0,N(required_life)>0)", "FALSE")

    def shows(name: str, when: str, life: str) -> str:
        sheet.let(f"{name}_life_as_required", f"IF(AND(is_required,{when}),{life},{NONE})")
        found = f"{name}_life_as_required"
        return sheet.let(f"{name}_suffices", f'OR({found}="infinite",N({found})>=required_life)')

    suffices = {
        one.at: shows(one.tests.prefix, one.is_apart, one.tests.life("required_stress"))
        for one in series.each
    }
    short = series.listed(
        lambda one: one.name, lambda one: f"AND({one.is_apart},NOT({suffices[one.at]}))"
    )
    sheet.let("series_short", f"{short}&{BLANK}", BLANK)
    for_all = shows("shown", "NOT(apart)", SHOWN.life("required_stress"))
    lacking = f"IF(apart,series_short<>{BLANK},NOT({for_all}))"
    sheet.let("falls_short", f"AND(is_required,{lacking})", "FALSE")
    verdict = first_of(
        ("AND(falls_short,apart)", '"not shown for "&TRIM(series_short)'),
        ("falls_short", quoted("not shown")),
        otherwise=quoted("shown, with no safety factor"),
    )
    words = "The required {required_life:#} {life_unit} at {required_stress:#} {unit} is {verdict}."
    return first_of(("is_required", sentence(words, verdict=verdict)))
