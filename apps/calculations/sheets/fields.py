"""The types of a sheet's values. Each one reads its text, checks its range and gives SI units."""

import datetime
import math
import re
import statistics
from collections.abc import Callable
from contextlib import suppress
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BeforeValidator, Field, PlainValidator, ValidationInfo

from ..values.limits import exceeds
from ..values.numerals import MAX_POWER_OF_TEN
from ..values.quantities import MAX_VALUE_LENGTH, Quantity, parse_number, parse_quantity
from ..values.units import UNITS, Dimension, symbols_of
from .slips import heavier_unit_hint, other_unit_hint

MAX_ROWS = 500
MAX_TEXT_LENGTH = 2000

# Sheets and records take the same values.
REFERENCE_TEMPERATURE_RANGE = ("-20 °C", "40 °C")
EXPANSION_RANGE = ("0 /°C", "0.001 /°C")
WEIGHT_DENSITY_RANGE = ("2 g/cm³", "23 g/cm³")
WATER_TEMPERATURE_RANGE = ("0 °C", "40 °C")
ELEVATION_RANGE = ("-500 m", "6000 m")

_IN_DIVISIONS = re.compile(r"(.+?) *div(?:ision)?s?\.?", re.IGNORECASE)

_Row = TypeVar("_Row")
Rows = Annotated[list[_Row], Field(max_length=MAX_ROWS)]
SomeRows = Annotated[list[_Row], Field(min_length=1, max_length=MAX_ROWS)]


def quantity_reader(
    *dimensions: Dimension,
    within: tuple[str, str] | None = None,
    positive: bool = False,
    not_negative: bool = False,
    difference: bool = False,
) -> Callable[[object], Quantity]:
    """A function that reads and checks one quantity. `within` is a pair like ("0 °C", "40 °C")."""
    limits = [parse_quantity(text, difference=difference) for text in within or ()]

    def read(raw: object) -> Quantity:
        if not isinstance(raw, str):
            example = f"1.0 {symbols_of(dimensions[0])[0]}" if dimensions else "1.0 mL"
            raise ValueError(f"Write this as text with its unit, as in “{example}”.")
        value = parse_quantity(raw, *dimensions, difference=difference)
        if positive and value <= 0:
            raise ValueError(f"{value.text} must be greater than zero.")
        if not_negative and value < 0:
            raise ValueError(f"{value.text} cannot be negative.")
        if limits and limits[0] > 0 and UNITS[value.unit].datum == "gauge":
            raise ValueError(f"{value.text} is a gauge pressure. Give the absolute pressure.")
        if limits and (exceeds(limits[0], value) or exceeds(value, limits[1])):
            low, high = limits
            hint = other_unit_hint(value, low, high, difference=difference)
            raise ValueError(f"{value.text} is outside {low.number:f} to {high.text}.{hint}")
        return value

    return read


def quantity(*dimensions: Dimension, **checks: Any) -> PlainValidator:
    """For `Annotated[Quantity, quantity(...)]`. It takes the arguments of `quantity_reader`."""
    return PlainValidator(quantity_reader(*dimensions, **checks))


def optional_quantity(*dimensions: Dimension) -> PlainValidator:
    """For a key whose later validator puts a value in the place of a blank."""
    read = quantity_reader(*dimensions)
    return PlainValidator(lambda raw: None if raw is None else read(raw))


def mean_quantity(*dimensions: Dimension, **checks: Any) -> PlainValidator:
    """Like `quantity`, but a list stands for its mean. Each reading is checked."""
    read_one = quantity_reader(*dimensions, **checks)

    def read(raw: object) -> Quantity:
        if not isinstance(raw, list):
            return read_one(raw)
        if not 1 <= len(raw) <= MAX_ROWS:
            raise ValueError(f"Give between 1 and {MAX_ROWS} readings.")
        readings = [read_one(reading) for reading in raw]
        return Quantity.from_si(statistics.fmean(readings), readings[0].unit)

    return PlainValidator(read)


def _read_number(raw: object) -> float:
    if isinstance(raw, str):
        return float(parse_number(raw))
    if isinstance(raw, bool) or not isinstance(raw, int | float):
        raise ValueError("This should be a number.")
    if abs(raw) > 10**MAX_POWER_OF_TEN or not math.isfinite(raw):
        raise ValueError("This number is too large, or is not a number.")
    return float(raw)


class Divisions(float):
    """A neck reading that says that it counts divisions, however the plate is marked."""


def _read_neck(raw: object) -> float:
    if not isinstance(raw, str):
        return _read_number(raw)
    if len(raw) <= MAX_VALUE_LENGTH and (counted := _IN_DIVISIONS.fullmatch(raw.strip())):
        return Divisions(parse_number(counted[1]))
    value = parse_quantity(raw)
    if value.unit and value.dimension is not Dimension.VOLUME:
        raise ValueError(f"{value.text} is neither a number of divisions nor a volume.")
    return value if value.unit else _read_number(raw)


