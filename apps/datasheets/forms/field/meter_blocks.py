"""Blocks that the sheets of a dispenser and of a loading-rack meter share."""

from dataclasses import replace

from apps.calculations.procedures.field.meter_sheet import FLOWS
from apps.calculations.procedures.field.product import GROUP_NAMES

from ...layout import Block, Cell, Fields, Pick, UnitChoice
from .. import blocks, meter_limits

VOLUME = UnitChoice("volume", "The meter reads in", ("gal", "L", "imp gal", "m³", "bbl"))
TEMPERATURE = UnitChoice("temperature", "Thermometers read in", ("°F", "°C"))
PRESSURE = UnitChoice("pressure", "Gauges read in", ("psi", "kPa", "bar"))
RATE = UnitChoice("rate", "Rates of flow in", ("gal/min", "L/min", "m³/h"))
PRICE = UnitChoice("price", "Prices are", ("/gal", "/L", "/imp gal"))
METRIC_UNITS = {VOLUME: "L", TEMPERATURE: "°C", PRESSURE: "kPa", RATE: "L/min", PRICE: "/L"}

_CERTIFIED = (
    *("id", "volume", "division", "basis", "expansion", "reference_temperature"),
    *("expanded_uncertainty", "k", "dof", "scale_marking", "calibrated_division"),
)
PROVER = Pick("prover", "Prover", ("prover",), {f"/prover.{key}": key for key in _CERTIFIED})
THERMOMETER = Pick(
    "thermometer",
    "Thermometer",
    ("thermometer",),
    {"/temperature_correction": "correction", "/uncertainty.product_temperature": "u"},
)
FLOW = Cell(
    "flow",
    "Flow",
    kind="choice",
    choices=tuple((flow, flow.capitalize()) for flow in FLOWS),
    default="normal",
)
SCALE_READING = replace(blocks.NECK_READING, hint="Divisions, or as in −4 in³")
TIME = Cell("time", "Time of delivery", "s", timer=True)
FLOW_RATE = Cell("flow_rate", "Rate of flow", RATE, hint="It wins over the time.", rare=True)
TOTALIZER_BEFORE = Cell("totalizer.before", "Totalizer, before", VOLUME)

_GROUPS = (*GROUP_NAMES.items(), ("water", "Water"))
PRODUCT = (
    Cell("product.name", "Product", kind="text"),
    Cell("product.group", "Group", kind="choice", choices=_GROUPS),
    Cell("product.api_gravity", "API gravity at 60 °F", kind="number"),
    Cell("product.relative_density", "or relative density, 60/60 °F", kind="number"),
    Cell("product.density", "or density at the base temperature", "kg/m³"),
    Cell("product.base_temperature", "Base temperature", TEMPERATURE, hint="If blank, 60 °F."),
    Cell("product.observed.density", "Observed density", "kg/m³", rare=True),
    Cell("product.observed.api_gravity", "Observed API gravity", kind="number", rare=True),
    Cell("product.observed.temperature", "Sample's temperature", TEMPERATURE, rare=True),
    Cell("product.observed.pressure", "Sample's gauge pressure", PRESSURE, rare=True),
    Cell("product.expansion", "Own coefficient", symbol="α", hint="As in 0.00108 /°C.", rare=True),
    Cell("product.compressibility", "Own compressibility", hint="As in 0.0011 /MPa.", rare=True),
)
TERMINAL = (
    Cell("terminal.monthly_throughput", "Throughput in a month", VOLUME),
    Cell("terminal.unit_price", "Value of the product", PRICE),
    Cell("terminal.currency", "Currency", kind="text", hint="As in USD."),
)


def site() -> Fields:
    """Only the date is needed, so this folds to a line and the runs stay near the top."""
    members = [
        blocks.DATE,
        Cell("site.weather", "Weather", kind="text", rare=True),
        Cell("site.air_temperature", "Air temperature", TEMPERATURE, rare=True),
        Cell("site.last_inspection", "Last official inspection", kind="text", rare=True),
    ]
    return Fields("Date and weather", members)


def closing() -> Fields:
    members = [
        Cell("totalizer.after", "Totalizer, after", VOLUME),
        Cell("site.location", "Location", kind="text"),
        replace(blocks.STAGE, rare=False, hint="After an adjustment, use a second sheet."),
        replace(blocks.SEAL_FOUND, rare=False),
        replace(blocks.SEAL_LEFT, rare=False),
        Cell("totalizer.other", "Drawn outside the runs", VOLUME, rare=True),
    ]
    return Fields("Before you leave", members)


def prover_values(*more: Cell) -> Fields:
    members = [
        Cell("prover.id", "ID", kind="text"),
        Cell("prover.volume", "Certified volume at zero", VOLUME, symbol="V_0"),
        Cell("prover.division", "One division", symbol="v", hint="With its unit, as in 1 in³."),
        replace(blocks.SCALE_MARKING, key="prover.scale_marking", from_item="", only_for=()),
        Cell("prover.calibrated_division", blocks.CALIBRATED_DIVISION.label),
        Cell("prover.basis", "Basis", kind="choice", choices=blocks.BASIS.choices),
        Cell("prover.expansion", "Cubical coefficient of expansion", symbol="α"),
        Cell("prover.reference_temperature", "Reference temperature", TEMPERATURE),
        Cell("prover.expanded_uncertainty", "Expanded uncertainty", symbol="U"),
        Cell("prover.k", "Coverage factor", kind="number", symbol="k"),
        Cell("prover.dof", "Degrees of freedom", kind="number"),
        *more,
        Cell("temperature_correction", "Correction to product temperatures", TEMPERATURE),
        Cell("instrument.rated_flow", "The meter's rated flow", from_item="nominal"),
    ]
    note = "Choosing the prover copies these from its certificate."
    return Fields("Values of the prover and the meter", members, folded=True, note=note)


def tolerances(*, has_compensator: bool = False) -> Fields:
    return meter_limits.of_a_liquid_meter(FLOWS, has_compensator=has_compensator)


def uncertainty(procedure: str) -> Block:
    terms = [
        Cell("uncertainty.meniscus", "Meniscus", hint="If blank, a quarter of a division."),
        Cell("uncertainty.product_temperature", "Product temperature", TEMPERATURE),
        Cell("uncertainty.expansion", "Expansion of the prover", "/°C"),
        *blocks.process_cells(""),
    ]
    return blocks.uncertainty(terms, "", procedure=procedure)
