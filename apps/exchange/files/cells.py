"""What a file's rows are made of, and the limits on a file."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from apps.records.access import Refused

MAX_IMPORT_BYTES = 25_000_000
MAX_IMPORT_ROWS = 100_000
MAX_IMPORT_COLUMNS = 200
MAX_UNPACKED_BYTES = 200_000_000
MAX_TITLE_ROWS = 50

Line = tuple[int, list[str]]  # a row's number as a spreadsheet shows it, and its cells


class NumberCell(str):
    """A workbook's number, with a decimal point. `as_shown` is what its format makes of it."""

    as_shown: str
    has_lost_digits = False


class DateCell(str):
    """A workbook's date, as year-month-day."""


class FaultyCell(str):
    """A cell that has no value to trust. The text says why."""


class FootnotedCell(str):
    """Text without the raised `mark` that referred to a footnote, or that began one."""

    mark: str
    is_footnote: bool


class CoveredCell(str):
    """A blank under a cell that is merged from the left."""


COVERED = CoveredCell()
Merges = dict[int, list[tuple[int, int, int]]]  # by top row: first and last column, and last row


@dataclass(frozen=True)
class Reading:
    """One way to see a table in a file: a worksheet, or a text with one separator."""

    description: str
    lines: Callable[[], Iterator[Line]]  # those that are not empty
    worksheet: str = ""
    separator: str = ""


def too_many_rows() -> Refused:
    return Refused(f"A file may have at most {MAX_IMPORT_ROWS:,} rows. Split it.")


def too_many_columns() -> Refused:
    return Refused(f"A file may have at most {MAX_IMPORT_COLUMNS} columns.")


def place(cells: list[str], index: int, cell: str) -> None:
    """All that lies beyond the last column shares one place, which is enough to refuse it."""
    index = min(index, MAX_IMPORT_COLUMNS)
    cells += [""] * (index + 1 - len(cells))
    cells[index] = cell


def with_merged_cells(lines: Iterable[Line], merges: Merges) -> Iterator[Line]:
    """The lines that are not empty. A cell merged downwards fills its rows."""
    downwards: dict[int, tuple[str, int]] = {}
    for number, cells in lines:
        if not any(cells):
            continue
        for first, last, bottom in merges.get(number, ()):
            if first < len(cells) and cells[first]:
                downwards[first] = (cells[first], bottom)
                for index in range(first + 1, min(last + 1, MAX_IMPORT_COLUMNS)):
                    downwards[index] = (COVERED, bottom)
        for index, (cell, bottom) in list(downwards.items()):
            if number <= bottom:
                place(cells, index, cell)
            else:
                del downwards[index]
        yield number, cells


def column_letter(index: int) -> str:
    before, last = divmod(index, 26)
    return (column_letter(before - 1) if before else "") + chr(ord("A") + last)
