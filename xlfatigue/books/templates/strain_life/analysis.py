"""The tests, the constants fitted to them, and the calls that give a design life or strain."""

from dataclasses import dataclass

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import DASH, NONE, two_figures
from xlfatigue.books.templates.kit.workings import Column, Spill
from xlfatigue.books.templates.strain_life import ROWS
from xlfatigue.core.design.auto.bound import LEAST_FAILURES

CONSTANTS = {
    "sigma_f": ("σf′", "Fatigue strength coefficient, in {stress_unit}", "number"),
    "b": ("b", "Fatigue strength exponent", "precise"),
    "eps_f": ("εf′", "Fatigue ductility coefficient", "precise"),
    "c": ("c", "Fatigue ductility exponent", "precise"),
    "cyclic_k": ("K′", "Cyclic strength coefficient, in {stress_unit}", "number"),
    "cyclic_n": ("n′", "Cyclic hardening exponent", "precise"),
}
"""Each row's symbol, meaning and style. Formulas call it fit_ROW."""
_TESTS = "kept_strain,kept_life"
_SHARES = "reliability,confidence"


@dataclass(frozen=True)
class Analysis:
    """The columns hold the tests that are kept, as the functions read them."""

    fit: Spill
    check: Spill
    strain: Column
    stress: Column
    cycles: Column
    runout: Column


def design_life(strain: object, model: str = "auto") -> str:
    return f'XF_SN_DESIGN({_TESTS},{strain},{_SHARES},kept_runout,"{model}")'


def design_strain(cycles: str, model: str = "auto", shares: str = _SHARES) -> str:
    return f'XF_SN_DESIGN_STRENGTH({_TESTS},{cycles},{shares},kept_runout,"{model}")'


def elastic_strain(reversals: str) -> str:
    return f"fit_sigma_f/modulus*({reversals})^fit_b"


def plastic_strain(reversals: str) -> str:
    return f"fit_eps_f*({reversals})^fit_c"


def analyse(book: Book) -> Analysis:
    columns = [
        book.column("strain", "Strain amplitude (a fraction)", "positive"),
        book.column("stress", "Stress amplitude", "positive", "stress"),
        book.column("life", "Life in cycles", "life"),
        book.column("runout", "Run-out", "runout"),
    ]
    book.inputs.table("the tests", columns, ROWS)
    book.inputs.explain(
        "One test a row. Give amplitudes, which are half the ranges; total strain as 0.005, not "
        "0.5; stress at half life; and CYCLES, which are half the reversals. Mark a test that was "
        "stopped unbroken with RO."
    )
    sheet = book.workings
    book.has("has_tests", "strain", "stress", "life")
    sheet.let("can_fit", 'AND(has_tests,modulus<>"")', "FALSE")
    call = "XF_STRAIN_FIT(kept_strain,kept_stress,kept_life,modulus,kept_runout,least_plastic)"
    fit = sheet.named("constants", sheet.model("Constants", call, "can_fit"))
    sheet.let("has_fit", fit.found, "FALSE")
    for row in CONSTANTS:
        sheet.let(f"fit_{row}", fit[row])
    sheet.let("can_bound", f"AND(has_fit,{fit['failures']}>={LEAST_FAILURES})", "FALSE")
    check = sheet.model("Check of a line", f"XF_SN_CHECK({_TESTS},kept_runout)", "has_fit")

    def points(name: str) -> list[Column]:
        call = f"XF_SN_POINTS(kept_{name},kept_life,kept_runout)"
        table = sheet.table(name, call, "has_fit", (name, "cycles", "runout"), ROWS)
        return list(table.columns.values())

    (strain, cycles, runout), (stress, _, _) = points("strain"), points("stress")
    for name, extreme in (("lowest", f"MIN({strain})"), ("highest", f"MAX({strain})")):
        sheet.let(name, f"IF(has_fit,{extreme},{NONE})")
    for name, extreme in (("shortest", f"MIN({cycles})"), ("longest", f"MAX({cycles})")):
        sheet.let(name, f"IF(has_fit,{extreme},{NONE})")
    sheet.let("strain_used", f'IF(at_strain="",{two_figures("SQRT(lowest*highest)")},at_strain)')
    middle = "10^ROUND(LOG10(shortest*longest)/2,0)"
    sheet.let("cycles_used", f'IF(at_cycles="",{middle},at_cycles)')
    sheet.refusable("median_life", f"IF(has_fit,XF_STRAIN_LIFE(constants,strain_used),{DASH})")
    return Analysis(fit, check, strain, stress, cycles, runout)
