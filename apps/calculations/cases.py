"""Hold the calculation against a worked example: a sheet with the results that it should give."""

import copy
from typing import Any

from .engine import calculate
from .errors import SheetError
from .outcomes.outcome import lookup
from .values.units import UNITS, in_unit


def differences(case: dict[str, Any], sheet: Any = None) -> list[str]:
    """Each expectation of `case` that is not met, by its own sheet or by `sheet`."""
    sheet, expected = case["sheet"] if sheet is None else sheet, case.get("expect", ())
    try:
        outcome = calculate(sheet)
    except SheetError as error:
        is_foreseen = any("refused" in check for check in expected)
        if not is_foreseen and (expected or "meant" not in case):
            return [f"refused: {error}"]
        outcome = {"errors": [problem.as_json() for problem in error.problems]}
    found = [_difference(check, outcome) for check in expected]
    if "meant" in case:
        found.append(_unnoticed_slip(case, outcome))
    return [difference for difference in found if difference]


def as_meant(case: dict[str, Any]) -> dict[str, Any]:
    """The sheet of a case without its slip. `meant` has the right values, or null, by path."""
    sheet: dict[str, Any] = copy.deepcopy(case["sheet"])
    for path, value in case["meant"].items():
        parent, _, key = path.rpartition(".")
        node: Any = lookup(sheet, parent) if parent else sheet
        if value is None:
            del node[key]
        else:
            node[int(key) if isinstance(node, list) else key] = value
    return sheet


def _unnoticed_slip(case: dict[str, Any], slipped: dict[str, Any]) -> str | None:
    """A slip has to be refused, or to draw a warning that the sheet as meant does not."""
    try:
        sound = calculate(as_meant(case))
    except SheetError as error:
        return f"the sheet as meant is refused: {error}"
    is_noticed = "errors" in slipped or _alarms(slipped) - _alarms(sound)
    return None if is_noticed else "the slip passes in silence"


def _alarms(outcome: dict[str, Any]) -> set[str]:
    return {found["code"] for found in outcome["findings"] if found["severity"] != "note"}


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
