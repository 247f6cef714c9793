"""What the corrections of later releases do to a report that is otherwise intact."""

from collections.abc import Iterator
from typing import Any, TypedDict

from apps.calculations.corrections import corrections_of
from apps.calculations.engine import calculate
from apps.calculations.outcomes.differences import outcome_differences, value_difference
from apps.calculations.outcomes.outcome import Outcome, walk_values
from apps.calculations.outcomes.tables import value_text
from apps.reports.stated import stated_outcome

from ..frozen_reports import as_stated
from ..shifts import flips_between, name_of


class Corrected(TypedDict):
    sheet_id: int
    corrections: dict[str, str]  # the titles, by name
    values: list[tuple[str, str, str]]  # a result's name, as issued and as it is now
    flips: list[str]


def effect_of_corrections(
    part: dict[str, Any], issued: Outcome, present: Outcome
) -> list[Corrected]:
    """Nothing, unless a printed figure or a verdict changes. `issued` lacks the corrections."""
    old, new = stated_outcome(part), as_stated(part, present)
    values, flips = list(_reprinted(old, new)), flips_between(old, new)
    if not (values or flips):
        return []
    later = {
        name: title
        for name, title in present["corrections"].items()
        if name not in corrections_of(issued)
    }
    felt = {name: title for name, title in later.items() if _matters(name, part, present)}
    return [
        Corrected(sheet_id=part["sheet_id"], corrections=felt or later, values=values, flips=flips)
    ]


def _matters(name: str, part: dict[str, Any], present: Outcome) -> bool:
    without = calculate(part["sheet"], corrections=present["corrections"].keys() - {name})
    return any(outcome_differences(without, present))


def _reprinted(old: Outcome, new: Outcome) -> Iterator[tuple[str, str, str]]:
    """The report's own results first, then the laboratory's details."""
    now = dict(walk_values({key: new[key] for key in ("results", "runs")}))
    issued = walk_values({key: old[key] for key in ("results", "runs")})
    for path, result in sorted(issued, key=lambda pair: bool(pair[1].get("detail"))):
        if path not in now:
            yield name_of(old, path), value_text(result), "no longer calculated"
        elif value_difference(result, now[path]):
            pairs = zip(_expressions(result), _expressions(now[path]), strict=False)
            for then, present in [pair for pair in pairs if pair[0] != pair[1]][:1]:
                yield name_of(old, path), then, present


def _expressions(result: dict[str, Any]) -> list[str]:
    return [value_text(one) for one in (result, *result.get("also", ()))]


def in_words(corrected: Corrected) -> str:
    values = [
        f"{name} was issued as {then}, and is {now} now." for name, then, now in corrected["values"]
    ]
    verdict = [f"{flip}." for flip in corrected["flips"]] or ["No verdict changes."]
    names = [f"Correction {name}: {title}" for name, title in corrected["corrections"].items()]
    return " ".join([f"Sheet {corrected['sheet_id']}.", *names, *values, *verdict])
