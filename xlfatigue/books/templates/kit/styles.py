"""Colours, cell styles and page set-up."""

from typing import Any

NAVY, INK, GREY, RULE = "#1F3A5F", "#222222", "#666666", "#D9DEE5"
BLUE, ORANGE, GREEN, PURPLE, RED = "#1F6FB2", "#D9730D", "#2E8B57", "#7B4FA3", "#B3261E"
MAGENTA = "#D6338A"
TREND = (BLUE, GREEN, ORANGE, PURPLE)
ALARM = {"font_color": RED, "bg_color": "#FDECEA"}

UNSEEN = {"font_color": "#FFFFFF", "bg_color": "#FFFFFF", "border": 1, "border_color": "#FFFFFF"}

NUMBER = "[<10]0.0000;[<1000]0.00;#,##0"
"""Results come in any unit. A conditional format takes over where this shows too much or little."""

FOUR_FIGURES = "[<1000]General;#,##0"
"""Small numbers come first in these formats, or LibreOffice drops the sign of a negative one."""

_ROW = {"bottom": 1, "bottom_color": RULE}
_VALUE = {**_ROW, "align": "right", "shrink": True}
_INPUT = {"bg_color": "#FFF9DB", "font_color": "#0B3FA8", "border": 1, "border_color": "#E3D9A6"}
_HEAD = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "text_wrap": True}
_SMALL = {"font_size": 9, "font_color": GREY, "text_wrap": True}

STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 18, "font_color": NAVY},
    "answer": {
        "bold": True,
        "font_size": 13,
        "font_color": NAVY,
        "bg_color": "#E6F0FA",
        "text_wrap": True,
        "indent": 1,
    },
    "finding": {"text_wrap": True, "font_size": 10},
    "cautions": {"font_color": RED, "text_wrap": True, "font_size": 10, "valign": "top"},
    "listed": {"text_wrap": True, "font_size": 10, "valign": "top"},
    "pointer": {"font_color": RED, "bold": True, "font_size": 10, "align": "right"},
    "heading": {"bold": True, "font_color": NAVY, "bottom": 1, "valign": "bottom", "shrink": True},
    "heading inset": {
        "bold": True,
        "font_color": NAVY,
        "bottom": 1,
        "valign": "bottom",
        "indent": 1,
    },
    "setting": {"font_size": 10, "align": "left", "indent": 1, "shrink": True},
    "units": {**_SMALL, "indent": 1},
    "hint": {"font_size": 9, "font_color": GREY, "indent": 1},
    "verdict": {**_ROW, "align": "left", "indent": 1, "shrink": True},
    "head inset": {**_HEAD, "align": "left", "font_size": 10, "indent": 1},
    "signature": {"font_size": 9, "font_color": GREY, "bottom": 1, "valign": "bottom", "indent": 1},
    "warning": {"font_color": RED, "text_wrap": True, "font_size": 10},
    "section": {"bold": True, "font_size": 12, "font_color": NAVY, "bottom": 2, "valign": "bottom"},
    "text": {"text_wrap": True, "valign": "top"},
    "term": {"bold": True, "text_wrap": True, "valign": "top"},
    "note": _SMALL,
    "remark": {**_ROW, **_SMALL, "indent": 1},
    "head": {**_HEAD, "align": "right", "font_size": 10},
    "head left": {**_HEAD, "align": "left", "font_size": 10},
    "label": {**_ROW, "align": "left", "shrink": True},
    "number": {**_VALUE, "num_format": NUMBER},
    "lower": {**_VALUE, "num_format": FOUR_FIGURES},
    "upper": {**_VALUE, "num_format": FOUR_FIGURES},
    "key bound": {**_VALUE, "num_format": FOUR_FIGURES, "bold": True},
    "key lower": {**_VALUE, "num_format": FOUR_FIGURES, "bold": True},
    "plain": _VALUE,
    "typed": {**_VALUE, "num_format": FOUR_FIGURES},
    "count": {**_VALUE, "num_format": "#,##0"},
    "fixed": {**_VALUE, "num_format": "0.000"},
    "precise": {**_VALUE, "num_format": "0.0000"},
    "p": {**_VALUE, "num_format": '[<0.0001]"< 0.0001";0.0000'},
    "exact": {**_VALUE, "num_format": "0.00000000"},
    "power": {**_VALUE, "num_format": "0.000E+00"},
    "aside": {**_VALUE, "num_format": FOUR_FIGURES, "font_color": GREY, "italic": True},
    "aside power": {**_VALUE, "num_format": "0.000E+00", "font_color": GREY, "italic": True},
    "chance": {**_VALUE, "num_format": "[<0.0001]0.0E+00;0.00%"},
    "share": {**_VALUE, "num_format": "0.0%"},
    "input": {**_INPUT, "num_format": "[<10000]General;#,##0", "align": "right", "shrink": True},
    "input positive": {
        **_INPUT,
        "num_format": "[<0.0001]0.0##E+00;[<10000]General;#,##0",
        "align": "right",
        "shrink": True,
    },
    "input share": {**_INPUT, "align": "right", "num_format": "0.0####%"},
    "input text": {**_INPUT, "align": "right", "num_format": "@", "shrink": True},
    "input wide": {**_INPUT, "align": "left", "num_format": "@", "shrink": True},
    "input head": {**_INPUT, "num_format": FOUR_FIGURES, "align": "right", "bold": True},
    "input label": {**_INPUT, "align": "left", "indent": 1},
    "caption": {"bold": True, "font_color": NAVY},
    "working": {"font_size": 10, "align": "right"},
    "working left": {"font_size": 10, "align": "left"},
}
SCALED = ("number",)
"""The styles that show NUMBER."""
SAFE_SIDE = {"lower": "down", "key lower": "down", "upper": "up"}
"""The styles of bounds, and the way in which each is rounded."""


