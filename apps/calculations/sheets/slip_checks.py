"""Findings for values that are possible, and more likely a slip of the hand."""

import statistics
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from pydantic import BaseModel

from ..outcomes.worksheet import Worksheet
from ..values.limits import outside
from ..values.quantities import Quantity
from ..values.rounding import shown
from ..values.units import Dimension
from .slips import (
    in_other_units,
    linear_coefficient_hint,
    other_unit_hint,
    question,
    with_digits_swapped,
    with_point_moved,
)

# From about 3,600 m up, to the highest pressure that weather brings at sea level.
USUAL_PRESSURE = (65e3, 108.5e3)
# Below this, a number of hPa is also a usual number of mmHg.
LOWEST_USUAL_HECTOPASCALS = 80e3
# A run this far from the others is looked at, and a swap has to close all but a part of the gap.
NOTABLE_GAP = 2e-4
GAP_LEFT = 0.05
NEAR_NOMINAL = 0.005


def check_for_slips(sheet: BaseModel, work: Worksheet) -> None:
    """Look at each barometer reading and cubical coefficient, wherever a sheet holds one."""
    for keys, value in _quantities(sheet, ()):
        if "uncertainty" in keys:
            continue
        is_barometer = keys[-1].startswith("baromet") or keys[-3::2] == ("air", "pressure")
        if keys[-1] == "expansion" and (cause := linear_coefficient_hint(value)):
            work.finding("linear-coefficient", ".".join(keys), cause)
        elif is_barometer and value.dimension is Dimension.PRESSURE:
            _check_pressure(value, ".".join(keys), work)


def _quantities(node: Any, keys: tuple[str, ...]) -> Iterator[tuple[tuple[str, ...], Quantity]]:
    if isinstance(node, Quantity):
        yield keys, node
    elif isinstance(node, BaseModel | list) and not getattr(node, "excluded", None):
        for key, child in enumerate(node) if isinstance(node, list) else vars(node).items():
            yield from _quantities(child, (*keys, str(key)))


def _check_pressure(value: Quantity, field: str, work: Worksheet) -> None:
    low, high = USUAL_PRESSURE
    if value.unit in ("hPa", "mbar") and low * 0.9 < value < LOWEST_USUAL_HECTOPASCALS:
        cause = f"{value.text} is found only above about 2000 m."
        work.finding("unusual-pressure", field, f"{cause} Did you mean {value.number:f} mmHg?")
    elif outside(value, low, high) and value > low / 2:
        hint = other_unit_hint(value, LOWEST_USUAL_HECTOPASCALS, high)
        work.finding("unusual-pressure", field, f"{value.text} is an unusual pressure.{hint}")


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
