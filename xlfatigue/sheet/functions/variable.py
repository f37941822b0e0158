"""Life under variable amplitude."""

from xlfatigue.core.curves.lives import METHODS, MOST_SPECIMENS, Lives
from xlfatigue.core.curves.load_scatter import ScatteredLoad
from xlfatigue.core.loads import block_life
from xlfatigue.sheet.arguments import RELIABILITY, Data, Number, Option
from xlfatigue.sheet.function import Function
from xlfatigue.sheet.functions.curves import CURVE, LOAD_SD

_COUNTS = Data("counts", "The cycles at each level in one block, 0 or more. A half cycle is 0.5.")
_BLOCK = (
    CURVE,
    Data(
        "stress",
        "The levels of one block, in the curve's own unit and measure: ranges if it is in ranges, "
        "amplitudes if in amplitudes. XF_RAINFLOW gives ranges, which are twice the amplitudes.",
    ),
    _COUNTS,
)
_DAMAGE = Number("damage", "The Miner sum at failure. 1 if omitted.", optional=True)

# Yan's constants for friction-welded 45 steel, under a made-up block.
_EXAMPLE = (
    '{"model","threshold_family";"log10_c_mean",14.3405;"log10_c_sd",0.0982;'
    '"log10_threshold_mean",2.612;"log10_threshold_sd",0.0222;"hardening",0.134},'
    "{450;550;650},{40000;10000;2000}"
)

FUNCTIONS = (
    Function(
        name="XF_VAL_LIFE",
        summary="The life in blocks that a given share of parts outlasts under a repeated load "
        "block, by Miner's rule. A best estimate that takes the curve as known: for a bound with "
        "confidence use XF_VAL_DESIGN.",
        arguments=(*_BLOCK, RELIABILITY, _DAMAGE),
        example=f"{_EXAMPLE},0.99",
        prepare=block_life.block_lives,
        routine=Lives.life,
        remarks="Any curve works; XF_SN_LIFE lists them. Giving amplitudes to a curve in ranges "
        "overstates life 8 times at slope −3. Levels may repeat and come in any order, and those "
        "with no stress or no count do no damage. The life is `infinite` where at least the share "
        "`reliability` never fails. From a fitted curve, this life is too long more often than "
        "not. Count a repeated history with XF_RAINFLOW's `repeat`.",
    ),
    Function(
        name="XF_VAL_CDF",
        summary="The probability of failure within a number of blocks under a repeated load block, "
        "by Miner's rule. A best estimate that takes the curve as known: for a life with "
        "confidence use XF_VAL_DESIGN.",
        arguments=(*_BLOCK, Number("blocks", "The blocks applied, 0 or more."), _DAMAGE, LOAD_SD),
        example=f"{_EXAMPLE},5",
        prepare=block_life.scattered_load,
        routine=ScatteredLoad.cdf,
        remarks="It stops short of 1 where some parts have a fatigue limit above every level. "
        "With `load_sd`, each part sees the whole block times a lognormal factor of its own, with "
        "median 1. A curve without scatter needs `load_sd`, and gives the chance that the Miner "
        "sum on that curve passes `damage`.",
    ),
    Function(
        name="XF_VAL_SIMULATE",
        summary="A column of Monte Carlo lives in blocks under a repeated load block, by Miner's "
        'rule. A specimen that never fails shows "infinite". The curve is taken as known: for a '
        "life with confidence use XF_VAL_DESIGN.",
        arguments=(
            *_BLOCK,
            Number("specimens", f"How many lives to simulate, from 1 to {MOST_SPECIMENS:,}."),
            Number(
                "seed",
                "A whole number, 0 if omitted. The same seed gives the same lives.",
                optional=True,
            ),
            Option(
                "method",
                "direct draws each specimen afresh. pool draws them from 10,000 made beforehand, "
                "as Yan does.",
                METHODS,
                optional=True,
            ),
        ),
        example=f"{_EXAMPLE},10,1",
        routine=block_life.val_simulate,
        spills=True,
        remarks="`pool` samples with replacement. For a `threshold_family` with correlation 1, its "
        "10,000 are Yan's sorted pairs of C and threshold. Sorting would erase any other "
        "correlation, so then, and for other curves, they are drawn directly. A pool says little "
        "beyond reliability 0.999; use XF_VAL_LIFE there. MEDIAN and AVERAGE skip the text "
        "`infinite`, so count it with COUNTIF. A curve without scatter is refused.",
    ),
    Function(
        name="XF_VAL_DAMAGE",
        summary="A table of each level's life in cycles, its damage in one block and its share of "
        "the block's damage, on the S-N curve of a given reliability. For a life with confidence "
        "use XF_VAL_DESIGN.",
        arguments=(*_BLOCK, RELIABILITY),
        example=f"{_EXAMPLE},0.5",
        routine=block_life.val_damage,
        spills=True,
        remarks="A heading row, then `stress`, `count`, `life`, `damage` and `share` for each "
        "level in the order given. `life` is XF_SN_LIFE at that level. The damage adds up to "
        "1/XF_VAL_LIFE, except for `random_limit` and for a `threshold_family` whose correlation "
        "is under 1: there no one specimen follows the percentile curve, and XF_VAL_LIFE is the "
        "life to use. If no level does damage, every share is 0.",
    ),
    Function(
        name="XF_VAL_EQUIVALENT",
        summary="The constant stress that does a load block's damage in a given number of cycles, "
        "by Miner's rule on a straight S-N line.",
        arguments=(
            Data("stress", "The levels of one block. The result has their unit and measure."),
            _COUNTS,
            Number("slope", "The slope of log life on log stress, as 3 or -3."),
            Number("cycles", "The cycles of the constant stress, such as 2E6 or the block's own."),
        ),
        example="{100;60;20},{10;200;5000},3,1000",
        routine=block_life.val_equivalent,
        remarks="(Σ counts·stress^k / cycles)^(1/k), with k the size of the slope. Every level "
        "counts, since the line has no knee: for a curve that has one, use XF_VAL_LIFE.",
        most=1_000,
    ),
)
