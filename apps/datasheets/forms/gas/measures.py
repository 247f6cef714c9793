"""The sheets for the gas standards themselves: ASTM D1071, sections 12.2 to 16."""

from dataclasses import replace

from ...layout import Block, Cell, Computed, Fields, Grid, Member, Pick, Repeat, SheetForm
from .. import blocks
from . import guides, parts
from .parts import ABSOLUTE, GAUGE, LENGTH, TEMPERATURE, VOLUME, temperature

_DIRECTIONS = (("to-standard", "Bottle to standard"), ("to-bottle", "Standard to bottle"))


def _lift(vessel: str) -> list[Cell]:
    name = vessel.capitalize()
    return [
        Cell(f"{vessel}.raising", f"{name}: time to raise", "s", timer=True),
        Cell(f"{vessel}.draining", f"{name}: time held up", "s", timer=True),
    ]


def _drainage(vessel: str) -> Grid:
    cells = [Cell("time", "Time since raising began", "s"), Cell("volume", "Undrained", VOLUME)]
    notes = {
        "bottle": "Liquid on the inside walls, beyond the film that its certificate allows for.",
        "bell": "Liquid on the inside walls.",
    }
    title, key = f"Drainage of the {vessel}", f"{vessel}_drainage"
    return Grid(title, key, cells, row="point", rows=3, note=notes[vessel], half=True)


_STILLMAN_RUN: list[Member] = [
    Cell("direction", "Direction", kind="choice", choices=_DIRECTIONS),
    temperature("room_temperature", "Room"),
    temperature("temperature_before", "Air, before"),
    *_lift("bottle"),
    *_lift("bell"),
    Cell("residual_pressure", "Residual gauge pressure", GAUGE, symbol="Δp"),
    temperature("temperature_after", "Air, after"),
    Computed("runs.{0}.volume", "Volume of the stroke", "V_s"),
    Cell("bottle.undrained", "Bottle: stated undrained liquid", VOLUME, rare=True),
    Cell("bell.undrained", "Bell: stated undrained liquid", VOLUME, rare=True),
    blocks.EXCLUDED,
]

_STILLMAN: list[Block] = [
    Fields(
        "Stillman standard",
        [
            *blocks.OCCASION,
            blocks.NOMINAL_VOLUME,
            blocks.TOLERANCE,
            parts.BAROMETRIC_PRESSURE,
            Cell(
                "dead_volume",
                "Dead volume",
                VOLUME,
                symbol="V_d",
                hint="The air that stays in the hoses and vessels. A rough figure will do.",
            ),
            Cell(
                "seal_yield.volume",
                "Measured yield of the seal",
                VOLUME,
                hint="The room for air that the closed system gains under the pressure below.",
                setup=True,
                rare=True,
            ),
            Cell("seal_yield.pressure", "under a gauge pressure of", GAUGE, setup=True, rare=True),
        ],
        half=True,
    ),
    parts.bottle(),
    Fields(
        "Equipment and units",
        [parts.THERMOMETER, parts.BAROMETER, parts.MANOMETER, VOLUME, TEMPERATURE, ABSOLUTE, GAUGE],
        half=True,
    ),
    parts.leak_check("If one was made."),
    _drainage("bottle"),
    _drainage("bell"),
    Repeat(
        "Transfers",
        "runs",
        [Fields("", _STILLMAN_RUN, ruled=True)],
        rows=2,
        side_by_side=True,
        readings=True,
    ),
    parts.corrections(
        parts.TEMPERATURE_CORRECTION, parts.BAROMETER_CORRECTION, parts.MANOMETER_CORRECTION
    ),
    parts.uncertainty(
        [
            parts.TEMPERATURE_TERM,
            parts.BAROMETER_TERM,
            parts.MANOMETER_TERM,
            Cell("uncertainty.undrained", "Undrained liquid, each vessel", VOLUME),
            Cell("uncertainty.dead_volume", "Dead volume", VOLUME),
            Cell("uncertainty.seal_yield", "Yield of the seal", "%"),
        ],
        VOLUME,
        "stillman",
    ),
    blocks.for_the_report(),
]

