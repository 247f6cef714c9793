"""Blocks that several paper sheets have in common."""

import copy
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from apps.calculations.physics.air import AIR_FORMULAS
from apps.calculations.physics.water import WATER_FORMULAS, NamedFormula
from apps.calculations.procedure import all_procedures
from apps.standards.kinds.weighing import MASS_BASES

from ..layout import Block, Cell, Fields, Grid, Group, Pick, UnitChoice

STAGES = (("as-found", "As found"), ("as-left", "As left"))

VOLUME = UnitChoice(
    "volume", "Volumes in", ("mL", "L", "gal", "in³", "ft³", "µL"), follows_item=True
)
MASS = UnitChoice("mass", "Balance reads in", ("g", "kg", "lb", "mg"))
TEMPERATURE = UnitChoice("temperature", "Thermometers read in", ("°C", "°F"))
PRESSURE = UnitChoice("pressure", "Barometer reads in", ("mmHg", "kPa", "hPa", "inHg", "Pa"))

# Every form has these four: the report takes them from here.
DATE = Cell("_date", "Date", kind="date")
STAGE = Cell(
    "_stage", "Stage", kind="choice", choices=STAGES, rare=True, hint="If the item is adjusted."
)
SEAL_FOUND = Cell("_seal_found", "Seal number, as found", kind="text", rare=True)
SEAL_LEFT = Cell("_seal_left", "Seal number, as left", kind="text", rare=True)
OCCASION = (DATE, STAGE, SEAL_FOUND, SEAL_LEFT)

EXCLUDED = Cell(
    "excluded",
    "Excluded because",
    kind="text",
    hint="With a reason here, the run is shown and does not count.",
    rare=True,
)

NOMINAL_VOLUME = Cell("instrument.nominal_volume", "Nominal volume", from_item="nominal")
BASIS = Cell(
    "instrument.basis",
    "Basis",
    kind="choice",
    choices=(("contain", "To contain"), ("deliver", "To deliver")),
    from_item="basis",
)
EXPANSION = Cell(
    "instrument.expansion", "Cubical coefficient of expansion", symbol="α", from_item="expansion"
)
REFERENCE_TEMPERATURE = Cell(
    "instrument.reference_temperature", "Reference temperature", from_item="reference_temperature"
)
NECKED = ("prover", "test-measure")
DIVISION = Cell(
    "instrument.division",
    "One division of the neck scale",
    from_item="division",
    only_for=NECKED,
)
SCALE_MARKING = Cell(
    "instrument.scale_marking",
    "The scale's figures are",
    kind="choice",
    choices=(("divisions", "Counts of divisions"), ("volume", "Volumes")),
    from_item="scale_marking",
    only_for=NECKED,
)
SCALE_RANGE = Cell(
    "instrument.scale_range",
    "Lowest and highest mark",
    kind="number",
    many="always",
    from_item="scale_ends",
    only_for=NECKED,
    rare=True,
    hint="As in: −225 in³; 200 in³",
)
CALIBRATED_DIVISION = Cell(
    "instrument.calibrated_division",
    "One division, as calibrated",
    from_item="calibrated_division",
    only_for=NECKED,
    rare=True,
    hint="Readings are reduced with it.",
)
NECK_READING = Cell(
    "scale_reading",
    "Neck scale",
    kind="number",
    hint="Divisions, or a volume as in 4 in³. If the scale's figures are volumes, the figure.",
)
MATERIAL = Cell("instrument.material", "Material", kind="text", from_item="material", rare=True)
NECK_DIAMETER = Cell(
    "instrument.neck_diameter",
    "Inner diameter at the mark",
    "mm",
    symbol="d",
    from_item="neck_diameter",
    only_for=("flask", "pipet", "buret", "measuring-pipet", "cylinder", "bottle"),
)
SLICKER_PLATE = Cell(
    "instrument.slicker_plate",
    "Struck off with a slicker plate",
    kind="flag",
    default="yes",
    only_for=("slicker-plate",),
    rare=True,
)
ELEVATION = Cell(
    "elevation", "Elevation of the site", "m", hint="The barometer's readings are held against it."
)
TOLERANCE = Cell("instrument.tolerance", "Tolerance, ±", from_item="tolerance")
# What the item's record says of its wall and its neck, after the division.
ITEM_FACTS = (SCALE_MARKING, NECK_DIAMETER, CALIBRATED_DIVISION, SCALE_RANGE, MATERIAL)
EMPTIED_BY = Cell(
    "emptied_by",
    "Emptied by",
    kind="choice",
    choices=(
        ("pouring", "Pouring"),
        ("valve", "A bottom valve"),
        ("tip", "Its tip"),
        ("pump", "A pump"),
    ),
    setup=True,
)
MASS_BASIS = Cell("mass_basis", "Certified in", kind="choice", choices=MASS_BASES)

