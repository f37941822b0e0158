"""What the `allowables` template takes."""

from xlfatigue.books.templates.spec import CONFIDENCE, Field, Setting, Table
from xlfatigue.books.templates.template import Template

LOT_ROWS = 100
"""The most that XF_ACCEPT takes."""

TEMPLATE = Template(
    name="allowables",
    title="A- and B-basis allowables",
    tables=(
        Table(
            "specimens",
            (
                Field("condition", "The test condition, such as RTD", "label", required=False),
                Field("batch", "The batch of material", "label"),
                Field("strength", "The strength of each specimen", unit="strength"),
            ),
        ),
        Table(
            "lot",
            (Field("lot_strength", "The strengths of a later lot", unit="strength"),),
            LOT_ROWS,
            required=False,
        ),
    ),
    settings=(
        CONFIDENCE,
        Setting("name", "The property that was measured", "text", "Strength"),
        Setting(
            "method",
            "The method for each condition alone",
            "choice",
            "auto",
            ("auto", "normal", "lognormal", "weibull", "nonparametric", "anova"),
            ("As the checks lead", "Normal", "Lognormal", "Weibull", "By ranks", "ANOVA"),
        ),
        Setting(
            "pooling",
            "What the conditions share",
            "choice",
            "sd",
            ("sd", "cv", "sd+modified", "cv+modified", "none"),
            ("One SD", "One CV", "One SD, modified CV", "One CV, modified CV", "No pooling"),
        ),
        Setting("leave_out", "Conditions to keep out of the pool, with commas between", "text"),
        Setting("lot_condition", "The condition in which a later lot was tested", "text"),
        Setting("lot_alpha", "The share of good lots that may be rejected", "positive", 0.05),
    ),
    units={"strength": "stress units"},
)
