"""What the `residual_strength` template takes."""

from xlfatigue.books.templates.spec import (
    LIFE,
    RELIABILITY,
    STRESS,
    STRESS_LIFE,
    Field,
    Setting,
    Table,
)
from xlfatigue.books.templates.template import Template

_METHODS = {
    "blue": "Best linear unbiased",
    "blie": "Best linear invariant",
    "mle": "Maximum likelihood",
}

TEMPLATE = Template(
    name="residual_strength",
    title="Residual strength after fatigue",
    tables=(
        Table("lives", (STRESS, LIFE)),
        Table(
            "strengths",
            (
                Field("strength", "Tensile strength after cycling", unit="stress"),
                Field("cycles", "Cycles before the tensile test; 0 if virgin", unit="life"),
                Field("cycled_at", "The stress of that cycling", unit="stress", required=False),
            ),
            required=False,
        ),
    ),
    settings=(
        Setting("reliability", RELIABILITY.help, "probability", 0.5),
        Setting(
            "method",
            "The Weibull estimator",
            "choice",
            "blue",
            tuple(_METHODS),
            tuple(_METHODS.values()),
        ),
        Setting("at_cycles", "The cycles after which the strength is quoted", "positive"),
    ),
    units=STRESS_LIFE,
)
