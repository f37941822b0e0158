"""Writing users' files so that a failure loses nothing, and saying what went wrong."""

import os
import secrets
import shutil
from pathlib import Path


class CommandError(Exception):
    """A command cannot go on. The message is one line that says what to change; exit status 2."""


def printable(text: str) -> str:
    """One line, with no control characters by which a file could drive the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)


def check_target(path: Path, *, overwrite: bool) -> None:
    """Refuse an output path now, before any slow work is done for it."""
    if path.is_dir():
        raise CommandError(f"{path} is a folder: give a file name")
    if not path.parent.is_dir():
        raise CommandError(f"the folder {path.parent} does not exist: create it or choose another")
    if os.path.lexists(path) and not overwrite:
        raise CommandError(f"{path} already exists: choose another name, or add --force")


def write_atomic(path: Path, content: bytes, *, overwrite: bool) -> None:
    """Write a whole file or nothing: the content goes to a neighbour that then takes the name."""
    check_target(path, overwrite=overwrite)
    target = path.resolve()
    draft = target.with_name(f".xlfatigue-{secrets.token_hex(4)}.tmp")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            check_target(path, overwrite=overwrite)
            shutil.copymode(target, draft)
        draft.replace(target)
    except PermissionError as error:
        raise CommandError(
            f"cannot write {path}: close it in Excel, or choose a folder you may write to"
        ) from error
    except OSError as error:
        raise CommandError(f"cannot write {path}: {error.strerror or error}") from error
    finally:
        draft.unlink(missing_ok=True)
