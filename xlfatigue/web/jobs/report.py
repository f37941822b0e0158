"""From a rig's file, pasted rows or a template's example to a calculated workbook."""

import json
import tempfile
from pathlib import Path

from xlfatigue.books.calculate import calculate
from xlfatigue.books.importing.flag_values import read_setting
from xlfatigue.books.importing.ledger import Ledger
from xlfatigue.books.importing.options import flag_of
from xlfatigue.books.importing.problems import ImportRefusal
from xlfatigue.books.importing.workbook import Reading, read_files
from xlfatigue.books.templates import TEMPLATES, Data, Template
from xlfatigue.books.templates.spec import HEADER, Entry
from xlfatigue.files import CommandError
from xlfatigue.web.markup import Content
from xlfatigue.web.messages import File, Reply, Request
from xlfatigue.web.views import result
from xlfatigue.web.views.reading import problem, reading
from xlfatigue.web.views.shell import label_of, needs_data

_PASTED = "pasted rows"


def respond(request: Request) -> Reply:
    template = TEMPLATES[request.text("template")]
    settings = {
        each.name: read_setting(each, text, f'"{label_of(each)}"')
        for each in (*template.settings, *HEADER)
        if (text := request.text(f"setting:{each.name}"))
    }
    is_example = request.text("source") in ("example", "")
    files = [] if is_example else _data_files(request)
    if not (files or is_example) and needs_data(template):
        raise CommandError("drop the rig's file on the page, paste its rows, or open the example")
    if not files:
        data = None if is_example else template.empty()
        shown, workbook = _built(template, data, settings, request, template.name)
        return Reply({"output": shown, "reading": None}, workbook)

    answers = [each for each in request.texts("answer") if each != request.text("undo")]
    answers = list(dict.fromkeys(answers))
    request.progress("Reading the data")
    try:
        read = _read(template, files, answers, request)
    except ImportRefusal as refusal:
        first = refusal.problems[0]
        ledger = refusal.ledger or Ledger()
        account = reading(template.name, ledger, answers, request, is_open=not first.choices)
        return Reply({"output": problem(first, "refusal"), "reading": account})
    doubts = read.ledger.doubts
    name = f"{Path(files[0].name).stem} {template.name}"
    shown, workbook = _built(template, read.data, {**read.settings, **settings}, request, name)
    account = reading(template.name, read.ledger, answers, request, is_open=False)
    asked = [problem(each, "caution") for each in doubts]
    return Reply({"output": [asked, shown], "reading": account}, workbook)


def _data_files(request: Request) -> list[File]:
    if request.text("source") == "pasted":
        if not request.text("pasted"):
            raise CommandError("paste the rows of your tests, with their headings")
        return [File(_PASTED, request.texts("pasted")[0].encode())]
    return request.files("data") or request.files("loads")


def _read(template: Template, files: list[File], answers: list[str], request: Request) -> Reading:
    flags = [flag for answer in answers for flag in json.loads(answer)[1:]]
    for key in dict(request.fields):
        kind, _, name = key.partition(":")
        is_setting = kind == "setting" and name in (each.name for each in template.settings)
        if (kind == "option" or is_setting) and request.text(key):
            flags.append(f"{flag_of(name)}={request.text(key)}")
    loads = request.files("loads")
    with tempfile.TemporaryDirectory() as scratch:
        paths = [_written(each, scratch) for each in files if each not in loads]
        flags += [f"--{request.text('loads_are')}={_written(each, scratch)}" for each in loads]
        return read_files(template.name, paths, flags)


def _written(file: File, scratch: str) -> Path:
    """Under its own name, which the workbook's record quotes."""
    path = Path(tempfile.mkdtemp(dir=scratch)) / Path(file.name).name
    path.write_bytes(file.content)
    return path


def _built(
    template: Template, data: Data | None, settings: dict[str, Entry], request: Request, name: str
) -> tuple[Content, File]:
    request.progress("Calculating the workbook")
    built = template.build(data, settings)
    request.progress("Drawing the result")
    doubts = data.record.cautions if data and data.record else ()
    shown = result.workbook(built.calculation or calculate(built.content), doubts)
    return shown, File(f"{name}.xlsx", built.content)
