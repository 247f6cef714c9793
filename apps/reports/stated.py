"""What a report states of a sheet's outcome. The PDF, the XML and the pages all go by this."""

import math
from collections.abc import Iterator, Mapping
from typing import Any

from apps.calculations.outcomes.outcome import Outcome, Value, is_value
from apps.calculations.outcomes.tables import single_results, value_text
from apps.calculations.uncertainty.budget import whole_dof
from apps.calculations.values.units import UNITS, Dimension

Row = dict[str, Any]


def stated_outcome(part: Mapping[str, Any]) -> Outcome:
    """The outcome as reported: as calculated, unless the scope raised an uncertainty."""
    return part.get("floored") or part["outcome"]


def reported_lists(outcome: Outcome) -> dict[str, list[Row]]:
    """The report's tables, by their path in the outcome."""
    lists = {"runs": outcome["runs"]} if outcome["procedure"]["reports_runs"] else {}
    results = outcome["results"].items()
    return lists | {f"results.{key}": rows for key, rows in results if isinstance(rows, list)}


def is_reported(node: object) -> bool:
    return is_value(node) and isinstance(node, dict) and not node.get("detail")


def reported_values(outcome: Outcome) -> Iterator[tuple[str, Value, Row]]:
    """Each value on the report, with its path and its row. One that stands alone has no row."""
    for key, result in outcome["results"].items():
        if is_reported(result):
            yield f"results.{key}", result, {}
    for path, rows in reported_lists(outcome).items():
        for index, row in enumerate(rows):
            for key, cell in row.items():
                if is_reported(cell):
                    yield f"{path}.{index}.{key}", cell, row


def coverage_probability(part: Mapping[str, Any], result: Value) -> float:
    """95 %, or what the k that the laboratory set gives at the result's degrees of freedom."""
    from scipy.special import stdtr

    if not part["sheet"].get("uncertainty", {}).get("k"):
        return 0.95
    dof = result.get("dof")
    return float(2 * stdtr(math.inf if dof is None else whole_dof(dof), result["k"]) - 1)


def main_result(outcome: Outcome) -> Value | None:
    """The first that stands alone and has an uncertainty, or else the first that stands alone."""
    results = single_results(outcome, details=False)
    return next((result for result in results if "reported" in result), next(iter(results), None))


def main_result_text(outcome: Outcome) -> str:
    first = main_result(outcome)
    if first is None:
        return ""
    unit = UNITS.get(first["unit"])
    is_bare = "reported" not in first or (unit and unit.dimension is Dimension.RATIO)
    return f"{first['label']}: {value_text(first)}" if is_bare else value_text(first)


def headline(outcome: Outcome, otherwise: str = "See the report") -> str:
    """The result in a few words, for a list."""
    return "; ".join(filter(None, (main_result_text(outcome), outcome["verdict"]))) or otherwise
