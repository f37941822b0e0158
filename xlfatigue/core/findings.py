"""What a check found: a code to decide on, the figures behind it, and a sentence to read."""

from collections.abc import Iterable, Mapping

Figure = float | int | str | bool | None


class Finding(str):
    """A sentence that also has a `code` and `figures`.

    The code is part of the contract, like a table's label: a cell finds it in the row
    `finding_<code>`. The sentence may be reworded, so nothing decides on it.
    """

    code: str
    figures: Mapping[str, Figure]

    def __new__(cls, code: str, sentence: str, /, **figures: Figure) -> "Finding":
        finding = super().__new__(cls, sentence)
        finding.code, finding.figures = code, figures
        return finding

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.code, str(self)


class Note(str):
    """A result's sentences as one text, or "none". `findings` holds them by their codes."""

    findings: Mapping[str, Finding]

    def __new__(cls, sentences: Iterable[str] = ()) -> "Note":
        given = [each for each in sentences if each]
        note = super().__new__(cls, " ".join(given) or "none")
        note.findings = {each.code: each for each in given if isinstance(each, Finding)}
        return note

    def __getnewargs__(self) -> tuple[tuple[str]]:  # type: ignore[override]
        return ((str(self),),)
