"""Telling tests from a load spectrum, which is a table of stresses and cycles too."""

from xlfatigue.books.importing.columns.picker import ColumnPicker
from xlfatigue.books.importing.columns.quantities import Quantity
from xlfatigue.books.importing.problems import choice, listing
from xlfatigue.core.loads.spectrum_signs import has_replicates, strong_signs, weak_signs
from xlfatigue.sheet.vocabulary import says


def question_spectrum(
    picker: ColumnPicker, stress: Quantity, life: Quantity, *, says_tests: bool
) -> None:
    """Refuse on a strong sign with any other, and warn on less. `says_tests` if headings do."""
    table, grid = (stress.values, life.values), picker.table.grid
    if picker.options.as_tests or len(set(stress.values)) < 3 or len(set(life.values)) < 2:
        return
    says_tests |= has_replicates(*table)
    strong = strong_signs(*table, in_cycles=life.label == "cycles", has_unit=bool(stress.unit))
    weak = weak_signs(*table)
    if says("spectrum", grid.sheet or grid.file) and (strong or weak):
        (weak if strong else strong).append("it is named like one")
    reason = f"the table looks like a load spectrum, not tests ({listing([*strong, *weak], 6)})"
    confirm, advice = choice("each row is a test", as_tests=""), "give the results of the tests"
    if strong and len(strong + weak) > 1 and not says_tests:
        raise picker.ask("spectrum", reason, "Is each row a test?", [confirm], advice)
    if len(weak) + 2 * len(strong) > 1 + says_tests:
        picker.warn("spectrum", reason, confirm, advice=advice)
