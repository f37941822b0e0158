"""Crack growth."""

from dataclasses import replace

from xlfatigue.core import crack
from xlfatigue.sheet.arguments import (
    CONFIDENCE,
    RELIABILITY,
    Data,
    Labels,
    Lookup,
    ModelTable,
    Number,
    Option,
)
from xlfatigue.sheet.function import Function

_SPECIMEN = Labels("specimen", "The specimen's name or number, in every row. Rows may interleave.")
_RECORDS = (
    _SPECIMEN,
    Data("cycles", "The cycle count at each reading."),
    Data("size", "The crack length or depth at each reading. Predictions take the same unit."),
)
_GEOMETRY = Lookup(
    "geometry",
    "none (default), centre (size is half the crack), edge, compact, bend, or a table of size and "
    "geometry factor.",
    crack.GEOMETRIES,
    ("size", "factor"),
    optional=True,
)
WIDTH = Number(
    "width",
    "The specimen's width, in the unit of size. For centre, the whole panel.",
    optional=True,
)
FACTOR = replace(
    _GEOMETRY,
    help="A constant factor; centre (size is half the crack), edge, compact or bend, with a "
    "width; or a table of size and factor, read by straight lines.",
    choices=crack.SPECIMENS,
    optional=False,
)
PARIS_M = Number("m", "The Paris exponent.")
_FITTING = (
    *_RECORDS,
    Option(
        "method",
        "secant (default) or polynomial (seven-point) rates; or life, which takes each D from the "
        "measured life and suits noisy or sparse readings.",
        crack.METHODS,
        optional=True,
    ),
    _GEOMETRY,
    WIDTH,
    Number("smallest", "Fit the law from this size up. Without it, all sizes.", optional=True),
    Number("largest", "Fit the law up to this size. Without it, all sizes.", optional=True),
)
_MODEL = ModelTable(
    "model",
    "A crack table: from XF_CRACK_FIT or XF_CRACK_PARIS, or typed.",
    (crack.CrackGrowth, crack.TabulatedGrowth),
)
_CYCLES = Number("cycles", "Cycles since the crack had its initial size.")
_INITIAL = Number("initial", "The initial size, in the unit that the model was fitted in.")
_CRITICAL = Number("critical", "The size at which the part fails, in the same unit.")

_STRETCH = (replace(_INITIAL, help="The initial size, in the unit of the records."), _CRITICAL)
_PLUG_IN = "It takes the model as exact: XF_CRACK_DESIGN bounds the life with confidence."

_NAMES = '{"A";"A";"A";"A";"B";"B";"B";"B";"C";"C";"C";"C"}'
_LENGTHS = "{8;10;12;14;8;10;12;14;8;10;12;14}"
_READINGS = f"{_NAMES},{{0;52000;85000;106000;0;61000;98000;124000;0;47000;75000;95000}},{_LENGTHS}"
_ZHANG = '{"model","crack";"exponent",5.3169;"log10_d_mean",2.799;"log10_d_sd",0.0956}'

