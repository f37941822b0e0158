"""Several stress ratios: Walker's line through them all, and strength against mean stress."""

from dataclasses import dataclass

from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import NONE, first_of, quoted, sentence
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.page import Page
from xlfatigue.books.templates.kit.styles import BLUE, INK, RED
from xlfatigue.books.templates.kit.workings import Column, Spill, Workings
from xlfatigue.books.templates.psn.series import AllSeries, OneSeries

_CURVE_POINTS = 13
_REMARKS = {
    "exponent_outside": "Its exponent is outside 0 to 1: check what the stress is, under Settings.",
    "ratios_differ": "The ratios do not share that line, so it is only a rough guide.",
    "contradicted": "The tests bend off it or change their scatter: do not design by it.",
}


def _maximum(stress: str, ratio: str) -> str:
    """`to_range` is 0 where the stresses given are maxima."""
    return f"({stress}*IF(to_range>0,to_range/(1-{ratio}),1))"


@dataclass(frozen=True)
class Walker:
    sheet: Workings
    series: AllSeries
    fit: Spill

    @property
    def remark(self) -> str:
        return first_of(*((self.fit.has(code), quoted(w)) for code, w in _REMARKS.items()))

    @property
    def finding(self) -> str:
        words = sentence(
            "Walker's line through all ratios has the exponent {exponent} (see Details). {more}",
            exponent="ROUND(walker_exponent,2)",
            more=self.remark,
        )
        return first_of(("has_walker", words))

    @property
    def cautions(self) -> list[Case]:
        unstated = (
            "There is no line through all the stress ratios until Settings say whether the stress "
            "is an amplitude, a range or a maximum."
        )
        return [("AND(has_ratios,NOT(ISNUMBER(to_range)))", quoted(unstated))]

    def lines(self) -> list[Series]:
        """Walker's line as it lies at each ratio, in the measure of the tests."""
        return [self._line(one) for one in self.series.each]

    def _line(self, one: OneSeries) -> Series:
        sheet, tested = self.sheet, one.points.columns["stress"]
        sheet.caption(f"Walker's line for series {one.at + 1}")
        when = f"AND(has_walker,{one.exists})"
        ends = sheet.column(
            "tested", 2, lambda at: f"IF({when},{('MAX', 'MIN')[at]}({tested}),{NONE})"
        )

        def life(at: int) -> str:
            equivalent = f"{_maximum(ends[at], one.ratio)}*(1-{one.ratio})^walker_exponent"
            return f"10^{self.fit['log10_a']}*({equivalent})^{self.fit['slope']}"

        return Series("", sheet.column("life", 2, life), ends, "line", paper.SYMBOLS[one.at][1])

    def against_mean(self) -> list[Series]:
        """Haigh's diagram at the life quoted: amplitude up, and mean stress across."""
        sheet, each, ratios = self.sheet, self.series.each, self.series.ratios
        sheet.caption("Strength against mean stress")

        def placed(maxima: Column, at_ratios: Column) -> tuple[Column, Column]:
            def column(heading: str, sign: str) -> Column:
                return sheet.column(
                    heading, maxima.rows, lambda at: f"{maxima[at]}*(1{sign}{at_ratios[at]})/2"
                )

            return column("mean", "+"), column("amplitude", "-")

        def of_series(heading: str, strengths: list[str]) -> tuple[Column, Column]:
            def cell(at: int) -> str:
                return f"IF(has_walker,{_maximum(strengths[at], ratios[at])},{NONE})"

            return placed(sheet.column(heading, ratios.rows, cell), ratios)

        last = _CURVE_POINTS - 1
        low, high = "(1-MIN(kept_ratio))", "(1-MAX(kept_ratio))"
        shares = sheet.constants("share of the way", [at / last for at in range(last + 1)])
        between = sheet.column("ratio", last + 1, lambda at: f"1-{low}*({high}/{low})^{shares[at]}")
        strength = f"(cycles_used/10^{self.fit['log10_a']})^(1/{self.fit['slope']})"
        sheet.let("walker_strength", strength)
        on_line = sheet.column(
            "maximum", last + 1, lambda at: f"walker_strength/(1-{between[at]})^walker_exponent"
        )
        design = sentence("Design value, {reliability:%}/{confidence:%}")
        bounds = of_series("design", [one.strength for one in each])
        return [
            Series(
                quoted("Walker's median"), *placed(on_line, between), "line", BLUE, optional=True
            ),
            Series(
                quoted("Median of each ratio"),
                *of_series("median", [one.median_strength for one in each]),
                "points",
                INK,
                optional=True,
            ),
            Series(design, *bounds, "diamonds", RED, optional=True),
        ]

    def show(self, page: Page) -> None:
        fit = self.fit
        with page.only_if("AND(answered,has_ratios)"):
            page.section("Walker's line: log10 N = log10 A + slope·log10(Smax·(1 − R)^exponent)")
            none = first_of(
                ("NOT(ISNUMBER(to_range))", quoted("Say under Settings what the stress is.")),
                ("NOT(ratios_distinct)", quoted("Not fitted, since two series share a ratio.")),
                (fit.refused, sentence("Not fitted: {reason}.", reason=fit.reason)),
                otherwise=f'"A best estimate, and no design curve. "&{self.remark}',
            )
            page.note(none)
        with page.only_if("AND(answered,has_walker)"):
            columns = {
                "log10_a": "log10 A",
                "slope": "Slope",
                "exponent": "Exponent",
                "exponent_se": "Its error",
                "log10_sd": "SD of log10",
            }
            page.table(
                ["Smax in {unit}", *columns.values(), "One line, p"],
                [[quoted("All ratios"), *(fit[each] for each in columns), f"1*{fit['ratio_p']}"]],
                ["label", "precise", "fixed", "fixed", "fixed", "precise", "p"],
            )


def fit_walker(sheet: Workings, series: AllSeries) -> Walker:
    """Name `has_walker`. Two series at one ratio differ in something else, so share no line."""
    kinds = {"amplitude": "2", "range": "1", "maximum": "0"}
    cases = [(f"stress_kind_code={quoted(kind)}", factor) for kind, factor in kinds.items()]
    sheet.let("to_range", first_of(*cases, otherwise=NONE))
    shared = "+".join(
        f"IF(ISNUMBER({one.ratio}),COUNTIF({series.ratios},{one.ratio})-1,0)" for one in series.each
    )
    sheet.let("ratios_distinct", f"{shared}=0", "FALSE")
    sheet.let("wants_walker", "AND(has_ratios,ratios_distinct,ISNUMBER(to_range))", "FALSE")

    sheet.caption("For Walker's line")
    converted = f"IFERROR({_maximum('kept_stress', 'kept_ratio')},kept_stress)"
    maxima = sheet.broadcast("maximum", paper.ROWS + 1, converted, "wants_walker")
    call = f"XF_SN_WALKER({maxima},kept_ratio,kept_life,kept_runout)"
    fit = sheet.model("Walker's line", call, "wants_walker")
    sheet.let("has_walker", fit.found, "FALSE")
    sheet.let("walker_exponent", fit["exponent"])
    return Walker(sheet, series, fit)
