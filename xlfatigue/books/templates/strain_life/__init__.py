"""What the `strain_life` template takes."""

from xlfatigue.books.templates.spec import CONFIDENCE, RELIABILITY, RUNOUT, Field, Setting, Table
from xlfatigue.books.templates.template import Template

ROWS = 200

TEMPLATE = Template(
    name="strain_life",
    title="Strain-life curve",
    tables=(
        Table(
            "tests",
            (
                Field("strain", "The total strain amplitude of each test, as a fraction"),
                Field("stress", "Its stress amplitude at half life", unit="stress"),
                Field("life", "Cycles to failure, or to the end of the test"),
                RUNOUT,
            ),
            capacity=ROWS,
        ),
    ),
    settings=(
        RELIABILITY,
        CONFIDENCE,
        Setting("modulus", "Young's modulus, in the unit of stress", "positive"),
        Setting("at_strain", "The strain amplitude at which to quote the life", "positive"),
        Setting("at_cycles", "The life at which to quote the strain amplitude", "positive"),
        Setting("least_plastic", "The plastic strain that is too small to fit", "positive", 0.0005),
        Setting("kt", "A notch's stress concentration factor", "positive"),
        Setting("nominal_amplitude", "The nominal stress amplitude at that notch", "positive"),
        Setting("nominal_mean", "Its nominal mean stress, if tensile", "positive"),
    ),
    units={"stress": "stress units"},
)
