"""The shapes that results take. Each is frozen and converts to a DataFrame."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

from xlfatigue.core.findings import Finding, Note

if TYPE_CHECKING:
    import pandas as pd

Value = float | int | str | bool | None
"""One entry of a result. None is "does not apply", such as the scatter of one specimen."""


@dataclass(frozen=True)
class Summary:
    """Labelled values, one for each field."""

    def rows(self) -> dict[str, Value]:
        return {item.name: getattr(self, item.name) for item in fields(self)}

    @property
    def findings(self) -> Mapping[str, Finding]:
        """What the checks found, by code. The row `note` holds their sentences."""
        note = self.rows().get("note")
        return note.findings if isinstance(note, Note) else {}

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.Series(self.rows(), dtype=object).rename_axis("label").to_frame("value")


@dataclass(frozen=True, eq=False)
class Columns:
    """A table whose fields are its columns: arrays or tuples of one length."""

    def columns(self) -> dict[str, Any]:
        return {item.name: getattr(self, item.name) for item in fields(self)}

    def to_frame(self) -> "pd.DataFrame":
        import pandas as pd

        return pd.DataFrame(self.columns())


@dataclass(frozen=True)
class Model(Summary):
    """Parameters that predictions are made from.

    The fields are the rows of the model's table, and those with a default are optional. Fields
    that are tuples hold one value for each part, and become the rows `name_1`, `name_2` and so on.
    A subclass refuses senseless values by name in `__post_init__`.
    """

    kind: ClassVar[str]
    unsupported: ClassVar[tuple[str, ...]] = ()
    """Rows of kindred models, refused unless they are fields here, since they would do nothing."""

    @classmethod
    def implied_rows(cls, given: Mapping[str, Any]) -> dict[str, float]:
        """Required rows that a table may leave out, since the rows `given` fix them."""
        return {}

    def rows(self) -> dict[str, Value]:
        given: dict[str, Any] = super().rows()
        by_part = {label: value for label, value in given.items() if isinstance(value, tuple)}
        rows: dict[str, Value] = {"model": self.kind}
        for label, value in given.items():
            if value is not None and label not in by_part:
                rows[label] = value
        for part, values in enumerate(zip(*by_part.values(), strict=True), 1):
            rows.update(zip((f"{label}_{part}" for label in by_part), values, strict=True))
        return rows


M = TypeVar("M", bound=Model, covariant=True)


@dataclass(frozen=True)
class Fit(Summary, Generic[M]):
    """A model with the evidence behind it."""

    model: M
    method: str
    n: int
    runouts: int = 0
    standard_errors: Mapping[str, float | None] = field(default_factory=dict)
    log_likelihood: float | None = None
    details: Mapping[str, Value] = field(default_factory=dict)
    notes: tuple[str, ...] = ()

    @property
    def failures(self) -> int:
        return self.n - self.runouts

    def rows(self) -> dict[str, Value]:
        return {
            **self.model.rows(),
            "method": self.method,
            "n": self.n,
            "failures": self.failures,
            "runouts": self.runouts,
            **{f"{label}_se": error for label, error in self.standard_errors.items()},
            "log_likelihood": self.log_likelihood,
            **self.details,
            "note": Note(self.notes),
        }


@dataclass(frozen=True)
class Bound(Summary):
    """A one-sided limit that the share `reliability` lies beyond, at `confidence`."""

    value: float
    reliability: float
    confidence: float
    side: str
    model: str
    method: str
    n: int
    runouts: int = 0

    def __float__(self) -> float:
        return self.value
