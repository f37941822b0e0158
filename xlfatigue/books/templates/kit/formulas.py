"""Pieces of formula that turn results into words."""

import re
from collections.abc import Sequence
from string import Formatter

DASH = '"–"'
"""What a reader sees where there is no result."""
NONE = '"n/a"'
"""What the workings hold where there is no result."""

BLANK = '" "'
"""What a formula gives for nothing to say. LibreOffice takes a stored empty text for no result and
recalculates the cell as it opens the file, which without the add-in would wipe good values."""

_NO_REASON = "xlfatigue gave no result. Check the inputs, and that the add-in is loaded"

FIGURE = re.compile("\x02(number|text) (rounded|down|up) ([^\x02\x03]*)\x03")
"""Stands for a value in four figures, as a number or as text, until `writer` spells it out."""


def quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def sentence(pattern: str, **parts: str) -> str:
    """Text with live values. A field is a defined name, or a keyword that holds a formula.

    `{x:%}` is a percentage. `{x:#}`, `{x:down}` and `{x:up}` round to four figures. TEXT() is
    avoided, since its format codes depend on the reader's language.
    """
    pieces = []
    for words, name, style, _ in Formatter().parse(pattern):
        if words:
            pieces.append(quoted(words))
        if name:
            pieces.append(_spoken(parts.get(name, name), style or ""))
    return "&".join(pieces) or '""'


def _spoken(value: str, style: str) -> str:
    if not style:
        return value
    if style == "%":
        return f'ROUND(100*{value},8)&"%"'
    return f"\x02text {'rounded' if style == '#' else style} {value}\x03"


def rounded(value: str, side: str) -> str:
    """A bound as a table shows it: rounded "down" or "up", as `sentence` does."""
    return f"\x02number {side} {value}\x03"


def joined(texts: Sequence[str], between: str = BLANK) -> str:
    """Those of `texts` that are not blank, with one character between them."""
    parts = "&".join(f'IF({each}={BLANK},"",{between}&{each})' for each in texts) or '""'
    return f"MID({parts},2,32000)&{BLANK}"


def rounding(value: str, side: str) -> str:
    """The formula for four figures: "rounded", "down" or "up". Text passes through."""
    if side == "rounded":
        return f"IF(N({value})=0,{value},ROUND({value},3-INT(LOG10(ABS({value})))))"
    # Excel's "down" is towards zero.
    above, below = {"down": ("ROUNDDOWN", "ROUNDUP"), "up": ("ROUNDUP", "ROUNDDOWN")}[side]
    return first_of(
        (f"N({value})>0", f"{above}({value},3-INT(LOG10({value})))"),
        (f"N({value})<0", f"{below}({value},3-INT(LOG10(-{value})))"),
        otherwise=value,
    )


def with_separators(value: str) -> str:
    size = f"ABS(N({value}))"
    return f"IF(AND({size}>=1000,{size}<1E+15),FIXED({value},0),{value})"


def first_of(*cases: tuple[str, str], otherwise: str = BLANK) -> str:
    """The result of the first case whose condition holds."""
    for condition, result in reversed(cases):
        otherwise = f"IF({condition},{result},{otherwise})"
    return otherwise


def why(refused: str) -> str:
    """The reason for a refusal, or what to check where XF_WHY itself cannot run."""
    return f"IFERROR(XF_WHY({refused}),{quoted(_NO_REASON)})"


def too_many(found: str, tests: str, level: float = 0.05) -> str:
    """Whether so many tests would seldom fall on the wrong side of a bound that held."""
    chance = f"BINOMDIST({tests}-{found},{tests},reliability,TRUE)"
    return f"IF(N({found})>0,{chance}<{level:g},FALSE)"


def two_figures(value: str) -> str:
    """A derived input, rounded as a person would have typed it."""
    return f"ROUND({value},1-INT(LOG10({value})))"
