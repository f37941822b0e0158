"""What a setting's cell may hold: Excel's check as it is typed, and the workbook's own.

Excel checks neither a paste nor a cleared cell. A function reads a blank as its default and "10"
as 10, where the formulas that word its result would not.
"""

import re
from typing import Any

from xlfatigue.books.templates.kit.formulas import BLANK, quoted
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.books.templates.spec import Entry, Setting

_VALIDATIONS: dict[str, dict[str, Any]] = {
    "probability": {
        "validate": "decimal",
        "criteria": "between",
        "minimum": 0.5,
        "maximum": 0.999999999,
        "error_message": "Enter 50% or more and under 100%, such as 95%.",
    },
    "positive": {
        "validate": "decimal",
        "criteria": ">",
        "value": 0,
        "error_message": "Enter a number above zero, or clear the cell.",
    },
    "slope": {
        "validate": "decimal",
        "criteria": "!=",
        "value": 0,
        "error_message": "Enter a slope such as 3 or -3: its sign does not matter.",
    },
    "count": {
        "validate": "integer",
        "criteria": ">=",
        "value": 1,
        "error_message": "Enter a whole number, 1 or more.",
    },
}


def validation(setting: Setting) -> dict[str, Any] | None:
    if setting.choices:
        return {"validate": "list", "source": f"={setting.name}_choices"}
    return _VALIDATIONS.get(setting.kind)


def shown(setting: Setting, entry: Entry) -> Entry:
    """A choice in its plain words."""
    words: dict[Entry, Entry] = dict(zip(setting.choices, setting.words, strict=False))
    return words.get(entry, entry)


def name_choice(sheet: Workings, setting: Setting) -> None:
    """Name NAME_code, for functions, and NAME_words, for sentences. Either may be blank."""
    name = setting.name
    sheet.caption(f"Choices of {name}")
    codes = sheet.constants("code", setting.choices)
    words = sheet.constants("words", setting.words or setting.choices)
    sheet.define(f"{name}_choices", words)
    place = f"IFERROR(MATCH({name},{words},0),MATCH({name},{codes},0))"
    for part, column in (("code", codes), ("words", words)):
        sheet.let(f"{name}_{part}", f'IF({name}="",{BLANK},INDEX({column},{place}))', BLANK)


def fault(label: str, setting: Setting) -> tuple[str, str]:
    """The condition that a number or a choice cannot be used, and the sentence that says so."""
    name = setting.name
    wrong, wanted = {
        "choice": (f"{name}_code={BLANK}", "a choice from its list"),
        "probability": (f"OR(N({name})<=0,N({name})>=1)", "a share under 100%, such as 95%"),
        "count": (f"NOT(ISNUMBER({name}))", "a whole number"),
        "slope": (f"N({name})=0", "a number such as 3"),
    }.get(setting.kind, (f"N({name})<=0", "a number above zero"))
    if setting.default is None:
        wrong, wanted = f'AND({name}<>"",{wrong})', f"{wanted}, or an empty cell"
    words = re.sub(r" ?\([^()]*\{[^()]*\)| ?\{.*?\}", "", label)  # without its live parts
    return wrong, quoted(f'No result: under Settings, "{words}" needs {wanted}.')
