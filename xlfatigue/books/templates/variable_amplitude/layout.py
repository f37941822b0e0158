"""The report on life under a load block or a measured history, from tests or on a given curve."""

from dataclasses import replace

from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, first_of, quoted, rounding, sentence
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.kit.settings import name_choice
from xlfatigue.books.templates.kit.workings import Spill
from xlfatigue.books.templates.variable_amplitude import (
    charts,
    checks,
    curve,
    ladder,
    loading,
    service,
    yan,
)
from xlfatigue.books.templates.variable_amplitude.curve import Curves
from xlfatigue.books.templates.variable_amplitude.loading import BLOCK, life_on
from xlfatigue.books.templates.variable_amplitude.method import METHOD

_SHOWN = 10
_DAMAGE = {
    "stress": ("Stress in use ({stress_unit})", "label"),
    "count": ("Count", "typed"),
    "life": ("Life", "number"),
    "damage": ("Damage", "power"),
    "share": ("Share", "share"),
}


def lay_out(book: Book) -> None:
    sheet = book.workings
    tests, earlier = paper.stress_life_tests(book, "Test stress"), Earlier(book)
    load = loading.take(book)
    family = yan.fit(book)
    curves = curve.choose(book, family)
    call = f"XF_VAL_DAMAGE(curve,{BLOCK},read_at)"
    damage = sheet.table("Damage", call, "can_predict", list(_DAMAGE), paper.ROWS)
    tested = sheet.model("Fit, tested", "XF_LOGNORMAL_FIT(kept_blocks)", "has_blocks")
    service.name_figures(sheet)

    compared, from_blocks = checks.against_block_tests(book, tested, curves.fitted)
    below, from_beyond = checks.beyond_the_tests(book, damage, curves.line)
    findings = [
        _estimate(curves.fitted),
        compared,
        below,
        loading.finding(),
        *service.findings(sheet),
        f"IF(from_tests,{earlier.finding(curves.line['log10_sd'])},{BLANK})",
    ]
    of_tests = [tests.unmarked_runouts(), *earlier.cautions]
    cautions = [
        *from_blocks,
        *service.cautions(),
        *from_beyond,
        *checks.against_sn_tests(book, tests, curves.fitted),
        *((f"from_tests,{when}", words) for when, words in of_tests),
        *curve.cautions(),
        *loading.cautions(book),
    ]
    book.open_with(
        _answer(book),
        result="design_life",
        prompts=[*curve.prompts(sheet, curves), *loading.prompts(load), service.PROMPT],
        findings=[f"IF(answered,{each},{BLANK})" for each in findings],
        cautions=[(f"AND(answered,{when})", words) for when, words in cautions],
    )
    _settings(book, earlier)
    ladder.show_ladder(book, earlier)
    charts.spectrum(book, tests, load, curves.line, earlier)
    ladder.show_design_table(book, earlier)

    _lives(book, earlier)
    charts.as_given(book)
    _damage(book, damage, curves)
    simulation = yan.simulate(book)
    charts.distribution(book)
    _yan(book, family, simulation, tested)
    book.explain(METHOD)


def _answer(book: Book) -> str:
    sheet = book.workings
    given = first_of(
        ("from_class", sentence("class {detail_class} ({standard_words})")),
        otherwise=quoted("the typed curve"),
    )
    sheet.let("given_name", given)
    # Unlike `answered`, this reads no unit, so a change of label repeats no calculation.
    sheet.let("has_life", "OR(ISNUMBER(design_life),is_endless)", "FALSE")
    sheet.let("is_endless", 'design_life="infinite"', "FALSE")
    miner = "by Miner's rule with failure at a sum of {damage}"
    no_claim = " The curve was given, so this report claims no confidence of its own."
    cases = {
        "AND(is_given,is_endless)": "On {given_name}, no cycle of this load does damage."
        + no_claim,
        "AND(is_given,read_at=0.5)": f"On {{given_name}}, the life is {{life_words}}, {miner}."
        + no_claim,
        "is_given": "On {given_name}, {reliability:%} of parts outlast "
        f"{{life_words}}, {miner}.{no_claim}",
        "AND(is_extrapolated,is_endless)": "If the fitted fatigue limit holds, {reliability:%} of "
        "parts never fail under this load. No confidence is claimed, since most of the load lies "
        "below the tests.",
        "is_extrapolated": "If the S-N curve holds below the tests, {reliability:%} of parts "
        f"outlast {{life_words}}, {miner}. No confidence is claimed, since {{percent_below:%}} of "
        "the damage is extrapolated.",
        "is_endless": "With {confidence:%} confidence, at least {reliability:%} of parts never "
        "fail under this load, if the chosen curve holds: each level is under their limit.",
    }
    usual = "With {confidence:%} confidence, at least {reliability:%} of parts outlast "
    return first_of(
        *((when, sentence(words)) for when, words in cases.items()),
        otherwise=sentence(usual + f"{{life_words}}, {miner}."),
    )


