"""How a measure's bottom and wall yield under their load (NBSIR 77-1214, section 3)."""

import math
from typing import Annotated, NamedTuple

from pydantic import Field

from ...outcomes.outcome import value
from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Part, Sheet
from ...values.limits import exceeds, outside
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from ...values.units import POUND, STANDARD_GRAVITY, Dimension
from .liquids import OtherLiquid
from .loading_rack_sheet import Modulus
from .plain_results import in_report_units, note_unused_uncertainty
from .product import LiquidDensity

_BOTTOM, _WALL = "NBSIR 77-1214, 3.1", "NBSIR 77-1214, 3.2"


class Measure(Part):
    nominal_volume: f.PositiveVolume
    radius: f.Length
    height: f.Length
    bottom_thickness: f.Length
    wall_thickness: f.Length
    modulus: Modulus
    poisson_ratio: Annotated[f.Number, Field(ge=0, le=0.5)]
    yield_strength: Annotated[Quantity, f.quantity(Dimension.PRESSURE, positive=True)] | None = None


class DesignSheet(Sheet):
    instrument: Measure
    liquid_density: LiquidDensity
    other_liquid: OtherLiquid | None = None
    meter_tolerance: f.PositiveVolume | None = None


def plate_deflection(load: float, a: float, t: float, modulus: float, poisson: float) -> float:
    """At the centre of a clamped plate: y = 3W (1 − ν²) a² / (16π E t³)

    >>> round(plate_deflection(41.7, 5.5, 0.05, 30e6, 0.3), 3)
    0.018
    """
    return 3 * load * (1 - poisson**2) * a**2 / (16 * math.pi * modulus * t**3)


def plate_stress(load: float, t: float, poisson: float) -> float:
    """At the centre of a clamped plate: S = 3W (1 + ν) / (8π t²)"""
    return 3 * load * (1 + poisson) / (8 * math.pi * t**2)


def rim_stress(load: float, t: float) -> float:
    """At the rim of a clamped plate, where the stress is greatest: S = 3W / (4π t²)"""
    return 3 * load / (4 * math.pi * t**2)


def wall_shear(weight: float, a: float, d: float, t: float, poisson: float) -> float:
    """At the foot of a wall that is held there, for each unit of its circumference:

        Q = γ a d t (2β − 1/d) / √(12 (1 − ν²)), with β⁴ = 3 (1 − ν²) / (a t)²

    γ is the liquid's weight per volume. Scans of 3.2 lose γ, the root and the minus sign.

    >>> round(wall_shear(0.0361, 5.5, 12, 0.0312, 0.3), 3)
    0.138
    """
    beta = (3 * (1 - poisson**2) / (a * t) ** 2) ** 0.25
    return float(weight * a * d * t * (2 * beta - 1 / d) / math.sqrt(12 * (1 - poisson**2)))


class Yielding(NamedTuple):
    load: float
    deflection: float
    bottom_volume: float
    wall_stress: float
    wall_expansion: float
    wall_volume: float

    @classmethod
    def of(cls, measure: Measure, density: float) -> "Yielding":
        a, weight = measure.radius, density * STANDARD_GRAVITY
        load = weight * measure.nominal_volume
        y = plate_deflection(
            load, a, measure.bottom_thickness, measure.modulus, measure.poisson_ratio
        )
        hoop = weight * measure.height * a / measure.wall_thickness
        w = hoop * a / measure.modulus
        return cls(load, y, math.pi * a**2 * y / 3, hoop, w, math.pi * a * w * measure.height)

    @property
    def volume(self) -> float:
        return self.bottom_volume + self.wall_volume


