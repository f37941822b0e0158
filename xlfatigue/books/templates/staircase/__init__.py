"""What the `staircase` template takes."""

from dataclasses import replace

from xlfatigue.books.templates.spec import (
    CONFIDENCE,
    RELIABILITY,
    REQUIREMENT,
    RUNOUT,
    STRESS,
    Setting,
    Table,
)
from xlfatigue.books.templates.template import Template

TEMPLATE = Template(
    name="staircase",
    title="Fatigue limit from a staircase test",
    tables=(Table("tests", (STRESS, replace(RUNOUT, required=True))),),
    settings=(
        replace(RELIABILITY, default=0.9),
        CONFIDENCE,
        Setting("sd", "The SD of fatigue strength, if known from other tests", "positive"),
        Setting("runout_life", "The cycles at which tests were stopped unbroken", "positive"),
        Setting("measure", "What was stepped up and down, such as Load", "text"),
        REQUIREMENT[0],
    ),
    units={"stress": "stress units"},
)
