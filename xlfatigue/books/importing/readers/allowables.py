"""Strengths by condition and batch: a row for each, or a column for each batch or condition."""

import re
from collections.abc import Sequence
from functools import partial

from xlfatigue.books.importing.checks.false_tests import refuse_unlabelled_footer
from xlfatigue.books.importing.checks.pooling import warn_of_pooling
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import joined, read_stresses
from xlfatigue.books.importing.headings import unit
from xlfatigue.books.importing.problems import MOST_CHOICES, choice, listing
from xlfatigue.books.importing.readers.specimens import labels_aside, list_tests
from xlfatigue.books.importing.tables.column import Column, distinct_names, without_common_words
from xlfatigue.books.templates import Data
from xlfatigue.books.templates.spec import Entry
from xlfatigue.sheet.vocabulary import STRESS_UNITS, Role, says

_LABELS = ("batch", "condition")
_BATCH_NAME = re.compile(r"(?:batch|lot|charge|heat)[\W_]*(?:n[or][\W_]+)?([^\W_]+)", re.IGNORECASE)
_LARGEST_CODE = 20
_BARE_NAME = re.compile(r"[A-Z]|[BL]? ?\d+")
_CONDITION_NAME = re.compile(r"(?<![A-Z])[CRE]T[DWA]?\d?(?![A-Z])|\d ?°? ?[CF]\b")
"""Cold, room or elevated temperature, and dry, wet or ambient; or a temperature."""


def read_allowables(picker: ColumnPicker) -> Data:
    columns = _strength_columns(picker)
    picker.take("strength", columns)
    labelled = {flag: _headed(picker, flag) for flag in _LABELS}
    for flag, column in labelled.items():
        if column:
            picker.take(flag, [column])
    titles = _titles(columns, has_batches=labelled["batch"] is not None)
    for flag in _LABELS:
        if flag in titles:
            picker.note(f"{flag}: the heading of each of those columns")
            if labelled[flag]:
                raise picker.refuse(
                    "column_twice", f"both {labelled[flag]} and the headings name the {flag}"
                )
        elif not labelled[flag]:
            _question_labels(picker, flag)
    own_rows = [picker.rows_with([each], padded=len(columns) > 1) for each in columns]
    if len(columns) == 1:
        own_rows = [picker.rows_with([*columns, *filter(None, labelled.values())])]
    parts = []
    for column, own in zip(columns, own_rows, strict=True):
        parts.append(read_stresses(picker, column, own))
        refuse_unlabelled_footer(picker, column, own, parts[-1].values)
    strengths, rows = joined(picker, parts), [at for own in own_rows for at in own]
    if not rows:
        raise picker.refuse(
            "no_rows", f"there are no strengths in {listing(columns)}: name another column"
        )
    found = {flag: _labels(picker, column, rows) for flag, column in labelled.items() if column}
    aside = {flag: labels_aside(c, len(columns)) for flag, c in labelled.items() if c}
    for flag, texts in titles.items():
        aside[flag] = [text for text in texts for _ in picker.table.aside]
        found[flag] = [text for text, own in zip(texts, own_rows, strict=True) for _ in own]
    if "batch" not in found:
        say = picker.note if picker.is_declined("batch") else partial(picker.warn, "one_batch")
        say("no column names the batches, so all the strengths count as one batch")
        found["batch"] = ["1"] * len(rows)
    groups = list(zip(*found.values(), strict=True))
    warn_of_pooling(picker, rows, groups, strengths.values, [False] * len(rows))
    aside.setdefault("batch", ["1"] * len(strengths.aside))
    list_tests(picker, "specimens", rows, {"strength": strengths.aside, **aside}, len(columns) > 1)
    picker.note(
        f"{len(rows)} strengths; conditions: {len(set(found.get('condition', '-')))}; "
        f"batches: {len(set(found['batch']))}"
    )
    data: dict[str, Sequence[Entry]] = {**found, "strength": strengths.values}
    return Data(data, "", {"strength": strengths.unit})


