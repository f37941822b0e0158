"""The template workbooks, by name. Each is the folder of that name."""

from importlib import import_module

from xlfatigue.books.templates.spec import Built, Data, Field, Setting, Table
from xlfatigue.books.templates.template import Template

__all__ = ["TEMPLATES", "Built", "Data", "Field", "Setting", "Table", "Template"]

_NAMES = (
    "tolerance",
    "psn",
    "residual_strength",
    "crack_growth",
    "variable_amplitude",
    "tolerance_standalone",
    "weld",
    "staircase",
    "allowables",
    "inspection",
    "strain_life",
    "plan",
)

TEMPLATES: dict[str, Template] = {
    name: import_module(f"{__name__}.{name}").TEMPLATE for name in _NAMES
}
