"""The sheet of a piston pipette, burette or dispenser: a row of readings for each series."""

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import cache
from typing import Any

from apps.calculations.procedures.pipette.method_checks import DELIVERIES_NEEDED
from apps.calculations.procedures.pipette.piston import NAME
from apps.calculations.procedures.pipette.sheet import MAX_READINGS

from ..layout import Cell, Computed, Fields, Grid, Group, Member, SheetForm, UnitChoice
from . import blocks
from .blocks import TEMPERATURE

KINDS = ("piston-pipette", "piston-burette", "piston-dispenser")
APPARATUS = (
    ("air-displacement", "Air-displacement pipette"),
    ("positive-displacement", "Positive-displacement pipette"),
    ("burette", "Piston burette"),
    ("dispenser", "Dispenser"),
)
DELIVERIES, SHARES = "_deliveries", "_shares"

MASS = replace(blocks.MASS, options=("mg", "g"))
VOLUME = UnitChoice("volume", "Volumes in", ("µL", "mL"), follows_item=True)
_READING = re.compile(r"\.readings\.(\d{1,3})$", re.MULTILINE)
_EXCLUSION = re.compile(r"exclusions\.\d+\.delivery")


def _reading_columns(entries: Mapping[str, str]) -> list[Member]:
    """One for each delivery, and one more to replace each that is excluded."""
    stated = entries.get(DELIVERIES, "")
    count = max(int(stated), 2) if stated.isdecimal() and len(stated) < 4 else DELIVERIES_NEEDED
    has_start = entries.get("weighing") in ("adding", "removing")
    paths = "\n".join(path for path, text in entries.items() if text)
    count += has_start + len(_EXCLUSION.findall(paths))
    entered = [int(at) + 1 for at in set(_READING.findall(paths))]
    return _columns(min(max([count, *entered]), MAX_READINGS + 1), has_start)


@cache
def _columns(count: int, has_start: bool) -> list[Member]:
    heads = [*(["Start"] if has_start else []), *(f"No. {n}" for n in range(1, count + 1))]
    readings = [Cell(f"readings.{at}", heads[at], MASS) for at in range(count)]
    return [*readings, Computed("results.series.{0}.verdict", "Verdict")]


def _with_both_water_readings(sheet: dict[str, Any]) -> dict[str, Any]:
    water = sheet.get("water_temperature")
    return sheet | {"water_temperature": [water]} if isinstance(water, str) else dict(sheet)


_ITEM = [
    blocks.NOMINAL_VOLUME,
    blocks.REFERENCE_TEMPERATURE,
    Cell("tip", "Tip", kind="text", only_for=KINDS[:1], hint="Maker, type and size."),
    *blocks.OCCASION,
]
_RANGE = [
    Cell("instrument.apparatus", "Apparatus", kind="choice", choices=APPARATUS),
    Cell("instrument.channels", "Channels", kind="number", from_item="channels"),
    Cell("instrument.fixed", "Its volume is fixed", kind="flag"),
    Cell("instrument.lowest_setting", "Lowest setting", VOLUME),
    replace(blocks.EXPANSION, symbol="γ", hint="If blank, no correction is made."),
]
_LIMITS = [
    Cell("systematic", "Systematic error, ±", hint="A volume, or % of the nominal volume."),
    Cell("random", "Random error"),
    Cell("source", "Source", kind="text"),
]
_LIMITS_AT = [
    Cell("set_volume", "Up to the setting", VOLUME),
    Cell("systematic", "Systematic error, ±"),
    Cell("random", "Random error"),
]
_WEIGHINGS = (
    ("tared", "Tared before each delivery"),
    ("adding", "Adding, untared"),
    ("removing", "Removing, untared"),
)
_METHOD = [
    Cell(
        "weighing",
        "Weighing",
        kind="choice",
        choices=_WEIGHINGS,
        default="tared",
        setup=True,
        redraws=True,
    ),
    Cell(
        DELIVERIES,
        "Deliveries in a series",
        kind="number",
        hint="If blank, ten.",
        setup=True,
        redraws=True,
    ),
    Cell(
        SHARES,
        "New sheets test at",
        kind="text",
        hint="For a set-up, in % of the nominal volume. If blank: 100; 50; 10",
        setup=True,
        rare=True,
    ),
]
_EVAPORATION = [
    Cell("blank_cycles.before", "Balance, before the blank cycles", MASS),
    Cell("blank_cycles.after", "Balance, after them", MASS),
    Cell("blank_cycles.count", "Number of blank cycles", kind="number"),
    Cell("evaporation", "Or else a stated loss in one cycle", MASS, symbol="m_e", setup=True),
]
# No kind of item has this name, so it shows only on a sheet whose series name their channels.
_CHANNEL = Cell("channel", "Channel", kind="number", only_for=("multichannel",))
_SERIES = [
    Cell("set_volume", "Set", VOLUME),
    _CHANNEL,
]
_EXCLUSIONS = [
    Cell("set_volume", "Set volume", VOLUME),
    _CHANNEL,
    Cell("delivery", "Delivery, no.", kind="number", redraws=True),
    Cell("reason", "Excluded because", kind="text"),
]
_TERMS = [
    Cell("uncertainty.balance", "Balance, each reading", MASS),
    blocks.RESOLUTION,
    Cell("uncertainty.evaporation", "Evaporation in one cycle", MASS),
    Cell("uncertainty.water_temperature", "Water temperature", TEMPERATURE),
    Cell("uncertainty.water_density", "Water density", "kg/m³"),
    *blocks.AIR_TERMS,
    Cell("uncertainty.expansion", "Coefficient of expansion", "/°C"),
    Cell("uncertainty.air_cushion", "Air cushion", "%", hint="Of the delivery, or a volume."),
    Cell("uncertainty.handling", "Handling", "%", hint="Of the delivery, or a volume."),
    Cell("uncertainty.setting", "Setting", "%", hint="Of the nominal volume, or a volume."),
]

