"""The standard on a gas sheet: what its certificate says, and the error that it passes on."""

import math
from typing import Annotated

from pydantic import BeforeValidator, Field

from ...outcomes.worksheet import Worksheet
from ...sheets import fields as f
from ...sheets.sheet import Part
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from ...values.units import Dimension
from .bench import Bench, number
from .sheet import SOURCE, Percentage, RatioUncertainty

# A bell's certificate has a key for each of its first intervals, and one list for the rest.
MAX_INTERVALS = 20
MAX_FURTHER_INTERVALS = 230
# The subdivisions of a bell's scale run a little past its last mark.
OVERRUN = 0.1

Departures = Annotated[list[Percentage], Field(max_length=MAX_INTERVALS)]
# A certificate holds them as one text.
FurtherDepartures = Annotated[
    list[Percentage],
    Field(max_length=MAX_FURTHER_INTERVALS),
    BeforeValidator(lambda raw: raw.split(";") if isinstance(raw, str) else raw),
]


class Certified(Part):
    id: f.Text | None = None
    expanded_uncertainty: f.AnyUncertainty | None = None
    k: f.CoverageFactor | None = None
    dof: f.DegreesOfFreedom | None = None

    def error(self, name: str, estimate: float, work: Worksheet) -> Uncertain:
        """U/k, as one error that every use of the standard on the sheet shares."""
        label = f"{name} {self.id}" if self.id else name
        if not self.expanded_uncertainty:
            return work.term(name, None)
        if self.k is None:
            cause = "Enter the coverage factor of the standard's expanded uncertainty."
            work.refuse("standard.k", cause, blank=True)
        u, unit = self.expanded_uncertainty / self.k, self.expanded_uncertainty.unit
        return work.term(label, u, unit, dof=self.dof, estimate=estimate)


class Measure(Certified):
    """A bottle or a Stillman standard. Its volume is one of the sheet's own keys."""

    expanded_uncertainty: f.VolumeUncertainty | None = None
    expansion: f.Expansion | None = None
    reference_temperature: f.ReferenceTemperature | None = None

    def volume_at(self, certified: Quantity, t: Uncertain | None, bench: Bench) -> Uncertain:
        """V = V_ref [1 + α (t − t_ref)], or the certified volume if there is no α or no `t`."""
        volume = certified + self.error("Standard", certified, bench.work)
        if self.expansion is None or t is None:
            return volume
        if self.reference_temperature is None:
            cause = "A coefficient of expansion needs the temperature at which the volume holds."
            bench.work.refuse("standard.reference_temperature", cause, blank=True)
        expanded = volume * (1 + self.expansion * (t - self.reference_temperature))
        bench.work.state("The standard's volume is corrected for its thermal expansion.")
        bench.work.step(
            bench.section if bench.is_in_a_run else "Standard",
            "The standard's volume at its temperature (°C)",
            "V = V_ref [1 + α (t − t_ref)]",
            f"{certified.text} × [1 + {significant(self.expansion)} × "
            f"({significant(value_of(t))} − {significant(self.reference_temperature)})]",
            number(expanded, certified.unit),
            "The standard's certificate",
        )
        return expanded


class CorrectedStandard(Certified):
    """A standard whose certificate gives a correction in %."""

    correction: Percentage
    expanded_uncertainty: RatioUncertainty | None = None


def shares_of_intervals(start: float, end: float, interval: float) -> dict[int, float]:
    """How much of each interval of a scale lies between `start` and `end`.

    >>> shares_of_intervals(0.5, 2.0, 1.0)
    {0: 0.5, 1: 1.0}
    """
    low, high = start / interval, end / interval
    shares = {i: min(high, i + 1) - max(low, i) for i in range(math.floor(low), math.ceil(high))}
    return {i: share for i, share in shares.items() if share > 1e-9 * (high - low)}


