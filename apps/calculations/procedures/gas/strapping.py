"""ASTM D1071, section 16: a large bell's volume from its dimensions."""

import math
from typing import Annotated

from ...outcomes.outcome import value
from ...outcomes.worksheet import Worksheet
from ...physics.vessels import certificate_values, check_plausible
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Part, Sheet, Uncertainty
from ...uncertainty.conformity import judge
from ...uncertainty.uncertain import Uncertain, mean, value_of
from ...values.limits import exceeds
from ...values.quantities import Quantity, parse_quantity
from ...values.rounding import shown
from ...values.units import Dimension
from .bell_sheet import Bell
from .bench import Bench, number
from .sheet import SOURCE, LengthOrZero
from .unit_system import is_inch_pound

# None of these figures is the source's, which asks only for several sections.
SECTIONS_NEEDED = 3
SECTIONS_SPREAD = 0.005
THICKEST_TAPE = 1e-3
THICKEST_WALL = 0.01  # of the diameter
# The liquid displaces no more gas than the wall displaces liquid. Ribs and a scale add some.
LARGEST_SEAL_SHARE = 1.5

TapeCorrection = Annotated[Quantity, f.quantity(Dimension.LENGTH, within=("-20 mm", "20 mm"))]


class Seal(Part):
    """The liquid's rise over the travel as measured, or else the tank that it follows from."""

    level_rise: LengthOrZero | None = None
    tank_diameter: f.Length | None = None
    well_diameter: LengthOrZero


class StrappingUncertainty(Uncertainty):
    circumference: LengthOrZero | None = None
    wall_thickness: LengthOrZero | None = None
    travel: LengthOrZero | None = None
    level_rise: LengthOrZero | None = None


class StrappingSheet(Sheet):
    instrument: Bell = Bell()
    circumferences: f.SomeRows[f.Length]
    wall_thickness: f.Length
    travel: f.Length
    tape_thickness: LengthOrZero | None = None
    tape_correction: TapeCorrection | None = None
    temperature: f.AirTemperature | None = None
    seal: Seal | None = None
    uncertainty: StrappingUncertainty = StrappingUncertainty()


def circle(diameter: Uncertain) -> Uncertain:
    return math.pi / 4 * diameter**2


def level_rise(
    travel: Uncertain, inside: Uncertain, outside: Uncertain, tank: float, well: float
) -> Uncertain:
    """Δ = h A_wall / (A_inner + A_outer), from the four diameters.

    The sinking wall displaces liquid. The bell's pressure is steady, so the surfaces inside and
    outside it rise alike.

    >>> round(level_rise(10.0, 3.0, 4.0, 5.0, 2.0), 9)
    5.0
    """
    wall = circle(outside) - circle(inside)
    return travel * wall / (circle(tank) - circle(well) - wall)


def calculate(sheet: StrappingSheet, work: Worksheet) -> None:
    bench, nominal, length = Bench(work), sheet.instrument.nominal_volume, sheet.travel.unit
    unit = nominal.unit if nominal else "ft³" if is_inch_pound(length) else "L"
    area_unit = "in²" if is_inch_pound(length) else "cm²"
    work.state(
        "The bell's outside circumference was measured at several heights, and its volume follows "
        f"from these, the thickness of its wall and its travel, after {SOURCE}, section 16."
    )
    wall = sheet.wall_thickness + bench.error("Wall", "wall_thickness", sheet.wall_thickness)
    travel = sheet.travel + bench.error("Travel", "travel", sheet.travel)
    diameters = [_diameter(sheet, i, wall, bench) for i in range(len(sheet.circumferences))]
    swept = [circle(diameter) * travel for diameter in diameters]
    area = mean([circle(diameter) for diameter in diameters])
    numbers = f"({' + '.join(number(circle(d), area_unit) for d in diameters)}) / {len(diameters)}"
    bench.step("Mean inside area", "A = Σ (π d²/4) / n", numbers, number(area, area_unit), "16.1")
    seal = _seal_volume(sheet, travel, (4 * area / math.pi) ** 0.5, wall, unit, bench)
    volume = work.mean_of_runs(swept, unit, "of the sections") + seal
    bench.step(
        "Volume delivered over the travel",
        "V = A h + V_seal",
        f"{number(area, area_unit)} × {sheet.travel.text} + {number(seal, unit, 5)}",
        number(volume, unit),
        "16.1",
    )
    step = parse_quantity("1 in" if is_inch_pound(length) else "1 cm")
    work.results = {
        "volume": work.measured(f"Volume over a travel of {sheet.travel.text}", volume, unit),
        "area": value("Mean inside area", area, area_unit, digits=6),
        "volume_per_height": value(
            f"Volume for each {step.text} of travel", volume / travel * step, unit, digits=6
        ),
        "seal_volume": value("Part due to the seal's level", seal, unit, digits=4),
    }
    if nominal:
        _against_the_scale(sheet, nominal, volume, work)
    _check_sections(sheet, work)
    _check_thicknesses(sheet, work)
    work.condition("Sections measured", str(len(diameters)))
    work.condition("Thickness of the wall", sheet.wall_thickness.text)
    if sheet.temperature is not None:
        bench.thermometer(sheet.temperature, "Bell")


