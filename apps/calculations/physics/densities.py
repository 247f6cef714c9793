"""The densities of air and water that apply to a run, with their uncertainty and their steps."""

import statistics
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from ..corrections import Correction
from ..outcomes.worksheet import Worksheet
from ..sheets.sheet import AirCorrections, AirReading, Room, WaterSheet, parts_of
from ..uncertainty.uncertain import Uncertain, value_of
from ..values.limits import exceeds, outside
from ..values.quantities import Quantity
from ..values.rounding import fixed, shown, with_unit
from ..values.units import UNITS, in_unit
from .air import AIR_FORMULAS
from .water import AIR_SATURATION_LIMIT, WATER_FORMULAS, dissolved_air

# None is from a source. Tap water is within the first, and the weather within the second.
STATED_WATER_DEVIATION = 0.0005
STATED_AIR_DEVIATION = 0.01
# The formulas for water differ by up to this share, and a table is entered to this many °C.
FORMULAS_DIFFER, TABLE_STEP = 15e-6, 0.05
# In °C: this much moves the density of water by about 0.07 %.
WATER_TEMPERATURE_GAP = 3.0

STATED_DENSITY = Correction(
    "stated-water-density",
    "A stated density of water keeps its sensitivity to the water's temperature.",
)
STATED_AIR = Correction(
    "stated-air-density",
    "A stated density of air keeps its sensitivity to the room's instruments.",
)


class AirState(NamedTuple):
    temperature: float
    pressure: float
    humidity: float


_USUAL_ROOM = AirState(20.0, 101325.0, 0.5)
_NO_CORRECTIONS = AirCorrections.model_construct()


def corrected(reading: AirReading, corrections: AirCorrections | None) -> AirState:
    corrections = corrections or _NO_CORRECTIONS
    return AirState(
        reading.temperature + (corrections.temperature or 0),
        (reading.pressure or 0) + (corrections.pressure or 0),
        reading.humidity + (corrections.humidity or 0),
    )


def _mean_state(readings: Sequence[AirReading], corrections: AirCorrections | None) -> AirState:
    states = [corrected(reading, corrections) for reading in readings]
    return AirState(*map(statistics.fmean, zip(*states, strict=True)))


def places_in(sheet: Room) -> Iterator[tuple[str, Room]]:
    """Each part of the sheet that may state its air, with the prefix of its fields."""
    return ((prefix, part) for prefix, part in parts_of(sheet) if isinstance(part, Room))


def span_text(values: Sequence[float], unit: str, places: int) -> str:
    """
    >>> span_text([22.6, 22.4], "°C", 1), span_text([20.0], "°F", 1)
    ('22.4 °C to 22.6 °C', '68.0 °F')
    """
    ends = [
        with_unit(fixed(in_unit(end, unit), places), unit) for end in (min(values), max(values))
    ]
    return " to ".join(dict.fromkeys(ends))


