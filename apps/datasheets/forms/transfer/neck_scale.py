"""The neck calibration sheet: NBSIR 73-287, Figure 5."""

from dataclasses import replace

from ...layout import Block, Cell, Fields, Grid, Group, Member, Pick, SheetForm, UnitChoice
from .. import blocks
from ..blocks import MASS, TEMPERATURE
from ..weighing.parts import FIT_FILLS, scale_fit
from . import guides

_VOLUME = UnitChoice("neck_volume", "Volumes in", ("in³", "mL", "L", "gal", "fl oz"))
_LENGTH = UnitChoice("length", "Diameters in", ("in", "mm"))

_ITEM = [
    *blocks.OCCASION,
    replace(blocks.DIVISION, label="One division, as marked", only_for=()),
    Cell("instrument.second_division", "One division of a second plate", hint="On a double scale."),
    blocks.EXPANSION,
    blocks.REFERENCE_TEMPERATURE,
    blocks.SCALE_MARKING,
    blocks.SCALE_RANGE,
    blocks.MATERIAL,
]
_UNITS = [_VOLUME, _LENGTH, MASS, TEMPERATURE, blocks.PRESSURE]
_CERTIFICATE = (
    Cell("id", "ID", kind="text"),
    Cell("volume", "Volume of the measure", _VOLUME),
    replace(blocks.BASIS, key="basis", from_item=""),
    Cell("diameter", "Diameter of the spheres", _LENGTH, symbol="d"),
    Cell("expanded_uncertainty", "Expanded uncertainty, with its unit", symbol="U"),
    Cell("k", "Coverage factor", kind="number", symbol="k"),
    Cell("dof", "Degrees of freedom", kind="number"),
)
_STANDARD: list[Member] = [
    Pick(
        "standard",
        "Measure, spheres or scale",
        ("prover", "spheres", "balance"),
        {cell.key: cell.key for cell in _CERTIFICATE} | FIT_FILLS,
    ),
    *_CERTIFICATE,
]
_FIRST_LEVEL = [
    Cell("initial_weight", "Weight of the vessel, if weighed", MASS),
    replace(blocks.NECK_READING, key="initial_reading", label="Scale reading", symbol="δ_A"),
    Cell("initial_second_reading", "Second plate", kind="number"),
    Cell("water_temperature", "Water", TEMPERATURE, symbol="t_w", many="allowed"),
]
_STEP = [
    Cell("added", "Water added", _VOLUME, repeats=True),
    Cell("sphere_diameter", "Or: sphere's diameter", _LENGTH, repeats=True),
    Cell("weight", "Or: vessel's weight", MASS),
    Cell("scale_reading", "Scale reading", kind="number", symbol="δ"),
    Cell("second_reading", "Second plate", kind="number"),
]
_WEIGHING: list[Block] = [
    scale_fit(MASS),
    blocks.room(),
    Fields(
        "Instruments",
        [
            replace(pick, expected=False)
            for pick in (blocks.WATER_THERMOMETER, *blocks.ROOM_INSTRUMENTS)
        ],
        half=True,
    ),
    Fields(
        "Corrections to readings",
        [blocks.WATER_CORRECTION, *blocks.AIR_CORRECTIONS, blocks.ELEVATION],
        half=True,
    ),
]
_TERMS = [
    *(
        replace(cell, unit=_VOLUME) if cell.unit is blocks.VOLUME else cell
        for cell in blocks.WATER_TERMS
    ),
    *blocks.AIR_TERMS,
    *blocks.process_cells(_VOLUME),
]

FORMS = [
    SheetForm(
        "neck-scale",
        ("prover", "test-measure"),
        [
            Fields("Item", _ITEM, half=True),
            Fields("Standard", _STANDARD, key="standard", half=True),
            Fields("Units", _UNITS, half=True),
            Fields("At the first level", _FIRST_LEVEL, ruled=True, half=True),
            Grid(
                "After each step",
                "steps",
                _STEP,
                row="step",
                rows=5,
                note="A step with none of the first three columns is one measure or one sphere "
                "of the standard.",
                readings=True,
            ),
            Group("For a calibration by weighing", "", _WEIGHING, folded=True),
            blocks.uncertainty(_TERMS, _VOLUME, procedure="neck-scale"),
            blocks.formulas(),
            blocks.for_the_report(),
        ],
        guides=guides.NECK_SCALE,
        is_an_addition=True,
    )
]