def _diameter(sheet: StrappingSheet, index: int, wall: Uncertain, bench: Bench) -> Uncertain:
    read, tape = sheet.circumferences[index], sheet.tape_thickness or 0.0
    around = read + (sheet.tape_correction or 0.0) + bench.error("Tape", "circumference", read)
    # A tape measures along its middle, which lies half its thickness off the wall.
    inside = around / math.pi - tape - 2 * wall
    if value_of(inside) <= 0:
        cause = f"{read.text} around leaves no room inside a wall of {sheet.wall_thickness.text}."
        bench.work.refuse(f"circumferences.{index}", cause)
    bench.work.step(
        "Sections",
        f"Inside diameter {index + 1}",
        "d = C/π − t_tape − 2 t_wall" if tape else "d = C/π − 2 t_wall",
        f"{number(around, read.unit)} / π{f' − {number(tape, read.unit)}' if tape else ''}"
        f" − 2 × {sheet.wall_thickness.text}",
        number(inside, read.unit),
        f"{SOURCE}, 16.1",
    )
    return inside


def _seal_volume(
    sheet: StrappingSheet,
    travel: Uncertain,
    inside: Uncertain,
    wall: Uncertain,
    unit: str,
    bench: Bench,
) -> Uncertain:
    """The gas that the rising liquid drives out from between the bell and the dry well."""
    seal, work, length = sheet.seal, bench.work, sheet.travel.unit
    if seal is None:
        cause = "The change of the seal's level is left out. Enter the tank's and the well's sizes."
        work.finding("no-seal-level", "seal.well_diameter", cause)
        work.state("The change of the sealing liquid's level is not allowed for.")
        return 0.0
    if seal.well_diameter >= value_of(inside):
        cause = f"The well has to fit inside the bell's {number(inside, length, 5)}."
        work.refuse("seal.well_diameter", cause)
    rise = _rise(seal, travel, inside, inside + 2 * wall, length, bench)
    volume = (circle(inside) - circle(seal.well_diameter)) * rise
    sunk = (circle(inside + 2 * wall) - circle(inside)) * travel
    if exceeds(value_of(volume), LARGEST_SEAL_SHARE * value_of(sunk)):
        cause = (
            f"This rise takes {number(volume, unit, 3)} of liquid, and the sinking wall displaces "
            f"only {number(sunk, unit, 3)}. Check it, the well's diameter and their units."
        )
        work.finding("implausible-dimension", "seal.level_rise", cause)
    work.state("The volume includes the gas displaced by the rise of the sealing liquid.")
    bench.step(
        "Gas displaced by the liquid inside the bell",
        "V_seal = (π/4) (d² − d_well²) Δ",
        f"(π/4) × [({number(inside, length)})² − ({seal.well_diameter.text})²] × "
        f"{number(rise, length, 5)}",
        number(volume, unit, 5),
        "16.1",
    )
    return volume


def _rise(
    seal: Seal, travel: Uncertain, inside: Uncertain, outside: Uncertain, unit: str, bench: Bench
) -> Uncertain:
    error = bench.error("Rise of the seal", "level_rise")
    if seal.level_rise is not None:
        bench.step("Rise of the seal, as measured", "Δ", "", seal.level_rise.text, "16.1")
        return seal.level_rise + error
    if seal.tank_diameter is None:
        cause = "Enter the tank's inside diameter, or the measured rise of the seal."
        bench.work.refuse("seal.tank_diameter", cause, blank=True)
    if seal.tank_diameter <= value_of(outside):
        cause = f"The tank has to be wider than the bell's {number(outside, unit, 5)}."
        bench.work.refuse("seal.tank_diameter", cause)
    rise = level_rise(travel, inside, outside, seal.tank_diameter, seal.well_diameter)
    wall = f"({number(outside, unit)})² − ({number(inside, unit)})²"
    bench.step(
        "Rise of the seal over the travel",
        "Δ = h (D² − d²) / [d_tank² − d_well² − (D² − d²)]",
        f"{number(travel, unit)} × [{wall}] / "
        f"[({seal.tank_diameter.text})² − ({seal.well_diameter.text})² − ({wall})]",
        number(rise, unit, 5),
        "16.1",
    )
    return rise + error


def _against_the_scale(
    sheet: StrappingSheet, nominal: Quantity, volume: Uncertain, work: Worksheet
) -> None:
    check_plausible(volume, nominal, "travel", work)
    correction = work.measured(f"Correction K, 0 to {nominal.text}", volume / nominal - 1, "%")
    work.results = {"volume": work.results["volume"], "correction": correction} | work.results
    work.certificate = certificate_values("correction", correction) | {"capacity": nominal.text}
    if sheet.instrument.tolerance:
        judge(work.results["volume"], nominal, sheet.instrument.tolerance, work)


def _check_thicknesses(sheet: StrappingSheet, work: Worksheet) -> None:
    thickest_wall = THICKEST_WALL * min(sheet.circumferences) / math.pi
    for key, most in (("wall_thickness", thickest_wall), ("tape_thickness", THICKEST_TAPE)):
        if (found := getattr(sheet, key)) and exceeds(found, most):
            cause = f"{found.text} is over the usual {shown(most, found.unit, 2)}. Check its unit."
            work.finding("implausible-dimension", key, cause)


def _check_sections(sheet: StrappingSheet, work: Worksheet) -> None:
    around = sheet.circumferences
    if len(around) < SECTIONS_NEEDED:
        cause = f"Measure at {SECTIONS_NEEDED} heights or more. This sheet has {len(around)}."
        work.finding("too-few-sections", "circumferences", cause)
    if exceeds(spread := max(around) / min(around) - 1, SECTIONS_SPREAD):
        cause = (
            f"They differ by {shown(spread, '%', 2)}, so one K may not serve the whole scale. "
            "Look for a slip or a dent."
        )
        work.finding("sections-disagree", "circumferences", cause)


PROCEDURES = [
    Procedure(
        "bell-strapping",
        "Large bell by its dimensions",
        f"{SOURCE}, section 16",
        StrappingSheet,
        calculate,
    )
]
