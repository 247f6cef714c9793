"""A reading of the conditions that stands apart from those of the other runs."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...outcomes.worksheet import Worksheet
from ...sheets.sheet import Run
from ...sheets.slips import question, with_digits_swapped, with_point_moved
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown
from ...values.units import UNITS

TIMES_THE_OTHERS = 3  # their span
GAP_LEFT = 0.2


class Steadiness(NamedTuple):
    """Gaps to the nearest other reading, in SI units. Drift is slow, and leaves no such gap."""

    always: float  # it is questioned past this
    if_explained: float  # and past this, if the others agree and one slip would explain it


def column(runs: Sequence[Run], key: str) -> dict[str, Quantity]:
    """The readings of the runs that count, by their field."""
    return {
        f"runs.{index}.{key}": reading
        for index, run in enumerate(runs)
        if not run.excluded and (reading := getattr(run, key)) is not None
    }


def check_steady(readings: Mapping[str, Quantity], steadiness: Steadiness, work: Worksheet) -> None:
    ranked = sorted(readings, key=readings.__getitem__)
    ends = [(ranked[0], ranked[1:]), (ranked[-1], ranked[-2::-1])] if ranked[1:] else []
    found = []
    for field, rest in ends:
        reading, nearest, furthest = readings[field], readings[rest[0]], readings[rest[-1]]
        gap = abs(reading - nearest)
        if not exceeds(gap, steadiness.if_explained):
            continue
        low, high = sorted((nearest, furthest))
        slips = [Quantity.of(reading.number, UNITS[nearest.unit])]
        slips += [*with_digits_swapped(reading), *with_point_moved(reading)]
        slips.append(Quantity.of(-reading.number, UNITS[reading.unit]))
        meant = [one for one in slips if low - GAP_LEFT * gap < one < high + GAP_LEFT * gap]
        stands_apart = len(rest) > 1 and exceeds(gap, TIMES_THE_OTHERS * (high - low))
        if exceeds(gap, steadiness.always) or (stands_apart and meant):
            cause = (
                f"{shown(reading, reading.unit, 6)} is far from the nearest of the other runs, "
                f"{shown(nearest, nearest.unit, 6)}.{question(meant[:1])}"
            )
            found.append((field, cause))
    for field, cause in found:
        work.finding("odd-reading", field, cause)
