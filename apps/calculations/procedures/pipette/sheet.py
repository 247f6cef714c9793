"""The keys of the piston pipette's sheet."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, PlainValidator

from ...sheets import fields as f
from ...sheets.sheet import Part, WaterSheet, WaterUncertainty
from ...values.quantities import Quantity
from ...values.units import Dimension

MAX_CHANNELS = 96
MAX_READINGS = 50

Apparatus = Literal["air-displacement", "positive-displacement", "burette", "dispenser"]
Weighing = Literal["tared", "adding", "removing"]

_read_mass = f.quantity_reader(Dimension.MASS)


def _reading_or_gap(raw: object) -> Quantity | None:
    return None if raw is None or (isinstance(raw, str) and not raw.strip()) else _read_mass(raw)


def _as_list(raw: Any) -> Any:
    return [one for one in raw if one != ""] if isinstance(raw, list) else [raw]


Channel = Annotated[f.Count, Field(le=MAX_CHANNELS)]
Reading = Annotated[Quantity | None, PlainValidator(_reading_or_gap)]
WaterReading = Annotated[
    Quantity, f.quantity(Dimension.TEMPERATURE, within=f.WATER_TEMPERATURE_RANGE)
]


class LimitsAtSetting(Part):
    """A limit in % is a share of this `set_volume`."""

    set_volume: f.PositiveVolume
    systematic: f.Tolerance
    random: f.Tolerance


class Limits(Part):
    """Those at the nominal volume, of which a limit in % is a share. `at` has lower settings'."""

    systematic: f.Tolerance
    random: f.Tolerance
    at: f.Rows[LimitsAtSetting] = []
    source: f.Text | None = None


class PistonApparatus(Part):
    nominal_volume: f.PositiveVolume
    reference_temperature: f.ReferenceTemperature
    expansion: f.Expansion | None = None
    channels: Channel | None = None
    apparatus: Apparatus = "air-displacement"
    fixed: bool = False
    lowest_setting: f.PositiveVolume | None = None
    limits: Limits | None = None


class Series(Part):
    set_volume: f.PositiveVolume
    channel: Channel | None = None
    readings: Annotated[list[Reading], Field(min_length=1, max_length=MAX_READINGS)]


class Exclusion(Part):
    """It names its series by volume and channel, which stay right when a row is removed."""

    set_volume: f.PositiveVolume | None = None
    channel: Channel | None = None
    delivery: f.Count
    reason: f.Text


class BlankCycles(Part):
    """The balance before and after `count` cycles in which nothing is delivered."""

    before: f.Mass
    after: f.Mass
    count: f.Count


class PistonUncertainty(WaterUncertainty):
    evaporation: f.MassUncertainty | None = None
    air_cushion: f.VolumeOrShare | None = None  # in %, of the volume delivered
    handling: f.VolumeOrShare | None = None  # likewise
    setting: f.VolumeOrShare | None = None  # in %, of the nominal volume


class PistonSheet(WaterSheet):
    instrument: PistonApparatus
    tip: f.Text | None = None
    water_temperature: Annotated[f.SomeRows[WaterReading], BeforeValidator(_as_list)]
    weighing: Weighing = "tared"
    evaporation: f.MassUncertainty | None = None
    blank_cycles: BlankCycles | None = None
    series: f.SomeRows[Series]
    exclusions: f.Rows[Exclusion] = []
    uncertainty: PistonUncertainty = PistonUncertainty()
