"""A result keeps to the system of units, inch-pound or SI, in which its readings were taken."""

import math

from ...values.units import CUBIC_FOOT

_INCH_POUND = {"ft³", "in³", "gal", "imp gal", "bbl", "qt", "pt", "fl oz", "in", "ft"}


def is_inch_pound(unit: str) -> bool:
    """For a unit of volume or of length."""
    return unit in _INCH_POUND


def rate_unit(volume_unit: str) -> str:
    if is_inch_pound(volume_unit):
        return "ft³/h"
    return "m³/h" if volume_unit == "m³" else "L/min"


def nominal_of(volume: float) -> float:
    """The round number of cubic feet or litres that a standard's certified volume stands for.

    >>> nominal_of(1.0003 * CUBIC_FOOT) / CUBIC_FOOT, nominal_of(0.02501), nominal_of(0.1234)
    (1.0, 0.025, 0.1234)
    """
    for digits, nearness in ((1, 0.005), (2, 0.002)):
        sizes = [float(f"{volume / size:.{digits}g}") * size for size in (CUBIC_FOOT, 1.0)]
        nearest = min(sizes, key=lambda size: abs(size - volume))
        if math.isclose(nearest, volume, rel_tol=nearness):
            return nearest
    return volume
