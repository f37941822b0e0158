"""The flags that fill in a template and say how to read its file. Light to import, for --help."""

import argparse
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import NoReturn

from xlfatigue.books.importing import options
from xlfatigue.books.importing.problems import Choice, choice, plain_refusal
from xlfatigue.books.templates import TEMPLATES
from xlfatigue.books.templates.spec import HEADER

SETTINGS = dict.fromkeys(
    each.name for template in TEMPLATES.values() for each in (*HEADER, *template.settings)
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise plain_refusal("flag", message)


def parse_flags(flags: Sequence[str]) -> argparse.Namespace:
    """Flags that come from a program, which wants an exception where a terminal gets the usage."""
    return _parser().parse_args(flags)


def given_options(arguments: argparse.Namespace) -> Choice:
    """Those of a command's arguments that `add_flags` declares, as far as they were given."""
    given = {name: value for name in vars(parse_flags(())) if (value := getattr(arguments, name))}
    lists = {name: value if isinstance(value, list) else [value] for name, value in given.items()}
    # argparse makes [] of the mark "--"
    texts = {k: ["" if v is True else str(v or "--") for v in lists[k]] for k in lists}
    return choice("", **texts)


@cache
def _parser() -> _Parser:
    parser = _Parser(add_help=False)
    add_flags(parser)
    return parser


def add_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "settings, which you can also change in the workbook"
    ).add_argument
    for name in (each for each in SETTINGS if each not in options.COLUMNS):
        add(options.flag_of(name), metavar="VALUE", help=_setting_help(name))
    add = parser.add_argument_group("columns, by heading, letter or number, or none").add_argument
    for name, meaning in options.COLUMNS.items():
        meaning += f". Or a setting: {_setting_help(name)}" * (name in SETTINGS)
        add(f"--{name}", dest=name, metavar="COLUMN", action="append", help=meaning)
    _add_file_flags(parser.add_argument_group("how to read the file").add_argument)


def _setting_help(name: str) -> str:
    """What a setting means, and to which templates. One flag can mean several things."""
    for setting in (each for each in HEADER if each.name == name):
        return f"{setting.help}, at the head of the report"
    users: dict[str, list[str]] = {}
    for template in TEMPLATES.values():
        for setting in (each for each in template.settings if each.name == name):
            meaning = setting.help + f": {', '.join(setting.choices)}" * bool(setting.choices)
            users.setdefault(meaning, []).append(template.name)
    lines = (f"{meaning} ({', '.join(names)})" for meaning, names in users.items())
    return ". ".join(lines).replace("%", "%%")


def _add_file_flags(add: Callable[..., argparse.Action]) -> None:
    add("--runout-value", metavar="MARK", action="append", help="a mark that means a run-out")
    add("--runout-at", metavar="LIFE", help="lives at or above this are run-outs")
    add("--life-unit", choices=options.LIFE_SCALES, help="what the column of lives counts")
    add("--stress-is", choices=options.MEASURES, help="what a stress is, if no heading says")
    add("--strain-unit", choices=options.STRAIN_UNITS, help="what a strain is given in")
    add("--only", metavar="COLUMN=VALUE", action="append", help="read these rows alone")
    add("--rows", metavar="5-30", action="append", help="the rows of data, under the headings")
    add("--skip", metavar="7,12-14", action="append", help="rows to leave out")
    add("--fill-down", action="store_true", help="a blank stress or group is the one above")
    add("--transpose", action="store_true", help="the headings run down the first column")
    add("--as-tests", action="store_true", help="the rows are tests, though they look like loads")
    add("--sheet", metavar="NAME", help="the sheet to read")
    add("--block", metavar="FILE", type=Path, help="the load block, for variable_amplitude")
    add("--history", metavar="FILE", type=Path, help="measured loads, in place of the block")
    add("--scale", metavar="FACTOR", help="turns the block or history into the tests' unit")
    add("--decimal", choices=options.DECIMALS, help="the decimal mark")
    add("--separator", choices=options.SEPARATORS, help="what separates the columns")
    add("--encoding", metavar="NAME", help="such as utf-8, cp1252 or gbk")
