"""The specification of 1, 5 and 10 gal bottom-drain measures (NBSIR 77-1214, 7.2)."""

from typing import Literal

from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Part
from ...values.limits import exceeds
from ...values.units import GALLON
from .checklist import Checklist
from .requirements import Requirement, Slope, SpecificationSheet, conclude, judge_requirements

SOURCE = "NBSIR 77-1214, 7.2"
METRIC_SIZES = 0.06  # 20 L is taken as 5 gal

# By gallons: the least drain, the least scale each side of zero, the diameter and the height.
_SIZES = {
    1: ("0.5 in", "15 in³", "8 in", "17.5 in"),
    5: ("1 in", "15 in³", "11 in", "27 in"),
    10: ("1 in", "20 in³", "13.5 in", "33 in"),
}
# By where the scale is mounted: the least length of its intermediate and of its major lines.
_LINES = {"front": ("0.125 in", "0.25 in"), "behind": ("0.50 in", "0.75 in")}

CHECKLIST = Checklist(
    "MeasureFeatures",
    {
        "Body": {
            "shape": "Round barrel and neck, joined by a cone, over a dished or conical bottom",
            "material": "One certified material throughout, proof against hydrocarbons",
            "joints": "Joints are smooth and full strength, with no soft solder at the bottom",
            "coatings": "Inside and outside resist corrosion and solvents",
            "rim": "The rim is rolled or reinforced, and level when the measure is",
            "inspection": "It passes the inspection of 7.1",
        },
        "Fittings": {
            "base": "The base is part of it, on three adjustable legs",
            "handles": "Two smooth handles are on the top band",
            "valve": "A quick, tight valve is numbered or sealed to it, with a conducting hose",
            "anti_swirl": "A plate on the bottom stops the swirl",
            "level": "A bull's-eye level sits on a 2 in square plate under the scale",
            "plate": "A plate gives maker, material, expansion, serial, volume and temperature",
        },
        "Gage": {
            "gage_glass": "The glass is borosilicate or equal, open at the top, and not cemented",
            "scale_adjustment": "The scale adjusts to a quarter division, and can be sealed",
            "scale_plates": "Each plate has one scale, the left one in in³ or cm³",
            "scale_marks": "Marks contrast, each fifth major one is numbered, zero is full width",
        },
    },
)
Answers = CHECKLIST.model()


class Dimensions(Part):
    wall_thickness: f.Length | None = None
    bottom_thickness: f.Length | None = None
    band_thickness: f.Length | None = None
    coating_thickness: f.Length | None = None
    neck_diameter: f.Length | None = None
    gage_tube_diameter: f.Length | None = None
    top_cone_angle: Slope | None = None
    bottom_cone_angle: Slope | None = None
    drain_size: f.Length | None = None
    drain_slope: Slope | None = None
    level_diameter: f.Length | None = None
    scale_above: f.PositiveVolume | None = None
    scale_below: f.PositiveVolume | None = None
    graduation: f.PositiveVolume | None = None
    line_width: f.Length | None = None
    line_spacing: f.Length | None = None
    minor_line_length: f.Length | None = None
    major_line_length: f.Length | None = None
    diameter: f.Length | None = None
    height: f.Length | None = None


class MeasureSheet(SpecificationSheet):
    scale_mounting: Literal["front", "behind"]
    dimensions: Dimensions = Dimensions()
    checklist: Answers = Answers()  # type: ignore[valid-type]


def requirements(gallons: int, scale_mounting: str) -> list[Requirement]:
    drain, scale, diameter, height = _SIZES[gallons]
    minor, major = _LINES[scale_mounting]
    return [
        Requirement("wall_thickness", "Thickness of the wall", "0.0478 in"),
        Requirement("bottom_thickness", "Thickness of the bottom cone and base", "0.0598 in"),
        Requirement("band_thickness", "Thickness of reinforcing bands", "0.0598 in", needed=False),
        Requirement(
            "coating_thickness", "Epoxy or phenolic coating", "0.005 in", "0.007 in", needed=False
        ),
        Requirement("neck_diameter", "Inside diameter of the neck", nominal="2 in"),
        Requirement("gage_tube_diameter", "Inside diameter of the gage glass", "0.50 in"),
        Requirement("top_cone_angle", "Pitch of the top cone", "35 °"),
        Requirement("bottom_cone_angle", "Pitch of the bottom cone", "20 °"),
        Requirement("drain_size", "Size of the drain", drain),
        Requirement("drain_slope", "Fall of the drain line", "5 °"),
        Requirement("level_diameter", "Diameter of the level", most="1 in"),
        Requirement("scale_above", "Range of the scale above zero", scale),
        Requirement("scale_below", "Range of the scale below zero", scale),
        Requirement("graduation", "Smallest division of the scale", nominal="0.5 in³"),
        Requirement("line_width", "Width of the scale's lines", "0.015 in", "0.025 in"),
        Requirement("line_spacing", "Clear space between lines", "0.0625 in"),
        Requirement("minor_line_length", "Length of intermediate lines", minor),
        Requirement("major_line_length", "Length of major lines", major),
        Requirement("diameter", "Diameter of the barrel", nominal=diameter, binding=False),
        Requirement("height", "Overall height", nominal=height, binding=False),
    ]


def calculate(sheet: MeasureSheet, work: Worksheet) -> None:
    nominal = sheet.instrument.nominal_volume
    sizes = [size for size in _SIZES if not exceeds(abs(nominal / GALLON / size - 1), METRIC_SIZES)]
    if not sizes:
        cause = f"This specification covers 1, 5 and 10 gal measures, not {nominal.text}."
        work.refuse("instrument.nominal_volume", cause)
    required = requirements(sizes[0], sheet.scale_mounting)
    rows = judge_requirements(sheet, required, dict(sheet.dimensions), SOURCE, work)
    conclude(sheet, rows, CHECKLIST, sheet.checklist, SOURCE, work)
    work.state("The thicknesses are those for steel.")
    work.condition("Size in the specification", f"{sizes[0]} gal")


PROCEDURES = [
    Procedure(
        "measure-specification",
        "Conformance of a 1, 5 or 10 gal measure",
        SOURCE,
        MeasureSheet,
        calculate,
        report_title="Report of Conformance",
        calibrates=False,
    )
]
