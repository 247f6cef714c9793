"""The data sheets of NIST SOP 14, Appendices A and B."""

from collections.abc import Sequence
from dataclasses import replace

from ..layout import Block, Cell, Computed, Fields, Member, Repeat, SheetForm
from . import blocks
from .blocks import MASS, TEMPERATURE, VOLUME
from .sop14_guides import GUIDES
from .weighing.parts import vessel

_GRADUATED = ("buret", "measuring-pipet", "cylinder")
_KINDS = ("flask", "pipet", *_GRADUATED, "slicker-plate", "test-measure", "prover")


def _sheet(procedure: str, weights: Sequence[Block], observations: Sequence[Cell]) -> list[Block]:
    equipment = [blocks.READING_BALANCE, blocks.WATER_THERMOMETER, *blocks.ROOM_INSTRUMENTS]
    times = [
        Cell("delivery_time", "Delivery or pour time", "s", timer=True, setup=True),
        Cell("drain_time", "Drain time after the main flow", "s", timer=True, setup=True),
        blocks.EMPTIED_BY,
    ]
    units = [MASS, TEMPERATURE, blocks.PRESSURE, VOLUME]
    mark = Cell("mark", "Mark", VOLUME, only_for=_GRADUATED, repeats=True)
    run: list[Member] = [
        mark,
        *observations,
        Cell("water_temperature", "Water", TEMPERATURE, symbol="t_w", many="allowed"),
        Cell("water_temperature_after", "Water, after weighing", TEMPERATURE, many="allowed"),
        replace(
            blocks.NECK_READING,
            only_for=blocks.NECKED,
            hint="Blank in all runs if set on zero.",
        ),
        Computed("runs.{0}.volume", "Volume", "V_ref"),
        blocks.EXCLUDED,
    ]
    terms = [
        blocks.MENISCUS_SETTING,
        blocks.USUAL_NECK,
        blocks.VISCOSITY,
        blocks.RESOLUTION,
        blocks.WEIGHT_DENSITY,
    ]
    return [
        replace(vessel(), title="Laboratory data"),
        Fields("Equipment and units", [*equipment, *units], half=True),
        blocks.room(),
        Fields("Emptying", times, half=True, note="For a vessel calibrated to deliver."),
        *weights,
        Repeat(
            "Observations",
            "runs",
            [Fields("", run, ruled=True)],
            rows=2,
            side_by_side=True,
            readings=True,
        ),
        Fields(
            "Corrections to readings",
            [blocks.WATER_CORRECTION, *blocks.AIR_CORRECTIONS, blocks.ELEVATION],
            folded=True,
        ),
        blocks.uncertainty([*blocks.WATER_TERMS, *terms, *blocks.AIR_TERMS], procedure=procedure),
        blocks.formulas(),
        blocks.for_the_report(),
    ]


FORMS = [
    SheetForm(
        "balance-one-point",
        _KINDS,
        _sheet(
            "balance-one-point",
            [blocks.weights("Mass standards")],
            [
                Cell("zero", "Zeroed balance", MASS, symbol="O₁"),
                Cell("standard", "Standard M_s", MASS, symbol="O₂"),
                Cell("empty", "Empty or drained", MASS, symbol="O₃"),
                Cell("filled", "Filled", MASS, symbol="O₄"),
            ],
        ),
        guides=GUIDES,
        reshape=blocks.with_mass_basis,
    ),
    SheetForm(
        "balance-two-point",
        _KINDS,
        _sheet(
            "balance-two-point",
            [
                blocks.weights("Mass standards for the empty load, M_s1", "empty_weights"),
                blocks.weights("Mass standards for the filled load, M_s2", "filled_weights"),
            ],
            [
                Cell("zero_empty", "Zeroed balance", MASS, symbol="O₁"),
                Cell("standard_empty", "Standard M_s1", MASS, symbol="O₂"),
                Cell("empty", "Empty or drained", MASS, symbol="O₃"),
                Cell("zero_filled", "Zeroed balance", MASS, symbol="O₄"),
                Cell("standard_filled", "Standard M_s2", MASS, symbol="O₅"),
                Cell("filled", "Filled", MASS, symbol="O₆"),
            ],
        ),
        guides=GUIDES,
        reshape=blocks.with_mass_basis,
    ),
]
