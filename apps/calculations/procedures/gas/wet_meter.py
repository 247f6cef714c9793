"""What both calibrations of a wet meter share (ASTM D1071, sections 8, 17, 18 and 21)."""

from collections.abc import Mapping
from typing import Literal

from ...outcomes.outcome import Value, value
from ...outcomes.worksheet import Worksheet
from ...physics.vessels import certificate_values
from ...sheets import fields as f
from ...sheets.sheet import Part, Run
from ...uncertainty.conformity import judge
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown
from ...values.units import CUBIC_FOOT
from ..meters.agreement import Reading
from ..meters.limits import MeterTolerances
from .bench import Bench, number
from .checks import DRUM_SIZE, LEAK_CHECK_TIME, METER_RANGES, check_for_leaks, check_near_room
from .physics import FAHRENHEIT_DEGREE
from .sheet import SOURCE, FactorAt, LeakCheck, MeterEnd, Rate, RatioTolerance, SealTemperature
from .verdicts import Measured, Verdicts

RANGES = METER_RANGES["wet-meter"]
WATER_NEAR_ROOM = FAHRENHEIT_DEGREE  # 18.2
SATURATOR_NEAR_ROOM = 3 * FAHRENHEIT_DEGREE
RATE_DIFFERENCE = 0.30  # 17.3
# 19.3.18: in a meter of 0.1 ft³, 10 mL of water moves the indication by 0.2 %.
SMALL_METER = 0.1 * CUBIC_FOOT
SMALL_METER_WATER = 10e-6
ADJUSTMENT_LIMIT = 0.002
# For a meter with no tolerance. At one rate, 21.3 expects ±0.2 %. X1 shows about 1 % over all.
USUAL_SPAN, USUAL_CHANGE = 0.004, 0.015


class WetMeter(Part):
    revolution: f.PositiveVolume | None = None
    # The sealing water that moves this meter's indication by 0.2 %.
    sealing_water_step: f.PositiveVolume | None = None
    tolerance: RatioTolerance | None = None


class WetMeterRun(Run):
    start: f.Volume
    end: MeterEnd
    room_temperature: f.AirTemperature
    saturator_temperature: SealTemperature | None = None
    meter_temperature: SealTemperature
    bottle_temperature: f.WaterTemperature


class WetMeterTest(Part):
    """Mixed into both sheets."""

    instrument: WetMeter = WetMeter()
    tolerances: MeterTolerances = MeterTolerances()
    purpose: Literal["adjust", "factor"] | None = None
    medium: Literal["air", "gas"] | None = None
    use_rate: Rate | None = None
    leak_check: LeakCheck | None = None


def water_temperatures(run: WetMeterRun, bench: Bench) -> tuple[Uncertain, Uncertain]:
    """The meter's and the bottle's, held against the room's (18.2)."""
    room = bench.thermometer(run.room_temperature, "Room")
    meter = bench.water_temperature(run.meter_temperature, "Meter")
    bottle = bench.water_temperature(run.bottle_temperature, "Bottle")
    unit = run.meter_temperature.unit
    check_near_room(meter, room, unit, "meter_temperature", bench, WATER_NEAR_ROOM, "18.2")
    check_near_room(bottle, room, unit, "bottle_temperature", bench, WATER_NEAR_ROOM, "18.2")
    if run.saturator_temperature is not None:
        t = bench.thermometer(run.saturator_temperature, "Saturator")
        check_near_room(t, room, unit, "saturator_temperature", bench, SATURATOR_NEAR_ROOM, "18.2")
    RANGES.temperature.check(meter, unit, "meter_temperature", bench)
    return meter, bottle


def check_test_rate(rates: list[float], use_rate: Quantity, key: str, bench: Bench) -> None:
    """17.3. Of a curve's rates, one has to be near the rate of use."""
    nearest = min(rates, key=lambda rate: abs(rate - use_rate))
    if exceeds(difference := abs(nearest / use_rate - 1), RATE_DIFFERENCE):
        cause = (
            f"The test ran at {shown(nearest, use_rate.unit, 4)}, which is "
            f"{shown(difference, '%', 3)} from the rate of use, {use_rate.text}. "
            f"{SOURCE}, 17.3, allows 30 %."
        )
        bench.finding("test-rate", key, cause)


def judge_factor(test: WetMeterTest, factor: Value, bench: Bench) -> str | None:
    tolerance = test.instrument.tolerance
    return judge(factor, 1.0, tolerance, bench.work) if tolerance else None


