"""The design life and strength from S-N tests, with the curves and checks behind them."""

from xlfatigue.books.templates.kit import paper, scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import (
    BLANK,
    DASH,
    first_of,
    quoted,
    sentence,
    two_figures,
    why,
)
from xlfatigue.books.templates.kit.paper import StressLife
from xlfatigue.books.templates.kit.styles import RED
from xlfatigue.books.templates.kit.workings import Table
from xlfatigue.books.templates.psn import rivals, sections
from xlfatigue.books.templates.psn.method import METHOD
from xlfatigue.books.templates.psn.pooling import LIFE_AXIS, LINE_DENIAL, show_pooling

_AUTO_FAILURES = 5


def lay_out(book: Book) -> None:
    series_and_ratio = (
        book.column("group", "Series", "label"),
        book.column("ratio", "Stress ratio", "number"),
    )
    tests = paper.stress_life_tests(book, "{measure}", *series_and_ratio)
    book.inputs.explain(
        "One test a row. Mark a test that was stopped unbroken with RO. Leave Series blank, "
        "or name two to compare them."
    )
    sheet = book.workings
    sheet.let("stress_used", f'IF(at_stress="",MEDIAN({tests.stress}),at_stress)')
    middling = two_figures(f"MEDIAN({tests.points[0].x})")
    sheet.let("cycles_used", f'IF(at_cycles="",{middling},at_cycles)')
    fits = rivals.fit_rivals(book)
    line = fits["basquin"]
    check = sheet.model("Check", "XF_SN_CHECK(stress,life,runout)", "has_tests")
    sheet.let("contradicted", check["contradicted"], "FALSE")
    sheet.let("too_few", f'AND(model="auto",{line["failures"]}<{_AUTO_FAILURES})', "FALSE")
    sheet.let("design_model", 'IF(too_few,"basquin",model)')
    suited = f'IF({check["use"]}="n/a","basquin",{check["use"]})'
    sheet.let("curve_model", f'IF(model="auto",{suited},model)', quoted("basquin"))
    call = "XF_SN_FIT(stress,life,runout,curve_model)"
    chosen = sheet.named("curve", sheet.model("Chosen curve", call, "has_tests"))
    series = sections.compare_series(book)

    _open(book, line, [*_cautions(line, chosen), _pooling_caution(series)])
    book.settings(
        (
            "Quote the life at",
            ["at_stress"],
            "In {stress_unit}. If blank, the median tested stress",
        ),
        (
            "Quote the strength at",
            ["at_cycles"],
            "In {life_unit}. If blank, the median tested life",
        ),
        ("Curve", ["model"], "auto assumes neither a straight line nor one scatter. See Method"),
        ("Stress is", ["measure"], "Such as Stress amplitude or Stress range"),
        ("With stress ratios, it is the", ["stress_kind"], "Amplitude, range or maximum"),
        shared=("reliability", "confidence"),
    )
    _design_values(book, line, chosen)

    levels = paper.level_statistics(book)
    curves = [*tests.percentiles("curve"), *_design_curves(tests)]
    others = rivals.rival_curves(book, tests, fits, levels)
    stress_axis = scales.ruled_log("{measure} ({stress_unit})")
    frame = book.frame(LIFE_AXIS, stress_axis, [*curves, *others, *tests.points])
    title = "P-S-N curves ({curve_model}) and design curve ({design_model})"
    book.page.chart(frame.chart(title, [*curves, *tests.points]))
    sections.show_check(book, tests, line, check)
    sections.show_woehler(book)
    sections.show_series(book, series)
    show_pooling(book, tests, line)
    paper.show_levels(book, "The tests by level", levels)
    book.page.section("The curves compared", new_page=True)
    title = "The {reliability:%} curve of each model"
    book.page.chart(frame.chart(title, [*others, *tests.points]))
    rivals.show_rivals(book, fits)
    book.explain(METHOD)


def _design(at: object, model: str = "design_model", function: str = "XF_SN_DESIGN") -> str:
    return f"{function}(stress,life,{at},reliability,confidence,runout,{model})"


