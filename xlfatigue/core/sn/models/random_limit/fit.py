"""Maximum likelihood for the random fatigue-limit model of Pascual and Meeker (1999).

With the highest stress of a failure as the unit, the search runs in five numbers that are far less
entangled than the model's own: the median ln N and the slope of ln N on ln S at that stress, the
median limit, sigma and the SD of ln(limit). It climbs from several starts, since scatter can be put
down to life or to the limit and each explanation may have a maximum of its own.
"""

import math
from dataclasses import dataclass

import numpy as np

from xlfatigue.core.checks import Flags, Floats
from xlfatigue.core.curves import RandomLimit
from xlfatigue.core.errors import Refusal
from xlfatigue.core.findings import Finding
from xlfatigue.core.results import Fit
from xlfatigue.core.sn import line
from xlfatigue.core.sn.advice import LineInstead
from xlfatigue.core.sn.basquin import line_before
from xlfatigue.core.sn.curve_space import WIDEST_LIMIT_SD
from xlfatigue.core.sn.data import LN10, Specimens
from xlfatigue.core.sn.models.random_limit.likelihood import QUICK, RandomLimitLikelihood
from xlfatigue.core.sn.report import report, scatter_notes

MAX_TESTS = 2_000
"""Each test is an integral at every step of the search, so more would hold up a workbook."""
_LOWER = np.array([-np.inf, -100.0, 0.02, 1e-4, 1e-5])
_UPPER = np.array([np.inf, -0.1, 0.995, 10.0, WIDEST_LIMIT_SD])
"""The ends of the search, in its five numbers: far outside any material's."""
_SCATTERS = np.array([False, False, False, True, True])
_LABELS = ("log10_a", "slope", "log10_sd", "log10_limit_mean", "log10_limit_sd")
_CLEAR_GAIN = 1.92
"""Half the 95% point of chi-squared with one degree of freedom."""


@dataclass(frozen=True, eq=False)
class _Peak:
    point: Floats
    height: float
    information: Floats
    free: Flags
    """False for a parameter held by its bound."""
    converged: bool


def _curves(points: Floats) -> Floats:
    level, local_slope, limit, sigma, limit_sd = points.T
    slope = local_slope * (1 - limit)
    return np.column_stack(
        [level - slope * np.log1p(-limit), slope, sigma, np.log(limit), limit_sd]
    )


def _jacobian(point: Floats) -> Floats:
    """Of the curve's parameters (rows) in the point's (columns)."""
    _, local_slope, limit, _, _ = point
    log_gap = math.log1p(-limit)
    return np.array(
        [
            [1, -(1 - limit) * log_gap, local_slope * (log_gap + 1), 0, 0],
            [0, 1 - limit, -local_slope, 0, 0],
            [0, 0, 0, 1, 0],
            [0, 0, 1 / limit, 0, 0],
            [0, 0, 0, 0, 1],
        ]
    )


def _gradients(likelihood: RandomLimitLikelihood, points: Floats) -> tuple[Floats, Floats]:
    heights, slopes = likelihood.with_gradient(_curves(points))
    return heights, np.array([row @ _jacobian(at) for row, at in zip(slopes, points, strict=True)])


def _derivatives(likelihood: RandomLimitLikelihood, point: Floats) -> tuple[float, Floats, Floats]:
    """The height, its exact gradient, and a rough information by differences of that gradient."""
    steps = np.array([1e-6, 1e-6, 1e-7, 1e-6 * point[3] + 1e-6, 1e-6 * point[4] + 1e-7])
    heights, gradients = _gradients(likelihood, np.vstack([point, point + np.diag(steps)]))
    information = (gradients[0] - gradients[1:]) / steps[:, None]
    return float(heights[0]), gradients[0], (information + information.T) / 2


def _information(likelihood: RandomLimitLikelihood, point: Floats, rough: Floats) -> Floats:
    """By central differences, over a small share of each parameter's own uncertainty.

    Where one scatter is nearly 0 the gradient carries rounding error, which short steps magnify.
    """
    room = np.array([1, 1, min(point[2], 1 - point[2]), point[3], point[4]])
    steps = np.minimum(3e-3 / np.sqrt(np.abs(np.diag(rough)) + 1e-12), 0.1 * room)
    _, gradients = _gradients(likelihood, point + np.vstack([np.diag(-steps), np.diag(steps)]))
    information = (gradients[:5] - gradients[5:]) / (2 * steps[:, None])
    return np.asarray((information + information.T) / 2)


def _climb(likelihood: RandomLimitLikelihood, point: Floats) -> _Peak:
    """Newton's method within the bounds, taking every curvature as if it were downward."""
    for _ in range(100):
        height, gradient, information = _derivatives(likelihood, point)
        free = ~(((point <= _LOWER) & (gradient < 0)) | ((point >= _UPPER) & (gradient > 0)))
        inner = information[np.ix_(free, free)]
        scale = 1 / np.sqrt(np.abs(np.diag(inner)) + 1e-12)
        curvatures, axes = np.linalg.eigh(inner * np.outer(scale, scale))
        along = axes.T @ (scale * gradient[free]) / np.maximum(np.abs(curvatures), 1e-8)
        step = np.zeros(5)
        step[free] = scale * (axes @ along)
        # This is the squared distance to the maximum, in standard errors.
        if gradient @ step < 1e-9 and curvatures[0] > 0:
            return _Peak(np.clip(point + step, _LOWER, _UPPER), height, information, free, True)
        higher = _higher(likelihood, point, step, height)
        if higher is None:
            break
        point = higher
    return _Peak(point, height, information, free, False)


