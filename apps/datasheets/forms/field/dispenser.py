"""The sheet of a retail dispenser: NBSIR 77-1214, Exhibits 6 and 9, in the order of 9.4."""

from collections.abc import Mapping
from dataclasses import replace

from apps.calculations.procedures.field.meter_checklists import BLENDING_DISPENSER, DISPENSER

from ...layout import Cell, Computed, Fields, Member, Repeat, SheetForm
from .. import blocks
from . import checklists
from . import meter_blocks as meter
from .meter_blocks import PRICE, RATE, TEMPERATURE, VOLUME

_GUIDE = (
    "Have the panels taken off. Examine the register and the installation, and read the totalizer.",
    "Level the measure beside the dispenser. Unless it is still wet, fill it once and empty it.",
    "To empty it, bond it to the fill pipe, pour for 25 to 30 s, and let it drain 10 s more.",
    "Make two drafts at full flow, each from zero to a whole gallon. Watch for leaks.",
    "Read the scale with your eye at the meniscus, and read the sale on both faces.",
    "Make one draft at about a fifth of full flow. Repeat any draft that is near its tolerance.",
    "With the pump off, open the nozzle into the measure. Do not shake it or lift the hose.",
    "Read the totalizer, seal the adjustment, and drain the measure before it goes in a vehicle.",
)


def _is_blended(entries: Mapping[str, str]) -> bool:
    return entries.get("blended") == "yes"


_DRAFT: list[Member] = [
    meter.FLOW,
    Cell("grade", "Grade", kind="text", only_if=_is_blended),
    Cell("unit_price", "Its unit price", PRICE, only_if=_is_blended),
    Cell("indicated", "Indicated", VOLUME, symbol="R", repeats=True),
    meter.SCALE_READING,
    Cell("sale", "Amount of the sale", kind="number"),
    Computed("runs.{0}.error", "Error", "E"),
    Computed("runs.{0}.tolerance", "Tolerance"),
    Computed("runs.{0}.verdict", "Verdict"),
    Cell("sale_other_face", "Sale on the other face", kind="number", rare=True),
    replace(meter.TIME, rare=True),
    meter.FLOW_RATE,
    Cell("prover_temperature", "Product temperature", TEMPERATURE, many="allowed", rare=True),
    blocks.EXCLUDED,
]
_BEFORE: list[Member] = [
    replace(meter.PROVER, label="Test measure"),
    meter.TOTALIZER_BEFORE,
    Cell("unit_price", "Unit price", PRICE),
    Cell("wet_down", "Wet-down, indicated", VOLUME),
    Cell("already_wet", "or the measure was wet", kind="flag"),
]
_PRODUCT = [
    Cell("grade", "Product or grade", kind="text"),
    Cell("blended", "It blends products", kind="flag", redraws=True),
    *(
        replace(cell, key=f"checklist.{cell.key}", only_if=_is_blended)
        for cell in checklists.cells(BLENDING_DISPENSER, "Blending")
    ),
    Cell("drain_time", "Drain time after the main flow", "s", timer=True, rare=True),
]

FORMS = [
    SheetForm(
        "dispenser-test",
        ("dispenser",),
        [
            meter.site(),
            Fields("Before the drafts", _BEFORE),
            # The fourth is spare, as on Exhibit 6: adding a row needs a connection.
            Repeat(
                "Drafts",
                "runs",
                [Fields("", _DRAFT, ruled=True)],
                rows=4,
                side_by_side=True,
                readings=True,
            ),
            *(checklists.section(DISPENSER, heading) for heading in DISPENSER.sections),
            Fields("Product", _PRODUCT),
            meter.closing(),
            checklists.notes(BLENDING_DISPENSER),
            Fields(
                "Units and thermometer",
                [VOLUME, PRICE, RATE, TEMPERATURE, replace(meter.THERMOMETER, expected=False)],
                folded=True,
            ),
            meter.prover_values(),
            meter.tolerances(),
            meter.uncertainty("dispenser-test"),
            blocks.for_the_report(),
        ],
        guides={"": _GUIDE},
    )
]
