"""Hold a vessel's cubical coefficient of expansion against its material, or against all."""

import re
from collections.abc import Iterator, Sequence

from ..physics.materials import MATERIALS, find_material
from ..values.limits import outside
from ..values.quantities import Quantity
from ..values.units import UNITS
from .slips import question, with_digits_swapped, with_point_moved

Span = tuple[float, float]

# Per °C, and VolCal's own. The second is neutral glass.
_GLASSES = (MATERIALS["borosilicate-glass"].span, (19e-6, 23e-6), MATERIALS["soda-lime-glass"].span)
_STEELS = (MATERIALS["low-carbon-steel"].span, MATERIALS["stainless-steel"].span)
_OTHER_METALS = ((48e-6, 61e-6), (66e-6, 72e-6))  # copper and its alloys; aluminium
_BY_WORDS: dict[str, Sequence[Span]] = {
    r"plastic|poly|acryl|teflon|nylon|\b(pp|pmp|pfa|ptfe|fep|pvc|pc|ps|san|(h|l)?d?pe)\b": (
        (100e-6, 750e-6),
    ),
    r"quartz|silica\b": ((1e-6, 2e-6),),
    r"glass": _GLASSES,
    r"steel": _STEELS,
}
# In m³. Nothing larger is made of glass, nor anything with a neck scale above the second.
_LARGEST_GLASS, _LARGEST_GLASS_WITH_A_SCALE = 0.025, 0.011
_OTHER_DEGREE = {"/°C": "/°F", "/K": "/°F", "/°F": "/°C", "ppm/°C": "ppm/°F", "ppm/°F": "ppm/°C"}


def coefficient_fault(
    expansion: Quantity, material: str | None, volume: float | None, has_scale: bool
) -> str:
    """A sentence if no such vessel has this coefficient, with what may have been meant."""
    spans, whose = _spans_for(material, volume or 0.0, has_scale)

    def fits(value: float) -> bool:
        return any(not outside(value, low, high) for low, high in spans)

    if fits(expansion):
        return ""
    if not expansion:
        known = find_material(material or "")
        hint = f" {known.label} has {known.expansion}." if known else ""
        return f"With 0 the vessel's expansion is not corrected, and every material expands.{hint}"
    meant = [one for one in _slips_of(expansion) if fits(one)]
    advice = "" if material else " If it is right, name the material."
    return (
        f"{expansion.text} is not the cubical coefficient of {whose}.{advice}{question(meant[:1])}"
    )


def _spans_for(material: str | None, volume: float, has_scale: bool) -> tuple[Sequence[Span], str]:
    if material:
        if known := find_material(material):
            return [known.span], known.label.lower()
        for words, spans in _BY_WORDS.items():
            if re.search(words, material, re.IGNORECASE):
                return spans, f"“{material}”"
    if volume > (_LARGEST_GLASS_WITH_A_SCALE if has_scale else _LARGEST_GLASS):
        return (*_STEELS, *_OTHER_METALS), "any metal of which such a vessel is made"
    return (*_GLASSES, *_STEELS, *_OTHER_METALS), "any usual glass or metal"


def _slips_of(expansion: Quantity) -> Iterator[Quantity]:
    yield from with_point_moved(expansion)
    if other := _OTHER_DEGREE.get(expansion.unit):
        yield Quantity.of(expansion.number, UNITS[other])
    yield from with_digits_swapped(expansion)
