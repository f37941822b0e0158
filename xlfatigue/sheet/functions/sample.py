"""One sample: fits, predictions, goodness of fit and comparison."""

import math
from dataclasses import replace

from xlfatigue.core.sample import comparison, counted, distributions, fits, goodness, inspections
from xlfatigue.core.sample.linear_weights import MOST_SPECIMENS
from xlfatigue.core.sample.plotting_positions import POSITIONS
from xlfatigue.core.sample.probability_paper import DISTRIBUTIONS, probability_plot
from xlfatigue.sheet.arguments import RELIABILITY, RUNOUT, Data, ModelTable, Number, Option
from xlfatigue.sheet.function import Function

WEIBULL_METHOD = Option(
    "method",
    "How a Weibull is fitted: mle (maximum likelihood, the default), blue or blie (best linear "
    "unbiased or invariant) or rank (regression on median ranks).",
    fits.WEIBULL_METHODS,
    optional=True,
)
LIVES = Data("lives", "Lives at one stress. One typed as >1e7 is a run-out.", lives=True)
COUNT = Data("count", "How many specimens each row stands for. Left out: one each.", optional=True)
_FIT_METHOD = Option(
    "method",
    "mle (maximum likelihood, the default), blue or blie (best linear unbiased or invariant), "
    "rank (regression on median ranks) or three_parameter (mle with a threshold).",
    fits.ALL_WEIBULL_METHODS,
    optional=True,
)
_DATA = Data("data", "Lives or strengths. A value typed >1e7 is a run-out.", lives=True)
_DISTRIBUTION = Option("distribution", "normal, lognormal or weibull.", DISTRIBUTIONS)
_MODEL = ModelTable(
    "model",
    "The table from XF_LOGNORMAL_FIT, XF_WEIBULL_FIT or XF_INSPECTION_FIT, or one typed in the "
    "same form.",
    (distributions.Lognormal, distributions.Weibull),
)
_LIVES = "{116000;122000;132000;147000;165000;188000;226000;270000}"
_WEIBULL = '{"model","weibull";"shape",1.226;"scale",374600}'
_LIKELIHOOD = (
    "`log_likelihood` is that of the natural logarithm of the data, so it does not depend on "
    "units. Of a lognormal fit and a Weibull `mle` fit to the same data, the higher fits better."
)


def _compared(name: str, which: str) -> ModelTable:
    text = (
        f"The {which} set: lives, of which one typed >1e7 is a run-out; or a lognormal model with "
        "a row n and no run-outs."
    )
    return ModelTable(name, text, (distributions.Lognormal,), or_data=True)


