"""The keys of the two SOP 14 sheets (its Appendices A and B)."""

from typing import Annotated, Literal

from ...sheets import fields as f
from ...sheets.sheet import Emptying, Room, Run, Vessel, WaterSheet, Weight

_ABOVE_ZERO = "The standard reads {value}, which is not above the zeroed balance's {other}."

Filled = Annotated[
    f.Mass,
    f.greater_than(
        "empty", "Filled, {value}, is not heavier than empty, {other}. Are the two swapped?"
    ),
]


class Ware(Vessel):
    basis: Literal["contain", "deliver"]


class BalanceRun(Run, Room):
    mark: f.PositiveVolume | None = None
    empty: f.Mass
    filled: Filled
    water_temperature: f.WaterTemperature
    water_temperature_after: f.WaterTemperature | None = None
    water_density: f.WaterDensity | None = None
    scale_reading: f.NeckReading | None = None


class OnePointRun(BalanceRun):
    zero: f.Mass
    standard: Annotated[f.Mass, f.greater_than("zero", _ABOVE_ZERO)]


class TwoPointRun(BalanceRun):
    zero_empty: f.Mass
    standard_empty: Annotated[f.Mass, f.greater_than("zero_empty", _ABOVE_ZERO)]
    zero_filled: f.Mass
    standard_filled: Annotated[f.Mass, f.greater_than("zero_filled", _ABOVE_ZERO)]


class BalanceSheet(WaterSheet):
    instrument: Ware
    emptied_by: Emptying | None = None
    delivery_time: f.Duration | None = None
    drain_time: f.Duration | None = None


class OnePointSheet(BalanceSheet):
    weights: f.SomeRows[Weight]
    runs: f.SomeRows[OnePointRun]


class TwoPointSheet(BalanceSheet):
    empty_weights: f.SomeRows[Weight]
    filled_weights: f.SomeRows[Weight]
    runs: f.SomeRows[TwoPointRun]
