"""Stromeyer's curve, log N = log A + slope*log(S - fatigue_limit), with one limit for all."""

from xlfatigue.core.curves import Stromeyer
from xlfatigue.core.findings import Finding
from xlfatigue.core.results import Fit
from xlfatigue.core.sn import line
from xlfatigue.core.sn.basquin import line_before
from xlfatigue.core.sn.data import Specimens
from xlfatigue.core.sn.fixed_limit import MAX_TESTS, assess, fit_limit
from xlfatigue.core.sn.fixed_shape_space import FixedShapeSpace
from xlfatigue.core.sn.model import Settings, SNModel
from xlfatigue.core.sn.report import report


def _fit(tests: Specimens, settings: Settings) -> Fit[Stromeyer]:
    method = settings.method
    line_before(tests, "stromeyer", levels=3, failures=4, most=MAX_TESTS)
    found = fit_limit(tests, 1.0, None, method)
    line.check_falling(found.line.slope)
    sd, errors, log_likelihood, notes = assess(found, method, "fatigue limit", free_slope=True)
    if found.limit == 0:
        notes.append(
            Finding("straight", "The curve is a straight line: use basquin.", use="basquin")
        )
    curve = Stromeyer(found.log10_a, found.line.slope, found.limit, sd)
    labelled = dict(zip(("log10_a", "slope", "fatigue_limit", "log10_sd"), errors, strict=True))
    return report(curve, method, tests, labelled, log_likelihood, {}, notes)


def _space(tests: Specimens, fitted: Stromeyer) -> FixedShapeSpace:
    return FixedShapeSpace(tests, fitted.log10_sd, fitted.fatigue_limit)


MODEL = SNModel(
    "stromeyer",
    Stromeyer,
    ("least_squares", "mle"),
    _fit,
    _space,
    contains_line=True,
    allows=("flattens",),
)
