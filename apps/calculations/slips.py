"""Suggestions for likely slips of the hand. VolCal offers them and never applies one."""

from .limits import outside
from .quantities import Quantity
from .units import UNITS

_CONFUSED_UNITS = [
    ("°C", "°F", "K"),
    ("g", "kg", "lb", "mg"),
    ("mmHg", "hPa", "kPa", "inHg", "Pa"),
    ("g/cm³", "kg/m³"),
    ("/°C", "ppm/°C"),
    ("/°F", "ppm/°F"),
]


def other_unit_hint(value: Quantity, low: float, high: float, *, difference: bool = False) -> str:
    """A question naming the units in which the same digits would lie between `low` and `high`."""
    family = next((units for units in _CONFUSED_UNITS if value.unit in units), ())
    readings = [Quantity.of(value.number, UNITS[unit], difference=difference) for unit in family]
    fitting = [reading.text for reading in readings if not outside(reading, low, high)]
    return f" Did you mean {' or '.join(fitting)}?" if fitting else ""
