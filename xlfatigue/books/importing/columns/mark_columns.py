"""Finding the columns that say which tests are run-outs, or that might."""

from collections.abc import Sequence

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.files.grid import is_number
from xlfatigue.books.importing.problems import listing
from xlfatigue.books.importing.tables.column import Column, same_value
from xlfatigue.books.importing.tables.labels import is_missing
from xlfatigue.sheet import marks
from xlfatigue.sheet.cells import Cell, CellError
from xlfatigue.sheet.vocabulary import Role, words

_VAGUE = (Role.UNKNOWN, Role.REMARK, Role.CYCLES, Role.OTHER)
VAGUE_GROUP = headings.Meaning(Role.GROUP, 1)
"""Headings such as "Type" and "State"."""


def mark_columns(picker: ColumnPicker) -> list[Column]:
    if picker.is_given("runout"):
        return picker.named("runout")
    free = picker.free()
    if values := picker.options.runout_values:
        if headed := picker.free(Role.MARK):
            return headed
        likely = [each for each in free if may_be_flags(each) or _has_words(each)]
        holding = [each for each in free if any(is_among(cell, values) for cell in each.filled)]
        return [picker.one("runout", likely or holding)]
    clear = [each for each in free if _is_clear(each)]
    if any(each.role is not Role.REMARK for each in clear):
        # Beside proper marks, remarks matter only where they plainly contradict them.
        return [c for c in clear if c.role is not Role.REMARK or any(map(calls_runout, c.filled))]
    unclear = [each for each in free if each not in clear]
    return clear + [each for each in unclear if each.role is Role.MARK or may_be_flags(each)]


def is_among(cell: Cell, values: Sequence[str]) -> bool:
    if cell is None:
        return "blank" in values
    flag = marks.read_flag(cell)
    return any(
        same_value(cell, value) or (flag is not None and flag == marks.read_flag(value))
        for value in values
    )


def _is_clear(column: Column) -> bool:
    if column.role is Role.STOPPING_LIFE or _has_words(column):
        return True
    return column.role is Role.MARK and marks.runout_flag(column.heading) is not None


def calls_runout(cell: Cell) -> bool:
    return isinstance(cell, str) and marks.read_word(cell) is True


def _has_words(column: Column) -> bool:
    texts = {cell for cell in column.filled if isinstance(cell, str) and not is_number(cell)}
    if any(map(marks.mentions_runout, texts)):
        return True
    failures = sum(marks.read_word(text) is False for text in texts)
    return (
        column.role in (Role.MARK, Role.UNKNOWN) or column.meaning == VAGUE_GROUP
    ) and 3 * failures >= len(texts) > 0


def is_vague(column: Column) -> bool:
    return column.role in _VAGUE or column.meaning == VAGUE_GROUP


def may_be_flags(column: Column) -> bool:
    """Whether a column has two states, as marks have, and its heading does not explain them."""
    vague = is_vague(column)
    if not column.holds_flags:
        return vague and all(map(_is_sign, column.filled))
    if len({marks.read_flag(cell) for cell in column.filled}) == 2:
        return vague or column.role is not Role.GROUP
    return (vague or not column.is_numeric) and column.has_blanks


def _is_sign(cell: Cell) -> bool:
    """Whether a cell is a sign such as > or an arrow, or an error that may hide a mark."""
    if isinstance(cell, str):
        return not is_missing(cell) and not any(map(str.isalnum, cell))
    return isinstance(cell, CellError) and not is_missing(cell)


def share_marks(picker: ColumnPicker, columns: Sequence[Column]) -> dict[Column, list[Column]]:
    """The columns of marks that belong to each column of lives: by name, or else by place."""
    found = mark_columns(picker)
    shares: dict[Column, list[Column]] = {column: [] for column in columns}
    for mark in found:
        owner = columns[0] if len(columns) == 1 else _owner(picker, mark, columns, found)
        shares[owner].append(mark)
    return shares


def _owner(
    picker: ColumnPicker, mark: Column, lives: Sequence[Column], found: Sequence[Column]
) -> Column:
    if picker.is_given("runout") and picker.is_given("life") and len(found) == len(lives):
        return lives[found.index(mark)]
    own = {
        each: _words(each).difference(*(_words(other) for other in lives if other is not each))
        for each in lives
    }
    if len(named := [each for each in lives if own[each] and own[each] <= _words(mark)]) == 1:
        return named[0]
    places = sorted([*lives, *found], key=lambda each: each.index)
    alternate = all((each in lives) == (at % 2 == 0) for at, each in enumerate(places))
    if alternate:
        return places[places.index(mark) - 1]
    raise picker.ask(
        "whose_marks",
        f"{mark} could mark {listing(lives)}",
        "Which lives does it mark?",
        [] if picker.is_given("life") else picker.naming_each("life", lives),
        "give each group its own column of marks, or type its run-outs as in >1e7",
    )


def _words(column: Column) -> set[str]:
    return set(words(f"{column.above} {column.heading}").split())
