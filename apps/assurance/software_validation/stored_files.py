"""Whether a report's stored XML and sheets are those that its signed PDF carries."""

import hashlib
import io
import json
from collections.abc import Iterator
from typing import Any

from apps.reports.files import sheet_files
from apps.reports.models import SigningKey

_XML = "certificate.xml"


def attachment_differences(pdf: bytes, xml: bytes, content: dict[str, Any]) -> Iterator[str]:
    """The PDF's hash vouches for the files in it, so they are what was issued."""
    sheets = sheet_files(content, "data")
    if all(_is_listed(file, pdf) for file in (xml, *sheets.values())):
        return
    carried = _attachments(pdf)
    if carried.pop(_XML, b"") != xml:
        yield "The stored XML is not the one that its PDF carries."
    if carried and _parsed(carried) != _parsed(sheets):
        yield "The frozen sheets are not those that its PDF carries."


def _is_listed(file: bytes, pdf: bytes) -> bool:
    """A PDF states the MD5 sum of each file. Finding that is far quicker than parsing the PDF."""
    return hashlib.md5(file, usedforsecurity=False).hexdigest().encode() in pdf


def _attachments(pdf: bytes) -> dict[str, bytes]:
    from pypdf import PdfReader

    if b"/EmbeddedFile" not in pdf:
        return {}
    return {file.name: file.content for file in PdfReader(io.BytesIO(pdf)).attachment_list}


def _parsed(files: dict[str, bytes]) -> dict[str, Any]:
    return {name: json.loads(file) for name, file in files.items()}


def signature_differences(pdf: bytes, fingerprint: str) -> Iterator[str]:
    from apps.reports.signing import signer_of  # pyHanko is slow to import

    if (signer := signer_of(pdf)) is None:
        yield "The PDF has no valid signature over the whole file."
    elif signer != fingerprint or not SigningKey.objects.filter(fingerprint=signer).exists():
        yield "The PDF is signed with another key than the laboratory's of that day."
