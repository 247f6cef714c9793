"""ASTM D1071, sections 22 to 24: a diaphragm, rotary or large wet meter against a bell."""

from typing import Any, Literal

from ... import fields as f
from ...conformity import judge
from ...limits import exceeds, outside
from ...outcome import Level, value
from ...procedure import Procedure
from ...quantities import Quantity
from ...rounding import shown
from ...sheet import Part, Run
from ...uncertain import Uncertain, mean, value_of
from ...units import in_unit
from ...worksheet import Worksheet
from .bench import Bench, number, pressure_ratio_text, temperature_ratio_text
from .checks import BELL_PRESSURE, METER_RANGES, check_bell_rate, check_for_leaks, check_near_room
from .curves import curve_plot, points_of
from .physics import GasState, volume_ratio
from .pressures import GaugePressure, PressureChange
from .sheet import (
    SOURCE,
    Elapsed,
    GasTemperature,
    GasUncertainty,
    Rate,
    RatioTolerance,
    ScalePosition,
    TransferSheet,
)
from .standards import Prover, prover_volume
from .unit_system import rate_unit
from .wet_meter import check_test_rate

# The shares of the rated capacity that count as the rates of 23.4 and 24.1.
LOW_RATES = {
    "diaphragm-meter": (0.1, 0.3, "one fifth", "23.4"),
    "rotary-meter": (0, 0.1, "5 to 10 %", "24.1"),
}
FULL_RATE = 0.8
PLAUSIBLE_CORRECTION = 0.1
REPEAT_PAST = 0.8  # of the tolerance


class Meter(Part):
    kind: Literal["diaphragm-meter", "rotary-meter", "wet-meter"] = "diaphragm-meter"
    rated_capacity: Rate | None = None
    tolerance: RatioTolerance | None = None


class ProofRun(Run):
    rate: Rate | None = None
    duration: Elapsed | None = None
    prover_start: ScalePosition | None = None
    prover: f.PositiveVolume
    meter: f.PositiveVolume
    prover_temperature: f.AirTemperature | None = None
    meter_temperature: GasTemperature | None = None
    prover_gauge_pressure: GaugePressure | None = None
    meter_gauge_pressure: GaugePressure | None = None


class ProofUncertainty(GasUncertainty):
    reading: f.VolumeUncertainty | None = None
    meter_reading: f.VolumeUncertainty | None = None


class ProofSheet(TransferSheet):
    instrument: Meter = Meter()
    standard: Prover | None = None
    use_rate: Rate | None = None
    pressure: f.BarometricPressure | None = None
    room_temperature: f.AirTemperature | None = None
    manometer_correction: PressureChange | None = None
    runs: f.SomeRows[ProofRun]
    uncertainty: ProofUncertainty = ProofUncertainty()


def meter_correction(prover: Uncertain, meter: Uncertain) -> Uncertain:
    """c = (A − B) / B        ASTM D1071, eq. 3

    >>> round(meter_correction(1.98, 2.0), 9)
    -0.01
    """
    return (prover - meter) / meter


def calculate(sheet: ProofSheet, work: Worksheet) -> None:
    bench, meter, first = Bench(work), sheet.instrument, sheet.runs[0]
    stated = meter.rated_capacity or first.rate
    flow = stated.unit if stated else rate_unit(first.meter.unit)
    work.state(
        f"Air was passed from a bell prover through the meter, following {SOURCE}, sections 22 to "
        "24. The true volume is the meter's indication times (1 + correction/100), so a meter "
        "with a negative correction reads high."
    )
    runs = [_run(sheet, run, flow, bench) for run in bench.each(sheet.runs)]
    kept = work.counted(sheet.runs, 1, SOURCE)
    rates = {index: runs[index][1] for index in kept}
    rows, corrections = [], []
    for point in points_of(rates):
        rate = mean([rates[index] for index in point])
        each = [runs[index][0] for index in point]
        corrections.append(work.mean_of_runs(each, "%", shown(rate, flow, 4)))
        numbers = f"({' + '.join(number(one, '%', 5) for one in each)}) / {len(each)}"
        title, result = f"Correction at {shown(rate, flow, 4)}", number(corrections[-1], "%", 5)
        bench.step(title, "c = Σ c / n", numbers, result, "23.4")
        rows.append(_point(meter, rate, corrections[-1], len(point), flow, work))
    largest = max(range(len(rows)), key=lambda i: round(abs(value_of(corrections[i])), 12))
    label = f"Largest correction, at {rows[largest]['rate']['text']} {flow}"
    work.results = {"correction": work.measured(label, corrections[largest], "%"), "rates": rows}
    work.captions["rates"] = "Correction at each rate"
    if len(rows) > 1:
        levels = _levels(meter.tolerance)
        work.plots.append(curve_plot("Correction curve", rows, "rate", "correction", levels))
    check_for_leaks(sheet.leak_check, "23.1", bench)
    _check_rates(sheet, list(rates.values()), bench)


