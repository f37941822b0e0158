"""What the script sends when a form is submitted, and what it gets back.

A request holds all that a job needs. Nothing is kept between two of them, since cancelling a job
restarts Python.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from xlfatigue.web.markup import Content


class File(NamedTuple):
    name: str
    content: bytes


@dataclass(frozen=True)
class Request:
    fields: Sequence[tuple[str, str | File]]
    progress: Callable[[str], object] = lambda _: None
    """Shows what is being done."""

    def texts(self, name: str) -> list[str]:
        return [value for key, value in self.fields if key == name and isinstance(value, str)]

    def text(self, name: str) -> str:
        return "".join(self.texts(name)[-1:]).strip()

    def files(self, name: str) -> list[File]:
        return [value for key, value in self.fields if key == name and isinstance(value, File)]


@dataclass(frozen=True)
class Reply:
    regions: Mapping[str, Content] = field(default_factory=dict)
    """New content for the parts of the job's panel, by their `data-region`."""
    workbook: File | None = None
    """What the panel's download buttons then give."""
    download: File | None = None
    """A file to save at once."""