class _Writer:
    """Writes a result and its step together, in inches or in metric units as the radius is."""

    def __init__(self, sheet: DesignSheet, work: Worksheet) -> None:
        self.work, self.in_inches = work, sheet.instrument.radius.unit in ("in", "ft")
        units = ("in", "psi", "in³") if self.in_inches else ("mm", "MPa", "mL")
        self.length, self.stress, self.volume = units

    def force(self, newtons: float) -> str:
        pounds = newtons / (POUND * STANDARD_GRAVITY)
        return f"{significant(pounds, 5)} lbf" if self.in_inches else f"{significant(newtons, 5)} N"

    def write(
        self, key: str, label: str, number: float, unit: str, equation: str, numbers: str
    ) -> None:
        section, source = ("Wall", _WALL) if key.startswith("wall") else ("Bottom", _BOTTOM)
        if key.startswith(("total", "volume")):
            section = "Change of volume"
        result = value(label, number, unit, digits=4 if unit == self.stress else 3)
        is_volume = unit == self.volume
        self.work.results[key] = in_report_units(result, self.work) if is_volume else result
        self.work.step(section, label, equation, numbers, shown(number, unit, 5), source)


def calculate(sheet: DesignSheet, work: Worksheet) -> None:
    measure, out = sheet.instrument, _Writer(sheet, work)
    for key in ("bottom_thickness", "wall_thickness"):
        if exceeds(getattr(measure, key), measure.radius / 5):
            cause = "The formulas are for thin metal, under a fifth of the radius. Check the unit."
            work.problem(f"instrument.{key}", cause)
    work.stop_on_problems()
    note_unused_uncertainty(work)
    _check_shape(measure, work)
    full = Yielding.of(measure, sheet.liquid_density)
    _write_bottom(sheet, full, out)
    _write_wall(sheet, full, out)
    parts = f"{shown(full.bottom_volume, out.volume, 5)} + {shown(full.wall_volume, out.volume, 5)}"
    label = "Volume added in all"
    out.write("total_volume", label, full.volume, out.volume, "ΔV = ΔV_b + ΔV_w", parts)
    heaviest = max(float(sheet.liquid_density), _compare_liquids(sheet, full, out))
    _judge(measure, Yielding.of(measure, heaviest), out)
    work.state(
        "The bottom is taken as a flat plate, clamped at its rim, that carries the weight of the "
        "nominal volume: a dished or conical one yields less. The wall is taken as a thin "
        "cylinder without bands. These are calculated values, not measured ones."
    )
    for key, stated in measure:
        if stated is not None:
            text = stated.text if isinstance(stated, Quantity) else significant(stated)
            work.condition(key.replace("_", " ").capitalize().replace("n ratio", "n's ratio"), text)
    work.condition("Density of the liquid", sheet.liquid_density.text)


def _check_shape(measure: Measure, work: Worksheet) -> None:
    """A diameter in the place of the radius makes the barrel four times too large."""
    barrel, nominal = math.pi * measure.radius**2 * measure.height, measure.nominal_volume
    if outside(barrel / nominal, 0.5, 2):
        cause = (
            f"A cylinder of this radius and height holds {shown(barrel, nominal.unit, 3)}, not "
            f"{nominal.text}. Check that this is not the diameter."
        )
        work.finding("implausible-volume", "instrument.radius", cause)


def _write_bottom(sheet: DesignSheet, full: Yielding, out: _Writer) -> None:
    measure, load = sheet.instrument, out.force(full.load)
    a, t, nu = measure.radius.text, measure.bottom_thickness, significant(measure.poisson_ratio)
    weighed = f"{sheet.liquid_density.text} × g × {measure.nominal_volume.text}"
    out.work.step("Bottom", "Load", "W = ρ g V", weighed, load, _BOTTOM)
    out.write(
        "bottom_deflection",
        "Deflection of the bottom",
        full.deflection,
        out.length,
        "y = 3W (1 − ν²) a² / (16π E t³)",
        f"3 × {load} × (1 − {nu}²) × ({a})² / (16π × {measure.modulus.text} × ({t.text})³)",
    )
    out.write(
        "bottom_stress",
        "Stress at the bottom's center",
        plate_stress(full.load, t, measure.poisson_ratio),
        out.stress,
        "S = 3W (1 + ν) / (8π t²)",
        f"3 × {load} × (1 + {nu}) / (8π × ({t.text})²)",
    )
    label, numbers = "Stress at the bottom's rim", f"3 × {load} / (4π × ({t.text})²)"
    out.write("rim_stress", label, rim_stress(full.load, t), out.stress, "3W / (4π t²)", numbers)
    label = "Volume added by the bottom"
    numbers = f"π × ({a})² × {shown(full.deflection, out.length, 5)} / 3"
    out.write("bottom_volume", label, full.bottom_volume, out.volume, "ΔV_b = π a² y / 3", numbers)
    if exceeds(full.deflection, t / 2):
        cause = "The deflection is over half of this, where the plate formula overstates it."
        out.work.finding("large-deflection", "instrument.bottom_thickness", cause)


