"""Units, equipment and blocks that the gas sheets have in common."""

from collections.abc import Sequence
from dataclasses import replace

from apps.calculations.procedures.gas.physics import STANDARD_CONDITIONS
from apps.calculations.procedures.gas.standards import MAX_INTERVALS

from ...layout import Block, Cell, Fields, Pick, UnitChoice
from .. import blocks

VOLUME = UnitChoice("volume", "Volumes in", ("ft³", "L", "m³", "in³", "mL"), follows_item=True)
RATE = UnitChoice("rate", "Rates in", ("ft³/h", "m³/h", "L/min", "ft³/min", "L/h"), True)
LENGTH = UnitChoice("length", "Lengths in", ("in", "mm", "cm", "ft", "m"), follows_item=True)
TEMPERATURE = replace(blocks.TEMPERATURE, options=("°F", "°C"))
ABSOLUTE = UnitChoice(
    "pressure", "Absolute pressures in", ("inHg", "kPa", "hPa", "mmHg", "psia", "Pa")
)
GAUGE = UnitChoice("gauge", "Gauge pressures in", ("inH2O", "Pa", "mbar", "mmH2O", "kPa", "inHg"))

THERMOMETER, BAROMETER, HYGROMETER = blocks.ROOM_INSTRUMENTS
THERMOMETER = replace(THERMOMETER, label="Thermometer")
# For a sheet on which this thermometer's readings enter no equation.
ROOM_THERMOMETER = replace(THERMOMETER, fills={"/air_corrections.temperature": "correction"})
MANOMETER = Pick(
    "manometer",
    "Manometer",
    ("manometer",),
    {"/manometer_correction": "correction", "/uncertainty.gauge_pressure": "u"},
)
TIMER = Pick(
    "timer", "Timer", ("timer",), {"/timer_correction": "correction", "/uncertainty.timing": "u"}
)

TEMPERATURE_CORRECTION = Cell("air_corrections.temperature", "To the thermometer", TEMPERATURE)
WATER_CORRECTION = Cell("water_temperature_correction", "To the water thermometer", TEMPERATURE)
BAROMETER_CORRECTION = Cell("air_corrections.pressure", "To the barometer", ABSOLUTE)
HUMIDITY_CORRECTION = Cell("air_corrections.humidity", "To the hygrometer", "%")
MANOMETER_CORRECTION = Cell("manometer_correction", "To the manometer", GAUGE)

TEMPERATURE_TERM = Cell("uncertainty.air_temperature", "Temperature, each place", TEMPERATURE)
WATER_TERM = Cell("uncertainty.water_temperature", "Water temperature, each place", TEMPERATURE)
BAROMETER_TERM = Cell("uncertainty.air_pressure", "Barometer", ABSOLUTE)
HUMIDITY_TERM = Cell("uncertainty.air_humidity", "Relative humidity", "%")
MANOMETER_TERM = Cell("uncertainty.gauge_pressure", "Manometer, each place", GAUGE)
PROVER_READING_TERM = Cell("uncertainty.reading", "Reading of the prover's scale", VOLUME)

BAROMETRIC_PRESSURE = Cell("pressure", "Barometer, absolute", ABSOLUTE, symbol="p")
EXCLUDED_IN_A_GRID = replace(blocks.EXCLUDED, rare=False, hint="")
PROVER_START = Cell("prover_start", "Prover's scale at the start, if not 0", VOLUME)
CONDITIONS = Cell(
    "standard_conditions",
    "Standard conditions",
    kind="choice",
    choices=tuple((name, one.text) for name, one in STANDARD_CONDITIONS.items()),
)
MOISTURE = Cell(
    "moisture",
    "Water vapour at those conditions",
    kind="choice",
    choices=(("dry", "None: dry"), ("saturated", "Saturated")),
)

FACTOR_AT = Cell(
    "factor_at",
    "The factor gives volumes at",
    kind="choice",
    choices=(("inlet", "The inlet"), ("outlet", "The outlet")),
    hint="If blank, the inlet.",
    setup=True,
)

_CERTIFIED = ("id", "expanded_uncertainty", "k", "dof")


def temperature(key: str, label: str, symbol: str = "") -> Cell:
    return Cell(key, label, TEMPERATURE, symbol=symbol, many="allowed")


