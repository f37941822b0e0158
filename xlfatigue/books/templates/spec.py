"""What a template takes and gives."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Literal

from xlfatigue.files import CommandError

if TYPE_CHECKING:
    from xlfatigue.books.calculate import Calculation

Entry = float | str | bool | None
"""One input cell. None is a blank."""


@dataclass(frozen=True)
class Field:
    """A column of input. `unit` is a key of `Spec.units`. A run-out is True."""

    name: str
    help: str
    kind: Literal["number", "label", "runout"] = "number"
    unit: str | None = None
    required: bool = True


@dataclass(frozen=True)
class Table:
    """Columns that stay aligned by row."""

    name: str
    fields: tuple[Field, ...]
    capacity: int = 500
    required: bool = True


@dataclass(frozen=True)
class Setting:
    """One input cell. With no default, the workbook derives a value or asks for one.

    `words` are what a reader sees for each of `choices`. The cell takes either.
    """

    name: str
    help: str
    kind: Literal["probability", "positive", "slope", "count", "choice", "text"]
    default: float | str | None = None
    choices: tuple[str, ...] = ()
    words: tuple[str, ...] = ()


@dataclass(frozen=True)
class LeftOut:
    """A test that the user set aside, with such of its values as could be read, by field name."""

    name: str
    values: Mapping[str, Entry]
    reason: str


@dataclass(frozen=True)
class SourceFile:
    name: str
    sha256: str


@dataclass(frozen=True)
class Unused:
    """Rows, a column or a sheet that was not read: where it is, what it holds, and why."""

    where: str
    content: str
    reason: str


@dataclass(frozen=True)
class Record:
    """How files became this data, for an auditor.

    `options` are as they were given, and `read` says what was read as what. `cautions` are the
    import's warnings in words for the signed page, so they name no flag.
    """

    files: tuple[SourceFile, ...] = ()
    options: tuple[str, ...] = ()
    read: tuple[str, ...] = ()
    unused: tuple[Unused, ...] = ()
    cautions: tuple[str, ...] = ()


@dataclass(frozen=True)
class Data:
    """Columns by field name, units by their key, and a line that says where the data is from.

    `notes` are warnings about the data. The workbook shows them under its answer, or the cautions
    of `record` if there is one. `specimens` and `left_out` go by a table's name: the first names
    each row of its columns, and the second holds tests that are not in its columns.
    """

    columns: Mapping[str, Sequence[Entry]]
    source: str
    units: Mapping[str, str] = field(default_factory=dict)
    settings: Mapping[str, Entry] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    specimens: Mapping[str, Sequence[str | None]] = field(default_factory=dict)
    left_out: Mapping[str, Sequence[LeftOut]] = field(default_factory=dict)
    record: Record | None = None

    def column(self, name: str) -> Sequence[Entry]:
        return self.columns.get(name, ())


@dataclass(frozen=True)
class Built:
    """A calculated workbook, the sentences that it opens on, and any refusals in it."""

    content: bytes
    headlines: tuple[str, ...]
    refusals: tuple[str, ...]
    calculation: "Calculation | None" = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, kw_only=True)
class Spec:
    """`units` holds the word shown for each kind of quantity when the data names no unit."""

    name: str
    title: str
    tables: tuple[Table, ...]
    settings: tuple[Setting, ...]
    units: Mapping[str, str]

    def complete(self, data: Data, settings: Mapping[str, Entry]) -> Data:
        """The data, checked against the tables, with every unit and setting filled in."""
        chosen: dict[str, Entry] = {each.name: each.default for each in (*HEADER, *self.settings)}
        fields = {each.name for table in self.tables for each in table.fields}
        unknown = (settings.keys() - chosen.keys()) | (data.columns.keys() - fields)
        if unknown:
            raise CommandError(f"the {self.name} template takes no {', '.join(sorted(unknown))}")
        for table in self.tables:
            rows = max(len(data.column(each.name)) for each in table.fields)
            rows += len(data.left_out.get(table.name, ()))
            if rows > table.capacity:
                raise CommandError(
                    f"the {self.name} template holds {table.capacity:,} rows of {table.name} and "
                    f"the data has {rows:,}: split the data, or call the functions on it directly"
                )
        for source in (data.settings, settings):
            chosen.update({name: value for name, value in source.items() if value is not None})
        units = {key: data.units.get(key) or unit for key, unit in self.units.items()}
        return replace(data, units=units, settings=chosen)


STRESS = Field("stress", "The stress of each test", unit="stress")
LIFE = Field("life", "Cycles to failure, or to the end of the test", unit="life")
RUNOUT = Field("runout", "Whether the test was stopped unbroken", "runout", required=False)
RELIABILITY = Setting("reliability", "The share that must survive", "probability", 0.99)
CONFIDENCE = Setting("confidence", "One-sided confidence", "probability", 0.95)
REQUIREMENT = (
    Setting("required_stress", "The stress that parts must endure, if any is required", "positive"),
    Setting("required_life", "The life for which they must endure it", "positive"),
)
EARLIER_SCATTER = (
    Setting("earlier_sd", "The SD of log10 life known from earlier tests", "positive"),
    Setting("earlier_df", "Its degrees of freedom; without them it is taken as exact", "positive"),
    Setting("earlier_source", "Where the earlier SD is from", "text"),
)
HEADER = (
    Setting("part", "Part", "text"),
    Setting("material", "Material", "text"),
    Setting("laboratory", "Laboratory", "text"),
    Setting("report_date", "Date", "text"),
    Setting("prepared_by", "Prepared by", "text"),
    Setting("checked_by", "Checked by", "text"),
)
"""What every report says of itself. Each template takes these beside its own settings."""
STRESS_LIFE = {"stress": "stress units", "life": "cycles"}
