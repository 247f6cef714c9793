"""What a file's rows are made of, and the limits on a file."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from apps.records.access import Refused

MAX_IMPORT_BYTES = 25_000_000
MAX_IMPORT_ROWS = 100_000
MAX_IMPORT_COLUMNS = 200
MAX_UNPACKED_BYTES = 200_000_000
MAX_TITLE_ROWS = 50

Line = tuple[int, list[str]]  # a row's number as a spreadsheet shows it, and its cells


class NumberCell(str):
    """A workbook's number, with a decimal point. `as_shown` keeps zeros that its format adds."""

    as_shown: str


class DateCell(str):
    """A workbook's date, as year-month-day."""


class FaultyCell(str):
    """A cell that has no value to trust. The text says why."""


@dataclass(frozen=True)
class Reading:
    """One way to see a table in a file: a worksheet, or a text with one separator."""

    description: str
    lines: Callable[[], Iterator[Line]]  # those that are not empty
    worksheet: str = ""
    separator: str = ""


def too_many_rows() -> Refused:
    return Refused(f"A file may have at most {MAX_IMPORT_ROWS:,} rows. Split it.")


def column_letter(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)