def corrections(*cells: Cell) -> Fields:
    return Fields("Corrections to readings", cells, folded=True)


def uncertainty(terms: Sequence[Cell], unit: str | UnitChoice, procedure: str = "") -> Block:
    return blocks.uncertainty([*terms, *blocks.process_cells(unit)], unit, procedure=procedure)


def leak_check(note: str) -> Fields:
    cells = [
        Cell("pressure_change", "Change of pressure", GAUGE),
        Cell("duration", "Time closed", "s", timer=True),
    ]
    return Fields("Leak check", cells, key="leak_check", note=note, half=True)


def certified_cells(unit: str | UnitChoice) -> list[Cell]:
    return [
        Cell("standard.expanded_uncertainty", "Expanded uncertainty", unit, symbol="U"),
        Cell("standard.k", "Coverage factor", kind="number", symbol="k"),
        Cell("standard.dof", "Degrees of freedom", kind="number"),
    ]


def standard_pick(label: str, kinds: tuple[str, ...], *keys: str, **others: str) -> Pick:
    """It fills `standard.<key>` from each of `keys`, and `others` by their own paths."""
    fills = {f"/standard.{key}": key for key in (*_CERTIFIED, *keys)}
    return Pick("standard", label, kinds, fills | {f"/{path}": v for path, v in others.items()})


STANDARD_ID = Cell("standard.id", "ID", kind="text")


_OF_A_MEASURE = ("expansion", "reference_temperature")
_MEASURE_CELLS = [
    *certified_cells(VOLUME),
    Cell("standard.reference_temperature", "Reference temperature", TEMPERATURE),
    Cell("standard.expansion", "Cubical coefficient of expansion", "/°F", symbol="α"),
]
_OF_A_BELL = ("correction", "capacity", "interval")
_DEPARTURES = {f"standard.departures.{i}": f"departure_{i + 1}" for i in range(MAX_INTERVALS)}
_DEPARTURES["standard.further_departures"] = "further_departures"
_BELL_CORRECTION = Cell("standard.correction", "Correction, whole scale", "%", symbol="K")
_BELL_SCALE = [
    Cell("standard.capacity", "Scale calibrated from zero to", VOLUME),
    Cell("standard.interval", "One interval", VOLUME),
]


def bottle() -> Fields:
    pick = standard_pick("Bottle", ("bottle",), *_OF_A_MEASURE, bottle_volume="volume")
    volume = Cell("bottle_volume", "Certified volume", VOLUME)
    return Fields("Bottle", [pick, STANDARD_ID, volume, *_MEASURE_CELLS], half=True)


def standard_for_a_bell() -> Fields:
    kinds, keys = ("stillman", "bottle", "bell-prover"), (*_OF_A_MEASURE, *_OF_A_BELL)
    hint = "As certified. For a smaller bell, its scale's travel from zero."
    members: list[Cell | Pick] = [
        standard_pick("Standard", kinds, *keys, standard_volume="volume", **_DEPARTURES),
        STANDARD_ID,
        Cell("standard_volume", "Volume of one fill", VOLUME, hint=hint),
        *_MEASURE_CELLS,
        *(
            replace(cell, label=f"Smaller bell: {cell.label.lower()}", rare=True)
            for cell in (_BELL_CORRECTION, *_BELL_SCALE)
        ),
    ]
    return Fields("Standard", members, half=True)


def prover() -> Fields:
    pick = standard_pick("Bell", ("bell-prover",), *_OF_A_BELL, **_DEPARTURES)
    cells = [STANDARD_ID, _BELL_CORRECTION, *certified_cells("%"), *_BELL_SCALE]
    return Fields("Bell prover", [pick, *cells], half=True)


def prover_intervals(bell: str = "bell") -> Fields:
    cells = [
        Cell(f"standard.departures.{i}", f"Interval {i + 1}", "%", rare=i >= 5)
        for i in range(MAX_INTERVALS)
    ]
    further = f"Intervals from {MAX_INTERVALS + 1}"
    cells.append(Cell("standard.further_departures", further, "%", many="always", rare=True))
    note = "Each interval's own K minus K of the whole scale."
    return Fields(f"Departures of the {bell}'s intervals", cells, note=note, folded=True)
