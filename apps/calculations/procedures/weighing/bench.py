"""What surrounds each filling of a vessel: the water, the room, and the vessel's own shell."""

import statistics
from typing import NamedTuple

from ...outcomes.outcome import Value, places_for, value
from ...outcomes.worksheet import Worksheet
from ...physics.densities import Densities
from ...physics.vessels import item_expansion, item_meniscus, volume_at_reference
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from ..vessels.wording import state_level
from .sheet import Filling, VesselSheet

# Not from the sources: 0.2 °C moves the density of water by about 45 parts in 10⁶.
THERMOMETER_AGREEMENT = 0.2


class Water(NamedTuple):
    t: Uncertain
    density: Uncertain


class Bench:
    def __init__(self, sheet: VesselSheet, work: Worksheet, *, slicker: bool = False) -> None:
        """`slicker`: the method takes a vessel that has no scale and no neck to have a plate."""
        self.sheet, self.work, self.item = sheet, work, sheet.instrument
        self.unit = self.item.nominal_volume.unit
        self.densities = Densities(sheet, work)
        # Thermometers that were calibrated together err together: the largest uncertainty counts.
        stated = [sheet.uncertainty.water_temperature, *(one.u for one in sheet.thermometers)]
        self._u_temperature = max((u for u in stated if u is not None), default=None)
        self.expansion = item_expansion(self.item, sheet, work)
        self.meniscus = item_meniscus(self.item, sheet, work, slicker=slicker)
        state_level(self.item, work, slicker=slicker)
        self._places = places_for(self.item.nominal_volume, self.unit)
        if sheet.thermometers and sheet.water_temperature_correction:
            cause = "The thermometers have corrections of their own. Keep those, or this one."
            work.problem("water_temperature_correction", cause)

    def water(
        self,
        filling: Filling,
        field: str,
        section: str,
        stated: Quantity | None = None,
        stated_in: str = "",
    ) -> Water:
        """A density `stated` in a part of the filling, `stated_in`, wins over the filling's."""
        counts, t_field = not filling.excluded, f"{field}.water_temperature"
        t = self.temperature(filling.water_temperature, t_field, section, counts=counts)
        if counts:
            self.densities.check_settled(t, t_field)
        density = self.densities.water(
            t,
            section,
            stated or filling.water_density,
            field=f"{stated_in if stated else field}.water_density",
            counts=counts,
        )
        return Water(t, density)

    def temperature(
        self, readings: list[Quantity], field: str, section: str, *, counts: bool, vessel: str = ""
    ) -> Uncertain:
        """The mean of the readings, each with the correction of its thermometer."""
        corrections = self._corrections(len(readings))
        corrected = [t + correction for t, correction in zip(readings, corrections, strict=True)]
        span = max(corrected) - min(corrected)
        if counts and exceeds(span, THERMOMETER_AGREEMENT):
            cause = (
                f"The corrected readings are {shown(span, '°C', 3)} apart, which is more than "
                "0.2 °C. Mix the water and read again."
            )
            self.work.finding("thermometers-disagree", field, cause)
        reading = Quantity.from_si(statistics.fmean(readings), readings[0].unit)
        t = self.densities.water_temperature(
            reading,
            field,
            vessel=vessel,
            correction=statistics.fmean(corrections),
            u=self._u_temperature,
            counts=counts,
        )
        if len(readings) > 1 or any(corrections):
            terms = (
                f"({significant(one)} + {significant(correction)})"
                for one, correction in zip(readings, corrections, strict=True)
            )
            self.work.step(
                section,
                f"Temperature of the water{f' in the {vessel}' if vessel else ''} (°C)",
                "t_w = Σ (reading + correction) / n",
                f"[{' + '.join(terms)}] / {len(readings)}",
                shown(value_of(t), "°C", 7),
                "The thermometers' certificates",
            )
        return t

    def _corrections(self, count: int) -> list[float]:
        """The first reading is the first thermometer's, and so on in turn."""
        stated = [float(thermometer.correction) for thermometer in self.sheet.thermometers]
        if not stated:
            return [self.sheet.water_temperature_correction or 0.0] * count
        if count > len(stated):
            cause = (
                f"The water has more readings than the sheet has thermometers ({len(stated)}), "
                "so one correction serves several readings. Is a thermometer missing?"
            )
            self.work.finding("thermometer-missing", "thermometers.1.correction", cause)
        return [stated[index % len(stated)] for index in range(count)]

    def at_reference(
        self, v_t: Uncertain, neck: float, t: Uncertain, section: str, title: str, source: str
    ) -> Uncertain:
        """The volume of water `v_t`, brought to the zero mark and the reference temperature."""
        t_ref = self.item.reference_temperature
        volume = volume_at_reference(v_t - neck + self.meniscus, self.expansion, t, t_ref)
        water = self.text(v_t)
        self.work.step(
            section,
            f"{title} at {t_ref.text} (temperatures in °C)",
            f"V_ref = {'(V_t − h)' if neck else 'V_t'} [1 − α (t_w − t_ref)]",
            f"{f'({water} − {self.text(neck)})' if neck else water} × "
            f"[1 − {significant(self.item.expansion)} × "
            f"({significant(value_of(t))} − {significant(t_ref)})]",
            self.text(volume),
            source,
        )
        return volume

    def text(self, volume: Uncertain) -> str:
        return shown(value_of(volume), self.unit)

    def volume(self, label: str, volume: Uncertain, *, detail: bool = False) -> Value:
        return value(label, volume, self.unit, places=self._places, detail=detail)


def water_values(water: Water, filling: Filling) -> dict[str, Value]:
    """The columns that every run shows."""
    unit = filling.water_temperature[0].unit
    return {
        "water_temperature": value("t_w", water.t, unit, places=3, detail=True),
        "water_density": value("ρ_w", water.density, "kg/m³", places=4, detail=True),
    }
