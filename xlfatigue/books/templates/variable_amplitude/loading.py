"""The load: a block as pasted or as counted from a history, with its mean and its factors."""

from collections.abc import Callable
from dataclasses import dataclass

from xlfatigue.books.templates.kit import life_unit, paper
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, NONE, first_of, quoted, sentence, why
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.workings import Column, Spill, Workings
from xlfatigue.books.templates.variable_amplitude import HISTORY_ROWS

BLOCK = "load_stress,load_cycles"
"""The block in use, as two arguments. Its stresses include the mean-stress rule and the factors."""
_BY_STRENGTH = ("goodman", "gerber", "soderberg", "morrow")
"""The rules whose parameter is a stress."""


@dataclass(frozen=True)
class Load:
    """`levels` are the stresses in use that have any cycles, row by row with `cycles`."""

    counted: Spill
    plate: Spill
    levels: Column
    cycles: Column


def life_on(curve: str, reliability: str) -> str:
    return f"XF_VAL_LIFE({curve},{BLOCK},{reliability},damage)"


def take(book: Book) -> Load:
    """Add the Data sheet's tables after the tests, and name the block in use."""
    _add_tables(book)
    sheet = book.workings
    book.has("has_levels", "block_stress", "block_cycles")
    book.has("has_means", "block_mean")
    book.has("has_history", "history")
    book.has("has_blocks", "blocks")
    sheet.let("passes", 'IF(has_history,"repeats of the history","blocks")')
    plate = _name_factors(sheet)
    sheet.let("can_count", f"AND(has_history,load_measure<>{BLANK})", "FALSE")
    call = "XF_VAL_BLOCK(history,load_measure,mean_stress_code,rule_parameter)"
    counted = sheet.table("Counted history", call, "can_count", ("stress", "count"), paper.ROWS)
    sheet.let("has_load", f"IF(has_history,{counted.found},has_levels)", "FALSE")
    sheet.let("has_block", f"AND(has_load,ISNUMBER(load_factor),mean_fault={BLANK})", "FALSE")
    return Load(counted, plate, *_name_block(sheet, counted))


def _add_tables(book: Book) -> None:
    block = [
        book.column("block_stress", "Load block: stress", "zero or more", "stress"),
        book.column("block_cycles", "Load block: count", "zero or more", "life"),
        book.column("block_mean", "Load block: mean stress (optional)", "number", "stress"),
    ]
    inputs = book.inputs
    inputs.table("the load block", block, paper.ROWS, tests=False)
    lives = book.column("blocks", "Test life (blocks)", "life")
    inputs.table("the test lives", [lives], paper.ROWS)
    history = book.column("history", "Or a history: stress", "number", "stress")
    inputs.table("the history", [history], HISTORY_ROWS, tests=False)
    inputs.explain(
        f"From the left, in {paper.ROWS} rows each: constant-amplitude tests, unless a curve is "
        "given under Settings; one block of the spectrum; any lives tested under it. A measured "
        "history, in time order, takes the place of the block.",
        ordered=True,
    )


def _name_factors(sheet: Workings) -> Spill:
    """Gives the call that checks the thickness, whose factor is the same for every class."""
    call = 'XF_SN_STANDARD("iiw",90,thickness,thickness_exponent)'
    sheet.let("has_thickness", 'OR(thickness<>"",thickness_exponent<>"")', "FALSE")
    plate = sheet.model("Thickness", call, "AND(usable,has_thickness)")
    sheet.let("thickness_factor", f"IF(has_thickness,{plate['stress_factor']},1)")
    sheet.let("load_measure", f'IF(AND(from_class,measure_code={BLANK}),"range",measure_code)')
    sheet.let("load_factor", "stress_factor*thickness_factor")
    # The stress factor raises the mean too. That is the same as lowering the rule's strength.
    codes = [quoted(rule + ending) for rule in _BY_STRENGTH for ending in ("", "+tensile")]
    by_strength = ",".join(f"mean_stress_code={each}" for each in codes)
    lowered = f"mean_parameter/IF(OR({by_strength}),stress_factor,1)"
    sheet.let("rule_parameter", f'IF(mean_parameter="",{BLANK},{lowered})')
    sheet.let("has_rule", 'mean_stress_code<>"none"', "FALSE")
    return plate