def _run(sheet: ProofSheet, run: ProofRun, flow: str, bench: Bench) -> tuple[Uncertain, float]:
    """The run's correction and rate."""
    unit = run.meter.unit
    delivered, k = prover_volume(sheet.standard, run.prover_start, run.prover, "prover", bench)
    volume = _at_the_meter(sheet, run, delivered, bench)
    indicated = run.meter + bench.error("Reading of the meter", "meter_reading")
    correction = meter_correction(volume, indicated)
    numbers = f"({number(volume, unit)} − {run.meter.text}) / {run.meter.text}"
    result = number(correction, "%", 5)
    bench.step("Correction to the meter", "c = (A − B) / B", numbers, result, "equation 3")
    if exceeds(abs(value_of(correction)), PLAUSIBLE_CORRECTION):
        cause = f"The correction is {number(correction, '%', 3)}. Check the readings and units."
        bench.finding("implausible-volume", "prover", cause)
    if run.duration:
        rate = value_of(volume) / run.duration
    elif run.rate:
        rate = float(run.rate)
    else:
        bench.work.refuse(bench.field("rate"), "Enter the rate, or the run's time.", blank=True)
    key = "duration" if run.duration else "rate"
    check_bell_rate(rate, sheet.standard and sheet.standard.capacity, flow, key, bench)
    capacity = sheet.instrument.rated_capacity
    if capacity and exceeds(rate, 1.1 * capacity):
        cause = f"{shown(rate, flow, 4)} is above the meter's rated {capacity.text}."
        bench.finding("operating-range", key, cause)
    bench.add_row(
        {
            "rate": value("Rate", rate, flow, digits=4),
            "prover_correction": value("Prover's K", k, "%", places=3, detail=True),
            "volume": value("True volume", volume, unit, digits=6),
            "proof": value("Proof", 1 + correction, "%", places=2),
            "correction": value("Correction", correction, "%", places=3),
        }
    )
    return correction, rate


def _at_the_meter(sheet: ProofSheet, run: ProofRun, volume: Uncertain, bench: Bench) -> Uncertain:
    """The bell's air at the meter's temperature and pressure, as far as those are recorded."""
    temperatures, pressures = _temperatures(sheet, run, bench), _pressures(sheet, run, bench)
    if not (temperatures and pressures):
        alike = " and ".join(
            name
            for name, read in (("temperature", temperatures), ("pressure", pressures))
            if not read
        )
        bench.work.state(f"Where none was recorded, the meter's {alike} counted as the prover's.")
    if not (temperatures or pressures):
        return volume
    # What was not recorded is alike on both sides, and cancels whatever its value.
    (t_bell, t_meter), (p_bell, p_meter) = temperatures or (0.0, 0.0), pressures or (1.0, 1.0)
    in_bell = bench.possible(GasState(t_bell, p_bell), "prover_gauge_pressure")
    in_meter = bench.possible(GasState(t_meter, p_meter), "meter_gauge_pressure")
    referred = volume * volume_ratio(in_bell, in_meter)
    symbols, numbers = ["A = V_p"], [number(volume, run.meter.unit)]
    if run.meter_temperature is not None:
        symbols.append("(T_m / T_p)")
        numbers.append(temperature_ratio_text(in_bell, in_meter, run.meter_temperature.unit))
    if pressures and sheet.pressure:
        symbols.append("(p_p / p_m)")
        numbers.append(pressure_ratio_text(in_bell, in_meter, sheet.pressure.unit))
    result = number(referred, run.meter.unit)
    bench.step("Volume at the meter", " ".join(symbols), " × ".join(numbers), result, "2.4")
    return referred


