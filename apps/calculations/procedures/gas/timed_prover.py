"""ASTM D1071, 25.1: the rate of flow at a meter's inlet, from a timed bell."""

from collections.abc import Sequence
from typing import NamedTuple

from ...outcomes.outcome import Value, value
from ...outcomes.worksheet import Worksheet
from ...sheets import fields as f
from ...sheets.sheet import Run
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds
from ..meters.agreement import Reading
from .bench import Bench, number, ratio_text
from .checks import BELL_PRESSURE, check_bell_rate, check_near_room
from .physics import INCH_OF_WATER, GasState, air_density, moist, volume_ratio
from .pressures import AbsolutePressure, PressureChange
from .sheet import (
    Elapsed,
    GasTemperature,
    GasUncertainty,
    ScalePosition,
    TimerCorrection,
    TransferSheet,
)
from .standards import Prover, prover_volume
from .steady import check_conditions, check_near_the_bell

# Not from the source: a bell and a meter joined by a hose are far closer than this.
PLAUSIBLE_CHANGE = 0.1
PLAUSIBLE_LOSS = 10 * INCH_OF_WATER


class TimedRun(Run):
    prover_start: ScalePosition | None = None
    volume: f.PositiveVolume
    duration: Elapsed
    prover_pressure: AbsolutePressure
    prover_temperature: f.AirTemperature
    inlet_pressure: AbsolutePressure
    inlet_temperature: GasTemperature
    humidity: f.Humidity | None = None


class TimedUncertainty(GasUncertainty):
    reading: f.VolumeUncertainty | None = None
    timing: f.Duration | None = None
    air_humidity: f.Humidity | None = None


class TimedSheet(TransferSheet):
    standard: Prover | None = None
    pressure: f.BarometricPressure | None = None
    room_temperature: f.AirTemperature | None = None
    manometer_correction: PressureChange | None = None
    timer_correction: TimerCorrection | None = None


class Flow(NamedTuple):
    rate: Uncertain
    inlet: GasState


def flow_at_inlet(sheet: TimedSheet, run: TimedRun, unit: str, bench: Bench) -> Flow:
    """Q₁ = (V_p / t) (T₁ / T_p) (p_p / p₁)

    The air gains and loses no water on its way, so the total pressures apply.
    """
    volume, _ = prover_volume(sheet.standard, run.prover_start, run.volume, "volume", bench)
    time = run.duration + (sheet.timer_correction or 0.0)
    if time <= 0:
        bench.work.refuse(bench.field("duration"), "With the timer's correction, no time is left.")
    time = time + bench.error("Timing", "timing", time)
    in_bell, at_inlet = _state(run, "prover", bench), _state(run, "inlet", bench)
    ratio = volume_ratio(in_bell, at_inlet)
    rate = volume / time * ratio
    bench.step(
        "Rate of flow at the inlet",
        "Q₁ = (V_p / t) (T₁ / T_p) (p_p / p₁)",
        f"({number(volume, run.volume.unit)} / {number(time, 's')}) × "
        f"{ratio_text(in_bell, at_inlet, run.inlet_temperature.unit, run.inlet_pressure.unit)}",
        number(rate, unit),
        "25.1",
    )
    _check_bell(sheet, run, in_bell, value_of(volume / time), unit, bench)
    if exceeds(abs(value_of(ratio) - 1), PLAUSIBLE_CHANGE):
        cause = (
            f"The air's volume changes by {number(ratio - 1, '%', 3)} between the prover and the "
            "inlet. Check the temperatures, the pressures and their units."
        )
        bench.finding("implausible-volume", "inlet_temperature", cause)
    if exceeds(loss := abs(run.prover_pressure - run.inlet_pressure), PLAUSIBLE_LOSS):
        cause = (
            f"This is {number(loss, run.inlet_pressure.unit, 3)} from the prover's, which is more "
            "than a bell's whole pressure. Check both readings."
        )
        bench.finding("implausible-pressure", "inlet_pressure", cause)
    if run.humidity is not None:
        humid = moist(at_inlet.temperature, at_inlet.pressure, bench.humidity(run.humidity))
        at_inlet = bench.possible(humid, "inlet_pressure")
    return Flow(rate, at_inlet)


def _state(run: TimedRun, place: str, bench: Bench) -> GasState:
    """An absolute pressure here is the barometer's reading plus a manometer's."""
    name = place.capitalize()
    pressure = bench.barometer(getattr(run, f"{place}_pressure"), f"{name} pressure, absolute")
    state = GasState(
        bench.temperature(getattr(run, f"{place}_temperature"), name),
        pressure + bench.error(f"Manometer at the {place}", "gauge_pressure"),
    )
    return bench.possible(state, f"{place}_pressure")


def _check_bell(
    sheet: TimedSheet, run: TimedRun, in_bell: GasState, rate: float, unit: str, bench: Bench
) -> None:
    check_bell_rate(rate, sheet.standard, unit, "duration", bench)
    if sheet.pressure:
        gauge = in_bell.pressure - bench.barometer(sheet.pressure)
        BELL_PRESSURE.check(gauge, run.prover_pressure.unit, "prover_pressure", bench)
    if sheet.room_temperature is not None:
        room = bench.thermometer(sheet.room_temperature, "Room")
        thermometer = run.prover_temperature.unit
        check_near_room(in_bell.temperature, room, thermometer, "prover_temperature", bench)


def timed_readings(run: TimedRun, index: int) -> list[Reading]:
    field = f"runs.{index}"
    return [Reading(f"{field}.duration", run.duration, -1), Reading(f"{field}.volume", run.volume)]


def check_timed_runs(runs: Sequence[TimedRun], work: Worksheet) -> None:
    check_conditions(runs, work)
    check_near_the_bell(runs, "inlet_temperature", work)


def density_and_mass_rate(
    flow: Flow, is_inch_pound: bool, bench: Bench
) -> tuple[Uncertain, dict[str, Value]]:
    """The air's density at the inlet, and it and the mass rate as a run's values."""
    density, inlet = air_density(flow.inlet), flow.inlet
    density_unit, mass_unit = ("lb/ft³", "lb/h") if is_inch_pound else ("kg/m³", "kg/h")
    bench.step(
        "Density of the air at the inlet",
        "ρ₁ = 1.3273 (p₁ − 0.378 e) / (459.7 + t) lb/ft³",
        f"1.3273 × ({number(inlet.pressure, 'inHg')} − 0.378 × {number(inlet.vapour, 'inHg', 5)})"
        f" / (459.7 + {number(inlet.temperature, '°F')})",
        number(density, density_unit),
        "equation 4",
    )
    return density, {
        "air_density": value("ρ₁", density, density_unit, digits=5),
        "mass_rate": value("Mass rate", density * flow.rate, mass_unit, digits=5),
    }
