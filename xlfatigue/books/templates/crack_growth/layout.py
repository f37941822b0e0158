"""A bound on the measured cycles between two crack sizes, and then the fitted law."""

from xlfatigue.books.templates.crack_growth import details, law, report
from xlfatigue.books.templates.crack_growth.analysis import Analysis, analyse, safe_life
from xlfatigue.books.templates.crack_growth.method import METHOD
from xlfatigue.books.templates.kit.book import Book, positive
from xlfatigue.books.templates.kit.formulas import BLANK, first_of, quoted, sentence, too_many
from xlfatigue.books.templates.kit.opening import Case

_STRETCH = "from {initial_used:#} to {critical_used:#} {size_unit}"


def lay_out(book: Book) -> None:
    columns = [
        book.column("specimen", "Specimen", "label"),
        book.column("cycles", "Cycles elapsed", "zero or more", "life"),
        book.column("length", "Crack length", "positive", "size"),
        book.column("depth", "Crack depth", "positive", "size"),
    ]
    capacity = book.template.tables[0].capacity
    book.inputs.table("the records", columns, capacity, named_by="specimen")
    book.inputs.explain(
        "One reading a row, with its specimen in every row. Leave the depth empty if it was not "
        "measured. All specimens must share one geometry and load. A reason applies to its own "
        "row, so fill it down to leave out a whole specimen."
    )
    analysis = analyse(book)
    _open(book, analysis)
    _settings(book)
    report.ladder(book, analysis)
    report.chart(book, analysis)
    report.design_table(book, analysis)

    book.details.section("Residual life, as measured")
    book.details.result(
        "safe_life", _STRETCH.capitalize(), safe_life(), "several", "In {life_unit}"
    )
    details.history(book, analysis.lives)
    details.comparison(book, analysis.growth)
    details.rates(book, analysis.growth)
    law.show(book, analysis)
    book.explain(METHOD)


def _open(book: Book, analysis: Analysis) -> None:
    lives = analysis.lives
    bound = sentence(
        "With {confidence:%} confidence, at least {reliability:%} of cracks take {safe_life:down} "
        f"{{life_unit}} or more to grow {_STRETCH}. The median is {{measured_median:#}}."
    )
    alone = sentence(
        "One specimen shows no scatter, so it gives no bound. Its crack {took} {measured_median:#} "
        f"{{life_unit}} to grow {_STRETCH}.",
        took=first_of(
            ("runouts>0", quoted("would take more than")),
            ("bridged>0", quoted("is estimated to take")),
            otherwise=quoted("took"),
        ),
    )
    book.open_with(
        f"IF(single,{alone},{bound})",
        result="safe_life",
        prompts=[
            ("NOT(has_length)", quoted("Paste crack records into the Data sheet.")),
            (f"AND(single,{lives.refused})", sentence("No result: {why}.", why=lives.reason)),
        ],
        findings=_findings(analysis),
        cautions=[*_cautions(analysis), analysis.unit_caution],
    )


def _findings(analysis: Analysis) -> list[str]:
    tested = sentence("The bound rests on the records of {lives} specimens.")
    required = sentence(
        " It {verdict} the required {required_life:#} {life_unit}.",
        verdict='IF(safe_life>=required_life,"meets","does NOT meet")',
    )
    paris = first_of(
        (
            "has_load",
            sentence(
                "The Paris constants are m = {paris_m:#} and C = {c_shown}, for da/dN in "
                "{size_unit}/cycle and ΔK in {k_unit}{c_in_metres}"
            ),
        ),
        ("shaped", sentence("The Paris exponent is m = {paris_m:#}. C needs thickness and load.")),
        otherwise=sentence(
            "The Paris exponent is m = {paris_m:#} only if the geometry factor is constant. "
            "For the true m, and for C, enter the geometry, width, thickness and load."
        ),
    )
    return [
        f'IF(AND(answered,has_lives),{tested}&IF(required_life="","",{required}),{BLANK})',
        f"IF({analysis.growth.found},{paris},{BLANK})",
    ]


def _cautions(analysis: Analysis) -> list[Case]:
    growth = analysis.growth
    while_answered = {
        too_many("shorter", "lives"): (
            "{shorter} of the {lives} specimens took fewer {life_unit} than this bound: their "
            "lives are not lognormal, so do not rely on it."
        ),
        "lognormal_p<0.05": (
            "The bound takes the measured lives as lognormal, and they do not look it. The "
            "shortest is {shortest_life:#}."
        ),
        "runouts>0": "{runouts} of the {lives} records end early, and count as run-outs.",
        "bridged>0": "{bridged:%} of this life was not measured, and is bridged by the law.",
        'initial=""': "The initial length is the shortest measured: enter your own.",
        'critical=""': "The critical length is the longest measured: enter your own.",
        "OR(initial_used<shortest,critical_used>longest)": (
            "This is an extrapolation: the records run from {shortest:#} to {longest:#} "
            "{size_unit}."
        ),
        "COUNT(second,third)>0,OR(MIN(second,third)<shortest,MAX(second,third)>=critical_used)": (
            "The other initial lengths should be from {shortest:#} {size_unit}, where the records "
            "start, to under the critical length."
        ),
        "AND(NOT(shaped),COUNT(width,thickness,load)>0)": (
            "Width, thickness and load are not used until a geometry is chosen."
        ),
        f"has_load,{growth.has('law_misses')}": (
            "Over parts of the range, the Paris constants give {least_ratio} to {most_ratio} times "
            "the measured {life_unit}."
        ),
        f"has_load,{growth.has('lives_biased')}": (
            "The Paris constants give {whole:#} times the measured lives: fit the law by "
            "whole lives."
        ),
        growth.has("growth_slows"): (
            "Growth does not speed up with length: check the columns and the loading."
        ),
        growth.refused: "The lengths give no law: {reason}.",
        analysis.depth.refused: "The depths give no fit: see the end of Details.",
        "COUNTA(cycles)+COUNTA(length)>COUNT(cycles)+COUNT(length)+2": (
            "Some readings are text, which the chart of the records cannot plot."
        ),
    }
    shortest = f"MIN({analysis.lives.columns['cycles']})"
    parts = {"reason": growth.reason, "whole": growth["life_ratio"], "shortest_life": shortest}
    return [(f"AND(answered,{when})", sentence(t, **parts)) for when, t in while_answered.items()]


def _settings(book: Book) -> None:
    book.settings(
        ("Initial length ({size_unit})", ["initial"], "If blank, the shortest measured"),
        ("Critical length ({size_unit})", ["critical"], "If blank, the longest measured"),
        ("Other initial lengths", positive("second", "third"), "Optional, for the table"),
        ("Required life ({life_unit})", ["required_life"], "Optional"),
        ("Geometry", ["geometry"], "Optional. For a centre crack, length is half the crack"),
        ("Width; thickness ({size_unit})", ["width", "thickness"], "The whole width"),
        ("Range of load", ["load"], "Maximum minus minimum. In N, if lengths are in mm or m"),
        ("Law fitted by", ["method"], "Whole lives suit noisy or sparse readings"),
        ("Law fitted between", ["fit_from", "fit_to"], "Lengths in {size_unit}. If blank, all"),
        (
            "Critical depth; time in service",
            positive("critical_depth", "service"),
            "Optional, for the law's distributions on Details",
        ),
        shared=("reliability", "confidence"),
    )
