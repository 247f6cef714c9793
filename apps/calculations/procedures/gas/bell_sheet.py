"""The keys of a bell prover's sheet (ASTM D1071, Table 2)."""

from ... import fields as f
from ...sheet import Part, Run, Uncertainty
from .pressures import GaugePressure
from .sheet import MeterEnd, ScalePosition, TransferSheet
from .standards import Measure


class Bell(Part):
    nominal_volume: f.PositiveVolume | None = None
    tolerance: f.Tolerance | None = None


class Transfer(Run):
    begin: f.Volume
    stop: f.Volume
    room_temperature: f.AirTemperature | None = None
    standard_temperature: f.AirTemperature | None = None
    prover_temperature: f.AirTemperature | None = None


class Span(Part):
    start: ScalePosition
    end: MeterEnd


class BellUncertainty(Uncertainty):
    reading: f.VolumeUncertainty | None = None


class BellSheet(TransferSheet):
    instrument: Bell = Bell()
    standard_volume: f.PositiveVolume
    standard: Measure = Measure()
    transfers: f.Count = 1
    interval: f.PositiveVolume | None = None
    prover_gauge_pressure: GaugePressure | None = None
    runs: f.SomeRows[Transfer]
    spans: f.Rows[Span] = []
    uncertainty: BellUncertainty = BellUncertainty()
