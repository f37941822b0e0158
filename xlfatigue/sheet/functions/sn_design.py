"""Confidence bounds from S-N tests."""

from xlfatigue.core.design.life import DesignCurve, design_curve
from xlfatigue.core.design.models import DESIGN_MODELS
from xlfatigue.sheet.arguments import CONFIDENCE, RELIABILITY, RUNOUT, Data, Number, Option
from xlfatigue.sheet.function import Function
from xlfatigue.sheet.functions.sn_fits import CYCLES, HARDENING, STRESS, TESTS
from xlfatigue.sheet.scatter import SCATTER

_MODEL = Option(
    "model",
    "A curve of XF_SN_FIT, or auto, which assumes no straight line or constant scatter.",
    DESIGN_MODELS,
    optional=True,
)
_BOUND = (RELIABILITY, CONFIDENCE, RUNOUT, _MODEL, HARDENING)

FUNCTIONS = (
    Function(
        name="XF_SN_DESIGN",
        summary="The design life at a stress: a lower confidence bound on the life that this share "
        "of parts outlasts, from S-N tests with or without run-outs.",
        arguments=(
            STRESS,
            CYCLES,
            Number("at_stress", "The stress to design for. A column of them gives a design curve."),
            *_BOUND,
            SCATTER,
        ),
        example=f"{TESTS},320,0.95,0.9,2E6",
        prepare=design_curve,
        routine=DesignCurve.bound,
        most=1_000,
        remarks="""\
The confidence holds for one stress at a time and only where the model does, which no test shows \
outside the tested stresses. The default, `basquin`, loses it where the curve bends or the scatter \
widens, and few tests seldom reveal either. `auto` allows for both, and for a limit that scatters. \
It needs 5 failures, and never gives `infinite`. It takes lives as lognormal, and `auto+weibull` \
as Weibull, which is the safer of the two at a high reliability.

Exact for `basquin` without run-outs; otherwise by the integrated likelihood, which takes 2,000 \
different tests and a confidence up to 0.999 (0.998 for `auto`, 0.9975 for `threshold_family`, \
0.995 for `random_limit`).

The curves with a limit allow for its uncertainty. `stromeyer` and `random_limit` give no more \
than `basquin` unless the tests rule out a straight line. \
`infinite` means that, at this confidence, the limit of this share of parts lies above the stress. \
`threshold` and `stromeyer` assume that all parts have the same limit, so near or under the lowest \
failure use `auto`, `random_limit` or `threshold_family`.

`basquin`, `auto` and `auto+weibull` take an earlier `scatter`. `basquin` then needs only two \
failures, at different stresses. With `auto` it is the scatter at the middle of the tested \
stresses. If the true scatter is a quarter wider than a known one, a 95% bound holds only about \
70% of the time, and a few tests seldom reveal that.""",
    ),
    Function(
        name="XF_SN_DESIGN_STRENGTH",
        summary="The design strength at a life: a lower confidence bound on the stress at which "
        "this share of parts outlasts it, from S-N tests with or without run-outs.",
        arguments=(
            STRESS,
            CYCLES,
            Number("at_cycles", "The life to design for, such as 2E6, in the unit of cycles."),
            *_BOUND,
            SCATTER,
        ),
        example=f"{TESTS},5E5,0.95,0.9",
        prepare=design_curve,
        routine=DesignCurve.strength,
        most=100,
        remarks="The stress whose XF_SN_DESIGN life is `at_cycles`, so the same models and limits "
        "apply. A result outside the tested stresses rests on the model alone. Where the tests fix "
        "the slope so poorly that no stress has this design life, it is refused.",
    ),
    Function(
        name="XF_VAL_DESIGN",
        summary="The design life in blocks: a lower confidence bound on the life that this share "
        "of parts outlasts under a repeated load block, from S-N tests and Miner's rule.",
        arguments=(
            STRESS,
            CYCLES,
            Data(
                "block_stress",
                "The levels of one block, in the unit and measure of the tests: ranges or "
                "amplitudes. XF_RAINFLOW gives ranges, which are twice the amplitudes.",
                table="block",
            ),
            Data("counts", "The cycles at each level in one block, 0 or more.", table="block"),
            *_BOUND,
            Number("damage", "The Miner sum at failure. 1 if omitted.", optional=True),
            SCATTER,
        ),
        example=f"{TESTS},{{380;320;270}},{{100;2000;30000}},0.95,0.9",
        prepare=design_curve,
        routine=DesignCurve.blocks,
        most=100,
        remarks="The models are those of XF_SN_DESIGN, and a block of one level gives its life "
        "over the count. The confidence allows for the tests being few, and not for the error of "
        "Miner's rule, which `damage` must cover. Levels under the tested stresses rest on the "
        "model: on `basquin` and `auto` they do damage, and under a limit of the other curves "
        "they do none. With `auto`, a limit lengthens life only if the whole block is near or "
        "under it, but for levels that do under 1/100,000 of the damage.",
    ),
)
