"""The room and the two oils during a bell's calibration (ASTM D1071, 13.2 and Table 2)."""

import math
import statistics

from ...uncertainty.uncertain import Uncertain
from ...values.limits import exceeds
from ...values.units import ZERO_CELSIUS
from .bell_sheet import BellSheet
from .bench import Bench
from .checks import check_near_room, degrees
from .physics import FAHRENHEIT_DEGREE
from .sheet import SOURCE

ROOM_REGULATION = 2 * FAHRENHEIT_DEGREE  # to either side

_PLACES = {
    "room_temperature": "Room",
    "standard_temperature": "Standard's oil",
    "prover_temperature": "Prover's oil",
}


class BellTemperatures:
    """Table 2 reads them at a few transfers only, so they count for the whole test."""

    def __init__(self, sheet: BellSheet, bench: Bench) -> None:
        self.bench = bench
        self.unit = "°F"
        self.read: dict[str, list[float]] = {key: [] for key in _PLACES}
        for run in bench.each(sheet.runs):
            for key, place in _PLACES.items():
                if (reading := getattr(run, key)) is not None and not run.excluded:
                    self.read[key].append(bench.thermometer(reading, place))
                    self.unit = reading.unit
        self._check(sheet)

    def mean(self, key: str) -> float | None:
        return statistics.fmean(self.read[key]) if self.read[key] else None

    def uncorrected_difference(self) -> Uncertain:
        """The relative error of leaving the oils' difference uncorrected, as Table 2 does.

        The air may take on none or all of that difference.
        """
        standard, prover = self.mean("standard_temperature"), self.mean("prover_temperature")
        u = None
        if standard is not None and prover is not None:
            # Rounding keeps the noise of a change of unit from becoming a term.
            u = round(abs(prover - standard), 9) / (standard + ZERO_CELSIUS) / math.sqrt(3)
        name = "Difference between the oils' temperatures"
        return self.bench.work.term(name, u, "%", distribution="rectangular")

    def _check(self, sheet: BellSheet) -> None:
        bench, rooms = self.bench, self.read["room_temperature"]
        if missing := [_PLACES[key].lower() for key, found in self.read.items() if not found]:
            cause = f"No temperature is recorded for the {', the '.join(missing)}."
            bench.finding("no-temperatures", "runs", cause)
        if not rooms:
            return
        if exceeds(spread := max(rooms) - min(rooms), 2 * ROOM_REGULATION):
            cause = (
                f"The room changed by {degrees(spread, self.unit)}. {SOURCE}, 13.2, keeps it "
                f"within ±{degrees(ROOM_REGULATION, self.unit)}."
            )
            bench.finding("environment", "runs", cause)
        room = statistics.fmean(rooms)
        for run in bench.each(sheet.runs):
            for key in ("standard_temperature", "prover_temperature"):
                if (reading := getattr(run, key)) is not None:
                    t = bench.thermometer(reading, _PLACES[key])
                    check_near_room(t, room, reading.unit, key, bench)
