"""ASTM D1071, 12.2: a Stillman standard against an immersion bottle."""

from typing import Literal

import numpy as np

from ...outcomes.outcome import places_for, value
from ...outcomes.worksheet import Worksheet
from ...physics.vessels import certificate_values
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Part, Run
from ...uncertainty.conformity import judge, limit_of
from ...uncertainty.listed_terms import ListedTerm
from ...uncertainty.uncertain import Uncertain, mean, value_of
from ...values.limits import exceeds, outside
from ...values.quantities import Quantity
from ...values.rounding import shown
from ...values.units import Dimension
from ..meters.agreement import Reading, Trial, check_repeats
from .bench import Bench, number, ratio_text
from .checks import check_for_leaks, degrees
from .physics import FAHRENHEIT_DEGREE, GasState, volume_ratio
from .pressures import PressureChange
from .sheet import SOURCE, STANDARD_TERM, GasUncertainty, RatioUncertainty, TransferSheet
from .standards import Measure
from .stillman_seal import SealYield, check_residual

ROOM_STEADINESS = 0.5 * FAHRENHEIT_DEGREE
# 12.2 sets no figure for the stroke. This is the one that Note 5 sets for a bottle.
STROKE_LIMIT = 0.0005


class Stillman(Part):
    nominal_volume: f.PositiveVolume
    tolerance: f.Tolerance | None = None


class DrainagePoint(Part):
    """The liquid still on the inside walls at a `time` after the raising began."""

    time: f.Duration
    volume: f.Volume


class Lift(Part):
    """The raising of the bottle or of the bell. A stated volume wins over the drainage table."""

    raising: f.Duration | None = None
    draining: f.Duration | None = None
    undrained: f.Volume | None = None


class StillmanRun(Run):
    direction: Literal["to-standard", "to-bottle"]
    room_temperature: f.AirTemperature
    temperature_before: f.AirTemperature
    temperature_after: f.AirTemperature
    residual_pressure: PressureChange
    bottle: Lift = Lift()
    bell: Lift = Lift()


class StillmanUncertainty(GasUncertainty):
    undrained: f.VolumeUncertainty | None = None
    dead_volume: f.VolumeUncertainty | None = None
    seal_yield: RatioUncertainty | None = None


class StillmanSheet(TransferSheet):
    instrument: Stillman
    bottle_volume: f.PositiveVolume
    standard: Measure = Measure()
    pressure: f.BarometricPressure
    dead_volume: f.VolumeUncertainty
    seal_yield: SealYield | None = None
    manometer_correction: PressureChange | None = None
    bottle_drainage: f.Rows[DrainagePoint] = []
    bell_drainage: f.Rows[DrainagePoint] = []
    runs: f.SomeRows[StillmanRun]
    uncertainty: StillmanUncertainty = StillmanUncertainty()


def stroke_volume(
    bottle: Uncertain,
    bottle_film: Uncertain,
    bell_film: Uncertain,
    dead: Uncertain,
    ratio: Uncertain,
) -> Uncertain:
    """V_s = (V_d + V_b − f_b) r − V_d + f_s

    The same air fills the dead volume and the wet bottle, and then the dead volume and the wet
    bell. r is its volume in the second state over that in the first.

    >>> round(stroke_volume(1.0, 0.0003, 0.0002, 0.1, 1.0), 6)
    0.9999
    """
    return (dead + bottle - bottle_film) * ratio - dead + bell_film


