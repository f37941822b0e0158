"""Reading the words and flags with which people mark a run-out, in cells and in files alike.

Counting a run-out as a failure, or the reverse, changes every result. So `judge` reads a column
as a whole, under its heading, and doubts whatever could mean either.
"""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from xlfatigue.sheet import vocabulary
from xlfatigue.sheet.cells import Cell
from xlfatigue.sheet.vocabulary import BROKE, FLAGS, LETTERS, NOT, STOPPED

_RUNOUT = re.compile(rf"\b(?:{STOPPED}|{NOT}(?:{BROKE}))\b")
_FAILURE = re.compile(rf"\b(?:{BROKE}|{NOT}(?:{STOPPED}))\b")
_EITHER = re.compile(f"(?P<runout>{_RUNOUT.pattern})|{_FAILURE.pattern}")
_ENDED = re.compile(rf"\b(?:{vocabulary.ENDED})\b")
_OUTCOME_HEADING = re.compile(rf"\b(?:{vocabulary.OUTCOME_HEADING})\b")
_UNSETTLING = re.compile(rf"\b(?:{vocabulary.UNSETTLING})\b")
_LEGEND = re.compile(r"\b(1|0|true|false|yes|no|ja|nein) ?(?:[=:]|if\b|for\b)([^,;/=:)\]01]*)")
_LEGEND_REVERSED = re.compile(r"([^,;/=:(\[01]*)[=:] ?(1|0|true|false|yes|no|ja|nein)\b")

Doubt = Literal["flag", "unknown", "blank"]


@dataclass(frozen=True)
class Judgement:
    """What a column of marks says. It can be trusted only if there are no `doubts`."""

    stopped: list[bool | None]
    """True for a run-out, False for a stated failure, None for a blank or a doubtful cell."""
    doubts: dict[Doubt, list[int]]
    """The positions of flags whose heading does not say what they mean, of cells that are no
    mark, and of blanks in a column that marks the failures."""


def judge(
    cells: Sequence[Cell], heading: str, *, bare_flags: bool = False, letters: bool = True
) -> Judgement:
    """Read a column of marks.

    With `bare_flags`, 1 under no heading is a run-out, as it is in an argument named `runout`.
    Without `letters`, S, C, D and B are no marks, as among remarks.
    """
    said = runout_flag(heading)
    flag = True if bare_flags and not heading else said
    known = {cell: _read_mark(cell, flag) for cell in set(cells)}
    if not heading:  # on a staircase chart, a cross is a failure
        known |= dict.fromkeys(known.keys() & {"x", "X"})
    if letters:
        known |= _read_letters(known)
    doubted: dict[Cell, Doubt] = {
        cell: "unknown" if read_flag(cell) is None else "flag"
        for cell, mark in known.items()
        if mark is None and cell is not None
    }
    outcomes = set(known.values()) - {None}
    has_flags = any(read_flag(cell) is not None for cell in known)
    # A blank is a failure, unless it is the failures that the column marks.
    names_failures = said is False or (said is None and outcomes == {False})
    if flag is False if has_flags else names_failures and True not in outcomes:
        doubted[None] = "blank"
    doubts: dict[Doubt, list[int]] = {}
    if doubted:
        for at, cell in enumerate(cells):
            if cell in doubted:
                doubts.setdefault(doubted[cell], []).append(at)
    return Judgement([known[cell] for cell in cells], doubts)


def _read_mark(cell: Cell, runout: bool | None) -> bool | None:
    if (flag := read_flag(cell)) is not None:
        return None if runout is None else flag == runout
    if not isinstance(cell, str):
        return None
    return False if runout and not cell.strip("-–—") else read_word(cell)


def _read_letters(known: dict[Cell, bool | None]) -> dict[Cell, bool | None]:
    """A letter is a run-out only if nothing else is: beside RO, C may be a crack, and D dead."""
    letters = {
        cell: LETTERS[cell.casefold()]
        for cell in known
        if isinstance(cell, str) and cell.casefold() in LETTERS
    }
    rivals = {cell.casefold() for cell, stopped in letters.items() if stopped}
    alone = len(rivals) == 1 and True not in known.values()
    return {cell: stopped for cell, stopped in letters.items() if alone or not stopped}


def read_flag(cell: Cell) -> bool | None:
    """TRUE, 1, yes or a cross against FALSE, 0 or no: marks whose meaning their heading gives."""
    if isinstance(cell, str):
        return FLAGS.get(re.sub(r"(?<=^[01])[.,]0+$", "", cell.strip().casefold()))
    return bool(cell) if isinstance(cell, bool | float) and cell in (0, 1) else None


def read_word(text: str) -> bool | None:
    """True if the text calls a test a run-out, False if a failure, and None if it is unclear.

    "Failed at the weld" is a failure. "Run-out, retested" could be either, so only the life at
    which the test was stopped may follow a word for a run-out.
    """
    phrase = _phrase(text).strip("()[]")
    if (word := _RUNOUT.match(phrase)) and re.fullmatch(
        r"(?:[ ,(]*(?:at|after|bei|nach|[@>])?[ >]*\d[\d .,e+^x×]*(?:cycles|zyklen)?\)?)?",
        phrase[word.end() :],
    ):
        return True
    if phrase == "f" or (_FAILURE.match(phrase) and _outcomes(phrase) == {False}):
        return False
    return None


def mentions_runout(text: str) -> bool:
    """Whether text speaks of a run-out, or of a test that was ended and so may be one."""
    phrase = _phrase(text)
    return True in _outcomes(phrase) or _ENDED.search(phrase) is not None


def heads_marks(heading: str) -> bool:
    """Whether a heading is that of a column of marks, whichever way round they are."""
    return (
        _OUTCOME_HEADING.search(_phrase(heading)) is not None
        or runout_flag(heading) is not None
        or mentions_runout(heading)
    )


def runout_flag(heading: str) -> bool | None:
    """The flag that marks a run-out under this heading, or None where it does not say.

    "Run-out" gives True; "Failed" and "Status (0 = run-out)" give False. "Status" and "Censoring
    indicator" give None, because programs disagree on them.
    """
    text = _phrase(re.sub(r"(?<=\b[Ii]s)(?=[A-Z])", " ", heading[:200]))
    text = re.sub(r" ?\(([01])\)", r" = \1", text)  # Run-out (1) / failure (0)
    for legend in (_LEGEND.findall(text), [pair[::-1] for pair in _LEGEND_REVERSED.findall(text)]):
        said = {
            read_flag(flag) == outcome for flag, meaning in legend for outcome in _outcomes(meaning)
        }
        if said:
            return said.pop() if len(said) == 1 else None
    if text.rstrip("?") in ("event", "f"):
        return False
    if text.rstrip("?") in ("stopped", "test stopped", "still running", "gestoppt"):
        return True
    if _UNSETTLING.search(text):
        return None
    outcomes = _outcomes(text)
    return outcomes.pop() if len(outcomes) == 1 else None


def _outcomes(phrase: str) -> set[bool]:
    return {word["runout"] is not None for word in _EITHER.finditer(phrase)}


def _phrase(text: str) -> str:
    """Lower-case words with single spaces, cut to a length that no mark exceeds."""
    plain = unicodedata.normalize("NFKC", text[:200]).casefold()
    return re.sub(r"[\s_\-‐-–]+", " ", plain).strip(" .!")
