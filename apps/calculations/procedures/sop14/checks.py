"""The conditions that SOP 14 sets for the room, the water and the balance."""

import datetime
from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from ...outcomes.worksheet import Worksheet
from ...physics.densities import corrected
from ...physics.weights import Load
from ...sheets.sheet import Room
from ...sheets.slips import other_unit_hint
from ...values.limits import exceeds, outside
from ...values.quantities import Quantity
from ...values.rounding import shown
from .sheet import BalanceRun, BalanceSheet

ROOM_TEMPERATURE = (20.0, 23.0)
ROOM_HUMIDITY = (0.40, 0.60)
ROOM_CHANGE_PER_HOUR = 1.0
WATER_DRIFT = 0.2
# Not from the source: a working balance is far closer than this to a calibrated weight.
BALANCE_DEVIATION = 0.001
# The standard as a share of the load. The source asks for slightly more than 1, and its own
# example has 0.75.
STANDARD_TO_LOAD = (0.5, 4.0)


class _RoomTemperature(NamedTuple):
    field: str
    t: float
    time: datetime.time | None


def check_room(sheet: BalanceSheet, runs: Sequence[BalanceRun], work: Worksheet) -> None:
    """SOP 14, Table 1, over the sheet's readings and those of the runs that count."""
    places: dict[str, Room] = {"air": sheet}
    places |= {f"runs.{index}.air": run for index, run in enumerate(runs) if not run.excluded}
    timed = []
    for key, place in places.items():
        temperatures = []
        for index, reading in enumerate(place.air):
            state = corrected(reading, place.air_corrections or sheet.air_corrections)
            field = f"{key}.{index}.temperature"
            temperatures.append(_RoomTemperature(field, state.temperature, reading.time))
            if outside(state.temperature, *ROOM_TEMPERATURE):
                cause = f"{shown(state.temperature, '°C', 4)} is outside SOP 14's 20 to 23 °C."
                work.finding("environment", field, cause)
            if outside(state.humidity, *ROOM_HUMIDITY):
                cause = f"{shown(state.humidity, '%', 3)} is outside SOP 14's 40 to 60 %."
                work.finding("environment", f"{key}.{index}.humidity", cause)
        _check_change(combinations(temperatures, 2), work)
        timed += [(one.time, one) for one in temperatures if one.time is not None]
    # Runs may be a night's drying apart, so only the times of day tie their readings together.
    if any(run.air for run in runs):
        _check_change(pairwise(one for _, one in sorted(timed)), work)


def _check_change(
    pairs: Iterable[tuple[_RoomTemperature, _RoomTemperature]], work: Worksheet
) -> None:
    for earlier, later in pairs:
        change, hours = abs(later.t - earlier.t), _hours_between(earlier.time, later.time)
        if exceeds(change, ROOM_CHANGE_PER_HOUR * (hours or 1)):
            period = f"in {hours * 60:.0f} min" if hours else "with no times recorded"
            cause = (
                f"The room changed by {shown(change, '°C', 3)} {period}. "
                "SOP 14 allows 1 °C an hour."
            )
            work.finding("environment", later.field, cause)
            return


def _hours_between(start: datetime.time | None, end: datetime.time | None) -> float | None:
    if start is None or end is None:
        return None
    return (end.hour - start.hour + (end.minute - start.minute) / 60) % 24


def check_water_drift(run: BalanceRun, field: str, work: Worksheet) -> None:
    """SOP 14, 2.12.1.4 and 2.12.2.5."""
    if run.water_temperature_after is None:
        return
    drift = abs(run.water_temperature_after - run.water_temperature)
    if exceeds(drift, WATER_DRIFT):
        cause = (
            f"The water changed by {shown(drift, '°C', 3)}, and SOP 14 allows 0.2 °C. "
            "Exclude this run, refill and weigh again."
        )
        work.finding("water-temperature-drift", f"{field}.water_temperature_after", cause, "error")


def check_water_read_again(runs: Sequence[BalanceRun], work: Worksheet) -> None:
    blank = [i for i, r in enumerate(runs) if r.water_temperature_after is None and not r.excluded]
    if blank:
        cause = (
            "SOP 14, 2.12.1.4 takes the water's temperature again after each weighing, to show "
            f"that it held within 0.2 °C. {len(blank)} of the runs "
            f"{'has' if len(blank) == 1 else 'have'} no such reading."
        )
        work.finding("no-temperature-after", f"runs.{blank[0]}.water_temperature_after", cause)


def check_standard_suits(
    load: Load, readings: Iterable[Quantity], field: str, work: Worksheet
) -> None:
    """SOP 14, 2.12.1.1 and 2.12.2.1: the balance is calibrated near the heaviest of `readings`."""
    heaviest = max(readings, default=None)
    # A tared vessel reads next to nothing, and the factor of its standard then has no effect.
    if heaviest is None or (field == "empty_weights" and heaviest < load.true_mass / 100):
        return
    if heaviest > 0 and outside(load.true_mass / heaviest, *STANDARD_TO_LOAD):
        cause = (
            f"{shown(load.true_mass, heaviest.unit, 4)} of weights calibrate the balance for a "
            f"load of {heaviest.text}. SOP 14, 2.12 asks for slightly more than the load: the "
            "balance's error between the two is in no term of the budget."
        )
        work.finding("standard-far-from-load", field, cause)


def check_standard_reading(
    reading: Quantity, zero: Quantity, load: Load, field: str, work: Worksheet
) -> None:
    """A wrong weight on the sheet, or a mistyped reading, moves the volume by as much."""
    if exceeds(abs((reading - zero) / load.true_mass - 1), BALANCE_DEVIATION):
        cause = (
            f"The balance read {reading.text} for weights of "
            f"{shown(load.true_mass, reading.unit, 7)}. Check the reading and the weights listed."
        )
        expected, slack = zero + load.true_mass, BALANCE_DEVIATION * load.true_mass
        hint = other_unit_hint(reading, expected - slack, expected + slack)
        work.finding("standard-reading", field, cause + hint)
