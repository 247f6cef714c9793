"""The transfer sheets: NBSIR 73-287, Figure 6, and NBSIR 77-1214, Exhibit 4."""

from collections.abc import Sequence
from dataclasses import replace

from ...layout import Block, Cell, Computed, Fields, Grid, Member, Pick, Repeat, SheetForm
from .. import blocks
from ..blocks import TEMPERATURE, VOLUME
from . import guides

_CERTIFICATE = (
    Cell("id", "ID", kind="text"),
    Cell("volume", "Volume at zero", VOLUME, symbol="V_s"),
    replace(blocks.BASIS, key="basis", from_item=""),
    Cell("division", "One division, if it has a scale"),
    replace(blocks.SCALE_MARKING, key="scale_marking", from_item="", only_for=()),
    Cell("reference_temperature", "Reference temperature"),
    Cell("expansion", "Cubical coefficient", symbol="α"),
    Cell("expanded_uncertainty", "Expanded uncertainty", VOLUME, symbol="U"),
    Cell("k", "Coverage factor", kind="number", symbol="k"),
    Cell("dof", "Degrees of freedom", kind="number"),
)
_STANDARD: list[Member] = [
    Pick("prover", "Standard", ("prover",), {cell.key: cell.key for cell in _CERTIFICATE}),
    *_CERTIFICATE,
]

_EQUIPMENT = Fields(
    "Equipment, units and times",
    [
        blocks.WATER_THERMOMETER,
        Pick(
            "standard_thermometer",
            "Second thermometer, in the standard",
            ("thermometer",),
            {
                "/standard_temperature_correction": "correction",
                "/uncertainty.standard_water_temperature": "u",
            },
            expected=False,
        ),
        TEMPERATURE,
        VOLUME,
        Cell("emptying_time", "Emptying time of the item", "s", timer=True, setup=True),
        Cell("drain_time", "Drain time after the main flow", "s", timer=True, setup=True),
        blocks.EMPTIED_BY,
    ],
    half=True,
)
_ROOM = replace(blocks.room(), note="For the report. The pressure may stay blank.")

_TEMPERATURE = Cell("water_temperature", "Water", TEMPERATURE, many="allowed")
_READING = replace(blocks.NECK_READING, label="Scale reading")
_VOLUME = Computed("runs.{0}.volume", "Volume at zero", "V")


def _item(division: Cell) -> Fields:
    members = [
        *blocks.OCCASION,
        blocks.NOMINAL_VOLUME,
        blocks.BASIS,
        replace(blocks.EXPANSION, symbol="β"),
        blocks.REFERENCE_TEMPERATURE,
        division,
        blocks.TOLERANCE,
        *blocks.ITEM_FACTS,
    ]
    return Fields("Item", members, half=True)


def _folded(procedure: str) -> Sequence[Block]:
    corrections = [
        blocks.WATER_CORRECTION,
        Cell("standard_temperature_correction", "Correction, second thermometer", TEMPERATURE),
    ]
    terms = [
        *(cell for cell in blocks.WATER_TERMS if cell.key != "uncertainty.balance"),
        Cell("uncertainty.standard_water_temperature", "Second thermometer", TEMPERATURE),
        blocks.VISCOSITY,
        *blocks.process_cells(),
    ]
    formulas = blocks.formulas()
    of_water = [
        member
        for member in formulas.members
        if isinstance(member, Cell) and member.key not in ("formulas.air", "air_density")
    ]
    return [
        Fields("Corrections to readings", corrections, folded=True),
        blocks.uncertainty(terms, procedure=procedure),
        replace(formulas, members=of_water),
        blocks.for_the_report(),
    ]


_FILLS = Grid(
    "In the standard, before each fill",
    "fills",
    [
        Cell("standard", "Standard", kind="choice", choices_from="standards.id", repeats=True),
        replace(_TEMPERATURE, symbol="t_s"),
        _READING,
    ],
    row="fill",
    half=True,
)
_FILLED_ITEM = Fields(
    "In the item, when it is full",
    [
        _READING,
        replace(_TEMPERATURE, symbol="t_t"),
        _VOLUME,
        Computed("runs.{0}.correct_reading", "Correct reading, in divisions"),
        Cell(
            "dry",
            "Began dry",
            kind="flag",
            hint="If blank, as the item's basis says: dry to contain, wet to deliver.",
            rare=True,
        ),
        blocks.EXCLUDED,
    ],
    ruled=True,
    half=True,
)
_EMPTIED_ITEM = Fields(
    "",
    [
        replace(_TEMPERATURE, label="Water in the item", symbol="t_t"),
        replace(_READING, label="Item's scale", only_for=("prover", "test-measure")),
        replace(_READING, key="standard_scale_reading", label="Standard's scale"),
        replace(
            _TEMPERATURE,
            key="standard_water_temperature",
            label="Water in the standard",
            symbol="t_s",
        ),
        replace(_VOLUME, label="Volume delivered"),
        blocks.EXCLUDED,
    ],
    ruled=True,
)

FORMS = [
    SheetForm(
        "volume-transfer",
        ("prover", "test-measure"),
        [
            _item(replace(blocks.DIVISION, only_for=())),
            _EQUIPMENT,
            _ROOM,
            Grid("Standards", "standards", _STANDARD, row="standard", transposed=True),
            Repeat(
                "Runs",
                "runs",
                [_FILLS, _FILLED_ITEM],
                rows=2,
                note="A new run repeats the fills of the one above, without their readings. "
                "With a single standard, the fills need not name it.",
                readings=True,
            ),
            *_folded("volume-transfer"),
        ],
        guides=guides.FILLING,
    ),
    SheetForm(
        "reverse-transfer",
        ("slicker-plate",),
        [
            _item(blocks.DIVISION),
            _EQUIPMENT,
            Fields("Standard that takes the water", _STANDARD, key="standard", half=True),
            _ROOM,
            Repeat("Runs", "runs", [_EMPTIED_ITEM], rows=5, side_by_side=True, readings=True),
            *_folded("reverse-transfer"),
        ],
        guides=guides.EMPTYING,
    ),
]
