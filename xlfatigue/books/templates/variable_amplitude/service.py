"""The design life in the user's terms: hours and years, a damage sum, and a chance of failure."""

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import BLANK, DASH, first_of, quoted, sentence, why
from xlfatigue.books.templates.kit.opening import Case
from xlfatigue.books.templates.kit.workings import Workings
from xlfatigue.books.templates.variable_amplitude.curve import CLASS_MARGIN
from xlfatigue.books.templates.variable_amplitude.loading import BLOCK

_HOURS_A_YEAR = 8766
_CHANCE = f"XF_VAL_CDF(population,{BLOCK},service_life,damage,load_sd)"
_RARE = 1_000_000
"""No tests show a tail past one part in this many, so no smaller chance is quoted in words."""

PROMPT = (
    'AND(required_life<>"",required_in_code<>"repeats",record_hours="")',
    quoted("For a required life in hours or years, enter the hours of one block or history."),
)


def name_figures(sheet: Workings) -> None:
    sheet.let("has_hours", "AND(N(record_hours)>0,ISNUMBER(design_life))", "FALSE")
    sheet.let("life_hours", f"IF(has_hours,design_life*record_hours,{DASH})", DASH)
    sheet.let("life_years", f"life_hours/{_HOURS_A_YEAR}", DASH)
    years = sentence(", or {life_years:down} years without a pause")
    hours = sentence(" ({life_hours:down} hours{years})", years=f'IF(life_years>=1,{years},"")')
    life = sentence("{design_life:down} {passes}{hours}", hours=f'IF(has_hours,{hours},"")')
    sheet.let("life_words", life)

    sheet.let("is_required", "N(required_life)>0", "FALSE")
    to_repeats = (
        ('required_in_code="hours"', "1/record_hours"),
        ('required_in_code="years"', f"{_HOURS_A_YEAR}/record_hours"),
    )
    sheet.let("required_repeats", f"required_life*{first_of(*to_repeats, otherwise='1')}")
    unit = 'IF(required_in_code="repeats",passes,required_in_code)'
    required = sentence("the required {required_life:#} {unit}", unit=unit)
    once = 'IF(has_history,"one pass of the history","one block")'
    sheet.let("summed_over", f"IF(is_required,{required},{once})")
    total = 'IF(design_life="infinite",0,damage*IF(is_required,required_repeats,1)/design_life)'
    sheet.let("damage_sum", total, DASH)
    sheet.let("falls_short", "AND(is_required,N(damage_sum)>damage)", "FALSE")

    sheet.let("service_life", "IF(is_required,required_repeats,design_life)")
    asked = "OR(N(load_sd)>0,AND(is_required,scatters))"
    sheet.let("has_chance", f"AND(has_life,can_predict,ISNUMBER(service_life),{asked})", "FALSE")
    sheet.let("chance_of", 'IF(scatters,"failure","exceeding the curve")')
    sheet.let("failure_chance", f"IF(has_chance,{_CHANCE},{DASH})", DASH)


def findings(sheet: Workings) -> list[str]:
    damage = sentence(
        "The damage sum over {summed_over} is {damage_sum:up}, against {damage} allowed."
    )
    in_figures = "ROUNDUP(failure_chance,1-INT(LOG10(failure_chance)))"
    sizes = (
        ("failure_chance>0.99", quoted("over 99%")),
        (f"failure_chance<1/{_RARE}", quoted(f"under 1 in {_RARE:,}")),
        ("failure_chance<0.001", sentence("1 in {odds:#}", odds=f"INT(1/{in_figures})")),
    )
    sheet.let("chance_words", first_of(*sizes, otherwise=sentence("{share:%}", share=in_figures)))
    chance = sentence(
        "{opening} chance of {chance_of} within {life} is {chance_words}{basis}.",
        opening='IF(N(load_sd)>0,"With the scatter in load, the","The")',
        life='IF(is_required,"that life","the life above")',
        basis=first_of(
            ("from_tests", quoted(", as a best estimate")),
            ("NOT(scatters)", quoted("; a chance of failure needs the curve's SD")),
            ("from_class", quoted(f", if the class lies {CLASS_MARGIN} SDs under the median")),
            otherwise='""',
        ),
    )
    refused = sentence("There is no chance of failure to quote: {reason}.", reason=why(_CHANCE))
    return [
        f"IF(OR(is_required,is_given),{damage},{BLANK})",
        first_of(("ISNUMBER(failure_chance)", chance), ("has_chance", refused)),
    ]


def cautions() -> list[Case]:
    bold = "A Miner sum of {damage} is bolder than the usual 1 or less: tests must justify it."
    return [
        ("falls_short", sentence("The life falls short of {summed_over}.")),
        ("N(load_sd)>0", quoted("The life is for the median load: it leaves out scatter in load.")),
        ("damage>1", sentence(bold)),
    ]


def show(book: Book) -> None:
    page = book.details
    with page.only_if("answered"):
        page.figure("Damage sum", "damage_sum", "Over {summed_over}", "upper", "damage_sum")
    with page.only_if("AND(answered,from_tests)"):
        remark = "The share of the damage from below the lowest tested stress"
        page.figure("Extrapolated", "share_below", remark, "share", "share_below")
    with page.only_if("AND(answered,has_hours)"):
        page.figure("Life in hours", "life_hours", "Of service", "lower", "life_hours")
        page.figure("Life in years", "life_years", "Without a pause", "lower", "life_years")
    with page.only_if("ISNUMBER(failure_chance)"):
        remark = "Within {service_life:#} {passes}, with the curve taken as known"
        page.figure("Chance of {chance_of}", "failure_chance", remark, "chance", "failure_chance")
