"""Surface cracks, crack growth under a block, and the critical size."""

from xlfatigue.sheet.function import Function

FUNCTIONS: tuple[Function, ...] = ()
