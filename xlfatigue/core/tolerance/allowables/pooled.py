"""Basis values of several conditions that share one standard deviation, or one CV."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.results import Columns
from xlfatigue.core.sample.goodness import observed_significance
from xlfatigue.core.sample.groups import Groups, k_sample_anderson_darling, levene_p, means_p
from xlfatigue.core.tolerance.allowables import modified_cv, rules
from xlfatigue.core.tolerance.factors import exact_factor

METHODS = ("sd", "cv", "sd+modified", "cv+modified")


@dataclass(frozen=True, eq=False)
class PooledBasis(Columns):
    """A row for each condition, whose basis is mean − k·pooled_sd."""

    condition: tuple[str, ...]
    basis: Floats
    status: tuple[str, ...]
    n: Floats
    batches: tuple[int | None, ...]
    mean: Floats
    cv: Floats
    pooled_sd: Floats
    k: Floats
    outliers: tuple[int, ...]
    adk: tuple[float | None, ...]
    adk_critical: tuple[float | None, ...]
    osl_normal: tuple[float | None, ...]
    """This and the next two are of the whole pool, and so the same in every row."""
    levene_p: tuple[float | None, ...]
    failed_checks: tuple[str, ...]
    note: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class _Condition:
    name: str
    batches: int | None
    outliers: int
    adk: float | None
    adk_critical: float | None
    means_p: float | None
    compared: Floats
    """The values as the tests of batches and of normality see them."""

    @classmethod
    def of(cls, name: str, values: Floats, batches: Groups | None, modified: bool) -> "_Condition":
        rules.one_condition(name, values)
        as_one = Groups((name,), np.zeros(values.size, dtype=np.intp))
        compared = values
        if modified:
            compared = modified_cv.stretch_within_batches(values, batches or as_one)
        adk, critical = k_sample_anderson_darling(compared, batches or as_one) or (None, None)
        flagged = len(rules.flag_outliers(values, batches))
        count, p = len(batches) if batches else None, means_p(compared, batches or as_one)
        return cls(name, count, flagged, adk, critical, p, compared)

    @property
    def batches_differ(self) -> bool:
        return (self.adk or 0) > (self.adk_critical or 0)

    def note(self, flaws: list[str]) -> str:
        if flaws or not rules.in_doubt(self.means_p):
            return " ".join(rules.verdict(flaws)) or "Every check passes."
        return (
            "Every check passes, but the batch means may differ all the same (F test, "
            f"p = {self.means_p:.2g}): if so the confidence falls short. See XF_BASIS by anova."
        )


def pooled_basis(
    data: ArrayLike,
    condition: Iterable[object],
    reliability: float,
    confidence: float,
    method: str = "sd",
    batch: Iterable[object] | None = None,
    leave_out: str | None = None,
) -> PooledBasis:
    """mean − k·s for each condition, with s pooled over N values in r conditions, on N − r.

    `data` holds strengths in any one unit; `condition` and `batch` name each one's.
    `cv` pools the values divided by their condition's mean. Values are given whatever the checks
    say, but are then estimates. `leave_out` names conditions, with commas or semicolons between.
    """
    checks.bounding_reliability(reliability)
    checks.probability("confidence", confidence)
    pooled_on, _, modified = checks.option("method", method, METHODS).partition("+")
    values, conditions, batches = _select(data, condition, batch, leave_out)
    each = [
        _Condition.of(name, values[rows], batches and batches.within(rows), bool(modified))
        for name, rows in zip(conditions.names, conditions.members, strict=True)
    ]
    means, r = conditions.means(values), len(conditions)
    unit = means if pooled_on == "cv" else np.ones(r)
    scaled = modified_cv.stretch(values, conditions) if modified else values
    scaled = scaled / unit[conditions.index]
    df = values.size - r
    sds = unit * math.sqrt((conditions.residuals(scaled) ** 2).sum() / df)
    k = np.array([exact_factor(n, df, reliability, confidence) for n in conditions.sizes])
    limits = means - k * sds

    relative = np.concatenate([one.compared / one.compared.mean() for one in each])
    osl, equal_p = observed_significance(relative, "normal"), levene_p(scaled, conditions)
    failed = _failed_checks(each, osl, equal_p, pooled_on)
    flaws = [
        failed + _unsupported(one, reliability, confidence) + rules.too_low(limit)
        for one, limit in zip(each, limits, strict=True)
    ]
    return PooledBasis(
        condition=conditions.names,
        basis=limits,
        status=tuple(map(rules.status, flaws)),
        n=conditions.sizes.astype(float),
        batches=tuple(one.batches for one in each),
        mean=means,
        cv=conditions.sds(values) / means,
        pooled_sd=sds,
        k=k,
        outliers=tuple(one.outliers for one in each),
        adk=tuple(one.adk for one in each),
        adk_critical=tuple(one.adk_critical for one in each),
        osl_normal=(osl,) * r,
        levene_p=(equal_p,) * r,
        failed_checks=("; ".join(failed) or "none",) * r,
        note=tuple(map(_Condition.note, each, flaws)),
    )


def _select(
    data: ArrayLike,
    condition: Iterable[object],
    batch: Iterable[object] | None,
    leave_out: str | None,
) -> tuple[Floats, Groups, Groups | None]:
    values = rules.read_strengths(data)
    conditions = Groups.read("condition", condition, values)
    batches = None if batch is None else Groups.read("batch", batch, values)
    text = leave_out or ""
    names = [name for name in text.split(";" if ";" in text else ",") if name.strip()]
    unwanted = [conditions.find("in leave_out,", name) for name in names]
    rows = np.flatnonzero(~np.isin(conditions.index, unwanted))
    if not rows.size:
        raise Refusal("leave_out names every condition: keep two or more to pool", code="too_few")
    return values[rows], conditions.within(rows), batches and batches.within(rows)


def _failed_checks(
    conditions: list[_Condition], osl: float | None, equal_p: float | None, pooled_on: str
) -> list[str]:
    outlying = [one.name for one in conditions if one.outliers]
    differing = [one.name for one in conditions if one.batches_differ]
    failed = {
        f"outliers in {_some(outlying)}": bool(outlying),
        f"batches differ in {_some(differing)}": bool(differing),
        "the pooled values are not normal": osl is not None and osl <= rules.LEVEL,
        f"the conditions differ in {pooled_on.upper()}": (
            equal_p is not None and equal_p <= rules.LEVEL
        ),
    }
    return [flaw for flaw, fails in failed.items() if fails]


def _unsupported(condition: _Condition, reliability: float, confidence: float) -> list[str]:
    if condition.batches is None:
        return ["without batch, the batches are not checked"]
    return rules.unsupported(condition.compared.size, condition.batches, reliability, confidence)


def _some(names: list[str]) -> str:
    """Short enough for a note that fails every check to fit a cell."""
    listed = ", ".join(names)
    if len(listed) <= 24:
        return listed
    return "1 condition" if len(names) == 1 else f"{len(names)} conditions"
