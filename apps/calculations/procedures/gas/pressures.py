"""Absolute and gauge pressures. Neither is accepted where the other belongs.

A unit such as psia or psig says which one a value is. Without such a mark the size has to say
it, so the two unmarked ranges do not overlap.
"""

from typing import Annotated

from pydantic import AfterValidator

from ...sheets import fields as f
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.units import UNITS, Dimension

LOWEST_BAROMETER = 50e3
HIGHEST_BAROMETER = 115e3
# ASTM D1071, 6.1: the highest pressure of any apparatus that it names is 10 000 psi.
HIGHEST_PRESSURE = 70e6


def _absolute(pressure: Quantity) -> Quantity:
    datum = UNITS[pressure.unit].datum
    advice = "This one is absolute: add the barometer's reading to a gauge's."
    if datum == "gauge":
        raise ValueError(f"{pressure.text} is a gauge pressure. {advice}")
    if pressure <= 0:
        raise ValueError(f"{pressure.text} is not above zero. {advice}")
    if not datum and exceeds(LOWEST_BAROMETER, pressure):
        raise ValueError(
            f"{pressure.text} is so low that it looks like a gauge pressure. {advice} "
            "For a true vacuum, write psia or kPa(a)."
        )
    return _not_too_high(pressure)


def _gauge(pressure: Quantity) -> Quantity:
    datum = UNITS[pressure.unit].datum
    advice = "This one is a gauge pressure: give only the difference from the atmosphere."
    if datum == "absolute":
        raise ValueError(f"{pressure.text} is an absolute pressure. {advice}")
    if not datum and not exceeds(LOWEST_BAROMETER, abs(pressure)):
        raise ValueError(
            f"{pressure.text} is so large that it looks like an absolute pressure. {advice} "
            "If it is that already, write psig or kPa(g)."
        )
    if exceeds(-pressure, HIGHEST_BAROMETER):
        raise ValueError(f"{pressure.text} is below a perfect vacuum.")
    return _not_too_high(pressure)


def _not_too_high(pressure: Quantity) -> Quantity:
    if exceeds(pressure, HIGHEST_PRESSURE):
        raise ValueError(f"{pressure.text} is above 70 MPa. Check its unit.")
    return pressure


def _difference(pressure: Quantity) -> Quantity:
    if UNITS[pressure.unit].datum == "absolute" or not exceeds(LOWEST_BAROMETER, abs(pressure)):
        raise ValueError(
            f"{pressure.text} looks like an absolute pressure. Give the small difference that "
            "the manometer shows."
        )
    return pressure


_PRESSURE = f.quantity(Dimension.PRESSURE)

AbsolutePressure = Annotated[Quantity, _PRESSURE, AfterValidator(_absolute)]
GaugePressure = Annotated[Quantity, _PRESSURE, AfterValidator(_gauge)]
PressureChange = Annotated[Quantity, _PRESSURE, AfterValidator(_difference)]
PressureDrop = Annotated[
    Quantity, f.quantity(Dimension.PRESSURE, positive=True), AfterValidator(_difference)
]
PressureUncertainty = Annotated[Quantity, f.quantity(Dimension.PRESSURE, not_negative=True)]
