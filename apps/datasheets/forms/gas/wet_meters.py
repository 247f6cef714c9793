"""The sheets for a wet meter: ASTM D1071, sections 17 to 22 and Table 3."""

from dataclasses import replace

from ...layout import Block, Cell, Computed, Fields, Grid, Member, Repeat, SheetForm
from .. import blocks, meter_limits
from ..weighing.parts import SCALE, scale_fit
from . import guides, parts
from .parts import ABSOLUTE, GAUGE, RATE, TEMPERATURE, VOLUME, temperature

MASS = replace(blocks.MASS, options=("lb", "kg", "g"))

_PURPOSES = (("adjust", "Adjustment"), ("factor", "Factor only"))
_METER = [
    *blocks.OCCASION,
    Cell("instrument.revolution", "One revolution", from_item="nominal"),
    blocks.TOLERANCE,
    Cell("purpose", "Purpose", kind="choice", choices=_PURPOSES),
    Cell("medium", "Test medium", kind="choice", choices=(("air", "Air"), ("gas", "Gas"))),
    Cell("use_rate", "Rate of flow in use", RATE),
    parts.BAROMETRIC_PRESSURE,
    Cell(
        "instrument.sealing_water_step",
        "Sealing water that moves it by 0.2 %",
        "mL",
        hint="If blank, 10 mL for a meter of 0.1 ft³.",
        rare=True,
    ),
]
_READINGS = [Cell("start", "Meter at the start", VOLUME), Cell("end", "Meter at the end", VOLUME)]
_TEMPERATURES = [
    temperature("room_temperature", "Room"),
    temperature("meter_temperature", "Meter's water", "t_m"),
    temperature("bottle_temperature", "Bottle's water", "t_b"),
]
_SATURATOR = temperature("saturator_temperature", "Saturator's water")
_LEAK_CHECK = parts.leak_check("The pressure has to hold for 5 min.")
_READING_TERM = Cell(
    "uncertainty.reading",
    "Reading of the meter",
    VOLUME,
    hint="A dial of 0.1 ft³ is read to about 0.0001 ft³.",
)

_BOTTLE_RUN: list[Member] = [
    *_READINGS,
    Cell("transfers", "Bottles passed", kind="number", symbol="n"),
    *_TEMPERATURES,
    _SATURATOR,
    Computed("runs.{0}.indication", "Adjusted indication", "I"),
    Computed("runs.{0}.factor", "Factor", "F"),
    blocks.EXCLUDED,
]

_BOTTLE: list[Block] = [
    Fields(
        "Meter",
        [*_METER, Cell("rate_time", "Time from 0.1 to 0.9 of a revolution", "s", timer=True)],
        half=True,
    ),
    parts.bottle(),
    Fields(
        "Equipment and units",
        [
            blocks.WATER_THERMOMETER,
            replace(parts.ROOM_THERMOMETER, label="Room thermometer"),
            parts.BAROMETER,
            *(VOLUME, RATE, TEMPERATURE, ABSOLUTE, GAUGE),
        ],
        half=True,
    ),
    _LEAK_CHECK,
    Repeat(
        "Observations",
        "runs",
        [Fields("", _BOTTLE_RUN, ruled=True)],
        side_by_side=True,
        readings=True,
    ),
    Fields(
        "Slow transfer, for a leak in the drum",
        [Cell("indication", "Indication", VOLUME), Cell("duration", "Time", "s", timer=True)],
        key="slow_transfer",
        note="One bottle, passed in 10 to 12 min.",
        folded=True,
    ),
    meter_limits.of_a_gas_meter(),
    parts.corrections(
        parts.WATER_CORRECTION, parts.TEMPERATURE_CORRECTION, parts.BAROMETER_CORRECTION
    ),
    parts.uncertainty(
        [_READING_TERM, parts.WATER_TERM, parts.BAROMETER_TERM], "%", "wet-meter-bottle"
    ),
    blocks.for_the_report(),
]

