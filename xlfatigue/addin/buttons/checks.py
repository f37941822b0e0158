"""The buttons' part of the self-test: their own work in Excel, with the dialogs answered here."""

from collections.abc import Mapping
from contextlib import closing, suppress
from pathlib import Path

from xlfatigue.addin.buttons import import_data, orders, share_copy
from xlfatigue.addin.buttons.orders import Order, Work
from xlfatigue.addin.selftest import IMPORT_CELL, OPEN_CELL, SHARE_CELL, SHEET, TOLERANCE
from xlfatigue.books.calculate import calculate
from xlfatigue.books.templates import TEMPLATES, Data
from xlfatigue.files import CommandError

_LIVES = (120000, 150000, 185000, 230000, 310000)
_RIG_FILE = "Specimen;Cycles\n" + "".join(f"A{at};{life}\n" for at, life in enumerate(_LIVES, 1))
_SETTINGS: dict[str, float | str] = {
    "distribution": "lognormal",
    "reliability": 0.99,
    "confidence": 0.95,
}
_SAFE_LIFE = 22697.6345753
_EDITED_LIFE = 53668.2596227
"""For those lives and settings, and then at reliability 0.9. Both are from mpmath."""


def run(_: str = "") -> Work[None]:
    results = dict.fromkeys((IMPORT_CELL, SHARE_CELL, OPEN_CELL), "wrong: it did not finish")
    yield from _write(results)
    with orders.scratch() as folder:
        rig, copy = folder / "self-test.csv", folder / "copy.xlsx"
        rig.write_text(_RIG_FILE, encoding="ascii")
        replies = {"pick": str(rig), "name": str(copy), "message": orders.YES}
        cell, flags = IMPORT_CELL, [f"--{name}={value}" for name, value in _SETTINGS.items()]
        try:
            yield from _unattended(import_data.run("tolerance", flags), replies)
            results[cell], cell = "ok", SHARE_CELL
            yield from _unattended(share_copy.run(), replies)
            results[cell] = "ok" if _is_right(copy) else "wrong: the copy has another result"
        except (CommandError, OSError) as error:
            results[cell] = f"wrong: {error}"
        yield Order("close")
        try:
            results[OPEN_CELL] = yield from _open_and_edit(folder / "self-test tolerance.xlsx")
        except (CommandError, OSError) as error:
            results[OPEN_CELL] = f"wrong: {error}"
        yield Order("close")
    yield from _write(results)


def _open_and_edit(path: Path) -> Work[str]:
    """A file opened from disk is linked to the add-in by Excel's events, or not at all."""
    tests = Data({"life": _LIVES}, "The self-test")
    path.write_bytes(TEMPLATES["tolerance"].build(tests, _SETTINGS).content)
    yield Order("open", str(path))
    yield Order("set", "reliability", "0.9")
    life = float((yield Order("get", "safe_life")))
    return "ok" if _agrees(life, _EDITED_LIFE) else "wrong: the answer did not follow the edit"


def _agrees(life: object, expected: float) -> bool:
    return isinstance(life, float) and abs(life / expected - 1) < TOLERANCE


def _write(results: Mapping[str, str]) -> Work[None]:
    for cell, text in results.items():
        yield Order("write", f"{SHEET}!{cell}", text)


def _unattended(work: Work[None], replies: Mapping[str, str]) -> Work[None]:
    """Pass all but the dialogs on to Excel. A warning or a question is a failure."""
    with closing(work), suppress(StopIteration):
        order = next(work)
        while True:
            if order.verb == "input" or order.is_warning:
                raise CommandError(" ".join(order.first.split()))
            order = work.send(replies[order.verb] if order.verb in replies else (yield order))


def _is_right(copy: Path) -> bool:
    calculation = calculate(copy.read_bytes())
    return _agrees(calculation.value("safe_life"), _SAFE_LIFE) and not calculation.results
