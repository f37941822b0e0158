"""Recent fits, kept so that a change of reliability or of a label does not repeat them.

A fit is found again by its routine and by every value that it was given, so what is kept is what
would be calculated. Callers share it, and must not change it.
"""

import pickle
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

import numpy as np

from xlfatigue.core.errors import Refusal

MOST_FITS = 128
"""Enough for a few open workbooks. The largest fit holds a few megabytes."""
MOST_VALUES = 10_000
"""Longer data, such as a load history, is not kept."""


@dataclass(frozen=True)
class _Call:
    routine: Callable[..., object]
    spelt: bytes
    keywords: Mapping[str, Any] = field(compare=False)

    def attempt(self) -> object:
        try:
            return self.routine(**self.keywords)
        except Refusal as refusal:
            return refusal.with_traceback(None)


_recall = lru_cache(maxsize=MOST_FITS)(_Call.attempt)
forget = _recall.cache_clear


def attempt(routine: Callable[..., object], keywords: Mapping[str, Any], *, keep: bool) -> object:
    """The routine's result or its `Refusal`. With `keep`, a recent one if there is one."""
    sizes = (np.size(each) for each in keywords.values() if isinstance(each, np.ndarray))
    if not keep or max(sizes, default=0) > MOST_VALUES:
        return _Call(routine, b"", keywords).attempt()
    return _recall(_Call(routine, pickle.dumps(sorted(keywords.items())), keywords))
