"""A colleague's workbook, calculated with the settings of the form; and a shared copy of any."""

from pathlib import PurePosixPath
from xml.etree.ElementTree import Element

from xlfatigue.books.calculate import Calculation
from xlfatigue.books.freeze import Frozen
from xlfatigue.books.xlsx.package import Package
from xlfatigue.files import CommandError
from xlfatigue.web import setting_cells
from xlfatigue.web.markup import Content, tag
from xlfatigue.web.messages import File, Reply, Request
from xlfatigue.web.setting_cells import SettingCell
from xlfatigue.web.views import result
from xlfatigue.web.views.widgets import field, folded, select, text_box


def respond(request: Request) -> Reply:
    given = _given(request)
    request.progress("Reading the workbook")
    package = Package(given.content)
    settings = setting_cells.find(package)
    typed = {each: request.text(_key(each)) for each in settings if request.texts(_key(each))}
    changed = setting_cells.enter(package, typed)
    request.progress("Calculating the workbook")
    calculation = Calculation(package.to_bytes() if changed else given.content)
    calculation.mark_failures()
    request.progress("Writing the workbook")
    copy = File(_renamed(given.name, "calculated"), calculation.content)
    regions: dict[str, Content] = {"output": result.workbook(calculation)}
    if not typed:
        regions["settings"] = _fields(settings)
    return Reply(regions, workbook=copy)


def share(request: Request) -> Reply:
    given = _given(request)
    request.progress("Making the shared copy")
    frozen = Frozen(given.content)
    frozen.mark_failures()
    copy = File(_renamed(given.name, "shared"), frozen.content)
    return Reply({"sharing": tag("p.source", frozen.meaning)}, download=copy)


def _given(request: Request) -> File:
    if not (files := request.files("workbook")):
        raise CommandError("drop a workbook on the page, or choose one")
    return files[0]


def _renamed(name: str, word: str) -> str:
    """Another name than the original's, so that saving the copy does not replace that."""
    path = PurePosixPath(name)
    return f"{path.stem} {word}{'.xlsm' if path.suffix.lower() == '.xlsm' else '.xlsx'}"


def _key(setting: SettingCell) -> str:
    return f"setting:{setting.name}"


def _fields(settings: list[SettingCell]) -> Content:
    def control(each: SettingCell) -> Element:
        options = {choice: choice for choice in (each.text, *each.choices)}
        box = select(_key(each), options) if each.choices else text_box(_key(each), each.text)
        return field(each.label, box, each.remark)

    fields = folded(
        [control(each) for each in settings if each.is_main],
        [control(each) for each in settings if not each.is_main],
    )
    return tag("div.step", tag("h2", "Settings"), fields) if settings else None
