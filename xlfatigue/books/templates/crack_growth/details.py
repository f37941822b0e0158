"""What the records measured: the readings and lives, the law beside them, and growth rates."""

from dataclasses import fields, replace

from xlfatigue.books.templates.crack_growth.analysis import FITTING, READINGS
from xlfatigue.books.templates.kit import scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import BLANK, first_of, joined, quoted, sentence
from xlfatigue.books.templates.kit.styles import BLUE, GREY, ORANGE
from xlfatigue.books.templates.kit.workings import Column, Spill
from xlfatigue.core.crack.comparison import Stretches
from xlfatigue.core.crack.record_summary import MOST_STRETCHES

_RATES = 150
_LINE = 12
_LIVES = 20


def comparison(book: Book, growth: Spill) -> None:
    shown = {
        "specimens": ("Specimens", "label"),
        "initial": ("From ({size_unit})", "number"),
        "final": ("To ({size_unit})", "number"),
        "measured": ("Measured {life_unit}", "number"),
        "predicted": ("By the law", "number"),
        "ratio": ("Ratio", "fixed"),
        "log10_sd": ("log10 SD", "fixed"),
    }
    sheet, call = book.workings, f"XF_CRACK_COMPARE({FITTING})"
    headings = [each.name for each in fields(Stretches)]
    table = sheet.table("Law and records", call, "has_length", headings, MOST_STRETCHES)
    measured, predicted = table.columns["measured"], table.columns["predicted"]
    both = f"{measured},{predicted}"
    for name, extreme in (("least", "MIN"), ("most", "MAX")):
        sheet.let(f"{name}_ratio", f"ROUND({extreme}({table.columns['ratio']}),2)")
    sheet.caption("Agreement")
    ends = sheet.column("ends", 2, lambda at: f"1/(1/{('MIN', 'MAX')[at]}({both}))")
    book.details.section("The law against the records, stretch by stretch", new_page=True)
    book.chart(
        "Predicted against measured {life_unit}: above the line, the law promises too much",
        scales.ruled_log("Measured median ({life_unit})"),
        scales.ruled_log("Predicted ({life_unit})"),
        [
            Series(quoted("Stretches"), measured, predicted, "points", BLUE),
            Series(quoted("Agreement"), ends, ends, "dashed", GREY),
        ],
    )
    with book.details.only_if(growth.found):
        said = [growth.finding(code) for code in ("readings_averaged", "not_normal")]
        misses = sentence(
            "The law does not follow the records: from {start:#} to {end:#} {size_unit} it gives "
            "{ratio:#} times the {life_unit} measured.",
            start=growth["worst_from"],
            end=growth["worst_to"],
            ratio=f"(1+{growth['worst_miss']})",
        )
        whole = sentence("It gives {ratio:#} times the whole lives.", ratio=growth["life_ratio"])
        verdict = first_of(
            (growth.has("law_misses"), misses),
            (growth.has("more_scatter"), quoted("Parts of the range scatter more than the law.")),
            (f'{growth["check_passed"]}="yes"', quoted("The law follows the records.")),
        )
        book.details.note(joined([verdict, whole, *said]), 3)
        book.details.excerpt(table, shown, MOST_STRETCHES)


