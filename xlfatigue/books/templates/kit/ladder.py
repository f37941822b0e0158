"""The ladder: one design value under fewer and fewer assumptions, and whether the tests object."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlfatigue.books.templates.kit.formulas import BLANK, DASH, NONE, quoted, sentence
from xlfatigue.books.templates.kit.page import COLUMNS, Page
from xlfatigue.books.templates.kit.styles import NAVY
from xlfatigue.books.templates.kit.workings import Column, Workings

_IN_USE = "► "


@dataclass(frozen=True)
class Rung:
    """`assuming` is a pattern for `sentence`, and the rest are formulas.

    `objection` gives words. The answer rests on the row while `used` holds, and the row is shown
    while `when` does.
    """

    assuming: str
    values: Sequence[str]
    objection: str
    used: str = "FALSE"
    when: str = "TRUE"


def objects(condition: str, reason: str) -> str:
    """ "Yes" with the reason, or "No". A condition that cannot be calculated is no test."""
    return f'IFERROR(IF({condition},{sentence("Yes: " + reason)},"No"),"Cannot be tested")'


@dataclass(frozen=True)
class Ladder:
    headings: Sequence[str]
    rungs: Sequence[Rung]
    why: str
    styles: Sequence[str]
    verdict: str

    def _packed(self, sheet: Workings) -> list[Column]:
        """Its columns, with the rows that apply together at the top."""
        rungs, size = self.rungs, len(self.rungs)
        sheet.caption("Ladder")
        applies = sheet.column(
            "applies", size, lambda at: f"IF(answered,IF(IFERROR({rungs[at].when},FALSE),1,0),0)"
        )
        places = sheet.column(
            "place",
            size,
            lambda at: f"{applies[at]}*SUM({applies.fixed()}:{applies[at].partition('!')[2]})",
        )

        def column(heading: str, formulas: Sequence[str]) -> str:
            cells = sheet.column(
                heading, size, lambda at: f"IF({applies[at]}=1,{formulas[at]},{NONE})"
            )
            return str(cells)

        marks = [f'IF(IFERROR({each.used},FALSE),{quoted(_IN_USE)},"")' for each in rungs]
        words = [f"{mark}&{sentence(r.assuming)}" for mark, r in zip(marks, rungs, strict=True)]
        columns = [
            column("assuming", words),
            *(column("value", each) for each in zip(*(r.values for r in rungs), strict=True)),
            column("objection", [each.objection for each in rungs]),
        ]
        lines = sheet.constants("line", range(1, size + 1))
        found = sheet.column("its row", size, lambda at: f"MATCH({lines[at]},{places},0)")

        def packed(cells: str) -> Column:
            def cell(at: int) -> str:
                picked = f"INDEX({cells},{found[at]})"
                return f"IF({found[at]}={NONE},{BLANK},IF({picked}={NONE},{DASH},{picked}))"

            return sheet.column("as shown", size, cell)

        return [packed(each) for each in columns]

    def show(self, page: Page) -> None:
        shown = self._packed(page.workings)
        widths = [1] * len(self.headings) if len(self.headings) > 1 else [2]
        spans = [COLUMNS - 2 - sum(widths), *widths, 2]
        headings = [f"Assuming ({_IN_USE}is used above)", *self.headings, self.verdict]
        heads = ["head left", *["head"] * len(widths), "head inset"]
        page.cells(spans, [sentence(each) for each in headings], heads)
        page.end_row(36 if len(widths) > 1 else 21)
        top = page.row
        for at in range(len(self.rungs)):
            page.cells(spans, [each[at] for each in shown], ["label", *self.styles, "verdict"])
            page.end_row(20)
        in_use = {"bold": True, "font_color": NAVY, "bg_color": "#E6F0FA"}
        page.highlight(top, f"LEFT($B{top + 1},2)={quoted(_IN_USE)}", in_use)
        page.highlight(top, f"$B{top + 1}={BLANK}", {"bottom": 1, "bottom_color": "#FFFFFF"})
        page.line(f"IFERROR({self.why},{BLANK})", "finding", 38, "ladder_reason")
