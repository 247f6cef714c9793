"""The workbooks of Excel 2003 and before."""

import io
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import xlrd

from .cells import Line, Merges, Reading, place, with_merged_cells
from .shown import error_cell, formatted_cell, formatted_text, rich_text

_SUPERSCRIPT = 1


class Workbook:
    def __init__(self, content: bytes) -> None:
        self.book = xlrd.open_workbook(
            file_contents=content,
            logfile=io.StringIO(),
            formatting_info=True,
            ragged_rows=True,
            ignore_workbook_corruption=True,  # of a table of sectors that Excel does not mind
        )
        self.readings = [
            Reading(f"the worksheet “{sheet.name}”", partial(self._lines, sheet), sheet.name)
            for sheet in self.book.sheets()
            if not sheet.visibility
        ]

    def _lines(self, sheet: Any) -> Iterator[Line]:
        merges: Merges = defaultdict(list)
        for top, below, left, beyond in sheet.merged_cells:
            merges[top + 1].append((left, beyond - 1, below))
        return with_merged_cells((self._line(sheet, row) for row in range(sheet.nrows)), merges)

    def _line(self, sheet: Any, row: int) -> Line:
        cells: list[str] = []
        for index, cell in enumerate(sheet.row(row)):
            if value := self._cell(cell, sheet.rich_text_runlist_map.get((row, index))):
                place(cells, index, value)
        return row + 1, cells

    def _cell(self, cell: Any, fonts: list[tuple[int, int]] | None) -> str:
        if cell.ctype in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
            return ""
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return error_cell(xlrd.error_text_from_code.get(cell.value, ""))
        if cell.ctype == xlrd.XL_CELL_BOOLEAN:
            return "yes" if cell.value else "no"
        style = self.book.xf_list[cell.xf_index]
        number_format = getattr(self.book.format_map.get(style.format_key), "format_str", "") or ""
        if cell.ctype != xlrd.XL_CELL_TEXT:
            if cell.ctype == xlrd.XL_CELL_DATE and not number_format:
                number_format = "yyyy-mm-dd"
            return formatted_cell(cell.value, number_format, from_1904=bool(self.book.datemode))
        changes = [(0, style.font_index), *(fonts or ()), (len(cell.value), 0)]
        runs = [
            (cell.value[start:end], self.book.font_list[font].escapement == _SUPERSCRIPT)
            for (start, font), (end, _) in pairwise(changes)
        ]
        return formatted_text(rich_text(runs), number_format)
