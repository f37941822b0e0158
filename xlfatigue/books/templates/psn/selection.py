"""Sets of tests that each get design values: all of them, one series, or the one shown in full."""

from dataclasses import dataclass

from xlfatigue.books.templates.kit import paper
from xlfatigue.books.templates.kit.formulas import quoted
from xlfatigue.books.templates.kit.scatter import Earlier
from xlfatigue.books.templates.kit.workings import Spill, Workings

AUTO_FAILURES = 5
"""With fewer, the report falls back on the straight line."""
ASKED = "reliability,confidence"
ALL_POINTS = f"XF_SN_POINTS({paper.TESTS},kept_runout"


@dataclass(frozen=True)
class Selection:
    """The names COLUMNS_stress, COLUMNS_life and COLUMNS_runout, and PREFIX_model to design by."""

    prefix: str
    columns: str

    @property
    def tests(self) -> str:
        return f"{self.columns}_stress,{self.columns}_life"

    @property
    def runout(self) -> str:
        return f"{self.columns}_runout"

    @property
    def model(self) -> str:
        return f"{self.prefix}_model"

    @property
    def too_few(self) -> str:
        return f"{self.prefix}_too_few"

    def choose_model(self, sheet: Workings, runout: object) -> None:
        """`runout` is a column of these tests' marks, as 1 and 0."""
        failures = sheet.let(f"{self.prefix}_failures", f"COUNTIF({runout},0)", "0")
        sheet.let(self.too_few, f"AND(is_auto,{failures}<{AUTO_FAILURES})", "FALSE")
        sheet.let(self.model, f'IF({self.too_few},"basquin",model_code)', quoted("basquin"))

    def call(self, function: str, *more: str) -> str:
        """For a function that takes the run-out marks third."""
        return f"{function}({','.join((self.tests, self.runout, *more))})"

    def life(
        self, stress: object, model: str = "", scatter: str = Earlier.argument, asked: str = ASKED
    ) -> str:
        """A design life. `asked` is a reliability and a confidence."""
        return f"XF_SN_DESIGN({self._arguments(stress, model, scatter, asked)})"

    def strength(
        self, life: object, model: str = "", scatter: str = Earlier.argument, asked: str = ASKED
    ) -> str:
        return f"XF_SN_DESIGN_STRENGTH({self._arguments(life, model, scatter, asked)})"

    def _arguments(self, at: object, model: str, scatter: str, asked: str) -> str:
        return f"{self.tests},{at},{asked},{self.runout},{model or self.model},0,{scatter}"


POOLED = Selection("pooled", "kept")
"""Every test that is not left out."""
SHOWN = Selection("shown", "shown")
"""Those of the ladder and Details: all of them, or one of several series that are not pooled."""


def select(sheet: Workings, selection: Selection, call: str, when: str) -> Spill:
    """Give the selection its names, from a `call` of XF_SN_POINTS."""
    headings = ("stress", "life", "runout")
    caption = f"Tests: {selection.prefix}"
    points = sheet.table(caption, call, when, headings, paper.ROWS, as_data=True)
    for heading, column in points.columns.items():
        sheet.define(f"{selection.columns}_{heading}", column)
    selection.choose_model(sheet, selection.runout)
    return points


def outside(stress: str, line: Spill) -> str:
    """The condition that no specimen failed at a stress as low, or as high."""
    return f"OR({stress}<{line['lowest_failure']},{stress}>{line['highest_failure']})"
