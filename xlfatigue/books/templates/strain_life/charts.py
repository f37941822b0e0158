"""The design curve, the elastic and plastic lines, and the cyclic curve, each with the tests."""

from collections.abc import Callable

from xlfatigue.books.templates.kit import paper, scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import NONE, quoted, sentence
from xlfatigue.books.templates.kit.styles import BLUE, GREEN, GREY, INK, MAGENTA, ORANGE, RED
from xlfatigue.books.templates.kit.workings import Column, Workings
from xlfatigue.books.templates.strain_life.analysis import (
    Analysis,
    design_life,
    elastic_strain,
    plastic_strain,
)

_POINTS = 25
_STRAIN = "Strain amplitude"


def _ratios(sheet: Workings, heading: str, first: str, last: str) -> Column:
    return _each(sheet, heading, _along(sheet), lambda share: f"{first}*({last}/{first})^{share}")


def _along(sheet: Workings) -> Column:
    return sheet.constants("along", [at / (_POINTS - 1) for at in range(_POINTS)])


def _each(sheet: Workings, heading: str, given: Column, formula: Callable[[str], str]) -> Column:
    return sheet.column(heading, given.rows, lambda at: formula(given[at]))


def _tests(analysis: Analysis, life: Column) -> list[Series]:
    strain, runout = analysis.strain, analysis.runout
    return [
        Series(quoted("Failures"), life, strain, "points", INK, (runout, 0)),
        Series(quoted("Run-outs"), life, strain, "runouts", MAGENTA, (runout, 1), optional=True),
    ]


def design_curve(book: Book, analysis: Analysis) -> None:
    sheet = book.workings
    sheet.let("top_drawn", "IF(answered,MAX(highest,strain_used,N(design_strain)),NA())")
    low = "MIN(lowest,strain_used,IF(ISNUMBER(design_strain),design_strain,lowest))"
    sheet.let("bottom_drawn", low)
    sheet.let("last_drawn", "MAX(30*longest,1.001*cycles_used,1.001*N(design_life))")
    sheet.caption("Curves")
    strain = _ratios(sheet, "strain", "top_drawn", "bottom_drawn")
    median, design = (
        sheet.up_to("last_drawn", sheet.broadcast(heading, _POINTS, call, when))
        for heading, call, when in (
            ("median", f"XF_STRAIN_LIFE(constants,{strain})", "answered"),
            ("design", design_life(strain), "AND(answered,can_bound)"),
        )
    )
    name = sentence("Design: {reliability:%} survive, {confidence:%} confidence")
    quoted_values = [("design_life", "strain_used"), ("cycles_used", "design_strain")]
    series = [
        Series(quoted("Median"), median, strain, "dashed", BLUE),
        Series(name, design, strain, "bold", RED),
        *_tests(analysis, analysis.cycles),
        paper.marks(sheet, "Values quoted", quoted_values),
    ]
    across, up = scales.decades("Life (cycles)"), scales.ruled_log(_STRAIN)
    book.report.chart(book.plot("Total strain amplitude against life", across, up, series))


def life_lines(book: Book, analysis: Analysis) -> None:
    sheet = book.workings
    sheet.caption("Parts of each test's strain")
    life = _each(sheet, "reversals", analysis.cycles, lambda cell: f"2*{cell}")
    elastic = _each(sheet, "elastic", analysis.stress, lambda cell: f"{cell}/modulus")

    def fitted_plastic(at: int) -> str:
        plastic = f"{analysis.strain[at]}-{elastic[at]}"
        return f"IF({plastic}>least_plastic,{plastic},{NONE})"

    plastic = sheet.column("plastic, if fitted", life.rows, fitted_plastic)
    its_life = sheet.column("its life", life.rows, lambda at: f"{life[at]}+0*{plastic[at]}")
    sheet.caption("Lines")
    reversals = _ratios(sheet, "reversals", "shortest", "4*longest")
    on_elastic = _each(sheet, "elastic", reversals, elastic_strain)
    on_plastic = _each(sheet, "plastic", reversals, plastic_strain)
    total = sheet.column("total", _POINTS, lambda at: f"{on_elastic[at]}+{on_plastic[at]}")
    in_view = _each(sheet, "in view", on_plastic, lambda c: f"IF({c}>least_plastic/5,{c},{NONE})")
    series = [
        Series(quoted("Total"), reversals, total, "bold", BLUE),
        Series(quoted("Elastic line"), reversals, on_elastic, "dashed", GREEN),
        Series(quoted("Plastic line"), reversals, in_view, "line", ORANGE),
        Series(quoted("Elastic strain"), life, elastic, "squares", GREEN),
        Series(quoted("Plastic strain, if fitted"), its_life, plastic, "triangles", ORANGE),
        *_tests(analysis, life),
    ]
    title = "Elastic, plastic and total strain against reversals"
    book.chart(title, scales.decades("Life (reversals, 2N)"), scales.ruled_log(_STRAIN), series)


def cyclic_curve(book: Book, analysis: Analysis) -> None:
    sheet, fit = book.workings, analysis.fit
    sheet.let("top_stress", f"IF(has_fit,1.02*MAX({analysis.stress}),{NONE})")
    sheet.caption("Cyclic curve")
    # In steps that shrink toward the top, where the curve bends.
    stress = _each(sheet, "stress", _along(sheet), lambda share: f"top_stress*(1-(1-{share})^2)")

    def strains(strength: str, exponent: str) -> Column:
        on_curve = _each(
            sheet, "strain", stress, lambda c: f"{c}/modulus+({c}/{strength})^(1/{exponent})"
        )
        return sheet.up_to("1.3*highest", on_curve)

    fitted = strains("fit_cyclic_k", "fit_cyclic_n")
    implied = strains(fit["compatible_k"], fit["compatible_n"])
    series = [
        Series(quoted("Fitted"), fitted, stress, "bold", BLUE),
        Series(quoted("Implied by the life lines"), implied, stress, "dashed", GREY),
        Series(quoted("Tests"), analysis.strain, analysis.stress, "points", INK),
    ]
    up = scales.from_zero("Stress amplitude ({stress_unit})")
    book.chart("The cyclic stress-strain curve", scales.from_zero(_STRAIN), up, series)
