"""The `runout` argument: a range of marks, or the life at which tests were stopped."""

import math
import re

import numpy as np

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.errors import Refusal, Unreadable
from xlfatigue.sheet import marks, numerals, vocabulary
from xlfatigue.sheet.areas import Area
from xlfatigue.sheet.cells import Cell, Positions, describe

_ADVICE = {
    "flag": "a cross can mean either, so mark a run-out with RO and a failure with F",
    "unknown": "mark a run-out with 1, TRUE or RO, and a failure with 0, FALSE, F or a blank",
    "blank": "only failures are marked, so is this a run-out? Mark it with RO or F",
}
_STATUS = re.compile(vocabulary.STATUS_HEADING)
_OTHER_MEANING = re.compile(r"left|interval|\b[01]\b")
"""Headings of other kinds of censoring, and those with a legend that was not understood."""
_NEUTRAL = re.compile(
    r"(?:flag(?:ged)?|mark(?:s|ed|er|ierung)?|col(?:umn)?|spalte|y/n|yes/no|[\W\d_])++"
)
_SAME_STOP = 0.999
"""Counters overshoot a little, so lives above this share of the longest are tied with it."""
_OVERSHOOT = 1.05
"""A rig that is stopped by hand runs on past the stopping life, by up to this factor."""
_OTHER_UNIT = 100
"""A stopping life this many times the lives, or this small a part of them, is in another unit."""


def stopping_life(cell: Cell) -> float | None:
    number = numerals.read_number(numerals.split_runout(cell)[0]) if isinstance(cell, str) else cell
    if isinstance(number, float) and number > 1:
        return number
    if cell is None or marks.read_flag(cell) is False:
        return None
    raise Unreadable(
        f"runout is {describe(cell)}: give a mark for each test, "
        "or the life (above 1) at which tests were stopped"
    )


def check_stopping_life(limit: float, lives: Floats, stopped: Flags, *, shows_ties: bool) -> None:
    """Refuse a stopping life in cycles beside lives in kilocycles, and the reverse."""
    if not lives.size:
        return
    shortest, longest = float(lives.min()), float(lives.max())
    if shows_ties and np.count_nonzero((lives == longest) & ~stopped) > 1:
        return
    if shortest / _OTHER_UNIT >= limit:
        raise Refusal(
            f"runout is {limit:g}, but even the shortest life is {shortest:g}: give the life at "
            "which tests were stopped in the unit of the lives"
        )
    ties = lives[(lives >= _SAME_STOP * longest) & ~stopped]
    tied = ties.size
    # Two rounded lives may tie by chance, so they need a wider gap.
    is_far = tied > 1 and limit / _OTHER_UNIT >= longest * (5 if tied == 2 else 1)
    if is_far and _is_in_other_unit(longest, limit):
        raise Refusal(
            f"runout is {limit:g}, far above the {tied} longest lives, which all stand at "
            f"{longest:g}. If those are run-outs, give {ties.min():.12g}, in the unit of the "
            "lives; if they failed, leave runout out"
        )


def _is_in_other_unit(life: float, limit: float) -> bool:
    """Whether a life is the stopping life itself, counted in thousands or another power of ten."""
    if life <= 0:
        return False
    decades = math.log10(limit) - math.log10(life)
    return _SAME_STOP <= 10 ** (round(decades) - decades) <= _OVERSHOOT


def read_marks(
    status: Area, headings: Positions, rows: Positions, typed: Flags, lives: Floats | None
) -> Flags:
    """Flags from the marks in these rows, which must not contradict the lives typed as run-outs."""
    for at in headings.tolist():
        if marks.read_flag(status.cells[at]) is not None:
            raise status.refuse(at, "it is beside a heading; start the ranges in the same row")
    stopped, width = typed.copy(), status.block_width
    judged = status.filled[rows] | ~typed
    # Columns are judged apart only if each has a heading of its own.
    for column in range(width) if headings.size else [None]:
        own = judged if column is None else judged & (rows % width == column)
        above = [at for at in headings.tolist() if at % width == column]
        beside = None if lives is None else lives[own]
        stopped[own] = _judge(status, above, rows[own], beside)
    if (clash := typed & ~stopped).any():
        advice = "the life is typed as a run-out, but marked as a failure too; correct one"
        raise status.refuse(int(rows[clash.argmax()]), advice)
    return stopped


def _judge(status: Area, headings: list[int], rows: Positions, lives: Floats | None) -> Flags:
    titled = [at for at in headings if isinstance(status.cells[at], str)]
    heading = " ".join(str(status.cells[at]) for at in titled)
    numbers = status.numbers[rows]
    if not heading and (numbers == (ones := numbers == 1)).all():
        return np.asarray(ones)
    cells = status.at(rows)
    # Read the other way round, a formula's result would depend on whether it selects the heading.
    if marks.runout_flag(heading) is False and set(map(marks.read_flag, set(cells))) - {None}:
        raise status.refuse(titled[0], "here 1, TRUE and yes mean a run-out, so reverse the marks")
    judged = marks.judge(cells, heading, bare_flags=True)
    if "flag" in judged.doubts and titled:
        judged = marks.judge(cells, "", bare_flags=True)
        if "flag" not in judged.doubts and _leaves_no_doubt(heading, cells, judged, lives):
            return _judge(status, [], rows, lives)
        raise status.refuse(
            titled[0],
            "programs disagree on whether 1 is then a run-out or a failure. Mark run-outs with 1 "
            'and head the column "run-out", or write RO and F',
        )
    for doubt, places in judged.doubts.items():
        raise status.refuse(int(rows[places[0]]), _ADVICE[doubt])
    return np.array(judged.stopped, dtype=np.bool_)


def _leaves_no_doubt(
    heading: str, cells: list[Cell], judged: marks.Judgement, lives: Floats | None
) -> bool:
    """Whether 1 is a run-out and 0 a failure, as the argument's name says and its heading does not.

    They are wherever the marks make no sense the other way round.
    """
    heading = heading[:200].casefold()
    ones = np.array(judged.stopped, dtype=np.bool_)
    if _NEUTRAL.fullmatch(heading) and (lives is None or 2 * ones.sum() <= ones.size):
        return True
    if _OTHER_MEANING.search(heading):
        return False
    read = set(zip(map(marks.read_flag, cells), judged.stopped, strict=True))
    flags = {flag for flag, _ in read} - {None}
    words = {stopped for flag, stopped in read if flag is None} - {None}
    if flags == {False} and words != {False}:
        return True  # run-outs have a word of their own, or else no test at all would have failed
    if flags == {True} and words == {False}:
        return True
    if lives is None or ones.all() or not ones.any() or lives[ones].min() <= lives[~ones].max():
        return False
    # Reversed, tests were stopped at odd times, and every failure came later and at one life.
    at_one_life = lives[ones].min() >= _SAME_STOP * lives.max() and np.ptp(lives[~ones]) > 0
    return bool(at_one_life or not _STATUS.search(heading))