BALANCE = Pick("balance", "Balance", ("balance",), {"/uncertainty.balance": "u"})
READING_BALANCE = replace(
    BALANCE, fills={**BALANCE.fills, "/uncertainty.balance_resolution": "resolution"}
)
WATER_THERMOMETER = Pick(
    "water_thermometer",
    "Water thermometer",
    ("thermometer",),
    {"/water_temperature_correction": "correction", "/uncertainty.water_temperature": "u"},
)


def _room_pick(key: str, label: str, kind: str, quantity: str) -> Pick:
    fills = {f"/air_corrections.{quantity}": "correction", f"/uncertainty.air_{quantity}": "u"}
    return Pick(key, label, (kind,), fills)


ROOM_INSTRUMENTS = (
    _room_pick("air_thermometer", "Air thermometer", "thermometer", "temperature"),
    _room_pick("barometer", "Barometer", "barometer", "pressure"),
    _room_pick("hygrometer", "Hygrometer", "hygrometer", "humidity"),
)
AIR_CORRECTIONS = (
    Cell("air_corrections.temperature", "Correction to air temperatures", TEMPERATURE),
    Cell("air_corrections.pressure", "Correction to pressures", PRESSURE),
    Cell("air_corrections.humidity", "Correction to humidities", "%"),
)
WATER_CORRECTION = Cell(
    "water_temperature_correction", "Correction to water temperatures", TEMPERATURE
)


def room(names: tuple[str, ...] = ("Before", "After"), *, half: bool = True) -> Grid:
    readings = [
        Cell("temperature", "Temperature", TEMPERATURE),
        Cell("pressure", "Pressure", PRESSURE),
        Cell("humidity", "Relative humidity", "%"),
        Cell("time", "Time of day", kind="time"),
    ]
    return Grid(
        "Room",
        "air",
        readings,
        row="reading",
        row_names=names,
        transposed=True,
        half=half,
        readings=True,
    )


def weights(title: str, key: str = "weights") -> Grid:
    cells = [
        Cell("id", "ID", kind="text"),
        Cell("nominal", "Nominal", "g"),
        Cell("correction", "Mass correction", "mg"),
        MASS_BASIS,
        Cell("expanded_uncertainty", "Expanded uncertainty", "mg"),
        Cell("k", "k factor", kind="number"),
        Cell("dof", "Degrees of freedom", kind="number"),
        Cell("density", "Density", "g/cm³"),
    ]
    pick = Pick("weight", "Weight", ("weight",), {cell.key: cell.key for cell in cells})
    return Grid(title, key, [pick, *cells], row="weight")


def with_mass_basis(document: dict[str, Any]) -> dict[str, Any]:
    """A copy in which a weight's conventional correction is a correction with that basis."""
    document = copy.deepcopy(document)
    for key, rows in document.items():
        for row in rows if key.endswith("weights") and isinstance(rows, list) else ():
            is_plain = isinstance(row, dict) and not row.keys() & {"correction", "mass_basis"}
            if is_plain and row.get("conventional_correction"):
                row |= {"correction": row.pop("conventional_correction")}
                row |= {"mass_basis": "conventional"}
    return document


def process_cells(unit: str | UnitChoice = VOLUME) -> list[Cell]:
    return [
        Cell("uncertainty.process.sd", "Standard deviation of the process", unit, symbol="s_p"),
        Cell("uncertainty.process.dof", "Its degrees of freedom", kind="number"),
        Cell("uncertainty.process.source", "Its control chart", kind="text", rare=True),
    ]


