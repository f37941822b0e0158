"""Ranges of data as people fill them, read into aligned arrays."""

import re
from collections.abc import Mapping

import numpy as np

from xlfatigue.core.checks import Flags, Floats, squash
from xlfatigue.core.errors import Unreadable
from xlfatigue.sheet import blocks, marks, numerals, runouts
from xlfatigue.sheet.areas import Area
from xlfatigue.sheet.arguments import Column, Data, Labels, Lookup, NumberOrOption, Runout
from xlfatigue.sheet.cells import INFINITE, Cell, Grid, Positions, as_label
from xlfatigue.sheet.headings import is_heading, is_heading_row


def read_table(given: Mapping[Column, Area], *, shows_ties: bool = False) -> dict[str, object]:
    """Read aligned ranges, by argument name, with `runout` flags if they hold lives.

    In a table of another name than "data", such as "a", the flags are `runout_a`.
    `shows_ties` is that of `Function`.
    """
    areas = {kind: area for kind, area in given.items() if not _is_omitted(kind, area)}
    status = next((kind for kind in areas if isinstance(kind, Runout)), None)
    lives = next((kind for kind in areas if isinstance(kind, Data) and kind.lives), None)
    limit = None
    if (
        status
        and lives
        and areas[status].size == 1
        and not _is_one_test(areas[lives], areas[status])
    ):
        limit, status = runouts.stopping_life(areas.pop(status).cells[0]), None
    if not areas:
        return {}
    headings, rows = _data_rows(areas, status)

    numbers: dict[Data, Floats] = {}
    stopped = np.zeros(rows.size, dtype=np.bool_)
    used = {kind: a for kind, a in areas.items() if not kind.optional or a.filled[rows].any()}
    for kind, area in used.items():
        if isinstance(kind, Data):
            _check_headings(kind, area.at(headings))
            numbers[kind] = _read_numbers(kind, area, rows, stopped)
    if status:
        beside = numbers.get(lives) if lives else None
        stopped = runouts.read_marks(areas[status], headings, rows, stopped, beside)
    if lives in numbers and limit is not None:
        runouts.check_stopping_life(limit, numbers[lives], stopped, shows_ties=shows_ties)
        stopped |= numbers[lives] >= limit
    if len(numbers) == 1 and not any(isinstance(kind, Labels) for kind in used):
        ((kind, values),) = numbers.items()
        blocks.check_pooling(areas[kind], headings, rows, values, stopped)
    if lives in numbers and rows.size and numbers[lives].min() == 0:
        # Every part outlasts a life of 0, so a test stopped there says nothing.
        kept = ~stopped | (numbers[lives] > 0)
        rows, stopped = rows[kept], stopped[kept]
        numbers = {kind: values[kept] for kind, values in numbers.items()}

    found: dict[str, object] = {kind.keyword: values for kind, values in numbers.items()}
    for kind, area in used.items():
        if isinstance(kind, Labels):
            found[kind.keyword] = _read_labels(area, rows)
    if status or lives:
        table = next(iter(given)).table
        found["runout" if table == "data" else f"runout_{table}"] = stopped
    return found


def read_lookup(argument: Lookup, grid: Grid) -> object:
    """A number or a word from one cell, and otherwise the rows of a table."""
    name, columns = argument.name, argument.columns
    if len(grid) == 1 == len(grid[0]):
        return NumberOrOption(name, argument.help, argument.choices).read(grid[0][0], None)
    lines = grid if len(grid) == len(columns) < len(grid[0]) else list(zip(*grid, strict=True))
    if len(lines) != len(columns):
        raise Unreadable(f"{name} must be one cell, or a table of {' and '.join(columns)}")
    table = read_table(
        {
            Data(column, argument.help): Area.of(f"{name}'s {column}", line)
            for column, line in zip(columns, lines, strict=True)
        }
    )
    return np.column_stack(list(table.values()))  # type: ignore[arg-type]


def _is_one_test(life: Area, runout: Area) -> bool:
    """Whether a single run-out cell is the mark of a single life, and not a stopping life."""
    cell = runout.cells[0]
    is_word = isinstance(cell, str) and marks.read_word(cell) is not None
    return life.size == 1 and (is_word or marks.read_flag(cell) is True)


def _is_omitted(kind: Column, area: Area) -> bool:
    if not kind.optional or isinstance(kind, Runout):
        return False
    return area.cells == [0] or not area.filled.any()


def _takes_blanks(kind: Column) -> bool:
    return kind.blank is not None if isinstance(kind, Data) else isinstance(kind, Runout)


