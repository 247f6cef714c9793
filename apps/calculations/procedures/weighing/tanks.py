"""NIST SP 250-72, 4.1.3 and 4.1.4: the water is weighed in a tank, before or after the vessel."""

import datetime
from collections.abc import Sequence
from typing import Annotated

from ...outcomes.outcome import value
from ...outcomes.vessel_results import RESULT_OF, record_emptying, record_time
from ...outcomes.worksheet import Worksheet
from ...physics.neck import neck_volume_of
from ...physics.vessels import readings_from_the_mark
from ...procedure import Procedure
from ...sheets import fields as f
from ...sheets.sheet import Room
from ...sheets.validation import BLANK
from ...uncertainty.uncertain import Uncertain, mean, value_of
from ...values.limits import exceeds
from ...values.quantities import Quantity, parse_quantity
from ...values.rounding import shown
from ..vessels.agreement import Entry
from ..vessels.result_checks import check_near_zero
from ..vessels.terms import ON_A_SCALE, stated_viscosity
from ..vessels.wording import state_emptying
from .bench import Bench, water_values
from .results import (
    Counted,
    conclude,
    from_two_readings,
    mean_temperature,
    measured_volume,
)
from .runs import SP_250_72_RUNS
from .scale import Scale, plain, water_volume
from .sheet import ABSENT, Filling, ScaleSheet, heavier_than, required_unless

# ASTM D1071, 12.1 and its Note 5
BOTTLE_TOLERANCE = parse_quantity("0.05 %")
BOTTLE_TEMPERATURE = parse_quantity("60 °F")
BOTTLE_TIME = 180.0
# Not from the source, which sets no limit on its two periods of 3 min.
BOTTLE_TIME_SLACK = 15.0
# NIST SP 250-72, 4.1.3: evaporation is negligible for this long.
LONGEST_FILLING = 3 * 3600.0


class TankLoad(Room):
    empty: f.Mass
    full: Annotated[f.Mass, heavier_than("empty")]


class TankRun(Filling):
    """One load stands in the run itself, and any number of them under `loads`."""

    loads: f.Rows[TankLoad] = []
    empty: Annotated[f.Mass | None, required_unless("loads")] = ABSENT
    full: Annotated[Annotated[f.Mass, heavier_than("empty")] | None, required_unless("loads")] = (
        ABSENT
    )


class PreweighedRun(Filling):
    loads: f.SomeRows[TankLoad]
    filling_time: f.Duration | None = None


class PreweighedSheet(ScaleSheet):
    runs: f.SomeRows[PreweighedRun]


class WeighTankSheet(ScaleSheet):
    cubic_foot_bottle: bool = False
    runs: f.SomeRows[TankRun]


# A run's loads, by their path in the sheet.
Loads = dict[str, TankLoad]


def calculate_preweighed(sheet: PreweighedSheet, work: Worksheet) -> None:
    start = "dry" if sheet.instrument.basis == "contain" else "wetted and drained"
    work.state(
        f"The vessel was levelled, {start}, and then filled with pure water from a tank that was "
        "weighed before and after each load, following NIST SP 250-72, 4.1.3. The weighings are "
        "corrected for the buoyancy of air."
    )
    loads = [_listed_loads(run.loads, index) for index, run in enumerate(sheet.runs)]
    readings = [run.scale_reading for run in sheet.runs]
    _write_volume(sheet, sheet.runs, loads, readings, "equation 6", work)
    _check_filling_times(sheet, work)