WATER_TERMS = (
    Cell("uncertainty.balance", "Balance, each load", MASS),
    Cell("uncertainty.water_temperature", "Water temperature", TEMPERATURE),
    Cell("uncertainty.water_density", "Water density", "kg/m³"),
    Cell("uncertainty.expansion", "Coefficient of expansion", "/°C"),
    Cell("uncertainty.meniscus", "Meniscus", VOLUME, hint="If blank, a quarter of a division."),
)
MENISCUS_SETTING = Cell(
    "uncertainty.meniscus_setting",
    "Meniscus is set within ±",
    "mm",
    hint="With the item's inner diameter, for a vessel that has no neck scale.",
)
USUAL_NECK = Cell("uncertainty.usual_neck_diameter", "Inner diameter, if the item gives none", "mm")
VISCOSITY = Cell(
    "uncertainty.viscosity",
    "Viscosity and draining",
    VOLUME,
    hint="For a delivered volume. A volume, or a share as in 25 ppm.",
)
WEIGHT_DENSITY = Cell("uncertainty.weight_density", "Density of the mass standards", "g/cm³")
RESOLUTION = Cell(
    "uncertainty.balance_resolution",
    "Resolution of the balance",
    MASS,
    symbol="d",
    hint="Its last digit. The term is d/√12.",
)
AIR_TERMS = (
    Cell("uncertainty.air_density", "Air density", "kg/m³"),
    Cell("uncertainty.air_temperature", "Air temperature", TEMPERATURE),
    Cell("uncertainty.air_pressure", "Pressure", PRESSURE),
    Cell("uncertainty.air_humidity", "Relative humidity", "%"),
)


def negligible_terms(procedure: str) -> Grid:
    choices = tuple((term.key, term.label) for term in all_procedures()[procedure].terms)
    members = [
        Cell("term", "Term", kind="choice", choices=choices),
        Cell("reason", "Negligible because", kind="text"),
    ]
    note = "A term that the source lists needs a value or a reason. The report gives the reason."
    return Grid("Negligible terms", "uncertainty.negligible", members, row="term", note=note)


def uncertainty(
    terms: Sequence[Cell], unit: str | UnitChoice = VOLUME, *, procedure: str = ""
) -> Block:
    """The standard uncertainties `terms`, and what every budget takes, in the result's `unit`.

    Name the `procedure` if it lists terms, so that the sheet can declare one negligible.
    """
    of_the_mean = (("run", "Of one run"), ("mean", "Of the mean"))
    rounding = (("nearest", "To the nearest"), ("up", "Up"))
    choices = [
        Cell(
            "uncertainty.k",
            "Coverage factor",
            kind="number",
            symbol="k",
            hint="If blank, Student's t.",
        ),
        Cell(
            "uncertainty.repeatability",
            "Repeatability",
            kind="choice",
            choices=of_the_mean,
            hint="If blank, of one run. It applies where no s_p is given.",
        ),
        Cell("uncertainty.rounding", "Round U", kind="choice", choices=rounding),
    ]
    other = [
        Cell("name", "Name", kind="text"),
        Cell("u", "Standard uncertainty", unit),
        Cell("dof", "Degrees of freedom", kind="number"),
    ]
    blocks: list[Block] = [
        *([Fields("Standard uncertainties", terms, half=True)] if terms else []),
        Fields("Coverage", choices, half=bool(terms)),
        Grid("Other terms", "uncertainty.other", other, row="term"),
        *([negligible_terms(procedure)] if procedure else []),
    ]
    return Group("Uncertainty", "", blocks, folded=True)


def _formula_cell(key: str, known: dict[str, NamedFormula]) -> Cell:
    choices = tuple((name, formula.title) for name, formula in known.items())
    hint = f"If blank, {choices[0][1]}."
    return Cell(f"formulas.{key}", key.capitalize(), kind="choice", choices=choices, hint=hint)


def formulas() -> Fields:
    members = [
        _formula_cell("water", WATER_FORMULAS),
        _formula_cell("air", AIR_FORMULAS),
        Cell("formulas.air_saturated", "The water is saturated with air", kind="flag"),
        Cell("air_density", "Stated density of air", "kg/m³", symbol="ρ_a"),
        Cell("water_density", "Stated density of water", "g/cm³", symbol="ρ_w"),
    ]
    return Fields("Density formulas", members, folded=True, note="A stated density wins.")


def for_the_report() -> Fields:
    rules = (
        ("simple", "Simple acceptance"),
        ("guard-band", "Guard band equal to U"),
        ("ilac-g8", "Four outcomes (ILAC G8)"),
    )
    members = [
        Cell(
            "report_units", "Also give volumes in", kind="text", many="always", hint="As in: in³; L"
        ),
        Cell(
            "decision_rule",
            "Decision rule",
            kind="choice",
            choices=rules,
            hint="If blank, simple acceptance.",
        ),
        Cell(
            "method_name",
            "The laboratory's name for the method",
            kind="text",
            hint="As in: NIST SOP 19. The report cites it beside the source.",
        ),
        Cell("remarks", "Remarks", kind="long_text"),
    ]
    return Fields("For the report", members, folded=True)
