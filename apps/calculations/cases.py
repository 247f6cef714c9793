"""Hold the calculation against a worked example: a sheet with the results that it should give."""

from typing import Any

from .engine import calculate
from .errors import SheetError
from .outcomes.outcome import lookup
from .values.units import UNITS, in_unit


def differences(case: dict[str, Any], sheet: Any = None) -> list[str]:
    """Each expectation of `case` that is not met, by its own sheet or by `sheet`."""
    try:
        outcome = calculate(case["sheet"] if sheet is None else sheet)
    except SheetError as error:
        if not any("refused" in check for check in case["expect"]):
            return [f"refused: {error}"]
        outcome = {"errors": [problem.as_json() for problem in error.problems]}
    return [found for check in case["expect"] if (found := _difference(check, outcome))]


def _difference(check: dict[str, Any], outcome: dict[str, Any]) -> str | None:
    codes = [finding["code"] for finding in outcome.get("findings", [])]
    if "finding" in check:
        return None if check["finding"] in codes else f"no finding {check['finding']}"
    if "no_finding" in check:
        return f"unwanted finding {check['no_finding']}" if check["no_finding"] in codes else None
    if "refused" in check:
        fields = [error["field"] for error in outcome.get("errors", [])]
        return None if check["refused"] in fields else f"no error on {check['refused']}"
    try:
        found = lookup(outcome, check["at"])
    except LookupError:
        return f"{check['at']} is missing"
    if "unit" in check:
        unit = UNITS[lookup(outcome, check["at"].rpartition(".")[0])["unit"]]
        if unit.dimension is not UNITS[check["unit"]].dimension:
            return f"{check['at']} is in {unit.symbol}, which does not convert to {check['unit']}"
        is_spread = not check["at"].endswith(".value")
        found = in_unit(
            unit.to_si(found, difference=is_spread), check["unit"], difference=is_spread
        )
    met = abs(found - check["is"]) <= check["within"] if "within" in check else found == check["is"]
    return None if met else f"{check['at']} is {found!r}, not {check['is']!r}"
