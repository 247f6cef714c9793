"""Runs that lie further apart than the method explains, and the one slip that would part them.

Chauvenet's criterion needs five runs to find anything, and a wrong run among fewer only widens U.
"""

import statistics
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from ...outcomes.worksheet import Worksheet
from ...physics.neck import in_divisions, true_division
from ...sheets.sheet import NeckScale, Vessel, WaterSheet
from ...sheets.slip_checks import Weighed
from ...sheets.slips import question, with_digits_swapped, with_point_moved
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown
from ...values.units import UNITS
from .usual import tolerance_of, usual_tolerance

# None is from a source. Runs may span this many standard uncertainties of one reading,
READINGS_SPAN = 6
# and a slip is named if it would close all but this part of the gap.
GAP_LEFT = 0.2
_WATER_DENSITY = 998.0


class Entry(NamedTuple):
    """A reading, and the volume that the run gains for each SI unit of it."""

    field: str
    reading: Quantity
    slope: float


class RunVolume(NamedTuple):
    volume: float
    field: str
    entries: Iterable[Entry] = ()  # gone through only if this run stands apart


def weighed_entries(run: Weighed) -> list[Entry]:
    slope = run.volume / (run.heavier - run.lighter)
    return [
        Entry(run.heavier_field, run.heavier, slope),
        Entry(run.lighter_field, run.lighter, -slope),
    ]


def neck_entries(scale: NeckScale, reading: float | None, field: str, sign: int) -> list[Entry]:
    """`sign` is +1 for a standard's neck, and −1 for the item's."""
    division = true_division(scale)
    if not (reading and division):
        return []
    slope = sign * in_divisions(scale, reading) * division / reading
    if not isinstance(reading, Quantity):
        reading = Quantity.of(Decimal(repr(float(reading))), UNITS[""])
    return [Entry(field, reading, slope)]


def check_runs_together(
    runs: Sequence[RunVolume],
    item: Vessel,
    nominal: float,
    sheet: WaterSheet,
    work: Worksheet,
    *,
    only_with_a_slip: bool = False,
) -> None:
    """`runs` are those that count towards one mean, whose nominal value is `nominal`."""
    volumes = [run.volume for run in runs]
    limit = _span_allowed(item, sheet)
    if not exceeds(max(volumes) - min(volumes), limit) or work.has_finding("implausible-volume"):
        return
    # Of two runs, the one nearer to the nominal volume is taken to be right.
    middle = (statistics.median_low(volumes), statistics.median_high(volumes))
    usual = min(middle, key=lambda volume: abs(volume - nominal))
    odd = max(runs, key=lambda run: abs(run.volume - usual))
    gap, unit = odd.volume - usual, item.nominal_volume.unit
    slips = sorted(_slips_closing(gap, odd.entries), key=lambda slip: slip[0])
    if only_with_a_slip and not slips:
        return
    field, hint = (slips[0][1], question([slips[0][2]])) if slips else (odd.field, "")
    cause = (
        f"This run is {shown(abs(gap), unit, 3)} from the other{'s' if len(runs) > 2 else ''}, "
        f"and runs of such a vessel agree within {shown(limit, unit, 2)}. Check its readings, or "
        f"exclude it and make another.{hint}"
    )
    work.finding("runs-far-apart", field, cause)


def _span_allowed(item: Vessel, sheet: WaterSheet) -> float:
    stated, process = sheet.uncertainty, sheet.uncertainty.process
    of_readings = [
        stated.meniscus or 0.0,
        (stated.balance or 0.0) / _WATER_DENSITY,
        (stated.balance_resolution or 0.0) / 2 / _WATER_DENSITY,
        process.sd if process and process.sd.dimension is item.nominal_volume.dimension else 0.0,
    ]
    return max(
        usual_tolerance(item.nominal_volume),
        (tolerance_of(item) or 0.0) / 2,
        item.division or 0.0,
        READINGS_SPAN * max(of_readings),
    )


def _slips_closing(gap: float, entries: Iterable[Entry]) -> Iterator[tuple[float, str, Quantity]]:
    for field, reading, slope in entries:
        other_sign = Quantity.of(-reading.number, UNITS[reading.unit])
        for meant in (other_sign, *with_digits_swapped(reading), *with_point_moved(reading)):
            if (left := abs(gap + slope * (meant - reading))) < GAP_LEFT * abs(gap):
                yield left, field, meant