_START = (
    "Let the apparatus and the water stand in the room until all three have one temperature. "
    "Read the room and the water.",
)
_END = (
    "If a delivery goes wrong, keep its reading, exclude it with the reason, and make another.",
    "Read the room and the water again. After an adjustment, test again on a sheet “as left”.",
)
_GUIDES = {
    "piston-pipette": (
        *_START,
        "Fit a tip of the type that the owner uses, and wet it several times.",
        "Make ten deliveries at each setting, in each channel. Take a new tip after five.",
        *_END,
    ),
    "": (
        *_START,
        "Fill the cylinder and its tube so that no bubble is left.",
        "Make ten deliveries at each setting.",
        *_END,
    ),
}

FORMS = [
    SheetForm(
        NAME,
        KINDS,
        [
            Fields("Laboratory data", _ITEM, half=True),
            blocks.room(),
            Fields("Method", _METHOD, half=True),
            Fields(
                "Water",
                [
                    Cell("water_temperature.0", "Before the test", TEMPERATURE, symbol="t_w"),
                    Cell("water_temperature.1", "After the test", TEMPERATURE),
                ],
                half=True,
            ),
            Grid("Readings", "series", _SERIES, row="series", readings=True, more=_reading_columns),
            Grid(
                "Excluded deliveries",
                "exclusions",
                _EXCLUSIONS,
                row="exclusion",
                folded=True,
                note="The reading stays on the sheet, and the report gives it with the reason.",
            ),
            Fields("Evaporation", _EVAPORATION, folded=True),
            Fields(
                "Equipment and units",
                [
                    blocks.READING_BALANCE,
                    blocks.WATER_THERMOMETER,
                    *blocks.ROOM_INSTRUMENTS,
                    *(MASS, TEMPERATURE, blocks.PRESSURE, VOLUME),
                ],
            ),
            Group(
                "Range and limits",
                "",
                [
                    Fields("", _RANGE, half=True),
                    Fields("", _LIMITS, key="instrument.limits", half=True),
                    Grid("Limits at lower settings", "instrument.limits.at", _LIMITS_AT),
                ],
                folded=True,
            ),
            Fields(
                "Corrections to readings",
                [blocks.WATER_CORRECTION, *blocks.AIR_CORRECTIONS, blocks.ELEVATION],
                folded=True,
            ),
            blocks.uncertainty(_TERMS, VOLUME, procedure=NAME),
            blocks.formulas(),
            blocks.for_the_report(),
        ],
        guides=_GUIDES,
        reshape=_with_both_water_readings,
    )
]
