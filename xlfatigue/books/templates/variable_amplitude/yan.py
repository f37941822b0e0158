"""Yan's method: a family of curves from ranked sets, and simulated lives against tested ones."""

from typing import NamedTuple

from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, DASH, NONE, first_of, quoted, sentence
from xlfatigue.books.templates.kit.paper import TESTS
from xlfatigue.books.templates.kit.workings import Column, Spill
from xlfatigue.books.templates.variable_amplitude.loading import BLOCK, life_on

_SHOWN = 10


class Simulation(NamedTuple):
    table: Spill
    sample: Column
    """Its lives at the Miner sum that is set."""


def fit(book: Book) -> Spill:
    sheet = book.workings
    sheet.let("can_fit", 'AND(from_tests,hardening<>"")', "FALSE")
    call = f'XF_SN_FIT({TESTS},kept_runout,"threshold_family",hardening,method_code)'
    return sheet.named("family", sheet.model("Curve family", call, "can_fit"))


def simulate(book: Book) -> Simulation:
    sheet = book.workings
    call = f"XF_VAL_SIMULATE(population,{BLOCK},specimens,seed)"
    table = sheet.listing("Simulated lives", call, "AND(can_predict,scatters)", paper.ROWS)
    drawn = table.columns["value"]

    def scaled(at: int) -> str:
        life = drawn[at]
        return f"IF(ISNUMBER({life}),{life}*damage,IF({life}={NONE},{BLANK},{life}))"

    return Simulation(table, sheet.column("at the Miner sum", drawn.rows, scaled))


def compare(book: Book, simulation: Simulation, tested: Spill) -> None:
    page, sheet = book.details, book.workings
    table, sample = simulation
    sheet.let("can_compare", f"AND({table.found},has_blocks)", "FALSE")
    comparison = sheet.model("Comparison", f"XF_COMPARE({sample},kept_blocks)", "can_compare")
    simulated = sheet.model("Fit, simulated", f"XF_LOGNORMAL_FIT({sample})", table.found)
    page.settings(
        "Specimens, seed",
        [book.setting("specimens"), book.setting("seed")],
        f"For the simulated lives: {paper.ROWS} at most",
    )
    page.note(
        first_of(
            (table.refused, sentence("Nothing is simulated: {reason}.", reason=table.reason)),
            (comparison.refused, sentence("Not compared: {reason}.", reason=comparison.reason)),
        )
    )
    with page.only_if(f"AND(answered,{simulated.found})"):
        page.figure("Simulated median", f"10^{simulated['log10_mean']}", "In {passes}")
    rows = [
        [quoted(label), fit["n"], f"10^{fit['log10_mean']}", fit["log10_mean"], fit["log10_sd"]]
        for label, fit in (("Simulated", simulated), ("Tested", tested))
    ]
    with page.only_if(f"AND(answered,{comparison.found})"):
        page.section("Simulated and tested lives, compared as Yan does")
        page.table(
            ["Lives in blocks", "Specimens", "Median", "Mean of log10", "SD of log10"],
            rows,
            ["label", "count", "number", "precise", "precise"],
        )
        page.figure("F test, p", comparison["f_p"], "Under 0.05: the scatter differs", "p")
        page.figure("t test, p", comparison["t_p"], "Under 0.05: the medians differ", "p")


def show_sets(book: Book, family: Spill) -> None:
    page, sheet = book.details, book.workings
    call = f"XF_SN_SETS({TESTS},hardening,kept_runout,method_code)"
    headings = ("set", "log10_c", "threshold", "log10_threshold")
    sets = sheet.table("Ranked sets", call, family.found, headings, paper.ROWS // 2)
    sheet.let("yan_life", f"IF({family.found},{life_on('family', 'reliability')},{DASH})", DASH)
    absent = sentence("Yan's family is not fitted: {reason}.", reason=family.reason)
    page.note(first_of((family.refused, absent)), 2)
    with page.only_if(f"AND(answered,{family.found})"):
        page.section("Yan's ranked sets: the j-th shortest life of each level", new_page=True)
        page.figure("Yan's estimate", "yan_life", "At {reliability:%}, with no confidence", "lower")
        page.note(quoted("Each set has its own C and threshold, in N = C·(Sᵖ − thresholdᵖ)⁻²."))
        page.excerpt(
            sets,
            {
                "set": ("Set j", "label"),
                "log10_c": ("log10 C", "precise"),
                "threshold": ("Threshold", "number"),
                "log10_threshold": ("log10 threshold", "precise"),
            },
            _SHOWN,
            totals=[
                [quoted(label), family[f"log10_c_{row}"], '""', family[f"log10_threshold_{row}"]]
                for label, row in (("Mean", "mean"), ("SD", "sd"))
            ],
        )
