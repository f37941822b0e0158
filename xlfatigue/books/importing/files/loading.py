"""A file on disk as grids of cells."""

import hashlib
from pathlib import Path

from xlfatigue.books.importing.files.delimited import read_text
from xlfatigue.books.importing.files.grid import COMPOUND_FILE, MAX_BYTES, ZIP, Grid
from xlfatigue.books.importing.files.spreadsheet import read_sheets
from xlfatigue.books.importing.ledger import Ledger
from xlfatigue.books.importing.options import Options
from xlfatigue.books.templates.spec import SourceFile
from xlfatigue.files import CommandError, printable


def read_bytes(path: Path) -> tuple[bytes, SourceFile]:
    name = printable(path.name)
    try:
        with path.open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        raise CommandError(f"cannot read {path}: {error.strerror or error}") from error
    if len(content) > MAX_BYTES:
        raise CommandError(f"{name} is over {MAX_BYTES / 1e6:g} MB: keep only the test results")
    return content, SourceFile(name, hashlib.sha256(content).hexdigest())


def load(path: Path, options: Options, *, pairs: bool) -> tuple[list[Grid], Ledger]:
    """The file's grids, and its entries for the ledger. `pairs` says that one column is too few."""
    content, file = read_bytes(path)
    ledger = Ledger([file])
    if content.startswith((ZIP, COMPOUND_FILE)):
        return read_sheets(file.name, content, options, ledger), ledger
    return [read_text(file.name, content, options, ledger, pairs=pairs)], ledger
