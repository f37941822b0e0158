"""Strain-life curves and the life at a notch."""

from xlfatigue.core.strain import curve, fit, notch
from xlfatigue.sheet.arguments import RUNOUT, Data, ModelTable, Number, NumberOrZero, Option
from xlfatigue.sheet.function import Function

_MODEL = ModelTable(
    "model",
    "Both columns of the table from XF_STRAIN_FIT, or the same rows typed in.",
    (curve.StrainLife,),
)
_RANGE = (
    r"^(?!.*(?:/ ?2|(?:half|semi).?range|amplit)).*(?:range|[δ∆]|schwingbreite)",
    "give amplitudes, which are half the ranges",
)
_REVERSALS = (
    r"^(?!.*(?:/ ?2|not revers)).*(?:reversals|\b2 ?n_?f?\b|umkehr)",
    "give cycles, which are half the reversals",
)
_STEEL = (
    '{"model","strain_life";"modulus",205000;"sigma_f",900;"b",-0.09;"eps_f",0.3;"c",-0.5;'
    '"cyclic_k",1120;"cyclic_n",0.18}'
)

FUNCTIONS = (
    Function(
        name="XF_STRAIN_FIT",
        summary="The strain-life constants and the cyclic stress-strain curve, from "
        "strain-controlled tests. Amplitudes and cycles go in; the constants are in reversals.",
        arguments=(
            Data(
                "strain",
                "The total strain amplitude of each test, as a fraction: 0.005, not 0.5.",
                wrong_headings=(_RANGE,),
            ),
            Data("stress", "Its stress amplitude at half life.", wrong_headings=(_RANGE,)),
            Data(
                "cycles",
                "Its life in cycles. Halve a life in reversals.",
                lives=True,
                wrong_headings=(_REVERSALS,),
            ),
            Number("modulus", "Young's modulus, in the unit of stress, such as 205000 MPa."),
            RUNOUT,
            NumberOrZero(
                "least_plastic",
                "Tests with no more plastic strain than this count for the elastic line only. "
                f"{fit.LEAST_PLASTIC:g} if omitted.",
                optional=True,
            ),
        ),
        example="{0.01;0.007;0.004;0.003;0.002},{470;430;372;335;290},"
        "{745;1830;9115;24300;135800},205000",
        routine=fit.strain_fit,
        spills=True,
        shows_ties=True,
        remarks="""\
strain = sigma_f/modulus·(2N)^b + eps_f·(2N)^c, and on the cyclic curve \
strain = stress/modulus + (stress/cyclic_k)^(1/cyclic_n). Log life is regressed on log stress and \
on log plastic strain, as in ASTM E739; with run-outs, by maximum likelihood.

`transition` is the life in reversals at which the two strains are equal, and `transition_cycles` \
is half of it. `cyclic_yield` is the stress at 0.2% plastic strain. `compatible_k` and \
`compatible_n` are the cyclic constants that the life lines imply, which some programs use. \
`lowest_failure` and `highest_failure` are strains.

This is a median curve. For a design life, give total strain to XF_SN_DESIGN as its stress, with \
the model `auto`. A strain of 0.1 or more is refused as per cent. Reversals and ranges cannot \
always be told from the numbers, so select the headings too: one that names them is refused.""",
    ),
    Function(
        name="XF_STRAIN_LIFE",
        summary="The median life in cycles at a strain amplitude, from strain-life constants. "
        "Half of all parts fail sooner.",
        arguments=(
            _MODEL,
            Number("strain", "The total strain amplitude, as a fraction: 0.005, not 0.5."),
            Option(
                "method",
                "For mean stress: none (default), morrow or swt.",
                curve.METHODS,
                optional=True,
            ),
            NumberOrZero(
                "stress", "The mean stress for morrow, the maximum stress for swt.", optional=True
            ),
        ),
        example=f"{_STEEL},0.004",
        routine=curve.strain_life,
        remarks="A typed table has the rows `model` (`strain_life`), `modulus`, `sigma_f`, `b`, "
        "`eps_f` and `c`, in reversals as data sheets give them, and may add `cyclic_k` and "
        "`cyclic_n`. `morrow` takes the mean stress off `sigma_f` in the elastic term only. `swt` "
        "is Smith, Watson and Topper's maximum stress times strain amplitude, and gives `infinite` "
        "for a cycle that never reaches tension. At a notch, give the local stress and strain.",
    ),
    Function(
        name="XF_STRAIN_NEUBER",
        summary="The stress and strain amplitudes at the root of a notch, by Neuber's rule on the "
        "cyclic stress-strain curve.",
        arguments=(
            _MODEL,
            Number("nominal", "The nominal stress amplitude, in the unit of the modulus."),
            Number("kt", "The elastic stress concentration factor, 1 or more."),
        ),
        example=f"{_STEEL},200,2.5",
        routine=notch.strain_neuber,
        spills=True,
        remarks="stress·strain = (kt·nominal)²/modulus. Give `strain` to XF_STRAIN_LIFE. With a "
        "mean load, a second call with the nominal maximum gives the local maximum `stress` for "
        "`swt`, if that peak is the cycle's largest load. The rule takes the section away from the "
        "notch as elastic, and the note says when it is not.",
    ),
)
