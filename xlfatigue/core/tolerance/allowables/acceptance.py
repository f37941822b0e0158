"""Whether a later lot is as good as the material that was qualified."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding, Note
from xlfatigue.core.results import Summary
from xlfatigue.core.sample.fits import need_scatter
from xlfatigue.core.sample.goodness import observed_significance
from xlfatigue.core.tolerance.allowables import rules
from xlfatigue.core.tolerance.allowables.lot_factors import MOST_IN_LOT, Lots, lot_factors
from xlfatigue.core.tolerance.allowables.modified_cv import modified_cv

METHODS = tuple(
    method + modified
    for modified in ("", "+modified")
    for method in ("vangel", "two_sample", "mean")
)
LEAST_ALPHA, MOST_ALPHA = 1e-5, 0.5
"""The range of Vangel's tables."""
LEAST_QUALIFIED = 3
_FAR_ABOVE = 6
"""No good lot's mean lies this many SDs above the qualification's, but one in another unit does."""


@dataclass(frozen=True)
class Acceptance(Summary):
    """The limits are mean − k·sd. `passed` is None where only the lot's size is known."""

    passed: bool | None
    least_value: float | None
    least_mean: float
    most_mean: float | None
    k1: float | None
    k2: float
    method: str
    good_lots_rejected: float | None
    lot_n: int
    lot_least: float | None
    lot_mean: float | None
    n: int
    mean: float
    sd: float
    note: Note


def accept_lot(
    qualification: ArrayLike, lot: ArrayLike, alpha: float, method: str = "vangel"
) -> Acceptance:
    """The limits that a later lot must meet, and whether it does.

    `qualification` holds the strengths or moduli of one condition. `lot` holds the new values in
    the same unit, or is one whole number, their count. `alpha` is the share of good lots that may
    be rejected. `vangel` and `two_sample` limit the least value and the mean from below, and `mean`
    limits the mean on both sides. `+modified` widens the qualification's SD to the modified CV.
    """
    method = checks.option("method", method, METHODS)
    test, _, modified = method.partition("+")
    if not LEAST_ALPHA <= alpha <= MOST_ALPHA:
        raise Refusal(
            f"alpha is {alpha:g}: give the share of good lots that may be rejected, "
            f"from {LEAST_ALPHA:g} to {MOST_ALPHA:g}, such as 0.05"
        )
    values = rules.read_strengths(qualification, "qualification", LEAST_QUALIFIED)
    need_scatter("the values of qualification", np.sort(values))
    size, tested = _read_lot(lot)
    mean, own_sd = float(values.mean()), float(values.std(ddof=1))

    def widen(share: Floats) -> Floats:
        return modified_cv(share * own_sd / mean) * mean / own_sd if modified else share

    sd = own_sd * float(widen(np.ones(1))[0])
    k1: float | None = None
    if test == "mean":
        k2, rejected = (
            _mean_factor(values.size, sd, size, tested, alpha),
            None if modified else alpha,
        )
    else:
        k1, k2 = lot_factors(size, alpha, values.size if test == "two_sample" else None)
        rejected = Lots(size, values.size).rejected(k1, k2, widen)
    least_value = None if k1 is None else mean - k1 * sd
    least_mean, most_mean = mean - k2 * sd, mean + k2 * sd if test == "mean" else None
    misses = [] if tested is None else _misses(tested, least_value, least_mean, most_mean)
    doubts = _doubts(values, tested, sd, min(least_value or least_mean, least_mean))
    if rejected and test == "vangel" and rejected > alpha:
        sentence = (
            f"These limits take the qualification as exact, so they reject {rejected:.1%} of good "
            f"lots, not {100 * alpha:g}%. The two-sample limits allow for that."
        )
        doubts.append(Finding("rejects_more", sentence, share=rejected))
    return Acceptance(
        passed=None if tested is None else not misses,
        least_value=least_value,
        least_mean=least_mean,
        most_mean=most_mean,
        k1=k1,
        k2=k2,
        method=method,
        good_lots_rejected=rejected,
        lot_n=size,
        lot_least=None if tested is None else float(tested.min()),
        lot_mean=None if tested is None else float(tested.mean()),
        n=values.size,
        mean=mean,
        sd=sd,
        note=Note([*(misses or [_no_miss(size, tested)]), *doubts]),
    )


def _read_lot(lot: ArrayLike) -> tuple[int, Floats | None]:
    given = checks.values("lot", np.atleast_1d(lot), above_zero=True)
    if given.size == 1:
        if given[0] != int(given[0]) or not 2 <= given[0] <= MOST_IN_LOT:
            raise Refusal(
                f"lot is the one number {given[0]:g}: give two values or more, "
                f"or the lot's size as a whole number from 2 to {MOST_IN_LOT}",
                code="too_few",
            )
        return int(given[0]), None
    if given.size > MOST_IN_LOT:
        raise Refusal(
            f"lot has {given.size:,} values: give {MOST_IN_LOT} at most", code="too_large"
        )
    return given.size, given


def _mean_factor(
    qualified: int, sd: float, size: int, tested: Floats | None, alpha: float
) -> float:
    """The two-sided t test in units of `sd`, pooled with the lot's own SD once that is known."""
    df, squares = qualified - 1, qualified - 1.0
    if tested is not None:
        df, squares = df + size - 1, squares + (size - 1) * float((tested / sd).var(ddof=1))
    t = -float(special.stdtrit(df, alpha / 2))
    return t * math.sqrt(squares / df * (1 / qualified + 1 / size))


def _misses(
    lot: Floats, least_value: float | None, least_mean: float, most_mean: float | None
) -> list[Finding]:
    least, mean = float(lot.min()), float(lot.mean())
    found = []
    if least_value is not None and least < least_value:
        found.append(("low_value", f"least value, {least:.5g}, is under {least_value:.5g}"))
    if mean < least_mean:
        found.append(("low_mean", f"mean, {mean:.5g}, is under {least_mean:.5g}"))
    if most_mean is not None and mean > most_mean:
        found.append(("high_mean", f"mean, {mean:.5g}, is above {most_mean:.5g}"))
    return [Finding(code, f"The lot fails: its {words}.") for code, words in found]


def _no_miss(size: int, tested: Floats | None) -> Finding:
    if tested is None:
        return Finding("size_only", f"These are the limits for a lot of {size} specimens.")
    return Finding("passes", "The lot is not rejected, which does not prove it as good.")


def _doubts(values: Floats, tested: Floats | None, sd: float, lowest_limit: float) -> list[Finding]:
    osl = observed_significance(values, "normal")
    doubts = []
    if osl is not None and osl <= rules.LEVEL:
        sentence = "The qualification's values are not normal, as the limits assume."
        doubts.append(Finding("not_normal", sentence, osl=osl))
    if lowest_limit <= 0:
        sentence = "A limit is not above 0, so no lot can miss it: qualify more specimens."
        doubts.append(Finding("no_limit", sentence))
    if tested is not None and tested.mean() > values.mean() + _FAR_ABOVE * sd:
        sentence = "The lot lies far above the qualification: check its unit and its condition."
        doubts.append(Finding("far_above", sentence))
    return doubts
