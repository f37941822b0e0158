"""The text after the flags of `new`, as a template's settings and the importer's options."""

import argparse
import re

from xlfatigue.books.importing.flags import SETTINGS
from xlfatigue.books.importing.options import COLUMN_FLAGS, COLUMNS, Options, flag_of
from xlfatigue.books.importing.problems import plain_refusal
from xlfatigue.books.templates import TEMPLATES, Setting, Template
from xlfatigue.books.templates.spec import HEADER, Entry
from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal
from xlfatigue.files import CommandError
from xlfatigue.sheet import numerals
from xlfatigue.sheet.arguments import Probability
from xlfatigue.sheet.cells import SHEET_ROWS

_LARGEST_COUNT = 2**31 - 1
_AS_TYPED = ["encoding", "separator", "decimal", "sheet", "transpose", "fill_down", "as_tests"]
_AS_TYPED += ["block", "history", "life_unit", "stress_is", "strain_unit"]


def read_request(name: str, arguments: argparse.Namespace) -> tuple[Template, Options]:
    try:
        template = TEMPLATES[checks.option("template", name, tuple(TEMPLATES))]
        return template, _read_options(template, arguments)
    except (Refusal, CommandError) as error:
        raise plain_refusal("flag", str(error)) from error


def _read_settings(template: Template, arguments: argparse.Namespace) -> dict[str, Entry]:
    """A flag that names a column for some templates may be a setting of this one."""
    given = {name: text for name in SETTINGS if (text := getattr(arguments, name)) is not None}
    settings = {each.name: each for each in (*template.settings, *HEADER)}
    for name in given.keys() - settings.keys() - COLUMNS.keys():
        known = ", ".join(map(flag_of, settings))
        raise CommandError(f"{template.name} has no setting {flag_of(name)}, only {known}")
    texts = {name: given[name][-1] if name in COLUMNS else given[name] for name in given}
    return {k: read_setting(v, texts[k], flag_of(k)) for k, v in settings.items() if k in given}


def read_setting(setting: Setting, text: str, flag: str) -> Entry:
    """A setting as it was typed. Raises Refusal, which calls it by the words in `flag`."""
    if setting.kind == "text":
        return text
    if setting.kind == "choice":
        return checks.option(flag, text, setting.choices)
    if setting.kind == "probability":
        return Probability(flag, setting.help).read(text, None)
    if setting.kind == "count" and setting.default is None and text == "0":
        return None  # a count with no default is 0 when it is blank
    if setting.kind == "count":
        return float(checks.whole(flag, _positive(flag, text), 1, _LARGEST_COUNT))
    return _positive(flag, text.lstrip("-−") if setting.kind == "slope" else text)


def _positive(flag: str, text: str) -> float:
    """A number on the command line, where a point is always the decimal mark."""
    number = numerals.read_number(text, None if "," in text else ".")
    if number is None:
        raise Refusal(f"{flag} is not a number: give one such as 250 or 1e7")
    return checks.positive(flag, number)


def _columns(template: Template, arguments: argparse.Namespace) -> dict[str, list[str]]:
    names = [name for name in COLUMNS if name not in (each.name for each in template.settings)]
    columns = {name: list(keys) for name in names if (keys := getattr(arguments, name))}
    known = COLUMN_FLAGS.get(template.name, ())
    for name, synonym in (("cycles", "life"), ("life", "cycles"), ("value", "strength")):
        if name in columns and name not in known and synonym in set(known) - set(columns):
            columns[synonym] = columns.pop(name)
    for name in columns.keys() - known:
        others = f", only --{', --'.join(known)}" * bool(known)
        raise CommandError(f"{template.name} takes no --{name}{others}")
    return columns


def _read_options(template: Template, arguments: argparse.Namespace) -> Options:
    columns, known = _columns(template, arguments), COLUMN_FLAGS.get(template.name, ())
    if (arguments.block or arguments.history or arguments.scale) and "block-stress" not in known:
        raise CommandError("--block, --history and --scale are for the variable_amplitude template")
    if arguments.block and arguments.history:
        raise CommandError("a history stands in place of the block: give --block or --history")
    if (arguments.runout_at or arguments.runout_value) and "runout" not in known:
        raise CommandError(f"{template.name} takes no run-outs: leave out the flag for them")
    if arguments.strain_unit and "strain" not in known:
        raise CommandError("--strain-unit is for the strain_life template")
    cycled_at = {}
    if any("=" in key for key in columns.get("cycled-at", ())):
        pairs = (_pair("--cycled-at", key) for key in columns.pop("cycled-at"))
        cycled_at = {_positive("--cycled-at", a): _positive("--cycled-at", b) for a, b in pairs}
    typed = {name: value for name, value in vars(arguments).items() if name in _AS_TYPED}
    return Options(
        **typed,
        rows=_row_ranges("--rows", arguments.rows),
        skip=_row_ranges("--skip", arguments.skip),
        only=tuple(_pair("--only", text) for text in arguments.only or ()),
        columns=columns,
        runout_values=tuple(each or "--" for each in arguments.runout_value or ()),
        runout_at=_positive("--runout-at", arguments.runout_at) if arguments.runout_at else None,
        scale=_positive("--scale", arguments.scale) if arguments.scale else None,
        cycled_at=cycled_at,
        settings=_read_settings(template, arguments),
    )


def _pair(flag: str, text: str) -> tuple[str, str]:
    key, _, value = text.rpartition("=")
    if not key or not value:
        raise CommandError(f"{flag} takes two things joined by =: see xlfatigue new --help")
    return key.strip(), value.strip()


def _row_ranges(flag: str, texts: list[str] | None) -> tuple[range, ...]:
    """The rows in text such as "7,12-14,30-"."""
    found = []
    for part in ",".join(texts).split(",") if texts else ():
        ends = re.fullmatch(r" ?([0-9]{1,7}) ?(?:(-) ?([0-9]{1,7})?)?", part)
        last = int(ends[3] or (2 * SHEET_ROWS if ends[2] else ends[1])) if ends else 0
        if not ends or last < int(ends[1]):
            raise CommandError(f"{flag} takes row numbers, as in 7 or 5-30 or 5-12,14-")
        found.append(range(int(ends[1]), last + 1))
    return tuple(found)
