"""Rows as a CSV or XLSX file. Numbers and dates keep their type, and text is never a formula."""

import csv
import datetime
import io
import math
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain
from typing import Any

from django.http import Http404, HttpResponse
from django.utils import timezone

from .files import file_response

Rows = Iterable[Sequence[Any]]

CONTENT_TYPES = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}

_FORMULA_START = re.compile(r"'*\s*[-=+@＝＋－＠]")
_PLAIN_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def spreadsheet_response(
    name: str, file_format: str, header: Sequence[str], rows: Rows
) -> HttpResponse:
    """A download called `name`, in the `file_format` "csv" or "xlsx". Any other is not found."""
    if file_format not in CONTENT_TYPES:
        raise Http404
    content = csv_bytes(header, rows) if file_format == "csv" else xlsx_bytes(header, rows, name)
    return file_response(f"{name}.{file_format}", CONTENT_TYPES[file_format], content)


def csv_bytes(header: Sequence[str], rows: Rows) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles ° and ³."""
    text = io.StringIO()
    writer = csv.writer(text)
    for row in chain([header], rows):
        writer.writerow(_guarded(v) if isinstance(v, str) else v for v in map(_plain, row))
    return text.getvalue().encode("utf-8-sig")


def xlsx_bytes(
    header: Sequence[str], rows: Rows, title: str = "", *, text_columns: Sequence[int] = ()
) -> bytes:
    """One worksheet. What people type later into `text_columns` (from 0) keeps its zeros."""
    # Importing openpyxl takes a fifth of a second, which most processes never need to spend.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet(" ".join(re.findall(r"[^\W_]+", title))[:31] or None)
    sheet.freeze_panes = "A2"
    for index, heading in enumerate(header):
        column = sheet.column_dimensions[get_column_letter(index + 1)]
        column.width = max(20, len(str(heading)) + 4)
        if index in text_columns:
            column.number_format = "@"

    def text_cell(text: str) -> Any:
        cell = WriteOnlyCell(sheet, text)
        cell.data_type = "s"
        return cell

    headings = [text_cell(_plain(heading)) for heading in header]
    for cell in headings:
        cell.font = Font(bold=True)
    sheet.append(headings)
    for row in rows:
        sheet.append(
            [text_cell(v) if isinstance(v, str) and v[0] in "=#" else v for v in map(_plain, row)]
        )
    content = io.BytesIO()
    workbook.save(content)
    return content.getvalue()


def unguarded(text: str) -> str:
    """A cell of one of our CSV files, without the apostrophe that kept it from being a formula."""
    return text[1:] if text.startswith("'") and _FORMULA_START.match(text) else text


def _guarded(text: str) -> str:
    is_formula = _FORMULA_START.match(text) and not _PLAIN_NUMBER.fullmatch(text)
    return f"'{text}" if is_formula else text


def _plain(value: Any) -> Any:
    """None, a finite number, a date, a local time, or text that is not empty."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, datetime.datetime):
        local = timezone.make_naive(value) if timezone.is_aware(value) else value
        return local.replace(microsecond=0)
    if value is None or isinstance(value, int | datetime.date):
        return value
    if isinstance(value, float | Decimal) and math.isfinite(value):
        return float(value) if isinstance(value, float) else value
    return _NOT_IN_XML.sub("", str(value)) or None
