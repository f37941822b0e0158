"""Numbers that would pass for tests: row numbers, totals, pasted rows and the log of one test."""

import math
from collections.abc import Sequence
from itertools import pairwise

from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.files.grid import is_numberlike
from xlfatigue.books.importing.problems import choice, listing, spans
from xlfatigue.books.importing.tables.column import Column, label
from xlfatigue.sheet.vocabulary import Role

_LONG_RUN = 20
"""So many lives in rising order, most of them a like step apart, are no chance."""


def warn_of_a_log(picker: ColumnPicker, column: Column, values: Sequence[float]) -> None:
    steps = sorted(later - earlier for earlier, later in pairwise(values))
    if len(values) < _LONG_RUN or steps[0] <= 0:
        return
    usual = steps[len(steps) // 2]
    if sum(math.isclose(step, usual) for step in steps) > 0.8 * len(steps):
        picker.warn(
            "log_of_one_test",
            f"{column} rises in equal steps, like the log of one test, but each row was taken as "
            "a specimen's life",
            picker.naming("life", column, label="each row is a specimen"),
            advice="give one row for each specimen",
        )


def warn_of_repeats(picker: ColumnPicker, rows: Sequence[int]) -> None:
    """Where the specimens have names, a row without one of its own is likely no further test."""
    for column in picker.free(Role.SPECIMEN)[:1]:
        texts = column.labels(rows)
        first = {tuple(picker.table.rows[at].cells): at for at in reversed(rows)}
        odd = [
            at
            for at, text, above in zip(rows, texts, ["", *texts], strict=False)
            if text in ("", above) or first[tuple(picker.table.rows[at].cells)] != at
        ]
        if 0 < len(odd) <= len(rows) / 2:
            reason = f"{column} is blank or repeats in {listing(map(picker.row_name, odd))}"
            skip = picker.without(odd, "leave out retests, means or copies")
            picker.warn("repeated_name", f"{reason}, and each row counts", skip)


def refuse_row_numbers(picker: ColumnPicker, column: Column, flag: str) -> None:
    texts = [label(cell) for cell in column.filled[:1000]]
    if len(texts) > 2 and any(
        texts == [str(at + first) for at in range(len(texts))] for first in (0, 1)
    ):
        others = [each for each in picker.unnamed() if each is not column]
        raise picker.ask(
            "row_numbers",
            f"{column} only counts the rows",
            f"Which column holds the {flag}?",
            picker.naming_each(flag, others),
            f"put the {flag} in the file",
        )


def refuse_unlabelled_footer(
    picker: ColumnPicker, column: Column, rows: Sequence[int], values: Sequence[float]
) -> None:
    """A value near the end that is the sum or mean of those above it is likely no specimen."""
    if picker.options.rows or len(set(values)) < 3:
        return
    for end in range(max(3, len(values) - 4), len(values)):
        row = picker.table.rows[rows[end]]
        if any(isinstance(cell, str) and not is_numberlike(cell) for cell in row.cells):
            continue
        total = math.fsum(values[:end])
        above = picker.table.rows[rows[end - 1]]
        set_apart = row.number > above.number + 1 or len(row.filled) < len(above.filled)
        for name, statistic in (("sum", total), ("mean", total / end)):
            # Round made-up lives, such as 100, 200, 300, 200, meet their mean by chance.
            is_unlikely = set_apart or statistic != float(f"{statistic:.2g}")
            if is_unlikely and math.isclose(
                values[end], statistic, rel_tol=2e-3 if set_apart else 1e-5
            ):
                numbers = [each.number for each in picker.table.rows]
                raise picker.refuse_cells(
                    column,
                    [rows[end]],
                    f"that is the {name} of the values above, so label it",
                    [
                        choice("it is a footer", rows=spans(numbers[: rows[end - 1] + 1])),
                        choice("it is a test", rows=spans(numbers)),
                    ],
                    "Is it a test?",
                    "doubtful_row",
                )
