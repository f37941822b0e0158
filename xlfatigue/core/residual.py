"""The static strength left after fatigue cycles, by the model of Ling and Li."""

import math
from dataclasses import dataclass, replace
from functools import partial
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from xlfatigue.core import checks
from xlfatigue.core.checks import Floats
from xlfatigue.core.errors import NotAvailable, Refusal, Unreadable
from xlfatigue.core.findings import Finding
from xlfatigue.core.results import Columns, Fit, Model, Value
from xlfatigue.core.sample.distributions import Weibull, quantile
from xlfatigue.core.sample.fits import WEIBULL_METHODS, fit_weibull
from xlfatigue.core.tolerance.limits import tolerance_limit

MOST_SERIES = 100
FAIR_MISS = 0.1
"""The share by which a curve may miss a measured strength before its note says so."""


@dataclass(frozen=True)
class ResidualCurve(Model):
    """R = stress·exp(beta·(life − N)/2), equation (6), for a Paris exponent n of 2.

    For another n, (4) integrates to R = stress·[1 + (n − 2)·beta·(life − N)/2]^(1/(n − 2)).
    """

    kind: ClassVar[str] = "residual"
    stress: float
    life: float
    beta: float
    exponent: float = 2.0

    def __post_init__(self) -> None:
        for name in ("stress", "life", "beta", "exponent"):
            checks.positive(name, getattr(self, name))


@dataclass(frozen=True, eq=False)
class ResidualSeries(Columns):
    """Each series' Weibull fit, and the strength that the share `reliability` of it exceeds."""

    cycles: Floats
    n: tuple[int, ...]
    shape: Floats
    scale: Floats
    strength: Floats


def residual_strength(curve: ResidualCurve | Fit[ResidualCurve], cycles: float) -> float:
    """The strength left after `cycles`. It falls to the applied stress at the life, and ends.

    Args:
        curve: From `fit_residual` or `residual_curve`. The strength is in its unit of stress.
        cycles: The cycles endured.
    """
    model = curve.model if isinstance(curve, Fit) else curve
    if not isinstance(model, ResidualCurve):
        raise Unreadable("curve must be a residual-strength curve, or the fit of one")
    # A chart's last point, worked out as life*k/k, may overshoot by rounding.
    if checks.not_negative("cycles", cycles) > model.life * (1 + 1e-12):
        raise NotAvailable(
            f"cycles is {cycles:g}, past the life of {model.life:g}, so no strength is left: "
            "give fewer cycles"
        )
    growth = model.beta * max(model.life - cycles, 0.0) / 2
    if (model.exponent - 2) * growth <= -1:
        raise Refusal(
            f"with exponent {model.exponent:g} the curve has no finite strength as early as "
            f"{cycles:g} cycles: give more cycles, or an exponent nearer 2",
            code="out_of_scope",
        )
    gain = float(special.inv_boxcox(growth, model.exponent - 2))
    if not math.isfinite(model.stress * gain):
        raise Refusal("the strength would be too large for a cell: check beta and the life's unit")
    return model.stress * gain


def residual_curve(
    stress: float, life: float, cycles: ArrayLike, strengths: ArrayLike, exponent: float = 2.0
) -> Fit[ResidualCurve]:
    """Beta by least squares through the origin of 2·ln(R/stress) on life − N.

    For another exponent n, the logarithm becomes ((R/stress)^(n − 2) − 1)/(n − 2). Points past the
    life count like the others, as they do in the paper's equations (11) and (14).

    Args:
        stress: The cyclic stress applied, in the unit of the strengths.
        life: The cycles to failure at that stress.
        cycles: The cycles endured before each strength was measured; 0 if virgin.
        strengths: The static strength beside each value of `cycles`.
        exponent: The material's Paris exponent.
    """
    stress, life = checks.positive("stress", stress), checks.positive("life", life)
    exponent = checks.positive("exponent", exponent)
    endured, left = _read_points(cycles, strengths)
    unit = max(life, float(endured[-1]))
    x = (life - endured) / unit
    if not x.any():
        raise Refusal(
            "every point is at the life itself: give a strength at fewer cycles", code="too_few"
        )
    y = 2 * special.boxcox(left / stress, exponent - 2)
    if not np.isfinite(y).all():
        raise Refusal("the strengths are out of all proportion to the stress: check their units")
    slope = float(x @ y / (x @ x))
    if slope <= 0:
        raise Refusal(
            "the strengths do not fall towards the stress as cycles near the life, so beta is not "
            "above 0: check the units, and that the life belongs with these strengths",
            code="no_fit",
        )
    curve = ResidualCurve(stress, life, slope / unit, exponent)
    misfit = y - slope * x
    error = math.sqrt(misfit @ misfit / (x.size - 1) / (x @ x)) / unit if x.size > 1 else None
    details, notes = _review(curve, endured, left)
    return Fit(curve, "least squares", x.size, 0, {"beta": error}, details=details, notes=notes)


