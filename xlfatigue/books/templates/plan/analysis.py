"""The curve taken as true, and each plan's score on it."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, quoted
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.kit.workings import Spill, Workings
from xlfatigue.books.templates.plan import FIT_ROWS, LEVELS, PLANS

GUESSES = ("guess_stress", "guess_life", "guess_slope", "guess_sd")
_SECONDS_A_DAY = 86_400


@dataclass(frozen=True)
class Plan:
    number: int
    score: Spill

    @property
    def given(self) -> str:
        return f"has_plan_{self.number}"

    @property
    def life(self) -> str:
        """The name of its median design life, which is text if there is none."""
        return f"design_life_{self.number}"

    @property
    def chance(self) -> str:
        return f"chance_{self.number}"

    @property
    def days(self) -> str:
        return f"rig_days_{self.number}"


def scored(curve: str, stress: object, specimens: object, stop: str, model: str) -> str:
    """A call of XF_SN_PLAN with the workbook's settings."""
    return (
        f"XF_SN_PLAN({curve},{stress},{specimens},required_stress,reliability,confidence,"
        f"{stop},{model},required_life,{Earlier.argument})"
    )


def straight_line(stress: str, life: str, slope: str, sd: str) -> list[tuple[str, str]]:
    """The rows of a curve through this median life, whose slope has this size."""
    return [
        (quoted("model"), quoted("basquin")),
        (quoted("log10_a"), f"LOG10({life})+{slope}*LOG10({stress})"),
        (quoted("slope"), f"-{slope}"),
        (quoted("log10_sd"), sd),
    ]


def name_curve(sheet: Workings, name: str, rows: Sequence[tuple[str, str]]) -> str:
    sheet.caption(name.replace("_", " ").capitalize())
    labels = sheet.column("label", len(rows), lambda at: rows[at][0])
    values = sheet.column("value", len(rows), lambda at: rows[at][1])
    return sheet.define(name, f"{labels.fixed()}:{values.fixed(len(rows) - 1).partition('!')[2]}")


def analyse(book: Book) -> list[Plan]:
    _inputs(book)
    sheet = book.workings
    Earlier(book)
    book.has("has_fit", "fit_label", "fit_value")
    sheet.let("has_guess", f"COUNT({','.join(GUESSES)})={len(GUESSES)}", "FALSE")
    sheet.let("can_score", "AND(usable,OR(has_fit,has_guess),N(required_stress)>0)", "FALSE")
    _true_curve(sheet)
    plans = []
    for at in PLANS:
        given = sheet.let(f"has_plan_{at}", f"AND(can_score,COUNTA(plan_{at})>1)", "FALSE")
        call = scored("true_curve", "level", f"plan_{at}", "runout_life", "model_code")
        plan = Plan(at, sheet.model(f"Plan {at}", call, given))
        sheet.let(plan.life, f"1*{plan.score['design_life']}")
        sheet.let(plan.chance, f"1*{plan.score['chance']}")
        sheet.let(plan.days, f"{plan.score['rig_cycles']}/frequency/{_SECONDS_A_DAY}")
        plans.append(plan)
    sheet.let(
        "true_life", f"IF(can_score,XF_SN_LIFE(true_curve,required_stress,reliability),{NONE})"
    )
    return plans


def _inputs(book: Book) -> None:
    counts = [book.column(f"plan_{at}", f"Plan {at}: specimens", "zero or more") for at in PLANS]
    level = book.column("level", "Stress level", "positive", "stress")
    book.inputs.table("the plans", [level, *counts], LEVELS, tests=False)
    fit = [
        book.column("fit_label", "Earlier fit, if any: label", "label"),
        book.column("fit_value", "Earlier fit: value", "label"),
    ]
    book.inputs.table("an earlier fit", fit, FIT_ROWS, tests=False)
    book.inputs.explain(
        f"Give up to {LEVELS} stress levels, and the specimens that each plan tests at each. To "
        "plan on an earlier fit in place of the guess under Settings, paste both columns of its "
        "XF_SN_FIT table, with lives in cycles."
    )


def _true_curve(sheet: Workings) -> None:
    """The pasted fit, or else the guess."""
    guess = straight_line("guess_stress", "guess_life", "ABS(guess_slope)", "guess_sd")

    def cell(at: int, side: int) -> str:
        pasted = f"INDEX({('fit_label', 'fit_value')[side]},{at + 2})"
        guessed = guess[at][side] if at < len(guess) else BLANK
        there = f"{at + 2}<=ROWS(fit_label)"  # users delete rows
        read = f'IFERROR(IF({pasted}="",{BLANK},{pasted}),"an error")'  # n/a would pass for no row
        return f"IF(has_fit,IF({there},{read},{BLANK}),{guessed})"

    name_curve(sheet, "true_curve", [(cell(at, 0), cell(at, 1)) for at in range(FIT_ROWS)])
