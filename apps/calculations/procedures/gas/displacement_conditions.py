"""A bell's air, referred to the conditions inside the meter under test."""

import math

from ...corrections import Correction
from ...uncertainty.uncertain import Uncertain
from ...values.quantities import Quantity
from ...values.units import ZERO_CELSIUS
from .bench import Bench, number, pressure_ratio_text, temperature_ratio_text
from .checks import (
    BELL_PRESSURE,
    METER_RANGES,
    NEAR_THE_ROOM,
    check_falling_pressure,
    check_near_room,
)
from .displacement_sheet import ProofRun, ProofSheet
from .physics import moist, volume_ratio

UNREAD_TEMPERATURES = Correction(
    "gas-meter-unread-temperatures",
    "A gas meter that is tested with no temperatures has a term for their unknown difference.",
)
_USUAL_ROOM = 20.0


def at_the_meter(sheet: ProofSheet, run: ProofRun, volume: Uncertain, bench: Bench) -> Uncertain:
    """The bell's air at the meter's temperature and pressure, as far as those are recorded."""
    temperatures, pressures = _temperatures(sheet, run, bench), _pressures(sheet, run, bench)
    humidities = _humidities(sheet, run, bench)
    if not (temperatures and pressures):
        alike = " and ".join(
            name
            for name, read in (("temperature", temperatures), ("pressure", pressures))
            if not read
        )
        bench.work.state(f"Where none was recorded, the meter's {alike} counted as the prover's.")
    if not temperatures:
        volume = volume * (1 + _unread_difference(sheet, bench))
    if not (temperatures or pressures):
        return volume
    # What was not recorded is alike on both sides, and cancels whatever its value.
    t_bell, t_meter = temperatures or (0.0, 0.0)
    barometer = sheet.pressure if pressures or humidities else None
    p_bell, p_meter = pressures or (bench.barometer(barometer) if barometer else 1.0,) * 2
    h_bell, h_meter = humidities or (0.0, 0.0)
    in_bell = bench.possible(moist(t_bell, p_bell, h_bell), "prover_gauge_pressure")
    in_meter = bench.possible(moist(t_meter, p_meter, h_meter), "meter_gauge_pressure")
    referred = volume * volume_ratio(in_bell, in_meter)
    symbols, numbers = ["A = V_p"], [number(volume, run.meter.unit)]
    if run.prover_temperature is not None:
        is_plain = sheet.instrument.compensated_to is None
        symbols.append("(T_m / T_p)" if is_plain else "(T_index / T_p)")
        numbers.append(temperature_ratio_text(in_bell, in_meter, run.prover_temperature.unit))
    if barometer:
        symbols.append("(p_p − e_p) / (p_m − e_m)" if humidities else "(p_p / p_m)")
        numbers.append(pressure_ratio_text(in_bell, in_meter, barometer.unit))
    result = number(referred, run.meter.unit)
    bench.step("Volume at the meter", " ".join(symbols), " × ".join(numbers), result, "2.4")
    return referred


def _unread_difference(sheet: ProofSheet, bench: Bench) -> Uncertain:
    """Unless the sheet says better, the bell and the meter may each be 2 °F from the room."""
    work, stated = bench.work, sheet.uncertainty.temperature_difference
    name = "Unread difference of temperature"
    if stated is None and not work.is_corrected(UNREAD_TEMPERATURES):
        return 0.0
    if stated is None:
        work.state("U allows for a difference of up to 4 °F (2.2 °C) that was not read.")
        u = 2 * NEAR_THE_ROOM / math.sqrt(3)
        difference = work.term(name, u, "°C", distribution="rectangular")
    else:
        difference = work.term(name, stated)
    return difference / (ZERO_CELSIUS + _USUAL_ROOM)


def _both(run: ProofRun, quantity: str, bench: Bench) -> tuple[Quantity, Quantity] | None:
    keys = [f"prover_{quantity}", f"meter_{quantity}"]
    in_bell, in_meter = (getattr(run, key) for key in keys)
    if (in_bell is None) != (in_meter is None):
        cause = "Enter this for both the prover and the meter, or for neither."
        bench.work.refuse(bench.field(keys[in_meter is None]), cause, blank=True)
    return None if in_bell is None else (in_bell, in_meter)


def _temperatures(sheet: ProofSheet, run: ProofRun, bench: Bench) -> tuple[Uncertain, ...]:
    """The bell's, and that at which the meter counts."""
    index = sheet.instrument.compensated_to
    at_bell, at_meter = run.prover_temperature, run.meter_temperature
    if index is None:
        _both(run, "temperature", bench)
    elif at_bell is None:
        cause = "A compensated meter's test needs this."
        bench.work.refuse(bench.field("prover_temperature"), cause, blank=True)
    if at_bell is None:
        return ()
    in_bell = bench.temperature(at_bell, "Prover")
    counts_at: Uncertain = index
    if at_meter is not None:
        in_meter = (bench.temperature if index is None else bench.thermometer)(at_meter, "Meter")
        ranges = METER_RANGES[sheet.instrument.kind]
        ranges.temperature.check(in_meter, at_meter.unit, "meter_temperature", bench)
        counts_at = in_meter if index is None else index
    if sheet.room_temperature is not None:
        room = bench.thermometer(sheet.room_temperature, "Room")
        check_near_room(in_bell, room, at_bell.unit, "prover_temperature", bench)
    return in_bell, counts_at


def _pressures(sheet: ProofSheet, run: ProofRun, bench: Bench) -> tuple[Uncertain, ...]:
    if not (read := _both(run, "gauge_pressure", bench)):
        return ()
    if sheet.pressure is None:
        bench.work.refuse("pressure", "Gauge pressures need the barometer's reading.", blank=True)
    atmosphere = bench.barometer(sheet.pressure)
    in_bell = bench.manometer(read[0], "Gauge pressure in the prover")
    in_meter = bench.manometer(read[1], "Gauge pressure at the meter")
    BELL_PRESSURE.check(in_bell, read[0].unit, "prover_gauge_pressure", bench)
    ranges = METER_RANGES[sheet.instrument.kind]
    ranges.pressure.check(in_meter, read[1].unit, "meter_gauge_pressure", bench)
    check_falling_pressure(*read, "from the prover to the meter", "meter_gauge_pressure", bench)
    return atmosphere + in_bell, atmosphere + in_meter


def _humidities(sheet: ProofSheet, run: ProofRun, bench: Bench) -> tuple[Uncertain, ...]:
    """A wet meter saturates the air, which swells it by up to 3 %. A dry meter adds no water."""
    work = bench.work
    if sheet.instrument.kind != "wet-meter":
        if sheet.prover_humidity is not None:
            work.refuse("prover_humidity", "Only a wet meter's test uses this. Leave it blank.")
        return ()
    cause = "A wet meter adds water vapour to the air, and the correction for that needs this."
    if sheet.prover_humidity is None:
        work.refuse("prover_humidity", cause, blank=True)
    if sheet.pressure is None:
        work.refuse("pressure", cause, blank=True)
    if run.meter_temperature is None:
        work.refuse(bench.field("meter_temperature"), cause, blank=True)
    work.state("The true volume includes the water vapour that the air takes up in the meter.")
    return bench.humidity(sheet.prover_humidity, "/prover_humidity"), 1.0
