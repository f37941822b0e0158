"""All of `xlfatigue new --data` but the writing. `flags` are those of that command.

Both calls raise ImportRefusal. To answer its first question, or a doubt in the ledger, call again
with a choice's flags added.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from xlfatigue.books.importing.files.loading import read_bytes
from xlfatigue.books.importing.flag_values import read_request
from xlfatigue.books.importing.flags import given_options, parse_flags
from xlfatigue.books.importing.ledger import Ledger
from xlfatigue.books.importing.lookahead import Flags, Lookahead
from xlfatigue.books.importing.options import Options
from xlfatigue.books.importing.problems import ImportRefusal, Problem, choice, plain_refusal
from xlfatigue.books.importing.readers.allowables import read_allowables
from xlfatigue.books.importing.readers.cracks import read_cracks
from xlfatigue.books.importing.readers.inspection import read_inspection
from xlfatigue.books.importing.readers.load_blocks import read_variable
from xlfatigue.books.importing.readers.residual_strengths import read_residual
from xlfatigue.books.importing.readers.samples import read_tolerance, read_values
from xlfatigue.books.importing.readers.sources import Loaded, Sources
from xlfatigue.books.importing.readers.staircase import read_staircase
from xlfatigue.books.importing.readers.strain_life import read_strain_life
from xlfatigue.books.importing.readers.stress_life import read_psn
from xlfatigue.books.importing.readers.welds import read_welds
from xlfatigue.books.templates import Built, Data
from xlfatigue.books.templates.spec import Entry
from xlfatigue.files import CommandError, printable
from xlfatigue.sheet.vocabulary import Role

_READERS: dict[str, Callable[[Sources], Data]] = {
    "tolerance": lambda files: read_tolerance(files.main([Role.CYCLES])),
    "tolerance_standalone": lambda files: read_values(files.main([Role.CYCLES, Role.STRENGTH])),
    "psn": lambda files: read_psn(files.main([Role.STRESS, Role.CYCLES])),
    "weld": lambda files: read_welds(files.main([Role.STRESS, Role.CYCLES])),
    "strain_life": lambda files: read_strain_life(files.main([Role.STRESS, Role.CYCLES])),
    "staircase": read_staircase,
    "allowables": lambda files: read_allowables(files.main([Role.STRENGTH])),
    "crack_growth": read_cracks,
    "residual_strength": read_residual,
    "variable_amplitude": read_variable,
}
WORKBOOK_READERS: dict[str, Callable[[Sequence[Path]], Data]] = {"inspection": read_inspection}
"""For the templates that start from another template's workbook."""
_MOST_ATTEMPTS = 60
_MOST_CELLS_REREAD = 150_000
"""Both keep a refusal quick."""


@dataclass(frozen=True)
class Reading:
    """`data` and `settings` are what the template's `build` takes."""

    data: Data
    settings: Mapping[str, Entry]
    ledger: Ledger


@dataclass(frozen=True)
class Imported:
    """`notes` say what in `source` was read as what; `warnings` could make the answer wrong.
    Both are lines for a terminal, which the `ledger` has as data."""

    source: str
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    built: Built
    ledger: Ledger


def import_workbook(template: str, paths: Sequence[Path], flags: Sequence[str] = ()) -> Imported:
    """The template, filled from these files and calculated."""
    read = read_files(template, paths, flags)
    try:
        built = read_request(template, parse_flags(()))[0].build(read.data, read.settings)
    except CommandError as error:
        raise ImportRefusal(Problem(str(error), code="template"), ledger=read.ledger) from None
    return Imported(read.data.source, tuple(read.ledger.lines), read.data.notes, built, read.ledger)


def read_files(template: str, paths: Sequence[Path], flags: Sequence[str] = ()) -> Reading:
    """The data in these files. A refusal holds all that keeps them from being used."""
    ledger, loaded = Ledger(), Loaded()

    def attempt(more: Flags) -> Problem | None:
        try:
            _read(template, paths, [*flags, *more], loaded, Ledger())
        except CommandError as error:
            return ImportRefusal.of(error).problems[0]
        return None

    try:
        return _read(template, paths, flags, loaded, ledger)
    except CommandError as error:
        first = ImportRefusal.of(error).problems[0]
    cells = sum(len(row.cells) for grids, _ in loaded.values() for g in grids for row in g.rows)
    attempts = min(_MOST_ATTEMPTS, _MOST_CELLS_REREAD // (1 + cells))
    raise ImportRefusal(*Lookahead(attempt, attempts).problems(first), ledger=ledger)


def _read(
    name: str, paths: Sequence[Path], flags: Sequence[str], loaded: Loaded, ledger: Ledger
) -> Reading:
    template, options = read_request(name, arguments := parse_flags(flags))
    if not (paths or options.block or options.history):
        raise CommandError("give a file to read")
    if template.name in WORKBOOK_READERS:
        if options != Options():
            raise plain_refusal("flag", f"{name} reads a workbook: leave out the flags for tables")
        data = WORKBOOK_READERS[template.name](paths)
        ledger.files += (read_bytes(path)[1] for path in paths)
        for line in data.notes:
            ledger.warn("workbook", line)
    elif template.name in _READERS:
        data = Sources(template, paths, _READERS[template.name], options, loaded, ledger).read()
    else:
        raise CommandError(f"the {name} template reads no file: give it settings instead")
    try:
        template.complete(data, options.settings)
    except CommandError as error:
        raise ImportRefusal.of(error, "template") from None
    given = (
        choice("", **{flag: Path(value).name if flag in ("block", "history") else value})
        for flag, value in given_options(arguments).options
    )
    notes = tuple(each.text for each in ledger.doubts)
    record = ledger.record(printable(str(each)) for each in given)
    return Reading(replace(data, notes=notes, record=record), options.settings, ledger)
