"""Two-column model tables, spilled by a fit or typed from a paper, read back into models."""

import difflib
import itertools
import re
import types
import typing
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from dataclasses import MISSING, fields
from functools import cache

from xlfatigue.core.checks import option, squash
from xlfatigue.core.errors import Refusal, Unreadable
from xlfatigue.core.results import Model
from xlfatigue.sheet import numerals, remarks
from xlfatigue.sheet.areas import Area
from xlfatigue.sheet.arguments import ModelTable
from xlfatigue.sheet.cells import Cell, CellError, Grid, describe
from xlfatigue.sheet.output import is_finding

_Rows = dict[str, list[Cell]]
"""The values under each label, which has lost its case and spacing."""
_FACTOR = "stress_factor"


def has_model_row(area: Area) -> bool:
    labels = area.cells[:: area.width] + area.cells[: area.width]
    return any(type(cell) is str and squash(cell) == "model" for cell in labels)


def read_model(argument: ModelTable, grid: Grid) -> Model:
    name = argument.name
    labelled = labelled_rows(name, grid)
    rows: _Rows = {}
    for label, value in labelled:
        rows.setdefault(squash(label), []).append(value)
    model = _named_model(argument, rows)
    own = {item.name for item in fields(model)}
    for label in model.unsupported:
        if label not in own and _only(name, rows, label) not in (None, 0):
            raise Unreadable(f'in {name}, the model {model.kind} has no "{label}": clear that row')
    parameters = _read_parameters(name, model, rows)
    # A remark that is named like a parameter, as "stress" is, is no misspelling of it.
    known = {squash(label) + suffix for label in own for suffix in ("", "se")} | {"model"}
    strays = [(label, value) for label, value in labelled if squash(label) not in known]
    suspects = sorted(squash(label) for label, _ in strays if not remarks.is_remark(label))
    for item in fields(model):
        if item.name not in parameters and item.name != _FACTOR:
            _refuse_misspelling(name, suspects, item.name)
    with _naming(name):
        found = model(**parameters)
    spilled, sized = _spilled([label for label, _ in labelled]), "width" in own
    for label, value in strays:
        if _FACTOR in own and _is_near(squash(label), _FACTOR) and _is_number(value):
            raise _misspelt(name, label, _FACTOR)
        if remarks.is_ignored_parameter(
            label, value, fitted=label in spilled, sized=sized
        ) and not (
            squash(label) in map(squash, found.rows()) or remarks.restates(label, value, parameters)
        ):
            raise Unreadable(
                f'in {name}, the model {model.kind} has no "{label[:30]}", so that row would be '
                f"ignored: {_instead(model, label)}"
            )
    return found


def _instead(model: type[Model], label: str) -> str:
    """The way to make an unknown row count, or else the rows that do."""
    rows = [item.name for item in sorted(fields(model), key=lambda item: item.kw_only is True)]
    if _FACTOR in rows and (way := remarks.way_to_apply(label)):
        return f'{way}. If it is a remark, start its label with "note"'
    return (
        'clear it, or start its label with "note" if it is a remark. '
        f"Its rows are {', '.join(rows)}"
    )


def _spilled(labels: list[str]) -> set[str]:
    """The labels that a fit may have written, and not a hand that added to its table."""
    if "method" not in labels:
        return set()
    if labels[0] == "model" and "note" in labels:
        labels = labels[: labels.index("note")]
    return {label for label in labels if re.fullmatch("[a-z0-9_]+", label)}


def _named_model(argument: ModelTable, rows: _Rows) -> type[Model]:
    kinds = {model.kind: model for model in argument.models}
    kind = _only(argument.name, rows, "model")
    if kind is None:
        raise Unreadable(
            f'{argument.name} has no row "model": select both columns of the whole table, '
            f"whose model is one of {', '.join(kinds)}"
        )
    word = kind if isinstance(kind, str) else describe(kind)
    return kinds[option(f"in {argument.name}, the model", word, list(kinds))]


def _read_parameters(name: str, model: type[Model], rows: _Rows) -> dict[str, object]:
    point = numerals.decimal_mark(
        cell for cells in rows.values() for cell in cells if isinstance(cell, str)
    )

    def read(label: str, allowed: tuple[type, ...]) -> object:
        cell = _only(name, rows, label)
        if cell is None:
            raise _missing(name, label)
        return _read_value(f'row "{label}" of {name}', cell, allowed, point)

    allowed = _types(typing.cast(Hashable, model))
    by_part = [item.name for item in fields(model) if allowed[item.name] == (tuple[float, ...],)]
    parts = range(1, _last_part(rows, by_part) + 1)
    parameters: dict[str, object] = {}
    for item in fields(model):
        if item.name in by_part:
            parameters[item.name] = tuple(read(f"{item.name}_{part}", (float,)) for part in parts)
        elif _only(name, rows, item.name) is not None:
            parameters[item.name] = read(item.name, allowed[item.name])
    with _naming(name):
        parameters |= model.implied_rows(parameters)
    for item in fields(model):
        if item.default is MISSING and item.name not in parameters:
            raise _missing(name, item.name)
    return parameters


