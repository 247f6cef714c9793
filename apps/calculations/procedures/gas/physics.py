"""The gas laws as ASTM D1071 uses them. Pressures are absolute, in Pa; temperatures are in °C."""

from typing import Literal, NamedTuple

from ...physics.air import vapour_pressure
from ...uncertainty.uncertain import Uncertain
from ...values.units import CUBIC_FOOT, INCH, UNITS, ZERO_CELSIUS

INCH_OF_WATER = UNITS["inH2O"].size
INCH_OF_MERCURY = UNITS["inHg"].size
POUND_PER_CUBIC_FOOT = UNITS["lb/ft³"].size
FAHRENHEIT_DEGREE = UNITS["°F"].size


class GasState(NamedTuple):
    temperature: Uncertain
    pressure: Uncertain
    vapour: Uncertain = 0.0  # the partial pressure of the water in it

    @property
    def kelvin(self) -> Uncertain:
        return self.temperature + ZERO_CELSIUS


def moist(t: Uncertain, pressure: Uncertain, humidity: Uncertain = 1.0) -> GasState:
    """Gas at a relative humidity. Over water it is saturated."""
    return GasState(t, pressure, humidity * vapour_pressure(t))


def temperature_ratio(start: GasState, end: GasState) -> Uncertain:
    return end.kelvin / start.kelvin


def pressure_ratio(start: GasState, end: GasState) -> Uncertain:
    return (start.pressure - start.vapour) / (end.pressure - end.vapour)


def volume_ratio(start: GasState, end: GasState) -> Uncertain:
    """V₂/V₁ = (T₂/T₁) (p₁ − e₁)/(p₂ − e₂), for one amount of dry gas      ASTM D1071, eq. 1

    >>> fahrenheit, p = UNITS["°F"].to_si, 29.70 * INCH_OF_MERCURY
    >>> round(0.0999 * volume_ratio(moist(fahrenheit(70.2), p), moist(fahrenheit(71.0), p)), 4)
    0.1001
    """
    return temperature_ratio(start, end) * pressure_ratio(start, end)


ConditionsName = Literal["inch-pound", "si"]
Moisture = Literal["dry", "saturated"]


class StandardConditions(NamedTuple):
    text: str
    temperature: float
    pressure: float

    def state(self, moisture: Moisture) -> GasState:
        return moist(self.temperature, self.pressure, 1.0 if moisture == "saturated" else 0.0)


# ASTM D1071, 2.2
STANDARD_CONDITIONS: dict[str, StandardConditions] = {
    "inch-pound": StandardConditions(
        "60 °F and 14.73 psia", UNITS["°F"].to_si(60), UNITS["psi"].to_si(14.73)
    ),
    "si": StandardConditions("15 °C and 101.325 kPa absolute", 15.0, 101325.0),
}


def air_density(air: GasState) -> Uncertain:
    """ρ₁ = 1.3273 (p₁ − 0.378 e) / (459.7 + t)        ASTM D1071, eq. 4

    The constants are for lb/ft³, inHg and °F. The result is in kg/m³.

    >>> round(air_density(GasState(15.0, 101325.0)), 3)
    1.226
    """
    inches = (air.pressure - 0.378 * air.vapour) / INCH_OF_MERCURY
    fahrenheit = air.temperature / FAHRENHEIT_DEGREE + 32
    return 1.3273 * inches / (459.7 + fahrenheit) * POUND_PER_CUBIC_FOOT


def orifice_coefficient(
    rate: Uncertain, diameter: Uncertain, drop: Uncertain, density: Uncertain
) -> Uncertain:
    """K = Q₁ / (0.0997 D₂² √(h/ρ₁))        ASTM D1071, 25.2

    The constant is for ft³/s, in, inH2O and lb/ft³. The arguments are in SI units.

    >>> rate = 0.6 * 0.0997 * CUBIC_FOOT
    >>> round(orifice_coefficient(rate, INCH, INCH_OF_WATER, POUND_PER_CUBIC_FOOT), 9)
    0.6
    """
    head = (drop / INCH_OF_WATER) / (density / POUND_PER_CUBIC_FOOT)
    return rate / CUBIC_FOOT / (0.0997 * (diameter / INCH) ** 2 * head**0.5)