def verdicts_for(test: WetMeterTest, work: Worksheet) -> Verdicts:
    return Verdicts(test.tolerances, test.instrument.tolerance, USUAL_SPAN, work)


def measured_runs(
    runs: Mapping[int, WetMeterRun], factors: Mapping[int, Uncertain]
) -> dict[int, Measured]:
    """Each of `runs`, with the readings of the meter, and the water's weight where it has one."""
    measured = {}
    for index, run in runs.items():
        field, turned = f"runs.{index}", run.end - run.start
        readings = [
            Reading(f"{field}.end", run.end, -1, run.end / turned),
            Reading(f"{field}.start", run.start, -1, -run.start / turned),
        ]
        if water := getattr(run, "water", None):
            readings.insert(0, Reading(f"{field}.water", water))
        measured[index] = Measured(factors[index], readings)
    return measured


def write_certificate(factor: Uncertain, at: FactorAt, work: Worksheet) -> None:
    """The factor, and where the gas has the volume that it gives (17.1)."""
    work.results["factor"] = work.measured(f"Calibration factor, at the {at}", factor, "")
    work.certificate = certificate_values("correction", _as_correction(work.results["factor"]))
    work.certificate["conditions"] = at
    work.condition("The factor gives volumes at", f"The meter's {at}")


def write_factor(
    test: WetMeterTest,
    factor: Uncertain,
    revolution: float | None,
    bench: Bench,
    in_use: Uncertain | None = None,
    at: FactorAt = "outlet",
) -> None:
    """The factor and its certificate, and the sealing water that would make it 1.

    Where there is a curve, the water is set for the factor `in_use`.
    """
    work, meter = bench.work, test.instrument
    write_certificate(factor, at, work)
    _sealing_water(test, 1 - 1 / value_of(factor if in_use is None else in_use), revolution, bench)
    check_for_leaks(test.leak_check, "18.7", bench, LEAK_CHECK_TIME)
    if meter.revolution:
        DRUM_SIZE.check(meter.revolution, meter.revolution.unit, "instrument.revolution", bench)
    if test.use_rate:
        work.condition("Stated rate of use", test.use_rate.text)
    if test.medium:
        work.condition("Test medium", test.medium.capitalize())
    work.state(
        "Multiply the meter's indication by the factor to get the volume of saturated gas that "
        f"passed, at the meter's temperature and the pressure at its {at}. The factor holds for "
        "the meter's level and sealing water as tested. Levelling, setting the water and wear add "
        f"about ±0.2 % in use ({SOURCE}, 21.3), which U does not include."
    )


def _as_correction(factor: Value) -> Value:
    expanded = 100 * factor["expanded_uncertainty"]
    return factor | {
        "value": 100 * (factor["value"] - 1),
        "unit": "%",
        "expanded_uncertainty": expanded,
    }


def _sealing_water(
    test: WetMeterTest, low_by: float, revolution: float | None, bench: Bench
) -> None:
    """A meter that reads low passes too much gas in a revolution, and more water lessens that."""
    step: float | None = test.instrument.sealing_water_step
    if step is None and revolution and abs(revolution / SMALL_METER - 1) < 0.01:
        step = SMALL_METER_WATER
    is_off = exceeds(abs(low_by), ADJUSTMENT_LIMIT)
    amount = "sealing water"
    if step is not None:
        water = low_by / ADJUSTMENT_LIMIT * step
        amount = f"about {abs(water) * 1e6:.0f} mL of sealing water"
        bench.work.results["sealing_water_to_add"] = value(
            "Sealing water to add" if water >= 0 else "Sealing water to add (negative: draw off)",
            water,
            "mL",
            places=0,
            detail=test.purpose == "factor" or not is_off,
        )
        bench.step(
            "Sealing water that would make the meter read true",
            "W = (1 − 1/F) / 0.2 % × W_step",
            f"{number(low_by, '%', 4)} / 0.2 % × {number(step, 'mL')}",
            number(water, "mL", 3),
            "19.3.18",
        )
    if is_off:
        cause = (
            f"The meter reads {shown(abs(low_by), '%', 3)} {'low' if low_by > 0 else 'high'}, and "
            f"{SOURCE}, 19.3.18, adjusts it past 0.2 %. For it to read true, "
            f"{'add' if low_by > 0 else 'draw off'} {amount} and test again."
        )
        bench.finding(
            "adjust-sealing-water", "", cause, "note" if test.purpose == "factor" else "warning"
        )
