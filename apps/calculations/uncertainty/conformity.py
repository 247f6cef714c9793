"""Whether a result meets its tolerance, under a named decision rule (ILAC G8:09/2019)."""

from collections.abc import Iterable

from ..outcomes.outcome import Value
from ..outcomes.worksheet import Worksheet
from ..sheets.sheet import DecisionRule
from ..values.limits import exceeds
from ..values.quantities import Quantity
from ..values.units import UNITS, Dimension

DECISION_RULES: dict[str, str] = {
    "simple": "Simple acceptance: an error within the tolerance passes, whatever its uncertainty.",
    "guard-band": "Guard band equal to U: an error passes only if it is within the tolerance "
    "less the expanded uncertainty.",
    "ilac-g8": "Four outcomes after ILAC G8, with a guard band equal to U: a pass or a fail is "
    "conditional when the error is within U of the tolerance.",
}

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


def judge(
    result: Value, nominal: float, tolerance: Quantity, work: Worksheet, *, capacity: float = 0
) -> str:
    """Judge one measured result, and fold its verdict into the sheet's.

    A tolerance in % is a share of `capacity`, where a graduated vessel has one, or of `nominal`.
    """
    unit, rule = UNITS[result["unit"]], work.sheet.decision_rule
    is_share = tolerance.dimension is Dimension.RATIO and unit.dimension is not Dimension.RATIO
    limit = tolerance * (capacity or nominal) if is_share else float(tolerance)
    error = unit.to_si(result["value"]) - nominal
    expanded = unit.to_si(result["expanded_uncertainty"], difference=True)
    verdict = decide(error, expanded, limit, rule)
    work.verdict = worst([verdict, work.verdict or "pass"])
    work.conformity = {
        "rule": rule,
        "rule_text": DECISION_RULES[rule],
        "tolerance": f"± {tolerance.text}",
    }
    return verdict