def _read_text(raw: object) -> object:
    if isinstance(raw, str) and ("\0" in raw or any("\ud800" <= c <= "\udfff" for c in raw)):
        raise ValueError("This text holds a character that cannot be stored.")
    return raw.strip() if isinstance(raw, str) else raw


def _read_time_of_day(raw: object) -> datetime.time:
    for layout in ("%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M%p", "%H.%M"):
        with suppress(ValueError):
            return datetime.datetime.strptime(str(raw).strip(), layout).time()
    raise ValueError("Write the time of day as in 09:30 or 14:05.")


def greater_than(other: str, cause: str) -> AfterValidator:
    """Refuse a value that is not above the part's earlier field `other`.

    `cause` may hold {value} and {other}. Checked here, the error comes with all the others.
    """

    def check(value: Quantity, info: ValidationInfo) -> Quantity:
        earlier = info.data.get(other)
        if earlier is not None and not exceeds(value, earlier):
            hint = heavier_unit_hint(value, earlier)
            raise ValueError(cause.format(value=value.text, other=earlier.text) + hint)
        return value

    return AfterValidator(check)


Number = Annotated[float, BeforeValidator(_read_number)]
PositiveNumber = Annotated[float, Field(gt=0), BeforeValidator(_read_number)]
Count = Annotated[int, Field(ge=1, le=1_000_000), BeforeValidator(_read_number)]
DegreesOfFreedom = Annotated[float, Field(ge=1), BeforeValidator(_read_number)]
CoverageFactor = Annotated[float, Field(ge=1, le=100), BeforeValidator(_read_number)]
Text = Annotated[str, Field(max_length=MAX_TEXT_LENGTH), BeforeValidator(_read_text)]
# A plain number, a volume (a `Quantity`) or `Divisions`. Only `physics.neck` can tell its size.
NeckReading = Annotated[float, PlainValidator(_read_neck)]
TimeOfDay = Annotated[datetime.time, PlainValidator(_read_time_of_day)]

Volume = Annotated[Quantity, quantity(Dimension.VOLUME)]
PositiveVolume = Annotated[Quantity, quantity(Dimension.VOLUME, positive=True)]
VolumeUncertainty = Annotated[Quantity, quantity(Dimension.VOLUME, not_negative=True)]
Mass = Annotated[Quantity, quantity(Dimension.MASS)]
PositiveMass = Annotated[Quantity, quantity(Dimension.MASS, positive=True)]
MassUncertainty = Annotated[Quantity, quantity(Dimension.MASS, not_negative=True)]
Length = Annotated[Quantity, quantity(Dimension.LENGTH, positive=True)]
LengthUncertainty = Annotated[Quantity, quantity(Dimension.LENGTH, not_negative=True)]
Elevation = Annotated[Quantity, quantity(Dimension.LENGTH, within=ELEVATION_RANGE)]
Duration = Annotated[Quantity, quantity(Dimension.TIME, not_negative=True)]
Ratio = Annotated[Quantity, quantity(Dimension.RATIO)]
Tolerance = Annotated[Quantity, quantity(Dimension.VOLUME, Dimension.RATIO, positive=True)]
VolumeOrShare = Annotated[Quantity, quantity(Dimension.VOLUME, Dimension.RATIO, not_negative=True)]
AnyQuantity = Annotated[Quantity, quantity()]
AnyUncertainty = Annotated[Quantity, quantity(not_negative=True, difference=True)]

WaterTemperature = Annotated[
    Quantity, mean_quantity(Dimension.TEMPERATURE, within=WATER_TEMPERATURE_RANGE)
]
AirTemperature = Annotated[Quantity, mean_quantity(Dimension.TEMPERATURE, within=("0 °C", "50 °C"))]
ReferenceTemperature = Annotated[
    Quantity, quantity(Dimension.TEMPERATURE, within=REFERENCE_TEMPERATURE_RANGE)
]
TemperatureCorrection = Annotated[
    Quantity, quantity(Dimension.TEMPERATURE, within=("-5 °C", "5 °C"), difference=True)
]
TemperatureUncertainty = Annotated[
    Quantity, quantity(Dimension.TEMPERATURE, not_negative=True, difference=True)
]
BarometricPressure = Annotated[Quantity, quantity(Dimension.PRESSURE, within=("50 kPa", "115 kPa"))]
Humidity = Annotated[Quantity, quantity(Dimension.RATIO, within=("0 %", "100 %"))]
Expansion = Annotated[Quantity, quantity(Dimension.EXPANSION, within=EXPANSION_RANGE)]
AirDensity = Annotated[Quantity, quantity(Dimension.DENSITY, within=("0.5 kg/m³", "1.5 kg/m³"))]
WaterDensity = Annotated[Quantity, quantity(Dimension.DENSITY, within=("990 kg/m³", "1005 kg/m³"))]
WeightDensity = Annotated[Quantity, quantity(Dimension.DENSITY, within=WEIGHT_DENSITY_RANGE)]
DensityUncertainty = Annotated[Quantity, quantity(Dimension.DENSITY, not_negative=True)]
