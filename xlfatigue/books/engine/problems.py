"""What the user must be told about a calculation, cell by cell."""

from collections import Counter
from collections.abc import Iterator

from xlfatigue.books.engine.single_pass import Job
from xlfatigue.books.engine.solution import Solution
from xlfatigue.books.xlsx.addresses import Area
from xlfatigue.books.xlsx.model import Kind, Report
from xlfatigue.sheet.cells import CellError

MOST_LISTED = 20
"""Of one array's refused cells, or of the cells that share one remark."""


def refusals(solution: Solution) -> list[Report]:
    """Each cell that shows a refusal of its own XF_ calls, and each spill that has no room."""
    found = []
    for job in solution.jobs:
        if job.blocked:
            found.append(Report(job.area, job.blocked))
        elif job.translation.calls and not job.failure:
            found += _shortened(list(_refused_cells(job)))
    return found


def failures(solution: Solution, *, are_marked: bool = False) -> list[Report]:
    """Each formula that was not calculated; of the dependents of one cell, only the first few."""
    causes: list[Report] = []
    dependents: dict[Area | None, list[Report]] = {}
    for job in solution.jobs:
        if job.failure:
            cell = job.area.cell()
            saved = (cell.top, cell.left) in solution.book.sheet(cell.sheet).values
            left = "keeps its old value" if saved else "has no value"
            left = "says so in the copy" if are_marked else left
            report = Report(cell, f"not calculated, and {left}: {job.failure}")
            (causes if job.cause == cell else dependents.setdefault(job.cause, [])).append(report)
    return causes + [report for group in dependents.values() for report in _shortened(group)]


def notes(solution: Solution) -> list[str]:
    """Cells that are calculated as Excel would, but perhaps not as the user thinks."""
    linked: list[Report] = []
    cut: list[Report] = []
    has_links = any(sheet.link for sheet in solution.book.sheets.values())
    for job in (job for job in solution.jobs if not job.failure):
        areas = job.precedents(solution.layout) if has_links else []
        if files := sorted({solution.book.sheet(area.sheet).link for area in areas} - {""}):
            reason = f"uses the values last read from {' and '.join(files)}, which may have changed"
            linked.append(Report(job.area.cell(), reason))
        if job.translation.calls and job.formula.kind is Kind.FIXED and _hides_values(job):
            size = f"{len(job.result):,} by {len(job.result[0]):,}"
            cut.append(Report(job.area, f"shows only part of a result of {size} cells"))
        elif job.cut_table:
            advice = "enter it as an array formula, or let it spill"
            cut.append(Report(job.area, f"shows only the first cell of a table: {advice}"))
        elif job.translation.narrows_range:
            advice = "to take them all, enter it as an array formula"
            cut.append(Report(job.area, f"takes one cell of a range, as Excel would: {advice}"))
    return list(map(str, _shortened(linked) + _shortened(cut)))


def _hides_values(job: Job) -> bool:
    hidden = job.result[job.area.height :] + [row[job.area.width :] for row in job.result]
    return any(cell != "" and not isinstance(cell, CellError) for row in hidden for cell in row)


def _refused_cells(job: Job) -> Iterator[Report]:
    """One error that fills a whole array is reported once, at its first cell."""
    own = {refusal.reason for refusal in job.refusals}
    shown = [row[: job.area.width] for row in job.result[: job.area.height]]
    filled = Counter(cell for row in shown for cell in row)
    for down, row in enumerate(shown if len(filled) > 1 else [shown[0][:1]]):
        for across, cell in enumerate(row):
            if isinstance(cell, CellError) and cell.reason in own:
                yield Report(job.area.cell(down, across), cell.reason)


def _shortened(reports: list[Report]) -> list[Report]:
    if len(reports) <= MOST_LISTED + 1:
        return reports
    following, *rest = reports[MOST_LISTED:]
    more = f"(and {len(rest):,} more cells, up to {rest[-1].area})"
    return [*reports[:MOST_LISTED], Report(following.area, f"{following.reason} {more}")]
