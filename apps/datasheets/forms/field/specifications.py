"""Sheets for the dimensions and fittings of NBSIR 77-1214, 7.2 and Appendix A."""

from collections.abc import Sequence

from apps.calculations.procedures.field import measure_specification, prover_specification
from apps.calculations.procedures.field.checklist import Checklist
from apps.calculations.procedures.field.prover_tables import FIRST_LARGE, general, tabled
from apps.calculations.procedures.field.requirements import USUAL_ALLOWANCE, Requirement
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import Dimension

from ...layout import Block, Cell, Fields, SheetForm, UnitChoice
from .. import blocks
from . import checklists
from .design_analysis import LENGTH

_SCALE = UnitChoice("scale", "The scale reads in", ("in³", "cm³"))
_UNITS: dict[Dimension, str | UnitChoice] = {
    Dimension.LENGTH: LENGTH,
    Dimension.VOLUME: _SCALE,
    Dimension.ANGLE: "°",
    Dimension.PRESSURE: "",
}
_HINTS = {
    **dict.fromkeys(("relief_pressure", "rupture_pressure"), "With its unit."),
    **dict.fromkeys(("drain_elevation", "cover_opening"), "From 2000 dm³ up."),
}
_MOUNTINGS = (("front", "In front of the glass"), ("behind", "Behind the glass"))
_GENERAL: list[Cell | UnitChoice] = [
    *blocks.OCCASION,
    blocks.NOMINAL_VOLUME,
    Cell("scale_mounting", "The scale is", kind="choice", choices=_MOUNTINGS),
    Cell(
        "allowance",
        "Allowance on nominal sizes, ±",
        "%",
        hint=f"For sizes that have no tolerance. If blank, {USUAL_ALLOWANCE}.",
    ),
    LENGTH,
    _SCALE,
]


def _cell(requirement: Requirement) -> Cell:
    limit = parse_quantity(requirement.least or requirement.most or requirement.nominal)
    # Pipe sizes are names in inches, even in a metric shop.
    unit = "in" if requirement.label.startswith("Pipe size") else _UNITS[limit.dimension]
    return Cell(requirement.key, requirement.label, unit, hint=_HINTS.get(requirement.key, ""))


def _dimensions(title: str, requirements: Sequence[Requirement]) -> Fields:
    return Fields(
        title, [_cell(requirement) for requirement in requirements], key="dimensions", half=True
    )


def _sheet(
    general_cells: Sequence[Cell], requirements: list[Requirement], checklist: Checklist
) -> list[Block]:
    needed = [r for r in requirements if r.needed and r.binding]
    of_the_scale = [r for r in needed if any(w in r.key for w in ("scale", "line", "gage", "grad"))]
    return [
        Fields("Measure", [*_GENERAL, *general_cells], half=True),
        _dimensions("Dimensions of the body", [r for r in needed if r not in of_the_scale]),
        _dimensions("Dimensions of the gage", of_the_scale),
        _dimensions("If they apply", [r for r in requirements if r not in needed]),
        *checklists.sections(checklist),
        checklists.notes(checklist),
        Fields("For the report", [checklists.REMARKS], folded=True),
    ]


# The largest sizes have every requirement. Only the labels and the dimensions are taken here.
_OF_A_PROVER = [*tabled(FIRST_LARGE, True), *general(True, "front", True)]
_CAPACITY = [
    Cell("dimensions.calibrated_volume", "Calibrated volume", hint="With its unit, if known."),
    Cell("meter_tolerance", "Acceptance tolerance of the meters", _SCALE, hint="For one draft."),
]

FORMS = [
    SheetForm(
        "measure-specification",
        ("test-measure",),
        _sheet([], measure_specification.requirements(5, "front"), measure_specification.CHECKLIST),
    ),
    SheetForm(
        "prover-specification",
        ("prover",),
        _sheet(
            _CAPACITY,
            [r for r in _OF_A_PROVER if r.key != "capacity_error"],
            prover_specification.CHECKLIST,
        ),
    ),
]
