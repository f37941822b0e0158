"""Which rows of a grid are its headings, among titles, settings and units."""

from collections.abc import Sequence

from xlfatigue.books.importing import headings
from xlfatigue.books.importing.files.grid import Row, as_text, is_number, is_numberlike
from xlfatigue.books.importing.headings import MEASURED
from xlfatigue.books.importing.tables.column import rough_numbers
from xlfatigue.books.importing.tables.labels import is_comment, is_missing, is_result, summary_kinds
from xlfatigue.sheet.cells import Cell
from xlfatigue.sheet.vocabulary import STRESS_UNITS, Role, words

LAST_HEADING_ROW = 200


def runs_across(rows: Sequence[Row]) -> bool:
    """Whether the headings stand down the first column, as in "Life, 120000, 150000, ..."."""
    long = [row.filled for row in rows if len(row.filled) > 3]
    if len(rows) == len(long) == 1:
        return True
    if 2 * len(long) < sum(row.has_numbers for row in rows):
        return False
    if not all(isinstance(cells[0], str) and not is_numberlike(cells[0]) for cells in long):
        return False
    return all(_roles(cells[1:], MEASURED) == 0 for cells in long) and any(
        _roles(cells[:1], MEASURED)
        and not summary_kinds(cells[0])
        and all(map(is_numberlike, cells[1:]))
        for cells in long
    )


def _roles(cells: Sequence[Cell], among: Sequence[Role] = tuple(Role)[1:]) -> int:
    return sum(
        isinstance(cell, str) and not is_number(cell) and headings.meaning(cell).role in among
        for cell in cells
    )


def nearest_headings(above: Sequence[Row], body: Sequence[Row]) -> list[Row]:
    """The last rows of names above the rows that the user chose, passing over other data."""
    numeric = _numeric_columns(body)
    for end in range(len(above), 0, -1):
        if _heading_score(above[end - 1], body[0], numeric, after_data=False)[0]:
            start = end - 1
            while start and end - start < 3 and not above[start - 1].has_numbers:
                start -= 1
            return list(above[start:end])
    return []


def find_headings(rows: Sequence[Row], limit: int) -> tuple[int, int]:
    """Where the headings start and end: at the row that names the most columns of numbers.

    Lines such as "Frequency; 30" above the table hold numbers too, so the first number is no guide.
    """
    numeric = _numeric_columns(rows)
    last_numbers = max((at for at, row in enumerate(rows) if row.has_numbers), default=0)
    best, best_score, data_above, latest_numbers = -1, (0, 0), 0, -1
    for at, row in enumerate(rows[: min(limit, last_numbers)]):
        score = _heading_score(row, rows[at + 1], numeric, after_data=data_above > 0)
        follows_title = latest_numbers < best and _replaces(row, score, rows[best], best_score)
        goes_on = at == best + 1 > 0 and _ends_in_mid_phrase(rows[best], row)
        if score[0] and (score > best_score or follows_title) and not goes_on:
            best, best_score = at, score
        elif row.has_numbers:
            latest_numbers = at
            data_above += is_number(row.filled[0])
        if data_above > 2:
            break
    if best < 0:
        titles = next((at for at, row in enumerate(rows) if not _is_title(row)), len(rows))
        return min(titles, limit), min(titles, limit)
    end = best + 1
    while end < min(limit, len(rows) - 1) and (
        _ends_in_mid_phrase(rows[end - 1], rows[end])
        or _continues_heading(rows[end], rows[end + 1], numeric)
    ):
        end += 1
    return best, end


def _replaces(row: Row, score: tuple[int, int], title: Row, title_score: tuple[int, int]) -> bool:
    """Whether a row is the heading, and an equally likely row above it only a title."""
    if _is_units(row) or row.has_numbers or all(map(is_result, row.filled)):
        return False
    return score == title_score or (score[0] == title_score[0] and row.number > title.number + 1)


def _is_title(row: Row) -> bool:
    return not row.has_numbers and not any(map(is_result, row.cells))


