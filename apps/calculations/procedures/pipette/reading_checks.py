"""Findings for readings that are possible, and more likely a slip or a mishap."""

import math
import statistics
from collections.abc import Sequence
from functools import cache

from scipy.special import stdtrit

from ...outcomes.worksheet import Worksheet
from ...sheets.slips import slip_hint
from ...uncertainty.outliers import SCATTER_CONFIDENCE
from ...uncertainty.uncertain import standard_deviation
from ...values.limits import exceeds
from ...values.rounding import shown
from .deliveries import Deliveries
from .equations import weighed_masses
from .sheet import PistonSheet

# None is from the source. A worn pipette is a few % off, and a wrong unit or setting far more.
PLAUSIBLE_ERROR = 0.25
PLAUSIBLE_EVAPORATION = 0.5e-6  # kg in one cycle
# With fewer deliveries than this, the others say too little about the scatter.
_OTHERS_NEEDED = 3


@cache
def wild_limit(others: int, deliveries: int) -> float:
    """How many of the others' standard deviations a sound delivery may lie from their mean.

    Student's t, shared among all the sheet's `deliveries` so that one sound sheet in a hundred is
    questioned. Chauvenet's criterion would question one sound series of ten in three.

    >>> round(wild_limit(9, 30), 1)
    6.3
    """
    chance = (1 - SCATTER_CONFIDENCE) / (2 * deliveries)
    return float(stdtrit(others - 1, 1 - chance)) * math.sqrt(1 + 1 / others)


def check_readings(sheet: PistonSheet, tested: Sequence[Deliveries], work: Worksheet) -> None:
    deliveries, seen = sum(len(one.masses) for one in tested), set()
    for one in tested:
        _check_wild(one, deliveries, work)
        if one.name in seen:
            cause = f"{one.name} is tested twice. A test after an adjustment has its own sheet."
            work.finding("series-repeated", f"series.{one.index}.set_volume", cause)
        seen.add(one.name)
        if exceeds(one.set_volume, sheet.instrument.nominal_volume):
            cause = f"This is above the nominal volume, {sheet.instrument.nominal_volume.text}."
            work.finding("above-nominal", f"series.{one.index}.set_volume", cause)


def _check_wild(one: Deliveries, deliveries: int, work: Worksheet) -> None:
    counted = one.counted
    middle = statistics.median(counted.values())
    ranked = sorted(counted, key=lambda at: -abs(counted[at] - middle))
    # Two hide each other, and one mistyped reading of an untared balance spoils two deliveries.
    for suspects in (ranked[:2], ranked[:1]):
        others = [counted[at] for at in ranked[len(suspects) :]]
        if len(others) < _OTHERS_NEEDED * len(suspects):
            continue
        centre = statistics.fmean(others)
        spread = max(standard_deviation(others), one.last_digit / 2)
        allowed = spread * wild_limit(len(others), deliveries) * (1.5 if suspects[1:] else 1)
        if all(abs(counted[at] - centre) > allowed for at in suspects):
            for at in sorted(suspects):
                _report_wild(one, at, centre, allowed, work)
            return


def _report_wild(one: Deliveries, at: int, centre: float, allowed: float, work: Worksheet) -> None:
    mass, reading = one.masses[at], one.readings[at + len(one.readings) - len(one.masses)]
    is_tared = len(one.readings) == len(one.masses)
    hint = slip_hint(reading, lambda meant: abs(meant - centre) < allowed / 2) if is_tared else ""
    cause = (
        f"Delivery {at + 1} at {one.name} is {shown(mass, reading.unit, 7)}, and the others are "
        f"near {shown(centre, reading.unit, 5)}.{hint} It still counts. If it went wrong, exclude "
        "it with the reason, and make another."
    )
    work.finding("outlier", one.field_of(at), cause)


def check_plausible(
    one: Deliveries, mean: float, limit: float, sheet: PistonSheet, work: Worksheet
) -> None:
    """`limit` is that of the systematic error, which at a low setting may be the wider."""
    if abs(mean - one.set_volume) <= max(PLAUSIBLE_ERROR * one.set_volume, limit):
        return
    cause = (
        f"The mean is {shown(mean, one.set_volume.unit, 5)}, and the setting {one.set_volume.text}."
        f" {_likely_cause(one, mean, sheet)}"
    )
    work.finding("implausible-volume", f"series.{one.index}.set_volume", cause)


def _likely_cause(one: Deliveries, mean: float, sheet: PistonSheet) -> str:
    def fits(mass: float) -> bool:
        return abs(mass / 1000 / one.set_volume - 1) < PLAUSIBLE_ERROR

    if sheet.weighing == "tared":
        for weighing in ("adding", "removing"):
            if all(map(fits, weighed_masses(one.readings, weighing))):
                return f"Was the balance left untared? Then the weighing is “{weighing}”."
    if abs(abs(math.log10(max(mean / one.set_volume, 1e-9))) - 3) < 0.1:
        return "Are grams and milligrams confused?"
    return "Check the setting, the readings and their unit."


def check_evaporation(loss: float, field: str, work: Worksheet) -> None:
    if loss < 0:
        cause = "The load grew in the blank cycles. Are the two readings swapped?"
        work.finding("unusual-evaporation", field, cause)
    elif exceeds(loss, PLAUSIBLE_EVAPORATION):
        cause = f"{shown(loss, 'mg', 4)} is much for one cycle. Check the unit, and the count."
        work.finding("unusual-evaporation", field, cause)
