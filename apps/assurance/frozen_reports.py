"""Reading many issued reports, a few at a time, and calculating their sheets again."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from apps.calculations.corrections import corrections_of
from apps.calculations.engine import calculate
from apps.calculations.outcomes.outcome import Outcome, Value, lookup
from apps.reports.models import ReportQuerySet

BATCH = 25


def batches_of_ids(reports: ReportQuerySet) -> Iterator[list[int]]:
    """In the order of issue. One query finds them all, and Postgres holds its answer."""
    ids = reports.order_by("pk").values_list("pk", flat=True).iterator(chunk_size=1000)
    while batch := list(islice(ids, BATCH)):
        yield batch


def as_issued(part: dict[str, Any]) -> Outcome:
    """A part's sheet, calculated without the corrections that came after its issue."""
    return calculate(part["sheet"], corrections=corrections_of(part["outcome"]))


def as_stated(part: dict[str, Any], outcome: Outcome) -> Outcome:
    """A new `outcome` of a part's sheet, with U raised where the scope raised it at issue."""
    if not part.get("floored"):
        return outcome

    def identity(result: Value) -> tuple[float, float, str]:
        return result["value"], result["expanded_uncertainty"], result["unit"]

    floors = {
        identity(lookup(outcome, path)): lookup(part["floored"], path)["expanded_uncertainty"]
        for path in part["raised"]
    }
    return calculate(
        part["sheet"],
        floor=lambda result: floors.get(identity(result)),
        corrections=corrections_of(outcome),
    )
