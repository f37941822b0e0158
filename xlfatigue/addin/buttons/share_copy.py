"""Share a copy: the workbook as it stands, saved or not, frozen for a reader with no add-in."""

import math
import os
from collections.abc import Iterator
from pathlib import Path

from xlfatigue.addin.buttons import orders
from xlfatigue.addin.buttons.orders import OpenBook, Order, Work
from xlfatigue.books.display import show
from xlfatigue.books.freeze import Frozen
from xlfatigue.books.xlsx.addresses import Area
from xlfatigue.books.xlsx.package import read_file
from xlfatigue.files import CommandError, write_atomic

_SUFFIXES = {51: ".xlsx", 52: ".xlsm"}
"""By Excel's number for a file format."""
_MOST_LISTED = 4


def run(_: str = "") -> Work[None]:
    books = yield from orders.open_books()
    book = next((each for each in books if each.is_subject), None)
    if book is None:
        raise CommandError("Open the workbook to share. In Protected View, click Enable Editing.")
    if book.file_format not in _SUFFIXES:
        raise CommandError(f"Save {book.name} as an Excel Workbook (.xlsx) first.")
    suffix = _SUFFIXES[book.file_format]
    with orders.scratch() as folder:
        # Not the workbook's own file, which may be out of date, in the cloud or not yet there.
        snapshot = folder / f"snapshot{suffix}"
        yield Order("copy", str(snapshot))
        try:
            frozen = Frozen(read_file(snapshot))
            content = frozen.content
        except CommandError as error:
            raise CommandError(f"{book.name} cannot be shared: {error}") from error
    doubts = _doubts(frozen)
    if doubts and not (yield from orders.confirm(f"{doubts}\n\nSave the copy all the same?")):
        return
    if target := (yield from _save(content, book, suffix, books)):
        told = f"Saved {target}\n\n{frozen.meaning}"
        yield from orders.say("\n\n".join(filter(None, (told, frozen.answer))))


def _doubts(frozen: Frozen) -> str:
    headed = {
        "The copy is calculated afresh, and differs from what Excel shows:": list(_changes(frozen)),
        "These cells will show errors:": list(map(str, frozen.refusals)),
    }
    paragraphs = []
    for heading, lines in headed.items():
        more = [f"and {len(lines) - _MOST_LISTED:,} more"] * (len(lines) > _MOST_LISTED)
        paragraphs += ["\n".join([heading, *lines[:_MOST_LISTED], *more])] * bool(lines)
    return "\n\n".join(paragraphs)


def _changes(frozen: Frozen) -> Iterator[str]:
    """The numbers of XF_ formulas that are not those in Excel, as when calculation is manual."""
    solution = frozen.solution
    for area in frozen.results:
        saved = solution.book.sheet(area.sheet).values
        for at in area.positions():
            old, new = saved.get(at), solution.changes[area.sheet][at]
            if isinstance(old, float) and isinstance(new, float):
                differs = not math.isclose(old, new, rel_tol=1e-6, abs_tol=1e-12)
            else:
                differs = isinstance(old, float) or isinstance(new, float)
            if differs:
                cell = Area(area.sheet, *at, *at)
                yield f"{cell} will be {show(new)}, not {show(old) or 'blank'}"


def _save(content: bytes, book: OpenBook, suffix: str, books: list[OpenBook]) -> Work[Path | None]:
    """Ask for a name until one will do, or the user gives up."""
    name = f"{book.name.removesuffix(suffix)} (shared){suffix}"
    suggested = name if orders.is_web_address(book.folder) else str(Path(book.folder, name))
    while reply := (yield Order("name", suggested, f"Excel workbook,*{suffix}")):
        target = Path(reply if reply.lower().endswith(suffix) else reply.rstrip(".") + suffix)
        exists = not orders.is_web_address(reply) and os.path.lexists(target)
        try:
            _check_place(reply, target, books)
            if not exists or (yield from orders.confirm(f"{target} exists. Replace it?")):
                write_atomic(target, content, overwrite=exists)
                return target
        except CommandError as error:
            yield from orders.say(str(error), orders.WARNING)
    return None


def _check_place(reply: str, target: Path, books: list[OpenBook]) -> None:
    if orders.is_web_address(reply):
        raise CommandError(
            "That folder is on the web. Choose one outside OneDrive, such as Downloads."
        )
    # By name, since Excel gives a web address for a workbook that is also in a synced folder.
    if target.name.casefold() in {each.name.casefold() for each in books}:
        raise CommandError(f"{target.name} is the name of an open workbook. Choose another.")
