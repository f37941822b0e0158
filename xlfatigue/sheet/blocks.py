"""Whether the columns of a block are one sample, such as two batches, or unlike quantities.

Pooled, a column of stresses or counts becomes very short lives, and the bound is nonsense.
"""

import itertools
import math
import re
from collections.abc import Sequence

import numpy as np

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Unreadable
from xlfatigue.sheet.areas import Area
from xlfatigue.sheet.cells import Positions
from xlfatigue.sheet.vocabulary import WHOLE_HEADINGS

_NO_VALUES = {"count", "name", "start", "end", "condition"}
_QUALIFIERS = re.compile(
    r"[(\[][^)\]]*[)\]]?|\b(?:to failure|of \w+|in \w+|at$|max|applied|test|fatigue|mpa|ksi|kn"
    r"|(?<=stress )(?:amplitude|range|level)|(?<=specimen )(?:no|id|number))\b"
)
_PLACES = {"left", "right", "upper", "lower"}
"""These head the ends of intervals, but also the wheels or flanges that specimens came from."""
_DEFAULT_HEADINGS = {"", "column", "col", "spalte", "var", "field", "unnamed", "value", "x"}
_MOST_COMPARED = 64
"""Past this many columns, a block is not a table of quantities."""


def check_pooling(
    area: Area, headings: Positions, rows: Positions, values: Floats, stopped: Flags
) -> None:
    """Refuse a block whose `values`, read from these `rows`, are not all of one kind."""
    width = area.width
    if area.block_width == 1 or not rows.size:
        return
    row, column = np.divmod(rows, width)
    titles = [""] * width
    for at in headings.tolist():
        if isinstance(cell := area.cells[at], str):
            titles[at % width] = cell if _plain(cell) else titles[at % width] or cell
    used = np.unique(column).tolist()
    titles = [titles[at] for at in used]
    if _are_numbered(titles):
        return
    # A run-out stands at the stopping life, and so says nothing of what its column holds.
    failed = ~stopped
    if not _may_be_intervals(area, dict(zip(used, titles, strict=True))):
        is_pair = {_kind(title) for title in titles} == {"start", "end"}
        titles = [title for title in titles if not is_pair and _plain(title) not in _PLACES]
    lines, reason = "columns", _by_headings(titles) or _by_numbers(column[failed], values[failed])
    if not reason and not headings.size and width > area.size // width:
        lines, reason = "rows", _by_numbers(row[failed], values[failed])
    if not reason and not headings.size and _are_names(values[row == row[0]], values[row > row[0]]):
        lines, reason = "rows", "the first looks like numbers that head the columns"
    if reason:
        raise Unreadable(
            f"the {lines} of {area.name} would be pooled, but {reason}: select the values alone. "
            f"If all are one sample, put them in one {lines[:-1]}"
        )


def _plain(title: str) -> str:
    words = " ".join(re.sub(r"[_./,:#]", " ", title[:200].casefold()).split())
    return " ".join(_QUALIFIERS.sub(" ", words).split())


def _are_numbered(titles: Sequence[str]) -> bool:
    """Whether headings differ by a number or a letter alone, as Batch A and Batch B do."""
    stems = {" ".join(re.sub(r"\d+|\b\w\b", " ", _plain(title)).split()) for title in titles}
    return len(stems) == 1 and not stems & _DEFAULT_HEADINGS


def _kind(title: str) -> str | None:
    plain = _plain(title)
    if plain in _DEFAULT_HEADINGS:  # then its unit is all that it says
        plain = " ".join(re.findall(r"\w+", title[:200].casefold().removeprefix(plain)))
    for kind, words in WHOLE_HEADINGS.items():
        if re.fullmatch(words, plain):
            return kind
    return None


def _may_be_intervals(area: Area, titles: dict[int, str]) -> bool:
    """Whether one column could hold the starts of intervals and another their ends."""
    columns = {_kind(title): at for at, title in titles.items()}
    if not {"start", "end"} <= columns.keys():
        return False
    start, end = area.numbers.reshape(-1, area.width).T[[columns["start"], columns["end"]]]
    if (start > end).any():
        return False
    if _plain(titles[columns["start"]]) != "left":
        return True
    # One side of a part may well be the weaker. Inspections come at shared times or set spacings.
    both = np.isfinite(start + end)
    times, widths = np.concatenate([start[both], end[both]]), (end - start)[both]
    return bool(np.unique(times).size < times.size or np.unique(widths).size < widths.size)


