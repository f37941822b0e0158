"""What the `tolerance` template takes."""

from xlfatigue.books.templates.spec import (
    CONFIDENCE,
    EARLIER_SCATTER,
    LIFE,
    RELIABILITY,
    RUNOUT,
    Field,
    Setting,
    Table,
)
from xlfatigue.books.templates.template import Template

TEMPLATE = Template(
    name="tolerance",
    title="Safe life from a sample of lives",
    tables=(
        Table("lives", (LIFE, RUNOUT, Field("count", "The specimens in each row", required=False))),
        Table(
            "lives to compare",
            (
                Field("life_b", "The lives of a second group", unit="life"),
                Field("runout_b", "Its run-outs", "runout", required=False),
                Field("count_b", "Its counts", required=False),
            ),
            required=False,
        ),
    ),
    settings=(
        RELIABILITY,
        CONFIDENCE,
        Setting(
            "distribution",
            "The distribution of life; either takes the lower safe life",
            "choice",
            "either",
            ("either", "lognormal", "weibull", "nonparametric"),
            ("Lognormal or Weibull", "Lognormal", "Weibull", "None: by rank"),
        ),
        Setting("shape", "The Weibull shape to assume with fewer than two failures", "positive"),
        Setting("required_life", "The life that the first group must show", "positive"),
        Setting("name", "The name of the first group", "text", "Group A"),
        Setting("name_b", "The name of the second group", "text", "Group B"),
        Setting("test_lives", "The length of a planned test, in required lives", "positive", 1),
        Setting("allowed_failures", "The failures that a planned test may have", "count"),
        *EARLIER_SCATTER,
    ),
    units={"life": "cycles"},
)
