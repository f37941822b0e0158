"""The S-N curve of the estimate: fitted to the tests, that of a weld class, or typed."""

from collections.abc import Mapping
from dataclasses import dataclass

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, DASH, first_of, quoted, sentence
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.paper import TESTS
from xlfatigue.books.templates.kit.workings import Column, Spill, Workings
from xlfatigue.books.templates.variable_amplitude import TEMPLATE
from xlfatigue.books.templates.variable_amplitude.loading import life_on

CLASS_MARGIN = 2
"""The SDs by which a weld class is taken to lie under the median of its tests."""
_MPA = ("MPa", "N/mm2", "N/mm²", "N/mm^2", "MN/m2", "MN/m²")
_TYPED = ("knee_stress", "knee_cycles", "slope")
_ROWS = 12
"""Enough for the parameters of any curve, which come first in its table."""


@dataclass(frozen=True)
class Curves:
    """`line` is the straight line through the tests, whatever the estimate's curve is."""

    fitted: Spill
    line: Spill
    standard: Spill


def choose(book: Book, family: Spill) -> Curves:
    """Name which of from_tests, from_class and from_typed holds, and two tables.

    `curve` gives lives, and `population` chances of failure. They differ only for a weld class.
    """
    sheet = book.workings
    sheet.let("from_class", 'AND(usable,OR(standard<>"",detail_class<>""))', "FALSE")
    typed = ",".join(f'{name}<>""' for name in (*_TYPED, "below_knee"))
    sheet.let("from_typed", f"AND(usable,OR({typed}))", "FALSE")
    sheet.let("is_given", "OR(from_class,from_typed)", "FALSE")
    sheet.let("from_tests", "AND(has_tests,NOT(is_given))", "FALSE")

    fitted = _fit(sheet, family)
    line = sheet.model("Straight line", f"XF_SN_FIT({TESTS},kept_runout)", "from_tests")
    sheet.let("has_class", 'AND(from_class,standard<>"",detail_class<>"")', "FALSE")
    standard = sheet.model("Weld class", "XF_SN_STANDARD(standard_code,detail_class)", "has_class")
    sheet.let("has_typed", f"COUNT({','.join(_TYPED)})={len(_TYPED)}", "FALSE")
    _given_curves(sheet, standard)
    for name in ("curve", "population"):
        _in_use(sheet, name, fitted)
    found = first_of(
        ("from_class", standard.found), ("from_typed", "has_typed"), otherwise=fitted.found
    )
    sheet.let("can_predict", f"AND({found},has_block)", "FALSE")
    sheet.let("scatters", "IF(is_given,N(curve_sd)>0,TRUE)", "FALSE")
    sheet.let("read_at", "IF(OR(from_class,NOT(scatters)),0.5,reliability)")
    sheet.let("block_life", f"IF(can_predict,{life_on('curve', 'read_at')},{DASH})", DASH)
    median = f"IF(AND(can_predict,scatters),{life_on('population', '0.5')},{DASH})"
    sheet.let("median_life", median, DASH)
    return Curves(fitted, line, standard)


def _fit(sheet: Workings, family: Spill) -> Spill:
    """A bound on any smooth curve has no one curve, so its estimate is Yan's, or else a line."""
    estimates = (
        ('model_code="auto"', f'IF({family.found},"threshold_family","basquin")'),
        ('model_code="auto+weibull"', '"basquin+weibull"'),
    )
    sheet.let("curve_model", first_of(*estimates, otherwise="model_code"))
    sheet.let("is_smooth", "curve_model<>model_code", "FALSE")
    sheet.let("curve_method", 'IF(curve_model="threshold_family",method_code,"auto")')
    traits = sheet.model("What it assumes", "XF_SN_MODEL(curve_model)", "usable")
    sheet.let("curve_name", traits["description"])
    sheet.let("has_weibull_tail", f'{traits["distribution"]}="weibull"', "FALSE")
    lacking = f'AND(from_tests,NOT(is_smooth),{traits["needs_hardening"]},hardening="")'
    sheet.let("needs_hardening", lacking, "FALSE")
    call = f"XF_SN_FIT({TESTS},kept_runout,curve_model,hardening,curve_method)"
    return sheet.model("Curve of the estimate", call, "from_tests")


