"""The prediction against what the workbook's own data measured. Each gives its cautions."""

from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, DASH, first_of, quoted, sentence, too_many
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.paper import TESTS, StressLife
from xlfatigue.books.templates.kit.workings import Spill
from xlfatigue.books.templates.variable_amplitude.loading import BLOCK, life_on

_LEVEL = 0.05
_AS_IF_KNOWN = 1_000_000
"""The tests behind a given curve, which is taken as exact."""
_TAIL = 0.01
"""The share of a curve's lives in each tail, against which the tests are counted."""
_WORTH_A_CAUTION, _NO_CONFIDENCE = 0.25, 0.5
"""Shares of the damage from below the tests. With most of it there, simulated 95% bounds held 72%
of the time on any smooth curve, and as little as 1% on a straight line."""


def against_block_tests(book: Book, tested: Spill, fitted: Spill) -> tuple[str, list[Case]]:
    """A sentence on the lives tested under the block, and cautions where they disagree."""
    let = book.workings.let
    # A fit takes two lives, and one is compared as it stands.
    single = "IF(COUNT(kept_blocks)*tested_count=1,MAX(kept_blocks),NA())"
    let("tested_median", f"IF({tested.found},10^{tested['log10_mean']},{single})")
    let("tested_failures", tested["failures"], "COUNT(kept_blocks)")
    let("tested_ratio", "tested_median/median_life")
    let("predicted_sd", f"LOG10(median_life/{life_on('population', '0.841345')})")
    let("curve_failures", f"IF(is_given,{_AS_IF_KNOWN},{fitted['failures']})")
    let("curve_df", "MAX(curve_failures-2,1)")
    let("ratio_se", "predicted_sd*SQRT(1/tested_failures+1/curve_failures)")
    let("median_p", "TDIST(ABS(LOG10(tested_ratio))/ratio_se,curve_df,2)")
    let("scatter_p", f"FDIST(({tested['log10_sd']}/predicted_sd)^2,tested_failures-1,curve_df)")
    under = "SUMPRODUCT(--ISNUMBER(kept_blocks),--(kept_blocks<design_life))"
    let("tested_under", f"IF(ISNUMBER(design_life),{under},COUNT(kept_blocks))")
    let("tested_count", book.inputs.count("blocks"))
    let("endless_fails", 'AND(median_life="infinite",ISNUMBER(tested_median))', "FALSE")
    let("median_differs", f"AND(ISNUMBER(median_p),N(median_p)<{_LEVEL})", "FALSE")
    let("scatter_differs", f"AND(ISNUMBER(scatter_p),N(scatter_p)<{_LEVEL / 2})", "FALSE")
    short = too_many("tested_under", "tested_count", 2 * _LEVEL)
    let("bound_differs", f"AND(answered,{short})", "FALSE")
    let("tests_differ", "OR(median_differs,scatter_differs,bound_differs)", "FALSE")
    verdict = sentence(
        "The lives tested under this load {verb} the prediction: their median of "
        "{tested_median:#} is {ratio} times the predicted median.",
        verb='IF(tests_differ,"disagree with","do not contradict")',
        ratio="ROUND(tested_ratio,1-INT(LOG10(tested_ratio)))",
    )
    finding = first_of(
        ("ISNUMBER(tested_ratio)", verdict),
        (
            tested.refused,
            sentence("The test lives are not compared: {reason}.", reason=tested.reason),
        ),
    )
    return finding, [
        (
            "bound_differs",
            sentence(
                "Do not use this design life: {tested_under} of the {tested_count} parts tested "
                "under this load failed sooner."
            ),
        ),
        (
            "median_differs",
            sentence(
                "The tested lives are {side} than predicted: they failed at a Miner sum of about "
                "{miner}.",
                side='IF(tested_ratio<1,"shorter","longer")',
                miner="ROUND(damage*tested_ratio,1-INT(LOG10(damage*tested_ratio)))",
            ),
        ),
        ("scatter_differs", quoted("The tested lives scatter more than predicted.")),
        (
            "endless_fails",
            quoted("The estimate says that most parts never fail, but the tested ones did."),
        ),
    ]


