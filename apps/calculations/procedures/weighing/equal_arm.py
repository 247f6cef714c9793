"""NBSIR 73-287, IV and VI: one double substitution on an equal-arm balance."""

from collections.abc import Sequence
from typing import NamedTuple

from ...outcomes.worksheet import Worksheet
from ...physics.turning_points import rest_point_text
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.limits import exceeds, outside
from ...values.quantities import Quantity
from ...values.rounding import shown, significant
from .bench import Bench
from .stacks import Stack, WeightBox
from .substitution_sheet import SubstitutionRun, SubstitutionSheet, Weighing

SOURCE = "NBSIR 73-287"
WEIGHT_DENSITIES = (2e3, 23e3)
# Not from the source, whose own two deflections differ by up to a third.
DEFLECTION_AGREEMENT = 0.5
# Nor this: the sensitivity weight scales a difference of up to this many times its own mass.
LARGEST_DIFFERENCE = 5


def substitution_difference(points: Sequence[Uncertain], sensitivity: Uncertain) -> Uncertain:
    """A = (O₂ − O₁ + O₃ − O₄)/2 × W_s/(O₃ − O₂): the unknown less the standards, in air.

    NBSIR 73-287, Figure 2; NIST SP 250-72, Appendix A.

    >>> round(substitution_difference([10.55, 11.5, 10.325, 9.2], 0.5), 6)
    -0.441489
    """
    o1, o2, o3, o4 = points
    return (o2 - o1 + o3 - o4) / 2 * sensitivity / (o3 - o2)


def check_deflections(points: Sequence[float], field: str, work: Worksheet) -> None:
    """The sensitivity weight moves the balance twice, and should do so by the same amount."""
    o1, o2, o3, o4 = points
    if exceeds(abs((o4 - o1) / (o3 - o2) - 1), DEFLECTION_AGREEMENT):
        cause = (
            "The sensitivity weight moved the balance by very different amounts: compare "
            "O₃ − O₂ with O₄ − O₁. Check the four observations and their order."
        )
        work.finding("sensitivity", field, cause)


def check_difference(difference: float, sensitivity: Quantity, field: str, work: Worksheet) -> None:
    if exceeds(abs(difference), LARGEST_DIFFERENCE * sensitivity):
        cause = (
            f"The standards are {shown(abs(difference), sensitivity.unit, 3)} from the load, and "
            f"the sensitivity weight that measures this is only {sensitivity.text}. Check the "
            "readings, or match the load more closely."
        )
        work.finding("standard-far-from-load", field, cause)


def grams(mass: Uncertain) -> str:
    return significant(value_of(mass) * 1e3, 10)


def g_per_cm3(density: Uncertain) -> str:
    return significant(value_of(density) / 1e3, 7)


def standards_of(weighing: Weighing, field: str, box: WeightBox, work: Worksheet) -> Stack:
    mass, volume = weighing.standards_mass, weighing.standards_volume
    if mass is None or volume is None:
        if weighing.standards_uncertainty is not None:
            cause = "The weights that are named give this. Leave it blank."
            work.problem(f"{field}.standards_uncertainty", cause)
        return box.stack(weighing.standards, f"{field}.standards")
    if outside(mass / volume, *WEIGHT_DENSITIES):
        cause = (
            f"{mass.text} in {volume.text} is a density of {shown(mass / volume, 'g/cm³', 3)}, "
            "which no weight has. Check both and their units."
        )
        work.problem(f"{field}.standards_volume", cause)
    return Stack(mass, volume, weighing.standards_uncertainty)


def check_points(weighing: Weighing, field: str, work: Worksheet) -> None:
    one_sided = [
        f"{field}.points.{index}.{'right' if point.left else 'left'}"
        for index, point in enumerate(weighing.points)
        if bool(point.left) != bool(point.right)
    ]
    for path in one_sided:
        work.problem(path, "A rest point needs turning points on both sides.")
    if not one_sided and abs(weighing.points[2].rest_point - weighing.points[1].rest_point) < 1e-9:
        cause = "O₃ equals O₂, as if the sensitivity weight had not moved the balance."
        work.problem(f"{field}.points", cause)


class Weighed(NamedTuple):
    points: list[float]
    difference: float
    stack: Stack
    air: Uncertain
    # A + M_s − ρ_a V_s: the mass of what is on the pan, less that of the air it displaces.
    load: Uncertain


class Balance:
    def __init__(self, sheet: SubstitutionSheet, bench: Bench) -> None:
        self.sheet, self.bench, self.work = sheet, bench, bench.work
        correction = sheet.sensitivity_correction or 0.0
        self.sensitivity = sheet.sensitivity_weight + correction
        if abs(correction) > 0.1 * sheet.sensitivity_weight:
            cause = "This is more than 10 % of the sensitivity weight. Check its unit."
            self.work.problem("sensitivity_correction", cause)

    def weigh(
        self, run: SubstitutionRun, index: int, name: str, stack: Stack, mass: Uncertain
    ) -> Weighed:
        """The run's weighing `name`, against standards whose `mass` carries their error."""
        weighing: Weighing = getattr(run, name)
        field, section = f"runs.{index}.{name}", f"Run {index + 1}, {name}"
        air = self.bench.densities.air(weighing, run, section=section)
        points = [point.rest_point for point in weighing.points]
        difference = substitution_difference(points, self.sensitivity)
        if not run.excluded:
            check_deflections(points, f"{field}.points", self.work)
            small = self.sheet.sensitivity_weight
            check_difference(difference, small, f"{field}.standards", self.work)
        kind = "filled" if name == "full" else name
        error = self.work.term(f"Balance, {kind}", self.sheet.uncertainty.balance)
        load = difference + error + mass - air * stack.volume + stack.density_error(air, self.work)
        weighed = Weighed(points, difference, stack, air, load)
        self._write_steps(weighing, weighed, section)
        return weighed

    def _write_steps(self, weighing: Weighing, weighed: Weighed, section: str) -> None:
        step, stack = self.work.step, weighed.stack
        if weighing.standards:
            step(
                section,
                "Mass and volume of the standards",
                "M_s = Σ (nominal + correction);  V_s = Σ M_i / ρ_i",
                " + ".join(stack.ids),
                f"{shown(stack.mass, 'g')};  {shown(stack.volume, 'cm³', 7)}",
                "The weights' certificates",
            )
        o1, o2, o3, o4 = (significant(point) for point in weighed.points)
        if any(point.rest is None for point in weighing.points):
            swings = (
                rest_point_text(p.left, p.right) if p.rest is None else significant(p.rest)
                for p in weighing.points
            )
            step(
                section,
                "Rest points O₁ to O₄",
                "O = (mean left + mean right) / 2",
                ";  ".join(swings),
                f"{o1};  {o2};  {o3};  {o4}",
                "NBSIR 77-1214, section 4",
            )
        step(
            section,
            "The vessel less the standards",
            "A = (O₂ − O₁ + O₃ − O₄) / 2 × W_s / (O₃ − O₂)",
            f"({o2} − {o1} + {o3} − {o4}) / 2 × {grams(self.sensitivity)} g / ({o3} − {o2})",
            shown(weighed.difference, "g", 7),
            f"{SOURCE}, Figures 2 to 4",
        )
        step(
            section,
            "The load on the pan (masses in g, volume in cm³)",
            "L = A + M_s − ρ_a V_s",
            f"{grams(weighed.difference)} + {grams(stack.mass)} − {g_per_cm3(weighed.air)} × "
            f"{significant(stack.volume * 1e6)}",
            f"{grams(weighed.load)} g",
            f"{SOURCE}, equations 1 to 3",
        )
