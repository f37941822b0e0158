"""Tolerance limits."""

from xlfatigue.core.tolerance import either, factors, few_failures, limits, sample
from xlfatigue.sheet.arguments import (
    CONFIDENCE,
    RELIABILITY,
    RUNOUT,
    Data,
    Number,
    Option,
    Probability,
)
from xlfatigue.sheet.function import Function
from xlfatigue.sheet.functions.sample import COUNT, LIVES
from xlfatigue.sheet.scatter import SCATTER, DegreesOfFreedom

_N = Number("n", "The number of specimens, 2 or more.")
_K = Number("k", "The factor in mean - k*s.")
_DATA = Data("data", "The measured values. One typed as >1e7 is a run-out.", lives=True)
_METHOD = Option(
    "method",
    "exact (default) uses the noncentral t; natrella and ren are closed forms, for comparison.",
    factors.METHODS,
    optional=True,
)
_SHAPE = "The Weibull shape, known from earlier tests of the same failure mode."
_DISTRIBUTION = Option(
    "distribution",
    "normal (default), lognormal, weibull, nonparametric (by rank), or hanson_koopmans (with no "
    "distribution, where there are too few values for ranks).",
    sample.DISTRIBUTIONS,
    optional=True,
)
_INVERTIBLE = Option(
    "distribution",
    "normal (default), lognormal, weibull, or nonparametric (by rank).",
    sample.INVERTIBLE,
    optional=True,
)
_SIDE = Option(
    "side",
    "lower (default): values conform above the limit. upper: they conform under it.",
    sample.SIDES,
    optional=True,
)
_STRENGTHS = "{512;498;530;505;521;489;515;508}"

