"""The keys of a meter's test against a bell (ASTM D1071, sections 22 to 24)."""

from typing import Literal

from ...sheets import fields as f
from ...sheets.sheet import Part, Run
from ..meters.limits import MeterTolerances
from .pressures import GaugePressure, PressureChange
from .sheet import (
    Elapsed,
    FactorAt,
    GasTemperature,
    GasUncertainty,
    Rate,
    RatioTolerance,
    ScalePosition,
    TransferSheet,
)
from .standards import Prover


class Meter(Part):
    kind: Literal["diaphragm-meter", "rotary-meter", "wet-meter"] = "diaphragm-meter"
    rated_capacity: Rate | None = None
    tolerance: RatioTolerance | None = None
    compensated_to: f.ReferenceTemperature | None = None  # the temperature at which it counts


class ProofRun(Run):
    rate: Rate | None = None
    duration: Elapsed | None = None
    prover_start: ScalePosition | None = None
    prover: f.PositiveVolume
    meter: f.PositiveVolume
    prover_temperature: f.AirTemperature | None = None
    meter_temperature: GasTemperature | None = None
    prover_gauge_pressure: GaugePressure | None = None
    meter_gauge_pressure: GaugePressure | None = None


class ProofUncertainty(GasUncertainty):
    reading: f.VolumeUncertainty | None = None
    air_humidity: f.Humidity | None = None
    meter_reading: f.VolumeUncertainty | None = None
    temperature_difference: f.TemperatureUncertainty | None = None  # where none is read


class ProofSheet(TransferSheet):
    instrument: Meter = Meter()
    tolerances: MeterTolerances = MeterTolerances()
    standard: Prover | None = None
    factor_at: FactorAt | None = None
    use_rate: Rate | None = None
    pressure: f.BarometricPressure | None = None
    room_temperature: f.AirTemperature | None = None
    prover_humidity: f.Humidity | None = None
    manometer_correction: PressureChange | None = None
    runs: f.SomeRows[ProofRun]
    uncertainty: ProofUncertainty = ProofUncertainty()