def _data_rows(areas: Mapping[Column, Area], status: Runout | None) -> tuple[Positions, Positions]:
    """The positions of the headings, and of the data: those not blank in every range."""
    _check_shapes(areas)
    longest = max(areas.values(), key=lambda area: area.size)
    occupied = np.zeros(longest.size, dtype=np.bool_)
    for kind, area in areas.items():
        if kind is not status:
            occupied[: area.size] |= area.filled
    if status:
        _add_marked(areas[status], occupied)
    filled = occupied.nonzero()[0]
    for area in areas.values():
        # Where a blank has a meaning, only their number can show that cells are out of step.
        if area.size < longest.size and (
            any(map(_takes_blanks, areas)) or occupied[area.size :].any()
        ):
            raise Unreadable(
                f"{area.name} has {area.size} cells and {longest.name} has {longest.size}: "
                "select the same rows for both"
            )
    first = 0
    while first < filled.size:
        at = filled[first]
        cells = [area.cells[at] for kind, area in areas.items() if isinstance(kind, Data)]
        others = [area.cells[at] for kind, area in areas.items() if not isinstance(kind, Data)]
        titled = not first and all(cell is None for cell in cells) and _are_titles(others)
        if not (titled or is_heading_row(cells)):
            break
        first += 1
    return filled[:first], filled[first:]


def _add_marked(status: Area, occupied: Flags) -> None:
    """A comparison such as C2:C500="yes" gives FALSE in the empty rows under the data too."""
    marked = status.filled.nonzero()[0]
    end = marked.size
    while end and not occupied[last := marked[end - 1]] and status.cells[last] is False:
        end -= 1
    occupied[marked[:end]] = True


def _are_titles(cells: list[Cell]) -> bool:
    """Whether the first filled row is a title over the labels or marks, and not a row of data."""
    return all(
        is_heading(cell)
        and marks.judge([cell], "", bare_flags=True).doubts
        and not any(map(str.isdigit, str(cell)))
        for cell in cells
        if cell is not None
    )


def _check_shapes(areas: Mapping[Column, Area]) -> None:
    first = next(iter(areas.values()))
    for kind, area in areas.items():
        if area.block_width > 1 and isinstance(kind, Data) and kind.ordered:
            raise Unreadable(f"{area.name} has {area.width} columns: select one row or one column")
        if area.block_width != first.block_width:
            raise Unreadable(
                f"{first.name} and {area.name} differ in shape: select ranges of one shape"
            )


def _check_headings(kind: Data, cells: list[Cell]) -> None:
    for pattern, advice in kind.wrong_headings:
        for cell in cells:
            if isinstance(cell, str) and re.search(pattern, cell[:200].casefold()):
                raise Unreadable(f'{kind.name} is headed "{cell[:40]}": {advice}')


def _read_labels(labels: Area, rows: Positions) -> list[str]:
    cells = labels.at(rows)
    if not set(map(type, cells)) <= {str, float}:
        at = next(at for at, cell in enumerate(cells) if not isinstance(cell, str | float))
        raise labels.refuse(int(rows[at]), "give a name or a number in every row of data")
    names = {cell: as_label(cell) for cell in set(cells)}  # type: ignore[arg-type]
    return list(map(names.__getitem__, cells))


def _read_numbers(kind: Data, data: Area, rows: Positions, stopped: Flags) -> Floats:
    """The numbers in these rows. Those typed as run-outs are set in `stopped`."""
    numbers = data.numbers[rows]
    odd = np.isnan(numbers).nonzero()[0]
    if not odd.size:
        return numbers
    cells = data.at(rows[odd])
    point = numerals.decimal_mark({cell for cell in cells if isinstance(cell, str)})
    known: dict[Cell, tuple[float, bool]] = {}
    for row, cell in zip(rows[odd].tolist(), cells, strict=True):
        if cell not in known:
            known[cell] = _read_other(kind, data, row, point)
    numbers[odd], typed = zip(*map(known.__getitem__, cells), strict=True)
    stopped[odd] |= typed
    return numbers


def _read_other(kind: Data, data: Area, row: int, point: str | None) -> tuple[float, bool]:
    """The number in a cell that holds none as such, and whether it is typed as a run-out."""
    cell = data.cells[row]
    if kind.blank is not None and (cell is None or (cell, kind.blank) == (INFINITE, np.inf)):
        return kind.blank, False
    if cell is None:
        raise data.refuse(row, "fill it in, or clear the rest of that row")
    if not isinstance(cell, str):
        raise data.refuse(row, "correct it or clear it")
    text, stopped = numerals.split_runout(cell)
    try:
        number = numerals.read_number(text, point)
    except numerals.Ambiguous as error:
        raise Unreadable(f"in {data.place(row)}, {error}") from error
    if number is None:
        raise data.refuse(row, _advice_on_text(cell, kind.lives))
    if stopped and not kind.lives:
        raise data.refuse(row, "this argument cannot take run-outs")
    return number, stopped


def _advice_on_text(text: str, lives: bool) -> str:
    if lives and marks.read_word(text):
        return "give the life at which it was stopped, as in >1e7"
    if squash(text) == INFINITE:
        return "a specimen that never fails cannot be left out, and this needs finite values"
    return "give a number, or clear the cell"