_ASPIRATOR_RUN: list[Member] = [
    Cell("duration", "Time taken", "s", timer=True),
    *_READINGS,
    *_TEMPERATURES,
    Cell("meter_pressure", "Meter inlet, gauge", GAUGE),
    Cell("bottle_pressure", "Bottle, gauge", GAUGE),
    Cell("water", "Weight of water", MASS, symbol="W"),
    Computed("runs.{0}.scale_correction", "+ for the scale's fit"),
    Computed("runs.{0}.buoyancy_correction", "+ for buoyancy"),
    Computed("runs.{0}.density_correction", "+ for density"),
    Computed("runs.{0}.temperature_correction", "+ for temperature"),
    Computed("runs.{0}.pressure_correction", "+ for pressure"),
    Computed("runs.{0}.corrected_weight", "Corrected weight"),
    Computed("runs.{0}.gas_volume", "Gas volume", "V"),
    Computed("runs.{0}.factor", "Factor", "F"),
    Cell("outlet_pressure", "Meter outlet, gauge", GAUGE, rare=True),
    replace(_SATURATOR, rare=True),
    blocks.EXCLUDED,
]

_ROOM = [
    Cell("temperature", "Temperature", TEMPERATURE),
    Cell("pressure", "Barometer", ABSOLUTE),
    Cell("humidity", "Relative humidity", "%"),
]

_ASPIRATOR: list[Block] = [
    Fields(
        "Meter",
        [
            *_METER,
            parts.FACTOR_AT,
            Cell(
                "weights_density",
                "Density of the weights",
                "g/cm³",
                symbol="ρ_s",
                hint="8.0 for steel or an electronic balance, "
                "8.4 for brass. A scale with a fit needs none.",
            ),
            Cell("bucket", "Empty bucket, for the scale's fit", MASS, rare=True),
        ],
        half=True,
    ),
    Fields(
        "Equipment and units",
        [
            SCALE,
            blocks.WATER_THERMOMETER,
            *blocks.ROOM_INSTRUMENTS,
            parts.MANOMETER,
            *(VOLUME, RATE, MASS, TEMPERATURE, ABSOLUTE, GAUGE),
        ],
        half=True,
    ),
    Grid(
        "Air at the balance",
        "air",
        _ROOM,
        row="reading",
        row_names=("Before", "After"),
        transposed=True,
        half=True,
        readings=True,
    ),
    _LEAK_CHECK,
    Repeat(
        "Observations",
        "runs",
        [Fields("", _ASPIRATOR_RUN, ruled=True)],
        side_by_side=True,
        readings=True,
    ),
    meter_limits.of_a_gas_meter(),
    replace(scale_fit(MASS), half=False, folded=True),
    parts.corrections(
        parts.WATER_CORRECTION,
        parts.TEMPERATURE_CORRECTION,
        parts.BAROMETER_CORRECTION,
        parts.HUMIDITY_CORRECTION,
        parts.MANOMETER_CORRECTION,
    ),
    parts.uncertainty(
        [
            _READING_TERM,
            Cell("uncertainty.balance", "Balance, each load", MASS),
            Cell("uncertainty.balance_dof", "Its degrees of freedom", kind="number"),
            parts.WATER_TERM,
            Cell("uncertainty.water_density", "Water density", "kg/m³"),
            Cell("uncertainty.air_density", "Air density", "kg/m³"),
            replace(parts.TEMPERATURE_TERM, label="Air temperature"),
            parts.BAROMETER_TERM,
            parts.HUMIDITY_TERM,
            parts.MANOMETER_TERM,
        ],
        "%",
        "wet-meter-aspirator",
    ),
    blocks.formulas(),
    blocks.for_the_report(),
]

FORMS = [
    SheetForm("wet-meter-bottle", ("wet-meter",), _BOTTLE, guides={"": guides.WET_METER_BOTTLE}),
    SheetForm("wet-meter-aspirator", ("wet-meter",), _ASPIRATOR, guides={"": guides.ASPIRATOR}),
]