def _name_block(sheet: Workings, counted: Spill) -> tuple[Column, Column]:
    """Rows stand as on the Data sheet, heading included, so a refusal names the right one."""
    sheet.caption("Block in use")
    rows = sheet.constants("row of Data", range(1, paper.ROWS + 2))
    amplitudes = _reversed_amplitudes(sheet, rows)

    def pasted(name: str, at: int, used: Callable[[str], str]) -> str:
        cell = f"INDEX({name},{rows[at]})"
        return f'IF({rows[at]}>ROWS({name}),{BLANK},IF(TRIM({cell})="",{BLANK},{used(cell)}))'

    def in_use(name: str, label: str, scale: str, used: Callable[[str, int], str]) -> Column:
        def row(at: int) -> str:
            if not at:
                return f"INDEX({name},1)"
            level = counted.columns[label][at - 1]
            typed = pasted(name, at, lambda cell: used(cell, at))
            return f"IF(has_history,IF({level}={NONE},{BLANK},{level}{scale}),{typed})"

        return sheet.column(label, rows.rows, row)

    def factored(cell: str, at: int) -> str:
        plain = f"IF(load_factor=1,{cell},{cell}*load_factor)"
        return f"IF(corrects_block,{amplitudes[at]}/to_amplitude*load_factor,{plain})"

    stress = in_use("block_stress", "stress", "*load_factor", factored)
    # A history is counted in single cycles, and the tests' lives may be in thousands.
    cycles = in_use("block_cycles", "count", "/cycles_in_unit", lambda cell, _: cell)
    sheet.define("load_stress", stress)
    sheet.define("load_cycles", cycles)
    levels = sheet.column(
        "loaded", rows.rows, lambda at: f"IF({stress[at]}*{cycles[at]}>0,1*{stress[at]},{NONE})"
    )
    sheet.let("peak_load", f"IF(COUNT({levels})>0,MAX({levels}),{NONE})")
    sheet.let("lowest_load", f"MIN({levels})")
    return levels, cycles


def _reversed_amplitudes(sheet: Workings, rows: Column) -> Column:
    """Each level of a pasted block by the mean-stress rule. Names `mean_fault`."""
    sheet.let("corrects_block", "AND(NOT(has_history),has_means,has_rule)", "FALSE")
    sheet.let("to_amplitude", f'IF(load_measure={BLANK},{NONE},IF(load_measure="range",0.5,1))')

    def call(stress: str, mean: str) -> str:
        return f"XF_MEAN_STRESS({stress}*to_amplitude,{mean},mean_stress_code,rule_parameter)"

    whole = call("block_stress", "block_mean")
    amplitudes = sheet.broadcast("fully reversed", rows.rows, whole, "corrects_block")
    last = f"SUMPRODUCT(MAX(ISNUMBER(block_stress)*({amplitudes}={NONE})*{rows}))"
    sheet.let("mean_fault_row", f"IF(corrects_block,{last},0)", "0")
    one = call("INDEX(block_stress,mean_fault_row)", "INDEX(block_mean,mean_fault_row)")
    fault = sentence("in row {mean_fault_row} of the load block, {reason}", reason=why(one))
    sheet.let("mean_fault", f"IF(mean_fault_row>0,{fault},{BLANK})", BLANK)
    return amplitudes


def prompts(load: Load) -> list[Case]:
    no_measure = (
        "To {job}, say under Settings whether the curve's stress is a range or an amplitude."
    )
    job = 'IF(has_history,"count the history","allow for the means")'
    return [
        (
            f"AND(OR(has_history,corrects_block),load_measure={BLANK})",
            sentence(no_measure, job=job),
        ),
        *(
            (each.refused, sentence("No result: {reason}.", reason=each.reason))
            for each in (load.counted, load.plate)
        ),
        (f"mean_fault<>{BLANK}", sentence("No result: {mean_fault}.")),
        (
            "NOT(has_block)",
            quoted("Paste a load block or a history into the Data sheet to see the life under it."),
        ),
        (
            f"AND(ISTEXT(design_life),peak_load={NONE})",
            quoted("No result: the load has no cycles. Check the history, or the block's counts."),
        ),
    ]


def finding() -> str:
    thick = sentence("The thickness raises every stress {thickness_factor:#} times.")
    return first_of(("thickness_factor>1", thick))


def cautions(book: Book) -> list[Case]:
    guessed, guess = life_unit.in_cycles(book.workings)
    other = 'IF(load_measure="range","amplitude","range")'
    middle = "(MAX(history)+MIN(history))/2"
    ignored = "NOT(from_class),NOT(has_rule)"
    return [
        (f"has_history,{guessed}", guess),
        (
            "has_history,unit_known,cycles_in_unit<>1",
            sentence("The history's cycles are converted to {life_unit}, the unit of the lives."),
        ),
        (
            f"has_history,ISNUMBER(SEARCH({other},stress_unit))",
            sentence("The history is counted in {load_measure}s, but the unit is {stress_unit}."),
        ),
        ("has_history,has_levels", quoted("The history is used, and the load block is not.")),
        (
            f"has_history,{ignored},{middle}>(MAX(history)-MIN(history))/10",
            sentence(
                "The history's mean stress of about {middle:#} is ignored: the curve's tests "
                "must have had one like it.",
                middle=f"({middle})",
            ),
        ),
        (
            f"NOT(has_history),{ignored},MAX(block_mean)>0",
            quoted("The block's mean stresses are ignored, since no rule is chosen for them."),
        ),
        (
            "NOT(has_history),has_rule,NOT(has_means)",
            quoted("The mean-stress rule is not used, since the block has no means."),
        ),
        (
            "from_class,has_rule,OR(has_history,has_means)",
            quoted("A weld class already allows for a high mean stress, and takes no rule for it."),
        ),
        (
            "stress_factor<1",
            sentence("The stress factor of {stress_factor} lowers the load and lengthens life."),
        ),
    ]
