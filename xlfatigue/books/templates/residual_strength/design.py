"""The answer beside those that assume less, and the strength left after other numbers of cycles."""

from statistics import median

from xlfatigue.books.templates.kit.book import Book
from xlfatigue.books.templates.kit.formulas import NONE, first_of, quoted, sentence
from xlfatigue.books.templates.kit.ladder import Rung, objects
from xlfatigue.books.templates.kit.report import Row
from xlfatigue.books.templates.kit.workings import Spill
from xlfatigue.books.templates.residual_strength.comparison import Comparison
from xlfatigue.books.templates.residual_strength.curves import Curve, lower_bound
from xlfatigue.books.templates.residual_strength.series import PROGRAMMES
from xlfatigue.books.templates.spec import Setting

CONFIDENCE = 0.95
_SHARES_OF_LIFE = (0.1, 0.25, 0.5, 0.75)
"""Of the median life at the first stress: the cycles with which the design table starts out."""
_USUAL_LIFE = 2e5


def _left(curve: Spill, cycles: str) -> str:
    strength = f"XF_RESIDUAL_STRENGTH({curve.cells},{cycles})"
    return f'IF(N({cycles})>{curve["life"]},"failed",{strength})'


def show_ladder(book: Book, bounded: Curve, comparisons: list[Comparison]) -> None:
    sheet, curve = book.workings, bounded.table
    lives, first, second = PROGRAMMES[1]
    misses = ",".join(f"IFERROR({each.caution[0]},FALSE)" for each in comparisons)
    sheet.let("curve_misses", f"OR({misses})", "FALSE")
    covers = {n: f"AND(has_{n},N(cycles_{n})>=cycles_used)" for n in (first, second)}
    nearer = f"AND({covers[first]},OR(NOT({covers[second]}),cycles_{first}<=cycles_{second}))"
    cases = ((nearer, first), (covers[second], second))
    sheet.let("cycles_tested", first_of(*((c, f"cycles_{n}") for c, n in cases), otherwise=NONE))
    bounds = ((c, lower_bound(n, "reliability", CONFIDENCE)) for c, n in cases)
    sheet.let("tested_bound", first_of(*bounds, otherwise=NONE))
    life = sheet.let("life_bound", lower_bound(lives, "reliability", CONFIDENCE))
    sure = f"{100 * CONFIDENCE:g}%"
    rungs = [
        Rung(
            "Ling and Li's curve, through best estimates",
            ["life_1", "strength_1"],
            objects("curve_misses", "it misses its tests"),
            used="TRUE",
        ),
        Rung(
            f"The same curve, through {sure} lower bounds",
            [life, _left(curve, "cycles_used")],
            objects(curve.has("above_a_point"), "it passes above a bound"),
            # Through fewer points, it can pass above the first curve, and then tells nothing.
            when=f"N({_left(curve, 'cycles_used')})<=N(strength_1)",
        ),
        Rung(
            f"No curve: a {sure} bound on the parts pulled after {{cycles_tested:#}}",
            [life, f'IF(N(cycles_used)>N({life}),"failed",tested_bound)'],
            quoted("No, but only survivors were pulled"),
            when="ISNUMBER(tested_bound)",
        ),
    ]
    why = sentence(
        "The first row has no margin for the small number of tests, and takes the curve's shape on "
        "trust. Pulling more parts after {cycles_used:#} {life_unit} would give a bound that needs "
        "no curve."
    )
    headings = ["Life at S1 ({life_unit})", "Strength left ({stress_unit})"]
    book.report.ladder(headings, rungs, why)


def show_design_table(book: Book, curves: dict[tuple[int, float], Curve]) -> None:
    lives = [each for each in book.data.column("series_2") if isinstance(each, int | float)]
    life = median(lives) if lives else _USUAL_LIFE
    columns = [
        Setting(f"table_cycles_{at}", "", "positive", float(f"{share * life:.2g}"))
        for at, share in enumerate(_SHARES_OF_LIFE, 1)
    ]
    rows: list[Row] = []
    for programme, (series, *_) in PROGRAMMES.items():
        for share in (0.5, 0.9):
            curve = curves[programme, round(1 - share, 1)].table
            label = sentence(f"{share:.0%} of parts at {{stress_{programme}:#}} {{stress_unit}}")
            name = f"design_row_{len(rows) + 1}"
            book.workings.let(name, first_of((f"has_{series}", label)))
            cells = [_left(curve, each.name) for each in columns]
            cells += [curve["life"], lower_bound(series, str(share), CONFIDENCE)]
            rows.append((f"{{{name}}}", [first_of((f"has_{series}", each)) for each in cells]))
    title = "Strength ({stress_unit}) after"
    note = "Best estimates, but for the last column. Cycles and lives are in {life_unit}."
    headings: list[str | Setting] = [*columns, "Life", f"{CONFIDENCE:.0%} bound"]
    book.report.design_table(title, headings, rows, note=sentence(note))
