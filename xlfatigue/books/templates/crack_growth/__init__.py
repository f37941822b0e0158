"""What the `crack_growth` template takes."""

from xlfatigue.books.templates.spec import (
    CONFIDENCE,
    RELIABILITY,
    Field,
    Setting,
    Table,
)
from xlfatigue.books.templates.template import Template

TEMPLATE = Template(
    name="crack_growth",
    title="Crack growth and residual life",
    tables=(
        Table(
            "records",
            (
                Field("specimen", "The specimen of each reading", "label"),
                Field("cycles", "Cycles at the reading", unit="life"),
                Field("length", "Crack length", unit="size"),
                Field("depth", "Crack depth", unit="size", required=False),
            ),
            capacity=20_000,
        ),
    ),
    settings=(
        RELIABILITY,
        CONFIDENCE,
        Setting("initial", "The crack length found or assumed", "positive"),
        Setting("critical", "The crack length at failure", "positive"),
        Setting(
            "method",
            "How the law is fitted",
            "choice",
            "secant",
            ("secant", "polynomial", "life"),
            ("Secant rates", "Seven-point rates", "Whole lives"),
        ),
        Setting(
            "geometry",
            "The kind of specimen. For centre, length is half the crack",
            "choice",
            "none",
            ("none", "centre", "edge", "compact", "bend"),
            (
                "Not given",
                "Centre crack, M(T)",
                "Edge crack in tension",
                "Compact, C(T)",
                "Bend, SE(B)",
            ),
        ),
        Setting("width", "The specimen's whole width, in the unit of length", "positive"),
        Setting("thickness", "The specimen's thickness, in the unit of length", "positive"),
        Setting("load", "The range of force, maximum minus minimum; N with mm or m", "positive"),
        Setting("fit_from", "The least crack length that the law is fitted to", "positive"),
        Setting("fit_to", "The greatest crack length that the law is fitted to", "positive"),
        Setting("required_life", "The life that cracks must take, if any is required", "positive"),
    ),
    units={"size": "length units", "life": "cycles"},
)
