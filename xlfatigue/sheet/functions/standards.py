"""S-N tests reported by the formulas of a standard."""

from xlfatigue.core.sn.standards import (
    band,
    characteristic,
    classes,
    comparison,
    series,
    walker,
    woehler,
)
from xlfatigue.sheet.arguments import (
    RUNOUT,
    Data,
    Label,
    Labels,
    Number,
    NumberOrZero,
    Option,
    Probability,
)
from xlfatigue.sheet.function import Function
from xlfatigue.sheet.functions.sn_fits import CYCLES, STRESS, TESTS
from xlfatigue.sheet.scatter import SCATTER

FUNCTIONS = (
    Function(
        name="XF_SN_CHARACTERISTIC",
        summary="The characteristic strength of a welded detail at 2 million cycles, and its "
        "class, from tests on a line of fixed slope, by the formula of the rule that you name.",
        arguments=(
            Data(
                "stress", "The stress RANGE of each test, not the amplitude. In MPa, for a class."
            ),
            CYCLES,
            Number("slope", "The fixed slope m, as 3 or -3: 3 for normal stress, 5 for shear."),
            Option(
                "rule",
                "en1990 (Annex D), en1993, iiw (short form), iiw_long or dnv. They differ in k.",
                characteristic.RULES,
            ),
            RUNOUT,
            Number("at_cycles", "The life of the strength: 2E6 by default.", optional=True),
            SCATTER,
        ),
        example="{200;200;160;160;125;125;100;100},"
        '{21E4;34E4;39E4;72E4;88E4;15E5;19E5;31E5},3,"en1993"',
        routine=characteristic.sn_characteristic,
        spills=True,
        remarks="""\
Each failure gives log C = log N + m·log(stress range), and `log10_c` is their mean less `k` \
times their `log10_sd`. `strength` and `mean_strength` are the stress ranges of those two lines. \
It needs 3 failures, which may be at one stress. Run-outs are left out, and the `note` says so.

With `scatter`, one failure is enough. `log10_sd` is then the known or the pooled SD, and `k` is \
for its `df`; `own_log10_sd` is that of these tests alone.

`class` is the strongest class of `class_standard` at or below the strength at 2E6 cycles, or \
`n/a` under the lowest: pass both to `XF_SN_STANDARD`. Under 0.05, `slope_p` says that the tests' \
own `free_slope` is not the one imposed. [Methods](methods.md#how-each-rule-is-known) says how \
each rule is known.""",
    ),
    Function(
        name="XF_SN_STANDARD",
        summary="The design S-N curve of a weld class, in stress RANGE and MPa, as used in a Miner "
        "sum. Spills a basquin table for XF_SN_LIFE and the XF_VAL functions.",
        arguments=(
            Option(
                "standard",
                "en1993, iiw, dnv_air, dnv_cathodic or dnv_free_corrosion.",
                classes.STANDARDS,
            ),
            Label("class", "The detail category or FAT class, such as 90, or DNV's curve, as D."),
            Number("thickness", "Of the plate, in mm. Over 25, it raises stress.", optional=True),
            NumberOrZero(
                "exponent",
                "The standard's thickness exponent for this joint, such as 0.2. Needed over 25 mm.",
                optional=True,
            ),
        ),
        example='"en1993",90',
        routine=classes.sn_standard,
        spills=True,
        remarks="""\
The curve is already a lower bound and has no scatter, so read it at a reliability of 0.5. Give \
it the ranges of `XF_RAINFLOW` as they are, not halved. It holds no factor for mean \
stress or safety, and is for normal stress. `thickness` adds the row `stress_factor`, \
(thickness/25)^exponent, with no credit under 25 mm. \
A row `thickness` typed under a curve is a remark, and changes nothing.

| Standard | Classes | Knee, then slope 5 | No damage past |
|---|---|--:|--:|
| `en1993` | 160 to 36 | 5E6 | 1E8 |
| `iiw` | 160 to 12 | 1E7 | |
| `dnv_air` | B1 to W3 (April 2016) | 1E7 | |
| `dnv_cathodic` | the same | 1E6 | |
| `dnv_free_corrosion` | the same | none | |""",
    ),
    Function(
        name="XF_SN_BAND",
        summary="An edge of the confidence band for the whole median S-N line, by the formula of "
        "ASTM E739. Half of all parts fail before the median: to design, use XF_SN_DESIGN.",
        arguments=(
            STRESS,
            Data("cycles", "The life of each test. The band takes no run-outs.", lives=True),
            Number("at_stress", "The stress to read the band at. A column of them gives a curve."),
            Probability(
                "confidence", "That both edges hold at every stress at once, such as 0.95."
            ),
            Option("side", "lower (default) or upper.", band.SIDES, optional=True),
        ),
        example=f"{TESTS},320,0.95",
        routine=band.sn_band,
        most=1_000,
        remarks="The confidence is two-sided here, as in E739, which advises against reading the "
        "band outside the tested stresses or above 0.95. `stress` may be a strain.",
    ),
    Function(
        name="XF_SN_WOEHLER",
        summary="The Woehler parameters: slope k, knee stress and cycles, and the scatter ranges "
        "TN and TS (90% over 10%). Spills a basquin table with a knee.",
        arguments=(
            STRESS,
            CYCLES,
            RUNOUT,
            Option(
                "method",
                "likelihood (default) places the knee by the failures and run-outs near it. "
                "elementary puts it halfway from the highest run-out to the next level.",
                woehler.METHODS,
                optional=True,
            ),
            Option(
                "below_knee",
                "How the curve runs on under the knee: haibach (default), or infinite life.",
                woehler.BELOW_KNEE,
                optional=True,
            ),
        ),
        example="{400;400;350;350;300;300;300;280;280;280;260},"
        "{52E3;81E3;14E4;23E4;48E4;9E5;1E7;16E5;1E7;1E7;1E7},1E7",
        routine=woehler.sn_woehler,
        spills=True,
        remarks="""\
The methods are pyLife's MaxLikeFull and Elementary. The line is fitted to the `line_failures` \
above the highest run-out, and for `likelihood` those of the next level too; run-outs only place \
the knee. With no run-outs, the rows `knee_stress` and `knee_cycles` are absent.

`knee_stress` is a median: half of all parts fail at it. So by default the curve runs on under it, \
and a safe stress comes from `XF_FATIGUE_LIMIT`. Predictions use TN (`t_n`) and keep the knee at \
its median, whatever TS (`t_s`) is. So at a high reliability they are too high near and under the \
knee: use `XF_SN_DESIGN` with model `auto` there.""",
    ),
    Function(
        name="XF_SN_COMPARE",
        summary="Whether two series of S-N tests differ in scatter, slope or position, and by what "
        "ratio of life and of strength.",
        arguments=(
            STRESS,
            CYCLES,
            Labels("group", "The series of each test: two names or numbers in all."),
            RUNOUT,
        ),
        example="{400;350;300;260;400;350;300;260},{81E3;14E4;48E4;16E5;52E3;61E3;23E4;52E4},"
        '{"peened";"peened";"peened";"peened";"plain";"plain";"plain";"plain"}',
        routine=comparison.sn_compare,
        spills=True,
        remarks="""\
Read `scatter_p`, `slope_p` and `shift_p` in that order, since each test assumes that the ones \
before found no difference. They are F tests, or likelihood ratios if there are run-outs. Those \
run low with few failures, so the note goes by the rows that end in `_adjusted`, which keep their \
level and are the same where there are no run-outs. Each series \
needs 3 failures, at 2 stresses.

`series_a` is the one named first. `life_ratio` (at one stress) and `strength_ratio` (at one life) \
are a over b, between parallel lines of `common_slope`; `life_ratio_low` and `life_ratio_high` are \
a 95% interval. Each series' own line follows, in the rows that end in `_a` and `_b`.""",
    ),
    Function(
        name="XF_SN_SERIES",
        summary="A table of several series of S-N tests: the line of each, and its strength over "
        "that of the first, with a 95% interval.",
        arguments=(
            STRESS,
            CYCLES,
            Labels("group", "The series of each test. The others are compared with the first."),
            RUNOUT,
        ),
        example="{400;350;300;400;350;300;400;350;300},"
        "{52E3;11E4;36E4;81E3;14E4;48E4;12E4;33E4;71E4},"
        '{"ground";"ground";"ground";"polished";"polished";"polished";"peened";"peened";"peened"}',
        routine=series.sn_series,
        spills=True,
        remarks="""\
A heading row, then a row for each series, 50 at most:

| Column | Holds |
|---|---|
| `series`, `n`, `failures` | Its name and counts |
| `log10_a`, `slope`, `log10_sd` | Its own line, as `XF_SN_FIT` gives it; `n/a` under 3 failures |
| `strength_ratio` | Its median strength over the first's at one life, between parallel lines \
through all the series. `strength_ratio_low` and `strength_ratio_high` are a 95% interval |
| `life_ratio` | The same for life at one stress |
| `parallel_p`, `scatter_p` | Of all the series: under 0.05, they do not share the one slope, or \
the one scatter, that the ratios assume |
| `note` | What limits that row |

A series in which nothing failed has no ratio.""",
    ),
    Function(
        name="XF_SN_WALKER",
        summary="One S-N line through tests at several stress ratios, in Walker's stress "
        "max_stress*(1-ratio)^exponent. Spills a basquin table with the fitted exponent.",
        arguments=(
            Data("max_stress", "The maximum stress of each test: not the amplitude or the range."),
            Data("ratio", "The stress ratio R of each test, minimum over maximum."),
            CYCLES,
            RUNOUT,
        ),
        example="{300;260;220;420;360;310;520;450},{-1;-1;-1;0.1;0.1;0.1;0.5;0.5},"
        "{9E4;31E4;8E5;11E4;27E4;95E4;16E4;38E4}",
        routine=walker.sn_walker,
        spills=True,
        remarks="""\
Read the curve at `max_stress*(1-ratio)^exponent`. `XF_MEAN_STRESS` with `walker` takes the same \
`exponent`, but gives a fully reversed amplitude, which is 2^exponent times smaller: for those, \
type a table with `log10_a_reversed` as its `log10_a`.

It needs 4 failures, at two ratios, and is fitted by least squares, or by maximum likelihood with \
run-outs. Under 0.05, `ratio_p` says that a line for each ratio fits better.""",
    ),
)