def calculate(sheet: StillmanSheet, work: Worksheet) -> None:
    bench, item = Bench(work), sheet.instrument
    unit = item.nominal_volume.unit
    work.state(
        "Air was passed between the standard and a calibrated immersion bottle in a closed system, "
        f"following {SOURCE}, 12.2. Each transfer is corrected for the residual pressure, the "
        "change of temperature, and the liquid that had not drained from the bottle and the bell. "
        "The result is one full stroke's volume, with drained walls, at the test's temperature."
    )
    check_for_leaks(sheet.leak_check, "", bench)
    volumes = [_run_volume(sheet, run, bench) for run in bench.each(sheet.runs)]
    work.stop_on_problems()
    kept = work.counted(sheet.runs, 1, SOURCE)
    if len({sheet.runs[index].direction for index in kept}) < 2:
        cause = "All transfers go one way. One the other way shows up a leak or a drifting room."
        work.finding("one-direction", "runs", cause)
    _check_room([sheet.runs[index] for index in kept], work)
    counted = {index: volumes[index] for index in kept}
    stroke = bench.mean_of_repeats(counted, unit)
    bench.mean_step("V_s", counted, unit, "12.2")
    volume = work.measured("Volume of one stroke", stroke, unit)
    error = value_of(stroke) - item.nominal_volume
    places = len(volume["text"].partition(".")[2])
    work.results = {
        "volume": volume,
        "error": value("Difference from nominal", error, unit, places=places),
    }
    if item.tolerance:
        judge(volume, item.nominal_volume, item.tolerance, work)
    if exceeds(abs(error), STROKE_LIMIT * item.nominal_volume):
        cause = (
            f"The stroke is over 0.05 % from nominal. {'Shorten' if error > 0 else 'Lengthen'} "
            f"it by {shown(abs(error) / item.nominal_volume, '%', 2)} and test again."
        )
        work.finding("adjust-stroke", "", cause)
    _check_runs(sheet, counted, work)
    work.condition("Runs counted", str(len(kept)))
    work.certificate = certificate_values("volume", volume)


def _check_runs(sheet: StillmanSheet, volumes: dict[int, Uncertain], work: Worksheet) -> None:
    nominal, tolerance = sheet.instrument.nominal_volume, sheet.instrument.tolerance
    limit = limit_of(tolerance, Dimension.VOLUME, nominal) / nominal if tolerance else STROKE_LIMIT
    trials, shares = [], []
    for index, volume in volumes.items():
        run = sheet.runs[index]
        share = run.residual_pressure / sheet.pressure * (-1 if run.direction == "to-bottle" else 1)
        field = f"runs.{index}.residual_pressure"
        residual = Reading(field, run.residual_pressure, -1, share, signed=True)
        trials.append(Trial(value_of(volume) / nominal - 1, [residual]))
        shares.append(share)
    check_repeats(trials, limit, "", work, whose="the stroke's limit")
    if sheet.seal_yield is None:
        check_residual(shares, min(limit, STROKE_LIMIT), work)


def _run_volume(sheet: StillmanSheet, run: StillmanRun, bench: Bench) -> Uncertain:
    nominal = sheet.instrument.nominal_volume
    unit = nominal.unit
    bench.thermometer(run.room_temperature, "Room")
    atmosphere = bench.barometer(sheet.pressure)
    before = GasState(bench.temperature(run.temperature_before, "Starting"), atmosphere)
    t_after = bench.temperature(run.temperature_after, "Final")
    residual = bench.manometer(run.residual_pressure, "Residual pressure")
    after = GasState(t_after, atmosphere + residual)
    bench.possible(after, "residual_pressure")
    in_bottle, in_bell = (before, after) if run.direction == "to-standard" else (after, before)
    t = mean([before.temperature, after.temperature])
    bottle = sheet.standard.volume_at(sheet.bottle_volume, t, bench)
    bottle_film = _undrained(run.bottle, sheet.bottle_drainage, "bottle", unit, bench)
    bell_film = _undrained(run.bell, sheet.bell_drainage, "bell", unit, bench)
    dead = sheet.dead_volume + bench.error("Dead volume", "dead_volume", sheet.dead_volume)
    ratio = volume_ratio(in_bottle, in_bell)
    bench.step(
        "The air's volume with the bell raised, over that with the bottle raised",
        "r = (T_s / T_b) (p_b / p_s)",
        ratio_text(in_bottle, in_bell, run.temperature_before.unit, sheet.pressure.unit),
        number(ratio, "", 8),
        "12.2",
    )
    volume = stroke_volume(bottle, bottle_film, bell_film, dead, ratio)
    bench.step(
        "Volume of the stroke",
        "V_s = (V_d + V_b − f_b) r − V_d + f_s",
        f"({number(dead, unit)} + {number(bottle, unit)} − {number(bottle_film, unit, 4)}) × "
        f"{number(ratio, '', 8)} − {number(dead, unit)} + {number(bell_film, unit, 4)}",
        number(volume, unit),
        "12.2",
    )
    if sheet.seal_yield:
        # The seal has yielded in the final state, whichever vessel holds the air then.
        room = sheet.seal_yield.under(residual, unit, bench)
        to_bottle = run.direction == "to-bottle"
        sign = "+ r ×" if to_bottle else "−"
        numbers = f"{number(volume, unit)} {sign} ({number(room, unit, 4)})"
        volume = volume + (room * ratio if to_bottle else -room)
        equation = "V_s + r y" if to_bottle else "V_s − y"
        bench.step("With the seal's yield", equation, numbers, number(volume, unit), "12.2")
    bench.check_plausible(volume, nominal, "residual_pressure")
    places = places_for(nominal, unit)
    bench.add_row(
        {
            "bottle_undrained": value("f_b", bottle_film, unit, places=places, detail=True),
            "bell_undrained": value("f_s", bell_film, unit, places=places, detail=True),
            "ratio": value("r", ratio, "", places=6, detail=True),
            "volume": value("Volume of the stroke", volume, unit, places=places),
        }
    )
    return volume


