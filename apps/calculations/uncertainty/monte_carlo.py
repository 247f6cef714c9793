"""A seeded Monte Carlo run (JCGM 101) of the same model that the budget linearises."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..engine import calculate
from ..outcomes.outcome import Outcome, lookup
from ..outcomes.tables import Table, result_name
from ..values.rounding import fixed, significant, with_unit
from ..values.units import in_unit
from .budget import Budget, Evaluation, Term, coverage_factor
from .uncertain import Uncertain

SEED = 14
TRIALS = 200_000
_BATCH = 20_000  # keeps the memory of a sheet with hundreds of fills small


@dataclass(frozen=True)
class Confirmation:
    """The two 95 % intervals of one result, in its unit (JCGM 101, section 8)."""

    result: str
    label: str
    unit: str
    first_order: tuple[float, float]
    monte_carlo: tuple[float, float]
    tolerance: float

    @property
    def confirmed(self) -> bool:
        ends = zip(self.first_order, self.monte_carlo, strict=True)
        return all(abs(ours - theirs) <= self.tolerance for ours, theirs in ends)


class _Trials(Budget):
    """Draws an array for each error, and keeps what arrives at each result."""

    def __init__(self, generator: np.random.Generator) -> None:
        super().__init__()
        self.generator = generator
        self.arrivals: list[Uncertain] = []

    def _draw(self, term: Term) -> Uncertain:
        if math.isfinite(term.dof):  # JCGM 101, 6.4.9
            draws = self.generator.standard_t(term.dof, _BATCH)
        elif term.distribution == "rectangular":
            draws = self.generator.uniform(-math.sqrt(3), math.sqrt(3), _BATCH)
        else:
            draws = self.generator.standard_normal(_BATCH)
        return np.concatenate(([0.0], term.u * draws))

    def evaluate(self, result: Uncertain) -> Evaluation:
        # The position travels as the degrees of freedom, to find these trials in the outcome.
        self.arrivals.append(result)
        return Evaluation(0.0, len(self.arrivals), [])


def confirm_intervals(document: Any) -> list[Confirmation]:
    """Compare each result's first-order 95 % interval with that of `TRIALS` seeded trials."""
    outcome = calculate(document)
    paths = [budget["result"] for budget in outcome["budget"] if budget["terms"]]
    generator = np.random.default_rng(SEED)
    batches: dict[str, list[Uncertain]] = {path: [] for path in paths}
    for _ in range(TRIALS // _BATCH if paths else 0):
        trials = _Trials(generator)
        drawn = calculate(document, trials)
        for path in paths:
            batches[path].append(trials.arrivals[lookup(drawn, path)["dof"] - 1][1:])
    return [_compare(outcome, path, np.concatenate(batches[path])) for path in paths]


def _compare(outcome: Outcome, path: str, trials: Uncertain) -> Confirmation:
    result = lookup(outcome, path)
    u, unit = result["standard_uncertainty"], result["unit"]
    half_width = coverage_factor(result["dof"] or math.inf) * u
    low, high = (in_unit(float(end), unit) for end in np.quantile(trials, [0.025, 0.975]))
    # Half a unit in the first significant digit of u: JCGM 101, 7.9.2 with one digit.
    tolerance = 0.5 * 10 ** int(f"{u:.0e}".partition("e")[2])
    interval = (result["value"] - half_width, result["value"] + half_width)
    return Confirmation(path, result_name(outcome, path), unit, interval, (low, high), tolerance)


def comparison_table(checks: list[Confirmation]) -> Table:
    def interval(ends: tuple[float, float], check: Confirmation) -> str:
        places = max(0, 1 - math.floor(math.log10(check.tolerance)))
        return with_unit(" to ".join(fixed(end, places) for end in ends), check.unit)

    heads = ["Result", "First-order 95 % interval", "Monte Carlo", "May differ by", "Confirmed"]
    rows = [
        [
            check.label,
            interval(check.first_order, check),
            interval(check.monte_carlo, check),
            with_unit(significant(check.tolerance, 1), check.unit),
            "yes" if check.confirmed else "no",
        ]
        for check in checks
    ]
    return Table("Monte Carlo check (JCGM 101)", heads, rows)
