"""What a column's heading says, by the words of `sheet.vocabulary`."""

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from xlfatigue.sheet import marks, vocabulary
from xlfatigue.sheet.vocabulary import CONDITIONS, ROLES, SIZE_UNITS, STRESS_UNITS, Role, words


@dataclass(frozen=True)
class Meaning:
    """Of two columns with one role, the lower `rank` is the better candidate."""

    role: Role = Role.UNKNOWN
    rank: int = 0


_PATTERNS = [(Meaning(role, rank), re.compile(rf"\b(?:{rule})\b")) for role, rank, rule in ROLES]
MEASURED = (Role.STRESS, Role.CYCLES, Role.LENGTH, Role.STRENGTH)


_RAISED = str.maketrans(
    {raised: f"^{power}" for power, raised in enumerate("³⁴⁵⁶⁷", 3)} | {"⁻": ""}
)
_OTHER_LIFE_UNITS = {
    r"\b(?:2N(?:_?f)?|(?i:half[ -]cycles))\b": "reversals",
    r"[(\[]s(?:ec)?[)\]]": "seconds",
    r"[(\[]min[)\]]": "minutes",
}
"""Spellings that mean something else once they are plain words."""
_BRACKETS = re.compile(r"[(\[{][^)\]}]*[)\]}]?")
_ASIDES = re.compile(rf"{_BRACKETS.pattern}|(?<=. )(?:R|Kt) ?= ?[-−\d.,]+")
_POWER = re.compile(
    r"(?:^|[(\[/×*·,]|(?<![a-mo-z])x|\b(?:in|life|cycles|n|zyklen)) ?"
    r"(?:(?:10\^|10\*\*|1?e\+?|(?<=[x×])10|(?<=[x×] )10)-?0?(?P<power>[2-9])"
    r"|1(?P<zeros>(?:[ ,.']?000){1,2}|(?:(?<=[x×*]1)|(?<=[x×*] 1))00?(?:[ ,.']?000|(?<=00)))"
    r"|'?000(?=s|\)))s? ?(?:[)\]]|$|of\b|cyc|zyk|lw|last|rev)"
)


@lru_cache(maxsize=4096)
def meaning(heading: str) -> Meaning:
    """The name decides. What stands in brackets, and then the unit, count only if it does not."""
    whole = words(heading)
    name = words(_ASIDES.sub(" ", heading[:200].lstrip("#% ") or heading))
    if re.match(r"A\d*(?: ?[(\[]|$)", heading):  # a name; the symbol of crack length is a
        name = whole = whole.partition(" ")[2]
    if re.search(r"\b(?:blocks|bloecke)\b", whole):
        return Meaning(Role.BLOCKS)
    if re.search(r"^(?:time|result|\w* ?duration) k?cycles$", whole):
        return Meaning(Role.CYCLES)
    for text in (name, _without_unit(name), whole):
        for found, pattern in _PATTERNS:
            of_lives = found.role is Role.CONDITION and text.startswith(("life", "lives", "cycles"))
            if pattern.search(text) and not of_lives:
                return Meaning(Role.MARK) if _only_marks(text, found) else found
        if marks.heads_marks(text) and (len(text) > 1 or text == whole):  # not so F [kN]
            return Meaning(Role.MARK)
    if unit(heading, STRESS_UNITS) not in ("", "%") and not re.match(r"\D*\d+ ", whole):
        return Meaning(Role.CONDITION) if condition(heading) else Meaning(Role.STRESS, 3)
    return Meaning(Role.LENGTH, 2) if unit(heading, SIZE_UNITS) else Meaning()


def _only_marks(text: str, found: Meaning) -> bool:
    """Whether the rest of a heading only qualifies a word for marks, as in "Specimen status".

    A word for failure does not count: "Failure stress" and "Cycles to run-out" are measurements.
    """
    qualifies = found.role in (Role.CYCLES, Role.STRESS, Role.GROUP, Role.SPECIMEN)
    return qualifies and any(
        marks.heads_marks(word) and marks.read_word(word) is not False
        for word in text.replace("run out", "runout").split()
        if not {"to", "bis", "initiation"} & set(text.split()) and len(word) > 2
    )


