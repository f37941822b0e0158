"""The design values under fewer and fewer assumptions, why they differ, and what to test next."""

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, first_of, quoted, sentence
from xlfatigue.books.templates.kit.ladder import Rung
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.kit.workings import Spill, Workings
from xlfatigue.books.templates.psn.analysis import Analysis
from xlfatigue.books.templates.psn.selection import AUTO_FAILURES, SHOWN, outside
from xlfatigue.core.sn.tail import CLEAR_GAIN

_ROWS = {"usual": "basquin", "free": "auto", "tail": "auto+weibull"}
_ALIKE = 0.8
"""Rows whose lives are within this ratio differ by less than one more test would move them."""
_TAIL = "The last row lets the weakest parts fail sooner than the others assume."
_FAULTS = {
    "limit": ("a fatigue limit", "some parts run out where others fail early"),
    "scatter": ("scatter {scatter_trend}", "their scatter is {scatter_words}"),
    "flattens": ("the curve flattens", "they flatten towards a fatigue limit"),
    "steepens": ("the curve bends down", "they bend down off a straight line"),
    "levels": ("levels lie off it", "some levels lie off the line"),
}
"""What the check can hold against the line: for the ladder's last column, and for a sentence."""


def show_ladder(book: Book, analysis: Analysis) -> None:
    sheet = book.workings
    _name_faults(sheet, analysis.check)
    usual, free, tail = (
        _bounds(sheet, name, quoted(model), Earlier.none) for name, model in _ROWS.items()
    )
    wider = _bounds(sheet, "wider", SHOWN.model, Earlier.wider, Earlier.given)
    sheet.let("has_free", f"shown_failures>={AUTO_FAILURES}", "FALSE")
    uses = {
        name: f"AND(NOT({Earlier.given}),{SHOWN.model}={quoted(m)})" for name, m in _ROWS.items()
    }
    sheet.let("is_other", f"NOT(OR({','.join(uses.values())}))", "FALSE")
    borrowed = sentence(", and the earlier SD of {earlier_sd:#}")
    sheet.let(
        "other_words",
        f'IF({SHOWN.too_few},"A straight line",model_words)&IF({Earlier.given},{borrowed},"")',
    )

    untested = "NOT(has_free)", quoted("Too few to tell")
    longer = "favours_weibull", quoted("Yes: a longer lower tail")
    faults = [(f"shows_{name}", sentence(f"Yes: {words}")) for name, (words, _) in _FAULTS.items()]
    to_line = first_of(untested, *faults, longer, otherwise=quoted("No"))
    to_free = first_of(longer, otherwise=quoted("No"))
    shorter = f"N({analysis.check['weibull_gain']})<-{CLEAR_GAIN}"
    to_tail = f'IF(IFERROR({shorter},FALSE),"Yes: their tail is shorter","No")'
    to_other = first_of(
        (f'{SHOWN.model}="basquin"', to_line),
        ('model_code="auto+weibull"', to_tail),
        (f"AND(NOT(is_auto),{analysis.curve.has('contradicted')})", '"Yes: see the cautions"'),
        untested,
        otherwise=to_free,
    )
    sheet.let("free_words", f'IF({Earlier.given},"no earlier SD","scatter that changes")')
    rungs = [
        Rung("A straight line with one scatter (the usual method)", usual, to_line, uses["usual"]),
        Rung("{other_words}", ["life_quoted", "strength_quoted"], to_other, "TRUE", "is_other"),
        Rung("The same, if that SD is a quarter wider", wider, to_other, when=Earlier.given),
        Rung("Any smooth curve, and {free_words}", free, to_free, uses["free"], "has_free"),
        Rung("The same, with a Weibull tail", tail, to_tail, uses["tail"], "has_free"),
    ]
    headings = ["Life at {stress_quoted:#} {unit}", "{strength_word} at {cycles_used:#}{in_unit}"]
    book.report.ladder(headings, rungs, _why(sheet, analysis))


def _bounds(sheet: Workings, row: str, model: str, scatter: str, when: str = "TRUE") -> list[str]:
    calls = {
        "life": SHOWN.life("stress_quoted", model, scatter),
        "strength": SHOWN.strength("cycles_used", model, scatter),
    }
    return [
        sheet.let(f"{row}_{name}", f"IF(AND(is_read,{when}),{call},{NONE})")
        for name, call in calls.items()
    ]