def _by_headings(titles: Sequence[str]) -> str | None:
    kinds = {_kind(title): title for title in reversed(titles)}
    if len(kinds) > 1 and (len(kinds.keys() - {None}) > 1 or kinds.keys() & _NO_VALUES):
        first, second = sorted(kinds.values(), key=titles.index)[:2]
        return f'"{first[:30]}" and "{second[:30]}" head different things'
    return None


def _by_numbers(line: Positions, values: Floats) -> str | None:
    numbers = np.unique(line)
    if not 1 < numbers.size <= _MOST_COMPARED:
        return None
    lines = [values[line == number] for number in numbers]
    for first, second in itertools.pairwise(lines):
        if _are_intervals(first, second):
            return "they look like the starts and ends of intervals, which XF_INSPECTION_FIT takes"
    lines.sort(key=np.median)
    for low, high in itertools.pairwise(lines):
        if _counts(low, high) or _is_scale(low, high) or _is_scale(high, low):
            return "one looks like counts, marks, specimen numbers or set times"
        if values.min() >= 0 and _differ_in_size(low, high):
            return f"one is near {np.median(low):.3g} and another near {np.median(high):.3g}"
        if values.min() > 0 and (_is_stress(low, high) or _is_stress(high, low)):
            return "one looks like the stresses of the other's lives"
    return None


def _counts(low: Floats, high: Floats) -> bool:
    """Flags, 1, 2, 3 and so on, or whole numbers from 1 that are all under the other values."""
    if low.size < 3 or (low != np.round(low)).any() or low.min() not in (0, 1):
        return False
    runs_on = high[0] == low[-1] + 1 and (high == np.round(high)).all()
    is_serial = low.size > 3 and (np.diff(low) == 1).all() and not runs_on
    return bool(is_serial or (high.min() > 1 and low.max() <= max(1, high.min() / 2)))


def _is_scale(line: Floats, other: Floats) -> bool:
    """Serial numbers beside scattered values, or evenly spaced times above unsorted counts."""
    steps, changes = np.diff(line), np.diff(other)
    if line.size < 4 or steps[0] <= 0 or np.ptp(steps):
        return False
    if steps[0] == 1:
        return bool(np.ptp(other) > 10 * np.ptp(line))
    are_counts = (other == np.round(other)).all() and other.max() < line[0]
    return bool(are_counts and (changes < 0).any() and (changes > 0).any())


def _are_names(first: Floats, rest: Floats) -> bool:
    """Whether a row holds batch numbers, years or stresses, far under the lives below it."""
    if first.size < 2 or rest.size < 2 * first.size or min(first.min(), rest.min()) <= 0:
        return False
    gap = math.log10(rest.min() / first.max())
    return bool((first == np.round(first)).all() and gap >= max(1, 3 * np.log10(rest).std()))


def _differ_in_size(low: Floats, high: Floats) -> bool:
    """Whether two lines lie further apart than chance puts two parts of one scattered sample."""
    low, high = np.log10(low[low > 0]), np.log10(high[high > 0])
    if not (low.size and high.size):
        return False
    least = max(1.0, 4 / min(low.size, high.size))
    gap, distance = high.min() - low.max(), np.median(high) - np.median(low)
    if gap >= 0 and (np.diff(np.concatenate([low, high])) >= 0).all():
        return bool(gap >= least)  # one sorted list, run on from line to line
    scatter = math.sqrt((low.var() + high.var()) / 2)
    far = 2 * least if gap > 0 else math.inf
    return bool(gap >= least or distance >= min(far, max(least, 4 * scatter)))


def _is_stress(stress: Floats, life: Floats) -> bool:
    """One level beside scattered lives, or a narrow range that falls as wide ones rise."""
    if stress.size != life.size or stress.size < 4:
        return False
    x, y = np.log(stress), np.log(life)
    if np.ptp(x) == 0:
        return bool(np.ptp(y) > math.log(1.5))
    return bool(stress.size > 4 and y.std() > 3 * x.std() and np.corrcoef(x, y)[0, 1] < -0.9)


def _are_intervals(start: Floats, end: Floats) -> bool:
    """Whether each row runs from one inspection to the next."""
    if start.size != end.size or start.size < 3 or not (start < end).all():
        return False
    times = np.unique(np.concatenate([start, end]))
    adjacent = (np.searchsorted(times, end) - np.searchsorted(times, start) == 1).all()
    shared = np.intersect1d(start, end).size
    return bool(adjacent and 2 * shared >= times.size - 1 and times[0] < times[-1] / 1.5)
