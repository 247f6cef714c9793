"""What calibrations of vessels share: thermal expansion, the neck scale, and a certificate."""

import math
from collections.abc import Callable, Sequence

from ..outcomes.outcome import Value
from ..outcomes.worksheet import Worksheet
from ..sheets.sheet import Vessel, WaterSheet
from ..sheets.slips import other_unit_hint
from ..uncertainty.uncertain import Uncertain, value_of
from ..values.limits import exceeds, outside
from ..values.quantities import Quantity
from ..values.rounding import shown, significant, with_unit

PLAUSIBLE_DEVIATION = 0.02
# Not from a source. Real necks are within a few percent of their marking.
DIVISION_DEVIATION = 0.10
# A neck's diameter over the cube root of the volume. A pipet has 0.14, and a cylinder 0.6.
NARROWEST_NECK, WIDEST_NECK = 0.035, 1.2


def volume_at_reference(
    volume: Uncertain, expansion: Uncertain, t: Uncertain, t_ref: float
) -> Uncertain:
    """Refer a vessel's volume from the water's temperature to `t_ref`.

        V_ref = V_t [1 − α (t − t_ref)]        NIST SOP 14, 3.4

    Temperatures are in °C and the cubical coefficient α is per °C.

    >>> round(volume_at_reference(2000.890307, 25e-6, 22.8, 20.0), 5)
    2000.75024
    """
    return volume * (1 - expansion * (t - t_ref))


def item_expansion(vessel: Vessel, sheet: WaterSheet, work: Worksheet) -> Uncertain:
    """The item's cubical coefficient with its error. The report states what was assumed."""
    work.condition("Reference temperature", vessel.reference_temperature.text)
    work.condition("Assumed cubical coefficient of expansion", vessel.expansion.text)
    return vessel.expansion + work.term(
        "Coefficient of expansion", sheet.uncertainty.expansion, estimate=vessel.expansion
    )


def meniscus_uncertainty(diameter: float, half_width: float) -> float:
    """u = π d² h / (4 √3), for a meniscus that is set within ± h in a neck of diameter d.

    >>> round(meniscus_uncertainty(13.0, 0.1), 2)
    7.66
    """
    return math.pi * diameter**2 * half_width / (4 * math.sqrt(3))


def item_meniscus(
    vessel: Vessel, sheet: WaterSheet, work: Worksheet, *, slicker: bool = False
) -> Uncertain:
    """The error of the item's meniscus: as stated, a quarter of a division, or from its neck.

    `slicker`: the method takes a vessel that has no scale and no neck to have a plate.
    """
    stated, setting = sheet.uncertainty.meniscus, sheet.uncertainty.meniscus_setting
    if stated is None and vessel.division:
        return work.term("Meniscus", vessel.division / 4, vessel.division.unit)
    has_plate = vessel.slicker_plate or (slicker and not vessel.neck_diameter)
    diameter = vessel.neck_diameter or sheet.uncertainty.usual_neck_diameter
    if stated is None and diameter and setting and not has_plate:
        if vessel.neck_diameter:
            _check_neck_diameter(vessel.neck_diameter, vessel.nominal_volume, work)
        u = meniscus_uncertainty(diameter, setting)
        return work.term("Meniscus", u, vessel.nominal_volume.unit, distribution="rectangular")
    if has_plate and not (stated or vessel.division):
        return 0.0
    return work.term("Meniscus", stated)


def _check_neck_diameter(diameter: Quantity, nominal: Quantity, work: Worksheet) -> None:
    side = math.cbrt(nominal)
    low, high = NARROWEST_NECK * side, WIDEST_NECK * side
    if outside(diameter, low, high):
        cause = f"{diameter.text} is no usual inside diameter for the neck of {nominal.text}."
        hint = other_unit_hint(diameter, low, high)
        work.finding("unusual-neck", "instrument.neck_diameter", cause + hint)


def neck_volume(
    division: Quantity | None, reading: float | None, field: str, work: Worksheet
) -> float:
    """The volume above the zero mark. A vessel with a neck scale needs a reading, and no other."""
    if division is None:
        if reading:
            work.problem(field, "A scale reading needs the volume of a division of the neck scale.")
        return 0.0
    if reading is None:
        cause = "This vessel has a neck scale. Enter its reading, even if it is 0."
        work.problem(field, cause, blank=True)
        return 0.0
    return reading * division


def readings_from_the_mark(readings: Sequence[float | None]) -> list[float | None]:
    """For a method that sets the meniscus on the mark, and so may do without scale readings.

    Once a run has a reading, a blank in another is no longer that: `neck_volume` refuses it.
    """
    is_read = any(reading is not None for reading in readings)
    return list(readings) if is_read else [0.0] * len(readings)


def check_plausible(
    volume: Uncertain,
    nominal: Quantity,
    field: str,
    work: Worksheet,
    hint: Callable[[], str] = str,
) -> None:
    """Flag a run that is more than 2 % from its nominal volume. `hint` may name a likely slip."""
    deviation = abs(value_of(volume) / nominal - 1)
    if exceeds(deviation, PLAUSIBLE_DEVIATION):
        work.finding(
            "implausible-volume",
            field,
            f"{shown(value_of(volume), nominal.unit, 6)} is {shown(deviation, '%', 3)} from the "
            f"nominal {nominal.text}. Check the readings and their units.{hint()}",
        )


def check_division(division: float, marked: Quantity, field: str, work: Worksheet) -> None:
    deviation = abs(division / marked - 1)
    if exceeds(deviation, DIVISION_DEVIATION):
        cause = (
            f"A division measures {shown(division, marked.unit, 4)}, which is "
            f"{shown(deviation, '%', 3)} from the marked {marked.text}. Check the units, "
            "and that the readings count divisions."
        )
        work.finding("implausible-volume", field, cause)


def certificate_values(key: str, result: Value) -> dict[str, str]:
    """A measured result as the entries of a certificate, unrounded, under `key`."""
    unit = result["unit"]
    values = {
        key: with_unit(significant(result["value"], 12), unit),
        "expanded_uncertainty": with_unit(significant(result["expanded_uncertainty"], 6), unit),
        "k": significant(result["k"], 6),
    }
    if result["dof"] is not None and result["dof"] < 1e6:
        values["dof"] = significant(result["dof"], 6)
    return values


def vessel_certificate(vessel: Vessel, result: Value, basis: str) -> dict[str, str]:
    """What a later sheet needs in order to use this vessel as a standard."""
    values = certificate_values("volume", result) | {
        "basis": basis,
        "expansion": vessel.expansion.text,
        "reference_temperature": vessel.reference_temperature.text,
    }
    if vessel.division:
        values["division"] = (vessel.calibrated_division or vessel.division).text
    if vessel.scale_marking:
        values["scale_marking"] = vessel.scale_marking
    return values