def _undrained(
    lift: Lift, table: list[DrainagePoint], vessel: str, unit: str, bench: Bench
) -> Uncertain:
    error = bench.error(f"Undrained liquid, {vessel}", "undrained")
    if lift.undrained is not None:
        return lift.undrained + error
    if not table:
        cause = f"No undrained liquid is allowed for in the {vessel}: it has no drainage table."
        bench.finding("no-drainage", f"/{vessel}_drainage", cause)
        bench.work.state(f"No correction for undrained liquid could be made for the {vessel}.")
        return error
    if lift.raising is None or lift.draining is None:
        key = "raising" if lift.raising is None else "draining"
        cause = f"The {vessel}'s drainage table needs this time."
        bench.work.refuse(bench.field(f"{vessel}.{key}"), cause, blank=True)
    elapsed = lift.raising + lift.draining
    film = _read_table(table, elapsed, vessel, bench)
    bench.step(
        f"Undrained liquid in the {vessel}, from its drainage table",
        "f = f(t_raising + t_draining)",
        f"f({lift.raising.text} + {lift.draining.text})",
        number(film, unit, 4),
        "12.2",
    )
    return film + error


def _read_table(table: list[DrainagePoint], elapsed: float, vessel: str, bench: Bench) -> float:
    times, volumes = zip(*sorted((point.time, point.volume) for point in table), strict=True)
    if len(set(times)) < len(times):
        bench.work.refuse(f"{vessel}_drainage", "Two rows have the same time. Keep one of them.")
    if outside(elapsed, times[0], times[-1]):
        cause = (
            f"Raising and draining took {shown(elapsed, times[0].unit, 4)}, and the {vessel}'s "
            f"drainage table runs from {times[0].text} to {times[-1].text}."
        )
        bench.work.problem(bench.field(f"{vessel}.draining"), cause)
    return float(np.interp(elapsed, times, volumes))


def _check_room(runs: list[StillmanRun], work: Worksheet) -> None:
    readings: list[Quantity] = [
        t
        for run in runs
        for t in (run.room_temperature, run.temperature_before, run.temperature_after)
    ]
    spread, unit = max(readings) - min(readings), readings[0].unit
    if exceeds(spread, ROOM_STEADINESS):
        cause = (
            f"The temperatures of the room and the apparatus span {degrees(spread, unit)}. "
            f"{SOURCE}, 12.2, allows {degrees(ROOM_STEADINESS, unit)}."
        )
        work.finding("environment", "runs", cause)


PROCEDURES = [
    Procedure(
        "stillman",
        "Stillman standard against a bottle",
        f"{SOURCE}, 12.2",
        StillmanSheet,
        calculate,
        terms=(
            STANDARD_TERM,
            ListedTerm("seal_yield", "Yield of the seal", "uncertainty.seal_yield", words="seal"),
        ),
    )
]
