"""A column of a table: what its heading means, and what its cells show whatever that says."""

import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.files.grid import as_text, bare_number, is_number, is_numberlike
from xlfatigue.books.importing.headings import MEASURED, Meaning
from xlfatigue.sheet import marks, numerals
from xlfatigue.sheet.cells import Cell, describe
from xlfatigue.sheet.vocabulary import LIFE_UNITS, Role, says, words

_UNIT = re.compile(r" ?[^\W\d]+$")


@dataclass(frozen=True, eq=False)
class Column:
    """`above` is a name that spans several columns in the row over the headings.
    `aside` holds the cells of the tests that the user left out."""

    index: int
    place: str
    heading: str
    above: str
    cells: Sequence[Cell]
    aside: Sequence[Cell] = ()

    def __str__(self) -> str:
        return f"{self.place} {describe(self.heading)}" if self.heading else self.place

    @cached_property
    def meaning(self) -> Meaning:
        own = headings.meaning(self.heading)
        if own.role in (Role.SPECIMEN, Role.GROUP, Role.MARK) and self._holds_results(own.role):
            own = Meaning()
        spanning = headings.meaning(self.above)
        inherits = own.role is Role.UNKNOWN and spanning.role in MEASURED and self.is_numeric
        return spanning if inherits else own

    def _holds_results(self, role: Role) -> bool:
        """Whether "Specimen 3", "Peened batch" or "Result" heads measurements, and not labels."""
        if not self.is_numeric:
            return False
        if role is Role.SPECIMEN:
            return re.search(r"\d|[ _][A-Z]\b", self.heading.partition(":")[0]) is not None
        varied = 2 * len(set(self.filled)) > len(self.filled)
        if role is Role.MARK and len(self.heading) == 1:  # f is also a frequency, and F a force
            return any(marks.read_flag(cell) is None for cell in self.filled)
        if role is Role.MARK:
            is_code = all(
                re.fullmatch(r"-?\d(?:[.,]0+)?|\D*", as_text(cell)) for cell in self.filled
            )
            return varied and not self.has_blanks and not is_code
        return varied and " " in words(self.heading) and not says("numbering", self.heading)

    @property
    def role(self) -> Role:
        return self.meaning.role

    @property
    def condition(self) -> str:
        return headings.condition(self.heading)

    @property
    def measure(self) -> str:
        return headings.measure(self.full_heading)

    @property
    def full_heading(self) -> str:
        """The heading, with the name above it if that is part of the same description."""
        spanning = headings.meaning(self.above).role
        is_part = spanning is self.role or (self.above and headings.scale(self.above) != 1)
        return f"{self.above} {self.heading}" if is_part else self.heading

    def at(self, rows: Iterable[int]) -> list[Cell]:
        return [self.cells[at] for at in rows]

    @property
    def has_blanks(self) -> bool:
        return len(self.filled) < len(self.cells)

    @cached_property
    def filled(self) -> list[Cell]:
        return [cell for cell in self.cells if cell is not None]

    @cached_property
    def is_numeric(self) -> bool:
        return 2 * sum(map(is_numberlike, self.filled)) >= len(self.filled) > 0

    def labels(self, rows: Iterable[int]) -> list[str]:
        return list(map(label, self.at(rows)))

    def spelt_alike(self, cells: Sequence[Cell]) -> list[str]:
        """These cells of a column of names, with one spelling for each name."""
        spelling = {label(each): each for each in self.levels}
        return [spelling.get(label(cell), as_text(cell)) for cell in cells]

    @cached_property
    def numbers(self) -> list[float]:
        """Those of the filled cells, to judge by."""
        return rough_numbers(self.filled)

    @cached_property
    def levels(self) -> list[str]:
        """The different values of a column, each as it is first written."""
        first: dict[str, str] = {}
        for cell in dict.fromkeys(self.filled):
            first.setdefault(label(cell), as_text(cell))
        return list(first.values())

    @cached_property
    def holds_flags(self) -> bool:
        return all(marks.read_flag(cell) is not None for cell in self.filled)

    @cached_property
    def counts_rows(self) -> bool:
        """Whether it holds specimen numbers: whole, all different, and with few gaps."""
        texts = [label(cell) if is_number(cell) else "" for cell in self.filled]
        if len(texts) < 2 or not all(text.isascii() and text.isdigit() for text in texts):
            return False
        numbers = set(map(int, texts))
        return len(numbers) == len(texts) and max(numbers) - min(numbers) < 1.5 * len(numbers)

    @cached_property
    def counts_specimens(self) -> bool:
        """Whether it says how many specimens a row stands for. Some headings mean other things
        too, and count only over whole numbers with a 1 among them."""
        if self.heading == "n" or says("may count", self.heading):
            texts = set(map(label, self.filled)) - {"0"}
            return {"1"} < texts and all(map(str.isdigit, texts)) and not self.is_serial
        return self.role is Role.BLOCK_CYCLES

    @cached_property
    def is_serial(self) -> bool:
        """Whether it numbers the specimens: in any order, with gaps, or anew in each group."""
        numbers, steps = self.numbers, list(pairwise(self.numbers))
        rises = all(a < b for a, b in steps)
        if self.counts_rows and (rises or len(numbers) > 3):
            return True
        restarts = all(b == a + 1 or b == 1 < a - 1 for a, b in steps)
        has_gaps = rises and numbers[:1] == [1] and self.heading not in ("n", "N")
        return len(numbers) > 4 and (restarts or has_gaps)


