"""Import data: a rig's file becomes a new, unsaved workbook, so no file can be overwritten."""

import re
from collections.abc import Sequence
from pathlib import Path

from xlfatigue.addin.buttons import orders
from xlfatigue.addin.buttons.orders import Order, Work
from xlfatigue.books.importing.problems import Choice, ImportRefusal, Problem
from xlfatigue.books.importing.workbook import Imported, import_workbook
from xlfatigue.books.templates import TEMPLATES
from xlfatigue.files import CommandError

_FILTER = "Test data,*.csv;*.tsv;*.txt;*.dat;*.xlsx;*.xlsm;*.xls;*.ods,All files,*.*"
_FLAGS = (
    "Say how to read the file with the flags of xlfatigue new, such as --life C --skip 7. "
    "Or cancel, and change the file."
)
_SETTLED_BY_FLAGS = ("no_rows", "which_sheet", "column_needed", "column_twice")
_LONGEST_NAME = 40


def run(template: str, flags: Sequence[str] = ()) -> Work[None]:
    paths = yield from _pick_files(TEMPLATES[template].title)
    imported = (yield from _read(template, paths, list(flags))) if paths else None
    if imported:
        stem = re.sub(r"[^\w -]", "_", paths[0].stem)[:_LONGEST_NAME]
        with orders.scratch() as folder:
            path = folder / f"{stem} {template}.xlsx"  # Excel names the new workbook after it
            path.write_bytes(imported.built.content)
            yield Order("new", str(path))


def _pick_files(title: str) -> Work[list[Path]]:
    names = list(filter(None, (yield Order("pick", _FILTER, f"Data for: {title}")).split("\n")))
    for name in filter(orders.is_web_address, names):
        raise CommandError(
            f"{name} is on the web. Copy it to a folder outside OneDrive, such as Downloads."
        )
    paths = list(map(Path, names))
    # By name, which Excel keeps unique: the path of an open workbook may be a web address.
    picked = {path.name.casefold() for path in paths}
    for book in (yield from orders.open_books()):
        if book.name.casefold() in picked and not book.is_saved:
            question = (
                f"{book.name} is open with changes that are not saved, and they would not be "
                "imported. Import the file as it was last saved?"
            )
            if not (yield from orders.confirm(question)):
                return []
    return paths


def _read(template: str, paths: list[Path], chosen: list[str]) -> Work[Imported | None]:
    """Ask until the files are read as the user wants, or the user gives up."""
    typed = ""
    while True:
        try:
            imported = import_workbook(template, paths, [*chosen, *_words(typed)])
        except ImportRefusal as refusal:
            problem, trouble = refusal.problems[0], str(refusal)
            if problem.choices:
                if (answer := (yield from _answer(problem))) is None:
                    return None
                chosen += answer.flags
                continue
            if not (typed or problem.hint or problem.code in _SETTLED_BY_FLAGS or "--" in trouble):
                raise
        else:
            is_doubtful = imported.warnings or imported.built.refusals
            icon = orders.WARNING if is_doubtful else orders.INFORMATION
            accepted = yield from orders.decide(_account(imported), icon)
            if accepted is not False:
                return imported if accepted else None
            trouble = "\n".join(imported.warnings)
        reply = yield from orders.ask(f"{trouble}\n\n{_FLAGS}", typed)
        if reply in ("", typed):
            return None
        typed = reply


def _answer(problem: Problem) -> Work[Choice | None]:
    lines = filter(None, (problem.place, problem.reason, problem.advice, problem.question))
    at = yield from orders.choose("\n".join(lines), [each.label for each in problem.choices])
    return None if at is None else problem.choices[at]


def _words(typed: str) -> list[str]:
    """Split as a Windows command is: at spaces outside double quotes, and keeping backslashes."""
    return [word.replace('"', "") for word in re.findall(r'(?:"[^"]*"|[^\s"])+', typed)]


def _account(imported: Imported) -> str:
    """What was read as what, and what came of it."""
    paragraphs = (
        [f"Read {imported.source}:", *(f"- {note}" for note in imported.notes)],
        [f"Warning: {each}" for each in (*imported.warnings, *imported.built.refusals)],
        [imported.built.headlines[0]],
        ["Is it read rightly? Yes opens the workbook, and No lets you say how to read it."],
    )
    return "\n\n".join("\n".join(lines) for lines in paragraphs if lines)
