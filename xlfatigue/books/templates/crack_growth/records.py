"""What the records measured: the bounds, the law beside them, growth rates and histories."""

from dataclasses import fields

from xlfatigue.books.templates.crack_growth.law import FITTING, INITIALS, life
from xlfatigue.books.templates.kit import scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import BLANK, quoted, sentence
from xlfatigue.books.templates.kit.styles import BLUE, GREY, ORANGE
from xlfatigue.books.templates.kit.workings import Column, Table
from xlfatigue.core.crack.comparison import Stretches
from xlfatigue.core.crack.record_summary import MOST_STRETCHES

_RATES = 150
_LINE = 12


def design(initial: object, probabilities: str) -> str:
    return (
        f"XF_CRACK_DESIGN(specimen,cycles,length,{initial},critical_used,{probabilities},"
        "geometry,width_used)"
    )


def measure(book: Book) -> Column:
    """The measured median from each initial length, and then its bound, from one call."""
    sheet, count = book.workings, len(INITIALS)
    sheet.caption("Medians and bounds, as measured")
    initial = sheet.column("initial", 2 * count, lambda at: list(INITIALS)[at % count])
    reliability, confidence = (
        sheet.column(name, 2 * count, lambda at, name=name: f"1*{name}" if at >= count else "1/2")  # type: ignore[misc]
        for name in ("reliability", "confidence")
    )
    return sheet.broadcast(
        "cycles", initial.rows, design(initial, f"{reliability},{confidence}"), "several"
    )


def bounds(book: Book, found: Column) -> None:
    rows = []
    for at, initial in enumerate(INITIALS):
        median = f"1*{found.fixed(at)}" if at else "1*measured_median"
        bound, by_law = f"1*{found.fixed(len(INITIALS) + at)}", life(initial, "0.5")
        rows.append([f"1*{initial}", bound, median, f"{by_law}/({median})"])
    headings = [
        "Initial length ({size_unit})",
        "{reliability:%} outlast, with {confidence:%} confidence",
        "Measured median ({life_unit})",
        "Ratio of the law's median to the measured",
    ]
    book.page.table(headings, rows, ["label", "lower", "number", "fixed"], tall=True)


def comparison(book: Book) -> None:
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
    sheet.caption("Agreement")
    ends = sheet.column("ends", 2, lambda at: f"1/(1/{('MIN', 'MAX')[at]}({both}))")
    book.page.section("The law against the records, stretch by stretch", new_page=True)
    book.chart(
        "Predicted against measured {life_unit}: above the line, the law promises too much",
        scales.ruled_log("Measured median ({life_unit})"),
        scales.ruled_log("Predicted ({life_unit})"),
        [
            Series(quoted("Stretches"), measured, predicted, "points", BLUE),
            Series(quoted("Agreement"), ends, ends, "dashed", GREY),
        ],
    )
    book.page.excerpt(table, shown, MOST_STRETCHES)


def paris(book: Book, growth: Table) -> None:
    """C and the unit of K. The law's D is C * (stress * sqrt(pi))^m."""
    let = book.workings.let
    let("has_load", "AND(shaped,N(load)>0,N(thickness)>0,width_used>0)", "FALSE")
    let("load_used", "IF(has_load,load,1)")
    let("thickness_used", "IF(has_load,thickness,1)")
    let("nominal_stress", 'IF(geometry="bend",6,1)*load_used/width_used/thickness_used')
    let("k_scale", 'IF(size_unit="mm",1/SQRT(1000),IF(size_unit="m",1/10^6,1))')
    let("k_unit", 'IF(k_scale=1,"load/"&size_unit&"^1.5","MPa·√m")')
    let("paris_m", growth["paris_m"])
    let("median_d", f"10^{growth['log10_d_mean']}")
    let("paris_c", 'IF(has_load,median_d/(k_scale*nominal_stress*SQRT(PI()))^paris_m,"n/a")')
    let("c_power", "INT(LOG10(paris_c/0.99995))")
    let("c_figures", 'FIXED(paris_c/10^c_power,3)&"E"')
    let("c_shown", "c_figures&c_power")
    let("c_in_metres", 'IF(size_unit="mm"," ("&c_figures&(c_power-3)&" for m/cycle).",".")')


def rates(book: Book, growth: Table) -> None:
    """Against ΔK where the load is known, and otherwise against length."""
    sheet, page = book.workings, book.page
    method = 'IF(method="polynomial",method,"secant")'
    call = f"XF_CRACK_RATES(specimen,cycles,length,{method},{_RATES})"
    table = sheet.table("Rates", call, "has_length", ["specimen", "cycles", "size", "rate"], _RATES)

    def intensity(sizes: Column, when: str) -> Column:
        call = f"XF_CRACK_K(geometry,{sizes},load_used,width_used,thickness_used)"
        return sheet.broadcast("K", sizes.rows, call, f"AND({when},{growth.found})")

    def across(sizes: Column, k: Column) -> Column:
        return sheet.column(
            "across", sizes.rows, lambda at: f"IF(has_load,k_scale*{k[at]},1*{sizes[at]})"
        )

    sheet.caption("Rates as plotted")
    sizes = table.columns["size"]
    found = table.columns["rate"]
    sheet.let("rate_power", f"INT(LOG10(MIN({found})))", "0")  # keeps the axis's labels short
    heights = sheet.column("rate", _RATES, lambda at: f"{found[at]}/10^rate_power")
    points = across(sizes, intensity(sizes, "has_load"))
    sheet.caption("The law's rates")
    steps = sheet.constants("step", [at / (_LINE - 1) for at in range(_LINE)])
    grid = sheet.column("size", _LINE, lambda at: f"shortest*(longest/shortest)^{steps[at]}")
    k = intensity(grid, "shaped")
    by_law = sheet.column(
        "rate",
        _LINE,
        lambda at: (
            f"median_d/10^rate_power*IF(shaped,({k[at]}/nominal_stress)^2/PI(),{grid[at]})^(paris_m/2)"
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


def history(book: Book, size: str) -> None:
    """Chart the readings of "length" or "depth"."""
    cycles, sizes = book.inputs.cells("cycles"), book.inputs.cells(size)
    readings = Series(quoted("Readings"), cycles, sizes, "dots", BLUE, pasted=True)
    book.workings.let(f"no_{size}", f'IF(has_{size},{BLANK}," (no data)")')
    across = scales.from_zero("Elapsed ({life_unit})")
    up = scales.free(f"Crack {size} ({{size_unit}})")
    book.chart(f"The records: growth in {size}{{no_{size}}}", across, up, [readings])