def _check_filling_times(sheet: PreweighedSheet, work: Worksheet) -> None:
    """A run's time is as stated, or else as its own readings of the room show it."""
    limit = "NIST SP 250-72, 4.1.3 allows 3 h, after which evaporation is no longer negligible."
    untimed = []
    for index, run in enumerate(sheet.runs):
        if run.excluded:
            continue
        field = f"runs.{index}.filling_time"
        spans = (_time_spanned([run]), _time_spanned(run.loads), run.filling_time or 0.0)
        if exceeds(max(spans), LONGEST_FILLING):
            cause = f"The filling took {shown(max(spans), 'h', 3)}. {limit}"
            work.finding("slow-filling", field, cause)
        elif not max(spans):
            untimed.append(field)
    in_all = _time_spanned([sheet])
    if untimed and exceeds(in_all, LONGEST_FILLING * len(sheet.runs)):
        cause = f"By the room's times, a run took {shown(in_all / len(sheet.runs), 'h', 3)}."
        work.finding("slow-filling", untimed[0], f"{cause} {limit}")
    elif untimed:
        work.finding("no-filling-time", untimed[0], f"Record the time of each run. {limit}", "note")
    record_time("Filling time", (run.filling_time for run in sheet.runs if not run.excluded), work)


def _time_spanned(places: Sequence[Room]) -> float:
    """From the earliest time of day among the room's readings to the latest, in s."""
    day = datetime.date.min
    times = [
        datetime.datetime.combine(day, reading.time)
        for place in places
        for reading in place.air
        if reading.time is not None
    ]
    return (max(times) - min(times)).total_seconds() if times else 0.0


def calculate_weigh_tank(sheet: WeighTankSheet, work: Worksheet) -> None:
    if sheet.instrument.basis == "contain":
        cause = (
            "A weigh tank catches only what the vessel delivers. For a contained volume, use "
            "direct weighing or pre-weighed water."
        )
        work.problem("instrument.basis", cause)
    work.state(
        "The wetted vessel was levelled, filled with pure water and emptied into a tank that was "
        "weighed before and after, following NIST SP 250-72, 4.1.4. The weighings are corrected "
        "for the buoyancy of air."
    )
    if sheet.cubic_foot_bottle:
        _check_bottle(sheet, work)
    loads = [
        _own_load(run, index, work) | _listed_loads(run.loads, index)
        for index, run in enumerate(sheet.runs)
    ]
    readings = readings_from_the_mark([run.scale_reading for run in sheet.runs])
    tolerance = BOTTLE_TOLERANCE if sheet.cubic_foot_bottle else None
    _write_volume(sheet, sheet.runs, loads, readings, "equation 7", work, tolerance)


def _listed_loads(loads: Sequence[TankLoad], run: int) -> Loads:
    return {f"runs.{run}.loads.{index}": load for index, load in enumerate(loads)}


def _own_load(run: TankRun, index: int, work: Worksheet) -> Loads:
    if run.empty is None and run.full is None:
        return {}
    if run.empty is None or run.full is None:
        key = "empty" if run.empty is None else "full"
        work.refuse(f"runs.{index}.{key}", BLANK, blank=True)
    return {f"runs.{index}": TankLoad.model_construct(empty=run.empty, full=run.full)}


def _check_bottle(sheet: WeighTankSheet, work: Worksheet) -> None:
    work.state("The volume is that delivered between the gage marks, as ASTM D1071, 12.1 defines.")
    for key, time in (("emptying_time", sheet.emptying_time), ("drain_time", sheet.drain_time)):
        if time is not None and exceeds(abs(time - BOTTLE_TIME), BOTTLE_TIME_SLACK):
            cause = (
                "ASTM D1071 empties a bottle over 3 min and drains it for 3 min more. "
                f"This is {time.text}."
            )
            work.finding("bottle-conditions", key, cause)
    t_ref = sheet.instrument.reference_temperature
    if exceeds(abs(t_ref - BOTTLE_TEMPERATURE), 0.05):
        cause = f"ASTM D1071 refers a bottle to 60 °F, and not to {t_ref.text}."
        work.finding("bottle-conditions", "instrument.reference_temperature", cause)


