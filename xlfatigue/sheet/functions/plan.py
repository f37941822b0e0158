"""Test plans, scored by the bound that they would give."""

from dataclasses import replace

from xlfatigue.core.design.plan.score import (
    HIGHEST_SIMULATED,
    MOST_SIMULATED,
    PLAN_MODELS,
    Plan,
    analyse_plan,
)
from xlfatigue.sheet.arguments import CONFIDENCE, RELIABILITY, Data, Number, Option
from xlfatigue.sheet.function import Function
from xlfatigue.sheet.functions.curves import CURVE
from xlfatigue.sheet.scatter import SCATTER

FUNCTIONS = (
    Function(
        name="XF_SN_PLAN",
        summary="A table of what a plan of tests will give if a guessed S-N curve is true: the "
        "design life to expect, the chance of showing a required life, the run-outs and the "
        "cycles on the rig.",
        arguments=(
            replace(
                CURVE, help="The guessed curve, with its scatter: an earlier fit, or its rows."
            ),
            Data("stress", "The planned stress levels, in the curve's unit and measure."),
            Data("specimens", "The specimens at each level. A blank is none.", blank=0.0),
            Number("at_stress", "The stress to design for."),
            RELIABILITY,
            CONFIDENCE,
            Number("stop", "The life at which tests will be stopped, if any.", optional=True),
            Option(
                "model",
                "As in XF_SN_DESIGN or, for one level, XF_SAFE_LIFE.",
                PLAN_MODELS,
                optional=True,
            ),
            Number("required", "The design life that the tests are to show.", optional=True),
            SCATTER,
        ),
        example='{"model","basquin";"log10_a",25.2;"slope",-8;"log10_sd",0.2},'
        "{220;300;400},{6;4;4},220,0.99,0.95,,,4E5",
        prepare=analyse_plan,
        routine=Plan.score,
        spills=True,
        remarks=f"""\
`design_ratio` is the median design life over `true_life`, which the share `reliability` outlasts \
on the curve. One campaign in ten gives under `design_ratio_low`. `design_life` and \
`design_life_low` are the same in cycles. These four leave out the share `refused` of campaigns \
that give no bound, and `chance` counts those as failing. `runouts` and `rig_cycles` are means.

One level is one sample, which must be at `at_stress`. A model of a curve then stands for its \
distribution. Every figure is only as good as the guess, so try a wider scatter too.

It is exact for `basquin` on a straight lognormal line where no test is stopped. Otherwise a \
seeded simulation takes some seconds, and is good to about 5% unless its note says more. That \
takes {MOST_SIMULATED} specimens and a confidence of {HIGHEST_SIMULATED} at most, and no model \
that fits a fatigue limit.""",
    ),
)
