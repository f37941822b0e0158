"""Advice to fit another curve, as data: a refusal of this class, or a finding's figure `use`."""

from xlfatigue.core.errors import Refusal


class LineInstead(Refusal):
    """This curve cannot be fitted to the tests, and the message points to the straight line."""
