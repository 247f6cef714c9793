"""XLSX and ODS workbooks are both ZIP archives of XML."""

import io
import zipfile
from collections.abc import Iterator
from typing import Any
from urllib.parse import unquote

from lxml import etree

from apps.records.access import Refused

from .cells import MAX_UNPACKED_BYTES


class Archive:
    """Programs differ in the case of a part's name, and in its slashes."""

    def __init__(self, content: bytes) -> None:
        self._zip = zipfile.ZipFile(io.BytesIO(content))
        self._members = {_usual(member.filename): member for member in self._zip.infolist()}
        if sum(member.file_size for member in self._zip.infolist()) > MAX_UNPACKED_BYTES:
            raise Refused(f"A workbook may unpack to at most {MAX_UNPACKED_BYTES // 10**6} MB.")

    @property
    def names(self) -> list[str]:
        return list(self._members)

    def __contains__(self, name: str) -> bool:
        return _usual(name) in self._members

    def read(self, name: str) -> bytes:
        return self._zip.read(self._members[_usual(name)])


def _usual(name: str) -> str:
    return unquote(name).replace("\\", "/").lstrip("/").lower()


def elements(xml: bytes, *names: str) -> Iterator[Any]:
    """Those with one of `names`, in any namespace. Each is forgotten when the next is asked for."""
    tags = [f"{{*}}{name}" for name in names]
    for _, element in etree.iterparse(io.BytesIO(xml.lstrip()), tag=tags, resolve_entities=False):
        yield element
        element.clear()
        while element.getprevious() is not None:
            del element.getparent()[0]


def name_of(element: Any) -> str:
    return str(element.tag).rpartition("}")[2]


def attributes(element: Any) -> dict[str, str]:
    """Without their namespaces. Of two with one name, the first counts."""
    return {name.rpartition("}")[2]: value for name, value in reversed(element.items())}
