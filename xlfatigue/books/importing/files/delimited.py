"""Text with separators, as a grid of cells.

pandas is not used here: it needs the separator, the heading row and the decimal mark beforehand,
and it forgets the line numbers that every message needs.
"""

import csv
import re
from collections.abc import Iterator, Sequence

from xlfatigue.books.importing.files.decoding import decode
from xlfatigue.books.importing.files.grid import Grid, Row, check_size, gather, is_number
from xlfatigue.books.importing.headings import meaning
from xlfatigue.books.importing.ledger import Ledger
from xlfatigue.books.importing.options import SEPARATORS, Options
from xlfatigue.books.importing.problems import ImportRefusal, Problem, choice
from xlfatigue.files import CommandError
from xlfatigue.sheet import marks
from xlfatigue.sheet.cells import Cell, to_cell
from xlfatigue.sheet.vocabulary import Role

_LONGEST_LINE = 100_000
_SAMPLED_LINES = 300
_COMMENT = re.compile(r"^[#%!] ")
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*', re.IGNORECASE)
_OTHER_SEPARATOR = re.compile(r"[\t;|]|,\D|\D,|,$")
_WORD = re.compile(r'"[^"]*"|(?:[>≥±] *)?\S+(?: ?[\[(][^\])]{0,40}[\])])?')


