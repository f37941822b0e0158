"""What the columns that were left unused say about the tests that were read."""

import math
import re
import statistics
from collections.abc import Hashable, Sequence
from itertools import accumulate, compress, pairwise

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.files.grid import listing
from xlfatigue.books.importing.headings import Role, is_unit, words
from xlfatigue.books.importing.tables.column import Column, filled_down, label, rough_numbers
from xlfatigue.core.sample.explained_scatter import Explained, Scatter
from xlfatigue.sheet import marks
from xlfatigue.sheet.cells import Cell

_INVALID = re.compile(r"\b(?:invalid|not valid|void|excluded?|discard(?:ed)?|ungültig)\b", re.I)
_WORKED_OUT = re.compile(r"\b(?:rank|rang|probability|\w*wahrscheinlichkeit)\b")
"""Headings of what is worked out from the results, and so cannot be a cause of them."""
_WALKER = "XF_SN_WALKER fits one line through several stress ratios, from maximum stresses"
_MOST_JUDGED = 5_000
"""No template holds more tests than this."""


def warn_of_pooling(
    picker: ColumnPicker,
    rows: Sequence[int],
    groups: Sequence[Hashable] = (),
    results: Sequence[float] = (),
    runout: Sequence[bool] = (),
    stresses: Sequence[float] = (),
) -> None:
    """Warn of each unused column that splits tests which the template treats as alike.

    It does so if it explains the scatter of their `results`, or if it names kinds of test. `groups`
    are what the template tells apart, and it has `stresses` if it fits a curve.
    """
    if picker.is_declined("group"):
        return
    groups = groups or [0] * len(rows)
    keys = list(zip(groups, stresses or groups, strict=True))
    failed = [not each for each in runout]
    scatter = None
    if 4 < sum(failed) <= _MOST_JUDGED and min(results) > 0:
        lives = list(compress(results, failed))
        scatter = Scatter(lives, list(compress(groups, failed)), list(compress(stresses, failed)))
    said = len(picker.report.warnings)
    for column in picker.free():
        if column.role is Role.STRESS and picker.is_declined("stress"):
            continue
        if scatter and _warn_of_cause(picker, column, list(compress(rows, failed)), scatter):
            continue
        is_set = column.role is Role.CONDITION and 2 * len(set(column.filled)) <= len(column.filled)
        if column.role is Role.GROUP or is_set or is_category(column):
            cells = filled_down(column.cells) if column.role is Role.CONDITION else column.cells
            values = [label(cells[at]) for at in rows]
            splits = len(set(zip(keys, values, strict=True))) > len(set(keys))
            if splits or (len(set(keys)) > len(set(values)) > 1):
                warn_pooled(picker, column)
        elif _mixes_ratios(column, rows, stresses):
            picker.warn(
                f"{column} shows several stress ratios, which were pooled: analyse each apart, "
                f"or accept it with --group none{_way_forward(picker, column)}"
            )
    if scatter and said == len(picker.report.warnings):
        _warn_of_blocks(picker, list(compress(rows, failed)), scatter)


def _mixes_ratios(column: Column, rows: Sequence[int], stresses: Sequence[float]) -> bool:
    """At one ratio, one mean or one minimum, means and minima are a straight line in the stress."""
    if headings.condition(column.heading) not in ("mean stresses", "minimum stresses"):
        return False
    values = rough_numbers(column.at(rows))
    if len(set(stresses)) < 2 or any(map(math.isnan, values)):
        return False
    slope, intercept = statistics.linear_regression(stresses, values)
    misses = (abs(y - slope * x - intercept) for x, y in zip(stresses, values, strict=True))
    return max(misses) > 0.05 * max(*stresses, *map(abs, values))


def _warn_of_blocks(picker: ColumnPicker, rows: Sequence[int], scatter: Scatter) -> None:
    """Series may be parted by nothing but a blank row or a comment."""
    numbers = [row.number for row in picker.table.rows]
    blocks = list(accumulate((b > a + 1 for a, b in pairwise(numbers)), initial=0))
    if explained := scatter.by_series([str(blocks[at]) for at in rows]):
        picker.warn(
            f"{blocks[-1] + 1} blocks of rows were pooled, {_figures(explained)}: choose one, as "
            f"with --rows {numbers[0]}-{numbers[blocks.count(0) - 1]}, "
            "or accept it with --group none"
        )


def _figures(sd: Explained) -> str:
    return f"whose own SD of the logarithms is {sd.own:.3f} against {sd.pooled:.3f} together"