FUNCTIONS = (
    Function(
        name="XF_CRACK_DESIGN",
        summary="A lower bound on the cycles between two crack sizes, from those that the "
        "specimens took.",
        arguments=(*_RECORDS, *_STRETCH, RELIABILITY, CONFIDENCE, _GEOMETRY, WIDTH),
        example=f"{_READINGS},8,14,0.9,0.95",
        prepare=crack.Records,
        routine=crack.Records.bound,
        most=2_000,
        remarks="The measured cycles are taken as lognormal, and a record that ends early as a "
        "run-out. The fitted law, bent to the safe side, only fills in between readings and "
        "bridges gaps of up to half the life; `geometry` serves that law alone. XF_CRACK_LIVES "
        "lists what is bounded.",
    ),
    Function(
        name="XF_CRACK_LIVES",
        summary="Each specimen's cycles between two crack sizes, under a heading row. "
        "XF_CRACK_DESIGN bounds them.",
        arguments=(*_RECORDS, *_STRETCH, _GEOMETRY, WIDTH),
        example=f"{_READINGS},9,14",
        prepare=crack.Records,
        routine=crack.Records.lives,
        spills=True,
        remarks="Columns: `specimen`, `cycles`, `runout`, and the share of those cycles that is "
        "`bridged` and not measured. A record that ends before the initial size is left out.",
    ),
    Function(
        name="XF_CRACK_FIT",
        summary="Fits dX/dN = D*X^n to crack records, with one exponent and lognormal D. With a "
        "geometry factor Y, X becomes Y^2*X: the Paris law, with m = 2n.",
        arguments=_FITTING,
        example=_READINGS,
        routine=crack.fit_crack,
        spills=True,
        remarks="Model `crack`: `exponent`, `log10_d_mean`, `log10_d_sd`, `specimens`. The rows "
        "`exponent_sd` and `free_log10_d_…` describe the specimens' own constants, and `line_…` "
        "the line of their log10 D on their exponent. `ks_p` and `shapiro_p` test that log10 D is "
        "normal. `life_ratio` is the model's life over the measured one, and should be near 1. "
        "`worst_miss` is the law's largest error in cycles (0.2 is 20% too many), between the "
        "sizes `worst_from` and `worst_to`. `check_passed` says whether the law follows the "
        "records, and the other `check_…` rows carry that comparison to XF_CRACK_LIFE, so select "
        "the whole table. A specimen needs 3 rising readings, or 8 for `polynomial`.",
    ),
    Function(
        name="XF_CRACK_COMPARE",
        summary="The cycles that the fitted law gives beside those measured, along the range of "
        "sizes, under a heading row.",
        arguments=_FITTING,
        example=_READINGS,
        routine=crack.compare_crack,
        spills=True,
        remarks="Up to 20 stretches. Columns: the `initial` and `final` size, the `specimens` that "
        "crossed it, the median cycles `measured` and `predicted`, the `ratio` of predicted to "
        "measured, and the `log10_sd` of the measured cycles.",
    ),
    Function(
        name="XF_CRACK_SPECIMENS",
        summary="The growth constants of each specimen, under a heading row.",
        arguments=_FITTING,
        example=_READINGS,
        routine=crack.specimen_constants,
        spills=True,
        remarks="Columns: `specimen`, `readings`, its own `exponent` and `log10_d`, "
        "`log10_d_refit` at the mean exponent, and the correlation `r` of log rate with log size.",
    ),
    Function(
        name="XF_CRACK_RATES",
        summary="Growth rates along each record, as in ASTM E647, under a heading row.",
        arguments=(
            *_RECORDS,
            Option(
                "method",
                "secant (default), or polynomial (seven-point).",
                crack.RATE_METHODS,
                optional=True,
            ),
            Number("rows", "The most rates to list, evenly spaced, for a chart.", optional=True),
        ),
        example=_READINGS,
        routine=crack.crack_rates,
        spills=True,
        remarks="Columns: `specimen`, `cycles`, `size`, `rate`. A secant stands at the mean of its "
        "two readings. A parabola gives the fitted size at its middle reading, so three readings "
        "are lost at each end. Where a rate would not be above 0, readings that fail to rise are "
        "first averaged with their neighbours.",
    ),
    Function(
        name="XF_CRACK_K",
        summary="The stress intensity of a standard specimen under a force, in the units given. "
        "With N and mm, divide by SQRT(1000) for MPa*sqrt(m).",
        arguments=(
            Option(
                "geometry",
                "compact, centre, bend (span of four widths) or edge (one crack, in tension).",
                crack.SPECIMENS,
            ),
            Number(
                "size", "Crack length: from the load line if compact, and half of it if centre."
            ),
            Number("load", "The force. Its range gives the range of K."),
            replace(WIDTH, optional=False),
            Number("thickness", "The specimen's thickness, in the unit of size."),
        ),
        example='"compact",20,8829,40,10',
        routine=crack.stress_intensity,
        most=100_000,
        remarks="Size over width must be from 0.2 for `compact`, under 0.475 for `centre`, and "
        "under 1 for all. That the ligament stays elastic is not checked.",
    ),
    Function(
        name="XF_CRACK_ASPECT",
        summary="The mean and SD, over specimens, of growth in depth for each unit of length.",
        arguments=(
            _SPECIMEN,
            Data("length", "The crack length at each reading."),
            Data("depth", "The crack depth at each reading, in the same unit."),
        ),
        example=f"{_NAMES},{_LENGTHS},{{5;6.2;7.5;8.7;5.6;7;8.5;9.9;4.4;5.5;6.5;7.7}}",
        routine=crack.crack_aspect,
        spills=True,
        remarks="Rows: `mean`, `sd`, `specimens`.",
    ),
    Function(
        name="XF_CRACK_PARIS",
        summary="A crack model from the Paris law, da/dN = C*(geometry*stress_range*sqrt(pi*a))^m.",
        arguments=(
            Number("c", "The median Paris coefficient. Its units set those of stress and size."),
            PARIS_M,
            Number("stress_range", "The stress range, maximum minus minimum: not the amplitude."),
            FACTOR,
            Number("log10_c_sd", "The SD of log10 C. Without it, medians only.", optional=True),
            WIDTH,
        ),
        example="1E-11,3,100,1.12,0.1",
        routine=crack.from_paris,
        spills=True,
        remarks="The stress is the remote one for `centre` and `edge`, force/(width·thickness) for "
        "`compact`, and six times that, the bending stress, for `bend`. A table gives the model "
        "`crack_table`, with the rows `size_1`, `factor_1` and so on. Predictions keep to the "
        "sizes for which the factor is valid.",
    ),
    Function(
        name="XF_CRACK_LIFE",
        summary="The cycles from the initial to the critical size that the given share outlasts, "
        "by the law. XF_CRACK_DESIGN bounds the cycles that were measured.",
        arguments=(
            _MODEL,
            _INITIAL,
            _CRITICAL,
            RELIABILITY,
            replace(
                CONFIDENCE,
                help="One-sided confidence, from the model's row specimens. "
                "Without it, the model is taken as exact.",
                optional=True,
            ),
        ),
        example=f"{_ZHANG},0.008,0.02,0.99",
        routine=crack.crack_life,
        remarks="The confidence covers the mean and SD of log10 D. It takes the exponent as known, "
        "so keep to the sizes that were tested. On a fitted table, a bound that the records "
        "contradict is refused.",
    ),
    Function(
        name="XF_CRACK_LIFE_CDF",
        summary="The probability that a crack reaches the critical size within the given cycles. "
        + _PLUG_IN,
        arguments=(_MODEL, _CYCLES, _INITIAL, _CRITICAL),
        example=f"{_ZHANG},300000,0.008,0.02",
        routine=crack.crack_life_cdf,
    ),
    Function(
        name="XF_CRACK_SIZE",
        summary="The size that the given share of cracks stays under, after the given cycles. "
        + _PLUG_IN,
        arguments=(_MODEL, _CYCLES, _INITIAL, RELIABILITY),
        example=f"{_ZHANG},200000,0.008,0.99",
        routine=crack.crack_size,
        remarks="Above an exponent of 1 a crack runs away in finite time, and is then `infinite`. "
        "So is one that has cut a standard specimen in two.",
    ),
    Function(
        name="XF_CRACK_SIZE_CDF",
        summary="The probability that a crack is at most the given size after the given cycles. "
        + _PLUG_IN,
        arguments=(_MODEL, Number("size", "The size, in the model's unit."), _CYCLES, _INITIAL),
        example=f"{_ZHANG},0.011,300000,0.008",
        routine=crack.crack_size_cdf,
    ),
    Function(
        name="XF_CRACK_RADIUS",
        summary="The radius of the circular limit state through a critical length and depth.",
        arguments=(
            Number("length", "The critical crack length."),
            Number("depth", "The critical crack depth, in the same unit."),
        ),
        example="0.02,0.012",
        routine=crack.limit_radius,
    ),
    Function(
        name="XF_CRACK_SURFACE_CDF",
        summary="The probability that a surface crack reaches the circular limit state in time. "
        + _PLUG_IN,
        arguments=(
            replace(_MODEL, help="The crack table for growth in length."),
            _CYCLES,
            replace(_INITIAL, help="The initial length, in the model's unit."),
            Number("radius", "The limit state's radius, as from XF_CRACK_RADIUS."),
            Number("aspect", "Depth over length, as the mean from XF_CRACK_ASPECT."),
            Number("aspect_sd", "The SD of aspect. Without it, aspect is fixed.", optional=True),
        ),
        example=f"{_ZHANG},300000,0.008,0.022,0.6338,0.1679",
        routine=crack.surface_cdf,
        most=2_000,
        remarks="With `aspect_sd`, a crack so flat that it starts past the limit counts as failed, "
        "so the probability is above 0 at zero cycles.",
    ),
)
