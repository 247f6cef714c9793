"""Blocks that the gravimetric sheets have in common."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from apps.standards.kinds.weighing import FIT_BASES

from ...layout import Block, Cell, Fields, Member, Pick, UnitChoice
from .. import blocks
from ..blocks import TEMPERATURE

# Scales for provers read in kg far more often than in g.
SCALE_MASS = UnitChoice("mass", "Scale reads in", ("kg", "g", "lb"))

FIT_FILLS = {f"/scale_fit.{key}": key for key in ("a", "b", "c", "largest_reading", "mass_basis")}
SCALE = Pick(
    "balance",
    "Scale",
    ("balance",),
    {**blocks.READING_BALANCE.fills, "/uncertainty.balance_dof": "dof", **FIT_FILLS},
)
SCALE_TERMS = (
    Cell("uncertainty.balance", "Scale, each load", SCALE_MASS),
    Cell("uncertainty.balance_dof", "Its degrees of freedom", kind="number"),
    replace(blocks.RESOLUTION, label="Resolution of the scale", unit=SCALE_MASS),
)


def scale_fit(mass: UnitChoice = SCALE_MASS) -> Fields:
    members = [
        Cell("a", "Constant", mass, symbol="A"),
        Cell("b", "First order", kind="number", symbol="B"),
        Cell("c", "Second order, with its unit", symbol="C"),
        Cell("largest_reading", "Calibrated up to", mass),
        replace(blocks.MASS_BASIS, label="The fit gives", choices=FIT_BASES),
    ]
    note = "Indicated mass = A + B × reading + C × reading². Picking the scale fills this in."
    return Fields("The scale's fit", members, key="scale_fit", half=True, note=note)


def _thermometer(key: str, number: int) -> Pick:
    fills = {f"/thermometers.{number - 1}.{name}": name for name in ("correction", "u")}
    return Pick(key, f"Water thermometer {number}", ("thermometer",), fills, expected=number == 1)


THERMOMETERS = (_thermometer("water_thermometer", 1), _thermometer("second_thermometer", 2))
WATER_TEMPERATURES = (
    Cell("water_temperature.0", "Water", TEMPERATURE, symbol="T₁"),
    Cell("water_temperature.1", "Water", TEMPERATURE, symbol="T₂"),
)
SCALE_READING = blocks.NECK_READING
EMPTYING_TIME = Cell("emptying_time", "Emptying time", "s", timer=True, setup=True)
DRAIN_TIME = Cell("drain_time", "Drain time after the main flow", "s", timer=True, setup=True)
EMPTYING = Fields(
    "Emptying",
    [EMPTYING_TIME, DRAIN_TIME, blocks.EMPTIED_BY],
    half=True,
    note="A delivered volume holds only for these two times, and the report gives both.",
)
SUMMED_WEIGHTS = (
    "Pick each weight once here. A load then names its weights by ID, as in “A; C” or “A to D”."
)


def vessel(*more: Member) -> Fields:
    members = [
        *blocks.OCCASION,
        blocks.NOMINAL_VOLUME,
        blocks.BASIS,
        blocks.EXPANSION,
        blocks.REFERENCE_TEMPERATURE,
        blocks.DIVISION,
        blocks.TOLERANCE,
        *blocks.ITEM_FACTS,
        blocks.SLICKER_PLATE,
        *more,
        *blocks.process_cells(),
    ]
    return Fields("Item", members, half=True)


def equipment(*members: Member | UnitChoice) -> Fields:
    return Fields("Equipment and units", members, half=True)


def closing_blocks(
    balance: Sequence[Cell], *for_the_report: Cell, procedure: str = ""
) -> list[Block]:
    """The folded blocks at the foot of a vessel's sheet, with the terms of its `balance`."""
    corrections = [
        Cell(f"thermometers.{index}.{key}", f"Water thermometer {index + 1}: {name}", TEMPERATURE)
        for index in (0, 1)
        for key, name in (("correction", "correction"), ("u", "standard uncertainty"))
    ]
    either = replace(blocks.WATER_CORRECTION, hint="In place of those of the thermometers.")
    terms = [*balance, *(cell for cell in blocks.WATER_TERMS if cell.key != "uncertainty.balance")]
    terms += [blocks.MENISCUS_SETTING, blocks.VISCOSITY]
    report = blocks.for_the_report()
    return [
        Fields(
            "Corrections to readings",
            [*corrections, either, *blocks.AIR_CORRECTIONS, blocks.ELEVATION],
            folded=True,
        ),
        blocks.uncertainty([*terms, *blocks.AIR_TERMS], procedure=procedure),
        blocks.formulas(),
        replace(report, members=[*for_the_report, *report.members]),
    ]


def closing_blocks_without_water(
    terms: Sequence[Cell], mass: UnitChoice, procedure: str = ""
) -> list[Block]:
    formulas, report = blocks.formulas(), blocks.for_the_report()
    of_air = [
        member for member in formulas.members if _key(member) in ("formulas.air", "air_density")
    ]
    return [
        Fields("Corrections to readings", [*blocks.AIR_CORRECTIONS, blocks.ELEVATION], folded=True),
        blocks.uncertainty(
            [*terms, blocks.WEIGHT_DENSITY, *blocks.AIR_TERMS], mass, procedure=procedure
        ),
        replace(formulas, title="Density of air", members=of_air),
        replace(report, members=[m for m in report.members if _key(m) != "report_units"]),
    ]


def _key(member: Member | UnitChoice) -> str:
    return member.key if isinstance(member, Cell) else ""


def rows_of(document: Any, key: str) -> Iterator[dict[str, Any]]:
    """The blocks in one of a sheet file's lists. The file may be of any shape."""
    rows = document.get(key) if isinstance(document, dict) else None
    return (row for row in rows if isinstance(row, dict)) if isinstance(rows, list) else iter(())


def list_the_temperature(row: Any) -> None:
    """A single temperature of the water goes into the first thermometer's cell."""
    if isinstance(row, dict) and isinstance(row.get("water_temperature"), str):
        row["water_temperature"] = [row["water_temperature"]]
