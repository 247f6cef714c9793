"""The three pages of NBSIR 73-287's gravimetric sheet, Figures 2 to 4."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from apps.calculations.procedures.weighing.substitution_sheet import as_observation

from ...layout import Block, Cell, Computed, Fields, Grid, Group, Member, Pick, Repeat, SheetForm
from .. import blocks
from ..blocks import PRESSURE, TEMPERATURE, VOLUME
from . import guides, parts

_WEIGHINGS = ("empty", "full", "drained")


def _weighing(title: str, name: str, number: str, then: Sequence[Member] = ()) -> Group:
    """One page of the paper. `then` are the run's own entries that stand on it."""
    shown, vessel = f"runs.{{0}}.{name}", f"{name.capitalize()} vessel"
    standards: list[Member] = [
        Cell("standards", "Weights, by ID", kind="text", many="always", repeats=True),
        Computed(f"{shown}.standards_mass", "Their mass", f"M_s{number}"),
        Computed(f"{shown}.standards_volume", "Their volume", f"V_s{number}"),
        Cell("standards_mass", "Stated mass", "g", repeats=True, rare=True),
        Cell("standards_volume", "Stated volume", "cm³", repeats=True, rare=True),
        Cell("standards_uncertainty", "Standard uncertainty", "mg", repeats=True, rare=True),
    ]
    swing: list[Member] = [
        Cell("left", "Left", kind="number", many="always"),
        Cell("right", "Right", kind="number", many="always"),
        Cell("rest", "Or state the rest point", kind="number"),
        Computed(f"{shown}.points.{{1}}", "Rest point"),
    ]
    loads = ("O₁ Mass standards", f"O₂ {vessel}", f"O₃ {vessel} + W_s", "O₄ Mass standards + W_s")
    corrections: list[Member] = [
        Cell("air_corrections.temperature", "Temperature", TEMPERATURE, repeats=True),
        Cell("air_corrections.pressure", "Pressure", PRESSURE, repeats=True),
        Cell("air_corrections.humidity", "Relative humidity", "%", repeats=True),
        Computed(f"{shown}.air_density", "Density of air", f"ρ_{number}"),
        Cell("air_density", "Stated density of air", "g/cm³", rare=True),
    ]
    difference = Computed(f"runs.{{0}}.difference_{name}", "Vessel less standards", f"A_{number}")
    page: list[Block] = [
        Fields("Mass standards", standards, key=name, ruled=True),
        Grid(
            "Turning points",
            f"{name}.points",
            swing,
            row="observation",
            row_names=loads,
            note="Separate the turning points of one side with “;”, as in 9.6; 9.7.",
        ),
        replace(blocks.room(("Begin", "End")), key=f"{name}.air"),
        Fields(
            "Correction",
            corrections,
            key=name,
            half=True,
            note="If all three are blank, those of the picked instruments apply.",
        ),
        Fields("", [difference, *then], ruled=True),
    ]
    return Group(title, "", page)


def _run() -> list[Block]:
    full: list[Member] = [
        Cell("mix_time", "Mix time", "min", setup=True),
        *parts.WATER_TEMPERATURES,
        parts.SCALE_READING,
        Computed("runs.{0}.contained", "Volume contained"),
        Cell("water_density", "Stated density of water", "g/cm³", rare=True),
    ]
    drained: list[Member] = [
        parts.EMPTYING_TIME,
        parts.DRAIN_TIME,
        Computed("runs.{0}.delivered", "Volume delivered"),
        blocks.EXCLUDED,
    ]
    pour: list[Member] = [
        replace(blocks.NECK_READING, key="check_pour.scale_reading", label="Its neck scale"),
        *(replace(cell, key=f"check_pour.{cell.key}") for cell in parts.WATER_TEMPERATURES),
        Computed("runs.{0}.check_volume", "Its volume, by this pour"),
    ]
    return [
        _weighing("Step I: the empty vessel", "empty", "1"),
        _weighing("Step II: the full vessel", "full", "2", full),
        Fields("Pour into the check standard", pour, folded=True),
        _weighing("Step III: the drained vessel", "drained", "3", drained),
    ]


def _check_standard() -> Fields:
    cells = [
        Cell("id", "ID", kind="text"),
        Cell("volume", "Volume at zero", VOLUME),
        replace(blocks.BASIS, key="basis", from_item=""),
        Cell("expansion", "Cubical coefficient of expansion", symbol="α"),
        Cell("reference_temperature", "Reference temperature"),
        Cell("division", "One division of the neck scale"),
        replace(blocks.SCALE_MARKING, key="scale_marking", from_item="", only_for=()),
        Cell("expanded_uncertainty", "Expanded uncertainty", VOLUME),
        Cell("k", "k factor", kind="number"),
        Cell("dof", "Degrees of freedom", kind="number"),
    ]
    fills = {cell.key: cell.key for cell in cells}
    pick = Pick("standard", "Check standard", ("prover",), fills, expected=False)
    note = "A known measure with a neck scale, into which the full vessel is emptied."
    return Fields("Check standard", [pick, *cells], key="check_standard", folded=True, note=note)


def _reshape(document: dict[str, Any]) -> dict[str, Any]:
    document = blocks.with_mass_basis(document)
    runs = list(parts.rows_of(document, "runs"))
    for key in ("emptying_time", "drain_time"):  # the paper has them on each run's third page
        if runs and (time := document.pop(key, None)) is not None:
            for run in runs:
                run[key] = run.get(key) or time
    for run in runs:
        parts.list_the_temperature(run)
        parts.list_the_temperature(run.get("check_pour"))
        for weighing in (run.get(name) for name in _WEIGHINGS):
            if isinstance(weighing, dict) and isinstance(weighing.get("points"), list):
                weighing["points"] = [as_observation(point) for point in weighing["points"]]
    return document


_SENSITIVITY = Fields(
    "Sensitivity weight",
    [
        Pick(
            "sensitivity",
            "Sensitivity weight",
            ("weight",),
            {"sensitivity_weight": "nominal", "sensitivity_correction": "correction"},
        ),
        Cell("sensitivity_weight", "Mass", "mg", symbol="W_s"),
        Cell("sensitivity_correction", "Mass correction", "mg"),
    ],
    half=True,
)

FORMS = [
    SheetForm(
        "double-substitution",
        ("test-measure", "prover", "slicker-plate"),
        [
            parts.vessel(blocks.EMPTIED_BY),
            parts.equipment(
                blocks.BALANCE,
                *parts.THERMOMETERS,
                *blocks.ROOM_INSTRUMENTS,
                TEMPERATURE,
                PRESSURE,
                VOLUME,
            ),
            _SENSITIVITY,
            replace(blocks.weights("Weights"), note=parts.SUMMED_WEIGHTS),
            _check_standard(),
            Repeat("Observations", "runs", _run(), readings=True),
            replace(
                blocks.room(("Begin", "End"), half=False),
                title="Room, for weighings that have no readings of their own",
                folded=True,
            ),
            *parts.closing_blocks(
                [Cell("uncertainty.balance", "Balance, each load", "g"), blocks.WEIGHT_DENSITY],
                procedure="double-substitution",
            ),
        ],
        guides=guides.DOUBLE_SUBSTITUTION,
        reshape=_reshape,
    )
]
