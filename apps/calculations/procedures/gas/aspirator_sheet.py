"""The keys of a wet meter's test by weighed water (ASTM D1071, Table 3)."""

from ...sheets import fields as f
from ...sheets.sheet import Room, WaterSheet, WaterUncertainty
from ..weighing.sheet import ScaleFit
from .pressures import GaugePressure, PressureChange, PressureUncertainty
from .sheet import Elapsed, FactorAt
from .wet_meter import WetMeterRun, WetMeterTest


class AspiratorRun(WetMeterRun, Room):
    duration: Elapsed
    meter_pressure: GaugePressure  # at the inlet, as in Table 3
    outlet_pressure: GaugePressure | None = None
    bottle_pressure: GaugePressure
    water: f.PositiveMass
    water_density: f.WaterDensity | None = None


class AspiratorUncertainty(WaterUncertainty):
    balance_dof: f.DegreesOfFreedom | None = None
    reading: f.VolumeUncertainty | None = None
    gauge_pressure: PressureUncertainty | None = None


class AspiratorSheet(WaterSheet, WetMeterTest):
    pressure: f.BarometricPressure
    factor_at: FactorAt = "inlet"
    weights_density: f.WeightDensity | None = None
    scale_fit: ScaleFit | None = None
    bucket: f.PositiveMass | None = None
    manometer_correction: PressureChange | None = None
    runs: f.SomeRows[AspiratorRun]
    uncertainty: AspiratorUncertainty = AspiratorUncertainty()
