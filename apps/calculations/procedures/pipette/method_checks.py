"""Where a test is lighter than the reference method.

Each check gives its warnings, and returns the words in which the report says so, or nothing.
"""

from collections.abc import Sequence

from ...outcomes.worksheet import Worksheet
from ...physics.densities import corrected
from ...values.limits import exceeds
from ...values.rounding import shown
from .deliveries import Deliveries, channels_of, is_same_volume
from .equations import volumes_to_test
from .sheet import PistonSheet

REFERENCE_METHOD = "ISO 8655-6"
DELIVERIES_NEEDED = 10
ROOM_SWING = 0.5  # °C, to either side
WATER_FROM_ROOM = 0.5  # °C
# Below each volume in µL, the balance reads to this many decimals of a milligram.
_BALANCE_DECIMALS = ((0.5, 4), (20, 3), (200, 2))
_DECIMALS_FOR_THE_REST = 1
# Not from the source: a dial cannot always be set to the exact share.
_NEAR_SETTING = 0.05
_NAMES_LISTED = 4


def departures(sheet: PistonSheet, tested: Sequence[Deliveries], work: Worksheet) -> list[str]:
    found = (
        _too_few(tested, work),
        _not_tested(sheet, tested, work),
        _too_coarse(tested, work),
        _unsettled(sheet, work),
    )
    return [words for words in found if words]


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _NAMES_LISTED
    return "; ".join(names[:_NAMES_LISTED]) + (f"; and {more} more" if more > 0 else "")


def _too_few(tested: Sequence[Deliveries], work: Worksheet) -> str:
    short = [one for one in tested if len(one.masses) - len(one.excluded) < DELIVERIES_NEEDED]
    if not short:
        return ""
    counts = _listed([f"{len(one.counted)} at {one.name}" for one in short])
    cause = f"{REFERENCE_METHOD} asks for {DELIVERIES_NEEDED} deliveries, and there are {counts}."
    work.finding("too-few-runs", f"series.{short[0].index}", cause)
    return "it counts fewer than ten deliveries in a series"


def _not_tested(sheet: PistonSheet, tested: Sequence[Deliveries], work: Worksheet) -> str:
    item, channels = sheet.instrument, channels_of(sheet)
    nominal, missing = item.nominal_volume, []
    for volume in volumes_to_test(nominal, nominal if item.fixed else item.lowest_setting or 0):
        # A dial that goes below a tenth may be tested at its end, which is the harder test.
        is_lowest = item.lowest_setting is not None and volume < 0.11 * nominal
        done = {
            one.channel
            for one in tested
            if abs(one.set_volume / volume - 1) <= _NEAR_SETTING
            or (is_lowest and is_same_volume(one.set_volume, item.lowest_setting or 0))
        }
        lacking = [str(channel) for channel in range(1, channels + 1) if channel not in done]
        if lacking:
            where = f" in channel {', '.join(lacking)}" if done else ""
            missing.append(shown(volume, nominal.unit) + where)
    if not missing:
        return ""
    is_described = item.fixed or item.lowest_setting
    advice = "" if is_described else " If the volume is fixed, or its range ends higher, say so."
    cause = f"{REFERENCE_METHOD} also asks for a test at {_listed(missing)}.{advice}"
    work.finding("volume-not-tested", "series", cause)
    return f"it leaves out {_listed(missing)}"


def _too_coarse(tested: Sequence[Deliveries], work: Worksheet) -> str:
    for one in sorted(tested, key=lambda one: one.set_volume):
        fitting = (n for below, n in _BALANCE_DECIMALS if exceeds(below * 1e-9, one.set_volume))
        needed = 1e-6 * 10 ** -next(fitting, _DECIMALS_FOR_THE_REST)
        if exceeds(one.last_digit, needed):
            cause = (
                f"The readings end at {shown(one.last_digit, 'mg')}, and {REFERENCE_METHOD} asks "
                f"for {shown(needed, 'mg')} at {one.set_volume.text}. Use a finer balance, or "
                "enter all of its digits."
            )
            work.finding("balance-too-coarse", f"series.{one.index}", cause)
            return "the balance is coarser than that method asks"
    return ""


def _unsettled(sheet: PistonSheet, work: Worksheet) -> str:
    room = [corrected(reading, sheet.air_corrections).temperature for reading in sheet.air]
    water = [t + (sheet.water_temperature_correction or 0) for t in sheet.water_temperature]
    if len(water) < 2:
        cause = "The water is read before and after the test. Enter both."
        work.finding("water-read-once", "water_temperature", cause)
    if not room:
        cause = "Without the room's readings, nothing shows that it held steady. Enter them."
        work.finding("environment", "air", cause)
        return "the room's temperature was not recorded"
    faults = []
    if exceeds(max(room) - min(room), 2 * ROOM_SWING):
        cause = (
            f"The room changed by {shown(max(room) - min(room), '°C', 3)}, and "
            f"{REFERENCE_METHOD} has it hold within ± {ROOM_SWING} °C."
        )
        work.finding("environment", f"air.{len(room) - 1}.temperature", cause)
        faults.append("the room's temperature did not hold steady")
    gap, at = max((max(t - max(room), min(room) - t), at) for at, t in enumerate(water))
    if exceeds(gap, WATER_FROM_ROOM):
        cause = (
            f"The water is {shown(gap, '°C', 3)} from the room, and {REFERENCE_METHOD} allows "
            f"{WATER_FROM_ROOM} °C. Check the reading, or let the water stand in the room."
        )
        work.finding("environment", f"water_temperature.{at}", cause)
        faults.append("the water had not settled to the room's temperature")
    return "; ".join(faults)