class Styles:
    """A workbook's formats, by the names in STYLES."""

    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        base = {"valign": "vcenter", "font_color": INK, "bottom_color": NAVY}
        self._formats = {name: workbook.add_format(base | each) for name, each in STYLES.items()}

    def __getitem__(self, name: str) -> Any:
        return self._formats[name]

    def highlight(self, sheet: Any, cells: str, condition: str, look: dict[str, Any]) -> None:
        """Give `look` to cells while `condition`, written for the first of them, holds."""
        rule = {"type": "formula", "criteria": f"={condition}"}
        sheet.conditional_format(cells, rule | {"format": self._workbook.add_format(look)})

    def use_powers(self, sheet: Any, cells: list[str]) -> None:
        """Show very small and large numbers with an exponent.

        By value: programs differ on the cell that a formula for scattered cells is written for.
        """
        look = self._workbook.add_format({"num_format": "0.000E+00"})
        rule = {
            "type": "cell",
            "criteria": "between",
            "format": look,
            "multi_range": " ".join(cells),
        }
        for low, high in (("1E-300", "0.0099999"), ("1E+10", "1E+300")):
            for least, most in ((low, high), (f"-{high}", f"-{low}")):
                sheet.conditional_format(cells[0], rule | {"minimum": least, "maximum": most})


def set_up_page(sheet: Any, footer: str) -> None:
    sheet.center_horizontally()
    sheet.set_paper(9)  # A4
    sheet.set_margins(left=0.6, right=0.6, top=0.6, bottom=0.75)
    sheet.set_footer(f"&L&8{footer}&C&8&A&R&8Page &P of &N")


def write_entry(sheet: Any, row: int, column: int, entry: object, style: Any) -> None:
    """Write what a user gave. Text stays text, whatever it starts with."""
    if not isinstance(entry, str):
        sheet.write(row, column, entry, style)
    elif entry.startswith("<r>"):  # XlsxWriter would take this for rich text that is already XML
        sheet.write_rich_string(row, column, entry[:1], style, entry[1:], style)
    else:
        sheet.write_string(row, column, entry, style)
