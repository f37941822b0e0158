"""`quadratic`, and it or `basquin` with `+weibull` and `+changing` (Meeker and Escobar, ch. 17)."""

from functools import partial

from xlfatigue.core.curves import regression as shapes
from xlfatigue.core.sn.model import SNModel
from xlfatigue.core.sn.models.regression.fit import fit_regression
from xlfatigue.core.sn.models.regression.space import RegressionSpace


def _model(shape: type[shapes.RegressionCurve]) -> SNModel[shapes.RegressionCurve]:
    return SNModel(
        shape.kind,
        shape,
        ("least_squares", "mle") if shape is shapes.Quadratic else ("mle",),
        partial(fit_regression, shape),
        RegressionSpace,
        allows=("flattens", "steepens") * shape.bends + ("scatter",) * shape.scatter_changes,
    )


MODELS = tuple(
    _model(shape)
    for shape in (
        shapes.Quadratic,
        shapes.BasquinWeibull,
        shapes.BasquinChanging,
        shapes.BasquinWeibullChanging,
        shapes.QuadraticWeibull,
        shapes.QuadraticChanging,
        shapes.QuadraticWeibullChanging,
    )
)