def _write_wall(sheet: DesignSheet, full: Yielding, out: _Writer) -> None:
    measure = sheet.instrument
    a, d = measure.radius.text, measure.height.text
    numbers = f"{sheet.liquid_density.text} × g × {d} × {a} / {measure.wall_thickness.text}"
    label = "Hoop stress at the foot of the wall"
    out.write("wall_stress", label, full.wall_stress, out.stress, "σ = ρ g d a / t", numbers)
    numbers = f"{shown(full.wall_stress, out.stress, 5)} × {a} / {measure.modulus.text}"
    label = "Radial expansion of the wall"
    out.write("wall_expansion", label, full.wall_expansion, out.length, "w = σ a / E", numbers)
    numbers = f"π × {a} × {shown(full.wall_expansion, out.length, 5)} × {d}"
    label = "Volume added by the wall"
    out.write("wall_volume", label, full.wall_volume, out.volume, "ΔV_w = π a w d", numbers)
    t, nu = measure.wall_thickness, measure.poisson_ratio
    weight = sheet.liquid_density * STANDARD_GRAVITY
    out.write(
        "wall_shear",
        "Shearing force at the foot of the wall",
        wall_shear(weight, measure.radius, measure.height, t, nu),
        "lbf/in" if out.in_inches else "N/m",
        "Q = ρ g a d t (2β − 1/d) / √(12 (1 − ν²))",
        f"{sheet.liquid_density.text} × g × {a} × {d} × {t.text} × (2β − 1/{d}) / "
        f"√(12 × (1 − {significant(nu)}²)), with β⁴ = 3 (1 − ν²) / (a t)²",
    )


def _compare_liquids(sheet: DesignSheet, full: Yielding, out: _Writer) -> float:
    """Write what changes with the other liquid, and return its density, or 0 without one."""
    liquid, work = sheet.other_liquid, out.work
    if liquid is None:
        return 0.0
    density, name = liquid.density_on("other_liquid", work), liquid.name or "the other liquid"
    other = Yielding.of(sheet.instrument, density)
    change = other.volume - full.volume
    label = f"Deflection with {name}"
    work.results["other_deflection"] = value(label, other.deflection, out.length, digits=3)
    numbers = f"{shown(other.volume, out.volume, 5)} − {shown(full.volume, out.volume, 5)}"
    label = f"Change of volume with {name}"
    out.write("volume_change", label, change, out.volume, "ΔV_other − ΔV", numbers)
    work.condition(f"Density of {name}", shown(density, sheet.liquid_density.unit, 4))
    if sheet.meter_tolerance:
        label = f"Its share of a tolerance of {sheet.meter_tolerance.text}"
        share = abs(change) / sheet.meter_tolerance
        work.results["share_of_tolerance"] = value(label, share, "%", digits=2)
    return density


def _judge(measure: Measure, loaded: Yielding, out: _Writer) -> None:
    if measure.yield_strength is None:
        return
    greatest = max(rim_stress(loaded.load, measure.bottom_thickness), loaded.wall_stress)
    out.work.verdict = "fail" if exceeds(greatest, measure.yield_strength) else "pass"
    out.work.conformity = {
        "rule": "simple",
        "rule_text": f"The greatest stress, {shown(greatest, out.stress, 4)}, is held against "
        f"the yield strength, {measure.yield_strength.text}.",
        "tolerance": "",
    }


PROCEDURES = [
    Procedure(
        "design-analysis",
        "Design analysis of a measure",
        "NBSIR 77-1214, section 3",
        DesignSheet,
        calculate,
        report_title="Report of Design Analysis",
        calibrates=False,
    )
]
