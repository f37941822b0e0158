"""The report on up to three plans of tests, side by side."""

from collections.abc import Callable, Sequence
from functools import partial

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import (
    BLANK,
    NONE,
    first_of,
    quoted,
    sentence,
    two_figures,
)
from xlfatigue.books.templates.kit.ladder import Rung
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.page import Page
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.plan import chart
from xlfatigue.books.templates.plan.analysis import GUESSES, Plan, analyse
from xlfatigue.books.templates.plan.details import show_details
from xlfatigue.books.templates.plan.method import METHOD

_WARNINGS = ("overconfident", "two_levels", "mostly_runouts", "extrapolated")


def lay_out(book: Book) -> None:
    plans = analyse(book)
    _open(book, plans)
    book.settings(
        ("Design stress ({stress_unit})", ["required_stress"], "Where the design life is wanted"),
        ("Required life (cycles)", ["required_life"], "Optional: what the tests are to show"),
        ("Guess: at the stress ({stress_unit})", ["guess_stress"], "Any point of the median curve"),
        ("Guess: the median life", ["guess_life"], "In cycles, at that stress"),
        ("Guess: the slope", ["guess_slope"], "Of log life on log stress, such as 3 for welds"),
        ("Guess: the SD of log10 life", ["guess_sd"], "Often 0.1 to 0.3. Try a wider one too"),
        ("Stop tests at (cycles)", ["runout_life"], "If blank, each runs until it fails"),
        ("Frequency (Hz)", ["frequency"], "For the days on the rig"),
        ("The bound will assume", ["model"], "The last two take some seconds for each plan"),
        *Earlier.settings,
        shared=("reliability", "confidence"),
    )
    _ladder(book, plans)
    chart.draw(book, plans)
    book.report.add(partial(_side_by_side, plans))
    show_details(book, plans)
    book.explain(METHOD)


def _listed(plans: Sequence[Plan], value: Callable[[Plan], str], pattern: str) -> str:
    """`pattern` for each plan that has the value, parted by semicolons."""
    parts = (
        f"IF(ISNUMBER({value(plan)}),"
        f'{sentence("; " + pattern, plan=str(plan.number), **_forms(value(plan)))},"")'
        for plan in plans
    )
    return f"MID({'&'.join(parts)},3,999)"


def _forms(value: str) -> dict[str, str]:
    return {"life": two_figures(value), "percent": f"ROUND(100*{value},0)"}


def _open(book: Book, plans: Sequence[Plan]) -> None:
    sheet = book.workings
    sheet.let("curve_words", 'IF(has_fit,"earlier fit","guessed curve")')
    sheet.let(
        "expected_lives", _listed(plans, lambda p: p.life, "{life:#} cycles from plan {plan}")
    )
    sheet.let("chances", _listed(plans, lambda p: p.chance, "{percent}% with plan {plan}"))
    answer = sentence(
        "If the {curve_words} is true, expect this design life at {required_stress:#} "
        "{stress_unit}, for {reliability:%} of parts with {confidence:%} confidence: "
        "{expected_lives}."
    )
    no_life = first_of(*((plan.given, _trouble(plan)) for plan in plans))
    book.open_with(
        answer,
        result=None,
        prompts=[
            (
                "NOT(OR(has_fit,has_guess))",
                quoted(
                    "Enter the four guesses under Settings, or paste an earlier fit into the Data "
                    "sheet. Then enter your plans there."
                ),
            ),
            ("N(required_stress)<=0", quoted("Enter the design stress under Settings.")),
            (
                f"NOT(OR({','.join(plan.given for plan in plans)}))",
                quoted("Enter a plan on the Data sheet: its stresses, and the specimens at each."),
            ),
            (f"COUNT({','.join(plan.life for plan in plans)})=0", f'"No result. "&{no_life}'),
        ],
        findings=[
            first_of(("answered", _true_life())),
            first_of(
                (
                    "AND(answered,N(required_life)>0)",
                    sentence("The chance of showing {required_life:#} cycles is {chances}."),
                )
            ),
        ],
        cautions=[(f"AND(answered,{when})", words) for when, words in _cautions(plans)],
    )


