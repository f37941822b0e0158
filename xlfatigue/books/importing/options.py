"""What the user says about a file, to override a guess. Light to import, for `--help`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from xlfatigue.books.templates.spec import Entry

SEPARATORS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " ", "none": ""}
DECIMALS = {"point": ".", "comma": ","}
LIFE_SCALES = ("cycles", "thousands", "millions", "log10", "ln")
STRAIN_UNITS = {"fraction": 1.0, "percent": 1e-2, "microstrain": 1e-6}
MEASURES = ("amplitude", "range", "maximum")
COLUMNS = {
    "stress": "stress, load or strain",
    "life": "life; twice for two groups",
    "strain": "total strain",
    "runout": "marks of run-outs",
    "group": "the group of each test",
    "ratio": "the stress ratio of each test",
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
    "block-stress": "stress of the load block or the history; twice for maxima and minima",
    "block-cycles": "cycles of each level of the load block",
    "blocks": "lives tested under the block",
}
OF_TESTS = ("stress", "life", "runout", "group")
OF_BLOCKS = ("block-stress", "block-cycles", "blocks")
OF_STRENGTHS = ("strength", "cycles", "cycled-at")
COLUMN_FLAGS = {
    **dict.fromkeys(("weld", "staircase"), OF_TESTS),
    "psn": (*OF_TESTS, "ratio"),
    "strain_life": ("strain", *OF_TESTS),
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
    strain_unit: str | None = None
    scale: float | None = None
    cycled_at: Mapping[float, float] = field(default_factory=dict)
    """The stress of cycling by the number of cycles, for strengths that do not state it."""
    settings: Mapping[str, Entry] = field(default_factory=dict, compare=False)

    def without(self, flags: Sequence[str]) -> "Options":
        return replace(self, columns={k: v for k, v in self.columns.items() if k not in flags})
