"""What the `psn` template takes."""

from xlfatigue.books.templates.spec import (
    CONFIDENCE,
    EARLIER_SCATTER,
    LIFE,
    RELIABILITY,
    REQUIREMENT,
    RUNOUT,
    STRESS,
    STRESS_LIFE,
    Field,
    Setting,
    Table,
)
from xlfatigue.books.templates.template import Template

CURVES = {
    "auto": "Any smooth curve",
    "auto+weibull": "Any curve, with a Weibull tail",
    "basquin": "A straight line",
    "basquin+changing": "A line, with changing scatter",
    "quadratic": "A parabola",
    "quadratic+changing": "A parabola, changing scatter",
    "stromeyer": "One fatigue limit for all parts",
    "random_limit": "A fatigue limit that scatters",
}

_GROUP = Field("group", "The series of each test, of up to six", "label", required=False)
_RATIO = Field("ratio", "The stress ratio R, minimum over maximum", required=False)

TEMPLATE = Template(
    name="psn",
    title="S-N design curve",
    tables=(Table("tests", (STRESS, LIFE, RUNOUT, _GROUP, _RATIO)),),
    settings=(
        RELIABILITY,
        CONFIDENCE,
        Setting("at_stress", "The stress at which the life is quoted", "positive"),
        Setting("measure", "What the stress is, such as Stress amplitude", "text", "Stress"),
        Setting(
            "model",
            "The curve to design by",
            "choice",
            "auto",
            tuple(CURVES),
            tuple(CURVES.values()),
        ),
        Setting("at_cycles", "The life at which the strength is quoted", "positive"),
        Setting(
            "pool",
            "Whether several series are pooled into one curve",
            "choice",
            "no",
            ("no", "yes"),
            ("Each by itself", "Pooled into one curve"),
        ),
        Setting("series_shown", "The series whose ladder and details are shown", "text"),
        Setting(
            "stress_kind",
            "What the stress is, for tests at several stress ratios",
            "choice",
            "not stated",
            ("not stated", "amplitude", "range", "maximum"),
        ),
        *REQUIREMENT,
        *EARLIER_SCATTER,
    ),
    units=STRESS_LIFE,
)
