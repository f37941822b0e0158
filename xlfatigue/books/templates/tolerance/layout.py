"""The report on one or two groups of lives: their safe lives, and whether they differ."""

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, first_of, quoted, sentence, too_many
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.report import PAIRS
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.kit.workings import Spill, Workings
from xlfatigue.books.templates.tolerance.chart import show_chart
from xlfatigue.books.templates.tolerance.details import show_details
from xlfatigue.books.templates.tolerance.group import BY_RANK_WORDS, Group, add_group
from xlfatigue.books.templates.tolerance.ladder import show_ladder
from xlfatigue.books.templates.tolerance.method import METHOD
from xlfatigue.core.tolerance.ranks import specimens_for_rank

_FEW = 4
"""With fewer failures among run-outs, the scatter is all but unknown."""


def lay_out(book: Book) -> None:
    sheet, earlier = book.workings, Earlier(book)
    sheet.let("has_shape", "NOT(ISBLANK(shape))", "FALSE")
    groups = first, second = add_group(book, "", "first"), add_group(book, "_b", "second")
    book.inputs.explain(
        "All lives of a group must be from one stress. Mark a test that was stopped unbroken "
        "with RO. Give a count in every row or in none. For one group, clear the second."
    )
    pairs = ",".join(f"kept_{each}_b,kept_{each}" for each in ("life", "runout", "count"))
    comparison = sheet.model("Comparison", f"XF_COMPARE({pairs})", "AND(has_lives,has_lives_b)")
    about_second = first_of(
        ("NOT(has_lives_b)", BLANK),
        ("ISERROR(safe_life_b)", sentence("{name_b} has no result: {safe_life_b_remark}.")),
        otherwise=second.statement(),
    )
    borrowed = earlier.finding(first.fits["lognormal"]["log10_sd"])
    book.open_with(
        first.statement(),
        result="safe_life",
        prompts=[("NOT(has_lives)", quoted("Paste lives into the first group on the Data sheet."))],
        findings=[
            f"IF(answered,{_about_requirement(sheet)},{BLANK})",
            about_second,
            _about_comparison(sheet, comparison),
            f"IF(answered,{borrowed},{BLANK})",
        ],
        cautions=[
            ("falls_short", sentence("The safe life of {name} is under the required life.")),
            *_cautions(first),
            *_cautions(second),
            *earlier.cautions,
            (
                comparison.has("few_failures"),
                quoted("With under five failures in a group, the comparison is rough."),
            ),
        ],
    )
    book.settings(
        (
            "Distribution",
            ["distribution"],
            "If unsure, Lognormal or Weibull: the lower that the lives allow",
        ),
        ("Names of the groups", ["name", "name_b"], ""),
        ("Required life ({life_unit})", ["required_life"], "Optional: what {name} must show"),
        ("Weibull shape (optional)", ["shape"], "Assumed where there are under two failures"),
        *earlier.settings,
        shared=("reliability", "confidence"),
    )
    show_ladder(book, first)
    show_chart(book, groups)
    _design_table(book, groups)
    show_details(book, groups, comparison)
    book.explain(METHOD)


def _about_requirement(sheet: Workings) -> str:
    sheet.let("falls_short", "AND(answered,N(safe_life)<N(required_life))", "FALSE")
    words = sentence(
        "The tests {verdict} the required {required_life:#} {life_unit} at {reliability:%}.",
        verdict='IF(falls_short,"do not demonstrate","demonstrate")',
    )
    return f"IF(N(required_life)>0,{words},{BLANK})"


def _about_comparison(sheet: Workings, comparison: Spill) -> str:
    """The second group over the first. Each limit is rounded outward."""
    roundings = {"median_ratio": "ROUND", "ratio_low": "ROUNDDOWN", "ratio_high": "ROUNDUP"}
    for name, rounding in roundings.items():
        sheet.let(name, f"1*{comparison[name]}")
        sheet.let(f"{name}_shown", f"{rounding}({name},2-INT(LOG10({name})))")

    def verdict(row: str) -> str:
        return f'IF({comparison[row]}<0.05,"significant","not significant")'

    ratio = "The median life of {name_b} is {median_ratio_shown} times that of {name}"
    unequal = f"{ratio}, but their scatter differs, so that ratio does not hold for early failures."
    one_sided = (
        "{unbroken} had no failure. If both scatter alike, the median life of {{name_b}} is {side} "
        "{{{limit}_shown}} times that of {{name}} (one end of the 95% interval), a difference that "
        "is {{verdict}}."
    )
    return first_of(
        (
            comparison.refused,
            sentence("The groups are not compared: {reason}.", reason=comparison.reason),
        ),
        (f"NOT({comparison.found})", BLANK),
        (
            comparison.has("no_scatter"),
            sentence(
                "The failures are too few for a ratio of lives. By the log-rank test, the "
                "difference between the groups is {verdict} at the 5% level.",
                verdict=verdict("logrank_p"),
            ),
        ),
        *(
            (
                f"{comparison[failures]}=0",
                sentence(
                    one_sided.format(unbroken=name, side=side, limit=limit), verdict=verdict("t_p")
                ),
            )
            for failures, name, side, limit in (
                ("failures_a", "{name_b}", "at least", "ratio_low"),
                ("failures_b", "{name}", "at most", "ratio_high"),
            )
        ),
        (
            f"AND({comparison.has('scatter_differs')},ISNUMBER({comparison['welch_p']}))",
            sentence(
                unequal + " By Welch's test the difference is {verdict} at the 5% level.",
                verdict=verdict("welch_p"),
            ),
        ),
        (comparison.has("scatter_differs"), sentence(unequal)),
        otherwise=sentence(
            ratio + " (95% interval {ratio_low_shown} to {ratio_high_shown}), a difference that "
            "is {verdict}.",
            verdict=verdict("t_p"),
        ),
    )


