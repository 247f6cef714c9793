"""Results that have no uncertainty of their own."""

from ...outcomes.outcome import Value, value
from ...outcomes.worksheet import Worksheet
from ...values.rounding import with_unit
from ...values.units import UNITS


def in_report_units(result: Value, work: Worksheet) -> Value:
    """`result`, and beside it the same volume in the other units that the sheet asks for."""
    volume = UNITS[result["unit"]].to_si(result["value"])
    digits = max(2, len(result["text"].replace(".", "").lstrip("-0")))
    units = [unit for unit in dict.fromkeys(work.sheet.report_units) if unit != result["unit"]]
    others = [value(result["label"], volume, unit, digits=digits) for unit in units]
    also = [other | {"reported": with_unit(other["text"], other["unit"])} for other in others]
    return result | {"also": also} if also else result


def note_unused_uncertainty(work: Worksheet) -> None:
    """Every sheet may hold terms of a budget. Say so where the procedure has none."""
    stated = work.sheet.uncertainty
    if stated.process or stated.other or stated.k:
        cause = "This procedure states no uncertainty, so these terms are not used."
        work.finding("uncertainty-not-used", "uncertainty", cause, "note")
