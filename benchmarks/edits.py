"""What the XF_ calls of a template cost after one edit, with its fits still in memory."""

import time
from unittest import mock

from benchmarks.timing import Timer
from xlfatigue.books.calculate import calculate
from xlfatigue.books.templates import Template
from xlfatigue.sheet import recent
from xlfatigue.sheet.function import Function

Calls = list[tuple[Function, tuple[object, ...]]]


def after_new_reliability(template: Template, **settings: str) -> Timer | None:
    """Every call is made again, as on a full calculation. None if there is nothing to time."""
    if "reliability" not in {each.name for each in template.settings}:
        return None
    before = _calls(template.build(None, settings).content)
    after = _calls(template.build(None, {**settings, "reliability": 0.975}).content)

    def run() -> float:
        recent.forget()
        _make(before)
        start = time.perf_counter()
        _make(after)
        return time.perf_counter() - start

    return run if after else None


def _calls(content: bytes) -> Calls:
    call = Function.__call__
    with mock.patch.object(Function, "__call__", autospec=True, side_effect=call) as spy:
        calculate(content)
    return [(each.args[0], each.args[1:]) for each in spy.call_args_list]


def _make(calls: Calls) -> None:
    for function, arguments in calls:
        function(*arguments)
