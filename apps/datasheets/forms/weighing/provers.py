"""The three sheets of NIST SP 250-72, 4.1, on which water is weighed on a scale."""

import copy
from dataclasses import replace
from typing import Any

from ...layout import Block, Cell, Computed, Fields, Grid, Member, Repeat, SheetForm
from .. import blocks
from . import guides, parts
from .parts import SCALE_MASS

_NECKED = ("prover", "test-measure")
_NECK_READING = replace(parts.SCALE_READING, only_for=_NECKED)
_FULL = Cell("full", "Full", SCALE_MASS, symbol="O_f")
_DRAINED = Cell("drained", "Drained", SCALE_MASS, symbol="O_d")
_TANK_FULL = replace(_FULL, label="Tank, full")
_TANK_EMPTY = Cell("empty", "Tank, empty", SCALE_MASS, symbol="O_e")
_VOLUME = Computed("runs.{0}.volume", "Volume", "V_ref")


def _opening(*of_the_item: Member) -> list[Block]:
    return [
        parts.vessel(*of_the_item),
        parts.equipment(
            parts.SCALE,
            *parts.THERMOMETERS,
            *blocks.ROOM_INSTRUMENTS,
            SCALE_MASS,
            blocks.TEMPERATURE,
            blocks.PRESSURE,
            blocks.VOLUME,
        ),
        blocks.room(),
        parts.scale_fit(),
        parts.EMPTYING,
    ]


def _reshape(document: dict[str, Any]) -> dict[str, Any]:
    document = copy.deepcopy(document)
    for row in (*parts.rows_of(document, "runs"), *parts.rows_of(document, "neck_points")):
        parts.list_the_temperature(row)
    return document


def _direct_weighing() -> list[Block]:
    readings = [*parts.WATER_TEMPERATURES, _NECK_READING, _FULL, _DRAINED]
    excluded = replace(blocks.EXCLUDED, rare=False)
    volumes = [
        Computed("runs.{0}.contained", "Contained"),
        Computed("runs.{0}.delivered", "Delivered"),
    ]
    on_request = Cell(
        "report_viscosity_corrected",
        "Print the viscosity-corrected volume",
        kind="flag",
        hint="Only if the customer asks for it.",
        setup=True,
    )
    return [
        *_opening(),
        Fields(
            "Before the first filling",
            [Cell("dry", "Clean, dry and empty", SCALE_MASS, symbol="O_e")],
            half=True,
            note="One dry weighing serves all the runs.",
        ),
        Grid(
            "Runs",
            "runs",
            [*readings, *volumes, excluded],
            row="run",
            rows=5,
            transposed=True,
            readings=True,
        ),
        Grid(
            "Neck scale",
            "neck_points",
            [*readings, excluded],
            row="point",
            rows=4,
            transposed=True,
            note="Four levels spread over the scale, if it is to be calibrated too.",
            readings=True,
        ),
        *parts.closing_blocks(parts.SCALE_TERMS, on_request, procedure="direct-weighing"),
    ]


def _preweighed_water() -> list[Block]:
    time = Cell("filling_time", "Time from the first load to the last", "min", hint="At most 3 h.")
    run: list[Block] = [
        Grid("", "loads", [_TANK_FULL, _TANK_EMPTY], row="load", rows=2),
        Fields(
            "",
            [_NECK_READING, *parts.WATER_TEMPERATURES, time, _VOLUME, blocks.EXCLUDED],
            ruled=True,
        ),
    ]
    return [
        *_opening(),
        Repeat(
            "Runs",
            "runs",
            run,
            rows=5,
            side_by_side=True,
            note="A new run has as many loads as the last.",
            readings=True,
        ),
        *parts.closing_blocks(parts.SCALE_TERMS, procedure="preweighed-water"),
    ]


def _weigh_tank() -> list[Block]:
    bottle = Cell(
        "cubic_foot_bottle",
        "Cubic-foot bottle to ASTM D1071",
        kind="flag",
        default="yes",
        only_for=("bottle",),
        hint="± 0.05 % at 60 °F; emptied in 3 min and drained for 3 min.",
    )
    reading = replace(_NECK_READING, hint="Blank in all runs if set on zero.")
    readings = [_TANK_EMPTY, *parts.WATER_TEMPERATURES, reading, _TANK_FULL]
    run: list[Block] = [
        Fields("", [*readings, _VOLUME, blocks.EXCLUDED], ruled=True),
        Grid("Further tank loads", "loads", [_TANK_EMPTY, _TANK_FULL], row="load", folded=True),
    ]
    return [
        *_opening(bottle),
        Repeat("Runs", "runs", run, rows=5, side_by_side=True, readings=True),
        *parts.closing_blocks(parts.SCALE_TERMS, procedure="weigh-tank"),
    ]


FORMS = [
    SheetForm(
        "direct-weighing",
        (*_NECKED, "slicker-plate"),
        _direct_weighing(),
        guides=guides.DIRECT_WEIGHING,
        reshape=_reshape,
    ),
    SheetForm(
        "preweighed-water",
        _NECKED,
        _preweighed_water(),
        guides=guides.PREWEIGHED_WATER,
        reshape=_reshape,
    ),
    SheetForm(
        "weigh-tank",
        ("bottle", *_NECKED, "slicker-plate"),
        _weigh_tank(),
        guides=guides.WEIGH_TANK,
        reshape=_reshape,
    ),
]
