"""A gas sheet's readings: corrected, given their errors, and noted for the report."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, TypeVar

from ...outcomes.outcome import Severity
from ...outcomes.worksheet import Worksheet
from ...physics.densities import span_text
from ...physics.vessels import check_plausible
from ...sheets.sheet import AirCorrections, Run
from ...uncertainty.outliers import check_scatter
from ...uncertainty.uncertain import Uncertain, mean, value_of
from ...values.limits import outside
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from .physics import GasState
from .sheet import SOURCE

_Run = TypeVar("_Run", bound=Run)


class Bench:
    """Inside `each`, keys, steps and findings are those of the current run.

    An excluded run gives no finding and stays out of the report's conditions.
    """

    def __init__(self, work: Worksheet) -> None:
        self.work = work
        self._index: int | None = None
        self._excluded: str | None = None
        self._corrections = getattr(work.sheet, "air_corrections", None) or AirCorrections()
        self._noted: dict[str, list[float]] = defaultdict(list)

    def each(self, runs: Sequence[_Run]) -> Iterator[_Run]:
        for index, run in enumerate(runs):
            self._index, self._excluded = index, run.excluded
            yield run
        self._index = self._excluded = None

    @property
    def is_in_a_run(self) -> bool:
        return self._index is not None

    @property
    def section(self) -> str:
        return "Result" if self._index is None else f"Run {self._index + 1}"

    def field(self, key: str) -> str:
        """A key that begins with "/" is the sheet's own, even inside a run."""
        if key.startswith("/") or self._index is None:
            return key.removeprefix("/")
        return f"runs.{self._index}.{key}"

    def finding(self, code: str, key: str, cause: str, severity: Severity = "warning") -> None:
        if not self._excluded:
            self.work.finding(code, self.field(key), cause, severity)

    def check_plausible(self, volume: Uncertain, nominal: Quantity, key: str) -> None:
        if not self._excluded:
            check_plausible(volume, nominal, self.field(key), self.work)

    def step(self, title: str, equation: str, numbers: str, result: str, clause: str) -> None:
        self.work.step(self.section, title, equation, numbers, result, f"{SOURCE}, {clause}")

    def add_row(self, row: dict[str, Any]) -> None:
        self.work.runs.append(row | {"excluded": self._excluded} if self._excluded else row)

    def error(self, name: str, key: str, estimate: float | None = None) -> Uncertain:
        """The term `name`, whose standard uncertainty the sheet has under `uncertainty.key`."""
        return self.work.term(name, getattr(self.work.sheet.uncertainty, key), estimate=estimate)

    # Results, by the position of their run

    def check_scatter(self, results: Mapping[int, Uncertain], unit: str) -> None:
        check_scatter({f"runs.{index}": one for index, one in results.items()}, unit, self.work)

    def mean_of_repeats(
        self, results: Mapping[int, Uncertain], unit: str, name: str = ""
    ) -> Uncertain:
        self.check_scatter(results, unit)
        return self.work.mean_of_runs(list(results.values()), unit, name)

    def mean_step(
        self,
        symbol: str,
        results: Mapping[int, Uncertain],
        unit: str,
        clause: str,
        title: str = "Mean of the runs that count",
    ) -> None:
        listed = " + ".join(number(one, unit) for one in results.values())
        numbers, result = f"({listed}) / {len(results)}", mean(list(results.values()))
        self.step(title, f"{symbol} = Σ {symbol} / n", numbers, number(result, unit), clause)

    # Readings

    def thermometer(self, reading: Quantity, place: str) -> float:
        """A temperature that is recorded and checked, and that enters no equation."""
        return self._note(f"{place} temperature", reading, self._corrections.temperature)

    def temperature(self, reading: Quantity, place: str) -> Uncertain:
        t = self.thermometer(reading, place)
        return t + self.error(f"{place} temperature", "air_temperature", t)

    def water_temperature(self, reading: Quantity, place: str) -> Uncertain:
        label = f"{place} temperature"
        t = self._note(label, reading, self._stated("water_temperature_correction"))
        return t + self.error(label, "water_temperature", t)

    def barometer(self, reading: Quantity, label: str = "Barometric pressure") -> Uncertain:
        """An absolute pressure. All of them on a sheet share the barometer's error."""
        p = self._note(label, reading, self._corrections.pressure)
        return p + self.error("Barometric pressure", "air_pressure", p)

    def manometer(self, reading: Quantity, label: str) -> Uncertain:
        p = self._note(label, reading, self._stated("manometer_correction"))
        return p + self.error(label, "gauge_pressure", p)

    def pressure_drop(self, reading: Quantity) -> Uncertain:
        drop = self.manometer(reading, "Pressure drop")
        if value_of(drop) <= 0:
            cause = "With the manometer's correction, no drop is left."
            self.work.refuse(self.field("pressure_drop"), cause)
        return drop

    def humidity(self, reading: Quantity, key: str = "humidity") -> Uncertain:
        # Dry gas and gas over water are so by their nature: no hygrometer was read.
        if reading in (0, 1):
            return self._note("Relative humidity", reading, None)
        h = self._note("Relative humidity", reading, self._corrections.humidity)
        if outside(h, 0, 1):
            cause = f"Corrected, {shown(h, '%', 4)} is impossible."
            self.work.refuse(self.field(key), cause)
        return h + self.error("Relative humidity", "air_humidity", h)

    def possible(self, state: GasState, key: str) -> GasState:
        """Refuse a state that has no room for gas beside its water vapour."""
        if value_of(state.pressure) <= max(value_of(state.vapour), 0):
            cause = (
                f"The absolute pressure, {shown(value_of(state.pressure), 'kPa', 5)}, is not above "
                f"that of the water vapour, {shown(value_of(state.vapour), 'kPa', 5)}. "
                "Check the pressures, the temperature and their units."
            )
            self.work.refuse(self.field(key), cause)
        return state

    def _stated(self, key: str) -> float | None:
        return getattr(self.work.sheet, key, None)

    def _note(self, label: str, reading: Quantity, correction: float | None) -> float:
        corrected = reading + (correction or 0.0)
        if not self._excluded:
            self._noted[label].append(corrected)
            places = min(max(0, -int(reading.number.as_tuple().exponent)), 3)
            self.work.condition(label, span_text(self._noted[label], reading.unit, places))
        return corrected


def number(value: Uncertain, unit: str, digits: int = 7) -> str:
    """A value of a worked step."""
    return shown(value_of(value), unit, digits)


def temperature_ratio_text(start: GasState, end: GasState, unit: str) -> str:
    """In absolute degrees of the thermometer's own size (ASTM D1071, 2.4)."""
    scale, symbol = (1.8, "°R") if unit == "°F" else (1.0, "K")
    above, below = (significant(scale * value_of(state.kelvin)) for state in (end, start))
    return f"({above} {symbol} / {below} {symbol})"


def pressure_ratio_text(start: GasState, end: GasState, unit: str) -> str:
    def dry(state: GasState) -> str:
        total = number(state.pressure, unit)
        return f"({total} − {number(state.vapour, unit, 5)})" if value_of(state.vapour) else total

    return f"{dry(start)} / {dry(end)}"


def ratio_text(start: GasState, end: GasState, thermometer: str, barometer: str) -> str:
    return (
        f"{temperature_ratio_text(start, end, thermometer)} × "
        f"{pressure_ratio_text(start, end, barometer)}"
    )
