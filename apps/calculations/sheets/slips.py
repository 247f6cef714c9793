"""Suggestions for likely slips of the hand. VolCal offers them and never applies one."""

from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from itertools import pairwise

from ..values.limits import outside
from ..values.quantities import Quantity
from ..values.units import UNITS

_CONFUSED_UNITS = [
    ("°C", "°F", "K"),
    ("g", "kg", "lb", "mg"),
    ("mmHg", "hPa", "kPa", "inHg", "Pa"),
    ("g/cm³", "kg/m³"),
    ("mg/cm³", "g/cm³"),
    ("/°C", "ppm/°C"),
    ("/°F", "ppm/°F"),
    ("mL", "L", "µL"),
    ("gal", "L", "in³"),
    ("mm", "cm", "in"),
]

# Linear coefficients in 10⁻⁶/°C. No usual material has its cubical coefficient in these ranges.
_LINEAR_COEFFICIENTS = [
    ("borosilicate glass", 3.2, 3.35),
    ("soda-lime glass", 8.2, 9.3),
    ("carbon steel", 11.0, 12.3),
    ("stainless steel", 15.5, 17.6),
]


def in_other_units(value: Quantity, *, difference: bool = False) -> Iterator[Quantity]:
    """The same digits in the units with which this one is confused."""
    for unit in next((units for units in _CONFUSED_UNITS if value.unit in units), ()):
        if unit != value.unit:
            yield Quantity.of(value.number, UNITS[unit], difference=difference)


def with_digits_swapped(value: Quantity, *, difference: bool = False) -> Iterator[Quantity]:
    """
    >>> from ..values.quantities import parse_quantity
    >>> [swapped.text for swapped in with_digits_swapped(parse_quantity("-12.23 g"))]
    ['-21.23 g', '-12.32 g']
    """
    written = f"{value.number:f}"
    places = [index for index, character in enumerate(written) if character.isdigit()]
    for left, right in pairwise(places):
        digits = list(written)
        digits[left], digits[right] = digits[right], digits[left]
        if digits[left] != digits[right]:
            yield Quantity.of(Decimal("".join(digits)), UNITS[value.unit], difference=difference)


def with_point_moved(value: Quantity, *, difference: bool = False) -> Iterator[Quantity]:
    for places in (-1, 1, -2, 2, -3, 3):
        yield Quantity.of(value.number.scaleb(places), UNITS[value.unit], difference=difference)


def slip_hint(value: Quantity, fits: Callable[[float], bool], *, difference: bool = False) -> str:
    """A question naming what may have been meant, where one slip explains why `value` is off."""
    if units := list(filter(fits, in_other_units(value, difference=difference))):
        return question(units)
    moved = list(filter(fits, with_point_moved(value, difference=difference)))
    swapped = list(filter(fits, with_digits_swapped(value, difference=difference)))
    return question([*swapped[:2], *moved[:1]])


def other_unit_hint(value: Quantity, low: float, high: float, *, difference: bool = False) -> str:
    """`slip_hint` for a value that should lie between `low` and `high`."""
    return slip_hint(value, lambda meant: not outside(meant, low, high), difference=difference)


def heavier_unit_hint(value: Quantity, other: Quantity) -> str:
    """For a load that should be above `other`, and is far below: kilograms taken for grams."""
    if not 0 < value < other / 20:
        return ""
    return question([meant for meant in in_other_units(value) if other < meant < other * 100][:1])


def linear_coefficient_hint(expansion: Quantity) -> str:
    """A sentence if a cubical coefficient has the size of a usual material's linear one."""
    for material, low, high in _LINEAR_COEFFICIENTS:
        if not outside(expansion * 1e6, low, high):
            cubical = Quantity.of(expansion.number * 3, UNITS[expansion.unit])
            return (
                f"{expansion.text} is the size of the linear coefficient of {material}, and the "
                f"cubical one is three times that.{question([cubical])}"
            )
    return ""


def question(meant: Iterable[Quantity]) -> str:
    texts = " or ".join(dict.fromkeys(reading.text for reading in meant))
    return f" Did you mean {texts}?" if texts else ""
