"""The range of a neck scale, as people write it on an item's record."""

import re

from apps.calculations.values.numerals import DecimalMark, UnreadableError, split_number
from apps.calculations.values.quantities import parse_quantity
from apps.calculations.values.units import Dimension

_PLUS_OR_MINUS = re.compile(r"(?:±|\+/?-)\s*(.+)")
_BETWEEN = re.compile(r"\s*(?:\bto\b|\.\.\.?|…|;|/(?=\s*\+)|\s[-–]\s)\s*", re.IGNORECASE)
_DIVISIONS = re.compile(r"(div(ision)?s?\.?)?", re.IGNORECASE)


def ends_of_scale(text: str, decimal_mark: DecimalMark | None = None) -> tuple[str, str]:
    """The lowest and the highest mark: volumes, or without a unit, divisions.

    >>> ends_of_scale("−225 to +200 in³"), ends_of_scale("± 15 divisions")
    (('-225 in³', '200 in³'), ('-15', '15'))
    """
    both = _PLUS_OR_MINUS.fullmatch(text.strip())
    ends = [f"-{both[1]}", both[1]] if both else _BETWEEN.split(text.strip())
    if len(ends) != 2:
        raise UnreadableError("Write the lowest and the highest mark, as in −225 to +200 in³.")
    (low, low_unit), (high, unit) = (split_number(end, decimal_mark) for end in ends)
    if _DIVISIONS.fullmatch(low_unit) and _DIVISIONS.fullmatch(unit):
        texts, is_rising = (f"{low:f}", f"{high:f}"), low < high
    else:
        lowest = parse_quantity(f"{low:f} {low_unit or unit}", Dimension.VOLUME)
        highest = parse_quantity(f"{high:f} {unit or low_unit}", Dimension.VOLUME)
        texts, is_rising = (lowest.text, highest.text), lowest < highest
    if not is_rising:
        raise UnreadableError("The lowest mark comes first. Marks below zero take a minus sign.")
    return texts
