"""Loads that are made up from a sheet's list of weights, by their IDs."""

from collections.abc import Sequence
from typing import NamedTuple

from ...outcomes.worksheet import Worksheet
from ...physics.weights import check_weights, density_error, true_mass
from ...sheets.sheet import Weight
from ...uncertainty.uncertain import Uncertain, value_of
from ...values.quantities import Quantity

SUMMED = "The weights that are named give this. Name them or enter it, and not both."


class Stack(NamedTuple):
    """Weights that stand on the pan together. Their uncertainties add linearly."""

    mass: float
    volume: float
    u: float | None
    dof: float | None = None
    ids: tuple[str, ...] = ()
    weights: tuple[Weight, ...] = ()

    def density_error(self, air: Uncertain, work: Worksheet) -> Uncertain:
        """What the error of the weights' density adds to the load on the pan."""
        error = density_error(self.weights, air, work)
        if self.weights or not self.mass:
            return error
        u = getattr(work.sheet.uncertainty, "weight_density", None)
        return work.term("Density of the standards", u) * value_of(air) * self.volume**2 / self.mass


class WeightBox:
    def __init__(self, weights: Sequence[Weight], work: Worksheet) -> None:
        check_weights(weights, "weights", work)
        self._weights: dict[str, Weight] = {}
        for index, weight in enumerate(weights):
            if self._weights.setdefault(weight.id, weight).nominal != weight.nominal:
                cause = "Loads name their weights by ID, so give each weight an ID of its own."
                work.problem(f"weights.{index}.id", cause)
        self._used: set[str] = set()
        self._work = work

    def stack(self, ids: Sequence[str], field: str) -> Stack:
        taken: dict[str, Weight] = {}
        for name in (name for entry in ids for name in self._named_by(entry)):
            if name in taken:
                self._work.problem(field, f"Weight {name} is in this load twice.")
                break
            if name in self._weights:
                taken[name] = self._weights[name]
            else:
                cause = f"“{name}” is not in this sheet's list of weights. Add it there first."
                self._work.problem(field, cause)
        self._used |= taken.keys()
        weights = taken.values()
        return Stack(
            sum(map(true_mass, weights)),
            sum(true_mass(weight) / weight.density for weight in weights),
            sum(weight.expanded_uncertainty / weight.k for weight in weights),
            min((weight.dof for weight in weights if weight.dof), default=None),
            tuple(taken),
            tuple(weights),
        )

    def _named_by(self, entry: str) -> list[str]:
        """One ID, or with "A to D" those of the list from A to D."""
        listed, ends = list(self._weights), [end.strip() for end in entry.split(" to ")]
        if entry in self._weights or len(ends) != 2 or not self._weights.keys() >= set(ends):
            return [entry]
        first, last = sorted(map(listed.index, ends))
        return listed[first : last + 1]

    def check_all_used(self) -> None:
        """A weight that was left out of a load moves the result by its whole mass."""
        for index, name in enumerate(self._weights):
            if name not in self._used:
                cause = f"{name} is listed, and is part of no load. Add it to one, or remove it."
                self._work.finding("weight-not-used", f"weights.{index}.id", cause)


def masses_of(stacks: Sequence[Stack], name: str, unit: str, work: Worksheet) -> list[Uncertain]:
    """Each stack's mass, with its share of one error: they are made of the same weights."""
    if any(not stack.u and stack.mass for stack in stacks):
        work.term(name, None)
    worst = max(stacks, key=lambda stack: stack.u or 0.0)
    if not worst.u:
        return [stack.mass for stack in stacks]
    dof = min((stack.dof for stack in stacks if stack.dof), default=None)
    error = work.term(name, worst.u, unit, dof=dof, estimate=Quantity.from_si(worst.mass, unit))
    return [stack.mass + error * ((stack.u or 0.0) / worst.u) for stack in stacks]
