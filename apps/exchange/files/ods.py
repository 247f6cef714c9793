"""OpenDocument workbooks. A cell holds both its value and the text that it shows."""

import re
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from typing import Any

from .cells import (
    MAX_IMPORT_COLUMNS,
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
from .shown import NO_RESULT, error_cell, number_cell, rich_text

_ERROR = re.compile(r"#[A-Z/0]+[!?]?|Err:[0-9]+")
_ROW_WITH_TEXT = re.compile(
    rb"</text:p>\s*</table:table-cell>\s*(?:<[^<>]*/>\s*)*</table:table-row>"
)
_SPACES = {"s": " ", "tab": " ", "line-break": "\n"}


class Workbook:
    """All worksheets are in one part, so they are read at once."""

    def __init__(self, archive: Archive) -> None:
        self.raised: set[str] = set()
        self.readings = []
        xml, hidden = archive.read("content.xml"), set()
        if xml.count(b"</table:table>") == 1 and xml.count(b"table-row>") > MAX_IMPORT_ROWS:
            _refuse_beyond_the_limit(len(_ROW_WITH_TEXT.findall(xml)))
        lines: list[Line] = []
        merges: Merges = defaultdict(list)
        number = 1
        for element in elements(xml, "style", "table-row", "table"):
            said = attributes(element)
            if name_of(element) == "style":
                properties = {k: v for part in element for k, v in attributes(part).items()}
                if re.match("super|[1-9]", properties.get("text-position", "")):
                    self.raised.add(said["name"])
                if properties.get("display") == "false":
                    hidden.add(said["name"])
            elif name_of(element) == "table-row":
                times = int(said.get("number-rows-repeated", 1))
                if cells := self._cells(element, number, merges):
                    _refuse_beyond_the_limit(len(lines) + times)
                    lines += [(number + n, cells) for n in range(times)]
                number += times
            else:
                if said.get("style-name") not in hidden:
                    name, read = said.get("name", "Sheet"), partial(_lines, lines, merges)
                    self.readings.append(Reading(f"the worksheet “{name}”", read, name))
                lines, merges, number = [], defaultdict(list), 1

    def _cells(self, row: Any, number: int, merges: Merges) -> list[str]:
        cells: list[str] = []
        index = 0
        for cell in row.iterchildren("{*}table-cell", "{*}covered-table-cell"):
            said = attributes(cell)
            times = int(said.get("number-columns-repeated", 1))
            if name_of(cell) == "table-cell" and (value := self._cell(cell, said)):
                for offset in range(min(times, MAX_IMPORT_COLUMNS + 1)):
                    place(cells, index + offset, value)
                across, down = (
                    int(said.get(f"number-{n}-spanned", 1)) for n in ("columns", "rows")
                )
                if across * down > 1:
                    merges[number].append((index, index + across - 1, number + down - 1))
            index += times
        return cells

    def _cell(self, cell: Any, said: dict[str, str]) -> str:
        runs = []
        for paragraph in cell.iterchildren("{*}p"):  # and not those of a comment
            runs += [*self._runs(paragraph, False), ("\n", False)]
        shown, kind = rich_text(runs), said.get("value-type", "")
        if "formula" in said and _ERROR.fullmatch(shown):
            return error_cell(shown)
        if "formula" in said and not (runs or kind):
            return NO_RESULT
        if kind in ("float", "percentage", "currency") and "value" in said:
            value = float(said["value"])
            return number_cell(value, shown, is_percentage=kind == "percentage", marks=".,")
        if kind == "date" and "date-value" in said:
            return DateCell(said["date-value"][:10])
        if kind == "boolean":
            return "yes" if said.get("boolean-value") == "true" else "no"
        return shown or said.get("string-value", "").strip()

    def _runs(self, element: Any, is_raised: bool) -> Iterator[tuple[str, bool]]:
        if text := _SPACES.get(name_of(element), element.text):
            yield text, is_raised
        for part in element.iterchildren("{*}*"):
            yield from self._runs(part, attributes(part).get("style-name") in self.raised)
            if part.tail:
                yield part.tail, is_raised


def _lines(lines: list[Line], merges: Merges) -> Iterator[Line]:
    return with_merged_cells(((number, list(cells)) for number, cells in lines), merges)


def _refuse_beyond_the_limit(rows: int) -> None:
    if rows > MAX_IMPORT_ROWS + MAX_TITLE_ROWS:
        raise too_many_rows()
