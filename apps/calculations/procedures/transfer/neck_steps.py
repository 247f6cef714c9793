"""The volume by which each step raises the level: added, displaced by a sphere, or weighed."""

import math
from itertools import pairwise

from ...outcomes.worksheet import Worksheet
from ...physics.densities import Densities, span_text
from ...physics.vessels import volume_at_reference
from ...sheets.validation import BLANK
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from ...values.units import Dimension
from ..weighing.scale import FittedScale, plain, water_volume
from .checks import check_basis
from .neck_sheet import NeckSheet

_METHODS = {
    Dimension.VOLUME: "adding known volumes of water",
    Dimension.LENGTH: "sinking spheres of known diameter in the vessel",
    Dimension.MASS: "weighing the vessel as water was added",
}


def sphere_volume(diameter: Uncertain) -> Uncertain:
    """V = π d³ / 6        NBSIR 73-287, section V

    >>> round(sphere_volume(2.0), 2)
    4.19
    """
    return math.pi * diameter**3 / 6


def step_volumes(sheet: NeckSheet, work: Worksheet) -> list[Uncertain]:
    is_weighed = sheet.initial_weight is not None or any(s.weight is not None for s in sheet.steps)
    sizes = [] if is_weighed else _sizes(sheet, work)
    methods = [Dimension.MASS] if is_weighed else list(dict.fromkeys(s.dimension for s in sizes))
    standard = sheet.standard
    if standard and standard.expanded_uncertainty.dimension not in methods:
        cause = (
            f"This is a {standard.expanded_uncertainty.dimension}, which belongs to "
            f"{_METHODS[standard.expanded_uncertainty.dimension]}. No step was made that way."
        )
        work.refuse("standard.expanded_uncertainty", cause)
    if standard and standard.expanded_uncertainty.dimension is Dimension.VOLUME:
        check_basis(standard.id or "The standard", standard.basis, "deliver", "standard", work)
    work.state(
        f"The neck scale was calibrated by {' and by '.join(_METHODS[m] for m in methods)}, "
        "following NBSIR 73-287, section V, and NIST SP 250-72, 4.3."
    )
    if is_weighed:
        return _weighed(sheet, work)
    if sheet.scale_fit:
        work.problem("scale_fit", "No step was weighed, so there is no reading to correct.")
    if (t := sheet.water_temperature) is not None:
        corrected = t + (sheet.water_temperature_correction or 0)
        work.condition("Water temperature", span_text([corrected], t.unit, 2))
    else:
        cause = "Enter the water's temperature, for the report to give it."
        work.finding("no-water-temperature", "water_temperature", cause, "note")
    return [
        _added(size, sheet, work)
        if size.dimension is Dimension.VOLUME
        else _sunk(size, i, sheet, work)
        for i, size in enumerate(sizes)
    ]


def _sizes(sheet: NeckSheet, work: Worksheet) -> list[Quantity]:
    """Each step's volume of water, or its sphere's diameter."""
    usual = sheet.standard and (sheet.standard.volume or sheet.standard.diameter)
    sizes = []
    for index, step in enumerate(sheet.steps):
        if step.added and step.sphere_diameter:
            cause = "Enter the water added or the sphere's diameter, not both."
            work.problem(f"steps.{index}.added", cause)
        elif size := step.added or step.sphere_diameter or usual:
            sizes.append(size)
        else:
            cause = "Enter the water added, the sphere's diameter or the vessel's weight."
            work.problem(f"steps.{index}.added", cause, blank=True)
    work.stop_on_problems()
    return sizes


def _standard_error(
    name: str, dimension: Dimension, sheet: NeckSheet, work: Worksheet, estimate: float | None
) -> Uncertain:
    standard = sheet.standard
    if standard is None or standard.expanded_uncertainty.dimension is not dimension:
        return work.term(name, None)
    expanded = standard.expanded_uncertainty
    return work.term(
        name, expanded / standard.k or None, expanded.unit, dof=standard.dof, estimate=estimate
    )


