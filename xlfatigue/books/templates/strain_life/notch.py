"""The life at a notch: Neuber's rule, then Smith, Watson and Topper's if there is a mean stress."""

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import DASH, NONE, first_of, quoted, sentence, why
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.books.templates.strain_life.analysis import (
    design_life,
    elastic_strain,
    plastic_strain,
)

_MEDIAN = (
    'IF(nominal_mean="",XF_STRAIN_LIFE(constants,notch_strain),'
    'XF_STRAIN_LIFE(constants,notch_strain,"swt",notch_peak))'
)


def analyse(sheet: Workings) -> tuple[str, list[Case]]:
    """Gives a sentence on the notch, if one is asked about, and its cautions."""
    sheet.let("asks_notch", 'OR(kt<>"",nominal_amplitude<>"",nominal_mean<>"")', "FALSE")
    sheet.let("has_notch", "AND(has_fit,COUNT(kt,nominal_amplitude)=2)", "FALSE")
    root, peak = (
        sheet.model(caption, f"XF_STRAIN_NEUBER(constants,{nominal},kt)", "has_notch")
        for caption, nominal in (
            ("Notch, amplitude", "nominal_amplitude"),
            ("Notch, peak", "nominal_amplitude+N(nominal_mean)"),
        )
    )
    sheet.let("notch_strain", root["strain"])
    sheet.let("notch_stress", root["stress"])
    sheet.let("notch_peak", peak["stress"])
    sheet.let("notch_median", f"IF({peak.found},{_MEDIAN},{NONE})")
    sheet.let("notch_answered", "ISNUMBER(notch_median)", "FALSE")
    reversals = "2*notch_median"
    sheet.let("reversed_strain", f"{elastic_strain(reversals)}+{plastic_strain(reversals)}")
    bound = f"IF(AND(notch_answered,can_bound),{design_life('reversed_strain')},{DASH})"
    sheet.let("notch_life", bound, DASH)

    design = sentence(" and the design life {notch_life:down}")
    finding = sentence(
        "At the notch, the strain amplitude is {notch_strain:#}, the median life "
        "{notch_median:#}{design} cycles.",
        design=f'IF(ISNUMBER(notch_life),{design},"")',
    )
    reason = first_of(
        ("NOT(has_notch)", quoted("it needs both Kt and the nominal amplitude")),
        (peak.refused, peak.reason),
        otherwise=why(_MEDIAN),
    )
    outside = "The strain at the notch lies outside the tests, so its life is extrapolated."
    return first_of(("notch_answered", finding)), [
        ("asks_notch,NOT(notch_answered)", sentence("No life at the notch: {why}.", why=reason)),
        peak.caution("section_yields"),
        ("notch_answered,OR(reversed_strain<lowest,reversed_strain>highest)", quoted(outside)),
    ]


def show(book: Book) -> None:
    page = book.details
    with page.only_if("AND(answered,notch_answered)"):
        page.section("At the notch, by Neuber's rule with Kt = {kt}")
        page.figure("Strain amplitude", "notch_strain", "At the root", "typed", "notch_strain")
        page.figure("Stress amplitude", "notch_stress", "In {stress_unit}")
        page.figure("Maximum stress", "notch_peak", "With the nominal mean, in {stress_unit}")
        remark = "The strain with the same median life and no mean stress"
        page.figure("Fully reversed strain", "reversed_strain", remark, "typed")
        page.figure("Median life", "notch_median", "In cycles", "number", "notch_median")
        remark = "In cycles. The confidence does not cover the error of Neuber's rule"
        page.figure("Design life", "notch_life", remark, "lower", "notch_life")
