"""The GUM's first-order law through a whole model, and the budget that explains it."""

import math
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from scipy.special import ndtri, stdtrit

from ..values.quantities import Quantity
from ..values.units import UNITS, in_unit
from .first_order import FirstOrder
from .uncertain import Uncertain

Distribution = Literal["normal", "rectangular"]


@dataclass(frozen=True)
class Term:
    """One source of error. `u` and `estimate` are in SI units, and are shown in `unit`."""

    name: str
    u: float
    unit: str
    dof: float = math.inf
    distribution: Distribution = "normal"
    estimate: float | None = None


@dataclass(frozen=True)
class Evaluation:
    u: float
    dof: float
    contributions: list[tuple[Term, float]]

    def rows(self, unit: str) -> list[dict[str, Any]]:
        """The budget in the result's `unit`, largest share first."""
        ranked = sorted(self.contributions, key=lambda pair: -abs(pair[1]))
        return [self._row(term, contribution, unit) for term, contribution in ranked]

    def _row(self, term: Term, contribution: float, unit: str) -> dict[str, Any]:
        u = in_unit(term.u, term.unit, difference=True)
        contribution_shown = contribution / UNITS[unit].size
        value_unit = term.estimate.unit if isinstance(term.estimate, Quantity) else term.unit
        return {
            "name": term.name,
            "value": None if term.estimate is None else in_unit(term.estimate, value_unit),
            "value_unit": value_unit,
            "unit": term.unit,
            "standard_uncertainty": u,
            "distribution": term.distribution,
            "sensitivity": contribution_shown / u,
            "contribution": abs(contribution_shown),
            "dof": finite_or_none(term.dof),
            "share": (contribution / self.u) ** 2,
        }


class Budget:
    """The errors of one calculation. Asking for a name twice gives the same, correlated, error."""

    def __init__(self) -> None:
        self._errors: dict[str, tuple[Term, Uncertain]] = {}

    def error(self, term: Term) -> Uncertain:
        if term.name not in self._errors:
            self._errors[term.name] = (term, self._draw(term))
        known, error = self._errors[term.name]
        if known.u != term.u:
            raise RuntimeError(f"Two different terms are both named {term.name!r}.")
        return error

    def _draw(self, term: Term) -> Uncertain:
        return FirstOrder(0.0, {term.name: term.u})

    def _components(self, result: Uncertain) -> list[tuple[Term, float]]:
        return [(t, result.components.get(name, 0.0)) for name, (t, _) in self._errors.items()]

    def evaluate(self, result: Uncertain) -> Evaluation:
        """Combine the terms, with the Welch-Satterthwaite degrees of freedom (GUM G.4.1)."""
        if isinstance(result, int | float):
            return Evaluation(0.0, math.inf, [])
        components = self._components(result)
        u = math.hypot(*(component for _, component in components))
        # An error that cancels leaves only rounding noise, which is no line of the budget.
        felt = [(term, component) for term, component in components if abs(component) > 1e-9 * u]
        spread = sum((component / u) ** 4 / term.dof for term, component in felt)
        return Evaluation(u, 1 / spread if spread else math.inf, felt)


def whole_dof(dof: float) -> int:
    """Degrees of freedom are rounded down, but 8.9999999 is 9."""
    return math.floor(dof + 1e-6)


def coverage_factor(dof: float) -> float:
    """Student's t for 95 % coverage.

    >>> round(coverage_factor(8.9999999), 2), round(coverage_factor(math.inf), 2)
    (2.26, 1.96)
    """
    return float(ndtri(0.975)) if dof > 1e6 else _student(whole_dof(dof))


@cache
def _student(dof: int) -> float:
    return float(stdtrit(dof, 0.975))


def finite_or_none(number: float) -> float | None:
    return number if math.isfinite(number) else None
