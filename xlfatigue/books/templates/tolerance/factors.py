"""Ren's closed forms beside the exact tolerance factor, and a table of that factor."""

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import DASH, quoted
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.tolerance.group import Group

_RELIABILITIES = (0.9, 0.95, 0.99, 0.999, 0.9999)
_SIZES = (3, 4, 5, 6, 8, 10, 15, 20, 30, 50)
_METHODS = {
    "exact": "Exact (noncentral t)",
    "natrella": "Natrella's formula (Ren's 7a)",
    "ren": "Ren's correction (β × 7a)",
}


def show_factors(book: Book, group: Group) -> None:
    """Names `k_applies`: the first group is a complete sample that may be lognormal."""
    page, sheet, fit = book.details, book.workings, group.fits["lognormal"]
    page.section("Exact k at {confidence:%} confidence")
    sheet.caption("Table of k")
    sizes = sheet.constants("n", _SIZES)
    table = [
        sheet.broadcast(f"{share:g}", sizes.rows, f"XF_TOL_K({sizes},{share},confidence)", "TRUE")
        for share in _RELIABILITIES
    ]
    page.table(
        ["Specimens \\ reliability", *(f"{100 * share:g}%" for share in _RELIABILITIES)],
        [[n, *(f"1*{column[at]}" for column in table)] for at, n in enumerate(_SIZES)],
        ["label", *["fixed"] * len(table)],
    )

    sheet.let("n_first", fit["n"])
    lognormal = 'OR(basis="lognormal",AND(distribution_code="either",ruled_out<>"lognormal"))'
    sheet.let("k_applies", f"AND(answered,complete,{lognormal},NOT({Earlier.given}))", "FALSE")
    rows = []
    for method, label in _METHODS.items():
        k = sheet.let(f"k_{method}", f'XF_TOL_K(n_first,reliability,confidence,"{method}")')
        true = f"XF_TOL_CONFIDENCE({k},n_first,reliability)"
        life = f"IF(k_applies,10^({fit['log10_mean']}-{k}*{fit['log10_sd']}),{DASH})"
        rows.append([quoted(label), f"1*{k}", true, life])
    with page.only_if("AND(complete,ISNUMBER(k_exact))"):
        page.section("Exact and closed-form factors for {name}, if lognormal")
        styles = ["label", "precise", "share", "lower"]
        page.table(["Method", "k", "True confidence", "Safe life"], rows, styles)
        note = (
            "Safe life = 10^(mean − k·SD), for lognormal lives with no run-outs. A closed form "
            "whose true confidence is under the one asked for errs on the unsafe side."
        )
        page.note(quoted(note), 2)
