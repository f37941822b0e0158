"""The rule's strength beside those that assume less."""

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import NONE, first_of, quoted, sentence, two_figures
from xlfatigue.books.templates.kit.ladder import Rung, objects
from xlfatigue.books.templates.kit.paper import TESTS
from xlfatigue.books.templates.kit.workings import Spill, Workings
from xlfatigue.books.templates.weld.analysis import BASES, Analysis, life_at

_CONFIDENCE = 0.75
_WHY = (
    (
        "line_contradicted",
        "The tests contradict a straight line, so only the last row allows for what they show. "
        "Test more specimens near the stress of your design.",
    ),
    (
        "slope_rejected",
        "The tests reject the fixed slope, so the rule holds only near the lives tested. Test "
        "more specimens near the life of your design.",
    ),
    (
        "has_earlier",
        "The answer holds only if these parts scatter no more than the earlier ones, which few "
        "tests cannot show. More tests would let the first row stand on its own.",
    ),
    (
        f"own_slope={NONE}",
        "The slope is taken on trust. Tests at a second stress range would check it.",
    ),
    (
        "TRUE",
        "The rule takes its slope on trust and sets run-outs aside, while the last rows learn the "
        "curve from all the tests. More tests at the highest range, and near 2 million cycles, "
        "would narrow the gap.",
    ),
)


def show_ladder(book: Book, analysis: Analysis) -> None:
    sheet, alone, earlier = book.workings, analysis.alone, analysis.earlier
    middle = two_figures(f"MEDIAN({analysis.tests.stress})")
    sheet.let("range_quoted", f"IF(N(required_stress)>0,required_stress,{middle})")
    survival = [(f"rule_code={quoted(rule)}", str(share)) for rule, (share, _) in BASES.items()]
    sheet.let("survival", first_of(*survival))
    sheet.let("line_contradicted", analysis.chosen.has("contradicted"), "FALSE")
    sheet.let("slope_rejected", analysis.chosen.has("slope_rejected"), "FALSE")
    sheet.let("own_slope", f"ROUND(-{analysis.chosen['free_slope']},2)")

    def values(fit: Spill) -> list[str]:
        return [life_at(fit, "range_quoted"), fit["strength"]]

    reason = "it bends, or scatter changes"
    check = sheet.model("Check", f"XF_SN_CHECK({TESTS},kept_runout)", "has_tests")
    slope = first_of(
        ("slope_rejected", sentence("Yes: their slope is {own_slope}")),
        ("line_contradicted", quoted(f"Yes: {reason}")),
        (f"own_slope={NONE}", quoted("One level cannot tell")),
        otherwise=sentence("No: their slope is {own_slope}"),
    )
    borrowed = {earlier.argument: analysis.chosen, earlier.wider: analysis.wider}
    rungs = [
        Rung(
            "Slope {fixed_slope}, and the scatter of these tests (the rule)",
            values(alone),
            slope,
            used=f"NOT({earlier.given})",
            when=alone.found,
        ),
        *earlier.rungs(lambda scatter: values(borrowed[scatter]), slope),
        _freer(
            sheet,
            "A straight line with the tests' own slope",
            "basquin",
            objects(check["contradicted"], reason),
        ),
        _freer(sheet, "Any smooth curve, and scatter that changes", "auto", quoted("No")),
    ]
    why = first_of(*((when, quoted(words)) for when, words in _WHY))
    headings = ["Life at {range_quoted:#} {stress_unit}", "Range at 2 million ({stress_unit})"]
    book.report.ladder(headings, rungs, why)


def _freer(sheet: Workings, assuming: str, model: str, objection: str) -> Rung:
    """Shown if the tests are enough for this model."""

    def bound(name: str, function: str, at: str) -> str:
        call = f"{function}({TESTS},{at},survival,{_CONFIDENCE},kept_runout,{quoted(model)})"
        return sheet.let(f"{model}_{name}", f"IF(has_tests,{call},{NONE})")

    life = bound("life", "XF_SN_DESIGN", "range_quoted")
    strength = bound("range", "XF_SN_DESIGN_STRENGTH", "2000000")
    return Rung(assuming, [life, strength], objection, when=f"COUNT({life},{strength})>0")
