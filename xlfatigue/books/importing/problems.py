"""Doubts and refusals as data, which a terminal, a dialog, a page and a script can each show."""

import re
import shlex
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Any

from xlfatigue.files import CommandError, printable

MOST_CHOICES = 6


@dataclass(frozen=True)
class Choice:
    """One answer to a question. Its options are added to those already given. A switch has ""."""

    label: str
    options: tuple[tuple[str, str], ...]

    @property
    def flags(self) -> tuple[str, ...]:
        flags: list[str] = []
        for name, value in self.options:
            looks_like_flag = value.startswith("-") and not re.fullmatch(r"-\d*", value)
            flags += (
                [f"--{name}={value}"] if looks_like_flag else filter(None, [f"--{name}", value])
            )
        return tuple(flags)

    def __str__(self) -> str:
        """The flags as one types them."""
        return " ".join(map(_quoted, self.flags))


def choice(label: str, /, **values: str | Sequence[str]) -> Choice:
    """choice("1", runout_value="1") has the flags --runout-value 1."""
    lists = {name: [given] if isinstance(given, str) else given for name, given in values.items()}
    options = ((name.replace("_", "-"), value) for name in lists for value in lists[name])
    return Choice(printable(label), tuple(options))


def _quoted(word: str) -> str:
    """Double quotes work in every shell, that of Windows too."""
    if re.fullmatch(r"[\w=.,+/:-]+", word):
        return word
    return shlex.quote(word) if re.search(r'["$`\\!]', word) else f'"{word}"'


@dataclass(frozen=True)
class Problem:
    """One thing that is wrong or doubtful at a `place`: a file or a sheet.

    Decide on `code`, since the words may change. `advice` is what to change by hand, `choices`
    answer the `question`, and a `hint` names a flag whose value only the user knows. A `detour`
    gets past the problem only to find what else is wrong, and is never offered. `is_guess` says
    that nothing in the file speaks for the choices.
    """

    reason: str
    advice: str = ""
    question: str = ""
    choices: tuple[Choice, ...] = ()
    place: str = ""
    detour: Choice | None = None
    is_guess: bool = False
    code: str = "file"
    hint: str = ""

    @property
    def sentence(self) -> str:
        """The reason and the advice. Only a problem with the code "flag" names a flag in them."""
        return printable(": ".join(filter(None, [self.reason, self.advice])))

    @property
    def text(self) -> str:
        """For a terminal: the reason and every way out, on one line."""
        offers = " or ".join(
            str(each) + ("" if each.label in self.reason else f" ({each.label})")
            for each in self.choices
        )
        ways = ", or ".join(filter(None, [self.advice, offers and f"add {offers}", self.hint]))
        return printable(": ".join(filter(None, [self.reason, ways])))

    def as_json(self) -> dict[str, object]:
        told = {name: getattr(self, name) for name in ("code", "place", "sentence", "question")}
        return told | {
            "choices": [{"label": c.label, "flags": list(c.flags)} for c in self.choices]
        }


def listing(things: Iterable[object], most: int = 4) -> str:
    """Their names as in a sentence, cut short after `most` of them."""
    names = list(map(str, things))
    if len(names) > most:
        names = [*names[: most - 1], f"{len(names) - most + 1:,} more"]
    return " and ".join(filter(None, [", ".join(names[:-1]), *names[-1:]]))


def spans(numbers: Iterable[int]) -> str:
    """Row numbers as the options take them: "2-6,8"."""
    runs = groupby(enumerate(sorted(set(numbers))), lambda at: at[1] - at[0])
    ends = ([number for _, number in run] for _, run in runs)
    return ",".join(f"{run[0]}" + f"-{run[-1]}" * (len(run) > 1) for run in ends)


class ImportRefusal(CommandError):
    """All that is wrong, in the order in which to settle it. The message is still one line.

    `ledger` is the `Ledger` as far as the reading got.
    """

    def __init__(self, *problems: Problem, ledger: Any = None) -> None:
        self.problems, self.ledger = problems, ledger
        parts, place = [], ""
        for number, problem in enumerate(problems, 1):
            where = f"{problem.place}: " if problem.place not in ("", place) else ""
            count = f"({number}) " if len(problems) > 1 else ""
            parts.append(count + where + problem.text)
            place = problem.place
        super().__init__(printable(" ".join(parts)))

    @classmethod
    def of(cls, error: CommandError, code: str = "file") -> "ImportRefusal":
        return error if isinstance(error, cls) else cls(Problem(str(error), code=code))


def plain_refusal(code: str, reason: str, hint: str = "") -> ImportRefusal:
    return ImportRefusal(Problem(reason, code=code, hint=hint))
