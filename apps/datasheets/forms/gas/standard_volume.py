"""The sheet for volumes at standard conditions: ASTM D1071, section 2."""

from dataclasses import replace

from ...layout import Block, Cell, Computed, Fields, Grid, SheetForm
from .. import blocks
from . import guides, parts
from .parts import ABSOLUTE, GAUGE, TEMPERATURE, VOLUME

SAMPLE = (
    Cell("volume", "Measured volume", VOLUME, symbol="V"),
    parts.temperature("temperature", "Temperature of the gas", "t"),
    Cell("pressure", "Absolute pressure, or the barometer", ABSOLUTE, symbol="p"),
    Cell("gauge_pressure", "Gauge pressure, to add to the barometer", GAUGE),
    Cell("humidity", "Relative humidity of the gas", "%"),
)

_METER = parts.standard_pick("Meter", ("wet-meter",), "correction", "conditions")

_BLOCKS: list[Block] = [
    Fields(
        "Conditions and units",
        [*blocks.OCCASION, parts.CONDITIONS, parts.MOISTURE, VOLUME, TEMPERATURE, ABSOLUTE, GAUGE],
        half=True,
    ),
    Fields(
        "Equipment",
        [
            parts.THERMOMETER,
            parts.BAROMETER,
            *(replace(pick, expected=False) for pick in (parts.MANOMETER, parts.HYGROMETER)),
        ],
        half=True,
    ),
    Grid(
        "Samples",
        "runs",
        [
            *SAMPLE,
            Computed("runs.{0}.standard_volume", "Standard volume", "V_s"),
            parts.EXCLUDED_IN_A_GRID,
        ],
        row="run",
        transposed=True,
        readings=True,
    ),
    Fields(
        "The meter's own correction",
        [
            replace(_METER, expected=False),
            parts.STANDARD_ID,
            Cell("standard.correction", "Correction", "%", hint="Its factor minus 1."),
            replace(parts.FACTOR_AT, key="standard.conditions", hint="Read the pressure there."),
            *parts.certified_cells("%"),
        ],
        folded=True,
    ),
    parts.corrections(
        parts.TEMPERATURE_CORRECTION,
        parts.BAROMETER_CORRECTION,
        parts.MANOMETER_CORRECTION,
        parts.HUMIDITY_CORRECTION,
    ),
    parts.uncertainty(
        [
            Cell("uncertainty.reading", "Reading of the volume", VOLUME),
            parts.TEMPERATURE_TERM,
            parts.BAROMETER_TERM,
            parts.MANOMETER_TERM,
            parts.HUMIDITY_TERM,
        ],
        VOLUME,
    ),
    blocks.for_the_report(),
]

FORMS = [
    SheetForm(
        "gas-volume",
        ("wet-meter", "diaphragm-meter", "rotary-meter"),
        _BLOCKS,
        guides={"": guides.GAS_VOLUME},
    )
]
