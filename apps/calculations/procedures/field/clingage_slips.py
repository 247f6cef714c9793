"""Clingage that no measure has. The limits are VolCal's own, and no warning changes a result."""

import statistics
from collections.abc import Mapping

from ...outcomes.worksheet import Worksheet
from ...sheets.slips import question
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds, outside
from ...values.quantities import Quantity
from ...values.rounding import shown
from ...values.units import UNITS
from .clingage_weighing import ClingageSheet
from .product_slips import check_density

TIMES_APART = 1.5  # repeats in Exhibit 2 differ by a third
MOST_RETAINED = 0.01  # of the nominal volume; section 6 finds about 0.1 %
MOST_OF_THE_DRY_MASS = 0.05
_POUNDS = ("lb", "oz", "grain")


def check_repeats(volumes: Mapping[str, Uncertain], unit: str, work: Worksheet) -> None:
    """`volumes` are those of runs that were emptied alike, by their field."""
    numbers = {field: value_of(volume) for field, volume in volumes.items()}
    centre = statistics.median(numbers.values())
    field = max(numbers, key=lambda one: abs(numbers[one] - centre))
    others = [number for one, number in numbers.items() if one != field]
    usual = statistics.median(others) if others else 0.0
    if usual > 0 and outside(numbers[field] / usual, 1 / TIMES_APART, TIMES_APART):
        cause = (
            f"This run retains {shown(numbers[field], unit, 3)}, and others that were emptied "
            f"alike {shown(usual, unit, 3)}. Check the weighings and their units."
        )
        work.finding("runs-disagree", field, cause, since="1.1.0")


def check_weighings(
    sheet: ClingageSheet, volumes: Mapping[int, Uncertain], work: Worksheet
) -> None:
    nominal, dry, weight = sheet.instrument.nominal_volume, sheet.dry_mass, sheet.sensitivity_weight
    for index, volume in volumes.items():
        run, field = sheet.runs[index], f"runs.{index}"
        if nominal and exceeds(share := value_of(volume) / nominal, MOST_RETAINED):
            cause = f"This is {shown(share, '%', 2)} of the measure, and a film is about 0.1 %."
            work.finding("implausible-film", field, cause)
        elif dry and run.wet_mass and exceeds(run.wet_mass / dry - 1, MOST_OF_THE_DRY_MASS):
            cause = f"A film does not take a measure from {dry.text} to {run.wet_mass.text}."
            work.finding("implausible-film", f"{field}.wet_mass", cause)
        if run.trim and weight and (run.trim.unit in _POUNDS) != (weight.unit in _POUNDS):
            meant = question([Quantity.of(run.trim.number, UNITS[weight.unit])])
            cause = f"The trim is in {run.trim.unit}, and the sensitivity weight in {weight.unit}."
            work.finding("mixed-units", f"{field}.trim", cause + meant)
    if liquid := sheet.liquid:
        field = "liquid.density" if liquid.density else "liquid.relative_density"
        density = liquid.density_on("liquid", work)
        check_density(liquid.name, density, field, work, is_refined=False)
