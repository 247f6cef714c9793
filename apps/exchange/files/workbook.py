"""XLSX workbooks. A cell keeps what its format says about it: zeros, a percentage, a unit."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import lru_cache, partial
from typing import Any

from apps.calculations.values.units import find_unit
from apps.records.access import Refused

from .cells import (
    MAX_IMPORT_COLUMNS,
    MAX_IMPORT_ROWS,
    MAX_TITLE_ROWS,
    MAX_UNPACKED_BYTES,
    DateCell,
    FaultyCell,
    Line,
    NumberCell,
    Reading,
    column_letter,
    too_many_rows,
)

_UNCALCULATED = re.compile(
    rb'<c r="([A-Z]+[0-9]+)"(?![^>]*t="str")[^>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'
)
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]+)([0-9]+):[A-Z]+([0-9]+)"')
_ESCAPED = re.compile(r"_x00([01][0-9A-F])_")


@contextmanager
def _reading_a_workbook() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that we ignore
            yield
    except Refused:
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part provokes
        raise Refused("This workbook is damaged, or is not XLSX. Save it again as XLSX.") from error


def workbook_readings(content: bytes) -> list[Reading]:
    from openpyxl import load_workbook

    with _reading_a_workbook():
        archive = zipfile.ZipFile(io.BytesIO(content))
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise Refused(f"A workbook may unpack to at most {MAX_UNPACKED_BYTES // 10**6} MB.")
        workbook = load_workbook(
            io.BytesIO(content), read_only=True, data_only=True, keep_links=False
        )
        return [
            Reading(f"the worksheet “{sheet.title}”", partial(_lines, archive, sheet), sheet.title)
            for sheet in workbook.worksheets
            if sheet.sheet_state == "visible"
        ]


def _lines(archive: zipfile.ZipFile, sheet: Any) -> Iterator[Line]:
    with _reading_a_workbook():
        # openpyxl's quick mode shows a merged cell, and a formula with no result, as a blank.
        xml = archive.read(sheet._worksheet_path)
        if xml.count(b"</c></row>") > MAX_IMPORT_ROWS + MAX_TITLE_ROWS:
            raise too_many_rows()
        uncalculated = {place.decode() for place in _UNCALCULATED.findall(xml)}
        merged = {(c.decode(), int(top)): int(end) for c, top, end in _MERGED.findall(xml)}
        sheet.reset_dimensions()  # some programs state them wrongly
        rows = enumerate(sheet.iter_rows(), 1)
    spans: dict[int, tuple[str, int]] = {}
    while True:
        with _reading_a_workbook():
            number, row = next(rows, (0, ()))
            cells = [_cell(cell) for cell in row[: MAX_IMPORT_COLUMNS + 1]]
        if not number:
            return
        for index in range(len(cells)) if uncalculated or merged else ():
            if f"{column_letter(index)}{number}" in uncalculated:
                cells[index] = FaultyCell("This formula has no result. Open the file and save it.")
            if end := merged.get((column_letter(index), number)):
                spans[index] = (cells[index], end)
        if any(cells):
            for index, (value, end) in spans.items():
                if number <= end:
                    cells += [""] * (index + 1 - len(cells))
                    cells[index] = value
            yield number, cells


def _cell(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "e":
        return FaultyCell(f"This cell holds the spreadsheet's error {value}.")
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime.date):
        return DateCell(value.isoformat()[:10])
    if isinstance(value, int | float):
        return _number(value, cell.number_format or "")
    return _ESCAPED.sub(lambda code: chr(int(code[1], 16)), str(value)).strip()


def _number(value: float, number_format: str) -> NumberCell:
    digits, places, unit, is_scientific = _format_parts(number_format)
    number = Decimal(value if isinstance(value, int) else f"{value:.15g}")
    if unit == "%" and '"%' not in number_format:
        number = number.scaleb(2)
    # A format may add zeros. One that hides digits does not round the value.
    text = f"{number:.{max(places, -int(number.as_tuple().exponent), 0)}f}"
    cell = NumberCell(f"{text} {unit}".strip())
    is_mangled = is_scientific or (isinstance(value, float) and abs(value) >= 1e15)
    cell.as_shown = f"{number:.2E}" if is_mangled else text.zfill(digits)
    return cell


@lru_cache(maxsize=256)
def _format_parts(number_format: str) -> tuple[int, int, str, bool]:
    """The least number of digits, the decimal places, the unit, and whether it has an exponent."""
    positive = number_format.partition(";")[0]
    words = "".join(quoted or one for quoted, one in re.findall(r'"([^"]*)"|\\(.)', positive))
    pattern = re.sub(r'"[^"]*"|\\.|\[[^]]*\]|[_*].', "", positive).strip()
    is_scientific = "E+" in pattern.upper() or "E-" in pattern.upper()
    places = re.search(r"\.(0+)", pattern)
    return (
        len(pattern) if set(pattern) == {"0"} else 0,
        len(places[1]) if places and not is_scientific else 0,
        "%" if "%" in pattern else words.strip() if find_unit(words.strip()) else "",
        is_scientific,
    )