FUNCTIONS = (
    Function(
        name="XF_TOL_K",
        summary="The one-sided tolerance factor k in mean - k*s, for a normal sample.",
        arguments=(
            Number("n", "The number of specimens: 2 or more, or 1 with df."),
            RELIABILITY,
            CONFIDENCE,
            _METHOD,
            DegreesOfFreedom(
                "df",
                "The degrees of freedom of s, if it is pooled with earlier tests: theirs and n - 1 "
                'together, or "infinite" for a known SD. Left out: n - 1.',
                optional=True,
            ),
        ),
        example="10,0.99,0.95",
        routine=factors.tolerance_factor,
        most=100_000,
        remarks="With `ren` the result includes beta, so it too multiplies the plain s. The closed "
        "forms can fall short of the confidence asked for; `XF_TOL_CONFIDENCE` shows by how much.",
    ),
    Function(
        name="XF_TOL_K_TWO_SIDED",
        summary="The exact factor k for which mean - k*s to mean + k*s holds the given share of a "
        "normal population, with the given confidence.",
        arguments=(
            _N,
            Probability("reliability", "The share that lies between the two limits, such as 0.9."),
            Probability("confidence", "The confidence that it does, such as 0.95."),
        ),
        example="10,0.9,0.95",
        routine=factors.two_sided_factor,
        most=2_000,
        remarks="It does not promise half of the rest in each tail. For a minimum alone, use "
        "`XF_TOL_K`. Reliability must be 0.5 or more.",
    ),
    Function(
        name="XF_TOL_BETA",
        summary="The factor beta that makes beta*s an unbiased estimate of sigma.",
        arguments=(_N,),
        example="5",
        routine=factors.unbiasing_factor,
        most=100_000,
    ),
    Function(
        name="XF_TOL_CONFIDENCE",
        summary="The confidence that a given tolerance factor really has.",
        arguments=(_K, _N, RELIABILITY),
        example="3.94,10,0.99",
        routine=factors.factor_confidence,
        most=100_000,
    ),
    Function(
        name="XF_TOL_N",
        summary="The fewest specimens whose exact tolerance factor is at most k.",
        arguments=(_K, RELIABILITY, CONFIDENCE),
        example="3,0.99,0.95",
        routine=factors.specimens_needed,
        most=2_000,
        remarks="Reliability and confidence must be 0.5 or more.",
    ),
    Function(
        name="XF_TOL_LIMIT",
        summary="The one-sided tolerance limit of a sample, such as an A- or B-basis value.",
        arguments=(_DATA, RELIABILITY, CONFIDENCE, _DISTRIBUTION, _SIDE, _METHOD, SCATTER),
        example=f"{_STRENGTHS},0.9,0.95",
        prepare=sample.Sample,
        routine=sample.Sample.limit,
        most=2_000,
        remarks="B-basis is reliability 0.9 and A-basis 0.99, both at confidence 0.95. By rank, "
        "they take 29 and 299 values. `hanson_koopmans` extrapolates from fewer, which must be "
        "above 0, and is the limit by rank from those sizes on. The closed forms need complete "
        "normal or lognormal data. For material from several batches use `XF_BASIS`. With "
        "`scatter`, one value is enough. A number there is the SD of the values themselves for "
        "`normal`, and of their log10 for `lognormal` and `weibull`.",
    ),
    Function(
        name="XF_TOL_RELIABILITY",
        summary="The reliability that a sample demonstrates at a limit, with the given confidence.",
        arguments=(
            _DATA,
            Number("limit", "The required value, in the units of the data."),
            CONFIDENCE,
            _INVERTIBLE,
            _SIDE,
            SCATTER,
        ),
        example=f"{_STRENGTHS},470,0.95",
        prepare=sample.Sample,
        routine=sample.Sample.reliability_at,
        most=2_000,
        remarks="The inverse of `XF_TOL_LIMIT`. It gives 0.999999999999999 at most, never 1.",
    ),
    Function(
        name="XF_SAFE_LIFE",
        summary="The life that the given share of parts outlasts, with the given confidence.",
        arguments=(
            LIVES,
            RELIABILITY,
            CONFIDENCE,
            RUNOUT,
            Option(
                "distribution",
                "lognormal (default), weibull, nonparametric (by rank), or either: the lower of "
                "the first two, unless the lives rule one out. Use either if you do not know which "
                "holds.",
                limits.LIFE_DISTRIBUTIONS,
                optional=True,
            ),
            _METHOD,
            COUNT,
            SCATTER,
        ),
        example="{120000;150000;185000;230000;310000},0.99,0.95",
        prepare=limits.life_sample,
        routine=limits.life_limit,
        most=2_000,
        remarks="It needs two failures, or `scatter`: then one specimen is enough, broken or not. "
        "Without run-outs the bound is exact for both distributions; with tests stopped at a fixed "
        "life it errs slightly on the safe side. `nonparametric` assumes no distribution, and "
        "needs 29 specimens at 0.9 and 0.95, none of which need fail.\n\n"
        "A lognormal bound on Weibull lives is far too high, and a few lives cannot tell the two "
        "apart. So `either` lets go of one only as its likelihood falls from "
        f"{either.RULED_OUT} to {either.DROPPED} times under the other's. Where `XF_FIT_TEST` "
        "rejects both, it passes to the bound by rank; if the lives are too few for that and both "
        f"have a `fit_p` under {either.NO_FIT}, it refuses.\n\n"
        "Borrowed scatter is fragile. If the true SD is 1.5 times the earlier one, a 95% bound may "
        "hold only 40 to 60% of the time, and a few new tests seldom show it.",
    ),
    Function(
        name="XF_WEIBAYES",
        summary="The safe life from tests with few failures or none, for a Weibull shape that you "
        "assume.",
        arguments=(LIVES, Number("shape", _SHAPE), RELIABILITY, CONFIDENCE, RUNOUT, COUNT),
        example='{">1e6";">1e6";">1e6";">1e6";840000},2,0.9,0.9',
        routine=few_failures.weibayes,
        most=2_000,
        remarks="The confidence holds only if the shape is right. Where the safe life is shorter "
        "than the tests, too high a shape is unsafe; where it is longer, too low a one is. A life "
        "that is not marked as a run-out counts as a failure. It is refused if a failure under "
        "the safe life came far too early for the shape.",
    ),
    Function(
        name="XF_SUCCESS_RUN",
        summary="The number of specimens that must pass a test to show a reliability at the "
        "required life, with the given confidence.",
        arguments=(
            RELIABILITY,
            CONFIDENCE,
            Number(
                "lives", "The length of each test in required lives; 1 by default.", optional=True
            ),
            Number("shape", f"{_SHAPE} Needed unless lives is 1.", optional=True),
            Number("failures", "How many of them may fail; none by default.", optional=True),
        ),
        example="0.9,0.9,2,1.5",
        routine=few_failures.success_run,
        most=10_000,
        remarks="With `lives` 1 it assumes no distribution. Too high a shape is unsafe for longer "
        "tests, and too low a one for shorter tests. Fix `failures` before testing.",
    ),
)
