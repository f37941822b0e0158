"""What the `tolerance_standalone` template takes."""

from dataclasses import replace

from xlfatigue.books.templates.spec import (
    CONFIDENCE,
    EARLIER_SCATTER,
    RELIABILITY,
    Field,
    Setting,
    Table,
)
from xlfatigue.books.templates.template import Template

TEMPLATE = Template(
    name="tolerance_standalone",
    title="Tolerance limit without the add-in",
    tables=(Table("values", (Field("value", "Lives or strengths", unit="value"),), 1000),),
    settings=(
        RELIABILITY,
        CONFIDENCE,
        Setting(
            "distribution",
            "lognormal for lives, normal for strengths",
            "choice",
            "lognormal",
            ("lognormal", "normal"),
        ),
        Setting("side", "The side of the limit", "choice", "lower", ("lower", "upper")),
        replace(
            EARLIER_SCATTER[0], help="The SD known from earlier tests: of log10 value if lognormal"
        ),
        *EARLIER_SCATTER[1:],
    ),
    units={"value": ""},
)
