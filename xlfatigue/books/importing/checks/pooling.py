"""Whether the tests that a template treats as alike differ in a column that was not used."""

import math
import re
from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import accumulate, compress, pairwise

from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.options import NONE
from xlfatigue.books.importing.problems import Choice, choice, listing, spans
from xlfatigue.books.importing.tables.column import Column, filled_down, label, rough_numbers
from xlfatigue.core.sample.explained_scatter import Explained, ResultScatter, largest_residual
from xlfatigue.sheet.cells import Cell
from xlfatigue.sheet.vocabulary import Role, says

_WALKER = "XF_SN_WALKER fits one line through several stress ratios, from maximum stresses"
_MOST_JUDGED = 5_000
"""No template holds more tests than this."""
_FEW_TESTS = 12
"""Among no more than these, the scatter can hide a large difference between series."""


def warn_of_pooling(
    picker: ColumnPicker,
    rows: Sequence[int],
    groups: Sequence[Hashable] = (),
    results: Sequence[float] = (),
    runout: Sequence[bool] = (),
    stresses: Sequence[float] = (),
) -> None:
    """Warn once of each way in which the unused columns split the tests.

    A column does so if it explains the scatter of their `results`, or if it names kinds of test.
    `groups` are what the template tells apart, and it has `stresses` if it fits a curve.
    """
    if picker.is_declined("group"):
        return
    groups = groups or [0] * len(rows)
    keys = list(zip(groups, stresses or groups, strict=True))
    failed = [not each for each in runout]
    broken, scatter = list(compress(rows, failed)), None
    if 4 < len(broken) <= _MOST_JUDGED and min(results) > 0:
        scatter = ResultScatter(
            [*compress(results, failed)], [*compress(groups, failed)], [*compress(stresses, failed)]
        )
    free = [
        c for c in picker.free() if not (c.role is Role.STRESS and picker.is_declined("stress"))
    ]
    series, trends = _causes(free, broken, scatter) if scatter else ({}, {})
    splitting = sorted(series, key=lambda c: (round(series[c][0].own, 6), c.role is Role.UNKNOWN))
    splitting += [c for c in free if c not in series and _names_kinds(c, rows, keys, stresses)]
    said = len(picker.ledger.doubts)
    while splitting:
        same = [each for each in free if _follows(each, splitting[0], rows) or each is splitting[0]]
        also = [each for each in same if each in splitting[1:]]
        warn_pooled(picker, splitting[0], also, *series.get(splitting[0], (None, False)))
        splitting, free = ([c for c in left if c not in same] for left in (splitting, free))
    if trends := {column: trends[column] for column in free if column in trends}:
        column, sd = min(trends.items(), key=lambda each: each[1].own)
        reason = (
            f"{column} is not allowed for, but explains much of the scatter: the SD of the "
            f"logarithms is {sd.pooled:.3f}, and {sd.own:.3f} once it is"
        )
        _warn(picker, "unused_cause", reason, column)
    elif ratios := [each for each in free if _mixes_ratios(each, rows, stresses)]:
        reason = f"{ratios[0]} shows several stress ratios, which were pooled"
        _warn(picker, "pooled", reason, ratios[0])
    if scatter and said == len(picker.ledger.doubts):
        _warn_of_blocks(picker, broken, scatter)


def _causes(
    columns: Sequence[Column], rows: Sequence[int], scatter: ResultScatter
) -> tuple[dict[Column, tuple[Explained, bool]], dict[Column, Explained]]:
    """The columns that explain the scatter as names of series, with whether those are written
    once above each; and those that do so as a trend, or by the letters of specimens A1, B1, ..."""
    series: dict[Column, tuple[Explained, bool]] = {}
    trends = {}
    for column in columns:
        is_effect = column.role in (Role.CYCLES, Role.STOPPING_LIFE)
        if is_effect or says("worked out", column.heading) or column.counts_rows:
            continue
        down = filled_down(column.cells)
        for cells in [column.cells] if down == list(column.cells) else [down, column.cells]:
            if explained := scatter.by_series([label(cells[at]) for at in rows]):
                series.setdefault(column, (explained, cells is down))
        if column.is_numeric:
            explained = scatter.by_trend(rough_numbers([down[at] for at in rows]))
        else:
            explained = scatter.by_series([re.sub(r"\W*\d+$", "", label(down[at])) for at in rows])
        if explained:
            trends[column] = explained
    return series, trends


def _follows(column: Column, other: Column, rows: Sequence[int]) -> bool:
    """Whether a column has one value for each of another's, and so says nothing more."""
    keys, own = ([label(cells[at]) for at in rows] for cells in map(_cells, (other, column)))
    return len(set(zip(keys, own, strict=True))) == len(set(keys))


def _cells(column: Column) -> Sequence[Cell]:
    return filled_down(column.cells) if column.role is Role.CONDITION else column.cells


