"""The design life at a strain, and the strain-life constants."""

from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import quoted, sentence, two_figures
from xlfatigue.books.templates.strain_life.method import METHOD


def lay_out(book: Book) -> None:
    columns = [
        book.column("strain", "Strain amplitude", "positive"),
        book.column("stress", "Stress amplitude", "positive"),
        book.column("life", "Life (cycles)", "life"),
        book.column("runout", "Run-out", "runout"),
    ]
    book.inputs.table("the tests", columns, paper.ROWS)
    book.has("has_tests", "strain", "life")
    call = "XF_STRAIN_FIT(strain,stress,life,modulus,runout,least_plastic)"
    fit = book.workings.model("Constants", call, "has_tests")
    middle = two_figures("SQRT(MIN(strain)*MAX(strain))")
    book.workings.let("strain_used", f'IF(at_strain="",{middle},at_strain)')
    book.open_with(
        sentence(
            "At a strain amplitude of {strain_used:#}, with {confidence:%} confidence, at least "
            "{reliability:%} of parts outlast {design_life:down} cycles."
        ),
        result="design_life",
        prompts=[
            ("NOT(has_tests)", quoted("Paste your tests into the Data sheet.")),
            ('modulus=""', quoted("Enter Young's modulus under Settings.")),
            (fit.refused, sentence("No result: {reason}.", reason=fit.reason)),
        ],
        findings=[fit.notes],
    )
    book.settings(
        ("Young's modulus", ["modulus"], "In the unit of stress"),
        ("Quote the life at", ["at_strain"], "A strain amplitude, as a fraction"),
        ("Least plastic strain", ["least_plastic"], "Smaller ones are not fitted"),
        shared=("reliability", "confidence"),
    )
    bound = 'XF_SN_DESIGN(strain,life,strain_used,reliability,confidence,runout,"auto")'
    book.page.result("design_life", "Design life", bound, "has_tests", "In cycles")
    for row in ("sigma_f", "b", "eps_f", "c", "cyclic_k", "cyclic_n"):
        book.page.figure(row, fit[row], "In reversals", "precise")
    book.explain(METHOD)
