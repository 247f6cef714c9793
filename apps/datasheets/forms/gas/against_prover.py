"""The sheets for meters that are tested against a bell: ASTM D1071, sections 22 to 25."""

from collections.abc import Sequence
from dataclasses import replace

from ...layout import Block, Cell, Computed, Fields, Grid, Member, SheetForm, UnitChoice
from .. import blocks, meter_limits
from . import guides, parts
from .parts import ABSOLUTE, GAUGE, LENGTH, RATE, TEMPERATURE, VOLUME, temperature

_KINDS = {"diaphragm-meter": "Diaphragm", "rotary-meter": "Rotary", "wet-meter": "Wet"}
_ELEMENTS = (("float", "Float"), ("capillary", "Capillary"), ("porous-plug", "Porous plug"))
_CAPACITY = Cell("instrument.rated_capacity", "Rated capacity", from_item="nominal")
_ROOM = [temperature("room_temperature", "Room"), parts.BAROMETRIC_PRESSURE]
_INSTRUMENTS = [parts.THERMOMETER, parts.BAROMETER, parts.MANOMETER]
_CORRECTIONS = [
    parts.TEMPERATURE_CORRECTION,
    parts.BAROMETER_CORRECTION,
    parts.MANOMETER_CORRECTION,
]
_TERMS = [
    parts.PROVER_READING_TERM,
    parts.TEMPERATURE_TERM,
    parts.BAROMETER_TERM,
    parts.MANOMETER_TERM,
]

_PROOF: list[Member] = [
    Cell("rate", "Rate of flow", RATE),
    Cell("duration", "Or the run's time", "s", timer=True),
    parts.PROVER_START,
    Cell("meter", "Volume by the meter", VOLUME, symbol="B", repeats=True),
    Cell("prover", "Volume by the prover's scale", VOLUME, symbol="ΔV_s"),
    temperature("prover_temperature", "Air in the prover"),
    temperature("meter_temperature", "Air at the meter"),
    Cell("prover_gauge_pressure", "Gauge pressure, prover", GAUGE),
    Cell("meter_gauge_pressure", "Gauge pressure, meter", GAUGE),
    Computed("runs.{0}.prover_correction", "Prover's correction", "K"),
    Computed("runs.{0}.volume", "True volume", "A"),
    Computed("runs.{0}.correction", "Correction to the meter"),
    parts.EXCLUDED_IN_A_GRID,
]

_METER_AGAINST_PROVER: list[Block] = [
    Fields(
        "Meter",
        [
            *blocks.OCCASION,
            Cell(
                "instrument.kind",
                "Kind",
                kind="choice",
                choices=tuple(_KINDS.items()),
                from_item="kind",
            ),
            # A wet meter's nominal value is its revolution, not a rate.
            replace(_CAPACITY, only_for=("diaphragm-meter", "rotary-meter")),
            blocks.TOLERANCE,
            Cell(
                "instrument.compensated_to",
                "Index compensated to",
                TEMPERATURE,
                hint="If its badge says that it is temperature compensated.",
                only_for=("diaphragm-meter", "rotary-meter"),
            ),
            replace(parts.FACTOR_AT, only_for=("wet-meter",)),
            Cell(
                "use_rate",
                "Rate in use, or its highest",
                RATE,
                only_for=("rotary-meter", "wet-meter"),
            ),
            *_ROOM,
            Cell(
                "prover_humidity",
                "Relative humidity in the prover",
                "%",
                hint="100 % if it is sealed with water.",
                only_for=("wet-meter",),
            ),
        ],
        half=True,
    ),
    parts.prover(),
    Fields(
        "Equipment and units",
        [
            *(replace(pick, expected=False) for pick in _INSTRUMENTS),
            *(VOLUME, RATE, TEMPERATURE, ABSOLUTE, GAUGE),
        ],
        half=True,
    ),
    parts.leak_check("With the outlet capped and the prover's valve shut."),
    Grid(
        "Observations",
        "runs",
        _PROOF,
        row="run",
        rows=2,
        transposed=True,
        note="Without pressures, the meter's counts as the prover's.",
        readings=True,
    ),
    meter_limits.of_a_gas_meter(),
    parts.prover_intervals(),
    parts.corrections(*_CORRECTIONS),
    parts.uncertainty(
        [
            *_TERMS,
            replace(parts.HUMIDITY_TERM, only_for=("wet-meter",)),
            Cell("uncertainty.meter_reading", "Reading of the meter", VOLUME),
            Cell(
                "uncertainty.temperature_difference",
                "Meter less prover, if not read",
                TEMPERATURE,
                hint="If blank, up to 4 °F.",
            ),
        ],
        "%",
        "meter-against-prover",
    ),
    blocks.for_the_report(),
]