def _cautions(group: Group) -> list[Case]:
    def says(pattern: str) -> str:
        fitted = f"ROUND({weibull['shape']},2)"
        return sentence(pattern, name=group["name"], law=group["law"], fitted=fitted)

    tally, weibull, basis = group.tally, group.fits["weibull"], group["basis"]
    failures, alone = tally["failures"], f"NOT({Earlier.given})"
    own_misfit = (
        f'IF({group["law"]}="Weibull",{group.misfit("weibull")},{group.misfit("lognormal")})'
    )
    is_chosen = 'distribution_code<>"either"'
    by_law = f"ISNUMBER({group['safe_life']}),{basis}<>{BY_RANK_WORDS}"
    all_equal = f"AND({tally['runouts']}=0,{tally['n']}>1,{tally['shortest']}={tally['longest']})"
    return [
        (
            f"IF({all_equal},TRUE,{weibull.has('longest_repeated')})",
            says("The longest life of {name} is repeated: if those tests were stopped, mark them."),
        ),
        (
            too_many(group["sooner"], tally["n"]),
            says("Do not rely on the safe life of {name}: too many of its parts failed sooner."),
        ),
        (
            group["neither_fits"],
            says(
                "The lives of {name} are neither lognormal nor Weibull: look for a few weak parts "
                "or a second failure mode."
            ),
        ),
        (
            f"AND({by_law},{is_chosen},{own_misfit},NOT({group['neither_fits']}))",
            says("The lives of {name} do not look {law}: see the probability plot."),
        ),
        (
            f"AND({is_chosen},{group['ruled_out']}={basis})",
            says(
                "The lives of {name} rule out the {law} distribution: choose Lognormal or Weibull."
            ),
        ),
        (
            f"AND({failures}=1,{alone},NOT(has_shape),{basis}<>{BY_RANK_WORDS})",
            says("{name} has one failure: enter an earlier SD or a Weibull shape under Settings."),
        ),
        (
            f"AND({failures}>1,{failures}<{_FEW},{tally['runouts']}>{failures},{alone},{by_law})",
            says("{name} has too few failures to fix the scatter: an earlier SD may show more."),
        ),
        (
            group["other_shape"],
            says("The lives of {name} have a Weibull shape of {fitted}, and not {shape}."),
        ),
    ]


def _table_life(group: Group, share: float, confidence: float) -> str:
    """Where a bound by rank has too few specimens: how many it needs."""
    needed = specimens_for_rank(share, confidence)
    is_short = f"AND({group['basis']}={BY_RANK_WORDS},{group.tally['n']}<{needed})"
    instead = f'IF({is_short},"needs {needed} tests",{NONE})'
    return f"IFERROR({group.life_at(str(share), str(confidence))},{instead})"


def _design_table(book: Book, groups: tuple[Group, Group]) -> None:
    rows = []
    for group in groups:
        given = group["has_lives"]
        label = book.workings.let(
            group["name_shown"], f"IF({given},{group['name']},{BLANK})", BLANK
        )
        lives = (_table_life(group, *pair) for pair in PAIRS)
        is_extrapolated = group.fits["lognormal"].has("mostly_runouts")
        median = f"IF({is_extrapolated},{NONE},{group.quantile('0.5', group['law'])})"
        rows.append((f"{{{label}}}", [f"IF({given},{life},{BLANK})" for life in (median, *lives)]))
    headings = ["Median", *(f"R{100 * share:g} C{100 * sure:g}" for share, sure in PAIRS)]
    note = "R90 C95: 90% of parts outlast it, with 95% confidence. The median is a best estimate."
    book.report.design_table("Life in {life_unit}", headings, rows, note=quoted(note))
