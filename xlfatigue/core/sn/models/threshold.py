"""Yan's equation (3), log N = log C - 2*log(S^p - threshold^p), with one threshold for all."""

from xlfatigue.core.curves import Threshold
from xlfatigue.core.curves.parameters import stress_power
from xlfatigue.core.findings import Finding
from xlfatigue.core.results import Fit
from xlfatigue.core.sn.basquin import line_before
from xlfatigue.core.sn.data import Specimens
from xlfatigue.core.sn.fixed_limit import MAX_TESTS, assess, fit_limit
from xlfatigue.core.sn.fixed_shape_space import FixedShapeSpace
from xlfatigue.core.sn.model import Settings, SNModel, needed_hardening
from xlfatigue.core.sn.report import report

YAN_SLOPE = -2.0
"""Fixed in Yan's equation (3)."""


def _fit(tests: Specimens, settings: Settings) -> Fit[Threshold]:
    method, hardening = settings.method, needed_hardening("threshold", settings)
    power = stress_power(hardening)
    straight = line_before(tests, "threshold", levels=2, failures=3, most=MAX_TESTS)
    found = fit_limit(tests, power, YAN_SLOPE, method)
    sd, errors, log_likelihood, notes = assess(found, method, "threshold", free_slope=False)
    if found.limit == 0:
        notes.append(
            Finding(
                "too_shallow",
                f"The tests have slope {straight.slope:.3g}, and this curve cannot be shallower "
                f"than {YAN_SLOPE * power:.3g}: use basquin.",
                use="basquin",
            )
        )
    curve = Threshold(found.log10_a, found.limit, hardening, sd)
    labelled = dict(zip(("log10_c", "threshold", "log10_sd"), errors, strict=True))
    return report(curve, method, tests, labelled, log_likelihood, {}, notes)


def _space(tests: Specimens, fitted: Threshold) -> FixedShapeSpace:
    power = stress_power(fitted.hardening)
    return FixedShapeSpace(tests, fitted.log10_sd, fitted.threshold, power, YAN_SLOPE)


MODEL = SNModel(
    "threshold", Threshold, ("least_squares", "mle", "slope"), _fit, _space, allows=("flattens",)
)
