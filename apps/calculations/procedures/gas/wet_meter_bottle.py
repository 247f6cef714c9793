"""ASTM D1071, sections 17 to 19 and 22: a wet meter against a bottle."""

from ...outcomes.outcome import places_for, value
from ...outcomes.worksheet import Worksheet
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Part, Uncertainty
from ...uncertainty.uncertain import Uncertain, mean, value_of
from ...values.limits import exceeds, outside
from ...values.rounding import shown, significant
from ...values.units import CUBIC_FOOT
from .bench import Bench, number, ratio_text
from .physics import moist, volume_ratio
from .pressures import PressureUncertainty
from .sheet import READING_TERM, SOURCE, STANDARD_TERM, Elapsed, TransferSheet
from .standards import Measure
from .steady import check_conditions
from .unit_system import nominal_of, rate_unit
from .wet_meter import (
    SMALL_METER,
    WetMeterRun,
    WetMeterTest,
    check_test_rate,
    measured_runs,
    verdicts_for,
    water_temperatures,
    write_factor,
)

REVOLUTIONS_NEEDED = 4  # 19.3.16
TIMED_PART = 0.8  # 19.2.2: of one revolution
SMALL_BOTTLE_RATE = 8 * CUBIC_FOOT / 3600  # 17.2
DRUM_LEAK = 0.01  # 18.8: 0.001 ft³ in 0.1 ft³
SLOW_TRANSFER = (600.0, 720.0)


class BottleRun(WetMeterRun):
    transfers: f.Count


class SlowTransfer(Part):
    """One transfer made slowly, to find a leak in the drum."""

    indication: f.PositiveVolume
    duration: Elapsed


class BottleUncertainty(Uncertainty):
    reading: f.VolumeUncertainty | None = None
    water_temperature: f.TemperatureUncertainty | None = None
    air_pressure: PressureUncertainty | None = None


class BottleSheet(TransferSheet, WetMeterTest):
    bottle_volume: f.PositiveVolume
    standard: Measure = Measure()
    pressure: f.BarometricPressure
    water_temperature_correction: f.TemperatureCorrection | None = None
    rate_time: Elapsed | None = None
    slow_transfer: SlowTransfer | None = None
    runs: f.SomeRows[BottleRun]
    uncertainty: BottleUncertainty = BottleUncertainty()


def calculate(sheet: BottleSheet, work: Worksheet) -> None:
    bench, meter = Bench(work), sheet.instrument
    unit = (meter.revolution or sheet.runs[0].end).unit
    revolution = meter.revolution or nominal_of(sheet.bottle_volume)
    work.state(
        "Saturated air or gas was passed from a calibrated bottle through the meter, following "
        f"{SOURCE}, sections 17 to 19. The indication is adjusted to the bottle's temperature, "
        "with the change in the pressure of water vapour."
    )
    pairs = [_run(sheet, run, revolution, unit, bench) for run in bench.each(sheet.runs)]
    kept = work.counted(sheet.runs, 1, SOURCE)
    indication = mean([pairs[index][0] for index in kept])
    bottle = mean([pairs[index][1] for index in kept])
    factors = [pairs[index][1] / pairs[index][0] for index in kept]
    bench.check_scatter(dict(zip(kept, factors, strict=True)), "")
    factor = bottle / indication + work.repeatability(factors, "") + work.other_terms("")
    bench.step(
        "Calibration factor, from the means of the runs that count",
        "F = V_b / I",
        f"{number(bottle, unit)} / {number(indication, unit)}",
        number(factor, ""),
        "19.3.19",
    )
    write_factor(sheet, factor, revolution, bench)
    verdicts, counted = verdicts_for(sheet, work), {index: sheet.runs[index] for index in kept}
    each = measured_runs(counted, dict(zip(kept, factors, strict=True)))
    verdicts.point("the test's rate", work.results["factor"], each, 1.0)
    verdicts.conclude()
    check_conditions(sheet.runs, work)
    places = places_for(nominal_of(sheet.bottle_volume), unit, 5)
    work.results["indication"] = value("Indication for one bottle", indication, unit, places=places)
    _check_rate(sheet, revolution, unit, bench)
    if sheet.slow_transfer:
        runs = [sheet.runs[index] for index in kept]
        usual = mean([(run.end - run.start) / run.transfers for run in runs])
        _check_drum(sheet.slow_transfer, usual, nominal_of(sheet.bottle_volume), bench)
    work.condition("Transfers counted", str(sum(sheet.runs[index].transfers for index in kept)))


