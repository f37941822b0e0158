"""The buttons whose work is in Python, and their part of the self-test: what the VBA calls.

A button's work is a generator (`orders`). `begin` starts one and `resume` hands it Excel's reply,
and each returns the next order, which vba/Orders.bas carries out. Both take and give plain text,
as long text inside an array can be lost on its way through COM.
"""

from collections.abc import Callable
from importlib import import_module

from xlfatigue.addin.buttons.orders import DONE, WARNING, Order, Work, say
from xlfatigue.files import CommandError

_MODULES = {
    "empty": "new_empty",
    "import": "import_data",
    "share": "share_copy",
    "selftest": "checks",
}
_running: list[Work[None]] = []


def _callable_from_vba(function: Callable[..., str]) -> Callable[..., str]:
    """Add what xlwings' `call_udf` needs to know. Its decorators record this only on Windows."""
    arguments = [{"name": "text", "options": {}}]
    described: dict[str, object] = {"args": arguments, "ret": {"options": {}}, "async_mode": None}
    function.__xlfunc__ = described  # type: ignore[attr-defined]
    return function


@_callable_from_vba
def begin(button: str, tag: str | None) -> str:
    while _running:  # Excel broke off, and its temporary files are still there
        _running.pop().close()
    _running.append(_reported(button, tag or ""))
    return next(_running[0], DONE).text


@_callable_from_vba
def resume(reply: str | None, failure: str | None) -> str:
    """xlwings turns empty text into None."""
    if not _running:  # Python was ended, and has been started again
        return DONE.text
    try:
        work = _running[0]
        order: Order = work.throw(CommandError(failure)) if failure else work.send(reply or "")
    except (StopIteration, CommandError):
        order = DONE
    return order.text


def _reported(button: str, tag: str) -> Work[None]:
    try:
        yield from import_module(f"{__name__}.{_MODULES[button]}").run(tag)
    except (CommandError, OSError) as error:
        yield from say(str(error), WARNING)
    except MemoryError:
        yield from say(
            "There is not enough memory: use less data, or close other programs.", WARNING
        )
    except Exception as error:  # or the user would be shown a traceback, cut short
        yield from say(f"xlfatigue failed: run xlfatigue doctor. {error!r}", WARNING)
