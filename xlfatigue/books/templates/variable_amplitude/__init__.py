"""What the `variable_amplitude` template takes."""

from xlfatigue.books.templates.spec import (
    CONFIDENCE,
    EARLIER_SCATTER,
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

HISTORY_ROWS = 50_000
_MODELS = {
    "auto": "Any smooth curve",
    "auto+weibull": "Any smooth curve, Weibull tail",
    "basquin": "Straight line",
    "basquin+weibull": "Line, Weibull tail",
    "basquin+changing": "Line, changing scatter",
    "basquin+weibull+changing": "Line, Weibull, changing scatter",
    "quadratic": "Parabola",
    "quadratic+weibull": "Parabola, Weibull tail",
    "quadratic+changing": "Parabola, changing scatter",
    "quadratic+weibull+changing": "Parabola, Weibull, changing scatter",
    "threshold": "Yan's curve, one threshold",
    "threshold_family": "Yan's family of curves",
    "stromeyer": "One fatigue limit",
    "random_limit": "Scattered fatigue limit",
}
_RULES = {
    "goodman": "Goodman",
    "gerber": "Gerber",
    "swt": "Smith-Watson-Topper",
    "walker": "Walker",
    "soderberg": "Soderberg",
    "morrow": "Morrow",
    "fkm": "FKM",
}
_CORRECTIONS = {
    "none": "No rule",
    **_RULES,
    **{f"{code}+tensile": f"{words}, tension only" for code, words in _RULES.items()},
}
_STANDARDS = {
    "en1993": "EN 1993-1-9",
    "iiw": "IIW",
    "dnv_air": "DNV in air",
    "dnv_cathodic": "DNV, protected",
    "dnv_free_corrosion": "DNV, corroding",
}


def _choice(name: str, about: str, default: str | None, words: dict[str, str]) -> Setting:
    return Setting(name, about, "choice", default, tuple(words), tuple(words.values()))


TEMPLATE = Template(
    name="variable_amplitude",
    title="Life under variable amplitude",
    tables=(
        Table("tests", (STRESS, LIFE, RUNOUT), required=False),
        Table(
            "load block",
            (
                Field("block_stress", "The stress of each level of the block", unit="stress"),
                Field("block_cycles", "Its cycles in one block", unit="life"),
                Field("block_mean", "Its mean stress", unit="stress", required=False),
            ),
            required=False,
        ),
        Table(
            "test lives",
            (Field("blocks", "Lives tested under that block, in blocks"),),
            required=False,
        ),
        Table(
            "history",
            (Field("history", "A measured history, in place of the block", unit="stress"),),
            capacity=HISTORY_ROWS,
            required=False,
        ),
    ),
    settings=(
        RELIABILITY,
        CONFIDENCE,
        _choice("model", "The S-N curve of the tests", "auto", _MODELS),
        Setting("damage", "The Miner sum at failure", "positive", 1),
        Setting(
            "measure",
            "What the stress of the curve and of the block is",
            "choice",
            choices=("range", "amplitude"),
        ),
        _choice("mean_stress", "The rule for the load's mean stress", "none", _CORRECTIONS),
        Setting("mean_parameter", "That rule's strength, exponent or sensitivity", "positive"),
        Setting("stress_factor", "A factor on every stress of the load", "positive", 1),
        Setting("thickness", "The plate's thickness in mm", "positive"),
        Setting("thickness_exponent", "The joint's thickness exponent, such as 0.2", "positive"),
        _choice("standard", "The standard of a weld class, in place of tests", None, _STANDARDS),
        Setting("detail_class", "That weld class, such as 80 or D", "text"),
        Setting("knee_stress", "A typed curve, in place of tests: its knee stress", "positive"),
        Setting("knee_cycles", "The typed curve's life at that stress", "positive"),
        Setting("slope", "The typed curve's slope above the knee, such as 5", "slope"),
        Setting("below_knee", "Its slope under the knee, or haibach, or infinite", "text"),
        Setting("curve_sd", "The SD of log10 life of a class or a typed curve", "positive"),
        Setting("record_hours", "The hours of service in one block or history", "positive"),
        Setting("required_life", "The life that parts must reach, if any", "positive"),
        Setting(
            "required_in",
            "The unit of that life: repeats of the load, hours or years",
            "choice",
            "repeats",
            ("repeats", "hours", "years"),
        ),
        Setting("load_sd", "The SD of log10 load from part to part, such as 0.04", "positive"),
        *EARLIER_SCATTER,
        Setting("hardening", "The material's strain-hardening exponent", "positive"),
        _choice(
            "method",
            "How each ranked set is fitted",
            "least_squares",
            {"least_squares": "Least squares", "slope": "Yan's rule"},
        ),
        Setting("specimens", "How many specimens to simulate", "count", 30),
        Setting("seed", "The seed of the simulation", "count", 1),
    ),
    units=STRESS_LIFE,
)
