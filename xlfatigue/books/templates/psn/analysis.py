"""The tests, their series, and the fits and design values that every sheet reads."""

from dataclasses import dataclass, replace

from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, first_of, quoted, two_figures
from xlfatigue.books.templates.kit.paper import StressLife
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.kit.workings import Spill, Workings
from xlfatigue.books.templates.psn import TEMPLATE
from xlfatigue.books.templates.psn.selection import ALL_POINTS, POOLED, SHOWN, select
from xlfatigue.books.templates.psn.series import MOST, AllSeries, find_series

_QUANTITIES = {"strain": ("strain", "dehnung"), "load": ("load", "force", "kraft")}


@dataclass(frozen=True)
class Analysis:
    """`tests` are all of them, with the stresses at which curves of the tests `shown` are drawn.

    The fits are of the tests shown: the straight `line`, its `check`, and the median `curve`.
    """

    tests: StressLife
    series: AllSeries
    shown: Spill
    line: Spill
    check: Spill
    curve: Spill
    earlier: Earlier


def analyse(book: Book) -> Analysis:
    labels = book.column("group", "Series", "label"), book.column("ratio", "Ratio R", "number")
    tests = paper.stress_life_tests(
        book, "Stress", *labels, lives=["cycles_used", "life_quoted", "required_life"]
    )
    book.inputs.explain(
        "One test a row. Mark a test that was stopped unbroken with RO. Series and Ratio R may "
        f"stay blank: each name, and each stress ratio, makes a series, of up to {MOST}."
    )
    sheet, earlier = book.workings, Earlier(book)
    sheet.let("is_read", f"ISNUMBER({tests.stress.fixed()})", "FALSE")
    sheet.let("stress_used", f'IF(at_stress="",MEDIAN({tests.stress}),at_stress)')
    middling = two_figures(f"MEDIAN({tests.points[0].x})")
    sheet.let("cycles_used", f'IF(at_cycles="",{middling},at_cycles)')
    sheet.let("is_auto", 'OR(model_code="auto",model_code="auto+weibull")', "FALSE")
    POOLED.choose_model(sheet, tests.runout)
    series = find_series(sheet)
    shown = _select_shown(sheet, series)

    line = sheet.model("Straight line", SHOWN.call("XF_SN_FIT"), "is_read")
    check = sheet.model("Check", SHOWN.call("XF_SN_CHECK"), "is_read")
    sheet.let("contradicted", check["contradicted"], "FALSE")
    sheet.let("favours_weibull", check.has("weibull_tail"), "FALSE")
    suited = f'IF({check["use"]}={NONE},"basquin",{check["use"]})'
    sheet.let("curve_model", f"IF(is_auto,{suited},model_code)", quoted("basquin"))
    fit = sheet.model("Median curve", SHOWN.call("XF_SN_FIT", "curve_model"), "is_read")
    _name_quoted_values(sheet)
    _name_words(sheet)
    book.inputs.quantities["stress"] = "{quantity}"
    low, high = "SMALL(shown_stress,1)", "MAX(shown_stress)"
    quoted_at = ("stress_quoted", "strength_quoted", "required_stress")
    reach = [f"IF(apart,0,N({each}))" for each in quoted_at]
    tests = replace(tests, levels=paper.curve_stresses(sheet, low, high, reach))
    return Analysis(tests, series, shown, line, check, sheet.named("curve", fit), earlier)


def _select_shown(sheet: Workings, series: AllSeries) -> Spill:
    sheet.let("place_asked", f"MATCH(TRIM(series_shown),{series.names},0)")
    sheet.let("shown_name", f"INDEX({series.names},IF(ISNUMBER(place_asked),place_asked,1))")
    call = f"IF(apart,{ALL_POINTS},series_of_test,shown_name),{ALL_POINTS}))"
    return select(sheet, SHOWN, call, "is_read")


def _name_quoted_values(sheet: Workings) -> None:
    """Stress ratios are tested at unlike stresses, so they are set side by side in strength."""
    sheet.let("by_strength", 'AND(apart,has_ratios,at_stress="")', "FALSE")
    sheet.let("stress_quoted", "IF(by_strength,MEDIAN(shown_stress),stress_used)")
    sheet.let("life_quoted", f"IF(is_read,{SHOWN.life('stress_quoted')},{NONE})")
    sheet.let("strength_quoted", f"IF(is_read,{SHOWN.strength('cycles_used')},{NONE})")


def _name_words(sheet: Workings) -> None:
    """`quantity` is stress, strain or load, and `unit` its unit. No fit reads them."""
    cases = [
        (f'ISNUMBER(SEARCH("{word}",measure&" "&stress_unit))', quoted(quantity))
        for quantity, words in _QUANTITIES.items()
        for word in words
    ]
    sheet.let("quantity", first_of(*cases, otherwise=quoted("stress")), quoted("stress"))
    unstated = f'OR(stress_unit="",stress_unit={quoted(TEMPLATE.units["stress"])})'
    bare = 'IF(quantity="strain","strain",quantity&" units")'
    sheet.let("unit", f"IF({unstated},{bare},stress_unit)", BLANK)
    sheet.let(
        "strength_word", 'IF(quantity="stress","Strength",IF(quantity="load","Load","Strain"))'
    )
    sheet.let("in_unit", f'IF(unit="strain",{BLANK}," ("&unit&")")', BLANK)
    sheet.let("stress_axis", "measure&in_unit", BLANK)
    sheet.let("of_series", f'IF(apart,": "&shown_name,{BLANK})', BLANK)
