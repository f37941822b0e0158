"""Fields, buttons and notices."""

import re
from collections.abc import Iterable, Mapping, Sequence
from xml.etree.ElementTree import Element

from xlfatigue.web.markup import Content, tag


def capitalised(words: str) -> str:
    return words[:1].upper() + words[1:]


def as_sentence(words: str) -> str:
    """A file's name at the start keeps its spelling."""
    is_name = re.match(r"\S*(_|\.\w)", words)
    return (words if is_name else capitalised(words)) + "." * (not words.endswith((".", "?")))


def field(label: str, control: Element, hint: str = "") -> Element:
    return tag("label.field", tag("span", label), control, tag("small", hint) if hint else None)


def folded(fields: Sequence[Element], more: Sequence[Element]) -> Content:
    rest = tag("details", tag("summary", "More settings"), tag("div.fields", more))
    return [tag("div.fields", fields), rest if more else None]


def text_box(name: str, value: str = "", **attributes: object) -> Element:
    return tag("input", type="text", name=name, value=value, spellcheck="false", **attributes)


def text_area(name: str, placeholder: str, rows: int) -> Element:
    return tag("textarea", name=name, rows=rows, placeholder=placeholder, spellcheck="false")


def select(
    name: str, options: Mapping[str, str], chosen: str = "", **attributes: object
) -> Element:
    """`options` are the words by their values."""
    listed = (tag("option", words, value=v, selected=v == chosen) for v, words in options.items())
    return tag("select", listed, name=name, **attributes)


def switch(name: str, label: str, options: Mapping[str, str]) -> Element:
    buttons = (
        tag("label", tag("input", type="radio", name=name, value=value, checked=not at), words)
        for at, (value, words) in enumerate(options.items())
    )
    return tag("div.switch", buttons, role="radiogroup", aria_label=label)


def drop_zone(name: str, words: str, hint: str, **attributes: object) -> Element:
    control = tag("input", type="file", name=name, **attributes)
    return tag("label.drop", tag("strong", words), tag("small", hint), control)


def only_when(name: str, values: Iterable[str], *content: Content) -> Element:
    """Fields that are shown, and sent, only while the control `name` has one of these values."""
    return tag("fieldset", content, data_when=name, data_is=" ".join(values))


def submit(words: Content, selector: str = "button", **attributes: object) -> Element:
    return tag(selector, words, type="submit", **attributes)


def refusal(reason: str, *more: Content) -> Element:
    return tag("div.notice.refusal", tag("p", as_sentence(reason)), more, role="alert")


def listed(kind: str, heading: str, lines: Iterable[str]) -> Element | None:
    items = [tag("li", line) for line in lines]
    return tag(f"div.notice.{kind}", tag("h3", heading), tag("ul", items)) if items else None


def scrolling(label: str, table: Element) -> Element:
    return tag("div.scroll", table, tabindex=0, role="region", aria_label=label)
