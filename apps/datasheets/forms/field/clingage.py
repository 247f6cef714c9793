"""The clingage test's data sheet: NBSIR 77-1214, Exhibits 2 and 3."""

from dataclasses import replace

from ...layout import Cell, Computed, Fields, Member, Repeat, SheetForm, UnitChoice
from .. import blocks
from ..blocks import MASS, TEMPERATURE

_GUIDE = (
    "Clean and dry the measure. Use only detergent and water on an epoxy coating.",
    "Weigh it dry, with its cover. On an equal-arm balance, note the turning points.",
    "On an equal-arm balance, add the sensitivity weight to the other pan, read, and take it off.",
    "Fill it to near zero and empty it, keeping to the chosen angle, emptying time and drain time.",
    "Cover it and weigh it wet. On an equal-arm balance, add trim weights to the other pan.",
    "Repeat, and change only one of the angle and the two times in a series.",
)


def _turning_points(key: str, words: str) -> list[Cell]:
    return [
        Cell(f"{key}{side}", f"{words}, {side}", kind="number", many="always")
        for side in ("left", "right")
    ]


_EQUAL_ARM = [
    *_turning_points("dry.", "Dry measure"),
    Cell("sensitivity_weight", "Sensitivity weight", MASS, symbol="m_sw"),
    *_turning_points("sensitivity.", "With that weight"),
]
_LIQUID = [
    Cell("liquid.name", "Name", kind="text"),
    Cell("liquid.relative_density", "Relative density", kind="number"),
    Cell("liquid.density", "or density", "g/cm³"),
]
_RUN: list[Member] = [
    Cell("emptying_time", "Emptying time", "s", timer=True, repeats=True),
    Cell("drain_time", "Drain time after the main flow", "s", timer=True, repeats=True),
    Cell("angle", "Angle from the vertical", "°", repeats=True),
    Cell("trim", "Trim weights", MASS),
    *_turning_points("", "Turning points"),
    Cell("wet_mass", "or the balance's reading", MASS),
    Cell("water_temperature", "Water", TEMPERATURE, symbol="t_w", many="allowed"),
    Computed("runs.{0}.retained_mass", "Mass retained", "m"),
    Computed("runs.{0}.retained_volume", "Clingage", "V"),
    Cell("retained_mass", "Mass retained, if already known", MASS, rare=True),
    blocks.EXCLUDED,
]
_EQUIPMENT: list[Member | UnitChoice] = [
    blocks.BALANCE,
    replace(blocks.WATER_THERMOMETER, expected=False),
    MASS,
    TEMPERATURE,
    blocks.PRESSURE,
]
_MORE = [
    Cell("water_temperature", "Water temperature of all runs", TEMPERATURE, many="allowed"),
    blocks.WATER_CORRECTION,
    *blocks.AIR_CORRECTIONS,
]
_TERMS = [*blocks.WATER_TERMS[:3], *blocks.process_cells("")]

FORMS = [
    SheetForm(
        "clingage",
        ("test-measure", "prover", "slicker-plate"),
        [
            Fields("Test device", [*blocks.OCCASION, blocks.NOMINAL_VOLUME], half=True),
            Fields("Equipment and units", _EQUIPMENT, half=True),
            Fields(
                "Equal-arm balance",
                _EQUAL_ARM,
                half=True,
                note="Separate turning points as in: 9.1; 9.1",
            ),
            Fields(
                "Or a direct-reading balance",
                [Cell("dry_mass", "Dry measure with its cover", MASS)],
                half=True,
            ),
            Fields("A liquid other than water", _LIQUID, folded=True),
            Repeat(
                "Wet measure",
                "runs",
                [Fields("", _RUN, ruled=True)],
                rows=2,
                side_by_side=True,
                readings=True,
            ),
            replace(blocks.room(half=False), folded=True, note="With it, buoyancy is corrected."),
            Fields("Corrections to readings", _MORE, folded=True),
            blocks.uncertainty(_TERMS, ""),
            blocks.formulas(),
            blocks.for_the_report(),
        ],
        guides={"": _GUIDE},
    )
]
