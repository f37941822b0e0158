"""A- and B-basis values of each condition, alone and pooled, with the checks behind them."""

from collections.abc import Callable

from xlfatigue.books.templates.allowables import LOT_ROWS, chart
from xlfatigue.books.templates.allowables.analysis import (
    CONDITIONS,
    RELIABILITIES,
    Analysis,
    analyse,
)
from xlfatigue.books.templates.allowables.details import show_details
from xlfatigue.books.templates.allowables.ladder import show_ladder
from xlfatigue.books.templates.allowables.lot import Lot
from xlfatigue.books.templates.allowables.method import METHOD
from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, first_of, quoted, sentence
from xlfatigue.books.templates.kit.page import Page
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.core.tolerance.allowables.rules import ANOVA_BATCHES, DOUBT_LEVEL


def lay_out(book: Book) -> None:
    columns = [
        book.column("condition", "Condition", "label"),
        book.column("batch", "Batch", "label"),
        book.column("strength", "Strength", "positive", unit="strength"),
    ]
    book.inputs.table("the specimens", columns, paper.ROWS)
    later = book.column("lot_strength", "Strength of a later lot", "positive", unit="strength")
    book.inputs.table("the later lot", [later], LOT_ROWS, tests=False)
    book.inputs.explain(
        f"One row for each specimen, in up to {CONDITIONS} conditions. With one condition, that "
        "column may stay empty. Give compression strengths without their sign. To judge a later "
        f"lot, paste up to {LOT_ROWS} of its strengths, and name its condition on Result."
    )
    analysis = analyse(book)
    lot = Lot(book, analysis)
    _open(book, analysis, lot)
    book.settings(
        ("Property", ["name"], ""),
        ("Method", ["method"], "Any but the first is reported in place of the pool"),
        ("Pooling", ["pooling"], "What the conditions share. The modified CV raises one under 8%"),
        ("Leave out of the pool", ["leave_out"], "Optional: conditions, with commas between them"),
        ("Condition of a later lot", ["lot_condition"], "Optional: paste its strengths on Data"),
        ("Share of good lots to reject", ["lot_alpha"], "Alpha: usually 0.05, or 0.01"),
        shared=("confidence",),
    )
    show_ladder(book, analysis)
    chart.plot(book, analysis)
    book.report.add(lambda page: _design_table(page, analysis))
    book.report.add(lot.show_limits)
    show_details(book, analysis, lot)
    book.explain(METHOD)


def _listed(sheet: Workings, name: str, entry: Callable[[int], str]) -> str:
    """Name a list with an entry for each condition. One that is n/a is left out."""
    entries = sheet.column(name, CONDITIONS, entry)
    own = sheet.upcoming(CONDITIONS)

    def so_far(at: int) -> str:
        if not at:
            return entries[at]
        joined = f'IF({own[at - 1]}={NONE},{entries[at]},{own[at - 1]}&", "&{entries[at]})'
        return f"IF({entries[at]}={NONE},{own[at - 1]},{joined})"

    return sheet.let(name, sheet.column("so far", CONDITIONS, so_far).fixed(CONDITIONS - 1))


def _statement(sheet: Workings, analysis: Analysis, letter: str) -> str:
    columns = analysis.conditions.columns

    def entry(at: int) -> str:
        value = columns[f"shown_{letter}"][at]
        words = sentence(
            "{value:down} {strength_unit}{where}{caveat}",
            value=value,
            where=f'IF(has_conditions," at "&{columns["condition"][at]},"")',
            caveat=f'IF({columns[f"{letter}_status"][at]}="value",""," (estimate)")',
        )
        return f"IF(ISNUMBER({value}),{words},{NONE})"

    values = _listed(sheet, f"{letter}_basis_list", entry)
    none = f"{{name}}: these tests give no {letter.upper()}-basis above zero."
    found = sentence(
        f"{{name}}, {letter.upper()}-basis: with {{confidence:%}} confidence, at least "
        f"{RELIABILITIES[letter]:.0%} of the material exceeds {{values}}.",
        values=values,
    )
    return f"IF({values}={NONE},{sentence(none)},{found})"


