"""The text after the flags of `new`, as a template's settings and the importer's options."""

import argparse
import re

from xlfatigue.books.display import printable
from xlfatigue.books.importing.options import COLUMN_FLAGS, COLUMNS, SETTINGS, Options, flag_of
from xlfatigue.books.templates import TEMPLATES, Setting, Template
from xlfatigue.books.templates.spec import Entry
from xlfatigue.core import checks
from xlfatigue.core.errors import Refusal
from xlfatigue.files import CommandError
from xlfatigue.sheet import numerals
from xlfatigue.sheet.arguments import Probability
from xlfatigue.sheet.cells import SHEET_ROWS

_LARGEST_COUNT = 2**31 - 1


def read_request(
    name: str, arguments: argparse.Namespace
) -> tuple[Template, dict[str, Entry], Options]:
    try:
        template = TEMPLATES[checks.option("template", name, tuple(TEMPLATES))]
        return template, _read_settings(template, arguments), read_options(template.name, arguments)
    except Refusal as error:
        raise CommandError(printable(str(error))) from error


def _read_settings(template: Template, arguments: argparse.Namespace) -> dict[str, Entry]:
    given = {name: text for name in SETTINGS if (text := getattr(arguments, name)) is not None}
    settings = {each.name: each for each in template.settings}
    for name in given.keys() - settings.keys():
        known = ", ".join(map(flag_of, settings))
        raise CommandError(f"{template.name} has no setting {flag_of(name)}, only {known}")
    return {name: _setting(each, given[name]) for name, each in settings.items() if name in given}


def _setting(setting: Setting, text: str) -> Entry:
    flag = flag_of(setting.name)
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
        raise CommandError(f"{flag} is not a number: give one such as 250 or 1e7")
    return checks.positive(flag, number)


def _columns(template: str, arguments: argparse.Namespace) -> dict[str, list[str]]:
    columns = {name: list(keys) for name in COLUMNS if (keys := getattr(arguments, name))}
    known = COLUMN_FLAGS.get(template, ())
    for name, synonym in (("cycles", "life"), ("life", "cycles"), ("value", "strength")):
        if name in columns and name not in known and synonym in set(known) - set(columns):
            columns[synonym] = columns.pop(name)
    for name in columns.keys() - known:
        raise CommandError(f"{template} takes no --{name}, only --{', --'.join(known)}")
    return columns


def read_options(template: str, arguments: argparse.Namespace) -> Options:
    columns, known = _columns(template, arguments), COLUMN_FLAGS.get(template, ())
    if (arguments.block or arguments.history) and "block-stress" not in known:
        raise CommandError("--block and --history are for the variable_amplitude template")
    if arguments.block and arguments.history:
        raise CommandError("a history stands in place of the block: give --block or --history")
    if (arguments.runout_at or arguments.runout_value) and "runout" not in known:
        raise CommandError(f"{template} takes no run-outs: leave out the flag for them")
    cycled_at = {}
    if any("=" in key for key in columns.get("cycled-at", ())):
        pairs = (_pair("--cycled-at", key) for key in columns.pop("cycled-at"))
        cycled_at = {_positive("--cycled-at", a): _positive("--cycled-at", b) for a, b in pairs}
    return Options(
        encoding=arguments.encoding,
        separator=arguments.separator,
        decimal=arguments.decimal,
        sheet=arguments.sheet,
        transpose=arguments.transpose,
        rows=_row_ranges("--rows", arguments.rows),
        skip=_row_ranges("--skip", arguments.skip),
        only=tuple(_pair("--only", text) for text in arguments.only or ()),
        fill_down=arguments.fill_down,
        columns=columns,
        as_tests=arguments.as_tests,
        block=arguments.block,
        history=arguments.history,
        # argparse makes [] of the mark "--"
        runout_values=tuple("--" if each == [] else each for each in arguments.runout_value or ()),
        runout_at=_positive("--runout-at", arguments.runout_at) if arguments.runout_at else None,
        life_unit=arguments.life_unit,
        stress_is=arguments.stress_is,
        cycled_at=cycled_at,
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