def _missing(name: str, label: str) -> Unreadable:
    return Unreadable(f'{name} has no value for "{label}": add that row')


@contextmanager
def _naming(name: str) -> Iterator[None]:
    try:
        yield
    except Refusal as refusal:
        raise refusal.reworded(f"in {name}, {refusal}") from refusal


def _last_part(rows: _Rows, labels: list[str]) -> int:
    """The highest number on a filled row such as `log10_sd_2`, and at least 1."""
    numbers = [
        int(found[1])
        for stem in map(squash, labels)
        for label, cells in rows.items()
        if (found := re.fullmatch(rf"{stem}(\d{{1,9}})", label)) and cells != [None]
    ]
    return max([1, *numbers])


def labelled_rows(name: str, grid: Grid) -> list[tuple[str, Cell]]:
    """Rows of #N/A, which pad a fixed-size array, are skipped."""
    if isinstance(grid[0][0], CellError):
        raise Unreadable(f"{name} is {describe(grid[0][0])}: correct the table first")
    if len(grid) == 2 < len(grid[0]):
        grid = [list(column) for column in zip(*grid, strict=True)]
    if len(grid[0]) < 2:
        raise Unreadable(f"{name} must be a table of two columns, label and value: select both")
    if any(isinstance(cell, float) for row in grid for cell in row[2:]):
        raise Unreadable(f"{name} has several columns of values: select the labels and one column")
    rows = []
    for label, value, *_ in itertools.filterfalse(is_finding, grid):
        if isinstance(label, str):
            rows.append((label, value))
        elif isinstance(label, CellError) and label.code != "#N/A":
            raise Unreadable(f"in {name}, a label is {describe(label)}: correct it or clear it")
        elif isinstance(value, float):
            raise Unreadable(f"in {name}, the value {value:g} has no label: name it or clear it")
    return rows


def _only(name: str, rows: _Rows, label: str) -> Cell:
    cells = rows.get(squash(label), [None])
    if label == _FACTOR and sum(map(_is_number, cells)) > 1:
        raise Unreadable(f'{name} has several rows "{label}": give their product in one')
    if any(cell != cells[0] for cell in cells):
        raise Unreadable(f'{name} has two different rows "{label}": keep one')
    return cells[0]


@cache
def _types(model: Hashable) -> dict[str, tuple[type, ...]]:
    return {
        label: typing.get_args(hint) if isinstance(hint, types.UnionType) else (hint,)
        for label, hint in typing.get_type_hints(model).items()
    }


def _read_value(where: str, cell: Cell, allowed: tuple[type, ...], point: str | None) -> object:
    number = numerals.read_number(cell, point) if isinstance(cell, str) else cell
    if isinstance(number, float) and float in allowed:
        return number
    if isinstance(number, float) and int in allowed and number.is_integer():
        return int(number)
    if isinstance(cell, str) and str in allowed:
        return cell
    need = "a number" if float in allowed else "a whole number" if int in allowed else "a word"
    raise Unreadable(f"{where} is {describe(cell)}: give {need}")


def _refuse_misspelling(name: str, labels: list[str], absent: str) -> None:
    """A mistyped optional row would silently take its default."""
    wanted = squash(absent)
    for label in labels:
        is_part = len(label) >= 3 and (wanted.startswith(label) or wanted.endswith(label))
        if is_part or _is_near(label, absent):
            raise _misspelt(name, label, absent)


def _misspelt(name: str, label: str, meant: str) -> Unreadable:
    return Unreadable(f'{name} has a row "{label}": if that is "{meant}", spell it so')


def _is_near(label: str, row: str) -> bool:
    """Within a slip or two of the keyboard: 0.8 parts "stress_facter" from "stress ratio"."""
    wanted = squash(row)
    return (
        abs(len(label) - len(wanted)) <= 3
        and difflib.SequenceMatcher(None, label, wanted).ratio() >= 0.8
    )


def _is_number(cell: Cell) -> bool:
    return bool(numerals.readings(cell) if isinstance(cell, str) else type(cell) is float and cell)
