"""The report on one complete sample, from native formulas alone."""

from xlfatigue.books.templates.kit import scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import (
    BLANK,
    DASH,
    NONE,
    first_of,
    quoted,
    rounding,
    sentence,
    too_many,
)
from xlfatigue.books.templates.kit.ladder import Rung
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.report import PAIRS
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.kit.styles import BLUE, RED
from xlfatigue.books.templates.kit.workings import Column, Workings
from xlfatigue.books.templates.tolerance_standalone.factor import Solver
from xlfatigue.books.templates.tolerance_standalone.method import METHOD
from xlfatigue.core.sample.earlier_scatter import LEVEL, MOST_DF, WIDEST_LOG10_SD

_MOST_RELIABLE, _MOST_CONFIDENT = 0.999999, 0.999
_PAPER = 3.5
_MOST_PLOTTED = 100


def lay_out(book: Book) -> None:
    sheet, capacity = book.workings, book.template.tables[0].capacity
    sheet.let("unit", 'IF(value_unit="",""," "&value_unit)')
    sheet.let("bracketed", 'IF(value_unit="",""," ("&value_unit&")")')
    book.inputs.table("values", [book.column("value", "Value", "number", "value")], capacity)
    book.inputs.explain("Every value must be a failure: run-outs need the tolerance workbook.")
    earlier, values = Earlier(book), _sample(sheet, capacity)
    _pool(sheet)
    sheet.let("normal_point", "NORMSINV(reliability)")
    sheet.let("confidence_point", "NORMSINV(confidence)")
    Solver(sheet, 64).factor("k_factor", "df", "normal_point", "confidence_point")
    sheet.let("bound", "mean+outward*k_factor*sd_used")
    sheet.let("limit", _as_value("bound"))
    _open(book, values, earlier)
    book.settings(
        ("Distribution", ["distribution"], "lognormal for lives, normal for strengths"),
        ("Side", ["side"], "lower: values conform above the limit. upper: under it"),
        (*earlier.settings[0][:2], "From earlier, like tests; of log10 value if lognormal"),
        *earlier.settings[1:],
        shared=("reliability", "confidence"),
    )
    rough = Solver(sheet, 32)
    _ladder(book, values, earlier, rough)
    _plot(book, values)
    _design_table(book, rough)
    _details(book)
    book.explain(METHOD, add_in=False)


def _sample(sheet: Workings, capacity: int) -> Column:
    sheet.let("logarithmic", 'distribution_code="lognormal"')
    sheet.let("outward", 'IF(side_code="lower",-1,1)')
    sheet.caption("Sample")
    rows = sheet.constants("row", range(2, capacity + 2))

    def reading(at: int) -> str:
        cell = f"INDEX(kept_value,{rows[at]})"
        number = f'IF(logarithmic,IF({cell}>0,LOG10({cell}),"unusable"),{cell})'
        return first_of(
            (f"ISNUMBER({cell})", number),
            (f'IFERROR(TRIM({cell})="",FALSE)', NONE),
            otherwise='"unusable"',
        )

    values = sheet.column("value, or its log10", capacity, reading)
    sheet.let("unusable_row", f'MATCH("unusable",{values},0)+1', "0")
    sheet.let("n", f"COUNT({values})")
    sheet.let("mean", f"AVERAGE({values})")
    sheet.let("sd", f"STDEV({values})")
    sheet.let("all_equal", f"MAX({values})=MIN({values})")
    return values


def _pool(sheet: Workings) -> None:
    """Name `df` and `sd_used`, with any earlier scatter, and `scatter_p`, its one-sided test."""
    known = f"{10 * MOST_DF:.0f}"
    sheet.let("own_df", "n-1")
    sheet.let("borrowed_df", f'IF(has_earlier,IF(earlier_df="",{known},MIN(earlier_df,{known})),0)')
    sheet.let("df", "own_df+borrowed_df")
    sheet.let("own_squares", "IF(n>1,own_df*sd^2,0)")
    for name, factor in (("sd_used", 1), ("sd_wider", Earlier.factor)):
        theirs = f"{factor}*N(earlier_sd)"
        pooled = f"SQRT((borrowed_df*({theirs})^2+own_squares)/df)"
        sheet.let(name, f"IF(has_earlier,IF(df>{MOST_DF:.0f},{theirs},{pooled}),1*sd)")
    p = f"FDIST((sd/earlier_sd)^2,own_df,MIN(borrowed_df,{MOST_DF / 10:.0f}))"
    sheet.let("scatter_p", f"IF(AND(has_earlier,n>1),{p},{NONE})")


def _as_value(bound: str) -> str:
    return f"IF(logarithmic,IF(ABS({bound})<300,10^({bound}),{NONE}),1*({bound}))"


def _shown(sheet: Workings, name: str, bound: str) -> str:
    """Name a limit, given on the scale of the mean. Gives it rounded to the safe side."""
    sheet.let(name, _as_value(bound))
    safe = f"IF(outward<0,{rounding(name, 'down')},{rounding(name, 'up')})"
    return sheet.let(f"{name}_shown", safe)