def _higher(
    likelihood: RandomLimitLikelihood, point: Floats, step: Floats, height: float
) -> Floats | None:
    for halving in range(30):
        trial: Floats = np.clip(point + step / 2**halving, _LOWER, _UPPER)
        if likelihood(_curves(trial[None]))[0] > height:
            return trial
    return None


def _starts(tests: Specimens, likelihood: RandomLimitLikelihood) -> list[Floats]:
    """For each way of sharing out the scatter, the best of a range of limits."""
    failed = tests.subset(~tests.runout)
    stress = np.exp(failed.log_stress - likelihood.log_unit)
    limits = [*(stress[0] * np.array([0.3, 0.6, 0.75, 0.85, 0.92, 0.97])), stress[0]]
    limits += [stress[0] + share * (1 - stress[0]) for share in (0.1, 0.25)]
    starts = []
    for share in (0.15, 0.7, 0.97):
        points = np.array([_start(stress, failed.log_life, limit, share) for limit in limits])
        points = np.clip(points, _LOWER, _UPPER)
        starts.append(points[likelihood(_curves(points), QUICK).argmax()])
    return starts


def _start(stress: Floats, log_life: Floats, limit: float, share: float) -> list[float]:
    """A line through the failures, with `share` of its scatter put down to the limit."""
    excess = np.maximum(stress - limit, 0.03 * (1 - limit))
    fitted = line.least_squares(np.log(excess / (1 - limit)), log_life, stress.size)
    slope, sigma = min(fitted.slope, -0.1), max(fitted.sigma, 0.01)
    limit_sd = share * sigma * float(np.median(excess)) / (-slope * limit)
    level = fitted.location - slope * fitted.centre
    return [level, slope / (1 - limit), limit, sigma * math.sqrt(1 - share**2), limit_sd]


def fit_random_limit(tests: Specimens) -> Fit[RandomLimit]:
    straight = line_before(tests, "random_limit", levels=3, failures=6, most=MAX_TESTS)
    likelihood = RandomLimitLikelihood(tests)
    peaks = [_climb(likelihood, start) for start in _starts(tests, likelihood)]
    best = max(peaks, key=lambda peak: peak.height + 1e-6 * peak.converged)
    gain = best.height - (straight.log_likelihood or 0.0)
    _check(best, gain if straight.sigma else 0.0)

    point = np.where(best.free, best.point, 0)
    intercept, slope, sigma, limit_mean, limit_sd = map(float, _curves(point[None])[0])
    curve = RandomLimit(
        log10_a=(intercept - slope * likelihood.log_unit) / LN10,
        slope=slope,
        log10_sd=sigma / LN10,
        log10_limit_mean=(limit_mean + likelihood.log_unit) / LN10,
        log10_limit_sd=limit_sd / LN10,
    )
    details = {"median_limit": 10**curve.log10_limit_mean, "gain_over_basquin": gain}
    notes = _notes(best, peaks, gain) + scatter_notes(1.0, "mle", tests, 4)
    errors = _standard_errors(best, likelihood)
    return report(curve, "mle", tests, errors, best.height, details, notes)


def _check(best: _Peak, gain: float) -> None:
    if gain < 1e-3 or best.point[2] <= _LOWER[2]:
        raise LineInstead(
            "these tests show no fatigue limit, so its estimate runs to 0: use basquin",
            code="no_fit",
        )
    if (best.point <= _LOWER)[_SCATTERS].all():
        raise Refusal(
            "the failures lie exactly on one curve, so they show no scatter: add more",
            code="no_scatter",
        )
    if not best.converged or not (best.free | (_SCATTERS & (best.point <= _LOWER))).all():
        raise LineInstead(
            "these tests do not determine a random fatigue limit, and the fit has no maximum: "
            "use basquin, or add tests near the limit",
            code="no_fit",
        )


def _notes(best: _Peak, peaks: list[_Peak], gain: float) -> list[str]:
    notes: list[str] = []
    if not best.free[3]:
        notes.append(
            Finding(
                "no_life_scatter",
                "log10_sd is on its boundary, 0: all scatter is put down to the limit, "
                "which understates it at high stress.",
            )
        )
    if not best.free[4]:
        notes.append(
            Finding(
                "no_limit_scatter",
                "log10_limit_sd is on its boundary, 0: these tests show no scatter of the limit, "
                "so this is the stromeyer curve. Do not rely on lives near the limit.",
            )
        )
    if gain < _CLEAR_GAIN:
        notes.append(
            Finding(
                "limit_uncertain",
                "The fit is not clearly better than basquin: do not rely on the limit.",
            )
        )
    if any(peak.converged and 1e-3 < best.height - peak.height < _CLEAR_GAIN for peak in peaks):
        notes.append(Finding("other_maximum", "Another local maximum fits nearly as well."))
    return notes


def _standard_errors(best: _Peak, likelihood: RandomLimitLikelihood) -> dict[str, float | None]:
    """By the observed information, with a scatter on its boundary held there."""
    to_rows = np.diag([1 / LN10, 1, 1 / LN10, 1 / LN10, 1 / LN10])
    to_rows[0, 1] = -likelihood.log_unit / LN10
    moves = (to_rows @ _jacobian(best.point))[:, best.free]
    information = _information(likelihood, best.point, best.information)
    covariance = moves @ np.linalg.solve(information[np.ix_(best.free, best.free)], moves.T)
    return {
        label: math.sqrt(variance) if variance > 0 else None
        for label, variance in zip(_LABELS, np.diag(covariance), strict=True)
    }
