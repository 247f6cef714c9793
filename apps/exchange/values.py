"""From a cell to text with one meaning, which the pages' forms then check."""

import re
import unicodedata

from apps.calculations.values.numerals import AmbiguousError, DecimalMark
from apps.calculations.values.quantities import parse_number, parse_quantity
from apps.calculations.values.units import find_unit

from .columns import Column, plain
from .dates import ORDERS, depends_on_order, possible_orders, read_date, readings_of
from .files.cells import DateCell, FaultyCell, NumberCell
from .files.shown import error_cell
from .question import Question
from .table import Options, Table

_NO_VALUE = re.compile(r"[-–—]+|n ?[/\\.] ?a\.?|na|none|null|nil|not applicable", re.I)
_DITTO = {'"', "〃", "''", "″", '-"-', "ditto"}
_ERRORS = {"#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#N/A"}
_MANGLED = re.compile(r"[0-9](?:[.,][0-9]+)?E[-+][0-9]+")
_DECIMAL_COMMA = re.compile(r"[-+−]?(?:0,[0-9]+|[0-9.]*,(?:[0-9]{1,2}|[0-9]{4,}))(?![0-9.,])")
_DECIMAL_POINT = re.compile(r"[-+−]?(?:0\.[0-9]+|[0-9,]*\.(?:[0-9]{1,2}|[0-9]{4,}))(?![0-9.,])")
_POINT_COULD_GROUP = re.compile(r"[-+−]?[1-9][0-9]{0,2}\.[0-9]{3}(?![0-9.,eE])")
_UNPRINTABLE = re.compile("\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u200b\ufeff]")
_PLUS_OR_MINUS = re.compile(r"^(±|\+/?-) ?")
_BESIDE_THE_NUMBER = {
    "tolerance": _PLUS_OR_MINUS,
    "expanded_uncertainty": _PLUS_OR_MINUS,
    "k": re.compile(r"^k ?= ?"),
    "interval_months": re.compile(r" ?(months?|mos?\.?)$", re.I),
}


class UnknownChoiceError(ValueError):
    pass


class CellReader:
    """Reads one file's cells. Making it raises `Question` if the file's dates are in doubt."""

    def __init__(self, table: Table, options: Options) -> None:
        self.order = options.dates or _date_order(table)
        self.order_matters = any(map(depends_on_order, set(table.cells_of("date"))))
        self.decimal_mark = options.decimal_mark
        cells = table.cells_of("quantity", "number")
        typed = {cell.lstrip("± ") for cell in cells if not isinstance(cell, NumberCell)}
        self.has_decimal_commas = any(map(_DECIMAL_COMMA.match, typed))
        # Where the comma is the decimal mark, it does not separate the cells.
        self.points_may_group = self.has_decimal_commas or not (
            table.width_by_commas or any(map(_DECIMAL_POINT.match, typed))
        )
        self._known: dict[tuple[str, str, str], str] = {}

    def read(self, cell: str, column: Column, unit: str) -> str:
        if type(cell) is not str or column.type == "code":
            return self._read(cell, column, unit)
        if (key := (cell, column.key, unit)) not in self._known:
            self._known[key] = self._read(cell, column, unit)
        return self._known[key]

    def read_answer(self, text: str, column: Column) -> str:
        """What a person typed is not in the file's manner, and its form reads the numbers."""
        text = " ".join(text.replace("\0", "").split())
        return _choice(text, column) if text and column.type == "choice" else text

    def _read(self, cell: str, column: Column, unit: str) -> str:
        if isinstance(cell, FaultyCell):
            raise ValueError(cell)
        if isinstance(cell, DateCell) and column.type not in ("date", "long_text"):
            raise ValueError(f"The spreadsheet has turned this into a date, {cell}. Type it again.")
        is_number = isinstance(cell, NumberCell)
        if isinstance(cell, NumberCell) and column.type not in ("quantity", "number"):
            cell = _as_shown(cell)
        lines = unicodedata.normalize("NFC", _UNPRINTABLE.sub("", cell))
        text = " ".join(lines.split())
        if not text or (_NO_VALUE.fullmatch(text) and (text, column.key) != ("NA", "country")):
            return ""
        if text.lower() in _DITTO:
            raise ValueError("This is a ditto mark. Repeat the value, as rows may be sorted.")
        if text in _ERRORS:
            raise ValueError(error_cell(text))
        if column.type == "long_text":
            return "\n".join(line.strip() for line in lines.splitlines() if line.strip())
        if column.type == "code" and _MANGLED.fullmatch(text):
            raise ValueError(
                f"A spreadsheet seems to have turned this into the number {text}. "
                "Format the column as text, and type it again."
            )
        if column.type in ("text", "code"):
            return text
        if column.type == "date":
            return read_date(text, self.order).isoformat()
        if column.type == "choice":
            return _choice(text, column)
        return self._number(text, column, unit, is_number)

    def _number(self, text: str, column: Column, unit: str, is_stored_number: bool) -> str:
        if column.key in _BESIDE_THE_NUMBER:
            text = _BESIDE_THE_NUMBER[column.key].sub("", text)
        mark: DecimalMark | None = self.decimal_mark
        if not is_stored_number and (digits := _POINT_COULD_GROUP.match(text)):
            if mark == ",":
                text = text.replace(".", "", 1)
            elif mark is None and self.points_may_group:
                raise AmbiguousError(
                    f"“{digits[0]}” means {digits[0].replace('.', '')} "
                    "if the file's decimal mark is a comma."
                )
        if column.type == "number":
            return f"{parse_number(text, mark):f}"
        if unit and not find_unit(unit):
            raise ValueError(f"“{unit}” is not a unit that VolCal knows.")
        return parse_quantity(text, bare_unit=unit or None, decimal_mark=mark).text


def is_no_value(text: str) -> bool:
    return not text or bool(_NO_VALUE.fullmatch(text))


def _as_shown(cell: NumberCell) -> str:
    if cell.has_lost_digits:
        raise ValueError(
            f"A spreadsheet keeps 15 digits of a number, so the end of {cell.as_shown} may be "
            "lost. Format the column as text, and type it again."
        )
    return cell.as_shown


def _choice(text: str, column: Column) -> str:
    name = plain(text)
    if stored := column.choices.get(name) or column.choices.get(name.removesuffix("s")):
        return stored
    raise UnknownChoiceError(
        f"“{text}” is not one of: {', '.join(dict.fromkeys(column.choices.values()))}."
    )


def _date_order(table: Table) -> str:
    orders, example = possible_orders(table.cells_of("date"))
    if not example:
        return orders[0]
    dates = readings_of(example)
    answers = {o: f"{dates[o].day} {dates[o]:%B %Y} ({ORDERS[o]})" for o in orders}
    raise Question(f"The file does not settle which day “{example}” is.", "dates", answers)