_TRANSFER: list[Member] = [
    Cell("begin", "Begin", VOLUME, symbol="R_b"),
    Cell("stop", "Stop", VOLUME, symbol="R_s"),
    Computed("runs.{0}.indicated", "Indicated", "ΔV_s"),
    Computed("runs.{0}.volume", "Calculated", "ΔS_c"),
    temperature("room_temperature", "Room air"),
    temperature("standard_temperature", "Standard's oil"),
    temperature("prover_temperature", "Prover's oil"),
    parts.EXCLUDED_IN_A_GRID,
]

_BELL: list[Block] = [
    Fields(
        "Bell prover",
        [
            *blocks.OCCASION,
            blocks.NOMINAL_VOLUME,
            replace(blocks.TOLERANCE, hint="For each interval, each span and the whole scale."),
            Cell("prover_gauge_pressure", "Gauge pressure in the bell", GAUGE),
            Cell("transfers", "Fills of the standard in one interval", kind="number", rare=True),
            Cell(
                "interval",
                "One interval of the scale",
                VOLUME,
                symbol="S_i",
                hint="If blank, the nominal volume of those fills.",
                rare=True,
            ),
        ],
        half=True,
    ),
    parts.standard_for_a_bell(),
    Fields("Equipment and units", [parts.ROOM_THERMOMETER, VOLUME, TEMPERATURE, GAUGE], half=True),
    parts.leak_check("Before the first transfer."),
    Grid(
        "Transfers",
        "runs",
        _TRANSFER,
        row="transfer",
        rows=10,
        note="Temperatures are needed at the first and at the last interval only.",
        readings=True,
    ),
    Grid(
        "Spans to report",
        "spans",
        [Cell("start", "From", VOLUME), Cell("end", "To", VOLUME)],
        row="span",
        note="Besides each interval and the whole scale.",
        half=True,
    ),
    parts.prover_intervals("smaller bell"),
    parts.corrections(parts.TEMPERATURE_CORRECTION),
    parts.uncertainty([parts.PROVER_READING_TERM], VOLUME, "bell-prover"),
    blocks.for_the_report(),
]

_TAPE = Pick(
    "tape", "Tape", ("tape",), {"/tape_correction": "correction", "/uncertainty.circumference": "u"}
)

_STRAPPING: list[Block] = [
    Fields(
        "Bell prover",
        [
            *blocks.OCCASION,
            replace(blocks.NOMINAL_VOLUME, hint="What the scale shows for the travel below."),
            blocks.TOLERANCE,
            temperature("temperature", "Temperature of the bell"),
        ],
        half=True,
    ),
    Fields(
        "Equipment and units",
        [
            _TAPE,
            Cell("tape_correction", "Correction to the tape", LENGTH),
            Cell("tape_thickness", "Thickness of the tape", LENGTH, symbol="t_tape"),
            LENGTH,
            VOLUME,
            TEMPERATURE,
        ],
        half=True,
    ),
    Fields(
        "Dimensions",
        [
            Cell(
                "circumferences",
                "Outside circumferences",
                LENGTH,
                symbol="C",
                many="always",
                hint="One for each height, as in 94.52; 94.50; 94.54",
            ),
            Cell("wall_thickness", "Thickness of the wall", LENGTH, symbol="t_wall"),
            Cell("travel", "Travel", LENGTH, symbol="h"),
        ],
    ),
    Fields(
        "Seal",
        [
            Cell("well_diameter", "Dry well, outside diameter", LENGTH, hint="0 if there is none."),
            Cell("tank_diameter", "Tank, inside diameter", LENGTH),
            Cell(
                "level_rise",
                "Measured rise over the travel",
                LENGTH,
                symbol="Δ",
                hint="If blank, it follows from the diameters.",
            ),
        ],
        key="seal",
    ),
    parts.uncertainty(
        [
            Cell("uncertainty.circumference", "Tape", LENGTH),
            Cell("uncertainty.wall_thickness", "Thickness of the wall", LENGTH),
            Cell("uncertainty.travel", "Travel", LENGTH),
            Cell("uncertainty.level_rise", "Rise of the seal", LENGTH),
        ],
        VOLUME,
    ),
    blocks.for_the_report(),
]

FORMS = [
    SheetForm("stillman", ("stillman",), _STILLMAN, guides={"": guides.STILLMAN}),
    SheetForm("bell-prover", ("bell-prover",), _BELL, guides={"": guides.BELL}),
    SheetForm("bell-strapping", ("bell-prover",), _STRAPPING, guides={"": guides.STRAPPING}),
]