def _timed_sheet(
    procedure: str,
    meter: Sequence[Cell],
    before: Sequence[Member],
    after: Sequence[Member],
    terms: Sequence[Cell],
    units: Sequence[UnitChoice],
    result_unit: str | UnitChoice,
    *folded: Block,
) -> list[Block]:
    """`before` and `after` stand around the timed prover's readings in a run."""
    run = [
        *before,
        parts.PROVER_START,
        Cell("volume", "Volume by the prover's scale", VOLUME, symbol="ΔV_s", repeats=True),
        Cell("duration", "Time", "s", symbol="t", timer=True),
        Cell("prover_pressure", "Absolute pressure, prover", ABSOLUTE, symbol="p_p"),
        temperature("prover_temperature", "Temperature, prover", "t_p"),
        Cell("inlet_pressure", "Absolute pressure, inlet", ABSOLUTE, symbol="p₁"),
        temperature("inlet_temperature", "Temperature, inlet", "t₁"),
        Cell("humidity", "Relative humidity, inlet", "%"),
        Computed("runs.{0}.rate", "Rate of flow", "Q"),
        Computed("runs.{0}.air_density", "Density of the air", "ρ₁"),
        *after,
        parts.EXCLUDED_IN_A_GRID,
    ]
    picks = [*_INSTRUMENTS, parts.HYGROMETER, parts.TIMER]
    timing = Cell("uncertainty.timing", "Timing", "s")
    timer = Cell("timer_correction", "To the timer", "s")
    return [
        Fields("Meter", [*blocks.OCCASION, *meter, *_ROOM], half=True),
        parts.prover(),
        Fields(
            "Equipment and units", [*picks, VOLUME, *units, TEMPERATURE, ABSOLUTE, GAUGE], half=True
        ),
        parts.leak_check("If one was made."),
        Grid("Observations", "runs", run, row="run", rows=3, transposed=True, readings=True),
        *folded,
        parts.prover_intervals(),
        parts.corrections(*_CORRECTIONS, parts.HUMIDITY_CORRECTION, timer),
        parts.uncertainty([*_TERMS, parts.HUMIDITY_TERM, timing, *terms], result_unit, procedure),
        blocks.for_the_report(),
    ]


_RATE_METER = _timed_sheet(
    "rate-meter",
    [
        Cell("instrument.element", "Metering element", kind="choice", choices=_ELEMENTS),
        _CAPACITY,
        replace(blocks.TOLERANCE, hint="In % of the rated capacity."),
        Cell(
            "instrument.scale_conditions.temperature",
            "A float's scale is for air at",
            TEMPERATURE,
            hint="From the tube or its data sheet. A verdict needs it.",
        ),
        Cell("instrument.scale_conditions.pressure", "and an absolute pressure of", ABSOLUTE),
        replace(parts.CONDITIONS, hint="If blank, rates are at the inlet's conditions."),
        parts.MOISTURE,
        Cell("degree", "Degree of the fitted curve", kind="number", hint="1 to 3.", rare=True),
    ],
    [
        Cell("indicated_rate", "Indicated rate", RATE),
        Cell("pressure_drop", "Or pressure drop", GAUGE),
        Cell("reading", "Or scale reading", kind="number"),
    ],
    [],
    [],
    [RATE],
    RATE,
    meter_limits.of_a_gas_meter(),
)

_ORIFICE = _timed_sheet(
    "orifice-meter",
    [
        Cell("instrument.diameter", "Diameter of the orifice", symbol="D₂", from_item="nominal"),
        Cell(
            "use_pressure_drops",
            "Pressure drops in use",
            GAUGE,
            many="always",
            hint="The lowest and the highest, as in 0.5; 4",
        ),
    ],
    [Cell("pressure_drop", "Pressure drop", GAUGE, symbol="h")],
    [Computed("runs.{0}.coefficient", "Flow coefficient", "K")],
    [Cell("uncertainty.diameter", "Diameter", LENGTH)],
    [LENGTH],
    "%",
)

FORMS = [
    SheetForm(
        "meter-against-prover",
        tuple(_KINDS),
        _METER_AGAINST_PROVER,
        guides=guides.METER_AGAINST_PROVER,
    ),
    SheetForm("rate-meter", ("rate-meter",), _RATE_METER, guides={"": guides.RATE_METER}),
    SheetForm("orifice-meter", ("orifice-meter",), _ORIFICE, guides={"": guides.ORIFICE}),
]
