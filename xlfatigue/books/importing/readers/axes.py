"""Which column is the stress and which the life: by their headings, checked by their numbers."""

import math
import re
from collections.abc import Sequence

from xlfatigue.books.importing.checks.false_tests import refuse_row_numbers
from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.problems import Choice, choice, listing
from xlfatigue.books.importing.tables.column import Column, rough_numbers
from xlfatigue.core.sample.explained_scatter import log_association
from xlfatigue.sheet.vocabulary import Role, says, words

_LARGEST_LOG = 25
_MOST_GUESSED = 12
"""Among more unnamed columns than this, some pair would behave as stress and life by chance."""


def stress_and_life(picker: ColumnPicker, prefer: str) -> tuple[Column, list[Column]]:
    """Several columns of lives are replicates, as in a table with a row for each stress."""
    stresses = _named_stresses(picker, prefer)
    named = picker.best("life", Role.CYCLES, Role.BLOCKS)
    unnamed = picker.unnamed()
    life = named or ([] if picker.is_given("life") else unnamed)
    is_whole = len(life) > 1 and (picker.is_given("life") or (bool(stresses) and _replicates(life)))
    if not (stresses and named) and not is_whole and len(unnamed) <= _MOST_GUESSED:
        stresses, life = _guess(picker, stresses or unnamed, life, neither=not (stresses or named))
    elif not stresses:
        stresses = unnamed
    if not stresses and named:
        levels = [each for each in picker.measurements() if says("level", each.heading)]
        stresses = [
            each
            for each in levels
            if _behave_as_tests(each, named[0]) and max(each.numbers) > _LARGEST_LOG
        ]
    if picker.is_declined("stress"):
        stresses = []
    if not (is_whole or (len(life) > 1 and named and _replicates(life))):
        life = [picker.one("life", life, _instead_of_lives(picker))]
    stress = picker.one(
        "stress", [each for each in stresses if each not in life] or picker.named("stress")
    )
    if not picker.is_given("stress"):
        refuse_row_numbers(picker, stress, "stress")
        if not picker.is_given("life") and _are_swapped(stress, life[0]):
            raise picker.ask(
                "swapped_columns",
                f"{stress} behaves like a life, and {life[0]} like a stress",
                "Which is the stress?",
                [_as_axes(picker, life[0], stress), _as_axes(picker, stress, life[0])],
                "correct the headings",
            )
    picker.warn_of_guess(life=life, stress=[stress])
    return stress, life


def _instead_of_lives(picker: ColumnPicker) -> str:
    roles = {each.role for each in picker.free()}
    if Role.BLOCK_CYCLES in roles:
        return "give the tests, since this is a load block"
    if {Role.STRESS, Role.MARK} <= roles:
        return "use the staircase template, which needs none"
    return "put the lives of the tests in the file"


def _named_stresses(picker: ColumnPicker, prefer: str) -> list[Column]:
    """A strain that the rig was set to goes before a stress that is no amplitude or range."""
    best = picker.best("stress", Role.STRESS)
    if picker.is_given("stress"):
        return best
    loads = picker.numeric(Role.STRESS)
    if prefer:
        preferred = [each for each in loads if each.measure == prefer]
        return [each for each in preferred if each.meaning.rank < 2] or best
    minima = [c for c in picker.free() if c.condition == "minimum stresses"]
    if minima and all(max(each.numbers) <= 0 for each in [*best, *minima]):
        return minima  # in compression, the peak
    strains = [each for each in loads if says("strain", each.full_heading) and each not in best]
    strains = [each for each in strains if all(_looks_set(each, stress) for stress in best)]
    if not strains:
        return best
    strain = min(strains, key=_unevenness)
    is_cyclic = best[0].measure in ("amplitude", "range")
    read, other = (best[0], strain) if is_cyclic else (strain, best[0])
    reason = f"{strain} looks set and {best[0]} measured, and {read.place} was read"
    picker.warn("set_strain", reason, *picker.naming_each("stress", [read, other]))
    return best if is_cyclic else [strain]


def _looks_set(strain: Column, stress: Column) -> bool:
    """A set strain has fewer, rounder values. It rises with the stress, and faster than one that
    was only worked out from the stress and rounded."""
    spread, correlation = log_association(rough_numbers(stress.cells), rough_numbers(strain.cells))
    is_even = len(strain.filled) >= len(stress.filled) and _unevenness(strain) < _unevenness(stress)
    return is_even and spread > 1.5 and correlation > 0.3


def _unevenness(column: Column) -> tuple[int, int]:
    """How many different values a column has, and how many digits they take."""
    values = {each for each in column.numbers if not math.isnan(each)}
    return len(values), sum(len(f"{abs(x):e}".partition("e")[0].rstrip("0")) for x in values)


def _guess(
    picker: ColumnPicker, stresses: list[Column], life: list[Column], *, neither: bool
) -> tuple[list[Column], list[Column]]:
    """The one pair that behaves as stress and life do. With `neither`, no heading names one."""
    pairs = [(a, b) for a in stresses for b in life if a is not b]
    fitting = [pair for pair in pairs if _behave_as_tests(*pair)] if len(pairs) > 1 else []
    if len(fitting) == 1:
        return [fitting[0][0]], [fitting[0][1]]
    if neither and pairs:
        raise picker.ask(
            "which_column",
            f"no heading says which of {listing(stresses)} is the stress, and which the life",
            "Which are they?",
            [_as_axes(picker, *pair) for pair in fitting or pairs],
        )
    return stresses, life


def _as_axes(picker: ColumnPicker, stress: Column, life: Column) -> Choice:
    label = f"stress in {stress.place}, life in {life.place}"
    return choice(label, stress=picker.key(stress), life=picker.key(life))


def _replicates(columns: Sequence[Column]) -> bool:
    """Whether headings differ only in a number, as "Life 1" and "Life 2" do."""
    stems = {re.sub(r"\d+", "", words(each.heading)).strip() for each in columns}
    return len(stems) == 1 and len({each.heading for each in columns}) == len(columns) > 2


def _are_swapped(stress: Column, life: Column) -> bool:
    """Not so for a logarithm of life, which rightly varies less than the stress."""
    is_large = any(each > _LARGEST_LOG for each in life.numbers)
    return is_large and len(life.filled) > 3 and _behave_as_tests(life, stress)


def _behave_as_tests(stress: Column, life: Column) -> bool:
    """Life is larger, varies more, and falls as stress rises."""
    x, y = rough_numbers(stress.cells), rough_numbers(life.cells)
    spread, correlation = log_association(x, y)
    pairs = [(abs(a), b) for a, b in zip(x, y, strict=True) if abs(a) > 0 and b > 0]
    return spread > 2 and correlation < -0.3 and max(b for _, b in pairs) > max(pairs)[0]