def _true_life() -> str:
    return sentence(
        "On that curve {reliability:%} of parts outlast {life:#} cycles, and a bound from few "
        "tests gives up some of that.",
        life=two_figures("true_life"),
    )


def _trouble(plan: Plan) -> str:
    """Why the plan is refused, or often gives no bound."""
    refusal = sentence("{reason}.", reason=plan.score.reason)
    reason = f"IF({plan.score.refused},{refusal},{plan.score.finding('often_refused')})"
    return f"{quoted(f'Plan {plan.number}: ')}&{reason}"


def _cautions(plans: Sequence[Plan]) -> list[Case]:
    cautions = [
        (
            "N(required_life)>=N(true_life)",
            quoted("The required life is not under the true one, so no sound test can show it."),
        )
    ]
    for plan in plans:
        score, name = plan.score, quoted(f"Plan {plan.number}: ")
        cautions.append((f"OR({score.refused},{score.has('often_refused')})", _trouble(plan)))
        cautions += [(score.has(code), f"{name}&{score.finding(code)}") for code in _WARNINGS]
    return [
        *cautions,
        (
            f"has_fit,COUNT({','.join(GUESSES)})>0",
            quoted("The earlier fit on the Data sheet is used, and the guesses are not."),
        ),
        *Earlier.cautions,
    ]


def _ladder(book: Book, plans: Sequence[Plan]) -> None:
    """With no run-outs, a bound's distance under the median is in proportion to the scatter."""
    sheet = book.workings
    sheet.let("median_life", f"IF(answered,XF_SN_LIFE(true_curve,required_stress,0.5),{NONE})")
    simulated = ",".join(plan.score.has("simulated") for plan in plans)
    sheet.let("is_simulated", f"OR({simulated})", "FALSE")

    def widened(factor: float) -> list[str]:
        return [two_figures(f"median_life*({each.life}/median_life)^{factor}") for each in plans]

    roughly = 'IF(is_simulated,"Roughly, by scaling","Exactly, if none runs out")'
    rungs = [
        Rung(
            "The {curve_words} is true",
            [two_figures(plan.life) for plan in plans],
            'IF(is_simulated,"By simulation, to 5% at best","Exactly")',
            used="TRUE",
        ),
        Rung("The same, with a quarter more scatter", widened(1.25), roughly),
        Rung("The same, with half as much again", widened(1.5), roughly),
    ]
    straight = quoted(" The bound assumes a straight line: one that allows any curve is lower.")
    why = (
        quoted("Scatter matters most, and earlier tests of like parts are the best guide to it.")
        + f'&IF(has_earlier,{quoted(" The earlier SD is widened too.")},"")'
        + f'&IF(model_code="basquin",{straight},"")'
    )
    headings = [f"Life from plan {plan.number}" for plan in plans]
    book.report.ladder(headings, rungs, why, ["typed"] * len(plans), verdict="How it is found")


def _side_by_side(plans: Sequence[Plan], page: Page) -> None:
    def label(name: str) -> Callable[[Plan], str]:
        return lambda plan: f"1*{plan.score[name]}"

    def rough(value: Callable[[Plan], str]) -> Callable[[Plan], str]:
        return lambda plan: two_figures(value(plan))

    rows: list[tuple[str, Callable[[Plan], str], str]] = [
        ("Specimens", label("n"), "count"),
        ("Stress levels", label("levels"), "count"),
        ("Design life to expect (cycles)", rough(lambda plan: plan.life), "key bound"),
        ("One campaign in ten gives under", rough(label("design_life_low")), "typed"),
        ("Chance of the required life (%)", lambda plan: f"100*{plan.chance}", "count"),
        ("Run-outs to expect", lambda plan: f"ROUND({label('runouts')(plan)},1)", "plain"),
        ("Days on the rig", rough(lambda plan: plan.days), "plain"),
    ]
    page.table(
        ["At {required_stress:#} {stress_unit}", *(f"Plan {plan.number}" for plan in plans)],
        [
            [quoted(words), *(f"IF({plan.given},{value(plan)},{BLANK})" for plan in plans)]
            for words, value, _ in rows
        ],
        {at: ["label", *[style] * len(plans)] for at, (_, _, style) in enumerate(rows)},
    )
