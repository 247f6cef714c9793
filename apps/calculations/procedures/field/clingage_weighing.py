"""The keys of a clingage sheet, and the mass that each of its runs found (Exhibits 2 and 3)."""

from typing import Annotated

from ...outcomes.worksheet import Worksheet
from ...physics.turning_points import TurningPoints, rest_point
from ...sheets import fields as f
from ...sheets.sheet import Part, Room, Run, WaterSheet
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from ...values.units import Dimension
from .liquids import OtherLiquid

SOURCE = "NBSIR 77-1214, 6.1"
_WAYS = ("trim", "wet_mass", "retained_mass")

Angle = Annotated[Quantity, f.quantity(Dimension.ANGLE, within=("0 °", "180 °"))]


class ClingageRun(Run, Room):
    """One of: `trim` with turning points, a balance's `wet_mass`, or the `retained_mass` itself."""

    trim: f.Mass | None = None
    left: f.Rows[f.Number] = []
    right: f.Rows[f.Number] = []
    wet_mass: f.Mass | None = None
    retained_mass: f.Mass | None = None
    water_temperature: f.WaterTemperature | None = None
    water_density: f.WaterDensity | None = None
    emptying_time: f.Duration | None = None
    drain_time: f.Duration | None = None
    angle: Angle | None = None


class Measure(Part):
    nominal_volume: f.PositiveVolume | None = None


class ClingageSheet(WaterSheet):
    instrument: Measure = Measure()
    liquid: OtherLiquid | None = None
    water_temperature: f.WaterTemperature | None = None
    sensitivity_weight: f.PositiveMass | None = None
    dry: TurningPoints | None = None
    sensitivity: TurningPoints | None = None
    dry_mass: f.Mass | None = None
    runs: f.SomeRows[ClingageRun]


def retained_mass(sheet: ClingageSheet, index: int, work: Worksheet) -> tuple[float, str]:
    """The mass of the liquid in one run, and the unit in which it was weighed."""
    run, field = sheet.runs[index], f"runs.{index}"
    ways = [key for key in _WAYS if getattr(run, key) is not None]
    if not ways:
        key = "trim" if sheet.dry_mass is None else "wet_mass"
        work.refuse(f"{field}.{key}", "Enter the weighing of the wet measure.", blank=True)
    if len(ways) > 1 or (ways != ["trim"] and (run.left or run.right)):
        work.refuse(f"{field}.{ways[-1]}", "This run is weighed in two ways. Keep one of them.")
    stated: Quantity = getattr(run, ways[0])
    if run.trim is not None:
        mass, equation, numbers = _from_turning_points(sheet, run, field, work)
    elif run.wet_mass is not None:
        if sheet.dry_mass is None:
            work.refuse("dry_mass", "Enter what the balance read for the dry measure.", blank=True)
        mass, equation = run.wet_mass - sheet.dry_mass, "m = I_wet − I_dry"
        numbers = f"{run.wet_mass.text} − {sheet.dry_mass.text}"
    else:
        mass, equation, numbers = float(stated), "m", ""
    result = shown(mass, stated.unit, 7)
    if mass < 0 and not run.excluded:
        cause = f"The wet measure comes out lighter than the dry one: {result}."
        work.problem(f"{field}.{ways[0]}", cause)
    work.step(f"Run {index + 1}", "Mass retained", equation, numbers, result, SOURCE)
    return mass, stated.unit


def _from_turning_points(
    sheet: ClingageSheet, run: ClingageRun, field: str, work: Worksheet
) -> tuple[float, str, str]:
    """The sensitivity weight and the trim both go on the pan opposite the measure."""
    assert run.trim is not None
    for key in ("left", "right"):
        if not getattr(run, key):
            work.refuse(f"{field}.{key}", "Enter the turning points.", blank=True)
    for key in ("sensitivity_weight", "dry", "sensitivity"):
        if getattr(sheet, key) is None:
            work.refuse(key, "Turning points need this.", blank=True)
    assert sheet.dry and sheet.sensitivity and sheet.sensitivity_weight
    dry, loaded = sheet.dry.rest_point, sheet.sensitivity.rest_point
    if not (exceeds(dry, loaded) or exceeds(loaded, dry)):
        work.refuse("sensitivity", "The sensitivity weight did not move the rest point.")
    wet = rest_point(run.left, run.right)
    numbers = (
        f"{run.trim.text} + {sheet.sensitivity_weight.text} × "
        f"({significant(wet)} − {significant(dry)}) / ({significant(dry)} − {significant(loaded)})"
    )
    mass = run.trim + sheet.sensitivity_weight * (wet - dry) / (dry - loaded)
    return mass, "m = m_trim + m_sw (O_wet − O_dry) / (O_dry − O_sw)", numbers
