"""S-N fits, design bounds and the tables beside them."""

from xlfatigue.core import sn
from xlfatigue.core.sn.model import METHODS
from xlfatigue.core.sn.models import MODELS
from xlfatigue.sheet.arguments import RUNOUT, Data, Label, Labels, Number, Option
from xlfatigue.sheet.function import Function

STRESS = Data("stress", "The stress of each test, in any one measure and unit.")
CYCLES = Data("cycles", "The life of each test. A run-out may be typed as >1e7.", lives=True)
HARDENING = Number(
    "hardening",
    "The strain-hardening exponent, such as 0.134. Only the two threshold curves use it, "
    "and they need it.",
    optional=True,
)

TESTS = "{400;400;350;350;300;300;260;260},{52000;81000;140000;230000;480000;900000;16E5;2E6}"
_SET_TESTS = (
    "{650;650;650;550;550;550;470;470;470},"
    "{61000;79000;104000;190000;262000;371000;105E4;168E4;292E4}"
)

FUNCTIONS = (
    Function(
        name="XF_SN_FIT",
        summary="Fits an S-N curve with its scatter, run-outs included. The table that it spills "
        "is the curve for XF_SN_LIFE, XF_SN_STRENGTH, XF_SN_CDF and the XF_VAL functions.",
        arguments=(
            STRESS,
            CYCLES,
            RUNOUT,
            Option(
                "model",
                "basquin (default) is straight on log axes, and quadratic bends; both take "
                "+weibull and +changing (scatter). threshold, threshold_family, stromeyer and "
                "random_limit have a fatigue limit. grouped has a scatter for each part.",
                tuple(MODELS),
                optional=True,
            ),
            HARDENING,
            Option(
                "method",
                "auto (default) is least squares, or maximum likelihood (mle) with run-outs "
                "not far under the curve. transfer is Sun's pooling for basquin; slope is Yan's "
                "rule for threshold curves.",
                METHODS,
                optional=True,
            ),
            Data(
                "parts",
                "Stresses that split the levels into parts, each with its own scatter. "
                "Without them, model grouped makes each level a part.",
                optional=True,
                table="parts",
            ),
        ),
        example=f"{TESTS},2E6",
        routine=sn.sn_fit,
        spills=True,
        shows_ties=True,
        remarks="""\
| Model | Rows | Needs failures | Methods |
|---|---|---|---|
| `basquin` | `log10_a`, `slope`, `log10_sd` | 3, at 2 stresses | `least_squares` (n − 2), \
`mle`, `transfer` (n − 1) |
| `threshold` | `log10_c`, `threshold`, `hardening`, `log10_sd` | 3, at 2 stresses | \
`least_squares` (n − 2), `mle`, `slope` |
| `threshold_family` | `log10_c_mean`, `log10_c_sd`, `log10_threshold_mean`, \
`log10_threshold_sd`, `hardening`, `correlation` | See `XF_SN_SETS` | `least_squares`, `slope` |
| `stromeyer` | `log10_a`, `slope`, `fatigue_limit`, `log10_sd` | 4, at 3 stresses | \
`least_squares` (n − 3), `mle` |
| `random_limit` | `log10_a`, `slope`, `log10_sd`, `log10_limit_mean`, `log10_limit_sd` | \
6, at 3 stresses; 30 or more to be of use | `mle` |
| `grouped` | `slope`, then `stress_from`, `stress_to`, `log10_a` and `log10_sd` for each part | \
2 in each part | `transfer` |
| `quadratic` | `log10_a`, `linear`, `curvature`, `stress_from`, `stress_to`, `log10_sd` | \
4, at 3 stresses | `least_squares` (n − 3), `mle` |
| `basquin` or `quadratic`, `+weibull` | `shape` in place of `log10_sd` | As without | `mle` |
| Any of those four, `+changing` | `stress_from`, `stress_to`, and the scatter at each, as in \
`log10_sd_from` and `log10_sd_to` | 2 more | `mle` |

Below the curve are its method, counts, standard errors (`_se`), `log_likelihood` (of ln life), \
the stresses of the `lowest_failure` and `highest_failure`, and a `note`: read it. It \
says what `XF_SN_CHECK` holds against the model, and what to use instead. A complete \
`basquin` fit adds `r_squared` and `linearity_p`, the lack-of-fit test of ASTM E739. \
A `random_limit` fit adds `median_limit` and its `gain_over_basquin` in log-likelihood. \
`quadratic` adds the slopes at its ends, and `+changing` the `scatter_ratio`, lowest stress over \
highest.

The curve is a best estimate, with no confidence in it: design by `XF_SN_DESIGN`. A stress exactly \
at a split goes to the part above. `random_limit` takes 2,000 tests, the other curves with a \
limit 5,000, and the rest 100,000.""",
    ),
    Function(
        name="XF_SN_CHECK",
        summary="Checks S-N tests against a straight line with one scatter: whether they bend, "
        "widen or reach a scattered fatigue limit. Its note says which model to use.",
        arguments=(
            STRESS,
            CYCLES,
            RUNOUT,
            Labels(
                "level",
                "The nominal level of each test, where the stresses of a level differ a little.",
                optional=True,
            ),
        ),
        example=f"{TESTS},2E6",
        routine=sn.sn_check,
        spills=True,
        shows_ties=True,
        remarks="""\
| Row | A small p says |
|---|---|
| `curvature_p` | The tests bend. It needs failures at 3 stresses |
| `scatter_p` | The scatter changes with stress, by `scatter_ratio`: lowest stress over highest |
| `limit_p` | More tests ran out than the failures explain, as where the fatigue limit scatters |
| `linearity_p` | The levels' means leave the line (ASTM E739). It needs 3 levels, and repeats |

The first three need 5 failures, and a row is `n/a` where the tests cannot tell. On a straight \
lognormal line each p is under 0.05 about one time in twenty. So that the verdict errs no more \
often, `contradicted` is TRUE at a p under 0.02. `use` then names a model of `XF_SN_FIT` that \
allows for what was found and takes these tests, or is `n/a`.

`weibull_gain` is the log-likelihood with Weibull scatter of life less that with lognormal. Over \
1.6, the note advises `auto+weibull`; it does not change `contradicted` or `use`.

Passing proves little, since few tests often miss even a doubled scatter. `XF_SN_DESIGN` with \
model `auto` does not rely on the check.""",
    ),
    Function(
        name="XF_SN_TRANSFER",
        summary="Moves every life along the fitted basquin line to one stress, so that all tests "
        "can be plotted or checked as one sample. Spills a column in the order of the input.",
        arguments=(STRESS, CYCLES, Number("to_stress", "The stress to move them to."), RUNOUT),
        example=f"{TESTS},300",
        routine=sn.sn_transfer,
        spills=True,
        remarks="A run-out's stopping life is moved too and is still a run-out, so pass on the "
        "`runout` column of `XF_SN_POINTS` with the result, from under its heading: the rows are "
        "the same, with headings and blank rows left out. A bound on the moved "
        "lives would ignore the error of the slope: use `XF_SN_DESIGN`.",
    ),
    Function(
        name="XF_SN_POINTS",
        summary="The tests as the S-N functions read them, as plain numbers: for a chart, or to "
        "check that every life and run-out mark was understood.",
        arguments=(
            STRESS,
            CYCLES,
            RUNOUT,
            Labels("group", "The series of each test, to pick one of them.", optional=True),
            Label("series", "The name in group whose tests are wanted.", optional=True),
        ),
        example='{400;300;260},{52000;480000;">2E6"}',
        routine=sn.sn_points,
        spills=True,
        shows_ties=True,
        remarks="A heading row, then `stress`, `cycles` and `runout` (1 or 0), in the same order "
        "as `XF_SN_TRANSFER`.",
    ),
    Function(
        name="XF_SN_LEVELS",
        summary="A table of the stress levels, with the counts and the mean and SD of log10 life "
        "at each.",
        arguments=(STRESS, CYCLES, RUNOUT),
        example=TESTS,
        routine=sn.sn_levels,
        spills=True,
        remarks="A heading row, then `stress` (rising), `n`, `failures`, `runouts`, `log10_mean`, "
        "`log10_sd` and `median_life`. The SD uses n − 1. A level with run-outs is fitted by "
        "maximum likelihood unless they all lie far under its median, and shows `n/a` with fewer "
        "than two failures.",
    ),
    Function(
        name="XF_SN_SETS",
        summary="Yan's ranked sets: set j takes the j-th shortest life of each stress level. "
        "Spills the C and the threshold fitted to each set.",
        arguments=(
            STRESS,
            CYCLES,
            Number("hardening", "The strain-hardening exponent, such as 0.134."),
            RUNOUT,
            Option(
                "method",
                "How each set is fitted: least_squares, or slope for the paper's rule.",
                ("least_squares", "slope"),
                optional=True,
            ),
        ),
        example=f"{_SET_TESTS},0.134",
        routine=sn.sn_sets,
        spills=True,
        remarks="A heading row, then `set`, `log10_c`, `threshold` and `log10_threshold`. There "
        "are as many sets (2 to 500) as the smallest level with a failure has tests; larger "
        "levels are interpolated at the same normal scores. A run-out is a least life, which "
        "counts where a set's curve falls short of it. Two levels must have no run-outs.",
    ),
)
