"""The account of an import: what was used, what was not and why, and what is in doubt."""

from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, field

from xlfatigue.books.importing.problems import Choice, Problem, listing
from xlfatigue.books.templates.spec import Record, SourceFile, Unused
from xlfatigue.files import printable
from xlfatigue.sheet.cells import describe

HEADING, READ = "heading", "read"
_MOST_LISTED = 200
"""Of the rows that were not read for one reason. Further ones are given by their count."""


@dataclass(frozen=True)
class ColumnUse:
    """`use` is what the column was read as, or "" if it was not."""

    name: str
    heading: str
    use: str


@dataclass(frozen=True)
class RowUse:
    """`use` is HEADING, READ, or "" with the `reason` why the row was not read."""

    name: str
    cells: tuple[str, ...]
    use: str
    reason: str


@dataclass(frozen=True)
class Account:
    """A table as it was read, to be shown. A long one lists its first rows only."""

    name: str
    columns: tuple[ColumnUse, ...]
    rows: tuple[RowUse, ...]
    more_rows: int


@dataclass
class Ledger:
    """`notes` say what was taken for what, and `lines` add a summary of what is `unused`.
    `doubts` are what could make the answer wrong."""

    files: list[SourceFile] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)
    unused: list[Unused] = field(default_factory=list)
    doubts: list[Problem] = field(default_factory=list)
    tables: list[Account] = field(default_factory=list)

    def note(self, line: str) -> None:
        self.notes.append(printable(line))
        self.lines.append(printable(line))

    def warn(
        self, code: str, reason: str, *choices: Choice, advice: str = "", hint: str = ""
    ) -> None:
        if (doubt := Problem(reason, advice, "", choices, code=code, hint=hint)) not in self.doubts:
            self.doubts.append(doubt)

    def pass_over(self, place: str, reason: str, parts: Mapping[str, str], line: str = "") -> None:
        """Enter the rows, columns or sheets that were not read, with what each of them holds."""
        listed = list(parts.items())[:_MOST_LISTED]
        if more := len(parts) - len(listed):
            listed.append((f"{more:,} more, as far as {[*parts][-1]}", ""))
        for name, content in listed:
            self.unused.append(Unused(*map(printable, (f"{place}, {name}", content[:200], reason))))
        if parts:
            quoted = (name + f" ({describe(text)})" * bool(text) for name, text in parts.items())
            self.lines.append(printable(line or f"{reason}, not read: {listing(quoted, 8)}"))

    def extend(self, other: "Ledger") -> None:
        for name, entries in vars(other).items():
            getattr(self, name).extend(entries)

    def record(self, options: Iterable[str]) -> Record:
        cautions = tuple(each.sentence for each in self.doubts)
        files, notes, unused = tuple(self.files), tuple(self.notes), tuple(self.unused)
        return Record(files, tuple(options), notes, unused, cautions)

    def as_json(self) -> dict[str, object]:
        lists = {name: getattr(self, name) for name in ("files", "tables", "unused")}
        plain: dict[str, object] = {name: list(map(asdict, lists[name])) for name in lists}
        return plain | {"doubts": [each.as_json() for each in self.doubts]}
