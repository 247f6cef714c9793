"""The sheet of a loading-rack meter: NBSIR 77-1214, Exhibits 15 and 16, in the order of 18.0."""

from apps.calculations.procedures.field.meter_checklists import LOADING_RACK

from ...layout import Cell, Computed, Fields, Member, Repeat, SheetForm
from .. import blocks
from . import checklists
from . import meter_blocks as meter
from .meter_blocks import PRESSURE, PRICE, RATE, TEMPERATURE, VOLUME

_GUIDE = (
    "Report to the terminal's staff and learn its safety rules. Move no valve without their word.",
    "Examine the meter and read its totalizer. Level and ground the prover, and close its drain.",
    "Connect the vapor return if trucks load with it: an open prover makes the meter look short.",
    "Fill the prover in two halves, to try the set-stop and find leaks. This run does not count.",
    "Empty the prover, and after the main flow let it drain for 30 s.",
    "Make a timed run at full flow. Someone watches the register for as long as product flows.",
    "Read the meter's temperature at one third and at two thirds of the run.",
    "Read the scale and the register to a tenth of a division, and the prover to 0.1 degree.",
    "If the meter has only a compensated register, make another run with the compensator off.",
    "Make a run at about a fifth of full flow, and one between. Repeat any near its tolerance.",
    "If the meter prints a ticket or computes a price, enter those of one run.",
    "Switch the compensator on again, seal the meter, and read the totalizer.",
)
_RUN: list[Member] = [
    meter.FLOW,
    Cell("vapor_return", "Vapor return connected", kind="flag", repeats=True),
    meter.TIME,
    Cell(
        "meter_temperature",
        "Product at the meter",
        TEMPERATURE,
        symbol="t_m",
        many="allowed",
        hint="Several as in: 72.2; 72.4",
    ),
    Cell("meter_pressure", "Gauge pressure at the meter", PRESSURE, many="allowed"),
    meter.SCALE_READING,
    Cell("gross", "Gross register", VOLUME),
    Cell("net", "Net register", VOLUME),
    Cell("prover_temperature", "Product in the prover", TEMPERATURE, symbol="t_p", many="allowed"),
    Computed("runs.{0}.error", "Gross error"),
    Computed("runs.{0}.net_error", "Net error"),
    Computed("runs.{0}.tolerance", "Tolerance"),
    Computed("runs.{0}.verdict", "Verdict"),
    Cell(
        "compensator",
        "Compensator",
        kind="choice",
        choices=(("on", "On"), ("off", "Off")),
        hint="With one register: on gives net, and off gives gross.",
        rare=True,
    ),
    meter.FLOW_RATE,
    Cell("ticket_gross", "Ticket, gross", VOLUME, rare=True),
    Cell("ticket_net", "Ticket, net", VOLUME, rare=True),
    Cell("sale", "Computed price", kind="number", rare=True),
    Cell("prover_pressure", "Prover pressure", PRESSURE, many="allowed", rare=True),
    Cell("prover_table_factor", "Table factor, prover", kind="number", rare=True),
    Cell("meter_table_factor", "Table factor, meter", kind="number", rare=True),
    blocks.EXCLUDED,
]
_POSTED = Cell("posted_temperature", "Temperature posted for the tank", TEMPERATURE, rare=True)
_PRICE = Cell("unit_price", "Unit price", PRICE, hint="If the meter computes one.", rare=True)
_FIRST_RUN = [
    meter.TOTALIZER_BEFORE,
    Cell("wet_down", "Indicated for the first run", VOLUME),
    Cell("drain_time", "Drain time after the main flow", "s", timer=True),
]
_SHELL = (
    Cell("prover.diameter", "Inside diameter", symbol="D", hint="These three are for pressure."),
    Cell("prover.wall_thickness", "Thickness of the shell", symbol="t"),
    Cell("prover.modulus", "Modulus of elasticity", symbol="E"),
)

FORMS = [
    SheetForm(
        "loading-rack-test",
        ("rack-meter",),
        [
            meter.site(),
            Fields(
                "Equipment and units",
                [meter.PROVER, meter.THERMOMETER, VOLUME, TEMPERATURE, PRESSURE, RATE],
            ),
            checklists.section(LOADING_RACK, "Register"),
            checklists.section(LOADING_RACK, "Installation"),
            Fields("Product", [*meter.PRODUCT, _POSTED, _PRICE], half=True),
            Fields("First run", _FIRST_RUN, half=True, note="It counts only on the totalizer."),
            Repeat(
                "Runs",
                "runs",
                [Fields("", _RUN, ruled=True)],
                rows=4,
                side_by_side=True,
                readings=True,
            ),
            checklists.section(LOADING_RACK, "During the test"),
            meter.closing(),
            checklists.notes(LOADING_RACK),
            Fields(
                "Cost of proving without vapor return",
                [*meter.TERMINAL, PRICE],
                folded=True,
                note="It needs runs at one rate of flow, both with and without vapor return.",
            ),
            meter.prover_values(*_SHELL),
            meter.tolerances(has_compensator=True),
            meter.uncertainty("loading-rack-test"),
            blocks.for_the_report(),
        ],
        guides={"": _GUIDE},
    )
]