def residual_series(
    cycles: ArrayLike, strengths: ArrayLike, reliability: float, method: str = "mle"
) -> ResidualSeries:
    """A Weibull fit to the strengths at each number of cycles, as the paper's Table 2.

    Args:
        cycles: The cycles endured before each strength was measured; 0 if virgin.
        strengths: The static strength beside each value of `cycles`.
        reliability: The share that survives, such as 0.99.
        method: How each Weibull distribution is fitted, as in `fit_weibull`.
    """
    checks.probability("reliability", reliability)
    method = checks.option("method", method, WEIBULL_METHODS)
    endured, left = _read_points(cycles, strengths)
    stages, starts = np.unique(endured, return_index=True)
    if stages.size > MOST_SERIES:
        raise Refusal(
            f"cycles has {stages.size:,} different values: give {MOST_SERIES} series at most, "
            "with one number of cycles for all specimens of a series",
            code="too_large",
        )
    fits = [
        _fit_series(f"the strengths at {stage:g} cycles", series, None, method)
        for stage, series in zip(stages, np.split(left, starts[1:]), strict=True)
    ]
    return ResidualSeries(
        cycles=stages,
        n=tuple(fit.n for fit in fits),
        shape=np.array([fit.model.shape for fit in fits]),
        scale=np.array([fit.model.scale for fit in fits]),
        strength=np.array([quantile(fit, reliability) for fit in fits]),
    )


def fit_residual(
    stress: float,
    lives: ArrayLike,
    cycles: ArrayLike,
    strengths: ArrayLike,
    reliability: float,
    method: str = "mle",
    runout: ArrayLike | None = None,
    exponent: float = 2.0,
    confidence: float | None = None,
) -> Fit[ResidualCurve]:
    """The curve through the Weibull percentiles of the lives and of each series of strengths.

    The paper's P is the probability of failure, 1 − `reliability`. The counts in the result are
    those of the lives. With a `confidence`, each percentile gives way to its lower bound. That
    confidence holds for each point alone, and not for the curve that is fitted to them.

    Args:
        stress: The cyclic stress applied, in the unit of the strengths.
        lives: The cycles to failure of other specimens at that stress.
        cycles: The cycles endured before each strength was measured; 0 if virgin.
        strengths: The static strength beside each value of `cycles`.
        reliability: The share that survives, such as 0.99.
        method: How each Weibull distribution is fitted, as in `fit_weibull`.
        runout: Flags beside `lives`, or the life at which tests were stopped.
        exponent: The material's Paris exponent.
        confidence: One-sided confidence, such as 0.95.
    """
    series = residual_series(cycles, strengths, reliability, method)
    life = _fit_series("the lives", checks.values("lives", lives, above_zero=True), runout, method)
    if confidence is None:
        end = quantile(life, reliability)
        fit = residual_curve(stress, end, series.cycles, series.strength, exponent)
    else:
        bound = partial(
            tolerance_limit, reliability=reliability, confidence=confidence, distribution="weibull"
        )
        endured, left = _read_points(cycles, strengths)
        end = bound(lives, runout=runout).value
        points = np.array([bound(left[endured == stage]).value for stage in series.cycles])
        fit = _through_bounds(stress, end, series.cycles, points, exponent)
    details = {
        "reliability": reliability,
        "life_shape": life.model.shape,
        "life_scale": life.model.scale,
        "series": len(series.n),
        "strengths": sum(series.n),
    }
    # The percentiles and the life are estimates themselves, which the line's own error leaves out.
    return replace(
        fit,
        method=life.method,
        n=life.n,
        runouts=life.runouts,
        standard_errors={"beta": None},
        details={**details, **fit.details, **({"confidence": confidence} if confidence else {})},
    )


