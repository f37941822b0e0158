"""The Record sheet: how the data came into the workbook, for an auditor."""

import datetime as dt

from xlfatigue import __version__
from xlfatigue.books.templates.kit.formulas import quoted
from xlfatigue.books.templates.kit.page import COLUMNS, Page
from xlfatigue.books.templates.spec import Data, Record

_AS_IMPORTED = "The Data sheet is as it was imported."
_EDITED = (
    "The Data sheet has been edited since the import. What follows describes the files, and no "
    "longer the data in this workbook."
)


def show_record(page: Page, template: str, data: Data, *, is_example: bool) -> list[str]:
    """Gives the cells that hold the import's cautions. Reads the name `as_imported`."""
    page.paragraph("Made by", f"xlfatigue {__version__}, template {template}")
    if is_example:
        page.paragraph("Data", f"No file was imported. The example's data is {data.source}")
        return []
    page.paragraph("Made on", f"{dt.datetime.now().astimezone():%Y-%m-%d}")
    if not (data.source or data.record):
        page.paragraph("Data", "No file was imported. Any data was typed or pasted in.")
        return [page.paragraph("Caution", each) for each in data.notes]

    record = data.record or Record(cautions=data.notes)
    page.paragraph("Source", data.source)
    page.put(0, 2, quoted("State of the data"), "term")
    state = f"IF(as_imported,{quoted(_AS_IMPORTED)},{quoted(_EDITED)})"
    page.alarm(page.put(2, COLUMNS - 2, state, "text"), "NOT(as_imported)")
    page.name("data_state", 2)
    page.end_row(44)
    for file in record.files:
        page.paragraph("File", f"{file.name}\nSHA-256: {file.sha256}")
    if data.record:
        page.paragraph("Options given", " ".join(record.options) or "None")
    for at, line in enumerate(record.read):
        page.paragraph("" if at else "What was read", line)
    cautions = [
        page.paragraph("" if at else "Cautions at the import", line)
        for at, line in enumerate(record.cautions)
    ]
    if data.record:
        page.section("What was not read" if record.unused else "Everything in the files was read")
    for each in record.unused:
        page.paragraph(each.where, "\n".join(filter(None, (each.reason, each.content))))
    return cautions
