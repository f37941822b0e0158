"""What a report says first: its answer or what stands in the way, its findings and its cautions."""

from collections.abc import Sequence
from dataclasses import dataclass

from xlfatigue.books.templates.kit.formulas import BLANK, first_of, joined, quoted, sentence
from xlfatigue.books.templates.kit.workings import Workings

Case = tuple[str, str]
"""A condition, and the formula for what to say while it holds."""

_ENTER = "Enter your tests on the Data sheet: type or paste them into the yellow columns."
_STOPS = ("overflow", "bad_setting")


@dataclass(frozen=True)
class Opening:
    answer: str
    result: str | None
    prompts: Sequence[Case]
    findings: Sequence[str]
    cautions: Sequence[Case]

    def name_obstacle(self, sheet: Workings, is_empty: str) -> str:
        """Name `usable`, `obstacle` and `answered`. Gives the formula of the opening sentence."""
        sheet.let("usable", f"AND({','.join(f'{each}={BLANK}' for each in _STOPS)})", "FALSE")
        obstacles = [*((f"{each}<>{BLANK}", each) for each in _STOPS), *self.prompts]
        if self.result:
            refusal = sentence(f"No result: {{{self.result}_remark}}.")
            obstacles.append((f"ISERROR({self.result})", refusal))
        # Not read from `obstacle`, whose words would make all that follows depend on the units.
        blocked = ((when, "FALSE") for when, _ in obstacles)
        sheet.let("answered", first_of(*blocked, otherwise="TRUE"), "FALSE")
        asking = (f"AND(usable,NOT(answered),{is_empty})", quoted(_ENTER))
        sheet.let("obstacle", first_of(asking, *obstacles), '"No result: check the settings."')
        return f"IF(answered,{self.answer},obstacle)"

    def name_findings(self, sheet: Workings) -> list[str]:
        names = [
            sheet.let(f"finding_{at}", f"IF(usable,{finding},{BLANK})", BLANK)
            for at, finding in enumerate(self.findings, 1)
        ]
        sheet.let("all_findings", joined(names), BLANK)
        return names


def name_cautions(sheet: Workings, cautions: Sequence[Case]) -> list[str]:
    """Name each caution_N, their `caution_count`, and `all_cautions`, with one on each line."""
    names = [
        sheet.let(f"caution_{at}", f"IF(usable,IF({when},{text},{BLANK}),{BLANK})", BLANK)
        for at, (when, text) in enumerate(cautions, 1)
    ]
    said = [f'(TRIM({each})<>"")' for each in names]
    sheet.let("caution_count", "+".join(["0", *said]), "0")
    lines = [f'IF({s},CHAR(10)&"• "&TRIM({n}),"")' for s, n in zip(said, names, strict=True)]
    sheet.let("all_cautions", f"MID({'&'.join(lines) or BLANK},2,32000)&{BLANK}", BLANK)
    return names
