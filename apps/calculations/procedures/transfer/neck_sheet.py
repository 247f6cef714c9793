"""The keys of the neck-scale sheet (NBSIR 73-287, Figure 5)."""

from typing import Annotated

from ...sheets import fields as f
from ...sheets.sheet import NeckScale, Part, WaterSheet
from ...values.quantities import Quantity
from ...values.units import Dimension
from ..weighing.sheet import ScaleFit
from .sheet import Basis


class Neck(NeckScale):
    division: f.PositiveVolume
    second_division: f.PositiveVolume | None = None
    nominal_volume: f.PositiveVolume | None = None
    basis: Basis | None = None
    material: f.Text | None = None
    expansion: f.Expansion | None = None
    reference_temperature: f.ReferenceTemperature | None = None


class NeckStandard(Part):
    """The measure, the spheres or the weigh scale. The dimension of its U tells which."""

    id: f.Text | None = None
    volume: f.PositiveVolume | None = None
    basis: Basis | None = None
    diameter: f.Length | None = None
    expanded_uncertainty: Annotated[
        Quantity,
        f.quantity(Dimension.VOLUME, Dimension.LENGTH, Dimension.MASS, not_negative=True),
    ]
    k: f.CoverageFactor
    dof: f.DegreesOfFreedom | None = None


class Step(Part):
    """One rise of the level. With none of the first three keys, it is the standard's own size."""

    added: f.PositiveVolume | None = None
    sphere_diameter: f.Length | None = None
    weight: f.Mass | None = None
    scale_reading: f.NeckReading
    second_reading: f.NeckReading | None = None


class NeckSheet(WaterSheet):
    instrument: Neck
    standard: NeckStandard | None = None
    initial_reading: f.NeckReading
    initial_second_reading: f.NeckReading | None = None
    initial_weight: f.Mass | None = None
    scale_fit: ScaleFit | None = None
    water_temperature: f.WaterTemperature | None = None
    steps: f.SomeRows[Step]
