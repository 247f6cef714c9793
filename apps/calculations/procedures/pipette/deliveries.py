"""From a sheet's readings to the deliveries that count."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from ...outcomes.worksheet import Worksheet
from ...sheets.validation import BLANK
from ...values.quantities import Quantity
from ...values.rounding import shown
from ...values.units import UNITS
from .equations import weighed_masses
from .sheet import Exclusion, PistonSheet, Series

_NOT_A_DELIVERY = {
    "tared": "For readings that fall, choose the weighing “removing”.",
    "adding": "If the balance was tared each time, choose the weighing “tared”.",
    "removing": "If the balance was tared each time, enter each reading without its sign.",
}


@dataclass
class Deliveries:
    """One series. `masses` are as weighed, by the delivery's position."""

    index: int
    name: str  # “300 µL, channel 2”
    set_volume: Quantity
    channel: int
    readings: list[Quantity]
    masses: list[float]
    excluded: dict[int, str] = field(default_factory=dict)

    @property
    def counted(self) -> dict[int, float]:
        return {at: mass for at, mass in enumerate(self.masses) if at not in self.excluded}

    @cached_property
    def last_digit(self) -> float:
        """In kg. The finest of the series counts, since a spreadsheet drops trailing zeros."""
        places = {(one.unit, int(one.number.as_tuple().exponent)) for one in self.readings}
        return min(UNITS[unit].size * 10.0**exponent for unit, exponent in places)

    def field_of(self, position: int) -> str:
        """The reading that ends a delivery."""
        return f"series.{self.index}.readings.{position + len(self.readings) - len(self.masses)}"


def is_same_volume(one: float, other: float) -> bool:
    return math.isclose(one, other, rel_tol=1e-9)


def channels_of(sheet: PistonSheet) -> int:
    return sheet.instrument.channels or max(series.channel or 1 for series in sheet.series)


def deliveries_of(sheet: PistonSheet, work: Worksheet) -> list[Deliveries]:
    channels = channels_of(sheet)
    tested = [_series(sheet, i, one, channels, work) for i, one in enumerate(sheet.series)]
    for index, exclusion in enumerate(sheet.exclusions):
        _exclude(exclusion, f"exclusions.{index}", tested, work)
    for one in tested:
        _require_deliveries(one, sheet, work)
    work.stop_on_problems()
    return tested


def _series(
    sheet: PistonSheet, index: int, series: Series, channels: int, work: Worksheet
) -> Deliveries:
    if series.channel is None and channels > 1:
        work.problem(f"series.{index}.channel", BLANK, blank=True)
    elif (series.channel or 1) > channels:
        work.problem(f"series.{index}.channel", f"The last channel is number {channels}.")
    readings = [reading for reading in series.readings if reading is not None]
    if gaps := [at for at, one in enumerate(series.readings[: len(readings)]) if one is None]:
        work.problem(f"series.{index}.readings.{gaps[0]}", BLANK, blank=True)
    name = shown(series.set_volume, sheet.instrument.nominal_volume.unit)
    name += f", channel {series.channel}" if channels > 1 else ""
    masses = weighed_masses(readings, sheet.weighing)
    return Deliveries(index, name, series.set_volume, series.channel or 1, readings, masses)


def _exclude(exclusion: Exclusion, field: str, tested: list[Deliveries], work: Worksheet) -> None:
    meant = [
        one
        for one in tested
        if exclusion.channel in (None, one.channel)
        and is_same_volume(exclusion.set_volume or one.set_volume, one.set_volume)
    ]
    if not meant:
        work.problem(f"{field}.set_volume", "No series has this volume and channel.")
    elif len(meant) > 1:
        cause = f"This fits {len(meant)} series. Name one by its set volume and its channel."
        work.problem(f"{field}.{'channel' if exclusion.set_volume else 'set_volume'}", cause)
    elif exclusion.delivery > len(meant[0].masses):
        cause = f"The series at {meant[0].name} has {len(meant[0].masses)} deliveries."
        work.problem(f"{field}.delivery", cause)
    else:
        meant[0].excluded[exclusion.delivery - 1] = exclusion.reason


def _require_deliveries(one: Deliveries, sheet: PistonSheet, work: Worksheet) -> None:
    counted = one.counted
    if len(counted) < 2:
        cause = "A random error needs two deliveries that count. Enter another reading."
        work.problem(f"series.{one.index}.readings.{len(one.readings)}", cause, blank=True)
    if (at := next((at for at, mass in counted.items() if mass <= 0), None)) is not None:
        cause = (
            f"Delivery {at + 1} comes to {shown(counted[at], one.readings[0].unit, 6)}. "
            f"Correct it, or exclude it with a reason. {_NOT_A_DELIVERY[sheet.weighing]}"
        )
        work.problem(one.field_of(at), cause)
