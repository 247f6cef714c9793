"""The water of a transfer: its mass from a standard's volume, and the item's volume from that."""

from typing import NamedTuple

from ...outcomes.worksheet import Worksheet
from ...physics.densities import Densities
from ...physics.neck import neck_volume_of
from ...physics.vessels import item_expansion, item_meniscus
from ...sheets.sheet import Vessel
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from ..vessels.terms import VOLUME_STANDARDS
from .checks import check_same_water
from .equations import volume_to_level, water_mass
from .sheet import ItemRun, TransferSheet, VolumeStandard


class Reading(NamedTuple):
    """What was read in a standard. `prefix` leads each of its keys, as in "runs.0.fills.2."."""

    prefix: str
    water_temperature: Quantity
    scale_reading: float | None
    water_density: Quantity | None


class WorkingStandard:
    """A standard with its errors, which all of its fills share (NIST SP 250-72, section 7)."""

    def __init__(
        self, standard: VolumeStandard, sheet: TransferSheet, densities: Densities, work: Worksheet
    ) -> None:
        self.standard, self.sheet, self.densities, self.work = standard, sheet, densities, work
        self.name = f"standard {standard.id}"
        self.volume = standard.volume + work.term(
            f"Volume, {self.name}",
            standard.expanded_uncertainty / standard.k,
            standard.expanded_uncertainty.unit,
            dof=standard.dof,
            estimate=standard.volume,
        )
        if not standard.expanded_uncertainty:
            work.term(f"{VOLUME_STANDARDS.label}, {standard.id}", None)
        if division := standard.division:
            self.volume = self.volume + work.term(
                f"Meniscus, {self.name}", division / 4, division.unit
            )
        self.expansion = standard.expansion + work.term(
            f"Coefficient of expansion, {self.name}",
            sheet.uncertainty.expansion,
            estimate=standard.expansion,
        )

    def mass_at(self, reading: Reading, run: ItemRun, section: str, title: str) -> Uncertain:
        standard, unit, counts = self.standard, self.standard.volume.unit, not run.excluded
        t_field = f"{reading.prefix}water_temperature"
        t = self.densities.water_temperature(
            reading.water_temperature,
            t_field,
            vessel=self.name,
            correction=self.sheet.standard_temperature_correction,
            u=self.sheet.uncertainty.standard_water_temperature,
            counts=counts,
        )
        if counts:
            in_item = run.water_temperature + (self.sheet.water_temperature_correction or 0.0)
            check_same_water(t, in_item, t_field, self.work)
        density = self.densities.water(
            t, section, reading.water_density, field=f"{reading.prefix}water_density", counts=counts
        )
        field = f"{reading.prefix}scale_reading"
        neck = neck_volume_of(standard, reading.scale_reading, field, self.work)
        t_ref = standard.reference_temperature
        mass = water_mass(density, self.volume + neck, self.expansion, t, t_ref)
        self.work.step(
            section,
            title,
            "m = ρ_s (V_s + h_s) [1 + α (t_s − t_ref)]",
            f"{_density_text(density)} × ({standard.volume.text} {_signed(neck, unit)}) × "
            f"{_expansion_text(standard.expansion, t, t_ref)}",
            shown(value_of(mass), "kg"),
            "NIST SP 250-72, equation 1C",
        )
        return mass


def item_volume(
    mass: Uncertain,
    item: Vessel,
    run: ItemRun,
    scale_reading: float | None,
    index: int,
    densities: Densities,
) -> Uncertain:
    """The item's volume at its zero mark and its reference temperature, in run `index`."""
    sheet, work = densities.sheet, densities.work
    section, unit, t_ref = f"Run {index + 1}", item.nominal_volume.unit, item.reference_temperature
    field, counts = f"runs.{index}", not run.excluded
    t, density = densities.water_of(
        run.water_temperature, run.water_density, field, section, counts=counts
    )
    neck = neck_volume_of(item, scale_reading, f"{field}.scale_reading", work)
    to_level = volume_to_level(mass, density, item_expansion(item, sheet, work), t, t_ref)
    volume = to_level - neck + item_meniscus(item, sheet, work, slicker=True)
    work.step(
        section,
        f"Volume of the item at {t_ref.text}",
        f"V = Σ m / (ρ_t [1 + β (t_t − t_ref)]){' − h_t' if item.division else ''}",
        f"{shown(value_of(mass), 'kg')} / ({_density_text(density)} × "
        f"{_expansion_text(item.expansion, t, t_ref)})"
        + (f" {_signed(-neck, unit)}" if item.division else ""),
        shown(value_of(volume), unit),
        "NIST SP 250-72, equation 10′",
    )
    return volume


def _signed(volume: float, unit: str) -> str:
    return f"{'−' if volume < 0 else '+'} {shown(abs(volume), unit, 7)}"


def _density_text(density: Uncertain) -> str:
    return shown(value_of(density), "g/cm³", 8)


def _expansion_text(expansion: float, t: Uncertain, t_ref: float) -> str:
    return (
        f"[1 + {significant(expansion)} /°C × "
        f"({significant(value_of(t))} − {significant(t_ref)}) °C]"
    )
