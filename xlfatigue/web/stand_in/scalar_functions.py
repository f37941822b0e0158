"""The Excel functions that take single values. Each is listed with how it takes them."""

import math
import re
from collections.abc import Callable
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Context, Decimal
from functools import partial

from scipy import special

from xlfatigue.books.xlsx.values import Value
from xlfatigue.web.stand_in.values import NA, VALUE, Failed, number, sound, text, truth, whole

_EVERY_DOUBLE = Context(prec=700)
_MOST_PLACES = 340
"""No double has a figure further from the point."""


def _rounded(mode: str, value: float, places: int) -> Decimal:
    """Excel rounds the 15 figures that it shows, so that 2.675 goes up."""
    unit = Decimal(1).scaleb(-max(-_MOST_PLACES, min(places, _MOST_PLACES)))
    return Decimal(f"{value:.15g}").quantize(unit, mode, _EVERY_DOUBLE)


def _round(mode: str, value: float, places: int) -> float:
    return float(_rounded(mode, value, places))


def _fixed(value: float, places: int = 2, no_commas: bool = False) -> str:
    rounded = _EVERY_DOUBLE.plus(_rounded(ROUND_HALF_UP, value, places))
    return f"{rounded:{'' if no_commas else ','}f}"


def _require(condition: bool, error: Value = VALUE) -> None:
    if not condition:
        raise Failed(error)


def _mid(words: str, start: int, length: int) -> str:
    _require(start >= 1 and length >= 0)
    return words[start - 1 : start - 1 + length]


def _right(words: str, length: int = 1) -> str:
    return _mid(words, max(len(words) - length, 0) + 1, length)


def _char(code: int) -> str:
    _require(1 <= code <= 255)
    return bytes([code]).decode("cp1252", "ignore") or chr(code)


def wildcards(pattern: str) -> re.Pattern[str]:
    """Text in which * and ? stand for any letters, unless ~ comes before them."""
    parts = re.findall(r"~[*?~]|\*+|.", pattern, re.DOTALL)
    spelled = (".*" if p[0] == "*" else "." if p == "?" else re.escape(p[-1]) for p in parts)
    return re.compile("".join(spelled), re.IGNORECASE | re.DOTALL)


def _find(compiled: Callable[[str], re.Pattern[str]], sought: str, words: str, at: int = 1) -> int:
    match = compiled(sought).search(words, at - 1) if 1 <= at <= len(words) + 1 else None
    if match is None:
        raise Failed(VALUE)
    return match.start() + 1


def _substitute(words: str, old: str, new: str, which: int | None = None) -> str:
    _require(which is None or which >= 1)
    parts = words.split(old) if old else [words]
    if which is None:
        return new.join(parts)
    return new.join(old.join(each) for each in (parts[:which], parts[which:]) if each)


def _binomdist(successes: int, trials: int, chance: float, cumulative: bool) -> float:
    if not (0 <= successes <= trials and 0 <= chance <= 1):
        raise ValueError
    if cumulative:
        return float(special.bdtr(successes, trials, chance))
    failures = trials - successes
    ways = -math.log(trials + 1) - special.betaln(successes + 1, failures + 1)
    return math.exp(ways + special.xlogy(successes, chance) + special.xlog1py(failures, -chance))


def _tdist(t: float, freedom: int, tails: int) -> float:
    if t < 0 or freedom < 1 or tails not in (1, 2):
        raise ValueError
    return tails * float(special.stdtr(freedom, -t))


def _gammaln(value: float) -> float:
    return math.lgamma(value) if value > 0 else math.nan


def _as_is(value: Value) -> Value:
    return value


SCALAR: dict[str, tuple[Callable[..., Value], *tuple[Callable[[Value], Value], ...]]] = {
    "ABS": (abs, number),
    "ASINH": (math.asinh, number),
    "BINOMDIST": (_binomdist, whole, whole, number, truth),
    "CHAR": (_char, whole),
    "EXP": (math.exp, number),
    "FALSE": (lambda: False,),  # LibreOffice saves TRUE and FALSE as calls
    "FDIST": (lambda f, *freedom: float(special.fdtrc(*freedom, f)), number, whole, whole),
    "FIND": (partial(_find, lambda sought: re.compile(re.escape(sought))), text, text, whole),
    "FIXED": (_fixed, number, whole, truth),
    "GAMMALN": (_gammaln, number),
    "INT": (math.floor, number),
    "ISBLANK": (lambda value: value is None, _as_is),
    "ISERROR": (lambda value: type(value) is dict, _as_is),
    "ISNUMBER": (lambda value: type(value) is float, _as_is),
    "ISTEXT": (lambda value: type(value) is str, _as_is),
    "LEFT": (lambda words, length=1: _mid(words, 1, length), text, whole),
    "LEN": (len, text),
    "LN": (math.log, number),
    "LOG10": (math.log10, number),
    "LOWER": (str.lower, text),
    "MID": (_mid, text, whole, whole),
    "MOD": (lambda value, divisor: value % divisor, number, number),
    "N": (lambda value: 0.0 if type(value) is str else number(value), sound),
    "NA": (lambda: NA,),
    "NORMSDIST": (lambda z: float(special.ndtr(z)), number),
    "NORMSINV": (lambda share: float(special.ndtri(share)), number),
    "NOT": (lambda value: not value, truth),
    "PI": (lambda: math.pi,),
    "RIGHT": (_right, text, whole),
    "ROUND": (partial(_round, ROUND_HALF_UP), number, whole),
    "ROUNDDOWN": (partial(_round, ROUND_DOWN), number, whole),
    "ROUNDUP": (partial(_round, ROUND_UP), number, whole),
    "SEARCH": (partial(_find, wildcards), text, text, whole),
    "SINH": (math.sinh, number),
    "SQRT": (math.sqrt, number),
    "SUBSTITUTE": (_substitute, text, text, text, whole),
    "TDIST": (_tdist, number, whole, whole),
    "TRIM": (lambda words: " ".join(filter(None, words.split(" "))), text),
    "TRUE": (lambda: True,),
    "UPPER": (str.upper, text),
}
