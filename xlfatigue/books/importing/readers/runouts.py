"""Which tests were stopped unbroken. Counting a run-out as a failure, or the reverse, changes
every result, so marks that could mean either are refused."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import compress

from xlfatigue.books.importing.checks.unmarked_runouts import question_states, warn_of_unmarked
from xlfatigue.books.importing.columns.mark_columns import calls_runout, is_among, may_be_flags
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import Quantity, read_cycles
from xlfatigue.books.importing.files.grid import as_text
from xlfatigue.books.importing.options import NONE
from xlfatigue.books.importing.problems import MOST_CHOICES, ImportRefusal, choice, listing
from xlfatigue.books.importing.tables.column import Column, label
from xlfatigue.sheet import marks
from xlfatigue.sheet.cells import Cell, CellError
from xlfatigue.sheet.vocabulary import Role

Marks = list[bool | None]
"""True for a run-out, False for a stated failure, None where nothing is said."""


def read_runouts(
    picker: ColumnPicker,
    life: Column,
    lives: Quantity,
    rows: Sequence[int],
    columns: Sequence[Column],
) -> list[bool]:
    """A flag for each life, from every source of marks. They must agree."""
    typed: Marks = [at in lives.typed_runouts or None for at in range(len(rows))]
    sources = [(life, typed)]
    sources += [(each, read_marks(picker, each, rows, lives, columns)) for each in columns]
    if (limit := picker.options.runout_at) is not None:
        sources.append((life, _by_limit(picker, life, lives, limit)))
    said = agreed(picker, rows, sources)
    if limit is None and not picker.is_declined("runout"):
        if all(mark is None for mark in said):
            question_states(picker, rows, lives)
        warn_of_unmarked(picker, life, lives, said)
    if picker.is_declined("runout"):
        _warn_of_ignored_marks(picker, rows, said)
    return [bool(mark) for mark in said]


def runouts_aside(picker: ColumnPicker, lives: Quantity, columns: Sequence[Column]) -> list[bool]:
    """The same for the tests that were left out, about which nothing is asked."""
    limit, given = picker.options.runout_at or math.inf, picker.options.runout_values
    found = [[at + len(lives.values) in lives.typed_runouts for at in range(len(lives.aside))]]
    found.append([life >= limit for life in lives.aside])
    for column in columns if lives.aside else ():
        if given:
            found.append([is_among(cell, given) or calls_runout(cell) for cell in column.aside])
        elif column.role is Role.STOPPING_LIFE and not column.holds_flags:
            limits = read_cycles(picker, column, [], lives=True)
            found.append(
                [
                    a * lives.scale >= b * limits.scale
                    for a, b in zip(lives.aside, limits.aside, strict=True)
                ]
            )
        else:
            judged = marks.judge([*column.aside, *column.cells], column.heading)
            found.append(list(map(bool, judged.stopped[: len(column.aside)])))
    return list(map(any, zip(*found, strict=True)))


def _warn_of_ignored_marks(picker: ColumnPicker, rows: Sequence[int], said: Marks) -> None:
    stopped = set(compress(rows, said))
    for column in picker.free():
        if ignored := [picker.row_name(at) for at in _stops(column, rows) if at not in stopped]:
            reason = f"{column} marks run-outs in {listing(ignored)}, which count as failures"
            picker.warn("ignored_marks", f"{reason} on request")


def _stops(column: Column, rows: Sequence[int]) -> list[int]:
    """The rows that a column marks as run-outs beyond doubt."""
    judged = marks.judge(column.at(rows), column.heading, letters=column.role is Role.MARK)
    is_marks = column.holds_flags or not column.is_numeric
    return list(compress(rows, judged.stopped)) if is_marks else []


def agreed(
    picker: ColumnPicker, rows: Sequence[int], sources: Sequence[tuple[Column, Marks]]
) -> Marks:
    opinions = [{each[at]: column for column, each in sources} for at in range(len(rows))]
    if clashes := [at for at, each in enumerate(opinions) if True in each and False in each]:
        failed, stopped = (opinions[clashes[0]][mark] for mark in (False, True))
        rivals = [each for each in (failed, stopped) if each.role is not Role.CYCLES]
        choices = picker.naming_each("runout", rivals)
        if len(rivals) < 2:
            choices = [choice("go by the lives", runout=NONE)]
        raise picker.refuse_cells(
            failed,
            [rows[at] for at in clashes if opinions[at][False] is failed],
            f"that is a failure, but by {stopped} it is a run-out, so correct one",
            [] if picker.is_given("runout") else choices,
            "Which column marks the run-outs?",
            "clashing_marks",
        )
    return [True if True in each else False if False in each else None for each in opinions]


def _by_limit(picker: ColumnPicker, life: Column, lives: Quantity, limit: float) -> Marks:
    if lives.scale > 1 and limit > 100 * max(lives.values):
        raise picker.ask(
            "runout_unit",
            f"{life} is in {lives.label}, and the stopping life takes the same unit",
            "At which life were tests stopped?",
            [choice(f"{limit:,.12g} cycles", runout_at=f"{limit / lives.scale:.12g}")],
        )
    found: Marks = [value >= limit * (1 - 1e-12) or None for value in lives.values]
    line = f"{found.count(True)} of the lives in {life} reach {limit:,.12g}, where tests stopped"
    say = picker.note if any(found) else partial(picker.warn, "no_runouts")
    say(line)
    return found


def read_marks(
    picker: ColumnPicker,
    column: Column,
    rows: Sequence[int],
    lives: Quantity,
    found_in: Sequence[Column],
) -> Marks:
    """`lives` may stand in for lives with anything that is highest for a run-out. Marks were
    `found_in` this column and perhaps others."""
    if picker.options.runout_values:
        found = _by_given_values(picker, column, rows)
    elif column.role is Role.STOPPING_LIFE and not column.holds_flags:
        return _by_stopping_life(picker, column, rows, lives)
    else:
        others = [c for c in found_in if c.role is Role.STOPPING_LIFE or _stops(c, rows)]
        others = [each for each in others if each is not column]
        found = _by_meaning(
            picker, column, rows, rows[lives.values.index(max(lives.values))], others
        )
    used = {
        as_text(column.cells[at]) or "blank": mark for at, mark in zip(rows, found, strict=True)
    }
    stopped = [text for text, mark in used.items() if mark]
    remark = f"where {listing(stopped)} marks one" if stopped else "which marks none"
    picker.take("run-outs", [column], remark)
    return found


def _by_given_values(picker: ColumnPicker, column: Column, rows: Sequence[int]) -> Marks:
    errors = [at for at in rows if isinstance(column.cells[at], CellError)]
    picker.refuse_or_skip(column, errors, "mark it as a run-out or a failure")
    found: Marks = []
    for cell in column.at(rows):
        stopped = is_among(cell, picker.options.runout_values) or calls_runout(cell)
        found.append(None if cell is None and not stopped else stopped)
    if not any(found):
        picker.warn(
            "no_runouts",
            f"the mark given for run-outs fits nothing in {column}, so all tests count as failures",
        )
    return found


def _by_stopping_life(
    picker: ColumnPicker, column: Column, rows: Sequence[int], lives: Quantity
) -> Marks:
    filled = [at for at in rows if column.cells[at] is not None]
    limits = read_cycles(picker, column, filled, lives=True)
    by_row = dict(zip(filled, limits.times(limits.scale / lives.scale).values, strict=True))
    picker.take("run-outs", [column], "the life at which tests were stopped")
    return [
        (at in by_row and life >= by_row[at]) or None
        for at, life in zip(rows, lives.values, strict=True)
    ]


def _by_meaning(
    picker: ColumnPicker,
    column: Column,
    rows: Sequence[int],
    longest: int,
    others: Sequence[Column],
) -> Marks:
    """Where `others` mark run-outs, a blank says nothing here, and no answer drops their marks."""
    is_remark = column.role is Role.REMARK
    cells = column.at(rows)
    judged = marks.judge(cells, column.heading, letters=not is_remark)
    doubts = {
        kind: [rows[at] for at in found]
        for kind, found in judged.doubts.items()
        if not ((is_remark or others) and kind == "blank")
    }
    remarks = [at for at in doubts.get("unknown", ()) if is_remark and _is_prose(column.cells[at])]
    if doubted := sorted({at for found in doubts.values() for at in found} - set(remarks)):
        if others and not picker.is_given("runout"):
            advice = f"{listing(others)} marks the run-outs, so mark this one likewise or empty it"
            go_by = picker.naming("runout", *others, label=f"go by {listing(others)} alone")
            raise picker.refuse_cells(column, doubted, advice, [go_by], code="unclear_marks")
        known = [as_text(cell) for cell, mark in zip(cells, judged.stopped, strict=True) if mark]
        raise _ask_marks(picker, column, doubted, list(dict.fromkeys(known)), longest)
    if remarks:
        quoted = [f'"{as_text(column.cells[at])[:30]}" in {picker.row_name(at)}' for at in remarks]
        picker.warn("unclear_remark", f"not taken as a mark of a run-out: {listing(quoted)}")
    return judged.stopped


def _is_prose(cell: Cell) -> bool:
    return isinstance(cell, str) and len(cell) > 1 and not marks.mentions_runout(cell)


def _ask_marks(
    picker: ColumnPicker, column: Column, doubted: Sequence[int], known: Sequence[str], longest: int
) -> ImportRefusal:
    """The mark of the longest life is offered first. The `known` marks of run-outs stay so."""
    cells = column.at(sorted(doubted, key=lambda at: at != longest))
    values = list({label(cell): as_text(cell) or "blank" for cell in cells}.values())
    if column.holds_flags and len(values) == 1 and column.has_blanks:
        values = list(dict.fromkeys([*values, "blank"]))
    is_found = picker.is_given("runout") or column.role is Role.MARK
    is_found |= sum(map(may_be_flags, picker.free())) == 1 and may_be_flags(column)
    key = () if is_found else picker.key(column)
    answers = [[each] for each in values[:MOST_CHOICES]]
    answers += [values] * (1 < len(values) < len(column.levels) and len(values) <= MOST_CHOICES)
    letters = [each for each in known if not marks.read_word(each)]  # words hold anyway
    choices = [
        choice(listing(each), runout=key, runout_value=[*letters, *each]) for each in answers
    ]
    if known:
        choices.append(choice(f"only {listing(known)}", runout=key, runout_value=known))
    else:
        choices += picker.declining("runout", "it marks no run-outs")
    if column.holds_flags and "blank" not in values:
        doubt = "and its heading does not say which is the run-out"
    else:
        doubt = f"as in {picker.row_name(doubted[0])}, which may or may not mark a run-out"
    reason = f"{column} holds {listing(sorted(values), MOST_CHOICES)}, {doubt}"
    return picker.ask("unclear_marks", reason, "Which mark means a run-out?", choices)
