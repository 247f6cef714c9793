"""Findings for values that are possible, and more likely a slip of the hand."""

import statistics
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from pydantic import BaseModel
from scipy.special import stdtrit

from ..outcomes.worksheet import Worksheet
from ..values.quantities import Quantity
from ..values.rounding import shown, significant
from ..values.units import Dimension
from .coefficient_checks import coefficient_fault
from .room_checks import LOWEST_USUAL_HECTOPASCALS as LOWEST_USUAL_HECTOPASCALS
from .room_checks import USUAL_PRESSURE as USUAL_PRESSURE
from .room_checks import check_air_density, check_pressure, check_readings_agree
from .sheet import AirReading, Uncertainty, parts_of
from .slips import (
    in_other_units,
    linear_coefficient_hint,
    question,
    with_digits_swapped,
    with_point_moved,
)

# A run this far from the others is looked at, and a swap has to close all but a part of the gap.
NOTABLE_GAP = 2e-4
GAP_LEFT = 0.05
NEAR_NOMINAL = 0.005
# Student's t is above this only for one or two degrees of freedom.
LARGEST_USUAL_K = 3.4
# No vessel is referred to these numbers of °F, and many are to as many °C.
CELSIUS_REFERENCES = (4, 30)

_CHECKED = ("expansion", "k", "reference_temperature", "air", "air_density")


def check_for_slips(sheet: BaseModel, work: Worksheet) -> None:
    """Look at each coefficient, coverage factor and reading of the room, wherever it stands."""
    parts = work.parts if sheet is work.sheet else parts_of(sheet)
    excluded = tuple(prefix for prefix, part in parts if vars(part).get("excluded"))
    for prefix, part in parts:
        kind: type = type(part)
        for key in _keys_to_check(kind):
            if getattr(part, key) is not None and not prefix.startswith(excluded):
                _check(part, key, prefix + key, work)


@cache
def _keys_to_check(model: type[BaseModel]) -> list[str]:
    if issubclass(model, Uncertainty):
        return ["k"]
    return [key for key in model.model_fields if key in _CHECKED or key.startswith("baromet")]


def _check(part: BaseModel, key: str, field: str, work: Worksheet) -> None:
    value = getattr(part, key)
    if key == "k" and isinstance(value, float):
        _check_coverage_factor(value, getattr(part, "dof", None), field, work)
    elif key == "air" and isinstance(value, list):
        _check_air([one for one in value if isinstance(one, AirReading)], field, work)
    elif not isinstance(value, Quantity):
        return
    elif key == "expansion":
        _check_coefficient(part, value, field, work)
    elif key == "reference_temperature":
        _check_reference(value, field, work)
    elif key == "air_density":
        check_air_density(value, field, work)
    elif value.dimension is Dimension.PRESSURE:
        check_pressure(value, field, work)


def _check_air(readings: Sequence[AirReading], field: str, work: Worksheet) -> None:
    for index, reading in enumerate(readings):
        if reading.pressure is not None:
            check_pressure(reading.pressure, f"{field}.{index}.pressure", work)
    if len(readings) > 1:
        check_readings_agree(readings, field, work)


def _check_coefficient(part: BaseModel, expansion: Quantity, field: str, work: Worksheet) -> None:
    if not getattr(part, "has_usual_expansion", True) or field.startswith("product."):
        return
    given = vars(part)
    volume = given.get("nominal_volume") or given.get("volume")
    if cause := linear_coefficient_hint(expansion):
        work.finding("linear-coefficient", field, cause)
    elif cause := coefficient_fault(
        expansion, given.get("material"), volume, bool(given.get("division"))
    ):
        work.finding("unusual-coefficient", field, cause)


def _check_coverage_factor(k: float, dof: float | None, field: str, work: Worksheet) -> None:
    if k <= LARGEST_USUAL_K:
        return
    # A certificate may cover 95 %, 95.45 % or 99 %, and need not state its degrees of freedom.
    for few in (int(dof),) if dof else (1, 2):
        if any(abs(k / stdtrit(few, p) - 1) < 0.02 for p in (0.975, 0.97725, 0.995)):
            return
    is_percent = 68 <= k <= 100
    hint = "That is the coverage in percent. Did you mean 2?" if is_percent else "Check it."
    cause = f"{significant(k)} is no usual coverage factor. {hint}"
    work.finding("unusual-coverage-factor", field, cause)


def _check_reference(t: Quantity, field: str, work: Worksheet) -> None:
    if t.unit == "°F" and CELSIUS_REFERENCES[0] <= t.number <= CELSIUS_REFERENCES[1]:
        cause = f"{t.text} is no usual reference temperature. Did you mean {t.number:f} °C?"
        work.finding("unusual-reference", field, cause)


class Weighed(NamedTuple):
    """A run whose `volume` is in proportion to `heavier` minus `lighter`."""

    volume: float
    nominal: Quantity
    heavier: Quantity
    lighter: Quantity
    heavier_field: str = ""
    lighter_field: str = ""

    def volume_with(self, heavier: float, lighter: float) -> float:
        return self.volume * (heavier - lighter) / (self.heavier - self.lighter)

    def hint(self) -> str:
        """For `check_plausible`: the one slip that would bring the run to its nominal volume."""

        def fits(heavier: float, lighter: float) -> bool:
            return abs(self.volume_with(heavier, lighter) / self.nominal - 1) < NEAR_NOMINAL

        for heavier in in_other_units(self.heavier):
            for lighter in in_other_units(self.lighter):
                if heavier.unit == lighter.unit and fits(heavier, lighter):
                    return f" Did you mean {heavier.text} and {lighter.text}?"
        for slipped in (in_other_units, with_digits_swapped, with_point_moved):
            meant = [h for h in slipped(self.heavier) if fits(h, self.lighter)]
            meant += [li for li in slipped(self.lighter) if fits(self.heavier, li)]
            if meant:
                return question(meant[:2])
        return ""


def check_swapped_digits(runs: Sequence[Weighed], work: Worksheet) -> None:
    """Note a run that stands apart from the others, and would agree with two digits swapped."""
    by_mark: dict[float, list[Weighed]] = {}
    for run in runs:
        by_mark.setdefault(float(f"{run.nominal:.9g}"), []).append(run)
    for alike in by_mark.values():
        volumes = [run.volume for run in alike]
        # Of two runs, the one nearer to the nominal volume is taken to be right.
        middle = (statistics.median_low(volumes), statistics.median_high(volumes))
        usual = min(middle, key=lambda volume: abs(volume - alike[0].nominal))
        for run in alike:
            if abs(run.volume - usual) > NOTABLE_GAP * run.nominal:
                _suggest_swap(run, usual, work)


def _suggest_swap(run: Weighed, usual: float, work: Worksheet) -> None:
    gap = abs(run.volume - usual)
    swaps = [
        (abs(run.volume_with(meant, run.lighter) - usual), run.heavier_field, meant)
        for meant in with_digits_swapped(run.heavier)
    ] + [
        (abs(run.volume_with(run.heavier, meant) - usual), run.lighter_field, meant)
        for meant in with_digits_swapped(run.lighter)
    ]
    for left, field, meant in swaps:
        if left < GAP_LEFT * gap:
            cause = (
                f"This run is {shown(gap, run.nominal.unit, 3)} from the others, and would agree "
                f"with them if two digits were swapped.{question([meant])}"
            )
            work.finding("swapped-digits", field, cause, "note")