def _write_volume(
    sheet: ScaleSheet,
    runs: Sequence[Filling],
    loads: Sequence[Loads],
    readings: Sequence[float | None],
    equation: str,
    work: Worksheet,
    tolerance: Quantity | None = None,
) -> None:
    bench, item = Bench(sheet, work), sheet.instrument
    scale = Scale(sheet, work, bench.densities)
    name, source = RESULT_OF[item.basis], f"NIST SP 250-72, {equation}"
    volumes, temperatures = [], []
    for index, run in enumerate(runs):
        field, section = f"runs.{index}", f"Run {index + 1}"
        airs = [bench.densities.air(load, run, section=section) for load in loads[index].values()]
        water = bench.water(run, field, section)
        v_t = _water_in(loads[index], airs, water.density, scale, bench, section, source)
        neck = neck_volume_of(item, readings[index], f"{field}.scale_reading", work)
        volume = bench.at_reference(
            v_t, neck, water.t, section, f"Volume {name}", "NIST SP 250-72, equation 5"
        )
        volumes.append(volume)
        temperatures.append(water.t)
        work.runs.append(
            {"loads": value("Loads", len(airs), "", detail=True)}
            | water_values(water, run)
            | {
                "air_density": value("ρ_a", mean(airs), "kg/m³", places=4, detail=True),
                "water_volume": bench.volume("V_t", v_t, detail=True),
                "volume": bench.volume(f"V at {item.reference_temperature.text}", volume),
            }
            | ({"excluded": run.excluded} if run.excluded else {})
        )
    work.stop_on_problems()
    kept = {i: volumes[i] for i in work.counted(runs, SP_250_72_RUNS, "NIST SP 250-72")}
    scale.check_basis()
    viscosity: Uncertain = 0.0
    if item.basis == "deliver":
        state_emptying(sheet.emptied_by, work)
        record_emptying([sheet.emptying_time], [sheet.drain_time], work)
        viscosity = stated_viscosity(item, sheet, work)
    result = measured_volume(list(kept.values()), name, source, bench, error=viscosity)
    counted = [
        _counted(volume, loads[index], bench)._replace(scale_reading=readings[index])
        for index, volume in kept.items()
    ]
    conclude({"volume": result}, counted, bench, tolerance)
    check_near_zero(result, item, [readings[index] for index in kept], work)
    work.results["water_temperature"] = mean_temperature([temperatures[i] for i in kept], runs[0])


def _counted(volume: Uncertain, loads: Loads, bench: Bench) -> Counted:
    (field, load), *others = loads.items()
    full, empty = (f"{field}.full", load.full), (f"{field}.empty", load.empty)
    if not others:
        return from_two_readings(volume, full, empty, bench)
    slope = value_of(volume) / sum(one.full - one.empty for one in loads.values())
    entries = [
        Entry(f"{path}.{key}", reading, sign * slope)
        for path, one in loads.items()
        for key, reading, sign in (("full", one.full, 1), ("empty", one.empty, -1))
    ]
    return Counted(volume, full[0], entries=entries)


def _water_in(
    loads: Loads,
    airs: Sequence[Uncertain],
    water: Uncertain,
    scale: Scale,
    bench: Bench,
    section: str,
    source: str,
) -> Uncertain:
    volume: Uncertain = 0.0
    terms = []
    for (field, load), air in zip(loads.items(), airs, strict=True):
        full = scale.mass(load.full, "filled", f"{field}.full", section)
        empty = scale.mass(load.empty, "empty", f"{field}.empty", section)
        volume = volume + water_volume(full - empty, water, air)
        terms.append(f"({plain(full)} − {plain(empty)}) / ({plain(water)} − {plain(air)})")
    bench.work.step(
        section,
        "Volume at the water's temperature (masses in kg, densities in kg/m³)",
        "V_t = Σ (m_f − m_e) / (ρ_w − ρ_a)",
        " + ".join(terms),
        bench.text(volume),
        source,
    )
    return volume


PROCEDURES = [
    Procedure(
        "preweighed-water",
        "Gravimetric calibration with pre-weighed water",
        "NIST SP 250-72, 4.1.3",
        PreweighedSheet,
        calculate_preweighed,
        version=2,
        terms=ON_A_SCALE,
    ),
    Procedure(
        "weigh-tank",
        "Gravimetric calibration into a weigh tank",
        "NIST SP 250-72, 4.1.4",
        WeighTankSheet,
        calculate_weigh_tank,
        version=2,
        terms=ON_A_SCALE,
    ),
]
