"""Strain-life curves and the life at a notch."""

from xlfatigue.sheet.function import Function

FUNCTIONS: tuple[Function, ...] = ()
