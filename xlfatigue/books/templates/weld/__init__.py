"""What the `weld` template takes."""

from xlfatigue.books.templates.spec import (
    EARLIER_SCATTER,
    LIFE,
    REQUIREMENT,
    RUNOUT,
    STRESS_LIFE,
    Field,
    Setting,
    Table,
)
from xlfatigue.books.templates.template import Template

RULES = {
    "en1993": "EN 1993-1-9",
    "en1990": "EN 1990 Annex D",
    "iiw": "IIW, short form",
    "iiw_long": "IIW, long form",
    "dnv": "DNV-RP-C203",
}

TEMPLATE = Template(
    name="weld",
    title="Characteristic strength of a welded detail",
    tables=(
        Table(
            "tests", (Field("stress", "The stress range of each test", unit="stress"), LIFE, RUNOUT)
        ),
    ),
    settings=(
        Setting("slope", "The fixed slope m: 3 for normal stress, 5 for shear", "slope", 3),
        Setting(
            "rule",
            "The rule that gives the answer",
            "choice",
            "en1993",
            tuple(RULES),
            tuple(RULES.values()),
        ),
        Setting("detail_class", "A class to draw the tests against, such as 80 or D", "text"),
        *REQUIREMENT,
        *EARLIER_SCATTER,
    ),
    units=STRESS_LIFE,
)
