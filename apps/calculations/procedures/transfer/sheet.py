"""The keys of the two transfer sheets."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from ...sheets import fields as f
from ...sheets.sheet import (
    AirReading,
    Emptying,
    NeckScale,
    Part,
    Room,
    Run,
    Vessel,
    WaterSheet,
    WaterUncertainty,
)
from ...values.quantities import Quantity

Basis = Literal["contain", "deliver"]

WHY_NO_SLICKER_PLATE = (
    "A slicker-plate measure cannot be filled by transfer: the plate shears off an unknown part "
    "of the water that the standard delivered. Weigh it, or empty it into a neck-scale standard "
    "(reverse transfer)."
)


def _can_be_read(division: Quantity | None) -> Quantity | None:
    if division is None:
        raise ValueError(
            f"Enter the volume of a division of the item's neck scale. {WHY_NO_SLICKER_PLATE}"
        )
    return division


def _is_delivered(basis: Basis) -> Basis:
    if basis == "contain":
        raise ValueError(
            "Emptying a vessel measures what it delivers, since a film of water stays behind. "
            "Weigh it to find what it contains."
        )
    return basis


class VolumeStandard(NeckScale):
    """A prover or measure of known volume. Without a `division` it has a slicker plate."""

    id: f.Text
    volume: f.PositiveVolume
    expanded_uncertainty: f.VolumeUncertainty
    k: f.CoverageFactor
    dof: f.DegreesOfFreedom | None = None
    expansion: f.Expansion
    reference_temperature: f.ReferenceTemperature
    basis: Basis | None = None
    material: f.Text | None = None


class FilledVessel(Vessel):
    basis: Basis
    division: Annotated[
        f.PositiveVolume | None, AfterValidator(_can_be_read), Field(validate_default=True)
    ] = None


class EmptiedVessel(Vessel):
    basis: Annotated[Basis, AfterValidator(_is_delivered)] = "deliver"


class Fill(Part):
    """One emptying of a standard. A sheet with a single standard need not name it."""

    standard: f.Text | None = None
    water_temperature: f.WaterTemperature
    scale_reading: f.NeckReading | None = None
    water_density: f.WaterDensity | None = None


class ItemRun(Run, Room):
    water_temperature: f.WaterTemperature
    water_density: f.WaterDensity | None = None


class FillingRun(ItemRun):
    fills: f.SomeRows[Fill]
    scale_reading: f.NeckReading
    dry: bool | None = None


class EmptyingRun(ItemRun):
    scale_reading: f.NeckReading | None = None
    standard_water_temperature: f.WaterTemperature
    standard_scale_reading: f.NeckReading
    standard_water_density: f.WaterDensity | None = None


class RoomCondition(AirReading):
    """Nothing is weighed, so the room is only reported, and needs no barometer."""

    pressure: f.BarometricPressure | None = None  # type: ignore[assignment]


class TransferUncertainty(WaterUncertainty):
    standard_water_temperature: f.TemperatureUncertainty | None = None


class TransferSheet(WaterSheet):
    uncertainty: TransferUncertainty = TransferUncertainty()
    # Of a second thermometer, where the standards have their own.
    standard_temperature_correction: f.TemperatureCorrection | None = None
    air: f.Rows[RoomCondition] = []  # type: ignore[assignment]
    emptied_by: Emptying | None = None
    emptying_time: f.Duration | None = None
    drain_time: f.Duration | None = None


class FillingSheet(TransferSheet):
    instrument: FilledVessel
    standards: f.SomeRows[VolumeStandard]
    runs: f.SomeRows[FillingRun]


class EmptyingSheet(TransferSheet):
    instrument: EmptiedVessel
    standard: VolumeStandard
    runs: f.SomeRows[EmptyingRun]
