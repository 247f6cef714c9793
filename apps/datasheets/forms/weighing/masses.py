"""The two sheets of NIST SP 250-72, Appendix A: a weight, and a scale."""

from dataclasses import replace

from apps.calculations.procedures.weighing.scale_calibration import POINTS_NEEDED

from ...layout import Block, Cell, Computed, Fields, Grid, Member, Pick, SheetForm
from .. import blocks
from . import guides, parts
from .parts import SCALE_MASS

_MASS = replace(SCALE_MASS, options=(*SCALE_MASS.options, "mg"), follows_item=True)
_UNITS = (_MASS, blocks.TEMPERATURE, blocks.PRESSURE)
_EXCLUDED = replace(blocks.EXCLUDED, rare=False)


def _weight() -> list[Block]:
    item = [
        *blocks.OCCASION,
        Cell("instrument.nominal_mass", "Nominal mass", from_item="nominal"),
        Cell("instrument.density", "Density", "g/cm³", symbol="ρ"),
        blocks.TOLERANCE,
        *blocks.process_cells(_MASS),
    ]
    fills = {"mass": "nominal"} | {key: key for key in ("correction", "mass_basis", "density")}
    sensitivity: list[Member] = [
        Pick("weight", "Sensitivity weight", ("weight",), fills),
        Cell("mass", "Mass", _MASS, symbol="m_s"),
        Cell("correction", "Mass correction", "mg"),
        blocks.MASS_BASIS,
        Cell("density", "Density", "g/cm³", symbol="ρ_s"),
    ]
    run: list[Member] = [
        Cell("readings.0", "Standards", _MASS, symbol="O₁"),
        Cell("readings.1", "The weight", _MASS, symbol="O₂"),
        Cell("readings.2", "The weight and the sensitivity weight", _MASS, symbol="O₃"),
        Cell("readings.3", "Standards and the sensitivity weight", _MASS, symbol="O₄"),
        Computed("runs.{0}.difference", "Difference", "A"),
        Computed("runs.{0}.mass", "True mass"),
        _EXCLUDED,
    ]
    terms = [
        Cell("uncertainty.density", "Density of the weight", "g/cm³"),
        Cell("uncertainty.balance", "Scale, each load", _MASS, hint="Beyond the runs' scatter."),
        replace(blocks.RESOLUTION, label="Resolution of the scale", unit=_MASS),
    ]
    # The scale only compares, so the uncertainty on its certificate does not enter.
    comparator = Pick(
        "balance", "Scale", ("balance",), {"/uncertainty.balance_resolution": "resolution"}
    )
    return [
        Fields("Item", item, half=True),
        parts.equipment(comparator, *blocks.ROOM_INSTRUMENTS, *_UNITS),
        blocks.room(),
        Fields("Sensitivity weight", sensitivity, key="sensitivity_weight", half=True),
        blocks.weights("Mass standards"),
        Grid("Runs", "runs", run, row="run", rows=3, transposed=True, readings=True),
        *parts.closing_blocks_without_water(terms, _MASS, "weight-calibration"),
    ]


def _scale() -> list[Block]:
    item = [
        *blocks.OCCASION,
        Cell("instrument.nominal_mass", "Capacity", from_item="nominal"),
        Cell("instrument.resolution", "Resolution", _MASS, symbol="d"),
    ]
    point: list[Member] = [
        Cell("standards", "Weights, by ID", kind="text", many="always", repeats=True),
        Cell("reading", "Reading", _MASS, symbol="O"),
        Computed("results.points.{0}.residual", "Residual"),
        Cell("mass", "Stated true mass", _MASS),
        Cell("density", "Density", "g/cm³"),
        Cell("u", "Uncertainty", "g", symbol="u"),
        _EXCLUDED,
    ]
    note = (
        "In the order of loading: up, then down. A new row repeats the weights above it. "
        "Mass, density and u are only for a load whose weights are not listed."
    )
    return [
        Fields("Item", item, half=True),
        parts.equipment(*blocks.ROOM_INSTRUMENTS, *_UNITS),
        blocks.room(),
        replace(blocks.weights("Weights"), note=parts.SUMMED_WEIGHTS),
        Grid("Loads", "points", point, row="load", rows=POINTS_NEEDED, note=note, readings=True),
        *parts.closing_blocks_without_water([], _MASS, "scale-calibration"),
    ]


FORMS = [
    SheetForm(
        "weight-calibration",
        ("weight",),
        _weight(),
        guides=guides.WEIGHT,
        reshape=blocks.with_mass_basis,
    ),
    SheetForm(
        "scale-calibration",
        ("scale",),
        _scale(),
        guides=guides.SCALE,
        reshape=blocks.with_mass_basis,
    ),
]