def _run(
    sheet: BottleSheet, run: BottleRun, revolution: float, unit: str, bench: Bench
) -> tuple[Uncertain, Uncertain]:
    """The adjusted indication for one transfer, and the bottle's volume."""
    t_meter, t_bottle = water_temperatures(run, bench)
    pressure = bench.barometer(sheet.pressure)
    in_meter, in_bottle = moist(t_meter, pressure), moist(t_bottle, pressure)
    bottle = sheet.standard.volume_at(sheet.bottle_volume, t_bottle, bench)
    read = (run.end - run.start + bench.error("Reading of the meter", "reading")) / run.transfers
    bench.step(
        "Indication for one transfer",
        "I_m = (R_end − R_start) / n",
        f"({run.end.text} − {run.start.text}) / {run.transfers}",
        number(read, unit),
        "19.3.17",
    )
    indication = read * volume_ratio(in_meter, in_bottle)
    bench.step(
        "Indication at the bottle's temperature",
        "I = I_m (T_b / T_m) (p − e_m) / (p − e_b)",
        f"{number(read, unit)} × "
        f"{ratio_text(in_meter, in_bottle, run.meter_temperature.unit, sheet.pressure.unit)}",
        number(indication, unit),
        "equation 1",
    )
    bench.check_plausible(indication, sheet.bottle_volume, "end")
    turns = run.transfers * nominal_of(sheet.bottle_volume) / revolution
    if exceeds(REVOLUTIONS_NEEDED, round(turns, 3)):
        cause = f"{SOURCE}, 19.3.16, asks for 4 revolutions. This run has {significant(turns, 3)}."
        bench.finding("too-few-revolutions", "transfers", cause)
    places = places_for(nominal_of(sheet.bottle_volume), unit, 5)
    bench.add_row(
        {
            "reading": value("I_m", read, unit, places=places, detail=True),
            "indication": value("Adjusted indication", indication, unit, places=places),
            "factor": value("Factor", value_of(bottle / indication), "", places=5),
        }
    )
    return indication, bottle


def _check_rate(sheet: BottleSheet, revolution: float, unit: str, bench: Bench) -> None:
    use_rate = sheet.use_rate
    if sheet.rate_time:
        rate = TIMED_PART * revolution / sheet.rate_time
        shown_in = use_rate.unit if use_rate else rate_unit(unit)
        numbers = f"0.8 × {number(revolution, unit)} / {sheet.rate_time.text}"
        bench.step(
            "Rate of the test", "Q = 0.8 V_rev / t", numbers, number(rate, shown_in, 4), "19.2"
        )
        bench.work.results["rate"] = value("Rate of the test", rate, shown_in, digits=3)
        if use_rate:
            check_test_rate([rate], use_rate, "rate_time", bench)
    if not (use_rate and sheet.rate_time):
        cause = "The test has to run within 30 % of the rate of use. Record both rates."
        bench.finding("no-test-rate", "rate_time" if use_rate else "use_rate", cause)
    is_small = not exceeds(nominal_of(sheet.bottle_volume), SMALL_METER)
    if use_rate and is_small and exceeds(use_rate, SMALL_BOTTLE_RATE):
        cause = f"For use above 8 ft³/h, {SOURCE}, 17.2, calls for the aspirator method."
        bench.finding("use-aspirator", "use_rate", cause)


def _check_drum(slow: SlowTransfer, usual: float, bottle: float, bench: Bench) -> None:
    difference, unit = abs(slow.indication - usual), slow.indication.unit
    if outside(slow.duration, *SLOW_TRANSFER):
        cause = f"{SOURCE}, 18.8, takes 10 to 12 min over this transfer, not {slow.duration.text}."
        bench.finding("short-leak-check", "slow_transfer.duration", cause)
    if exceeds(difference, DRUM_LEAK * bottle):
        cause = (
            f"This is {shown(difference, unit, 3)} from the usual transfer. More than "
            f"{shown(DRUM_LEAK * bottle, unit, 3)} points to a leak in the drum ({SOURCE}, 18.8)."
        )
        bench.finding("drum-leak", "slow_transfer.indication", cause)
    else:
        bench.work.condition("Drum", f"No leak shown by a transfer of {slow.duration.text}")


PROCEDURES = [
    Procedure(
        "wet-meter-bottle",
        "Wet meter against a bottle",
        f"{SOURCE}, sections 17 to 19 and 22",
        BottleSheet,
        calculate,
        version=2,
        terms=(STANDARD_TERM, READING_TERM),
    )
]
