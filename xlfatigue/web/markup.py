"""HTML and SVG built as trees, so that a user's text can never become markup."""

from collections.abc import Iterable
from typing import TypeAlias
from xml.etree.ElementTree import Element, tostring

Content: TypeAlias = "Element | str | Iterable[Content] | None"


def tag(selector: str, /, *content: Content, **attributes: object) -> Element:
    """tag("p.hint", "Words", aria_live="polite"). An attribute of False or None is left out."""
    name, *classes = selector.split(".")
    element = Element(name, {"class": " ".join(classes)} if classes else {})
    for key, value in attributes.items():
        if value is not None and value is not False:
            element.set(key.rstrip("_").replace("_", "-"), "" if value is True else str(value))
    _append(element, content)
    return element


def _append(parent: Element, content: Content) -> None:
    if isinstance(content, Element):
        parent.append(content)
    elif not isinstance(content, str):
        for each in content or ():
            _append(parent, each)
    elif len(parent):
        parent[-1].tail = (parent[-1].tail or "") + content
    else:
        parent.text = (parent.text or "") + content


def html(*content: Content) -> str:
    whole = tostring(tag("div", *content), encoding="unicode", method="html")
    return whole.removeprefix("<div>").removesuffix("</div>")
