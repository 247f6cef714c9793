"""A meter test as one line of a table: of a station's summary, or of the meter's history."""

from collections.abc import Mapping, Sequence
from typing import Any

from apps.calculations.outcomes.outcome import Outcome, Value
from apps.calculations.values.rounding import with_unit


def signed(result: Value | None, *, unit: bool = True) -> str:
    """
    >>> signed({"text": "3.50", "unit": "in³"}), signed({"text": "0.00", "unit": ""})
    ('+3.50 in³', '0.00')
    """
    if result is None:
        return ""
    text = result["text"].replace("-", "−") if float(result["text"]) <= 0 else f"+{result['text']}"
    return with_unit(text, result["unit"] if unit else "")


def mean_error(outcome: Outcome, flow: str) -> Value | None:
    """A dispenser's is a volume. A rack meter's is per 1000, and net if it has no gross."""
    keys = (f"{flow}_error", f"{flow}_error_per_1000", f"{flow}_net_error_per_1000")
    return next((outcome["results"][key] for key in keys if key in outcome["results"]), None)


def counted_runs(outcome: Outcome, flow: str) -> list[dict[str, Any]]:
    return [run for run in outcome["runs"] if run["flow"] == flow and "excluded" not in run]


def used_columns(rows: Sequence[Mapping[str, str]]) -> tuple[list[str], list[list[str]]]:
    """The heads and the cells of `rows`, without the columns that are empty throughout."""
    heads = [head for head in rows[0] if any(row[head] for row in rows)]
    return heads, [[row[head] for head in heads] for row in rows]
