"""Signs of run-outs among tests that nothing marks as such."""

from collections import Counter
from collections.abc import Sequence
from statistics import median

from xlfatigue.books.importing.columns.mark_columns import VAGUE_GROUP, is_vague
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import Quantity
from xlfatigue.books.importing.files.grid import as_text
from xlfatigue.books.importing.options import NONE
from xlfatigue.books.importing.problems import choice
from xlfatigue.books.importing.tables.column import Column, label
from xlfatigue.books.importing.tables.labels import is_missing
from xlfatigue.sheet import marks
from xlfatigue.sheet.vocabulary import Role, says

_CODES = {"-1", "0", "1", "2", "3"}
"""What programs write for a failure and a run-out, such as 2 and 1 in R."""
_OVERSHOOT = 1e-3
"""How far past its limit a rig may count before it stops."""


def question_states(picker: ColumnPicker, rows: Sequence[int], lives: Quantity) -> None:
    """A column that no heading explains may mark run-outs in a code or a language of its own."""
    for column in filter(is_vague, picker.free()):
        states = column.labels(rows)
        kinds = set(states)
        is_measured = column.role is Role.OTHER or any(x % 1 > 0 for x in column.numbers)
        if is_measured or not 1 < len(kinds) < min(4, len(rows)):
            continue
        longest = lives.values.index(max(lives.values))
        by_life = [state for _, state in sorted(zip(lives.values, states, strict=True))]
        holds_longest = set(by_life[by_life.index(states[longest]) :]) == {states[longest]}
        holds_longest &= states[longest] != "" or 2 * states.count("") <= len(states)
        is_coded = kinds - {""} <= _CODES
        written = {label(cell): as_text(cell) or "blank" for cell in column.at(rows)}
        key = () if picker.is_given("runout") else picker.key(column)
        choices = [
            choice(f"{written[state]} marks one", runout=key, runout_value=written[state])
            for state in sorted(written, key=lambda state: state != states[longest])
        ] + [choice("it marks none", runout=NONE)]
        reason = f"{column} may mark run-outs"
        is_setting = column.meaning == VAGUE_GROUP or _follows_stress(picker, rows, states, lives)
        if holds_longest and is_coded and not is_setting:
            raise picker.ask("unclear_marks", reason, "Does it?", choices)
        holds_longest &= is_coded or not says("condition", column.heading)
        if holds_longest or (is_coded and len(kinds) == 2):
            picker.warn(
                "unclear_marks", f"every test counts as a failure, though {reason}", *choices
            )


def _follows_stress(
    picker: ColumnPicker, rows: Sequence[int], states: Sequence[str], lives: Quantity
) -> bool:
    """Whether each stress has one state, as it has one frequency, and no two tests ended alike."""
    levels = [level for each in picker.used("stress") for level in each.labels(rows)]
    if not 0 < 2 * len(set(levels)) <= len(set(lives.values)) == len(rows):
        return False
    return len(set(zip(levels, states, strict=True))) == len(set(levels))


def stopping_life(lives: Sequence[float]) -> tuple[float, int]:
    """Where tests may have been stopped, and how many lives must stand there to say so.

    One is enough for a long life that is far rounder than the others, unless several outlast it.
    """
    digits = {life: len(f"{life:.11e}".partition("e")[0].rstrip("0")) - 1 for life in lives}
    most, middle = min(2, median(digits.values()) - 3), median(digits)
    stops = sorted(life for life, count in digits.items() if count <= most and life >= middle)
    running_on = {life for life in lives if not any(_stands_at(life, stop) for stop in stops)}
    for stop in stops:
        if sum(life > stop for life in running_on) <= lives.count(stop):
            return stop, 1
    limit = float(f"{max(lives):.2g}")
    return (limit, 2) if _stands_at(max(lives), limit) else (max(lives), 3)


def _stands_at(life: float, limit: float) -> bool:
    return limit * (1 - 1e-12) <= life <= limit * (1 + _OVERSHOOT)


def warn_of_unmarked(
    picker: ColumnPicker, life: Column, lives: Quantity, said: Sequence[bool | None]
) -> None:
    """Tests do not fail at the same round number: such lives are likely unmarked run-outs."""
    tests, longest = list(zip(lives.values, said, strict=True)), max(lives.values)
    limit, enough = stopping_life([value for value, mark in tests if not mark] + [longest])
    at_limit = Counter(mark for value, mark in tests if _stands_at(value, limit))
    suspect = at_limit[None] + at_limit[True] >= enough
    # Blanks beside marked run-outs at shorter lives are deliberate.
    if at_limit[None] and suspect and (at_limit[True] or True not in said):
        reason = f"lives of {limit:,.12g} in {life} have no mark ({at_limit[None]} in all)"
        # The choice would make run-outs of longer tests too, which may have failed.
        longer = [value for value, mark in tests if value > limit and not mark]
        is_safe = all(_stands_at(value, float(f"{value:.2g}")) for value in longer)
        stop = [choice("they are run-outs", runout_at=f"{limit:.12g}")] * is_safe
        advice = "" if is_safe else "mark them, if they are run-outs"
        picker.warn("unmarked_runouts", f"{reason}, and count as failures", *stop, advice=advice)
    elif True in said and enough <= at_limit[False] == said.count(False) == at_limit.total():
        reason = f"every failure in {life} stands at {limit:,.12g}, as run-outs do"
        advice = "check that the marks were not read the wrong way round"
        picker.warn("reversed_marks", reason, advice=advice, hint="give another --runout-value")
    elif all(mark is None for mark in said) and (sign := _hint_of_runouts(picker)):
        reason, hint = f"{sign}, but no life in {life} is marked as one", "give --runout-at LIFE"
        picker.warn("unmarked_runouts", reason, advice="mark them, if there are any", hint=hint)


def _hint_of_runouts(picker: ColumnPicker) -> str | None:
    for column in picker.free(Role.REMARK):
        of_failures = says("failure", column.heading)
        if of_failures and any(map(is_missing, column.cells)):
            return f"some tests have nothing in {column}"
    data = {row.number for row in picker.table.rows}
    others = [row for row in picker.table.grid.rows if row.number not in data][:300]
    texts = (cell for row in others for cell in row.cells if isinstance(cell, str))
    return "the file mentions run-outs" if any(map(marks.mentions_runout, texts)) else None
