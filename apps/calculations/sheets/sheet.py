"""The parts that data sheets share. A procedure's sheet is built from these."""

from functools import cache
from typing import Annotated, Any, ClassVar, Literal, get_args

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, ValidationInfo, model_validator
from pydantic_core import PydanticKnownError

from ..physics.air import AirFormula
from ..physics.water import WaterFormula
from ..values.quantities import Quantity
from ..values.units import Dimension, find_unit
from . import fields as f

SHEET_FORMAT = 1

DecisionRule = Literal["simple", "guard-band", "ilac-g8"]
Emptying = Literal["pouring", "valve", "tip", "pump"]
MassBasis = Literal["true", "conventional"]


class Part(BaseModel):
    """A block of a sheet. An unknown key is an error, and a blank is the same as no entry."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)
    # False where the part's `expansion` is not that of a vessel's wall, and may be anything.
    has_usual_expansion: ClassVar[bool] = True

    @model_validator(mode="before")
    @classmethod
    def _drop_blanks(cls, raw: Any) -> Any:
        if not isinstance(raw, dict):
            return raw
        known = cls.__pydantic_fields__
        return {
            key: value
            for key, value in raw.items()
            if key not in known
            or not (value is None or (isinstance(value, str) and not value.strip()))
        }


def parts_of(part: BaseModel, prefix: str = "") -> list[tuple[str, BaseModel]]:
    """A part and all those within it, each with the prefix of its fields, as in "runs.0."."""
    found = [(prefix, part)]
    for key in _keys_of_parts(type(part)):
        child = getattr(part, key)
        if type(child) is list:
            for index, row in enumerate(child):
                if isinstance(row, BaseModel):
                    found += parts_of(row, f"{prefix}{key}.{index}.")
        elif child is not None and isinstance(child, BaseModel):
            found += parts_of(child, f"{prefix}{key}.")
    return found


@cache
def _keys_of_parts(model: type[BaseModel]) -> list[str]:
    def holds_a_part(annotation: Any) -> bool:
        is_part = isinstance(annotation, type) and issubclass(annotation, BaseModel)
        return is_part or any(map(holds_a_part, get_args(annotation)))

    return [key for key, field in model.model_fields.items() if holds_a_part(field.annotation)]


class Process(Part):
    """The standard deviation of the measurement process, from a control chart."""

    sd: f.AnyUncertainty
    dof: f.DegreesOfFreedom
    source: f.Text | None = None


class OtherTerm(Part):
    name: f.Text
    u: f.AnyUncertainty
    dof: f.DegreesOfFreedom | None = None


class Negligible(Part):
    """A term that the source lists, and why this budget does without it."""

    term: f.Text
    reason: f.Text


class Uncertainty(Part):
    """What every budget takes. A procedure adds its own standard uncertainties in a subclass."""

    process: Process | None = None
    repeatability: Literal["run", "mean"] = "run"
    other: f.Rows[OtherTerm] = []
    negligible: f.Rows[Negligible] = []
    k: f.CoverageFactor | None = None
    rounding: Literal["nearest", "up"] = "nearest"


def _volume_unit(spelling: str) -> str:
    unit = find_unit(spelling)
    if unit is None or unit.dimension is not Dimension.VOLUME:
        raise ValueError(f"“{spelling}” is not a unit of volume that VolCal knows.")
    return unit.symbol


class Sheet(Part):
    format: Literal[1]
    procedure: str
    uncertainty: Uncertainty = Uncertainty()
    report_units: f.Rows[Annotated[f.Text, AfterValidator(_volume_unit)]] = []
    decision_rule: DecisionRule = "simple"
    method_name: f.Text | None = None  # the laboratory's own, such as “NIST SOP 19”
    elevation: f.Elevation | None = None
    remarks: f.Text | None = None


class Run(Part):
    excluded: f.Text | None = None


class NeckScale(Part):
    """Mixed into a vessel that may have a neck scale."""

    division: f.PositiveVolume | None = None  # as marked
    calibrated_division: f.PositiveVolume | None = None
    # With "volume", a plain reading is a volume in the unit of `division`.
    scale_marking: Literal["divisions", "volume"] | None = None
    # The lowest and the highest mark. A plain number here always counts divisions.
    scale_range: Annotated[list[f.NeckReading], Field(min_length=2, max_length=2)] | None = None


class Vessel(NeckScale):
    """The item under test. Without a `division` it has a single mark or a slicker plate."""

    nominal_volume: f.PositiveVolume
    expansion: f.Expansion
    reference_temperature: f.ReferenceTemperature
    tolerance: f.Tolerance | None = None
    material: f.Text | None = None
    neck_diameter: f.Length | None = None
    slicker_plate: bool = False


def _the_one_correction(correction: Quantity | None, info: ValidationInfo) -> Quantity | None:
    conventional = info.data.get("conventional_correction")
    if conventional is None:
        if correction is None and "conventional_correction" in info.data:
            raise PydanticKnownError("missing")
        return correction
    if correction is not None or info.data.get("mass_basis") == "true":
        raise ValueError("Give the correction in true mass or in conventional mass, and not both.")
    return conventional


class Weight(Part):
    """A mass standard. Nominal plus correction is its true mass, unless it is conventional."""

    id: f.Text
    nominal: f.PositiveMass
    mass_basis: MassBasis | None = None
    conventional_correction: f.Mass | None = None  # `correction` with that basis, in one key
    correction: Annotated[
        Quantity, f.optional_quantity(Dimension.MASS), AfterValidator(_the_one_correction)
    ] = Field(default=None, validate_default=True)
    expanded_uncertainty: f.MassUncertainty
    k: f.CoverageFactor
    density: f.WeightDensity
    dof: f.DegreesOfFreedom | None = None

    @property
    def is_conventional(self) -> bool:
        return self.mass_basis == "conventional" or self.conventional_correction is not None


class AirReading(Part):
    temperature: f.AirTemperature
    pressure: f.BarometricPressure
    humidity: f.Humidity
    time: f.TimeOfDay | None = None


class AirCorrections(Part):
    temperature: f.TemperatureCorrection | None = None
    pressure: (
        Annotated[Quantity, f.quantity(Dimension.PRESSURE, within=("-5 kPa", "5 kPa"))] | None
    ) = None
    humidity: Annotated[Quantity, f.quantity(Dimension.RATIO, within=("-30 %", "30 %"))] | None = (
        None
    )


class Room(Part):
    """Mixed into a sheet, a run or a weighing that may state the air around it."""

    air: f.Rows[AirReading] = []
    air_corrections: AirCorrections | None = None
    air_density: f.AirDensity | None = None


class Formulas(Part):
    water: WaterFormula = "tanaka-2001"
    air: AirFormula = "cipm-2007"
    air_saturated: bool = False


class WaterUncertainty(Uncertainty):
    """The standard uncertainties of a calibration with water."""

    balance: f.MassUncertainty | None = None
    water_temperature: f.TemperatureUncertainty | None = None
    water_density: f.DensityUncertainty | None = None
    air_density: f.DensityUncertainty | None = None
    air_temperature: f.TemperatureUncertainty | None = None
    air_pressure: Annotated[Quantity, f.quantity(Dimension.PRESSURE, not_negative=True)] | None = (
        None
    )
    air_humidity: f.Humidity | None = None
    expansion: f.Expansion | None = None
    meniscus: f.VolumeUncertainty | None = None
    meniscus_setting: f.LengthUncertainty | None = None  # a half-width
    usual_neck_diameter: f.Length | None = None  # for an item that states none
    viscosity: f.VolumeOrShare | None = None
    weight_density: f.DensityUncertainty | None = None
    balance_resolution: f.MassUncertainty | None = None  # the last digit, d


class WaterSheet(Sheet, Room):
    """A sheet whose calculation needs the density of water, of air, or of both."""

    formulas: Formulas = Formulas()
    air_saturated: bool = False
    water_density: f.WaterDensity | None = None
    water_temperature_correction: f.TemperatureCorrection | None = None
    uncertainty: WaterUncertainty = WaterUncertainty()
