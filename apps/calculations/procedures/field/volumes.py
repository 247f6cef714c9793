"""Volumes that are results without an uncertainty of their own."""

from ...outcome import Value, value
from ...rounding import with_unit
from ...units import UNITS
from ...worksheet import Worksheet


def in_report_units(result: Value, work: Worksheet) -> Value:
    """`result`, and beside it the same volume in the other units that the sheet asks for."""
    volume = UNITS[result["unit"]].to_si(result["value"])
    digits = max(2, len(result["text"].replace(".", "").lstrip("-0")))
    units = [unit for unit in dict.fromkeys(work.sheet.report_units) if unit != result["unit"]]
    others = [value(result["label"], volume, unit, digits=digits) for unit in units]
    also = [other | {"reported": with_unit(other["text"], other["unit"])} for other in others]
    return result | {"also": also} if also else result
