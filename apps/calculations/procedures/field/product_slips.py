"""A product's density, temperature and pressure, held against what else the sheet says.

The limits are VolCal's own, and no warning changes a result.
"""

import re
from collections.abc import Mapping

from ...outcomes.worksheet import Worksheet
from ...sheets.slips import question
from ...values.limits import exceeds, outside
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from ...values.units import UNITS
from .api_mpms import Liquid

# kg/m³ at 60 °F, wider than the products' specifications. The first name that fits is taken.
_USUAL_DENSITIES = [
    ("diesel fuel", r"diesel|ulsd|gas ?oil|heating oil", 790, 900),
    ("kerosene or jet fuel", r"keros[ei]ne|jet[ -]?a", 770, 845),
    ("gasoline", r"gasoline|petrol\b|unleaded|mogas", 670, 800),
]
_HEAVIEST_REFINED = 1010.0
_AS_A_RELATIVE_DENSITY = (0.6, 1.1)

_HEAVY_OIL = 880.0  # kg/m³: such an oil may be heated for loading
_UNHEATED, _WARM = 50.0, 30.0
_FAR_FROM_THE_AIR = 30.0
_PSI = UNITS["psi"].size
_RACK_RATING = 150 * _PSI  # of the usual meter's case and flanges
_HIGH_FOR_A_RACK, _LOW_FOR_A_PUMP = 80 * _PSI, 15 * _PSI


def check_density(
    name: str | None, density: float, field: str, work: Worksheet, *, is_refined: bool = True
) -> None:
    found = shown(density, "kg/m³", 4)
    for product, words, low, high in _USUAL_DENSITIES:
        if re.search(words, name or "", re.IGNORECASE):
            if outside(density, low, high):
                cause = f"This is {found}, and {product} has {low} to {high} kg/m³."
                work.finding("implausible-density", field, cause)
            return
    if is_refined and exceeds(density, _HEAVIEST_REFINED):
        cause = f"This is {found}, heavier than the heaviest fuel oil. Check it and its kind."
        work.finding("implausible-density", field, cause)


def is_relative_density(api_gravity: float | None, field: str, work: Worksheet) -> bool:
    """Whether an API gravity has the size of a relative density, which is then said."""
    if api_gravity is None or outside(api_gravity, *_AS_A_RELATIVE_DENSITY):
        return False
    cause = (
        f"An API gravity of {significant(api_gravity)} is that of a tar, heavier than water. "
        f"Did you mean a relative density of {significant(api_gravity)}?"
    )
    work.finding("implausible-density", field, cause)
    return True


def check_temperatures(
    readings: Mapping[str, Quantity],
    liquid: Liquid | None,
    air: Quantity | None,
    is_inch_pound: bool,
    work: Worksheet,
) -> None:
    """One warning for each column: its first reading that the other scale would suit better."""
    may_be_heated = liquid is not None and liquid.density > _HEAVY_OIL
    for field, t in readings.items():
        other = Quantity.of(t.number, UNITS["°F" if t.unit == "°C" else "°C"])
        is_foreign = t.unit == ("°C" if is_inch_pound else "°F")
        hot = exceeds(t, _WARM if is_foreign and t.unit == "°C" else _UNHEATED)
        is_far = air is not None and exceeds(abs(t - air), _FAR_FROM_THE_AIR)
        if (hot or (is_far and air is not None and t > air > 0)) and not may_be_heated:
            why = "is hot for a product that is not heated"
        elif air is not None and is_far and air.unit != t.unit and not may_be_heated:
            why = f"is far from the air's {air.text}"
        elif is_foreign and t.unit == "°F" and t < 4 and (air is None or t < air - 10):
            why = "is cold, and the sheet is otherwise metric"
        else:
            continue
        hint = question([other] if -30 < other < _UNHEATED else [])
        work.finding("unusual-temperature", field, f"{shown(t, t.unit, 5)} {why}.{hint}")
        return


def check_line_pressures(
    readings: Mapping[str, Quantity], is_inch_pound: bool, work: Worksheet
) -> None:
    for field, p in readings.items():
        in_psi = p.unit.startswith("psi")
        if exceeds(p, _RACK_RATING):
            why, unit = "is more than a loading rack's usual rating, 150 psi", "kPa"
        elif in_psi and not is_inch_pound and exceeds(p, _HIGH_FOR_A_RACK):
            why, unit = "is high, and the sheet is otherwise metric", "kPa"
        elif p.unit.startswith("kPa") and is_inch_pound and 0 < p < _LOW_FOR_A_PUMP:
            why, unit = "is low, and the sheet is otherwise in US units", "psi"
        else:
            continue
        hint = question([Quantity.of(p.number, UNITS[unit])] if unit != p.unit else [])
        work.finding("unusual-line-pressure", field, f"{shown(p, p.unit, 5)} {why}.{hint}")
        return
