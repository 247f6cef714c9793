"""The givens of NBSIR 77-1214, section 3, as a sheet."""

from ...layout import Cell, Fields, SheetForm, UnitChoice
from .. import blocks
from .checklists import REMARKS
from .petroleum_volume import REPORT_UNITS

LENGTH = UnitChoice("length", "Lengths in", ("in", "mm"))
_STRESS = UnitChoice("stress", "Modulus and strength in", ("psi", "MPa", "GPa"))
_DENSITY = UnitChoice("density", "Densities in", ("lb/ft³", "lb/gal", "kg/m³", "g/cm³"))

_MEASURE = [
    blocks.NOMINAL_VOLUME,
    Cell("instrument.radius", "Radius of the barrel", LENGTH, symbol="a"),
    Cell("instrument.height", "Depth of the liquid", LENGTH, symbol="d"),
    Cell("instrument.bottom_thickness", "Thickness of the bottom", LENGTH, symbol="t"),
    Cell("instrument.wall_thickness", "Thickness of the wall", LENGTH, symbol="t"),
]
_MATERIAL = [
    Cell(
        "instrument.modulus", "Modulus of elasticity", _STRESS, symbol="E", hint="Steel: 30e6 psi."
    ),
    Cell(
        "instrument.poisson_ratio", "Poisson's ratio", kind="number", symbol="ν", hint="Steel: 0.3."
    ),
    Cell("instrument.yield_strength", "Yield strength", _STRESS, hint="If given, it is judged."),
]
_LIQUIDS = [
    Cell(
        "liquid_density", "Density of the water", _DENSITY, symbol="ρ", hint="8.34 lb/gal at 60 °F."
    ),
    Cell("other_liquid.name", "Another liquid", kind="text"),
    Cell("other_liquid.relative_density", "Its relative density", kind="number"),
    Cell("other_liquid.density", "or its density", _DENSITY),
    Cell("meter_tolerance", "Tolerance of the meters that it tests", hint="As in 7 in³."),
]

FORMS = [
    SheetForm(
        "design-analysis",
        ("test-measure", "prover", "slicker-plate"),
        [
            Fields("Date and units", [*blocks.OCCASION, LENGTH, _STRESS, _DENSITY], half=True),
            Fields("Measure", _MEASURE, half=True),
            Fields("Material", _MATERIAL, half=True),
            Fields("Liquids", _LIQUIDS, half=True),
            Fields("For the report", [REPORT_UNITS, REMARKS], folded=True),
        ],
    )
]
