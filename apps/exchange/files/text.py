"""CSV files and their like, in any usual encoding and with any usual separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from functools import partial
from itertools import chain

from apps.records.access import Refused
from apps.records.spreadsheets import unguarded

from .cells import Line, Reading
from .code_pages import ENCODINGS as ENCODINGS
from .code_pages import require_western
from .other_formats import refuse_other_bytes, refuse_other_text

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_MARKS = [
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how programs keep Excel from dropping zeros
_END = "\uffff"
_NEEDS_CARE = re.compile(f"[\n='\ufeff\u200b{_END}]")  # most rows have none, and are read faster


def decode(content: bytes, code_page: str = "") -> tuple[str, str]:
    """The text, and the name of its encoding. A file that is not Unicode is in `code_page`."""
    encoding = next((name for mark, name in _MARKS if content.startswith(mark)), "")
    head = content[:2000]
    if not encoding and head.count(0) > len(head) / 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        return content.decode(encoding or "utf-8"), (encoding or "utf-8")[:6].rstrip("-").upper()
    except UnicodeDecodeError as error:
        if encoding or (_is_mostly_utf8(content) and not code_page):
            raise _damaged(content, error) from None
    if not code_page and b"\0" not in content:
        require_western(content)
    try:
        return content.decode(code_page or "cp1252"), ENCODINGS[code_page or "cp1252"]
    except UnicodeDecodeError as error:
        raise _damaged(content, error) from None


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode(errors="replace")
    unreadable = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - unreadable >= unreadable


def _damaged(content: bytes, error: UnicodeDecodeError) -> Refused:
    line = content.count(b"\n", 0, error.start) + 1
    return Refused(
        f"Line {line} is not in the same encoding as the rest of the file. "
        "Save the file again as CSV UTF-8."
    )


def text_readings(content: bytes, code_page: str = "") -> list[Reading]:
    refuse_other_bytes(content)
    refuse_other_text(content[:8000].decode("latin-1"))  # before any question of its encoding
    text, encoding = decode(content, code_page)
    refuse_other_text(text)
    text = text.rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise Refused(f"This is neither CSV nor a workbook: line {line} holds a zero byte.")
    return [
        Reading(
            f"{encoding} text, separated by {name}",
            partial(_lines, text, separator),
            separator=separator,
        )
        for separator, name in _SEPARATORS.items()
    ]


def _lines(text: str, separator: str) -> Iterator[Line]:
    # A quotation mark that is never closed swallows the last line too, and so gives itself away.
    source = chain(io.StringIO(text, newline=None), [_END])
    number, width = 0, 2
    try:
        for number, row in enumerate(
            csv.reader(source, delimiter=separator, skipinitialspace=True), 1
        ):
            if row == [_END]:
                return
            if _NEEDS_CARE.search("".join(row)):
                cells = [_cell(cell) for cell in row]
                if any(_END in cell or _holds_rows(cell, separator, width) for cell in cells):
                    raise _unclosed(number)
            else:
                cells = list(map(str.strip, row))
            if any(cells):
                width = max(width, len(cells))
                yield number, cells
    except csv.Error:
        raise _unclosed(number + 1) from None


def _holds_rows(cell: str, separator: str, width: int) -> bool:
    """Whether a cell of several lines is really rows, caught between two stray quotation marks."""
    return "\n" in cell and any(
        line.count(separator) >= max(width - 1, 4) for line in cell.split("\n")
    )


def _unclosed(number: int) -> Refused:
    return Refused(f"Row {number} opens a quotation mark and does not close it.")


def _cell(text: str) -> str:
    text = text.strip().strip("\ufeff\u200b")
    kept = _KEPT_AS_TEXT.fullmatch(text)
    return kept[1] if kept else unguarded(text)
