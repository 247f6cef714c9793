"""A sheet of net volumes, after the examples of NBSIR 77-1214, Exhibit 15."""

from ...layout import Cell, Computed, Fields, Member, Repeat, SheetForm
from .. import blocks
from . import meter_blocks as meter
from .checklists import REMARKS
from .meter_blocks import PRESSURE, TEMPERATURE, VOLUME

READINGS = (
    Cell("volume", "Gross volume", VOLUME, symbol="V"),
    Cell("temperature", "Temperature", TEMPERATURE, symbol="t", many="allowed"),
    Cell("pressure", "Gauge pressure", PRESSURE, symbol="P", many="allowed", hint="If any."),
    Cell("factor", "Factor from a table", kind="number", hint="If given, it replaces CTL."),
)
REPORT_UNITS = Cell(
    "report_units", "Also give volumes in", kind="text", many="always", hint="As in: L; bbl"
)
_RUN: list[Member] = [
    *READINGS,
    Computed("runs.{0}.factor", "Factor"),
    Computed("runs.{0}.net_volume", "Net volume"),
    blocks.EXCLUDED,
]

FORMS = [
    SheetForm(
        "petroleum-volume",
        ("rack-meter", "dispenser", "prover"),
        [
            Fields("Product", meter.PRODUCT, half=True),
            Fields("Date and units", [*blocks.OCCASION, VOLUME, TEMPERATURE, PRESSURE], half=True),
            Repeat(
                "Volumes", "runs", [Fields("", _RUN, ruled=True)], side_by_side=True, readings=True
            ),
            Fields("For the report", [REPORT_UNITS, REMARKS], folded=True),
        ],
    )
]
