"""Files that people take for spreadsheets, so that a refusal can say what they are."""

import re
from collections.abc import Sequence

from apps.records.access import Refused

HAS_A_PASSWORD = "This workbook has a password. Save a copy without one."

_BY_FIRST_BYTES = {
    rb"%PDF-": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|RIFF....WEBP|....ftyphei": "a picture",
    rb"\x1f\x8b|7z\xbc\xaf|Rar!\x1a|BZh[1-9]1AY|\xfd7zXZ|PK\x05\x06": "a compressed archive",
    rb"SQLite format 3\0": "an SQLite database",
    rb"\0\x01\0\0Standard (Jet|ACE)": "an Access database",
    rb"[\x03\x30\x83].[\x01-\x0c][\x01-\x1f]...\0": "a dBase table",
}
_BY_FIRST_TEXT = {
    r"<.*urn:schemas-microsoft-com:office:spreadsheet.*<(ss:)?Worksheet": "an Excel 2003 XML file",
    r"<.*<office:document\b": "a flat OpenDocument file",
    r"(?=<).*<(!doctype html|html|table|head|body|meta|style|div)\b": "a web page (HTML)",
    r"MIME-Version:": "a web archive (MHTML)",
    r"<\?xml|<[\w:]+( [^<>]*)?>\s*<": "an XML file",
    r"\{\\rtf": "a text document (RTF)",
    r'(\[\s*)?\{\s*"[^"\n]*"\s*:|\[\s*\[\s*"': "a JSON file",
    r"ID;P[^\n]*\n[A-Z];": "a SYLK file",
    r"TABLE\s+0,1\s": "a DIF file",
}


def is_not_a_table(what: str) -> Refused:
    return Refused(
        f"This file is {what}, whatever its name says. VolCal reads XLSX, XLS, ODS and CSV: "
        "open the table in a spreadsheet, and save it as one of those."
    )


def refuse_other_bytes(content: bytes) -> None:
    for pattern, what in _BY_FIRST_BYTES.items():
        if re.match(pattern, content, re.S):
            raise is_not_a_table(what)


def refuse_other_text(text: str) -> None:
    start = text[:8000].lstrip()
    for pattern, what in _BY_FIRST_TEXT.items():
        if re.match(pattern, start, re.S | re.I):
            raise is_not_a_table(what)


def what_is_packed(names: Sequence[str], main_part: str) -> str:
    """What a ZIP archive is, or nothing for an XLSX workbook."""
    if main_part.endswith(".bin"):
        return "a binary Excel workbook (XLSB)"
    if "word/document.xml" in names:
        return "a Word document"
    if "ppt/presentation.xml" in names:
        return "a presentation"
    if "content.xml" in names:
        return "an OpenDocument text or drawing"
    if any(name.endswith(".iwa") for name in names):
        return "an Apple Numbers or Pages document"
    is_workbook = "[content_types].xml" in names or main_part.lstrip("/").lower() in names
    return "" if is_workbook else "a ZIP archive of other files"