def _is_label(column: Column) -> bool:
    """Text, or a few numbers that repeat. Rounded strengths repeat too, but have a heading."""
    repeats = 2 * len(column.levels) <= len(column.filled)
    is_code = not column.heading or max(column.numbers) < _LARGEST_CODE
    return not column.is_numeric or (repeats and is_code)


def _is_stress(column: Column) -> bool:
    """By its name or its unit. A load and the stress that is worked out from it are rivals."""
    is_stress = column.role is Role.STRESS or unit(column.heading, STRESS_UNITS) not in ("", "%")
    return is_stress and column.role is not Role.CONDITION and not says("strain", column.heading)


def _strength_columns(picker: ColumnPicker) -> list[Column]:
    if picker.is_given("strength"):
        return picker.named("strength") or [picker.one("strength", [])]
    varied = [each for each in picker.free() if not _is_label(each)]
    by_batch = [
        c for c in varied if _BATCH_NAME.search(c.heading) and not says("numbering", c.heading)
    ]
    columns = (
        picker.best("strength", Role.STRENGTH)
        or by_batch * (len(by_batch) > 1)
        or [c for c in varied if _CONDITION_NAME.search(c.heading) and c.role is Role.UNKNOWN]
        or list(filter(_is_stress, varied))
        or [each for each in picker.unnamed() if each in varied]
    )
    if len(columns) < 2:
        picker.warn_of_guess(strength=[picker.one("strength", columns)])
        return columns
    texts = distinct_names(columns)
    if all(_BATCH_NAME.search(each.heading) for each in columns) or all(
        _BARE_NAME.fullmatch(text) or _CONDITION_NAME.search(text) for text in texts
    ):
        return columns
    choices = picker.naming_each("strength", columns[:MOST_CHOICES])
    choices.append(picker.naming("strength", *columns, label="all of them"))
    if not any(each.heading for each in columns) and not picker.table.grid.transposed:
        is_named = not picker.table.columns[0].is_numeric
        choices = [choice("a row for each batch", transpose="")] * is_named + choices
    reason = f"the strengths could be in one of {listing(columns, MOST_CHOICES)}, or in all"
    raise picker.ask("which_column", reason, "Which columns hold the strengths?", choices)


def _headed(picker: ColumnPicker, flag: str) -> Column | None:
    found = picker.named(flag)
    if not picker.is_given(flag):
        found = [each for each in picker.free() if says(flag, each.heading)]
    return picker.one(flag, found) if found else None


def _titles(columns: Sequence[Column], *, has_batches: bool) -> dict[str, list[str]]:
    """The batch, the condition or both that the heading of each column names."""
    if len(columns) == 1:
        return {}
    batches = [_BATCH_NAME.search(each.heading) for each in columns]
    if all(batches):
        titles = {"batch": [each[1] for each in batches if each]}
        rest = [f"{each.above} {_BATCH_NAME.sub('', each.heading)}" for each in columns]
    elif len({each.above for each in columns}) > 1:
        titles, rest = {"batch": [each.heading for each in columns]}, [c.above for c in columns]
    else:
        texts = distinct_names(columns)
        are_conditions = has_batches or all(map(_CONDITION_NAME.search, texts))
        return {"condition" if are_conditions else "batch": texts}
    conditions = without_common_words(rest)
    return titles | ({"condition": conditions} if all(conditions) else {})


def _question_labels(picker: ColumnPicker, flag: str) -> None:
    """Pooling batches or conditions overstates an allowable, so what may be either is asked."""
    roles = (Role.UNKNOWN, Role.GROUP) + (Role.CONDITION,) * (flag == "condition")
    likely = [each for each in picker.free(*roles) if 1 < len(each.levels) <= len(each.cells) / 2]
    if likely and not picker.is_given(flag):
        raise picker.ask(
            "which_column",
            f"no heading names the {flag}, which could be {listing(likely)}",
            f"Which column holds the {flag}?",
            [*picker.naming_each(flag, likely), *picker.declining(flag, "neither")],
        )


def _labels(picker: ColumnPicker, column: Column, rows: Sequence[int]) -> list[str]:
    picker.refuse_blank_labels(column, rows)
    return column.spelt_alike(column.at(rows))