def _is_units(row: Row) -> bool:
    """Whether a row holds units alone. A multiple such as 1000 is one only beside a real unit."""
    if not all(isinstance(cell, str) and headings.is_unit(cell) for cell in row.filled):
        return False
    texts = [words(str(cell)) for cell in row.filled if not is_numberlike(cell)]
    return len(texts) == len(row.filled) or any(len(text) > 1 for text in texts)


def _numeric_columns(rows: Sequence[Row]) -> list[int]:
    """The columns with at least a tenth as many numbers as the fullest."""
    sample = rows[: 2 * LAST_HEADING_ROW]
    width = max((len(row.cells) for row in sample), default=0)
    counts = [sum(is_numberlike(row[at]) for row in sample) for at in range(width)]
    most = max(counts, default=0)
    return [at for at, count in enumerate(counts) if count and 10 * count >= most]


def _heading_score(
    row: Row, below: Row, numeric: Sequence[int], *, after_data: bool
) -> tuple[int, int]:
    """How many columns of numbers a row names, and how many of its names are known."""
    names = [row[at] for at in numeric if _is_name(row[at], below[at])]
    known = _roles(row.cells)
    if len(row.cells) == 1 < len(numeric) and (is_comment(row) or as_text(row[0]).count(" ") > 1):
        return 0, 0
    if summary_kinds(row.filled[0]) and row.has_numbers:
        return 0, 0
    if not after_data and _counts_columns(row, known):
        return sum(row[at] is not None for at in numeric), known
    if any(is_numberlike(cell) and cell not in names for cell in row.cells) or after_data:
        # Numbers can be headings, as in "Cycles, 1, 2, 3", but only beside a known name.
        is_named = _roles(names, MEASURED) and not _has_numbers_like(row, below)
        return (len(names), known) if is_named else (0, 0)
    if not known and all(is_result(name) for name in names):
        return 0, 0
    return len(names), known


def _has_numbers_like(row: Row, below: Row) -> bool:
    """Whether a large number of a row stands over one within a factor of 20, as in two tests."""
    places = [at for at, cell in enumerate(row.cells) if is_number(cell)]
    pairs = [rough_numbers([row[at], below[at]]) for at in places]
    return bool(pairs) and any(a > 20 and a / 20 < b < 20 * a for a, b in pairs)


def _counts_columns(row: Row, known: int) -> bool:
    """Whether a row numbers the columns 1, 2, 3, ..., as it does specimens or batches."""
    numbers = [as_text(cell) for cell in row.cells if is_numberlike(cell)]
    counts = numbers == [str(at + 1) for at in range(len(numbers))]
    return counts and len(numbers) + bool(known) > 2


def _is_name(cell: Cell, below: Cell) -> bool:
    """Text that starts like a number is a name only as "2a" or "400 MPa" is, over plain numbers."""
    if not isinstance(cell, str) or is_number(cell):
        return False
    if not is_numberlike(cell):
        return True
    is_known = _roles([cell]) or headings.unit(cell, STRESS_UNITS)
    return bool(is_known) and (is_number(below) or not is_numberlike(below))


def _ends_in_mid_phrase(heading: Row, below: Row) -> bool:
    """As "Cycles to" does above "Failure", which alone would be the result of a test."""
    return not below.has_numbers and any(
        below[at] is not None and as_text(cell).casefold().endswith((" to", " of", " bis", " zum"))
        for at, cell in enumerate(heading.cells)
    )


def _continues_heading(row: Row, below: Row, numeric: Sequence[int]) -> bool:
    if _is_units(row):
        return max(len(row.filled), len(below.filled)) > 1 or not is_missing(row.filled[0])
    if len(row.filled) == 1 and headings.is_unit(text := as_text(row.filled[0])):
        return _is_name(text, below[len(row.cells) - 1])  # such as "1000 cycles"
    names = [row[at] for at in numeric if row[at] is not None]
    if row.has_numbers or 2 * sum(map(is_result, names)) >= max(len(names), 1):
        return False
    return len(names) == len(numeric) > 1 or any(
        isinstance(name, str)
        and (headings.is_unit(name) or (len(name.split()) < 4 and _roles([name], MEASURED)))
        for name in names
    )
