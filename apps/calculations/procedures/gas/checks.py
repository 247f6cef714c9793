"""The operating ranges of ASTM D1071, sections 5 to 11, and its conditions for a test."""

import math
from typing import NamedTuple

from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds, outside
from ...values.quantities import Quantity, parse_quantity
from ...values.rounding import shown
from ...values.units import CUBIC_FOOT
from .bench import Bench
from .physics import FAHRENHEIT_DEGREE
from .sheet import SOURCE, LeakCheck
from .standards import Prover

# 7.1: by a bell's size in ft³, the rate in ft³/h that it conveniently gives.
BELL_RATES = {2: 990, 5: 2250, 10: 5000}
# Sections 5 and 7 say only that a measure stays close to the room. The figure is that of 13.2.
NEAR_THE_ROOM = 2 * FAHRENHEIT_DEGREE
LEAK_CHECK_TIME = 300.0


class Range(NamedTuple):
    """Either end may be "", for none."""

    low: str
    high: str
    of_what: str
    clause: str

    def check(self, value: Uncertain, unit: str, key: str, bench: Bench) -> None:
        low = parse_quantity(self.low) if self.low else -math.inf
        high = parse_quantity(self.high) if self.high else math.inf
        found = value_of(value)
        limit, side = (low, "below") if found < low else (high, "above")
        if isinstance(limit, Quantity) and outside(found, max(low, -1e300), min(high, 1e300)):
            converted = "" if limit.unit == unit else f" ({shown(limit, unit, 4)})"
            cause = (
                f"{shown(found, unit, 5)} is {side} {limit.text}{converted}, the limit for "
                f"{self.of_what} ({SOURCE}, {self.clause})."
            )
            bench.finding("operating-range", key, cause)


# The source gives no figure for the "few inches of water" of 7.1 and 11.2.
BELL_PRESSURE = Range("-10 inH2O", "10 inH2O", "the pressure in a bell", "7.1")
LINEAR_DROP = Range("", "10 inH2O", "a capillary's or a porous plug's drop", "11.2")
LINEAR_RATE = Range("0.03 ft³/min", "", "the rate through a capillary or a porous plug", "11.2")
# 1.1 speaks of normal temperatures. These are the widest that sections 8 and 9 give a test meter.
SAMPLE_TEMPERATURE = Range(
    "0 °F", "130 °F", "a sample in a wet or a diaphragm meter", "8.2 and 9.2"
)
DRUM_SIZE = Range("1 L", "7 ft³", "one revolution of a stock wet meter", "8.1")


class MeterRanges(NamedTuple):
    temperature: Range
    pressure: Range
    capacity: Range


METER_RANGES = {
    "wet-meter": MeterRanges(
        Range("32 °F", "120 °F", "a meter sealed with water", "8.2"),
        Range("-1 inHg", "1 inHg", "the case of an ordinary wet meter", "8.3"),
        Range("5 ft³/h", "1200 ft³/h", "the capacity of a stock wet meter", "8.1"),
    ),
    "diaphragm-meter": MeterRanges(
        Range("0 °F", "130 °F", "leather diaphragms", "9.2"),
        Range("-3 inHg", "3 inHg", "a sheet-metal case", "9.3"),
        Range("20 ft³/h", "17000 ft³/h", "the capacity of a stock diaphragm meter", "9.1"),
    ),
    "rotary-meter": MeterRanges(
        Range("", "400 °F", "a rotary meter", "10.1"),
        Range("", "125 psi", "a rotary meter's line pressure", "10.1"),
        Range("", "1000000 ft³/h", "the capacity of a stock rotary meter", "10.1"),
    ),
}


def degrees(difference: float, unit: str) -> str:
    return shown(abs(difference), unit, 3, difference=True)


def check_near_room(
    t: Uncertain,
    room: float,
    unit: str,
    key: str,
    bench: Bench,
    limit: float = NEAR_THE_ROOM,
    clause: str = "sections 5 and 7",
) -> None:
    difference = value_of(t) - room
    if exceeds(abs(difference), limit):
        cause = (
            f"This is {degrees(difference, unit)} {'above' if difference > 0 else 'below'} the "
            f"room, and should be within {degrees(limit, unit)} of it ({SOURCE}, {clause})."
        )
        bench.finding("temperature-difference", key, cause)


def check_falling_pressure(
    upstream: Quantity, downstream: Quantity, route: str, key: str, bench: Bench
) -> None:
    """A pressure that rises along the flow is a slip, most often a suction without its sign."""
    if exceeds(downstream, upstream):
        cause = (
            f"The gas flows {route}, so its pressure cannot rise from {upstream.text} to "
            f"{downstream.text}. Check the units, and that a suction is negative."
        )
        bench.finding("implausible-pressure", key, cause)


def check_bell_rate(rate: float, bell: Prover | None, unit: str, key: str, bench: Bench) -> None:
    capacity = bell.capacity if bell else None
    for size, fastest in BELL_RATES.items():
        if capacity and math.isclose(capacity, size * CUBIC_FOOT, rel_tol=0.01):
            limit = Range("", f"{fastest} ft³/h", f"the rate from a {size} ft³ bell", "7.1")
            limit.check(rate, unit, key, bench)


def check_for_leaks(check: LeakCheck | None, clause: str, bench: Bench, wait: float = 0) -> None:
    """`clause` is the one that asks for the check, or "" where it is the laboratory's choice."""
    if check is None:
        if clause:
            cause = f"No check for leaks is recorded. {SOURCE}, {clause}, asks for one."
            bench.finding("no-leak-check", "leak_check.pressure_change", cause)
        return
    if check.pressure_change:
        cause = (
            f"The pressure moved by {check.pressure_change.text} in {check.duration.text}. "
            "Stop the leak, check again, and repeat the runs."
        )
        bench.finding("leak", "leak_check.pressure_change", cause, "error")
    elif exceeds(wait, check.duration):
        cause = f"{SOURCE}, {clause}, waits {shown(wait, 'min')}, not {check.duration.text}."
        bench.finding("short-leak-check", "leak_check.duration", cause)
    else:
        bench.work.condition("Leak check", f"No change of pressure in {check.duration.text}")
