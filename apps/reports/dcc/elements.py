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


def dcc(tag: str, *children: Element | str | None, means: str = "") -> Element:
    """`means` holds its refTypes, by which a program knows it in any language."""
    element = _element("dcc", tag, children)
    if means.strip():
        element.set("refType", " ".join(means.split()))
    return element


def own_type(key: str) -> str:
    """VolCal's refType for a key of an outcome, or for a few words.

    >>> own_type("error_per_1000"), own_type("Prover's oil temperature")
    ('volcal_errorPer1000', 'volcal_proversOilTemperature')
    """
    first, *others = re.findall("[a-z0-9]+", key.lower().replace("'", "")) or ["other"]
    return f"volcal_{first}{''.join(map(str.capitalize, others))}"


def si(tag: str, *children: Element | str | None) -> Element:
    return _element("si", tag, children)


def listed(tag: str, children: Iterable[Element | None]) -> Element | None:
    """The schema allows no empty list, so one without members is left out."""
    element = dcc(tag, *children)
    return element if len(element) else None


def words(tag: str, *texts: str | None) -> Element | None:
    """PTB's rules allow one content for each language."""
    joined = "\n".join(filter(None, texts))
    return dcc(tag, _in_english(joined)) if joined.strip() else None


def name(text: str) -> Element:
    return dcc("name", _in_english(text))


def _in_english(text: str) -> Element:
    content = dcc("content", text)
    content.set("lang", "en")
    return content


def software(tag: str, product_and_release: str) -> Element:
    product, _, release = product_and_release.partition(" ")
    number = re.match(r"\d+(\.\d+)*", release)
    return dcc(
        tag, dcc("software", name(product), dcc("release", f"v{number[0] if number else 0}"))
    )


def plain(tag: str, text: str | None) -> Element | None:
    return dcc(tag, text) if text and text.strip() else None


def identification(issuer: str, label: str, text: str | None, means: str = "") -> Element | None:
    value = plain("value", text)
    if value is None:
        return None
    return dcc(
        "identification", dcc("issuer", issuer), value, name(label), means=means or own_type(label)
    )


def statement(tag: str, label: str, text: str, *more: Element | None, means: str = "") -> Element:
    return dcc(tag, name(label), words("declaration", text), *more, means=means or own_type(label))
