"""The schema's recurring shapes."""

import re
from collections.abc import Iterable
from typing import TypeAlias

from lxml import etree

Element: TypeAlias = etree._Element

NAMESPACES = {"dcc": "https://ptb.de/dcc", "si": "https://ptb.de/si"}
_NOT_IN_XML = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def _element(prefix: str, tag: str, children: Iterable[Element | str | None]) -> Element:
    element = etree.Element(f"{{{NAMESPACES[prefix]}}}{tag}", nsmap=NAMESPACES)
    for child in children:
        if isinstance(child, str):
            element.text = _NOT_IN_XML.sub("\ufffd", child).strip()
        elif child is not None:
            element.append(child)
    return element


def dcc(tag: str, *children: Element | str | None) -> Element:
    return _element("dcc", tag, children)


def si(tag: str, *children: Element | str | None) -> Element:
    return _element("si", tag, children)


def listed(tag: str, children: Iterable[Element | None]) -> Element | None:
    """The schema allows no empty list, so one without members is left out."""
    element = dcc(tag, *children)
    return element if len(element) else None


def words(tag: str, *texts: str | None) -> Element | None:
    return listed(tag, (dcc("content", text) for text in texts if text))


def name(text: str) -> Element:
    return dcc("name", dcc("content", text))


def plain(tag: str, text: str | None) -> Element | None:
    return dcc(tag, text) if text and text.strip() else None


def identification(issuer: str, label: str, text: str | None) -> Element | None:
    value = plain("value", text)
    if value is None:
        return None
    return dcc("identification", dcc("issuer", issuer), value, name(label))


def statement(tag: str, label: str, text: str, *more: Element | None) -> Element:
    return dcc(tag, name(label), words("declaration", text), *more)
