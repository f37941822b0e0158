"""A- and B-basis values from batches and conditions."""

from xlfatigue.core.sample import groups, outliers
from xlfatigue.core.tolerance.allowables import (
    acceptance,
    lot_factors,
    points,
    pooled,
    rules,
    single,
)
from xlfatigue.sheet.arguments import (
    CONFIDENCE,
    RELIABILITY,
    Data,
    Label,
    Labels,
    Option,
    Probability,
)
from xlfatigue.sheet.function import Function

_DATA = Data("data", "The strength of each specimen, above 0.")
_BATCH = "The batch of each specimen: a name or a number."
_CONDITION = "The test condition of each specimen, such as RTD or ETW."
_STRENGTHS = "{512;498;530;505;471;489;466;478;521;509;462;484}"
_BATCHES = "{1;1;1;1;2;2;2;2;3;3;3;3}"
_STATUS = (
    "`status` is `value`, or `estimate` if a check fails or the specimens are too few: a B-basis "
    "(reliability 0.9, confidence 0.95) takes {} batches and {} specimens, and an A-basis (0.99) "
    "{} and {}. ".format(*rules.B_NEEDS, *rules.A_NEEDS)
)
_LIMITS = f"It takes {outliers.MOST_VALUES:,} values and {groups.MOST_GROUPS:,} names at most."

FUNCTIONS = (
    Function(
        name="XF_BASIS",
        summary="The A- or B-basis of one condition by the flow of CMH-17: checks the batches and "
        "the fit, picks the method, and shows each step.",
        arguments=(
            _DATA,
            Labels("batch", _BATCH),
            RELIABILITY,
            CONFIDENCE,
            Option(
                "method",
                "auto (default) follows the checks. Or force normal, lognormal, weibull, anova, "
                "nonparametric (by rank, or hanson_koopmans where there are too few values) or "
                "random_batches, which always allows for a batch effect.",
                single.METHODS,
                optional=True,
            ),
            Labels("condition", _CONDITION, optional=True),
            Label("at_condition", "The condition whose rows are used.", optional=True),
        ),
        example=f"{_STRENGTHS},{_BATCHES},0.9,0.95",
        routine=single.basis,
        spills=True,
        remarks="The batches differ if `adk` is above `adk_critical`, and that leads to `anova`, "
        "which wants `levene_p` above 0.05 and 5 batches. Otherwise the method is `normal` if "
        "`osl_normal` is above 0.05, else the better of `weibull` and `lognormal` if it passes, "
        f"else by ranks. {_STATUS}Outliers are counted, listed in `outlier_values` and kept. A "
        "forced method is given, with `advised_method` beside it, and `note` names the checks "
        "that it fails. The `basis_…` rows are every method's result, passed or not. ADK misses "
        "many batch effects, so `note` also warns if `batch_means_p`, an F test that decides "
        f"nothing, is under {rules.DOUBT_LEVEL} and ANOVA gives less. `basis_random_batches` is "
        f"not the handbook's, and keeps its confidence whatever the batch effect. {_LIMITS}",
    ),
    Function(
        name="XF_BASIS_POOLED",
        summary="The A- or B-basis of each condition, with the scatter pooled over the conditions "
        "by the formulas of CMH-17, and the checks that pooling needs.",
        arguments=(
            _DATA,
            Labels("condition", _CONDITION),
            RELIABILITY,
            CONFIDENCE,
            Option(
                "method",
                "sd (default) or cv: what the conditions share. sd+modified and cv+modified first "
                "raise a CV under 8% to the modified CV.",
                pooled.METHODS,
                optional=True,
            ),
            Labels("batch", f"{_BATCH} Without it the results are estimates.", optional=True),
            Label(
                "leave_out",
                "Conditions to keep out of the pool, with commas between them, or semicolons if a "
                "name has a comma.",
                optional=True,
            ),
        ),
        example=f'{_STRENGTHS},{{"RTD";"RTD";"RTD";"RTD";"ETW";"ETW";"ETW";"ETW";"RTD";"RTD";'
        '"ETW";"ETW"},0.9,0.95',
        routine=pooled.pooled_basis,
        spills=True,
        remarks="A heading row, then for each condition: `condition`, `basis` (`mean` − "
        "`k`·`pooled_sd`), `status`, `n`, `batches`, `mean`, `cv`, `pooled_sd`, `k`, `outliers`, "
        "`adk`, `adk_critical`; the pool's `osl_normal`, `levene_p` and `failed_checks`; and a "
        "`note`. Pooling needs no outliers, batches alike in every condition, and both p-values "
        f"above 0.05. {_STATUS}One condition alone gives its modified-CV basis. {_LIMITS}",
    ),
    Function(
        name="XF_BASIS_POINTS",
        summary="The specimens in order of condition and batch, with their outliers marked, as "
        "columns to chart.",
        arguments=(_DATA, Labels("batch", _BATCH), Labels("condition", _CONDITION, optional=True)),
        example=f"{_STRENGTHS},{_BATCHES}",
        routine=points.basis_points,
        spills=True,
        remarks="A heading row, then `condition`, `batch`, `value`, `outlier` (1 where XF_BASIS "
        "flags it), `condition_number` and `position`. Chart `value` against `position`, which "
        "has one place for each batch and a gap between conditions.",
    ),
    Function(
        name="XF_ACCEPT",
        summary="Whether a later lot is as good as the qualified material: the least value and "
        "least mean that it must reach, and how often a good lot misses them.",
        arguments=(
            Data(
                "qualification",
                "The strengths or moduli of one condition of the qualified material.",
                table="qualification",
            ),
            Data(
                "lot",
                "The new lot's values in the same unit, or one whole number, its size.",
                table="lot",
            ),
            Probability("alpha", "The share of good lots that may be rejected, such as 0.05."),
            Option(
                "method",
                "vangel (default, as in CMH-17), two_sample (allows for a small qualification) or "
                "mean (a modulus, limited on both sides). Add +modified for the modified CV.",
                acceptance.METHODS,
                optional=True,
            ),
        ),
        example=f"{_STRENGTHS},{{495;470;502;488;479}},0.05",
        routine=acceptance.accept_lot,
        spills=True,
        remarks="The lot has `passed` if no value is under `least_value` (`mean` − `k1`·`sd`) and "
        "its mean is not under `least_mean` (`mean` − `k2`·`sd`), nor above `most_mean`. "
        "`good_lots_rejected` is the true risk for normal values with no batch effect: `vangel` "
        "takes the qualification as exact, and so rejects more than `alpha`. Passing does not "
        f"prove a lot as good. A lot has 2 to {lot_factors.MOST_IN_LOT} values.",
    ),
    Function(
        name="XF_OUTLIERS",
        summary="Flags outliers by the maximum normed residual (Grubbs' test) at the 5% level. "
        "It assumes normal values: for lives, give their logarithms.",
        arguments=(Data("data", f"From 3 to {outliers.MOST_VALUES:,} values."),),
        example="{512;498;530;505;421;509;515;508}",
        routine=outliers.find_outliers,
        spills=True,
        remarks="There is an outlier if `statistic`, the largest |value − mean|/SD, is above "
        "`critical`. It is then set aside and the rest are tested again. `outliers` counts them, "
        "and `outlier_1`, `position_1` and so on give each with its place among the numbers. Two "
        "that lie together can hide each other.",
    ),
)
