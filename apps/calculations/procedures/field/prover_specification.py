"""The specification of provers of 200 to 5600 dm³ (NBSIR 77-1214, Appendix A)."""

from typing import Annotated, Literal

from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Part
from ...values.limits import exceeds, outside
from ...values.quantities import Quantity
from ...values.rounding import shown
from ...values.units import GALLON, Dimension
from .checklist import Checklist
from .prover_tables import CAPACITIES, FIRST_LARGE, general, tabled
from .requirements import Requirement, Slope, SpecificationSheet, conclude, judge_requirements

SOURCE = "NBSIR 77-1214, Appendix A"
SMALLEST, LARGEST = 0.18, 6.0  # m³: 50 gal and 1545 gal provers are near enough to be compared

CHECKLIST = Checklist(
    "ProverFeatures",
    {
        "Body": {
            "shape": "Round barrel and neck, with smooth cones at top and bottom",
            "material": "All wetted parts are 300-series stainless, or all are coated mild steel",
            "welds": "Welds are sound, without pores, cracks or undercut",
            "pressure_test": "Shell and piping passed a hydrostatic test",
            "support": "It stays level between empty and full",
            "bands": "Reinforcing bands are as thick as the barrel, and drain",
        },
        "Fittings": {
            "anti_swirl": "Plates on the bottom cone stop the swirl",
            "lugs": "Three lifting lugs share the load",
            "plate": "A plate gives maker, material, serial, expansion, volume and drain time",
            "levels": "Two guarded levels stand at right angles on the top cone",
            "grounding": "A grounding lug is on the loading side",
            "ladder": "A ladder and platform reach the scale, if it is high",
            "cover": "The hinged cover is vapor-tight",
            "thermowell": "A thermowell reaches the middle of the barrel",
            "drain": "The drain has a quick valve, a sight glass and a hose fitting",
            "bottom_loading": "A bottom-loading inlet has its elbow, bleed hole and throttle",
            "relief": "With vapor return, it is protected from pressure and from vacuum",
        },
        "Gage": {
            "gage_glass": "The glass is borosilicate, can be cleaned, and is guarded if exposed",
            "scale_seal": "The gage is rigid, and can be sealed",
            "scale_plates": "Each plate has one scale, the main one on the left",
            "scale_marks": "Marks contrast, major ones are numbered, and zero is full width",
        },
    },
    may_not_apply=("ladder", "bottom_loading", "relief"),
)
Answers = CHECKLIST.model()
Rating = Annotated[Quantity, f.quantity(Dimension.PRESSURE, positive=True)]


class Dimensions(Part):
    calibrated_volume: f.PositiveVolume | None = None
    diameter: f.Length | None = None
    height: f.Length | None = None
    barrel_height: f.Length | None = None
    neck_diameter: f.Length | None = None
    neck_height: f.Length | None = None
    wall_thickness: f.Length | None = None
    neck_thickness: f.Length | None = None
    top_band_width: f.Length | None = None
    lower_band_width: f.Length | None = None
    drain_elevation: f.Length | None = None
    graduation: f.PositiveVolume | None = None
    scale_above: f.PositiveVolume | None = None
    scale_below: f.PositiveVolume | None = None
    top_cone_angle: Slope | None = None
    bottom_cone_angle: Slope | None = None
    drain_slope: Slope | None = None
    drain_size: f.Length | None = None
    gage_tube_diameter: f.Length | None = None
    scale_gap: f.Length | None = None
    line_width: f.Length | None = None
    line_spacing: f.Length | None = None
    minor_line_length: f.Length | None = None
    major_line_length: f.Length | None = None
    thermowell_angle: Slope | None = None
    paint_thickness: f.Length | None = None
    adapter_height: f.Length | None = None
    vapor_tube_size: f.Length | None = None
    relief_size: f.Length | None = None
    relief_pressure: Rating | None = None
    rupture_pressure: Rating | None = None
    cover_opening: f.Length | None = None
    fill_tube_gap: f.Length | None = None


class ProverSheet(SpecificationSheet):
    scale_mounting: Literal["front", "behind"]
    meter_tolerance: f.PositiveVolume | None = None  # the acceptance tolerance of one full draft
    dimensions: Dimensions = Dimensions()
    checklist: Answers = Answers()  # type: ignore[valid-type]


def calculate(sheet: ProverSheet, work: Worksheet) -> None:
    nominal, dimensions = sheet.instrument.nominal_volume, sheet.dimensions
    if outside(nominal, SMALLEST, LARGEST):
        cause = f"This specification covers provers of 200 to 5600 dm³, not {nominal.text}."
        work.refuse("instrument.nominal_volume", cause)
    in_us_units = nominal.unit in ("gal", "in³", "ft³", "bbl")
    volumes = [gal * GALLON if in_us_units else litres / 1000 for litres, gal in CAPACITIES]
    size = min(range(len(volumes)), key=lambda index: abs(nominal / volumes[index] - 1))
    capacity = f"{CAPACITIES[size][in_us_units]} {'gal' if in_us_units else 'dm³'}"
    required = [Requirement("capacity", "Nominal capacity, against the nearest", nominal=capacity)]
    is_tabled = not exceeds(abs(nominal / volumes[size] - 1), sheet.allowed)
    if is_tabled:
        required += tabled(size, in_us_units)
        work.condition("Size in the specification", capacity)
    else:
        work.state("The tables have no prover of this capacity, so their sizes are not applied.")
    is_large = size >= FIRST_LARGE if is_tabled else not exceeds(volumes[FIRST_LARGE], nominal)
    required += general(is_large, sheet.scale_mounting, in_us_units)
    small_unit = "in³" if in_us_units else "cm³"
    if sheet.meter_tolerance:
        least = shown(1.5 * sheet.meter_tolerance, small_unit)
        required += [
            Requirement(f"scale_{side}", f"Scale {side} zero, for 1.5 meter tolerances", least)
            for side in ("above", "below")
        ]
    calibrated = dimensions.calibrated_volume
    error = calibrated and Quantity.from_si(round(abs(calibrated - nominal), 13), small_unit)
    measured = dict(dimensions) | {"capacity": nominal, "capacity_error": error}
    del measured["calibrated_volume"]
    rows = judge_requirements(sheet, required, measured, SOURCE, work)
    conclude(sheet, rows, CHECKLIST, sheet.checklist, SOURCE, work)
    work.condition("Limits taken from", "The US column" if in_us_units else "The metric column")


PROCEDURES = [
    Procedure(
        "prover-specification",
        "Conformance of a 200 to 5600 dm³ prover",
        SOURCE,
        ProverSheet,
        calculate,
        report_title="Report of Conformance",
        calibrates=False,
    )
]
