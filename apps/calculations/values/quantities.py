"""The one parser for typed values, used by forms, files and the API."""

import re
from decimal import Decimal
from functools import lru_cache
from typing import Self

from .balance_lines import strip_balance_line
from .numerals import DecimalMark, UnreadableError, split_number
from .units import UNITS, Dimension, Unit, find_unit, symbols_of

MAX_VALUE_LENGTH = 80

_MINUTES_AND_SECONDS = re.compile(
    r"([0-9]{1,4}) *min(?:ute)?s? *([0-5]?[0-9](?:[.,][0-9]{1,3})?) *s(?:ec(?:ond)?s?)?", re.I
)
# Nearly every value is written so, and needs none of the slower reading.
_PLAIN = re.compile(r"(-?[0-9]{1,7}(?:\.[0-9]{1,15})?)(?: (\S+))?")
_CLOCK = re.compile(r"([0-9]{1,2}):([0-5][0-9])(?![0-9:]).*")


class Quantity(float):
    """A value in SI units (temperatures in °C) that remembers how it was written."""

    __slots__ = ("number", "unit")
    number: Decimal
    unit: str

    @classmethod
    def of(cls, number: Decimal, unit: Unit, *, difference: bool = False) -> Self:
        quantity = cls(unit.to_si(float(number), difference=difference))
        quantity.number, quantity.unit = number, unit.symbol
        return quantity

    @classmethod
    def from_si(cls, value: float, symbol: str) -> Self:
        """A calculated value, to be written in the unit `symbol`."""
        quantity = cls(value)
        quantity.number, quantity.unit = Decimal(f"{UNITS[symbol].from_si(value):.12g}"), symbol
        return quantity

    @property
    def dimension(self) -> Dimension:
        return UNITS[self.unit].dimension

    @property
    def text(self) -> str:
        """The value with its digits as typed, written so that it has one meaning anywhere."""
        return f"{self.number:f} {self.unit}".rstrip()


@lru_cache(maxsize=4096)
def parse_quantity(
    text: str,
    *dimensions: Dimension,
    bare_unit: str | None = None,
    decimal_mark: DecimalMark | None = None,
    difference: bool = False,
) -> Quantity:
    """Read a number with its unit, or raise `UnreadableError`.

    With no `dimensions` any unit will do. A number without a unit takes `bare_unit`.
    A `difference` of temperature has no offset: 0.09 °F is 0.05 °C.

    >>> parse_quantity("73,04 deg F", Dimension.TEMPERATURE).text
    '73.04 °F'
    """
    _refuse_long(text)
    if (plain := _PLAIN.fullmatch(text)) and (plain[2] or "") in UNITS:
        number, spelling = Decimal(plain[1]), plain[2] or ""
    else:
        number, spelling = split_number(_in_seconds(strip_balance_line(text)), decimal_mark)
    if not spelling and bare_unit is None and dimensions:
        example = f"{number:f} {symbols_of(dimensions[0])[0]}"
        raise UnreadableError(f"{number:f} has no unit. Write it as in “{example}”.")
    unit = find_unit(spelling or bare_unit or "")
    if unit is None:
        raise UnreadableError(f"“{spelling}” is not a unit that VolCal knows.{_advice(dimensions)}")
    if dimensions and unit.dimension not in dimensions:
        raise UnreadableError(
            f"{unit.symbol} is a unit of {unit.dimension}, not of {' or '.join(dimensions)}."
            f"{_advice(dimensions)}"
        )
    return Quantity.of(number, unit, difference=difference)


def parse_number(text: str, decimal_mark: DecimalMark | None = None) -> Decimal:
    """Read a number that has no unit: a scale reading, a factor or a count.

    >>> parse_number("−0,8")
    Decimal('-0.8')
    """
    _refuse_long(text)
    number, rest = split_number(text, decimal_mark)
    if rest:
        raise UnreadableError(f"“{text.strip()}” should be a number alone, without “{rest}”.")
    return number


def _in_seconds(text: str) -> str:
    if clock := _CLOCK.fullmatch(text):
        raise UnreadableError(
            f"“{text}” could be hours and minutes, or minutes and seconds. "
            f"Write a duration as in “{int(clock[1])} min {int(clock[2])} s”."
        )
    both = _MINUTES_AND_SECONDS.fullmatch(text)
    return f"{int(both[1]) * 60 + Decimal(both[2].replace(',', '.'))} s" if both else text


def _refuse_long(text: str) -> None:
    if len(text) > MAX_VALUE_LENGTH:
        raise UnreadableError(f"A value may have at most {MAX_VALUE_LENGTH} characters.")


def _advice(dimensions: tuple[Dimension, ...]) -> str:
    usual = [symbol for dimension in dimensions for symbol in symbols_of(dimension)[:5]]
    return f" Use one of: {', '.join(usual)}." if usual else ""
