"""The life from the size that an inspection can miss to the critical one, and the interval."""

from xlfatigue.books.templates.inspection import checks
from xlfatigue.books.templates.inspection.growth import POINTS, Growth, through_cycles, work_out
from xlfatigue.books.templates.inspection.method import METHOD
from xlfatigue.books.templates.kit import scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, first_of, quoted, rounded, sentence
from xlfatigue.books.templates.kit.ladder import Rung
from xlfatigue.books.templates.kit.styles import BLUE, GREEN, GREY, RED
from xlfatigue.books.templates.kit.workings import Column

_LOOKS_DRAWN = 12


def lay_out(book: Book) -> None:
    columns = [
        book.column("block_stress", "Stress range", "zero or more", unit="stress"),
        book.column("block_cycles", "Cycles in one block", "zero or more"),
    ]
    book.inputs.table("the load block", columns, book.template.tables[0].capacity, tests=False)
    book.inputs.explain(
        "One level of a repeated block a row. Give stress RANGES: double an amplitude. For a "
        "constant range, clear these columns and enter it under Settings on the Result sheet."
    )
    checks.name_ready(book)
    growth = work_out(book.workings)
    _scatter(book)
    design = book.workings.column(
        "design cycles", POINTS, lambda at: f"{growth.cycles[at]}/life_factor"
    )
    book.open_with(
        _answer(),
        result="life",
        prompts=checks.prompts(),
        findings=_findings(growth),
        cautions=checks.cautions(book, growth),
    )
    _settings(book)
    _ladder(book)
    _chart(book, growth, design)
    _details(book, growth, design)
    book.explain(METHOD)


def _scatter(book: Book) -> None:
    sheet = book.workings
    sheet.let("scatters", 'log10_c_sd<>""', "FALSE")
    sheet.let("has_confidence", "AND(scatters,N(specimens)>1)", "FALSE")
    sheet.let("exact_factor", "10^(NORMSINV(reliability)*N(log10_c_sd))")
    bounded = "10^(XF_TOL_K(specimens,reliability,confidence)*log10_c_sd)"
    sheet.let("life_factor", f"IF(has_confidence,{bounded},exact_factor)")
    sheet.let("has_threshold", "AND(grows,NOT(is_surface),threshold_used>0)", "FALSE")
    without = through_cycles("critical_size", "0")
    sheet.let("threshold_gain", f"IF(has_threshold,median_life/{without},1)", "1")
    sheet.let("rate_in_mm", "1000*rate_at_20")


def _answer() -> str:
    who = first_of(
        (
            "has_confidence",
            sentence("With {confidence:%} confidence, at least {reliability:%} of cracks take"),
        ),
        ("scatters", sentence("With the constants taken as exact, {reliability:%} of cracks take")),
        otherwise=quoted("With the constants taken as exact and no scatter, the crack takes"),
    )
    return sentence(
        "Inspect every {interval:down} cycles for {looks} look{s} at a growing crack. {who} "
        "{life:down} cycles{more} to grow from {initial:#} to {critical_size:#} {size_unit_words}.",
        who=who,
        s='IF(looks=1,"","s")',
        more='IF(scatters," or more","")',
    )


def _findings(growth: Growth) -> list[str]:
    ends = first_of(
        ("breaks", sentence("K reaches the toughness under {max_stress:#} {stress_unit_words}")),
        ('critical<>""', quoted("the crack has the critical size that was given")),
        otherwise=quoted("the crack is 0.8 of the thickness deep and the formula for K ends"),
    )
    ends = sentence("Growth ends where {ends}.", ends=ends)
    length = sentence(
        " The sizes are depths: the length grows from {initial_length:#} to {length:#} "
        "{size_unit_words}.",
        length=f"{growth.surface['length']}/to_used",
    )
    block = sentence(
        "The interval is {interval_blocks:down} blocks, each of {cycles_in_block:#} cycles with "
        "ranges up to {largest_range:#} {stress_unit_words}."
    )
    return [
        f'IF(answered,{ends}&IF(is_surface,{length},""),{BLANK})',
        f"IF(AND(answered,has_block),{block},{BLANK})",
    ]


def _ladder(book: Book) -> None:
    def rung(assuming: str, life: str, share: str, used: str, when: str = "TRUE") -> Rung:
        return Rung(assuming, [life, f"{life}/looks"], sentence(share), used, when)

    exact, claim = "median_life/exact_factor", "{reliability:%}"
    rungs = [
        rung(
            "Every crack has the C given", "median_life", "Half, if C is a median", "NOT(scatters)"
        ),
        rung(
            "C scatters, and its median and SD are exact",
            exact,
            claim,
            "NOT(has_confidence)",
            "scatters",
        ),
        rung(
            "Its median and SD come from {specimens} specimens",
            "life",
            "{reliability:%}, with {confidence:%} confidence",
            "TRUE",
            "has_confidence",
        ),
        rung(
            "The same, with no threshold",
            "life/threshold_gain",
            "As above",
            "FALSE",
            "has_threshold",
        ),
    ]
    more = first_of(
        (
            "has_confidence",
            sentence(
                "Testing more specimens could give back up to a factor of {gain}.",
                gain="ROUND(life_factor/exact_factor,2)",
            ),
        ),
        ("scatters", quoted("For a confidence, enter the number of specimens behind C.")),
        otherwise=quoted("For a reliability, enter the SD of log10 C."),
    )
    why = sentence(
        "{more} The exponent, the load and the sizes are taken as exact: stresses 10% higher would "
        "cut the life by {cut:%} or more.",
        more=more,
        cut="ROUNDDOWN(1-1.1^(-paris_m),2)",
    )
    headings = ["Life (cycles)", "Interval (cycles)"]
    book.report.ladder(headings, rungs, why, verdict="Share of cracks that last")