def _open(book: Book, analysis: Analysis, lot: Lot) -> None:
    sheet, columns = book.workings, analysis.conditions.columns
    sheet.caption("Sentences")

    def those(name: str, condition: Callable[[int], str], words: str) -> tuple[str, str]:
        def entry(at: int) -> str:
            where = f'IF(has_conditions,{columns["condition"][at]},"these specimens")'
            return f"IF({condition(at)},{where},{NONE})"

        _listed(sheet, name, entry)
        return f"AND(answered,{name}<>{NONE})", sentence(words)

    def anova_on_few(at: int) -> str:
        return (
            f'AND({columns["pool_row"][at]}=0,{columns["method"][at]}="anova",'
            f"N({columns['batches'][at]})<{ANOVA_BATCHES})"
        )

    def batches_in_doubt(at: int) -> str:
        """The level is shared out, or most workbooks of sound data would be cautioned."""
        p, anova, reported = (columns[each][at] for each in ("batch_means_p", "basis_anova", "b"))
        return f"AND(conditions*{p}<{DOUBT_LEVEL},1*{anova}<{reported})"

    too_many = f"This workbook holds {CONDITIONS} conditions, and the data has {{conditions}}: "
    book.open_with(
        _statement(sheet, analysis, "b"),
        result="b_basis",
        prompts=[
            (
                "NOT(has_specimens)",
                quoted("Paste condition, batch and strength into the Data sheet."),
            ),
            (
                f"conditions>{CONDITIONS}",
                sentence(f"No result. {too_many}check their spelling, or split the data."),
            ),
        ],
        findings=[
            f"IF(answered,{_statement(sheet, analysis, 'a')},{BLANK})",
            f"IF(answered,{_pool_verdict(analysis)},{BLANK})",
            f"IF(answered,{lot.finding},{BLANK})",
        ],
        cautions=[
            *lot.cautions,
            those(
                "with_no_basis",
                lambda at: f"1*{columns['b'][at]}<=0",
                "There is no B-basis above zero for {with_no_basis}: test more batches.",
            ),
            those(
                "with_outliers",
                lambda at: f"N({columns['outliers'][at]})>0",
                "Outliers in {with_outliers} are flagged and kept: look for a cause.",
            ),
            those(
                "with_forced_method",
                lambda at: f"{columns['method'][at]}<>{columns['advised_method'][at]}",
                "The checks lead to another method than {method_words} for {with_forced_method}.",
            ),
            those(
                "with_batch_doubt",
                batches_in_doubt,
                "The batch means may differ in {with_batch_doubt}: if so the confidence falls "
                "short. See the basis for random batches.",
            ),
            those(
                "with_few_batches",
                anova_on_few,
                f"ANOVA on fewer than {ANOVA_BATCHES} batches comes out very low "
                "({with_few_batches}).",
            ),
            (
                "AND(answered,confidence>=0.5,confidence<0.95)",
                quoted("A- and B-basis values are defined at 95% confidence."),
            ),
        ],
    )


def _pool_verdict(analysis: Analysis) -> str:
    pool, alone = analysis.pooled["b"], "Each condition stands alone"
    unmodified = 'IF(is_modified,", with no modified CV","")'
    return first_of(
        (
            "pool_used",
            sentence(
                "The checks allow the conditions to be pooled, with one {shared}{modified}{rest}.",
                shared="UPPER(LEFT(pooling_code,2))",
                modified='IF(is_modified," and the modified CV","")',
                rest='IF(TRIM(leave_out)="","",", with "&leave_out&" left out and taken alone")',
            ),
        ),
        (pool.refused, sentence(f"{alone}. Pooling gave no result: {{why}}.", why=pool.reason)),
        ('pool_failures="none"', sentence(f"{alone}, by the method asked for.")),
        (
            "pool_tried",
            sentence(
                f"{alone}{{unmodified}}, since the pool fails its checks: {{pool_failures}}. "
                "Settings can leave conditions out of it.",
                unmodified=unmodified,
            ),
        ),
        ("conditions>1", quoted(f"{alone}, as asked.")),
        (
            "is_modified",
            quoted("The modified CV is not applied: name the condition in the Data sheet."),
        ),
    )


def _design_table(page: Page, analysis: Analysis) -> None:
    shown = {
        "condition": ("Condition ({strength_unit})", "label"),
        "source": ("Method", "plain"),
        "shown_b": ("B-basis", "key lower"),
        "b_status": ("Status", "plain"),
        "shown_a": ("A-basis", "key lower"),
        "a_status": ("Status", "plain"),
        "shown_random_batches_b": ("B, random batches", "lower"),
    }
    page.excerpt(analysis.conditions, shown, CONDITIONS)