def read_text(name: str, content: bytes, options: Options, ledger: Ledger, *, pairs: bool) -> Grid:
    """`pairs` says that one column would be of no use, so that "400,52000" is two numbers."""
    text, encoding = decode(name, content, options.encoding)
    text = text.rstrip(",;\t\n ")  # Excel can save a million empty rows
    check_size(name, text.count("\n") // 3, 1)  # blank lines may part the rows
    lines = text.split("\n")
    if not options.encoding and not encoding.startswith("utf") and re.search(r"[^\0-~]{3}", text):
        reason = f"{name} was read as {encoding}, which may have garbled its names"
        ledger.warn("encoding", reason, hint="if so, give --encoding")
    if max(map(len, lines)) > _LONGEST_LINE:
        raise CommandError(
            f"{name} has over {_LONGEST_LINE:,} characters in a line: check the file"
        )
    lines = [line if line.strip(",;\t ") and not _is_rule(line) else "" for line in lines]
    check_size(name, len(lines) - lines.count(""), 1)
    separator = SEPARATORS.get(options.separator or "")
    if declared := _DECLARED.fullmatch(lines[0].strip(" ")):
        lines[0] = ""
        separator = declared[1] if separator is None else separator
    if separator is None:
        separator = _find_separator(name, lines, options.decimal, pairs)
    called = {mark: word for word, mark in SEPARATORS.items()}.get(separator, separator)
    ledger.note(f"{name}: text in {encoding}, separator {called}")
    rows = gather(name, _records(name, lines, separator))
    return Grid(name, _with_split_heading(rows, lines), separator=separator)


def _with_split_heading(rows: list[Row], lines: Sequence[str]) -> list[Row]:
    """A heading that was typed by hand, often as a comment, may have a separator of its own."""
    data = (at for at, row in enumerate(rows) if not _COMMENT.match(lines[row.number - 1]))
    first = next((at for at in data if any(map(is_number, rows[at].cells))), 0)
    width = max((len(row.cells) for row in rows[first : first + 20]), default=0)
    for at, row in enumerate(rows[:first]):
        line = lines[row.number - 1]
        is_title = len(row.cells) != width or (at + 1 < first and any(map(is_number, row.cells)))
        if is_title and _COMMENT.match(line) and len(line.split()) == len(row.cells) + 1:
            rows[at] = Row(row.number, [line])  # prose, which only spaces had cut up
    if width < 2 or any(len(row.cells) > 1 for row in rows[:first]):
        return rows
    for at in reversed(range(first)):
        line = re.sub(r"^\W*(?:(?i:columns?|spalten) ?:)?", "", lines[rows[at].number - 1])
        for separator in ",;|\t ":
            fields = [each.strip() for each in _split(line, separator)]
            roles = {meaning(each).role for each in fields} - {Role.UNKNOWN}
            if len(fields) == width and len(roles) > 1:
                rows[at] = Row(rows[at].number, list(map(to_cell, fields)))
                return rows
    return rows


def _is_rule(line: str) -> bool:
    """Whether a line only decorates: dashes under the headings, or a Markdown fence."""
    is_dashes = len(line) > 4 and not line.strip("-=_+|:* \t")
    return is_dashes or re.fullmatch(r"\s*```\w*\s*", line) is not None


def _find_separator(name: str, lines: Sequence[str], decimal: str | None, pairs: bool) -> str:
    """The separator that leaves the most digits in cells that are whole, valid numbers."""
    filled = [line[:2000] for line in lines if line]
    sample = filled[-_SAMPLED_LINES:]
    scores = {mark: _digits_read(sample, mark) for mark in SEPARATORS.values()}
    if not _has_spaced_columns(sample):
        del scores[" "]
    best = max(scores, key=lambda mark: (scores[mark], _lines_split(sample, mark)))
    if not _lines_split(sample, best):
        return ""
    if best not in ", " or scores[""] < scores[best]:
        return best
    # Each line is one number as well as two, as 12,5 or 185 000 are.
    headings = [line for line in filled[:_SAMPLED_LINES] if not is_number(line.strip('" '))]
    numbers = [line for line in sample if is_number(line)]
    if not any(best in line.strip() for line in numbers) and best == " ":
        return ""
    if pairs or (numbers and all(line.rstrip().endswith(",") for line in numbers)):
        return best
    if best == " " or decimal or any(re.search(r",0\d", line) for line in numbers):
        return ""
    if headings and len(_split(headings[-1], ",")) == 1:
        return ""
    if headings and (", " not in headings[-1] or not any("," in line for line in numbers)):
        return ","
    choices = choice("one number", separator="none"), choice("two", separator="comma")
    reason = f"a line such as {numbers[0].strip()} could be one number or two"
    raise ImportRefusal(Problem(reason, "", "Which is it?", choices, name, code="separator"))


def _has_spaced_columns(lines: Sequence[str]) -> bool:
    """Whether spaces part the columns of most lines, and not just "1.2 million" or "about 900"."""
    rows = [words for line in lines if any(map(is_number, words := _split(line, " ")))]
    parted = sum(
        any(is_number(word) or marks.read_word(word) is not None for word in words[1:])
        for words in rows
    )
    return 2 * parted > len(rows)


def _digits_read(lines: Sequence[str], separator: str) -> int:
    cells = [cell.strip() for line in lines for cell in _split(line, separator)]
    return sum(sum(map(str.isdigit, cell)) for cell in cells if is_number(cell))


def _lines_split(lines: Sequence[str], separator: str) -> int:
    return sum(len(_split(line, separator)) > 1 for line in lines)


def _split(line: str, separator: str) -> list[str]:
    if not separator or (separator == " " and _OTHER_SEPARATOR.search(line.strip())):
        return [line.strip().strip('"')]
    if separator != " ":
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    wide = re.split(" {2,}", line.strip())
    if len(wide) > 1 and not any(" " in cell and is_number(cell.split()[0]) for cell in wide):
        return [cell.strip('"') for cell in wide]
    return [word.strip('"') for word in _WORD.findall(_COMMENT.sub("", line))]


def _records(name: str, lines: Sequence[str], separator: str) -> Iterator[tuple[int, list[Cell]]]:
    if separator in ("", " "):
        for number, line in enumerate(lines, 1):
            yield number, [to_cell(cell) for cell in _split(line, separator)]
        return
    number = 1
    try:
        ended = (line + "\n" for line in lines)
        reader = csv.reader(ended, delimiter=separator, skipinitialspace=True)
        for fields in reader:
            if reader.line_num > number and _swallowed_rows(fields, separator):
                raise csv.Error
            yield number, [to_cell(field) for field in fields]
            number = reader.line_num + 1
    except (csv.Error, ValueError) as error:
        raise CommandError(f"{name}: a quotation mark in row {number} is not closed") from error


def _swallowed_rows(fields: Sequence[str], separator: str) -> bool:
    """Whether text in quotes runs over lines of data, as it does after a stray quotation mark."""
    return any(
        separator in line and any(is_number(cell.strip()) for cell in line.split(separator))
        for field in fields
        for line in field.split("\n")[1:]
    )