def against_sn_tests(book: Book, tests: StressLife, fitted: Spill) -> list[Case]:
    """Names line_contradicted and favours_weibull."""
    sheet = book.workings
    check = sheet.model("Check of the line", f"XF_SN_CHECK({TESTS},kept_runout)", "from_tests")
    sheet.let("line_contradicted", check.has("contradicted"), "FALSE")
    sheet.let("line_unchecked", check.has("too_few_to_check"), "FALSE")
    sheet.let("favours_weibull", check.has("weibull_tail"), "FALSE")
    sheet.let("curve_contradicted", fitted.has("contradicted"), "FALSE")

    sheet.caption("Tests on the curve")
    call = f"XF_SN_CDF(curve,{tests.stress},{tests.points[0].x})"
    share = sheet.broadcast("share failed", paper.ROWS, call, "AND(from_tests,can_predict)")
    early = f"SUMPRODUCT(--({share}<{_TAIL}),--({tests.runout}=0))"
    late = f"SUMPRODUCT(--ISNUMBER({share}),--({share}>{1 - _TAIL}))"
    sheet.let("tests_outside", f"{early}+{late}", "0")
    sheet.let("outside_p", f"1-BINOMDIST(tests_outside-1,COUNT({share}),{2 * _TAIL},TRUE)", "1")

    shape = sentence(
        "{found} {advice}",
        found=fitted.finding("contradicted"),
        advice='IF(is_smooth,"The design life allows for that, and the estimate does not.",'
        '"Set the S-N curve to Any smooth curve.")',
    )
    outside = sentence(
        f"{{tests_outside}} of the {{count}} S-N tests lie outside the band in which the "
        f"estimate's curve puts {1 - 2 * _TAIL:.0%} of lives.",
        count=f"COUNT({share})",
    )
    tail = "The tests favour a Weibull tail, whose life is the last row of the table above."
    return [
        ("curve_contradicted", shape),
        ("favours_weibull,NOT(has_weibull_tail)", quoted(tail)),
        (f"outside_p<{_LEVEL / 2}", outside),
    ]


def beyond_the_tests(book: Book, damage: Spill, line: Spill) -> tuple[str, list[Case]]:
    """A sentence on the damage from below the tests, and cautions. Names `is_extrapolated`.

    A fitted limit gives no damage where no test looked, so the straight line's share counts too.
    """
    sheet = book.workings
    call = f"XF_VAL_DAMAGE({line.cells},{BLOCK},0.5)"
    when = f"AND({line.found},has_block)"
    on_line = sheet.table("Damage on the line", call, when, list(damage.columns), paper.ROWS)
    shares = ",".join(
        f"SUMPRODUCT(--({each.columns['stress']}<lowest),{each.columns['share']})"
        for each in (damage, on_line)
    )
    unknown = f"IF({on_line.found},0,IF(lowest_load<lowest,1,0))"
    sheet.let("share_below", f"IF(AND(from_tests,has_block),MAX({shares},{unknown}),{DASH})", DASH)
    sheet.let("percent_below", "ROUNDUP(ROUND(share_below,6),2)")
    sheet.let("is_extrapolated", f"N(share_below)>{_NO_CONFIDENCE}", "FALSE")
    below = sentence(
        "{percent_below:%} of the damage comes from below the lowest tested stress, {lowest:#} "
        "{stress_unit}."
    )
    sheet.let("cautions_below", f"N(share_below)>{_WORTH_A_CAUTION}", "FALSE")
    finding = first_of(
        ("OR(is_given,cautions_below)", BLANK),
        ("share_below=0", quoted("No damage comes from below the tested stresses.")),
        otherwise=below,
    )
    above = sentence("The load goes above the highest tested stress, {highest:#} {stress_unit}.")
    return finding, [
        ("from_tests,peak_load>highest", above),
        ("cautions_below", f'{below}&" Test at lower stresses."'),
    ]
