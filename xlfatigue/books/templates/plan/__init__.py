"""What the `plan` template takes."""

from xlfatigue.books.templates.spec import (
    CONFIDENCE,
    EARLIER_SCATTER,
    RELIABILITY,
    Field,
    Setting,
    Table,
)
from xlfatigue.books.templates.template import Template

PLANS = (1, 2, 3)
LEVELS = 20
FIT_ROWS = 60

TEMPLATE = Template(
    name="plan",
    title="What a plan of fatigue tests will give",
    tables=(
        Table(
            "plans",
            (
                Field("level", "A stress at which to test", unit="stress"),
                *(
                    Field(f"plan_{at}", f"The specimens of plan {at} there", required=at == 1)
                    for at in PLANS
                ),
            ),
            LEVELS,
            required=False,
        ),
        Table(
            "earlier fit",
            (
                Field("fit_label", "The labels of a table from XF_SN_FIT", "label"),
                Field("fit_value", "Its values", "label"),
            ),
            FIT_ROWS,
            required=False,
        ),
    ),
    settings=(
        RELIABILITY,
        CONFIDENCE,
        Setting("required_stress", "The stress to design for", "positive"),
        Setting(
            "required_life", "The design life that the tests are to show, in cycles", "positive"
        ),
        Setting("guess_stress", "The stress of one point on the guessed curve", "positive"),
        Setting("guess_life", "The median life guessed at that stress, in cycles", "positive"),
        Setting("guess_slope", "The guessed slope of log life on log stress, as 8 or -8", "slope"),
        Setting("guess_sd", "The guessed SD of log10 life", "positive"),
        Setting("runout_life", "The cycles at which tests will be stopped unbroken", "positive"),
        Setting("frequency", "The rig's cycles a second", "positive"),
        Setting(
            "model",
            "What the bound on the finished tests will assume",
            "choice",
            "basquin",
            ("basquin", "auto", "auto+weibull"),
            ("A straight line", "Any smooth curve", "Any curve, Weibull tail"),
        ),
        *EARLIER_SCATTER,
        Setting("shape", "The Weibull shape assumed for a success run", "positive"),
    ),
    units={"stress": "stress units"},
)
