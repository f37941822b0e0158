"""For the one who checks: each plan in full, and two ways of testing at the design stress alone."""

from collections.abc import Sequence

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, first_of, quoted, sentence
from xlfatigue.books.templates.plan.analysis import Plan, scored

_SPECIMENS = (3, 5, 10, 15, 30, 50)
_TEST_LIVES = (1, 1.5, 2, 3)


def show_details(book: Book, plans: Sequence[Plan]) -> None:
    page = book.details
    with page.only_if("answered"):
        page.section("The plans in full")
        page.figure(
            "True life", "true_life", "cycles, which {reliability:%} outlast", name="true_life"
        )
        for plan in plans:
            with page.only_if(plan.score.found):
                _in_full(book, plan)
    with page.only_if("ISNUMBER(true_life)"):
        _one_level(book)
    _success_run(book)


def _in_full(book: Book, plan: Plan) -> None:
    page, name = book.details, f"Plan {plan.number}"
    book.workings.let(f"design_ratio_{plan.number}", f"ROUND({plan.score['design_ratio']},3)")
    share = f"cycles, {{design_ratio_{plan.number}}} of the true life"
    page.figure(f"{name}: design life", plan.life, share, name=plan.life)
    page.figure("Chance", plan.chance, "of showing the required life", "chance", plan.chance)
    page.figure("Days on the rig", plan.days, "running day and night", name=plan.days)
    exact = f"IF({plan.score.has('simulated')},{BLANK},{quoted('Exact, with no simulation. ')})"
    page.note(f"TRIM({exact}&{plan.score.notes})&{BLANK}", 3)


def _one_level(book: Book) -> None:
    page, sheet = book.details, book.workings
    page.section("Testing only at {required_stress:#} {stress_unit}, each specimen to failure")

    def row(heading: str, label: str) -> list[str]:
        def figure(at: int) -> str:
            call = scored("true_curve", "required_stress", _SPECIMENS[at], "0", quoted("lognormal"))
            return f'IF(ISNUMBER(true_life),VLOOKUP("{label}",{call},2,FALSE),{NONE})'

        found = sheet.column(label, len(_SPECIMENS), figure)
        return [quoted(heading), *(f"1*{found[at]}" for at in range(found.rows))]

    sheet.caption("One level")
    sizes = sheet.constants("n", _SPECIMENS)
    factors = sheet.broadcast(
        "k", sizes.rows, f"XF_TOL_K({sizes},reliability,confidence)", "usable"
    )
    page.table(
        ["Specimens", *map(str, _SPECIMENS)],
        [
            row("Design life to expect", "design_life"),
            row("Chance of the required life", "chance"),
            [quoted("k, with no earlier SD"), *(f"1*{factors[at]}" for at in range(sizes.rows))],
        ],
        {
            at: ["label", *[style] * sizes.rows]
            for at, style in enumerate(("lower", "share", "fixed"))
        },
    )
    page.note(quoted("The bound takes lives as lognormal: it is 10^(mean − k·SD) of log10 life."))


def _success_run(book: Book) -> None:
    page, sheet = book.details, book.workings
    page.section("A success run: specimens that must outlast the test")
    page.settings("Weibull shape", [book.setting("shape")], "Needed to test for more than one life")
    sheet.caption("Success run")
    lengths = sheet.constants("lives tested", _TEST_LIVES)

    def row(failures: int) -> list[str | float]:
        call = "XF_SUCCESS_RUN(reliability,confidence,{},shape," + f"{failures})"
        needed = sheet.column(
            f"{failures} failing", lengths.rows, lambda at: call.format(lengths[at])
        )
        return [failures, *(f"1*{needed[at]}" for at in range(lengths.rows))]

    page.table(
        ["Failures allowed \\ required lives tested", *(f"{each:g}" for each in _TEST_LIVES)],
        [row(failures) for failures in range(3)],
        ["label", *["count"] * lengths.rows],
    )
    usual = "This shows {reliability:%} with {confidence:%} confidence, whatever the curve."
    shaped = " Too high a shape is unsafe for the longer tests."
    page.note(first_of(("N(shape)>0", sentence(usual + shaped)), otherwise=sentence(usual)))
