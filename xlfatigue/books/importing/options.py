"""What the user says about a file, to override a guess. Light to import, for `--help`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from typing import Any

from xlfatigue.books.templates import TEMPLATES

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " ", "none": ""}
DECIMALS = {"point": ".", "comma": ","}
LIFE_SCALES = ("cycles", "thousands", "millions", "log10", "ln")
MEASURES = ("amplitude", "range", "maximum")
SETTINGS = dict.fromkeys(each.name for template in TEMPLATES.values() for each in template.settings)
COLUMNS = {
    "stress": "stress, load or strain",
    "life": "life; twice for two groups",
    "runout": "marks of run-outs",
    "group": "the group of each test",
    "count": "how many specimens each row stands for",
    "condition": "the condition of each strength, such as RTD",
    "batch": "the batch of each strength",
    "value": "lives or strengths",
    "specimen": "the specimen of each crack reading",
    "cycles": "cycles at a crack reading, or before a tensile test",
    "length": "crack length",
    "depth": "crack depth",
    "strength": "strength; once for each batch or condition that has its own column",
    "cycled-at": "stress before a tensile test; or CYCLES=STRESS, once for each series",
    "block-stress": "stress of each level of the load block, or of the history",
    "block-cycles": "cycles of each level of the load block",
    "blocks": "lives tested under the block",
}
OF_TESTS = ("stress", "life", "runout", "group")
OF_BLOCKS = ("block-stress", "block-cycles", "blocks")
OF_STRENGTHS = ("strength", "cycles", "cycled-at")
COLUMN_FLAGS = {
    **dict.fromkeys(("psn", "weld", "staircase"), OF_TESTS),
    "tolerance": ("life", "runout", "group", "stress", "count"),
    "tolerance_standalone": ("value", "life", "runout", "group", "stress"),
    "allowables": ("strength", "batch", "condition", "group"),
    "residual_strength": (*OF_TESTS, *OF_STRENGTHS),
    "crack_growth": ("specimen", "cycles", "length", "depth", "group"),
    "variable_amplitude": (*OF_TESTS, *OF_BLOCKS),
}
NONE = "none"
"""Given for a column, says that the file has no such column."""


def flag_of(setting: str) -> str:
    return "--" + setting.replace("_", "-")


@dataclass(frozen=True, kw_only=True)
class Options:
    """Overrides for each guess. `columns` holds headings, letters or numbers by flag name."""

    encoding: str | None = None
    separator: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    transpose: bool = False
    rows: Sequence[range] = ()
    skip: Sequence[range] = ()
    only: Sequence[tuple[str, str]] = ()
    fill_down: bool = False
    as_tests: bool = False
    columns: Mapping[str, Sequence[str]] = field(default_factory=dict)
    block: Path | None = None
    history: Path | None = None
    runout_values: Sequence[str] = ()
    runout_at: float | None = None
    life_unit: str | None = None
    stress_is: str | None = None
    cycled_at: Mapping[float, float] = field(default_factory=dict)
    """The stress of cycling by the number of cycles, for strengths that do not state it."""

    def without(self, flags: Sequence[str]) -> "Options":
        return replace(self, columns={k: v for k, v in self.columns.items() if k not in flags})

    def plus(self, more: "Options") -> "Options":
        """As if the flags of `more` were typed after these: lists grow, and others are replaced."""
        changes: dict[str, Any] = {}
        for name in (each.name for each in fields(self)):
            old, new = getattr(self, name), getattr(more, name)
            changes[name] = (*old, *new) if isinstance(new, tuple) else new or old
        changes["cycled_at"] = {**self.cycled_at, **more.cycled_at}
        changes["columns"] = {
            flag: [*self.columns.get(flag, ()), *more.columns.get(flag, ())]
            for flag in (*self.columns, *more.columns)
        }
        return Options(**changes)
