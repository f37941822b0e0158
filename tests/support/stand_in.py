"""The page's formula engine in place of formualizer, and two calculations side by side."""

import math
import sys
from contextlib import contextmanager

import formualizer
import pytest

from xlfatigue.books.engine.binding import has_function
from xlfatigue.books.xlsx.addresses import Area
from xlfatigue.books.xlsx.package import Package
from xlfatigue.books.xlsx.reader import read_book
from xlfatigue.web import stand_in


def _users(engine):
    ours = (module for name, module in sys.modules.items() if name.startswith("xlfatigue."))
    return [module for module in ours if vars(module).get("formualizer") is engine]


@contextmanager
def as_in_the_page():
    has_function.cache_clear()
    try:
        with pytest.MonkeyPatch.context() as patch:
            for module in _users(formualizer):
                patch.setattr(module, "formualizer", stand_in)
            yield
    finally:
        has_function.cache_clear()


def stored(content):
    """Every value that a file holds, by its cell."""
    sheets = read_book(Package(content)).sheets.values()
    return {
        str(Area(sheet.name, *at, *at)): value
        for sheet in sheets
        for at, value in sheet.values.items()
    }


def is_same(ours, theirs, tolerance):
    """The absolute part is for residuals and the like, which are differences of logarithms."""
    if type(ours) is float is type(theirs):
        return math.isclose(ours, theirs, rel_tol=tolerance, abs_tol=tolerance / 100)
    return type(ours) is type(theirs) and ours == theirs


def differences(ours, theirs, tolerance):
    """The first few keys at which two mappings of cells differ, with both values."""
    pairs = ((key, ours.get(key), theirs.get(key)) for key in ours | theirs)
    return [each for each in pairs if not is_same(*each[1:], tolerance)][:10]
