"""From the script's plain data to a job, and back."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from xlfatigue.core.errors import Refusal
from xlfatigue.files import CommandError
from xlfatigue.web.jobs import quick, report, workbook
from xlfatigue.web.markup import html
from xlfatigue.web.messages import File, Reply, Request
from xlfatigue.web.views.widgets import refusal

JOBS: dict[str, Callable[[Request], Reply]] = {
    "report": report.respond,
    "workbook": workbook.respond,
    "share": workbook.share,
    "quick": quick.respond,
}


def respond(
    job: str,
    fields: Sequence[tuple[str, str | Mapping[str, Any]]],
    progress: Callable[[str], object] = lambda _: None,
) -> dict[str, Any]:
    """A file is a mapping of `name` and `content`. Never raises, so that the page stays usable."""
    given = [
        (key, value if isinstance(value, str) else File(value["name"], bytes(value["content"])))
        for key, value in fields
    ]
    try:
        reply = JOBS[job](Request(given, progress))
    except Exception as error:
        reply = Reply({"sharing" if job == "share" else "output": refusal(_reason(error))})
    return {
        "regions": {name: html(content) for name, content in reply.regions.items()},
        "workbook": reply.workbook and reply.workbook._asdict(),
        "download": reply.download and reply.download._asdict(),
    }


def _reason(error: Exception) -> str:
    if isinstance(error, CommandError | Refusal):
        return str(error)
    if isinstance(error, MemoryError):
        return "the browser has not enough memory for this: use a smaller file"
    return f"xlfatigue has a fault here, please report it with your input ({error!r:.200})"
