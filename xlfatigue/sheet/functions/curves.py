"""The P-S-N curve, read three ways."""

from xlfatigue.core.curves import sn_cdf, sn_life, sn_strength
from xlfatigue.core.sn.models import CURVES
from xlfatigue.sheet.arguments import RELIABILITY, ModelTable, Number, Option
from xlfatigue.sheet.function import Function

CURVE = ModelTable(
    "curve",
    "An S-N curve: both columns of the table from XF_SN_FIT, or the same rows typed in. "
    "A row stress_factor multiplies every stress.",
    CURVES,
)
LOAD_SD = Number(
    "load_sd",
    "The SD of log10 load from part to part, 0 if omitted. 0.04 is a scatter of about 9%.",
    optional=True,
)
_KINDS = {curve.kind: curve for curve in CURVES}
_STRESS = Number(
    "stress",
    "A stress above 0, in the curve's own unit and measure: a range if the curve is in ranges, "
    "an amplitude if it is in amplitudes.",
)
_BASQUIN = '{"model","basquin";"log10_a",16;"slope",-5;"log10_sd",0.2}'

_TABLES = """\
A curve is two columns, label and value, with its rows in any order. `model` is one of these, where
p = 2/(1 + hardening) and logarithms are to base 10:

| `model` | Rows | Life |
|---|---|---|
| `basquin` | `log10_a`, `slope`, `log10_sd`; optional `knee_stress` or `knee_cycles` with \
`below_knee`, and `cutoff_stress`. `knee_stress` and `knee_cycles` together may stand for \
`log10_a` | A·S^slope |
| `threshold` | `log10_c`, `threshold`, `hardening`, `log10_sd` | C·(S^p − threshold^p)^−2 |
| `threshold_family` | `log10_c_mean`, `log10_c_sd`, `log10_threshold_mean`, `log10_threshold_sd`, \
`hardening`; optional `correlation` (1) | The same, with lognormal C and threshold |
| `stromeyer` | `log10_a`, `slope`, `fatigue_limit`, `log10_sd` | A·(S − fatigue_limit)^slope |
| `random_limit` | `log10_a`, `slope`, `log10_sd`, `log10_limit_mean`, `log10_limit_sd` | \
The same, with a lognormal limit |
| `grouped` | `slope`; for each part `stress_from_1`, `stress_to_1`, `log10_a_1`, `log10_sd_1`, \
then `_2` and so on | A·S^slope, with its own A and scatter in each part |
| `quadratic` | `log10_a`, `linear`, `curvature`, `stress_from`, `stress_to`, `log10_sd` | \
log N = log10_a + linear·log S + curvature·(log S)² |
| `basquin` or `quadratic`, `+weibull` | `shape` in place of `log10_sd`, and no knee | \
The same, for the life by which 63.2% have failed |
| Any of those four, `+changing` | `stress_from`, `stress_to`; `log10_sd_from` and `log10_sd_to`, \
or `shape_from` and `shape_to`; no knee | The same, with log scatter straight in log S |

Slopes are negative. `below_knee` is `infinite`, `haibach` (2·slope + 1) or a slope; the knee lies
at the same stress for every reliability. Cycles under `cutoff_stress` do no damage.
Without scatter (`log10_sd` 0 or left out) a curve predicts at reliability 0.5 only. The life
is `infinite` where at least the share `reliability` never fails. Past `stress_from` and `stress_to`
a curve runs on along its tangent, with the scatter of that end. A parabola that turns between them
gives #N/A past the turn.

Any curve may add the row `stress_factor`. It multiplies every stress before the curve is read, and
divides every strength. Put the product of your factors there: for a notch, thickness, surface or
safety. Rows that describe the tests, such as `thickness`, `Kt`, `R` or `temperature`, are remarks
and **change nothing**. For a weld class, give the thickness to XF_SN_STANDARD."""

FUNCTIONS = (
    Function(
        name="XF_SN_LIFE",
        summary="The cycles that a given share of parts outlasts at one stress, from an S-N curve. "
        "It takes the curve as known: XF_SN_DESIGN adds confidence.",
        arguments=(CURVE, _STRESS, RELIABILITY),
        example=f"{_BASQUIN},200,0.99",
        routine=sn_life,
        remarks=_TABLES,
    ),
    Function(
        name="XF_SN_STRENGTH",
        summary="The stress at which a given share of parts outlasts a number of cycles. "
        "It is a range or an amplitude, whichever the curve is in. "
        "It takes the curve as known: XF_SN_DESIGN_STRENGTH adds confidence.",
        arguments=(CURVE, Number("cycles", "The life required, above 0."), RELIABILITY),
        example=f"{_BASQUIN},1000000,0.99",
        routine=sn_strength,
        remarks="Past a knee with `below_knee` `infinite`, this is the knee stress at every "
        "reliability, since that curve has no scatter in its limit; `random_limit` has. Where a "
        "`grouped` or `+changing` curve crosses the life more than once, it is the lowest such "
        "stress.",
    ),
    Function(
        name="XF_SN_CDF",
        summary="The probability of failure within a number of cycles at one stress, "
        "from an S-N curve taken as known. XF_SN_DESIGN gives a life with confidence.",
        arguments=(CURVE, _STRESS, Number("cycles", "The cycles applied, 0 or more."), LOAD_SD),
        example=f"{_BASQUIN},200,20000",
        routine=sn_cdf,
        remarks="It stops short of 1 where some parts never fail. A probability under about "
        "1e-300 shows as 0. With `load_sd`, `stress` is the median of a lognormal load, and each "
        "part keeps its own load for life. A curve without scatter needs `load_sd`, and gives the "
        "chance that the load exceeds the curve: for a weld class, which is already a lower bound, "
        "that is not the chance of failure.",
    ),
    Function(
        name="XF_SN_MODEL",
        summary="What a kind of S-N curve assumes, as a table: its description in plain words, its "
        "family, its scatter and the number of its parameters.",
        arguments=(Option("model", "A curve's name, as in its row model.", tuple(_KINDS)),),
        example='"quadratic+changing"',
        routine=lambda model: _KINDS[model].traits(),
        spills=True,
        remarks="`description` follows the word 'assuming' in a report. `family` is `basquin`, "
        "`quadratic`, `stromeyer` or `threshold`, and `distribution` is `lognormal` or `weibull`. "
        "`bends`, `scatter_changes`, `has_limit` and `needs_hardening` are TRUE or FALSE for a fit "
        "of this kind. `parameters` counts the constants that it estimates, those of scatter "
        "included, as an AIC needs; for `grouped` that depends on the parts.",
    ),
)
