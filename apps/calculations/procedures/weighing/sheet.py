"""The keys that the gravimetric sheets share."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, Field, PlainValidator, ValidationInfo
from pydantic_core import PydanticKnownError

from ...sheets import fields as f
from ...sheets.sheet import (
    Emptying,
    MassBasis,
    Part,
    Room,
    Run,
    Vessel,
    WaterSheet,
    WaterUncertainty,
)
from ...values.quantities import Quantity
from ...values.units import Dimension

# The default of a key with `required_unless`: its check has to run when the key is absent, too.
ABSENT: Any = Field(default=None, validate_default=True)


def required_unless(*others: str, alone: str = "") -> AfterValidator:
    """A key may be left out only for one of the part's earlier `others`.

    With `alone` it may not stand beside them, and that is the cause to give.
    """

    def check(value: Any, info: ValidationInfo) -> Any:
        if any(other not in info.data for other in others):
            return value  # that key has an error of its own
        replaced = any(info.data[other] for other in others)
        if value is None and not replaced:
            raise PydanticKnownError("missing")
        if value is not None and replaced and alone:
            raise ValueError(alone)
        return value

    return AfterValidator(check)


def heavier_than(other: str) -> AfterValidator:
    cause = f"Full, {{value}}, is not heavier than {other}, {{other}}. Are the two swapped?"
    return f.greater_than(other, cause)


_read_water_temperature = f.quantity_reader(Dimension.TEMPERATURE, within=("0 °C", "40 °C"))


def _read_water_temperatures(raw: object) -> list[Quantity]:
    readings = raw if isinstance(raw, list) else [raw]
    if not readings or any(reading in ("", None) for reading in readings):
        raise PydanticKnownError("missing")
    if len(readings) > f.MAX_ROWS:
        raise ValueError(f"Give between 1 and {f.MAX_ROWS} readings.")
    return [_read_water_temperature(reading) for reading in readings]


# The readings stay apart, because each thermometer has a correction of its own.
WaterTemperatures = Annotated[list[Quantity], PlainValidator(_read_water_temperatures)]


class Thermometer(Part):
    correction: f.TemperatureCorrection
    u: f.TemperatureUncertainty | None = None


class ScaleFit(Part):
    """Indicated mass = a + b × reading + c × reading², unless the fit gives conventional mass."""

    mass_basis: MassBasis | None = None
    a: f.Mass
    b: Annotated[f.Number, Field(ge=0.9, le=1.1)]
    c: Annotated[Quantity, f.quantity(Dimension.PER_MASS)]
    largest_reading: f.PositiveMass | None = None


class WeighedVessel(Vessel):
    basis: Literal["contain", "deliver"] = "deliver"


class Filling(Run, Room):
    """One filling of the vessel."""

    water_temperature: WaterTemperatures
    water_density: f.WaterDensity | None = None
    scale_reading: f.NeckReading | None = None


class VesselSheet(WaterSheet):
    instrument: WeighedVessel
    thermometers: f.Rows[Thermometer] = []
    emptied_by: Emptying | None = None
    emptying_time: f.Duration | None = None
    drain_time: f.Duration | None = None


class ScaleUncertainty(WaterUncertainty):
    balance_dof: f.DegreesOfFreedom | None = None


class ScaleSheet(VesselSheet):
    """A vessel whose water is weighed on a direct-reading scale."""

    scale_fit: ScaleFit | None = None
    uncertainty: ScaleUncertainty = ScaleUncertainty()