FUNCTIONS = (
    Function(
        name="XF_LOGNORMAL_FIT",
        summary="Fits a lognormal distribution to lives or strengths, with or without run-outs.",
        arguments=(_DATA, RUNOUT, COUNT),
        example=_LIVES,
        routine=fits.fit_lognormal,
        spills=True,
        remarks="Model `lognormal`: `log10_mean`, `log10_sd` and `n`. A complete sample gives the "
        "mean and the SD with n − 1 (method `moments`), and one with run-outs gives maximum "
        f"likelihood (`mle`). Either way the maximum of the likelihood is shown. {_LIKELIHOOD}",
    ),
    Function(
        name="XF_WEIBULL_FIT",
        summary="Fits a Weibull distribution of two or three parameters to lives or strengths, "
        "with or without run-outs.",
        arguments=(_DATA, RUNOUT, _FIT_METHOD, COUNT),
        example=f'{_LIVES},,"blue"',
        routine=fits.fit_weibull,
        spills=True,
        remarks="Model `weibull`: `shape` and `scale`. `mle` and `rank` take any run-outs. `blue` "
        f"and `blie` take up to {MOST_SPECIMENS} specimens, and run-outs only if all were stopped "
        "at the life of the last failure (Type II): give marks for these, since a stopping life "
        "would make that failure a run-out too. `rank` regresses log life on median ranks and has "
        f"no standard errors; with `count` it takes {fits.MOST_RANKED:,} specimens. "
        "`three_parameter` adds the row `threshold`, which is not a safe life. It is refused "
        "where the likelihood has no peak between a threshold of 0 and the first failure. "
        f"{_LIKELIHOOD}",
    ),
    Function(
        name="XF_INSPECTION_FIT",
        summary="Fits a Weibull or lognormal distribution to inspections, which show only between "
        "which ages each part failed.",
        arguments=(
            Data("intact_at", "The age at which it was last seen intact; 0 if it never was."),
            Data(
                "failed_by",
                "The age at which it was found failed. Blank for a survivor, and equal to "
                "intact_at for a life that is known exactly.",
                blank=math.inf,
            ),
            Option("distribution", "weibull or lognormal.", inspections.DISTRIBUTIONS),
            COUNT,
        ),
        example='{0;500;1000;1500},{500;1000;1500;""},"weibull",{2;5;9;24}',
        routine=inspections.fit_inspections,
        spills=True,
        remarks="A `weibull` or `lognormal` model by maximum likelihood, for XF_QUANTILE and "
        "XF_CDF. `runouts` counts the survivors, and `intervals` the failures with no exact life. "
        "Give each part once, however often it was inspected. Of two fits to the same rows, the "
        "one with the higher `log_likelihood` fits better.",
    ),
    Function(
        name="XF_TALLY",
        summary="Counts the specimens, failures and run-outs of a sample as the other functions "
        "read them, even if none failed.",
        arguments=(LIVES, RUNOUT, COUNT),
        example='{840000;">1e6"},,{1;5}',
        routine=counted.tally,
        spills=True,
        remarks="`n`, `failures` and `runouts`, the `shortest` and `longest` test, and the "
        "`shortest_runout` and `longest_runout`.",
    ),
    Function(
        name="XF_QUANTILE",
        summary="The life or strength that a given share exceeds. A best estimate: for a bound "
        "with confidence use XF_SAFE_LIFE, or XF_TOL_LIMIT for strengths.",
        arguments=(_MODEL, RELIABILITY),
        example=f"{_WEIBULL},0.9",
        routine=distributions.quantile,
        remarks="Reliability 0.9 gives the B10 life. A model with `log10_sd` 0 predicts at "
        "reliability 0.5 only.",
    ),
    Function(
        name="XF_CDF",
        summary="The probability of failure by a given life, or of a strength at most that given. "
        "A best estimate: for a bound with confidence use XF_TOL_RELIABILITY.",
        arguments=(_MODEL, Number("value", "A life or strength, in the unit of the model.")),
        example=f"{_WEIBULL},100000",
        routine=distributions.cdf,
    ),
    Function(
        name="XF_FIT_TEST",
        summary="Tests whether a sample follows a distribution. A p-value under 0.05 is "
        "evidence that it does not.",
        arguments=(_DATA, _DISTRIBUTION, RUNOUT, COUNT),
        example=f'{_LIVES},"lognormal"',
        routine=goodness.goodness_of_fit,
        spills=True,
        remarks="It needs 3 failures. `fit_p` holds with any run-outs, and is the test that the "
        "fits' notes and `either` use. `plot_r` is the correlation on probability paper, with mean "
        "ranks. The other tests are for complete samples. `shapiro_p` "
        "(Shapiro-Wilk, to 5,000 values), `ad_p` (Anderson-Darling) and `ks_p` "
        "(Kolmogorov-Smirnov) allow for the parameters being estimated from the same data. "
        f"Except for a normal or lognormal `shapiro_p`, they come from "
        f"{goodness.SIMULATED_SAMPLES:,} simulated samples with a fixed seed: the same on every "
        "call, good to about 0.003 near 0.05, and never under 0.00005.",
    ),
    Function(
        name="XF_PROB_PLOT",
        summary="Points and the fitted line for probability paper, as columns to chart.",
        arguments=(
            _DATA,
            _DISTRIBUTION,
            RUNOUT,
            Option(
                "positions",
                "mean ranks, i/(n+1), which is the default, or median ranks, (i-0.3)/(n+0.4).",
                POSITIONS,
                optional=True,
            ),
            WEIBULL_METHOD,
            COUNT,
        ),
        example=f'{_LIVES},"weibull"',
        routine=probability_plot,
        spills=True,
        remarks="A heading row, then one row for each failure in rising order: `value`, "
        "`probability` (of failure), `x` (log10 of the value, or the value on normal paper), `y` "
        "(the normal score of the probability, or ln(−ln(1 − probability)) for `weibull`) and "
        "`y_fit`. Chart `y` as points and `y_fit` as a line against `x`, or against `value` on a "
        "log axis. Run-outs have no row, but move the ranks (Johnson's method) and the line, "
        "which is that of XF_LOGNORMAL_FIT or XF_WEIBULL_FIT. A row with a `count` is one point, "
        "at the mean of its ranks.",
    ),
    Function(
        name="XF_COMPARE",
        summary="Tests whether two sets of lives differ in scatter or in median, with or without "
        "run-outs. A p-value under 0.05 is evidence that they do.",
        arguments=(
            _compared("a", "first"),
            _compared("b", "second"),
            *(replace(RUNOUT, name=f"runout_{side}", table=side) for side in "ab"),
            *(replace(COUNT, name=f"count_{side}", table=side) for side in "ab"),
        ),
        example=f"{_LIVES},{{170000;198000;217000;224000;256000;273000}}",
        routine=comparison.compare,
        spills=True,
        remarks="Two-sided tests on log life: `f_p` for the scatter, `t_p` for the medians with "
        "the scatter pooled, and `welch_p` for the medians where it differs. `median_ratio` is a "
        "over b, and `ratio_low` to `ratio_high` its 95% interval, for one scatter. `logrank_p` "
        "assumes no distribution.\n\n"
        "With run-outs, give the lives and not their fits. The ratio is then by lognormal "
        "likelihood, there is no `welch_p`, and the tests keep their level from "
        f"{comparison.FEWEST_FAILURES} failures a group. Where one group has no failure there is "
        "no ratio, but there are `t_p`, `logrank_p` and one end of the interval.",
    ),
)