def _both(run: ProofRun, quantity: str, bench: Bench) -> tuple[Quantity, Quantity] | None:
    keys = [f"prover_{quantity}", f"meter_{quantity}"]
    in_bell, in_meter = (getattr(run, key) for key in keys)
    if (in_bell is None) != (in_meter is None):
        cause = "Enter this for both the prover and the meter, or for neither."
        bench.work.refuse(bench.field(keys[in_meter is None]), cause, blank=True)
    return None if in_bell is None else (in_bell, in_meter)


def _temperatures(sheet: ProofSheet, run: ProofRun, bench: Bench) -> tuple[Uncertain, ...]:
    if not (read := _both(run, "temperature", bench)):
        return ()
    in_bell, in_meter = bench.temperature(read[0], "Prover"), bench.temperature(read[1], "Meter")
    ranges = METER_RANGES[sheet.instrument.kind]
    ranges.temperature.check(in_meter, read[1].unit, "meter_temperature", bench)
    if sheet.room_temperature is not None:
        room = bench.thermometer(sheet.room_temperature, "Room")
        check_near_room(in_bell, room, read[0].unit, "prover_temperature", bench)
    return in_bell, in_meter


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
    return atmosphere + in_bell, atmosphere + in_meter


def _point(
    meter: Meter, rate: float, correction: Uncertain, count: int, flow: str, work: Worksheet
) -> dict[str, Any]:
    row: dict[str, Any] = {"rate": value("Rate", rate, flow, digits=4)}
    if meter.rated_capacity:
        row["share"] = value("Of capacity", rate / meter.rated_capacity, "%", places=0)
    row |= {"runs": str(count), "correction": work.measured("Correction", correction, "%")}
    if meter.tolerance:
        row["verdict"] = judge(row["correction"], 0.0, meter.tolerance, work)
        if count < 2 and exceeds(abs(value_of(correction)), REPEAT_PAST * meter.tolerance):
            cause = f"At {shown(rate, flow, 4)} the meter is past 80 % of its tolerance. Repeat it."
            work.finding("repeat-test", "runs", cause)
    return row


def _levels(tolerance: Quantity | None) -> list[Level]:
    levels: list[Level] = [{"label": "True reading", "y": 0.0, "style": "centre"}]
    for sign in (1, -1) if tolerance else ():
        levels.append(
            {"label": "Tolerance", "y": sign * in_unit(tolerance or 0, "%"), "style": "limit"}
        )
    return levels


def _check_rates(sheet: ProofSheet, rates: list[float], bench: Bench) -> None:
    kind, capacity = sheet.instrument.kind, sheet.instrument.rated_capacity
    if kind == "wet-meter" and sheet.use_rate:
        check_test_rate(rates, sheet.use_rate, "use_rate", bench)
    if sheet.use_rate:
        bench.work.condition("Stated rate of use", sheet.use_rate.text)
    if capacity is None:
        return
    bench.work.condition("Rated capacity", capacity.text)
    METER_RANGES[kind].capacity.check(capacity, capacity.unit, "instrument.rated_capacity", bench)
    if kind not in LOW_RATES:
        return
    low, high, words, clause = LOW_RATES[kind]
    wanted = []
    if all(outside(rate / capacity, low, high) for rate in rates):
        wanted.append(f"at about {words} of the rated capacity")
    # 24.1 lets a rotary meter's test stop at its highest rate of use.
    top = sheet.use_rate if kind == "rotary-meter" and sheet.use_rate else capacity
    if exceeds(FULL_RATE * top, max(rates)):
        wanted.append(f"near {top.text}")
    if wanted:
        cause = f"{SOURCE}, {clause}, also tests {' and '.join(wanted)}."
        bench.finding("rates-not-covered", "runs", cause)


PROCEDURES = [
    Procedure(
        "meter-against-prover",
        "Gas meter against a bell prover",
        f"{SOURCE}, sections 22 to 24",
        ProofSheet,
        calculate,
    )
]