def _open(book: Book, line: Table, cautions: list[tuple[str, str]]) -> None:
    opening = (
        "At {stress_used:#} {stress_unit} and with {confidence:%} confidence, at least "
        "{reliability:%} of parts "
    )
    finite = sentence(opening + "outlast {design_life:down} {life_unit} ({design_model} curve).")
    endless = sentence(opening + "never fail, if the {design_model} curve holds.")
    finding = sentence(
        "The median Basquin line through {n} tests ({runouts} unbroken) is log10 N = {a} − {b} "
        "log10 S, with an SD of {sd} in log10 N.{denial}",
        denial=LINE_DENIAL,
        n=line["n"],
        runouts=line["runouts"],
        a=f"ROUND({line['log10_a']},4)",
        b=f"ROUND(-{line['slope']},4)",
        sd=f"ROUND({line['log10_sd']},3)",
    )
    book.open_with(
        f'IF(design_life="infinite",{endless},{finite})',
        result="design_life",
        prompts=[("NOT(has_tests)", quoted("Paste stresses and lives into the Data sheet."))],
        findings=[finding],
        cautions=cautions,
    )


def _outside(stress: str, line: Table) -> str:
    return f"OR({stress}<{line['lowest_failure']},{stress}>{line['highest_failure']})"


def _cautions(line: Table, chosen: Table) -> list[tuple[str, str]]:
    extrapolated = sentence(
        "This is an extrapolation: specimens failed from {low:#} to {high:#} {stress_unit}.",
        low=line["lowest_failure"],
        high=line["highest_failure"],
    )
    # The line's note goes on to advise the model auto, which is in use.
    faults = sentence(
        "{found}The design values do not rest on the straight line.",
        found=f'LEFT({line.notes},FIND("Do not rely",{line.notes}&"Do not rely")-1)',
    )
    straight = quoted(
        f"auto needs {_AUTO_FAILURES} failures, so this bound holds only on a straight line."
    )
    answered = 'AND(contradicted,design_model="auto")'
    return [
        (_outside("stress_used", line), extrapolated),
        ("too_few", straight),
        (answered, faults),
        (f"AND(NOT({answered}),{chosen.notes}<>{BLANK})", chosen.notes),
    ]


def _pooling_caution(series: Table) -> tuple[str, str]:
    differ = f"MIN({','.join(series[label] for label in sections.SERIES_TESTS)})<0.05"
    uncompared = quoted("The answer pools series that could not be compared: see the second page.")
    unlike = sentence(
        "Series {a} and {b} differ, so this answer, which pools them, holds for neither: "
        "analyse each alone.",
        a=series["series_a"],
        b=series["series_b"],
    )
    one = f'ISNUMBER(FIND("names 1 series",{series.reason}))'
    return (
        f"IF({series.refused},NOT({one}),IFERROR({differ},FALSE))",
        f"IF({series.refused},{uncompared},{unlike})",
    )


def _design_values(book: Book, line: Table, chosen: Table) -> None:
    """Only the design life stays an error when refused: few tests often give no strength."""
    page, sheet = book.page, book.workings
    page.section("Design values")
    label = "Design life at {stress_used:#} {stress_unit}"
    page.result("design_life", label, _design("stress_used"), "has_tests", "{life_unit}")

    straight = first_of(
        ("contradicted", quoted("The tests contradict that line: do not use it")),
        otherwise=quoted("It holds only if the line is straight, with one scatter"),
    )
    page.result(
        "straight_line_life",
        "The same, on the straight line",
        _design("stress_used", quoted("basquin")),
        "answered",
        f"{{life_unit}}. {{{sheet.let('line_proviso', straight)}}}",
        "lower",
    )

    call = _design("cycles_used", function="XF_SN_DESIGN_STRENGTH")
    remark = first_of(
        ("NOT(answered)", "stress_unit"),
        (f"design_strength={DASH}", f'"None: "&{why(call)}'),
        (_outside("design_strength", line), sentence("{stress_unit}. This is an extrapolation")),
        otherwise="stress_unit",
    )
    page.result(
        "design_strength",
        "Strength at {cycles_used:#} {life_unit}",
        f"IFERROR({call},{DASH})",
        "answered",
        f"{{{sheet.let('strength_proviso', remark, BLANK)}}}",
    )
    page.figure(
        "Median life at {stress_used:#} {stress_unit}",
        f"XF_SN_LIFE({chosen.cells},stress_used,0.5)",
        "{life_unit}. A best estimate on the {curve_model} curve, and no design value",
    )


def _design_curves(tests: StressLife) -> list[Series]:
    return [
        tests.curve("Design {reliability:%}/{confidence:%}", _design(tests.levels), "bold", RED),
        tests.curve("Straight-line bound", _design(tests.levels, quoted("basquin")), "dashed", RED),
    ]
