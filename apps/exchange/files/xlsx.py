"""XLSX workbooks, transitional or strict.

Only cells and number formats are read. openpyxl refuses a workbook for any oddity in its styles,
and python-calamine gives no formats.
"""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any

from .cells import (
    MAX_IMPORT_ROWS,
    MAX_TITLE_ROWS,
    DateCell,
    Line,
    Merges,
    Reading,
    place,
    too_many_rows,
    with_merged_cells,
)
from .packed import Archive, attributes, elements, name_of
from .shown import NO_RESULT, error_cell, formatted_cell, formatted_text, rich_text

_MERGED = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})([0-9]+):([A-Z]{1,3})([0-9]+)""")
_END_OF_A_FILLED_ROW = re.compile(rb"c>\s*(?:<[\w:]*c [^<>]*/>\s*)*</[\w:]*row>")
_ESCAPED = re.compile(r"_x([0-9A-Ca-cEFef][0-9A-Fa-f]{3})_")
_ASIAN_DATES = (*range(27, 32), 36, *range(50, 59))


def related(archive: Archive, part: str) -> list[tuple[str, str, str]]:
    """The id, the type and the path of each part that `part` refers to."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    found = []
    for link in elements(archive.read(listing), "Relationship") if listing in archive else ():
        path = posixpath.normpath(posixpath.join(folder, link.get("Target").replace("\\", "/")))
        found.append((link.get("Id"), link.get("Type").rpartition("/")[2], path))
    return found


def main_part(archive: Archive) -> str:
    paths = (path for _, kind, path in related(archive, "") if kind == "officeDocument")
    return next(paths, "xl/workbook.xml")


class Workbook:
    def __init__(self, archive: Archive) -> None:
        self.archive, self.from_1904 = archive, False
        links = related(archive, main := main_part(archive))
        parts = {"sharedStrings": "xl/sharedStrings.xml", "styles": "xl/styles.xml"}
        parts |= {kind: path for _, kind, path in links if path in archive}
        strings, styles = parts["sharedStrings"], parts["styles"]
        self.strings = (
            [_text(s) for s in elements(archive.read(strings), "si")] if strings in archive else []
        )
        self.formats = _number_formats(archive.read(styles)) if styles in archive else {}
        paths = {link_id: path for link_id, kind, path in links if kind == "worksheet"}
        self.readings = []
        for element in elements(archive.read(main), "workbookPr", "sheet"):
            said = attributes(element)
            self.from_1904 |= said.get("date1904") in ("1", "true")
            if said.get("id") in paths and said.get("state", "visible") == "visible":
                name, lines = said["name"], partial(self._lines, paths[said["id"]])
                self.readings.append(Reading(f"the worksheet “{name}”", lines, name))

    def _lines(self, path: str) -> Iterator[Line]:
        xml = self.archive.read(path)
        most = MAX_IMPORT_ROWS + MAX_TITLE_ROWS
        if xml.count(b"row>") > most and len(_END_OF_A_FILLED_ROW.findall(xml)) > most:
            raise too_many_rows()
        merges: Merges = defaultdict(list)
        for left, top, right, bottom in _MERGED.findall(xml):
            merges[int(top)].append((_index(left.decode()), _index(right.decode()), int(bottom)))
        return with_merged_cells(self._rows(xml), merges)

    def _rows(self, xml: bytes) -> Iterator[Line]:
        number = 0
        for row in elements(xml, "row"):
            number, index = int(row.get("r") or number + 1), -1
            cells: list[str] = []
            for cell in row.iterchildren("{*}c"):
                index = _index(cell.get("r")) if cell.get("r") else index + 1
                if len(cell) and (value := self._cell(cell)):
                    place(cells, index, value)
            yield number, cells

    def _cell(self, cell: Any) -> str:
        parts = {name_of(part): part for part in cell}
        kind, number_format = cell.get("t", "n"), self.formats.get(cell.get("s", "0"), "")
        if "is" in parts:
            return formatted_text(_text(parts["is"]), number_format)
        value = (parts["v"].text or "").strip() if "v" in parts else ""
        if not value:
            return NO_RESULT if "f" in parts and (kind != "str" or "v" not in parts) else ""
        if kind == "n":
            return formatted_cell(float(value), number_format, from_1904=self.from_1904)
        if kind == "e":
            return error_cell(value)
        if kind == "b":
            return "yes" if value in ("1", "true") else "no"
        if kind == "d" and value[4:5] == "-":
            return DateCell(value[:10])
        text = self.strings[int(value)] if kind == "s" else _unescaped(value)
        return formatted_text(text, number_format)


def _index(reference: str) -> int:
    """Of the column of a cell such as AB12, from 0."""
    index = 0
    for letter in reference.rstrip("0123456789").upper():
        index = index * 26 + ord(letter) - ord("A") + 1
    return index - 1


def _number_formats(xml: bytes) -> dict[str, str]:
    """By the number of a cell's style."""
    from openpyxl.styles.numbers import BUILTIN_FORMATS

    codes, styles = BUILTIN_FORMATS | dict.fromkeys(_ASIAN_DATES, "yyyy-mm-dd"), []
    for group in elements(xml, "numFmts", "cellXfs"):
        for entry in group.iterchildren("{*}numFmt"):
            codes[int(entry.get("numFmtId"))] = entry.get("formatCode", "")
        styles += [int(entry.get("numFmtId") or 0) for entry in group.iterchildren("{*}xf")]
    return {str(number): codes.get(code, "") for number, code in enumerate(styles)}


def _text(string: Any) -> str:
    if len(string) == 1 and name_of(string[0]) == "t":
        return _unescaped(string[0].text or "").strip()
    runs = []
    for part in string.iterchildren("{*}t", "{*}r"):  # and not the guides to pronunciation
        is_raised = part.find("{*}rPr/{*}vertAlign[@val='superscript']") is not None
        runs.append((_unescaped("".join(t.text or "" for t in part.iter("{*}t"))), is_raised))
    return rich_text(runs)


def _unescaped(text: str) -> str:
    return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text