def _open(book: Book, values: Column, earlier: Earlier) -> None:
    def outside(name: str, most: float) -> Case:
        advice = f"Enter a {name} from 50% to {100 * most:g}%."
        return f"OR({name}<0.5,{name}>{most})", quoted(advice)

    unusable = "No result: row {unusable_row} of the Data sheet is not a number{above}."
    statement = (
        "If the values are {distribution_code}, then with {confidence:%} confidence at least "
        "{reliability:%} of the population lies {beyond}{unit} ({n} {values}{borrowed}, "
        "k = {k_factor:#})."
    )
    contradicted = (
        "No result: these values scatter more than the earlier SD allows ({sd:#} against "
        "{earlier_sd:#}). Clear that SD, and look for what has changed."
    )
    lower, upper = sentence("above {limit:down}"), sentence("under {limit:up}")
    book.open_with(
        sentence(
            statement,
            beyond=f"IF(outward<0,{lower},{upper})",
            values='IF(n=1,"value","values")',
            borrowed='IF(has_earlier," and the scatter of earlier tests","")',
        ),
        result=None,
        prompts=[
            ("unusable_row>0", sentence(unusable, above='IF(logarithmic," above zero","")')),
            (
                "n<IF(has_earlier,1,2)",
                quoted("Paste two or more values into the Data sheet, or one with an earlier SD."),
            ),
            (
                "AND(all_equal,NOT(has_earlier))",
                quoted("No result: the values are all equal, so they show no scatter."),
            ),
            outside("reliability", _MOST_RELIABLE),
            outside("confidence", _MOST_CONFIDENT),
            (
                f"AND(logarithmic,N(earlier_sd)>{WIDEST_LOG10_SD:g})",
                quoted("No result: the earlier SD must be that of log10 value, such as 0.15."),
            ),
            (
                "AND(has_earlier,borrowed_df<1)",
                quoted("No result: the earlier SD needs 1 degree of freedom or more."),
            ),
            (f"scatter_p<{LEVEL}", sentence(contradicted)),
            ("ISTEXT(k_factor)", quoted("No result: the search for k did not converge.")),
            ("ISTEXT(limit)", quoted("No result: the limit is too far out to calculate with.")),
        ],
        findings=[f"IF(answered,{earlier.finding('sd')},{BLANK})"],
        cautions=[*_cautions(book.workings, values), *earlier.cautions],
    )


def _cautions(sheet: Workings, values: Column) -> list[Case]:
    above = f"SUMPRODUCT(--ISNUMBER({values}),--({values}>bound))"
    sheet.let("beyond", f"IF(outward<0,SUMPRODUCT(--({values}<bound)),{above})", "0")
    sheet.let("tied", f"SUMPRODUCT(--({values}=MAX({values})))", "0")
    cautions = {
        too_many("beyond", "n"): (
            "Do not rely on this limit: {beyond} of the {n} values lie beyond it, so they are not "
            "{distribution_code}."
        ),
        "logarithmic,tied>1": (
            "The largest value is repeated: if those tests were stopped unbroken, use the "
            "tolerance workbook."
        ),
        "limit<0,MIN(kept_value)>0": "The limit is under zero, which says nothing: try lognormal.",
    }
    return [(f"AND(answered,{when})", sentence(words)) for when, words in cautions.items()]


def _ladder(book: Book, values: Column, earlier: Earlier, solver: Solver) -> None:
    sheet = book.workings
    solver.factor("k_alone", "own_df", "normal_point", "confidence_point")
    alone = _shown(sheet, "limit_alone", "mean+outward*IF(has_earlier,k_alone,k_factor)*sd")
    borrowed = {
        earlier.argument: _shown(sheet, "limit_pooled", "bound"),
        earlier.wider: _shown(sheet, "limit_wider", "mean+outward*k_factor*sd_wider"),
    }
    rank = _limit_rank(sheet, values.rows)
    ranked = f"SMALL({values},IF(outward<0,{rank},n+1-{rank}))"
    # Rounding mends what the logarithm did to the last digit.
    by_rank = _shown(sheet, "limit_by_rank", f"{ranked}-outward*1E-13*ABS({ranked})")
    sheet.let("n_by_rank", "ROUNDUP(ROUND(LN(1-confidence)/LN(reliability),9),0)")
    belied = f'IF({too_many("beyond", "n")},"Yes: too many lie beyond","Not tested here")'
    rungs = [
        Rung(
            "The values are {distribution_code}, with their own scatter",
            [f"IF(all_equal,{NONE},{alone})"],
            f'IF(n>1,{belied},"One value has no scatter")',
            used="NOT(has_earlier)",
        ),
        *earlier.rungs(lambda scatter: [borrowed[scatter]], 'IF(n>1,"No","One value cannot tell")'),
        Rung(
            "No distribution: by rank",
            [by_rank],
            f'IF({rank}>0,"No",{sentence("Needs {n_by_rank:#} values")})',
        ),
    ]
    why = sentence(
        "This workbook assumes the {distribution_code} distribution and does not test it. {advice}",
        advice=first_of(
            (
                "AND(logarithmic,outward<0)",
                quoted(
                    "If lives are Weibull, the limit can be several times too high: the tolerance "
                    "workbook allows for both."
                ),
            ),
            otherwise=quoted("If the true tail is longer, the limit is too bold."),
        ),
    )
    book.report.ladder(["Limit{bracketed}"], rungs, why, ["typed"])


