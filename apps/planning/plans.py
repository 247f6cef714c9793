"""Plans for filling a vessel from the standards in date, each with the uncertainty to expect."""

import datetime
from dataclasses import dataclass
from typing import Any, NamedTuple

from apps.calculations.engine import calculate
from apps.calculations.outcomes.outcome import Outcome
from apps.calculations.procedures.transfer.sheet import VolumeStandard
from apps.calculations.sheets.sheet import SHEET_FORMAT
from apps.calculations.values.quantities import Quantity, parse_quantity
from apps.calculations.values.rounding import (
    reported_text,
    round_result,
    shown,
    significant,
    with_unit,
)
from apps.calculations.values.units import in_unit
from apps.instruments.models import Item
from apps.standards.models import Standard

from .fills import build_up_uncertainty, fewest_fills, fills_of_one

PROCEDURE = "volume-transfer"
REACH_IN_DIVISIONS = 10
LEAST_REACH = 0.001
MAX_PLANS = 5


@dataclass(frozen=True)
class Brief:
    """The vessel to fill, and the conditions to expect."""

    nominal: Quantity
    division: Quantity | None
    expansion: Quantity
    reference_temperature: Quantity
    water_temperature: Quantity
    temperature_uncertainty: Quantity
    expansion_uncertainty: Quantity  # expanded, with k = 2
    repeatability: Quantity | None
    reach: Quantity | None
    runs: int

    @property
    def allowed_miss(self) -> float:
        usual = max(REACH_IN_DIVISIONS * (self.division or 0), LEAST_REACH * self.nominal)
        return self.reach or usual


class Candidate(NamedTuple):
    """A standard that can be emptied today, with its certificate as a sheet holds it."""

    standard: Standard
    values: dict[str, str]

    @property
    def volume(self) -> Quantity:
        return parse_quantity(self.values["volume"])

    @property
    def expanded(self) -> Quantity:
        return parse_quantity(self.values["expanded_uncertainty"])

    @property
    def volume_text(self) -> str:
        unit = self.volume.unit
        return reported_text(float(self.volume.number), in_unit(self.expanded, unit), unit)


class Fills(NamedTuple):
    times: int
    source: Candidate


@dataclass(frozen=True)
class Plan:
    brief: Brief
    fills: list[Fills]
    outcome: Outcome  # of the sheet that this plan would give

    @property
    def count(self) -> int:
        return sum(fill.times for fill in self.fills)

    @property
    def total_text(self) -> str:
        total = sum(fill.times * fill.source.volume for fill in self.fills)
        return shown(total, self.brief.nominal.unit, 7)

    @property
    def landing_text(self) -> str:
        """Where the water will stand on a true scale."""
        return str(self.outcome["runs"][0]["correct_reading"]["text"])

    @property
    def expected_text(self) -> str:
        return self._with_share(self.outcome["results"]["volume"]["expanded_uncertainty"])

    @property
    def build_up_text(self) -> str:
        brief = self.brief
        build_up = sum(
            build_up_uncertainty(
                times,
                source.expanded,
                source.volume,
                brief.expansion_uncertainty,
                brief.water_temperature - parse_quantity(source.values["reference_temperature"]),
            )
            for times, source in self.fills
        )
        return self._with_share(in_unit(build_up, brief.nominal.unit), digits=4)

    def _with_share(self, uncertainty: float, digits: int = 0) -> str:
        nominal = self.brief.nominal
        text = significant(uncertainty, digits) if digits else round_result(0, uncertainty)[1]
        share = round_result(0, 100 * uncertainty / float(nominal.number))[1]
        return f"{with_unit(text, nominal.unit)} ({share} %)"


def sort_standards(
    day: datetime.date, item: Item | None
) -> tuple[list[Candidate], list[tuple[Standard, str]]]:
    """The volume standards that can be emptied on `day`, largest first; and the others, and why."""
    usable, others = [], []
    for standard in Standard.objects.filter(kind="prover").prefetch_related("certificates"):
        state, certificate = standard.state_on(day), standard.certificate_on(day)
        if certificate is None or state != "In date":
            others.append((standard, state))
        elif item and standard.item_id == item.pk:
            others.append((standard, "It is the item itself"))
        elif certificate.values.get("basis") != "deliver":
            others.append((standard, "Calibrated to contain, so it cannot be emptied"))
        else:
            values = certificate.sheet_values()
            keys = [key for key in VolumeStandard.model_fields if values.get(key)]
            usable.append(Candidate(standard, {key: values[key] for key in keys}))
    return sorted(usable, key=lambda candidate: -candidate.volume), others


def propose(brief: Brief, candidates: list[Candidate]) -> list[Plan]:
    """The plan with the fewest fills, and after it those that use a single standard."""
    counts = fewest_fills(
        [candidate.volume for candidate in candidates],
        [candidate.expanded / float(candidate.values["k"]) for candidate in candidates],
        brief.nominal,
        brief.allowed_miss,
    )
    if counts is None:
        return []
    best = [Fills(n, candidate) for n, candidate in zip(counts, candidates, strict=True) if n]
    single = [
        [Fills(times, candidate)]
        for candidate in candidates
        if (times := fills_of_one(candidate.volume, brief.nominal, brief.allowed_miss))
    ]
    proposed = [best, *(fills for fills in single if fills != best)][:MAX_PLANS]
    return [Plan(brief, fills, calculate(_rehearsal(brief, fills))) for fills in proposed]


def _rehearsal(brief: Brief, fills: list[Fills]) -> dict[str, Any]:
    """The sheet of one ideal run, so that the plan and the real sheet share their model."""
    water, expanded = brief.water_temperature.text, brief.expansion_uncertainty
    uncertainty: dict[str, Any] = {
        "water_temperature": brief.temperature_uncertainty.text,
        "expansion": f"{expanded.number / 2:f} {expanded.unit}",
    }
    if brief.repeatability:
        uncertainty["process"] = {"sd": brief.repeatability.text, "dof": brief.runs - 1}
    if brief.division is None:
        uncertainty["meniscus"] = f"0 {brief.nominal.unit}"
    emptyings = [
        {"standard": source.values["id"], "water_temperature": water, "scale_reading": 0}
        for times, source in fills
        for _ in range(times)
    ]
    return {
        "format": SHEET_FORMAT,
        "procedure": PROCEDURE,
        "instrument": {
            "nominal_volume": brief.nominal.text,
            "basis": "deliver",
            # With the reading at zero and no meniscus term, any division gives the same result.
            "division": (brief.division or brief.nominal).text,
            "expansion": brief.expansion.text,
            "reference_temperature": brief.reference_temperature.text,
        },
        "standards": [source.values for _, source in fills],
        "uncertainty": uncertainty,
        "runs": [{"fills": emptyings, "water_temperature": water, "scale_reading": 0}],
    }
