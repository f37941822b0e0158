"""The spectrum against the curve, the load as it was given, and the distribution of life."""

from dataclasses import replace

from xlfatigue.books.templates.kit import paper, scales
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.charts import Series
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, quoted, sentence
from xlfatigue.books.templates.kit.paper import TESTS, StressLife
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.kit.styles import BLUE, ORANGE, RED
from xlfatigue.books.templates.kit.workings import Column, Spill, Workings
from xlfatigue.books.templates.variable_amplitude.loading import Load, life_on

_FAILED = (0.001, 0.003, 0.01, 0.03, 0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 0.97, 0.99)
_STEPS = 40
"""Of the spectrum. A block with more levels is thinned, least among its highest."""
_CURVE_POINTS = 20
_LOAD_POINTS = 300
_SMALLEST_DRAWN, _LONGER = 0.1, 1_000_000
"""A history is drawn down to this share of its largest cycle, or to where the tests' line gives a
life so many times longer. Its harmless cycles would otherwise fill the chart."""


def spectrum(book: Book, tests: StressLife, load: Load, line: Spill, earlier: Earlier) -> None:
    sheet = book.workings
    steps = _steps(sheet, load, line)
    sheet.let("top_drawn", "1.02*MAX(peak_load,IF(from_tests,highest,1.3*peak_load))")
    sheet.let("bottom_drawn", f"MIN({steps.y},IF(from_tests,lowest,0.7*peak_load))")
    sheet.let("last_drawn", f"MAX(30*longest,30*MAX({steps.x}),IF(is_given,100000000,0))")
    sheet.caption("Curves")
    along = sheet.constants("along", [at / (_CURVE_POINTS - 1) for at in range(_CURVE_POINTS)])
    stress = sheet.column(
        "stress", along.rows, lambda at: f"top_drawn*(bottom_drawn/top_drawn)^{along[at]}"
    )

    def lives(heading: str, call: str, when: str) -> Column:
        found = sheet.broadcast(heading, stress.rows, call, f"AND(has_life,{when})")
        return sheet.up_to("last_drawn", found)

    shares = "reliability,confidence,kept_runout,model_code,hardening"
    call = f"XF_SN_DESIGN({TESTS},{stress},{shares},{earlier.argument})"
    bound = lives("design", call, "from_tests")
    given = lives("given", f"XF_SN_LIFE(curve,{stress},read_at)", "is_given")
    design = sheet.column("in use", stress.rows, lambda at: f"IF(is_given,{given[at]},{bound[at]})")
    median = lives("median", f"XF_SN_LIFE(population,{stress},0.5)", "can_predict,scatters")
    series = [
        Series('IF(is_given,"Given curve","Design curve")', design, stress, "bold", RED),
        steps,
        Series(quoted("Median"), median, stress, "dashed", BLUE, optional=True),
        *(replace(each, optional=True) for each in tests.points),
    ]
    across = scales.decades("Life, and cycles at or above each stress ({life_unit})")
    sheet.let("axis_measure", 'IF(from_class,"Stress range",TRIM("Stress "&measure_code))')
    up = scales.ruled_log("{axis_measure} ({stress_unit})")
    book.report.chart(book.plot("The spectrum against the S-N curve", across, up, series))


def _steps(sheet: Workings, load: Load, line: Spill) -> Series:
    """The cycles at or above each stress, over the whole life."""
    levels = load.levels
    sheet.let("repeats_drawn", "IF(ISNUMBER(design_life),design_life,1)", "1")
    harmless = f'IFERROR({_LONGER}^(1/VLOOKUP("slope",{line.cells},2,FALSE)),0)'
    sheet.let("least_drawn", f"IF(has_history,peak_load*MAX({_SMALLEST_DRAWN},{harmless}),0)")
    large = f"SUMPRODUCT(ISNUMBER({levels})*({levels}>=least_drawn))"
    sheet.let("levels_drawn", f"IF(has_life,{large},{NONE})")
    sheet.caption("Spectrum")
    step = sheet.constants("step", range(_STEPS))

    def level(at: int) -> str:
        thinned = f"ROUND((levels_drawn-1)*({step[at]}/{_STEPS - 1})^2,0)"
        return f"SMALL({levels},COUNT({levels})-MAX(MIN({step[at]},levels_drawn-1),{thinned}))"

    stress = sheet.column("stress", _STEPS, level)
    above = f"repeats_drawn*SUMPRODUCT(ISNUMBER({levels})*({levels}>=1*{{}}),{load.cycles})"
    cycles = sheet.column("at or above", _STEPS, lambda at: above.format(stress[at]))
    # Each level starts where the one above it ended, and the first a little before its own end.
    corners = sheet.constants("corner", range(1, 2 * _STEPS + 1))
    across = sheet.column(
        "cycles",
        corners.rows,
        lambda at: f"1*INDEX({cycles},INT({corners[at]}/2))" if at else f"{cycles[0]}/3",
    )
    up = sheet.column(
        "stress", corners.rows, lambda at: f"1*INDEX({stress},INT(({corners[at]}+1)/2))"
    )
    name = sentence("Load in {repeats_drawn:down} {passes}, with its factors")
    return Series(name, across, up, "line", ORANGE)


def as_given(book: Book) -> None:
    """The history, or else the levels of the block."""
    sheet = book.workings
    history, block = (
        f"XF_HISTORY_POINTS({name},{_LOAD_POINTS})" for name in ("history", "block_stress")
    )
    call, headings = f"IF(has_history,{history},{block})", ("reading", "load")
    points = sheet.table(
        "Load as given", call, "OR(has_history,has_levels)", headings, _LOAD_POINTS
    )
    thinned = f'IF(COUNT(history)>{_LOAD_POINTS},", by the extremes of each stretch","")'
    sheet.let("load_title", f'IF(has_history,"The history"&{thinned},"The levels of the block")')
    sheet.let(
        "plain_unit", 'SUBSTITUTE(SUBSTITUTE(stress_unit," range","")," amplitude","")', BLANK
    )
    sheet.let("load_step", 'IF(has_history,"Reading","Level")')
    series = Series(quoted("Load"), points.columns["reading"], points.columns["load"], "line", BLUE)

    def up(plots: Workings, values: str) -> scales.Axis:
        axis = scales.free("Stress as given ({plain_unit})")(plots, values)
        return replace(axis, options={"num_format": "General"})  # which keeps the minus sign

    book.chart("{load_title}", scales.from_zero("{load_step}"), up, [series])


def distribution(book: Book) -> None:
    sheet = book.workings
    sheet.caption("Estimated distribution")
    failed = sheet.constants("probability", _FAILED)
    call = life_on("population", f"1-{failed}")
    lives = sheet.broadcast("blocks", failed.rows, call, "AND(can_predict,scatters)")
    arguments = 'kept_blocks,"lognormal"', "has_blocks"
    tested = paper.ranked(sheet, "Plot, tested", *arguments, quoted("Tested"), "diamonds", ORANGE)
    share = f"IF(OR(from_tests,read_at<>0.5),1-reliability,{NONE})"
    series = [
        Series(quoted("Best estimate"), lives, failed, "bold", BLUE, optional=True),
        paper.marks(sheet, "Design life", [("design_life", share)], "triangles"),
        replace(tested, optional=True),
    ]
    sheet.let(
        "paper_title",
        'IF(OR(scatters,has_blocks),"Predicted and tested lives, on lognormal paper",'
        '"No distribution of life: the curve was given without its SD")',
    )
    book.chart("{paper_title}", scales.decades("Life ({passes})"), scales.probability(), series)
