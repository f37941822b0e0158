"""What the `psn` template takes."""

from xlfatigue.books.templates.spec import (
    CONFIDENCE,
    LIFE,
    RELIABILITY,
    RUNOUT,
    STRESS,
    STRESS_LIFE,
    Field,
    Setting,
    Table,
)
from xlfatigue.books.templates.template import Template

_GROUP = Field("group", "The series of each test, of up to six", "label", required=False)
_RATIO = Field("ratio", "The stress ratio R, minimum over maximum", required=False)

TEMPLATE = Template(
    name="psn",
    title="P-S-N curves and design curve",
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
            (
                "auto",
                "basquin",
                "basquin+changing",
                "quadratic",
                "quadratic+changing",
                "stromeyer",
                "random_limit",
            ),
        ),
        Setting("at_cycles", "The life at which the strength is quoted", "positive"),
        Setting(
            "stress_kind",
            "What the stress is, for tests at several stress ratios",
            "choice",
            "not stated",
            ("not stated", "amplitude", "range", "maximum"),
        ),
    ),
    units=STRESS_LIFE,
)