def rates(book: Book, growth: Spill) -> None:
    """Against ΔK where the load is known, and otherwise against length."""
    sheet, page = book.workings, book.details
    method = 'IF(method_code="polynomial",method_code,"secant")'
    call = f"XF_CRACK_RATES({READINGS},{method},{_RATES})"
    table = sheet.table("Rates", call, "has_length", ["specimen", "cycles", "size", "rate"], _RATES)

    def intensity(sizes: Column, when: str) -> Column:
        call = f"XF_CRACK_K(geometry_code,{sizes},load_used,width_used,thickness_used)"
        return sheet.broadcast("K", sizes.rows, call, f"AND({when},{growth.found})")

    def across(sizes: Column, k: Column) -> Column:
        return sheet.column(
            "across", sizes.rows, lambda at: f"IF(has_load,k_scale*{k[at]},1*{sizes[at]})"
        )

    sheet.caption("Rates as plotted")
    sizes = table.columns["size"]
    found = table.columns["rate"]
    sheet.let("rate_power", f"INT(LOG10(MIN({found})/cycles_in_unit))", "0")  # for short labels
    sheet.let("rate_unit", "cycles_in_unit*10^rate_power")
    heights = sheet.column("rate", _RATES, lambda at: f"{found[at]}/rate_unit")
    points = across(sizes, intensity(sizes, "has_load"))
    sheet.caption("The law's rates")
    steps = sheet.constants("step", [at / (_LINE - 1) for at in range(_LINE)])
    grid = sheet.column("size", _LINE, lambda at: f"shortest*(longest/shortest)^{steps[at]}")
    k = intensity(grid, "shaped")
    by_law = sheet.column(
        "rate",
        _LINE,
        lambda at: (
            f"median_d/rate_unit*IF(shaped,({k[at]}/nominal_stress)^2/PI(),{grid[at]})^(paris_m/2)"
        ),
    )
    line = across(grid, k)

    page.section("Growth rates and the Paris law", new_page=True)
    constant = "Twice n, which is right only if the geometry factor is constant"
    sheet.let("m_remark", f'IF(shaped,"In da/dN = C·ΔK^m",{quoted(constant)})')
    page.figure("Paris exponent m", "1*paris_m", "{m_remark}", "fixed")
    sheet.let(
        "c_remark",
        f"IF(has_load,{sentence('The median, for da/dN in {size_unit}/cycle and ΔK in {k_unit}')},"
        f"{quoted('Needs a geometry, width, thickness and load')})",
    )
    page.figure("Paris coefficient C", "1*paris_c", "{c_remark}", "power")
    remark = "From specimen to specimen. It is also that of log10 D"
    page.figure("SD of log10 C", f"1*{growth['log10_d_sd']}", remark, "precise")
    sheet.let(
        "rate_axis",
        f"IF(has_load,{sentence('ΔK ({k_unit})')},{sentence('Crack length ({size_unit})')})",
    )
    sheet.let("rate_title", 'IF(has_load,"ΔK","length")')
    book.chart(
        "da/dN against {rate_title}",
        scales.ruled_log("{rate_axis}"),
        scales.ruled_log("da/dN (1E{rate_power} {size_unit}/cycle)"),
        [
            Series(quoted(f"Rates ({_RATES} at most)"), points, heights, "dots", BLUE),
            Series(quoted("The law"), line, by_law, "line", ORANGE),
        ],
    )


def history(book: Book, lives: Spill) -> None:
    """Every reading on the Data sheet, and the lives that were read from those kept."""
    cycles = book.inputs.cells("cycles")
    series = [
        Series(name, cycles, book.inputs.cells(size), "dots", colour, pasted=True)
        for name, size, colour in (
            (quoted("Length"), "length", BLUE),
            (f'IF(has_depth,"Depth",{BLANK})', "depth", ORANGE),
        )
    ]
    across = scales.from_zero("Elapsed ({life_unit})")
    up = scales.free("Crack size ({size_unit})")
    book.chart("Every reading on the Data sheet", across, up, series)
    outcome = book.workings.column(
        "outcome", _LIVES, lambda at: f'IF({lives.columns["runout"][at]},"Run-out","Reached it")'
    )
    shown = {
        "specimen": ("Specimen", "label"),
        "cycles": ("Life ({life_unit})", "number"),
        "outcome": ("Outcome", "plain"),
        "bridged": ("Share not measured", "share"),
    }
    with book.details.only_if("has_length"):
        book.details.excerpt(
            replace(lives, columns=lives.columns | {"outcome": outcome}), shown, _LIVES
        )
