"""Which of an item's issued results describe the prover, and what they say."""

import datetime
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any

from apps.calculations.engine import procedure_of
from apps.calculations.outcomes.outcome import Value
from apps.calculations.physics.prover_in_use import Basis, NeckCalibration, Prover
from apps.calculations.values.quantities import Quantity, parse_number, parse_quantity
from apps.calculations.values.units import UNITS
from apps.reports.models import Report
from apps.reports.stated import stated_outcome

PROVER_KINDS = ("prover", "test-measure", "slicker-plate")
AS_FOUND, AS_LEFT = "As found", "As left"
# A calibrated division further than this from the marked one belongs to another plate.
SAME_PLATE = 0.10

_VOLUME_KEYS: dict[Basis, str] = {"deliver": "delivered", "contain": "contained"}


@dataclass(frozen=True)
class Part:
    """One sheet of a report, from the report's frozen copy."""

    report: Report
    position: int
    content: dict[str, Any]

    @property
    def order(self) -> tuple[datetime.date, str, int]:
        """Within a day by number, which an amendment keeps. A report only as found comes first."""
        report = self.report
        stages = {part["stage"] for part in report.content["parts"]}
        turn = int(AS_FOUND not in stages or AS_LEFT in stages)
        return report.test_date, f"{turn} {report.series} {report.sequence:012}", self.position

    @property
    def stage(self) -> str:
        return str(self.content["stage"])

    @property
    def results(self) -> dict[str, Any]:
        return dict(stated_outcome(self.content)["results"])

    def stated(self, key: str) -> Quantity | None:
        text = self.content["sheet"].get("instrument", {}).get(key)
        return parse_quantity(text) if text else None

    def required(self, key: str) -> Quantity:
        return parse_quantity(self.content["sheet"]["instrument"][key])

    def result(self, key: str) -> float | None:
        found = self.results.get(key)
        return UNITS[found["unit"]].to_si(found["value"]) if found else None

    @property
    def basis(self) -> Basis:
        """That of the result `volume`, and of a neck fit."""
        stated = self.content["sheet"].get("instrument", {}).get("basis")
        certified = self.content["outcome"]["certificate"].get("basis")
        return "contain" if (stated or certified) == "contain" else "deliver"

    @property
    def volume_keys(self) -> dict[Basis, str]:
        if not procedure_of(self.content["sheet"]).calibrates:  # a study may give a volume too
            return {}
        if not all(map(self.stated, ("nominal_volume", "expansion", "reference_temperature"))):
            return {}
        keys = {basis: key for basis, key in _VOLUME_KEYS.items() if key in self.results}
        return {self.basis: "volume"} | keys if "volume" in self.results else keys

    @property
    def calibrates_neck(self) -> bool:
        return bool(self.stated("division") and {"neck_slope", "division"} & set(self.results))

    @property
    def span(self) -> tuple[float, float] | None:
        sheet = self.content["sheet"]
        rows = [row for key in ("runs", "neck_points", "steps") for row in sheet.get(key, [])]
        typed = [row.get("scale_reading") for row in rows if not row.get("excluded")]
        readings = [
            float(parse_number(str(reading)))
            for reading in (sheet.get("initial_reading"), *typed)
            if reading not in (None, "")
        ]
        return (min(readings), max(readings)) if readings else None


@dataclass(frozen=True)
class Calibration:
    """A prover for one basis, with the sheets that its volume and its neck come from."""

    prover: Prover
    volume: Part
    neck: Part | None

    @property
    def reported(self) -> Value:
        return dict(self.volume.results[self.volume.volume_keys[self.prover.basis]])


def useful_parts(reports: Iterable[Report]) -> list[Part]:
    """Those that give a volume or calibrate the neck, the latest first."""
    useful = []
    for report in reports:
        parts = [Part(report, *numbered) for numbered in enumerate(report.content["parts"])]
        adjusted = any(part.stage == AS_LEFT and part.volume_keys for part in parts)
        useful += [
            part
            for part in parts
            if (part.volume_keys or part.calibrates_neck)
            and not (adjusted and part.stage == AS_FOUND)
        ]
    return sorted(useful, key=lambda part: part.order, reverse=True)


def calibrations(report: Report, parts: Sequence[Part]) -> dict[Basis, Calibration]:
    """What `report` gives. The latest of the other `parts` stands in for what it lacks."""
    own_first = sorted(parts, key=lambda part: part.report != report)
    volumes = [part for part in own_first if part.volume_keys]
    volumes.sort(key=lambda part: _adjusted_between(own_first[0], part, parts))
    found = {}
    for basis in _VOLUME_KEYS:
        having = [p for p in volumes if p.report == volumes[0].report and basis in p.volume_keys]
        if having:
            # After an adjustment, the sheet that says so outranks one that says nothing.
            volume = next((part for part in having if part.stage == AS_LEFT), having[0])
            found[basis] = _calibration(volume, basis, own_first)
    return found


def _calibration(volume: Part, basis: Basis, parts: Sequence[Part]) -> Calibration:
    both = {basis: volume.result(key) or 0.0 for basis, key in volume.volume_keys.items()}
    prover = Prover(
        basis=basis,
        volume=both[basis],
        nominal=volume.required("nominal_volume"),
        expansion=volume.required("expansion"),
        reference_temperature=volume.required("reference_temperature"),
        division=volume.stated("division"),
        retained=both["contain"] - both["deliver"] if len(both) == 2 else None,
        water_temperature=volume.result("water_temperature"),
    )
    for part in parts:
        holds = part.calibrates_neck and not _adjusted_between(volume, part, parts)
        if holds and (neck := _neck(part, prover, is_own=part is volume)):
            return Calibration(replace(prover, neck=neck), volume, part)
    return Calibration(prover, volume, None)


def _neck(part: Part, prover: Prover, *, is_own: bool) -> NeckCalibration | None:
    marked, slope = part.required("division"), part.result("neck_slope")
    if not prover.division or abs(marked / prover.division - 1) > SAME_PLATE:
        return None
    division = marked * (1 + slope) if slope is not None else part.result("division") or marked
    # An intercept places the zero, so it goes only with the volume that it was fitted to.
    fitted = is_own and part.basis == prover.basis
    intercept = part.result("neck_intercept") if fitted else None
    return NeckCalibration(division / prover.division - 1, intercept, part.span)


def _adjusted_between(one: Part, other: Part, parts: Sequence[Part]) -> bool:
    first, last = sorted([one.order[:2], other.order[:2]])
    return any(part.stage == AS_LEFT and first < part.order[:2] <= last for part in parts)


def doubts(calibration: Calibration, parts: Sequence[Part]) -> list[str]:
    """Why these values may not describe the prover as it is today."""
    volume = calibration.volume
    later = [p for p in parts if p.report != volume.report and p.order > volume.order]
    if adjusted := next((part for part in later if part.stage == AS_LEFT), None):
        return [
            f"The prover was adjusted after this calibration: see report {adjusted.report.number}. "
            "These values hold only for readings from before that."
        ]
    found = []
    if latest := next((part for part in later if part.volume_keys), None):
        found.append(f"There is a later calibration: report {latest.report.number}.")
    if volume.stage == AS_FOUND:
        found.append("This is the volume as found. It does not hold once the scale is adjusted.")
    return found
