"""The workings: each condition alone, the pool, and which of the two is reported."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace

from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import NONE, first_of, quoted
from xlfatigue.books.templates.kit.workings import Column, Spill, Workings
from xlfatigue.core.results import Columns
from xlfatigue.core.tolerance.allowables.points import BasisPoints
from xlfatigue.core.tolerance.allowables.pooled import PooledBasis

CONDITIONS = 8
RELIABILITIES = {"b": 0.9, "a": 0.99}
OTHER_METHODS = ("normal", "lognormal", "weibull", "nonparametric", "anova")
_METHOD_WORDS = {
    "normal": "Normal",
    "lognormal": "Lognormal",
    "weibull": "Weibull",
    "nonparametric": "By ranks",
    "hanson_koopmans": "By ranks",
    "anova": "ANOVA",
}
_ALONE = (
    *("method", "advised_method", "n", "batches", "mean", "cv", "outliers"),
    *("adk", "adk_critical", "batch_means_p", "levene_p"),
    *("osl_normal", "osl_lognormal", "osl_weibull"),
    *(f"basis_{method}" for method in OTHER_METHODS),
)


@dataclass(frozen=True)
class Analysis:
    points: Spill
    alone: dict[str, list[Spill]]
    pooled: dict[str, Spill]
    """This and `alone` are by the letter of the basis."""
    conditions: Spill
    """A row for each condition, of everything that Result and Details show."""


def alone_call(letter: str, condition: str) -> str:
    share = RELIABILITIES[letter]
    specimens = f"kept_strength,kept_batch,{share},confidence"
    return f"XF_BASIS({specimens},method_code,kept_condition,{condition})"


def above_zero(basis: str) -> str:
    """A basis of 0 or less says only that the tests are too few, and is not shown as a strength."""
    return f"IF(N({basis})>0,{basis},{NONE})"


def analyse(book: Book) -> Analysis:
    sheet, given = book.workings, book.has("has_specimens", "batch", "strength")
    sheet.let("has_conditions", f"{book.inputs.count('condition')}>0", "FALSE")
    call = "XF_BASIS_POINTS(kept_strength,kept_batch,kept_condition)"
    points = sheet.table("Specimens", call, given, _headings(BasisPoints), paper.ROWS)
    numbers = points.columns["condition_number"]
    sheet.let("conditions", f"MAX({numbers})", "0")
    sheet.caption("Conditions")
    names = sheet.column(
        "condition",
        CONDITIONS,
        lambda at: f"INDEX({points.columns['condition']},MATCH({at + 1},{numbers},0))",
    )
    alone = {
        letter: [
            sheet.model(
                f"{letter.upper()}-basis of condition {at + 1}",
                alone_call(letter, names.fixed(at)),
                f"conditions>{at}",
            )
            for at in range(CONDITIONS)
        ]
        for letter in RELIABILITIES
    }
    pooled = _pool(sheet)
    columns = _each_alone(sheet, names, alone)
    columns |= _reported(sheet, columns, pooled)
    return Analysis(points, alone, pooled, replace(points, columns=columns))


def _headings(table: type[Columns]) -> list[str]:
    return [item.name for item in fields(table)]


def _pool(sheet: Workings) -> dict[str, Spill]:
    """One named condition is pooled too if that is how it gets its modified CV."""
    sheet.let("is_modified", 'OR(pooling_code="sd+modified",pooling_code="cv+modified")', "FALSE")
    enough = "IF(is_modified,has_conditions,conditions>1)"
    sheet.let("pool_tried", f'AND(conditions>0,pooling_code<>"none",{enough})', "FALSE")
    pooled = {
        letter: sheet.table(
            f"Pooled {letter.upper()}-basis",
            f"XF_BASIS_POOLED(kept_strength,kept_condition,{share},confidence,pooling_code,"
            "kept_batch,leave_out)",
            "pool_tried",
            _headings(PooledBasis),
            CONDITIONS,
        )
        for letter, share in RELIABILITIES.items()
    }
    sheet.let("pool_failures", pooled["b"].columns["failed_checks"].fixed())
    sheet.let("pool_used", 'AND(pool_failures="none",method_code="auto")', "FALSE")
    return pooled


def _each_alone(sheet: Workings, names: Column, alone: dict[str, list[Spill]]) -> dict[str, Column]:
    def row_of(letter: str, label: str) -> Callable[[int], str]:
        return lambda at: alone[letter][at][label]

    sheet.caption("Each condition alone")
    formulas = {label: row_of("b", label) for label in _ALONE}
    for letter in RELIABILITIES:
        formulas[f"alone_{letter}"] = row_of(letter, "basis")
        formulas[f"alone_{letter}_status"] = row_of(letter, "status")
        for method in ("normal", "random_batches"):
            formulas[f"{method}_{letter}"] = row_of(letter, f"basis_{method}")
    formulas["refused"] = lambda at: f"IF({alone['b'][at].refused},1,0)"
    columns = {label: sheet.column(label, CONDITIONS, each) for label, each in formulas.items()}

    def in_words(at: int) -> str:
        code = columns["method"][at]
        cases = ((f"{code}={quoted(key)}", quoted(words)) for key, words in _METHOD_WORDS.items())
        return first_of(*cases, otherwise=NONE)

    words = sheet.column("method in words", CONDITIONS, in_words)
    return {"condition": names, "method_words": words, **columns}


def _reported(
    sheet: Workings, alone: dict[str, Column], pooled: dict[str, Spill]
) -> dict[str, Column]:
    sheet.caption("To report")
    names, in_pool = alone["condition"], pooled["b"].columns["condition"]
    own = sheet.upcoming(CONDITIONS)

    def pool_row(at: int) -> str:
        # The pool keeps the order of the conditions. MATCH would read * and ? in a name.
        row = f"MAX({own.fixed()}:{own[at - 1].partition('!')[2]})+1" if at else "1"
        return f"IF(AND(pool_used,{names[at]}<>{NONE},{names[at]}=INDEX({in_pool},{row})),{row},0)"

    rows = sheet.column("row in the pool", CONDITIONS, pool_row)

    def either(heading: str, from_pool: Callable[[str], str], single: Column) -> Column:
        return sheet.column(
            heading, CONDITIONS, lambda at: f"IF({rows[at]}>0,{from_pool(rows[at])},{single[at]})"
        )

    def pool_cell(letter: str, heading: str) -> Callable[[str], str]:
        return lambda row: f"INDEX({pooled[letter].columns[heading]},{row})"

    columns = {
        "pool_row": rows,
        "source": either("method", lambda row: '"Pooled"', alone["method_words"]),
    }
    for letter in RELIABILITIES:
        for key, heading in ((letter, "basis"), (f"{letter}_status", "status")):
            columns[key] = either(key, pool_cell(letter, heading), alone[f"alone_{key}"])
    for key in (*RELIABILITIES, "random_batches_b"):
        columns[f"shown_{key}"] = _shown(sheet, key, (alone | columns)[key])
    return columns


def _shown(sheet: Workings, heading: str, bases: Column) -> Column:
    return sheet.column(f"{heading} above 0", CONDITIONS, lambda at: above_zero(bases[at]))