def _chart(book: Book, growth: Growth, design: Column) -> None:
    sheet = book.workings
    sheet.caption("Inspections")
    looks = sheet.column(
        "cycles", _LOOKS_DRAWN, lambda at: f"IF({at}<looks,{at + 1}*interval,{NONE})"
    )
    along = sheet.column(
        "size", _LOOKS_DRAWN, lambda at: f"IF(ISNUMBER({looks[at]}),initial,{NONE})"
    )
    sheet.caption("Critical size")
    ends = sheet.column("cycles", 2, lambda at: f"{at}*median_life")
    level = sheet.column("size", 2, lambda at: f"IF(grows,critical_size,{NONE})")
    name = f'IF(scatters,{sentence("{reliability:%} of cracks are slower")},"Design")'
    series = [
        Series(quoted("Median crack"), growth.cycles, growth.sizes, "dashed", BLUE),
        Series(name, design, growth.sizes, "bold", RED),
        Series(quoted("Critical size"), ends, level, "line", GREY),
        Series(quoted("Inspections"), looks, along, "triangles", GREEN),
    ]
    sheet.let("size_words", 'IF(is_surface,"depth",IF(shape_code="centre","half length","size"))')
    across = scales.linear("Cycles since the crack was missed", from_zero=True)
    up = scales.linear("Crack {size_words} ({size_unit_words})", from_zero=True)
    book.report.chart(
        book.plot("Growth from the size that an inspection can miss", across, up, series)
    )


def _details(book: Book, growth: Growth, design: Column) -> None:
    page, sheet = book.details, book.workings
    page.section("Results")
    page.result(
        "life", "Life", "median_life/life_factor", "grows", "Cycles, as on the Result sheet"
    )
    page.result("interval", "Interval", "life/looks", "grows", "Cycles: the life over the looks")
    sheet.let("interval_blocks", "interval/cycles_in_block")
    with page.only_if("answered"):
        page.figure("Median life", "median_life", "Cycles, with the C given", name="median_life")
        remark = "In {size_unit_words}"
        page.figure("Critical {size_words}", "critical_size", remark, name="critical_size")
        remark = "In {stress_unit_words}: the constant range that grows a crack as the load does"
        page.figure("Equivalent stress range", "equivalent_range", remark)
        for label, name in (("ΔK at the start", "first_k"), ("ΔK at the end", "last_k")):
            page.figure(label, name, "In {k_unit_words}, under that range")
        page.section("C in the usual units, to compare with its source")
        page.figure("C", "c_in_metres", "For m/cycle and MPa·√m", "power")
        page.figure("C", "c_in_mm", "For mm/cycle and MPa·√mm, which is N/mm^1.5", "power")
        remark = "In mm/cycle. Steels give about 5E-05, and aluminium alloys 1E-03"
        page.figure("Growth at ΔK = 20 MPa·√m", "rate_in_mm", remark, "power")
        page.section("The growth curve")
        page.table(
            ["Crack {size_words} ({size_unit_words})", "Median cycles", "Design cycles"],
            [
                [rounded(growth.sizes[at], "rounded"), growth.cycles[at], design[at]]
                for at in range(1, POINTS)
            ],
            ["label", "number", "lower"],
        )


def _settings(book: Book) -> None:
    book.settings(
        (
            "Looks between the two sizes",
            ["looks"],
            "The inspections that a crack must meet",
        ),
        ("Paris C and m", ["paris_c", "paris_m"], "The median C, in the units below"),
        ("Units that C is for", ["rate_unit", "k_unit"], "As its source states. C is converted"),
        (
            "SD of log10 C; specimens",
            ["log10_c_sd", "specimens"],
            "Without specimens, the constants are taken as exact and the confidence is not used",
        ),
        (
            "ΔK tested: from, to",
            ["tested_from", "tested_to"],
            "Optional. In the unit that C is for",
        ),
        (
            "Units of size and stress",
            ["size_unit", "stress_unit"],
            "Of the settings below, and the block",
        ),
        ("Kind of crack", ["shape"], ""),
        (
            "Thickness; whole width",
            ["thickness", "width"],
            "Only a surface crack needs the thickness",
        ),
        (
            "Attachment length; factor Y",
            ["attachment", "factor"],
            "From toe to toe, for a weld toe. Y is for a constant geometry factor",
        ),
        (
            "Size missed; its whole length",
            ["initial", "initial_length"],
            "The largest crack that an inspection can miss. For a surface crack, depth and length",
        ),
        (
            "Stress range; share of bending",
            ["stress_range", "bending_share"],
            "The range only if Data has no block. The share, up to 1, is for a surface crack",
        ),
        (
            "Greatest stress; critical size",
            ["max_stress", "critical"],
            "The stress goes with a toughness. Give a toughness, a critical size, or both",
        ),
        ("Toughness; threshold ΔK", ["toughness", "threshold"], "The threshold is optional"),
        ("Unit of those two", ["toughness_unit"], ""),
        shared=("reliability", "confidence"),
    )
