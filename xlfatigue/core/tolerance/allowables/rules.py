"""What a condition's specimens must show before a basis is a value, and not only an estimate."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding
from xlfatigue.core.sample import outliers
from xlfatigue.core.sample.fits import need_scatter
from xlfatigue.core.sample.groups import Groups

LEVEL = 0.05
"""Of the tests of fit and of equal scatter."""
DOUBT_LEVEL = 0.25
"""Of the F test of the batch means. It is high because a few batches give any test little power."""
B_NEEDS = (3, 18)
A_NEEDS = (5, 55)
"""Batches and specimens."""
ANOVA_BATCHES = 5
ALL = "all"
"""The name of the one condition of specimens that name none."""


def read_strengths(data: ArrayLike, name: str = "data", least: int = 2) -> Floats:
    values = checks.values(name, data, least=least, above_zero=True)
    if values.size > outliers.MOST_VALUES:
        raise Refusal(
            f"{name} has {values.size:,} values: give {outliers.MOST_VALUES:,} at most",
            code="too_large",
        )
    checks.power10("square of the data", 2 * float(np.abs(np.log10(values)).max()) + 40)
    return values


def read_conditions(condition: Iterable[object] | None, values: Floats) -> Groups:
    return Groups.read("condition", [ALL] * values.size if condition is None else condition, values)


def one_condition(name: str, values: Floats) -> Floats:
    """Its values, if they can show a scatter."""
    checks.values(f'condition "{name}"', values, least=2)
    need_scatter("the values" if name == ALL else f'the values of "{name}"', np.sort(values))
    return values


def flag_outliers(values: Floats, batches: Groups | None) -> dict[int, str]:
    """Where each outlier stands out, by its index: each batch is tested, then the condition."""
    found = dict.fromkeys(outliers.outlying(values), "the condition")
    if batches is not None and len(batches) > 1:
        for name, rows in zip(batches.names, batches.members, strict=True):
            for at in rows[outliers.outlying(values[rows])].tolist():
                found[at] = f"batch {name}" + (" and the condition" if at in found else "")
    return found


def unsupported(n: int, batches: int, reliability: float, confidence: float) -> list[str]:
    """A reliability above the B-basis's is held to the rule for an A-basis."""
    letter, (least_batches, least_n) = ("B", B_NEEDS) if reliability <= 0.9 else ("A", A_NEEDS)
    if n < least_n or batches < least_batches:
        return [f"{letter}-basis values take {least_batches} batches and {least_n} specimens"]
    if reliability < 0.9 or confidence < 0.95:
        return ["basis values take reliability 0.9 or more and confidence 0.95"]
    return []


def in_doubt(means_p: float | None) -> bool:
    return means_p is not None and means_p < DOUBT_LEVEL


def too_low(value: float) -> list[str]:
    return [] if value > 0 else ["it is not above 0"]


def status(flaws: list[str]) -> str:
    return "estimate" if flaws else "value"


def verdict(flaws: list[str]) -> list[Finding]:
    return [Finding("estimate", f"Estimate only: {'; '.join(flaws)}.")] if flaws else []