class Prover(CorrectedStandard):
    """A bell. An interval's K is `correction` plus its entry in `departures`.

    So a new K for the whole scale, as in an impact analysis, moves every interval with it.
    """

    capacity: f.PositiveVolume | None = None
    interval: f.PositiveVolume | None = None
    departures: Departures = []
    further_departures: FurtherDepartures = []

    @property
    def all_departures(self) -> list[Quantity]:
        return [*self.departures, *self.further_departures]

    def correction_over(self, start: float, travel: Quantity, key: str, bench: Bench) -> Uncertain:
        """K for the part of the scale that one run used."""
        work, end = bench.work, start + travel
        interval = self._checked_interval(work)
        if self.capacity and exceeds(end, self.capacity + OVERRUN * interval):
            cause = (
                f"The bell went to {shown(end, travel.unit, 5)}, and its scale is calibrated "
                f"to {self.capacity.text}."
            )
            work.refuse(bench.field(key), cause)
        correction = float(self.correction)
        if departures := self.all_departures:
            shares, last = shares_of_intervals(start, end, interval), len(departures) - 1
            total = sum(share * departures[min(i, last)] for i, share in shares.items())
            correction += total / sum(shares.values())
        return correction + self.error("Prover", self.correction, work)

    def _checked_interval(self, work: Worksheet) -> float:
        count = len(self.all_departures)
        if not count:
            # Only the overrun needs an interval then, and the usual bell has five.
            return self.interval or (self.capacity or 0.0) / 5
        if self.interval is None or self.capacity is None:
            missing = "interval" if self.interval is None else "capacity"
            cause = "Corrections by interval need the interval and the calibrated scale's length."
            work.refuse(f"standard.{missing}", cause, blank=True)
        if not math.isclose(count * self.interval, self.capacity, rel_tol=1e-4):
            cause = (
                f"{count} intervals of {self.interval.text} do not make "
                f"{self.capacity.text}. Give one departure for each interval, or none."
            )
            work.refuse("standard.departures", cause)
        return self.interval


class BellStandard(Measure):
    """What calibrates a bell: a measure, or with a `correction` a smaller bell (16.1)."""

    expanded_uncertainty: f.AnyUncertainty | None = None
    correction: Percentage | None = None
    capacity: f.PositiveVolume | None = None
    interval: f.PositiveVolume | None = None
    departures: Departures = []
    further_departures: FurtherDepartures = []

    def fill(self, stated: Quantity, t: float | None, bench: Bench) -> Uncertain:
        """`stated` is a measure's certified volume, or a bell's travel from its zero mark."""
        self._check_kind(bench.work)
        if self.correction is None:
            return self.volume_at(stated, t, bench)
        bell = Prover.model_construct(**{key: getattr(self, key) for key in Prover.model_fields})
        correction = bell.correction_over(0.0, stated, "standard_volume", bench)
        volume = stated * (1 + correction)
        bench.work.state(
            f"The standard was a smaller bell, run between 0 and {stated.text} of its scale and "
            f"corrected by its K for that span ({SOURCE}, 16.1)."
        )
        bench.work.step(
            "Standard",
            "One fill of the smaller bell",
            "V = ΔV_s (1 + K)",
            f"{stated.text} × (1 + {number(correction, '%', 5)})",
            number(volume, stated.unit),
            f"{SOURCE}, 16.1 and X2",
        )
        return volume

    def _check_kind(self, work: Worksheet) -> None:
        is_bell, expanded = self.correction is not None, self.expanded_uncertainty
        if not is_bell and (self.capacity or self.interval or self.departures):
            cause = "A bell as the standard needs its correction K."
            work.refuse("standard.correction", cause, blank=True)
        if is_bell and self.expansion is not None:
            cause = "A bell's K is used as certified. Leave this blank, or else the correction."
            work.refuse("standard.expansion", cause)
        wanted = Dimension.RATIO if is_bell else Dimension.VOLUME
        if expanded is not None and expanded.dimension is not wanted:
            cause = f"{expanded.text} should be {'in %, as K is' if is_bell else 'a volume'}."
            work.refuse("standard.expanded_uncertainty", cause)


def prover_volume(
    prover: Prover | None, start: Quantity | None, travel: Quantity, key: str, bench: Bench
) -> tuple[Uncertain, Uncertain]:
    """What a bell delivered, and the K behind it. A run with no `start` began at the zero mark."""
    read = travel + bench.error("Reading of the prover's scale", "reading")
    if prover is None:
        cause = "The prover's correction K is not given, so its scale is taken as true."
        bench.finding("no-prover-correction", "/standard.correction", cause)
        bench.work.state("No correction was applied to the prover's scale.")
        return read, bench.work.term("Prover", None)
    begin = start or 0.0
    correction = prover.correction_over(begin, travel, key, bench)
    volume = read * (1 + correction)
    bench.work.state("The prover's readings are corrected by its K for the part of its scale used.")
    bench.step(
        f"Volume from the bell, {shown(begin, travel.unit, 6)} to "
        f"{shown(begin + travel, travel.unit, 6)}",
        "V_p = ΔV_s (1 + K)",
        f"{travel.text} × (1 + {number(correction, '%', 5)})",
        number(volume, travel.unit),
        "X2",
    )
    return volume, correction
