"""The design life beside those that assume more, or less."""

from dataclasses import replace

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import NONE, first_of, quoted, sentence
from xlfatigue.books.templates.kit.ladder import Rung, objects
from xlfatigue.books.templates.kit.page import Page
from xlfatigue.books.templates.kit.paper import TESTS
from xlfatigue.books.templates.kit.report import PAIRS
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.books.templates.variable_amplitude.loading import BLOCK

_STANDING = ("basquin", "auto", "auto+weibull")
"""The models that always have a row."""
_WHY = (
    (
        "is_given",
        "The rows differ if cycles under the knee matter. The confidence under Settings is for "
        "tests, and so is the reliability unless the curve is typed with its SD.",
    ),
    (
        "is_extrapolated",
        "The rows differ because each guesses at the curve below the tests. Test at the stresses "
        "that do the damage.",
    ),
    (
        "line_contradicted",
        "The tests contradict a straight line with one scatter, so its row cannot be relied on. "
        "More tests at the stresses that do the damage would bring the other rows together.",
    ),
    (
        "TRUE",
        "The rows differ because these tests cannot rule out a bend, a wider scatter or a longer "
        "tail. More tests at the stresses that do the damage would close the gap.",
    ),
)


def bound(model: str, scatter: str, shares: str = "reliability,confidence") -> str:
    return f"XF_VAL_DESIGN({TESTS},{BLOCK},{shares},kept_runout,{model},hardening,damage,{scatter})"


def show_ladder(book: Book, earlier: Earlier) -> None:
    sheet = book.workings
    sheet.let("can_bound", "AND(from_tests,has_block,NOT(needs_hardening))", "FALSE")

    def alone(assuming: str, model: str, objection: str) -> Rung:
        """With no earlier scatter. Shown if the tests are enough for this model."""
        name = model.replace("+", "_")
        used = sheet.let(f"uses_{name}", f'AND(model_code="{model}",NOT({earlier.given}))', "FALSE")
        call = f"IF({used},design_life,{bound(quoted(model), earlier.none)})"
        life = sheet.let(f"{name}_life", f"IF(can_bound,{call},{NONE})")
        return Rung(assuming, [life], objection, used, f"ISNUMBER({life})")

    bends = objects("line_contradicted", "it bends, or its scatter changes")
    bends = f'IF(line_unchecked,"Too few to tell",{bends})'
    tail = objects("favours_weibull", "they favour a Weibull tail")
    line = alone("A straight line with one scatter (the usual method)", "basquin", bends)
    smooth = alone("Any smooth curve, and scatter that changes", "auto", tail)
    weibull = alone("Any smooth curve, with a Weibull tail", "auto+weibull", quoted("No"))

    objection = f'IF(is_smooth,"No",{objects("curve_contradicted", "see the cautions")})'
    is_other = ",".join(f"model_code<>{quoted(each)}" for each in _STANDING)
    other = Rung("{model_words}", ["design_life"], objection, "TRUE", f"AND(from_tests,{is_other})")
    call = bound("model_code", earlier.wider)
    sheet.let("wider_life", f"IF(AND(can_bound,{earlier.given}),{call},{NONE})")
    lives = {earlier.argument: ["design_life"], earlier.wider: ["wider_life"]}
    borrowed, wider = (
        replace(each, when=f"AND(from_tests,{each.when})")
        for each in earlier.rungs(lives.__getitem__, objection)
    )
    borrowed = replace(borrowed, assuming="{model_words}, with the earlier SD of {earlier_sd:#}")
    given, run_on = _given_rungs(sheet)
    rungs = [
        _either(sheet, "first", line, given),
        _either(sheet, "second", smooth, run_on),
        _either(sheet, "third", other, borrowed),
        wider,
        weibull,
    ]
    why = first_of(*((when, quoted(words)) for when, words in _WHY))
    book.report.ladder(["Life in {passes}"], rungs, why)


def _given_rungs(sheet: Workings) -> tuple[Rung, Rung]:
    sheet.let("given_slope", 'VLOOKUP("slope",curve,2,FALSE)')
    highest = "XF_SN_STRENGTH(curve,1,read_at)"  # on the upper line, whatever the knee
    equivalent = f"XF_VAL_EQUIVALENT({BLOCK},given_slope,1)"
    run_on = f"IF(is_given,damage*({equivalent}/{highest})^given_slope,{NONE})"
    sheet.let("run_on_life", run_on)
    untested = quoted("No tests are used")
    return (
        Rung("The curve as given", ["design_life"], untested, "TRUE", "is_given"),
        Rung("Its upper line, run on with no knee", ["run_on_life"], untested, when="is_given"),
    )


def _either(sheet: Workings, name: str, one: Rung, other: Rung) -> Rung:
    """One row for two that never apply together, so that the page keeps no room for both."""

    def pick(first: str, second: str) -> str:
        return f"IF({one.when},{first},{second})"

    words = sheet.let(f"{name}_rung", pick(sentence(one.assuming), sentence(other.assuming)))
    return Rung(
        f"{{{words}}}",
        list(map(pick, one.values, other.values)),
        pick(one.objection, other.objection),
        pick(one.used, other.used),
        f"OR({one.when},{other.when})",
    )


def show_design_table(book: Book, earlier: Earlier) -> None:
    """Left out where the report claims no confidence."""
    sheet = book.workings
    sheet.let("has_confidence", "AND(has_life,from_tests,NOT(is_extrapolated))", "FALSE")
    lives = [
        sheet.value(
            "in the design table",
            f"IF(has_confidence,IFERROR({bound('model_code', earlier.argument, f'{r},{c}')},"
            f'"–"),{NONE})',
        )
        for r, c in PAIRS
    ]
    headings = ["Share that survives / confidence", *(f"{r:.0%} / {c:.0%}" for r, c in PAIRS)]
    styles = ["label", *["lower"] * len(PAIRS)]

    def show(page: Page) -> None:
        with page.only_if("has_confidence"):
            page.table(headings, [[sentence("Design life in {passes}"), *lives]], styles)

    book.report.add(show)