def _limit_rank(sheet: Workings, most: int) -> str:
    """The highest rank whose value is a limit, or 0, found by steps that halve."""
    steps = [2**power for power in reversed(range(most.bit_length()))]
    sheet.caption("Search for the rank")
    own = sheet.upcoming(len(steps))

    def rank(at: int) -> str:
        before = own[at - 1] if at else "0"
        tried = f"{before}+{steps[at]}"
        suffices = f"BINOMDIST({tried}-1,n,1-reliability,TRUE)<=1-confidence+1E-14"
        return f"IF({tried}>n,{before},IF({suffices},{tried},{before}))"

    return sheet.let(
        "limit_rank", f"1*{sheet.column('rank', len(steps), rank).fixed(len(steps) - 1)}", "0"
    )


def _design_table(book: Book, solver: Solver) -> None:
    limits = []
    for share, confidence in PAIRS:
        pair = f"r{100 * share:g}_with_c{100 * confidence:g}"
        z, u = (
            book.workings.value(f"normal point of {p}", f"NORMSINV({p})")
            for p in (share, confidence)
        )
        k = solver.factor(f"k_at_{pair}", "df", z, u, steps=5)
        limits.append(_shown(book.workings, f"limit_at_{pair}", f"mean+outward*{k}*sd_used"))
    headings = [f"R{100 * share:g} C{100 * sure:g}" for share, sure in PAIRS]
    note = "R90 C95 is the B-basis: 90% conform, with 95% confidence. R99 C95 is the A-basis."
    rows = [("The {side_code} limit{bracketed}", limits)]
    book.report.design_table("At the usual levels", headings, rows, "typed", quoted(note))


def _details(book: Book) -> None:
    page = book.details
    book.workings.let("scale", 'IF(logarithmic," of log10 value",bracketed)')
    page.section("The limit, and what it is made of")
    for label, name, shown, remark, style in (
        ("Tolerance limit", "limit", "limit_pooled_shown", "{unit}", "key bound"),
        ("Factor k", "k_factor", "k_factor", "Exact, from the noncentral t distribution", "exact"),
        ("Values", "n", "n", "", "count"),
        ("Mean{scale}", "mean", "mean", "", "number"),
        ("SD{scale}", "sd", "1*sd", "Of these values, with n − 1", "number"),
    ):
        page.figure(label, f"IF(answered,{shown},{DASH})", remark, style, name)
    with page.only_if("AND(answered,has_earlier)"):
        page.section("With the earlier scatter")
        page.figure("SD used", "sd_used", "Pooled, or the earlier one if that is taken as exact")
        page.figure("Degrees of freedom", f'IF(df>{MOST_DF:.0f},"infinite",df)', "", "plain")
        page.figure("F test, p", "1*scatter_p", "Under 0.05, the earlier SD is refused", "p")


def _plot(book: Book, values: Column) -> None:
    sheet = book.workings
    sheet.let("plotted", "IF(answered,n,0)")
    sheet.caption("Plot")
    points = sheet.constants("point", range(_MOST_PLOTTED))
    sheet.let("rank_step", f"MAX(1,(n-1)/{_MOST_PLOTTED - 1})")
    ranks = sheet.column(
        "rank",
        points.rows,
        lambda at: f"IF({points[at]}<plotted,ROUND(1+{points[at]}*rank_step,0),{NONE})",
    )
    rising = sheet.column("value", points.rows, lambda at: f"SMALL({values},{ranks[at]})")
    scores = sheet.column("score", points.rows, lambda at: f"NORMSINV({ranks[at]}/(n+1))")
    ends = sheet.constants("ends", (-_PAPER, _PAPER))
    fitted = sheet.column("fit", 2, lambda at: f"IF(plotted>0,mean+{ends[at]}*sd_used,{NONE})")
    limit = sheet.column("limit", 2, lambda at: f"IF(plotted>0,bound,{NONE})")
    label = f'IF(n>{_MOST_PLOTTED},"Values at {_MOST_PLOTTED} even ranks","Values")'
    series = [
        Series(label, scores, rising, "points", BLUE),
        Series(quoted("Fit"), ends, fitted, "line", BLUE),
        Series(quoted("Tolerance limit"), ends, limit, "dashed", RED),
    ]
    across = scales.bounded("Normal score of the mean rank", -4, 4, "0")
    sheet.let("plotted_as", 'IF(logarithmic,"log10 of value","Value")&bracketed')
    up = scales.free("{plotted_as}")
    book.report.chart(book.plot("Probability plot, {distribution_code}", across, up, series))
