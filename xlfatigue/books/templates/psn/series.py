"""The series among the tests: each name with each stress ratio is one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.formulas import BLANK, NONE
from xlfatigue.books.templates.kit.workings import Column, Spill, Workings
from xlfatigue.books.templates.psn.selection import ALL_POINTS, Selection, select

MOST = len(paper.SYMBOLS)
_COLUMNS = (
    *("series", "n", "failures", "log10_a", "slope", "log10_sd"),
    *("strength_ratio", "strength_ratio_low", "strength_ratio_high", "life_ratio"),
    *("parallel_p", "scatter_p", "note"),
)


@dataclass(frozen=True)
class OneSeries:
    """`at` counts from 0. The other fields are formulas, or what they gave."""

    at: int
    name: str
    ratio: str
    tests: Selection
    points: Spill
    line: Spill
    life: str
    strength: str

    @property
    def median_strength(self) -> str:
        """At the life quoted, on its own line."""
        return f"(cycles_used/10^{self.line['log10_a']})^(1/{self.line['slope']})"

    @property
    def exists(self) -> str:
        """As one of several."""
        return f"AND(has_series,{self.points.found})"

    @property
    def is_apart(self) -> str:
        """It has design values of its own."""
        return f"AND(apart,{self.points.found})"


@dataclass(frozen=True)
class AllSeries:
    """`table` is that of XF_SN_SERIES."""

    each: Sequence[OneSeries]
    names: Column
    ratios: Column
    table: Spill

    def listed(self, words: Callable[[OneSeries], str], when: Callable[[OneSeries], str]) -> str:
        """The words of each series for which `when` holds, between semicolons."""
        parts = (f'IF(IFERROR({when(one)},FALSE),"; "&{words(one)},"")' for one in self.each)
        return f"MID({'&'.join(parts)},3,2000)"


def find_series(sheet: Workings) -> AllSeries:
    """Name `series_of_test`, `series_count`, `has_series` and `apart`: not to be pooled."""
    sheet.caption("Series of each test")
    data_rows = sheet.constants("row of Data", range(1, paper.ROWS + 2))
    labels = sheet.define("series_of_test", _labels(sheet, data_rows))

    sheet.caption("Series")
    rows = sheet.upcoming(MOST + 1)
    names = replace(rows, left=rows.left + 1)

    def first_row(at: int) -> str:
        new = "*".join(f"({labels}<>{each})" for each in (BLANK, *map(names.fixed, range(at))))
        row = f"ROUND(1/SUMPRODUCT(MAX({new}*({data_rows}>1)/{data_rows})),0)"
        return f"IF(ISNUMBER({rows[at - 1]}),{row},{NONE})" if at else row

    sheet.column("first row", rows.rows, first_row)
    sheet.column("name", rows.rows, lambda at: f"INDEX({labels},1*{rows[at]})")
    ratios = sheet.column("ratio", MOST, lambda at: f"ROUND(INDEX(kept_ratio,1*{rows[at]}),2)")
    sheet.let("series_count", f"COUNT({rows})", "0")
    sheet.let("has_series", "AND(has_tests,series_count>1)", "FALSE")
    sheet.let("has_ratios", "AND(has_series,MAX(kept_ratio)-MIN(kept_ratio)>0.01)", "FALSE")
    sheet.let("apart", 'AND(has_series,pool_code="no")', "FALSE")

    call = f"XF_SN_SERIES({paper.TESTS},series_of_test,kept_runout)"
    table = sheet.table("Series compared", call, "has_series", _COLUMNS, MOST)
    each = [_one(sheet, at, names.fixed(at), ratios.fixed(at)) for at in range(MOST)]
    return AllSeries(each, names, ratios, table)


def _labels(sheet: Workings, data_rows: Column) -> Column:
    """A name for each row of Data that holds a test, under a heading."""
    ratio = '"R = "&IFERROR(ROUND(kept_ratio,2),kept_ratio)'
    words = (
        'IF(TRIM(kept_ratio)="",IF(TRIM(kept_group)="","unnamed",TRIM(kept_group)),'
        f'IF(TRIM(kept_group)="","",TRIM(kept_group)&", ")&{ratio})'
    )
    named = sheet.broadcast("name and ratio", data_rows.rows, words, "has_tests")
    label = f'IF({data_rows}=1,"Series",IF(TRIM(kept_stress&kept_life)="",{BLANK},{named}))'
    return sheet.broadcast("series", data_rows.rows, label, "has_tests")


def _one(sheet: Workings, at: int, name: str, ratio: str) -> OneSeries:
    tests = Selection(f"series_{at + 1}", f"series_{at + 1}")
    sheet.let(f"{tests.prefix}_name", name)
    call = f"{ALL_POINTS},series_of_test,{tests.prefix}_name)"
    points = select(sheet, tests, call, f"AND(has_tests,series_count>{at})")
    is_apart = f"AND(apart,{points.found})"
    fit = tests.call("XF_SN_FIT")
    line = sheet.model(f"Line of series {at + 1}", fit, f"AND(has_series,{points.found})")
    life, strength = (
        sheet.let(f"{tests.prefix}_design_{quantity}", f"IF({is_apart},{bound},{NONE})")
        for quantity, bound in (
            ("life", tests.life("stress_used")),
            ("strength", tests.strength("cycles_used")),
        )
    )
    return OneSeries(at, f"{tests.prefix}_name", ratio, tests, points, line, life, strength)
