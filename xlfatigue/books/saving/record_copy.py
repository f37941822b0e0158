"""What makes the frozen copy of a template a record: it is locked, looks it, and says so."""

import datetime as dt

from lxml import etree

from xlfatigue import __version__
from xlfatigue.books.engine.solution import Solution
from xlfatigue.books.saving.cell_values import Worksheet, escape
from xlfatigue.books.xlsx.addresses import Area
from xlfatigue.books.xlsx.model import FROZEN_NAME, TEMPLATE_NAMES, Book
from xlfatigue.books.xlsx.package import Element, Package

_INPUT_FILL, _INPUT_FONT, _INPUT_BORDER, _HINT_FILL = "FFF9DB", "0B3FA8", "E3D9A6", "F3F7FC"
_INK, _RED, _RULE = "FF222222", "FFB3261E", "FFD9DEE5"
_STAMP = (
    "Frozen copy of {date}, made by xlfatigue {version}. It is a record: no result follows an edit."
)
_WAY_BACK = (
    "To change the analysis, ask for the original workbook. Open that with the xlfatigue add-in, "
    "or drop it on the page xlfatigue.html, which needs nothing installed."
)
_STAMP_POINTS = 28
"""The height of the two small lines under the title."""
_USUAL_POINTS = 15


def is_template(book: Book) -> bool:
    return all((None, name) in book.names for name in TEMPLATE_NAMES)


def make_record(package: Package, solution: Solution, date: dt.date) -> None:
    """Call it once every formula has been turned into its value."""
    stamp = _STAMP.format(date=date.isoformat(), version=__version__)
    first_page = next((area.sheet for area in _named(solution, "answer")), None)
    instructions = _instructions(solution)
    styles_part = next(iter(package.related(package.workbook, "styles")), "")
    styles = package.xml(styles_part) if styles_part else None
    sheets = [sheet for sheet in solution.book.sheets.values() if sheet.part]
    for sheet in sheets:
        worksheet = Worksheet(package.xml(sheet.part))
        for area in instructions:
            if area.sheet == sheet.name:
                worksheet.set_value((area.top, area.left), f"{stamp} {_WAY_BACK}", constant=True)
        if sheet.name == (first_page or sheets[0].name):
            shown = sheet.values | solution.changes.get(sheet.name, {})
            top = min((at for at, cell in shown.items() if cell), default=(1, 1))
            _put_under_title(worksheet.cell(top), str(shown.get(top) or ""), stamp)
            if styles is not None:
                _wrap(worksheet.cell(top), styles)
        _lock(worksheet.root)
        package.replace(sheet.part, worksheet.root)
        for drawing in package.related(sheet.part, "drawing"):
            _drop_hints(package, drawing)
    if styles is not None:
        _restyle_inputs(styles)
        package.replace(styles_part, styles)
    _name_as_frozen(package, date)


def _named(solution: Solution, name: str) -> list[Area]:
    return list(solution.evaluate(name).precedents(solution.layout))


def _instructions(solution: Solution) -> list[Area]:
    """The cells that tell the reader to type or paste."""
    names = [name for sheet, name in solution.book.names if not sheet]
    named = [
        area for name in names if name.startswith("instructions") for area in _named(solution, name)
    ]
    # Formats 1 and 2 give "How to use" no name.
    method = solution.book.sheets.get("method")
    if not named and method and method.values.get((2, 2)) == "How to use":
        return [Area(method.name, 2, 4, 2, 4)]
    return named


def _add(parent: Element, tag: str, **attributes: str) -> Element:
    return etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, tag), attributes)


def _put_under_title(cell: Element, title: str, stamp: str) -> None:
    """In the title's own cell, so that no row moves and no reference changes."""
    del cell[:]
    cell.set("t", "inlineStr")
    holder = _add(cell, "is")
    _add(_add(holder, "r"), "t").text = escape(title)
    for line, is_bold in ((stamp, True), (_WAY_BACK, False)):
        run = _add(holder, "r")
        font = _add(run, "rPr")
        _add(font, "b", val=str(int(is_bold)))
        _add(font, "sz", val="10" if is_bold else "8")
        _add(font, "color", rgb=_RED if is_bold else _INK)
        _add(font, "rFont", val="Calibri")
        _add(run, "t", **{"{http://www.w3.org/XML/1998/namespace}space": "preserve"})
        run[-1].text = f"\n{line}"
    row = cell.getparent()
    row.set("ht", f"{float(row.get('ht', _USUAL_POINTS)) + _STAMP_POINTS:g}")
    row.set("customHeight", "1")


def _wrap(cell: Element, styles: Element) -> None:
    """Excel breaks lines only in a cell whose style wraps."""
    style = styles.findall("{*}cellXfs/{*}xf")[int(cell.get("s", 0))]
    if style.find("{*}alignment") is None:
        style.insert(0, _add(style, "alignment"))
    style.find("{*}alignment").set("wrapText", "1")
    style.set("applyAlignment", "1")


def _lock(worksheet: Element) -> None:
    """With no password. Columns and rows can still be widened, to read them."""
    for rules in worksheet.findall("{*}dataValidations") + worksheet.findall("{*}protectedRanges"):
        worksheet.remove(rules)
    if worksheet.find("{*}sheetProtection") is None:
        before = (worksheet.findall("{*}sheetData") + worksheet.findall("{*}sheetCalcPr"))[-1]
        before.addnext(_add(worksheet, "sheetProtection", formatColumns="0", formatRows="0"))
    worksheet.find("{*}sheetProtection").attrib.update({"sheet": "1", "objects": "1"})


def _has_colour(element: Element, path: str, colour: str) -> bool:
    found = element.iterfind(path)
    return any((each.get("rgb") or each.get("val", "")).upper().endswith(colour) for each in found)


def _drop_hints(package: Package, drawing: str) -> None:
    """The text boxes beside the data, which say how to replace it."""
    root = package.xml(drawing)
    path = "{*}sp/{*}spPr/{*}solidFill/{*}srgbClr"
    if hints := [anchor for anchor in root if _has_colour(anchor, path, _HINT_FILL)]:
        for anchor in hints:
            root.remove(anchor)
        package.replace(drawing, root)


def _restyle_inputs(root: Element) -> None:
    for fill in root.iterfind("{*}fills/{*}fill"):
        if _has_colour(fill, "{*}patternFill/{*}fgColor", _INPUT_FILL):
            del fill[:]
            _add(fill, "patternFill", patternType="none")
    plain = {_INPUT_FONT: _INK, _INPUT_BORDER: _RULE}
    for colour in root.iterfind(".//{*}color[@rgb]"):
        colour.set("rgb", plain.get(colour.get("rgb")[-6:].upper(), colour.get("rgb")))
    for protection in root.iterfind(".//{*}xf/{*}protection"):
        protection.attrib.pop("locked", None)


def _name_as_frozen(package: Package, date: dt.date) -> None:
    root = package.xml(package.workbook)
    _add(root.find("{*}definedNames"), "definedName", name=FROZEN_NAME).text = f'"{date}"'
    package.replace(package.workbook, root)
