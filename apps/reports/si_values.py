"""A result in a customary unit is given in SI units too, and the unit is defined."""

import copy
import math
from collections.abc import Iterable, Mapping
from typing import Any

from apps.calculations.outcomes.outcome import Outcome, Value, lookup, value
from apps.calculations.values.rounding import reported_text, round_result
from apps.calculations.values.units import UNITS

from .stated import reported_values, stated_outcome

_IN_PLACE_OF = {
    "L": ("gal", "imp gal", "bbl", "qt", "ft³"),
    "mL": ("in³", "pt", "fl oz"),
    "kg": ("lb",),
    "g": ("oz", "ozt", "dwt", "ct", "grain"),
    "mm": ("in", "ft"),
    "cm²": ("in²", "ft²"),
    "kg/m³": ("lb/ft³", "lb/in³", "lb/gal"),
    "kPa": ("psi", "inHg", "inH2O", "mmHg", "mmH2O", "Torr", "atm"),
    "°C": ("°F",),
    "L/min": ("gal/min",),
    "m³/h": ("ft³/h", "ft³/min", "ft³/s"),
    "kg/h": ("lb/h", "lb/s"),
    "mL/L": ("in³/gal",),
}
SI_UNIT = {customary: si for si, units in _IN_PLACE_OF.items() for customary in units}

# NIST SP 811, appendix B. Each is exact.
_DEFINITIONS = {
    "gal": "1 gal is the US gallon of 231 in³, or 3.785 411 784 L",
    "imp gal": "1 imp gal is the imperial gallon of 4.546 09 L",
    "bbl": "1 bbl is the barrel of 42 US gallons, or 158.987 294 928 L",
    "qt": "1 qt is the US liquid quart of 0.946 352 946 L",
    "pt": "1 pt is the US liquid pint of 473.176 473 mL",
    "fl oz": "1 fl oz is the US fluid ounce of 29.573 529 562 5 mL",
    "in³": "1 in³ is 16.387 064 mL",
    "ft³": "1 ft³ is 28.316 846 592 L",
    "lb": "1 lb is the avoirdupois pound of 0.453 592 37 kg",
    "oz": "1 oz is the avoirdupois ounce of 28.349 523 125 g",
}


def si_values(outcome: Outcome, *, round_up: bool) -> dict[str, Value]:
    """By path: each result that stands alone, and each in a table that has an uncertainty."""
    return {
        path: _in_si(result, round_up)
        for path, result, row in reported_values(outcome)
        if all(shown["unit"] in SI_UNIT for shown in (result, *result.get("also", ())))
        and (not row or "uncertainty_text" in result)
    }


def _in_si(result: Value, round_up: bool) -> Value:
    unit, si = UNITS[result["unit"]], UNITS[SI_UNIT[result["unit"]]]
    symbol, is_difference = SI_UNIT[result["unit"]], bool(result.get("difference"))
    number = unit.to_si(result["value"], difference=is_difference)
    size = si.from_si(unit.to_si(1, difference=True), difference=True)
    places = max(len(result["text"].partition(".")[2]) - round(math.log10(size)), 0)
    shown = value(result["label"], number, symbol, places=places, difference=is_difference)
    if "uncertainty_text" in result:
        expanded = result["expanded_uncertainty"] * size
        texts = round_result(shown["value"], expanded, round_up=round_up)
        shown["text"], shown["uncertainty_text"] = texts
        shown["reported"] = reported_text(shown["value"], expanded, symbol, round_up=round_up)
    return shown


def printed_outcome(part: Mapping[str, Any]) -> Outcome:
    """The stated outcome, with the SI values that the report froze."""
    outcome = stated_outcome(part)
    if part.get("si"):
        outcome = outcome | copy.deepcopy({key: outcome[key] for key in ("results", "runs")})
        for path, shown in part["si"].items():
            lookup(outcome, path).setdefault("also", []).append(shown)
    return outcome


def unit_definitions(parts: Iterable[Mapping[str, Any]], nominal: str) -> str:
    symbols = {nominal.partition(" ")[2]}
    for part in parts:
        for _, result, _ in reported_values(stated_outcome(part)):
            symbols |= {shown["unit"] for shown in (result, *result.get("also", ()))}
    used = {name for symbol in symbols for name in symbol.split("/")}
    defined = [words for symbol, words in _DEFINITIONS.items() if symbol in used]
    return f"Units, exactly: {'; '.join(defined)}." if defined else ""