def _estimate(fitted: Spill) -> str:
    estimate = sentence(
        "The best estimate, assuming {curve_name}, is {block_life:down} at {reliability:%} with no "
        "confidence level, and the median life is {median_life:#}."
    )
    no_estimate = sentence("There is no best estimate: {reason}.", reason=fitted.reason)
    return first_of((fitted.refused, no_estimate), ("AND(from_tests,can_predict)", estimate))


def _settings(book: Book, earlier: Earlier) -> None:
    book.settings(
        ("S-N curve of the tests", ["model"], "Any smooth curve assumes the least"),
        ("Or a standard, and its class", ["standard", "detail_class"], "Such as 80, or D"),
        ("Or a knee: stress, cycles", ["knee_stress", "knee_cycles"], "A point of a typed curve"),
        (
            "Its slope above, below",
            ["slope", "below_knee"],
            "Below: a slope, haibach or infinite. If blank, the line runs on",
        ),
        (
            "SD of given curve, of load",
            ["curve_sd", "load_sd"],
            "Optional. Of log10 life, such as 0.2; of log10 load between parts, such as 0.04",
        ),
        ("Stress is a", ["measure"], "Range or amplitude: that of the curve and of the block"),
        ("Mean stress, parameter", ["mean_stress", "mean_parameter"], "For a curve at R = −1"),
        (
            "Stress factor, Miner sum",
            ["stress_factor", "damage"],
            "On the load, as for a notch or safety. Welding rules often fail a part at 0.5",
        ),
        ("Thickness in mm, exponent", ["thickness", "thickness_exponent"], "For welds over 25 mm"),
        ("Hours in one repeat", ["record_hours"], "Of the block or history. Optional"),
        ("Required life, in", ["required_life", "required_in"], "Optional"),
        *earlier.settings,
        ("Strain-hardening exponent", ["hardening"], "For Yan's curves, such as 0.134"),
        shared=("reliability", "confidence"),
    )


def _lives(book: Book, earlier: Earlier) -> None:
    page, sheet = book.details, book.workings
    page.section("Life in {passes}")
    basis = first_of(
        ("is_given", quoted("On the given curve, with no confidence level")),
        ("is_extrapolated", quoted("Mostly extrapolated, so no confidence is claimed")),
        otherwise=sentence("At {reliability:%} reliability and {confidence:%} confidence"),
    )
    sheet.let("design_basis", basis)
    bound = ladder.bound("model_code", earlier.argument)
    call = f"IF(is_given,{life_on('curve', 'read_at')},{bound})"
    when = "IF(is_given,can_predict,can_bound)"
    page.result("design_life", "Design life", call, when, "{design_basis}")
    with page.only_if("AND(answered,from_tests,can_predict)"):
        remark = "Assuming {curve_name}, with no confidence level"
        page.figure("Best estimate", "block_life", remark, "lower", "block_life")
    with page.only_if("AND(answered,can_predict,scatters)"):
        page.figure("Median life", "median_life", "Half of all parts fail sooner")
    service.show(book)


def _damage(book: Book, damage: Spill, curves: Curves) -> None:
    page, levels = book.details, damage.columns["stress"]
    book.workings.caption("Levels shown")
    shown = book.workings.column("stress", _SHOWN, lambda at: rounding(levels[at], "rounded"))
    damage = replace(damage, columns=damage.columns | {"stress": shown})
    with page.only_if("AND(answered,can_predict)"):
        words = 'IF(is_given,"the given curve","the estimate\'s curve")'
        book.workings.let("damage_curve", words)
        page.section("Damage in one repeat, on {damage_curve}")
        page.excerpt(damage, _DAMAGE, _SHOWN)
        page.note(f"IF(from_class,{curves.standard.finding('standard')},{curves.fitted.notes})", 3)


def _yan(book: Book, family: Spill, simulation: yan.Simulation, tested: Spill) -> None:
    page, method = book.details, book.setting("method")
    name_choice(book.workings, method[0])
    page.settings("Fit of each ranked set", [method], "For Yan's family of curves")
    yan.compare(book, simulation, tested)
    with page.only_if("AND(answered,from_tests)"):
        paper.show_levels(
            book, "The constant-amplitude tests by level", paper.level_statistics(book)
        )
    yan.show_sets(book, family)
