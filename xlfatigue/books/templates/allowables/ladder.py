"""The weakest condition's basis under fewer and fewer assumptions."""

from xlfatigue.books.templates.allowables.analysis import RELIABILITIES, Analysis, above_zero
from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import NONE, first_of, quoted
from xlfatigue.books.templates.kit.ladder import Rung, objects
from xlfatigue.core.tolerance.allowables.rules import LEVEL

_WHY = (
    (
        f"weakest_random_b={NONE}",
        "One batch cannot show how batches differ, so no row allows for that. Test three or more.",
    ),
    (
        "weakest_batches_differ",
        "The batches differ, so the basis rests on the number of batches more than on the number "
        "of specimens. Further batches would raise it.",
    ),
    (
        "weakest_not_normal",
        "These strengths are not normal, so the rows that assume it cannot be trusted. Look for a "
        "cause of the extreme values, and test more specimens in this condition.",
    ),
    (
        "TRUE",
        "The handbook takes batches as alike unless a test objects, and a few batches seldom do. "
        "The last row allows for a difference anyway. More batches would close the gap.",
    ),
)


def show_ladder(book: Book, analysis: Analysis) -> None:
    sheet, columns = book.workings, analysis.conditions.columns
    sheet.let("weakest", f"MATCH(MIN({columns['b']}),{columns['b']},0)")

    def of(label: str) -> str:
        return f"INDEX({columns[label]},weakest)"

    def values(pattern: str) -> list[str]:
        return [above_zero(of(pattern.format(letter))) for letter in RELIABILITIES]

    sheet.let("weakest_place", f'IF(has_conditions,", "&{of("condition")},"")&" "')
    sheet.let("weakest_method", of("method_words"))
    sheet.let("weakest_random_b", of("random_batches_b"))
    sheet.let("weakest_batches_differ", f"1*{of('adk')}>1*{of('adk_critical')}", "FALSE")
    skewed = f"AND(NOT(weakest_batches_differ),1*{of('osl_normal')}<={LEVEL})"
    sheet.let("weakest_not_normal", skewed, "FALSE")
    is_pooled, is_normal = f"{of('pool_row')}>0", f'{of("method")}="normal"'
    differ = ("weakest_batches_differ", quoted("Yes: the batches differ"))
    unequal = objects(f"1*{of('levene_p')}<={LEVEL}", "the batches' scatter differs")
    osl = first_of(
        *((f'{of("method")}="{each}"', of(f"osl_{each}")) for each in ("lognormal", "weibull")),
        otherwise="1",
    )
    rungs = [
        Rung(
            "Batches alike, and the scatter of all conditions",
            values("{}"),
            '"No"',
            "TRUE",
            is_pooled,
        ),
        Rung(
            "Batches alike, and normal strengths",
            values("normal_{}"),
            first_of(differ, otherwise=objects(f"1*{of('osl_normal')}<={LEVEL}", "not normal")),
            used=f"AND(NOT({is_pooled}),{is_normal})",
        ),
        Rung(
            "The handbook's other way: {weakest_method}",
            values("alone_{}"),
            first_of(
                (f'{of("method")}="anova"', unequal),
                differ,
                otherwise=objects(f"1*{osl}<={LEVEL}", "it does not fit"),
            ),
            used=f"NOT({is_pooled})",
            when=f"NOT({is_normal})",
        ),
        Rung(
            "Batches that differ at random (not the handbook's)",
            values("random_batches_{}"),
            first_of(("weakest_not_normal", quoted("Yes: not normal")), otherwise=unequal),
            when=f"weakest_random_b<>{NONE}",
        ),
    ]
    headings = [f"{letter.upper()}-basis{{weakest_place}}" for letter in RELIABILITIES]
    book.report.ladder(headings, rungs, first_of(*((when, quoted(why)) for when, why in _WHY)))