def _warn_of_cause(
    picker: ColumnPicker, column: Column, rows: Sequence[int], scatter: Scatter
) -> bool:
    """Try the column as names of series, as names written once above each, and as a trend."""
    is_effect = column.role in (Role.CYCLES, Role.STOPPING_LIFE)
    if is_effect or _WORKED_OUT.search(words(column.heading)) or column.counts_rows:
        return False
    down = filled_down(column.cells)
    for cells in [column.cells] if down == list(column.cells) else [down, column.cells]:
        if explained := scatter.by_series([label(cells[at]) for at in rows]):
            warn_pooled(picker, column, explained, " --fill-down" * (cells is down))
            return True
    if column.is_numeric:
        explained = scatter.by_trend(rough_numbers([down[at] for at in rows]))
    else:  # specimens A1, A2, ..., B1, B2, ...
        explained = scatter.by_series([re.sub(r"\W*\d+$", "", label(down[at])) for at in rows])
    if explained:
        picker.warn(
            f"{column} was not used, but it explains much of the scatter: the SD of the "
            f"logarithms is {explained.pooled:.3f}, and {explained.own:.3f} once it is allowed "
            "for. Analyse unlike tests apart, or accept them as one series with --group none"
            + _way_forward(picker, column)
        )
    return explained is not None


def warn_pooled(
    picker: ColumnPicker, column: Column, explained: Explained | None = None, filling: str = ""
) -> None:
    values = column.levels
    figures = ""
    if explained:
        count = len(values) + (not filling and column.has_blanks)
        kinds = headings.condition(column.heading) or "series"
        figures = f"it holds {count} {kinds}, {_figures(explained)}, so "
    picker.warn(
        f"tests that differ in {column} ({listing(values)}) were pooled: {figures}choose one, as "
        f"with {picker.keeping(column, values[0])}{filling}, "
        f"or accept it with --group none{_way_forward(picker, column)}"
    )


def _way_forward(picker: ColumnPicker, column: Column) -> str:
    """Walker's line takes lives at several stresses, with ratios under 1."""
    kind = headings.condition(column.heading)
    is_compressive = kind == "stress ratios" and max(column.numbers) >= 1
    has_curve = {"stress", "life"} <= set(picker.taken.values())
    return f". {_WALKER}" if kind and has_curve and not is_compressive else ""


def is_category(column: Column) -> bool:
    """Whether a column of no known purpose sorts every row into a few named kinds."""
    if column.role is not Role.UNKNOWN or column.is_numeric:
        return False
    return len(column.filled) == len(column.cells) >= 2 * len(column.levels)


def report_unused(picker: ColumnPicker) -> None:
    """Once a table has been read, report each column and row that was not."""
    table, report = picker.table, picker.report
    unused = [each for each in table.columns if each.filled and each.index not in picker.taken]
    if unused:
        report.note(f"not used: {listing(unused, 12)}")
    for column in unused:
        if doubted := [at for at, cell in enumerate(column.cells) if _says_invalid(column, cell)]:
            remedy = "".join(f": add {each} to {each.label}" for each in picker.skipping(doubted))
            report.warn(
                f"{column} calls {listing([picker.row_name(at) for at in doubted])} invalid, "
                f"and it was read all the same{remedy}"
            )
        _refuse_mixed_units(picker, column)
    if (counts := [each for each in unused if each.counts_specimens]) and not picker.is_declined(
        "count"
    ):
        report.warn(f"each row counts once, whatever {listing(counts)} says")
    unread = [row for at, row in enumerate(table.rows) if at not in picker.read_rows]
    if unread:
        say = report.note if picker.options.columns else report.warn
        quoted = [table.grid.quote(row) for row in unread]
        say(f"left out, with nothing in the columns used: {listing(quoted)}")


def _refuse_mixed_units(picker: ColumnPicker, column: Column) -> None:
    """A column of units says how to read the numbers beside it, row by row."""
    if re.search(r"\b(?:units?|einheit)$", words(column.heading)):
        units = [each for each in column.levels if words(each) and is_unit(each)]
        if len(units) > 1:
            raise picker.ask(
                f"{column} mixes {listing(units)}",
                "Read the rows in which unit?",
                [picker.keeping(column, each) for each in units],
                "convert the values to one unit",
            )


def _says_invalid(column: Column, cell: Cell) -> bool:
    if column.heading.casefold().rstrip("?") in ("valid", "gültig"):
        return marks.read_flag(cell) is False
    return isinstance(cell, str) and _INVALID.search(cell) is not None