def _names_kinds(
    column: Column, rows: Sequence[int], keys: Sequence[Hashable], stresses: Sequence[float]
) -> bool:
    """Whether a column sorts the tests into kinds, whatever their scatter."""
    if column.role is Role.UNKNOWN and column.is_numeric:
        return len(rows) <= _FEW_TESTS and _holds_set_values(column, rows, stresses)
    is_set = column.role is Role.CONDITION and 2 * len(set(column.filled)) <= len(column.filled)
    if not (column.role is Role.GROUP or is_set or is_category(column)):
        return False
    cells = _cells(column)
    values = [label(cells[at]) for at in rows]
    splits = len(set(zip(keys, values, strict=True))) > len(set(keys))
    return splits or len(set(keys)) > len(set(values)) > 1


def _holds_set_values(column: Column, rows: Sequence[int], stresses: Sequence[float]) -> bool:
    """Whether it holds a few values that are far apart, as temperatures are, and the stresses
    under each span those under another. Small whole numbers are codes, or number the tests."""
    found = defaultdict(list)
    for value, stress in zip(rough_numbers(column.at(rows)), stresses, strict=False):
        found[f"{value:.2g}"].append(stress)
    values = sorted(map(float, found))
    if len(found) < 2 or "nan" in found or min(map(len, found.values())) < 3:
        return False
    are_apart = all(b - a > 0.1 * max(abs(a), abs(b)) for a, b in pairwise(values))
    overlap = max(map(min, found.values())) < min(map(max, found.values()))
    return are_apart and overlap and not all(value in range(-1, 10) for value in values)


def is_category(column: Column) -> bool:
    """Whether a column of no known purpose sorts every row into a few named kinds."""
    if column.role is not Role.UNKNOWN or column.is_numeric:
        return False
    return len(column.filled) == len(column.cells) >= 2 * len(column.levels)


def _mixes_ratios(column: Column, rows: Sequence[int], stresses: Sequence[float]) -> bool:
    """At one ratio, one mean or one minimum, means and minima are a straight line in the stress."""
    if column.condition not in ("mean stresses", "minimum stresses") or len(set(stresses)) < 2:
        return False
    if any(map(math.isnan, values := rough_numbers(column.at(rows)))):
        return False
    return largest_residual(stresses, values) > 0.05 * max(*stresses, *map(abs, values))


def _warn_of_blocks(picker: ColumnPicker, rows: Sequence[int], scatter: ResultScatter) -> None:
    """Series may be parted by nothing but a blank row or a comment."""
    numbers = [row.number for row in picker.table.rows]
    blocks = list(accumulate((b > a + 1 for a, b in pairwise(numbers)), initial=0))
    if explained := scatter.by_series([str(blocks[at]) for at in rows]):
        first = choice("the first block alone", rows=spans(numbers[: blocks.count(0)]))
        reason = f"{blocks[-1] + 1} blocks of rows were pooled, {_figures(explained)}"
        _warn(picker, "pooled", reason, None, *[first] * (not picker.options.rows))


def _figures(sd: Explained) -> str:
    return f"whose own SD of the logarithms is {sd.own:.3f} against {sd.pooled:.3f} together"


def warn_pooled(
    picker: ColumnPicker,
    column: Column,
    also: Sequence[Column] = (),
    explained: Explained | None = None,
    is_filled_down: bool = False,
) -> None:
    reason = f"tests that differ in {column} ({listing(column.levels)})"
    reason += f", and so in {listing(also, 3)}," * bool(also) + " were pooled"
    if explained:
        count = len(column.levels) + (not is_filled_down and column.has_blanks)
        reason += f": it holds {count} {column.condition or 'series'}, {_figures(explained)}"
    kinds = defaultdict(list)
    is_rounded = not explained and column.role is Role.UNKNOWN and column.is_numeric
    for level, number in zip(column.levels, rough_numbers(column.levels), strict=True):
        kinds[f"{number:.2g}" if is_rounded else level].append(level)
    choices = [picker.keeping(column, *levels) for levels in [*kinds.values()][:3]]
    if len(kinds) == len(column.levels) <= picker.most_series and not column.has_blanks:
        choices.insert(0, picker.naming("group", column, label="compare them"))
    filling = (("fill-down", ""),) * is_filled_down
    _warn(
        picker, "pooled", reason, column, *(Choice(c.label, c.options + filling) for c in choices)
    )


def _warn(
    picker: ColumnPicker, code: str, reason: str, column: Column | None, *ways: Choice
) -> None:
    """Walker's line takes lives at several stresses, with ratios under 1."""
    kind = column.condition if column else ""
    is_compressive = column and kind == "stress ratios" and max(column.numbers) >= 1
    has_curve = {"stress", "life"} <= set(picker.taken.values())
    advice = "analyse unlike tests apart"
    advice += f" ({_WALKER})" if kind and has_curve and not is_compressive else ""
    picker.warn(code, reason, *ways, choice("they are one series", group=NONE), advice=advice)
