"""The keys of a double-substitution sheet (NBSIR 73-287, Figures 2 to 4)."""

from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field

from ...physics.turning_points import rest_point
from ...sheets import fields as f
from ...sheets.sheet import NeckScale, Part, Room, Weight
from .sheet import ABSENT, Filling, VesselSheet, WaterTemperatures, required_unless
from .stacks import SUMMED

_ONE_WAY = "Enter the turning points or the rest point, and not both."


class Observation(Part):
    """The turning points of one swing, or the rest point that they gave."""

    left: f.Rows[f.Number] = []
    right: f.Rows[f.Number] = []
    rest: Annotated[f.Number | None, required_unless("left", "right", alone=_ONE_WAY)] = ABSENT

    @property
    def rest_point(self) -> float:
        return rest_point(self.left, self.right) if self.rest is None else self.rest


def as_observation(raw: Any) -> Any:
    """A number alone is a rest point."""
    return raw if isinstance(raw, dict | list) else {"rest": raw}


_Summed = required_unless("standards", alone=SUMMED)


class Weighing(Room):
    """O₁ the standards, O₂ the vessel, O₃ and O₄ the same with the sensitivity weight."""

    standards: f.Rows[f.Text] = []
    standards_mass: Annotated[f.PositiveMass | None, _Summed] = ABSENT
    standards_volume: Annotated[f.PositiveVolume | None, _Summed] = ABSENT
    standards_uncertainty: f.MassUncertainty | None = None
    points: Annotated[
        list[Annotated[Observation, BeforeValidator(as_observation)]],
        Field(min_length=4, max_length=4),
    ]


class FullWeighing(Weighing):
    water_density: f.WaterDensity | None = None


class CheckStandard(NeckScale):
    """The known measure that receives the water, as its certificate describes it."""

    id: f.Text
    volume: f.PositiveVolume
    basis: Literal["contain", "deliver"] = "contain"
    expansion: f.Expansion
    reference_temperature: f.ReferenceTemperature
    division: f.PositiveVolume
    expanded_uncertainty: f.VolumeUncertainty
    k: f.CoverageFactor
    dof: f.DegreesOfFreedom | None = None


class CheckPour(Part):
    scale_reading: f.NeckReading
    water_temperature: WaterTemperatures


class SubstitutionRun(Filling):
    empty: Weighing
    full: FullWeighing
    drained: Weighing | None = None
    mix_time: f.Duration | None = None
    emptying_time: f.Duration | None = None
    drain_time: f.Duration | None = None
    check_pour: CheckPour | None = None


class SubstitutionSheet(VesselSheet):
    sensitivity_weight: f.PositiveMass
    sensitivity_correction: f.Mass | None = None
    weights: f.Rows[Weight] = []
    check_standard: CheckStandard | None = None
    runs: f.SomeRows[SubstitutionRun]
