"""The laboratory's scope: which results it covers, and the least U that each may state."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import takewhile
from typing import Any

from apps.calculations.corrections import corrections_of
from apps.calculations.engine import calculate
from apps.calculations.errors import SheetError
from apps.calculations.outcomes.differences import outcome_differences
from apps.calculations.outcomes.outcome import Outcome, Value, lookup, walk_values
from apps.calculations.outcomes.tables import result_name, value_text
from apps.calculations.values.limits import exceeds
from apps.calculations.values.numerals import UnreadableError
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import UNITS, Dimension
from apps.records.access import Refused

from .models import Capability, ReportSettings
from .stated import Row, is_reported, reported_lists, stated_outcome


@dataclass(frozen=True)
class Coverage:
    """`floored` is the outcome with its uncertainties raised, if any had to be."""

    floored: Outcome | None
    raised: list[str]  # the paths of those results
    outside: list[str]  # the names of the results that no line covers


def coverage(document: dict[str, Any], outcome: Outcome, nominal: str) -> Coverage:
    """Hold each result that states an uncertainty against the scope."""
    lines = list(Capability.objects.filter(procedure=outcome["procedure"]["name"]))
    least = {path: _least(lines, result, nominal, row) for path, result, row in _measured(outcome)}
    floors = {
        path: floor
        for path, floor in least.items()
        if floor is not None and _is_below(lookup(outcome, path), floor)
    }
    rows = tuple(f"{path}." for path in reported_lists(outcome))
    deciding = [p for p in least if p.startswith(rows) or is_reported(lookup(outcome, p))]
    outside = [result_name(outcome, path) for path in deciding if least[path] is None]
    if not deciding and all(_size_within(line, nominal, {}) is None for line in lines):
        outside = [outcome["procedure"]["title"]]
    floored = _with_floors(document, outcome, floors) if floors else None
    return Coverage(floored, list(floors), outside)


def _measured(outcome: Outcome) -> Iterator[tuple[str, Value, Row]]:
    """With their rows. Details too: a meter's verdict and stated U come from those of its runs."""
    for path, result in walk_values({key: outcome[key] for key in ("results", "runs")}):
        if "uncertainty_text" in result:
            holder = path.rpartition(".")[0]
            yield path, result, {} if holder == "results" else lookup(outcome, holder)


def scope_notes(content: dict[str, Any]) -> list[str]:
    """For the approver: where the report will differ from what the sheets show."""
    notes = []
    for part in content["parts"]:
        own, stated = part["outcome"], stated_outcome(part)
        notes += [
            f"{result_name(own, path)}: the budget gives {value_text(lookup(own, path))}, which is "
            f"below the capability. With the capability it is {value_text(lookup(stated, path))}."
            for path in part["raised"]
        ]
        if stated["verdict"] != own["verdict"]:
            notes.append(f"That changes the verdict from {own['verdict']} to {stated['verdict']}.")
    outside = [name for part in content["parts"] for name in part["outside_scope"]]
    if outside and ReportSettings.current().claims_accreditation:
        names = "; ".join(dict.fromkeys(outside))
        notes.append(f"Outside the scope, so the report carries no accreditation mark: {names}.")
    return notes


def _least(lines: Iterable[Capability], result: Value, nominal: str, row: Row) -> float | None:
    """In SI units. Where two ranges meet, the better capability holds."""
    unit = UNITS.get(result["unit"])
    found = (
        _capability(line, unit.dimension, size)
        for line in lines
        if unit and (size := _size_within(line, nominal, row)) is not None
    )
    return min((least for least in found if least is not None), default=None)


def _size_within(line: Capability, nominal: str, row: Row) -> float | None:
    lowest, highest = parse_quantity(line.lowest), parse_quantity(line.highest)
    size = _size(highest.dimension, nominal, row)
    return None if size is None or exceeds(lowest, size) or exceeds(size, highest) else size


def _size(dimension: Dimension, nominal: str, row: Row) -> float | None:
    """The mark, load or rate that leads a row, or else the item's nominal value."""
    cells = filter(is_reported, row.values())
    for cell in takewhile(lambda cell: "uncertainty_text" not in cell, cells):
        unit = UNITS.get(cell["unit"])
        if unit and unit.dimension is dimension:
            return abs(unit.to_si(cell["value"]))
    try:
        return parse_quantity(nominal, dimension)
    except UnreadableError:
        return None


def _capability(line: Capability, dimension: Dimension, size: float) -> float | None:
    """A result of the range's own kind takes the line as it is. A ratio takes it over the size."""
    fixed = parse_quantity(line.fixed_part) if line.fixed_part else 0.0
    share = parse_quantity(line.relative_part) if line.relative_part else 0.0
    if dimension is parse_quantity(line.highest).dimension:
        return fixed + share * size
    return fixed / size + share if dimension is Dimension.RATIO and size else None


def _is_below(result: Value, floor: float) -> bool:
    """Rounding to the nearest may print a U below the floor, though the U itself is not."""
    return any(
        exceeds(floor, UNITS[shown["unit"]].to_si(expanded, difference=True))
        for shown in (result, *result.get("also", ()))
        for expanded in (shown["expanded_uncertainty"], float(shown["uncertainty_text"]))
    )


def _with_floors(document: dict[str, Any], outcome: Outcome, floors: dict[str, float]) -> Outcome:
    """Calculated anew, so that verdicts, plots and certificate values follow the raised U."""
    by_result: dict[Sequence[Any], float] = {}
    again = partial(calculate, document, corrections=corrections_of(outcome))
    try:
        fresh = again()  # the stored numbers may be another processor's
        for path, floor in floors.items():
            result = lookup(fresh, path)
            in_its_unit = UNITS[result["unit"]].from_si(floor, difference=True)
            by_result[_identity(result)] = max(in_its_unit, by_result.get(_identity(result), 0))
        floored = again(floor=lambda result: by_result.get(_identity(result)))
        is_low = any(_is_below(lookup(floored, path), floor) for path, floor in floors.items())
        if not is_low and not any(outcome_differences(outcome, fresh)):
            return floored
    except (SheetError, LookupError):
        pass
    raise Refused(
        "An uncertainty is below the laboratory's capability, and cannot be raised: the sheet no "
        "longer calculates as it did on submission. It has to be submitted again."
    )


def _identity(result: Value) -> tuple[float, float, str]:
    return result["value"], result["expanded_uncertainty"], result["unit"]