def _given_curves(sheet: Workings, standard: Spill) -> None:
    """Name `given_curve`, and `given_population`: the same with a class moved up to its median."""

    def row(of_class: str, typed: str = BLANK) -> str:
        return f"IF(from_class,IFERROR({standard[of_class]},{BLANK}),{typed})"

    lower = 'IF(below_knee="",-ABS(slope),IFERROR(-ABS(1*below_knee),below_knee))'
    sd = f"IF(N(curve_sd)>0,curve_sd,{BLANK})"
    rows = {
        "model": '"basquin"',
        "log10_a": row("log10_a"),
        "slope": row("slope", "-ABS(slope)"),
        "knee_stress": row("knee_stress", "1*knee_stress"),
        "knee_cycles": row("knee_cycles", "1*knee_cycles"),
        "below_knee": row("below_knee", lower),
        "cutoff_stress": row("cutoff_stress"),
        "log10_sd": f"IF(from_class,{BLANK},{sd})",
    }
    _typed_table(sheet, "given_curve", rows)
    median = f"IF(from_class,{standard['log10_a']}+{CLASS_MARGIN}*N(curve_sd),{BLANK})"
    _typed_table(sheet, "given_population", rows | {"log10_a": median, "log10_sd": sd})


def _typed_table(sheet: Workings, name: str, rows: Mapping[str, str]) -> None:
    sheet.caption(name.replace("_", " ").capitalize())
    labels = sheet.constants("label", list(rows))
    values = sheet.column("value", len(rows), list(rows.values()).__getitem__)
    sheet.define(name, _side_by_side(labels, values))


def _in_use(sheet: Workings, name: str, fitted: Spill) -> None:
    """Name the rows of the fit, or those of given_NAME."""
    sheet.caption(f"The {name} in use")
    rows = sheet.constants("row", range(1, _ROWS + 1))

    def side(heading: str, number: int) -> Column:
        def cell(at: int) -> str:
            place = f"{rows[at]},{number}"
            return f"IF(is_given,INDEX(given_{name},{place}),INDEX({fitted.cells},{place}))"

        return sheet.column(heading, _ROWS, cell)

    sheet.define(name, _side_by_side(side("label", 1), side("value", 2)))


def _side_by_side(left: Column, right: Column) -> str:
    return f"{left.fixed()}:{right.fixed(right.rows - 1).partition('!')[2]}"


def prompts(sheet: Workings, curves: Curves) -> list[Case]:
    unstated = f'OR(stress_unit="",stress_unit="{TEMPLATE.units["stress"]}")'
    sheet.let("unit_unstated", unstated, "TRUE")
    sheet.let("in_amplitudes", 'ISNUMBER(SEARCH("amplitud",stress_unit))', "FALSE")
    spelt = ",".join(f"LEFT(TRIM(stress_unit),{len(each)})={quoted(each)}" for each in _MPA)
    sheet.let("in_mpa", f"OR(unit_unstated,{spelt})", "FALSE")
    return [
        (
            "AND(from_class,from_typed)",
            quoted("Under Settings, give a weld class or a typed curve, and clear the other."),
        ),
        (
            "AND(from_class,NOT(has_class))",
            quoted("Under Settings, give both the standard and its weld class, or clear them."),
        ),
        (
            "AND(from_typed,NOT(has_typed))",
            quoted("Under Settings, a typed curve needs its knee stress, knee life and slope."),
        ),
        (curves.standard.refused, sentence("No result: {reason}.", reason=curves.standard.reason)),
        (
            "AND(from_class,NOT(in_mpa))",
            sentence("A weld class is in MPa: convert the load from {stress_unit}, and its unit."),
        ),
        (
            'AND(from_class,OR(in_amplitudes,measure_code="amplitude"))',
            quoted(
                "A weld class is in stress ranges, and Settings says amplitude: correct that, and "
                "double a block that is in amplitudes."
            ),
        ),
        (
            "AND(is_given,cycles_in_unit<>1)",
            sentence("With a given curve, count in single cycles, and not in {life_unit}."),
        ),
        (
            "NOT(OR(has_tests,is_given))",
            quoted(
                "Paste S-N tests into the Data sheet, or give a weld class or a curve under "
                "Settings."
            ),
        ),
        (
            "needs_hardening",
            quoted("Enter the material's strain-hardening exponent under Settings."),
        ),
    ]


def cautions() -> list[Case]:
    return [
        ("is_given,has_tests", quoted("The given curve is used, and the S-N tests are not.")),
        ("is_given,has_earlier", quoted("An earlier SD is for tests, and is not used.")),
        ('from_tests,curve_sd<>""', quoted("The SD of a given curve is not used with tests.")),
        ("from_class,unit_unstated", quoted("The class takes the stresses to be in MPa.")),
        (
            f"from_class,NOT(has_history),measure_code={BLANK},"
            'ISERROR(SEARCH("range",stress_unit))',
            quoted("The block's stresses are taken as ranges: confirm that under Settings."),
        ),
        (
            f"from_typed,NOT(has_history),measure_code={BLANK}",
            quoted("The curve and the block must both be in ranges, or both in amplitudes."),
        ),
        (
            'from_typed,TRIM(below_knee)="infinite",peak_load>=knee_stress,lowest_load<knee_stress',
            quoted(
                "Cycles under the knee are taken as harmless, though others exceed it. Larger "
                "cycles usually remove that limit."
            ),
        ),
    ]