def _name_faults(sheet: Workings, check: Spill) -> None:
    for name in _FAULTS:
        sheet.let(f"shows_{name}", f"ISNUMBER({check.figure('contradicted', f'{name}_p')})")
    ratio = sheet.let("scatter_ratio", f"1*{check['scatter_ratio']}")
    sheet.let("scatter_trend", f'IF(1*{ratio}>1,"widens","narrows")')
    words = sentence(
        "{times} times as wide at {end} {quantity}",
        times=f"ROUND(MAX({ratio},1/{ratio}),1)",
        end=f'IF({ratio}>1,"low","high")',
    )
    sheet.let("scatter_words", words)


def _why(sheet: Workings, analysis: Analysis) -> str:
    sheet.let("is_extrapolated", outside("stress_quoted", analysis.line), "FALSE")
    sheet.let("rows_agree", f"MIN(free_life/usual_life,usual_life/free_life)>{_ALIKE}", "FALSE")
    parts = [
        f'IF(apart,{sentence("These rows are for {shown_name}. ")},"")',
        sheet.let("why_rows_differ", _cause(sheet, analysis), BLANK),
        sheet.let("what_it_costs", _cost(sheet), BLANK),
        first_of((f'OR(favours_weibull,{SHOWN.model}="auto+weibull")', quoted(_TAIL))),
        sheet.let("what_to_test", _next_tests(sheet, analysis), BLANK),
    ]
    few = (
        f"Only a straight line can be bounded with under {AUTO_FAILURES} failures, and nothing "
        f"checks it. Test until {AUTO_FAILURES} or more have failed, at three levels."
    )
    together = '&" "&'.join(parts[1:])
    return f"{parts[0]}&IF(has_free,TRIM({together}),{quoted(few)})"


def _cause(sheet: Workings, analysis: Analysis) -> str:
    shown = "&".join(
        f'IF(shows_{name},{sentence(", and " + words)},"")' for name, (_, words) in _FAULTS.items()
    )
    sheet.let("fault_words", f'IF({shown}="",{BLANK},MID({shown},7,500))', BLANK)
    cases = {
        "contradicted": "The first row misses what the tests show: {fault_words}.",
        "is_extrapolated": "No test failed at {stress_quoted:#} {unit}, and only the first row "
        "trusts the line beyond the tests.",
        "rows_agree": "The shape of the curve hardly matters here.",
        analysis.check.has("two_stresses"): "Failures at two levels cannot show a bend between "
        "them, which the first row assumes away.",
        "TRUE": "The first row assumes away a bend or a change of scatter, which "
        "{shown_failures} failures cannot rule out.",
    }
    return first_of(*((when, sentence(words)) for when, words in cases.items()))


def _cost(sheet: Workings) -> str:
    for name in ("life", "strength"):
        sheet.let(f"{name}_given_up", f"MIN(99,ROUND(100*(1-free_{name}/usual_{name}),0))")
    in_strength = sentence(", but only {strength_given_up}% of the strength")
    both = sentence(
        "Allowing any smooth curve costs {life_given_up}% of the life{also}.",
        also=f'IF(AND(N(strength_given_up)>0,N(strength_given_up)<life_given_up/2),{in_strength},"")',
    )
    return first_of(
        ("rows_agree", BLANK),
        ("N(life_given_up)>0", both),
        ("N(life_given_up)<0", quoted("Here that makes it the lower one.")),
    )


def _next_tests(sheet: Workings, analysis: Analysis) -> str:
    stopped = f"COUNTIFS(shown_runout,1,shown_stress,{quoted('>=')}&0.98*stress_quoted)"
    sheet.let("runs_out_here", f"{stopped}>0", "FALSE")
    cases = {
        "runs_out_here": "Some tests near {stress_quoted:#} {unit} ran out: more tests there, "
        "run for longer, would narrow the gap.",
        "rows_agree": "More tests near {stress_quoted:#} {unit} would raise every row.",
        "TRUE": "More tests at and near {stress_quoted:#} {unit} would narrow the gap.",
    }
    return first_of(*((when, sentence(words)) for when, words in cases.items()))
