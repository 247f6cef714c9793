"""CSV files and their like, in any usual encoding and with any usual separator."""

import codecs
import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from itertools import chain

from apps.records.access import Refused
from apps.records.spreadsheets import unguarded

from ..question import Question
from .cells import Line, Reading

ENCODINGS = {
    "cp1252": "Windows-1252",
    "cp1250": "Windows-1250",
    "cp1251": "Windows-1251",
    "cp932": "Shift JIS",
    "gbk": "GBK",
    "cp949": "Korean",
    "cp850": "DOS 850",
    "mac-roman": "Mac Roman",
}

_SEPARATORS = {",": "commas", ";": "semicolons", "\t": "tabs", "|": "bars"}
_MARKS = [
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
# Western text has no runs of accented letters, no sign inside a word, and no unassigned byte.
_NOT_WESTERN = re.compile(
    rb"[\x80-\x9f\xa1-\xff]{3}|[\x81\x8d\x8f\x90\x9d]"
    rb"|[A-Za-z][\x80-\x8b\x93-\x95\x98-\x9b\x9f\xa1-\xac\xb3\xb9-\xbf][a-z]"
)
_KEPT_AS_TEXT = re.compile(r'="([^"]*)"')  # how programs keep Excel from dropping zeros
_END = "\uffff"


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
    if not code_page and b"\0" not in content and (odd := _NOT_WESTERN.search(content)):
        raise _which_encoding(content, odd.start())
    try:
        return content.decode(code_page or "cp1252"), ENCODINGS[code_page or "cp1252"]
    except UnicodeDecodeError as error:
        raise _damaged(content, error) from None


def _is_mostly_utf8(content: bytes) -> bool:
    text = content.decode(errors="replace")
    unreadable = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - unreadable >= unreadable


def _which_encoding(content: bytes, place: int) -> Question:
    start = max(content.rfind(mark, 0, place) for mark in b"\n\r,;\t") + 1
    sample = re.split(rb"[\n\r,;\t]", content[start : start + 200])[0]
    answers = {}
    for code_page, name in ENCODINGS.items():
        with suppress(UnicodeDecodeError):
            content.decode(code_page)
            answers[code_page] = f"{sample.decode(code_page, 'replace')[:30]} ({name})"
    return Question("The file does not name its encoding. Which is right?", "encoding", answers)


def _damaged(content: bytes, error: UnicodeDecodeError) -> Refused:
    line = content.count(b"\n", 0, error.start) + 1
    return Refused(
        f"Line {line} is not in the same encoding as the rest of the file. "
        "Save the file again as CSV UTF-8."
    )


def text_readings(content: bytes, code_page: str = "") -> list[Reading]:
    text, encoding = decode(content, code_page)
    text = text.rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise Refused(f"This is neither CSV nor XLSX: line {line} holds a zero byte.")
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
            cells = [_cell(cell) for cell in row]
            if any(_END in cell or _holds_rows(cell, separator, width) for cell in cells):
                raise _unclosed(number)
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
