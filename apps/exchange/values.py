"""From a cell to text with one meaning, which the pages' forms then check."""

import re
import unicodedata

from apps.calculations.values.numerals import AmbiguousError, DecimalMark
from apps.calculations.values.quantities import parse_number, parse_quantity

from .columns import Column, plain
from .dates import ORDERS, depends_on_order, possible_orders, read_date, readings_of
from .files.cells import DateCell, FaultyCell, NumberCell
from .question import Question
from .table import Options, Table

_NO_VALUE = {"-", "–", "—", "--", "n/a", "n.a.", "na", "none", "null"}
_MANGLED = re.compile(r"[0-9](?:[.,][0-9]+)?E[-+][0-9]+")
_DECIMAL_COMMA = re.compile(r"[-+−]?(?:0,[0-9]+|[0-9.]*,(?:[0-9]{1,2}|[0-9]{4,}))(?![0-9.,])")
_POINT_COULD_GROUP = re.compile(r"[-+−]?[1-9][0-9]{0,2}\.[0-9]{3}(?![0-9.,eE])")
_UNPRINTABLE = re.compile("\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\ufeff]")
_PLUS_OR_MINUS = re.compile(r"^(±|\+/-)")
_HALF_WIDTHS = ("tolerance", "expanded_uncertainty")


class CellReader:
    """Reads one file's cells. Making it raises `Question` if the file's dates are in doubt."""

    def __init__(self, table: Table, options: Options) -> None:
        self.order = options.dates or _date_order(table)
        self.order_matters = any(map(depends_on_order, set(table.cells_of("date"))))
        self.decimal_mark = options.decimal_mark
        typed = [c for c in table.cells_of("quantity", "number") if not isinstance(c, NumberCell)]
        self.has_decimal_commas = any(map(_DECIMAL_COMMA.match, typed))

    def read(self, cell: str, column: Column, unit: str) -> str:
        if isinstance(cell, FaultyCell):
            raise ValueError(cell)
        if isinstance(cell, DateCell) and column.type not in ("date", "long_text"):
            raise ValueError(f"The spreadsheet has turned this into a date, {cell}. Type it again.")
        text = cell.as_shown if isinstance(cell, NumberCell) and column.type == "code" else cell
        text = unicodedata.normalize("NFC", _UNPRINTABLE.sub("", text))
        if column.type == "long_text":
            return "\n".join(line.strip() for line in text.strip().splitlines() if line.strip())
        text = " ".join(text.split())
        if column.type == "code" and _MANGLED.fullmatch(text):
            raise ValueError(
                f"A spreadsheet seems to have turned this into the number {text}. "
                "Format the column as text, and type it again."
            )
        if column.type in ("text", "code") or not text:
            return text
        if text.casefold() in _NO_VALUE:
            return ""
        if column.type == "date":
            return read_date(text, self.order).isoformat()
        if column.type == "choice":
            return _choice(text, column)
        return self._number(text, column, unit, isinstance(cell, NumberCell))

    def _number(self, text: str, column: Column, unit: str, is_stored_number: bool) -> str:
        if column.key in _HALF_WIDTHS:
            text = _PLUS_OR_MINUS.sub("", text)
        mark: DecimalMark | None = self.decimal_mark
        if not is_stored_number and (digits := _POINT_COULD_GROUP.match(text)):
            if mark == ",":
                text = text.replace(".", "", 1)
            elif mark is None and self.has_decimal_commas:
                raise AmbiguousError(
                    f"The file has decimal commas, so “{digits[0]}” could mean "
                    f"{digits[0].replace('.', '')}."
                )
        if column.type == "number":
            return f"{parse_number(text, mark):f}"
        return parse_quantity(text, bare_unit=unit or None, decimal_mark=mark).text


def _choice(text: str, column: Column) -> str:
    name = plain(text)
    if stored := column.choices.get(name) or column.choices.get(name.removesuffix("s")):
        return stored
    raise ValueError(
        f"“{text}” is not one of: {', '.join(dict.fromkeys(column.choices.values()))}."
    )


def _date_order(table: Table) -> str:
    orders, example = possible_orders(table.cells_of("date"))
    if not example:
        return orders[0]
    dates = readings_of(example)
    answers = {o: f"{dates[o].day} {dates[o]:%B %Y} ({ORDERS[o]})" for o in orders}
    raise Question(f"The file does not settle which day “{example}” is.", "dates", answers)