def filled_down(cells: Sequence[Cell]) -> list[Cell]:
    filled: list[Cell] = []
    for cell in cells:
        filled.append(filled[-1] if cell is None and filled else cell)
    return filled


@lru_cache(maxsize=1 << 16, typed=True)
def label(cell: Cell) -> str:
    """A cell as a name: "2" and "2.0" are one name, but specimens 1.1 and 1.10 are two."""
    values = set(numerals.readings(cell).values()) if isinstance(cell, str) else set()
    if len(values) == 1 and min(values).is_integer() and not re.fullmatch(r"\d+[eE]\d+", str(cell)):
        return as_text(values.pop())
    return " ".join(unicodedata.normalize("NFKC", as_text(cell)).casefold().split()).rstrip(".")


def same_value(cell: Cell, typed: str) -> bool:
    """Whether a cell is what was typed on the command line, with either decimal mark."""
    return cell is not None and label(cell).replace(",", ".") == label(typed).replace(",", ".")


def rough_numbers(cells: Sequence[Cell], point: str = ".") -> list[float]:
    """Numbers to judge a column by, never to calculate with. NaN stands for any other cell."""
    texts = {cell: _UNIT.sub("", bare_number(cell)) for cell in set(cells) if isinstance(cell, str)}
    point = numerals.decimal_mark(texts.values()) or point
    read: dict[Cell, float | None] = {
        cell: numerals.read_number(text, point) for cell, text in texts.items()
    }
    found = (read.get(cell, cell) for cell in cells)
    return [each if isinstance(each, float) and abs(each) < 1e100 else math.nan for each in found]


def restates(copy: Column, original: Column) -> bool:
    """Whether a column is only the logarithm of another, or the same in thousands or the like."""
    if len(copy.filled) > len(original.filled):
        return False
    are_reversals = headings.unit(copy.full_heading, LIFE_UNITS) == "reversals"
    for points in ("..", ".,", ",.", ",,"):
        both = zip(
            rough_numbers(copy.cells[:200], points[0]),
            rough_numbers(original.cells[:200], points[1]),
            strict=True,
        )
        pairs = [(a, b) for a, b in both if b > 0 and not math.isnan(a)]
        if len(set(pairs)) < 2:
            continue
        if any(all(abs(a - log(b)) < 0.051 for a, b in pairs) for log in (math.log10, math.log)):
            return True
        for size in (1e3, 1e6, 0.5) if are_reversals else (1e3, 1e6):
            if all(abs(a * size - b) <= min(0.51 * size, 0.06 * b) for a, b in pairs):
                return True
    return False


def distinct_names(columns: Sequence[Column]) -> list[str]:
    """What tells these columns apart: "peened" for "Life peened" beside "Life plain"."""
    own = [each.heading for each in columns]
    for found in ([each.above for each in columns], without_common_words(own), own):
        if all(found) and len(set(found)) == len(found):
            return found
    return [each.place for each in columns]


def without_common_words(texts: Sequence[str]) -> list[str]:
    parts = [each.replace("_", " ").split() for each in texts]
    common = set(parts[0]).intersection(*parts)
    return [" ".join(word for word in each if word not in common).strip("(),-") for each in parts]