class Densities:
    """Gives each run its densities. A stated value wins, and the nearest statement first.

    A run that does not count gets them too, and leaves no trace in the report or the findings.
    """

    def __init__(self, sheet: WaterSheet, work: Worksheet) -> None:
        self.sheet = sheet
        self.work = work
        self._air: dict[tuple[int, int], Uncertain] = {}
        self._reported: set[tuple[int, int]] = set()
        self._states: list[AirState] = []
        self._water_temperatures: list[float] = []

    @cached_property
    def _prefixes(self) -> dict[int, str]:
        return {id(room): prefix for prefix, room in places_in(self.sheet)}

    def usual_air(self) -> float:
        """The density at the first place that states its air. It leaves no step and no error."""
        for _, room in places_in(self.sheet):
            if room.air_density:
                return float(room.air_density)
            if room.air:
                state = _mean_state(room.air, room.air_corrections or self.sheet.air_corrections)
                return float(AIR_FORMULAS[self.sheet.formulas.air].density(*state))
        return value_of(self.air())

    def air(self, *places: Room, section: str = "Room") -> Uncertain:
        """The air's density at the first of `places` that states any, or else the sheet's."""
        chain = [*places, self.sheet]
        room = next((room for room in chain if room.air or room.air_density), None)
        if room is None:
            cause = "Enter the room's temperature, pressure and humidity, or the air's density."
            self.work.refuse("air", cause, blank=True)
        correcting = [place for place in chain if place.air_corrections]
        corrections = correcting[0].air_corrections if correcting else None
        key = (id(room), id(corrections))
        if key not in self._air:
            density = self._air_in(room, corrections, "Room" if room is self.sheet else section)
            stated = self.sheet.uncertainty
            instruments = (stated.air_temperature, stated.air_pressure, stated.air_humidity)
            if stated.air_density or not all(instruments):
                density = density + self.work.term(
                    "Air density", stated.air_density, estimate=value_of(density)
                )
            self._air[key] = density
        counts = not any(getattr(place, "excluded", None) for place in places)
        if counts and key not in self._reported:
            self._reported.add(key)
            self._report_air(room, corrections)
            if room.air and len(correcting) > 1:
                self._check_corrections(*correcting[:2])
        return self._air[key]

    def _air_in(self, room: Room, corrections: AirCorrections | None, section: str) -> Uncertain:
        if room.air_density:
            result = shown(room.air_density, "kg/m³")
            self.work.step(section, "Density of air", "ρ_a", "", result, "Stated on the sheet")
            return room.air_density + self._error_of_stated(room, corrections)
        state = _mean_state(room.air, corrections)
        if outside(state.humidity, 0, 1):
            cause = f"The corrected humidity, {shown(state.humidity, '%', 4)}, is impossible."
            self.work.refuse("air_corrections.humidity", cause)
        formula, density = AIR_FORMULAS[self.sheet.formulas.air], self._air_from(state)
        self.work.step(
            section,
            "Density of air, from the corrected mean of the room's readings",
            "ρ_a = f(t, p, h)",
            f"f({shown(state.temperature, '°C', 6)}, {shown(state.pressure, 'Pa', 7)}, "
            f"{shown(state.humidity, '%', 5)})",
            shown(value_of(density), "kg/m³", 7),
            formula.title,
        )
        return density

    def _air_from(self, state: AirState) -> Uncertain:
        stated = self.sheet.uncertainty
        return AIR_FORMULAS[self.sheet.formulas.air].density(
            self._with_error("Air temperature", state.temperature, stated.air_temperature),
            self._with_error("Barometric pressure", state.pressure, stated.air_pressure),
            self._with_error("Relative humidity", state.humidity, stated.air_humidity),
        )

    def _error_of_stated(self, room: Room, corrections: AirCorrections | None) -> Uncertain:
        """It was worked out from the room's instruments. Without readings, a room at 20 °C."""
        stated = self.sheet.uncertainty
        instruments = (stated.air_temperature, stated.air_pressure, stated.air_humidity)
        if not (room.air_density and any(instruments) and self.work.is_corrected(STATED_AIR)):
            return 0.0
        if room.air:
            state = _mean_state(room.air, corrections)
        else:
            share = room.air_density / AIR_FORMULAS[self.sheet.formulas.air].density(*_USUAL_ROOM)
            state = _USUAL_ROOM._replace(pressure=_USUAL_ROOM.pressure * share)
        density = self._air_from(state)
        return density - value_of(density)

    def _with_error(self, name: str, estimate: float, u: Quantity | None) -> Uncertain:
        return estimate + self.work.term(name, u, estimate=estimate) if u else estimate

    def _report_air(self, room: Room, corrections: AirCorrections | None) -> None:
        formula = AIR_FORMULAS[self.sheet.formulas.air]
        if room.air:
            self._record_room([corrected(one, corrections) for one in room.air], room.air[0])
        if not room.air_density:
            self.work.state(f"The density of air follows {formula.title}.")
            return
        self.work.state("The density of air is a stated value, not one from a formula.")
        if room.air:
            expected = formula.density(*_mean_state(room.air, corrections))
            field = f"{self._prefixes.get(id(room), '')}air_density"
            self._check_stated(room.air_density, expected, STATED_AIR_DEVIATION, field)

    def _check_stated(self, stated: Quantity, expected: float, limit: float, field: str) -> None:
        if exceeds(abs(stated / expected - 1), limit):
            cause = (
                f"{stated.text} is far from the {shown(expected, stated.unit, 6)} that the "
                "readings give. The stated value is used: check it, and them."
            )
            self.work.finding("density-disagrees", field, cause)

    def _check_stated_water(self, stated: Quantity, t: float, field: str) -> None:
        """A table's entry for another temperature is well within the limit that tap water needs."""
        density, u = WATER_FORMULAS[self.sheet.formulas.water].density, self.sheet.uncertainty
        expected = density(t)
        if exceeds(abs(stated / expected - 1), STATED_WATER_DEVIATION):
            self._check_stated(stated, expected, STATED_WATER_DEVIATION, field)
            return
        last_digit = 10.0 ** int(stated.number.as_tuple().exponent) * UNITS[stated.unit].size
        explained = (
            FORMULAS_DIFFER * expected
            + abs(density(t + max(TABLE_STEP, 2 * (u.water_temperature or 0.0))) - expected)
            + 2 * (u.water_density or 0.0)
            + min(last_digit / 2, FORMULAS_DIFFER * expected)
        )
        if exceeds(abs(stated - expected), explained):
            tenths = min(range(40, 401), key=lambda tenth: abs(density(tenth / 10) - stated))
            cause = (
                f"{stated.text} is the density of pure water at {fixed(tenths / 10, 1)} °C. At "
                f"{shown(t, '°C', 4)} it is {shown(expected, stated.unit, 7)}. The stated value "
                "is used: leave it blank to use the formula."
            )
            self.work.finding("density-disagrees", field, cause, since="1.1.0")

    def _check_corrections(self, nearest: Room, further: Room) -> None:
        for key, correction in further.air_corrections or ():
            if correction and getattr(nearest.air_corrections, key) is None:
                cause = (
                    "These corrections replace all of the sheet's, so the sheet's "
                    f"{correction.text} is not applied. Enter it here too."
                )
                field = f"{self._prefixes.get(id(nearest), '')}air_corrections.{key}"
                self.work.finding("correction-not-applied", field, cause)

    def _record_room(self, states: list[AirState], written: AirReading) -> None:
        self._states += states
        temperatures, pressures, humidities = zip(*self._states, strict=True)
        pressure_unit = written.pressure.unit
        pressure_places = max(0, -int(written.pressure.number.as_tuple().exponent))
        self.work.condition("Air temperature", span_text(temperatures, written.temperature.unit, 1))
        self.work.condition(
            "Barometric pressure", span_text(pressures, pressure_unit, pressure_places)
        )
        self.work.condition("Relative humidity", span_text(humidities, "%", 0))

    def water_temperature(
        self,
        reading: Quantity,
        field: str,
        *,
        vessel: str = "",
        correction: float | None = None,
        u: Quantity | None = None,
        counts: bool = True,
    ) -> Uncertain:
        """A corrected reading, with the error that all readings in one `vessel` share.

        `correction` and `u` replace the sheet's. Only the item, with no `vessel`, is reported.
        """
        if correction is None:
            correction = self.sheet.water_temperature_correction or 0.0
        t = reading + correction
        if outside(t, 0, 40):
            self.work.problem(field, f"Corrected, {shown(t, '°C', 5)} is outside 0 to 40 °C.")
        if counts and self._air_saturated and exceeds(t, AIR_SATURATION_LIMIT):
            cause = "The correction for dissolved air is stated for 0 to 25 °C only."
            self.work.finding("air-saturation-range", field, cause)
        if counts and not vessel:
            self._water_temperatures.append(t)
            self.work.condition(
                "Water temperature", span_text(self._water_temperatures, reading.unit, 2)
            )
        name = f"Water temperature, {vessel}" if vessel else "Water temperature"
        u = self.sheet.uncertainty.water_temperature if u is None else u
        return t + self.work.term(name, u, estimate=t)

    def check_settled(self, t: Uncertain, field: str) -> None:
        """Water that is weighed has stood in the room (NIST SOP 14, 2.4.2). Ask for `air` first."""
        gap = min((abs(value_of(t) - state.temperature) for state in self._states), default=0.0)
        if exceeds(gap, WATER_TEMPERATURE_GAP):
            cause = (
                f"{shown(value_of(t), '°C', 4)} is {shown(gap, '°C', 2)} from the room. Check the "
                "reading, and that the water has settled to the room's temperature."
            )
            self.work.finding("water-unsettled", field, cause)

    def water(
        self,
        t: Uncertain,
        section: str,
        stated: Quantity | None = None,
        *,
        field: str = "",
        counts: bool = True,
    ) -> Uncertain:
        """The density at `t`, unless the run (`stated`, at `field`) or the sheet states one."""
        field = field if stated else "water_density"
        stated = stated or self.sheet.water_density
        formula = WATER_FORMULAS[self.sheet.formulas.water]
        density: Uncertain
        if stated:
            density, source = float(stated), "Stated on the sheet"
            statement = "The density of water is a stated value, not one from a formula."
            expected = formula.density(value_of(t))
            if self.work.is_corrected(STATED_DENSITY):
                density = density + (formula.density(t) - expected)
            if counts:
                self._check_stated_water(stated, value_of(t), field)
        else:
            density, source = formula.density(t), formula.title
            if self._air_saturated:
                density, source = density + dissolved_air(t), f"{source}, for air-saturated water"
            statement = f"The density of water follows {source}."
        if counts:
            self.work.state(statement)
        self.work.step(
            section,
            "Density of water",
            "ρ_w" if stated else "ρ_w = f(t_w)",
            "" if stated else f"f({shown(value_of(t), '°C', 6)})",
            shown(value_of(density), "g/cm³", 8),
            source,
        )
        return density + self.work.term(
            "Water density", self.sheet.uncertainty.water_density, estimate=value_of(density)
        )

    def water_of(
        self, reading: Quantity, stated: Quantity | None, run: str, section: str, *, counts: bool
    ) -> tuple[Uncertain, Uncertain]:
        """The temperature and the density of the water in the item. `run` is the run's field."""
        t = self.water_temperature(reading, f"{run}.water_temperature", counts=counts)
        return t, self.water(t, section, stated, field=f"{run}.water_density", counts=counts)

    @property
    def _air_saturated(self) -> bool:
        return self.sheet.air_saturated or self.sheet.formulas.air_saturated
