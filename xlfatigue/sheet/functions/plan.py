"""Test plans, scored by the bound that they would give."""

from xlfatigue.sheet.function import Function

FUNCTIONS: tuple[Function, ...] = ()
