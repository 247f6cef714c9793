"""Whether a result meets its tolerance, under a named decision rule (ILAC G8:09/2019)."""

from collections.abc import Iterable

from ..outcomes.outcome import Value
from ..outcomes.worksheet import Worksheet
from ..sheets.sheet import DecisionRule
from ..values.limits import exceeds
from ..values.quantities import Quantity
from ..values.rounding import shown, significant
from ..values.units import UNITS, Dimension

DECISION_RULES: dict[str, str] = {
    "simple": "Simple acceptance: an error within the tolerance passes, whatever its uncertainty.",
    "guard-band": "Guard band equal to U: an error passes only if it is within the tolerance "
    "less the expanded uncertainty.",
    "ilac-g8": "Four outcomes after ILAC G8, with a guard band equal to U: a pass or a fail is "
    "conditional when the error is within U of the tolerance.",
}

# Not from a source: a result this many tolerances out is more often a slip than a bad item.
FAR_BEYOND = 3

_BEST_TO_WORST = ["pass", "conditional pass", "conditional fail", "fail"]


def decide(error: float, expanded: float, tolerance: float, rule: DecisionRule) -> str:
    """
    >>> [decide(0.9, 0.2, 1.0, rule) for rule in DECISION_RULES]
    ['pass', 'fail', 'conditional pass']
    """
    size = abs(error)
    if not exceeds(size + (0 if rule == "simple" else expanded), tolerance):
        return "pass"
    if rule != "ilac-g8" or exceeds(size - expanded, tolerance):
        return "fail"
    return "conditional fail" if exceeds(size, tolerance) else "conditional pass"


def worst(verdicts: Iterable[str]) -> str:
    return max(verdicts, key=_BEST_TO_WORST.index)


def limit_of(tolerance: Quantity, dimension: Dimension, whole: float) -> float:
    """A tolerance in the result's `dimension`. One in % is a share of `whole`."""
    is_share = tolerance.dimension is Dimension.RATIO and dimension is not Dimension.RATIO
    return tolerance * whole if is_share else float(tolerance)


def check_uncertainty_within(expanded: float, limit: float, unit: str, work: Worksheet) -> None:
    """A verdict means little once U is past the tolerance. A sheet is told so once."""
    code = "uncertainty-beyond-tolerance"
    if exceeds(expanded, limit) and not work.has_finding(code):
        cause = (
            f"U is {shown(expanded, unit, 2, difference=True)}, more than the tolerance of "
            f"{shown(limit, unit, 3, difference=True)}, so the verdict says little. See which "
            "term leads the budget: if it is the repeatability, check the readings or add runs."
        )
        work.finding(code, "uncertainty", cause)


def check_far_beyond(result: Value, nominal: float, limit: float, work: Worksheet) -> None:
    unit = UNITS[result["unit"]]
    error = abs(unit.to_si(result["value"]) - nominal)
    if exceeds(error, max(FAR_BEYOND * limit, unit.to_si(result["expanded_uncertainty"]))):
        cause = (
            f"The result is {shown(error, unit.symbol, 3)} from the nominal value, which is "
            f"{significant(error / limit, 2)} times the tolerance. Before the item is failed, "
            "check the readings, the standards and the item's values."
        )
        work.finding("far-beyond-tolerance", "runs", cause)


def judge(
    result: Value, nominal: float, tolerance: Quantity, work: Worksheet, *, capacity: float = 0
) -> str:
    """Judge one measured result, and fold its verdict into the sheet's.

    A tolerance in % is a share of `capacity`, where a graduated vessel has one, or of `nominal`.
    """
    unit, rule = UNITS[result["unit"]], work.sheet.decision_rule
    limit = limit_of(tolerance, unit.dimension, capacity or nominal)
    error = unit.to_si(result["value"]) - nominal
    expanded = unit.to_si(result["expanded_uncertainty"], difference=True)
    verdict = decide(error, expanded, limit, rule)
    check_uncertainty_within(expanded, limit, unit.symbol, work)
    work.verdict = worst([verdict, work.verdict or "pass"])
    work.conformity = {
        "rule": rule,
        "rule_text": DECISION_RULES[rule],
        "tolerance": f"± {tolerance.text}",
    }
    return verdict