def _through_bounds(
    stress: float, life: float, cycles: Floats, bounds: Floats, exponent: float
) -> Fit[ResidualCurve]:
    try:
        fit = residual_curve(stress, life, cycles, bounds, exponent)
    except Refusal as refusal:
        if refusal.code != "no_fit":
            raise
        raise Refusal(
            f"the bounds on life ({life:.4g}) and strength ({bounds[0]:.4g} at {cycles[0]:g} "
            f"cycles) give no curve that falls to the stress of {stress:g}: add specimens, or "
            "bound each series alone with XF_TOL_LIMIT",
            code="too_uncertain",
        ) from refusal
    within = cycles <= life
    curve = [residual_strength(fit, each) for each in cycles[within]]
    excess = float(np.max(curve / bounds[within], initial=1)) - 1
    above = f", which passes {excess:.1%} above one" if 5e-4 < excess <= FAIR_MISS else ""
    note = Finding(
        "curve_is_no_bound",
        f"The confidence holds for the life and each series' bound, not for the curve{above}.",
        excess=excess,
    )
    return replace(fit, notes=(note, *fit.notes))


def _read_points(cycles: ArrayLike, strengths: ArrayLike) -> tuple[Floats, Floats]:
    endured = checks.values("cycles", cycles)
    left = checks.values("strengths", strengths, above_zero=True)
    checks.same_length(cycles=endured, strengths=left)
    checks.not_negative("a value of cycles", float(endured.min()))
    order = np.lexsort((left, endured))
    return endured[order], left[order]


def _fit_series(name: str, values: Floats, runout: ArrayLike | None, method: str) -> Fit[Weibull]:
    if values.size < 2:
        raise Refusal(
            f"{name} are a single value: a Weibull fit needs 2 or more in each series",
            code="too_few",
        )
    try:
        return fit_weibull(values, runout, method)
    except Refusal as refusal:
        raise refusal.reworded(f"in {name}, {refusal}") from refusal


def _review(
    curve: ResidualCurve, cycles: Floats, strengths: Floats
) -> tuple[dict[str, Value], tuple[Finding, ...]]:
    """Where the curve starts against the virgin strength, and what to tell the engineer."""
    start = residual_strength(curve, 0.0)
    virgin = float(strengths[cycles == 0].mean()) if cycles[0] == 0 else None
    notes = []
    if virgin is None:
        sentence = "No virgin strength (cycles 0) was given to check the curve's start against."
        notes.append(Finding("no_virgin_strength", sentence))
    elif abs(start - virgin) > FAIR_MISS * virgin:
        side = "overstates" if start > virgin else "understates"
        sentence = (
            f"The curve misses the virgin strength: it starts at {start:.4g} against {virgin:.4g}, "
            f"so it {side} early strength."
        )
        notes.append(Finding("misses_virgin_strength", sentence, ratio=start / virgin))
    cycled = np.flatnonzero((cycles > 0) & (cycles <= curve.life))
    excess = [residual_strength(curve, cycles[at]) / strengths[at] - 1 for at in cycled]
    if max(excess, default=0) > FAIR_MISS:
        miss = f"{max(excess):.0%}" if max(excess) < 10 else "far"
        at = float(cycles[cycled[np.argmax(excess)]])
        sentence = (
            f"The curve is {miss} above the point at {at:g} cycles, "
            "so it overstates strength there."
        )
        notes.append(Finding("above_a_point", sentence, cycles=at, excess=float(max(excess))))
    if late := int(np.count_nonzero(cycles > curve.life)):
        points = "1 point lies" if late == 1 else f"{late} points lie"
        sentence = f"{points} past the life, where only survivors can have been tested."
        notes.append(Finding("points_past_life", sentence, points=late))
    return {"curve_start": start, "virgin_strength": virgin}, tuple(notes)