def _added(volume: Quantity, sheet: NeckSheet, work: Worksheet) -> Uncertain:
    """All portions come from one measure, and share its error for each time that it is emptied."""
    measure = (sheet.standard and sheet.standard.volume) or volume
    error = _standard_error("Volume of the measure", Dimension.VOLUME, sheet, work, measure)
    return volume + error * (volume / measure)


def _sunk(diameter: Quantity, index: int, sheet: NeckSheet, work: Worksheet) -> Uncertain:
    error = _standard_error("Diameter of the spheres", Dimension.LENGTH, sheet, work, diameter)
    volume = sphere_volume(diameter + error)
    work.step(
        "Steps",
        f"Step {index + 1}: volume of the sphere",
        "ΔV = π d³ / 6",
        f"π × ({diameter.text})³ / 6",
        shown(value_of(volume), sheet.instrument.division.unit, 7),
        "NBSIR 73-287, section V",
    )
    return volume


def _weighed(sheet: NeckSheet, work: Worksheet) -> list[Uncertain]:
    weights, item = _weights(sheet, work), sheet.instrument
    assert sheet.water_temperature is not None
    densities = Densities(sheet, work)
    air = densities.air()
    t = densities.water_temperature(sheet.water_temperature, "water_temperature")
    water = densities.water(t, "Water")
    shell: Uncertain = 1.0
    if item.expansion is not None and item.reference_temperature is not None:
        work.condition("Reference temperature", item.reference_temperature.text)
        work.condition("Assumed cubical coefficient of expansion", item.expansion.text)
        expansion = item.expansion + work.term(
            "Coefficient of expansion", sheet.uncertainty.expansion, estimate=item.expansion
        )
        shell = volume_at_reference(1.0, expansion, t, item.reference_temperature)
    scale = FittedScale(sheet.scale_fit, work, densities)
    loads = [
        scale.indicated(weight, f"level {level + 1}", field, "Weighings")
        + _balance_error(level, weight, sheet, work)
        for level, (field, weight) in enumerate(weights.items())
    ]
    volumes = [water_volume(high - low, water, air) * shell for low, high in pairwise(loads)]
    for index, volume in enumerate(volumes):
        work.step(
            "Steps",
            f"Step {index + 1}: volume of the water added",
            "ΔV = (m₂ − m₁) / (ρ_w − ρ_a) × [1 − α (t_w − t_ref)]",
            f"({plain(loads[index + 1])} − {plain(loads[index])}) kg / "
            f"{shown(value_of(water) - value_of(air), 'g/cm³', 8)} × "
            f"{significant(value_of(shell), 8)}",
            shown(value_of(volume), item.division.unit, 7),
            "NIST SP 250-72, 4.3",
        )
    return volumes


def _weights(sheet: NeckSheet, work: Worksheet) -> dict[str, Quantity]:
    """The scale's reading at each level, by its field."""
    entered = {"initial_weight": sheet.initial_weight}
    for index, step in enumerate(sheet.steps):
        entered[f"steps.{index}.weight"] = step.weight
        if step.added or step.sphere_diameter:
            key = "added" if step.added else "sphere_diameter"
            cause = "This sheet weighs the vessel. Use one method for all of its steps."
            work.problem(f"steps.{index}.{key}", cause)
    for field, value in (*entered.items(), ("water_temperature", sheet.water_temperature)):
        if value is None:
            work.problem(field, BLANK, blank=True)
    weights = {field: weight for field, weight in entered.items() if weight is not None}
    for (_, before), (field, after) in pairwise(weights.items()):
        if after <= before:
            work.problem(field, f"{after.text} is not heavier than the {before.text} before it.")
    work.stop_on_problems()
    return weights


def _balance_error(level: int, weight: Quantity, sheet: NeckSheet, work: Worksheet) -> Uncertain:
    name, stated = f"Balance, level {level + 1}", sheet.uncertainty.balance
    if stated is not None:
        return work.term(name, stated, estimate=weight)
    if sheet.standard is None:
        return work.term("Balance", None)
    return _standard_error(name, Dimension.MASS, sheet, work, weight)