def condition(heading: str) -> str:
    """What a column of "stress ratios", "mean stresses" or "minimum stresses" holds, or ""."""
    name = _without_unit(words(_ASIDES.sub(" ", heading[:200])))
    kinds = (kind for kind, rule in CONDITIONS.items() if re.search(rf"\b(?:{rule})\b", name))
    return next(kinds, "minimum stresses" if name in ("min", "minimum") else "")


def _without_unit(name: str) -> str:
    return re.sub(rf" (?:in )?(?:{'|'.join([*STRESS_UNITS, *SIZE_UNITS])})$", "", name)


def is_unit(text: str) -> bool:
    """Whether a cell holds a unit alone, as those in a row under the headings do."""
    plain = words(text)
    bracketed = _BRACKETS.fullmatch(text) and not re.fullmatch(r"[\d e]{2,}", plain)
    if bracketed or not plain or _POWER.match(text.translate(_RAISED)):
        return True
    return plain in {*STRESS_UNITS, *SIZE_UNITS, "hz", "c", "s", "h", "kcycles", "lw"}


def unit(heading: str, known: dict[str, str]) -> str:
    """The unit among `known` that a heading gives, or "".

    One letter is a unit only in brackets or as the last word after a name, since N alone is a life.
    """
    for spelling, name in _OTHER_LIFE_UNITS.items():
        if name in known and re.search(spelling, heading):
            return name
    plain = words(heading)
    for spelling, name in known.items():
        if len(spelling) > 1 and spelling != "in":
            found = re.search(rf"(?<![a-z]){spelling}\b", plain)
        else:
            found = re.search(rf"[(\[] ?{name} ?[)\]]", heading) or re.search(
                rf"\w{{3}} {spelling}$", plain
            )
        if found:
            return name
    return ""


def measure(heading: str) -> str:
    """Whether a stress is a "range", an "amplitude" or a "maximum", or "" if it is not said."""
    plain = words(re.sub(r"\bR ?=|(?i:constant[ _-]amplitude)", " ", heading))
    if re.search(r"\b(?:half|semi) range|delta \w+ 2\b", plain) or re.search(r"±|\+/-", heading):
        return "amplitude"
    for name, rule in vocabulary.MEASURES.items():
        if re.search(rf"\b(?:{rule})\b", plain):
            return name
    return ""


def scale(heading: str) -> float:
    """How many cycles one unit of a column is: 1000 for "kcycles" or "N × 10⁻³"."""
    text = unicodedata.normalize("NFKC", heading[:200].translate(_RAISED)).casefold()
    if marks.mentions_runout(text):  # as in "Cycles (run-out at 10 million)"
        text = _BRACKETS.sub(lambda part: "" if marks.mentions_runout(part[0]) else part[0], text)
    if power := _POWER.search(text):
        return 10.0 ** int(power["power"] or (power["zeros"] or "000").count("0"))
    plain = words(text)
    if multiple := re.search(r"\b(?:(tens?|hundreds?) (?:of )?thousands?|hundreds?)\b", plain):
        return {"t": 1e4, "h": 1e5}[multiple[1][0]] if multiple[1] else 1e2
    if re.search(
        r"\b(?:k ?(?:cyc|zyk|lw|rev)\w*|kc|kilo\w*|thousands?|tausend|tsd)\b|cycles k$", plain
    ):
        return 1e3
    if prefix := re.search(r"[(\[] ?([kM]) ?[)\]]", heading):
        return 1e3 if prefix[1] == "k" else 1e6
    return 1e6 if re.search(r"\b(?:m ?cyc\w*|mega ?cyc\w*|million\w*|mio)\b", plain) else 1.0


def logarithm(heading: str) -> str:
    """Which logarithm a heading names: "log10", "ln", "log" with no base, or "" for none."""
    found = re.search(r"\b(log ?10|lg|ln|log e|log)(?=n?f?\b|s\b| )", words(heading))
    spelling = found[1].replace(" ", "") if found else ""
    return {"lg": "log10", "loge": "ln"}.get(spelling, spelling)
