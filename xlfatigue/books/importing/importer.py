"""The reader for each template."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from pathlib import Path

from xlfatigue.books.importing.flag_values import read_options
from xlfatigue.books.importing.flags import parse_flags
from xlfatigue.books.importing.headings import Role
from xlfatigue.books.importing.lookahead import Flags, Lookahead
from xlfatigue.books.importing.options import Options
from xlfatigue.books.importing.problems import ImportRefusal, Problem
from xlfatigue.books.importing.readers.allowables import read_allowables
from xlfatigue.books.importing.readers.cracks import read_cracks
from xlfatigue.books.importing.readers.load_blocks import read_variable
from xlfatigue.books.importing.readers.residual_strengths import read_residual
from xlfatigue.books.importing.readers.samples import read_tolerance, read_values
from xlfatigue.books.importing.readers.sources import Job, Sources
from xlfatigue.books.importing.readers.staircase import read_staircase
from xlfatigue.books.importing.readers.stress_life import read_psn
from xlfatigue.books.importing.readers.welds import read_welds
from xlfatigue.books.importing.report import Report
from xlfatigue.books.templates import TEMPLATES, Data
from xlfatigue.files import CommandError

_READERS: dict[str, Callable[[Sources], Data]] = {
    "tolerance": lambda files: read_tolerance(files.main([Role.CYCLES])),
    "tolerance_standalone": lambda files: read_values(files.main([Role.CYCLES, Role.STRENGTH])),
    "psn": lambda files: read_psn(files.main([Role.STRESS, Role.CYCLES])),
    "weld": lambda files: read_welds(files.main([Role.STRESS, Role.CYCLES])),
    "staircase": read_staircase,
    "allowables": lambda files: read_allowables(files.main([Role.STRENGTH])),
    "crack_growth": read_cracks,
    "residual_strength": read_residual,
    "variable_amplitude": read_variable,
}
_MOST_ATTEMPTS = 60
_MOST_CELLS_REREAD = 150_000


def import_data(template: str, paths: Sequence[Path], options: Options) -> tuple[Data, list[str]]:
    """The data in these files, with its warnings, and notes on how it was read.

    Raises ImportRefusal, a CommandError, with all that keeps the files from being used.
    """
    job = Job(paths, _READERS[template], pairs=not template.startswith("tolerance"))

    def attempt(flags: Flags) -> Problem | None:
        try:
            data, _ = _read(job, options.plus(read_options(template, parse_flags(flags))))
            TEMPLATES[template].complete(data, {})
        except CommandError as error:
            return ImportRefusal.of(error).problems[0]
        return None

    try:
        return _read(job, options)
    except CommandError as error:
        first = ImportRefusal.of(error).problems[0]
    attempts = min(_MOST_ATTEMPTS, _MOST_CELLS_REREAD // (1 + job.cells()))
    raise ImportRefusal(*Lookahead(attempt, attempts).problems(first))


def _read(job: Job, options: Options) -> tuple[Data, list[str]]:
    report = Report()
    sources = Sources(job, options, report)
    data = job.reader(sources)
    return replace(data, source=sources.finish(), notes=tuple(report.warnings)), report.notes
