"""What a release promises, read through its public interfaces alone."""

import contextlib
import dataclasses
import importlib
import inspect
import io
import json
import re
from pathlib import Path

from xlfatigue.books.formula import evaluate
from xlfatigue.books.templates import TEMPLATES
from xlfatigue.cli import main
from xlfatigue.sheet.cells import CellError
from xlfatigue.sheet.registry import FUNCTIONS

MODULES = (
    "core",
    "udfs",
    "books.calculate",
    "books.freeze",
    "books.templates",
    "books.importing",
    "addin.server",
)
WORKBOOKS = Path(__file__).parents[2] / "workbooks"
_ARGUMENT = re.compile(r"(?:\{[^}]*\}|\w+\(.*\)|[^,])*(?:,|$)")
_HARDENING = "0.134"


def run(*arguments):
    """A command's exit status, and what it printed."""
    printed = io.StringIO()
    with contextlib.redirect_stdout(printed):
        try:
            status = main([str(each) for each in arguments])
        except SystemExit as stop:
            status = stop.code
    return status, printed.getvalue()


def functions():
    return {
        name: [
            [each.name, each.optional, list(getattr(each, "choices", ()))]
            for each in function.arguments
        ]
        for name, function in FUNCTIONS.items()
    }


def result(formula):
    """Rows of values, in which an error is its code."""
    value = evaluate(formula)
    rows = value if isinstance(value, list) else [[value]]
    return [[cell.code if isinstance(cell, CellError) else cell for cell in row] for row in rows]


def results():
    """Each function's example, and that example with each choice of each option."""
    formulas = []
    for name, function in FUNCTIONS.items():
        formulas.append(function.example_formula)
        given = [each.removesuffix(",") for each in _ARGUMENT.findall(function.example)]
        names = [each.name for each in function.arguments]
        for argument in function.arguments:
            for choice in getattr(argument, "choices", ()):
                typed = dict(zip(names, given, strict=False)) | {argument.name: f'"{choice}"'}
                if choice.startswith("threshold"):
                    typed["hardening"] = _HARDENING
                arguments = ",".join(typed.get(each, "") for each in names).rstrip(",")
                formulas.append(f"={name}({arguments})")
    found = {formula: result(formula) for formula in formulas if "XF_VERSION" not in formula}
    return {formula: rows for formula, rows in found.items() if not str(rows[0][0]).startswith("#")}


def python():
    """By dotted name: the parameters of what can be called, and None for anything else."""
    found = {}
    for short in MODULES:
        module = importlib.import_module(f"xlfatigue.{short}")
        own = [
            name
            for name, each in vars(module).items()
            if name[0] != "_" and getattr(each, "__module__", None) == module.__name__
        ]
        found[short] = None
        for name in getattr(module, "__all__", own):
            each = getattr(module, name)
            found[f"{short}.{name}"] = _parameters(each)
            if inspect.isclass(each) and not issubclass(each, Exception):
                fields = dataclasses.fields(each) if dataclasses.is_dataclass(each) else ()
                members = {item.name for item in fields} | ({"to_frame", "build"} & set(dir(each)))
                found |= {f"{short}.{name}.{member}": None for member in sorted(members)}
    return found


def _parameters(each):
    if not callable(each) or (inspect.isclass(each) and issubclass(each, Exception)):
        return None
    return [
        [item.name, item.kind is item.KEYWORD_ONLY, _default(item)]
        for item in inspect.signature(each).parameters.values()
    ]


def _default(parameter):
    return None if parameter.default is parameter.empty else repr(parameter.default)


def commands(*words):
    """The flags of each command, and the words that they take, as its help lists them."""
    text = run(*words, "--help")[1]
    options = re.findall(r"(?m)^  (-.*?)(?:  |$)", text)
    flags = [
        f"{flag} {choice}".strip()
        for line in options
        for flag in re.findall(r"(?<![\w-])--?[a-z][\w-]*", line)
        for choice in ["", *",".join(re.findall(r"\{(.*?)\}", line)).split(",")]
    ]
    found = {" ".join(words): sorted(set(flags))}
    for word in re.findall(r"(?m)^    ([a-z]+)\b", text):
        found |= commands(*words, word)
    return found


def templates():
    """The fields and settings that `new` and `Template.build` take, with each choice."""
    return {
        name: [
            *(field.name for table in template.tables for field in table.fields),
            *(
                f"{setting.name} {choice}".strip()
                for setting in template.settings
                for choice in ("", *setting.choices)
            ),
        ]
        for name, template in TEMPLATES.items()
    }


def named_results(workbook):
    return json.loads(run("calc", workbook, "--json")[1])["results"]


def names():
    """The results that `calc --json` gives for each template's example."""
    return {each.stem: named_results(each) for each in sorted(WORKBOOKS.glob("*.xlsx"))}
